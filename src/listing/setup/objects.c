// Declarations, first values and constructors.
#include "listing/setup/evaluator.h"

Object *make_object(Evaluator *e, Sort sort, TypeName type, Span span) {
    Object *object = object_new(e->arena, e->heap, sort, type, span);
    object->guards = e->guards;
    const char *name = type.name ? type.name : "";
    if (sort == SORT_MUTEX && word_in(name, "ReentrantLock recursive_mutex CRITICAL_SECTION"))
        object->modifiers = MODIFIER_REENTRANT;
    if (sort == SORT_SEMAPHORE && (!e->paste->is_excerpt || word_in(name, "sem_t")))
        object->modifiers = MODIFIER_BARGING;
    if (word_in(name, "fifo_semaphore fifo_condition"))
        object->modifiers = MODIFIER_FIFO;
    if (sort == SORT_THREAD)
        *object_slot(e->arena, object, &KEY_NAME) =
            (Datum){DATUM_TEXT, .text = arena_format(e->arena, "Thread-%d", e->thread_objects++)};
    return object;
}

// What a variable of this type holds before anything is assigned.
static Datum blank(Evaluator *e, TypeName type, Syntax *sizes, Span span) {
    Sort sort = outline_sort(e->outline, type);
    Datum datum = {0};
    if (sort == SORT_ARRAY && (sizes || type.is_list)) {
        datum = create_array(e, type, sizes, span);
    } else if (sort >= SORT_OBJECT && !type.pointers && !type.dimensions &&
               e->paste->language != LANGUAGE_JAVA) {
        Syntax *class = outline_class(e->outline, type.name);
        if (sort == SORT_OBJECT && !class)
            return datum;
        datum = datum_object(make_object(e, sort, type, span));
        if (class)
            construct(e, datum.object, class, NULL, true);
    }
    datum.is_inline = datum.object != NULL;
    return datum;
}

static void fill_with_blanks(Evaluator *e, Object *array, int from, Syntax *sizes) {
    TypeName item = outline_item_type(e->outline, array->type);
    for (int k = from; k < array->length && !e->is_stopped; k++) {
        Datum datum = blank(e, item, sizes, array->span);
        if (!datum.object)
            break;
        spot_store(e, spot_of_item(e, array, k), datum);
    }
    e->steps += array->length / 8;
}

// array[1..n] keeps an unused element 0, so that the others keep their numbers.
Datum create_array(Evaluator *e, TypeName type, Syntax *sizes, Span span) {
    Object *array = make_object(e, SORT_ARRAY, type, span);
    Datum size = sizes && sizes->kind != SYNTAX_ELLIPSIS ? evaluate(e, sizes) : datum_unknown(NULL);
    if (size.kind == DATUM_UNKNOWN && size.text)
        array->guess = arena_format(
            e->arena, "the array of line %d is taken to have one element for each thread, as %s",
            paste_line(e->paste, span), size.text);
    if (!sizes && type.is_list)
        size = datum_number(0);
    object_resize(e->arena, array,
                  datum_is_number(size) ? size : datum_crowd(e->arena, e->plan, span));
    if (setup_descend(e, &(Syntax){.span = span})) {
        fill_with_blanks(e, array, 0, sizes ? sizes->next : NULL);
        e->depth--;
    }
    return datum_object(array);
}

Datum give_type(Evaluator *e, Datum datum, TypeName type) {
    Object *memory = datum.object;
    TypeName item = outline_item_type(e->outline, type);
    if (!memory->is_raw || !type.pointers || outline_sort(e->outline, item) == SORT_UNSTATED)
        return datum;
    memory->is_raw = false;
    memory->type = item;
    memory->type.dimensions++;
    fill_with_blanks(e, memory, 0, NULL);
    if (memory->length != 1 || datum_varies(memory->size) || !memory->items[0].object)
        return datum;
    memory->items[0].object->holder = NULL;
    memory->items[0].object->is_mapped = memory->is_mapped;
    return datum_object(memory->items[0].object);
}

static void declare_here(Evaluator *e, Spot spot, Syntax *variable) {
    Syntax *value = variable->right ? variable->right : variable->test;
    bool is_made =
        !value || (value->kind != SYNTAX_NEW && (value->kind != SYNTAX_VALUES || variable->list));
    *spot.datum = (Datum){0};
    if (variable->type.is_reference && value) {
        Spot target = locate(e, value);
        *spot.datum = spot_address(e, target);
        *(target.datum->is_inline || !target.object ? &spot.datum->is_inline
                                                    : &spot.datum->is_alias) =
            spot.datum->object != NULL;
        return;
    }
    if (is_made && !variable->type.is_reference)
        spot_store(e, spot, blank(e, spot.type, variable->list, variable->span));
    if (variable->is_undeclared && !spot.datum->object &&
        outline_class(e->outline, spot.type.name)) // a thread's own node
        spot_store(e, spot,
                   create_object(e, &(Syntax){SYNTAX_NEW, variable->span, .type = spot.type}));
    if (value)
        initialise(e, spot, value);
    spot.datum->is_inline |= spot.datum->object && e->paste->language == LANGUAGE_C &&
                             !spot.type.pointers &&
                             outline_sort(e->outline, spot.type) >= SORT_OBJECT;
}

void declare_variable(Evaluator *e, Object *owner, Syntax *variable) {
    TypeName type = outline_type_of(e->outline, variable);
    Datum *datum = object_slot(e->arena, owner, variable);
    if (owner != e->heap->statics || !variable->type.is_local) {
        declare_here(e, (Spot){owner, variable, 0, datum, type}, variable);
        return;
    }
    if (!datum->object) {
        type.dimensions++;
        Object *own = make_object(e, SORT_PER_THREAD, type, variable->span);
        own->holder = owner;
        own->held_as = variable;
        *datum = (Datum){DATUM_OBJECT, .object = own, .is_alias = true};
    }
    int thread = e->thread;
    if (e->plan->kind == PLAN_DRIVER && !e->plan->root_count) {
        e->unfinished = arena_copy(e->arena, &(Link){variable, e->unfinished}, 1, sizeof(Link));
        declare_here(e, spot_of_item(e, datum->object, MAIN_THREAD), variable);
    } else
        for (e->thread = 0; e->thread < e->plan->threads; e->thread++)
            declare_here(e, spot_of_item(e, datum->object, e->thread), variable);
    e->thread = thread;
}

// {true, false, ..., false}; and in pseudocode, {false} is the value of every element.
static void array_values(Evaluator *e, Spot spot, Syntax *values) {
    Object *array = spot.datum->is_inline ? spot.datum->object : NULL;
    const Syntax *size = spot.key ? spot.key->list : NULL;
    int k = spot.key && variable_starts_at_one(spot.key), count = syntax_count(values->list);
    bool repeats = syntax_contains(values, SYNTAX_ELLIPSIS) ||
                   (count == 1 && e->paste->language == LANGUAGE_PSEUDOCODE);
    if (!array)
        array = spot_store(e, spot, create_array(e, spot.type, NULL, values->span)).object;
    if (e->paste->source->text[values->span.offset] == '(' && spot.type.is_list &&
        values->list) { // vector(size, value)
        Datum length = evaluate(e, values->list);
        object_resize(e->arena, array,
                      datum_is_number(length) ? length
                                              : datum_crowd(e->arena, e->plan, values->span));
        fill_with_blanks(e, array, 0, NULL);
        for (k = 0; values->list->next && k < array->length; k++)
            initialise(e, spot_of_item(e, array, k), values->list->next);
        return;
    }
    if (!repeats && count &&
        (size ? size->kind == SYNTAX_ELLIPSIS : !spot.datum->is_inline || spot.type.is_list))
        object_resize(e->arena, array, datum_number(k + count));
    Syntax *value = values->list;
    for (; value && k < array->length; k++) {
        initialise(e, spot_of_item(e, array, k), value);
        if (!repeats || (value->next && value->next->kind != SYNTAX_ELLIPSIS))
            value = value->next;
    }
}

static void struct_values(Evaluator *e, Object *object, Syntax *values) {
    Syntax *field = object->class->list;
    for (Syntax *value = values->list; value; value = value->next, field = field->next) {
        if (value->kind == SYNTAX_FIELD)
            field = outline_field(e->outline, object->class, value->name);
        while (field && field->kind != SYNTAX_VARIABLE)
            field = field->next;
        if (!field)
            return;
        initialise(e, spot_of_field(e, object, field),
                   value->kind == SYNTAX_FIELD ? value->right : value);
    }
}

void initialise(Evaluator *e, Spot spot, Syntax *value) {
    Sort sort = outline_sort(e->outline, spot.type);
    if (spot.key && spot.key->type.is_reference && spot.datum->kind == DATUM_UNSET &&
        value->kind == SYNTAX_VALUES && value->list) {
        declare_here(e, spot, &(Syntax){.type = spot.key->type, .right = value->list});
    } else if (value->kind != SYNTAX_VALUES &&
               !(value->kind == SYNTAX_TUPLE && sort == SORT_ARRAY)) {
        spot_store(e, spot, evaluate(e, value));
    } else if (!setup_descend(e, value)) {
        return;
    } else {
        Syntax creation = {SYNTAX_NEW, value->span, .type = spot.type, .list = value->list};
        if (sort == SORT_ARRAY)
            array_values(e, spot, value);
        else if (sort == SORT_THREAD && value->list)
            spot_store(e, spot, spawn_function(e, value->list));
        else if (sort >= SORT_OBJECT && !spot.type.pointers) {
            Datum made = create_object(e, &creation);
            made.is_inline = made.object != NULL;
            *spot.datum = (Datum){0};
            spot_store(e, spot, made);
        } else if (value->list)
            initialise(e, spot, value->list);
        e->depth--;
    }
}

// What `new T(...)` or super(...) does when T is the library's.
static void construct_builtin(Evaluator *e, Object *object, Syntax *arguments) {
    for (Syntax *argument = arguments; argument; argument = argument->next) {
        Datum datum = evaluate(e, argument);
        if (object->sort == SORT_THREAD) {
            *object_slot(e->arena, object, datum.object ? &KEY_TARGET : &KEY_NAME) = datum;
        } else if (object->sort == SORT_ARRAY && datum.object) {
            object_resize(e->arena, object, datum.object->size);
            for (int k = 0; k < object->length; k++)
                spot_store(e, spot_of_item(e, object, k), datum.object->items[k]);
        } else if (object->sort == SORT_ARRAY && name_has(object->type.name, "atomic")) {
            object_resize(e->arena, object,
                          datum_is_number(datum) ? datum
                                                 : datum_crowd(e->arena, e->plan, object->span));
        } else if (datum.kind == DATUM_TRUTH &&
                   (object->sort == SORT_MUTEX || object->sort == SORT_SEMAPHORE)) {
            object->modifiers =
                datum.number != 0
                    ? (object->modifiers & ~(unsigned)MODIFIER_BARGING) | MODIFIER_FIFO
                    : object->modifiers;
        } else if (object->sort == SORT_CELL || object->sort == SORT_SEMAPHORE) {
            spot_store(e, spot_of_item(e, object, 0), datum);
        }
    }
}

// `has_fields` is false when one constructor calls another of its own class.
void construct(Evaluator *e, Object *object, Syntax *class, Syntax *list, bool has_fields) {
    Syntax *constructor = class && class->name
                              ? outline_method(e->outline, class, class->name, syntax_count(list))
                              : NULL;
    if (class && !constructor && class->members->constructor &&
        syntax_count(class->members->constructor->list) == syntax_count(list))
        constructor = class->members->constructor;
    if (!class || !setup_descend(e, class)) {
        construct_builtin(e, object, list);
        return;
    }
    Datum arguments[MOST_ARGUMENTS] = {0};
    object->class = object->class ? object->class : class;
    if (constructor)
        gather_arguments(e, constructor, list, arguments);
    const Syntax *first = constructor ? constructor->body->list : NULL;
    while (first && first->kind == SYNTAX_SECTION)
        first = first->next;
    bool calls_base = first && first->kind == SYNTAX_CALL && word_in(first->name, "this super");
    if (!calls_base && has_fields && class->type.name)
        construct(e, object, outline_class(e->outline, class->type.name), constructor ? NULL : list,
                  true);
    Frame frame = {.self = object,
                   .locals = make_object(e, SORT_OBJECT, (TypeName){0}, class->span),
                   .caller = e->frame};
    e->frame = &frame;
    for (Syntax *item = has_fields ? class->list : NULL; item; item = item->next) {
        if (item->kind == SYNTAX_VARIABLE && !item->type.is_static)
            declare_variable(e, object, item);
        if (item->kind == SYNTAX_BLOCK && !item->type.is_static)
            run_statements(e, item->list);
    }
    e->frame = frame.caller;
    if (constructor)
        invoke(e, constructor, object, arguments);
    else if (!class->type.name && e->paste->language != LANGUAGE_JAVA)
        struct_values(e, object, &(Syntax){.list = list});
    e->depth--;
}

typedef struct {
    Evaluator *evaluator;
    Object *closure;
} Capture;

static bool is_by_reference(const Syntax *lambda, const char *name) {
    bool by_default = false;
    for (const Syntax *capture = lambda->kind == SYNTAX_FUNCTION ? lambda->test : NULL; capture;
         capture = capture->next) {
        if (word_in(name, capture->name))
            return capture->type.is_reference;
        by_default |= word_in(capture->name, "&");
    }
    return by_default;
}

static bool capture_local(Syntax *syntax, void *context) {
    const Capture *capture = context;
    Evaluator *e = capture->evaluator;
    Object *closure = capture->closure;
    Syntax *variable =
        syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_CALL ? syntax->declaration : NULL;
    if (!variable || variable->kind != SYNTAX_VARIABLE || !syntax_is_local(variable) ||
        syntax_is_within(variable, closure->class) || object_find(closure, variable))
        return false;
    Spot spot = spot_of_variable(e, variable);
    Datum datum = *spot.datum;
    if (is_by_reference(closure->class, variable->name) && !datum.is_inline) {
        datum = spot_address(e, spot);
        datum.is_alias = datum.object != NULL;
    }
    *object_slot(e->arena, closure, variable) = datum;
    return false;
}

static void capture(Evaluator *e, Object *closure) {
    if (e->frame->self)
        *object_slot(e->arena, closure, &KEY_OUTER) = datum_object(e->frame->self);
    if (syntax_routine(closure->class))
        syntax_find(closure->class, capture_local, &(Capture){e, closure});
}

Datum create_closure(Evaluator *e, Syntax *function) {
    Object *closure = make_object(e, SORT_OBJECT, (TypeName){0}, function->span);
    closure->class = function;
    if (!function->name)
        capture(e, closure);
    return datum_object(closure);
}

Datum create_object(Evaluator *e, Syntax *creation) {
    TypeName type = outline_resolve(e->outline, creation->type);
    Syntax *class = creation_class(e->outline, creation);
    type.pointers = 0; // make_unique<T> names T *
    Sort sort = class ? outline_base_sort(e->outline, class) : outline_sort(e->outline, type);
    if (type.is_list ||
        (sort <= SORT_REAL && e->paste->language == LANGUAGE_C)) { // vector<int>(n), new int(0)
        type.dimensions += !type.is_list;
        Spot spot = spot_nowhere(e, (Datum){0});
        spot.type = type;
        array_values(
            e, spot,
            &(Syntax){SYNTAX_VALUES,
                      creation->list ? (Span){creation->list->span.offset - 1, 1} : creation->span,
                      .list = creation->list ? creation->list
                              : type.is_list ? NULL
                                             : syntax_number(e->arena, 0, creation->span)});
        return spot_load(spot);
    }
    if (sort <= SORT_TEXT && creation->list)
        return evaluate(e, creation->list); // new Integer(3)
    Object *object =
        make_object(e, sort == SORT_UNSTATED || (class && sort < SORT_THREAD) ? SORT_OBJECT : sort,
                    type, creation->span);
    object->class = class;
    if (class)
        capture(e, object);
    if (creation->left)
        *object_slot(e->arena, object, &KEY_OUTER) = evaluate(e, creation->left);
    if (sort == SORT_PER_THREAD)
        e->per_thread =
            arena_copy(e->arena, &(Slot){.datum = datum_object(object), .next = e->per_thread}, 1,
                       sizeof(Slot));
    construct(e, object, class, creation->list, true);
    return datum_object(object);
}
