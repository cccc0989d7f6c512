// The syntax tree. The parser and every dialect build it; the compiler alone gives it meaning.
#ifndef LANG_SYNTAX_AST_H
#define LANG_SYNTAX_AST_H

#include "base/source.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    TYPE_VOID,
    TYPE_INT,
    TYPE_BOOL,
    TYPE_QUEUE,
    TYPE_SEMAPHORE,
    TYPE_MUTEX,
    TYPE_CONDITION,
    TYPE_NULL,
    // In a tree, Node.record says to what. In a Program, this plus k refers to Program.records[k].
    TYPE_REFERENCE,
} Type;

// The words that may stand before `semaphore`, `mutex` or `condition`.
typedef enum {
    MODIFIER_FIFO = 1 << 0,
    MODIFIER_BARGING = 1 << 1,
    MODIFIER_BINARY = 1 << 2,
    MODIFIER_REENTRANT = 1 << 3,
    MODIFIER_END = 1 << 4,
} Modifier;

typedef enum {
    STORAGE_PLAIN, // a register at the top level, a local inside a function or thread
    STORAGE_VOLATILE,
    STORAGE_CONST,
    STORAGE_PARAM,
    STORAGE_THREAD_LOCAL,
} Storage;

// X(name, spelling, precedence): a higher precedence binds tighter; 0 is unary.
#define OPERATORS(X)                                                                               \
    X(NONE, "", 0)                                                                                 \
    X(NEGATE, "-", 0)                                                                              \
    X(NOT, "!", 0)                                                                                 \
    X(COMPLEMENT, "~", 0)                                                                          \
    X(OR, "||", 1)                                                                                 \
    X(AND, "&&", 2)                                                                                \
    X(BIT_OR, "|", 3)                                                                              \
    X(BIT_XOR, "^", 4)                                                                             \
    X(BIT_AND, "&", 5)                                                                             \
    X(EQUAL, "==", 6)                                                                              \
    X(NOT_EQUAL, "!=", 6)                                                                          \
    X(LESS, "<", 7)                                                                                \
    X(LESS_EQUAL, "<=", 7)                                                                         \
    X(GREATER, ">", 7)                                                                             \
    X(GREATER_EQUAL, ">=", 7)                                                                      \
    X(SHIFT_LEFT, "<<", 8)                                                                         \
    X(SHIFT_RIGHT, ">>", 8)                                                                        \
    X(ADD, "+", 9)                                                                                 \
    X(SUBTRACT, "-", 9)                                                                            \
    X(MULTIPLY, "*", 10)                                                                           \
    X(DIVIDE, "/", 10)                                                                             \
    X(REMAINDER, "%", 10)

typedef enum {
#define X(name, spelling, precedence) OPERATOR_##name,
    OPERATORS(X)
#undef X
        OPERATOR_COUNT
} Operator;

// Beside each kind, the members of Node that it uses. [Brackets] mark those that may be NULL.
typedef enum {
    // Expressions
    NODE_NUMBER,  // value; type is TYPE_BOOL for true and false, and TYPE_NULL for null
    NODE_NAME,    // name
    NODE_INDEX,   // left[right]
    NODE_MEMBER,  // left.name: a record's field; or a thread's local, in a condition
    NODE_CALL,    // name(list): a function, or an instruction such as swap, fence, delay or assert
    NODE_UNARY,   // op left
    NODE_BINARY,  // left op right
    NODE_CHOICE,  // test ? left : right
    NODE_ASSIGN,  // left = right, or left op= right; ++x is x += 1
    NODE_POSTFIX, // left++ or left--, with op ADD or SUBTRACT
    NODE_TUPLE,   // (list), to compare; {list}, to initialise an array
    NODE_EXISTS, // exists (name) (body), or with [test] exists (test) (body); test starts with name
    NODE_FORALL, // likewise
    NODE_COUNT,  // likewise
    NODE_NEW,    // new record { list of NODE_VARIABLE: a field's name = right }

    // Statements; an expression is a statement too
    NODE_BLOCK,        // { list }
    NODE_VARIABLE,     // storage type name[list: up to two sizes] = [right]; also at the top level
    NODE_IF,           // if (test) body else [right]
    NODE_WHILE,        // while (test) body
    NODE_DO,           // do body while (test)
    NODE_FOR,          // for (list; [test]; [right: a statement]) body
    NODE_AWAIT,        // await (test)
    NODE_BREAK,        //
    NODE_CONTINUE,     //
    NODE_GOTO,         // goto name
    NODE_LABEL,        // name:
    NODE_RETURN,       // return [right]
    NODE_ATOMIC,       // atomic body
    NODE_DOORWAY,      // doorway body
    NODE_WITHIN,       // within (test) body
    NODE_SYNCHRONIZED, // synchronized (test: a mutex) body
    NODE_CRITICAL,     // critical [body]
    NODE_NONCRITICAL,  //

    // The top level
    NODE_UNIT,      // list: the whole file
    NODE_THREADS,   // threads value
    NODE_REQUIRE,   // require test, ["name"]
    NODE_ROUNDS,    // rounds value
    NODE_SCHEDULER, // scheduler name
    NODE_CAPACITY,  // capacity test
    NODE_HEAP,      // heap test
    NODE_STRUCT,    // struct name { list of NODE_VARIABLE }
    NODE_FUNCTION,  // type name(list of NODE_VARIABLE) body
    NODE_THREAD,    // thread [name] body
    NODE_INVARIANT, // invariant test
    NODE_FINAL,     // final test
} NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    Span span; // in the user's own text: the screen highlights it, and errors point at it
    Operator op;
    Type type;
    const char *record; // for TYPE_REFERENCE and NODE_NEW
    unsigned modifiers; // Modifier bits
    Storage storage;
    int32_t value;
    const char *name;
    Node *test, *left, *right, *body;
    Node *list; // the first of several, chained by `next`
    Node *next;
};

// A list under construction. All zeros is empty.
typedef struct {
    Node *first, *last;
} NodeList;

Node *node_new(Arena *arena, NodeKind kind, Span span);
// Appends `node` and whatever is chained to it.
void node_list_add(NodeList *list, Node *node);
int node_count(const Node *list);
// The first node at or under `node`, in source order, for which `matches` is true; or NULL.
const Node *node_find(const Node *node, bool (*matches)(const Node *node, void *context),
                      void *context);
// A node that lies more than `depth` levels down, or NULL. Safe on a tree of any depth.
const Node *node_deeper_than(const Node *node, int depth);

// The word that declares it: int, semaphore. Not for a reference.
const char *type_spelling(Type type);
const char *modifier_spelling(Modifier modifier);

static inline bool type_is_reference(Type type) {
    return type >= TYPE_NULL;
}

static inline bool type_is_number(Type type) {
    return type == TYPE_INT || type == TYPE_BOOL;
}

// Whether a program reads and writes it as a value.
static inline bool type_is_value(Type type) {
    return type_is_number(type) || type_is_reference(type);
}

// A semaphore, a mutex or a condition.
static inline bool type_synchronises(Type type) {
    return type >= TYPE_SEMAPHORE && type <= TYPE_CONDITION;
}

const char *operator_spelling(Operator op);
int operator_precedence(Operator op);

static inline bool operator_compares(Operator op) {
    return op >= OPERATOR_EQUAL && op <= OPERATOR_GREATER_EQUAL;
}

#endif
