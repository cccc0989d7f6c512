// What the parts of the translation share. Private to this folder.
#ifndef LISTING_MODEL_BUILDER_H
#define LISTING_MODEL_BUILDER_H

#include "listing/model/model.h"

typedef struct {
    Term *first, *last;
} TermList;

typedef struct Local {
    const Syntax *declaration;
    Variable *variable;
    struct Local *next;
} Local;

// A loop, or a `try` whose `finally` a jump must run on its way out.
typedef struct Exit {
    const char *label;
    Syntax *finally;
    bool is_broken, is_continued;
    struct Exit *outer;
} Exit;

// A call that is being translated.
typedef struct Scope {
    Syntax *source; // NULL for one that the listing does not spell out
    Routine *routine;
    TermList arguments;
    Local *locals;
    Exit *exits;
    const char *label; // of the loop that comes next
    Term *kept_result; // where an entry routine leaves what the exit routine is to be handed
    struct Scope *caller;
} Scope;

typedef struct {
    Model *model;
    Paste *paste;
    Arena *arena;
    const Outline *outline;
    const Plan *plan;
    const Root *root;
    Scope *scope;
    Term *monitor;
    TermLink *acquired; // the locks that were taken and not yet released, in the order of the text
    const char *caught; // the types that the enclosing `try` statements catch, or NULL
    Table thread_names; // that the current thread's is compared with, to the ids they stand for
    const char *queue;  // the name of the one queue of threads
    Object *permits;    // for park() and unpark()

    // For rounds.c
    int loops, doors; // how many enclose the present code
    int sections, exits, held;
    int handovers; // waits on a condition, and V of a semaphore other than the last one taken
    Variable *taken;
    int skips; // the choices so far in which a thread may do without the lock
    bool owes_section;
    Term *round; // the loop that was last made endless
} Builder;

// groups.c
Group *group_new(Model *m, Span span);
// A declared type stands until an object tells better.
void group_suggest(Model *m, Group *group, TypeName type);
Variable *group_field(Model *m, Group *group, const Syntax *key);
void group_merge(Model *m, Group *a, Group *b, Span span);
Variable *variable_new(Model *m, Group *owner, const Syntax *key, TypeName type, Span span);

// terms.c
// The caller takes one from `depth` afterwards.
void model_descend(Model *m, Span span);
void terms_add(TermList *list, Term *term);
Term *term_new(Builder *b, TermKind kind, Span span);
Term *term_copy(Builder *b, const Term *term);
Term *term_number(Builder *b, double value, Span span);
Term *term_truth(Builder *b, bool value, Span span);
Term *term_unknown(Builder *b, const char *reason, bool is_chance, Term *effects, Span span);
Term *term_node(Builder *b, NodeKind node, Term *test, Term *body, Span span);
Term *term_block(Builder *b, Term *list, Span span);
// Unary, if `right` is NULL.
Term *term_binary(Builder *b, Operator op, Term *left, Term *right, Span span);
Term *term_choice(Builder *b, Term *test, Term *left, Term *right, Span span);
// The arguments end at the first NULL.
Term *term_builtin(Builder *b, const char *name, Span span, Term *first, Term *second, Term *third);
// assert(false)
Term *term_failure(Builder *b, Span span);
Term *term_mathematics(Builder *b, const char *name, Term *operand, Span span);
// A random number below `bound`, if that is small enough to try each; else NULL.
Term *term_random(Builder *b, const Syntax *bound, Span span);
Term *term_own_id(Builder *b, int offset, Span span);
// As it fits a variable of that type.
Term *term_wrap(Builder *b, TypeName type, Term *value);

// place.c
Term *place_of_local(Builder *b, Variable *variable, Span span);
Term *place_of_field(Builder *b, Term *object, const Syntax *key, Span span);
Term *place_of_variable(Builder *b, const Syntax *variable, Span span);
// What a pointer, an array or a cell holds; `index` may be NULL.
Term *place_pointee(Builder *b, Term *pointer, Term *index, Span span);
Term *place_address(Builder *b, Term *place);
Term *term_statics(Builder *b, Span span);
// The innermost object whose class passes the test, or NULL.
Term *term_self(Builder *b, bool (*fits)(const Builder *, Syntax *class, const Syntax *subject),
                const Syntax *subject, Span span);
// The object in which the current thread runs, or NULL.
Term *term_thread_object(Builder *b, Span span);
Term *translate_name(Builder *b, Syntax *syntax);
Term *translate_member(Builder *b, Syntax *syntax);
bool term_is_place(const Term *term);
// Notes that `value`, which may be NULL, is written to the variable; returns it as it will fit.
Term *see_write(Builder *b, Term *place, Term *value);
Term *term_assign(Builder *b, Term *place, Operator op, Term *value, Span span);
Term *translate_assignment(Builder *b, Syntax *syntax);
// Gives a new local its first value. The local is the result's `variable`.
Term *term_declare(Builder *b, const Syntax *declaration, Term *value, Span span);
Term *term_temporary(Builder *b, const char *name, Term *value, Span span);

// expression.c
Term *translate(Builder *b, Syntax *syntax);
Term *translate_list(Builder *b, Syntax *list);

// What is left of these when their values are not wanted.
Term *translate_effects(Builder *b, Syntax *list);

// call.c
void routine_open(Builder *b, Scope *scope, Syntax *source, const char *name, Span span);
// Passes a value in, and returns the parameter.
Term *routine_pass(Builder *b, const char *name, Term *value);
// Returns the call.
Term *routine_close(Builder *b, Term *statements, Span span);
Term *term_return(Builder *b, Term *value, Span span);
// `self` may be NULL.
Term *translate_invoke(Builder *b, Syntax *routine, Term *self, Syntax *arguments, Span span);
Term *translate_call(Builder *b, Syntax *call);

// creation.c
Term *translate_creation(Builder *b, Syntax *creation);
// What a variable starts with; NULL for 0.
Term *translate_first_value(Builder *b, TypeName type, Syntax *sizes, Syntax *value, Span span);
Term *translate_constructor(Builder *b, Term *object, Syntax *class, Syntax *arguments,
                            bool has_fields, Span span);

// library.c: `receiver` may be NULL.
Term *translate_library(Builder *b, Syntax *call, Term *receiver);

// atomic.c
Term *translate_atomic(Builder *b, Syntax *call, Action action, Term *receiver);
// `place op= amount` as one event, which gives the old value.
Term *term_update(Builder *b, Term *place, Operator op, Term *amount);
Term *translate_assembly(Builder *b, Syntax *syntax);

// blocking.c
Term *translate_blocking(Builder *b, Syntax *call, Action action, Term *receiver);
// C++20's wait(old), notify_one() and notify_all() on an atomic variable, which are a futex's.
Term *translate_atomic_wait(Builder *b, Syntax *call, Term *place);
// `object` is NULL for a class's own monitor.
Term *translate_synchronized(Builder *b, Term *object, Syntax *place, Syntax *body);

// kernel.c
Term *translate_kernel(Builder *b, Syntax *call, Action action);
// park() and unpark(), where they keep no permit.
Term *translate_sleep(Builder *b, Syntax *call, Action action);

// statement.c
// NULL if it comes to nothing; it may give several.
Term *translate_statement(Builder *b, Syntax *syntax);
// Always a block.
Term *translate_block(Builder *b, Syntax *syntax);

// stream.c: IntStream.range(a, b).anyMatch(k -> test) and its kin; NULL for any other call.
Term *translate_stream(Builder *b, Syntax *call);

// values.c
void split_values(Builder *b);

// rounds.c
// Puts the step at the top of each lap.
void loop_begin_with(Builder *b, Term *loop, Term *step);
void rounds_see_call(Builder *b, const Syntax *routine, Term *call);
void rounds_check_held(Builder *b, Span section);
Term *rounds_section(Builder *b, const Syntax *syntax);
// Lets a thread rest in each lap of the loop; the result lets it rest before.
Term *rounds_rest_in(Builder *b, Term *loop);
Term *rounds_statements(Builder *b, Syntax *list);
// `before` is the builder as it was ahead of the loop.
void rounds_see_loop(Builder *b, Syntax *syntax, Term *loop, const Builder *before);

#endif
