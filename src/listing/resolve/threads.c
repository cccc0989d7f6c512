// The threads of a listing that has neither a main() to start them nor a lock for them to call.
#include "listing/resolve/resolver.h"

#include <string.h>

void add_thread(Resolver *r, Syntax *routine) {
    if (r->plan->root_count == LIMIT_STRESS_THREADS)
        paste_fail(r->paste, routine->span, "this is more than the limit of %d threads",
                   LIMIT_THREADS);
    r->plan->roots[r->plan->root_count++].routine = routine;
}

static bool is_called_by_thread(const Resolver *r, const Syntax *routine) {
    const Callee *callee = routine->name ? table_get(&r->outline->callees, routine->name) : NULL;
    enum { MOST_CALLS = 64 };
    int k = 0;
    for (const Link *call = callee ? callee->calls : NULL; call && k++ < MOST_CALLS;
         call = call->next) {
        const Syntax *caller = syntax_routine(call->syntax);
        if (caller && caller != r->plan->main && caller != routine &&
            (caller->name || caller->kind == SYNTAX_PROCESS))
            return true;
    }
    return false;
}

static bool implies_others(Syntax *syntax, void *unused) {
    (void)unused;
    return (syntax->kind == SYNTAX_NAME && name_is_other_id(syntax->name)) ||
           (syntax->kind == SYNTAX_CALL && name_is_atomic_instruction(syntax->name));
}

// A book may print one process's code, in terms of i and j, as main().
static bool main_is_thread(const Resolver *r) {
    Syntax *main = r->plan->main;
    if (!main || !(main->marks & MARK_CRITICAL) || (main->marks & MARK_SPAWNS))
        return false;
    for (const Link *link = r->outline->routines; link; link = link->next)
        if (link->syntax != main && (link->syntax->marks & MARK_CRITICAL) &&
            (link->syntax->marks & MARK_WAITS))
            return false;
    return (main->marks & MARK_WAITS) && syntax_find(main->body, implies_others, NULL);
}

// Such a listing has nowhere else to declare what the processes share.
static void share_variables_of_main(Resolver *r) {
    for (Syntax *item = r->plan->main->body->list; item; item = item->next) {
        if (item->kind != SYNTAX_VARIABLE || name_is_thread_id(item->name) ||
            name_is_private(item->name))
            continue;
        item->type.is_shared = true;
        paste_note(r->paste, "'%s' is declared in main(), and is taken as shared", item->name);
    }
}

// Of two routines that are each one side of a protocol, only one may have the comment.
// False if this is not the other.
static bool mark_partner(Resolver *r, Syntax *routine) {
    const Syntax *marked = routine->parent->list;
    while (marked && (marked->kind != routine->kind || !(marked->marks & MARK_CRITICAL) ||
                      !(marked->marks & MARK_WAITS)))
        marked = marked->next;
    if (!marked || routine_is_constructor(routine) ||
        syntax_count(routine->list) != syntax_count(marked->list) || r->paste->choices.critical ||
        !guess_section(r, routine))
        return false;
    outline_mark(r->paste, r->outline, routine, MARK_CRITICAL);
    return true;
}

static void add_thread_functions(Resolver *r) {
    if (main_is_thread(r)) {
        share_variables_of_main(r);
        add_thread(r, r->plan->main);
        r->plan->main = NULL;
        return;
    }
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        if (!routine->name || routine == r->plan->main || (routine->marks & MARK_SPAWNS) ||
            is_called_by_thread(r, routine))
            continue;
        bool is_party = !r->plan->has_critical && r->paste->is_excerpt &&
                        (routine->marks & MARK_WAITS) &&
                        (name_has_role(routine->name) || name_has(routine->name, "process thread"));
        if ((routine->marks & MARK_CRITICAL) || is_party || mark_partner(r, routine))
            add_thread(r, routine);
        else if (word_in(routine->name, "run") && (routine->marks & MARK_WRITES) &&
                 r->plan->has_critical)
            paste_warn(
                r->paste, routine->span,
                "run() on line %d is a thread too, but it has no critical section and is left out",
                paste_line(r->paste, routine->span));
    }
}

// The number at the end of P0, or -1.
static int suffix_number(const char *name) {
    size_t length = name ? strlen(name) : 0;
    return length && name[length - 1] >= '0' && name[length - 1] <= '9' ? name[length - 1] - '0'
                                                                        : -1;
}

static const char *renumbered(const Resolver *r, const char *name, int step) {
    return arena_format(r->arena, "%.*s%d", (int)strlen(name) - 1, name,
                        suffix_number(name) + step);
}

static bool mentions_id(Syntax *syntax, void *context) {
    (void)context;
    return syntax->kind == SYNTAX_NAME && name_is_thread_id(syntax->name);
}

static void check_lone_thread(Paste *paste, Syntax *thread) {
    if (suffix_number(thread->name) >= 0 && !thread->list &&
        !syntax_find(thread, mentions_id, NULL))
        paste_fail(paste, thread->span,
                   "only %s is given; add the other process, or write one listing in terms of i "
                   "and j",
                   thread->name);
}

// Threads are numbered as their names are, wherever they stand in the text.
static void sort_threads(Resolver *r) {
    Root *roots = r->plan->roots;
    for (int k = 0; k < r->plan->root_count; k++)
        if (suffix_number(roots[k].routine->name) < 0)
            return;
    for (int k = 1; k < r->plan->root_count; k++) {
        for (int at = k; at > 0 && suffix_number(roots[at].routine->name) <
                                       suffix_number(roots[at - 1].routine->name);
             at--) {
            Root later = roots[at - 1];
            roots[at - 1] = roots[at];
            roots[at] = later;
        }
    }
    r->counts_from_one = suffix_number(roots[0].routine->name) == 1;
}

static bool is_indexed_by(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_INDEX && syntax_is_name(syntax->right, name);
}

// for (i = 0; i < THREADS; i++) { ENTRY; critical section; EXIT } only plays one thread after
// another. Its body is what each would run.
static void unroll_players(Resolver *r, Syntax *routine) {
    const Syntax *section = syntax_find(routine, is_hint, NULL);
    Syntax *loop =
        section && !routine->list && r->plan->main && !(r->plan->main->marks & MARK_SPAWNS)
            ? round_loop(section)
            : NULL;
    Syntax *id = loop && loop->kind == SYNTAX_FOR && loop->test && loop->test->op == OPERATOR_LESS
                     ? loop->list
                     : NULL;
    if (!id || id->kind != SYNTAX_VARIABLE || id->next || !syntax_is_number(id->right, 0) ||
        !syntax_find(loop, is_indexed_by, (void *)id->name))
        return;
    paste_warn(r->paste, loop->span,
               "this program starts no threads, and runs each one's code in turn; it is judged as "
               "if every lap of this loop were a thread");
    syntax_become(id->right, (Syntax){.kind = SYNTAX_OWN_ID});
    id->next = loop->body;
    syntax_become(loop, (Syntax){SYNTAX_BLOCK, .list = id});
    syntax_link(r->paste, loop);
}

// Of two processes, only the second may have a heading.
static void name_first_process(Resolver *r) {
    Syntax *first = r->plan->roots[0].routine;
    const char *second = r->plan->roots[1].routine->name;
    if (r->plan->root_count != 2 || first->name || suffix_number(second) < 1 ||
        !(first->marks & MARK_CRITICAL))
        return;
    first->name = renumbered(r, second, -1);
    paste_note(r->paste, "the code above %s is taken as %s", second, first->name);
}

// if (readers == 1) P(resource);
static bool takes_for_all(Syntax *syntax, void *unused) {
    (void)unused;
    const Syntax *step =
        syntax->kind == SYNTAX_IF && syntax->test->op == OPERATOR_EQUAL ? syntax->body->list : NULL;
    return step && step->kind == SYNTAX_CALL &&
           (name_is_p(step->name) || name_in(step->name, "lock acquire")) &&
           speaks_of(syntax->test, "read reader readers readcount readcnt rc");
}

static void name_threads(Resolver *r) {
    Plan *plan = r->plan;
    if (plan->root_count == 1 && syntax_find(plan->roots[0].routine, takes_for_all, NULL) &&
        r->paste->is_excerpt)
        paste_fail(r->paste, plan->roots[0].routine->span,
                   "this is a reader, and readers may be in together; add the writer, under the "
                   "heading 'Writer:'");
    if (plan->root_count == 1) {
        unroll_players(r, plan->roots[0].routine);
        if (!mirror_process(r, plan->roots[0].routine))
            check_lone_thread(r->paste, plan->roots[0].routine);
        return;
    }
    name_first_process(r);
    sort_threads(r);
    for (Root *root = plan->roots; root < plan->roots + plan->root_count; root++) {
        const Syntax *thread = root->routine;
        if (!thread->name)
            paste_fail(
                r->paste, thread->span,
                "this code belongs to none of the processes; give it a heading, such as 'P0:'");
        root->name = word_in(thread->name, "run") && syntax_class(thread)->name
                         ? syntax_class(thread)->name
                         : thread->name;
    }
    if (plan->root_count == 2 && suffix_number(plan->roots[0].name) >= 0 &&
        strcmp(plan->roots[0].name, plan->roots[1].name) == 0) {
        const char *name = plan->roots[0].name;
        plan->roots[1].name = renumbered(r, name, 1);
        paste_warn(r->paste, plan->roots[1].routine->span,
                   "this is the second %s, and is taken as %s", name, plan->roots[1].name);
    }
    r->is_i_and_j = plan->root_count == 2 && name_in(plan->roots[0].name, "pi ti") &&
                    name_in(plan->roots[1].name, "pj tj");
}

static noreturn void fail_nothing_to_run(Resolver *r) {
    enum { MOST_LISTED = 12 };
    const Outline *outline = r->outline;
    for (size_t k = 0; k < outline->unreadable.capacity; k++) {
        const TableEntry *entry = &outline->unreadable.entries[k];
        const Syntax *unreadable = entry->value;
        if (entry->key &&
            name_has(entry->key, "lock unlock acquire release enter leave class main") &&
            paste_is_own(r->paste, unreadable->span))
            paste_raise(r->paste, (Problem){unreadable->span, unreadable->name});
    }
    if (r->plan->main && (r->plan->main->marks & MARK_CRITICAL) &&
        !(r->plan->main->marks & MARK_SPAWNS))
        paste_fail(r->paste, r->plan->main->span,
                   "main() comes to the critical section alone, as it starts no threads; move its "
                   "loop into a function, and the shared variables above that");
    if (paste_has(r->paste, "MPI_Send MPI_Recv MPI_Isend"))
        paste_fail(r->paste, (Span){0, 0},
                   "these processes pass messages by MPI, and only shared memory is supported");
    const char *found = NULL;
    int count = 0;
    for (const Link *link = outline->routines; link && count < MOST_LISTED; link = link->next) {
        const Syntax *routine = link->syntax;
        if (!routine->name || routine_is_constructor(routine) ||
            !paste_is_own(r->paste, routine->span))
            continue;
        if (name_in(routine->name, "lock acquire requestcs enter entry"))
            paste_fail(r->paste, routine->span,
                       "%s() has no partner named like unlock, release, releaseCS, leave or exit; "
                       "name it with --unlock, or add an empty one",
                       routine->name);
        found = count++ ? arena_format(r->arena, "%s, %s", found, routine->name) : routine->name;
    }
    r->paste->is_idle = true;
    paste_fail(r->paste, (Span){0, 0},
               "there is nothing to run: no main() starts threads, no routines look like lock and "
               "unlock, and no code is marked as the critical section; %s",
               found ? arena_format(r->arena,
                                    "name the routines with --lock and --unlock (there are %s), or "
                                    "the section's line with --critical",
                                    found)
                     : "name its line with --critical");
}

static bool is_root(const Plan *plan, const Syntax *routine) {
    for (int k = 0; k < plan->root_count; k++)
        if (plan->roots[k].routine == routine)
            return true;
    return false;
}

// Where the threads were guessed, code that waits and is never run casts doubt on the guess.
static void warn_of_idle_waits(Resolver *r) {
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        const Callee *callee =
            routine->name ? table_get(&r->outline->callees, routine->name) : NULL;
        bool only_sets_up =
            routine == r->plan->main && (r->plan->roots[0].routine->marks & MARK_WAITS);
        if (callee && !callee->calls && (routine->marks & MARK_WAITS) && !only_sets_up &&
            !(routine->marks & MARK_SPAWNS) && !is_root(r->plan, routine) &&
            paste_is_own(r->paste, routine->span))
            paste_warn(r->paste, routine->span,
                       "%s may wait, but no thread runs it, so the verdicts say nothing of it; "
                       "--lock and --unlock choose what the threads run",
                       routine_title(r->arena, routine));
    }
}

void tell_if_unjudged(Resolver *r) {
    if (!r->plan->has_critical && r->other_problem)
        paste_note(r->paste,
                   "%s, so the threads are judged for deadlock, and not for mutual exclusion; "
                   "--critical LINE names a critical section",
                   r->other_problem);
    else if (!r->plan->has_critical)
        paste_note(r->paste, "no critical section was found, so mutual exclusion is not "
                             "judged; --critical LINE names one");
}

static bool waits_for_all(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_NAME && name_is_thread_count(syntax->name) &&
           syntax_routine(syntax) && !syntax_is_within(syntax, syntax_routine(syntax)->list) &&
           syntax->parent->op != OPERATOR_REMAINDER;
}

// process Worker[i = 1 to n], beside a process of another kind
static void tell_of_family(Resolver *r, const Root *root) {
    if (syntax_find(r->outline->file, waits_for_all, NULL))
        paste_fail(r->paste, root->routine->span,
                   "a family of processes beside others is not supported where the code counts "
                   "them; write each %s out as a process, and their number as a constant",
                   root->name);
    paste_warn(r->paste, root->routine->span,
               "only one %s is run, so the verdicts say nothing of how several get on "
               "together; write each of them out as a process",
               root->name);
}

void plan_threads(Resolver *r) {
    Plan *plan = r->plan;
    const Callee *parallel = table_get(&r->outline->callees, OPEN_MP);
    if (parallel)
        paste_fail(r->paste, parallel->calls->syntax->span,
                   "OpenMP's threads are not supported; a lock or barrier that has routines of its "
                   "own is judged by itself");
    if (plan->root_count == 0)
        add_thread_functions(r);
    if (plan->root_count == 0 && plan_monitor(r))
        return;
    if (plan->root_count == 0 || (plan->root_count == 1 && !plan->has_critical &&
                                  !plan->roots[0].routine->list && !plan->roots[0].routine->name))
        fail_nothing_to_run(r);
    plan->kind = PLAN_THREADS;
    name_threads(r);
    warn_of_idle_waits(r);
    tell_if_unjudged(r);
    for (Root *root = plan->roots; root < plan->roots + plan->root_count; root++) {
        if (plan->has_critical && !(root->routine->marks & MARK_CRITICAL))
            mark_partner(r, root->routine);
        repeat_round(r, root->routine);
        if (root->routine->kind == SYNTAX_FUNCTION)
            paste_note(r->paste, "%s() is taken as the code of %s", root->routine->name,
                       root->name ? "one thread" : "every thread");
        if (root->name && root->routine->kind == SYNTAX_PROCESS && root->routine->list &&
            suffix_number(root->name) < 0 && !r->is_i_and_j)
            tell_of_family(r, root);

        if (plan->has_critical && !(root->routine->marks & MARK_CRITICAL))
            paste_warn(r->paste, root->routine->span,
                       "no critical section was found in %s; if it has one, mark it with the words "
                       "'critical section'",
                       root->name ? root->name : "this process");
    }
}
