#include "listing/parse/syntax.h"

#include <string.h>

// Each pass recurses on the C stack, also along `a + b + ...`, which is not nesting.
enum { DEEPEST_TREE = 1000, LARGEST_TREE = 1 << 21 };

Syntax *syntax_new(Arena *arena, SyntaxKind kind, Span span) {
    Syntax *syntax = arena_alloc(arena, 1, sizeof *syntax);
    syntax->kind = kind;
    syntax->span = span;
    return syntax;
}

Syntax *syntax_named(Arena *arena, SyntaxKind kind, const char *name, Span span) {
    Syntax *syntax = syntax_new(arena, kind, span);
    syntax->name = name;
    return syntax;
}

Syntax *syntax_number(Arena *arena, double value, Span span) {
    Syntax *syntax = syntax_new(arena, SYNTAX_NUMBER, span);
    syntax->value = value;
    return syntax;
}

Syntax *syntax_block(Arena *arena, Syntax *list, Span span) {
    Syntax *block = syntax_new(arena, SYNTAX_BLOCK, span);
    block->list = list;
    return block;
}

Syntax *syntax_pair(Arena *arena, SyntaxKind kind, Operator op, Syntax *left, Syntax *right) {
    Syntax *syntax = syntax_named(arena, kind, operator_spelling(op), left->span);
    syntax->op = op;
    syntax->left = left;
    syntax->right = right;
    left->parent = syntax;
    if (right)
        right->parent = syntax;
    return syntax;
}

void syntax_list_add(SyntaxList *list, Syntax *syntax) {
    if (!syntax)
        return;
    *(list->last ? &list->last->next : &list->first) = syntax;
    for (list->last = syntax; list->last->next;)
        list->last = list->last->next;
}

int syntax_count(const Syntax *list) {
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

Syntax *syntax_last(Syntax *list) {
    while (list && list->next)
        list = list->next;
    return list;
}

void syntax_append(Syntax *owner, Syntax *item) {
    *(owner->list ? &syntax_last(owner->list)->next : &owner->list) = item;
}

Syntax *syntax_argument(const Syntax *call, int position) {
    Syntax *argument = call->list;
    while (argument && position-- > 0)
        argument = argument->next;
    return argument;
}

Syntax *syntax_find(Syntax *syntax, bool (*matches)(Syntax *syntax, void *context), void *context) {
    if (!syntax || matches(syntax, context))
        return syntax;
    bool tests_last = syntax->kind == SYNTAX_DO;
    Syntax *const children[] = {syntax->left, syntax->list,  tests_last ? NULL : syntax->test,
                                syntax->body, syntax->right, tests_last ? syntax->test : NULL};
    for (size_t k = 0; k < COUNT_OF(children); k++) {
        for (Syntax *child = children[k]; child; child = child->next) {
            Syntax *found = syntax_find(child, matches, context);
            if (found)
                return found;
        }
    }
    return NULL;
}

static bool has_kind(Syntax *syntax, void *kind) {
    return syntax->kind == *(SyntaxKind *)kind;
}

bool syntax_contains(Syntax *syntax, SyntaxKind kind) {
    return syntax_find(syntax, has_kind, &kind) != NULL;
}

static bool has_name(Syntax *syntax, void *name) {
    return syntax_is_name(syntax, *(const char **)name);
}

bool syntax_mentions(Syntax *syntax, const char *name) {
    return syntax_find(syntax, has_name, &name) != NULL;
}

static bool is_variable_named(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_VARIABLE && strcmp(syntax->name, *(const char **)name) == 0;
}

bool syntax_declares(Syntax *syntax, const char *name) {
    return syntax_find(syntax, is_variable_named, &name) != NULL;
}

static void link_below(Paste *paste, Syntax *syntax, int depth, int *size) {
    if (++*size > LARGEST_TREE)
        paste_fail_limit(paste, syntax->span, LARGEST_TREE, "operators and statements");
    if (depth > DEEPEST_TREE)
        paste_fail_limit(paste, syntax->span, DEEPEST_TREE, "chained operators");
    Syntax *const children[] = {syntax->left, syntax->list, syntax->test, syntax->body,
                                syntax->right};
    for (size_t k = 0; k < COUNT_OF(children); k++) {
        for (Syntax *child = children[k]; child; child = child->next) {
            child->parent = syntax;
            link_below(paste, child, depth + 1, size);
        }
    }
}

void syntax_link(Paste *paste, Syntax *root) {
    int size = 0;
    link_below(paste, root, 0, &size);
}

Syntax *syntax_routine(const Syntax *syntax) {
    Syntax *outer = syntax->parent;
    while (outer && outer->kind != SYNTAX_FUNCTION && outer->kind != SYNTAX_PROCESS)
        outer = outer->parent;
    return outer;
}

Syntax *syntax_class(const Syntax *syntax) {
    Syntax *outer = syntax->parent;
    while (outer && outer->kind != SYNTAX_CLASS)
        outer = outer->parent;
    return outer;
}

const char *syntax_variable_name(const Syntax *place) {
    while (place && (place->kind == SYNTAX_INDEX || place->kind == SYNTAX_ADDRESS ||
                     place->kind == SYNTAX_POINTEE || place->kind == SYNTAX_CAST)) {
        bool is_pointer = place->kind == SYNTAX_POINTEE;
        place = place->left;
        while (is_pointer && place->kind == SYNTAX_BINARY)
            place = place->left; // *(flag + i)
    }
    return place && (place->kind == SYNTAX_NAME || place->kind == SYNTAX_MEMBER) ? place->name
                                                                                 : NULL;
}

bool syntax_is_number(const Syntax *syntax, int value) {
    return syntax && syntax->kind == SYNTAX_NUMBER && syntax->value == value;
}

bool syntax_is_name(const Syntax *syntax, const char *name) {
    return syntax && syntax->kind == SYNTAX_NAME && strcmp(syntax->name, name) == 0;
}

static bool acts(Syntax *syntax, void *context) {
    (void)context;
    return syntax->kind == SYNTAX_ASSIGN || syntax->kind == SYNTAX_POSTFIX ||
           (syntax->kind == SYNTAX_CALL && !word_in(syntax->name, "get load max min"));
}

bool syntax_may_act(Syntax *syntax) {
    return syntax_find(syntax, acts, NULL) != NULL;
}

const char *syntax_assigned_name(const Syntax *syntax) {
    return syntax_assigns(syntax) ? syntax_variable_name(syntax->left) : NULL;
}

bool syntax_assigns_to(const Syntax *syntax, const char *name) {
    const char *assigned = syntax_assigned_name(syntax);
    return assigned && word_in(assigned, name);
}

const char *syntax_set_name(const Syntax *syntax) {
    return syntax->kind == SYNTAX_VARIABLE ? syntax->name : syntax_assigned_name(syntax);
}

bool syntax_is_zero(const Syntax *syntax) {
    return syntax->kind <= SYNTAX_BOOLEAN && syntax->value == 0;
}

const char *syntax_subject(const Syntax *call) {
    const char *name = syntax_variable_name(call->left ? call->left : call->list);
    return name ? name : "";
}

bool syntax_calls(Syntax *syntax, void *names) {
    return syntax->kind == SYNTAX_CALL && word_in(syntax->name, names);
}

bool syntax_is_wait_loop(const Syntax *syntax) {
    return syntax->kind == SYNTAX_WHILE && !syntax_contains(syntax->body, SYNTAX_ASSIGN) &&
           !syntax_contains(syntax->body, SYNTAX_POSTFIX);
}

bool syntax_is_tested_wait(const Syntax *syntax) {
    return syntax_is_wait_loop(syntax) && !syntax_is_endless_loop(syntax);
}

bool syntax_is_loop(const Syntax *syntax) {
    return syntax->kind >= SYNTAX_WHILE && syntax->kind <= SYNTAX_FOR_IDS;
}

bool syntax_is_endless_loop(const Syntax *syntax) {
    return syntax->kind >= SYNTAX_WHILE && syntax->kind <= SYNTAX_FOR &&
           (!syntax->test || (syntax->test->kind <= SYNTAX_BOOLEAN && syntax->test->value != 0));
}

bool syntax_assigns(const Syntax *syntax) {
    return syntax->kind == SYNTAX_ASSIGN || syntax->kind == SYNTAX_POSTFIX;
}

Operator syntax_assigned_operator(const Syntax *assignment) {
    return assignment->op ? assignment->op : assignment->right->op;
}

Operator syntax_unit_step(const Syntax *syntax) {
    const char *name = syntax_assigned_name(syntax);
    const Syntax *sum = name && !syntax->op ? syntax->right : syntax;
    if (!name || !sum || (sum->op != OPERATOR_ADD && sum->op != OPERATOR_SUBTRACT) ||
        (sum != syntax &&
         (sum->kind != SYNTAX_BINARY ||
          !word_in(syntax_variable_name(sum->left) ? syntax_variable_name(sum->left) : "", name))))
        return OPERATOR_NONE;
    return !sum->right || syntax_is_number(sum->right, 1) ? sum->op : OPERATOR_NONE;
}

bool syntax_is_within(const Syntax *syntax, const Syntax *outer) {
    while (syntax && syntax != outer)
        syntax = syntax->parent;
    return syntax != NULL;
}

bool syntax_is_statement(const Syntax *syntax) {
    const Syntax *user = syntax->parent;
    return user && (user->kind == SYNTAX_BLOCK || user->kind == SYNTAX_CLASS ||
                    (user->kind == SYNTAX_FOR && user->test != syntax));
}

bool syntax_is_local(const Syntax *variable) {
    return variable->parent && variable->parent->kind != SYNTAX_CLASS &&
           !variable->type.is_static && !variable->type.is_shared;
}

void syntax_become(Syntax *syntax, Syntax other) {
    other.span = syntax->span;
    other.next = syntax->next;
    other.parent = syntax->parent;
    *syntax = other;
}
