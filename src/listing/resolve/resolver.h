// The steps of resolve.c, in their order. Private to this folder.
#ifndef LISTING_RESOLVE_RESOLVER_H
#define LISTING_RESOLVE_RESOLVER_H

#include "listing/resolve/plan.h"

typedef struct {
    Syntax *entry, *exit; // a barrier has only the first
    Syntax *read_entry, *read_exit;
    Syntax *twin_entry, *twin_exit; // a second way in, as lock1 is to lock0
    int twins;                      // how many such there are
    bool is_semaphore;              // they are its P and V
    Syntax *rival;                  // another lock that fits as well
    Link *entries, *exits;          // of all the locks that do
} Doors;

typedef struct {
    Paste *paste;
    Arena *arena;
    Outline *outline;
    const Settings *settings;
    Plan *plan;
    Attempt attempt;
    Doors doors;
    const char *other_problem; // why the threads have no one critical section; or NULL
    SyntaxList setup;
    Link *variables;      // the globals and fields
    Syntax *own_node;     // what pthread_getspecific() gives, or NULL
    bool counts_from_one; // the processes are P1, P2...
    bool is_i_and_j;      // they are Pi and Pj, so that i and j each mean one of them
} Resolver;

// loose.c: moves the statements outside every routine into a process, unless they are mere set-up.
void gather_loose_statements(Resolver *r);

// resolve.c: a process, Java's run(), or a function with the shape that pthread_create takes.
bool is_thread_body(const Syntax *routine);

// main_thread.c
void free_main(Resolver *r);
// One that main() gives when some threads have ended, to let the others end too; or NULL.
const Syntax *late_signal(const Resolver *r);

// routines.c
void survey_routines(Resolver *r);
void find_starter(Resolver *r);
void borrow_main(Resolver *r);
// The listing's own class that extends this one of a sibling file; or else the class itself.
Syntax *heir_of(const Resolver *r, Syntax *class);

// problems.c
const char *other_problem(Resolver *r);
Syntax *consumer_with_producer(const Resolver *r);
// Whether any name or text in the code has one of the words.
bool speaks_of(Syntax *code, const char *words);
bool speaks_of_dining(Syntax *code);

// sections.c
// Settles which of the hints in the routine are its critical section. False if none is.
bool find_sections(Resolver *r, Syntax *routine);
// The same for a routine that has no hints at all.
bool guess_section(Resolver *r, Syntax *routine);
// Puts a section before the line that --critical names.
void place_section(Resolver *r, int line);
// Whether it tells of the critical section, for syntax_find().
bool is_hint(Syntax *syntax, void *context);

// rounds.c
// Pseudocode that shows one round means it to be repeated.
void repeat_round(Resolver *r, Syntax *thread);
// Threads that share out a fixed amount of work may go on for ever.
void free_rounds(Resolver *r);
// A thread that spins for an item or for room, before it asks for the lock, is resting. False if
// none does.
bool mark_waits_for_work(Resolver *r);
// Whether it steps the variable `*name`, for syntax_find().
bool counts_up(Syntax *syntax, void *name);
// The same for a variable, a field or an element that goes by `name` itself.
bool steps_named(Syntax *syntax, void *name);
// The outermost loop around it in its routine, or NULL.
Syntax *round_loop(const Syntax *section);

// work.c
void leave_out_work(Resolver *r);
// A waiting loop looks at the name, which may be NULL.
bool is_awaited(const Resolver *r, const char *name);
// This part of the statement waits, changes what is waited on, or jumps out of its routine's order.
bool is_protocol_step(Resolver *r, Syntax *syntax, Syntax *statement);
// No part of it is a step of the protocol.
bool is_work(Resolver *r, Syntax *statement);

// obstacles.c
// Fails at the first that may have a part in the protocol.
void leave_out_obstacles(Resolver *r, const Obstacle *obstacles);

// threads.c
void add_thread(Resolver *r, Syntax *routine);
void plan_threads(Resolver *r);
void tell_if_unjudged(Resolver *r);

// mirror.c: false unless the code is plainly that of one of two processes.
bool mirror_process(Resolver *r, Syntax *process);

// monitors.c: false if the listing is no such monitor.
bool plan_monitor(Resolver *r);

// entries.c
Doors doors_by_name(Resolver *r);

Doors doors_by_structure(Resolver *r);
Doors doors_by_use(Resolver *r);
Doors doors_chosen(Resolver *r);
void add_door(const Resolver *r, Doors *doors, Syntax *entry, Syntax *exit);

// By the listing itself, and not just by a sibling file.
bool is_called_here(const Resolver *r, const Syntax *routine);
// By another method of its class, so that it is a helper.
bool is_called_beside(const Resolver *r, const Syntax *routine);
// It writes something that a loop waits on.
bool changes_awaited(Syntax *syntax, void *outline);
// A loop that waits on something that the routine changes, for syntax_find().
bool waits_for(Syntax *syntax, void *routine);
// It calls wait() or the like itself.
bool waits_on_condition(Syntax *routine);

// One lock or barrier may be built from another.
bool is_part_of(Syntax *part, Syntax *whole);
// The variable that an assignment, or a call such as set(), changes; or NULL.
const char *changed_name(const Syntax *syntax);

// semaphores.c
Doors doors_of_semaphore(Resolver *r, bool can_drive);
// What the entry routine takes one from, and the exit routine gives it back to; or NULL.
Syntax *semaphore_counter(const Resolver *r);

// The class is a semaphore that always starts with no permit.
bool semaphore_starts_closed(const Resolver *r);

// modes.c
bool takes_mode(const Resolver *r, const Syntax *routine);
// NULL unless the parameter says whether the caller reads or writes.
Syntax *mode_argument(Resolver *r, const Syntax *parameter, bool reads);

// barriers.c
// NULL if there is none. `lock` is the entry routine of the best lock in the listing, or NULL.
Syntax *find_barrier(const Resolver *r, Syntax *lock);

void plan_barrier(Resolver *r, Syntax *barrier);

// names.c
void bind_names(Resolver *r);
Uses *uses_of(Resolver *r, Syntax *variable);
// The variable of flag[i], &flag or this.flag; or NULL.
Syntax *variable_of(const Syntax *place);

// undeclared.c
void bind_undeclared(Resolver *r, Syntax *name, Table *undeclared);
void bind_library_call(Resolver *r, Syntax *call);
Syntax *declare_global(Resolver *r, const char *name, Span span);
void become_id(Resolver *r, Syntax *syntax, SyntaxKind kind, const char *name);

// parameters.c
void settle_references(Resolver *r, Syntax *routine);
bool parameter_is_number(const Resolver *r, const Syntax *parameter);
// The same, or one with no type that is used as a number.
bool parameter_takes_number(const Resolver *r, Syntax *parameter);
bool parameter_is_own_id(Syntax *parameter);
bool parameter_is_party_size(const Resolver *r, Syntax *parameter);
const Syntax *id_parameter(const Resolver *r, Syntax *routine, const Syntax *result);
Syntax *result_parameter(const Resolver *r, Syntax *entry, const Syntax *exit);
bool takes_side(const Resolver *r, const Syntax *routine);
// It gives true or false, as tryLock() does.
bool says_whether(const Resolver *r, Syntax *entry);
// The calls of its routine, and what one of them passes for it.
const Link *calls_with(const Resolver *r, const Syntax *parameter);
Syntax *passed_by(const Link *call, const Syntax *parameter);
// What one of the calls of its routine passes; NULL if there are none.
Syntax *first_passed(const Resolver *r, const Syntax *parameter);
// For syntax_find()
bool sizes_array(Syntax *syntax, void *parameter);
bool is_index(Syntax *syntax, void *parameter);
bool returns_news(Syntax *syntax, void *unused);

// arguments.c
void guess_arguments(Resolver *r);

// uses.c
void survey_uses(Resolver *r);
IdRole role_of(const Syntax *syntax);

// count.c
void count_threads(Resolver *r);

// ids.c
void number_threads(Resolver *r);
// Whether it is a wait until the variable is true, for syntax_find().
bool waits_for_truth(Syntax *syntax, void *variable);

#endif
