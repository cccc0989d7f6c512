// Where a body ends: at a brace, at `end` or `od`, after one statement, or where the indentation
// does. Pseudocode that leaves this open to doubt is refused, or draws a warning.
#include "listing/parse/parser.h"

#include <string.h>

enum { ANY_COLUMN = -2 };

// For each Construct: the words that close it alone, and those that may follow `end`.
static const struct {
    const char *closers, *names;
} ends[] = {
    [CONSTRUCT_IF] = {"fi endif end_if", "if"},
    [CONSTRUCT_WHILE] = {"od done endwhile end_while wend enddo endloop", "while do loop"},
    [CONSTRUCT_FOR] = {"od done endfor end_for rof enddo endloop", "for do loop foreach"},
    [CONSTRUCT_LOOP] = {"od done endloop end_loop enddo endrepeat",
                        "loop do repeat forever atomic"},
    [CONSTRUCT_ROUTINE] = {"endprocedure endfunction endprocess",
                           "procedure function process operation thread task"},
};

// How many lexemes close this construct by name here, or 0.
static int named_end(const Lexeme *at, Construct construct) {
    if (lexeme_in(at, "end") && !at[1].starts_line && lexeme_in(at + 1, ends[construct].names))
        return 2;
    bool stands_alone = at->kind && (at[1].starts_line || lexeme_in(at + 1, "; . od fi end }"));
    bool is_operand = lexeme_in(at, "done") && !at->starts_line && !lexeme_in(at - 1, "; do");
    return lexeme_in(at, ends[construct].closers) && stands_alone && !is_operand;
}

static int any_named_end(const Lexeme *at) {
    int length = 0;
    for (Construct construct = 0; construct < COUNT_OF(ends) && !length; construct++)
        length = named_end(at, construct);
    return length;
}

void survey_closers(Reader *r) {
    int unclosed = 0;
    for (const Lexeme *at = r->at; r->loose && at->kind; at++) {
        for (Construct construct = 0; construct < COUNT_OF(ends); construct++)
            r->named_ends |= named_end(at, construct) ? 1U << construct : 0;
        unclosed += lexeme_in(at, "begin") - (lexeme_in(at, "end") && !any_named_end(at));
    }
    r->has_bare_end = unclosed < 0;
}

bool at_closer(const Reader *r) {
    if (r->at->kind == LEXEME_END || reader_at(r, "} else"))
        return true;
    if (!r->loose)
        return false;
    Lexeme *after;
    return any_named_end(r->at) || reader_at(r, "⟩") || (r->in_angles && reader_at(r, ">")) ||
           (reader_at_keyword(r, "end") && !peek_phrase(r, &after)) ||
           reader_at_keyword(r, "elif elsif elseif until parend coend") ||
           (r->repeats > 0 && reader_at(r, "forever") && !lexeme_in(r->at + 1, "do { :")) ||
           (r->braces == 0 && at_process_heading(r));
}

// Line numbers of one and two digits shift the code by a column.
static int margin(const Reader *r, const Lexeme *header) {
    return header->indent + r->paste->has_line_numbers;
}

// A label on a line of its own goes with the line after it.
static int indent_ahead(const Reader *r) {
    const Lexeme *at = r->at;
    if (at->kind == LEXEME_LINE_LABEL && at[1].starts_line)
        return at[1].indent;
    return at->kind == LEXEME_WORD && lexeme_in(at + 1, ":") && at[2].starts_line &&
                   !lexeme_in(at, "else do loop repeat")
               ? at[2].indent
               : at->indent;
}

bool at_deeper_line(const Reader *r, const Lexeme *header) {
    return r->at->starts_line && indent_ahead(r) > margin(r, header);
}

void read_remarks(Reader *r, SyntaxList *list, int column) {
    for (Remark *remark; (remark = r->at->remarks); r->at->remarks = remark->next) {
        if (remark->phrase == PHRASE_PROCESS && r->loose && r->braces == 0 && !remark->trails)
            return;
        if (!remark->trails && remark->column <= column)
            return;
        if (remark->phrase == PHRASE_PROCESS || remark->phrase == PHRASE_INITIALLY)
            continue;
        Syntax *section = syntax_new(r->paste->arena, SYNTAX_SECTION, remark->span);
        section->phrase = remark->phrase;
        section->witness = WITNESS_COMMENT;
        if (remark->trails && remark->phrase == PHRASE_EXIT && list->last &&
            list->last->kind < SYNTAX_BLOCK) { // it speaks of the statement before it
            Syntax step = *list->last;
            *list->last = *section;
            *section = step;
        }
        syntax_list_add(list, section);
    }
}

static bool has_blocks(const Reader *r) {
    return paste_has(r->paste, "{ begin");
}

// After a wait, an indented line looks like its body and is not.
static void check_indent(Reader *r, const Syntax *previous, const Lexeme *start) {
    if (!previous || !(syntax_is_loop(previous) || previous->kind == SYNTAX_IF) ||
        previous->kind == SYNTAX_DO || !start->starts_line || !at_deeper_line(r, start))
        return;
    Lexeme *after;
    const char *text = r->paste->source->text;
    bool is_plainly_closed = lexeme_in(r->at - 1, "}") && r->at[-1].starts_line;
    // There is no telling how wide a tab was meant to be.
    if (start->span.offset > 0 && r->at->span.offset > 0 &&
        (text[start->span.offset - 1] == '\t') != (text[r->at->span.offset - 1] == '\t') &&
        start->column > 0)
        return;
    if (!is_plainly_closed && !peek_phrase(r, &after) && !reader_at(r, ";"))
        paste_warn(r->paste, r->at->span,
                   "this is indented, but is not part of the '%s' on line %d", start->text,
                   paste_line(r->paste, start->span));
}

// Statements up to a closer, or up to a line that starts at or left of `column`.
static Syntax *statements(Reader *r, Syntax *block, int column) {
    SyntaxList list = {0};
    const Lexeme *start = r->at;
    reader_descend(r);
    for (Syntax *last = NULL;;) {
        read_remarks(r, &list, column);
        if (at_closer(r) && (r->loose || !reader_at(r, "else")))
            break;
        if (r->at->starts_line && indent_ahead(r) <= column)
            break;
        check_indent(r, last, start);
        start = r->at;
        syntax_list_add(&list, last = reader_recover(r, read_statement));
    }
    reader_ascend(r);
    block->list = list.first;
    return reader_finish(r, block);
}

Syntax *read_sequence(Reader *r) {
    return statements(r, reader_begin(r, SYNTAX_BLOCK), ANY_COLUMN);
}

bool at_pascal_comment(const Reader *r) {
    Reader inside = *r;
    Lexeme *closer = reader_at(r, "{") ? reader_partner(r, r->at) : NULL, *after;
    inside.at++;
    bool is_sentence = closer && (closer - r->at > 3 || paste_has(r->paste, ":=")) &&
                       !r->at->starts_line && lexeme_in(r->at - 1, ";");
    if (!closer || !r->loose || !(is_sentence || paste_has(r->paste, "begin")) ||
        peek_phrase(&inside, &after))
        return false;
    for (const Lexeme *at = inside.at; at < closer; at++)
        if (at->kind == LEXEME_SYMBOL && !lexeme_in(at, ", . - ' ?"))
            return false;
    return !lexeme_in(inside.at, "goto break continue return await wait");
}

Syntax *read_block(Reader *r) {
    Syntax *block = reader_begin(r, SYNTAX_BLOCK);
    if (at_pascal_comment(r)) {
        reader_skip(r);
        return block;
    }
    const Lexeme *opener = reader_take(r);
    const char *closer = lexeme_in(opener, "{") ? "}" : "end";
    int brackets = r->brackets;
    r->brackets = 0;
    r->braces++;
    statements(r, block, ANY_COLUMN);
    r->braces--;
    r->brackets = brackets;
    if (!r->at->kind && lexeme_in(opener, "{") && r->braces == 0 &&
        (r->loose || lexeme_in(r->at - 1, "} ;")) && r->at[-1].indent > opener->indent)
        paste_warn(r->paste, opener->span, "this '{' is never closed");
    else if (!reader_accept(r, closer))
        reader_expected(r, arena_format(r->paste->arena, "'%s' to close the '%s' of line %d",
                                        closer, opener->text, paste_line(r->paste, opener->span)));
    return reader_finish(r, block);
}

bool accept_closer(Reader *r, const Lexeme *header, Construct construct) {
    bool is_aligned = !r->at->starts_line || !r->paste->has_indentation ||
                      r->at->indent >= header->indent - r->paste->has_line_numbers;
    int length = named_end(r->at, construct);
    if (!length && r->has_bare_end && !any_named_end(r->at) && reader_at_keyword(r, "end"))
        length = 1;
    if (!r->loose || !is_aligned || !length)
        return false;
    r->at += length;
    if (construct == CONSTRUCT_ROUTINE && r->at->kind == LEXEME_WORD && !r->at->starts_line)
        reader_take(r);
    return true;
}

static Syntax *one_statement(Reader *r) {
    Syntax *block = reader_begin(r, SYNTAX_BLOCK);
    SyntaxList list = {0};
    reader_descend(r);
    for (bool more = true; more && !at_closer(r);) {
        Syntax *statement = r->in_semaphore ? reader_recover(r, read_statement) : read_statement(r);
        syntax_list_add(&list, statement);
        more = statement && statement->kind == SYNTAX_LABEL;
    }
    reader_ascend(r);
    block->list = list.first;
    return reader_finish(r, block);
}

static Syntax *indented(Reader *r, const Lexeme *header) {
    return statements(r, reader_begin(r, SYNTAX_BLOCK), margin(r, header));
}

static bool is_closed_by_name(const Reader *r, Construct construct) {
    return (r->named_ends >> construct & 1) || r->has_bare_end;
}

static Syntax *on_same_line(Reader *r, const Lexeme *header, Construct construct) {
    Lexeme *after;
    bool is_introduced = reader_is(r, r->at - 1, "do then : else loop");
    bool is_skip = reader_at(r, ";") || peek_phrase(r, &after) == PHRASE_NOTHING;
    if (construct >= CONSTRUCT_LOOP && !is_skip && !lexeme_in(header, "do"))
        return r->paste->has_indentation ? indented(r, header) : read_sequence(r);
    if (is_skip || !is_introduced || (has_blocks(r) && !is_closed_by_name(r, construct)))
        return one_statement(r);
    Syntax *block = indented(r, header);
    if (block->list && block->list->next && !is_closed_by_name(r, construct))
        paste_note(r->paste, "the '%s' on line %d is taken to govern the rest of its line",
                   header->text, paste_line(r->paste, header->span));
    return block;
}

static bool at_section(const Reader *r) {
    Lexeme *after;
    Phrase phrase = r->at->remarks ? r->at->remarks->phrase : PHRASE_NONE;
    return phrase == PHRASE_CRITICAL || peek_phrase(r, &after) == PHRASE_CRITICAL;
}

// key = test_and_set(&lock), swap(&lock, &key) or k = k + 1, where the loop's test is of key or k
static bool may_end_loop(const Reader *r, const Lexeme *header) {
    const Lexeme *tested = NULL;
    bool is_step = false;
    for (const Lexeme *at = r->at; at == r->at || !at->starts_line; at++) {
        for (const Lexeme *word = header + 1; word < r->at && at->kind == LEXEME_WORD; word++)
            tested = !tested && strcmp(word->text, at->text) == 0 ? at : tested;
        is_step |=
            at->kind == LEXEME_WORD && (name_is_atomic_instruction(at->text) ||
                                        (tested == r->at && at > tested && lexeme_in(at + 1, "+") &&
                                         strcmp(at->text, tested->text) == 0));
    }
    return tested && is_step && !reader_at(r, "while if do until");
}

// The next line is no further in than the header.
static Syntax *not_indented(Reader *r, const Lexeme *header, Construct construct) {
    bool is_flat = !r->paste->has_indentation;
    if (construct >= CONSTRUCT_LOOP || (is_flat && is_closed_by_name(r, construct)))
        return read_sequence(r);
    Lexeme *after;
    if (reader_at(r, ";") || peek_phrase(r, &after) == PHRASE_NOTHING)
        return one_statement(r);
    if (at_closer(r) || (construct == CONSTRUCT_WHILE && at_section(r)))
        return reader_begin(r, SYNTAX_BLOCK);
    if (is_flat && !has_blocks(r))
        paste_fail(r->paste, header->span,
                   "there is no telling where this '%s' ends; indent its body, or put it in braces",
                   header->text);
    if (reader_is(r, r->at - 1, "do then") && paste_has(r->paste, "begin") &&
        !is_closed_by_name(r, construct))
        return one_statement(r); // as in Pascal
    bool is_empty = construct == CONSTRUCT_WHILE && !is_flat && !may_end_loop(r, header);
    paste_warn(r->paste, header->span, "the '%s' on line %d is taken to %s", header->text,
               paste_line(r->paste, header->span),
               is_empty ? "have an empty body, since the next line is not indented"
                        : "govern just the next statement");
    return is_empty ? reader_begin(r, SYNTAX_BLOCK) : one_statement(r);
}

static Syntax *loose_body(Reader *r, const Lexeme *header, Construct construct) {
    if (!r->at->starts_line)
        return on_same_line(r, header, construct);
    const Remark *remark = r->at->remarks;
    bool has_deeper_remark = remark && !remark->trails && remark->column > margin(r, header);
    if (!at_deeper_line(r, header) && !has_deeper_remark)
        return not_indented(r, header, construct);
    bool is_punctuated = has_blocks(r) && paste_has(r->paste, ";");
    return is_punctuated && construct < CONSTRUCT_LOOP && !is_closed_by_name(r, construct) &&
                   !has_deeper_remark && !reader_is(r, r->at - 1, ":")
               ? one_statement(r)
               : indented(r, header);
}

static Syntax *strict_body(Reader *r, const Lexeme *header, Construct construct) {
    if (construct == CONSTRUCT_WHILE && r->at->starts_line && r->paste->has_indentation &&
        !at_deeper_line(r, header) && !reader_at(r, "; }"))
        paste_warn(r->paste, header->span,
                   "the next statement is the body of this loop; if it should only wait, end it "
                   "with ';'");
    return one_statement(r);
}

Syntax *read_body(Reader *r, const Lexeme *header, Construct construct) {
    if (r->loose && construct < CONSTRUCT_LOOP && !reader_accept(r, "then") &&
        !reader_accept_inline(r, "do :") && reader_at(r, "do") && at_deeper_line(r, header) &&
        !lexeme_in(r->at + 1, "{"))
        reader_take(r);
    if (r->at->kind && at_pascal_comment(r))
        reader_skip(r);
    if (reader_at(r, "{") || (r->loose && reader_at_keyword(r, "begin")))
        return read_block(r);
    return r->loose ? loose_body(r, header, construct) : strict_body(r, header, construct);
}
