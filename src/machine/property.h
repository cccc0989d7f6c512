// The properties by name, and what each asks of a single state.
#ifndef MACHINE_PROPERTY_H
#define MACHINE_PROPERTY_H

#include "machine/machine.h"

// Most serious first.
typedef enum {
    PROPERTY_MUTEX,
    PROPERTY_BARRIER,
    PROPERTY_ASSERTIONS,
    PROPERTY_DEADLOCK_FREE,
    PROPERTY_STARVATION_FREE,
    PROPERTY_NO_DELAY,
    PROPERTY_FCFS,
    PROPERTY_BOUNDED_WAITING,
    PROPERTY_COUNT
} Property;

// Bit p stands for Property p.
typedef unsigned PropertySet;
#define PROPERTY_BIT(property) (1U << (property))
enum {
    // Those that a single state can violate.
    PROPERTIES_SAFETY = PROPERTY_BIT(PROPERTY_MUTEX) | PROPERTY_BIT(PROPERTY_BARRIER) |
                        PROPERTY_BIT(PROPERTY_ASSERTIONS),
    PROPERTIES_ALL = PROPERTY_BIT(PROPERTY_COUNT) - 1,
};

const char *property_name(Property property);  // fcfs
const char *property_title(Property property); // first come, first served
// On failure, says why and lists the names.
bool property_find(const char *name, Property *property, Buffer *why);
// Those that mean something for a program of this shape.
PropertySet properties_of(const Program *program);

// With neither a critical section nor a barrier, only a change to memory counts as progress. A
// permit that is handed over is one, though the semaphore is 0 before and after.
static inline bool property_progress_is_memory(const Program *program) {
    return program->shape == SHAPE_THREADS && !program->has_critical;
}

// What the properties need to know of one thread. It depends on the thread's own block alone.
typedef enum {
    TRAIT_IDLE = 1 << 0,
    TRAIT_RESTING = 1 << 1, // idle or done
    TRAIT_WAITING = 1 << 2,
    TRAIT_CRITICAL = 1 << 3,
    TRAIT_STUCK = 1 << 4,     // staying like this for ever would count against liveness
    TRAIT_EARLY = 1 << 5,     // it has left a barrier that another thread has not reached
    TRAIT_FAILED = 1 << 6,    // an assert failed, or a run-time error stopped it
    TRAIT_EXCLUSIVE = 1 << 7, // it is critical, and nobody else may be
    TRAIT_OWED = 1 << 8,      // it is blocked on a semaphore whose V hands the permit over
} Trait;
typedef uint16_t Traits;

Traits property_traits(const State *state, int thread);

// The traits that some thread has, and those that two have.
typedef struct {
    Traits some, two;
} TraitSummary;

static inline void trait_summary_add(TraitSummary *summary, Traits traits) {
    summary->two |= summary->some & traits;
    summary->some |= traits;
}

// The safety properties that such threads violate, leaving aside `invariant`, `final` and a
// `capacity` above 1.
static inline PropertySet property_violations_among(TraitSummary summary) {
    return ((summary.two & TRAIT_CRITICAL) && (summary.some & TRAIT_EXCLUSIVE)
                ? PROPERTY_BIT(PROPERTY_MUTEX)
                : 0) |
           (summary.some & TRAIT_EARLY ? PROPERTY_BIT(PROPERTY_BARRIER) : 0) |
           (summary.some & TRAIT_FAILED ? PROPERTY_BIT(PROPERTY_ASSERTIONS) : 0);
}

// Whether a thread in the critical section must be alone there.
static inline bool property_excludes_others(const Program *program, bool is_reader) {
    return program->capacity == 1 || (program->has_readers && !is_reader);
}

// Whether there is a capacity that traits alone cannot check.
static inline bool property_counts_occupants(const Program *program) {
    return program->capacity > 1 && program->capacity < program->thread_count;
}

// Whether more threads are critical than the capacity allows.
bool property_is_crowded(const State *state);
// Whether every thread is done, and all that they wrote has reached memory.
bool property_is_final(const State *state);
// The first `invariant` or `final` that is false here, or NULL.
const Condition *property_broken_condition(const State *state);
// The safety properties that this state violates.
PropertySet property_violations(const State *state);

#endif
