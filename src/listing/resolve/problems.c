// The classic problems in which threads do not simply take turns at one critical section. Judged as
// a lock, a correct solution would seem broken.
#include "listing/resolve/resolver.h"

// Counts up by one for a call that takes a lock, and by more for any other wait.
static bool weigh_wait(Syntax *syntax, void *weight) {
    if (syntax->kind == SYNTAX_CALL && syntax_is_statement(syntax) &&
        name_has(syntax->name, "lock acquire enter wait await take get remove consume") &&
        library_function(syntax->name) != CALL_NOTHING)
        *(int *)weight +=
            name_has(syntax->name, "lock acquire enter") || word_in(syntax->name, "sem_wait") ? 1
                                                                                              : 2;
    else if (syntax->kind == SYNTAX_WHILE && !syntax_is_endless_loop(syntax) &&
             !loop_only_limits_rounds(syntax))
        *(int *)weight += 1;
    return false;
}

static bool waits_once(Syntax *routine) {
    int weight = 0;
    syntax_find(routine, weigh_wait, &weight);
    return weight == 1;
}

static bool mentions(Syntax *syntax, void *words) {
    return syntax->name && name_has(syntax->name, words);
}

static bool waits_for_item(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax_is_wait_loop(syntax) &&
           syntax_find(syntax->test, mentions, "count counter cnt contador items empty out");
}

// NULL too if the consumer waits for nothing but a lock.
Syntax *consumer_with_producer(const Resolver *r) {
    Syntax *consumer = NULL;
    bool produces = false;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        const char *name = link->syntax->name ? link->syntax->name : "",
                   *class = syntax_class(link->syntax)->name;
        name = class && word_in(name, "run") ? class : name;
        if (!paste_is_own(r->paste, link->syntax->span))
            continue;
        produces |= name_has(name, "producer productor produtor producteur produttore");
        consumer = name_has(name, "consumer consumidor consommateur consumatore") ? link->syntax
                                                                                  : consumer;
    }
    return produces && (!waits_once(consumer) || syntax_find(consumer, waits_for_item, NULL))
               ? consumer
               : NULL;
}

bool speaks_of(Syntax *code, const char *words) {
    return syntax_find(code, mentions, (void *)words) != NULL;
}

bool speaks_of_dining(Syntax *code) {
    return speaks_of(code, "philosopher philosophers filosofo filosofos filo chopstick chopsticks "
                           "forks putdown tenedor tenedores palillo palillos garfo garfos");
}

static bool is_spin(Syntax *syntax, void *paste) {
    return syntax->kind == SYNTAX_WHILE && paste_is_own(paste, syntax->span) &&
           !speaks_of(syntax->body, "wait await acquire");
}

// Whether the listing itself has a busy wait.
static bool spins(const Resolver *r) {
    return syntax_find(r->outline->file, is_spin, r->paste) != NULL;
}

// Why the threads are not judged as users of one lock, whatever the comments say; or NULL.
const char *other_problem(Resolver *r) {
    Syntax *file = r->outline->file;
    const char *class = r->plan->main ? syntax_class(r->plan->main)->name : NULL;
    if (class && name_has_barrier(class) && !doors_by_name(r).entry)
        return "the threads meet at a barrier";
    if (r->plan->is_shared_object && !spins(r))
        return "the listing is no lock";
    bool uses_library =
        paste_has(r->paste, "semaphore sem sem_t pthread_cond_t pthread_mutex_t "
                            "condition_variable notify notifyall condition reentrantlock");
    Syntax *consumer = consumer_with_producer(r);
    if (consumer && !doors_of_semaphore(r, true).entry && (uses_library || waits_once(consumer)))
        return "a consumer must wait for its producer";
    if (!r->plan->main || !(r->plan->main->marks & MARK_SPAWNS))
        return NULL;
    if (speaks_of_dining(file) && (uses_library || !doors_by_name(r).entry))
        return "philosophers who are not neighbours may eat together";
    if (!uses_library)
        return NULL;
    bool has_readers = speaks_of(file, "readers readcount readcnt") ||
                       (speaks_of(file, "reader") && speaks_of(file, "count"));
    return has_readers && speaks_of(file, "writer") && !doors_by_name(r).read_entry
               ? "readers may read together"
               : NULL;
}
