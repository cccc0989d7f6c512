// What a listing leaves unsaid: what its names mean, which code the threads run and with what
// arguments, how many they are, and where the critical section is. The answers go into the Plan and
// into the Syntax; one that is a guess carries its reason, in Syntax.guess, which is told if that
// code turns out to be run.
#ifndef LISTING_RESOLVE_PLAN_H
#define LISTING_RESOLVE_PLAN_H

#include "lang/settings.h"
#include "listing/parse/outline.h"

// A routine in which threads start.
typedef struct {
    Syntax *routine;
    Syntax *receiver, *arguments; // expressions, for the thread to work out
    const char *name;             // of the thread, or of the core's function; NULL for every thread
    Syntax *result;               // the variable that keeps what it returns, or NULL
    Syntax *enrolment, *is_enrolled; // a routine that each thread calls first, and a flag for that
    bool retries;                    // it is called until it gives true
    bool repeats;                    // it is called for ever
} Root;

typedef enum {
    PLAN_ROUTINES, // the roots are a lock's routines, or a barrier
    PLAN_THREADS,  // the roots are threads
    PLAN_DRIVER,   // the roots are the threads that main() starts, which the set-up finds
} PlanKind;

typedef struct {
    PlanKind kind;
    Root roots[LIMIT_STRESS_THREADS];
    int root_count;
    Link *entries, *exits;       // under a driver, the critical section lies between calls of these
    Syntax *main;                // to be run first, or NULL
    Syntax *setup;               // declarations and calls, to be run next
    int threads, stated_threads; // the second is 0 if the listing states no number
    bool is_misfit;      // with that many the set-up fails, or the verdicts would say little
    bool is_count_free;  // the driver starts `threads` of them, whatever that is
    bool is_count_stale; // the set-up was run with another n
    bool forks;          // the threads are processes, which share only what is mapped
    int first_id;        // 0 or 1
    Span two_threads;    // the `1 - i` that allows no more
    bool has_critical;
    bool has_semaphore; // the listing writes one out, as a class
    bool assumes_input;
    bool is_used_once;     // the barrier is
    bool is_shared_object; // the listing is no thread, and main() lies in a sibling file
    bool is_table;         // the routines take and put down a philosopher's forks
    bool has_twins; // as lock0() and lock1(); with no driver, the later half of the roots are the
                    // second's
} Plan;

// What the threads' code does with a variable, as far as its text shows.
typedef enum { ID_NONE, ID_OWN, ID_OTHER, ID_OWN_LESS_ONE, ID_ONE_TO_N } IdRole;
typedef struct Uses {
    IdRole role;
    bool is_assigned; // by anything that may run
    bool is_written, is_read, is_read_first, is_awaited, is_index, is_counter, is_fetched;
    bool is_updated, is_atomic_operand, holds_id, is_set_to_zero, is_compared_with_zero;
    bool is_indexed_by_id, is_indexed_by_id_less_one, is_indexed_at_zero, is_indexed_one_to_n;
    int least, greatest; // of the positive numbers that are written to it
    int last_writer;     // a root's place in the plan, plus one
    bool has_many_writers;
} Uses;

enum { ASSUMED_INPUT = 2 };

// Each is tried if the one before it fails.
typedef enum {
    ATTEMPT_WHOLE, // the whole program, with its critical section between the calls of its lock
    ATTEMPT_MARKS, // the same, with the section where the listing marks it
    ATTEMPT_PART,  // the lock, or the threads' code, without main()
    ATTEMPT_INPUT, // as the first, with small numbers for what is read, drawn or left unsaid
    ATTEMPT_BARE,  // likewise, and without the work that is done in the critical section
} Attempt;

// Where an attempt failed. The next may do without the statement there.
typedef struct Obstacle {
    Problem problem;
    struct Obstacle *next;
} Obstacle;

// Fills in `plan` as it goes, so that after a failure its kind tells what was tried.
void resolve_listing(Paste *paste, Outline *outline, const Settings *settings, Attempt attempt,
                     const Obstacle *obstacles, Plan *plan);

bool plan_lists(const Link *routines, const Syntax *routine);
// Whether it calls the routine `context`, by name and number of arguments; for syntax_find().
bool is_call_to(Syntax *syntax, void *context);
// pthread_create, start(), submit(), or the making of a std::thread.
bool starts_thread(Syntax *syntax, void *outline);
// A loop that counts laps, or runs until it is told to stop.
bool loop_only_limits_rounds(Syntax *loop);
bool loop_counts_laps(Syntax *loop);
// Whether the sizes of a variable start at 1, as in array [1..n].
bool variable_starts_at_one(const Syntax *variable);
// TAS.lock()
const char *routine_title(Arena *arena, const Syntax *routine);
bool routine_is_constructor(const Syntax *routine);
bool gives_value(Syntax *syntax, void *unused);

#endif
