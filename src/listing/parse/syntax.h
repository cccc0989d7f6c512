// The listing as it was written: classes, pointers, casts and all.
#ifndef LISTING_PARSE_SYNTAX_H
#define LISTING_PARSE_SYNTAX_H

#include "lang/syntax/ast.h"
#include "listing/common/paste.h"

typedef struct {
    const char *name;     // its last word: int, AtomicInteger; NULL where none is written
    const char *argument; // Integer, in ThreadLocal<Integer>
    int pointers;
    int dimensions;       // Java's int[]
    struct Syntax *sizes; // the 2 of C++'s array<int, 2>, outermost first
    bool is_unsigned;
    bool is_reference; // C++'s &, and Pascal's var
    bool is_enumeration;
    bool is_list;         // a vector, which starts empty
    bool is_list_pointer; // a pointer to one, which is held as the vector itself
    bool is_volatile, is_atomic, is_const, is_static, is_shared, is_local, is_synchronized;
} TypeName;

// Beside each kind, the members of Syntax that it uses. [Brackets] mark those that may be NULL.
typedef enum {
    // Expressions
    SYNTAX_NUMBER,   // value
    SYNTAX_BOOLEAN,  // value
    SYNTAX_REAL,     // value
    SYNTAX_STRING,   // name
    SYNTAX_NULL,     //
    SYNTAX_ELLIPSIS, // ..., or a size that is left out
    SYNTAX_NAME,     // name
    SYNTAX_INDEX,    // left[right]
    SYNTAX_MEMBER,   // left.name, left->name
    SYNTAX_CALL,     // [left.]name(list)
    SYNTAX_NEW,      // [left.]new type(list) [{body: a class}]
    SYNTAX_ARRAY,    // new type[list] [right]
    SYNTAX_CAST,     // (type) left
    SYNTAX_ADDRESS,  // &left
    SYNTAX_POINTEE,  // *left
    SYNTAX_UNARY,    // op left
    SYNTAX_BINARY,   // left op right; name is the operator as it was spelled
    SYNTAX_CHOICE,   // test ? left : right
    SYNTAX_ASSIGN,   // left [op]= right
    SYNTAX_POSTFIX,  // left++, left--
    SYNTAX_TUPLE,    // (list)
    SYNTAX_VALUES,   // {list}; an item may be a SYNTAX_FIELD
    SYNTAX_FIELD,    // .name = right
    SYNTAX_RANGE,    // left..right, both included
    SYNTAX_EXISTS,   // there is a name, with [test], such that body
    SYNTAX_FORALL,   // likewise
    SYNTAX_OWN_ID,   // these three are put in by resolve/; value is added to the first
    SYNTAX_OTHER_ID,
    SYNTAX_THREAD_COUNT,

    // Statements; an expression is a statement too
    SYNTAX_BLOCK,      // { list }
    SYNTAX_VARIABLE,   // type name[list] = [right]; [test] is the range of its values
    SYNTAX_IF,         // if (test) body else [right]
    SYNTAX_WHILE,      // while (test) body; a thread rests in it if phrase is PHRASE_REMAINDER
    SYNTAX_DO,         // do body while (test)
    SYNTAX_FOR,        // for (list; [test]; [right]) body
    SYNTAX_FOR_EACH,   // for (left: a variable, in right: an array) body
    SYNTAX_FOR_IDS,    // for every thread id name, with [test], body
    SYNTAX_AWAIT,      // await test
    SYNTAX_BREAK,      // break [name]
    SYNTAX_CONTINUE,   // continue [name]
    SYNTAX_GOTO,       // goto name
    SYNTAX_LABEL,      // name:
    SYNTAX_RETURN,     // return [right]
    SYNTAX_THROW,      //
    SYNTAX_TRY,        // try body finally [right]; [name] lists the types that it catches
    SYNTAX_ATOMIC,     // atomic body; or, with type.is_synchronized, synchronized (test) body
    SYNTAX_ASSEMBLY,   // asm(name), and [body] does the same
    SYNTAX_SECTION,    // phrase, as told by a witness
    SYNTAX_UNREADABLE, // name says why; that matters only if a thread would run it

    // The top level, and the members of a class
    SYNTAX_CLASS,    // name extends type { list }; a struct, a union (value is 1), the whole file
    SYNTAX_FUNCTION, // type [name](list) body; a lambda too, where [test] lists the captures
    SYNTAX_PROCESS,  // [name](list) body
} SyntaxKind;

// For a switch, as in `case ANY_STATEMENT:`.
// clang-format off
#define ANY_STATEMENT \
    SYNTAX_BLOCK: case SYNTAX_VARIABLE: case SYNTAX_IF: case SYNTAX_WHILE: case SYNTAX_DO: \
    case SYNTAX_FOR: case SYNTAX_FOR_EACH: case SYNTAX_FOR_IDS: case SYNTAX_AWAIT: \
    case SYNTAX_BREAK: case SYNTAX_CONTINUE: case SYNTAX_GOTO: case SYNTAX_LABEL: \
    case SYNTAX_RETURN: case SYNTAX_THROW: case SYNTAX_TRY: case SYNTAX_ATOMIC: \
    case SYNTAX_ASSEMBLY: case SYNTAX_SECTION: case SYNTAX_UNREADABLE: case SYNTAX_CLASS: \
    case SYNTAX_PROCESS
#define ANY_EXPRESSION \
    SYNTAX_NUMBER: case SYNTAX_BOOLEAN: case SYNTAX_REAL: case SYNTAX_STRING: case SYNTAX_NULL: \
    case SYNTAX_ELLIPSIS: case SYNTAX_NAME: case SYNTAX_INDEX: case SYNTAX_MEMBER: \
    case SYNTAX_CALL: case SYNTAX_NEW: case SYNTAX_ARRAY: case SYNTAX_CAST: case SYNTAX_ADDRESS: \
    case SYNTAX_POINTEE: case SYNTAX_UNARY: case SYNTAX_BINARY: case SYNTAX_CHOICE: \
    case SYNTAX_ASSIGN: case SYNTAX_POSTFIX: case SYNTAX_TUPLE: case SYNTAX_VALUES: \
    case SYNTAX_FIELD: case SYNTAX_RANGE: case SYNTAX_EXISTS: case SYNTAX_FORALL: \
    case SYNTAX_OWN_ID: case SYNTAX_OTHER_ID: case SYNTAX_THREAD_COUNT: case SYNTAX_FUNCTION
// clang-format on

// What tells of a section, from the least to the most trustworthy.
typedef enum { WITNESS_PRINT, WITNESS_COMMENT, WITNESS_STATEMENT, WITNESS_USER } Witness;

// Among the types that a SYNTAX_TRY catches, if a handler does more than report.
#define RECOVERS "..."

typedef struct Syntax Syntax;
struct Syntax {
    SyntaxKind kind;
    Span span;
    Operator op;
    Phrase phrase;
    Witness witness;
    bool follows_blank_line;
    bool is_whole; // a process, or the lines of a barrier, that is not one round of many
    double value;
    const char *name;
    TypeName type;
    Syntax *test, *left, *right, *body;
    Syntax *list, *next;
    Syntax *parent;
    unsigned marks;          // of a routine: what it or its callees do; see outline.h
    struct Members *members; // of a class
    // Filled in by resolve/
    Syntax *declaration;  // of a name: a variable, class or function; of a call: a plain function
    const char *guess;    // why this is what it is, if that was guessed
    struct Uses *uses;    // of a variable
    bool is_thread_count; // a variable that holds n, whatever the listing gives it
    bool is_undeclared;   // a variable that resolve/ has declared
};

typedef struct {
    Syntax *first, *last;
} SyntaxList;

Syntax *syntax_new(Arena *arena, SyntaxKind kind, Span span);
Syntax *syntax_named(Arena *arena, SyntaxKind kind, const char *name, Span span);
Syntax *syntax_number(Arena *arena, double value, Span span);
Syntax *syntax_block(Arena *arena, Syntax *list, Span span);
Syntax *syntax_pair(Arena *arena, SyntaxKind kind, Operator op, Syntax *left, Syntax *right);
// Appends `syntax` and whatever is chained to it.
void syntax_list_add(SyntaxList *list, Syntax *syntax);
int syntax_count(const Syntax *list);
// NULL if the list is empty.
Syntax *syntax_last(Syntax *list);
// At the end of the list of a block or a class.
void syntax_append(Syntax *owner, Syntax *item);
// NULL past the end.
Syntax *syntax_argument(const Syntax *call, int position);

// The first at or under `syntax`, in source order, for which `matches` is true; or NULL.
Syntax *syntax_find(Syntax *syntax, bool (*matches)(Syntax *syntax, void *context), void *context);
bool syntax_contains(Syntax *syntax, SyntaxKind kind);
bool syntax_mentions(Syntax *syntax, const char *name);
bool syntax_declares(Syntax *syntax, const char *name);
// Sets every `parent`, and refuses a tree too deep to walk.
void syntax_link(Paste *paste, Syntax *root);

// The function or process, and the class, that it stands in; NULL if none.
Syntax *syntax_routine(const Syntax *syntax);
Syntax *syntax_class(const Syntax *syntax);
// The `flag` of flag[i], this.flag[i] and &lock->flag; or NULL.
const char *syntax_variable_name(const Syntax *place);
// The same of what it assigns to; NULL if it is no assignment.
const char *syntax_assigned_name(const Syntax *syntax);
// Whether that is `name`.
bool syntax_assigns_to(const Syntax *syntax, const char *name);
// The same, or the variable that it declares.
const char *syntax_set_name(const Syntax *syntax);
// The `s` of s.acquire() and sem_wait(&s); or "".
const char *syntax_subject(const Syntax *call);
// For syntax_find(): whether it is a call of one of these names.
bool syntax_calls(Syntax *syntax, void *names);
bool syntax_is_number(const Syntax *syntax, int value);
// A literal 0 or false.
bool syntax_is_zero(const Syntax *syntax);
bool syntax_is_name(const Syntax *syntax, const char *name);
// Whether it assigns, or calls anything but a getter or max.
bool syntax_may_act(Syntax *syntax);
bool syntax_is_loop(const Syntax *syntax);
// while (true), for (;;)
bool syntax_is_endless_loop(const Syntax *syntax);
// A `while` whose body assigns nothing.
bool syntax_is_wait_loop(const Syntax *syntax);
// One whose test may end it.
bool syntax_is_tested_wait(const Syntax *syntax);
// ASSIGN or POSTFIX.
bool syntax_assigns(const Syntax *syntax);
// OPERATOR_ADD for x++, x += 1 and x = x + 1, and likewise OPERATOR_SUBTRACT; else OPERATOR_NONE.
Operator syntax_unit_step(const Syntax *syntax);
// The + of an assignment such as x++, x += k or x = y + k.
Operator syntax_assigned_operator(const Syntax *assignment);
// Whether it is `outer`, or lies under it.
bool syntax_is_within(const Syntax *syntax, const Syntax *outer);
// An expression whose value is not used.
bool syntax_is_statement(const Syntax *syntax);
// A variable of a routine, as opposed to a field, a global or a static.
bool syntax_is_local(const Syntax *variable);
// Overwrites `syntax`, which keeps its place in the tree and in the text.
void syntax_become(Syntax *syntax, Syntax other);

#endif
