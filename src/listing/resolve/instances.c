// With no driver, the objects that the threads are handed: one that all share, or one for each.
#include "listing/resolve/guesser.h"

#include <string.h>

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

Syntax *instance_of(Guesser *g, Syntax *class) {
    return instance_for(g, class, NULL);
}

static bool is_made_by_main(const Resolver *r, const Syntax *global) {
    const Syntax *assignment = table_get(&r->outline->assigned, global->name);
    return assignment && r->plan->main && syntax_routine(assignment) == r->plan->main &&
           syntax_find(assignment->right, syntax_calls, "malloc calloc");
}

// The global that some call passes here, as in spin_lock(&guard); or NULL.
Syntax *passed_global(const Resolver *r, const Syntax *parameter) {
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
Syntax *guess_reference(Guesser *g, Syntax *parameter) {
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
        return syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE, guesser_name(r, variable),
                           NULL);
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
        variable = guesser_declare(g, own_key, model);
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
        return syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE, guesser_name(r, variable),
                           creation);
    }
    bool is_value = variable->type.pointers >= type.pointers &&
                    (r->paste->language != LANGUAGE_PSEUDOCODE || type.is_reference);
    return is_value ? guesser_name(r, variable)
                    : syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE,
                                  guesser_name(r, variable), NULL);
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
        return guesser_name(r, variable);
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
    variable =
        guesser_declare(g, key,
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
    return guesser_name(r, variable);
}
