// The grammar of statements and of the top level. Each function stands under its rule.
// Words such as `await`, `critical` and `threads` count only where their construct can stand, so
// they remain free as names.
#include "lang/syntax/parser.h"

#include "lang/syntax/tokens.h"

static Node *statement(Parser *p);

static bool accept_before(Parser *p, const char *word, const char *following) {
    return parser_at(p, word) && token_is(parser_peek(p, 1), following) && parser_accept(p, word);
}

// Inside a block, this means that a closing brace is missing.
static bool at_function(const Parser *p) {
    return (parser_at(p, "void") || parser_at(p, "int") || parser_at(p, "bool")) &&
           token_is(parser_peek(p, 2), "(") && parser_peek(p, 1).kind == TOKEN_NAME;
}

// block = "{" {statement} "}"
static Node *block(Parser *p) {
    Node *node = parser_begin(p, NODE_BLOCK);
    NodeList list = {0};
    parser_expect(p, "{");
    parser_descend(p);
    while (p->token.kind != TOKEN_END && !parser_at(p, "}") && !at_function(p))
        node_list_add(&list, statement(p));
    parser_ascend(p);
    parser_close(p, "}", node->span);
    node->list = list.first;
    return parser_finish(p, node);
}

// body = statement; one that is really several, such as a label and what follows, becomes a block
static Node *body(Parser *p) {
    if (parser_at(p, "{"))
        return block(p);
    Node *node = parser_begin(p, NODE_BLOCK);
    NodeList list = {0};
    parser_descend(p);
    do
        node_list_add(&list, statement(p));
    while (list.last->kind == NODE_LABEL);
    parser_ascend(p);
    node->list = list.first;
    return list.first->next ? parser_finish(p, node) : list.first;
}

// test = "(" expression ")"
static Node *test(Parser *p) {
    Span opener = parser_expect(p, "(");
    Node *node = parse_expression(p);
    parser_close(p, ")", opener);
    return node;
}

// expressions = [expression {"," expression}]
static Node *expressions(Parser *p, const char *until) {
    NodeList list = {0};
    if (!parser_at(p, until)) {
        do
            node_list_add(&list, parse_expression(p));
        while (parser_accept(p, ","));
    }
    return list.first;
}

// if = "if" test body ["else" body]; an else-if chain is read by a loop, as it is not nesting
static void if_rest(Parser *p, Node *node) {
    for (;;) {
        node->test = test(p);
        node->body = body(p);
        if (!parser_accept(p, "else"))
            return;
        if (!parser_at(p, "if"))
            break;
        node = node->right = parser_begin(p, NODE_IF);
        parser_take(p);
    }
    node->right = body(p);
}

// for = "for" "(" (declaration | expressions ";") [expression] ";" expressions ")" body
static void for_rest(Parser *p, Node *node) {
    Span opener = parser_expect(p, "(");
    if (parser_at_declaration(p)) {
        node->list = parse_declaration(p);
    } else {
        node->list = expressions(p, ";");
        parser_expect(p, ";");
    }
    node->test = parser_at(p, ";") ? NULL : parse_expression(p);
    parser_expect(p, ";");
    Node *step = parser_begin(p, NODE_BLOCK);
    step->list = expressions(p, ")");
    node->right = step->list && step->list->next ? step : step->list;
    parser_close(p, ")", opener);
    node->body = body(p);
}

// Only the brace after its parentheses tells this from a call of a function named `synchronized`.
static bool at_synchronized(const Parser *p) {
    if (!parser_at(p, "synchronized") || !token_is(parser_peek(p, 1), "("))
        return false;
    Lexer lexer = p->lexer;
    int depth = 0;
    do {
        Token token = lexer_next(&lexer);
        if (token.kind == TOKEN_END || token.kind == TOKEN_ERROR)
            return false;
        depth += token_is(token, "(") - token_is(token, ")");
    } while (depth > 0);
    return token_is(lexer_next(&lexer), "{");
}

// compound = if | for | ("while" | "within") test body | "synchronized" test block
//          | ("atomic" | "doorway" | "critical") block
static bool compound(Parser *p, Node *node) {
    if (parser_accept(p, "if")) {
        node->kind = NODE_IF;
        if_rest(p, node);
    } else if (parser_accept(p, "for")) {
        node->kind = NODE_FOR;
        for_rest(p, node);
    } else if (parser_at(p, "while") ||
               (parser_at(p, "within") && token_is(parser_peek(p, 1), "("))) {
        node->kind = token_is(parser_take(p), "while") ? NODE_WHILE : NODE_WITHIN;
        node->test = test(p);
        node->body = body(p);
    } else if (at_synchronized(p)) {
        node->kind = NODE_SYNCHRONIZED;
        parser_take(p);
        node->test = test(p);
        node->body = block(p);
    } else if (accept_before(p, "atomic", "{")) {
        node->kind = NODE_ATOMIC;
        node->body = block(p);
    } else if (accept_before(p, "doorway", "{")) {
        node->kind = NODE_DOORWAY;
        node->body = block(p);
    } else if (accept_before(p, "critical", "{")) {
        node->kind = NODE_CRITICAL;
        node->body = block(p);
    } else {
        return false;
    }
    return true;
}

// simple = "do" body "while" test | "await" expression | "break" | "continue" | "goto" name
//        | "return" [expression] | "critical" | "noncritical" | [expression]
static Node *simple(Parser *p, Node *node) {
    if (parser_accept(p, "do")) {
        node->kind = NODE_DO;
        node->body = body(p);
        parser_expect(p, "while");
        node->test = test(p);
    } else if (accept_before(p, "await", "(")) {
        node->kind = NODE_AWAIT;
        node->test = parse_expression(p);
    } else if (parser_accept(p, "break")) {
        node->kind = NODE_BREAK;
    } else if (parser_accept(p, "continue")) {
        node->kind = NODE_CONTINUE;
    } else if (parser_accept(p, "goto")) {
        node->kind = NODE_GOTO;
        node->name = parser_name(p);
    } else if (parser_accept(p, "return")) {
        node->kind = NODE_RETURN;
        node->right = parser_at(p, ";") ? NULL : parse_expression(p);
    } else if (accept_before(p, "critical", ";")) {
        node->kind = NODE_CRITICAL;
    } else if (accept_before(p, "noncritical", ";")) {
        node->kind = NODE_NONCRITICAL;
    } else if (!parser_at(p, ";")) {
        return parse_expression(p);
    } else {
        return node;
    }
    return parser_finish(p, node);
}

// statement = block | declaration | name ":" | compound | simple ";"
static Node *statement(Parser *p) {
    if (parser_at(p, "{"))
        return block(p);
    if (parser_at_declaration(p))
        return parse_declaration(p);
    Node *node = parser_begin(p, NODE_BLOCK);
    if (p->token.kind == TOKEN_NAME && token_is(parser_peek(p, 1), ":")) {
        node->kind = NODE_LABEL;
        node->name = parser_name(p);
        parser_take(p);
        return node;
    }
    if (compound(p, node))
        return parser_finish(p, node);
    node = simple(p, node);
    parser_expect(p, ";");
    return node;
}

// function = type name "(" ["void" | type name {"," type name}] ")" block
static Node *function(Parser *p, const Node *result) {
    Node *node = parser_begin_typed(p, NODE_FUNCTION, result);
    NodeList parameters = {0};
    node->name = parser_name(p);
    Span opener = parser_expect(p, "(");
    if (!parser_accept(p, "void") && !parser_at(p, ")")) {
        do {
            Span start = p->token.span;
            Node type = parse_type(p);
            if (type.storage != STORAGE_PLAIN)
                parser_fail(p, start, "a function's parameter has just a type and a name");
            Node *parameter = parser_begin_typed(p, NODE_VARIABLE, &type);
            parameter->name = parser_name(p);
            node_list_add(&parameters, parameter);
        } while (parser_accept(p, ","));
    }
    parser_close(p, ")", opener);
    node->list = parameters.first;
    node->body = block(p);
    return node;
}

// directive = ("threads" | "rounds") number | "scheduler" name | "require" expression ["," string]
//           | ("invariant" | "final" | "capacity" | "heap") expression
static void directive(Parser *p, Node *node) {
    if (parser_at(p, "threads") || parser_at(p, "rounds")) {
        node->kind = token_is(parser_take(p), "threads") ? NODE_THREADS : NODE_ROUNDS;
        if (p->token.kind != TOKEN_NUMBER || p->token.value > INT32_MAX)
            parser_expected(p, node->kind == NODE_THREADS ? "the number of threads"
                                                          : "the number of rounds");
        node->value = (int32_t)parser_take(p).value;
    } else if (parser_accept(p, "scheduler")) {
        node->kind = NODE_SCHEDULER;
        node->name = parser_name(p);
    } else if (parser_accept(p, "require")) {
        node->kind = NODE_REQUIRE;
        node->test = parse_expression(p);
        if (!parser_accept(p, ","))
            return;
        if (p->token.kind != TOKEN_STRING)
            parser_expected(p, "the reason, in double quotes");
        node->name = parser_take(p).text;
    } else if (parser_at(p, "invariant") || parser_at(p, "final")) {
        node->kind = token_is(parser_take(p), "final") ? NODE_FINAL : NODE_INVARIANT;
        node->test = parse_expression(p);
    } else if (parser_at(p, "capacity") || parser_at(p, "heap")) {
        node->kind = token_is(parser_take(p), "heap") ? NODE_HEAP : NODE_CAPACITY;
        node->test = parse_expression(p);
    } else {
        parser_expected(p, "a declaration, a function or a thread");
    }
}

// item = function | declaration | struct | "thread" [name] block | directive ";"
static Node *item(Parser *p) {
    if (parser_at_declaration(p)) {
        Node type = parse_type(p);
        bool is_function = type.storage == STORAGE_PLAIN && token_is(parser_peek(p, 1), "(");
        return is_function ? function(p, &type) : parse_variables(p, &type);
    }
    if (parser_at(p, "struct"))
        return parse_struct(p);
    Node *node = parser_begin(p, NODE_THREAD);
    if (parser_accept(p, "thread")) {
        node->name = parser_at(p, "{") ? NULL : parser_name(p);
        parser_finish(p, node);
        node->body = block(p);
        return node;
    }
    directive(p, node);
    parser_finish(p, node);
    parser_expect(p, ";");
    return node;
}

// unit = {item | ";"}
static Node *unit(Parser *p) {
    Node *node = node_new(p->lexer.arena, NODE_UNIT, (Span){0, 0});
    NodeList items = {0};
    parse_record_names(p);
    while (p->token.kind != TOKEN_END)
        if (!parser_accept(p, ";"))
            node_list_add(&items, item(p));
    node->list = items.first;
    return node;
}

// condition = expression [";"]
static Node *condition(Parser *p) {
    Node *node = parse_expression(p);
    parser_accept(p, ";");
    if (p->token.kind != TOKEN_END)
        parser_expected(p, "the end of the condition");
    return node;
}

static Node *parse(Arena *arena, const Source *source, Span span, Node *(*rule)(Parser *),
                   Diagnostics *diagnostics) {
    Parser parser = {
        .lexer = {arena, source, span.offset, span.offset + span.length},
        .token = {.span = {span.offset, 0}},
        .diagnostics = diagnostics,
    };
    if (setjmp(parser.escape))
        return NULL;
    parser_take(&parser);
    return rule(&parser);
}

Node *parse_unit(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    return parse(arena, source, (Span){0, source->length}, unit, diagnostics);
}

Node *parse_condition(Arena *arena, const Source *source, Span span, Diagnostics *diagnostics) {
    return parse(arena, source, span, condition, diagnostics);
}
