// Calls of the listing's own routines, and the roots in which threads start.
#include "listing/model/builder.h"

#include <string.h>

void routine_open(Builder *b, Scope *scope, Syntax *source, const char *name, Span span) {
    *scope = (Scope){
        .source = source, .routine = arena_alloc(b->arena, 1, sizeof(Routine)), .caller = b->scope};
    TypeName type = source ? outline_type_of(b->outline, source) : (TypeName){0};
    *scope->routine = (Routine){
        .name = name, .span = span, .result = variable_new(b->model, NULL, NULL, type, span)};
    b->scope = scope;
}

Term *routine_pass(Builder *b, const char *name, Term *value) {
    terms_add(&b->scope->arguments, term_temporary(b, name, value, value->span));
    return place_of_local(b, b->scope->arguments.last->variable, value->span);
}

Term *routine_close(Builder *b, Term *statements, Span span) {
    Term *call = term_new(b, TERM_CALL, span);
    Routine *routine = call->routine = b->scope->routine;
    routine->body = statements && statements->kind == TERM_NODE && statements->node == NODE_BLOCK &&
                            !statements->next
                        ? statements
                        : term_block(b, statements, span);
    call->list = b->scope->arguments.first;
    call->group = routine->result->content;
    call->is_truth = routine->result->holds_truth && !routine->result->holds_number;
    call->is_inline = b->scope->source && b->scope->source->type.is_reference;
    b->scope = b->scope->caller;
    return call;
}

Term *term_return(Builder *b, Term *value, Span span) {
    Term *term = term_new(b, TERM_RETURN, span);
    term->variable = b->scope->routine->result;
    term->right = value ? see_write(b, term, value) : NULL;
    return term;
}

static bool is_atomic_step(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_ATOMIC;
}

// An excerpt; or C that is only a model of the instruction, as its main starts no threads to race.
static bool is_from_book(const Builder *b, const Syntax *routine) {
    const Syntax *main = b->plan->main;
    return b->paste->is_excerpt ||
           (b->paste->language == LANGUAGE_C && main && !(main->marks & MARK_SPAWNS) &&
            b->plan->kind == PLAN_ROUTINES && !syntax_find(routine->body, is_atomic_step, NULL));
}

// Textbooks define an instruction by a function, and say in the text that it is atomic.
static Term *routine_body(Builder *b, Syntax *routine) {
    Syntax *body = routine->body;
    bool is_named = routine->kind == SYNTAX_FUNCTION && routine->name &&
                    name_is_atomic_instruction(routine->name),
         is_atomic = routine->type.is_atomic && !routine->type.pointers;
    if (body->kind < SYNTAX_BLOCK)
        return term_return(b, translate(b, body), body->span);
    if (routine->type.is_synchronized) {
        Variable *self = b->scope->routine->self;
        return term_block(
            b,
            translate_synchronized(
                b, self && !routine->type.is_static ? place_of_local(b, self, routine->span) : NULL,
                routine, body),
            body->span);
    }
    if (is_named && !is_atomic && is_from_book(b, routine)) {
        paste_warn(b->paste, routine->span,
                   "%s() is taken as the definition of one atomic instruction; as a plain function "
                   "it would be several steps, and the lock would fail",
                   routine->name);
        is_atomic = true;
    } else if (is_named && !is_atomic && !name_has(routine->name, "get increment") &&
               !syntax_find(body, is_atomic_step, NULL)) {
        paste_warn(b->paste, routine->span,
                   "%s() is named like an atomic instruction, but it is a plain function, so other "
                   "threads can move between its steps; to mean the instruction, delete it or wrap "
                   "its body in atomic { }",
                   routine->name);
    }
    Term *block = translate_block(b, body);
    return is_atomic
               ? term_block(b, term_node(b, NODE_ATOMIC, NULL, block, routine->span), body->span)
               : block;
}

// Each level of a recursion is a routine of its own.
static bool is_too_deep(Builder *b, const Syntax *routine) {
    enum { LEAST = 4 };
    int depth = 0, most = b->plan->threads < LEAST           ? LEAST
                          : b->plan->threads < LIMIT_THREADS ? b->plan->threads + 1
                                                             : LIMIT_THREADS;
    for (const Scope *scope = b->scope; scope; scope = scope->caller)
        depth += scope->source == routine;
    b->model->has_recursion |= depth > 0;
    if (depth == most)
        paste_note(b->paste,
                   "%s calls itself, and is followed %d calls deep; a deeper call would count as a "
                   "failed assertion",
                   routine_title(b->arena, routine), most);
    return depth == most;
}

static Term *invoke(Builder *b, Syntax *routine, Term *self, Syntax *arguments, Span span,
                    Term *kept_result) {
    enum { MOST_PARAMETERS = 32 };
    Term *values[MOST_PARAMETERS] = {0};
    Scope scope;
    int count = 0;
    if (syntax_count(routine->list) > MOST_PARAMETERS)
        paste_fail_limit(b->paste, span, MOST_PARAMETERS, "arguments");
    if (is_too_deep(b, routine)) {
        routine_open(b, &scope, routine, "too_deep", span);
        return routine_close(b, term_failure(b, span), span);
    }
    for (Syntax *parameter = routine->list; parameter;
         parameter = parameter->next, arguments = arguments ? arguments->next : NULL) {
        if (!arguments && !parameter->right)
            paste_fail(b->paste, span, "nothing is passed as '%s'", parameter->name);
        Syntax *value = arguments ? arguments : parameter->right;
        // A book's excerpt may pass &lock to `bool &lock`.
        bool has_spare_sign = value->kind == SYNTAX_ADDRESS && parameter->type.is_reference &&
                              !parameter->type.pointers && b->paste->language == LANGUAGE_C;
        values[count++] = translate(b, has_spare_sign ? value->left : value);
    }
    bool is_door = plan_lists(b->plan->entries, routine) || plan_lists(b->plan->exits, routine);
    routine_open(b, &scope, routine, routine->name ? routine->name : "lambda", routine->span);
    scope.kept_result = kept_result;
    if (self && !routine->type.is_static)
        scope.routine->self = routine_pass(b, "this", self)->variable;
    count = 0;
    for (const Syntax *parameter = routine->list; parameter; parameter = parameter->next)
        terms_add(&scope.arguments, term_declare(b, parameter, values[count++], parameter->span));
    b->doors += is_door;
    Term *call = routine_close(b, routine_body(b, routine), span);
    b->doors -= is_door;
    if (is_door && !b->doors)
        rounds_see_call(b, routine, call);
    else if (!(routine->marks & MARK_WAITS) && routine->name &&
             phrase_of(routine->name) == PHRASE_CRITICAL)
        rounds_check_held(b, span);
    return call;
}

Term *translate_invoke(Builder *b, Syntax *routine, Term *self, Syntax *arguments, Span span) {
    return invoke(b, routine, self, arguments, span, NULL);
}

// An instruction that is defined in assembly, or in Pascal's way of giving a result, goes by its
// name; and so does a mere wrapper of the futex call.
static bool is_known_by_name(Builder *b, const Syntax *call, Syntax *routine) {
    if (library_function(call->name) == CALL_FUTEX && !call->left)
        return routine->body->list && !routine->body->list->next &&
               syntax_find(routine, syntax_calls, "syscall") && syntax_count(call->list) > 2;
    if (!name_is_atomic_instruction(call->name) || call->left)
        return false;
    const Syntax *operand =
        call->list && call->list->kind == SYNTAX_NAME ? call->list->declaration : NULL;
    bool lacks_address = b->paste->is_excerpt && routine->list && routine->list->type.pointers &&
                         operand && !operand->type.pointers && !operand->list &&
                         operand->parent == b->outline->file;
    bool is_known =
        lacks_address || syntax_contains(routine, SYNTAX_ASSEMBLY) ||
        (is_from_book(b, routine) && library_function(call->name) >= CALL_LOAD_LINKED) ||
        (!syntax_is_statement(call) && !syntax_find(routine, gives_value, NULL));
    if (is_known)
        paste_note(b->paste, "%s() is taken as the instruction that it is named for", call->name);
    return is_known;
}

static bool has_method(const Builder *b, Syntax *class, const Syntax *call) {
    return outline_method(b->outline, class, call->name, syntax_count(call->list)) != NULL;
}

// An object of some other class may join the group later, which slice/ then refuses.
static Term *call_method(Builder *b, Syntax *call, Term *object) {
    Group *group = group_of(object->group);
    Syntax *routine = group && group->class ? class_method(b->outline, group->class, call->name,
                                                           syntax_count(call->list))
                                            : NULL;
    if (!routine)
        return NULL;
    group->is_called = true;
    return translate_invoke(b, routine, routine->name && routine == group->class ? NULL : object,
                            call->list, call->span);
}

static Term *call_plain(Builder *b, Syntax *call) {
    Span span = call->span;
    Variable *own = b->scope->routine->self;
    if (word_in(call->name, "this super") && own) {
        Syntax *class = syntax_class(call);
        bool is_base = word_in(call->name, "super");
        return translate_constructor(b, place_of_local(b, own, span),
                                     is_base ? outline_class(b->outline, class->type.name) : class,
                                     call->list, is_base, span);
    }
    Term *result = call->declaration && !word_in(call->name, "sizeof")
                       ? call_method(b, call, place_of_variable(b, call->declaration, span))
                       : NULL;
    if (result)
        return result;
    for (Syntax *class = syntax_class(call); class; class = syntax_class(class)) {
        Syntax *routine = outline_method(b->outline, class, call->name, syntax_count(call->list));
        if (!routine)
            continue;
        if (is_known_by_name(b, call, routine))
            return translate_library(b, call, NULL);
        Term *object = class == b->outline->file || routine->type.is_static
                           ? NULL
                           : term_self(b, has_method, call, span);
        return object ? call_method(b, call, object)
                      : translate_invoke(b, routine, NULL, call->list, span);
    }
    // An abstract method, which only the object's own class defines.
    Term *self = own ? place_of_local(b, own, span) : NULL;
    const Group *group = self ? group_of(self->group) : NULL;
    if (group && group->class && group->class->kind == SYNTAX_CLASS &&
        has_method(b, group->class, call))
        return call_method(b, call, self);
    if (outline_class(b->outline, call->name))
        return translate_creation(
            b, &(Syntax){SYNTAX_NEW, span, .type.name = call->name, .list = call->list});
    return translate_library(b, call, NULL);
}

// Optional.of(text).ifPresent(System.out::println)
static bool only_prints(const Syntax *call) {
    const Syntax *action =
        call->list && call->list->kind == SYNTAX_FUNCTION ? call->list->body : NULL;
    return action && word_in(call->name, "ifPresent forEach") && action->kind == SYNTAX_CALL &&
           word_in(action->name, "print println") && !syntax_may_act(action->list);
}

Term *translate_call(Builder *b, Syntax *call) {
    Syntax *left = call->left;
    if (only_prints(call))
        return term_unknown(b, "text has no value in the model", false, translate_effects(b, left),
                            call->span);
    Term *search = translate_stream(b, call);
    if (search || !left)
        return search ? search : call_plain(b, call);
    Syntax *class =
        left->kind == SYNTAX_NAME && left->declaration && left->declaration->kind == SYNTAX_CLASS
            ? left->declaration
            : NULL;
    if (syntax_is_name(left, "super"))
        class = outline_class(b->outline, syntax_class(call)->type.name);
    Syntax *routine = outline_method(b->outline, class, call->name, syntax_count(call->list));
    Variable *own = b->scope->routine->self;
    if (routine)
        return translate_invoke(b, routine, own ? place_of_local(b, own, left->span) : NULL,
                                call->list, call->span);
    if (word_in(call->name, "getAsInt getAsLong orElse orElseThrow") && left->kind == SYNTAX_CALL &&
        left->left && left->left->kind == SYNTAX_CALL && word_in(left->left->name, "stream of") &&
        word_in(left->name, "max min"))
        return translate_library(b,
                                 &(Syntax){SYNTAX_CALL, call->span, .name = left->name,
                                           .list = left->left->list, .parent = call->parent},
                                 NULL);
    Term *receiver = translate(b, left);
    const Group *group = group_of(receiver->group);
    Action action = library_method(SORT_CELL, call->name);
    if (b->paste->language == LANGUAGE_C && term_is_place(receiver) &&
        receiver->variable->type.is_atomic && !receiver->variable->type.dimensions &&
        !receiver->is_inline && action >= CALL_LOAD)
        return translate_atomic(b, call, action, receiver);
    if (b->paste->language == LANGUAGE_C && term_is_place(receiver) &&
        receiver->variable->type.is_atomic && !receiver->is_inline &&
        name_in(call->name, "wait notifyone notifyall futexwait futexwakeone futexwakeall"))
        return translate_atomic_wait(b, call, receiver);
    if (group && group->sort == SORT_ARRAY && b->paste->language == LANGUAGE_C &&
        outline_defines(b->outline, call->name) && !library_method(SORT_ARRAY, call->name))
        receiver = place_pointee(b, receiver, NULL, left->span);
    bool is_current = group && group->is_thread && !group_is_reference(group);
    Term *object = is_current ? term_thread_object(b, left->span) : receiver;
    Term *result = object && (!is_current || group_of(object->group)->sort == SORT_THREAD)
                       ? call_method(b, call, object)
                       : NULL;
    return result ? result : translate_library(b, call, receiver);
}

static Term *translate_root(Builder *b, const Root *root) {
    Span span = root->routine->span;
    Scope outside;
    b->root = root;
    b->held = 0;
    b->acquired = NULL;
    int exits = b->exits, sections = b->sections;
    routine_open(b, &outside, NULL, root->name, span);
    Term *self = root->receiver ? translate(b, root->receiver) : NULL;
    Term *call = invoke(b, root->routine, self, root->arguments, span,
                        root->result ? place_of_variable(b, root->result, span) : NULL);
    if (b->exits > exits && b->sections == sections && !b->owes_section)
        paste_fail(b->paste, span,
                   "this thread releases what it never takes, so the threads signal to each other, "
                   "and do not use a lock");
    if (root->enrolment) {
        Term *flag = place_of_variable(b, root->is_enrolled, span),
             *first = translate_invoke(b, root->enrolment, self, NULL, span);
        first->next =
            term_assign(b, term_copy(b, flag), OPERATOR_NONE, term_truth(b, true, span), span);
        Term *once = term_node(b, NODE_IF, term_binary(b, OPERATOR_NOT, flag, NULL, span),
                               term_block(b, first, span), span);
        once->next = call;
        return routine_close(b, once, span);
    }
    b->model->has_endless_loop |= root->repeats;
    if (root->repeats)
        return routine_close(
            b, term_node(b, NODE_WHILE, term_truth(b, true, span), term_block(b, call, span), span),
            span);
    if (root->retries)
        return routine_close(b,
                             term_node(b, NODE_WHILE,
                                       term_binary(b, OPERATOR_NOT, call, NULL, span),
                                       term_block(b, NULL, span), span),
                             span);
    b->scope = NULL;
    return call;
}

// if (i == 0) lock0(); else lock1();
static Term *join_twins(Builder *b, Term *first, Term *second) {
    Span span = first->span;
    Scope scope;
    routine_open(b, &scope, NULL, first->routine->name, span);
    Term *is_first = term_binary(b, OPERATOR_EQUAL, term_new(b, TERM_INDEX, span),
                                 term_number(b, 0, span), span);
    Term *choice = term_node(b, NODE_IF, is_first, term_block(b, first, span), span);
    choice->right = term_block(b, second, second->span);
    return routine_close(b, choice, span);
}

static bool is_method_of(const Syntax *class, const Routine *routine) {
    const Syntax *method = class->list;
    while (method && method->span.offset != routine->span.offset)
        method = method->next;
    return method != NULL;
}

static void warn_of_unused_locks(const Model *m) {
    for (const Link *entry = m->locks ? m->plan->entries : NULL; entry; entry = entry->next) {
        const TermLink *call = m->locks;
        while (call && entry->syntax->parent->name &&
               !is_method_of(entry->syntax->parent, call->term->routine))
            call = call->next;
        if (call)
            continue;
        const char *title = routine_title(m->arena, entry->syntax);
        paste_warn(m->paste, entry->syntax->span,
                   "the first threads that main() starts do not take this lock, so the "
                   "verdicts say nothing of it; --lock %.*s judges it",
                   (int)strcspn(title, "("), title);
    }
}

Model *build_model(Paste *paste, const Outline *outline, const Plan *plan, Heap *heap) {
    Model *m = arena_alloc(paste->arena, 1, sizeof *m);
    *m = (Model){
        .paste = paste, .arena = paste->arena, .outline = outline, .plan = plan, .heap = heap};
    Builder builder = {
        .model = m, .paste = paste, .arena = paste->arena, .outline = outline, .plan = plan};
    m->statics = group_new(m, (Span){0, 0});
    group_add(m, m->statics, datum_object(heap->statics));
    int entrants = 0;
    for (int k = 0; k < plan->root_count; k++) {
        int sections = builder.sections;
        m->roots[k] = translate_root(&builder, &plan->roots[k]);
        entrants += builder.sections > sections;
    }
    if (plan->kind == PLAN_DRIVER && plan->root_count > 1 && entrants == 1)
        paste_warn(paste, plan->main->span,
                   "only one thread has a critical section, so mutual exclusion cannot fail; mark "
                   "the others' with the words 'critical section'");
    bool joins = plan->has_twins && plan->kind == PLAN_ROUTINES;
    m->root_count = joins ? plan->root_count / 2 : plan->root_count;
    for (int k = 0; joins && k < m->root_count; k++)
        m->roots[k] = join_twins(&builder, m->roots[k], m->roots[k + m->root_count]);
    split_values(&builder);
    m->has_critical = builder.sections > 0 || (plan->kind == PLAN_ROUTINES && plan->has_critical);
    m->has_endless_loop |= plan->kind == PLAN_ROUTINES;
    warn_of_unused_locks(m);
    if (plan->kind == PLAN_DRIVER && plan->has_critical && !m->has_critical)
        paste_fail(paste, plan->main->span, "the threads that main() starts never %s",
                   plan->entries ? arena_format(paste->arena, "call %s",
                                                routine_title(paste->arena, plan->entries->syntax))
                                 : "come to the critical section");
    return m;
}
