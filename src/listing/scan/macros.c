// As much of C's preprocessor as lock listings use. A macro that is just a number becomes a
// constant, so that it keeps its name; any other is expanded, with the span of its use.
#include "base/limits.h"
#include "listing/scan/scan.h"

#include <string.h>

enum { MOST_PARAMETERS = 8, MOST_EXPANSION = 1 << 21 };

typedef struct {
    const Lexeme *from, *to;
} Range;

typedef struct {
    Range parameters, body;
    bool takes_arguments, is_constant, is_expanding;
} Macro;

// A use of a macro that is being expanded.
typedef struct Use {
    Macro *macro;
    Range arguments[MOST_PARAMETERS];
    const Lexeme *end;       // of them all
    const struct Use *outer; // the one in whose text the arguments stand
} Use;

typedef struct {
    Paste *paste;
    Table macros;
    Lexeme site;     // the outermost use, which lends its place to all that it expands to
    Remark *remarks; // not yet handed on
    int depth, work;
    int open, skipping; // conditionals; `skipping` is the level of the one that hides the text
    bool was_taken[LIMIT_NESTING + 1];
} Expander;

static void expand(Expander *e, Range range, const Use *use);

static void emit(Expander *e, Lexeme lexeme) {
    if (e->depth > 0) {
        Lexeme placed = e->site;
        placed.kind = lexeme.kind;
        placed.text = lexeme.text;
        placed.folded = lexeme.folded;
        placed.value = lexeme.value;
        lexeme = placed;
        e->site.starts_line = false;
        e->site.remarks = NULL;
    }
    if (!lexeme.remarks) {
        lexeme.remarks = e->remarks;
        e->remarks = NULL;
    }
    LIST_ADD(e->paste->spare, lexeme);
}

static void count_work(Expander *e, Span span) {
    if (++e->work > MOST_EXPANSION)
        paste_fail_limit(e->paste, span, MOST_EXPANSION, "words in expanded macros");
}

// `at` is the opening parenthesis. Returns the closing one, or NULL.
static const Lexeme *collect_arguments(Expander *e, const Lexeme *at, const Lexeme *end, Use *use) {
    int depth = 0, count = 0;
    for (const Lexeme *start = at + 1; at < end; at++) {
        count_work(e, at->span);
        depth += lexeme_in(at, "(") - lexeme_in(at, ")");
        if (depth == 0 || (depth == 1 && lexeme_in(at, ","))) {
            if (count < MOST_PARAMETERS)
                use->arguments[count++] = (Range){start, at};
            start = at + 1;
        }
        if (depth == 0)
            return use->end = at;
    }
    return NULL;
}

// Returns the last lexeme of the use, or NULL if there is none at `at`.
static const Lexeme *expand_use(Expander *e, const Lexeme *at, const Lexeme *end,
                                const Use *outer) {
    Macro *macro = at->kind == LEXEME_WORD ? table_get(&e->macros, at->text) : NULL;
    if (!macro || macro->is_constant || macro->is_expanding)
        return NULL;
    Use use = {.macro = macro, .outer = outer};
    const Lexeme *last = at;
    if (macro->takes_arguments)
        last = lexeme_in(at + 1, "(") ? collect_arguments(e, at + 1, end, &use) : NULL;
    if (!last)
        return NULL;
    if (e->depth == 0) {
        e->site = *at;
        e->site.span =
            last->span.offset > at->span.offset ? span_join(at->span, last->span) : at->span;
    }
    if (++e->depth > LIMIT_NESTING)
        paste_fail_limit(e->paste, e->site.span, LIMIT_NESTING, "levels of nesting");
    macro->is_expanding = true;
    expand(e, macro->body, &use);
    macro->is_expanding = false;
    if (--e->depth == 0 && e->site.remarks)
        e->remarks = e->site.remarks;
    return last;
}

static bool expand_parameter(Expander *e, const Lexeme *at, const Use *use) {
    if (!use || at->kind != LEXEME_WORD)
        return false;
    Range names = use->macro->parameters;
    for (int k = 0; k < MOST_PARAMETERS && names.to - names.from > 2 * k; k++) {
        bool is_rest = lexeme_in(&names.from[2 * k], "...") && lexeme_in(at, "__va_args__");
        if (!is_rest && strcmp(names.from[2 * k].text, at->text) != 0)
            continue;
        use->macro->is_expanding = false;
        expand(e,
               is_rest && use->arguments[k].from ? (Range){use->arguments[k].from, use->end}
                                                 : use->arguments[k],
               use->outer);
        use->macro->is_expanding = true;
        return true;
    }
    return false;
}

static void expand(Expander *e, Range range, const Use *use) {
    for (const Lexeme *at = range.from; at != range.to; at++) {
        count_work(e, e->depth ? e->site.span : at->span);
        bool is_glue = use && lexeme_in(at, "# ##") &&
                       lexeme_in(at + 1 + lexeme_in(at + 1, "#"), "__va_args__");
        if (is_glue || expand_parameter(e, at, use))
            continue;
        if (use && lexeme_in(at, "#") && at + 1 < range.to && at[1].kind == LEXEME_WORD) {
            Lexeme text = *++at;
            text.kind = LEXEME_STRING;
            emit(e, text);
            continue;
        }
        const Lexeme *last = expand_use(e, at, range.to, use);
        if (last)
            at = last;
        else
            emit(e, *at);
    }
}

static bool is_number(Range body) {
    int numbers = 0;
    for (const Lexeme *at = body.from; at < body.to; at++) {
        if (at->kind != LEXEME_NUMBER && !lexeme_in(at, "( ) -"))
            return false;
        numbers += at->kind == LEXEME_NUMBER;
    }
    return numbers == 1;
}

static void emit_as(Expander *e, Lexeme place, LexemeKind kind, const char *text) {
    place.kind = kind;
    place.text = place.folded = text;
    place.remarks = NULL;
    emit(e, place);
}

// const NAME = BODY;
static void emit_constant(Expander *e, const Lexeme *name, Range body) {
    emit_as(e, name[-2], LEXEME_WORD, "const");
    emit_as(e, name[-1], LEXEME_WORD, "int");
    emit(e, *name);
    emit_as(e, *name, LEXEME_SYMBOL, "=");
    expand(e, body, NULL);
    emit_as(e, body.to[-1], LEXEME_SYMBOL, ";");
}

static void define(Expander *e, const Lexeme *name, const Lexeme *end) {
    if (name >= end || lexeme_in(name, "true false bool"))
        return;
    Macro *macro = arena_alloc(e->paste->arena, 1, sizeof *macro);
    const Lexeme *at = name + 1;
    if (at < end && lexeme_in(at, "(") &&
        at->span.offset == name->span.offset + name->span.length) {
        macro->takes_arguments = true;
        for (macro->parameters.from = ++at; at < end && !lexeme_in(at, ")");)
            at++;
        macro->parameters.to = at;
        at += at < end;
    }
    macro->body = (Range){at, end};
    macro->is_constant = !macro->takes_arguments && is_number(macro->body);
    table_set(&e->macros, e->paste->arena, name->text, macro);
    if (macro->is_constant)
        emit_constant(e, name, macro->body);
}

static double operand_value(Expander *e, const Lexeme *at) {
    for (int k = 0; k < LIMIT_NESTING && at->kind == LEXEME_WORD; k++) {
        const Macro *macro = table_get(&e->macros, at->text);
        if (!macro) {
            paste_note(e->paste, "the macro %s is taken to be undefined", at->text);
            return 0;
        }
        if (macro->body.to != macro->body.from + 1)
            break;
        at = macro->body.from;
    }
    if (at->kind != LEXEME_NUMBER)
        paste_fail(e->paste, at->span,
                   "this #if cannot be worked out; keep just the branch that applies");
    return at->value;
}

static bool compares_true(Expander *e, const Lexeme *left) {
    double a = operand_value(e, left), b = operand_value(e, left + 2);
    return lexeme_in(left + 1, a < b ? "!= < <=" : a > b ? "!= > >=" : "== <= >=");
}

// [!] (number | name | defined name | comparison), joined by && and || from left to right.
static bool condition_holds(Expander *e, const Lexeme *directive, const Lexeme *end) {
    bool holds = false, is_and = false, negated = lexeme_in(directive, "ifndef");
    bool asks_defined = lexeme_in(directive, "ifdef ifndef");
    for (const Lexeme *at = directive + 1; at < end; at++) {
        if (at + 2 < end && lexeme_in(at + 1, "== != < <= > >=")) {
            bool value = compares_true(e, at);
            holds = is_and ? holds && value != negated : holds || value != negated;
            negated = false;
            at += 2;
            continue;
        }
        negated ^= lexeme_in(at, "!");
        asks_defined |= lexeme_in(at, "defined");
        if (lexeme_in(at, "&& ||"))
            is_and = lexeme_in(at, "&&");
        else if (at->kind == LEXEME_SYMBOL && !lexeme_in(at, "! ( )"))
            paste_fail(e->paste, at->span,
                       "this #if cannot be worked out; keep just the branch that applies");
        if (at->kind == LEXEME_SYMBOL || lexeme_in(at, "defined"))
            continue;
        const Macro *macro = table_get(&e->macros, at->text);
        bool is_platform = !macro && lexeme_in(at, "__x86_64__ __gnuc__ __linux__");
        bool value = at->kind == LEXEME_NUMBER ? at->value != 0 : macro || is_platform;
        if (macro && macro->is_constant && !asks_defined)
            value = macro->body.from[lexeme_in(macro->body.from, "( -")].value != 0;
        if (!macro && at->kind == LEXEME_WORD && !lexeme_in(directive, "ifndef"))
            paste_note(e->paste, "the macro %s is taken to be %s", at->text,
                       is_platform ? "defined" : "undefined");
        holds = is_and ? holds && value != negated : holds || value != negated;
        negated = asks_defined = false;
    }
    return holds;
}

static void conditional(Expander *e, const Lexeme *directive, const Lexeme *end) {
    if (lexeme_in(directive, "if ifdef ifndef")) {
        if (++e->open > LIMIT_NESTING)
            paste_fail_limit(e->paste, directive->span, LIMIT_NESTING, "levels of nesting");
        e->was_taken[e->open] = false;
    }
    if (e->open == 0)
        return;
    if (e->skipping == e->open)
        e->skipping = 0;
    if (lexeme_in(directive, "endif")) {
        e->open--;
    } else if (!e->skipping) {
        bool taken = !e->was_taken[e->open] &&
                     (lexeme_in(directive, "else") || condition_holds(e, directive, end));
        e->was_taken[e->open] |= taken;
        e->skipping = taken ? 0 : e->open;
    }
}

// A critical statement is one under the file's monitor. Any other directive but atomic becomes a
// call, which is refused if a thread would run it. Its arguments are the number of threads, and
// the addresses of the variables that are private.
static void open_mp(Expander *e, const Lexeme *kind, const Lexeme *end) {
    emit_as(e, kind[-3], LEXEME_WORD,
            lexeme_in(kind, "critical") ? "synchronized"
            : lexeme_in(kind, "atomic") ? OPEN_MP_ATOMIC
                                        : OPEN_MP);
    if (lexeme_in(kind, "critical atomic"))
        return;
    emit_as(e, *kind, LEXEME_SYMBOL, "(");
    const Lexeme *clause = kind;
    for (const Lexeme *at = kind; at < end; at++) {
        clause = lexeme_in(at + 1, "(") ? at : clause;
        if (at == clause || at->kind != LEXEME_WORD || !lexeme_in(at - 1, "( ,") ||
            !lexeme_in(clause, "num_threads private firstprivate"))
            continue;
        if (!lexeme_in(clause, "num_threads"))
            emit_as(e, *at, LEXEME_SYMBOL, "&");
        emit_as(e, *at, LEXEME_WORD, at->text);
        emit_as(e, *at, LEXEME_SYMBOL, ",");
    }
    emit_as(e, *kind, LEXEME_SYMBOL, ")");
    emit_as(e, *kind, LEXEME_SYMBOL, ";");
}

static void directive(Expander *e, const Lexeme *at, const Lexeme *end) {
    if (!e->skipping && !e->remarks)
        e->remarks = at->remarks;
    if (lexeme_in(at + 1, "if ifdef ifndef elif else endif"))
        conditional(e, at + 1, end);
    else if (!e->skipping && lexeme_in(at + 1, "define"))
        define(e, at + 2, end);
    else if (!e->skipping && lexeme_in(at + 1, "undef") && at + 2 < end)
        table_set(&e->macros, e->paste->arena, at[2].text, NULL);
    else if (!e->skipping && lexeme_in(at + 1, "pragma") && end - at > 3 &&
             lexeme_in(at + 2, "omp"))
        open_mp(e, at + 3, end);
}

void expand_macros(Paste *paste) {
    if (!paste->has_directives)
        return;
    Expander e = {.paste = paste};
    const Lexeme *at = paste->lexemes.items;
    while (at->kind) {
        bool is_directive = lexeme_in(at, "#");
        const Lexeme *end = at + 1;
        while (end->kind && (is_directive ? !end->starts_line : !lexeme_in(end, "#")))
            end++;
        if (is_directive)
            directive(&e, at, end);
        else if (!e.skipping)
            expand(&e, (Range){at, end}, NULL);
        at = end;
    }
    emit(&e, *at);
    paste_take_spare(paste);
}
