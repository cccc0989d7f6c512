#include "check/properties/region.h"

Region region_of(const Graph *graph, Property property, int victim) {
    const Program *program = graph->program;
    bool counts_entries = property == PROPERTY_BOUNDED_WAITING;
    bool forbids_progress = property == PROPERTY_DEADLOCK_FREE;
    Region region = {
        .graph = graph,
        .size = search_expanded(graph),
        .victim = victim,
        .victim_is = counts_entries ? TRAIT_WAITING : TRAIT_STUCK,
        .others_are = property == PROPERTY_NO_DELAY ? TRAIT_RESTING : 0,
        .forbids_entries = forbids_progress,
        .forbids_changes = forbids_progress && property_progress_is_memory(program),
        .obligations = counts_entries ? OBLIGATION_ENTER : 0,
    };
    for (int lane = 0; !counts_entries && lane < graph->memo.lane_count; lane++) {
        int turn = machine_lane_turn(program, memo_machine_lane(&graph->memo, lane));
        if (turn != lane) {
            region.obligation_of[lane] = region.obligation_of[turn];
        } else if (machine_lane_is_fair(program, lane)) {
            region.excused_by[lane] = region.obligation_of[lane] = region.obligations + 1;
            region.obligations |= region.obligation_of[lane];
        }
    }
    return region;
}

bool region_has_state(const Region *region, StateId id) {
    if (!(search_traits(region->graph, id, region->victim) & region->victim_is))
        return false;
    for (int t = 0; region->others_are && t < region->graph->program->thread_count; t++)
        if (t != region->victim && !(search_traits(region->graph, id, t) & region->others_are))
            return false;
    return true;
}

bool region_has_edge(const Region *region, StateId from, int lane, StateId to) {
    const Graph *graph = region->graph;
    if (region->forbids_entries && search_enters(graph, from, lane, to))
        return false;
    if (region->forbids_victim &&
        machine_lane_turn(graph->program, memo_machine_lane(&graph->memo, lane)) == region->victim)
        return false;
    for (int t = 0; region->forbids_changes && t < graph->program->thread_count; t++)
        if (search_traits(graph, from, t) & ~search_traits(graph, to, t) & TRAIT_OWED)
            return false;
    return !region->forbids_changes ||
           codec_same_memory(&graph->memo.codec, store_row(&graph->states, from),
                             store_row(&graph->states, to));
}

// A lane that a bound has cut off still has its move to make, so no bound can cause a violation.
// An idle thread need not move; but if an error has stopped it, the run is cut off there.
Obligations region_state_meets(const Region *region, StateId id) {
    const Graph *graph = region->graph;
    const StateId *edges = search_edges(graph, id);
    Obligations met = 0;
    for (int lane = 0; lane < graph->memo.machine_lanes; lane++) {
        Traits traits = lane < graph->program->thread_count ? search_traits(graph, id, lane) : 0;
        bool stopped = edges[lane] == EDGE_CUT && (traits & TRAIT_FAILED);
        if (edges[lane] == EDGE_NONE || ((traits & TRAIT_IDLE) && !stopped))
            met |= region->excused_by[lane];
    }
    return met;
}

Obligations region_edge_meets(const Region *region, StateId from, int lane, StateId to) {
    if (region->obligations == OBLIGATION_ENTER)
        return search_enters(region->graph, from, lane, to) ? OBLIGATION_ENTER : 0;
    return region->obligation_of[lane];
}
