// Which routine is a barrier, and whether it is meant to be used more than once.
#include "listing/resolve/resolver.h"

#include <string.h>

static bool changes_something(Syntax *syntax, void *outline) {
    const char *name = changed_name(syntax);
    return name || outline_call_has(outline, syntax, MARK_WRITES) ||
           (syntax->kind == SYNTAX_CALL && name_has(syntax->name, "release post signal up v"));
}

// A latch has one routine that counts and another that waits, and different threads call them.
static bool is_half_of_latch(const Resolver *r, Syntax *routine) {
    return !name_has(routine->name, "barrier") && syntax_class(routine)->name &&
           routine->body->list &&
           (!syntax_find(routine->body, changes_something, r->outline) ||
            (name_has(routine->name, "arrived signal") || name_in(routine->name, "countdown")));
}

static bool count_choices(Syntax *syntax, void *count) {
    *(int *)count += syntax->kind == SYNTAX_IF && syntax->test->op == OPERATOR_EQUAL &&
                     syntax->test->right->kind == SYNTAX_STRING;
    return false;
}

// It hands the work to the library's barrier, or to whichever the user has named.
static bool only_chooses(Syntax *routine) {
    int choices = 0;
    syntax_find(routine, count_choices, &choices);
    return syntax_find(routine, syntax_calls, "pthread_barrier_wait") ||
           (choices > 1 && !syntax_contains(routine, SYNTAX_WHILE));
}

static bool is_lap(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax_is_endless_loop(syntax) ||
           (syntax->kind == SYNTAX_FOR && syntax_find(syntax, syntax_calls, "acquire wait await"));
}

// run() { foo(); ARRIVE AND WAIT; bar(); } in a class that is named for a barrier. It passes the
// barrier once, so all of it will do for the barrier's code.
static Syntax *thread_with_barrier(const Resolver *r) {
    Syntax *found = NULL;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *run = link->syntax;
        if (!run->name || !word_in(run->name, "run") || !paste_is_own(r->paste, run->span))
            continue;
        const char *class = syntax_class(run)->name;
        if (found || !class || !name_has_barrier(class) || !(run->marks & MARK_WAITS) ||
            syntax_find(run, is_lap, NULL) ||
            paste_has(r->paste, "CyclicBarrier CountDownLatch Phaser"))
            return NULL;
        found = run;
    }
    return found;
}

// Both lie in sibling files, and the listing calls just the barrier.
static bool is_only_one_used(const Resolver *r, const Syntax *barrier, const Syntax *lock) {
    return !paste_is_own(r->paste, lock->span) && is_called_here(r, barrier) &&
           !is_called_here(r, lock);
}

typedef struct {
    const Resolver *resolver;
    Syntax *routine;
} Meeting;

static bool steps_count(Syntax *syntax, void *name) {
    return steps_named(syntax, name) ||
           (syntax->kind == SYNTAX_CALL && name_has(syntax->name, "increment decrement") &&
            word_in(syntax_subject(syntax), name));
}

// arrived < parties, of a count that only this routine changes
static bool counts_arrivals(Syntax *test, void *context) {
    const Meeting *m = context;
    const Syntax *count =
        test->kind == SYNTAX_BINARY && operator_compares(test->op) ? test->left : NULL;
    const char *name = !count                       ? NULL
                       : count->kind == SYNTAX_CALL ? syntax_subject(count)
                                                    : syntax_variable_name(count);
    if (!name || !test->right->name || test->right->kind > SYNTAX_MEMBER ||
        syntax_declares(m->routine, name) || !syntax_find(m->routine, steps_count, (void *)name))
        return false;
    for (const Link *link = m->resolver->outline->routines; link; link = link->next)
        if (link->syntax != m->routine && link->syntax->parent == m->routine->parent &&
            !routine_is_constructor(link->syntax) &&
            (syntax_find(link->syntax, steps_count, (void *)name) ||
             (waits_on_condition(link->syntax) && !is_thread_body(link->syntax))))
            return false;
    return name_is_thread_count(test->right->name) ||
           name_has(test->right->name, "total size parties threads expected");
}

// Whatever it is called: each caller counts itself in, and waits for the count to be full.
static bool has_shape_of_barrier(const Resolver *r, Syntax *routine) {
    return routine->parent != r->outline->file && !routine->list && (routine->marks & MARK_WAITS) &&
           !(routine->marks & MARK_CRITICAL) && paste_is_own(r->paste, routine->span) &&
           syntax_find(routine, counts_arrivals, &(Meeting){r, routine});
}

Syntax *find_barrier(const Resolver *r, Syntax *lock) {
    Syntax *best = NULL;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        const char *class = routine->type.is_shared && r->outline->monitor
                                ? r->outline->monitor->name
                                : syntax_class(routine)->name;
        if (!routine->name || routine->kind != SYNTAX_FUNCTION || routine_is_constructor(routine) ||
            (routine->marks & MARK_SPAWNS) || word_in(routine->name, "main") ||
            is_thread_body(routine) ||
            (!paste_is_own(r->paste, routine->span) &&
             (best || (lock && !is_only_one_used(r, routine, lock)))))
            continue;
        bool is_about = (!lock && has_shape_of_barrier(r, routine)) ||
                        (name_has(routine->name, "wait") &&
                         outline_method(r->outline, syntax_class(routine), "arrive_and_wait", 0)) ||
                        name_in(routine->name, "arriveandwait") ||
                        name_has_barrier(routine->name) || (class && name_has_barrier(class)) ||
                        (name_in(routine->name, "await") && routine->parent != r->outline->file &&
                         speaks_of(routine->parent, "parties"));
        bool waits = name_has(routine->name, "await wait arrive sync synchronize") ||
                     ((routine->marks & MARK_WAITS) && !name_has(routine->name, "init test") &&
                      (!lock || lock->parent != routine->parent ||
                       !paste_is_own(r->paste, lock->span) || name_in(routine->name, "barrier") ||
                       (name_has(routine->name, "barrier") && is_part_of(lock, routine))));
        if (is_about && waits && !is_half_of_latch(r, routine) && !only_chooses(routine) &&
            (!best || is_part_of(best, routine) ||
             (name_has_barrier(routine->name) && !name_has_barrier(best->name) &&
              !name_has(best->name, "await wait arrive") && !is_part_of(routine, best))))
            best = routine;
    }
    Syntax *thread = lock && paste_is_own(r->paste, lock->span) ? NULL : thread_with_barrier(r);
    return thread && (!best || (is_part_of(best, thread) &&
                                !syntax_find(best->body, changes_something, r->outline)))
               ? thread
               : best;
}

// A barrier for two threads may give each a routine, as meet1() and meet2().
static Syntax *twin_of(const Syntax *barrier) {
    size_t stem = strlen(barrier->name) - 1;
    Syntax *twin = NULL;
    for (Syntax *other = barrier->parent->list; other && strchr("012AB", barrier->name[stem]);
         other = other->next)
        if (other != barrier && other->kind == SYNTAX_FUNCTION && other->body && other->name &&
            !other->list && strlen(other->name) == stem + 1 &&
            strncmp(other->name, barrier->name, stem) == 0 && (other->marks & MARK_WAITS) &&
            !barrier->list)
            twin = other;
    return twin && syntax_class(barrier)->name && !name_has(barrier->name, "phase fase") ? twin
                                                                                         : NULL;
}

enum { MOST_HELPERS = 8 };

typedef struct {
    const Outline *outline;
    int steps;
    bool raises; // a flag in an array
    int helpers;
} Changes;

// Anything by which a barrier could tell one use from the next, or be made ready for it.
static bool may_renew(Syntax *syntax, void *context) {
    Changes *changes = context;
    bool is_call = syntax->kind == SYNTAX_CALL;
    if (syntax->kind == SYNTAX_BINARY && syntax->op >= OPERATOR_MULTIPLY)
        return true;
    Syntax *helper = is_call && !syntax->left
                         ? outline_method(changes->outline, syntax_class(syntax), syntax->name,
                                          syntax_count(syntax->list))
                         : NULL;
    if (helper)
        return ++changes->helpers > MOST_HELPERS || syntax_find(helper->body, may_renew, changes);
    if (is_call && outline_call_has(changes->outline, syntax, MARK_WRITES) &&
        !name_in(syntax->name, "acquire release lock unlock p v up down"))
        return true;
    if (!changed_name(syntax))
        return false;
    bool steps = is_call ? name_has(syntax->name, "increment decrement add sub")
                         : syntax->op != OPERATOR_NONE ||
                               syntax_mentions(syntax->right, changed_name(syntax));
    const Syntax *value =
        is_call ? syntax_argument(syntax, syntax_count(syntax->list) - 1) : syntax->right;
    bool raises = !steps && value && value->kind <= SYNTAX_BOOLEAN && value->value != 0 &&
                  (!is_call || word_in(syntax->name, "set store"));
    changes->steps += steps;
    changes->raises |= raises && syntax->left &&
                       (syntax->left->kind == SYNTAX_INDEX || syntax_count(syntax->list) == 2);
    return steps ? changes->steps > 1
                 : !raises && table_get(&changes->outline->tested, changed_name(syntax));
}

static bool is_meant_for_reuse(Syntax *barrier) {
    const char *const signs =
        "cyclic reusable reentrant reutilizable reutilizavel ciclica sense phase generation epoch";
    const char *class = syntax_class(barrier)->name;
    return (class && name_has(class, signs)) || speaks_of(barrier, signs);
}

// start.await() and finish.await(), or wait(&start) and wait(&finish)
static bool are_on_two_objects(const Syntax *one, const Syntax *other) {
    return (one->left || (one->list && one->list->kind == SYNTAX_ADDRESS)) &&
           *syntax_subject(one) && *syntax_subject(other) &&
           !word_in(syntax_subject(one), syntax_subject(other));
}

static bool is_named_for_one_use(const Syntax *barrier) {
    const char *name = syntax_class(barrier)->name ? syntax_class(barrier)->name : barrier->name;
    return name_has(name, "oneshot once latch") ||
           (name_has(name, "one single") && name_has(name, "shot use time"));
}

// How often one thread calls it: never, once, or 2 for more than that.
static int count_calls(const Resolver *r, const Syntax *routine, int depth) {
    const Link *calls = ((const Callee *)table_get(&r->outline->callees, routine->name))->calls;
    int most = 0, through_helpers = 0;
    for (const Link *call = calls; call && most + through_helpers < 2; call = call->next) {
        const Syntax *caller = syntax_routine(call->syntax);
        if (caller == routine)
            continue;
        if (round_loop(call->syntax) || depth == MOST_HELPERS)
            return 2;
        for (const Link *other = call->next; other; other = other->next)
            if (syntax_routine(other->syntax) == caller &&
                !are_on_two_objects(call->syntax, other->syntax))
                return 2;
        if (!caller || is_thread_body(caller) || caller == r->plan->main)
            most = 1;
        else
            through_helpers += count_calls(r, caller, depth + 1) > 1 ? 2 : 1;
    }
    return most + through_helpers;
}

static bool is_ever_renewed(const Resolver *r, Syntax *barrier) {
    Changes changes = {.outline = r->outline};
    return syntax_find(barrier->body, may_renew, &changes) || !(changes.steps || changes.raises);
}

// It leaves that to a routine reset(), which is for between one use and the next.
static bool is_reset_by_user(const Resolver *r, Syntax *barrier) {
    const Syntax *reset = outline_method(r->outline, barrier->parent, "reset", 0);
    return reset && !syntax_find(barrier, is_call_to, (void *)reset) &&
           !is_ever_renewed(r, barrier);
}

static void check_barrier_is_whole(const Resolver *r, Syntax *barrier) {
    if (!barrier->body->list)
        paste_fail(r->paste, barrier->span, "%s() is empty, so there is no barrier to judge yet",
                   barrier->name);
    if (syntax_contains(barrier, SYNTAX_WHILE) || waits_on_condition(barrier))
        return;
    for (Syntax *other = barrier->parent->list; other; other = other->next)
        if (other->kind == SYNTAX_FUNCTION && other->body && other->name &&
            name_has(other->name, "wait await") && syntax_find(other, waits_for, barrier) &&
            !is_part_of(other, barrier))
            paste_fail(r->paste, barrier->span,
                       "%s() only arrives, and %s() waits; add a routine barrier() that calls the "
                       "one and then the other",
                       barrier->name, other->name);
}

void plan_barrier(Resolver *r, Syntax *barrier) {
    check_barrier_is_whole(r, barrier);
    Syntax *twin = twin_of(barrier);
    if (twin) {
        r->plan->roots[r->plan->root_count++] = (Root){twin, .name = "barrier"};
        r->plan->has_twins = true;
        r->plan->two_threads = twin->span;
        paste_note(r->paste, "one thread calls %s() and the other %s()", barrier->name, twin->name);
    }
    int calls = count_calls(r, barrier, 0);
    bool is_thread = is_thread_body(barrier),
         is_called_once = calls == 1 || barrier->is_whole || is_reset_by_user(r, barrier) ||
                          (is_named_for_one_use(barrier) && calls == 0);
    r->plan->is_used_once = is_thread || (is_called_once && !is_meant_for_reuse(barrier));
    if (is_thread)
        paste_note(r->paste, "all of %s() is taken as a barrier, which each thread passes once",
                   barrier->name);
    else if (r->plan->is_used_once)
        paste_warn(r->paste, barrier->span,
                   "each thread is taken to call %s() just once, so it is judged for a single use; "
                   "--rounds 2 shows what a second would do",
                   barrier->name);
    else if (!is_meant_for_reuse(barrier) && !is_ever_renewed(r, barrier))
        paste_warn(r->paste, barrier->span,
                   "%s() never resets itself, but each thread calls it again and again; if "
                   "it is meant for a single use, --rounds 1 judges that",
                   barrier->name);
    else
        paste_note(r->paste,
                   "%s() is taken as a barrier, which each thread calls again and again; --rounds "
                   "1 judges a single use",
                   barrier->name);
}
