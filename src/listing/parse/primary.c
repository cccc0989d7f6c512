// Operands: literals, names, groups, quantifiers, `new` and lambdas.
#include "listing/parse/parser.h"

#include <string.h>

// How far ahead a quantifier's variable is looked for.
enum { QUANTIFIER_REACH = 200 };

static Syntax *list_item(Reader *r, const char *closer) {
    if (reader_at(r, ".") && word_in("}", closer) && !r->loose) {
        Syntax *field = reader_begin(r, SYNTAX_FIELD);
        reader_expect(r, ".");
        field->name = reader_name(r);
        reader_expect(r, "=");
        field->right = read_expression(r);
        return field;
    }
    if (reader_at(r, "... ..")) {
        Syntax *ellipsis = reader_begin(r, SYNTAX_ELLIPSIS);
        while (reader_accept(r, "... .. ."))
            continue;
        return ellipsis;
    }
    return read_range(r);
}

Syntax *read_list(Reader *r, const char *closer) {
    SyntaxList items = {0};
    const Lexeme *opener = r->at - 1;
    reader_descend(r);
    r->brackets++;
    while (!reader_at(r, closer)) {
        Syntax *item = list_item(r, closer);
        if (r->loose && word_in("]", closer) && reader_accept(r, ":"))
            item = reader_binary(r, SYNTAX_RANGE, OPERATOR_NONE, item, read_expression(r));
        if (r->loose && word_in("]", closer) && reader_accept(r, ";"))
            read_expression(r); // Rust's [false; N]
        syntax_list_add(&items, item);
        if (!reader_accept(r, ",") && item->kind != SYNTAX_ELLIPSIS)
            break;
    }
    if (!reader_accept(r, closer))
        reader_expected(r, arena_format(r->paste->arena, "'%s' to close the '%s' of line %d",
                                        closer, opener->text, paste_line(r->paste, opener->span)));
    r->brackets--;
    reader_ascend(r);
    return items.first;
}

static Syntax *compare_with(Reader *r, const Lexeme *variable, Operator op, Syntax *bound) {
    return reader_binary(r, SYNTAX_BINARY, op, reader_named(r, variable->text, variable->span),
                         bound);
}

static Syntax *both(Reader *r, Syntax *first, Syntax *second) {
    return first ? reader_binary(r, SYNTAX_BINARY, OPERATOR_AND, first, second) : second;
}

// 1..n, {1, ..., n}, [0..n-1], and any of them with \ {i}
static Syntax *membership(Reader *r, const Lexeme *variable) {
    const char *closer = reader_at(r, "{") ? "}" : reader_at(r, "[") ? "]" : NULL;
    Span span = r->at->span;
    Syntax *first = closer && reader_take(r) ? read_list(r, closer) : read_range(r),
           *last = syntax_last(first);
    bool is_range = first && first == last && first->kind == SYNTAX_RANGE;
    if (!is_range && (!first || !first->next || first->next->kind != SYNTAX_ELLIPSIS))
        paste_fail(r->paste, span, "expected a range of thread ids, such as 0..n-1");
    first->next = NULL;
    Syntax *filter =
        both(r, compare_with(r, variable, OPERATOR_GREATER_EQUAL, is_range ? first->left : first),
             compare_with(r, variable, OPERATOR_LESS_EQUAL, is_range ? first->right : last));
    if (reader_accept_inline(r, "\\ - ∖") && reader_accept(r, "{")) {
        filter = both(r, filter, compare_with(r, variable, OPERATOR_NOT_EQUAL, read_expression(r)));
        reader_expect(r, "}");
    }
    return filter;
}

// `k != i (flag[k])` holds no call of i.
static Syntax *bound(Reader *r) {
    if (r->at->kind != LEXEME_WORD || !lexeme_in(r->at + 1, "( ."))
        return read_operand(r, OPERATOR_ADD);
    const Lexeme *name = reader_take(r);
    return reader_named(r, name->text, name->span);
}

Syntax *read_id_filter(Reader *r, const Lexeme *variable) {
    static const char *const signs[] = {"!= <> /=", "<", "<=", ">", ">="};
    Syntax *filter = reader_accept(r, "in") ? membership(r, variable) : NULL;
    if (filter && lexeme_in(r->at, ", with") && !strcmp(r->at[1].text, variable->text) &&
        lexeme_in(r->at + 2, signs[0]))
        r->at += 2;
    for (size_t k = 0; k < COUNT_OF(signs); k++)
        if (reader_accept(r, signs[k]))
            return both(r, filter,
                        compare_with(r, variable, (Operator)(OPERATOR_NOT_EQUAL + k), bound(r)));
    return filter;
}

// How many lexemes spell "exists" or "for all" here, or 0.
static int quantifier_length(const Lexeme *at) {
    int length = 0;
    if (lexeme_in(at, "exists forall exist"))
        length = 1;
    else if ((lexeme_in(at, "there") && lexeme_in(at + 1, "exists is exist")) ||
             (lexeme_in(at, "for") && lexeme_in(at + 1, "all every each some any")))
        length = 2;
    if (length && lexeme_in(at + length, "a an some") && at[length + 1].kind == LEXEME_WORD)
        length++;
    bool has_variable =
        length && at[length].kind && at[length + lexeme_in(at + length, "(")].kind == LEXEME_WORD;
    return has_variable ? length : 0;
}

// Whether the group ahead is the whole body: nothing after it speaks of the variable.
static bool body_is_group(const Reader *r, const char *variable) {
    const Lexeme *at = reader_at(r, "(") ? reader_partner(r, r->at) : NULL;
    int depth = 0;
    for (int k = 1; at && k < QUANTIFIER_REACH && at[k].kind && depth >= 0; k++) {
        depth += lexeme_in(at + k, "(") - lexeme_in(at + k, ")");
        if (lexeme_in(at + k, "; { do then") || quantifier_length(at + k) ||
            (at[k].starts_line && r->brackets == 0 && !lexeme_in(at + k, "&& || and or")))
            break;
        if (strcmp(at[k].text, variable) == 0)
            return false;
    }
    return at != NULL;
}

static void skip_such_that(Reader *r) {
    reader_accept(r, ",");
    if (lexeme_in(r->at, "s") && lexeme_in(r->at + 1, ".") && lexeme_in(r->at + 2, "t"))
        r->at += 3;
    while (lexeme_in(r->at, ": :: . | such that with where"))
        reader_take(r);
}

// x in {0, 1, 4}, as a test of one bit, so that x is read once
static Syntax *one_of(Reader *r, Syntax *value) {
    enum { GREATEST = 30 };
    int mask = 0;
    reader_expect(r, "{");
    for (const Syntax *item = read_list(r, "}"); item; item = item->next) {
        if (item->kind != SYNTAX_NUMBER || item->value < 0 || item->value > GREATEST)
            paste_fail(r->paste, item->span, "a set may hold only numbers from 0 to %d", GREATEST);
        mask |= 1 << (int)item->value;
    }
    Arena *arena = r->paste->arena;
    Syntax *bits = reader_binary(r, SYNTAX_BINARY, OPERATOR_SHIFT_RIGHT,
                                 syntax_number(arena, mask, value->span), value);
    return reader_binary(r, SYNTAX_BINARY, OPERATOR_BIT_AND, bits,
                         syntax_number(arena, 1, value->span));
}

static bool at_slice(const Reader *r) {
    return r->loose && reader_at(r, "all any") && r->at[1].kind == LEXEME_WORD &&
           lexeme_in(r->at + 2, "[");
}

// slice = ("all" | "any") name "[" range "]" ("in" set | "=" operand)
static Syntax *slice(Reader *r, Syntax *syntax) {
    syntax->kind = lexeme_in(reader_take(r), "all") ? SYNTAX_FORALL : SYNTAX_EXISTS;
    const Lexeme *array = reader_take(r),
                 variable = {.text = syntax->name = "k_", .span = array->span};
    syntax->test = membership(r, &variable);
    Syntax *element =
        reader_binary(r, SYNTAX_INDEX, OPERATOR_NONE, reader_named(r, array->text, array->span),
                      reader_named(r, variable.text, variable.span));
    if (reader_accept(r, "in"))
        syntax->body = one_of(r, element);
    else if (reader_accept(r, "= =="))
        syntax->body =
            reader_binary(r, SYNTAX_BINARY, OPERATOR_EQUAL, element, read_operand(r, OPERATOR_ADD));
    else
        reader_expected(r, "'=' or 'in'");
    return reader_finish(r, syntax);
}

// quantifier = ["("] ("exists" | "for all") ["("] name [filter] [")"] ["such that"] expression
static Syntax *quantifier(Reader *r, Syntax *syntax) {
    bool is_enclosed = reader_accept(r, "(");
    bool is_universal = lexeme_in(r->at, "forall") || lexeme_in(r->at + 1, "all every each");
    syntax->kind = is_universal ? SYNTAX_FORALL : SYNTAX_EXISTS;
    r->at += quantifier_length(r->at);
    bool has_head = reader_accept(r, "(");
    const Lexeme *variable = r->at;
    syntax->name = reader_name(r);
    reader_descend(r);
    syntax->test = read_id_filter(r, variable);
    is_enclosed |= has_head && !reader_accept(r, ")");
    is_enclosed = is_enclosed && !reader_accept(r, ")");
    skip_such_that(r);
    r->brackets += is_enclosed;
    syntax->body =
        !is_enclosed && body_is_group(r, syntax->name) ? read_unary(r) : read_expression(r);
    r->brackets -= is_enclosed;
    if (is_enclosed)
        reader_expect(r, ")");
    reader_ascend(r);
    return reader_finish(r, syntax);
}

// (∃k != i) (...), as opposed to (∃k (...) && ...), where the parenthesis is a mere group.
static bool at_enclosed_head(const Reader *r) {
    enum { LONGEST_HEAD = 16 };
    const Lexeme *closer = reader_at(r, "(") ? reader_partner(r, r->at) : NULL;
    return closer && quantifier_length(r->at + 1) && closer - r->at <= LONGEST_HEAD &&
           !lexeme_in(closer - 1, "] ) true false") &&
           (lexeme_in(closer + 1, "( : ! not such") ||
            (closer[1].kind == LEXEME_WORD && lexeme_in(closer + 2, "[ (") &&
             !lexeme_in(closer + 1, "and or do")));
}

// new = "new" type ("(" list ")" [class body] | {"[" [expression] "]"} [values])
static Syntax *creation(Reader *r, Syntax *syntax) {
    syntax->kind = SYNTAX_NEW;
    while (lexeme_in(r->at + 1, ".") && r->at[2].kind == LEXEME_WORD)
        r->at += 2;
    read_modifiers(r, &syntax->type);
    read_type_name(r, &syntax->type);
    if (r->paste->language == LANGUAGE_C && reader_accept(r, "{")) {
        syntax->list = read_list(r, "}");
        return reader_finish(r, syntax);
    }
    if (reader_accept(r, "(")) {
        syntax->list = read_list(r, ")");
        reader_finish(r, syntax);
        if (reader_at(r, "{") && !r->loose) {
            read_class_body(r, syntax->body = reader_begin(r, SYNTAX_CLASS));
            syntax->body->type = syntax->type;
        }
        return syntax;
    }
    SyntaxList sizes = {0};
    while (reader_accept(r, "["))
        syntax_list_add(&sizes, read_list(r, "]"));
    syntax->list = sizes.first;
    if (syntax->list || syntax->type.dimensions)
        syntax->kind = SYNTAX_ARRAY;
    if (reader_at(r, "{"))
        syntax->right = read_primary(r);
    else if (reader_at(r, "("))
        reader_skip(r);
    return reader_finish(r, syntax);
}

static bool at_lambda(const Reader *r) {
    const Lexeme *last = reader_at(r, "(") ? reader_partner(r, r->at) : r->at;
    if (r->paste->language == LANGUAGE_C)
        return reader_at(r, "[");
    return r->paste->language == LANGUAGE_JAVA && last && last->kind && lexeme_in(last + 1, "->");
}

// lambda = (name | "(" ... ")") "->" (block | expression) | "[" captures "]" [parameters] block
static Syntax *lambda(Reader *r, Syntax *syntax) {
    syntax->kind = SYNTAX_FUNCTION;
    bool is_java = !reader_at(r, "[");
    const Lexeme *first = r->at;
    SyntaxList names = {0};
    reader_skip(r);
    for (const Lexeme *at = first; at < r->at; at++) {
        if (!lexeme_in(at + 1, ", ) ] ->") || (at->kind != LEXEME_WORD && !lexeme_in(at, "&")))
            continue;
        syntax_list_add(&names,
                        syntax_named(r->paste->arena, is_java ? SYNTAX_VARIABLE : SYNTAX_STRING,
                                     at->text, at->span));
        names.last->type.is_reference = !is_java && lexeme_in(at - 1, "&");
    }
    *(is_java ? &syntax->list : &syntax->test) = names.first;
    if (!is_java && reader_at(r, "("))
        syntax->list = read_parameters(r);
    while (r->at->kind && (is_java ? !lexeme_in(r->at - 1, "->") : !reader_at(r, "{")))
        reader_take(r);
    int brackets = r->brackets;
    r->brackets = 0;
    reader_descend(r);
    syntax->body = reader_at(r, "{") ? read_block(r) : read_expression(r);
    reader_ascend(r);
    r->brackets = brackets;
    return syntax;
}

Syntax *method_reference(Reader *r, Syntax *member) {
    Syntax *function = syntax_new(r->paste->arena, SYNTAX_FUNCTION, member->span);
    function->body = member;
    member->kind = word_in(member->name, "new") ? SYNTAX_NEW : SYNTAX_CALL;
    if (member->kind == SYNTAX_NEW) {
        member->type.name = member->left->name ? member->left->name : "";
        member->left = NULL;
    } else if (syntax_is_name(member->left, "Thread")) {
        function->list = syntax_named(r->paste->arena, SYNTAX_VARIABLE, "Thread", member->span);
    }
    return function;
}

static Syntax *bracketed(Reader *r, Syntax *syntax) {
    const Lexeme *opener = reader_take(r);
    bool is_group = lexeme_in(opener, "( ⟨");
    const Lexeme *count_end =
        is_group && r->loose && reader_at(r, "[") ? reader_partner(r, r->at) : NULL;
    if (count_end && (count_end[1].kind == LEXEME_NUMBER || lexeme_in(count_end + 1, "true false")))
        reader_skip(r); // ([n] 0) is n zeros
    syntax->kind = is_group ? SYNTAX_TUPLE : SYNTAX_VALUES;
    syntax->list = read_list(r, lexeme_in(opener, "(")   ? ")"
                                : lexeme_in(opener, "{") ? "}"
                                : lexeme_in(opener, "[") ? "]"
                                                         : "⟩");
    if (is_group && !syntax->list)
        paste_fail(r->paste, r->at[-1].span, "expected an expression between the parentheses");
    bool is_stray = r->loose && lexeme_in(opener, "[") && !opener->starts_line &&
                    lexeme_in(opener - 1, "== !=") && syntax_count(syntax->list) == 1;
    if (is_stray)
        paste_warn(r->paste, opener->span, "these brackets follow no array, and are ignored");
    return (is_group || is_stray) && !syntax->list->next ? syntax->list : reader_finish(r, syntax);
}

static Syntax *word(Reader *r, Syntax *syntax) {
    while (reader_at(r, "std") && lexeme_in(r->at + 1, "::"))
        r->at += 2;
    if (reader_at(r, "vector make_unique make_shared atomic") && lexeme_in(r->at + 1, "<") &&
        r->paste->language == LANGUAGE_C)
        return creation(r, syntax);
    if (reader_at(r, "duration_cast duration") && lexeme_in(r->at + 1, "<")) {
        read_type_name(r, &syntax->type);
        return read_primary(r);
    }
    if (reader_at(r, "shared_ptr unique_ptr") && lexeme_in(r->at + 1, "<")) {
        read_type_name(r, &(TypeName){0});
        return read_primary(r);
    }
    if (reader_accept(r, "static_cast reinterpret_cast const_cast")) {
        reader_expect(r, "<");
        read_modifiers(r, &syntax->type);
        read_type_name(r, &syntax->type);
        reader_expect(r, ">");
        syntax->kind = SYNTAX_CAST;
        reader_expect(r, "(");
        syntax->left = read_list(r, ")");
        return syntax->left ? syntax : reader_leaf(r, SYNTAX_NULL, syntax->span, 0);
    }
    const Lexeme *name = r->at;
    syntax->name = reader_name(r);
    syntax->value = lexeme_in(name, "true");
    if (lexeme_in(name, "true false"))
        syntax->kind = SYNTAX_BOOLEAN;
    else if (word_in(name->text, "null NULL nullptr"))
        syntax->kind = SYNTAX_NULL;
    else if (lexeme_in(name, "sizeof") && reader_at(r, "(") && (syntax->kind = SYNTAX_CALL)) {
        if (lexeme_in(r->at + 2, ")"))
            syntax->test = reader_named(r, r->at[1].text, r->at[1].span);
        reader_skip(r);
    } else if (lexeme_in(name, "sizeof") && r->at->kind == LEXEME_WORD &&
               (syntax->kind = SYNTAX_CALL)) {
        syntax->test = reader_named(r, r->at->text, r->at->span);
        reader_take(r);
    }
    return syntax;
}

static Syntax *literal(Reader *r, Syntax *syntax) {
    const Lexeme *lexeme = reader_take(r);
    syntax->kind = lexeme->kind == LEXEME_NUMBER ? SYNTAX_NUMBER
                   : lexeme->kind == LEXEME_REAL ? SYNTAX_REAL
                                                 : SYNTAX_STRING;
    syntax->value = lexeme->value;
    const char *text = r->paste->source->text + lexeme->span.offset;
    if (r->paste->language == LANGUAGE_JAVA && lexeme->kind == LEXEME_NUMBER &&
        lexeme->span.length == 10 && text[1] == 'x' && text[9] != 'L' && lexeme->value > INT32_MAX)
        syntax->value -= 0x1p32; // eight hexadecimal digits give an int's bits
    syntax->name = lexeme->text;
    while (lexeme->kind == LEXEME_STRING && r->at->kind == LEXEME_STRING)
        reader_take(r);
    return syntax;
}

Syntax *read_primary(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_NAME);
    LexemeKind kind = r->at->kind;
    if (kind == LEXEME_NUMBER || kind == LEXEME_REAL || kind == LEXEME_STRING)
        return literal(r, syntax);
    if (at_lambda(r))
        return lambda(r, syntax);
    if (at_slice(r))
        return slice(r, syntax);
    if (quantifier_length(r->at) || at_enclosed_head(r))
        return quantifier(r, syntax);
    if (reader_at(r, "( { [ ⟨"))
        return bracketed(r, syntax);
    if (reader_at(r, "new") && r->at[1].kind == LEXEME_WORD &&
        !(r->at[1].starts_line && r->loose) && reader_take(r))
        return creation(r, syntax);
    if (reader_accept(r, "⊥")) {
        syntax->kind = SYNTAX_NULL;
        return syntax;
    }
    if (kind != LEXEME_WORD || reader_at(r, "if while do else for return then"))
        reader_expected(r, "an expression");
    return word(r, syntax);
}
