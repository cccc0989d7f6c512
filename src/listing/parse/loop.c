// Loops and waits, in all the ways that textbooks write them.
#include "base/suggest.h"
#include "listing/parse/parser.h"

static Syntax *with_body(Reader *r, Syntax *loop, const Lexeme *header, Construct construct) {
    loop->body = read_body(r, header, construct);
    accept_closer(r, header, construct);
    return reader_finish(r, loop);
}

static Syntax *for_ever(Reader *r, Syntax *loop) {
    loop->kind = SYNTAX_WHILE;
    loop->test = reader_leaf(r, SYNTAX_BOOLEAN, loop->span, true);
    return loop;
}

// while = "while" condition ["do" | "loop" | ":"] body
static Syntax *while_loop(Reader *r, Syntax *loop, const Lexeme *header) {
    loop->kind = SYNTAX_WHILE;
    loop->test = read_condition(r);
    if (r->named_ends >> CONSTRUCT_WHILE & 1)
        reader_accept_inline(r, "loop");
    return with_body(r, loop, header, CONSTRUCT_WHILE);
}

// } whlie (true);
static void mend_while(Reader *r) {
    Suggestion meant = {.typed = r->at->folded};
    suggest_offer(&meant, "while");
    if (!r->loose || !meant.best || !meant.distance || !lexeme_in(r->at + 1, "(") ||
        r->at->starts_line)
        return;
    paste_warn(r->paste, r->at->span, "this is taken as a slip for 'while'");
    r->at->text = r->at->folded = meant.best;
}

// repeat = ("do" | "repeat" | "loop") ["forever"] body [("while" | "until") condition | "forever"]
static Syntax *repeat_loop(Reader *r, Syntax *loop, const Lexeme *header) {
    if (r->loose && (lexeme_in(header, "forever") || reader_accept_inline(r, "forever"))) {
        reader_accept_inline(r, "do :");
        return with_body(r, for_ever(r, loop), header, CONSTRUCT_LOOP);
    }
    reader_accept_inline(r, ":");
    bool is_repeat = lexeme_in(header, "repeat"), is_do = lexeme_in(header, "do");
    bool runs_to_closer =
        is_repeat && paste_has(r->paste, "until forever") && !reader_at(r, "{") && r->loose;
    r->repeats += is_repeat;
    loop->body = runs_to_closer ? read_sequence(r) : read_body(r, header, CONSTRUCT_LOOP);
    r->repeats -= is_repeat;
    loop->kind = SYNTAX_DO;
    if (is_do)
        mend_while(r);
    if (reader_accept(r, "until"))
        loop->test = reader_not(r, read_condition(r));
    else if ((is_do || !r->at->starts_line) && reader_accept(r, "while"))
        loop->test = read_condition(r);
    else if (!r->loose)
        reader_expected(r, "'while'");
    else if (!reader_accept(r, "forever"))
        accept_closer(r, header, CONSTRUCT_LOOP);
    return reader_finish(r, loop->test ? loop : for_ever(r, loop));
}

static Syntax *effects(Reader *r, const char *closer) {
    SyntaxList list = {0};
    while (!reader_at(r, closer)) {
        syntax_list_add(&list, read_effect(r));
        if (!reader_accept(r, ","))
            break;
    }
    reader_expect(r, closer);
    return list.first;
}

// c_for = "(" (type name ":" expression | [declaration | effects] ";" [expression] ";" effects) ")"
static void c_for(Reader *r, Syntax *loop) {
    TypeName type = {0};
    reader_take(r);
    r->brackets++;
    loop->kind = SYNTAX_FOR;
    if (!read_declared_type(r, &type)) {
        loop->list = effects(r, ";");
    } else if (lexeme_in(r->at + 1, ":")) {
        loop->kind = SYNTAX_FOR_EACH;
        loop->left = reader_begin(r, SYNTAX_VARIABLE);
        loop->left->type = type;
        loop->left->name = reader_name(r);
        reader_take(r);
        loop->right = read_expression(r);
        reader_expect(r, ")");
    } else {
        loop->list = read_declarators(r, type);
        reader_expect(r, ";");
    }
    if (loop->kind == SYNTAX_FOR) {
        loop->test = reader_at(r, ";") ? NULL : read_expression(r);
        reader_expect(r, ";");
        loop->right = reader_begin(r, SYNTAX_BLOCK);
        loop->right->list = effects(r, ")");
    }
    r->brackets--;
}

// What a counting loop's header says.
typedef struct {
    Syntax *first, *last, *step;
    bool counts_down, excludes_last;
} Count;

// range(n), range(1, n), range(n - 1, -1, -1)
static Count python_range(Reader *r) {
    Syntax *call = read_unary(r), *first = syntax_argument(call, 0);
    Count count = {first, syntax_argument(call, 1), syntax_argument(call, 2), false, true};
    if (!first)
        paste_fail(r->paste, call->span, "range needs at least one number");
    if (!count.last)
        count = (Count){reader_leaf(r, SYNTAX_NUMBER, call->span, 0), first, NULL, false, true};
    count.first->next = count.last->next = NULL;
    return count;
}

// count = expression ["step" expression] ("to" | "downto" | ".." | "until") expression
//         ["by" expression] ["exclusive" | "inclusive"]
static Count counted(Reader *r) {
    if (reader_at(r, "range") && lexeme_in(r->at + 1, "("))
        return python_range(r);
    const char *closer = reader_accept(r, "[") ? "]" : reader_accept(r, "{") ? "}" : NULL;
    Count count = {.first = read_operand(r, OPERATOR_ADD)};
    if (reader_accept(r, "step"))
        count.step = read_operand(r, OPERATOR_ADD);
    reader_accept(r, ",");
    count.counts_down = reader_at(r, "downto") || reader_accept(r, "down");
    if (!reader_accept(r, "to downto upto .. ... through") &&
        !(count.step && reader_accept(r, "until")))
        reader_expected(r, "'to'");
    reader_accept(r, ",");
    count.last = read_operand(r, OPERATOR_ADD);
    if (closer)
        reader_expect(r, closer);
    if (reader_accept_inline(r, "by step"))
        count.step = read_operand(r, OPERATOR_ADD);
    count.excludes_last = reader_at(r, "exclusive");
    reader_accept_inline(r, "exclusive inclusive");
    return count;
}

static void count_with(Reader *r, Syntax *loop, const Lexeme *variable, Count count) {
    bool steps_down = count.step && count.step->kind == SYNTAX_NUMBER && count.step->value < 0;
    Operator test = count.counts_down || steps_down
                        ? (count.excludes_last ? OPERATOR_GREATER : OPERATOR_GREATER_EQUAL)
                        : (count.excludes_last ? OPERATOR_LESS : OPERATOR_LESS_EQUAL);
    Span span = variable->span;
    loop->kind = SYNTAX_FOR;
    loop->list = syntax_new(r->paste->arena, SYNTAX_VARIABLE, span);
    loop->list->name = variable->text;
    loop->list->type.name = "int";
    loop->list->right = count.first;
    loop->test =
        reader_binary(r, SYNTAX_BINARY, test, reader_named(r, variable->text, span), count.last);
    loop->right = reader_binary(r, SYNTAX_ASSIGN,
                                count.counts_down && !steps_down ? OPERATOR_SUBTRACT : OPERATOR_ADD,
                                reader_named(r, variable->text, span),
                                count.step ? count.step : reader_leaf(r, SYNTAX_NUMBER, span, 1));
}

// IntStream.range(0, n).forEach(k -> ...) is a counting loop.
Syntax *as_range_loop(Reader *r, Syntax *call) {
    Syntax *lambda = call->list, *range = call->left;
    if (call->kind != SYNTAX_CALL || !word_in(call->name, "forEach") || !lambda ||
        lambda->kind != SYNTAX_FUNCTION || syntax_count(lambda->list) != 1 || !range ||
        range->kind != SYNTAX_CALL || !word_in(range->name, "range rangeClosed") ||
        syntax_count(range->list) != 2 || syntax_contains(lambda->body, SYNTAX_RETURN))
        return call;
    Syntax *loop = syntax_new(r->paste->arena, SYNTAX_FOR, call->span);
    Count count = {range->list, range->list->next, .excludes_last = word_in(range->name, "range")};
    count.first->next = NULL;
    count_with(r, loop, &(Lexeme){.text = lambda->list->name, .span = lambda->list->span}, count);
    loop->body = lambda->body;
    return loop;
}

// for j := 1 to n st j != i; returns the condition, or NULL
static Syntax *such_that(Reader *r, const Lexeme *variable) {
    if (reader_accept_inline(r, "except")) {
        Syntax *name = reader_named(r, variable->text, variable->span);
        return reader_binary(r, SYNTAX_BINARY, OPERATOR_NOT_EQUAL, name, read_expression(r));
    }
    if (!reader_accept_inline(r, ", st with where such"))
        return NULL;
    reader_accept(r, "that");
    return read_expression(r);
}

// loose_for = {"each" | "all" | "other" | "process"} name (("=" | "from" | "in") count | [filter])
// Returns the condition that each round must meet, or NULL.
static Syntax *loose_for(Reader *r, Syntax *loop) {
    bool others = false;
    while (reader_at(r, "each all every other process processes thread threads int integer") &&
           r->at[1].kind == LEXEME_WORD)
        others |= lexeme_in(reader_take(r), "other");
    const Lexeme *variable = r->at;
    loop->name = reader_name(r);
    if (reader_at(r, "<") && lexeme_in(r->at + 1, "-"))
        r->at += 2;
    if (reader_is(r, r->at - 1, "-") || reader_accept(r, "= := from in")) {
        reader_accept(r, "from");
        count_with(r, loop, variable, counted(r));
        return such_that(r, variable);
    }
    loop->kind = SYNTAX_FOR_IDS;
    loop->test = read_id_filter(r, variable);
    if (others && !loop->test)
        loop->test = reader_binary(r, SYNTAX_BINARY, OPERATOR_NOT_EQUAL,
                                   reader_named(r, loop->name, variable->span),
                                   reader_named(r, "i", variable->span));
    return NULL;
}

static bool at_c_for(const Reader *r) {
    const Lexeme *closer = reader_at(r, "(") ? reader_partner(r, r->at) : NULL;
    for (const Lexeme *at = r->at; closer && at < closer; at++)
        if (lexeme_in(at, "; :"))
            return true;
    return !r->loose && reader_at(r, "(");
}

static Syntax *for_loop(Reader *r, Syntax *loop, const Lexeme *header) {
    if (at_c_for(r)) {
        c_for(r, loop);
        return with_body(r, loop, header, CONSTRUCT_FOR);
    }
    const char *closer = reader_accept(r, "(") ? ")" : reader_accept(r, "[") ? "]" : NULL;
    Syntax *filter = loose_for(r, loop);
    if (closer)
        reader_expect(r, closer);
    reader_accept_inline(r, "loop");
    with_body(r, loop, header, CONSTRUCT_FOR);
    if (filter) {
        Syntax *guard = syntax_new(r->paste->arena, SYNTAX_IF, loop->body->span);
        guard->test = filter;
        guard->body = loop->body;
        loop->body = guard;
    }
    return loop;
}

static bool defines_await(const Reader *r) {
    for (const Lexeme *at = r->paste->lexemes.items; at->kind; at++)
        if (lexeme_in(at, "void int boolean bool long") && lexeme_in(at + 1, "await"))
            return true;
    return false;
}

// How many lexemes spell "await", "wait until" or "busy-wait while" here, or 0.
static int wait_length(const Reader *r) {
    const Lexeme *at = r->at;
    if (lexeme_in(at, "busy"))
        at += 1 + lexeme_in(at + 1, "-");
    if (lexeme_in(at, "wait spin await") && !at[1].starts_line &&
        lexeme_in(at + 1, "until while till for") &&
        !(lexeme_in(at + 1, "for") && lexeme_in(at + 2, "all every each some any")))
        return (int)(at - r->at) + 2;
    if (at > r->at || !reader_at_keyword(r, "await wait waituntil wait_until") ||
        at[1].starts_line || lexeme_in(at + 1, "; } end od") ||
        (lexeme_in(at + 1, "on in") && at[2].kind == LEXEME_WORD) ||
        (lexeme_in(at + 1, "(") && lexeme_in(at + 2, ")")))
        return 0;
    // wait(s) beside signal(s) is a semaphore's.
    if (lexeme_in(at, "await") && !r->loose && (lexeme_in(at + 1, ". ->") || defines_await(r)))
        return 0;
    return !lexeme_in(at, "wait") ||
           (r->loose && !r->outline->monitor && !paste_has(r->paste, "signal post notify"));
}

// Reed and Kanodia's await(E, v) waits until the event count E has reached v.
static Syntax *reaching(Reader *r, Syntax *pair) {
    Syntax *count = pair->list, *value = count->next;
    count->next = NULL;
    return reader_binary(r, SYNTAX_BINARY, OPERATOR_GREATER_EQUAL, count, value);
}

// wait_until (test) { action } does both in one step.
static Syntax *guarded_action(Reader *r, Syntax *await) {
    Syntax *atomic = syntax_new(r->paste->arena, SYNTAX_ATOMIC, await->span);
    paste_note(r->paste, "the wait on line %d and its block are taken as one atomic step",
               paste_line(r->paste, await->span));
    atomic->body = read_block(r);
    await->next = atomic->body->list;
    atomic->body->list = await;
    return reader_finish(r, atomic);
}

static Syntax *wait(Reader *r, Syntax *syntax) {
    r->at += wait_length(r);
    bool is_while = lexeme_in(r->at - 1, "while");
    syntax->kind = SYNTAX_AWAIT;
    syntax->test = read_expression(r);
    if (syntax->test->kind == SYNTAX_TUPLE && syntax_count(syntax->test->list) == 2 &&
        paste_has(r->paste, "advance"))
        syntax->test = reaching(r, syntax->test);
    if (is_while)
        syntax->test = reader_not(r, syntax->test);
    reader_finish(r, syntax);
    return reader_at(r, "{") && !r->at->starts_line && !lexeme_in(r->at + 1, "}") && !is_while &&
                   !at_pascal_comment(r)
               ? guarded_action(r, syntax)
               : syntax;
}

Syntax *read_loop(Reader *r) {
    bool is_wait = wait_length(r) > 0;
    const char *keywords =
        r->loose ? "while do for repeat loop forever foreach forall" : "while do for";
    if (!is_wait && !reader_at_keyword(r, keywords) && !reader_at(r, "for"))
        return NULL;
    Syntax *loop = reader_begin(r, SYNTAX_WHILE);
    if (is_wait)
        return wait(r, loop);
    const Lexeme *header = reader_take(r);
    if (lexeme_in(header, "while"))
        return while_loop(r, loop, header);
    if (lexeme_in(header, "for foreach forall"))
        return for_loop(r, loop, header);
    return repeat_loop(r, loop, header);
}
