// Variables and parameters: with the type first, as in C, or last, as in Pascal.
#include "listing/parse/parser.h"

#include <stdlib.h>

enum { MOST_PASCAL_NAMES = 64 };

// {"[" [range] "]"}
static Syntax *sizes(Reader *r) {
    SyntaxList list = {0};
    while (reader_at(r, "[") && !r->at->starts_line) {
        Syntax *unstated = reader_begin(r, SYNTAX_ELLIPSIS);
        reader_take(r);
        Syntax *stated = read_list(r, "]");
        syntax_list_add(&list, stated ? stated : unstated);
    }
    return list.first;
}

// The copies share their children, whose parent is then the last of them; nothing asks for it.
static Syntax *copy_list(Reader *r, const Syntax *list) {
    SyntaxList copies = {0};
    for (int k = 0; list && k < 3; list = list->next, k++) {
        Syntax *copy = arena_copy(r->paste->arena, list, 1, sizeof *list);
        copy->next = NULL;
        syntax_list_add(&copies, copy);
    }
    return copies.first;
}

// Those after the name, and then those that the type gives.
static Syntax *sizes_with_type(Reader *r, TypeName type) {
    SyntaxList list = {0};
    syntax_list_add(&list, sizes(r));
    syntax_list_add(&list, copy_list(r, type.sizes));
    return list.first;
}

// [","] ("initially" | "init" | "initialized to") ["all"] expression; NULL if there is none
static Syntax *initially(Reader *r) {
    static const char *const words = "initially init initialized initialised";
    Lexeme *at = r->at + lexeme_in(r->at, ", ; (");
    at += lexeme_in(at, "all both");
    if (!r->loose || !lexeme_in(at, words) || at->starts_line ||
        (at[1].kind == LEXEME_WORD && lexeme_in(at + 2, "= := [")))
        return NULL;
    bool is_enclosed = lexeme_in(r->at, "(");
    r->at = at + 1;
    while (reader_accept(r, "to all both ="))
        continue;
    Syntax *value = read_operand(r, OPERATOR_ADD);
    if (reader_accept_inline(r, "or")) // "0 or 1": either will do
        read_operand(r, OPERATOR_ADD);
    if (is_enclosed)
        reader_expect(r, ")");
    return value;
}

// int turn; // initially 1
static Syntax *initially_in_comment(Reader *r, const char *name) {
    const Remark *remark = r->at[lexeme_in(r->at, ";")].remarks;
    if (!r->loose || !remark || remark->phrase != PHRASE_INITIALLY || !remark->trails)
        return NULL;
    paste_note(r->paste, "'%s' starts at %s, as its comment says", name, remark->subject);
    return reader_leaf(r, SYNTAX_NUMBER, remark->span, (double)strtoll(remark->subject, NULL, 10));
}

static Syntax *first_value(Reader *r) {
    if (reader_at(r, "<") && lexeme_in(r->at + 1, "-") && reader_take(r) && reader_take(r))
        return read_expression(r);
    if (reader_at(r, "=") && lexeme_in(r->at + 1, "...") && reader_take(r))
        return syntax_named(r->paste->arena, SYNTAX_ELLIPSIS, "its value is left out",
                            reader_take(r)->span);
    if (reader_accept(r, "= :=")) // a book may leave the value to a comment
        return reader_at(r, ";") ? NULL : read_expression(r);
    if (r->loose || r->at->starts_line || !reader_at(r, "( {"))
        return initially(r);
    Syntax *values = reader_begin(r, SYNTAX_VALUES); // C++: held{false}
    values->list = read_list(r, lexeme_in(reader_take(r), "(") ? ")" : "}");
    return values;
}

// C++: in array<int, 2> a{{1, 2}}, the outer pair is for the struct around the elements.
static bool has_double_braces(const Syntax *value) {
    return value && value->kind == SYNTAX_VALUES && value->list &&
           value->list->kind == SYNTAX_VALUES && !value->list->next;
}

// A value that is given once, in words, is for every variable of the declaration.
static void share_first_value(Reader *r, Syntax *variables, Syntax *value) {
    value = value || !variables ? value : initially_in_comment(r, variables->name);
    for (Syntax *variable = variables; variable; variable = variable->next)
        if (!variable->right)
            variable->right = copy_list(r, value);
}

// declarators = ["array" sizes] declarator {"," declarator}
// declarator = {"*"} name sizes [first value]
Syntax *read_declarators(Reader *r, TypeName type) {
    SyntaxList list = {0};
    const Syntax *common = r->loose && reader_accept(r, "array") ? sizes(r) : NULL;
    Syntax *in_words = NULL;
    do {
        while (reader_accept(r, "*"))
            type.pointers++;
        type.is_reference = list.first && !r->loose ? reader_accept(r, "&") : type.is_reference;
        Syntax *variable = reader_begin(r, SYNTAX_VARIABLE);
        variable->name = reader_name(r);
        variable->list = common ? copy_list(r, common) : sizes_with_type(r, type);
        while (reader_at(r, "__attribute__"))
            read_modifiers(r, &type);
        if (r->loose && reader_at(r, ":") && lexeme_in(r->at + 1, "array") && (r->at += 2))
            variable->list = sizes(r);
        variable->type = type;
        if (!(in_words = initially(r)))
            variable->right = first_value(r);
        if (r->loose && !type.name && !variable->list && variable->right &&
            variable->right->kind == SYNTAX_VALUES)
            variable->list = syntax_new(r->paste->arena, SYNTAX_ELLIPSIS, variable->span);
        if (type.sizes && has_double_braces(variable->right))
            variable->right = variable->right->list;
        syntax_list_add(&list, variable);
        type.pointers = 0;
    } while (reader_at(r, ",") && !at_known_type(r, r->at + 1) && reader_take(r));
    share_first_value(r, list.first, in_words);
    return list.first;
}

static bool at_pascal_type(const Reader *r, const Lexeme *at) {
    if (at->starts_line)
        return false;
    if (at->kind == LEXEME_NUMBER)
        return lexeme_in(at + 1, ".. ...");
    if (lexeme_in(at, "{ ("))
        return at[1].kind && lexeme_in(at + 2, ", .. ...");
    return lexeme_in(at, "array shared atomic register condition cond") || at_known_type(r, at);
}

bool at_pascal_declaration(Reader *r) {
    Reader ahead = *r;
    TypeName type = {0};
    bool is_announced = r->loose && read_modifiers(&ahead, &type);
    for (int k = 0; r->loose && k < MOST_PASCAL_NAMES && ahead.at->kind == LEXEME_WORD; k++) {
        reader_take(&ahead);
        if (reader_at(&ahead, "["))
            reader_skip(&ahead);
        if (reader_accept(&ahead, ":"))
            return at_pascal_type(r, ahead.at) || (is_announced && !ahead.at->starts_line);
        if (reader_accept(&ahead, "in"))
            return reader_at(&ahead, "{");
        if (!reader_accept(&ahead, ","))
            break;
    }
    return false;
}

// The least of the values that the type allows is where a variable starts.
static void scalar_type(Reader *r, Syntax *model) {
    model->type.name = "int";
    if (reader_at(r, "{ (") && lexeme_in(r->at + 1, "true false")) {
        model->type.name = "bool";
        reader_skip(r);
    } else if (reader_at(r, "{ (") && r->at[1].kind == LEXEME_WORD) {
        read_enumerators(r, lexeme_in(reader_take(r), "(") ? ")" : "}");
    } else if (r->at->kind == LEXEME_WORD) {
        model->type.name = reader_take(r)->text;
        while (reader_accept_inline(r, "register registers variable variables"))
            continue;
    } else if (reader_at(r, "{ (")) {
        model->test = read_list(r, lexeme_in(reader_take(r), "(") ? ")" : "}");
    } else {
        model->test = read_operand(r, OPERATOR_ADD);
        if (reader_accept(r, ".. ..."))
            read_operand(r, OPERATOR_ADD);
    }
    if (model->test && model->test->kind == SYNTAX_RANGE)
        model->test = model->test->left;
}

// pascal_type = {"array" sizes "of" [count]} (name | range | "(" names ")") sizes
static void pascal_type(Reader *r, Syntax *model) {
    SyntaxList all = {0};
    read_modifiers(r, &model->type);
    while (reader_accept(r, "array")) {
        Syntax *stated = sizes(r);
        reader_accept(r, "of");
        read_modifiers(r, &model->type);
        if (!stated && !at_pascal_type(r, r->at))
            stated = read_operand(r, OPERATOR_ADD);
        syntax_list_add(&all, stated ? stated : reader_begin(r, SYNTAX_ELLIPSIS));
    }
    scalar_type(r, model);
    if (reader_accept_inline(r, "array") && !reader_at(r, "["))
        syntax_list_add(&all, reader_begin(r, SYNTAX_ELLIPSIS));
    syntax_list_add(&all, sizes(r));
    model->list = all.first;
}

// pascal_declaration = modifiers name sizes {"," name sizes} ":" pascal_type [first value]
static Syntax *pascal_declaration(Reader *r) {
    Syntax model = {0};
    SyntaxList list = {0};
    read_modifiers(r, &model.type);
    do {
        Syntax *variable = reader_begin(r, SYNTAX_VARIABLE);
        variable->name = reader_name(r);
        variable->list = sizes(r);
        syntax_list_add(&list, variable);
    } while (reader_accept(r, ","));
    reader_take(r);
    pascal_type(r, &model);
    for (Syntax *variable = list.first; variable; variable = variable->next) {
        variable->type = model.type;
        variable->list = variable->list ? variable->list : copy_list(r, model.list);
        variable->test = copy_list(r, model.test);
    }
    share_first_value(r, list.first, first_value(r));
    return list.first;
}

Syntax *read_declaration(Reader *r) {
    if (at_pascal_declaration(r))
        return pascal_declaration(r);
    TypeName type = {0};
    return read_declared_type(r, &type) ? read_declarators(r, type) : NULL;
}

// parameter = [type] name sizes [":" pascal_type]
static Syntax *parameter(Reader *r) {
    TypeName type = {0};
    bool by_reference = r->loose && reader_at(r, "var ref");
    bool is_typed = read_declared_type(r, &type);
    Syntax *variable = reader_begin(r, SYNTAX_VARIABLE);
    variable->type = type;
    if (!is_typed && r->loose && lexeme_in(r->at + 1, "* &") && r->at[2].kind == LEXEME_WORD) {
        read_type_name(r, &variable->type);
        variable->span = r->at->span;
    }
    if (is_typed && !type.name && lexeme_in(r->at + 1, "& && *") && lexeme_in(r->at + 2, ") ,"))
        is_typed = false;         // const Lock &
    if (!is_typed && !r->loose) { // a prototype may give types alone
        if (reader_accept(r, "..."))
            return NULL;
        read_type_name(r, &variable->type);
        variable->name = variable->type.name;
        variable->type.name = at_known_type(r, r->at - 1) ? variable->name : NULL;
        return variable;
    }
    while (reader_accept(r, "*"))
        variable->type.pointers++;
    variable->type.is_reference |= reader_accept(r, "&");
    variable->name = reader_name(r);
    variable->list = sizes_with_type(r, type);
    while (reader_at(r, "__attribute__"))
        read_modifiers(r, &type);
    if (reader_accept(r, ":"))
        pascal_type(r, variable);
    variable->type.is_reference |= by_reference;
    if (!r->loose && reader_accept(r, "="))
        variable->right = read_expression(r);
    return variable;
}

// parameters = "(" ["void" | parameter {"," parameter}] ")"
Syntax *read_parameters(Reader *r) {
    SyntaxList list = {0};
    reader_expect(r, "(");
    if (reader_at(r, "void") && lexeme_in(r->at + 1, ")"))
        reader_take(r);
    for (Syntax *group = NULL; !reader_at(r, ")");) {
        bool is_typed_last = lexeme_in(r->at + 1, ":");
        syntax_list_add(&list, parameter(r));
        group = group ? group : list.last;
        // In Pascal's `var a, b: boolean`, both words are for both names.
        for (Syntax *item = group; is_typed_last && item; item = item->next) {
            item->type.name = item->type.name ? item->type.name : list.last->type.name;
            item->type.is_reference |= group->type.is_reference;
        }
        group = reader_at(r, ",") && list.last && !list.last->type.name ? group : NULL;
        if (!reader_accept(r, ", ;"))
            break;
    }
    reader_expect(r, ")");
    return list.first;
}
