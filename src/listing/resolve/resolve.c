// Processes that are spelled out come first; then the threads that main() starts; then a lock or
// barrier by itself; and last, whatever functions reach a critical section.
#include "listing/resolve/resolver.h"

#include <string.h>

static void mark_critical(Resolver *r, Syntax *routine) {
    outline_mark(r->paste, r->outline, routine, MARK_CRITICAL);
    r->plan->has_critical = true;
}

static bool unmark_section(Syntax *syntax, void *unused) {
    (void)unused;
    syntax->phrase = PHRASE_NONE;
    return false;
}

// Routines that are named for the section go first, so that their callers know of it.
static void find_all_sections(Resolver *r) {
    if (r->paste->choices.critical)
        place_section(r, r->paste->choices.critical);
    else if (r->other_problem) {
        syntax_find(r->outline->file, unmark_section, NULL);
        return;
    }
    for (int turn = 0; turn < 2; turn++) {
        for (const Link *link = r->outline->routines; link; link = link->next) {
            Syntax *routine = link->syntax;
            bool is_named = routine->name && phrase_of(routine->name) == PHRASE_CRITICAL;
            if (is_named == (turn == 0) && find_sections(r, routine))
                mark_critical(r, routine);
        }
    }
}

bool is_thread_body(const Syntax *routine) {
    return routine->kind == SYNTAX_PROCESS || !routine->name || word_in(routine->name, "run") ||
           (routine->type.pointers && routine->type.name && word_in(routine->type.name, "void"));
}

static void guess_sections(Resolver *r, bool anywhere) {
    for (const Link *link = r->outline->routines; link; link = link->next)
        if ((anywhere || is_thread_body(link->syntax)) && link->syntax != r->plan->main &&
            !(link->syntax->marks & MARK_CRITICAL) && guess_section(r, link->syntax))
            mark_critical(r, link->syntax);
}

static void tell_of_idle_callers(Resolver *r) {
    const Syntax *entry = r->doors.entry;
    const Callee *callee = table_get(&r->outline->callees, entry->name);
    for (const Link *call = callee->calls; call; call = call->next) {
        Syntax *user = syntax_routine(call->syntax);
        if (!user || !user->name || user->parent != entry->parent || call->syntax->left ||
            !paste_is_own(r->paste, user->span) || name_speaks_of_locking(user->name) ||
            user == r->doors.exit || user == r->doors.read_entry || user == r->doors.read_exit ||
            !is_call_to(call->syntax, (void *)entry) ||
            !syntax_find(user, is_call_to, r->doors.exit))
            continue;
        paste_warn(r->paste, call->syntax->span,
                   "the lock is judged by itself, so a fault in how %s() or other code here uses "
                   "it would not show",
                   user->name);
        return;
    }
}

// wait(), with no test anywhere
static void check_lock_tests(const Resolver *r, Syntax *entry) {
    if (waits_on_condition(entry) && !syntax_contains(entry, SYNTAX_IF) &&
        !syntax_contains(entry, SYNTAX_WHILE) && !syntax_contains(entry, SYNTAX_DO) &&
        entry->type.is_synchronized)
        paste_fail(r->paste, entry->span,
                   "%s() always waits for a signal, so it is no lock; give the file with the "
                   "main() that starts its threads",
                   entry->name);
}

// A routine of a sibling file, as the listing's own subclass has it.
static Syntax *as_inherited(const Resolver *r, Syntax *routine) {
    Syntax *override = routine ? outline_method(r->outline, heir_of(r, routine->parent),
                                                routine->name, syntax_count(routine->list))
                               : NULL;
    return override && override->parent != routine->parent ? override : routine;
}

static void plan_routines(Resolver *r) {
    Plan *plan = r->plan;
    Doors *doors = &r->doors;
    doors->entry = as_inherited(r, doors->entry);
    doors->exit = as_inherited(r, doors->exit);
    check_lock_tests(r, doors->entry);
    if (doors->twins > 1)
        paste_fail(r->paste, doors->twin_entry->span,
                   "both %s() and %s() lead in, and there is no telling which thread calls which; "
                   "write the threads out, with the words 'critical section'",
                   doors->entry->name, doors->twin_entry->name);
    if (!paste_is_own(r->paste, doors->entry->span))
        paste_warn(r->paste, doors->entry->span,
                   "the listing has no lock of its own, so the verdicts are those of %s, here",
                   routine_title(r->arena, doors->entry));
    if (doors->rival)
        paste_warn(
            r->paste, doors->rival->span,
            doors->exit
                ? "there is more than one lock here: %s is used, and %s is not; --lock chooses"
                : "the barrier %s is judged, and the lock %s is not; --lock chooses that",
            routine_title(r->arena, doors->entry), routine_title(r->arena, doors->rival));
    const Root roots[] = {
        {doors->entry, .name = doors->exit ? "lock" : "barrier"},
        {doors->exit, .name = "unlock"},
        {doors->twins ? doors->twin_entry : doors->read_entry, .name = "read_lock"},
        {doors->twins ? doors->twin_exit : doors->read_exit, .name = "read_unlock"}};
    for (size_t k = 0; k < COUNT_OF(roots) && roots[k].routine; k++)
        plan->roots[plan->root_count++] = roots[k];
    plan->kind = PLAN_ROUTINES;
    plan->has_critical = doors->exit != NULL;
    plan->has_twins = doors->exit && doors->twins > 0;
    plan->is_table = doors->exit && doors->entry->list && !name_has(doors->entry->name, "lock") &&
                     speaks_of_dining(doors->entry->parent);
    if (plan->is_table)
        paste_warn(r->paste, doors->entry->span,
                   "philosophers who are not neighbours may eat together, so any number of threads "
                   "may be critical here; only the other verdicts say anything");
    if (plan->has_twins) {
        plan->two_threads = doors->twin_entry->span;
        paste_note(r->paste, "one thread calls %s() and %s(), and the other %s() and %s()",
                   doors->entry->name, doors->exit->name, doors->twin_entry->name,
                   doors->twin_exit->name);
    } else if (doors->exit)
        paste_note(r->paste, "each thread calls %s(), takes the critical section, and calls %s()",
                   doors->entry->name, doors->exit->name);
    else
        plan_barrier(r, doors->entry);
    if (doors->read_entry)
        paste_note(r->paste, "or it reads, between %s and %s",
                   routine_title(r->arena, doors->read_entry),
                   routine_title(r->arena, doors->read_exit));
    if (plan->main && (plan->main->marks & MARK_SPAWNS))
        paste_note(r->paste, "the %s is judged by itself, and not the threads that main() starts",
                   doors->exit ? "lock" : "barrier");
    else if (doors->exit)
        tell_of_idle_callers(r);
}

// Each routine that waits both takes and gives back what it waits for. Where several share
// that work, there is no telling in what order they are meant to be called.
static bool has_whole_protocols(const Resolver *r) {
    enum { MOST = 4 };
    int count = 0;
    bool are_plain = true;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        if (routine_is_constructor(routine) ||
            (!(routine->marks & MARK_WAITS) && !syntax_find(routine, changes_awaited, r->outline)))
            continue;
        int writes = 0;
        for (Syntax *step = routine->body->list; step; step = step->next)
            writes += syntax_find(step, changes_awaited, r->outline) != NULL;
        if (writes < 2 || ++count > MOST)
            return false;
        are_plain &= !routine->list && (routine->marks & MARK_WAITS) &&
                     !waits_on_condition(routine) && writes > 2 &&
                     !speaks_of(routine, "acquire lock");
    }
    return count == 1 || (count > 1 && are_plain);
}

// A main() that keeps changing what the threads wait for is a party, and they cannot run without
// it.
static bool directs_threads(Syntax *syntax, void *outline) {
    const Syntax *loop = syntax->kind == SYNTAX_ASSIGN && syntax->left->kind == SYNTAX_NAME &&
                                 changes_awaited(syntax, outline)
                             ? round_loop(syntax)
                             : NULL;
    return loop && loop->kind == SYNTAX_WHILE && !syntax_is_endless_loop(loop) &&
           syntax->right->kind <= SYNTAX_BOOLEAN && !syntax->op;
}

static void guess_from_structure(Resolver *r, bool may_have_doors, bool can_drive) {
    const Plan *plan = r->plan;
    if (!can_drive && plan->main && (plan->main->marks & MARK_SPAWNS) &&
        syntax_find(plan->main, directs_threads, r->outline))
        return;
    if (!r->doors.entry && !plan->has_critical && may_have_doors)
        r->doors = doors_by_use(r);
    if (!r->doors.entry && (!plan->has_critical || (can_drive && !r->paste->choices.critical)))
        guess_sections(r, false);

    if (!r->doors.entry && !plan->has_critical && may_have_doors)
        r->doors = doors_by_structure(r);
    if (!r->doors.entry && !plan->has_critical &&
        (can_drive || (!plan->main && !plan->root_count && has_whole_protocols(r))))
        guess_sections(r, true);
}

static bool does_something(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax_assigns(syntax) || syntax->kind == SYNTAX_ASSEMBLY ||
           (syntax->kind == SYNTAX_CALL && library_function(syntax->name) != CALL_NOTHING);
}

// Routines that do nothing give way to code that takes a lock of its own, and so does an exit()
// that only prints.
static bool are_doors_idle(const Resolver *r) {
    Syntax *entry = r->doors.entry, *exit = r->doors.exit;
    return exit && r->plan->has_critical && (exit->body->list || !entry->body->list) &&
           !syntax_find(exit->body, does_something, NULL);
}

static bool spins_in_own_thread(Syntax *syntax, void *paste) {
    return syntax_is_tested_wait(syntax) && !syntax_contains(syntax, SYNTAX_CALL) &&
           paste_is_own(paste, syntax->span) && syntax_routine(syntax) &&
           is_thread_body(syntax_routine(syntax));
}

// The verdicts of a lock in a sibling file say nothing of a listing that neither extends it nor
// takes it.
static bool are_doors_foreign(const Resolver *r) {
    const Syntax *entry = r->doors.entry;
    if (r->paste->language == LANGUAGE_C && r->plan->main && r->doors.exit &&
        !paste_is_own(r->paste, entry->span))
        return !is_called_here(r, entry) &&
               !(r->doors.read_entry && is_called_here(r, r->doors.read_entry));
    if (r->doors.read_entry && paste_is_own(r->paste, r->doors.read_entry->span))
        return false;
    if (paste_is_own(r->paste, entry->span) || r->paste->language != LANGUAGE_JAVA ||
        (r->plan->main && !r->plan->is_shared_object &&
         !syntax_find(r->outline->file, spins_in_own_thread, r->paste)))
        return false;
    for (const Link *link = r->outline->routines; link; link = link->next)
        if (paste_is_own(r->paste, link->syntax->span) &&
            outline_extends(r->outline, syntax_class(link->syntax), entry->parent))
            return false;
    return !name_has(entry->name, "lock") ||
           !(is_called_here(r, entry) ||
             (r->doors.read_entry && is_called_here(r, r->doors.read_entry)));
}

// A marked section that comes after unlock() and after a wait of its own is not the one that this
// lock guards; the lock is a helper.
static bool follows_own_wait(Syntax *section, void *resolver) {
    const Resolver *r = resolver;
    if (!r->doors.exit || !is_hint(section, NULL) || section->witness == WITNESS_PRINT ||
        !paste_is_own(r->paste, section->span))
        return false;
    bool has_left = false, has_waited = false;
    for (Syntax *step = section->parent->list; step && step != section; step = step->next) {
        bool leaves = syntax_find(step, is_call_to, r->doors.exit),
             enters = syntax_find(step, is_call_to, r->doors.entry);
        has_left = leaves || (has_left && !enters);
        has_waited = has_left && (has_waited || syntax_contains(step, SYNTAX_WHILE));
    }
    return has_waited;
}

static void choose_plan(Resolver *r) {
    Plan *plan = r->plan;
    Attempt attempt = r->attempt;
    const Choices *choices = &r->paste->choices;
    bool has_processes = plan->root_count > 0 && !choices->lock;
    bool can_drive = attempt != ATTEMPT_PART && !has_processes && !choices->lock && plan->main &&
                     (plan->main->marks & MARK_SPAWNS);
    bool is_other_problem = can_drive && r->other_problem && !choices->critical;
    plan->root_count = has_processes ? plan->root_count : 0;
    if (choices->lock || choices->unlock)
        r->doors = doors_chosen(r);
    else if (!has_processes && !is_other_problem && !choices->critical &&
             !(attempt == ATTEMPT_MARKS && plan->has_critical))
        r->doors = doors_by_name(r);
    bool is_borrowed =
        r->doors.entry && !choices->lock && !paste_is_own(r->paste, r->doors.entry->span);
    if (is_borrowed && can_drive && attempt == ATTEMPT_MARKS) {
        r->other_problem =
            "the listing has no lock of its own, and its threads do not simply take turns at one";
        is_other_problem = true;
        r->doors = (Doors){0};
    }
    if ((!r->doors.entry || is_borrowed) && !has_processes && !is_other_problem &&
        !choices->critical) {
        Doors semaphore = doors_of_semaphore(r, can_drive);
        r->doors = semaphore.entry || !is_borrowed ? semaphore : r->doors;
    }
    if (r->doors.entry && !choices->lock && !choices->unlock &&
        (are_doors_idle(r) || are_doors_foreign(r) ||
         syntax_find(r->outline->file, follows_own_wait, r)))
        r->doors = (Doors){0};
    if (r->doors.exit && !r->doors.read_entry && !r->doors.twins && takes_mode(r, r->doors.entry)) {
        r->doors.read_entry = r->doors.entry;
        r->doors.read_exit = r->doors.exit;
    }
    if (!is_other_problem)
        guess_from_structure(
            r,
            !has_processes && (attempt == ATTEMPT_WHOLE || attempt == ATTEMPT_PART || !plan->main),
            can_drive);

    if (can_drive && (!r->doors.entry || (r->doors.exit && !r->doors.read_entry))) {
        plan->kind = PLAN_DRIVER;
        plan->entries = r->doors.entries;
        plan->has_twins = r->doors.twins == 1;
        plan->exits = r->doors.exits;
        plan->has_critical |= plan->entries != NULL;
        tell_if_unjudged(r);
    } else if (r->doors.entry && !(r->doors.twins && plan->has_critical)) {
        plan_routines(r);
    } else {
        r->doors = (Doors){0};
        plan_threads(r);
    }
}

void resolve_listing(Paste *paste, Outline *outline, const Settings *settings, Attempt attempt,
                     const Obstacle *obstacles, Plan *plan) {
    Resolver resolver = {.paste = paste,
                         .arena = paste->arena,
                         .outline = outline,
                         .settings = settings,
                         .plan = plan,
                         .attempt = attempt},
             *r = &resolver;
    plan->assumes_input = attempt >= ATTEMPT_INPUT;
    gather_loose_statements(r);
    if (attempt != ATTEMPT_PART)
        free_main(r);
    survey_routines(r);
    if (attempt != ATTEMPT_PART) {
        find_starter(r);
        borrow_main(r);
    }
    r->other_problem = other_problem(r);
    find_all_sections(r);
    choose_plan(r);
    if (attempt == ATTEMPT_BARE)
        leave_out_work(r);
    const Syntax *signal = plan->kind == PLAN_DRIVER && !plan->has_critical ? late_signal(r) : NULL;
    if (signal)
        paste_fail(paste, signal->span,
                   "main() wakes some threads once others have ended, which is not supported; "
                   "without this they would seem to wait for ever");
    const Syntax *consumer =
        plan->has_critical && plan->kind != PLAN_ROUTINES ? consumer_with_producer(r) : NULL;
    if (consumer && !mark_waits_for_work(r))
        paste_warn(paste, consumer->span,
                   "a thread may stay out of its critical section for ever, so a consumer that "
                   "waits for the producer to make something counts as stuck");
    free_rounds(r);
    bind_names(r);
    for (const Link *link = outline->routines; link; link = link->next)
        settle_references(r, link->syntax);
    guess_arguments(r);
    survey_uses(r);
    count_threads(r);
    number_threads(r);
    if (obstacles)
        leave_out_obstacles(r, obstacles);
    plan->setup = r->setup.first;
}
