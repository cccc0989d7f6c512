// Where a thread's critical section is, and how often it comes round.
#include "listing/model/builder.h"

enum { FEW_LAPS = 2 };

void loop_begin_with(Builder *b, Term *loop, Term *step) {
    step->next = loop->body;
    loop->body = term_block(b, step, loop->body->span);
}

// The failure leads to another attempt, in which the section is where the listing marks it.
void rounds_check_held(Builder *b, Span section) {
    if (b->plan->entries && !b->held && !b->doors)
        paste_fail(b->paste, section,
                   "this critical section does not lie between the calls of the lock");
}

Term *rounds_section(Builder *b, const Syntax *syntax) {
    bool is_critical = syntax->phrase == PHRASE_CRITICAL;
    if (is_critical && syntax->witness == WITNESS_STATEMENT && !syntax->guess &&
        syntax->parent->parent != syntax_routine(syntax))
        rounds_check_held(b, syntax->span);
    if (b->plan->kind == PLAN_ROUTINES || b->plan->entries ||
        (!is_critical && syntax->phrase != PHRASE_REMAINDER))
        return NULL;
    if (syntax->guess)
        paste_warn(b->paste, syntax->span, "%s", syntax->guess);
    else if (is_critical)
        paste_note(b->paste, "%s is taken as the critical section",
                   paste_place(b->paste, syntax->span));
    if (is_critical && !b->loops && !b->outline->targets.count)
        paste_note(b->paste, "with no loop around it, a thread takes the critical section once");
    b->sections += is_critical;
    return term_node(b, is_critical ? NODE_CRITICAL : NODE_NONCRITICAL, NULL, NULL, syntax->span);
}

Term *rounds_rest_in(Builder *b, Term *loop) {
    paste_note(
        b->paste,
        "the loop on %s waits for work and not for the lock, so a thread in it counts as resting",
        paste_place(b->paste, loop->span));
    Term *rest = term_node(b, NODE_NONCRITICAL, NULL, NULL, loop->span);
    rest->next = loop->body->list;
    loop->body->list = rest;
    return term_node(b, NODE_NONCRITICAL, NULL, NULL, loop->span);
}

// Two locks would have two critical sections, and the core has one; slice/ refuses that.
void rounds_see_call(Builder *b, const Syntax *routine, Term *call) {
    if (!plan_lists(b->plan->entries, routine)) {
        b->exits++;
        b->held -= b->held > 0;
        return;
    }
    b->model->locks = arena_copy(b->arena, &(TermLink){call, b->model->locks}, 1, sizeof(TermLink));
    if (b->held++) {
        paste_note(
            b->paste,
            "on %s a thread takes the lock while it holds it; that counts as part of leaving",
            paste_place(b->paste, call->span));
        return;
    }
    b->owes_section = true;
    paste_note(b->paste, "the critical section follows the call of %s() on %s", routine->name,
               paste_place(b->paste, call->span));
}

static Term *pay_section(Builder *b, Span span) {
    b->owes_section = false;
    b->sections++;
    return term_node(b, NODE_CRITICAL, NULL, NULL, span);
}

// The section follows a plain call of the entry routine; or, after one in a test, comes before the
// exit.
static Term *with_section(Builder *b, Syntax *syntax) {
    bool owed = b->owes_section,
         is_simple = syntax->kind < SYNTAX_BLOCK || syntax->kind == SYNTAX_VARIABLE;
    int exits = b->exits;
    TermList list = {0};
    Term *term = translate_statement(b, syntax);
    if (is_simple && owed && b->owes_section && b->exits > exits)
        terms_add(&list, pay_section(b, syntax->span));
    terms_add(&list, term);
    const Syntax *next =
        syntax->next && syntax->next->kind == SYNTAX_TRY ? syntax->next->body->list : syntax->next;
    if (is_simple && !owed && b->owes_section && !b->model->locks->term->is_truth &&
        !name_has(b->model->locks->term->routine->name, "try trylock"))
        terms_add(&list, pay_section(
                             b, (next && next->kind <= SYNTAX_SECTION &&
                                         (next->kind < SYNTAX_BLOCK || next->kind == SYNTAX_SECTION)
                                     ? next
                                     : syntax)
                                    ->span));
    return list.first;
}

static bool calls_one_of(Syntax *syntax, void *routines) {
    const Link *link = routines;
    while (link && !is_call_to(syntax, link->syntax))
        link = link->next;
    return link != NULL;
}

// The next statement in the list that takes or releases the lock; or NULL.
static Syntax *next_use(const Builder *b, Syntax *list) {
    while (list && !syntax_find(list, calls_one_of, b->plan->entries) &&
           !syntax_find(list, calls_one_of, b->plan->exits))
        list = list->next;
    return list;
}

// A driver that takes the lock just once would hide whatever goes wrong the second time.
Term *rounds_statements(Builder *b, Syntax *list) {
    TermList all = {0}, round = {0};
    for (Syntax *syntax = list; syntax; syntax = syntax->next) {
        const Builder before = *b;
        Term *term = with_section(b, syntax);
        bool is_whole_round = b->plan->entries && syntax->kind == SYNTAX_TRY && !before.held &&
                              b->sections > before.sections &&
                              b->round == before.round; // it releases in a `finally`
        bool is_in_round =
            !b->loops && !b->doors && (round.first || b->held > before.held || is_whole_round);
        terms_add(is_in_round ? &round : &all, term);
        if (!is_in_round || b->held)
            continue;
        Syntax *later = next_use(b, syntax->next);
        if (later && !syntax_find(later, calls_one_of, b->plan->entries))
            continue; // a second release is a fault of this round
        if (later)
            paste_warn(b->paste, later->span,
                       "only a thread's first use of the lock is repeated, so a fault in this one "
                       "would not show");

        paste_note(b->paste,
                   "each thread takes the lock again and again, though the listing takes it once");
        terms_add(&all, b->round = term_node(b, NODE_WHILE, term_truth(b, true, round.first->span),
                                             term_block(b, round.first, round.first->span),
                                             round.first->span));
        b->model->has_endless_loop = true;
        return all.first;
    }
    terms_add(&all, round.first);
    return all.first;
}

// Only the outermost loop lets a thread rest, so one inside it goes round once.
static void run_once(Builder *b, Term *loop) {
    loop->node = NODE_FOR;
    loop->test = term_truth(b, true, loop->span);
    loop->body->next = term_node(b, NODE_BREAK, NULL, NULL, loop->span);
    loop->body = term_block(b, loop->body, loop->span);
}

static void limit_laps(Builder *b, const Syntax *syntax, Term *loop, const char *name,
                       Term *paced) {
    Term *limit = term_new(b, TERM_MATHEMATICS, syntax->span);
    limit->name = name;
    limit->body = paced;
    limit->list = term_copy(b, loop->test->right);
    limit->value = syntax->list->right->value + FEW_LAPS - (loop->test->op == OPERATOR_LESS_EQUAL);
    loop->test->right = limit;
    b->model->fractions =
        arena_copy(b->arena, &(TermLink){limit, b->model->fractions}, 1, sizeof(TermLink));
}

static bool counts_from_number(const Syntax *syntax, const Term *loop) {
    return syntax->kind == SYNTAX_FOR && loop->ends && loop->list &&
           (loop->test->op == OPERATOR_LESS || loop->test->op == OPERATOR_LESS_EQUAL) &&
           syntax->list->right && syntax->list->right->kind == SYNTAX_NUMBER;
}

static bool accumulates(Syntax *syntax, void *outline) {
    const char *name = syntax_assigned_name(syntax);
    if (syntax->kind == SYNTAX_CALL)
        return outline_call_has(outline, syntax, MARK_WRITES) ||
               name_has(syntax->name, "add sub inc dec increment decrement");
    return name && (syntax->op || syntax_mentions(syntax->right, name));
}

// for (k = 0; k < 500; k++) if (try_lock()) return; One lap that fails is like the next.
static bool only_tries(const Builder *b, Syntax *syntax) {
    const char *counter = syntax_variable_name(syntax->test->left);
    return counter && !syntax_mentions(syntax->body, counter) &&
           (syntax_contains(syntax->body, SYNTAX_RETURN) ||
            syntax_contains(syntax->body, SYNTAX_BREAK)) &&
           !syntax_find(syntax->body, accumulates, (void *)b->outline);
}

static bool is_fixed_bound(const Syntax *bound) {
    const Syntax *variable = bound->kind == SYNTAX_NAME ? bound->declaration : NULL;
    return bound->kind == SYNTAX_NUMBER ||
           (bound->kind == SYNTAX_MEMBER && word_in(bound->name, "length")) ||
           (variable && variable->type.is_const && variable->right &&
            variable->right->kind == SYNTAX_NUMBER);
}

// A counter that the rounds look at keeps to its range, and starts over where the loop would end.
static void wrap_counter(Builder *b, Syntax *syntax, Term *loop) {
    Syntax *counter = syntax->test->left, *start = syntax->list;
    if (syntax->kind != SYNTAX_FOR || !loop->ends || syntax->test->kind != SYNTAX_BINARY ||
        !start || !start->right || start->next || !syntax_set_name(start) ||
        !syntax_is_name(counter, syntax_set_name(start)) || !counter->declaration ||
        !syntax_is_local(counter->declaration) || syntax_may_act(start->right) ||
        !syntax_mentions(syntax->body, counter->name) || !is_fixed_bound(syntax->test->right))
        return;
    Span span = syntax->test->span;
    Term *restart =
        term_assign(b, translate(b, counter), OPERATOR_NONE, translate(b, start->right), span);
    Term *check = term_node(b, NODE_IF, term_binary(b, OPERATOR_NOT, loop->test, NULL, span),
                            term_block(b, restart, span), span);
    loop_begin_with(b, loop, check);
}

void rounds_see_loop(Builder *b, Syntax *syntax, Term *loop, const Builder *before) {
    int sections = before->sections;
    bool is_endless = syntax_is_endless_loop(syntax);
    if (!b->plan->has_critical && b->plan->kind != PLAN_ROUTINES && !b->loops &&
        !b->root->repeats) {
        b->model->has_endless_loop |= is_endless;
        // With no critical section only the final values matter, and a few laps show what many
        // would. But threads that wait for each other must keep their numbers of laps in step.
        if (counts_from_number(syntax, loop))
            limit_laps(b, syntax, loop, "laps", b->handovers > before->handovers ? loop : NULL);
    } else if (b->sections == sections && counts_from_number(syntax, loop) &&
               only_tries(b, syntax)) {
        limit_laps(b, syntax, loop, "tries", NULL);
    }
    if (b->sections == sections || syntax->kind > SYNTAX_FOR)
        return;
    if (!is_endless && !loop_only_limits_rounds(syntax)) {
        if (syntax->kind == SYNTAX_WHILE && !b->plan->entries)
            paste_warn(b->paste, syntax->test->span,
                       "the critical section is inside this loop, so a thread that finds the test "
                       "false goes past it without entering");
        return;
    }
    if (b->round && b->round->counts && b->round->value > sections)
        run_once(b, b->round);
    b->model->has_endless_loop = true;
    b->round = loop;
    loop->value = b->sections;
    if (b->skips > before->skips && !b->loops) {
        loop_begin_with(b, loop, term_node(b, NODE_NONCRITICAL, NULL, NULL, loop->span));
        paste_note(b->paste,
                   "a lap of the loop on %s may pass the lock by, and then counts as resting",
                   paste_place(b->paste, syntax->span));
    }

    if (is_endless)
        return;
    paste_note(b->paste, "the loop on %s goes round for ever, whatever it %s",
               paste_place(b->paste, syntax->span), loop->counts ? "counts" : "tests");
    wrap_counter(b, syntax, loop);
    loop->test = term_truth(b, true, loop->test->span);
    loop->ends = false;
}
