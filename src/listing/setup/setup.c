// Statements, and the order of the whole: initialisers, main() until its threads run, what resolve/
// has put in a driver's place, and last each thread's own first values.
#include "listing/setup/evaluator.h"

#include <string.h>

enum { SMALL_CROWD = 3, MOST_STATED = 4, MOST_STARTS = 256 };

void note_skipped(Evaluator *e, Syntax *syntax) {
    enum { MOST_KEPT = 64 };
    int count = 0;
    for (const Link *link = e->heap->skipped; link; link = link->next)
        count += link->syntax == syntax ? MOST_KEPT : 1;
    if (count < MOST_KEPT && !e->is_stopped)
        e->heap->skipped = arena_copy(e->arena, &(Link){syntax, e->heap->skipped}, 1, sizeof(Link));
}

void note_misfit(Evaluator *e, Span span, const char *what) {
    paste_warn(e->paste, span, "with %d threads, %s before they start", e->plan->threads, what);
    e->plan->is_misfit = true;
}

static bool spawns(Syntax *syntax, void *outline) {
    return starts_thread(syntax, outline) || outline_call_has(outline, syntax, MARK_SPAWNS);
}

static bool may_spawn(const Evaluator *e, Syntax *syntax) {
    return e->plan->kind == PLAN_DRIVER && syntax_find(syntax, spawns, (void *)e->outline);
}

// The one number that the thread's first argument points to, or NULL.
static Datum *pointee_of(const Start *start) {
    const Object *object = start->arguments[0].object;
    bool is_cell =
        object && (object->sort == SORT_CELL || object->sort == SORT_ARRAY) && object->length == 1;
    return is_cell && datum_is_number(object->items[0]) ? object->items : NULL;
}

void start_thread(Evaluator *e, Start start) {
    if (e->plan->kind != PLAN_DRIVER)
        e->is_stopped |= e->plan->main != NULL;
    if (e->plan->kind != PLAN_DRIVER || e->is_stopped)
        return;
    if (!start.routine)
        paste_fail(e->paste, e->frame->statement ? e->frame->statement->span : (Span){0, 0},
                   "the code of the thread that is started here is not in this file");
    start.pointee = pointee_of(&start) ? *pointee_of(&start) : start.pointee;
    int alike = 0;
    for (int k = 0; k < e->start_count; k++)
        alike += e->starts[k].routine == start.routine;
    // Room is left for the threads of other kinds that a later loop may start.
    if (alike < LIMIT_STRESS_THREADS / 2 || e->plan->threads > alike)
        e->starts[e->start_count++] = start;
    e->is_stopped = e->start_count == LIMIT_STRESS_THREADS || ++e->all_starts == MOST_STARTS;
}

// Whether any code that is still to come could start a thread.
static bool more_may_start(const Evaluator *e) {
    for (const Frame *frame = e->frame; frame; frame = frame->caller)
        for (Syntax *at = frame->statement; at && at->kind < SYNTAX_CLASS; at = at->parent) {
            bool is_unfinished = frame != e->frame && at == frame->statement &&
                                 syntax_find(at, starts_thread, (void *)e->outline);
            if (is_unfinished || (syntax_is_loop(at) && may_spawn(e, at)))
                return true;
            for (Syntax *later = at->next; later; later = later->next)
                if (may_spawn(e, later))
                    return true;
        }
    return false;
}

void stop_at_join(Evaluator *e, Syntax *join) {
    if (e->plan->kind != PLAN_DRIVER || !more_may_start(e))
        return;
    int joins = 1;
    Syntax *next = join->next;
    for (; next && !may_spawn(e, next); next = next->next)
        joins += syntax_calls(next, "join pthread_join");
    if (next && joins < e->start_count && !e->plan->has_critical)
        paste_fail(e->paste, next->span,
                   "main() starts this thread when some have ended and others have not, which is "
                   "not supported; start them all before the first join");
    paste_note(e->paste, "the threads that are started after the join on %s are not run",
               paste_place(e->paste, join->span));
}

static bool passes_time(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO ||
           (syntax->kind == SYNTAX_CALL && (library_function(syntax->name) == CALL_DELAY ||
                                            word_in(syntax->name, "await getchar sem_wait")));
}

static bool is_section(Syntax *syntax, void *main) {
    return syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_CRITICAL &&
           syntax_routine(syntax) == main;
}

// Once its threads run, what main() does at once is taken to come before they do anything. What it
// does after a while, such as telling them to stop, is left out.
static bool is_too_late(Evaluator *e, Syntax *statement) {
    if (!e->start_count || statement->kind == SYNTAX_BLOCK || statement->kind == SYNTAX_TRY ||
        may_spawn(e, statement) || more_may_start(e))
        return false;
    if (!e->plan->entries && e->frame->routine &&
        syntax_find(e->frame->routine, is_section, e->frame->routine))
        paste_fail(e->paste, statement->span,
                   "main() goes on to a critical section of its own; move that code into a "
                   "function, and call it here");
    if (syntax_find(statement, passes_time, NULL))
        return true;
    const Syntax *variable = syntax_assigns(statement) && statement->left->kind == SYNTAX_NAME
                                 ? statement->left->declaration
                                 : NULL;
    if (!variable || syntax_is_local(variable))
        return false;
    bool is_signal = table_get(&e->outline->awaited, variable->name) && statement->right &&
                     statement->right->kind <= SYNTAX_BOOLEAN;
    if (is_signal && statement->right->value != 0 &&
        name_has(variable->name, "stop cancel cancelled cancelar quit terminate shutdown"))
        return true;
    if (is_signal)
        paste_warn(
            e->paste, statement->span,
            "the threads have started by now, but this is taken to come before they do anything");
    else
        note_skipped(e, statement);
    return !is_signal;
}

// A test that cannot be worked out fails. One that depends on n counts among the guards.
static bool passes(Evaluator *e, Syntax *statement, int guards) {
    Datum test = statement->test ? evaluate(e, statement->test) : datum_number(1);
    e->guards = datum_varies(test) ? guards + 1 : e->guards;
    if (test.kind != DATUM_UNKNOWN || e->is_stopped)
        return test.object || test.number != 0;
    if (may_spawn(e, statement->body) &&
        !(statement->kind == SYNTAX_IF && may_spawn(e, statement->right)))
        paste_fail(e->paste, statement->test->span,
                   "there is no telling which threads are started, as %s", test.text);
    note_skipped(e, statement->body);
    e->unknown_tests += statement->kind == SYNTAX_IF;
    return false;
}

// Anything but the counting of a `for` loop.
static bool does_something(Syntax *syntax, void *unused) {
    (void)unused;
    const Syntax *variable = syntax_assigns(syntax) && syntax->left->kind == SYNTAX_NAME
                                 ? syntax->left->declaration
                                 : NULL;
    return syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_NEW ||
           syntax->kind == SYNTAX_RETURN || syntax->kind == SYNTAX_UNREADABLE ||
           (syntax_assigns(syntax) && !(variable && variable->parent->kind == SYNTAX_FOR));
}

static Flow loop(Evaluator *e, Syntax *syntax) {
    if (syntax->kind == SYNTAX_FOR && !syntax_find(syntax, does_something, NULL))
        return FLOW_ON;
    int guards = e->guards;
    Flow flow = FLOW_ON;
    run_statements(e, syntax->list);
    const Object *array =
        syntax->kind == SYNTAX_FOR_EACH ? evaluate(e, syntax->right).object : NULL;
    for (int k = 0; !e->is_stopped && flow != FLOW_BREAK && flow != FLOW_RETURN; k++) {
        if (syntax->kind == SYNTAX_FOR_EACH) {
            if (!array || k >= array->length)
                break;
            Datum *variable = object_slot(e->arena, e->frame->locals, syntax->left);
            *variable = array->items[k];
            if (syntax->left->type.is_reference && !variable->is_inline)
                *variable = (Datum){DATUM_POINTER, k, .object = (Object *)array, .is_alias = true};
        } else if (syntax->kind == SYNTAX_FOR_IDS) {
            if (k == e->plan->threads)
                break;
            *object_slot(e->arena, e->frame->locals, syntax->declaration) =
                datum_number(k + e->plan->first_id);
            if (!passes(e, syntax, guards))
                continue;
        } else if ((k > 0 || syntax->kind != SYNTAX_DO) && !passes(e, syntax, guards)) {
            break;
        }
        flow = run_statements(e, syntax->body);
        if (syntax->kind == SYNTAX_FOR && flow != FLOW_BREAK && flow != FLOW_RETURN)
            run_statements(e, syntax->right);
    }
    return flow == FLOW_RETURN ? flow : FLOW_ON;
}

static Flow statement(Evaluator *e, Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_BLOCK: return run_statements(e, syntax->list);
    case SYNTAX_VARIABLE:
        if (syntax_is_local(syntax))
            declare_variable(e, e->frame->locals, syntax);
        else
            spot_of_variable(e, syntax);
        break;
    case SYNTAX_IF: {
        int unknown_tests = e->unknown_tests;
        Flow flow = run_statements(e, passes(e, syntax, e->guards) ? syntax->body : syntax->right);
        e->unknown_tests = unknown_tests;
        return flow;
    }
    case SYNTAX_WHILE:
    case SYNTAX_DO:
    case SYNTAX_FOR:
    case SYNTAX_FOR_EACH:
    case SYNTAX_FOR_IDS: return loop(e, syntax);
    case SYNTAX_BREAK: return FLOW_BREAK;
    case SYNTAX_CONTINUE: return FLOW_CONTINUE;
    case SYNTAX_THROW:
    case SYNTAX_RETURN:
        e->frame->result = syntax->right && syntax->kind == SYNTAX_RETURN
                               ? evaluate(e, syntax->right)
                               : datum_unknown("nothing is returned");
        e->frame->result.is_pinned |=
            e->guards > e->frame->locals->guards && datum_is_number(e->frame->result);
        if (syntax->kind == SYNTAX_THROW)
            note_misfit(e, syntax->span, "this is thrown");
        return FLOW_RETURN;
    case SYNTAX_TRY:
    case SYNTAX_ATOMIC: {
        e->monitors += syntax->kind == SYNTAX_ATOMIC;
        Flow flow = run_statements(e, syntax->body);
        e->monitors -= syntax->kind == SYNTAX_ATOMIC;
        run_statements(e, syntax->right);
        return flow;
    }
    case SYNTAX_UNREADABLE:
        for (const Syntax *word = syntax->list; word && e->plan->kind == PLAN_DRIVER;
             word = word->next)
            if (word_in(word->name,
                        "start pthread_create thread Thread submit execute emplace_back"))
                paste_raise(e->paste, (Problem){syntax->span, syntax->name});
        note_skipped(e, syntax);
        break;
    case SYNTAX_GOTO:
    case SYNTAX_AWAIT: note_skipped(e, syntax->parent); break;
    case SYNTAX_LABEL:
    case SYNTAX_ASSEMBLY:
    case SYNTAX_SECTION:
    case SYNTAX_CLASS:
    case SYNTAX_PROCESS: break;
    case ANY_EXPRESSION: evaluate(e, syntax); break;
    }
    return FLOW_ON;
}

Flow run_statements(Evaluator *e, Syntax *list) {
    Flow flow = FLOW_ON;
    for (Syntax *syntax = list; syntax && flow == FLOW_ON; syntax = syntax->next) {
        int guards = e->guards;
        e->frame->statement = syntax;
        e->is_stopped |= e->plan->main && e->frame->routine && is_too_late(e, syntax);
        if (!setup_descend(e, syntax))
            return FLOW_RETURN;
        flow = statement(e, syntax);
        e->guards = guards;
        e->depth--;
    }
    return flow;
}

static bool is_personal(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_OWN_ID || syntax->kind == SYNTAX_OTHER_ID ||
           (syntax->kind == SYNTAX_NAME && syntax->declaration &&
            syntax->declaration->type.is_local);
}

// "Initially flag[i] = false" is for every thread.
static void run_item(Evaluator *e, Syntax *item) {
    int count = item->kind != SYNTAX_VARIABLE && syntax_find(item, is_personal, NULL)
                    ? e->plan->threads
                    : 0;
    for (int k = 0; k < count || k == 0; k++) {
        e->thread = count ? k : MAIN_THREAD;
        statement(e, item);
    }
    e->thread = MAIN_THREAD;
}

// Below its routines, a listing may show how they are called.
static bool calls_root(const Plan *plan, const Syntax *item) {
    for (int k = 0; item->kind == SYNTAX_CALL && k < plan->root_count; k++)
        if (plan->roots[k].routine->name && word_in(item->name, plan->roots[k].routine->name))
            return true;
    return false;
}

static bool run_static(Syntax *item, void *context) {
    Evaluator *e = context;
    bool is_global = item->parent == e->outline->file,
         is_member = item->parent && item->parent->kind == SYNTAX_CLASS;
    if (item->kind == SYNTAX_VARIABLE
            ? is_global || item->type.is_static || (item->type.is_shared && !is_member)
            : item->kind < SYNTAX_UNREADABLE &&
                  (is_global || (is_member && item->type.is_static)) &&
                  !outline_call_has(e->outline, item, MARK_CRITICAL) && !calls_root(e->plan, item))
        run_item(e, item);
    return false;
}

static void run_main(void *context) {
    Evaluator *e = context;
    Datum arguments[MOST_ARGUMENTS] = {datum_unknown("the command line is not known"),
                                       datum_unknown("the command line is not known")};
    Syntax *main = e->plan->main;
    bool is_method = main->parent != e->outline->file && !main->type.is_static;
    Object *self =
        is_method ? create_object(e, &(Syntax){SYNTAX_NEW, main->span, .declaration = main->parent})
                        .object
                  : NULL;
    if (!routine_is_constructor(main))
        invoke(e, main, self, arguments);
}

static Syntax *per_thread_name(Evaluator *e, Syntax **variable, const Syntax *model) {
    if (!*variable) {
        *variable = syntax_named(e->arena, SYNTAX_VARIABLE, model->name, model->span);
        (*variable)->parent = e->outline->file;
        (*variable)->type.is_local = true;
    }
    Syntax *name = syntax_named(e->arena, SYNTAX_NAME, model->name, model->span);
    name->declaration = *variable;
    name->parent = e->outline->file;
    return name;
}

// What a thread is handed is kept in per-thread variables, which its root then names.
static void hand_over(Evaluator *e, const Start *start, Root *root) {
    const Root *earlier = e->plan->roots;
    while (earlier < root && earlier->routine != start->routine)
        earlier++;
    *root = earlier < root ? *earlier : (Root){.routine = start->routine};
    SyntaxList arguments = {0};
    int k = 0;
    for (const Syntax *parameter = start->routine->list; earlier == root && parameter;
         parameter = parameter->next, k++) {
        Syntax *name = per_thread_name(e, &(Syntax *){NULL}, parameter);
        bool is_reference =
            k < MOST_ARGUMENTS && start->arguments[k].is_alias; // it is kept as a pointer
        syntax_list_add(
            &arguments,
            is_reference ? syntax_pair(e->arena, SYNTAX_POINTEE, OPERATOR_NONE, name, NULL) : name);
    }
    root->arguments = earlier == root ? arguments.first : root->arguments;
    if (start->self && !root->receiver)
        root->receiver = per_thread_name(e, &(Syntax *){NULL},
                                         &(Syntax){.name = "thread", .span = start->routine->span});
    if (start->self)
        *spot_of_variable(e, root->receiver->declaration).datum = datum_object(start->self);
    k = 0;
    for (const Syntax *name = root->arguments; name && k < MOST_ARGUMENTS; name = name->next, k++) {
        Datum *datum = spot_of_variable(e, (name->left ? name->left : name)->declaration).datum;
        *datum = start->arguments[k];
        datum->is_alias = false;
    }
    if (!start->handle)
        return;
    start->handle->thread = e->thread + 1;
    *spot_of_variable(e, per_thread_name(e, &e->heap->names, &KEY_NAME)->declaration).datum =
        *object_slot(e->arena, start->handle, &KEY_NAME);
}

// Of too many threads, some of each kind are kept.
static void keep_threads(Evaluator *e, int wanted) {
    int rank[LIMIT_STRESS_THREADS] = {0}, kept = 0;
    bool is_kept[LIMIT_STRESS_THREADS] = {false};
    for (int k = 0; k < e->start_count; k++)
        for (int earlier = 0; earlier < k; earlier++)
            rank[k] += e->starts[earlier].routine == e->starts[k].routine;
    for (int round = 0; kept < wanted; round++)
        for (int k = 0; k < e->start_count && kept < wanted; k++)
            if (rank[k] == round)
                kept += is_kept[k] = true;
    paste_note(e->paste, "main() starts %s%d threads; %d are run, and -n chooses another number",
               e->start_count == LIMIT_STRESS_THREADS || e->all_starts == MOST_STARTS ? "at least "
                                                                                      : "",
               e->all_starts > e->start_count ? e->all_starts : e->start_count, wanted);
    kept = 0;
    for (int k = 0; k < e->start_count; k++)
        if (is_kept[k])
            e->starts[kept++] = e->starts[k];
    e->start_count = kept;
}

static void name_roots(Evaluator *e) {
    Plan *plan = e->plan;
    bool is_one_code = true;
    for (int k = 0; k < plan->threads; k++)
        is_one_code &= plan->roots[k].routine == plan->roots[0].routine;
    plan->root_count = is_one_code ? 1 : plan->threads;
    for (int k = 0; !is_one_code && k < plan->threads; k++) {
        const Syntax *routine = plan->roots[k].routine;
        const char *name = routine->name && word_in(routine->name, "run call")
                               ? syntax_class(routine)->name
                               : routine->name;
        int twins = 0, place = 0;
        for (int other = 0; other < plan->threads; other++) {
            twins += plan->roots[other].routine == routine;
            place += other <= k && plan->roots[other].routine == routine;
        }
        plan->roots[k].name =
            !name       ? arena_format(e->arena, k < 26 ? "%c" : "T%d", k < 26 ? 'A' + k : k)
            : twins > 1 ? arena_format(e->arena, "%s_%d", name, place)
                        : name;
    }
}

static int count_kinds(const Evaluator *e) {
    int kinds = 0;
    for (int k = 0; k < e->start_count; k++) {
        int earlier = 0;
        while (e->starts[earlier].routine != e->starts[k].routine)
            earlier++;
        kinds += earlier == k;
    }
    return kinds;
}

// Threads that wait for each other, as producers and consumers do, are kept in equal numbers.
static int small_crowd(const Evaluator *e) {
    int kinds = count_kinds(e);
    return kinds == 2 && !e->plan->has_critical                                      ? 2 * kinds
           : kinds > SMALL_CROWD && kinds <= LIMIT_THREADS && !e->plan->has_critical ? kinds
                                                                                     : SMALL_CROWD;
}

// pthread_create(..., &i) in a loop over i
static void separate_arguments(Evaluator *e) {
    bool has_changed = false;
    for (int k = 1; k < e->start_count && !has_changed; k++)
        has_changed = pointee_of(&e->starts[k]) &&
                      e->starts[k].arguments[0].object == e->starts[k - 1].arguments[0].object &&
                      e->starts[k].pointee.number != e->starts[k - 1].pointee.number;
    for (Start *start = e->starts; has_changed && start < e->starts + e->start_count; start++) {
        const Object *shared = pointee_of(start) ? start->arguments[0].object : NULL;
        if (!shared)
            continue;
        paste_warn(
            e->paste, shared->span,
            "the threads are all handed a pointer to this, which main() goes on changing, so two "
            "may read the same value; only the case in which each reads it in time is judged");
        start->arguments[0].object = make_object(e, SORT_CELL, shared->type, shared->span);
        start->arguments[0].object->items[0] = start->pointee;
    }
}

// A child of fork() gets a copy of an array, and not the array itself.
static void inherit(Datum *own, Datum parent) {
    bool is_array = parent.is_inline && own->object && parent.object->sort == SORT_ARRAY;
    if (!is_array)
        *own = parent;
    for (int k = 0; is_array && k < own->object->length && k < parent.object->length; k++)
        inherit(&own->object->items[k], parent.object->items[k]);
}

static void settle_threads(Evaluator *e, const Settings *settings) {
    Plan *plan = e->plan;
    int most = plan->has_critical ? MOST_STATED : MOST_STATED + 1;
    // Nothing is known of how the users of a shared object depend on each other.
    bool keeps_all =
        plan->is_shared_object && !plan->has_critical && !settings->threads && count_kinds(e) > 1;
    if (keeps_all && e->start_count > LIMIT_THREADS)
        paste_fail(
            e->paste, plan->main->span,
            "main() starts more than %d threads, of several kinds, and there is no telling which "
            "can be spared; -n runs some of them, though those may then wait for the others",
            LIMIT_THREADS);
    int wanted = keeps_all               ? e->start_count
                 : settings->threads     ? settings->threads
                 : plan->is_count_free   ? plan->threads
                 : e->start_count > most ? small_crowd(e)
                                         : e->start_count;
    if (e->start_count < wanted || (e->start_count < 2 && !settings->threads))
        paste_fail(e->paste, plan->main->span, "main() starts %d thread%s at a time, and not %d",
                   e->start_count, e->start_count == 1 ? "" : "s", wanted < 2 ? 2 : wanted);
    if (plan->has_twins && e->start_count > 2)
        paste_fail(e->paste, plan->main->span,
                   "threads that come in by the same routine may be meant to be in together");
    separate_arguments(e);
    bool is_cut = e->start_count > wanted || plan->stated_threads > wanted;
    if (e->start_count > wanted && !plan->has_critical)
        paste_warn(
            e->paste, plan->main->span,
            "some threads are left out, so one that is run may wait for ever for one that is not");
    if (e->start_count > wanted)
        keep_threads(e, wanted);
    plan->is_count_stale = plan->threads != wanted;
    plan->is_count_free &= plan->threads == wanted;
    plan->threads = plan->root_count = wanted;
    for (e->thread = 0; e->thread < wanted; e->thread++)
        hand_over(e, &e->starts[e->thread], &plan->roots[e->thread]);
    name_roots(e);
    for (const Link *link = e->unfinished; link; link = link->next) {
        Datum *own = object_find(e->heap->statics, link->syntax)->object->items;
        declare_variable(e, e->heap->statics, link->syntax);
        for (int t = 0; plan->forks && own[MAIN_THREAD].kind != DATUM_UNSET && t < wanted; t++)
            inherit(&own[t], own[MAIN_THREAD]);
    }
    paste_note(e->paste,
               is_cut ? "the whole program is judged, with %d of its threads"
                      : "the whole program is judged, with the %d threads that main() starts",
               wanted);
}

// With no initialValue(), get() would throw, unless the lock's user has set the id.
static bool is_id_left_to_user(const Evaluator *e, const Object *variable) {
    const Syntax *field = variable->held_as;
    return e->plan->kind != PLAN_DRIVER && field && field->parent &&
           (!field->type.argument || word_in(field->type.argument, "Integer Long")) &&
           name_is_thread_id(field->name) && !syntax_contains(field->parent, SYNTAX_NULL);
}

// Threads that draw their numbers under a lock, or atomically, may as well draw them in order.
static void give_first_values(Evaluator *e, Object *variable) {
    Object *code = object_slot(e->arena, variable, &KEY_TARGET)->object;
    Syntax *routine = class_method(e->outline, code ? code->class : variable->class,
                                   code ? "get" : "initialValue", 0);
    if (!routine && is_id_left_to_user(e, variable)) {
        variable->guess =
            arena_format(e->arena, "'%s' has no first value, and is taken to hold the thread's id",
                         variable->held_as->name);
        for (e->thread = 0; e->thread < e->plan->threads; e->thread++)
            spot_store(e, spot_of_item(e, variable, e->thread),
                       datum_number(e->thread + e->plan->first_id));
    }
    for (e->thread = 0; routine && e->thread < e->plan->threads && !e->is_racy; e->thread++) {
        e->newest_old = e->heap->serial;
        Datum first = invoke(e, routine, code ? code : variable, (Datum[MOST_ARGUMENTS]){0});
        e->newest_old = 0;
        spot_store(e, spot_of_item(e, variable, e->thread), first);
    }
    if (routine && !e->is_racy &&
        variable->items[0].number != variable->items[e->plan->threads - 1].number)
        variable->guess = arena_format(e->arena,
                                       "the ThreadLocal of %s is taken to give the first number to "
                                       "the first thread, and so on",
                                       paste_place(e->paste, variable->span));
    if (e->is_racy)
        paste_warn(e->paste, variable->span,
                   "each thread works this out when it first asks, under no lock, so two threads "
                   "may get the same id; an AtomicInteger would prevent that");
    variable->is_lazy = e->is_racy;
    e->is_racy = e->is_stopped = false;
}

Heap *run_setup(Paste *paste, const Outline *outline, const Settings *settings, Plan *plan) {
    Evaluator *e = arena_alloc(paste->arena, 1, sizeof *e);
    *e = (Evaluator){.paste = paste,
                     .arena = paste->arena,
                     .outline = outline,
                     .plan = plan,
                     .heap = arena_alloc(paste->arena, 1, sizeof(Heap)),
                     .thread = MAIN_THREAD};
    Frame frame = {.locals = e->heap->statics =
                       make_object(e, SORT_OBJECT, (TypeName){0}, (Span){0, 0})};
    Syntax *main = plan->main;
    frame.locals->is_frame = true;
    e->frame = &frame;
    plan->main = NULL;
    syntax_find(outline->file, run_static, e);
    plan->main = main;
    if (main && plan->kind == PLAN_DRIVER)
        run_main(e);
    else if (main && !paste_attempt(paste, run_main, e))
        paste_warn(paste, paste->problem.span, "main() is run no further: %s",
                   paste->problem.message);
    e->frame = &frame;
    e->is_stopped = false;
    e->depth = e->steps = e->guards = e->monitors = 0;
    if (plan->kind == PLAN_DRIVER)
        settle_threads(e, settings);
    plan->main = NULL;
    e->start_count = 0;
    for (Syntax *item = plan->setup; item; item = item->next)
        run_item(e, item);
    while (e->per_thread) {
        Object *variable = e->per_thread->datum.object;
        e->per_thread = e->per_thread->next;
        give_first_values(e, variable);
    }
    plan->main = main;
    return e->heap;
}
