// Where no driver is run, what it would have done: made the lock, called its init function, and
// handed each thread its arguments. All of it is written out as Syntax for the later passes.
#include "listing/resolve/resolver.h"

#include <string.h>

typedef struct {
    Resolver *resolver;
    Table made; // the variables declared here, by the name of their type or parameter
    int depth;
} Guesser;

static Syntax *name_of(Resolver *r, Syntax *variable) {
    Syntax *name = syntax_named(r->arena, SYNTAX_NAME, variable->name, variable->span);
    name->declaration = variable;
    name->parent = r->outline->file;
    return name;
}

static Syntax *declare(Guesser *g, const char *key, Syntax model) {
    Resolver *r = g->resolver;
    Syntax *variable = arena_copy(r->arena, &model, 1, sizeof model);
    variable->kind = SYNTAX_VARIABLE;
    variable->parent = r->outline->file;
    variable->next = NULL;
    variable->type.is_const = variable->type.is_reference = false;
    uses_of(r, variable);
    table_set(&g->made, r->arena, key, variable);
    syntax_list_add(&r->setup, variable);
    return variable;
}

static Syntax *guessed(Resolver *r, SyntaxKind kind, Syntax *parameter) {
    Syntax *syntax = syntax_new(r->arena, kind, parameter->span);
    become_id(r, syntax, kind, parameter->name);
    syntax->guess = syntax_mentions(parameter->parent->body, parameter->name)
                        ? arena_format(r->arena, "the parameter %s", syntax->guess)
                        : NULL;
    if (kind != SYNTAX_THREAD_COUNT)
        uses_of(r, parameter)->role = kind == SYNTAX_OWN_ID ? ID_OWN : ID_OTHER;
    return syntax;
}

// A plain field that the object's own methods both wait on and change, as `inUse` is.
static bool has_lock_word(const Resolver *r, const Syntax *class) {
    for (const Syntax *field = class->list; field; field = field->next) {
        const Syntax *write =
            field->kind == SYNTAX_VARIABLE ? table_get(&r->outline->assigned, field->name) : NULL;
        if (field->kind != SYNTAX_VARIABLE || field->type.is_static)
            continue;
        Sort sort = outline_sort(r->outline, outline_type_of(r->outline, field));
        if (sort >= SORT_MUTEX && sort <= SORT_SEMAPHORE && field->right)
            return true;
        if (!table_get(&r->outline->awaited, field->name))
            continue;
        if (sort == SORT_CELL
                ? field->right || (write && write->right && write->right->kind == SYNTAX_NEW)
                : sort <= SORT_TRUTH && write && syntax_routine(write) &&
                      !routine_is_constructor(syntax_routine(write)))
            return true;
    }
    return false;
}

static bool has_static_wait(const Resolver *r, const Syntax *class) {
    for (const Syntax *field = class->list; field; field = field->next)
        if (field->kind == SYNTAX_VARIABLE && field->type.is_static && !field->type.is_const &&
            table_get(&r->outline->awaited, field->name))
            return true;
    return false;
}

static bool is_per_thread(const Resolver *r, const Syntax *class) {
    const Syntax *constructor = class->members->constructor;
    if (r->plan->kind == PLAN_ROUTINES && !has_static_wait(r, class) &&
        (has_lock_word(r, class) || (class->name && name_has_semaphore(class->name))))
        return false;
    const Syntax *id = outline_field(r->outline, class, "pid");
    id = id ? id : outline_field(r->outline, class, "id");
    if (id && !id->type.is_static && outline_sort(r->outline, id->type) == SORT_NUMBER &&
        has_static_wait(r, class) && table_get(&r->outline->assigned, id->name))
        return true;
    for (Syntax *parameter = constructor ? constructor->list : NULL; parameter;
         parameter = parameter->next)
        if (parameter_is_own_id(parameter))
            return true;
    if (r->plan->kind == PLAN_ROUTINES && r->doors.entry->list && !has_static_wait(r, class))
        return false; // the threads say who they are, so they share it
    bool runs = r->plan->kind == PLAN_THREADS && outline_method(r->outline, class, "run", 0);
    return outline_base_sort(r->outline, class) == SORT_THREAD ||
           (runs && constructor && constructor->list);
}

static Syntax *instance_for(Guesser *g, Syntax *class, const char *role);

static Syntax *instance_of(Guesser *g, Syntax *class) {
    return instance_for(g, class, NULL);
}

static bool is_made_by_main(const Resolver *r, const Syntax *global) {
    const Syntax *assignment = table_get(&r->outline->assigned, global->name);
    return assignment && r->plan->main && syntax_routine(assignment) == r->plan->main &&
           syntax_find(assignment->right, syntax_calls, "malloc calloc");
}

// The global that some call passes here, as in spin_lock(&guard); or NULL.
static Syntax *passed_global(const Resolver *r, const Syntax *parameter) {
    for (const Link *call = calls_with(r, parameter); call; call = call->next) {
        const Syntax *argument = passed_by(call, parameter);
        argument = argument && argument->kind == SYNTAX_ADDRESS ? argument->left : argument;
        Syntax *global = argument && argument->kind == SYNTAX_NAME ? variable_of(argument) : NULL;
        if (global && global->parent == r->outline->file && !global->is_undeclared &&
            (!global->type.pointers || global->right || is_made_by_main(r, global)))
            return global;
    }
    return NULL;
}

// The pointer itself is put where other threads find it, as a queue lock's node is.
static bool is_published(Syntax *syntax, void *parameter) {
    if (syntax->kind != SYNTAX_NAME || syntax->declaration != parameter)
        return false;
    while (syntax->parent->kind == SYNTAX_CAST)
        syntax = syntax->parent;
    const Syntax *user = syntax->parent;
    if (user->kind == SYNTAX_CALL)
        return name_is_atomic_instruction(user->name) &&
               (user->left ? user->left != syntax : user->list != syntax);
    return user->kind == SYNTAX_ASSIGN && user->right == syntax &&
           !(user->left->kind == SYNTAX_NAME && user->left->declaration &&
             syntax_is_local(user->left->declaration));
}

// The second of Lock(Flag mine, Flag yours), which is not meant to be the first.
static bool follows_its_like(const Syntax *parameter) {
    const Syntax *other = parameter->parent->list;
    while (other != parameter && !(other->type.name && parameter->type.name &&
                                   word_in(other->type.name, parameter->type.name)))
        other = other->next;
    return other != parameter;
}

// init(int **lock), which makes what the pointer leads to
static bool is_made_by_initialiser(const Resolver *r, TypeName type) {
    for (const Link *link = r->outline->routines; link && type.name && type.pointers == 1;
         link = link->next) {
        const Syntax *first = link->syntax->list;
        if (link->syntax->name && name_initialises(link->syntax->name) && first &&
            first->type.pointers == 2 && first->type.name && word_in(first->type.name, type.name))
            return true;
    }
    return false;
}

// What a pointer, an array or an object is taken to be: one that all threads share, or a node of
// each thread's own.
static Syntax *guess_reference(Guesser *g, Syntax *parameter) {
    Resolver *r = g->resolver;
    TypeName type = outline_type_of(r->outline, parameter);
    Syntax *class =
        type.dimensions || type.pointers > 1 ? NULL : outline_class(r->outline, type.name);
    bool is_node = class && !routine_is_constructor(parameter->parent) &&
                   syntax_find(parameter->parent, is_published, parameter);
    const char *key = arena_format(r->arena, "%s %d", type.name ? type.name : parameter->name,
                                   type.pointers + type.dimensions);
    const char *own_key = arena_format(r->arena, "%s %s", key, parameter->name);
    Syntax *variable = table_get(&g->made, own_key);
    bool is_entry = parameter->parent == r->doors.entry || r->plan->kind == PLAN_THREADS ||
                    routine_is_constructor(parameter->parent);
    bool is_fresh = is_node && r->paste->language == LANGUAGE_JAVA &&
                    parameter->parent == r->doors.entry &&
                    !(class->members->constructor && class->members->constructor->list);
    if (!variable && !is_entry && !follows_its_like(parameter))
        variable = table_get(&g->made, key);
    if (!variable && !is_entry && type.pointers == 2 && type.name &&
        (variable =
             table_get(&g->made, arena_format(r->arena, "%s 1",
                                              type.name)))) // init(&lock), which makes the lock
        return syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE, name_of(r, variable), NULL);
    if (!variable && !is_node)
        variable = passed_global(r, parameter);
    if (!variable && class && !is_node)
        variable = instance_for(g, class, follows_its_like(parameter) ? parameter->name : NULL)
                       ->declaration;
    if (!variable) {
        Syntax model = {.span = parameter->span,
                        .name = parameter->name,
                        .type = type,
                        .list = parameter->list};
        model.type.dimensions -= syntax_count(parameter->list);
        model.type.dimensions +=
            type.pointers && !class && table_get(&r->outline->indexed, parameter->name);
        model.type.pointers -= type.pointers > 0 && !is_made_by_initialiser(r, type);
        model.type.is_local = is_node;
        Sort sort = outline_sort(r->outline, model.type);
        bool is_count =
            sort == SORT_UNSTATED
                ? parameter->parent == r->doors.entry && name_is_p(r->doors.entry->name) &&
                      syntax_find(r->doors.entry, steps_named, (void *)parameter->name) &&
                      !model.type.dimensions
                : r->doors.is_semaphore && sort == SORT_NUMBER;
        model.right = is_count ? syntax_number(r->arena, 1, parameter->span) : NULL;
        model.is_undeclared = is_node; // it is made even in Java
        variable = declare(g, own_key, model);
        variable->guess = arena_format(
            r->arena,
            is_count
                ? "the parameter '%s' is taken as shared, and as 1 at first, so that this is a lock"
            : is_fresh ? "the parameter '%s' is taken as a new node in each round"
            : is_node  ? "the parameter '%s' is taken as a node of the thread's own"
                       : "the parameter '%s' is taken as shared, and as 0 at first unless set",
            parameter->name);
    }
    table_set(&g->made, r->arena, own_key, variable);
    if (!table_get(&g->made, key))
        table_set(&g->made, r->arena, key, variable);
    if (is_fresh) {
        Syntax *creation = syntax_new(r->arena, SYNTAX_NEW, parameter->span);
        creation->type = type;
        creation->guess = variable->guess;
        return syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE, name_of(r, variable), creation);
    }
    bool is_value = variable->type.pointers >= type.pointers &&
                    (r->paste->language != LANGUAGE_PSEUDOCODE || type.is_reference);
    return is_value
               ? name_of(r, variable)
               : syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE, name_of(r, variable), NULL);
}

static bool is_stored(Syntax *syntax, void *parameter) {
    return syntax->kind == SYNTAX_ASSIGN && syntax->right &&
           syntax->right->declaration == parameter && variable_of(syntax->left);
}

static Syntax *unknown(Resolver *r, const Syntax *parameter) {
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
static Syntax *guess_setup_arguments(Guesser *g, Syntax *routine, bool is_thread) {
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
            argument = guessed(r, SYNTAX_OWN_ID, parameter);
        } else if (sort == SORT_TRUTH && is_thread && parameter_is_own_id(parameter)) {
            argument = guessed(r, SYNTAX_OWN_ID, parameter);
            r->plan->two_threads = parameter->span;
        } else if (sort == SORT_NUMBER && name_is_other_id(name)) {
            argument = guessed(r, SYNTAX_OTHER_ID, parameter);
        } else if (when_free) {
            argument = when_free;
        } else if (sort == SORT_NUMBER && !parameter_is_own_id(parameter) &&
                   !outline_type_of(r->outline, parameter).is_enumeration &&
                   (is_count || name_has(name, "size capacity") || (numbers == 1 && !is_other))) {
            argument = guessed(r, SYNTAX_THREAD_COUNT, parameter);
        }
        syntax_list_add(&list, argument ? argument : unknown(r, parameter));
    }
    return list.first;
}

// Objects that somebody else links to each other would seem to fail at their first null.
static void check_links_are_set(const Resolver *r, Syntax *class) {
    for (Syntax *field = class->list; field; field = field->next) {
        const Syntax *write = field->kind == SYNTAX_VARIABLE && !field->right
                                  ? table_get(&r->outline->assigned, field->name)
                                  : NULL,
                     *setter = write ? syntax_routine(write) : NULL;
        if (!setter || !setter->name || !name_has(setter->name, "set") || !setter->list ||
            !write->right || !syntax_is_name(write->right, setter->list->name) ||
            outline_class(r->outline, field->type.name) != class)
            continue;
        const Callee *callee = table_get(&r->outline->callees, setter->name);
        if (!callee || !callee->calls)
            paste_fail(r->paste, setter->span,
                       "nothing here calls %s(), so there is no telling what '%s' is; add a main() "
                       "that makes the objects and starts the threads",
                       setter->name, field->name);
    }
}

// Each `role` has an object of its own; most have none, and share one.
static Syntax *instance_for(Guesser *g, Syntax *class, const char *role) {
    enum { DEEPEST = 8 };
    Resolver *r = g->resolver;
    const char *key = arena_format(r->arena, "class %d%s", class->span.offset, role ? role : "");
    Syntax *variable = table_get(&g->made, key);
    if (variable)
        return name_of(r, variable);
    Syntax *creation = syntax_new(r->arena, SYNTAX_NEW, class->span), *outer = syntax_class(class),
           *constructor = class->members->constructor;
    bool is_own = is_per_thread(r, class);
    if (class == r->plan->roots[0].routine->parent)
        check_links_are_set(r, class);
    creation->declaration = class;
    creation->type.name = class->name;
    if (++g->depth > DEEPEST)
        paste_fail(r->paste, class->span,
                   "there is no telling how an object of this class is made");
    if (outer != r->outline->file && !class->type.is_static && r->paste->language == LANGUAGE_JAVA)
        creation->left = instance_of(g, outer);
    // A number that is not plainly the count or the id is better left to the class's own default.
    if (constructor && syntax_count(constructor->list) == 1 &&
        outline_method(r->outline, class, class->name, 0) && !is_own &&
        !name_has_semaphore(class->name) && !name_is_thread_count(constructor->list->name) &&
        !name_has(constructor->list->name, "size capacity") &&
        !syntax_find(constructor, sizes_array, constructor->list))
        constructor = NULL;
    if (constructor)
        creation->list = guess_setup_arguments(g, constructor, is_own);
    g->depth--;
    variable = declare(g, key,
                       (Syntax){.span = class->span,
                                .name = role                                       ? role
                                        : class->name && !strchr(class->name, ' ') ? class->name
                                                                                   : "object",
                                .type = {.name = class->name, .is_local = is_own},
                                .right = creation});
    if (is_own && r->plan->kind == PLAN_ROUTINES)
        paste_note(r->paste,
                   "each thread is given a %s of its own, so only its static fields, and what it "
                   "is handed, are shared",
                   variable->name);
    syntax_link(r->paste, variable);
    return name_of(r, variable);
}

static bool is_enrolment(const Syntax *routine) {
    return routine->kind == SYNTAX_FUNCTION && routine->name && routine->body && !routine->list &&
           name_in(routine->name, "register registerthread initthread threadinit");
}

// Some locks give a thread its id when it calls register(), and leave that call to their users.
static void find_enrolment(Guesser *g, Root *root) {
    Resolver *r = g->resolver;
    Syntax *routine = outline_method(r->outline, root->routine->parent, "register", 0);
    for (Syntax *item = root->routine->parent->list; item && !routine; item = item->next)
        routine = is_enrolment(item) ? item : NULL;
    if (!routine || root->retries || is_called_beside(r, routine))
        return;
    root->enrolment = routine;
    root->is_enrolled = declare(g, "registered",
                                (Syntax){.span = routine->span,
                                         .name = "has_registered",
                                         .type = {.name = "bool", .is_local = true}});
    paste_note(r->paste, "each thread calls %s() before it first takes the lock", routine->name);
}

static Syntax *one(Resolver *r, const Syntax *parameter) {
    Syntax *number = syntax_number(r->arena, 1, parameter->span);
    number->guess = arena_format(r->arena, "the parameter '%s' is taken as 1", parameter->name);
    return number;
}

static bool is_in_parallel_block(const Syntax *syntax) {
    for (; syntax->parent; syntax = syntax->parent)
        for (const Syntax *item = syntax->parent->kind == SYNTAX_BLOCK ? syntax->parent->list
                                                                       : NULL;
             item; item = item->next)
            if (item->next == syntax && item->kind == SYNTAX_CALL && word_in(item->name, OPEN_MP))
                return true;
    return false;
}

static bool makes_private(Syntax *syntax, void *variable) {
    return syntax->kind == SYNTAX_ADDRESS && variable_of(syntax) == variable &&
           syntax_calls(syntax->parent, OPEN_MP);
}

// main() may be one of the parties, and then its call says less than another's.
static Syntax *passed_by_thread(const Resolver *r, const Syntax *parameter) {
    for (const Link *call = calls_with(r, parameter); call; call = call->next)
        if (syntax_routine(call->syntax) != r->plan->main)
            return passed_by(call, parameter);
    return first_passed(r, parameter);
}

// barrier(&count, &my_sense): a number that is declared in a thread's code is each thread's own,
// and one in main() is shared. NULL if no such thing is passed.
static Syntax *passed_local(Resolver *r, const Syntax *parameter) {
    Syntax *address = passed_by_thread(r, parameter);
    Syntax *local = address && address->kind == SYNTAX_ADDRESS && address->left->kind == SYNTAX_NAME
                        ? variable_of(address)
                        : NULL;
    if (!local || r->plan->has_critical || !syntax_is_local(local) ||
        local->parent->kind != SYNTAX_BLOCK ||
        outline_sort(r->outline, outline_type_of(r->outline, local)) > SORT_TRUTH)
        return NULL;
    bool is_own = syntax_routine(local) != r->plan->main || is_in_parallel_block(local) ||
                  syntax_find(local->parent, makes_private, local);
    if (local->right ? is_own && local->right->kind > SYNTAX_BOOLEAN : !is_own)
        return NULL;
    local->type.is_static = true;
    local->type.is_local = is_own;
    if (local->right && local->right->kind == SYNTAX_NAME &&
        name_is_thread_count(local->right->name))
        become_id(r, local->right, SYNTAX_THREAD_COUNT, local->right->name);
    return syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE, name_of(r, local), NULL);
}

// One that is neither the thread's id nor what the entry routine returned.
static Syntax *guess_other_argument(Guesser *g, const Root *root, Syntax *parameter,
                                    bool counts_permits) {
    Resolver *r = g->resolver;
    Sort sort = outline_sort(r->outline, outline_type_of(r->outline, parameter));
    bool is_plain = parameter_takes_number(r, parameter);
    if ((root->repeats && sort <= SORT_TEXT && sort != SORT_REAL) ||
        (counts_permits && sort == SORT_NUMBER))
        return one(r, parameter);
    if (is_plain && name_is_other_id(parameter->name))
        return guessed(r, SYNTAX_OTHER_ID, parameter);
    if (is_plain &&
        (name_is_thread_count(parameter->name) || parameter_is_party_size(r, parameter)))
        return guessed(r, SYNTAX_THREAD_COUNT, parameter);
    if (sort == SORT_THREAD)
        return syntax_named(r->arena, SYNTAX_CALL, "currentThread", parameter->span);
    if (is_plain || (sort > SORT_TRUTH && sort < SORT_OBJECT))
        return unknown(r, parameter);
    return guess_reference(g, parameter);
}

static void guess_root(Guesser *g, Root *root) {
    Resolver *r = g->resolver;
    Syntax *routine = root->routine;
    bool is_exit =
        r->plan->kind == PLAN_ROUTINES && r->plan->has_critical && (root - r->plan->roots) % 2;
    Syntax *result = is_exit ? result_parameter(r, root[-1].routine, routine) : NULL;
    if (syntax_count(routine->list) > LIMIT_THREADS)
        paste_fail(r->paste, routine->span, "there is no telling what all these parameters are");
    if (routine->parent->kind == SYNTAX_CLASS && routine->parent != r->outline->file &&
        !routine->type.is_static)
        root->receiver = instance_of(g, heir_of(r, routine->parent));
    root->retries = r->plan->kind == PLAN_ROUTINES && !is_exit && says_whether(r, routine);
    if (root == r->plan->roots && r->plan->kind == PLAN_ROUTINES)
        find_enrolment(g, root);
    if (root->retries)
        paste_note(r->paste, "%s() is called again and again until it gives true", routine->name);
    if (result) {
        root[-1].result =
            declare(g, "result",
                    (Syntax){.span = result->span, .name = "lock_result", .type = result->type});
        root[-1].result->type.is_local = true;
        paste_note(r->paste, "what %s() returns is passed to %s() as '%s'", root[-1].routine->name,
                   routine->name, result->name);
    } else if (is_exit && !root[-1].retries &&
               !(root[-1].routine->type.name && word_in(root[-1].routine->type.name, "void"))) {
        const Syntax *news = syntax_find(root[-1].routine, returns_news, NULL);
        if (news)
            paste_warn(r->paste, news->span,
                       "this result is ignored: the thread enters whenever %s() returns",
                       root[-1].routine->name);
    }
    const char *class = syntax_class(routine)->name;
    bool counts_permits = r->plan->kind == PLAN_ROUTINES &&
                          (r->doors.is_semaphore || (class && name_has_semaphore(class)));
    const Syntax *id = root->repeats ? NULL : id_parameter(r, routine, result);
    if (id && counts_permits && !name_is_thread_id(id->name) && !name_has(id->name, "id thread") &&
        !syntax_find(routine, is_index, (void *)id))
        id = NULL;
    if (!id && takes_side(r, routine) && !takes_mode(r, routine))
        r->plan->two_threads = (id = routine->list)->span;
    SyntaxList list = {0};
    for (Syntax *parameter = routine->list; parameter && !parameter->right;
         parameter = parameter->next) {
        Syntax *passed = mode_argument(r, parameter, root - r->plan->roots > 1);
        passed = passed ? passed : passed_local(r, parameter);
        syntax_list_add(&list, passed                ? passed
                               : parameter == result ? name_of(r, root[-1].result)
                               : parameter == id
                                   ? guessed(r, SYNTAX_OWN_ID, parameter)
                                   : guess_other_argument(g, root, parameter, counts_permits));
        list.last->parent = routine;
    }
    root->arguments = list.first;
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
        (call = syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE, name_of(r, made), call))
            ->parent = routine->parent;
    syntax_list_add(&r->setup, call);
}

void guess_arguments(Resolver *r) {
    Plan *plan = r->plan;
    Guesser guesser = {.resolver = r};
    if (plan->kind == PLAN_DRIVER)
        return;
    for (Root *root = plan->roots; root < plan->roots + plan->root_count; root++)
        guess_root(&guesser, root);
    if (plan->main && plan->roots[0].receiver &&
        plan->main->parent != plan->roots[0].routine->parent && plan->kind == PLAN_ROUTINES)
        plan->main = NULL;
    bool is_initialised = false;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        if (!is_initialiser(&guesser, link->syntax))
            continue;
        call_initialiser(&guesser, link->syntax);
        is_initialised |= link->syntax->list != NULL;
    }
    if (plan->kind == PLAN_ROUTINES && !is_initialised && semaphore_starts_closed(r)) {
        paste_warn(
            r->paste, r->doors.exit->span,
            "this semaphore starts with no permit, so %s() is called once first, to make it a lock",
            r->doors.exit->name);
        call_initialiser(&guesser, r->doors.exit);
    }
}
