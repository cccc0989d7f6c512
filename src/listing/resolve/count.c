// How many threads there are, and which of the listing's numbers say so. Those all become n.
#include "listing/resolve/resolver.h"

enum {
    USUAL = 2,
    SMALL_CROWD = 3,
    PHILOSOPHERS = 5,
    MOST_STATED = 4, // more than this, and a check would rarely finish
    LONGEST_CHAIN = 8,
};

typedef struct {
    Resolver *resolver;
    Syntax *site;
    int sites;
    int stated;     // or 0
    int pool;       // the size of a fixed pool of threads, or 0
    Link *unknowns; // the bounds of loops that start threads, where they come from the input
} Count;

// The `3` of `N = 3`, wherever that stands.
static bool sets(Syntax *syntax, void *variable) {
    return syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax->left->kind != SYNTAX_INDEX &&
           variable_of(syntax->left) == variable;
}

static Syntax *value_of(const Resolver *r, Syntax *variable) {
    if (variable->parent->kind == SYNTAX_FUNCTION)
        return first_passed(r, variable);
    const Syntax *assignment =
        variable->right ? variable : syntax_find(r->outline->file, sets, variable);
    return assignment ? assignment->right : NULL;
}

static int literal(const Syntax *value) {
    return value && value->kind == SYNTAX_NUMBER && value->value > 1 && value->value <= INT16_MAX
               ? (int)value->value
               : 0;
}

static void make_count(Resolver *r, Syntax *variable) {
    variable->is_thread_count = true;
    variable->guess =
        arena_format(r->arena, "'%s' is taken as the number of threads", variable->name);
}

static Syntax *loop_around(Syntax *syntax) {
    while (syntax->kind < SYNTAX_CLASS && !syntax_is_loop(syntax))
        syntax = syntax->parent;
    return syntax_is_loop(syntax) ? syntax : NULL;
}

static Syntax *bound_of(const Syntax *loop) {
    if (loop && loop->kind == SYNTAX_FOR_EACH)
        return loop->right;
    const Syntax *test = loop ? loop->test : NULL;
    return test && test->kind == SYNTAX_BINARY && test->op >= OPERATOR_NOT_EQUAL &&
                   test->op <= OPERATOR_LESS_EQUAL
               ? test->right
               : NULL;
}

// Where threads are started.
static bool see_site(Syntax *syntax, void *context) {
    Count *count = context;
    Resolver *r = count->resolver;
    const Syntax *routine = syntax_routine(syntax);
    if (routine && (paste_is_own(r->paste, syntax->span) || routine == r->plan->main) &&
        starts_thread(syntax, r->outline)) {
        count->site = syntax;
        count->sites++;
        Syntax *bound = variable_of(bound_of(loop_around(syntax)));
        Syntax *value = bound && bound->parent->kind != SYNTAX_FUNCTION ? value_of(r, bound) : NULL;
        if (bound && outline_sort(r->outline, outline_type_of(r->outline, bound)) == SORT_NUMBER &&
            bound->parent->kind != SYNTAX_FUNCTION &&
            (!value || syntax_contains(value, SYNTAX_CALL)))
            count->unknowns =
                arena_copy(r->arena, &(Link){bound, count->unknowns}, 1, sizeof(Link));
    }
    return false;
}

static bool appends(Syntax *syntax, void *list) {
    return syntax->kind == SYNTAX_CALL && word_in(syntax->name, "add") &&
           variable_of(syntax->left) == list;
}

static bool replace_literal(Syntax *syntax, void *context) {
    const Count *count = context;
    if (syntax_is_number(syntax, count->stated))
        become_id(count->resolver, syntax, SYNTAX_THREAD_COUNT,
                  arena_format(count->resolver->arena, "%d", count->stated));
    return false;
}

static bool is_elsewhere(Syntax *syntax, void *context) {
    const Count *count = context;
    return syntax_is_number(syntax, count->stated) && !syntax_is_within(syntax, count->site) &&
           !(syntax->parent->kind == SYNTAX_CALL &&
             library_function(syntax->parent->name) == CALL_DELAY);
}

// Five philosophers fit in a search; five threads in a lock seldom do.
static int most_stated(const Resolver *r) {
    return MOST_STATED +
           (r->plan->is_table || !(r->plan->has_critical || r->plan->kind == PLAN_ROUTINES));
}

// Follows the bound of the loop that starts the threads back to where it is stated.
static bool free_bound(Count *count, Syntax *bound) {
    Resolver *r = count->resolver;
    Syntax *named = NULL;
    for (int k = 0; k < LONGEST_CHAIN && bound && bound->kind != SYNTAX_NUMBER; k++) {
        if (bound->kind == SYNTAX_THREAD_COUNT)
            return true;
        if (bound->name && word_in(bound->name, "length size") && bound->left)
            bound = bound->left;
        Syntax *variable = variable_of(bound);
        if (!variable)
            break;
        Syntax *append = syntax_find(r->outline->file, appends, variable);
        bound = append           ? bound_of(loop_around(append))
                : variable->list ? variable->list
                                 : value_of(r, variable);
        if (bound && bound->kind == SYNTAX_ARRAY)
            bound = bound->list;
        else if (!append &&
                 outline_sort(r->outline, outline_type_of(r->outline, variable)) <= SORT_NUMBER)
            make_count(r, named = variable);
    }
    count->stated = literal(bound);
    if (named || !count->stated)
        return named != NULL;
    if (count->stated <= most_stated(r) && (!count->pool || count->pool >= count->stated) &&
        (!r->settings->threads || r->settings->threads == count->stated))
        return true;
    // A number that is used elsewhere too may not mean one thing; then only some of the threads are
    // run.
    count->site = syntax_routine(bound) ? syntax_routine(bound) : bound;
    if (count->stated == USUAL || syntax_find(r->outline->file, is_elsewhere, count))
        return false;
    syntax_find(count->site, replace_literal, count);
    return true;
}

// The `n` of a counter's class is no number of threads.
static bool is_changed_by_method(Syntax *syntax, void *field) {
    const Syntax *routine = syntax_assigns(syntax) && syntax->left->declaration == field
                                ? syntax_routine(syntax)
                                : NULL;
    return routine && syntax_class(field)->name &&
           (syntax->op || (routine_is_constructor(routine)
                               ? syntax_is_number(syntax->right, 0)
                               : routine->name && name_in(routine->name, "set setvalue")));
}

static bool is_tally(const Resolver *r, const Syntax *syntax) {
    const char *name = syntax->kind == SYNTAX_CALL
                           ? syntax_subject(syntax)
                           : syntax_variable_name(syntax_assigns(syntax) ? syntax->left : syntax);
    return name && syntax_find(r->plan->roots[0].routine, steps_named, (void *)name) &&
           !(variable_of(syntax) && syntax_is_local(variable_of(syntax)));
}

// A barrier that waits until `arrived == 9`, or for a constant of 9, is for nine threads.
static bool see_party(Syntax *syntax, void *context) {
    Count *count = context;
    Resolver *r = count->resolver;
    if (syntax->kind != SYNTAX_BINARY ||
        !(operator_compares(syntax->op) || syntax->op == OPERATOR_REMAINDER) ||
        !is_tally(r, syntax->left))
        return false;
    Syntax *variable = variable_of(syntax->right);
    int party = literal(variable && !variable->uses->is_written ? variable->right : syntax->right);
    if (!party || (count->stated && count->stated != party) || (party == USUAL && !variable))
        return false;
    count->stated = party;
    if (variable)
        make_count(r, variable);
    else
        syntax_find(syntax_class(syntax)->name ? syntax_class(syntax) : syntax_routine(syntax),
                    replace_literal, count);
    return false;
}

// As a last resort, a name tells. Under a driver it counts only beside the number that is started.
static bool see_named(Syntax *variable, void *context) {
    Count *count = context;
    Resolver *r = count->resolver;
    if (variable->kind != SYNTAX_VARIABLE || variable->parent->kind == SYNTAX_FUNCTION ||
        variable->parent->kind == SYNTAX_FOR || !variable->uses || variable->uses->is_written ||
        outline_sort(r->outline, outline_type_of(r->outline, variable)) > SORT_NUMBER ||
        (syntax_is_local(variable) && syntax_routine(variable) != r->plan->main))
        return false;
    bool is_size = name_in(variable->name, "size capacity") && !variable->right &&
                   !table_get(&r->outline->assigned, variable->name);
    if ((!name_is_thread_count(variable->name) && !is_size) ||
        syntax_find(variable->parent, is_changed_by_method, variable))
        return false;
    Syntax *value = value_of(r, variable);
    const Syntax *setter = value && variable_of(value) ? variable_of(value)->parent : NULL;
    if (setter && setter->kind == SYNTAX_FUNCTION && setter->name &&
        name_has(setter->name, "set") && !name_in(variable->name, "n") &&
        r->plan->kind == PLAN_ROUTINES)
        value = NULL; // it is left to the lock's user
    if (r->plan->kind == PLAN_DRIVER ? !literal(value) || literal(value) != count->stated
                                     : value && !literal(value) && !syntax_is_number(value, 0) &&
                                           !syntax_contains(value, SYNTAX_CALL))
        return false;
    make_count(r, variable);
    count->stated = count->stated ? count->stated : literal(value);
    return false;
}

// Room for many more threads than are run would only make every scan longer. One is kept to spare,
// as ids may count from 1.
static bool shrink_room(Syntax *variable, void *resolver) {
    Resolver *r = resolver;
    if (variable->kind == SYNTAX_VARIABLE && variable->type.is_const &&
        !variable->is_thread_count && name_is_thread_count(variable->name) &&
        !name_in(variable->name, "n") && variable->right &&
        variable->right->kind == SYNTAX_NUMBER && variable->right->value > 2 * r->plan->threads) {
        variable->right->value = r->plan->threads + 1;
        variable->guess = arena_format(
            r->arena, "'%s' is cut down to %d, which is room enough for the threads that are run",
            variable->name, r->plan->threads + 1);
    }
    return false;
}

// id % 4 makes room for four threads, and a fault may need them all.
static bool wraps_id(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_BINARY && syntax->op == OPERATOR_REMAINDER &&
           role_of(syntax->left) == ID_OWN && literal(syntax->right) > USUAL &&
           literal(syntax->right) <= MOST_STATED;
}

static bool makes_objects(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_FOR && syntax_contains(syntax->body, SYNTAX_NEW);
}

// A barrier that keeps a flag for each of nine threads is for nine, wherever it says 9.
static bool see_roster(Syntax *variable, void *context) {
    Count *count = context;
    if (variable->kind != SYNTAX_VARIABLE || !variable->uses || !variable->uses->is_indexed_by_id ||
        count->stated)
        return false;
    count->stated =
        literal(variable->right && variable->right->kind == SYNTAX_ARRAY ? variable->right->list
                                                                         : variable->list);
    count->stated = count->stated > USUAL && count->stated <= 2 * LIMIT_THREADS ? count->stated : 0;
    return count->stated;
}

static void find_party(Count *count) {
    Syntax *barrier = count->resolver->plan->roots[0].routine;
    syntax_find(barrier, see_party, count);
    if (syntax_find(barrier->parent, see_roster, count))
        syntax_find(barrier->parent, replace_literal, count);
}

// omp_set_num_threads(P), or the num_threads(P) of a directive
static bool see_team(Syntax *call, void *context) {
    Count *count = context;
    for (Syntax *size = syntax_calls(call, OPEN_MP " omp_set_num_threads") ? call->list : NULL;
         size; size = size->next)
        if (size->kind == SYNTAX_NAME && variable_of(size) &&
            size->declaration->parent->kind != SYNTAX_FUNCTION)
            make_count(count->resolver, size->declaration);
    return false;
}

static bool halves(Syntax *syntax, void *unused) {
    (void)unused;
    return (syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_ASSIGN) &&
           syntax_is_number(syntax->right, syntax->op == OPERATOR_DIVIDE ? 2 : 1) &&
           (syntax->op == OPERATOR_DIVIDE || syntax->op == OPERATOR_SHIFT_RIGHT) &&
           syntax_routine(syntax) && (syntax_routine(syntax)->marks & MARK_WAITS) &&
           !(syntax_routine(syntax)->marks & MARK_SPAWNS);
}

// A tree that was written for 8 or 16 threads may work only for a power of two.
static int small_crowd(const Resolver *r, int stated) {
    return stated > 0 && (stated & (stated - 1)) == 0 && syntax_find(r->outline->file, halves, NULL)
               ? MOST_STATED
               : SMALL_CROWD;
}

// By a named routine itself, and not by a lambda in it.
static bool is_own_call_to(Syntax *syntax, void *routine) {
    return is_call_to(syntax, routine) && syntax_routine(syntax)->name &&
           !is_thread_body(syntax_routine(syntax));
}

// main() starts WORKERS threads and comes to the barrier too, so WORKERS is one less than n.
static bool leave_room_for_main(Count *count) {
    Resolver *r = count->resolver;
    Syntax *loop = loop_around(count->site), *workers = variable_of(bound_of(loop));
    const Syntax *start = loop->kind == SYNTAX_FOR ? loop->list : NULL;
    if (!start || !start->right || !syntax_is_number(start->right, 0) ||
        loop->test->op != OPERATOR_LESS || !literal(workers->right) || !r->plan->main ||
        is_thread_body(r->plan->roots[0].routine) ||
        !syntax_find(r->plan->main, is_own_call_to, r->plan->roots[0].routine))
        return false;
    count->stated = literal(workers->right) + 1;
    workers->right = syntax_pair(r->arena, SYNTAX_BINARY, OPERATOR_SUBTRACT,
                                 syntax_new(r->arena, SYNTAX_THREAD_COUNT, workers->span),
                                 syntax_number(r->arena, 1, workers->span));
    syntax_link(r->paste, workers);
    paste_note(
        r->paste,
        "main() comes to the barrier too, so '%s' is taken as one less than the number of threads",
        workers->name);
    return true;
}

static int pool_size(const Resolver *r) {
    const Syntax *pool = r->plan->kind == PLAN_DRIVER && r->plan->has_critical
                             ? syntax_find(r->plan->main, syntax_calls, "newFixedThreadPool")
                             : NULL;
    Syntax *size = pool && pool->list ? variable_of(pool->list) : NULL;
    return pool ? literal(size ? value_of(r, size) : pool->list) : 0;
}

void count_threads(Resolver *r) {
    Plan *plan = r->plan;
    Count count = {.resolver = r, .pool = pool_size(r)};
    syntax_find(r->outline->file, see_site, &count);
    syntax_find(r->outline->file, see_team, &count);
    for (const Link *link = count.sites > 1 || plan->kind != PLAN_DRIVER ? count.unknowns : NULL;
         link; link = link->next) {
        make_count(r, link->syntax);
        link->syntax->guess = NULL;
        paste_note(r->paste, "'%s' comes from the input, and is taken as a small number",
                   link->syntax->name);
    }
    // A barrier that is judged by itself is for as many threads as main() would start.
    if (plan->kind == PLAN_ROUTINES && !plan->has_critical && count.sites == 1 &&
        variable_of(bound_of(loop_around(count.site))) && !leave_room_for_main(&count))
        free_bound(&count, bound_of(loop_around(count.site)));
    count.sites = plan->kind == PLAN_DRIVER ? count.sites : 0;
    plan->is_count_free =
        count.sites == 1 && free_bound(&count, word_in(count.site->name, "invokeAll")
                                                   ? count.site->list
                                                   : bound_of(loop_around(count.site)));
    if (count.sites == 1 && !plan->is_count_free && !count.stated)
        plan->is_count_free =
            free_bound(&count, bound_of(syntax_find(plan->main, makes_objects, NULL)));
    if (plan->kind != PLAN_DRIVER || plan->is_count_free)
        syntax_find(r->outline->file, see_named, &count);
    if (plan->kind == PLAN_ROUTINES && !plan->has_critical && !plan->has_twins)
        find_party(&count);
    const Syntax *wrapped = plan->kind == PLAN_ROUTINES && !count.stated
                                ? syntax_find(r->outline->file, wraps_id, NULL)
                                : NULL;
    if (wrapped)
        count.stated = literal(wrapped->right);
    if (count.sites == 1 && count.pool && count.pool < count.stated) {
        count.stated = count.pool;
        paste_note(r->paste,
                   "the pool runs %d tasks at a time, so there are no more threads than that",
                   count.pool);
    }
    count.stated = plan->is_table && !count.stated ? PHILOSOPHERS : count.stated;
    plan->stated_threads = count.stated;
    bool are_named = plan->kind == PLAN_THREADS && plan->roots[0].name;
    if (r->settings->threads || are_named) {
        plan->threads = r->settings->threads ? r->settings->threads : plan->root_count;
    } else if (!count.stated || plan->two_threads.length) {
        plan->threads = USUAL;
    } else {
        plan->threads =
            count.stated <= most_stated(r) ? count.stated : small_crowd(r, count.stated);
        if (count.stated > most_stated(r) && (plan->kind != PLAN_DRIVER || plan->is_count_free))
            paste_note(r->paste,
                       "the listing has %d threads; %d are run, and -n chooses another number",
                       count.stated, plan->threads);
    }
    if (plan->kind == PLAN_DRIVER && plan->has_critical && count.sites > 1 && !count.unknowns) {
        plan->threads = r->settings->threads        ? plan->threads
                        : count.sites > MOST_STATED ? SMALL_CROWD
                                                    : count.sites;
        syntax_find(r->outline->file, shrink_room, r);
    }
    if (plan->kind != PLAN_DRIVER)
        syntax_find(r->outline->file, shrink_room, r);
    if (plan->threads > LIMIT_STRESS_THREADS)
        paste_fail(r->paste, (Span){0, 0}, "the number of threads goes from 1 to the limit of %d",
                   settings_most_threads(r->settings));
}
