#include "listing/parse/parser.h"

#include "base/limits.h"

bool reader_is(const Reader *r, const Lexeme *lexeme, const char *spellings) {
    return (lexeme->kind == LEXEME_WORD || lexeme->kind == LEXEME_SYMBOL) &&
           word_in(r->loose ? lexeme->folded : lexeme->text, spellings);
}

bool reader_at(const Reader *r, const char *spellings) {
    return reader_is(r, r->at, spellings);
}

bool reader_at_keyword(const Reader *r, const char *words) {
    if (!reader_at(r, words))
        return false;
    const Lexeme *next = r->at + 1;
    return r->at->kind == LEXEME_SYMBOL || next->starts_line ||
           !(lexeme_in(next, "= := += -=") ||
             (lexeme_in(next, "[ ++ --") &&
              next->span.offset == r->at->span.offset + r->at->span.length));
}

Lexeme *reader_take(Reader *r) {
    return r->at->kind == LEXEME_END ? r->at : r->at++;
}

bool reader_accept(Reader *r, const char *spellings) {
    return reader_at(r, spellings) && reader_take(r);
}

bool reader_accept_inline(Reader *r, const char *spellings) {
    return !r->at->starts_line && reader_accept(r, spellings);
}

static Span previous_span(const Reader *r) {
    return r->at == r->paste->lexemes.items ? r->at->span : r->at[-1].span;
}

noreturn void reader_expected(Reader *r, const char *what) {
    if (r->at->kind == LEXEME_END)
        paste_fail(r->paste, previous_span(r), "expected %s, but the text ends here", what);
    paste_fail(r->paste, r->at->span, "expected %s, but found '%.40s'", what, r->at->text);
}

void reader_expect(Reader *r, const char *spelling) {
    if (!reader_accept(r, spelling))
        reader_expected(r, arena_format(r->paste->arena, "'%s'", spelling));
}

const char *reader_name(Reader *r) {
    if (r->at->kind != LEXEME_WORD)
        reader_expected(r, "a name");
    return reader_take(r)->text;
}

Lexeme *reader_partner(const Reader *r, const Lexeme *bracket) {
    return bracket->partner ? r->paste->lexemes.items + bracket->partner : NULL;
}

void reader_skip(Reader *r) {
    Lexeme *partner = reader_partner(r, r->at);
    if (partner && partner > r->at)
        r->at = partner;
    reader_take(r);
}

void reader_skip_line(Reader *r) {
    do
        reader_take(r);
    while (!r->at->starts_line);
}

void reader_descend(Reader *r) {
    if (++r->nesting > LIMIT_NESTING)
        paste_fail_limit(r->paste, r->at->span, LIMIT_NESTING, "levels of nesting");
}

void reader_ascend(Reader *r) {
    r->nesting--;
}

Syntax *reader_begin(Reader *r, SyntaxKind kind) {
    return syntax_new(r->paste->arena, kind, r->at->span);
}

// The second of two columns may end above the place where the first began.
static Span reach(Span from, Span to) {
    return to.offset >= from.offset ? span_join(from, to) : from;
}

Syntax *reader_finish(const Reader *r, Syntax *syntax) {
    syntax->span = reach(syntax->span, previous_span(r));
    return syntax;
}

Syntax *reader_leaf(Reader *r, SyntaxKind kind, Span span, double value) {
    Syntax *syntax = syntax_new(r->paste->arena, kind, span);
    syntax->value = value;
    return syntax;
}

Syntax *reader_binary(Reader *r, SyntaxKind kind, Operator op, Syntax *left, Syntax *right) {
    Syntax *syntax = syntax_new(r->paste->arena, kind, reach(left->span, right->span));
    syntax->op = op;
    syntax->name = operator_spelling(op);
    syntax->left = left;
    syntax->right = right;
    return syntax;
}

Syntax *reader_not(Reader *r, Syntax *test) {
    if (test->kind == SYNTAX_BOOLEAN) // `until false` must be seen to go on for ever
        return reader_leaf(r, SYNTAX_BOOLEAN, test->span, test->value == 0);
    Syntax *syntax = syntax_new(r->paste->arena, SYNTAX_UNARY, test->span);
    syntax->op = OPERATOR_NOT;
    syntax->left = test;
    return syntax;
}

Syntax *reader_named(Reader *r, const char *name, Span span) {
    Syntax *syntax = syntax_new(r->paste->arena, SYNTAX_NAME, span);
    syntax->name = name;
    return syntax;
}

typedef struct {
    Reader *reader;
    Syntax *(*rule)(Reader *);
    Syntax *result;
} Trial;

static void run_rule(void *context) {
    Trial *attempt = context;
    attempt->result = attempt->rule(attempt->reader);
}

// Its words are kept as names, so that later stages can tell what it might have touched.
Syntax *reader_words(Reader *r, Lexeme *end, const char *problem) {
    Syntax *syntax = syntax_named(r->paste->arena, SYNTAX_UNREADABLE, problem, r->at->span);
    SyntaxList words = {0};
    for (; r->at < end; r->at++)
        if (r->at->kind == LEXEME_WORD)
            syntax_list_add(&words, reader_named(r, r->at->text, r->at->span));
    syntax->list = words.first;
    return syntax;
}

bool reader_may_schedule(const Reader *r, const char *name) {
    return name_is_p(name) || name_is_v(name) ||
           (r->paste->is_excerpt && name_in(name, "acquire release lock unlock") &&
            paste_has(r->paste, "sleep block suspend"));
}

static Lexeme *end_of_statement(Reader r) {
    const Lexeme *start = r.at;
    for (bool ends = false; !ends && r.at->kind && (r.at == start || !reader_at(&r, "}"));) {
        ends = reader_at(&r, "; {");
        reader_skip(&r);
        ends |= r.in_semaphore && (r.at->starts_line || reader_at(&r, "else"));
    }
    return r.at;
}

Syntax *reader_recover(Reader *r, Syntax *(*rule)(Reader *)) {
    if (r->loose && !r->in_semaphore)
        return rule(r);
    Reader before = *r;
    Trial attempt = {r, rule, NULL};
    if (paste_attempt(r->paste, run_rule, &attempt))
        return attempt.result;
    // Without its closing brace there is no telling where anything ends.
    if (r->at->kind == LEXEME_END && !(r->in_semaphore && r->braces == 0))
        paste_raise(r->paste, r->paste->problem);
    before.enumerators = r->enumerators;
    *r = before;
    Syntax *syntax = reader_words(r, end_of_statement(*r), r->paste->problem.message);
    syntax->span = r->paste->problem.span;
    return syntax;
}
