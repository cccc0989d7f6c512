// Calls: of the listing's own routines, and of the library's.
#include "listing/setup/evaluator.h"

void gather_arguments(Evaluator *e, const Syntax *routine, Syntax *list,
                      Datum arguments[MOST_ARGUMENTS]) {
    Syntax *parameter = routine->list;
    for (int k = 0; k < MOST_ARGUMENTS && parameter;
         k++, parameter = parameter->next, list = list ? list->next : NULL) {
        Spot spot = list || parameter->right
                        ? locate(e, list ? list : parameter->right)
                        : spot_nowhere(e, datum_unknown("no argument is given for it"));
        arguments[k] = parameter->type.is_reference ? spot_address(e, spot) : spot_load(spot);
        if (parameter->type.is_reference && arguments[k].object)
            *(spot.datum->is_inline || !spot.object ? &arguments[k].is_inline
                                                    : &arguments[k].is_alias) = true;
    }
}

Datum invoke(Evaluator *e, Syntax *routine, Object *self, const Datum arguments[MOST_ARGUMENTS]) {
    Frame frame = {.routine = routine,
                   .self = self,
                   .locals = make_object(e, SORT_OBJECT, (TypeName){0}, routine->span),
                   .caller = e->frame};
    frame.locals->is_frame = true;
    e->heap->serial -= !e->newest_old; // frames do not count towards the limit
    int k = 0;
    for (const Syntax *parameter = routine->list; parameter && k < MOST_ARGUMENTS;
         parameter = parameter->next, k++) {
        if (arguments[k].is_alias)
            *object_slot(e->arena, frame.locals, parameter) = arguments[k];
        else
            spot_store(e, spot_of_field(e, frame.locals, parameter), arguments[k]);
    }
    e->frame = &frame;
    e->monitors += routine->type.is_synchronized;
    if (routine->body->kind == SYNTAX_BLOCK)
        run_statements(e, routine->body->list);
    else
        frame.result = evaluate(e, routine->body);
    e->monitors -= routine->type.is_synchronized;
    e->frame = frame.caller;
    Spot result = spot_nowhere(e, (Datum){0});
    result.type = outline_resolve(e->outline, routine->type);
    return spot_store(e, result, frame.result);
}

static bool is_thread_code(const Plan *plan, const Syntax *routine) {
    for (int k = 0; plan->kind != PLAN_DRIVER && k < plan->root_count; k++)
        if (plan->roots[k].routine == routine)
            return true;
    return false;
}

static Datum call_routine(Evaluator *e, Syntax *syntax, Syntax *routine, Object *self) {
    Start start = {.routine = routine, .self = routine->type.is_static ? NULL : self};
    bool is_in_main = e->plan->main && syntax_routine(syntax) == e->plan->main;
    gather_arguments(e, routine, syntax->list, start.arguments);
    bool takes_part =
        !(routine->marks & MARK_SPAWNS) &&
        ((routine->marks & MARK_CRITICAL) || is_thread_code(e->plan, routine) ||
         (e->start_count && (routine->marks & MARK_WAITS) && (routine->marks & MARK_WRITES)));
    if (!takes_part || !is_in_main || syntax->parent->kind == SYNTAX_NEW ||
        syntax->parent->kind == SYNTAX_CALL)
        return invoke(e, routine, start.self, start.arguments);
    // main() is one of the threads.
    if (e->start_count && plan_lists(e->plan->entries, routine))
        paste_fail(e->paste, syntax->span,
                   "main() takes the lock itself here, while its threads run");
    if (e->start_count)
        start_thread(e, start);
    e->is_stopped = true;
    return datum_unknown("the threads have started");
}

Datum spawn(Evaluator *e, Object *code, Object *handle, Syntax *list) {
    Start start = {.routine = code ? class_method(e->outline, code->class, "run", 0) : NULL,
                   .self = code,
                   .handle = handle};
    if (code && !start.routine)
        start.routine = class_method(e->outline, code->class, "call", 0);
    Object *target = code && code->sort == SORT_THREAD && !start.routine
                         ? object_slot(e->arena, code, &KEY_TARGET)->object
                         : NULL;
    if (target && (target->sort != SORT_THREAD || target->serial < code->serial ||
                   class_method(e->outline, target->class, "run", 0)))
        return spawn(e, target, handle, NULL);
    if (start.routine && start.routine->name && start.routine == code->class) {
        bool is_method =
            start.routine->parent != e->outline->file && !start.routine->type.is_static && list;
        start.self = is_method ? evaluate(e, list).object : NULL;
        list = is_method ? list->next : list;
    }
    if (start.routine)
        gather_arguments(e, start.routine, list, start.arguments);
    start_thread(e, start);
    return datum_number(0);
}

Datum spawn_function(Evaluator *e, Syntax *list) {
    return spawn(e, evaluate(e, list).object, NULL, list->next);
}

static Datum call_plain(Evaluator *e, Syntax *syntax) {
    int arity = syntax_count(syntax->list);
    Object *self = e->frame->self;
    if (word_in(syntax->name, "this super") && self) {
        Syntax *class = syntax_class(syntax);
        construct(
            e, self,
            word_in(syntax->name, "this") ? class : outline_class(e->outline, class->type.name),
            syntax->list, word_in(syntax->name, "super"));
        return datum_number(0);
    }
    if (word_in(syntax->name, "sizeof")) {
        const Object *array = syntax->declaration && syntax->declaration->list
                                  ? spot_of_variable(e, syntax->declaration).datum->object
                                  : NULL;
        return array ? array->size : datum_number(1);
    }
    Object *function =
        syntax->declaration ? spot_of_variable(e, syntax->declaration).datum->object : NULL;
    if (function && function->class && function->class->kind == SYNTAX_FUNCTION)
        return call_routine(e, syntax, function->class, function);
    for (; self; self = object_slot(e->arena, self, &KEY_OUTER)->object) {
        Syntax *method = outline_method(e->outline, self->class, syntax->name, arity);
        if (method)
            return call_routine(e, syntax, method, self);
        if (self->sort == SORT_THREAD && word_in(syntax->name, "start"))
            return spawn(e, self, self, NULL);
        if (self->sort == SORT_THREAD && word_in(syntax->name, "setName"))
            return *object_slot(e->arena, self, &KEY_NAME) = evaluate(e, syntax->list);
    }
    for (const Syntax *class = syntax_class(syntax); class; class = syntax_class(class)) {
        Syntax *routine = outline_method(e->outline, class, syntax->name, arity);
        if (routine)
            return call_routine(e, syntax, routine, NULL);
    }
    if (outline_class(e->outline, syntax->name))
        return create_object(e, &(Syntax){SYNTAX_NEW, syntax->span, .type.name = syntax->name,
                                          .list = syntax->list});
    return call_library(e, syntax, library_function(syntax->name),
                        spot_nowhere(e, datum_unknown("")));
}

Datum evaluate_call(Evaluator *e, Syntax *syntax) {
    Syntax *left = syntax->left;
    if (!left)
        return call_plain(e, syntax);
    int arity = syntax_count(syntax->list);
    Syntax *class =
        left->kind == SYNTAX_NAME && left->declaration && left->declaration->kind == SYNTAX_CLASS
            ? left->declaration
            : NULL;
    if (syntax_is_name(left, "super"))
        class = outline_class(e->outline, syntax_class(syntax)->type.name);
    Syntax *routine = outline_method(e->outline, class, syntax->name, arity);
    if (routine)
        return call_routine(e, syntax, routine, e->frame->self);
    if (word_in(syntax->name, "withInitial"))
        return call_factory(e, syntax, SORT_PER_THREAD);
    if (word_in(syntax->name, "newUpdater findVarHandle"))
        return call_factory(e, syntax, SORT_UPDATER);
    if (syntax_is_name(left, "Executors"))
        return call_factory(e, syntax, SORT_POOL);
    Spot receiver = locate(e, left);
    Object *object = receiver.datum->object;
    if (object && (routine = class_method(e->outline, object->class, syntax->name, arity)))
        return call_routine(e, syntax, routine, object);
    if (object && object->sort == SORT_THREAD && word_in(syntax->name, "setName"))
        return *object_slot(e->arena, object, &KEY_NAME) = evaluate(e, syntax->list);
    if (object && object->sort == SORT_INERT)
        return draw(e, syntax, object->type.name && word_in(object->type.name, "Scanner"));
    bool is_library = !receiver.object && receiver.datum->kind == DATUM_UNKNOWN;
    Action action = is_library ? library_function(syntax->name)
                               : library_method(object ? object->sort : SORT_NUMBER, syntax->name);
    if (!object && word_in(syntax->name, "join"))
        action = CALL_JOIN;
    if (action == CALL_UNKNOWN && starts_thread(syntax, (void *)e->outline) &&
        e->plan->kind == PLAN_DRIVER && !object)
        paste_fail(e->paste, syntax->span, "there is no telling what is started here%s%s",
                   receiver.datum->text ? ", as " : "",
                   receiver.datum->text ? receiver.datum->text : "");
    return call_library(e, syntax, is_library && action >= CALL_LOAD ? CALL_NOTHING : action,
                        receiver);
}
