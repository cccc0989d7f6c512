// A book shows a barrier as the lines that every thread runs, with no routine around them. They
// become one, from the first semaphore operation to the last.
#include "listing/parse/outline.h"

static bool is_operation(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL && (name_is_p(syntax->name) || name_is_v(syntax->name));
}

static bool steps_down_or_resets(Syntax *syntax, void *counter) {
    return syntax_assigns_to(syntax, counter) && syntax_assigned_operator(syntax) != OPERATOR_ADD;
}

static bool steps_up(Syntax *syntax, void *counter) {
    return syntax_assigns_to(syntax, counter) && syntax_assigned_operator(syntax) == OPERATOR_ADD;
}

// if (count == n) ... V(gate);
static bool sees_last_arrival(Syntax *syntax, void *block) {
    const Syntax *test = syntax->kind == SYNTAX_IF ? syntax->test : NULL;
    return test && test->kind == SYNTAX_BINARY && operator_compares(test->op) &&
           test->left->kind == SYNTAX_NAME && test->right->kind == SYNTAX_NAME &&
           name_is_thread_count(test->right->name) && syntax_find(syntax, is_operation, NULL) &&
           syntax_find(block, steps_up, (void *)test->left->name);
}

static bool is_critical(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_CRITICAL &&
           syntax->witness == WITNESS_STATEMENT;
}

// The block whose statements hold all the operations in the listing; NULL if there is none.
static Syntax *only_code(Syntax *block, bool *repeats) {
    Syntax *holder = NULL;
    int holders = 0;
    for (Syntax *item = block->list; item; item = item->next) {
        if (!syntax_find(item, is_operation, NULL))
            continue;
        holder = holders++ && holder->kind >= SYNTAX_CLASS ? holder : item;
    }
    if (!holder ||
        (holder->kind >= SYNTAX_CLASS && (holders > 1 || holder->kind != SYNTAX_PROCESS)))
        return NULL;
    *repeats |= holders == 1 && syntax_is_loop(holder);
    return holders == 1 && holder->body ? only_code(holder->body, repeats) : block;
}

void outline_gather_barrier(Paste *paste, Outline *outline) {
    bool repeats = false;
    Syntax *file = outline->file, *block = only_code(file, &repeats);
    const Syntax *arrival = block ? syntax_find(block, sees_last_arrival, block) : NULL;
    if (!arrival || syntax_find(file, is_critical, NULL))
        return;
    Syntax **first = &block->list, *last = NULL, *holder = block;
    while (!syntax_find(*first, is_operation, NULL) &&
           !steps_up(*first, (void *)arrival->test->left->name))
        first = &(*first)->next;
    for (Syntax *step = *first; step; step = step->next)
        last = syntax_find(step, is_operation, NULL) ? step : last;
    if (!last)
        return;
    paste_warn(paste, (*first)->span,
               "the lines from here to line %d are taken as a barrier, and judged by themselves",
               paste_line(paste, last->span));
    Syntax barrier = {
        SYNTAX_FUNCTION, .name = "barrier",
        .body = syntax_block(paste->arena, *first, span_join((*first)->span, last->span))};
    last->next = NULL;
    barrier.is_whole = !repeats && !syntax_find(barrier.body, steps_down_or_resets,
                                                (void *)arrival->test->left->name);
    while (holder != file && holder->parent != file)
        holder = holder->parent;
    if (holder == file)
        holder = *first = syntax_new(paste->arena, SYNTAX_FUNCTION, (*first)->span);
    syntax_become(holder, barrier);
    syntax_link(paste, file);
}
