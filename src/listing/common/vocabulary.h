// What people call things: the English in comments, and the habits of naming.
// A set of words is one string, with a space between them.
#ifndef LISTING_VOCABULARY_H
#define LISTING_VOCABULARY_H

#include <stdbool.h>
#include <stddef.h>

enum { WORD_BYTES = 64, WORDS_BYTES = 160 };

typedef enum {
    PHRASE_NONE,
    PHRASE_CRITICAL,  // critical section
    PHRASE_ENTERING,  // enter the critical section: the section itself, or the code before it
    PHRASE_LEAVING,   // end of the critical section
    PHRASE_REMAINDER, // non-critical section
    PHRASE_ENTRY,     // entry section
    PHRASE_EXIT,      // exit section
    PHRASE_NOTHING,   // skip, no-op, busy wait
    PHRASE_PROCESS,   // process 0
    PHRASE_INITIALLY, // initially true
} Phrase;

// Copies the first word of a set and moves past it. False at the end.
bool word_take(const char **words, char word[WORD_BYTES]);
bool word_in(const char *word, const char *words);

// The words of a name or sentence in lower case: "request cs 2" for requestCS_2. Empty if too long.
typedef struct {
    char text[WORDS_BYTES];
} Words;
Words words_of(const char *text);
// The same with nothing between them, so that test_and_set and TestAndSet are one.
Words words_joined(const char *text);
// Whether any word of the name is in the set.
bool name_has(const char *name, const char *words);
// Whether its words, joined, are in the set.
bool name_in(const char *name, const char *names);

Phrase phrase_of(const char *text);
// The process that a heading such as "Process 0" or "code for P1" names, as P0 or P1, or by a
// role such as Producer; else empty.
Words process_named(const char *heading);

bool name_is_p(const char *name);            // wait, down
bool name_is_v(const char *name);            // signal, up
bool name_initialises(const char *name);     // lock_init, and its misspellings
bool name_is_time(const char *name);         // timeout, millis
bool name_has_limit(const char *name);       // LBakery, MExclusion
bool name_has_role(const char *name);        // producer, reader
bool name_has_semaphore(const char *name);   // FairSemaphore, sem_create
bool name_has_barrier(const char *name);     // SenseBarrier, barrier_wait
bool name_is_thread_count(const char *name); // N, numThreads
bool name_is_thread_id(const char *name);    // me, threadId
bool name_is_other_id(const char *name);     // j, other
bool name_is_private(const char *name);      // tmp, myTicket

#endif
