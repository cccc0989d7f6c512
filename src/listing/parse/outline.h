// The whole listing as Syntax, with its names indexed.
#ifndef LISTING_PARSE_OUTLINE_H
#define LISTING_PARSE_OUTLINE_H

#include "listing/common/library.h"
#include "listing/parse/syntax.h"

typedef struct Link {
    Syntax *syntax;
    struct Link *next;
} Link;

typedef struct Members {
    Table variables;     // by name
    Table functions;     // by "name/arity"
    Syntax *constructor; // the one that takes the thread count, if there is a choice

} Members;

// Calls are matched to routines by name alone, so a mark may spread further than it need.
typedef enum {
    MARK_CRITICAL = 1, // reaches a critical section
    MARK_WRITES = 2,   // assigns to something
    MARK_SPAWNS = 4,   // starts a thread
    MARK_WAITS = 8,    // may hold a thread back
    MARK_LOCKS = 16,   // takes or releases a lock, or changes an atomic variable
} Mark;

// All that goes by one name.
typedef struct {
    Link *definitions, *calls;
    unsigned marks;
} Callee;

typedef struct {
    Syntax *file;     // a class: declarations, functions, processes and loose statements
    Link *routines;   // every function with a body, lambda and process, in order
    Table callees;    // by name
    Table classes;    // by name, however deeply nested
    Table aliases;    // typedefs and enumerations, to their TypeName
    Table unreadable; // the words of declarations that could not be read, to their Syntax
    Table indexed;    // names that are used with [ ]
    Table assigned;   // names that are assigned to
    Table tested;     // names that some condition looks at
    Table awaited;    // those that a waiting loop does
    Table targets;    // labels that a goto names
    const Syntax
        *monitor; // the name of the pseudocode's monitor, whose routines are `shared`; or NULL
} Outline;

Outline *read_listing(Paste *paste);
// Defines the structs that a C listing uses and leaves to a header.
void outline_guess_structs(Paste *paste, Outline *outline);
// Turns each local list of numbers into an array, where all its uses allow that.
void outline_rewrite_lists(Paste *paste, Outline *outline);
void outline_inline_temporaries(Paste *paste, Outline *outline);
// Gives each thread one condition for all the times that it would make its own.
void outline_keep_conditions(Paste *paste, Outline *outline);
void outline_rewrite_retries(Paste *paste, Outline *outline);
// Turns each mutex that one thread takes and another releases into a semaphore.
void outline_rewrite_mutexes(Paste *paste, Outline *outline);
// Gives the conditions and mutexes of an excerpt the calls that POSIX has for them.
void outline_rewrite_conditions(Paste *paste, Outline *outline);
// Gives the stand-in, if it is there, each Java collection that the threads change.
void outline_rewrite_collections(Paste *paste, Outline *outline);
// Turns a reader's and a writer's loops into the routines of a read-write lock.
void outline_split_readers(Paste *paste, Outline *outline);
// Turns a textbook's definition of P and V into the routines of a lock.
void outline_rewrite_semaphore(Paste *paste, Outline *outline);
// Turns the bare lines of a barrier into a routine.
void outline_gather_barrier(Paste *paste, Outline *outline);
// Gives the routines of a monitor in pseudocode their lock, and its conditions their meaning.
void outline_rewrite_monitor(Paste *paste, Outline *outline);
void outline_index(Paste *paste, Outline *outline);

// With typedefs replaced by what they stand for.
TypeName outline_resolve(const Outline *outline, TypeName type);
// With the dimensions that its sizes add.
TypeName outline_type_of(const Outline *outline, const Syntax *variable);
Sort outline_sort(const Outline *outline, TypeName type);
// The type of what an array, a cell or a pointer holds.
TypeName outline_item_type(const Outline *outline, TypeName type);
// The library's type that a class extends, however indirectly; SORT_OBJECT if none.
Sort outline_base_sort(const Outline *outline, const Syntax *class);
// Whether `class` is `base`, or extends it.
bool outline_extends(const Outline *outline, const Syntax *class, const Syntax *base);
// NULL if the listing does not define it. Both also look in the base classes.
Syntax *outline_class(const Outline *outline, const char *name);
Syntax *outline_field(const Outline *outline, const Syntax *class, const char *name);
Syntax *outline_method(const Outline *outline, const Syntax *class, const char *name, int arity);
// Whether any routine has this name.
bool outline_defines(const Outline *outline, const char *name);
// The class takes the place of one of Java's collections.
bool outline_is_stand_in(const char *class);

// Marks the routine and all that call it, however indirectly.
void outline_mark(Paste *paste, const Outline *outline, Syntax *routine, Mark mark);
bool outline_call_has(const Outline *outline, const Syntax *call, Mark mark);

#endif
