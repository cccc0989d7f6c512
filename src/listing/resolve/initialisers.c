// With no driver, which constructors and init functions are run, and what each is passed.
#include "listing/resolve/guesser.h"

#include <string.h>

static bool is_stored(Syntax *syntax, void *parameter) {
    return syntax->kind == SYNTAX_ASSIGN && syntax->right &&
           syntax->right->declaration == parameter && variable_of(syntax->left);
}

Syntax *guess_unknown(Resolver *r, const Syntax *parameter) {
    Syntax *value =
        syntax_named(r->arena, SYNTAX_ELLIPSIS,
                     arena_format(r->arena, "there is no telling what is passed as '%s' to %s",
                                  parameter->name, routine_title(r->arena, parameter->parent)),
                     parameter->span);
    if (r->plan->assumes_input && library_sort(parameter->type.name) == SORT_TRUTH &&
        !parameter->type.pointers && !parameter->type.dimensions) {
        const Syntax *store = syntax_find(parameter->parent, is_stored, (void *)parameter);
        Syntax *truth = syntax_new(r->arena, SYNTAX_BOOLEAN, parameter->span);
        truth->value =
            name_has(parameter->name, "available free open") ||
            (store && syntax_find(r->outline->file, waits_for_truth, variable_of(store->left)));
        paste_warn(r->paste, parameter->span, "%s, so only the case of %s is judged", value->name,
                   truth->value != 0 ? "true" : "false");
        return truth;
    }
    if (!r->plan->assumes_input || !parameter_is_number(r, parameter))
        return value;
    paste_warn(r->paste, parameter->span, "%s, so only the case of %d is judged", value->name,
               ASSUMED_INPUT);
    return syntax_number(r->arena, ASSUMED_INPUT, parameter->span);
}

static bool sets_to_constant(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax_assigns_to(syntax, name) &&
           syntax->right->kind <= SYNTAX_BOOLEAN;
}

static bool raises(Syntax *syntax, void *name) {
    return syntax_assigns_to(syntax, name) && syntax->op == OPERATOR_ADD;
}

// Lock(int readers): a count of the threads that are inside, or waiting, starts at 0. NULL unless
// that is what the parameter sets.
static Syntax *empty_count(Resolver *r, Syntax *parameter) {
    const Syntax *store = r->plan->kind == PLAN_ROUTINES && r->doors.exit
                              ? syntax_find(parameter->parent, is_stored, parameter)
                              : NULL;
    void *name = store ? (void *)syntax_variable_name(store->left) : NULL;
    if (!name || r->doors.is_semaphore ||
        !(syntax_find(r->doors.entry, raises, name) ||
          syntax_find(r->doors.read_entry, raises, name)))
        return NULL;
    Syntax *zero = syntax_number(r->arena, 0, parameter->span);
    zero->guess = arena_format(r->arena, "the parameter '%s' is taken as 0", parameter->name);
    return zero;
}

// init(lock, value): a lock starts as unlock() leaves it. NULL unless that is what the parameter
// sets.
static Syntax *value_when_free(Resolver *r, Syntax *parameter) {
    const Syntax *store =
                     r->doors.exit ? syntax_find(parameter->parent, is_stored, parameter) : NULL,
                 *release = store ? syntax_find(r->doors.exit, sets_to_constant,
                                                (void *)syntax_variable_name(store->left))
                                  : NULL;
    if (!release || store->left->kind == SYNTAX_INDEX)
        return NULL;
    Syntax *value = arena_copy(r->arena, release->right, 1, sizeof *value);
    value->guess =
        arena_format(r->arena, "the parameter '%s' is taken as the value that %s() writes",
                     parameter->name, r->doors.exit->name);
    return value;
}

// capacity = 100000, which is room for more threads than are ever run
static bool is_roomy(const Syntax *parameter) {
    return parameter->right->kind == SYNTAX_NUMBER &&
           (name_is_thread_count(parameter->name) || name_has(parameter->name, "size capacity"));
}

static bool sets_permits_of(const Resolver *r, Syntax *parameter) {
    const Syntax *store = syntax_find(parameter->parent, is_stored, parameter);
    return store && variable_of(store->left) == semaphore_counter(r);
}

// Of a constructor or an init function.
Syntax *guess_setup_arguments(Guesser *g, Syntax *routine, bool is_thread) {
    Resolver *r = g->resolver;
    SyntaxList list = {0};
    int numbers = 0;
    bool names_count = false;
    for (const Syntax *parameter = routine->list; parameter; parameter = parameter->next) {
        numbers += parameter_is_number(r, parameter);
        names_count |= name_is_thread_count(parameter->name);
    }
    bool sets_permits = numbers == 1 && r->doors.is_semaphore; // whatever its default is
    for (Syntax *parameter = routine->list;
         parameter && (!parameter->right || is_roomy(parameter) ||
                       (sets_permits && parameter_is_number(r, parameter)));
         parameter = parameter->next) {
        const char *name = parameter->name, *class = syntax_class(routine)->name;
        bool is_count = name_is_thread_count(name) ||
                        syntax_find(routine, sizes_array, parameter) ||
                        (numbers == 1 && class && name_has_barrier(class) &&
                         !r->plan->has_critical && name_has(name, "max permits"));
        bool is_other =
            !is_count &&
            name_has(name, "delay timeout time millis backoff spins iterations loops "
                           "rounds value val valor initial inicial state seed permits min max");
        Sort sort = outline_sort(r->outline, outline_type_of(r->outline, parameter));
        Syntax *argument = NULL, *when_free = is_count ? NULL : value_when_free(r, parameter);
        when_free = when_free || is_count ? when_free : empty_count(r, parameter);
        if (class && parameter->type.name && strcmp(parameter->type.name, class) == 0 &&
            routine_is_constructor(routine)) {
            argument = syntax_new(r->arena, SYNTAX_NULL, parameter->span); // a node's parent
        } else if (sort >= SORT_OBJECT || parameter->type.is_reference) {
            argument = guess_reference(g, parameter);
        } else if (sort == SORT_NUMBER && numbers > 1 &&
                   name_has(name, "radix arity fanout fanin degree branching")) {
            argument = syntax_number(r->arena, 2, parameter->span);
            argument->guess = arena_format(r->arena, "the parameter '%s' is taken as 2", name);
        } else if (sort == SORT_NUMBER &&
                   (names_count && !(numbers == 1 && class && name_has_semaphore(class) &&
                                     !syntax_find(routine, sizes_array, parameter))
                        ? name_in(name, "permits permisos l k") ||
                              (name_in(name, "m") && class && name_has_limit(class))
                        : numbers == 1 && (name_has_semaphore(class ? class : routine->name) ||
                                           (r->doors.is_semaphore && !class) ||
                                           sets_permits_of(r, parameter)))) {
            argument = syntax_number(r->arena, 1, parameter->span);
            argument->guess = arena_format(
                r->arena, "the parameter '%s' is taken as 1, so that this is a lock", name);
        } else if (sort == SORT_NUMBER &&
                   (parameter_is_own_id(parameter)
                        ? is_thread || !routine_is_constructor(routine)
                        : is_thread && numbers == 1 && !is_count && !is_other)) {
            argument = guess_id(r, SYNTAX_OWN_ID, parameter);
        } else if (sort == SORT_TRUTH && is_thread && parameter_is_own_id(parameter)) {
            argument = guess_id(r, SYNTAX_OWN_ID, parameter);
            r->plan->two_threads = parameter->span;
        } else if (sort == SORT_NUMBER && name_is_other_id(name)) {
            argument = guess_id(r, SYNTAX_OTHER_ID, parameter);
        } else if (when_free) {
            argument = when_free;
        } else if (sort == SORT_NUMBER && !parameter_is_own_id(parameter) &&
                   !outline_type_of(r->outline, parameter).is_enumeration &&
                   (is_count || name_has(name, "size capacity") || (numbers == 1 && !is_other))) {
            argument = guess_id(r, SYNTAX_THREAD_COUNT, parameter);
        }
        syntax_list_add(&list, argument ? argument : guess_unknown(r, parameter));
    }
    return list.first;
}

static bool switches_on(const Resolver *r, const Syntax *routine) {
    return name_in(routine->name, "on enable activate") && !routine->list &&
           routine->parent == r->plan->roots[0].routine->parent;
}

// One that no constructor calls, and that is for the lock in hand.
static bool is_initialiser(const Guesser *g, Syntax *routine) {
    const Resolver *r = g->resolver;
    if (routine->kind != SYNTAX_FUNCTION || !routine->name || routine_is_constructor(routine) ||
        (routine->marks & (MARK_CRITICAL | MARK_SPAWNS)) ||
        (!name_has(routine->name, r->paste->language == LANGUAGE_JAVA ? "setup inicial"
                                                                      : "setup create new make") &&
         !switches_on(r, routine) && !name_initialises(routine->name)) ||
        routine == r->doors.entry || routine == r->doors.exit ||
        name_has(routine->name, "destroy free delete") || name_has(routine->name, "value") ||
        word_in(routine->name, "new") || is_enrolment(routine) ||
        syntax_count(routine->list) > LIMIT_THREADS)
        return false;
    const Callee *callee = table_get(&r->outline->callees, routine->name);
    for (const Link *call = callee->calls; call; call = call->next) {
        const Syntax *caller = syntax_routine(call->syntax);
        bool is_handed_lock = routine->list && !parameter_is_number(r, routine->list) &&
                              !passed_global(r, routine->list);
        if (switches_on(r, routine) && caller && caller->parent != routine->parent)
            continue;
        if (!caller ||
            (caller == r->plan->main ? !is_handed_lock && routine->parent == r->outline->file
                                     : !(caller->marks & MARK_SPAWNS)))
            return false;
    }
    const Syntax *class =
        routine->parent != r->outline->file
            ? routine->parent
            : outline_class(r->outline, (routine->list ? routine->list : routine)->type.name);
    const char *key =
        class && routine->list
            ? arena_format(r->arena, "%s 1", outline_resolve(r->outline, routine->list->type).name)
            : "";
    return !class || routine->type.is_static ||
           table_get(&g->made, arena_format(r->arena, "class %d", class->span.offset)) ||
           table_get(&g->made, key);
}

static void call_initialiser(Guesser *g, Syntax *routine) {
    Resolver *r = g->resolver;
    Syntax *call = syntax_named(r->arena, SYNTAX_CALL, routine->name, routine->span),
           *class = outline_class(r->outline, routine->type.name);
    paste_note(r->paste, "%s() is taken to run before the threads start", routine->name);
    call->parent = routine->parent;
    call->list = guess_setup_arguments(g, routine, false);
    if (routine->parent != r->outline->file && !routine->type.is_static)
        call->left = instance_of(g, routine->parent);
    syntax_link(r->paste, call);
    // One that makes the lock gives the object that the threads use.
    Syntax *made =
        class ? table_get(&g->made, arena_format(r->arena, "class %d", class->span.offset)) : NULL;
    if (made)
        (call = syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE, guesser_name(r, made), call))
            ->parent = routine->parent;
    syntax_list_add(&r->setup, call);
}

void call_initialisers(Guesser *g) {
    Resolver *r = g->resolver;
    bool is_initialised = false;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        if (!is_initialiser(g, link->syntax))
            continue;
        call_initialiser(g, link->syntax);
        is_initialised |= link->syntax->list != NULL;
    }
    if (r->plan->kind == PLAN_ROUTINES && !is_initialised && semaphore_starts_closed(r)) {
        paste_warn(
            r->paste, r->doors.exit->span,
            "this semaphore starts with no permit, so %s() is called once first, to make it a lock",
            r->doors.exit->name);
        call_initialiser(g, r->doors.exit);
    }
}
