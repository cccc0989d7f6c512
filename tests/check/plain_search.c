#include "check/plain_search.h"

#include "machine/heap.h"

#include <stdlib.h>
#include <string.h>

enum { ABSENT = -1, BUCKETS = 1 << 12, ACTORS = LIMIT_THREADS + 1, FAR = 1 << 20 };

typedef struct {
    int from, to, lane, thread;
    bool enters, changes_memory, is_step;
} Step;

typedef struct {
    State *state;
    int depth, same_bucket;
    size_t first_step, end_step;
    int switches[ACTORS]; // the fewest on a shortest way here, by who moved last
    Traits traits[LIMIT_THREADS];
    bool owes[MAX_LANES], has_fault;
} Place;

typedef struct {
    const Program *program;
    LIST_OF(Place) places;
    LIST_OF(Step) steps;
    int buckets[BUCKETS];
    bool lacks_room;
} Map;

static int find_or_add(Map *map, const State *state, int depth) {
    uint32_t hash = 0;
    for (size_t k = 0; k < state->size; k++)
        hash = hash * 31 + (uint32_t)state->words[k];
    int *bucket = &map->buckets[hash % BUCKETS];
    for (int k = *bucket - 1; map->places.count > 0 && k != ABSENT;
         k = map->places.items[k].same_bucket)
        if (state_equal(state, map->places.items[k].state))
            return k;
    Place place = {.state = state_clone(state), .depth = depth, .same_bucket = *bucket - 1};
    for (int actor = 0; actor < ACTORS; actor++)
        place.switches[actor] = depth ? FAR : 0;
    for (int t = 0; t < map->program->thread_count; t++) {
        place.traits[t] = property_traits(state, t);
        place.has_fault |= state_thread(state, t)->fault != FAULT_NONE;
    }
    LIST_ADD(map->places, place);
    *bucket = (int)map->places.count;
    return *bucket - 1;
}

static void lower(int *value, int to) {
    *value = to < *value ? to : *value;
}

// This search keeps records under their own numbers, except to say whether memory has changed.
static bool memory_differs(const State *before, const State *after) {
    State *a = state_clone(before), *b = state_clone(after);
    heap_renumber(a);
    heap_renumber(b);
    bool differs =
        memcmp(a->words, b->words, (size_t)a->program->register_count * sizeof(int32_t)) != 0;
    state_free(a);
    state_free(b);
    return differs;
}

static void take_step(Map *map, int from, int lane, Move move, State *next) {
    const State *state = map->places.items[from].state;
    state_copy(next, state);
    Event event = machine_step(next, move);
    bool enters = event.kind == EVENT_ENTER, changes = memory_differs(state, next);
    for (int t = 0; t < map->program->thread_count; t++) // a permit changes hands
        changes |= (event.affected & thread_bit(t)) &&
                   state_thread(state, t)->sleep == ASLEEP_ON_REGISTER &&
                   map->program->registers[state_thread(state, t)->waits_on].shared->type ==
                       TYPE_SEMAPHORE;
    map->lacks_room |= heap_shortage(next) != NULL;
    int to = find_or_add(map, next, map->places.items[from].depth + 1);
    LIST_ADD(map->steps,
             (Step){from, to, lane, move.thread, enters, changes, move.kind == MOVE_STEP});

    Place *before = &map->places.items[from], *after = &map->places.items[to];
    before->owes[lane] = machine_lane_is_fair(map->program, lane) &&
                         !(move.kind == MOVE_STEP && (before->traits[lane] & TRAIT_IDLE));
    int actor = move.thread == NO_THREAD ? LIMIT_THREADS : move.thread;
    for (int last = 0; last < ACTORS && after->depth > before->depth; last++)
        lower(&after->switches[actor], before->switches[last] + (last != actor));
}

static bool explore(Map *map, size_t most_states) {
    State *next = machine_start(map->program);
    find_or_add(map, next, 0);
    for (size_t k = 0; k < map->places.count && map->places.count <= most_states; k++) {
        map->places.items[k].first_step = map->steps.count;
        for (int lane = 0; lane < machine_lane_count(map->program); lane++) {
            Move move;
            const State *state = map->places.items[k].state;
            if (machine_lane_move(state, lane, &move) && machine_allows(state, move))
                take_step(map, (int)k, lane, move, next);
        }
        map->places.items[k].end_step = map->steps.count;
    }
    state_free(next);
    return map->places.count <= most_states && !map->lacks_room;
}

static void judge_safety(const Map *map, PlainReport *report) {
    for (const Place *place = map->places.items; place < map->places.items + map->places.count;
         place++) {
        PropertySet violated = property_violations(place->state);
        report->violated |= violated;
        for (Property property = 0; property < PROPERTY_COUNT; property++) {
            if (!(violated & PROPERTY_BIT(property)) || place->depth > report->shortest[property])
                continue;
            report->shortest[property] = place->depth;
            for (int actor = 0; actor < ACTORS; actor++)
                lower(&report->switches[property], place->switches[actor]);
        }
    }
}

static bool may_stay(const Map *map, int id, Property property, int victim) {
    const Traits *traits = map->places.items[id].traits;
    for (int t = 0; property == PROPERTY_NO_DELAY && t < map->program->thread_count; t++)
        if (t != victim && !(traits[t] & TRAIT_RESTING))
            return false;
    return traits[victim] & (property == PROPERTY_BOUNDED_WAITING ? TRAIT_WAITING : TRAIT_STUCK);
}

static bool may_take(const Map *map, const Step *step, Property property, int victim) {
    bool progresses =
        step->enters || (step->changes_memory && property_progress_is_memory(map->program));
    return may_stay(map, step->from, property, victim) &&
           may_stay(map, step->to, property, victim) &&
           !(property == PROPERTY_DEADLOCK_FREE && progresses);
}

// Row a of the result has bit b when b can be reached from a.
typedef struct {
    uint64_t *bits;
    size_t row;
} Closure;

static bool reaches(Closure closure, size_t from, size_t to) {
    return closure.bits[from * closure.row + to / 64] >> to % 64 & 1;
}

static Closure closure_of(const Map *map, Property property, int victim) {
    size_t count = map->places.count, row = count / 64 + 1;
    uint64_t *bits = memory_alloc(count * row, sizeof *bits);
    for (size_t k = 0; k < count; k++)
        bits[k * row + k / 64] = (uint64_t)1 << k % 64;
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t k = map->steps.count; k-- > 0;) {
            const Step *step = &map->steps.items[k];
            uint64_t *from = bits + (size_t)step->from * row, *to = bits + (size_t)step->to * row;
            for (size_t word = may_take(map, step, property, victim) ? 0 : row; word < row;
                 word++) {
                grew |= (to[word] & ~from[word]) != 0;
                from[word] |= to[word];
            }
        }
    }
    return (Closure){bits, row};
}

// Whether a run can stay for ever, fairly, among the states that lie on loops through `id`.
static bool is_fair_home(const Map *map, Closure closure, size_t id, Property property,
                         int victim) {
    bool owed[MAX_LANES];
    memcpy(owed, map->places.items[id].owes, sizeof owed);
    for (size_t k = 0; k < map->places.count; k++) {
        const Place *place = &map->places.items[k];
        if (!reaches(closure, id, k) || !reaches(closure, k, id))
            continue;
        if (k < id || place->has_fault)
            return false;
        for (int lane = 0; lane < machine_lane_count(map->program); lane++)
            owed[lane] &= place->owes[lane];
        for (size_t s = place->first_step; s < place->end_step; s++) {
            const Step *step = &map->steps.items[s];
            if (may_take(map, step, property, victim) && reaches(closure, (size_t)step->to, id))
                owed[step->is_step ? step->thread : step->lane] = false;
        }
    }
    return !memchr(owed, true, sizeof owed);
}

static void judge_liveness(const Map *map, Property property, int victim, PlainReport *report) {
    Closure closure = closure_of(map, property, victim);
    for (size_t id = 0; id < map->places.count; id++)
        if (may_stay(map, (int)id, property, victim) &&
            is_fair_home(map, closure, id, property, victim))
            report->violated |= PROPERTY_BIT(property);
    free(closure.bits);
}

static void count_overtakes(const Map *map, int victim, PlainReport *report) {
    const Step *steps = map->steps.items, *end = steps + map->steps.count;
    Closure closure = closure_of(map, PROPERTY_BOUNDED_WAITING, victim);
    for (const Step *step = steps; step < end; step++)
        if (step->enters && may_take(map, step, PROPERTY_BOUNDED_WAITING, victim) &&
            reaches(closure, (size_t)step->to, (size_t)step->from))
            report->violated |= PROPERTY_BIT(PROPERTY_BOUNDED_WAITING);
    free(closure.bits);

    int *most = memory_alloc(map->places.count, sizeof *most);
    for (bool grew = !(report->violated & PROPERTY_BIT(PROPERTY_BOUNDED_WAITING)); grew;) {
        grew = false;
        for (const Step *step = steps; step < end; step++) {
            int count = most[step->from] + step->enters;
            if (may_take(map, step, PROPERTY_BOUNDED_WAITING, victim) && count > most[step->to]) {
                most[step->to] = count;
                report->overtakes = count > report->overtakes ? count : report->overtakes;
                grew = true;
            }
        }
    }
    free(most);
}

static void judge_order(const Map *map, int early, int late, PlainReport *report) {
    int *moves = memory_alloc(map->places.count, sizeof *moves);
    for (size_t k = 0; k < map->places.count; k++) {
        const Place *place = &map->places.items[k];
        bool begins = (place->traits[early] & TRAIT_WAITING) && (place->traits[late] & TRAIT_IDLE);
        moves[k] = begins ? place->depth : FAR;
    }
    for (bool shrank = true; shrank;) {
        shrank = false;
        for (const Step *step = map->steps.items; step < map->steps.items + map->steps.count;
             step++) {
            if (moves[step->from] == FAR ||
                !(map->places.items[step->to].traits[early] & TRAIT_WAITING))
                continue;
            shrank |= moves[step->from] + 1 < moves[step->to];
            lower(&moves[step->to], moves[step->from] + 1);
            if (step->enters && step->thread == late) {
                report->violated |= PROPERTY_BIT(PROPERTY_FCFS);
                lower(&report->shortest[PROPERTY_FCFS], moves[step->from] + 1);
            }
        }
    }
    free(moves);
}

bool plain_search(const Program *program, size_t most_states, PlainReport *report) {
    Map map = {.program = program};
    bool whole = explore(&map, most_states);
    *report = (PlainReport){.states = map.places.count};
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        report->shortest[property] = report->switches[property] = FAR;
    if (whole)
        judge_safety(&map, report);
    for (int victim = 0; whole && victim < program->thread_count; victim++) {
        for (Property property = PROPERTY_DEADLOCK_FREE; property <= PROPERTY_NO_DELAY; property++)
            judge_liveness(&map, property, victim, report);
        count_overtakes(&map, victim, report);
        for (int late = 0; late < program->thread_count; late++)
            judge_order(&map, victim, late, report);
    }
    report->violated &= properties_of(program);
    for (size_t k = 0; k < map.places.count; k++)
        state_free(map.places.items[k].state);
    free(map.places.items);
    free(map.steps.items);
    return whole;
}
