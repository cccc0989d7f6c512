// The loop in which a thread comes round to its critical section again.
#include "listing/resolve/resolver.h"

static bool reaches_section(Syntax *syntax, void *outline) {
    return is_hint(syntax, NULL) || outline_call_has(outline, syntax, MARK_CRITICAL);
}

bool counts_up(Syntax *syntax, void *name) {
    return (syntax->kind == SYNTAX_POSTFIX || syntax->kind == SYNTAX_ASSIGN) &&
           syntax_is_name(syntax->left, *(const char **)name) &&
           (syntax->op == OPERATOR_ADD || syntax->op == OPERATOR_SUBTRACT ||
            syntax->op == OPERATOR_DIVIDE || syntax_mentions(syntax->right, *(const char **)name));
}

// for (lap = 0; lap < LAPS; lap++), or while (count < 100) { ... count++; }
static bool counts_laps(Syntax *loop, const Syntax *test) {
    if (test && test->kind == SYNTAX_POSTFIX)
        return true;
    if (test && test->kind == SYNTAX_BINARY && test->op == OPERATOR_AND && loop->kind == SYNTAX_FOR)
        return counts_laps(loop, test->left) || counts_laps(loop, test->right);
    if (!test || test->kind != SYNTAX_BINARY || !operator_compares(test->op))
        return false;
    const char *name =
        syntax_variable_name(test->left->kind == SYNTAX_POSTFIX ? test->left->left : test->left);
    return name && syntax_find(loop, counts_up, &name);
}

bool loop_counts_laps(Syntax *loop) {
    return counts_laps(loop, loop->test);
}

static bool assigns_to(Syntax *syntax, void *name) {
    if (syntax->kind == SYNTAX_CALL && syntax->left && !word_in(syntax->name, "get load"))
        return syntax_is_name(syntax->left, *(const char **)name);
    return syntax->kind == SYNTAX_ASSIGN &&
           syntax_is_name(syntax->left->kind == SYNTAX_POINTEE ? syntax->left->left : syntax->left,
                          *(const char **)name);
}

static bool is_inner_wait(Syntax *syntax, void *loop) {
    return syntax != loop && syntax_is_tested_wait(syntax);
}

// It holds a wait, and the thread writes nothing after it, so it is no entry code.
static bool is_all_of_thread(Syntax *loop) {
    const Syntax *routine = syntax_routine(loop);
    if (!routine || !is_thread_body(routine) || loop->parent != routine->body ||
        !syntax_find(loop, is_inner_wait, loop) || !syntax_contains(loop, SYNTAX_ASSIGN))
        return false;
    for (Syntax *step = loop->next; step; step = step->next)
        if (syntax_contains(step, SYNTAX_ASSIGN) || syntax_contains(step, SYNTAX_POSTFIX) ||
            syntax_find(step, is_hint, NULL))
            return false;
    return true;
}

// while (running), or while (!stop.get()): a flag with which someone else ends the experiment
static bool runs_until_stopped(Syntax *loop) {
    const Syntax *flag = loop->test;
    if (flag && (flag->kind == SYNTAX_UNARY ||
                 (flag->kind == SYNTAX_BINARY && flag->right->kind <= SYNTAX_BOOLEAN)))
        flag = flag->left;
    if (flag && flag->kind == SYNTAX_CALL && word_in(flag->name, "get load"))
        flag = flag->left;
    if (flag && flag->kind == SYNTAX_CALL)
        return word_in(flag->name, "interrupted isInterrupted");
    flag = flag && flag->kind == SYNTAX_POINTEE ? flag->left : flag;
    const char *name =
        flag && (flag->kind == SYNTAX_NAME || flag->kind == SYNTAX_MEMBER) ? flag->name : NULL;
    return name &&
           (is_all_of_thread(loop) ||
            name_in(name, "run running isrunning keeprunning keepgoing alive stop stopped "
                          "cancel cancelled cancelar "
                          "shouldstop stopflag quit terminate terminated shutdown done finished "
                          "completed")) &&
           !syntax_find(syntax_routine(loop), assigns_to, &name);
}

bool loop_only_limits_rounds(Syntax *loop) {
    return loop_counts_laps(loop) || runs_until_stopped(loop);
}

static void repeat_for_ever(Paste *paste, Syntax *thread) {
    Syntax *body = thread->body;
    Syntax *loop = syntax_new(paste->arena, SYNTAX_WHILE, body->span);
    loop->test = syntax_new(paste->arena, SYNTAX_BOOLEAN, (Span){body->span.offset, 0});
    loop->test->value = true;
    loop->body = arena_copy(paste->arena, body, 1, sizeof *body);
    body->list = loop;
    syntax_link(paste, thread);
    paste_note(paste, "the listing shows one round, which each thread repeats for ever");
}

Syntax *round_loop(const Syntax *section) {
    Syntax *loop = NULL;
    for (Syntax *outer = section->parent; outer && outer->kind < SYNTAX_CLASS;
         outer = outer->parent)
        loop = syntax_is_loop(outer) ? outer : loop;
    return loop;
}

static bool ends_with_goto(const Syntax *block) {
    const Syntax *last = NULL;
    for (const Syntax *item = block->list; item; item = item->next)
        last = item->kind == SYNTAX_SECTION ? last : item;
    return last &&
           (last->kind == SYNTAX_GOTO || (last->kind == SYNTAX_BLOCK && ends_with_goto(last)));
}

static bool is_round_loop(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax_is_endless_loop(syntax) || syntax->kind == SYNTAX_FOR;
}

void repeat_round(Resolver *r, Syntax *thread) {
    const Syntax *section = syntax_find(thread->body, reaches_section, r->outline);
    bool is_one_round = section ? !round_loop(section)
                                : thread->name && name_has_role(thread->name) &&
                                      !syntax_find(thread, is_round_loop, NULL);
    if (is_one_round && !thread->is_whole && thread->body->kind == SYNTAX_BLOCK &&
        !ends_with_goto(thread->body) &&
        (r->paste->is_excerpt || (section && !is_thread_body(thread))) &&
        !syntax_contains(thread, SYNTAX_RETURN))
        repeat_for_ever(r->paste, thread);
}

static bool is_stepped(Syntax *syntax, void *resolver) {
    const Resolver *r = resolver;
    const char *name =
        syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER ? syntax->name : NULL;
    return name && !name_is_thread_id(name) && !name_has(name, "turn turno") &&
           syntax_find(r->outline->file, counts_up, &name);
}

static bool calls_entry(Syntax *syntax, void *resolver) {
    const Resolver *r = resolver;
    const Callee *callee =
        syntax->kind == SYNTAX_CALL ? table_get(&r->outline->callees, syntax->name) : NULL;
    return callee && callee->definitions &&
           plan_lists(r->plan->entries, callee->definitions->syntax);
}

static bool asks_for_lock(Syntax *syntax, void *resolver) {
    return syntax->kind == SYNTAX_WHILE || calls_entry(syntax, resolver);
}

static bool announces(Syntax *syntax, void *outline) {
    return changes_awaited(syntax, outline) ||
           (syntax->kind == SYNTAX_CALL && outline_call_has(outline, syntax, MARK_WAITS));
}

static bool mark_wait(Syntax *round, void *resolver) {
    if (!syntax_is_loop(round) || round_loop(round) || round->body->kind != SYNTAX_BLOCK ||
        !(syntax_find(round, is_hint, NULL) || syntax_find(round, calls_entry, resolver)))
        return false;
    Syntax *wait = round->body->list;
    while (wait && wait->kind != SYNTAX_WHILE && !syntax_find(wait, asks_for_lock, resolver) &&
           !syntax_find(wait, announces, ((Resolver *)resolver)->outline))
        wait = wait->next;
    if (!wait || wait->kind != SYNTAX_WHILE || syntax_contains(wait->body, SYNTAX_ASSIGN) ||
        !syntax_find(wait->test, is_stepped, resolver))
        return false;
    for (Syntax *later = wait->next; later; later = later->next)
        if (syntax_find(later, asks_for_lock, resolver))
            wait->phrase = PHRASE_REMAINDER;
    return false;
}

static bool is_marked_wait(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_WHILE && syntax->phrase == PHRASE_REMAINDER;
}

bool mark_waits_for_work(Resolver *r) {
    syntax_find(r->outline->file, mark_wait, r);
    return syntax_find(r->outline->file, is_marked_wait, NULL) != NULL;
}

static bool ends_thread(const Syntax *block) {
    const Syntax *last = syntax_last(block->list);
    return last && (last->kind == SYNTAX_BREAK || last->kind == SYNTAX_RETURN);
}

bool steps_named(Syntax *syntax, void *name) {
    return syntax_assigns_to(syntax, name) &&
           (syntax->op == OPERATOR_ADD || syntax->op == OPERATOR_SUBTRACT ||
            (!syntax->op && syntax->right->kind == SYNTAX_BINARY &&
             word_in(name, syntax_variable_name(syntax->right->left)
                               ? syntax_variable_name(syntax->right->left)
                               : "")));
}

static bool is_lap_counter(Resolver *r, Syntax *round, const Syntax *operand) {
    const char *name = syntax_variable_name(operand);
    return name && operand->kind != SYNTAX_INDEX && !table_get(&r->outline->awaited, name) &&
           syntax_find(round, steps_named, (void *)name);
}

// while (true) { lock(); if (done >= TOTAL) { unlock(); break; } done++; unlock(); }
static bool leave_end_to_chance(Syntax *choice, void *resolver) {
    Resolver *r = resolver;
    Syntax *test = choice->kind == SYNTAX_IF ? choice->test : NULL,
           *round = test ? round_loop(choice) : NULL;
    if (!round || choice->parent != round->body || !syntax_is_endless_loop(round) ||
        !ends_thread(choice->body) || test->kind != SYNTAX_BINARY || !operator_compares(test->op) ||
        syntax_may_act(test) ||
        !(is_lap_counter(r, round, test->left) || is_lap_counter(r, round, test->right)) ||
        !(syntax_find(round, is_hint, NULL) || syntax_find(round, calls_entry, r)))
        return false;
    paste_note(
        r->paste,
        "the test on %s only counts the work, so a thread may stop there in any round, or never",
        paste_place(r->paste, test->span));
    test->left = syntax_named(r->arena, SYNTAX_CALL, "drand48", test->span);
    test->right = syntax_number(r->arena, 0, test->span);
    syntax_link(r->paste, choice);
    return false;
}

typedef struct {
    const Resolver *resolver;
    Table followed;
} Trail;

static bool reaches_lock(Syntax *syntax, void *context) {
    Trail *trail = context;
    const Resolver *r = trail->resolver;
    const Callee *callee =
        syntax->kind == SYNTAX_CALL ? table_get(&r->outline->callees, syntax->name) : NULL;
    if (!callee || table_get(&trail->followed, syntax->name) ||
        trail->followed.count > LIMIT_NESTING)
        return false;
    table_set(&trail->followed, r->arena, syntax->name, trail);
    for (const Link *link = callee->definitions; link; link = link->next)
        if (is_call_to(syntax, link->syntax) && (plan_lists(r->plan->entries, link->syntax) ||
                                                 plan_lists(r->plan->exits, link->syntax) ||
                                                 syntax_find(link->syntax, reaches_lock, trail)))
            return true;
    return false;
}

static bool uses_lock(const Resolver *r, Syntax *statement) {
    return !syntax_find(statement, starts_thread, r->outline) &&
           !syntax_contains(statement, SYNTAX_NEW) &&
           syntax_find(statement, reaches_lock, &(Trail){r, {0}});
}

// If it went round for ever, a later use of the lock would never be reached.
static bool let_loop_end(Syntax *loop, void *resolver) {
    Resolver *r = resolver;
    if (!syntax_is_loop(loop) || loop->kind > SYNTAX_FOR || round_loop(loop) ||
        loop->body->kind != SYNTAX_BLOCK || !loop_only_limits_rounds(loop) ||
        !syntax_routine(loop) || plan_lists(r->plan->entries, syntax_routine(loop)) ||
        !uses_lock(r, loop))
        return false;
    Syntax *later = loop->next;
    while (later && !uses_lock(r, later))
        later = later->next;
    if (!later)
        return false;
    Span span = loop->test->span;
    Syntax *choice = syntax_new(r->arena, SYNTAX_IF, span);
    choice->test = syntax_named(r->arena, SYNTAX_CALL, "drand48", span);
    choice->body = syntax_block(r->arena, syntax_new(r->arena, SYNTAX_BREAK, span), span);
    syntax_append(loop->body, choice);
    syntax_link(r->paste, loop);
    paste_note(r->paste, "the lock is used again on %s, so the loop on %s may end after any round",
               paste_place(r->paste, later->span), paste_place(r->paste, loop->span));
    return false;
}

void free_rounds(Resolver *r) {
    if (r->plan->has_critical && r->plan->kind != PLAN_ROUTINES)
        syntax_find(r->outline->file, leave_end_to_chance, r);
    if (r->plan->entries)
        syntax_find(r->outline->file, let_loop_end, r);
}
