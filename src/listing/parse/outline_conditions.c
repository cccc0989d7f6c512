// Conditions that the model cannot take as they stand: those in the words of a book, and those that
// each waiter makes for itself.
#include "listing/parse/outline.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Table conditions, mutexes;
} Monitor;

// c.wait(&m) or wait(c, m), where a semaphore's wait would name one thing.
static bool see_wait(Syntax *call, void *context) {
    Monitor *m = context;
    if (call->kind != SYNTAX_CALL || !name_in(call->name, "wait") ||
        syntax_count(call->list) != 1 + !call->left)
        return false;
    const char *condition = syntax_subject(call),
               *mutex = syntax_variable_name(call->left ? call->list : call->list->next);
    if (*condition && mutex && name_has(mutex, "lock mutex m l")) {
        table_set(&m->conditions, m->arena, condition, call);
        table_set(&m->mutexes, m->arena, mutex, call);
    }
    return false;
}

static bool use_as_posix(Syntax *call, void *context) {
    static const struct {
        const char *names, *posix;
    } operations[] = {{"acquire lock", "pthread_mutex_lock"},
                      {"release unlock", "pthread_mutex_unlock"},
                      {"wait", "pthread_cond_wait"},
                      {"signal notify", "pthread_cond_signal"},
                      {"broadcast notifyall signalall", "pthread_cond_broadcast"}};
    const Monitor *m = context;
    for (size_t k = 0; k < COUNT_OF(operations) && call->kind == SYNTAX_CALL; k++) {
        if (!name_in(call->name, operations[k].names) ||
            !table_get(strstr(operations[k].posix, "cond") ? &m->conditions : &m->mutexes,
                       syntax_subject(call)))
            continue;
        if (call->left) {
            call->left->next = call->list;
            call->list = call->left;
            call->left = NULL;
        }
        call->name = operations[k].posix;
        break;
    }
    return false;
}

void outline_rewrite_conditions(Paste *paste, Outline *outline) {
    Monitor monitor = {.arena = paste->arena};
    syntax_find(outline->file, see_wait, &monitor);
    if (monitor.conditions.count && !paste_has(paste, "std condition_variable"))
        syntax_find(outline->file, use_as_posix, &monitor);
}

// A waiter that makes a condition for itself needs just one at a time, so each thread keeps one:
// ThreadLocal<Condition> own = ThreadLocal.withInitial(() -> lock.newCondition()), and own.get().
static bool keep_condition(Syntax *call, void *context) {
    Paste *paste = context;
    const Syntax *routine =
        syntax_calls(call, "newCondition") && call->left && call->left->kind == SYNTAX_NAME
            ? syntax_routine(call)
            : NULL;
    Syntax *class = routine ? syntax_class(call) : NULL;
    if (!class || !class->name || !routine->type.name || routine->type.is_static ||
        name_initialises(routine->name) || call->parent->kind == SYNTAX_RETURN ||
        syntax_declares((Syntax *)routine, call->left->name) ||
        !syntax_find((Syntax *)routine, syntax_calls, "await awaitUninterruptibly"))
        return false;
    Arena *arena = paste->arena;
    Syntax *field = syntax_named(arena, SYNTAX_VARIABLE,
                                 arena_format(arena, "condition_%d", paste_line(paste, call->span)),
                                 call->span),
           *factory = syntax_named(arena, SYNTAX_CALL, "withInitial", call->span);
    field->type = (TypeName){.name = "ThreadLocal", .argument = "Condition"};
    field->right = factory;
    factory->left = syntax_named(arena, SYNTAX_NAME, "ThreadLocal", call->span);
    factory->list = syntax_new(arena, SYNTAX_FUNCTION, call->span);
    factory->list->body = arena_copy(arena, call, 1, sizeof *call);
    factory->list->body->next = NULL;
    field->next = class->list;
    class->list = field;
    syntax_become(call,
                  (Syntax){SYNTAX_CALL, .name = "get",
                           .left = syntax_named(arena, SYNTAX_NAME, field->name, call->span)});
    paste_note(paste, "each thread is taken to use the same condition whenever it comes to %s",
               paste_place(paste, call->span));
    syntax_link(paste, class);
    return false;
}

// A waiter's new Object() is only a monitor, which an object of an empty class is too.
static bool give_class(Syntax *creation, void *class) {
    const Syntax *routine =
        creation->kind == SYNTAX_NEW && !creation->body && word_in(creation->type.name, "Object")
            ? syntax_routine(creation)
            : NULL;
    if (routine && routine->type.name && !(routine->name && word_in(routine->name, "main")))
        creation->type.name = ((const Syntax *)class)->name;
    return false;
}

void outline_keep_conditions(Paste *paste, Outline *outline) {
    Syntax *file = outline->file,
           *class = syntax_named(paste->arena, SYNTAX_CLASS, "Monitor_", (Span){0, 0});
    syntax_find(file, keep_condition, paste);
    syntax_find(file, give_class, class);
    syntax_append(file, class);
    class->parent = file;
    table_set(&outline->classes, paste->arena, class->name, class);
}
