// A monitor that hands out three printers is no broken lock. Where the entry routine waits for a
// counter and then steps it, the counter's first value tells how many threads may be in together.
#include "listing/slice/slice.h"

#include "listing/common/vocabulary.h"

typedef struct {
    Model *model;
    Syntax *entry;
    const char *counter;
} Search;

// The `count` of count, *count, this.count and count.get(); or NULL.
static const char *counter_name(const Syntax *syntax) {
    if (syntax->kind == SYNTAX_POINTEE || (syntax->kind == SYNTAX_CALL && syntax->left &&
                                           !syntax->list && word_in(syntax->name, "get load")))
        syntax = syntax->left;
    return syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER ? syntax->name : NULL;
}

static Datum first_value(const Model *m, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_NUMBER)
        return datum_number(syntax->value);
    const char *name = counter_name(syntax);
    for (Variable *variable = m->variables; variable && name; variable = variable->next) {
        const Group *owner = group_of(variable->owner);
        const Syntax *declaration =
            owner && owner->members && !group_is_reference(group_of(variable->content))
                ? variable_declaration(variable)
                : NULL;
        if (declaration &&
            (variable->key
                 ? variable->key == syntax->declaration ||
                       (syntax->kind == SYNTAX_POINTEE && word_in(name, declaration->name))
                 : owner->sort == SORT_CELL && word_in(name, declaration->name)))
            return variable_datum(variable, owner->members->object, 0);
    }
    return datum_unknown(NULL);
}

static bool steps_counter(Syntax *syntax, void *context) {
    const Search *search = context;
    if (syntax->kind == SYNTAX_CALL) {
        Action action =
            syntax->left ? library_method(SORT_CELL, syntax->name) : library_function(syntax->name);
        const Syntax *amount = syntax_argument(syntax, !syntax->left);
        return (action == CALL_UPDATE || action == CALL_UPDATE_THEN_GET) &&
               (!amount || syntax_is_number(amount, 1)) &&
               word_in(syntax_subject(syntax), search->counter);
    }
    return syntax_unit_step(syntax) && counter_name(syntax->left) &&
           word_in(counter_name(syntax->left), search->counter);
}

static bool set_capacity(Model *m, const char *counter, double room, Span span) {
    if (room < 2 || room > INT16_MAX)
        return false;
    m->capacity = room < LIMIT_THREADS ? (int)room : LIMIT_THREADS;
    paste_warn(m->paste, span,
               "'%s' is taken to let in %d threads at once, so mutual exclusion is violated only "
               "by more than that%s",
               counter, (int)room,
               room >= m->plan->threads ? ", and so many are not run here" : "");
    return true;
}

// while (free == 0) wait(); free--;   if (free > 0) free--;   or   free--; if (free < 0) wait();
static bool see_comparison(Search *search, const Syntax *statement, const Syntax *test) {
    Model *m = search->model;
    if (test->kind != SYNTAX_BINARY || !operator_compares(test->op) ||
        test->op == OPERATOR_NOT_EQUAL || !counter_name(test->left))
        return false;
    search->counter = counter_name(test->left);
    const Syntax *step = syntax_find(search->entry->body, steps_counter, search);
    // One in a fast path, which has returned by now, is not this test's.
    const Syntax *path = step ? step->parent : NULL;
    bool is_past = path && !syntax_is_within(statement, path) &&
                   syntax_contains((Syntax *)path, SYNTAX_RETURN) &&
                   step->span.offset < test->span.offset;
    Datum first = first_value(m, test->left), bound = first_value(m, test->right);
    if (!step || !datum_is_number(first) || !datum_is_number(bound))
        return false;
    bool is_strict = test->op == OPERATOR_LESS || test->op == OPERATOR_GREATER,
         lets_pass = syntax_is_within(step, statement->body) ||
                     (statement->body->list && statement->body->list->kind == SYNTAX_BREAK),
         steps_first = step->span.offset < test->span.offset && !is_past;
    Operator direction =
        step->kind == SYNTAX_CALL ? library_operator(step->name) : syntax_unit_step(step);
    double room =
        (direction == OPERATOR_ADD ? bound.number - first.number : first.number - bound.number) +
        (is_strict != lets_pass) - steps_first;
    if ((lets_pass && (statement->kind != SYNTAX_IF || test->op == OPERATOR_EQUAL)) ||
        !set_capacity(m, search->counter, room, test->span))
        return false;
    m->is_pinned |= datum_varies(first) || datum_varies(bound);
    return true;
}

// The comparison may be either way round, and one of several reasons to wait.
static bool see_reasons(Search *search, const Syntax *statement, const Syntax *test) {
    if (test->op == OPERATOR_OR && statement->kind == SYNTAX_WHILE)
        return see_reasons(search, statement, test->left) ||
               see_reasons(search, statement, test->right);
    Syntax turned = *test;
    turned.left = test->right;
    turned.right = test->left;
    return see_comparison(search, statement, test) ||
           (test->kind == SYNTAX_BINARY && see_comparison(search, statement, &turned));
}

static bool see_test(Syntax *statement, void *search) {
    return (statement->kind == SYNTAX_WHILE || statement->kind == SYNTAX_IF) &&
           see_reasons(search, statement, statement->test);
}

// The library's semaphore, if the program has just one, and does not call it a mutex.
static void see_semaphore(Model *m) {
    Variable *only = NULL;
    for (Variable *variable = m->variables; variable; variable = variable->next) {
        if (variable->merged || variable->blocking != TYPE_SEMAPHORE)
            continue;
        if (only)
            return;
        only = variable_root(variable);
    }
    const Syntax *declaration = only ? variable_declaration(only) : NULL;
    if (declaration && only->owner->count == 1 && !name_has(declaration->name, "mutex lock"))
        set_capacity(m, declaration->name,
                     variable_datum(only, only->owner->members->object, 0).number,
                     declaration->span);
}

static bool stores_limit(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax->right->kind == SYNTAX_NAME &&
           name_in(syntax->right->name, "l m k") && syntax->left->declaration;
}

// L-exclusion lets in L threads, and its classes are named for that, as LBakery and MExclusion are.
static bool see_l_exclusion(Model *m, Syntax *class) {
    if (!class->name || !name_has_limit(class->name))
        return false;
    const Syntax *store = syntax_find(class->members->constructor, stores_limit, NULL);
    for (Syntax *field = class->list; field; field = field->next) {
        if (field->kind != SYNTAX_VARIABLE ||
            !(name_in(field->name, "l") || (store && store->left->declaration == field)))
            continue;
        Datum room =
            first_value(m, &(Syntax){SYNTAX_NAME, .name = field->name, .declaration = field});
        return datum_is_number(room) && set_capacity(m, field->name, room.number, field->span);
    }
    return false;
}

static bool acquires_shared(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL && name_has(syntax->name, "acquire") &&
           name_has(syntax->name, "shared");
}

// An AbstractQueuedSynchronizer that is taken in shared mode counts its permits in `state`.
static bool see_shared_mode(Model *m, Syntax *entry) {
    Syntax *state =
        outline_field(m->outline, outline_class(m->outline, "AbstractQueuedSynchronizer"), "state");
    const Syntax *call = state ? syntax_find(entry->body, acquires_shared, NULL) : NULL;
    Datum room = call
                     ? first_value(m, &(Syntax){SYNTAX_NAME, .name = "state", .declaration = state})
                     : datum_unknown(NULL);
    return call && datum_is_number(room) && set_capacity(m, "state", room.number, call->span);
}

void find_capacity(Model *m) {
    const Plan *plan = m->plan;
    if (plan->is_table)
        m->capacity = LIMIT_THREADS;
    if (plan->is_table || !m->has_critical || (plan->root_count > 2 && plan->kind == PLAN_ROUTINES))
        return;
    Syntax *entry = plan->entries                 ? plan->entries->syntax
                    : plan->kind == PLAN_ROUTINES ? plan->roots[0].routine
                                                  : NULL;
    if (entry && (see_l_exclusion(m, syntax_class(entry)) || see_shared_mode(m, entry)))
        return;
    for (const Link *link = m->outline->routines; link && !entry; link = link->next)
        if (link->syntax->name && name_has(link->syntax->name, "p wait down"))
            entry = link->syntax;
    const char *class = entry ? syntax_class(entry)->name : NULL;
    if (entry && (!name_has(entry->name, "lock mutex") || (class && name_has_semaphore(class))))
        syntax_find(entry->body, see_test, &(Search){m, entry, NULL});
    else if (!entry && !m->paste->is_excerpt)
        see_semaphore(m);
}
