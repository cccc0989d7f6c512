// Calls of the library, as far as they matter before the threads start.
#include "listing/setup/evaluator.h"

#include <stdlib.h>
#include <string.h>

static Datum mathematics(Evaluator *e, Syntax *syntax) {
    Datum a = evaluate(e, syntax->list),
          b = syntax->list && syntax->list->next ? evaluate(e, syntax->list->next) : a;
    if (!datum_is_number(a) || !datum_is_number(b))
        return datum_unknown(arena_format(e->arena, "%s() is not given numbers", syntax->name));
    return datum_function(syntax->name, a, b);
}

static void fill(Evaluator *e, Syntax *syntax, Object *array, Syntax *value) {
    Datum datum = value ? evaluate(e, value) : datum_number(0);
    Syntax *function = datum.object && word_in(syntax->name, "setAll") ? datum.object->class : NULL;
    if (word_in(syntax->name, "memset") && datum.number != 0 && datum.number != -1 && array &&
        outline_sort(e->outline, outline_item_type(e->outline, array->type)) != SORT_TRUTH)
        datum = datum_unknown("memset() fills it byte by byte");
    for (int k = 0; array && k < array->length && array->sort <= SORT_CELL; k++)
        spot_store(e, spot_of_item(e, array, k),
                   function
                       ? invoke(e, function, datum.object, (Datum[MOST_ARGUMENTS]){datum_number(k)})
                       : datum);
}

static Datum atomic(Evaluator *e, Syntax *syntax, Action action, Spot spot, Syntax *list) {
    Object *object = spot.datum->object;
    if (object && object->sort == SORT_ARRAY && syntax->left && list &&
        (e->paste->language != LANGUAGE_C || word_in(syntax->name, "at"))) {
        Datum index = evaluate(e, list);
        spot = spot_of_item(e, object, datum_is_number(index) ? index.number : -1);
        list = list->next;
    } else if (object && object->sort != SORT_OBJECT && syntax->left) {
        spot = spot_pointee(e, *spot.datum, object->sort == SORT_PER_THREAD ? e->thread : 0);
    }
    Datum old = spot_load(spot),
          value = list ? evaluate(e, list) : datum_number(action != CALL_CLEAR);
    if (action == CALL_LOAD)
        return old;
    if (action >= CALL_CAS) {
        note_skipped(e, syntax);
        return datum_unknown(
            arena_format(e->arena, "%s() is not run before the threads start", syntax->name));
    }
    if (action >= CALL_UPDATE)
        value = evaluate_operator(e, library_operator(syntax->name), old, value, syntax->span);
    e->monitors += action >= CALL_TEST_AND_SET;
    spot_store(e, spot, value);
    e->monitors -= action >= CALL_TEST_AND_SET;
    return action == CALL_UPDATE_THEN_GET ? value : old;
}

static Datum initialise_builtin(Evaluator *e, Syntax *syntax) {
    Object *object = evaluate(e, syntax->list).object;
    if (!object && e->paste->is_excerpt && syntax->list &&
        syntax->list->kind == SYNTAX_NAME) { // a pointer whose allocation is left out
        Spot pointer = locate(e, syntax->list);
        Sort sort = outline_sort(e->outline, pointer.type);
        if (pointer.object && sort >= SORT_MUTEX && sort <= SORT_SEMAPHORE)
            spot_store(e, pointer,
                       datum_object(object = make_object(
                                        e, sort, outline_item_type(e->outline, pointer.type),
                                        syntax->span)));
    }
    if (name_in(syntax->name, "semopen"))
        object = make_object(e, SORT_SEMAPHORE, (TypeName){.name = "sem_t"}, syntax->span);
    if (object && object->sort == SORT_SEMAPHORE)
        spot_store(e, spot_of_item(e, object, 0),
                   evaluate(e, syntax_argument(syntax, syntax_count(syntax->list) - 1)));
    if (object && object->sort == SORT_MUTEX && paste_has(e->paste, "PTHREAD_MUTEX_RECURSIVE"))
        object->modifiers = MODIFIER_REENTRANT;
    return name_in(syntax->name, "semopen") ? datum_object(object) : datum_number(0);
}

// The size is in elements, since every sizeof counts as 1.
static Datum allocate(Evaluator *e, Syntax *syntax) {
    Syntax *last =
        syntax_argument(syntax, word_in(syntax->name, "mmap shmget aligned_alloc memalign"));
    Datum size = evaluate(e, last);
    if (word_in(syntax->name, "shmat")) {
        if (size.kind == DATUM_NUMBER && size.number >= 1 && size.number <= e->segment_count)
            return datum_object(e->segments[(int)size.number - 1]);
        size = datum_unknown(NULL);
    }
    if (word_in(syntax->name, "calloc") && last && last->next)
        size = evaluate_operator(e, OPERATOR_MULTIPLY, size, evaluate(e, last->next), syntax->span);
    Object *memory = make_object(e, SORT_ARRAY, (TypeName){.dimensions = 1}, syntax->span);
    memory->is_raw = true;
    memory->is_mapped = word_in(syntax->name, "mmap shmget shmat");
    object_resize(e->arena, memory,
                  datum_is_number(size) && size.number > 0 && size.number * 8 <= LIMIT_REGISTERS
                      ? size
                      : datum_crowd(e->arena, e->plan, syntax->span));
    return datum_object(memory);
}

static Datum use_list(Evaluator *e, Syntax *syntax, Action action, Object *list) {
    TypeName item = outline_item_type(e->outline, list->type);
    Datum length = list->size, first = {0};
    if (action == CALL_APPEND && word_in(syntax->name, "emplace_back") && syntax->list &&
        outline_sort(e->outline, item) == SORT_THREAD && starts_thread(syntax, (void *)e->outline))
        return spawn_function(e, syntax->list);
    if (action == CALL_APPEND) {
        Syntax *value = syntax_argument(syntax, syntax_count(syntax->list) - 1);
        bool constructs = word_in(syntax->name, "emplace_back") && !item.pointers &&
                          outline_class(e->outline, item.name);
        first = evaluate(
            e, constructs ? &(Syntax){SYNTAX_NEW, syntax->span, .type = item, .list = syntax->list}
                          : value);
        first.is_inline = constructs && first.object;
        object_resize(
            e->arena, list,
            (Datum){DATUM_NUMBER, length.number + 1, .is_pinned = e->guards > list->guards});
        spot_store(e, spot_of_item(e, list, length.number), first);
    } else if (action == CALL_TAKE) {
        bool is_last = word_in(syntax->name, "pop_back") ||
                       (word_in(syntax->name, "pop") &&
                        word_in(list->type.name ? list->type.name : "", "Stack"));
        if (!list->length || (syntax->list && !syntax_is_number(syntax->list, 0)) ||
            (word_in(syntax->name, "pop") && !is_last))
            return list->size = datum_unknown("a list is changed in a way that is not supported");
        first = list->items[is_last ? list->length - 1 : 0];
        memmove(list->items, list->items + !is_last, (size_t)(list->length - 1) * sizeof first);
        object_resize(e->arena, list, datum_number(list->length - 1));
        return first;
    } else if (action == CALL_RESIZE && syntax->list) {
        Spot spot = spot_nowhere(e, (Datum){DATUM_OBJECT, .object = list, .is_inline = true});
        spot.type = list->type;
        initialise(
            e, spot,
            &(Syntax){SYNTAX_VALUES, {syntax->list->span.offset - 1, 1}, .list = syntax->list});
    } else if (action == CALL_FOR_EACH) {
        Object *function = evaluate(e, syntax->list).object;
        for (int k = 0; function && function->class && function->class->kind == SYNTAX_FUNCTION &&
                        k < list->length;
             k++)
            invoke(e, function->class, function, (Datum[MOST_ARGUMENTS]){list->items[k]});
    }
    return action == CALL_IS_EMPTY && datum_is_number(length)
               ? (Datum){DATUM_TRUTH, .number = length.number == 0}
               : length;
}

Datum read_input(Evaluator *e, Span span) {

    if (!e->plan->assumes_input)
        return datum_unknown("it is read from the input");
    paste_warn(
        e->paste, span,
        "each number that comes from the input is taken to be %d, and only that case is judged",
        ASSUMED_INPUT);
    return datum_number(ASSUMED_INPUT);
}

// What rand(), or a method of a Scanner or a Random, gives.
Datum draw(Evaluator *e, Syntax *call, bool is_input) {
    if (!e->plan->assumes_input || !word_in(call->name, "rand nextInt nextBoolean") ||
        syntax_count(call->list) > 1)
        return datum_unknown(arena_format(e->arena, "%s() has no value in the model", call->name));
    if (is_input)
        return read_input(e, call->span);
    paste_warn(e->paste, call->span,
               "the random numbers of the set-up are taken to be 0, 1, 2 and so on, and only that "
               "case is judged");
    Datum bound = call->list ? evaluate(e, call->list)
                             : datum_number(word_in(call->name, "nextBoolean") ? 2 : INT16_MAX);
    return evaluate_operator(e, OPERATOR_REMAINDER, datum_number(e->draws++), bound, call->span);
}

// What is not known may do anything to what it is handed.
static Datum call_unknown(Evaluator *e, Syntax *syntax, Action action) {
    Datum result =
        datum_unknown(arena_format(e->arena,
                                   action == CALL_UNKNOWN ? "%s() is not defined in this file"
                                                          : "%s() has no value in the model",
                                   syntax->name));
    for (Syntax *argument = syntax->list; argument; argument = argument->next) {
        if (action == CALL_INPUT && argument->kind == SYNTAX_ADDRESS)
            spot_store(e, locate(e, argument->left), read_input(e, syntax->span));
        else
            evaluate(e, argument);
    }
    if (action == CALL_UNKNOWN && (!syntax->left || syntax_is_statement(syntax)))
        note_skipped(e, syntax);
    return result;
}

// Arrays.asList(a, b) and Collections.nCopies(n, a)
static Datum make_list_of(Evaluator *e, Syntax *syntax) {
    Datum first = evaluate(e, syntax->list);
    bool repeats = word_in(syntax->name, "nCopies");
    if (repeats ? !datum_is_number(first)
                : first.object && first.object->sort == SORT_ARRAY && !syntax->list->next)
        return first;
    Object *list = make_object(e, SORT_ARRAY, (TypeName){.name = "List"}, syntax->span);
    object_resize(e->arena, list, repeats ? first : datum_number(syntax_count(syntax->list)));
    Datum item = repeats ? evaluate(e, syntax->list->next) : first;
    for (int k = 0; k < list->length; k++)
        spot_store(e, spot_of_item(e, list, k),
                   repeats || k == 0 ? item : evaluate(e, syntax_argument(syntax, k)));
    return datum_object(list);
}

Datum call_library(Evaluator *e, Syntax *syntax, Action action, Spot receiver) {
    Object *object = receiver.datum->object;
    Syntax *first = syntax->list;
    if (action >= CALL_LOAD)
        return receiver.datum->kind != DATUM_UNKNOWN && syntax->left
                   ? atomic(e, syntax, action, receiver, first)
               : first
                   ? atomic(e, syntax, action, spot_pointee(e, evaluate(e, first), 0), first->next)
                   : *receiver.datum;
    if (action >= CALL_LENGTH && action <= CALL_FOR_EACH && object)
        return use_list(e, syntax, action, object);
    if (action == CALL_MATHEMATICS || action == CALL_EXTREME)
        return mathematics(e, syntax);
    if (word_in(syntax->name, "shmget") && e->segment_count < MOST_SEGMENTS) {
        Object *segment = allocate(e, syntax).object;
        e->segments[e->segment_count % MOST_SEGMENTS] = segment;
        return datum_number(++e->segment_count);
    }
    if (word_in(syntax->name, "asList nCopies") && first)
        return make_list_of(e, syntax);
    if (word_in(syntax->name, "rand"))
        return draw(e, syntax, false);
    if (e->plan->assumes_input && word_in(syntax->name, "availableProcessors hardware_concurrency"))
        return read_input(e, syntax->span);
    if (action == CALL_ALLOCATE)
        return allocate(e, syntax);
    if (action == CALL_INITIALISE)
        return initialise_builtin(e, syntax);
    if (action == CALL_EQUALS)
        return evaluate_operator(e, OPERATOR_EQUAL,
                                 first && first->next ? evaluate(e, first->next)
                                                      : spot_load(receiver),
                                 evaluate(e, first), syntax->span);
    if (action == CALL_SAME) {
        Datum datum = first ? evaluate(e, first) : spot_load(receiver);
        if (datum.kind == DATUM_UNKNOWN && e->plan->assumes_input &&
            name_has(syntax->name, "parse atoi atol stoi strtol"))
            return read_input(e, syntax->span);
        return datum.kind == DATUM_TEXT && !name_has(syntax->name, "string")
                   ? datum_number((double)strtol(datum.text, NULL, 10))
                   : datum;
    }
    if (action == CALL_SPAWN && syntax->left && object && object->sort == SORT_THREAD)
        return spawn(e, object, object, NULL);
    if (action == CALL_SPAWN && first) {
        int place = name_in(syntax->name, "pthreadcreate createthread beginthreadex")
                        ? 2
                        : name_in(syntax->name, "thrdcreate") ||
                              (word_in(syntax->name, "async") && first->kind == SYNTAX_MEMBER);
        Syntax *code = syntax_argument(syntax, place);
        if (word_in(syntax->name, "_beginthread"))
            return spawn(e, evaluate(e, code).object, NULL, syntax_argument(syntax, 2));
        if (!word_in(syntax->name, "invokeAll"))
            return code ? spawn_function(e, code) : datum_number(0);
        const Object *tasks = evaluate(e, first).object;
        for (int k = 0; tasks && k < tasks->length; k++)
            spawn(e, tasks->items[k].object, NULL, NULL);
    }
    if (action == CALL_FILL && (object || first))
        fill(e, syntax, object ? object : evaluate(e, first).object,
             object                           ? first
             : word_in(syntax->name, "bzero") ? NULL
             : word_in(syntax->name, "fill")  ? syntax_argument(syntax, syntax_count(first) - 1)
                                              : first->next);
    if (action == CALL_NEW_CONDITION) {
        Object *condition = make_object(e, SORT_CONDITION, (TypeName){0}, syntax->span);
        condition->modifiers = MODIFIER_FIFO;
        *object_slot(e->arena, condition, &KEY_MUTEX) = spot_load(receiver);
        return datum_object(condition);
    }
    if (action == CALL_P || action == CALL_V) {
        Object *semaphore = object ? object : evaluate(e, first).object;
        if (semaphore && semaphore->sort == SORT_SEMAPHORE)
            semaphore->items[0] = evaluate_operator(
                e, action == CALL_P ? OPERATOR_SUBTRACT : OPERATOR_ADD, semaphore->items[0],
                object && first ? evaluate(e, first) : datum_number(1), syntax->span);
    }
    if (action == CALL_ACQUIRE || action == CALL_RELEASE)
        e->monitors += action == CALL_ACQUIRE ? 1 : -(e->monitors > 0);
    if (action == CALL_THREAD)
        return evaluate(e, &(Syntax){SYNTAX_OWN_ID, .span = syntax->span});
    if (action == CALL_JOIN && e->start_count && !e->is_stopped)
        stop_at_join(e, syntax);
    e->is_stopped |= e->plan->main &&
                     (action == CALL_FORK || word_in(syntax->name, OPEN_MP) ||
                      (action == CALL_ABORT && !e->unknown_tests) || action == CALL_END_THREAD ||
                      ((action == CALL_JOIN ||
                        (action == CALL_PASS_GATE && object && word_in(syntax->name, "await") &&
                         name_has(object->type.name, "latch"))) &&
                       e->start_count));
    bool is_done =
        action == CALL_SPAWN || action == CALL_FILL || action == CALL_P || action == CALL_V;
    return is_done ? datum_number(0) : call_unknown(e, syntax, action);
}

// Executors.newFixedThreadPool(), ThreadLocal.withInitial(), and field updaters
Datum call_factory(Evaluator *e, Syntax *syntax, Sort sort) {
    Object *object = make_object(e, sort, (TypeName){.name = syntax->left->name}, syntax->span);
    for (Syntax *argument = syntax->list; argument; argument = argument->next) {
        Datum datum = evaluate(e, argument);
        if (datum.object || datum.kind == DATUM_TEXT)
            *object_slot(e->arena, object, datum.object ? &KEY_TARGET : &KEY_NAME) = datum;
    }
    if (sort == SORT_PER_THREAD)
        e->per_thread =
            arena_copy(e->arena, &(Slot){.datum = datum_object(object), .next = e->per_thread}, 1,
                       sizeof(Slot));
    return datum_object(object);
}
