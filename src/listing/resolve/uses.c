// What the text does with each variable, and what follows from that for the ones whose owner or
// first value it does not state.
#include "listing/resolve/resolver.h"

typedef struct {
    Resolver *resolver;
    int root; // its place in the plan, plus one; 0 in the set-up
    int searches;
} Survey;

IdRole role_of(const Syntax *syntax) {
    while (syntax->kind == SYNTAX_CAST || syntax->kind == SYNTAX_POINTEE)
        syntax = syntax->left;
    if (syntax->kind == SYNTAX_OWN_ID || syntax->kind == SYNTAX_OTHER_ID)
        return syntax->kind == SYNTAX_OWN_ID ? ID_OWN : ID_OTHER;
    if (syntax->kind == SYNTAX_CALL && word_in(syntax->name, "getId gettid"))
        return ID_OWN;
    if ((syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER) && variable_of(syntax) &&
        syntax->declaration->uses)
        return syntax->declaration->uses->role;
    if (syntax->kind != SYNTAX_BINARY || syntax->op != OPERATOR_SUBTRACT)
        return ID_NONE;
    if (syntax_is_number(syntax->right, 1) && role_of(syntax->left) == ID_OWN)
        return ID_OWN_LESS_ONE;
    return (syntax_is_number(syntax->left, 1) || syntax_is_number(syntax->left, 3)) &&
                   role_of(syntax->right) == ID_OWN
               ? ID_OTHER
               : ID_NONE;
}

// A setter that nothing calls assigns nothing.
static bool may_run(const Resolver *r, const Syntax *routine) {
    if (!routine || !routine->name || routine->kind == SYNTAX_PROCESS ||
        !name_has(routine->name, "set"))
        return true;
    return ((const Callee *)table_get(&r->outline->callees, routine->name))->calls != NULL;
}

static bool see_assignment(Syntax *syntax, void *resolver) {
    Syntax *variable =
        syntax_assigns(syntax) || syntax->kind == SYNTAX_ADDRESS ? variable_of(syntax->left) : NULL;
    if (variable && may_run(resolver, syntax_routine(syntax)))
        uses_of(resolver, variable)->is_assigned = true;
    return false;
}

// A variable that is named like the id, and that nothing sets, was set by whoever made the thread.
static bool see_given_id(Syntax *name, void *resolver) {
    Resolver *r = resolver;
    const Syntax *variable =
        name->kind == SYNTAX_NAME || name->kind == SYNTAX_MEMBER ? variable_of(name) : NULL;
    if (!variable || variable->right || variable->list ||
        outline_sort(r->outline, variable->type) > SORT_NUMBER ||
        variable->parent->kind == SYNTAX_FUNCTION || variable->parent->kind == SYNTAX_PROCESS ||
        variable->parent->kind < SYNTAX_BLOCK || syntax_is_loop(variable->parent) ||
        (syntax_assigns(name->parent) && name->parent->left == name) ||
        uses_of(r, name->declaration)->is_assigned ||
        (name->kind == SYNTAX_MEMBER && r->paste->language == LANGUAGE_C) ||
        (variable->parent != r->outline->file && table_get(&r->outline->assigned, variable->name) &&
         r->plan->kind == PLAN_DRIVER))
        return false;
    if (syntax_is_local(variable) && !r->paste->is_excerpt && syntax_routine(variable) &&
        syntax_routine(variable)->list && syntax_routine(variable) != r->plan->main) {
        if (name_is_thread_id(variable->name))
            paste_warn(r->paste, variable->span,
                       "'%s' is used but never given a value, so it is 0 for every thread",
                       variable->name);
        return false;
    }
    if (name_is_thread_id(variable->name) || name_is_other_id(variable->name))
        become_id(r, name, name_is_thread_id(variable->name) ? SYNTAX_OWN_ID : SYNTAX_OTHER_ID,
                  variable->name);
    return false;
}

static bool reads_memory(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_INDEX;
}

static void see_write(Survey *s, Syntax *variable, Syntax *assignment) {
    Uses *uses = uses_of(s->resolver, variable);
    Syntax *value = assignment->kind != SYNTAX_CALL && !assignment->op ? assignment->right : NULL;
    IdRole role = value ? role_of(value) : ID_NONE;
    if (!uses->role && !variable->list &&
        (syntax_is_local(variable) || !s->root || name_is_private(variable->name)))
        uses->role = role;
    if (!s->root)
        return;
    uses->is_written = true;
    uses->has_many_writers |= uses->last_writer && uses->last_writer != s->root;
    uses->last_writer = s->root;
    uses->holds_id |= role == ID_OWN || role == ID_OTHER;
    uses->is_counter |= assignment->parent->kind == SYNTAX_FOR;
    uses->is_updated |= !value || (value->kind == SYNTAX_BINARY && !role);
    if (!value)
        return;
    const Syntax *source = value->kind == SYNTAX_NAME ? variable_of(value) : NULL;
    uses->is_fetched |= syntax_find(value, reads_memory, NULL) ||
                        (source && !role && !name_is_private(source->name) && source->uses &&
                         source->uses->is_assigned);
    uses->is_set_to_zero |= syntax_is_zero(value);
    if (value->kind == SYNTAX_NUMBER && value->value > 0 && value->value <= INT32_MAX) {
        uses->least = uses->least && uses->least < value->value ? uses->least : (int)value->value;
        uses->greatest = uses->greatest > value->value ? uses->greatest : (int)value->value;
    }
}

static bool assigns(Syntax *syntax, void *variable) {
    return syntax_assigns(syntax) && variable_of(syntax->left) == variable;
}

static void see_read(Survey *s, Syntax *name) {
    enum { MOST_SEARCHES = 256 }; // so that the cost stays linear
    Uses *uses = uses_of(s->resolver, name->declaration);
    Syntax *user = name->parent, *part = name;
    uses->is_read = true;
    uses->is_read_first |= uses->last_writer != s->root;
    uses->is_index |= user->kind == SYNTAX_INDEX && user->right == name;
    uses->is_compared_with_zero |=
        user->kind == SYNTAX_BINARY && operator_compares(user->op) &&
        (syntax_is_number(user->left, 0) || syntax_is_number(user->right, 0));
    for (; user->kind < SYNTAX_BLOCK; user = user->parent)
        part = user;
    bool waits =
        user->kind == SYNTAX_WHILE || user->kind == SYNTAX_DO || user->kind == SYNTAX_AWAIT;
    if (waits && user->test == part && !uses->is_awaited && s->searches++ < MOST_SEARCHES)
        uses->is_awaited = !syntax_find(user, assigns, name->declaration);
}

static void see_index(Survey *s, const Syntax *array, const Syntax *index) {
    Syntax *variable = array->kind != SYNTAX_INDEX ? variable_of(array) : NULL;
    if (!variable)
        return;
    Uses *uses = uses_of(s->resolver, variable);
    uses->is_indexed_by_id |= role_of(index) == ID_OWN;
    uses->is_indexed_by_id_less_one |= role_of(index) == ID_OWN_LESS_ONE;
    uses->is_indexed_one_to_n |= role_of(index) == ID_ONE_TO_N;
    uses->is_indexed_at_zero |= syntax_is_number(index, 0);
}

static void see_call(Survey *s, Syntax *call) {
    Resolver *r = s->resolver;
    Syntax *subject = call->left ? call->left : call->list, *variable = variable_of(subject);
    if (call->left && call->list && variable &&
        name_has(variable->type.name ? variable->type.name : "", "array list"))
        see_index(s, call->left, call->list);
    if (call->list && call->list->kind == SYNTAX_INDEX && syntax_contains(call, SYNTAX_ELLIPSIS) &&
        syntax_is_number(call->list->right, 1) && variable)
        uses_of(r, variable)->is_indexed_one_to_n = true;
    if (!variable || !name_is_atomic_instruction(call->name))
        return;
    // In swap(lock, key), either may be the thread's own.
    Syntax *second = call->left || !call->list ? NULL : variable_of(call->list->next);
    bool is_exchange =
        second && library_function(call->name) == CALL_SWAP && syntax_is_statement(call);
    if (is_exchange && name_is_private(variable->name))
        variable = second;
    uses_of(r, variable)->is_atomic_operand = uses_of(r, variable)->is_written = true;
    uses_of(r, variable)->is_compared_with_zero |=
        call->list && syntax_count(call->list) > 2 && syntax_is_number(call->list->next, 0);
    for (const Syntax *argument = call->list; argument; argument = argument->next)
        uses_of(r, variable)->holds_id |= role_of(argument) == ID_OWN;
}

// for (k = 1; k <= n; k++), and exists k in 1..n
static bool runs_from_one(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_BINARY && syntax->op == OPERATOR_AND &&
           syntax_is_number(syntax->left->right, 1) && syntax->right->right &&
           syntax->right->op == OPERATOR_LESS_EQUAL && syntax->right->right->kind != SYNTAX_BINARY;
}

// k <= n, or k < n + 1
static bool is_up_to_count(const Syntax *test) {
    const Syntax *bound = test->right;
    bool is_one_more = bound->kind == SYNTAX_BINARY && bound->op == OPERATOR_ADD &&
                       syntax_is_number(bound->right, 1);
    bound = is_one_more ? bound->left : bound;
    return test->op == (is_one_more ? OPERATOR_LESS : OPERATOR_LESS_EQUAL) &&
           (bound->kind == SYNTAX_NAME || bound->kind == SYNTAX_MEMBER ||
            bound->kind == SYNTAX_THREAD_COUNT);
}

static void see_counter(Resolver *r, Syntax *loop) {
    const Syntax *test = loop->test;
    Syntax *counter = loop->declaration && syntax_find(loop->test, runs_from_one, NULL)
                          ? loop->declaration
                          : NULL;
    if (loop->kind == SYNTAX_FOR && loop->list && syntax_is_number(loop->list->right, 1) && test &&
        test->kind == SYNTAX_BINARY && is_up_to_count(test))
        counter = variable_of(test->left);
    if (counter)
        uses_of(r, counter)->role = ID_ONE_TO_N;
}

// In the order in which it runs. A routine is followed at its first call.
static void survey(Survey *s, Syntax *syntax, Table *seen, int depth);

static void survey_routine(Survey *s, Syntax *routine, const Syntax *argument, Table *seen,
                           int depth) {
    const char *key = arena_format(s->resolver->arena, "%p", (void *)routine);
    if (table_get(seen, key))
        return;
    table_set(seen, s->resolver->arena, key, routine);
    for (Syntax *parameter = routine->list; parameter && argument;
         parameter = parameter->next, argument = argument->next)
        uses_of(s->resolver, parameter)->role = role_of(argument);
    survey(s, routine->body, seen, depth);
}

static void survey(Survey *s, Syntax *syntax, Table *seen, int depth) {
    Resolver *r = s->resolver;
    if (depth > LIMIT_TREE_DEPTH || syntax->kind == SYNTAX_UNREADABLE)
        return;
    bool is_plain_write =
             syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax->left->kind == SYNTAX_NAME,
         tests_last = syntax->kind == SYNTAX_DO;
    if (syntax->kind == SYNTAX_FOR || syntax->kind == SYNTAX_FOR_IDS ||
        syntax->kind == SYNTAX_EXISTS || syntax->kind == SYNTAX_FORALL)
        see_counter(r, syntax);
    Syntax *const children[] = {is_plain_write ? NULL : syntax->left,
                                syntax->list,
                                tests_last ? NULL : syntax->test,
                                syntax->body,
                                syntax->right,
                                tests_last ? syntax->test : NULL};
    for (size_t k = 0; k < COUNT_OF(children); k++)
        for (Syntax *child = children[k]; child; child = child->next)
            survey(s, child, seen, depth + 1);
    Syntax *written = syntax->kind == SYNTAX_VARIABLE && syntax->right ? syntax
                      : syntax_assigns(syntax)                         ? variable_of(syntax->left)
                                                                       : NULL;
    if (written)
        see_write(s, written, syntax);
    if (!s->root)
        return;
    if ((syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER) && variable_of(syntax))
        see_read(s, syntax);
    if (syntax->kind == SYNTAX_INDEX)
        see_index(s, syntax->left, syntax->right);
    if (role_of(syntax) == ID_OTHER &&
        (syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_OTHER_ID))
        r->plan->two_threads = syntax->span;
    if (syntax->kind != SYNTAX_CALL)
        return;
    see_call(s, syntax);
    // Inside a part of a larger lock, "my id" may well be another number.
    const Callee *callee = table_get(&r->outline->callees, syntax->name);
    if (callee && callee->definitions && !callee->definitions->next &&
        (!syntax->left || syntax_is_name(syntax->left, "this")))
        survey_routine(s, callee->definitions->syntax, syntax->list, seen, depth + 1);
}

// A variable that a thread reads before writing it, or waits on, is how it hears from the others.
static bool looks_private(const Syntax *variable) {
    const Uses *uses = variable->uses;
    if (variable->list || variable->type.is_shared || !uses->is_written || uses->is_atomic_operand)
        return false;
    if (uses->is_counter || (name_is_private(variable->name) && !uses->is_read_first) ||
        (variable->is_undeclared && name_has(variable->name, "local my")))
        return true;
    if (!variable->is_undeclared || uses->is_read_first || !uses->is_read || variable->test ||
        name_has(variable->name, "turn victim last lock owner"))
        return false;
    return uses->is_fetched || uses->is_index ||
           !(uses->holds_id || uses->is_awaited || uses->has_many_writers);
}

static bool is_personal(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_OWN_ID || syntax->kind == SYNTAX_OTHER_ID;
}

static void settle_owner(Resolver *r, Syntax *variable) {
    bool is_global = variable->parent == r->outline->file;
    if (is_global && variable->right && variable->right->kind != SYNTAX_NEW &&
        syntax_find(variable->right, is_personal, NULL) &&
        !(variable->uses->is_awaited && variable->uses->holds_id &&
          !name_is_private(variable->name)))
        variable->type.is_local = true;
    // Each process has its own globals, though the author may have meant otherwise.
    if (is_global && r->plan->forks && !variable->type.pointers && !variable->type.is_const &&
        variable->uses->is_assigned && outline_sort(r->outline, variable->type) <= SORT_TRUTH) {
        variable->type.is_local = true;
        if (!paste_has(r->paste, "mmap shmat") && table_get(&r->outline->awaited, variable->name))
            paste_warn(r->paste, variable->span,
                       "after fork() each process has its own copy of '%s', so it keeps nobody "
                       "out; put it in memory from mmap() or shmat(), or use threads",
                       variable->name);
    }
    if (!is_global || variable->type.is_local ||
        !(variable->is_undeclared || r->paste->language == LANGUAGE_PSEUDOCODE) ||
        !looks_private(variable))
        return;
    variable->type.is_local = true;
    variable->guess = arena_format(
        r->arena, "'%s' is taken as each thread's own; declare it 'shared' if it is not",
        variable->name);
}

void survey_uses(Resolver *r) {
    Syntax *file = r->outline->file;
    Survey s = {.resolver = r};
    syntax_find(file, see_assignment, r);
    syntax_find(file, see_given_id, r);
    for (const Link *link = r->outline->routines; link; link = link->next)
        if (routine_is_constructor(link->syntax))
            survey(&s, link->syntax->body, &(Table){0}, 0);
    for (Syntax *item = file->list; item; item = item->next) {
        if (item->kind == SYNTAX_VARIABLE)
            survey(&s, item, &(Table){0}, 0);
        // An undeclared variable that is given a first value keeps it in `test`.
        Syntax *set = item->kind == SYNTAX_ASSIGN ? variable_of(item->left) : NULL;
        if (set && set->is_undeclared && !set->list && item->right->kind <= SYNTAX_BOOLEAN)
            set->test = item->right;
    }
    for (int k = 0; k < r->plan->root_count; k++) {
        s.root = r->plan->kind == PLAN_THREADS ? k + 1 : 1;
        survey_routine(&s, r->plan->roots[k].routine, r->plan->roots[k].arguments, &(Table){0}, 0);
    }
    for (const Link *link = r->variables; link; link = link->next)
        settle_owner(r, link->syntax);
}
