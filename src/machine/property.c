#include "machine/property.h"

#include "base/suggest.h"
#include "machine/observe.h"

#include <strings.h>

static const struct {
    const char *name, *title;
} properties[PROPERTY_COUNT] = {
    [PROPERTY_MUTEX] = {"mutex", "mutual exclusion"},
    [PROPERTY_BARRIER] = {"barrier", "nobody leaves early"},
    [PROPERTY_ASSERTIONS] = {"assertions", "assertions"},
    [PROPERTY_DEADLOCK_FREE] = {"deadlock-free", "deadlock freedom"},
    [PROPERTY_STARVATION_FREE] = {"starvation-free", "starvation freedom"},
    [PROPERTY_NO_DELAY] = {"no-delay", "no needless delay"},
    [PROPERTY_FCFS] = {"fcfs", "first come, first served"},
    [PROPERTY_BOUNDED_WAITING] = {"bounded-waiting", "bounded waiting"},
};

const char *property_name(Property property) {
    return properties[property].name;
}

const char *property_title(Property property) {
    return properties[property].title;
}

bool property_find(const char *name, Property *property, Buffer *why) {
    Suggestion suggestion = {.typed = name};
    for (*property = 0; *property < PROPERTY_COUNT; ++*property) {
        if (strcasecmp(name, property_name(*property)) == 0)
            return true;
        suggest_offer(&suggestion, property_name(*property));
    }
    buffer_format(why, "there is no property '%s'; ", name);
    if (suggestion.best)
        buffer_format(why, "did you mean '%s'?", suggestion.best);
    for (Property known = 0; !suggestion.best && known < PROPERTY_COUNT; known++)
        buffer_format(why, "%s%s", known ? ", " : "choose from ", property_name(known));
    return false;
}

PropertySet properties_of(const Program *program) {
    if (program->has_critical)
        return PROPERTIES_ALL & ~PROPERTY_BIT(PROPERTY_BARRIER);
    return PROPERTY_BIT(PROPERTY_ASSERTIONS) | PROPERTY_BIT(PROPERTY_DEADLOCK_FREE) |
           (program->shape == SHAPE_BARRIER ? PROPERTY_BIT(PROPERTY_BARRIER) : 0);
}

Traits property_traits(const State *state, int thread) {
    static const Traits by_phase[PHASE_COUNT] = {
        [PHASE_IDLE] = TRAIT_IDLE | TRAIT_RESTING,
        [PHASE_DOORWAY] = TRAIT_STUCK,
        [PHASE_WAITING] = TRAIT_STUCK | TRAIT_WAITING,
        [PHASE_CRITICAL] = TRAIT_CRITICAL,
        [PHASE_LEAVING] = TRAIT_STUCK,
        [PHASE_DONE] = TRAIT_RESTING,
    };
    const Program *program = state->program;
    const Thread *block = state_thread(state, thread);
    Traits traits = by_phase[block->phase];
    if (block->phase == PHASE_CRITICAL && property_excludes_others(program, block->is_reader))
        traits |= TRAIT_EXCLUSIVE;
    // Beside threads that compete for a critical section, one that has none is a bystander.
    if (program->has_critical && !program->threads[thread].has_critical)
        traits = (traits & TRAIT_IDLE) | TRAIT_RESTING;
    const Shared *awaited =
        block->sleep == ASLEEP_ON_REGISTER ? program->registers[block->waits_on].shared : NULL;
    if (awaited && awaited->type == TYPE_SEMAPHORE && awaited->waking != WAKING_BARGING)
        traits |= TRAIT_OWED;
    // At a barrier it is right to wait, and wrong to leave, until all have come.
    if (block->lead > 0)
        traits = traits & TRAIT_RESTING ? traits | TRAIT_EARLY : 0;
    return block->fault || block->failed_assert ? traits | TRAIT_FAILED : traits;
}

bool property_is_crowded(const State *state) {
    return thread_set_size(state_threads_in(state, PHASE_CRITICAL)) > state->program->capacity;
}

bool property_is_final(const State *state) {
    for (int t = 0; t < state->program->thread_count; t++)
        if (state_thread(state, t)->phase != PHASE_DONE || memory_pending(state, t))
            return false;
    return true;
}

const Condition *property_broken_condition(const State *state) {
    const Program *program = state->program;
    for (int k = 0; k < program->invariant_count; k++)
        if (!observe_holds(state, &program->invariants[k]))
            return &program->invariants[k];
    if (!property_is_final(state))
        return NULL;
    for (int k = 0; k < program->final_count; k++)
        if (!observe_holds(state, &program->finals[k]))
            return &program->finals[k];
    return NULL;
}

PropertySet property_violations(const State *state) {
    TraitSummary summary = {0};
    for (int t = 0; t < state->program->thread_count; t++)
        trait_summary_add(&summary, property_traits(state, t));
    return property_violations_among(summary) |
           (property_is_crowded(state) ? PROPERTY_BIT(PROPERTY_MUTEX) : 0) |
           (property_broken_condition(state) ? PROPERTY_BIT(PROPERTY_ASSERTIONS) : 0);
}
