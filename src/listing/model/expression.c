// Operators and literals.
#include "listing/model/builder.h"

#include <string.h>

Term *translate_list(Builder *b, Syntax *list) {
    TermList terms = {0};
    for (; list; list = list->next)
        terms_add(&terms, term_copy(b, translate(b, list)));
    return terms.first;
}

// Of printf("%d", count++), the count++ must stay.
static bool acts(Syntax *syntax, void *outline) {
    return syntax_assigns(syntax) ||
           (syntax->kind == SYNTAX_CALL &&
            (name_is_atomic_instruction(syntax->name) ||
             library_method(SORT_CELL, syntax->name) >= CALL_TEST_AND_SET ||
             ((outline_call_has(outline, syntax, MARK_WRITES) ||
               outline_call_has(outline, syntax, MARK_WAITS)) &&
              !word_in(syntax->name, "toString get")) ||
             outline_call_has(outline, syntax, MARK_LOCKS)));
}

Term *translate_effects(Builder *b, Syntax *list) {
    TermList terms = {0};
    for (Syntax *syntax = list; syntax; syntax = syntax->next) {
        Syntax *const children[] = {syntax->test, syntax->left, syntax->list, syntax->right};
        if (acts(syntax, (void *)b->outline))
            terms_add(&terms, term_copy(b, translate(b, syntax)));
        else
            for (size_t k = 0; k < COUNT_OF(children) && syntax->kind != SYNTAX_FUNCTION; k++)
                terms_add(&terms, translate_effects(b, children[k]));
    }
    return terms.first;
}

static bool is_text(const Syntax *syntax) {
    while (syntax->kind == SYNTAX_BINARY &&
           (syntax->op == OPERATOR_ADD || syntax->op == OPERATOR_SHIFT_LEFT) &&
           syntax->right->kind != SYNTAX_STRING)
        syntax = syntax->left;
    return syntax->kind == SYNTAX_STRING ||
           (syntax->kind == SYNTAX_BINARY && syntax->right->kind == SYNTAX_STRING &&
            syntax->op >= OPERATOR_SHIFT_LEFT) ||
           (syntax->kind == SYNTAX_NAME && !syntax->declaration && library_prints(syntax->name));
}

// An Integer or Long, as a variable, an array's element, or what a collection gives.
static bool is_boxed(const Syntax *syntax) {
    bool is_got = syntax->kind == SYNTAX_CALL && syntax->left && word_in(syntax->name, "get");
    const Syntax *place = is_got ? syntax->left : syntax;
    while (place->kind == SYNTAX_INDEX)
        place = place->left;
    const Syntax *variable =
        place->kind == SYNTAX_NAME || place->kind == SYNTAX_MEMBER ? place->declaration : NULL;
    const char *type = !variable ? NULL : is_got ? variable->type.argument : variable->type.name;
    return type && word_in(type, "Integer Long");
}

static Term *binary(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    if (is_text(syntax)) {
        TermList effects = {0};
        terms_add(&effects, translate_effects(b, syntax->left));
        terms_add(&effects, translate_effects(b, syntax->right));
        return term_unknown(b, "text has no value in the model", false, effects.first, span);
    }
    if (syntax->op == OPERATOR_SHIFT_LEFT && syntax_is_number(syntax->left, 1) &&
        syntax_is_number(syntax->right, 31))
        return term_number(b, INT32_MIN, span); // the top bit of a word
    bool is_random = syntax->op == OPERATOR_REMAINDER && syntax->left->kind == SYNTAX_CALL &&
                     word_in(syntax->left->name, "rand random") && !syntax->left->left;
    Term *random = is_random ? term_random(b, syntax->right, span) : NULL;
    if (random)
        return random;
    if (b->paste->language == LANGUAGE_JAVA &&
        (syntax->op == OPERATOR_EQUAL || syntax->op == OPERATOR_NOT_EQUAL) &&
        is_boxed(syntax->left) && is_boxed(syntax->right))
        paste_warn(b->paste, span,
                   "Java compares these as objects, so equal numbers above 127 count as different; "
                   "the verdicts hold only if you write equals() here");
    Term *left = translate(b, syntax->left), *right = translate(b, syntax->right);
    if (syntax->op >= OPERATOR_BIT_OR && !operator_compares(syntax->op) &&
        group_is_reference(group_of(left->group))) {
        if (syntax->op != OPERATOR_ADD || b->paste->language != LANGUAGE_C)
            paste_fail(b->paste, span,
                       b->paste->language == LANGUAGE_C
                           ? "arithmetic on pointers is not supported; use an index"
                           : "this is an array or an object, and a number is needed");
        return place_address(b, place_pointee(b, left, right, span));
    }
    if (syntax->op == OPERATOR_SUBTRACT && left->op == OPERATOR_ADD &&
        left->left->kind == TERM_INDEX && left->right->kind == TERM_NUMBER &&
        right->kind == TERM_NUMBER && left->right->value == right->value)
        return term_own_id(b, 0, span);
    if (syntax->op == OPERATOR_ADD &&
        ((left->variable && outline_sort(b->outline, left->variable->type) == SORT_TEXT) ||
         (right->variable && outline_sort(b->outline, right->variable->type) == SORT_TEXT)))
        return term_unknown(b, "text that is put together has no value in the model", false,
                            term_binary(b, syntax->op, left, right, span), span);
    Term *term =
        term_binary(b, syntax->op, left, right, span); // A mathematician's mod is never negative.
    if (strcmp(syntax->name, "mod") == 0 && left->op == OPERATOR_SUBTRACT &&
        !syntax_may_act(syntax->right))
        return term_binary(b, OPERATOR_REMAINDER,
                           term_binary(b, OPERATOR_ADD, term, term_copy(b, right), span),
                           term_copy(b, right), span);
    return term;
}

// The core's variable runs from 0 to n - 1.
static Term *quantifier(Builder *b, Syntax *syntax) {
    Term *term = term_node(b, syntax->kind == SYNTAX_EXISTS ? NODE_EXISTS : NODE_FORALL, NULL, NULL,
                           syntax->span);
    term->variable = term_declare(b, syntax->declaration, NULL, syntax->span)->variable;
    term->test = syntax->test ? translate(b, syntax->test) : NULL;
    term->body = translate(b, syntax->body);
    term->is_truth = true;
    return term;
}

static Term *name(Builder *b, Syntax *syntax) {
    Term *term = translate_name(b, syntax);
    const Syntax *binder = syntax->declaration ? syntax->declaration->parent : NULL;
    bool is_bound = binder &&
                    (binder->kind == SYNTAX_EXISTS || binder->kind == SYNTAX_FORALL ||
                     binder->kind == SYNTAX_FOR_IDS) &&
                    binder->declaration == syntax->declaration;
    return is_bound && b->plan->first_id
               ? term_binary(b, OPERATOR_ADD, term, term_number(b, 1, syntax->span), syntax->span)
               : term;
}

static bool is_fraction(Syntax *syntax, void *outline) {
    const Syntax *typed =
        syntax->kind == SYNTAX_NAME && syntax->declaration ? syntax->declaration : syntax;
    return syntax->kind == SYNTAX_REAL || outline_sort(outline, typed->type) == SORT_REAL ||
           (syntax->kind == SYNTAX_CALL && library_function(syntax->name) == CALL_MATHEMATICS);
}

static Term *cast(Builder *b, Syntax *syntax) {
    TypeName type = outline_resolve(b->outline, syntax->type);
    Sort sort = outline_sort(b->outline, type);
    if (syntax->left->kind == SYNTAX_VALUES ||
        (syntax->left->kind == SYNTAX_CALL &&
         library_function(syntax->left->name) == CALL_ALLOCATE))
        return translate_first_value(b, type, NULL, syntax->left, syntax->span);
    Term *term = term_copy(b, translate(b, syntax->left));
    if (sort == SORT_REAL)
        return term_mathematics(b, "real", term, syntax->span);
    if (sort == SORT_NUMBER && syntax_find(syntax->left, is_fraction, (void *)b->outline)) {
        term = term_mathematics(b, "trunc", term, syntax->span);
        b->model->fractions =
            arena_copy(b->arena, &(TermLink){term, b->model->fractions}, 1, sizeof(TermLink));
    }
    if (sort == SORT_OBJECT && term->group && !group_of(term->group)->is_thread)
        group_suggest(b->model, term->group, type);
    return term_wrap(b, type, term);
}

static Term *choice(Builder *b, Syntax *syntax) {
    Term *test = translate(b, syntax->test), *left = translate(b, syntax->left);
    return term_choice(b, test, left, translate(b, syntax->right), syntax->span);
}

// *max_element(a.begin(), a.end()) and *max_element(a, a + n) are max(a).
static Term *pointee(Builder *b, Syntax *syntax) {
    const Syntax *call = syntax->left, *from = call->list, *to = from ? from->next : NULL;
    if (call->kind != SYNTAX_CALL || !word_in(call->name, "max_element min_element") || !to)
        return place_pointee(b, translate(b, syntax->left), NULL, syntax->span);
    bool is_whole =
        from->kind == SYNTAX_CALL
            ? word_in(from->name, "begin") && to->kind == SYNTAX_CALL && word_in(to->name, "end")
            : to->op == OPERATOR_ADD && from->name && syntax_is_name(to->left, from->name);
    Syntax *array = from->kind != SYNTAX_CALL ? (Syntax *)from
                    : from->left              ? from->left
                                              : from->list;
    if (!is_whole || !array)
        paste_fail(b->paste, call->span, "this must cover one whole array");
    Syntax alone = *array;
    alone.next = NULL;
    return translate_library(b,
                             &(Syntax){SYNTAX_CALL, syntax->span,
                                       .name = word_in(call->name, "max_element") ? "max" : "min",
                                       .list = &alone, .parent = syntax->parent},
                             NULL);
}

static Term *by_kind(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    Term *term;
    switch (syntax->kind) {
    case SYNTAX_NUMBER:
        return syntax->value >= INT32_MIN && syntax->value <= INT32_MAX
                   ? term_number(b, syntax->value, span)
                   : term_unknown(b, "this is not a whole number of 32 bits", false, NULL, span);
    case SYNTAX_REAL: return term_mathematics(b, "real", term_number(b, syntax->value, span), span);
    case SYNTAX_BOOLEAN: return term_truth(b, syntax->value != 0, span);
    case SYNTAX_STRING: return term_number(b, text_number(b->model, syntax->name), span);
    case SYNTAX_NULL: return term_new(b, TERM_NULL, span);
    case SYNTAX_OWN_ID: return term_own_id(b, b->plan->first_id + (int)syntax->value, span);
    case SYNTAX_OTHER_ID:
        return term_binary(b, OPERATOR_SUBTRACT, term_number(b, 1 + b->plan->first_id, span),
                           term_new(b, TERM_INDEX, span), span);
    case SYNTAX_THREAD_COUNT: return term_new(b, TERM_THREAD_COUNT, span);
    case SYNTAX_NAME: return name(b, syntax);
    case SYNTAX_MEMBER: return translate_member(b, syntax);
    case SYNTAX_INDEX:
        term = translate(b, syntax->left);
        return place_pointee(b, term, translate(b, syntax->right), span);
    case SYNTAX_POINTEE: return pointee(b, syntax);
    case SYNTAX_ADDRESS: return place_address(b, translate(b, syntax->left));
    case SYNTAX_CALL: return translate_call(b, syntax);
    case SYNTAX_NEW:
    case SYNTAX_ARRAY: return translate_creation(b, syntax);
    case SYNTAX_CAST: return cast(b, syntax);
    case SYNTAX_UNARY: return term_binary(b, syntax->op, translate(b, syntax->left), NULL, span);
    case SYNTAX_BINARY: return binary(b, syntax);
    case SYNTAX_CHOICE: return choice(b, syntax);
    case SYNTAX_ASSIGN:
    case SYNTAX_POSTFIX: return translate_assignment(b, syntax);
    case SYNTAX_TUPLE:
        term = term_node(b, NODE_TUPLE, NULL, NULL, span);
        term->list = translate_list(b, syntax->list);
        return term;
    case SYNTAX_EXISTS:
    case SYNTAX_FORALL: return quantifier(b, syntax);
    case SYNTAX_FUNCTION:
        paste_fail(b->paste, span,
                   "a lambda that is made once the threads run is not supported; write a loop or a "
                   "method");
    case SYNTAX_ELLIPSIS:
        if (syntax->name)
            return term_unknown(b, syntax->name, false, NULL, span);
        break;
    case SYNTAX_VALUES:
    case SYNTAX_FIELD:
    case SYNTAX_RANGE:
    case ANY_STATEMENT: break;
    }
    paste_fail(b->paste, span, "expected a single value here");
}

Term *translate(Builder *b, Syntax *syntax) {
    model_descend(b->model, syntax->span);
    paste_tell(b->paste, syntax->guess);
    Term *term = by_kind(b, syntax);
    b->model->depth--;
    return term ? term : term_unknown(b, "this gives no value", false, NULL, syntax->span);
}
