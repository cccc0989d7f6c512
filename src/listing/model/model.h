// The threads' code as Terms, which are close to the core's nodes but still hold references.
//
// A Group is a set of objects that one reference may lead to: whatever is assigned to one variable
// joins one group. Each field of a group is one Variable, with a row for each object. A routine is
// translated afresh for each call, so objects that never meet stay apart.
#ifndef LISTING_MODEL_MODEL_H
#define LISTING_MODEL_MODEL_H

#include "listing/setup/heap.h"

typedef struct Variable Variable;
typedef struct Term Term;
typedef struct Routine Routine;

typedef struct Member {
    Object *object;
    struct Member *next;
} Member;

typedef struct Group {
    struct Group *merged, *next;
    Sort sort;
    TypeName type;
    Syntax *class;
    Span span;
    Member *members; // from the set-up
    int count;
    Term *site; // where a thread makes one
    int sites;
    Variable *fields;
    Variable *target; // if it is of pointers: the variable that they point into
    bool is_mixed;    // its objects are of more than one class
    bool is_called;   // a method was chosen by its class
    bool is_thread;   // it is of thread ids, which stand for Threads and for their names
    bool is_name;     // from getName()
    bool is_number;   // it was followed as a pointer, and taken for the number itself
    bool is_reassigned, is_compared, is_copied, is_null_tested;

    // From slice/
    bool is_shared;   // if not, each thread has one object of it, in thread_local variables
    bool is_record;   // threads make its objects, which are the core's records
    bool is_numbered; // a reference is a row's number, even if there is just one
    Datum size;       // how many rows
    Object **rows;    // some may be NULL
    const char *name; // of a record
} Group;

// Why a value is not known.
typedef struct {
    const char *reason; // NULL if it is
    bool is_chance;     // it is the time, or random, so that a test of it may go either way
} Doubt;

struct Variable {
    Variable *merged, *next, *sibling;
    Group *owner;      // NULL for a local
    const Syntax *key; // NULL for items
    TypeName type;
    Group *content;
    Term *first;              // a local's first value
    Type blocking;            // TYPE_MUTEX and the like; else TYPE_VOID
    Variable **parts, *whole; // see values.c
    const Syntax *field;      // of the whole's value, that this part holds
    bool is_split;
    bool is_alias, is_inline;
    bool is_promoted; // a local that is pointed to
    bool is_written, is_indexed, is_atomic_operand, is_weakly_stored, holds_truth, holds_number;
    bool blocks; // a monitor under which a thread may have to wait

    // From slice/
    bool grows; // by arithmetic, as in x++, or from a variable that does
    Doubt doubt;
    bool is_needed, is_used;
    Variable *guard; // the monitor under which it is used
    bool is_written_outside, is_read_outside;

    // From emit/
    char *name;
    const char *table;
    Variable *in_scope;
};

typedef enum {
    TERM_NUMBER, // value
    TERM_NULL,
    TERM_INDEX, // the core's i
    TERM_THREAD_COUNT,
    TERM_UNKNOWN,     // doubt; list has what must still be run
    TERM_STATICS,     // the object whose fields are the globals
    TERM_NEW,         // of group; [right] is an array's length
    TERM_PLACE,       // variable, of the object [left], at the index [right]
    TERM_THROUGH,     // variable, at the pointer left
    TERM_ADDRESS,     // of the place left
    TERM_DECLARE,     // variable = [right]; also an argument
    TERM_RETURN,      // variable = [right]
    TERM_CALL,        // routine(list)
    TERM_BUILTIN,     // name(list): one of the core's; if `writes`, the first is a place that it
                      // changes
    TERM_MATHEMATICS, // name(list), in fractions; a cast to a whole number is "trunc"
    TERM_NODE,        // as the core's `node`
} TermKind;

struct Term {
    TermKind kind;
    NodeKind node;
    Span span;
    Operator op;
    double value;
    const char *name;
    Doubt doubt;
    Variable *variable;
    Routine *routine;
    Group *group;       // of its value; NULL for a plain number
    Group *value_group; // the last for which values.c has seen it
    Term *test, *left, *right, *body, *list, *next;
    bool is_truth, is_inline, writes;
    bool complains;  // an `if` that only reports a mishap and gives up
    bool is_ordered; // an assignment that must order memory
    bool counts;     // a loop that counts its laps
    bool ends;       // it does so in every lap, whatever else happens
    bool is_nested;  // a monitor that is taken while another is held, so that it may deadlock
    bool is_own;     // a method's monitor, under which it touches no other object
    bool is_run;     // from slice/: a statement with a body, which is kept
    bool is_live;    // from slice/: something of it is run
    bool is_choice;  // from slice/: a test of chance
};

struct Routine {
    const char *name;
    Span span;
    Variable *self, *result;
    Term *body;
    bool is_live;
};

// An access to a variable, or a flow of values into it.
typedef struct Access {
    Variable *variable;
    Term *value; // what is written, or NULL
    Term *object, *index;
    Term *monitor; // the synchronized statement around it, or NULL
    bool writes;
    struct Access *next;
} Access;

typedef struct TermLink {
    Term *term;
    struct TermLink *next;
} TermLink;

typedef struct {
    Paste *paste;
    Arena *arena;
    const Outline *outline;
    const Plan *plan;
    Heap *heap;
    Group *groups, *statics;
    Variable *variables, *last_variable;
    Access *accesses;
    TermLink *places;    // every TERM_PLACE
    TermLink *fractions; // every number that slice/ must work out: a cast, a count of laps, a range
    TermLink *locks;     // under a driver, what each call of the entry routine is made on
    Term *roots[LIMIT_STRESS_THREADS]; // a TERM_CALL for each of the plan's, or for each pair of
                                       // twins
    int root_count;
    Table texts; // to their numbers
    bool has_critical, has_endless_loop, has_one_core, has_recursion;
    int capacity;   // how many may be critical at once, if that is more than one
    bool is_pinned; // some number holds only for the present n
    int depth, work;
} Model;

Model *build_model(Paste *paste, const Outline *outline, const Plan *plan, Heap *heap);

extern const Syntax KEY_LENGTH, KEY_READY;

// Integers of 8 and 16 bits wrap round, and a ticket lock can break when they do. The width is the
// number of bits, negated if the type is signed; or 0 for any other type.
int width_of(const Paste *paste, TypeName type);
int32_t width_wrap(int width, int32_t value);

// A text that is written out whole stands for a number above 0, so that it can be compared.
int text_number(Model *m, const char *text);

// The representative, after merging. NULL stays NULL.
Group *group_of(Group *group);
Variable *variable_root(Variable *variable);
bool group_is_reference(const Group *group);
// Adds a first value to the group of the variable that holds it.
void group_add(Model *m, Group *group, Datum datum);
// The first value of a field in one object; `index` is for items.
Datum variable_datum(const Variable *variable, const Object *object, int index);
// Each thread has its own: the items of a ThreadLocal.
bool variable_is_per_thread(const Variable *variable);
bool variable_is_volatile(const Model *m, const Variable *variable);
// As the listing has it, for messages; items go by what holds them.
const Syntax *variable_declaration(const Variable *variable);

#endif
