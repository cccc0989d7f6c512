// Small constructors.
#include "listing/model/builder.h"

enum {
    DEEPEST = 500,       // operators, statements and calls together, each a few frames of C stack
    MOST_WORK = 1 << 17, // calls are translated afresh, which can double at each level
};

void model_descend(Model *m, Span span) {
    if (++m->depth > DEEPEST)
        paste_fail_limit(m->paste, span, DEEPEST, "nested operators and calls");
    if (++m->work > MOST_WORK)
        paste_fail_limit(m->paste, span, MOST_WORK, "operators and statements");
}

int text_number(Model *m, const char *text) {
    int *number = table_get(&m->texts, text);
    if (!number)
        table_set(&m->texts, m->arena, text,
                  number =
                      arena_copy(m->arena, &(int){(int)m->texts.count + 1}, 1, sizeof *number));
    return *number;
}

void terms_add(TermList *list, Term *term) {
    if (!term)
        return;
    *(list->last ? &list->last->next : &list->first) = term;
    for (list->last = term; list->last->next;)
        list->last = list->last->next;
}

Term *term_new(Builder *b, TermKind kind, Span span) {
    return arena_copy(b->arena, &(Term){.kind = kind, .span = span}, 1, sizeof(Term));
}

Term *term_copy(Builder *b, const Term *term) {
    Term *copy = arena_copy(b->arena, term, 1, sizeof *term);
    copy->next = NULL;
    return copy;
}

Term *term_number(Builder *b, double value, Span span) {
    Term *term = term_new(b, TERM_NUMBER, span);
    term->value = value;
    return term;
}

Term *term_truth(Builder *b, bool value, Span span) {
    Term *term = term_number(b, value, span);
    term->is_truth = true;
    return term;
}

Term *term_unknown(Builder *b, const char *reason, bool is_chance, Term *effects, Span span) {
    Term *term = term_new(b, TERM_UNKNOWN, span);
    term->doubt = (Doubt){reason, is_chance};
    term->list = effects;
    return term;
}

Term *term_node(Builder *b, NodeKind node, Term *test, Term *body, Span span) {
    Term *term = term_new(b, TERM_NODE, span);
    term->node = node;
    term->test = test;
    term->body = body;
    return term;
}

Term *term_block(Builder *b, Term *list, Span span) {
    Term *term = term_node(b, NODE_BLOCK, NULL, NULL, span);
    term->list = list;
    return term;
}

Term *term_binary(Builder *b, Operator op, Term *left, Term *right, Span span) {
    Term *term = term_node(b, right ? NODE_BINARY : NODE_UNARY, NULL, NULL, span);
    term->op = op;
    term->left = left;
    term->right = right;
    term->is_truth =
        operator_compares(op) || op == OPERATOR_NOT || op == OPERATOR_AND || op == OPERATOR_OR;
    if (op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL)
        group_merge(b->model, left->group, right->group, span);
    bool tests_null = op == OPERATOR_NOT || (right && right->kind == TERM_NULL);
    if (operator_compares(op) && left->group)
        group_of(left->group)->is_compared = true;
    if (tests_null && left->group)
        group_of(left->group)->is_null_tested = true;
    return term;
}

Term *term_choice(Builder *b, Term *test, Term *left, Term *right, Span span) {
    Term *term = term_node(b, NODE_CHOICE, test, NULL, span);
    term->left = left;
    term->right = right;
    term->group = left->group ? left->group : right->group;
    term->is_truth = left->is_truth && right->is_truth;
    group_merge(b->model, left->group, right->group, span);
    return term;
}

Term *term_builtin(Builder *b, const char *name, Span span, Term *first, Term *second,
                   Term *third) {
    Term *term = term_new(b, TERM_BUILTIN, span);
    term->name = name;
    term->list = first;
    if (first && second) {
        first->next = second;
        second->next = third;
    }
    return term;
}

Term *term_failure(Builder *b, Span span) {
    return term_builtin(b, "assert", span, term_truth(b, false, span), NULL, NULL);
}

Term *term_mathematics(Builder *b, const char *name, Term *operand, Span span) {
    Term *term = term_new(b, TERM_MATHEMATICS, span);
    term->name = name;
    term->list = operand;
    return term;
}

Term *term_random(Builder *b, const Syntax *bound, Span span) {
    enum { FEW = 4 };
    if (bound && !bound->next && bound->kind == SYNTAX_NAME && bound->declaration &&
        bound->declaration->type.is_const && !bound->declaration->is_thread_count)
        bound = bound->declaration->right;
    if (!bound || bound->next || bound->kind != SYNTAX_NUMBER || bound->value < 1 ||
        bound->value > FEW)
        return NULL;
    return term_builtin(b, "choose", span, term_number(b, bound->value, span), NULL, NULL);
}

Term *term_own_id(Builder *b, int offset, Span span) {
    Term *term = term_new(b, TERM_INDEX, span);
    if (offset)
        term = term_binary(b, OPERATOR_ADD, term, term_number(b, offset, span), span);
    term->group = group_new(b->model, span);
    term->group->is_thread = true;
    return term;
}

int width_of(const Paste *paste, TypeName type) {
    if (!type.name || type.pointers || type.dimensions || paste->language == LANGUAGE_PSEUDOCODE ||
        library_sort(type.name) != SORT_NUMBER)
        return 0;
    bool is_java_char = paste->language == LANGUAGE_JAVA && word_in(type.name, "char");
    bool is_unsigned =
        type.is_unsigned || is_java_char || name_has(type.name, "u uint uchar ushort");
    int bits = is_java_char || name_has(type.name, "16 short ushort") ? 16
               : name_has(type.name, "8 char uchar schar byte")       ? 8
                                                                      : 0;
    return is_unsigned ? bits : -bits;
}

int32_t width_wrap(int width, int32_t value) {
    int32_t mask = (1 << (width < 0 ? -width : width)) - 1, half = width > 0 ? 0 : (mask + 1) / 2;
    return width ? (((value & mask) + half) & mask) - half : value;
}

Term *term_wrap(Builder *b, TypeName type, Term *value) {
    int width = width_of(b->paste, type);
    if (!width || value->is_truth || value->kind == TERM_INDEX ||
        (value->variable && width_of(b->paste, value->variable->type) == width))
        return value;
    Span span = value->span;
    int32_t mask = (1 << (width < 0 ? -width : width)) - 1, half = width > 0 ? 0 : (mask + 1) / 2;
    if (value->kind == TERM_NUMBER)
        return term_number(b, width_wrap(width, (int32_t)value->value), span);
    if (half)
        value = term_binary(b, OPERATOR_ADD, value, term_number(b, half, span), span);
    value = term_binary(b, OPERATOR_BIT_AND, value, term_number(b, mask, span), span);
    return half ? term_binary(b, OPERATOR_SUBTRACT, value, term_number(b, half, span), span)
                : value;
}
