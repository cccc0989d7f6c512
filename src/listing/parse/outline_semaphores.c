// A textbook defines P and V by a few lines of code, and says in the text that each is one
// indivisible action, in which the scheduler may be asked to block a process or to wake one. If
// the listing holds no more than that, it is written out as a lock. Where the code has a guard of
// its own to make it indivisible, that is run, and only the scheduler's part is supplied.
#include "listing/parse/outline.h"

#include <strings.h>

typedef struct {
    Paste *paste;
    Syntax *file;
    Syntax *p, *v;
    const char *counter;
    bool asks_queue; // V looks at the queue, and not at the counter
    bool is_guarded; // by a lock or an atomic instruction
} Definitions;

static const char QUEUE[] = "blocked_processes", QUEUE_LENGTH[] = "queue_length";

static bool see_definition(Syntax *routine, void *context) {
    Definitions *d = context;
    if (routine->kind != SYNTAX_FUNCTION || !routine->name || !routine->body ||
        routine->body->kind != SYNTAX_BLOCK ||
        syntax_count(routine->list) > 1 + name_is_p(routine->name))
        return false;
    if (!d->p && (name_is_p(routine->name) || name_in(routine->name, "acquire lock")))
        d->p = routine;
    if (!d->v && (name_is_v(routine->name) || name_in(routine->name, "release unlock")))
        d->v = routine;
    return false;
}

static bool calls_either(Syntax *syntax, void *context) {
    const Definitions *d = context;
    return syntax->kind == SYNTAX_CALL &&
           (word_in(syntax->name, d->p->name) || word_in(syntax->name, d->v->name));
}

// Two bare calls below the definitions only show how they are used.
static bool is_use(Syntax *syntax, void *context) {
    const Definitions *d = context;
    if (syntax->kind == SYNTAX_SECTION)
        return syntax->phrase == PHRASE_CRITICAL && syntax->parent == d->file &&
               syntax_find(d->file, calls_either, context);
    return calls_either(syntax, context) && syntax->parent != d->file;
}

static bool takes_one(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax_assigned_name(syntax) && syntax_assigned_operator(syntax) == OPERATOR_SUBTRACT;
}

static bool is_counter(Syntax *syntax, void *context) {
    const char *name = syntax->kind == SYNTAX_ADDRESS ? NULL : syntax_variable_name(syntax);
    return name && strcasecmp(name, ((const Definitions *)context)->counter) == 0;
}

static bool synchronises(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_ATOMIC ||
           (syntax->kind == SYNTAX_CALL &&
            (name_has(syntax->name, "lock unlock acquire release mutex cond futex") ||
             library_function(syntax->name) >= CALL_ACQUIRE));
}

static bool switches_interrupts(Syntax *syntax, void *unused) {
    (void)unused;
    Action action = syntax->kind == SYNTAX_CALL ? library_function(syntax->name) : CALL_UNKNOWN;
    return action == CALL_DISABLE || action == CALL_ENABLE;
}

// Real code sleeps by such means, and is run as it stands.
static bool sleeps_in_library(Syntax *syntax, void *unused) {
    (void)unused;
    Action action = syntax->kind == SYNTAX_CALL ? library_function(syntax->name) : CALL_UNKNOWN;
    return action >= CALL_P && action <= CALL_UNPARK && (syntax->list || action >= CALL_PARK);
}

static bool speaks_of_scheduling(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_UNREADABLE ||
           (syntax->name && syntax->kind != SYNTAX_BINARY &&
            name_has(syntax->name, "block blocked sleep suspend schedule scheduler wake wakeup "
                                   "resume ready queue enqueue dequeue waiting"));
}

static bool is_atomic_on(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_CALL && name_is_atomic_instruction(syntax->name) &&
           word_in(syntax_subject(syntax), name);
}

static bool is_guard(const Definitions *d, const char *name) {
    return name && syntax_find(d->p, is_atomic_on, (void *)name);
}

static bool names_guard(Syntax *syntax, void *definitions) {
    return (syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER) &&
           is_guard(definitions, syntax->name);
}

// The s of `if (s == 1) s = 0;`
static bool sets_tested(Syntax *syntax, void *context) {
    const Definitions *d = context;
    const char *name = syntax_assigned_name(syntax);
    const Syntax *choice = name ? syntax->parent->parent : NULL;
    return choice && choice->kind == SYNTAX_IF && !is_guard(d, name) &&
           syntax_find(choice->test, is_counter, &(Definitions){.counter = name});
}

static bool changes_counter(Syntax *syntax, void *definitions) {
    return syntax_assigns(syntax) && is_counter(syntax->left, definitions);
}

static bool only_guards(Definitions *d, const Syntax *branch) {
    for (Syntax *step = branch->list; step; step = step->next)
        if (!syntax_find(step, synchronises, NULL) && !syntax_find(step, names_guard, d) &&
            !switches_interrupts(step, NULL))
            return false;
    return true;
}

// The branch, in the routine's one `if`, that leaves the counter alone and turns to the scheduler.
static Syntax *scheduling_branch(Definitions *d, const Syntax *routine) {
    Syntax *found = NULL;
    for (Syntax *step = routine->body->list; step; step = step->next) {
        if (found && routine == d->p && syntax_find(step, changes_counter, d))
            return NULL; // that would come after the sleep
        if (step->kind != SYNTAX_IF)
            continue;
        bool is_first = !syntax_find(step->body, changes_counter, d);
        if (found || (is_first && step->right && !syntax_find(step->right, changes_counter, d) &&
                      !only_guards(d, step->right)))
            return NULL;
        found = is_first ? step->body : step->right;
    }
    return found && found->kind == SYNTAX_BLOCK && !syntax_find(found, changes_counter, d) &&
                   !syntax_contains(found, SYNTAX_WHILE)
               ? found
               : NULL;
}

// One that sleeps in each lap, and tests again when it is woken, comes to the same.
static Syntax *busy_wait(Definitions *d) {
    Syntax *first = d->p->body->list;
    while (first && first->kind == SYNTAX_SECTION)
        first = first->next;
    if (!first || first->kind != SYNTAX_WHILE || d->is_guarded || syntax_may_act(first->test))
        return NULL;
    return !syntax_may_act(first) || (syntax_find(first->body, speaks_of_scheduling, NULL) &&
                                      !syntax_find(first, changes_counter, d))
               ? first
               : NULL;
}

// There is just one semaphore, so its fields become globals.
static bool name_field(Syntax *syntax, void *context) {
    const Definitions *d = context;
    if (switches_interrupts(syntax, NULL) && !d->is_guarded) // the atomic action stands for that
        syntax_become(syntax, (Syntax){.kind = SYNTAX_BLOCK});
    else if (is_counter(syntax, context))
        syntax_become(syntax, (Syntax){SYNTAX_NAME, .name = d->counter});
    else if (syntax->kind == SYNTAX_MEMBER && d->is_guarded)
        syntax_become(syntax, (Syntax){SYNTAX_NAME, .name = syntax->name});
    else if (syntax->kind == SYNTAX_CALL && name_has(syntax->name, "lock unlock acquire release") &&
             !name_is_atomic_instruction(syntax->name))
        syntax->name = name_has(syntax->name, "unlock release") ? "mutex_unlock" : "mutex_lock";
    return false;
}

// Leaves only the steps that give up the guard. "Sleep, and clear the guard" is one.
static void keep_guard_steps(Definitions *d, Syntax *branch) {
    SyntaxList kept = {0};
    for (Syntax *step = branch->list, *next; step; step = next) {
        Syntax *guard = syntax_find(step, names_guard, d);
        next = step->next;
        step->next = NULL;
        if (guard && step->kind == SYNTAX_UNREADABLE) {
            guard->next = NULL;
            step = syntax_pair(d->paste->arena, SYNTAX_ASSIGN, OPERATOR_NONE, guard,
                               syntax_number(d->paste->arena, 0, guard->span));
        }
        if (d->is_guarded && (guard || syntax_find(step, synchronises, NULL)))
            syntax_list_add(&kept, step);
    }
    branch->list = kept.first;
}

static void prepend(Syntax *block, Syntax *step) {
    step->next = block->list;
    block->list = step;
}

// bool FLAG; atomic { ... FLAG = true; ... } if (FLAG) OPERATION(queue);
// The core's atomic block cannot hold the operation itself, and no thread may sleep under a guard.
static Syntax *defer(Definitions *d, Syntax *action, Syntax *branch, bool blocks) {
    Arena *arena = d->paste->arena;
    const char *flag = blocks ? "blocks" : "wakes";
    Span span = branch->list ? branch->list->span : branch->span;
    Syntax *local = syntax_named(arena, SYNTAX_VARIABLE, flag, span),
           *test = syntax_new(arena, SYNTAX_IF, span),
           *call = syntax_named(arena, SYNTAX_CALL, blocks ? "sem wait" : "sem post", span);
    keep_guard_steps(d, branch);
    if (d->asks_queue)
        prepend(branch,
                syntax_pair(arena, SYNTAX_POSTFIX, blocks ? OPERATOR_ADD : OPERATOR_SUBTRACT,
                            syntax_named(arena, SYNTAX_NAME, QUEUE_LENGTH, span), NULL));
    prepend(branch, syntax_pair(arena, SYNTAX_ASSIGN, OPERATOR_NONE,
                                syntax_named(arena, SYNTAX_NAME, flag, span),
                                syntax_number(arena, 1, span)));
    call->list = syntax_named(arena, SYNTAX_NAME, QUEUE, span);
    test->test = syntax_named(arena, SYNTAX_NAME, flag, span);
    test->body = syntax_block(arena, call, span);
    local->type.name = "bool";
    local->right = syntax_new(arena, SYNTAX_BOOLEAN, span);
    local->next = action;
    action->next = test;
    return local;
}

static void add_variable(Definitions *d, const char *type, const char *name, const Syntax *value) {
    Syntax *variable = syntax_named(d->paste->arena, SYNTAX_VARIABLE, name, d->p->span);
    variable->type.name = type;
    variable->right = value ? arena_copy(d->paste->arena, value, 1, sizeof *value)
                            : syntax_number(d->paste->arena, 0, d->p->span);
    // It follows the constants that it may be given.
    Syntax **place = &d->file->list;
    while (*place && (*place)->kind == SYNTAX_VARIABLE && (*place)->type.is_const)
        place = &(*place)->next;
    variable->next = *place;
    *place = variable;
}

static void rewrite(Definitions *d, Syntax *routine, Syntax *branch) {
    Arena *arena = d->paste->arena;
    Syntax *plain = syntax_named(arena, SYNTAX_FUNCTION, routine->name, routine->span),
           *action = routine->body;
    if (!d->is_guarded) {
        action = syntax_new(arena, SYNTAX_ATOMIC, routine->span);
        action->body = routine->body;
    }
    plain->body = syntax_block(arena, branch ? defer(d, action, branch, routine == d->p) : action,
                               routine->body->span);
    syntax_find(plain, name_field, d);
    syntax_append(d->file, plain);
}

// Above processes that use them, definitions that block and wake say what the library's do.
static void leave_to_library(Definitions *d, Outline *outline) {
    const char *type = d->p->list ? d->p->list->type.name : NULL;
    const Syntax *record =
        type ? table_get(&outline->classes, outline_resolve(outline, d->p->list->type).name) : NULL;
    if (type)
        table_set(&outline->aliases, d->paste->arena, type, NULL);
    paste_note(d->paste, "%s() and %s() define a semaphore, and are run as one's atomic operations",
               d->p->name, d->v->name);
    for (Syntax *item = d->file->list; item; item = item->next)
        if (item == d->p || item == d->v || item == record)
            syntax_become(item, (Syntax){.kind = SYNTAX_BLOCK});
}

// V's own test of the queue is in the scheduler's terms, so the sleepers are counted.
static void count_sleepers(Definitions *d, const Syntax *waking) {
    Arena *arena = d->paste->arena;
    Syntax *choice = waking->parent;
    Span span = choice->test->span;
    d->asks_queue = choice->test->kind == SYNTAX_UNREADABLE ||
                    !syntax_find(choice->test, is_counter, d) ||
                    syntax_contains(choice->test, SYNTAX_CALL);
    if (!d->asks_queue && waking == choice->body &&
        (choice->test->op == OPERATOR_GREATER || choice->test->op == OPERATOR_GREATER_EQUAL)) {
        // This one may be true with nobody asleep, and then it wakes nobody.
        d->asks_queue = true;
        choice->test = syntax_pair(arena, SYNTAX_BINARY, OPERATOR_AND, choice->test,
                                   syntax_named(arena, SYNTAX_NAME, QUEUE_LENGTH, span));
    } else if (d->asks_queue) {
        choice->test = syntax_pair(
            arena, SYNTAX_BINARY, waking == choice->body ? OPERATOR_GREATER : OPERATOR_EQUAL,
            syntax_named(arena, SYNTAX_NAME, QUEUE_LENGTH, span), syntax_number(arena, 0, span));
    }
    if (d->asks_queue)
        add_variable(d, "int", QUEUE_LENGTH, NULL);
}

static void await_permit(Definitions *d, Syntax *wait) {
    syntax_become(wait,
                  (Syntax){SYNTAX_AWAIT, .test = syntax_pair(d->paste->arena, SYNTAX_UNARY,
                                                             OPERATOR_NOT, wait->test, NULL)});
    for (Syntax *step = d->v->body->list; step; step = step->next)
        if (!syntax_find(step, changes_counter, d) &&
            syntax_find(step, speaks_of_scheduling, NULL)) {
            paste_note(d->paste, "line %d is left out, as the wait ends whenever its test allows",
                       paste_line(d->paste, step->span));
            syntax_become(step, (Syntax){.kind = SYNTAX_BLOCK});
        }
}

// A counter starts at 1, and a flag as V leaves it.
static void add_counter(Definitions *d) {
    const Syntax *freeing = syntax_find(d->v, changes_counter, d);
    bool is_flag = freeing && !freeing->op && freeing->right->kind <= SYNTAX_NAME;
    add_variable(d, "int", d->counter,
                 is_flag ? freeing->right : syntax_number(d->paste->arena, 1, d->p->span));
    paste_note(d->paste, "'%s' is taken as %s at first, so that this is a lock", d->counter,
               is_flag ? span_text(d->paste->arena, d->paste->source, freeing->right->span) : "1");
}

static bool is_replaced(Definitions *d, Syntax *item) {
    return calls_either(item, d) || item->kind == SYNTAX_SECTION ||
           word_in(d->counter, syntax_set_name(item) ? syntax_set_name(item) : "") ||
           (item->kind == SYNTAX_FUNCTION && item->name && name_initialises(item->name));
}

// acquire() { while (!available); available = false; } is how the books define a mutex, and they
// say in the text that it is atomic. The same code under other names shows what goes wrong.
static void define_mutex(Definitions *d) {
    Syntax *acquire = d->p, *atomic = syntax_new(d->paste->arena, SYNTAX_ATOMIC, acquire->span);
    d->counter = "available";
    Syntax *wait = name_in(acquire->name, "acquire") ? busy_wait(d) : NULL;
    if (!wait || syntax_contains(acquire, SYNTAX_CALL) || syntax_contains(acquire, SYNTAX_ATOMIC) ||
        !syntax_find(acquire, changes_counter, d))
        return;
    paste_warn(d->paste, acquire->span,
               "%s() is taken as the definition of a mutex, so it is one atomic action; as a plain "
               "function it would be two steps, and would fail",
               acquire->name);
    acquire->body->list = wait;
    atomic->body = acquire->body;
    acquire->body = syntax_block(d->paste->arena, atomic, atomic->body->span);
    syntax_link(d->paste, acquire);
}

void outline_rewrite_semaphore(Paste *paste, Outline *outline) {
    Definitions definitions = {.paste = paste, .file = outline->file}, *d = &definitions;
    syntax_find(d->file, see_definition, d);
    if (!d->p || !d->v || syntax_find(d->p, sleeps_in_library, NULL) ||
        syntax_find(d->v, sleeps_in_library, NULL))
        return;
    define_mutex(d);
    const Syntax *step = syntax_find(d->p, takes_one, NULL);
    step = step ? step : syntax_find(d->p, sets_tested, d);
    d->is_guarded = syntax_find(d->p, synchronises, NULL) || syntax_find(d->v, synchronises, NULL);
    bool is_uninterrupted = syntax_find(d->p, switches_interrupts, NULL) != NULL;
    if (!step || !(d->is_guarded || is_uninterrupted || name_is_p(d->p->name) ||
                   (takes_one((Syntax *)step, NULL) && syntax_find(d->p, syntax_calls, "block"))))
        return;
    d->counter = syntax_variable_name(step->left);
    Syntax *wait = is_uninterrupted ? NULL : busy_wait(d),
           *blocking = wait ? NULL : scheduling_branch(d, d->p),
           *waking = wait ? NULL : scheduling_branch(d, d->v);
    if ((d->is_guarded || is_uninterrupted) && blocking && !only_guards(d, blocking) &&
        !syntax_find(blocking, speaks_of_scheduling, NULL))
        return;
    bool is_used = syntax_find(d->file, is_use, d) != NULL;
    if (is_used && blocking && waking && name_is_p(d->p->name))
        leave_to_library(d, outline);
    if (is_used || (!wait && !(blocking && waking)))
        return;
    if (d->is_guarded)
        paste_warn(paste, blocking->span,
                   "the process is taken to fall asleep only as %s() ends, and to miss no wake-up "
                   "that comes before that",
                   d->p->name);
    else if (is_uninterrupted)
        paste_warn(paste, d->p->span,
                   "%s() and %s() disable interrupts, so each is taken as one atomic action, which "
                   "is true only on one core",
                   d->p->name, d->v->name);
    else
        paste_warn(
            paste, d->p->span,
            "%s() and %s() are taken as the definition of a semaphore, so each is one atomic "
            "action; as plain functions they would be several steps, and would fail",
            d->p->name, d->v->name);
    for (Syntax *item = d->file->list; item; item = item->next)
        if (is_replaced(d, item))
            syntax_become(item, (Syntax){.kind = SYNTAX_BLOCK});
    add_counter(d);
    if (wait) {
        await_permit(d, wait);
    } else {
        paste_note(paste, "line %d is taken to block the process, and line %d to wake any one",
                   paste_line(paste, (blocking->list ? blocking->list : blocking)->span),
                   paste_line(paste, (waking->list ? waking->list : waking)->span));
        count_sleepers(d, waking);
    }
    add_variable(d, "counting_semaphore", QUEUE, NULL);
    rewrite(d, d->p, blocking);
    rewrite(d, d->v, waking);
    syntax_become(d->p, (Syntax){.kind = SYNTAX_BLOCK});
    syntax_become(d->v, (Syntax){.kind = SYNTAX_BLOCK});
    syntax_link(paste, d->file);
}
