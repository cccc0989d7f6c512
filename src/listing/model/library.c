// Calls of what the listing does not define. One that is known to be harmless, or that plainly
// stands for work, is left out; anything else is refused, since it might do anything.
#include "base/text.h"
#include "listing/model/builder.h"

#include <stdlib.h>
#include <string.h>

static Term *leave_out(Builder *b, Syntax *call, bool is_chance) {
    Term *term =
        term_unknown(b, arena_format(b->arena, "%s() has no value in the model", call->name),
                     is_chance, translate_effects(b, call->list), call->span);
    term->group = group_new(b->model, call->span);
    term->group->sort = SORT_INERT;
    return term;
}

// A lock that waits out the other threads' steps, as Fischer's does, relies on its delay.
static Term *delay(Builder *b, Syntax *call) {
    if (!call->list && !call->left && name_in(call->name, "sleep"))
        paste_fail(b->paste, call->span,
                   "sleep() with no time waits to be woken, which a listing cannot say how; see "
                   "the built-in sleep-lock");
    if (b->paste->language == LANGUAGE_PSEUDOCODE)
        paste_warn(b->paste, call->span,
                   "%s() does nothing, since a listing says nothing of how fast its other steps "
                   "are; the built-in fischer shows how to say that",
                   call->name);
    else
        paste_note(b->paste, "%s() does nothing, since threads may run at any speed", call->name);
    return leave_out(b, call, false);
}

static bool is_last_id(const Syntax *index) {
    return index->kind == SYNTAX_NAME || index->kind == SYNTAX_THREAD_COUNT ||
           (index->kind == SYNTAX_BINARY && index->op == OPERATOR_SUBTRACT &&
            syntax_is_number(index->right, 1));
}

// The array of max(a), max(a[0], ..., a[n-1]), max(a[1..n]) or max(a[...]); NULL for other
// arguments.
static Syntax *whole_array(Builder *b, Syntax *call) {
    Syntax *first = call->list, *last = syntax_argument(call, syntax_count(call->list) - 1);
    bool is_alone = first == last,
         is_slice = is_alone && first->kind == SYNTAX_INDEX && first->right->kind == SYNTAX_RANGE;
    if (is_alone && first->kind == SYNTAX_INDEX && first->right->kind == SYNTAX_ELLIPSIS)
        return first->left;
    if (is_alone && first->kind == SYNTAX_RANGE) {
        last = first->right;
        first = first->left;
    } else if (!is_slice && !syntax_contains(call, SYNTAX_ELLIPSIS)) {
        return is_alone ? first : NULL;
    }
    bool are_elements = first->kind == SYNTAX_INDEX && last->kind == SYNTAX_INDEX &&
                        first->left->name && syntax_is_name(last->left, first->left->name);
    const Syntax *from = is_slice ? first->right->left : first->right,
                 *to = is_slice ? first->right->right : last->right;
    if (!are_elements || !is_last_id(to) ||
        !(syntax_is_number(from, 0) || (syntax_is_number(from, 1) && to->kind != SYNTAX_BINARY)))
        paste_fail(b->paste, call->span,
                   "this must cover one whole array, as in %s(a[0], ..., a[n-1])", call->name);
    return first->left;
}

static Term *extreme(Builder *b, Syntax *call) {
    const char *name = name_in(call->name, "max maximum") ? "max" : "min";
    Syntax *array = whole_array(b, call);
    const Syntax *first = call->list->kind == SYNTAX_NAME ? call->list->declaration : NULL;
    if (!array && first && outline_type_of(b->outline, first).dimensions) { // max(a, n)
        if (syntax_count(call->list) > 2 || call->list->next->kind == SYNTAX_BINARY)
            paste_fail(b->paste, call->span, "this must cover one whole array, as in %s(a)",
                       call->name);
        array = call->list;
    }
    if (array) {
        Term *all = translate(b, array);
        if (!all->group || group_of(all->group)->sort != SORT_ARRAY)
            paste_fail(b->paste, call->span, "%s takes an array, or several numbers", call->name);
        return term_builtin(b, name, call->span,
                            place_pointee(b, all, term_number(b, 0, call->span), call->span), NULL,
                            NULL);
    }
    if (syntax_count(call->list) > LIMIT_NESTING)
        paste_fail_limit(b->paste, call->span, LIMIT_NESTING, "arguments");
    Term *best = translate(b, call->list);
    for (Syntax *item = call->list->next; item; item = item->next)
        best = term_builtin(b, name, call->span, term_copy(b, best),
                            term_copy(b, translate(b, item)), NULL);
    return best;
}

static Term *mathematics(Builder *b, Syntax *call) {
    Span span = call->span;
    Term *term = term_new(b, TERM_MATHEMATICS, span);
    term->name = call->name;
    Term *first = term->list = translate_list(b, call->list), *second = first->next;
    if (word_in(call->name, "pow") && second && call->list->value == 2)
        return term_binary(b, OPERATOR_SHIFT_LEFT, term_number(b, 1, span), term_copy(b, second),
                           span);
    if (!word_in(call->name, "abs floorMod floorDiv"))
        return term;
    Scope scope;
    routine_open(b, &scope, NULL, call->name, span);
    Term *a = routine_pass(b, "a", term_copy(b, first)),
         *m = second ? routine_pass(b, "m", term_copy(b, second)) : NULL;
    Term *result =
        m ? term_binary(b, OPERATOR_REMAINDER,
                        term_binary(b, OPERATOR_ADD, term_binary(b, OPERATOR_REMAINDER, a, m, span),
                                    m, span),
                        m, span)
          : term_builtin(b, "max", span, term_copy(b, a),
                         term_binary(b, OPERATOR_NEGATE, a, NULL, span), NULL);
    if (m && word_in(call->name, "floorDiv"))
        result = term_binary(b, OPERATOR_DIVIDE, term_binary(b, OPERATOR_SUBTRACT, a, result, span),
                             m, span);
    return routine_close(b, term_return(b, result, span), span);
}

// -1, 0 or 1
static Term *compare(Builder *b, Term *first, Syntax *second, Span span) {
    Term *other = translate(b, second);
    Scope scope;
    routine_open(b, &scope, NULL, "compare", span);
    Term *x = routine_pass(b, "x_", first), *y = routine_pass(b, "y_", other);
    Term *rest = term_choice(b, term_binary(b, OPERATOR_GREATER, x, y, span),
                             term_number(b, 1, span), term_number(b, 0, span), span);
    return routine_close(b,
                         term_return(b,
                                     term_choice(b, term_binary(b, OPERATOR_LESS, x, y, span),
                                                 term_number(b, -1, span), rest, span),
                                     span),
                         span);
}

// The text of a thread's name under a driver, or NULL.
static const char *thread_name(const Builder *b, int thread) {
    const Datum *names =
        b->model->heap->names ? object_find(b->model->heap->statics, b->model->heap->names) : NULL;
    return names && names->object->items[thread].kind == DATUM_TEXT
               ? names->object->items[thread].text
               : NULL;
}

// Without a driver, names go to the threads in the order in which they are met.
static Term *has_name(Builder *b, Syntax *call) {
    const char *name = call->list->name;
    Span span = call->span;
    Term *test = NULL;
    for (int t = 0; t < b->plan->threads && thread_name(b, t); t++) {
        const char *own = thread_name(b, t);
        if (word_in(call->name, "contains endsWith startsWith") ? !strstr(own, name)
                                                                : strcmp(own, name) != 0)
            continue;
        Term *match = term_binary(b, OPERATOR_EQUAL, term_new(b, TERM_INDEX, span),
                                  term_number(b, t, span), span);
        test = test ? term_binary(b, OPERATOR_OR, test, match, span) : match;
    }
    if (thread_name(b, 0))
        return test ? test : term_truth(b, false, span);
    // The names that Java gives; or what every name has before its number.
    bool is_stem = *name && strchr(" -_", name[strlen(name) - 1]);
    if (word_in(call->name, "contains startsWith") &&
        (is_stem || name_in(name, "pool thread main")))
        return term_truth(b, !name_in(name, "pool main"), span);
    int *id = table_get(&b->thread_names, name);
    if (!id)
        table_set(&b->thread_names, b->arena, name,
                  id = arena_copy(b->arena, &(int){(int)b->thread_names.count}, 1, sizeof *id));
    paste_note(b->paste, "%s is taken as the name of thread %d",
               span_text(b->arena, b->paste->source, call->list->span), *id + b->plan->first_id);
    return term_binary(b, OPERATOR_EQUAL, term_new(b, TERM_INDEX, span), term_number(b, *id, span),
                       span);
}

// A name is as good as the number at its end.
static Term *name_of_thread(Builder *b, Span span) {
    Term *term = NULL;
    bool is_in_order = true;
    for (int t = b->plan->threads - 1; t >= 0 && thread_name(b, t); t--) {
        const char *digits = strpbrk(thread_name(b, t), "0123456789");
        long number = digits ? strtol(digits, NULL, 10) % INT16_MAX : t;
        is_in_order &= number == t;
        Term *own = term_number(b, (double)number, span);
        term = term ? term_choice(b,
                                  term_binary(b, OPERATOR_EQUAL, term_new(b, TERM_INDEX, span),
                                              term_number(b, t, span), span),
                                  own, term, span)
                    : own;
    }
    Term *id = term_own_id(b, b->plan->first_id, span);
    id->group->is_name = true;
    if (is_in_order)
        return id;
    term->group = id->group;
    return term;
}

// Whatever is asked of a thread, short of its state, is a way to its id.
static Term *ask_thread(Builder *b, Syntax *call, Term *thread) {
    const char *text = span_text(b->arena, b->paste->source, call->span);
    if (call->list && name_in(call->name, "equals equalsignorecase endswith startswith contains"))
        return call->list->kind == SYNTAX_STRING
                   ? has_name(b, call)
                   : term_binary(b, OPERATOR_EQUAL, thread, translate(b, call->list), call->span);
    if (word_in(call->name, "getName"))
        return name_of_thread(b, call->span);
    if (word_in(call->name, "getPriority"))
        return leave_out(b, call, false);
    if (!name_in(call->name, "get split substring charat replace replaceall trim tostring hashcode "
                             "intvalue length") &&
        !name_has(call->name, "id tid pid index num number rank"))
        paste_fail(b->paste, call->span,
                   "%s() is not supported on a thread, of which only the id is known", call->name);
    paste_note(b->paste, "'%.*s' is taken as the thread's id", (int)strcspn(text, "\n"), text);
    if (word_in(call->name, "charAt") &&
        !(call->parent->kind == SYNTAX_CALL && library_function(call->parent->name) == CALL_SAME))
        return term_binary(b, OPERATOR_ADD, thread, term_number(b, '0', call->span), call->span);
    thread = term_copy(b, thread);
    thread->span = call->span;
    return thread;
}

// A list may be filled by the threads, so long as nothing depends on it.
static Term *change_list(Builder *b, Syntax *call, Term *list) {
    const char *reason = arena_format(b->arena,
                                      "%s() on line %d changes a collection, which is not "
                                      "supported once the threads run; use an array",
                                      call->name, paste_line(b->paste, call->span));
    Term *unknown = term_unknown(b, reason, false, translate_effects(b, call->list), call->span);
    see_write(b, place_of_field(b, list, &KEY_LENGTH, call->span), unknown);
    see_write(b, place_pointee(b, list, NULL, call->span), unknown);
    return unknown;
}

static bool is_handed_state(Builder *b, Syntax *call) {
    for (Syntax *argument = call->list; argument; argument = argument->next)
        if (argument->kind == SYNTAX_ADDRESS ||
            (b->paste->language != LANGUAGE_PSEUDOCODE &&
             group_is_reference(group_of(translate(b, argument)->group))))
            return true;
    return false;
}

// make_move(); // critical section
static bool is_marked_as_work(const Builder *b, const Syntax *call) {
    const Syntax *mark = call->next;
    return b->paste->is_excerpt && mark && mark->kind == SYNTAX_SECTION &&
           (mark->phrase == PHRASE_CRITICAL || mark->phrase == PHRASE_REMAINDER) &&
           paste_line(b->paste, mark->span) == paste_line(b->paste, call->span) &&
           !name_speaks_of_locking(call->name);
}

// P(s); cross(); V(s);  or the same between the listing's own entry and exit routines
static bool is_guarded_work(const Builder *b, const Syntax *call) {
    const Syntax *before = NULL, *after = call->next;
    if (!b->paste->is_excerpt || call->parent->kind != SYNTAX_BLOCK ||
        name_speaks_of_locking(call->name))
        return false;
    for (const Syntax *step = call->parent->list; step && step != call; step = step->next)
        before = step->kind == SYNTAX_SECTION ? before : step;
    while (after && after->kind == SYNTAX_SECTION)
        after = after->next;
    for (const Syntax *argument = call->list; argument; argument = argument->next)
        if (argument->kind != SYNTAX_NUMBER &&
            !(argument->name && name_is_thread_id(argument->name)))
            return false;
    if (!before || !after || before->kind != SYNTAX_CALL || after->kind != SYNTAX_CALL)
        return false;
    if (name_is_p(before->name) && name_is_v(after->name))
        return word_in(syntax_subject(before), syntax_subject(after));
    return outline_call_has(b->outline, before, MARK_WAITS) &&
           outline_call_has(b->outline, after, MARK_WRITES) && !word_in(before->name, after->name);
}

static Term *unknown_call(Builder *b, Syntax *call, Term *receiver) {
    const Group *group = receiver ? group_of(receiver->group) : NULL;
    const Syntax *unreadable = table_get(&b->outline->unreadable, call->name);
    int arity = syntax_count(call->list);
    if (unreadable && !outline_defines(b->outline, call->name) &&
        unreadable->parent->kind == SYNTAX_CLASS)
        paste_raise(b->paste, (Problem){unreadable->span, unreadable->name});
    if (!receiver &&
        (name_is_placeholder(call->name) || is_marked_as_work(b, call) ||
         is_guarded_work(b, call)) &&
        !outline_defines(b->outline, call->name) && !is_handed_state(b, call)) {
        if (paste_has(b->paste, call->name))
            paste_note(b->paste,
                       "%s() is not defined here, and is taken as work that touches nothing shared",
                       call->name);
        return leave_out(b, call, false);
    }
    if (group && !group_is_reference(group) && !group->is_null_tested &&
        word_in(call->name, "run") && group->type.name && word_in(group->type.name, "Runnable")) {
        paste_note(
            b->paste,
            "the Runnable of %s is not given, and is taken as work that touches nothing shared",
            paste_place(b->paste, call->span));
        return leave_out(b, call, false);
    }
    if (group && !group_is_reference(group) && group->is_null_tested &&
        word_in(call->name, "run")) // an action that was never given
        return term_failure(b, call->span);
    // What is added cannot matter, since any call that would look at it is refused.
    if (group && group->sort == SORT_FOREIGN && syntax_is_statement(call) &&
        word_in(call->name, "add offer insert") && name_has(group->type.name, "priority set") &&
        !name_has(group->type.name, "blocking")) {
        paste_note(b->paste, "nothing looks at what %s adds to a %s, so that is left out",
                   paste_place(b->paste, call->span), group->type.name);
        return leave_out(b, call, false);
    }
    if (group && group->sort == SORT_FOREIGN)
        paste_fail(b->paste, call->span,
                   "%s is not supported; the manual page mutexviz-alg(5) lists the library's types "
                   "that are",
                   group->type.name);
    const char *class = group && group->class ? group->class->name : NULL;
    if (class && outline_is_stand_in(class))
        paste_fail(b->paste, call->span,
                   "%s() is not supported on a collection; write it with add, get, poll, remove "
                   "and the like",
                   call->name);
    if (group && group->sort == SORT_OBJECT && !group->class && group->type.name)
        paste_fail(b->paste, call->span,
                   "the type %s is not defined in this file, nor in one of that name beside it",
                   group->type.name);
    if (receiver && receiver->kind == TERM_UNKNOWN && call->left->name &&
        library_sort(call->left->name) == SORT_FOREIGN)
        paste_fail(b->paste, call->span,
                   "%s: streams and collections are not supported; write a loop", call->left->name);
    if (receiver && receiver->kind == TERM_UNKNOWN)
        paste_fail(b->paste, receiver->span, "%s, so %s() cannot be run", receiver->doubt.reason,
                   call->name);
    if (word_in(call->name, OPEN_MP))
        paste_fail(b->paste, call->span, "of OpenMP, threads may use only critical and atomic");
    if (name_has(call->name, "interrupts interrupt cli sti irq"))
        paste_fail(
            b->paste, call->span,
            "%s(): a listing cannot say how many cores there are; see the built-in interrupts-off",
            call->name);
    paste_fail(b->paste, call->span,
               "%s() with %d argument%s is not defined in this file; paste it in, or delete the "
               "call if it has no part in the locking",
               call->name, arity, plural((size_t)arity));
}

// The core's assertions only read, so a condition that may do more is tested by an `if`.
static Term *assertion(Builder *b, Syntax *call) {
    Span span = call->span;
    Term *test = term_copy(b, translate(b, call->list));
    if (!syntax_contains(call->list, SYNTAX_CALL) && !syntax_may_act(call->list))
        return term_builtin(b, "assert", span, test, NULL, NULL);
    Term *failure = term_failure(b, span);
    Term *check = term_node(b, NODE_IF, term_binary(b, OPERATOR_NOT, test, NULL, span),
                            term_block(b, failure, span), span);
    check->complains = true;
    return check;
}

// exit(0), with no complaint before it
static bool ends_quietly(const Syntax *call) {
    return word_in(call->name, "exit") && syntax_is_number(call->list, 0) &&
           call->parent->kind == SYNTAX_BLOCK &&
           (call->parent->list == call || call->parent->parent->kind != SYNTAX_IF);
}

static Term *by_action(Builder *b, Syntax *call, Action action, Term *receiver) {
    Span span = call->span;
    Syntax *first = call->list;
    if (action >= CALL_FENCE)
        return translate_atomic(b, call, action, receiver);
    if (action >= CALL_ENQUEUE && action <= CALL_ENABLE) {
        bool is_kernels =
            b->paste->is_excerpt && (action >= CALL_DISABLE || paste_has(b->paste, "unpark"));
        return is_kernels ? translate_kernel(b, call, action) : unknown_call(b, call, receiver);
    }
    if (action >= CALL_ACQUIRE || action == CALL_INITIALISE)
        return translate_blocking(b, call, action, receiver);
    if (action == CALL_NOTHING || action == CALL_CHANCE || action == CALL_INPUT) {
        Term *term = leave_out(b, call, action == CALL_CHANCE);
        for (Syntax *argument = first; argument && action == CALL_INPUT;
             argument = argument->next) {
            Term *place = argument->kind == SYNTAX_ADDRESS ? translate(b, argument->left) : NULL;
            if (place && term_is_place(place) && !place->is_inline)
                see_write(b, place, term);
        }
        return term;
    }
    if (action == CALL_DELAY)
        return delay(b, call);
    if (action == CALL_FALSE)
        return term_truth(b, false, span);
    if (action == CALL_SAME && first)
        receiver = translate(b, first);
    if (action == CALL_SAME && receiver && receiver->variable &&
        outline_sort(b->outline, receiver->variable->type) == SORT_TEXT &&
        !group_of(receiver->group)->is_thread)
        return leave_out(b, call, false);
    if (action == CALL_SAME)
        return receiver;
    if (action == CALL_EQUALS && !receiver && first) { // Objects.equals(a, b)
        receiver = translate(b, first);
        first = first->next;
    }
    if (action == CALL_EQUALS && first)
        return term_binary(b, OPERATOR_EQUAL, receiver, translate(b, first), span);
    if (action == CALL_MATHEMATICS && first)
        return mathematics(b, call);
    if (action == CALL_EXTREME && first)
        return extreme(b, call);
    if (action == CALL_ASSERT && first)
        return assertion(b, call);
    if (action == CALL_ABORT && b->plan->forks && b->scope->source == b->root->routine)
        action = CALL_END_THREAD;
    if (action == CALL_ABORT && b->plan->has_critical && ends_quietly(call)) {
        paste_note(b->paste, "the exit on %s only ends the experiment, and is left out",
                   paste_place(b->paste, span));
        return leave_out(b, call, false);
    }
    if (action == CALL_ABORT && b->paste->language != LANGUAGE_PSEUDOCODE)
        return term_failure(b, span);
    if (action == CALL_END_THREAD && b->scope->source == b->root->routine)
        return term_return(b, NULL, span);
    if (action == CALL_THREAD || action == CALL_HANDLE) {
        bool is_handle = action == CALL_HANDLE && b->paste->language == LANGUAGE_C;
        if (!word_in(call->name, "currentThread"))
            paste_note(b->paste, "%s() is taken as the thread's id%s", call->name,
                       is_handle ? " plus 1" : "");
        return term_own_id(b, is_handle ? 1 : b->plan->first_id, span);
    }
    if (action == CALL_LENGTH)
        return place_of_field(b, receiver, &KEY_LENGTH, span);
    if (action == CALL_IS_EMPTY)
        return term_binary(b, OPERATOR_EQUAL, place_of_field(b, receiver, &KEY_LENGTH, span),
                           term_number(b, 0, span), span);
    if (action == CALL_APPEND || action == CALL_TAKE)
        return change_list(b, call, receiver);
    if (action == CALL_SPAWN || action == CALL_JOIN || action == CALL_FORK)
        paste_fail(b->paste, span, "a thread that starts or joins other threads is not supported");
    if (action != CALL_UNKNOWN)
        paste_fail(b->paste, span, "%s() is supported only before the threads start", call->name);
    return unknown_call(b, call, receiver);
}

// POSIX's open(), write() and close(), as a logger calls them
static bool is_file_operation(const Builder *b, const Syntax *call) {
    int arity = syntax_count(call->list);
    return b->paste->language == LANGUAGE_C && !b->paste->is_excerpt &&
           (word_in(call->name, "open")    ? arity >= 2
            : word_in(call->name, "write") ? arity == 3
                                           : word_in(call->name, "close") && arity == 1);
}

// A local text, or a local struct of the library's, such as an address to connect to.
static bool is_local_scratch(const Builder *b, const Syntax *argument) {
    const Syntax *name = argument->kind == SYNTAX_ADDRESS ? argument->left : argument,
                 *variable = name->kind == SYNTAX_NAME ? name->declaration : NULL;
    return variable && syntax_is_local(variable) && variable->type.name &&
           (word_in(variable->type.name, "char") ||
            outline_sort(b->outline, variable->type) == SORT_INERT);
}

static bool is_mutex(Builder *b, Syntax *argument) {
    const Group *group = group_of(translate(b, argument)->group);
    return group && group->sort == SORT_MUTEX;
}

Term *translate_library(Builder *b, Syntax *call, Term *receiver) {
    const Group *group = receiver ? group_of(receiver->group) : NULL;
    const Syntax *left = call->left;
    Action plain = library_function(call->name);
    if (word_in(call->name, "make_pair make_tuple tie") && !receiver)
        return translate(b, &(Syntax){SYNTAX_TUPLE, call->span, .list = call->list});
    if (word_in(call->name, "nonNull isNull") && syntax_is_name(left, "Objects") && call->list)
        return term_binary(b, word_in(call->name, "isNull") ? OPERATOR_EQUAL : OPERATOR_NOT_EQUAL,
                           translate(b, call->list), term_new(b, TERM_NULL, call->span),
                           call->span);
    if (!receiver && word_in(call->name, "memset") && call->list && is_local_scratch(b, call->list))
        return leave_out(b, call, false);
    if (!receiver && name_in(call->name, "lock unlock acquire release") &&
        syntax_count(call->list) == 1 && is_mutex(b, call->list))
        plain = name_in(call->name, "lock acquire") ? CALL_ACQUIRE : CALL_RELEASE;
    if (!receiver && is_file_operation(b, call))
        return leave_out(b, call, false);
    if (word_in(call->name, "sizeof"))
        return term_unknown(b, "sizeof has no value in the model", false, NULL, call->span);
    if (call->declaration && !receiver &&
        outline_sort(b->outline, call->declaration->type) == SORT_INERT)
        return leave_out(b, call, true); // distribution(generator)
    bool is_smart_pointer = b->paste->language == LANGUAGE_C && receiver &&
                            term_is_place(receiver) && receiver->variable->type.pointers &&
                            !receiver->variable->type.is_atomic;
    if (is_smart_pointer && word_in(call->name, "get") && !call->list && group->sort == SORT_OBJECT)
        return receiver;
    if (!receiver)
        return word_in(call->name, "getName") ? name_of_thread(b, call->span)
               : name_in(call->name, "getid") && b->paste->language == LANGUAGE_JAVA
                   ? by_action(b, call, CALL_THREAD, NULL)
                   : by_action(b, call, plain, NULL);
    bool is_harmless = plain == CALL_NOTHING || plain == CALL_DELAY || plain == CALL_FALSE;
    if (group && !group_is_reference(group) && (group->is_thread || group->sort == SORT_THREAD) &&
        !is_harmless && library_method(SORT_CELL, call->name) < CALL_STORE &&
        !(word_in(call->name, "load get") && term_is_place(receiver) && !group->is_name))
        return library_method(SORT_THREAD, call->name) == CALL_NOTHING
                   ? leave_out(b, call, false)
                   : ask_thread(b, call, receiver);
    Sort sort = group ? group->sort : SORT_UNSTATED;
    Term *random = sort == SORT_INERT && word_in(call->name, "nextInt")
                       ? term_random(b, call->list, call->span)
                       : NULL;
    if (sort == SORT_INERT && word_in(call->name, "nextBoolean"))
        return term_binary(b, OPERATOR_EQUAL,
                           term_random(b, syntax_number(b->arena, 2, call->span), call->span),
                           term_number(b, 1, call->span), call->span);
    if (random)
        return random;
    if (call->list && word_in(call->name, "compareTo") && sort <= SORT_NUMBER &&
        receiver->kind != TERM_UNKNOWN)
        return compare(b, receiver, call->list, call->span);
    if (call->list && syntax_count(call->list) == 2 && word_in(call->name, "compare") &&
        left->name && word_in(left->name, "Integer Long"))
        return compare(b, translate(b, call->list), call->list->next, call->span);
    if (left->kind == SYNTAX_NAME && !left->declaration && library_sort(left->name) == SORT_INERT &&
        plain != CALL_DELAY)
        sort = SORT_INERT; // Duration.between()
    if (call->list && word_in(call->name, "convert toMillis toNanos"))
        return translate(b, call->list);
    if (receiver->kind == TERM_UNKNOWN && left->name && !left->declaration &&
        name_has(left->name, "backoff"))
        return delay(b, call);
    if ((left->name && library_prints(left->name) && sort <= SORT_OBJECT &&
         !(group && group->class)) ||
        sort == SORT_INERT || (sort == SORT_TEXT && !word_in(call->name, "equals")) ||
        (b->paste->language == LANGUAGE_C && word_in(call->name, "count") && !call->list) ||
        (left->kind == SYNTAX_MEMBER && syntax_is_name(left->left, "TimeUnit") && !is_harmless))
        return plain == CALL_DELAY ? delay(b, call) : leave_out(b, call, sort != SORT_TEXT);
    if (receiver->kind == TERM_UNKNOWN &&
        (left->kind == SYNTAX_NAME || left->kind == SYNTAX_MEMBER) &&
        !left->declaration) // a library's class
        return plain == CALL_UNKNOWN || plain >= CALL_LOAD ? unknown_call(b, call, receiver)
                                                           : by_action(b, call, plain, NULL);
    Action action = library_method(
        sort == SORT_THREAD && !group_is_reference(group) ? SORT_NUMBER : sort, call->name);
    if (action == CALL_UNKNOWN && is_harmless && group &&
        (sort == SORT_THREAD || group->is_thread || (sort == SORT_OBJECT && !group->class)))
        return by_action(b, call, plain, NULL);
    if (action == CALL_UNKNOWN && sort == SORT_THREAD && word_in(call->name, "getName getId"))
        return ask_thread(b, call, term_own_id(b, b->plan->first_id, call->span));
    if (action == CALL_UNKNOWN && sort == SORT_ARRAY && name_in(call->name, "peek front contains"))
        action = CALL_APPEND;
    return by_action(b, call, action, receiver);
}
