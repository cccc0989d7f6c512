// The edit distance of two outlines. Rows are aligned as strings are in a spelling checker, except
// that putting one item for another costs the distance between those two.
#include "mend/distance.h"

#include "edit/question.h"
#include "mend/outline.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORBIDDEN = 1 << 28,
    MOST_PAIRS = 1 << 22,   // of nodes, one from each program
    NODES_FOR_AN_EDIT = 12, // in new code
    MOST_BETWEEN_SWAPPED = 3,
};

typedef struct {
    int edits, fences;
    int line;
    bool is_known;
} Cost;

// In each function, `a` is of the original and `b` of the changed program.
typedef struct {
    Cost *matches; // for each pair
    size_t width;
} Comparison;

static const Cost forbidden = {.edits = FORBIDDEN}, nothing = {0};

static Cost edits_at(int edits, const Outline *b) {
    return (Cost){edits, .line = edits ? b->line : 0};
}

static Cost sum(Cost x, Cost y) {
    int edits = x.edits + y.edits;
    return (Cost){edits < FORBIDDEN ? edits : FORBIDDEN, x.fences + y.fences,
                  .line = x.line ? x.line : y.line};
}

static Cost least(Cost x, Cost y) {
    return y.edits < x.edits || (y.edits == x.edits && y.fences < x.fences) ? y : x;
}

static Cost match(Comparison *comparison, const Outline *a, const Outline *b);

// `near` is where to point.
static Cost drop(const Outline *a, const Outline *near) {
    return a->asks ? forbidden : edits_at(1, near);
}

// Of all of `b` but the parts in `kept`.
static Cost write_around(const Outline *b, Row kept) {
    Outline rest = *b;
    for (int k = 0; k < kept.count; k++) {
        rest.nodes -= kept.items[k]->nodes;
        rest.heavy -= kept.items[k]->heavy;
        rest.fences -= kept.items[k]->fences;
    }
    int edits = (rest.heavy ? rest.heavy : 1) + (rest.nodes - rest.fences) / NODES_FOR_AN_EDIT;
    Cost cost = edits_at(outline_is_fence(b) ? 0 : edits, b);
    cost.fences = rest.fences;
    return b->asks ? forbidden : cost;
}

// It is written anew, or copied from the original's row. So a move is two edits, however far.
static Cost add(Comparison *comparison, Row from, const Outline *b) {
    Cost cost = write_around(b, (Row){0});
    for (int k = 0; k < from.count && cost.edits > 1 && !b->asks; k++) {
        Cost copy = match(comparison, from.items[k], b);
        copy.fences += from.items[k]->fences;
        cost = least(cost, sum(edits_at(1, b), copy));
    }
    return cost;
}

// The body of a loop or of an if with no else, which can be put around statements or taken away.
static Row wrapped(const Outline *outline) {
    NodeKind kind = outline->node->kind;
    bool wraps = (kind == NODE_IF && !outline->rows[ROW_RIGHT].count) || kind == NODE_WHILE ||
                 kind == NODE_DO || kind == NODE_FOR;
    return wraps && !outline->asks ? outline->rows[ROW_BODY] : (Row){0};
}

static Cost match_each(Comparison *comparison, const Outline **a, const Outline **b, int count) {
    Cost cost = nothing;
    for (int k = 0; k < count; k++)
        cost = sum(cost, match(comparison, a[k], b[k]));
    return cost;
}

// The table for aligning two rows: at(i, j) takes the first i of `a` to the first j of `b`.
typedef struct {
    Comparison *comparison;
    Row a, b;
    Cost *cells, *additions;
} Alignment;

static Cost *at(const Alignment *table, int i, int j) {
    return &table->cells[(size_t)i * (size_t)(table->b.count + 1) + (size_t)j];
}

// The last of each row is swapped with an earlier one. What stood between them is dropped, and what
// stands between them now is new.
static Cost end_with_swap(const Alignment *table, int i, int j) {
    const Outline **a = table->a.items, **b = table->b.items;
    Cost best = forbidden, dropped = nothing;
    for (int p = i - 2; p >= 0 && p >= i - 2 - MOST_BETWEEN_SWAPPED; p--) {
        if (question_is_assertion(a[p]->node) || question_is_assertion(a[i - 1]->node))
            break;
        Cost between = sum(dropped, match(table->comparison, a[p], b[j - 1]));
        for (int q = j - 2; q >= 0 && q >= j - 2 - MOST_BETWEEN_SWAPPED; q--) {
            Cost swap = sum(edits_at(1, b[q]), match(table->comparison, a[i - 1], b[q]));
            best = least(best, sum(*at(table, p, q), sum(swap, between)));
            between = sum(between, table->additions[q]);
        }
        dropped = sum(dropped, drop(a[p], b[j - 1]));
    }
    return best;
}

static Cost end_with_pair(const Alignment *table, int i, int j) {
    Comparison *comparison = table->comparison;
    const Outline **a = table->a.items, **b = table->b.items;
    Cost best = least(sum(*at(table, i - 1, j - 1), match(comparison, a[i - 1], b[j - 1])),
                      end_with_swap(table, i, j));
    Row old = wrapped(a[i - 1]), new = wrapped(b[j - 1]);
    if (old.count > 0 && old.count <= j)
        best = least(best, sum(sum(*at(table, i - 1, j - old.count), edits_at(1, b[j - 1])),
                               match_each(comparison, old.items, b + j - old.count, old.count)));
    if (new.count > 0 && new.count <= i)
        best = least(best, sum(sum(*at(table, i - new.count, j - 1), write_around(b[j - 1], new)),
                               match_each(comparison, a + i - new.count, new.items, new.count)));
    return best;
}

static Cost align(Comparison *comparison, Row a, Row b, const Outline *owner) {
    if (!a.count && !b.count)
        return nothing;
    Alignment table = {comparison, a, b,
                       memory_alloc((size_t)(a.count + 1) * (size_t)(b.count + 1), sizeof(Cost)),
                       memory_alloc((size_t)b.count + 1, sizeof(Cost))};
    for (int j = 0; j < b.count; j++)
        table.additions[j] = add(comparison, a, b.items[j]);
    for (int i = 0; i <= a.count; i++) {
        for (int j = !i; j <= b.count; j++) {
            Cost best = i && j ? end_with_pair(&table, i, j) : forbidden;
            if (i)
                best = least(best, sum(*at(&table, i - 1, j),
                                       drop(a.items[i - 1], j ? b.items[j - 1] : owner)));
            if (j)
                best = least(best, sum(*at(&table, i, j - 1), table.additions[j - 1]));
            *at(&table, i, j) = best;
        }
    }
    Cost cost = *at(&table, a.count, b.count);
    free(table.cells);
    free(table.additions);
    return cost;
}

static bool is_if_or_while(const Outline *outline) {
    return outline->node->kind == NODE_IF || outline->node->kind == NODE_WHILE;
}

static bool is_instruction(const Node *node) {
    Opcode opcode;
    return opcode_find(node->name, &opcode);
}

// One instruction may take another's place, but a call of a function stays the call that it is.
static Cost match_in_place(Comparison *comparison, const Outline *a, const Outline *b) {
    const Node *x = a->node, *y = b->node;
    bool is_same = outline_same_label(a, b);
    if ((x->kind != y->kind && !(is_if_or_while(a) && is_if_or_while(b))) ||
        (x->kind == NODE_CALL && !is_same && !(is_instruction(x) && is_instruction(y))))
        return forbidden;
    int words = (x->storage != y->storage) + (x->kind == NODE_VARIABLE && x->type != y->type);
    Cost cost = edits_at(words ? words : !is_same, b);
    for (RowName row = 0; row < ROW_COUNT; row++)
        cost = sum(cost, align(comparison, a->rows[row], b->rows[row], b));
    return cost;
}

static bool is_operation(const Outline *outline) {
    NodeKind kind = outline->node->kind;
    return kind == NODE_UNARY || kind == NODE_BINARY || kind == NODE_INDEX || kind == NODE_CALL;
}

// `1 - me` is as much a single word as `other` is.
static bool is_word(const Outline *outline) {
    const Node *node = outline->node;
    return node->kind == NODE_NAME || node->kind == NODE_NUMBER ||
           (node->kind == NODE_BINARY && node->op == OPERATOR_SUBTRACT &&
            node->left->kind == NODE_NUMBER && node->left->value == 1 &&
            node->right->kind == NODE_NAME);
}

// An operation is put around an operand or taken away, or its operands change places.
static Cost match_operands(Comparison *comparison, const Outline *a, const Outline *b) {
    Cost best = is_word(b) ? edits_at(1, b) : forbidden;
    for (RowName row = 0; row < ROW_COUNT; row++) {
        for (int k = 0; is_operation(a) && k < a->rows[row].count; k++)
            best = least(best, sum(edits_at(1, b), match(comparison, a->rows[row].items[k], b)));
        for (int k = 0; is_operation(b) && k < b->rows[row].count; k++)
            best = least(best, sum(write_around(b, (Row){&b->rows[row].items[k], 1}),
                                   match(comparison, a, b->rows[row].items[k])));
    }
    if (a->node->kind != NODE_BINARY || !outline_same_label(a, b))
        return best;
    Cost crossed = sum(match(comparison, *a->rows[ROW_LEFT].items, *b->rows[ROW_RIGHT].items),
                       match(comparison, *a->rows[ROW_RIGHT].items, *b->rows[ROW_LEFT].items));
    return least(best, sum(edits_at(1, b), crossed));
}

static Cost match(Comparison *comparison, const Outline *a, const Outline *b) {
    Cost *known = &comparison->matches[(size_t)a->number * comparison->width + (size_t)b->number];
    if (known->is_known)
        return *known;
    Cost cost = nothing;
    if (!outline_equal(a, b)) {
        bool is_fixed = question_is_fixed(a->node) || question_is_fixed(b->node) ||
                        outline_is_fence(a) || outline_is_fence(b);
        cost = is_fixed ? forbidden : match_in_place(comparison, a, b);
        if (!is_fixed && !a->asks && !b->asks && a->node->kind < NODE_BLOCK &&
            b->node->kind < NODE_BLOCK)
            cost = least(cost, match_operands(comparison, a, b));
    }
    cost.is_known = true;
    return *known = cost;
}

static bool is_setting(const Node *item) {
    return item->kind == NODE_THREADS || item->kind == NODE_ROUNDS ||
           item->kind == NODE_SCHEDULER || item->kind == NODE_REQUIRE;
}

static bool goes_by_name(const Node *item) {
    return item->kind != NODE_THREAD && item->name;
}

// The item of `other` that has the same name or, for the likes of threads, the same rank.
static const Outline *counterpart(Row own, int index, Row other) {
    const Node *item = own.items[index]->node;
    int rank = 0;
    for (int k = 0; k < index && !goes_by_name(item); k++)
        rank += own.items[k]->node->kind == item->kind;
    for (int k = 0; k < other.count; k++) {
        const Node *node = other.items[k]->node;
        if (node->kind == item->kind &&
            (goes_by_name(item) ? strcmp(node->name, item->name) == 0 : rank-- == 0))
            return other.items[k];
    }
    return NULL;
}

static bool may_change(const Program *program, const Node *item) {
    return (item->kind == NODE_THREAD || goes_by_name(item)) && item->storage != STORAGE_PARAM &&
           !question_has_item(program, item);
}

static Cost match_items(Comparison *comparison, const Program *original, const Outline *a,
                        const Outline *b) {
    if (a->node->storage == STORAGE_PARAM && b->node->storage == STORAGE_PARAM)
        return nothing;
    bool is_fixed = !may_change(original, a->node) || b->node->storage == STORAGE_PARAM;
    return is_fixed && !outline_equal(a, b) ? forbidden : match(comparison, a, b);
}

static Cost match_units(Comparison *comparison, const Program *original, const Program *changed,
                        Row a, Row b) {
    Cost cost = nothing;
    for (int k = 0; k < b.count; k++) {
        const Outline *now = b.items[k];
        if (is_setting(now->node))
            continue;
        const Outline *before = counterpart(b, k, a);
        bool may_be_new = now->node->kind != NODE_THREAD && may_change(changed, now->node);
        cost = sum(cost, before       ? match_items(comparison, original, before, now)
                         : may_be_new ? write_around(now, (Row){0})
                                      : forbidden);
    }
    for (int k = 0; k < a.count; k++) {
        const Node *item = a.items[k]->node;
        if (!is_setting(item) && !counterpart(a, k, b))
            cost = sum(cost, item->kind != NODE_THREAD && may_change(original, item)
                                 ? (Cost){.edits = 1}
                                 : forbidden);
    }
    return cost;
}

Distance distance_between(const Program *original, const Program *changed) {
    // Which functions there are decides what the threads run.
    if (original->shape != changed->shape || original->has_readers != changed->has_readers)
        return (Distance){.kind = DISTANCE_OTHER_QUESTION};
    Arena arena = {0};
    int height, width;
    const Outline *a = outline_of(&arena, original, original, &height);
    const Outline *b = outline_of(&arena, changed, original, &width);
    Distance distance = {.kind = DISTANCE_TOO_LARGE};
    if ((size_t)height * (size_t)width <= MOST_PAIRS) {
        Comparison comparison = {memory_alloc((size_t)height * (size_t)width, sizeof(Cost)),
                                 (size_t)width};
        Cost cost =
            match_units(&comparison, original, changed, a->rows[ROW_LIST], b->rows[ROW_LIST]);
        distance = cost.edits < FORBIDDEN
                       ? (Distance){DISTANCE_MEASURED, {cost.edits, cost.fences}, cost.line}
                       : (Distance){.kind = DISTANCE_OTHER_QUESTION};
        free(comparison.matches);
    }
    arena_free(&arena);
    return distance;
}
