// Monitors, and the library's mutexes, conditions, semaphores, futexes and parking.
#include "listing/model/builder.h"

static const Syntax KEY_MONITOR = {.name = "monitor"}, KEY_WAITERS = {.name = "waiters"},
                    KEY_PERMITS = {.name = "permit"};

static Term *monitor_part(Builder *b, Term *object, const Syntax *key, Span span) {
    const Group *group = group_of(object->group);
    if (!group || object->kind == TERM_UNKNOWN)
        paste_fail(b->paste, span, "there is no telling whose monitor this is");
    if (!group_is_reference(group) && (group->is_thread || group->sort == SORT_THREAD))
        paste_fail(
            b->paste, span,
            "a Thread's own monitor is not supported; give each waiter an Object to wait on");
    Term *place = place_of_field(b, term_copy(b, object), key, span);
    place->variable->blocking = key == &KEY_MONITOR ? TYPE_MUTEX : TYPE_CONDITION;
    return place;
}

// A class's own monitor is that of an object which stands for the class.
static Term *class_object(Builder *b, Syntax *class, Span span) {
    Heap *heap = b->model->heap;
    Datum *datum = object_slot(b->arena, heap->statics, class);
    if (!datum->object)
        *datum = datum_object(object_new(b->arena, heap, SORT_OBJECT, (TypeName){0}, span));
    return place_of_field(b, term_statics(b, span), class, span);
}

static Term *object_named(Builder *b, Syntax *syntax) {
    bool is_class = syntax->kind == SYNTAX_MEMBER && word_in(syntax->name, "class");
    if (syntax_is_name(syntax, "this") && !b->scope->routine->self)
        return class_object(b, syntax_class(syntax), syntax->span);
    return is_class
               ? class_object(
                     b, syntax->left->declaration ? syntax->left->declaration : b->outline->file,
                     syntax->span)
               : translate(b, syntax);
}

static void may_block(Builder *b) {
    if (b->monitor)
        variable_root(b->monitor->test->variable)->blocks = true;
}

static bool reaches_out(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL
               ? library_function(syntax->name) != CALL_NOTHING
               : syntax->kind == SYNTAX_MEMBER && !syntax_is_name(syntax->left, "this") &&
                     !syntax_is_name(syntax->left, "System");
}

Term *translate_synchronized(Builder *b, Term *object, Syntax *place, Syntax *body) {
    Span span = place->span;
    if (!object)
        object = place->test && place->kind == SYNTAX_ATOMIC
                     ? object_named(b, place->test)
                     : class_object(b, syntax_class(place), span);
    Span head = {span.offset,
                 body->span.offset > span.offset ? body->span.offset - span.offset : span.length};
    Term *term = term_node(b, NODE_SYNCHRONIZED,
                           monitor_part(b, object, &KEY_MONITOR, span_trim(b->paste->source, head)),
                           NULL, span),
         *outer = b->monitor;
    may_block(b);
    b->monitor = term;
    term->is_own = place->kind == SYNTAX_FUNCTION && !syntax_find(body, reaches_out, NULL);
    if (outer)
        may_block(b);
    term->is_nested =
        outer && (place->kind == SYNTAX_ATOMIC ||
                  variable_root(outer->test->variable) != variable_root(term->test->variable));
    int sections = b->sections;
    TermLink *acquired = b->acquired;
    b->acquired = arena_copy(b->arena, &(TermLink){term->test, acquired}, 1, sizeof(TermLink));
    term->body = translate_block(b, body);
    b->acquired = acquired;
    if (sections != b->sections)
        may_block(b);
    b->monitor = outer;
    return term;
}

static Term *subject(Builder *b, Term *object, Sort sort, const Syntax *call) {
    static const char *const names[] = {"mutex", "condition", "semaphore"};
    Group *group = group_of(object->group);
    if (object->kind == TERM_UNKNOWN)
        paste_fail(b->paste, object->span, "%s", object->doubt.reason);
    if (!group || group->sort != sort)
        paste_fail(b->paste, object->span, "%s() needs a %s here; declare it as one", call->name,
                   names[sort - SORT_MUTEX]);
    return place_of_field(b, term_copy(b, object), NULL, call->span);
}

static Term *builtin(Builder *b, const char *name, Term *first, Term *second, Span span) {
    Term *term = term_builtin(b, name, span, term_copy(b, first),
                              second ? term_copy(b, second) : NULL, NULL);
    term->writes = true;
    may_block(b);
    b->handovers +=
        word_in(name, "wait") ||
        (word_in(name, "V") && variable_root(b->taken) != variable_root(first->variable));
    b->taken = word_in(name, "P") ? first->variable : b->taken;
    return term;
}

// A wait that may time out is over at once; that it could last longer is the scheduler's choice.
static Term *wait_on(Builder *b, Syntax *call, Term *condition, Term *mutex, bool is_timed) {
    Span span = call->span;
    const Syntax *guard = call->parent;
    while (guard && guard->kind != SYNTAX_FUNCTION && !syntax_is_loop(guard))
        guard = guard->parent;
    if (!is_timed && guard && guard->kind == SYNTAX_FUNCTION &&
        !(b->loops && b->plan->kind == PLAN_ROUTINES) && !syntax_contains(call, SYNTAX_FUNCTION) &&
        b->paste->language != LANGUAGE_PSEUDOCODE)
        paste_note(b->paste,
                   "the wait on %s is in no loop, and a real one may end with no signal; "
                   "--spurious judges that",
                   paste_place(b->paste, span));
    const Group *locks = group_of(mutex->variable->owner);
    if (!is_timed && locks->members && (locks->members->object->modifiers & MODIFIER_FIFO))
        paste_note(
            b->paste,
            "a thread that is signalled joins the line for the fair lock only when it next moves, "
            "and in Java it does so at once; so a run in which it is overtaken may not be Java's");
    if (!is_timed)
        return builtin(b, "wait", condition, mutex, span);
    paste_note(b->paste, "the wait on line %d may time out at any moment",
               paste_line(b->paste, span));
    Term *release = builtin(b, "release", mutex, NULL, span);
    release->next = builtin(b, "acquire", mutex, NULL, span);
    return term_block(b, release, span);
}

// Java throws an exception at a thread that signals without holding the lock.
static Term *when_holding(Builder *b, const Syntax *call, Term *mutex, Term *signal) {
    for (const TermLink *held = b->acquired; held; held = held->next)
        if (variable_root(held->term->variable) == variable_root(mutex->variable))
            return signal;
    Span span = call->span;
    Term *check = term_builtin(
        b, "assert", span,
        term_binary(b, OPERATOR_EQUAL, mutex, term_new(b, TERM_INDEX, span), span), NULL, NULL);
    paste_warn(b->paste, span,
               "%s() throws an IllegalMonitorStateException unless the thread holds the lock; that "
               "counts as a failed assertion",
               call->name);
    check->next = signal;
    return term_block(b, check, span);
}

// Java's wait(0) waits for ever. The 0 may have been handed down from a caller.
static bool is_zero(const Term *time) {
    for (int k = 0; k < LIMIT_NESTING && time && time->kind == TERM_PLACE; k++) {
        const Variable *variable = variable_root(time->variable);
        time = variable->owner || variable->is_written ? NULL : variable->first;
    }
    return time && time->kind == TERM_NUMBER && time->value == 0;
}

static Term *use_condition(Builder *b, Syntax *call, Action action, Term *receiver) {
    Span span = call->span;
    Syntax *rest = call->list;
    bool is_monitor =
        b->paste->language == LANGUAGE_JAVA && word_in(call->name, "wait notify notifyAll");
    if (is_monitor && !receiver)
        receiver = object_named(b, &(Syntax){SYNTAX_NAME, span, .name = "this", .parent = call});
    if (is_monitor && receiver->kind == TERM_UNKNOWN)
        receiver = object_named(b, call->left);
    if (!receiver && !rest)
        paste_fail(b->paste, span, "%s() needs a condition or a semaphore to work on", call->name);
    if (!receiver) {
        receiver = translate(b, rest);
        rest = rest->next;
    }
    if (receiver->group && group_of(receiver->group)->sort == SORT_SEMAPHORE && !is_monitor)
        return builtin(b, action == CALL_WAIT ? "P" : "V",
                       subject(b, receiver, SORT_SEMAPHORE, call), NULL, span);
    Term *condition = is_monitor ? monitor_part(b, receiver, &KEY_WAITERS, span)
                                 : subject(b, receiver, SORT_CONDITION, call);
    // In Java, a condition knows its mutex.
    Term *mutex = is_monitor ? monitor_part(b, receiver, &KEY_MONITOR, span)
                  : b->paste->language == LANGUAGE_JAVA
                      ? subject(b, place_of_field(b, receiver, &KEY_MUTEX, span), SORT_MUTEX, call)
                      : NULL;
    if (is_monitor)
        mutex->variable->blocks = true;
    if (action == CALL_SIGNAL || action == CALL_BROADCAST) {
        Term *signal =
            builtin(b, action == CALL_SIGNAL ? "signal" : "broadcast", condition, NULL, span);
        return mutex ? when_holding(b, call, mutex, signal) : signal;
    }
    if (mutex)
        return wait_on(b, call, condition, mutex,
                       rest && !(is_monitor && !rest->next && rest->kind <= SYNTAX_NAME &&
                                 is_zero(translate(b, rest))));
    if (!rest)
        paste_fail(b->paste, span, "%s() needs the mutex too, as in wait(c, m)", call->name);
    Term *wait = wait_on(b, call, condition, subject(b, translate(b, rest), SORT_MUTEX, call),
                         action == CALL_TIMED_WAIT);
    Syntax *test =
        rest->next && rest->next->kind == SYNTAX_FUNCTION ? rest->next->body->list : NULL;
    if (!test)
        return wait;
    if (test->kind != SYNTAX_RETURN || !test->right)
        paste_fail(b->paste, test->span, "write this test as one return statement");
    return term_node(b, NODE_WHILE,
                     term_binary(b, OPERATOR_NOT, translate(b, test->right), NULL, span),
                     term_block(b, wait, span), span);
}

static bool is_named_like(Syntax *syntax, void *word) {
    return syntax->kind == SYNTAX_NAME && name_has(syntax->name, word);
}

static Term *futex(Builder *b, Syntax *call) {
    bool is_direct = name_has(call->name, "wait wake");
    Syntax *word = word_in(call->name, "syscall") && call->list ? call->list->next : call->list,
           *operation = word ? word->next : NULL;
    bool waits = is_direct ? name_has(call->name, "wait")
                           : syntax_find(operation, is_named_like, "wait") != NULL;
    Syntax *value = is_direct ? operation : operation ? operation->next : NULL;
    if (word_in(call->name, "syscall") && syntax_find(call->list, is_named_like, "gettid"))
        return term_own_id(b, 1, call->span);
    if (!word || (!value && waits) ||
        (!is_direct && !waits && !syntax_find(operation, is_named_like, "wake")))
        paste_fail(b->paste, call->span,
                   "of the system calls, only FUTEX_WAIT and FUTEX_WAKE are supported, written out "
                   "in the call");
    Term *place = place_pointee(b, translate(b, word), NULL, call->span);
    if (!term_is_place(place))
        paste_fail(b->paste, word->span, "a futex needs a shared variable here");
    variable_root(place->variable)->is_atomic_operand = true;
    Term *term = builtin(b, waits ? "futex_wait" : "futex_wake", place,
                         value ? translate(b, value) : term_number(b, 1, call->span), call->span);
    return term_unknown(b, "what a futex call returns has no value in the model", false, term,
                        call->span);
}

Term *translate_atomic_wait(Builder *b, Syntax *call, Term *place) {
    Span span = call->span;
    variable_root(place->variable)->is_atomic_operand = true;
    if (!name_has(call->name, "wait"))
        return builtin(b, "futex_wake", place,
                       name_has(call->name, "all") ? term_new(b, TERM_THREAD_COUNT, span)
                                                   : term_number(b, 1, span),
                       span);
    if (!call->list)
        paste_fail(b->paste, span, "%s() needs the value to wait on", call->name);
    Term *old = translate(b, call->list), *sleep = builtin(b, "futex_wait", place, old, span);
    if (name_has(call->name, "futex"))
        return sleep;
    return term_node(b, NODE_WHILE,
                     term_binary(b, OPERATOR_EQUAL, term_copy(b, place), term_copy(b, old), span),
                     term_block(b, sleep, span), span);
}

// Each thread has a permit, which is a binary semaphore.
static Term *park(Builder *b, Syntax *call, Action action) {
    Heap *heap = b->model->heap;
    Span span = call->span;
    if (!b->permits) {
        b->permits = object_new(b->arena, heap, SORT_ARRAY, (TypeName){0}, span);
        object_resize(b->arena, b->permits, datum_crowd(b->arena, b->plan, span));
        b->permits->modifiers = MODIFIER_BINARY;
        b->permits->holder = heap->statics;
        b->permits->held_as = &KEY_PERMITS;
        *object_slot(b->arena, heap->statics, &KEY_PERMITS) = datum_object(b->permits);
    }
    Scope scope;
    Term *thread = action == CALL_PARK || !call->list ? term_own_id(b, b->plan->first_id, span)
                                                      : translate(b, call->list);
    routine_open(b, &scope, NULL, call->name, span);
    thread = routine_pass(b, "whom", thread);
    Term *permit = place_pointee(b, place_of_field(b, term_statics(b, span), &KEY_PERMITS, span),
                                 thread, span);
    permit->variable->blocking = TYPE_SEMAPHORE;
    Term *step = builtin(b, action == CALL_PARK ? "P" : "V", permit, NULL, span);
    return routine_close(b,
                         action == CALL_PARK
                             ? step
                             : term_node(b, NODE_IF,
                                         term_binary(b, OPERATOR_GREATER_EQUAL, thread,
                                                     term_number(b, 0, span), span),
                                         term_block(b, step, span), span),
                         span);
}

// POSIX gives 0 for success.
static Term *succeed(Builder *b, Term *step, const char *name) {
    Scope scope;
    routine_open(b, &scope, NULL, name, step->span);
    for (Term *operand = step->list; operand; operand = operand->next)
        operand->left = routine_pass(b, "row_", operand->left);
    step->next = term_return(b, term_number(b, 0, step->span), step->span);
    return routine_close(b, step, step->span);
}

// while (permits_ > 0) { V(s); permits_ -= 1; }
static Term *release_several(Builder *b, Syntax *call, Term *semaphore) {
    Span span = call->span;
    Term *count = translate(b, call->list);
    Scope scope;
    paste_note(b->paste, "the permits of %s are released one at a time",
               paste_place(b->paste, span));
    routine_open(b, &scope, NULL, "release_several", span);
    semaphore->left = routine_pass(b, "row_", semaphore->left);
    Term *left = routine_pass(b, "permits_", count), *step = builtin(b, "V", semaphore, NULL, span);
    step->next =
        term_assign(b, term_copy(b, left), OPERATOR_SUBTRACT, term_number(b, 1, span), span);
    return routine_close(
        b,
        term_node(b, NODE_WHILE,
                  term_binary(b, OPERATOR_GREATER, left, term_number(b, 0, span), span),
                  term_block(b, step, span), span),
        span);
}

Term *translate_blocking(Builder *b, Syntax *call, Action action, Term *receiver) {
    static const char *const names[] = {"acquire", "try_acquire", "release", "P", "try_P", "V"};
    Span span = call->span;
    if (action == CALL_FUTEX)
        return futex(b, call);
    if (action == CALL_PARK || action == CALL_UNPARK)
        return b->paste->is_excerpt && !paste_has(b->paste, "setpark")
                   ? translate_sleep(b, call, action)
                   : park(b, call, action);
    if (action >= CALL_WAIT && action <= CALL_BROADCAST) {
        Term *term = use_condition(b, call, action, receiver);
        return syntax_is_statement(call) || action == CALL_TIMED_WAIT || term->kind != TERM_BUILTIN
                   ? term
                   : succeed(b, term, call->name);
    }
    if (action == CALL_INITIALISE)
        paste_fail(b->paste, span, "%s() is supported only before the threads start", call->name);
    if (action == CALL_PASS_GATE) {
        if (!word_in(call->name, "countDown count_down") && (b->loops || !b->plan->has_critical))
            paste_fail(b->paste, span,
                       "a library's barrier or latch is supported only as the gate at which a "
                       "lock's threads start or finish");
        paste_note(b->paste,
                   "the gate on line %d is left out, so threads start and finish when they like",
                   paste_line(b->paste, span));
        return NULL;
    }
    if (!receiver && !call->list)
        paste_fail(b->paste, span, "%s() needs something to work on", call->name);
    bool is_try = action == CALL_TRY_ACQUIRE || action == CALL_TRY_P;
    if (action == CALL_V && receiver && call->list && !syntax_is_number(call->list, 1))
        return release_several(b, call, subject(b, receiver, SORT_SEMAPHORE, call));
    if (receiver && call->list && !syntax_is_number(call->list, 1) && !(is_try && call->list->next))
        paste_fail(b->paste, span, "%s() is supported for one permit at a time", call->name);
    Term *place = subject(b, receiver ? receiver : translate(b, call->list),
                          action < CALL_P ? SORT_MUTEX : SORT_SEMAPHORE, call);
    Term *term = builtin(b, names[action - CALL_ACQUIRE], place, NULL, span);
    term->is_truth = is_try;
    if (action <= CALL_TRY_ACQUIRE)
        b->acquired = arena_copy(b->arena, &(TermLink){place, b->acquired}, 1, sizeof(TermLink));
    else if (action == CALL_RELEASE && b->acquired)
        b->acquired = b->acquired->next;
    if (!receiver && is_try)
        return term_binary(b, OPERATOR_NOT, term, NULL, span);
    return is_try || syntax_is_statement(call) ? term : succeed(b, term, call->name);
}
