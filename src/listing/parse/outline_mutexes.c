// Mutexes that are not used as their names say.
//
// The first reader in takes a pthread mutex, and the last one out, which may be another, releases
// it. POSIX leaves that undefined, but the usual mutex then acts as a semaphore, and is run as one.
#include "listing/parse/outline.h"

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
