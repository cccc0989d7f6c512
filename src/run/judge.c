#include "run/judge.h"

#include "machine/heap.h"

#include <string.h>

// What is true of the whole loop.
typedef struct {
    Traits always[LIMIT_THREADS];
    bool owed[MAX_LANES]; // fairness has asked for the lane's move in every state, in vain
    bool enters, changes_memory, has_fault;
} Lap;

static void judge_order(const History *history, Judgement *judgement) {
    for (size_t position = 0; position < history->position; position++) {
        const HistoryEntry *entry = &history->entries.items[position];
        if (entry->overtaken) {
            judgement->violated |= PROPERTY_BIT(PROPERTY_FCFS);
            judgement->overtaken = __builtin_ctz(entry->overtaken);
            judgement->overtaker = entry->event.thread;
            return;
        }
    }
}

// Fairness asks for a thread's step, and for no one choice.
static bool takes_turn(Move made, Move owed) {
    made.choice = owed.choice;
    return move_equal(made, owed);
}

// How records are numbered makes no difference.
static bool same_words(const State *a, const State *b, size_t count) {
    if (!a->program->record_count)
        return memcmp(a->words, b->words, count * sizeof *a->words) == 0;
    State *first = state_clone(a), *second = state_clone(b);
    heap_renumber(first);
    heap_renumber(second);
    bool same = memcmp(first->words, second->words, count * sizeof *a->words) == 0;
    state_free(first);
    state_free(second);
    return same;
}

// `made` is the move that leaves this state, or NULL.
static void watch_state(Lap *lap, const State *state, const Move *made) {
    const Program *program = state->program;
    for (int t = 0; t < program->thread_count; t++) {
        lap->always[t] &= property_traits(state, t);
        lap->has_fault |= state_thread(state, t)->fault != FAULT_NONE;
    }
    for (int lane = 0, lanes = machine_lane_count(program); lane < lanes; lane++) {
        Move move;
        lap->owed[lane] =
            lap->owed[lane] && machine_lane_move(state, lane, &move) &&
            machine_allows(state, move) && !(made && takes_turn(*made, move)) &&
            (move.kind != MOVE_STEP || state_thread(state, lane)->phase != PHASE_IDLE);
    }
}

// Takes `state` from the loop's start to its end.
static Lap watch_loop(const History *history, size_t loop_start, State *state) {
    const Program *program = history->program;
    Lap lap = {0};
    memset(lap.always, 0xFF, sizeof lap.always);
    for (int lane = 0; lane < machine_lane_count(program); lane++)
        lap.owed[lane] = machine_lane_is_fair(program, lane);
    for (size_t k = loop_start; k < history->position; k++) {
        Move move = history->entries.items[k].move;
        if (move.kind == MOVE_LATE_TICK)
            move.kind = MOVE_TICK; // to fairness and to machine_step, they are one move
        watch_state(&lap, state, &move);
        lap.enters |= machine_step(state, move).kind == EVENT_ENTER;
        lap.changes_memory |= !same_words(state, history->state, (size_t)program->register_count);
        // The lap is a cycle, so a thread that begins or ceases to be owed a permit is handed one
        // in it.
        for (int t = 0; t < program->thread_count; t++)
            lap.changes_memory |=
                (property_traits(state, t) ^ property_traits(history->state, t)) & TRAIT_OWED;
    }
    watch_state(&lap, state, NULL);
    return lap;
}

static PropertySet endless_violations(const Program *program, const Lap *lap,
                                      Judgement *judgement) {
    PropertySet violated = 0;
    int resting = 0;
    for (int t = 0; t < program->thread_count; t++) {
        judgement->stuck |= lap->always[t] & TRAIT_STUCK ? thread_bit(t) : 0;
        resting += (lap->always[t] & TRAIT_RESTING) != 0;
        if ((lap->always[t] & TRAIT_WAITING) && lap->enters)
            violated |= PROPERTY_BIT(PROPERTY_BOUNDED_WAITING);
    }
    if (!judgement->fair || !judgement->stuck)
        return violated;
    bool progresses = lap->enters || (property_progress_is_memory(program) && lap->changes_memory);
    return violated | PROPERTY_BIT(PROPERTY_STARVATION_FREE) |
           (progresses ? 0 : PROPERTY_BIT(PROPERTY_DEADLOCK_FREE)) |
           (resting == program->thread_count - 1 ? PROPERTY_BIT(PROPERTY_NO_DELAY) : 0);
}

Judgement judge_run(const History *history, size_t loop_start) {
    const Program *program = history->program;
    Judgement judgement = {.violated = history_violations(history),
                           .neglected = move_of(MOVE_TICK, NO_THREAD),
                           .overtaken = NO_THREAD,
                           .overtaker = NO_THREAD};
    judge_order(history, &judgement);

    loop_start = loop_start < history->position ? loop_start : history->position;
    State *state = state_clone(history->start);
    for (size_t k = 0; k < loop_start; k++)
        machine_step(state, history->entries.items[k].move);
    judgement.closes = same_words(state, history->state, state->size);
    Lap lap = watch_loop(history, loop_start, state);

    // What a thread would have done after a run-time error, nobody can say.
    judgement.fair = judgement.closes && !lap.has_fault;
    for (int lane = machine_lane_count(program) - 1; lane >= 0; lane--)
        if (lap.owed[lane] && machine_lane_move(state, lane, &judgement.neglected))
            judgement.fair = false;
    if (judgement.closes)
        judgement.violated |= endless_violations(program, &lap, &judgement);
    judgement.violated &= properties_of(program);
    state_free(state);
    return judgement;
}
