// Mutexes that are not used as their names say, and conditions in the words of a book.
//
// The first reader in takes a pthread mutex, and the last one out, which may be another, releases
// it. POSIX leaves that undefined, but the usual mutex then acts as a semaphore, and is run as one.
#include "listing/parse/outline.h"

#include <string.h>

static const char TAKING[] = "pthread_mutex_lock lock", GIVING[] = "pthread_mutex_unlock unlock";

typedef struct {
    const char *calls, *mutex;
} Search;

static bool is_call_on(Syntax *syntax, const char *calls, const char *mutex) {
    return syntax_calls(syntax, (void *)calls) && word_in(syntax_subject(syntax), mutex);
}

// if (readers == 1) CALL(mutex);
static bool is_for_first_or_last(Syntax *syntax, void *context) {
    const Search *search = context;
    Syntax *choice = syntax->parent ? syntax->parent->parent : NULL;
    return is_call_on(syntax, search->calls, search->mutex) && choice &&
           choice->kind == SYNTAX_IF && choice->test->op == OPERATOR_EQUAL &&
           choice->test->right->kind == SYNTAX_NUMBER && !syntax_contains(choice, SYNTAX_RETURN) &&
           !syntax_contains(choice, SYNTAX_BREAK) && !syntax_contains(choice->test, SYNTAX_CALL);
}

static bool is_call_of(Syntax *syntax, void *context) {
    const Search *search = context;
    return is_call_on(syntax, search->calls, search->mutex);
}

// The set-up takes it and keeps it, as a gate for a thread to open.
static bool is_shut_at_first(Syntax *syntax, void *mutex) {
    Syntax *routine = is_call_on(syntax, TAKING, mutex) ? syntax_routine(syntax) : NULL;
    return routine && routine->name &&
           (name_initialises(routine->name) ||
            (routine->parent->name && word_in(routine->name, routine->parent->name))) &&
           !syntax_find(routine, is_call_of, &(Search){GIVING, mutex});
}

static bool use_as_semaphore(Syntax *call, void *context) {
    const Search *search = context;
    const Syntax *routine = syntax_routine(call);
    if (is_call_on(call, GIVING, search->mutex) && routine && routine->name &&
        (name_initialises(routine->name) || word_in(routine->name, "main")) &&
        !syntax_find((Syntax *)routine, syntax_calls, (void *)TAKING) &&
        !syntax_find((Syntax *)routine, syntax_calls, "sem_wait acquire")) // it is free already
        syntax_become(call, (Syntax){.kind = SYNTAX_BLOCK});
    else if (is_call_on(call, TAKING, search->mutex))
        call->name = call->left ? "acquire" : "sem_wait";
    else if (is_call_on(call, GIVING, search->mutex))
        call->name = call->left ? "release" : "sem_post";
    else if (is_call_on(call, "try_lock pthread_mutex_trylock", search->mutex))
        call->name = call->left ? "try_acquire" : "sem_trywait";
    else if (is_call_on(call, "pthread_mutex_init", search->mutex) && call->list->next)
        syntax_become(call->list->next, (Syntax){SYNTAX_NUMBER, .value = 1});
    return false;
}

static bool rewrite_mutex(Syntax *mutex, void *paste) {
    if (mutex->kind != SYNTAX_VARIABLE || !mutex->type.name || mutex->type.pointers ||
        mutex->list || !word_in(mutex->type.name, "pthread_mutex_t mutex") || syntax_routine(mutex))
        return false;
    Syntax *file = mutex;
    while (file->parent)
        file = file->parent;
    const Syntax *release = syntax_find(file, is_for_first_or_last, &(Search){GIVING, mutex->name});
    if (!release || !syntax_find(file, is_for_first_or_last, &(Search){TAKING, mutex->name}))
        release = syntax_find(file, is_shut_at_first, (void *)mutex->name);
    if (!release)
        return false;
    paste_warn(paste, release->span,
               "one thread may release '%s' when another took it, which C and C++ leave undefined; "
               "it is run as a semaphore, and should be one",
               mutex->name);
    mutex->type.name = "sem_t";
    mutex->right = syntax_number(((Paste *)paste)->arena, 1, mutex->span);
    mutex->right->parent = mutex;
    syntax_find(file, use_as_semaphore, &(Search){NULL, mutex->name});
    return false;
}

void outline_rewrite_mutexes(Paste *paste, Outline *outline) {
    syntax_find(outline->file, rewrite_mutex, paste);
}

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
