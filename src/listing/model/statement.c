// Statements.
#include "lang/syntax/lexer.h"
#include "listing/model/builder.h"

#include <string.h>

Term *translate_block(Builder *b, Syntax *syntax) {
    if (syntax->kind != SYNTAX_BLOCK && syntax->kind != SYNTAX_IF && syntax->kind != SYNTAX_BREAK)
        return term_block(b, translate_statement(b, syntax), syntax->span);
    return term_block(b,
                      syntax->kind == SYNTAX_BLOCK ? rounds_statements(b, syntax->list)
                                                   : translate_statement(b, syntax),
                      syntax->span);
}

static Term *declaration(Builder *b, Syntax *syntax) {
    if (!syntax_is_local(syntax))
        return NULL;
    bool is_plain = !syntax->right && !syntax->list && !syntax->type.pointers && syntax->type.name;
    if (is_plain && !b->paste->is_stated && outline_sort(b->outline, syntax->type) == SORT_OBJECT &&
        !outline_class(b->outline, syntax->type.name) &&
        !syntax_mentions(syntax->parent, syntax->name))
        paste_fail(b->paste, syntax->span,
                   "'%s %s' reads as English rather than code; write it as an assignment, a wait "
                   "or a comment",
                   syntax->type.name, syntax->name);
    const Syntax *hidden = syntax->declaration;
    if (hidden)
        paste_warn(b->paste, syntax->span,
                   "this declares a new local '%s', which hides the shared one of line %d, so no "
                   "other thread sees it; to write the shared one, leave out the type",
                   hidden->name, paste_line(b->paste, hidden->span));
    TypeName type = outline_type_of(b->outline, syntax);
    Syntax *value = syntax->right;
    bool fills = syntax->list && value && value->kind <= SYNTAX_BOOLEAN;
    if (fills && value->value != 0)
        paste_fail(b->paste, value->span, "a local array starts at 0; fill it in a loop");
    return term_declare(
        b, syntax, translate_first_value(b, type, syntax->list, fills ? NULL : value, syntax->span),
        syntax->span);
}

// { printf("wrong sum"); break; }
static bool complains(const Syntax *block) {
    bool prints = false;
    const Syntax *at = block->kind == SYNTAX_BLOCK ? block->list : block;
    if (at && !at->next && at->kind == SYNTAX_DO && syntax_is_number(at->test, 0))
        return complains(at->body); // from a macro

    for (; at && at->next &&
           (at->kind == SYNTAX_CALL ? library_function(at->name) == CALL_NOTHING
                                    : at->op == OPERATOR_SHIFT_LEFT && at->kind == SYNTAX_BINARY);
         at = at->next)
        prints = true;
    if (!at || at->next)
        return false;
    return at->kind == SYNTAX_THROW ||
           (at->kind == SYNTAX_CALL && library_function(at->name) == CALL_ABORT) ||
           (prints && (at->kind == SYNTAX_BREAK || at->kind == SYNTAX_RETURN));
}

// if (label == LONG_MAX) exit(1);
static bool guards_against_overflow(const Syntax *syntax) {
    const Syntax *test = syntax->test;
    return !syntax->right && complains(syntax->body) && test->kind == SYNTAX_BINARY &&
           (test->op == OPERATOR_EQUAL || test->op == OPERATOR_GREATER_EQUAL) &&
           syntax_is_number(test->right, INT32_MAX) && !syntax_may_act(syntax->test);
}

static Term *if_statement(Builder *b, Syntax *syntax) {
    if (guards_against_overflow(syntax)) {
        paste_note(b->paste, "the check for overflow on %s is left out",
                   paste_place(b->paste, syntax->span));
        return NULL;
    }
    Term *term = term_node(b, NODE_IF, translate(b, syntax->test), NULL, syntax->span);
    if (term->test->group)
        group_of(term->test->group)->is_null_tested = true;
    term->complains = !syntax->right && complains(syntax->body);
    int before = b->held, sections = b->sections;
    TermLink *acquired = b->acquired;
    term->body = translate_block(b, syntax->body);
    int after = b->held;
    b->skips += b->plan->entries && !before && !b->doors && !syntax->right &&
                (b->sections > sections || (b->loops == 1 && syntax->body->list &&
                                            syntax->body->list->kind == SYNTAX_CONTINUE));
    b->held = before;
    b->acquired = acquired ? acquired : b->acquired;
    term->right = syntax->right ? translate_block(b, syntax->right) : NULL;
    b->held = after > b->held ? after : b->held;
    return term;
}

static Term *jump(Builder *b, NodeKind node, const char *prefix, const char *label, Span span) {
    Term *term = term_node(b, node, NULL, NULL, span);
    term->name =
        arena_format(b->arena, "%s%s%s", prefix, label, lexer_is_keyword(label) ? "_" : "");
    return term;
}

// for (int k = 0; k < limit; k += 1), which it returns.
static Term *count_up_to(Builder *b, Term *loop, Term *counter, Term *limit) {
    Term *place = place_of_local(b, counter->variable, loop->span);
    loop->list = counter;
    loop->test = term_binary(b, OPERATOR_LESS, place, limit, loop->span);
    loop->right = term_block(b,
                             term_assign(b, term_copy(b, place), OPERATOR_ADD,
                                         term_number(b, 1, loop->span), loop->span),
                             loop->span);
    loop->counts = loop->ends = true;
    return term_copy(b, place);
}

static void for_each(Builder *b, Syntax *syntax, Term *loop, TermList *before) {
    Span span = syntax->span;
    terms_add(before, term_temporary(b, arena_format(b->arena, "%s_array", syntax->left->name),
                                     translate(b, syntax->right), syntax->right->span));
    Term *array = place_of_local(b, before->last->variable, syntax->right->span);
    if (group_of(array->group)->sort != SORT_ARRAY)
        paste_fail(b->paste, syntax->right->span, "this is not an array");
    Term *counter = term_temporary(b, arena_format(b->arena, "%s_index", syntax->left->name),
                                   term_number(b, 0, span), span);
    Term *index = count_up_to(b, loop, counter, place_of_field(b, array, &KEY_LENGTH, span));
    Term *item = term_declare(b, syntax->left, place_pointee(b, array, index, syntax->right->span),
                              syntax->left->span);
    item->next = translate_block(b, syntax->body)->list;
    loop->body = term_block(b, item, syntax->body->span);
}

static void for_ids(Builder *b, Syntax *syntax, Term *loop) {
    count_up_to(b, loop,
                term_declare(b, syntax->declaration, term_number(b, 0, loop->span), loop->span),
                term_new(b, TERM_THREAD_COUNT, loop->span));
    Term *filter = syntax->test ? translate(b, syntax->test) : NULL;
    loop->body = translate_block(b, syntax->body);
    if (filter)
        loop->body =
            term_block(b, term_node(b, NODE_IF, filter, loop->body, loop->span), loop->span);
}

// As in `while (k < n) if (!flag[k]) k++;`, which waits.
static bool steps_irregularly(Syntax *syntax, void *context) {
    Syntax *loop = context;
    const char *name = syntax_assigned_name(syntax);
    if (syntax->kind == SYNTAX_CONTINUE)
        return loop->kind != SYNTAX_FOR;
    if (!name || !syntax_mentions(loop->test, name) || syntax->parent == loop ||
        syntax_is_within(syntax, loop->test))
        return false;
    if (syntax->kind == SYNTAX_POSTFIX && syntax->parent->kind == SYNTAX_INDEX &&
        loop->kind != SYNTAX_FOR) { // a[k++]
        while (syntax->parent->kind < SYNTAX_BLOCK && syntax->parent->kind != SYNTAX_CHOICE &&
               syntax->parent->kind != SYNTAX_BINARY)
            syntax = syntax->parent;
    }
    return syntax->parent->parent != loop ||
           (loop->kind == SYNTAX_FOR && loop->right && syntax->parent == loop->body);
}

// `for (; test;)` waits as `while` does, and so ends the doorway.
static bool is_while(const Syntax *loop) {
    return loop->kind == SYNTAX_WHILE ||
           (loop->kind == SYNTAX_FOR && loop->test && !loop->list &&
            (!loop->right || (loop->right->kind == SYNTAX_BLOCK && !loop->right->list)));
}

static void tested_loop(Builder *b, Syntax *syntax, Term *loop) {
    TermList start = {0};
    for (Syntax *item = syntax->list; item; item = item->next)
        terms_add(&start, translate_statement(b, item));
    loop->list = start.first;
    if (syntax->kind == SYNTAX_DO)
        loop->body = translate_block(b, syntax->body);
    loop->test = syntax->test ? translate(b, syntax->test) : NULL;
    if (loop->test && loop->test->group)
        group_of(loop->test->group)->is_null_tested = true;
    if (syntax->kind != SYNTAX_DO)
        loop->body = translate_block(b, syntax->body);
    loop->right = syntax->right && !is_while(syntax) ? translate_block(b, syntax->right) : NULL;
    loop->counts = loop_counts_laps(syntax);
    loop->ends = loop->counts && !syntax_find(syntax, steps_irregularly, syntax);
    if (b->monitor && !loop->ends)
        variable_root(b->monitor->test->variable)->blocks = true;
}

static bool is_tested_by(Syntax *syntax, void *loop) {
    const char *name = syntax_set_name(syntax);
    return name && syntax_mentions(((Syntax *)loop)->test, name);
}

// for (tries = 0; !try_lock(); tries++) is a waiting loop, as its test does not look at its
// counter.
static bool only_counts_tries(Syntax *loop) {
    if (loop->kind != SYNTAX_FOR || !loop->test || loop_counts_laps(loop) ||
        syntax_find(loop->right, is_tested_by, loop))
        return false;
    for (Syntax *start = loop->list; start; start = start->next)
        if (is_tested_by(start, loop))
            return false;
    return true;
}

// The core's doorway ends at for (;;), and not at a `for` with a test.
static void move_test_inside(Builder *b, Term *loop) {
    Span span = loop->test->span;
    Term *leave = term_node(b, NODE_IF, term_binary(b, OPERATOR_NOT, loop->test, NULL, span),
                            term_block(b, term_node(b, NODE_BREAK, NULL, NULL, span), span), span);
    loop_begin_with(b, loop, leave);
    loop->test = NULL;
}

static Term *loop(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    Exit exit = {.label = b->scope->label, .outer = b->scope->exits};
    Term *term = term_node(b,
                           is_while(syntax)            ? NODE_WHILE
                           : syntax->kind == SYNTAX_DO ? NODE_DO
                                                       : NODE_FOR,
                           NULL, NULL, span);
    TermList list = {0};
    const Builder before = *b;
    b->scope->label = NULL;
    b->scope->exits = &exit;
    b->loops++;
    if (syntax->kind == SYNTAX_FOR_EACH)
        for_each(b, syntax, term, &list);
    else if (syntax->kind == SYNTAX_FOR_IDS)
        for_ids(b, syntax, term);
    else
        tested_loop(b, syntax, term);
    b->loops--;
    b->scope->exits = exit.outer;
    if (exit.is_continued) {
        term->body->next = jump(b, NODE_LABEL, "continue_", exit.label, span);
        term->body = term_block(b, term->body, span);
    }
    rounds_see_loop(b, syntax, term, &before);
    if (term->node == NODE_FOR && b->sections == before.sections && only_counts_tries(syntax))
        move_test_inside(b, term);
    terms_add(&list, syntax->phrase == PHRASE_REMAINDER ? rounds_rest_in(b, term) : NULL);
    terms_add(&list, term);
    terms_add(&list, exit.is_broken ? jump(b, NODE_LABEL, "break_", exit.label, span) : NULL);
    return list.first;
}

// Runs each `finally` that lies between here and `target`.
static void unwind(Builder *b, const Exit *target, TermList *list) {
    Exit *exits = b->scope->exits;
    int held = b->held;
    TermLink *acquired = b->acquired;
    bool owes_section = b->owes_section;
    for (const Exit *exit = exits; exit != target; exit = exit->outer) {
        b->scope->exits = exit->outer;
        terms_add(list, exit->finally ? translate_block(b, exit->finally) : NULL);
    }
    b->scope->exits = exits;
    b->held = held;
    b->acquired = acquired;
    b->owes_section = owes_section;
}

static Term *leave_loop(Builder *b, const Syntax *syntax) {
    bool breaks = syntax->kind == SYNTAX_BREAK, is_innermost = true;
    Exit *exit = b->scope->exits;
    for (; exit && (exit->finally ||
                    (syntax->name && !(exit->label && strcmp(exit->label, syntax->name) == 0)));
         exit = exit->outer)
        is_innermost &= exit->finally != NULL;
    if (!exit)
        paste_fail(b->paste, syntax->span, "this is not inside such a loop");
    TermList list = {0};
    unwind(b, exit, &list);
    *(breaks ? &exit->is_broken : &exit->is_continued) |= !is_innermost;
    terms_add(&list, is_innermost ? term_node(b, breaks ? NODE_BREAK : NODE_CONTINUE, NULL, NULL,
                                              syntax->span)
                                  : jump(b, NODE_GOTO, breaks ? "break_" : "continue_",
                                         syntax->name, syntax->span));
    return list.first;
}

static Term *return_statement(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    TermList list = {0}, finally = {0};
    const Syntax *routine = b->scope->source;
    Term *value = syntax->right
                      ? translate_first_value(
                            b, routine ? outline_type_of(b->outline, routine) : (TypeName){0}, NULL,
                            syntax->right, span)
                      : NULL;
    if (value && b->scope->kept_result) {
        terms_add(&list,
                  term_assign(b, term_copy(b, b->scope->kept_result), OPERATOR_NONE, value, span));
        value = NULL;
    }
    unwind(b, NULL, &finally);
    if (value && finally.first && value->kind != TERM_NUMBER) {
        terms_add(&list, term_temporary(b, "result_", value, span));
        value = place_of_local(b, list.last->variable, span);
    }
    terms_add(&list, finally.first);
    terms_add(&list, term_return(b, value, span));
    return finally.first ? term_block(b, list.first, span) : list.first;
}

// Nothing here ever throws, so no `catch` is run.
static Term *try_statement(Builder *b, Syntax *syntax) {
    Exit exit = {.finally = syntax->right, .outer = b->scope->exits};
    b->scope->exits = syntax->right ? &exit : exit.outer;
    const char *caught = b->caught;
    b->caught =
        arena_format(b->arena, "%s %s", caught ? caught : "", syntax->name ? syntax->name : "");
    Term *body = translate_block(b, syntax->body);
    b->caught = caught;
    b->scope->exits = exit.outer;
    body->next = syntax->right ? translate_block(b, syntax->right) : NULL;
    return body;
}

// The usual complaints about bad use stay failed assertions, unless a driver expects them.
static Term *throw_statement(Builder *b, const Syntax *syntax) {
    const char *type = syntax->right ? syntax->right->type.name : NULL;
    if (type && b->caught && word_in(type, b->caught) &&
        (!word_in(type, "Exception") || word_in(RECOVERS, b->caught)) &&
        !name_has(type, "unsupported runtime interrupted null broken") &&
        (!name_has(type, "illegal") || b->plan->kind == PLAN_DRIVER))
        paste_fail(b->paste, syntax->span,
                   "an exception that the listing throws and catches itself is not supported; "
                   "return a value instead");
    return term_failure(b, syntax->span);
}

static Term *atomic(Builder *b, Syntax *syntax) {
    if (syntax->type.is_synchronized)
        return translate_synchronized(b, NULL, syntax, syntax->body);
    Term *body = translate_block(b, syntax->body), *first = body->list;
    const Syntax *wait = syntax->body->list;
    if (b->paste->is_excerpt && first && first->kind == TERM_NODE && first->node == NODE_WHILE &&
        wait && wait->kind == SYNTAX_WHILE && !first->body->list &&
        !syntax_may_act(syntax->body->list)) {
        paste_note(b->paste,
                   "the atomic action on %s is taken to begin only when its wait would end",
                   paste_place(b->paste, syntax->span));
        body->list =
            term_node(b, NODE_AWAIT, term_binary(b, OPERATOR_NOT, first->test, NULL, first->span),
                      NULL, first->span);
        body->list->next = first->next;
    }
    return term_node(b, NODE_ATOMIC, NULL, body, syntax->span);
}

static Term *effect(Builder *b, Syntax *syntax) {
    if (syntax->kind == SYNTAX_BINARY && syntax->op == OPERATOR_EQUAL)
        paste_warn(b->paste, syntax->span, "this compares and changes nothing; to assign, write =");
    return term_copy(b, translate(b, syntax));
}

static Term *by_kind(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    switch (syntax->kind) {
    case SYNTAX_BLOCK: return translate_block(b, syntax);
    case SYNTAX_VARIABLE: return declaration(b, syntax);
    case SYNTAX_IF: return if_statement(b, syntax);
    case SYNTAX_WHILE:
    case SYNTAX_DO:
    case SYNTAX_FOR:
    case SYNTAX_FOR_EACH:
    case SYNTAX_FOR_IDS: return loop(b, syntax);
    case SYNTAX_AWAIT: return term_node(b, NODE_AWAIT, translate(b, syntax->test), NULL, span);
    case SYNTAX_BREAK:
    case SYNTAX_CONTINUE: return leave_loop(b, syntax);
    case SYNTAX_GOTO: return jump(b, NODE_GOTO, "", syntax->name, span);
    case SYNTAX_LABEL: // it ends the doorway, so one that nothing jumps to is left out
        b->scope->label = syntax->next && syntax_is_loop(syntax->next) ? syntax->name : NULL;
        return table_get(&b->outline->targets, syntax->name)
                   ? jump(b, NODE_LABEL, "", syntax->name, span)
                   : NULL;
    case SYNTAX_RETURN: return return_statement(b, syntax);
    case SYNTAX_THROW: return throw_statement(b, syntax);
    case SYNTAX_TRY: return try_statement(b, syntax);
    case SYNTAX_ATOMIC: return atomic(b, syntax);
    case SYNTAX_ASSEMBLY: return translate_assembly(b, syntax);
    case SYNTAX_SECTION: return rounds_section(b, syntax);
    case SYNTAX_UNREADABLE: paste_raise(b->paste, (Problem){span, syntax->name});
    case SYNTAX_CLASS:
    case SYNTAX_PROCESS: return NULL;
    case ANY_EXPRESSION: break;
    }
    return effect(b, syntax);
}

Term *translate_statement(Builder *b, Syntax *syntax) {
    model_descend(b->model, syntax->span);
    Term *term = by_kind(b, syntax);
    b->model->depth--;
    return term;
}
