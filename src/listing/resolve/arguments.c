// Where no driver is run, what it would have done: made the lock, called its init function, and
// handed each thread its arguments. All of it is written out as Syntax for the later passes.
#include "listing/resolve/guesser.h"

Syntax *guesser_name(Resolver *r, Syntax *variable) {
    Syntax *name = syntax_named(r->arena, SYNTAX_NAME, variable->name, variable->span);
    name->declaration = variable;
    name->parent = r->outline->file;
    return name;
}

Syntax *guesser_declare(Guesser *g, const char *key, Syntax model) {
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

Syntax *guess_id(Resolver *r, SyntaxKind kind, Syntax *parameter) {
    Syntax *syntax = syntax_new(r->arena, kind, parameter->span);
    become_id(r, syntax, kind, parameter->name);
    syntax->guess = syntax_mentions(parameter->parent->body, parameter->name)
                        ? arena_format(r->arena, "the parameter %s", syntax->guess)
                        : NULL;
    if (kind != SYNTAX_THREAD_COUNT)
        uses_of(r, parameter)->role = kind == SYNTAX_OWN_ID ? ID_OWN : ID_OTHER;
    return syntax;
}

bool is_enrolment(const Syntax *routine) {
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
    root->is_enrolled = guesser_declare(g, "registered",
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
    return syntax_pair(r->arena, SYNTAX_ADDRESS, OPERATOR_NONE, guesser_name(r, local), NULL);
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
        return guess_id(r, SYNTAX_OTHER_ID, parameter);
    if (is_plain &&
        (name_is_thread_count(parameter->name) || parameter_is_party_size(r, parameter)))
        return guess_id(r, SYNTAX_THREAD_COUNT, parameter);
    if (sort == SORT_THREAD)
        return syntax_named(r->arena, SYNTAX_CALL, "currentThread", parameter->span);
    if (is_plain || (sort > SORT_TRUTH && sort < SORT_OBJECT))
        return guess_unknown(r, parameter);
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
        root[-1].result = guesser_declare(
            g, "result",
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
                               : parameter == result ? guesser_name(r, root[-1].result)
                               : parameter == id
                                   ? guess_id(r, SYNTAX_OWN_ID, parameter)
                                   : guess_other_argument(g, root, parameter, counts_permits));
        list.last->parent = routine;
    }
    root->arguments = list.first;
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
    call_initialisers(&guesser);
}
