// The top level: processes, routines, declarations, loose statements, and the prose among them.
#include "listing/common/glossary.h"
#include "listing/parse/parser.h"

#include "base/limits.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_HEADING = 8 };

typedef struct {
    const char *name; // NULL if every thread runs it
    Lexeme *after;    // NULL if there is no heading
} Heading;

// P0 and Pi as they are written; "process 0" as P0.
static const char *process_name(const Reader *r, const Lexeme *last, const char *normal) {
    bool is_own = last->kind == LEXEME_WORD && !lexeme_in(last, "i j process thread") &&
                  (!normal[0] || name_in(last->text, words_joined(normal).text));
    return is_own ? last->text : arena_format(r->paste->arena, "%s", normal);
}

// heading = ("process" name | "P0" | "code for thread 1" ...) [parameters] [":" | "::" | "is"]
static Heading heading_ahead(const Reader *r) {
    char text[WORDS_BYTES] = "";
    Lexeme *at = r->at;
    size_t length = 0;
    for (; at - r->at < LONGEST_HEADING && (at->kind == LEXEME_WORD || at->kind == LEXEME_NUMBER) &&
           (at == r->at || (!at->starts_line && !lexeme_in(at, "is begin do")));
         at++)
        if (length + strlen(at->text) + 2 < sizeof text)
            length += (size_t)snprintf(text + length, sizeof text - length, "%s ", at->text);
    if (at == r->at || !r->loose ||
        !(r->at->starts_line || lexeme_in(r->at - 1, "parbegin cobegin")))
        return (Heading){0};
    const Lexeme *title = r->at + lexeme_in(r->at, "body");
    bool is_titled = lexeme_in(title, "process thread task") &&
                     !lexeme_in(title + 1, "private local") &&
                     at - title <= 2 + lexeme_in(title + 1, "body");
    if (lexeme_in(at, "'") && lexeme_in(at + 1, "s") && lexeme_in(at + 3, ":"))
        return (Heading){process_name(r, at, process_named(text).text),
                         process_named(text).text[0] ? at + 3 : NULL};
    bool is_letter = at == r->at + 1 &&
                     lexeme_in(r->at, "p q producer consumer reader writer sender receiver") &&
                     (at->starts_line || lexeme_in(at, ":"));
    Words normal = process_named(text);
    bool is_closed = at->starts_line || lexeme_in(at, ": :: { is begin do") ||
                     (is_titled && lexeme_in(at, "( [ ;"));
    if (!is_closed || !(is_titled || is_letter || normal.text[0]))
        return (Heading){0};
    return (Heading){process_name(r, at - 1, normal.text), at};
}

static const Remark *heading_in_comment(const Reader *r) {
    const Remark *remark = r->at->remarks;
    return r->loose && remark && remark->phrase == PHRASE_PROCESS && !remark->trails ? remark
                                                                                     : NULL;
}

static bool at_routine(const Reader *r) {
    if (!r->loose || r->at->kind != LEXEME_WORD || !r->at->starts_line)
        return false;
    if (reader_at(r, "procedure function def operation method proc func sub"))
        return r->at[1].kind == LEXEME_WORD;
    if (reader_at(r, "lock unlock acquire release") && lexeme_in(r->at + 1, "{"))
        return true;
    const Lexeme *closer = lexeme_in(r->at + 1, "(") ? reader_partner(r, r->at + 1) : NULL;
    if (closer && reader_at(r, "wait"))
        return lexeme_in(closer + 1, "{ :") && paste_has(r->paste, "signal post");
    if (!closer || reader_at(r, "while if for until await repeat do loop foreach forall"))
        return false;
    if (lexeme_in(closer + 1, "{ : is begin"))
        return true;
    Reader next = *r;
    Lexeme *after;
    next.at += closer + 1 - r->at;
    if (lexeme_in(r->at, "p v down up signal") ||
        (!lexeme_in(r->at, "process thread") && !process_named(r->at->text).text[0] &&
         closer[1].kind &&
         (peek_phrase(&next, &after) == PHRASE_CRITICAL ||
          (closer[1].remarks && closer[1].remarks->phrase == PHRASE_CRITICAL))))
        return false;
    return closer[1].starts_line && closer[1].indent > r->at->indent + r->paste->has_line_numbers;
}

bool at_process_heading(const Reader *r) {
    return heading_ahead(r).after || heading_in_comment(r) ||
           (at_routine(r) && (r->at[1].kind == LEXEME_WORD || r->at->column == 0));
}

// Pascal declares a routine's variables between its heading and its `begin`.
static Syntax *routine_body(Reader *r, const Lexeme *header) {
    SyntaxList list = {0};
    while (paste_has(r->paste, "begin") && at_pascal_declaration(r))
        syntax_list_add(&list, read_statement(r));
    bool is_block = reader_at(r, "{ begin");
    Syntax *body = is_block || header ? read_body(r, header ? header : r->at, CONSTRUCT_ROUTINE)
                                      : read_sequence(r);
    if (is_block && lexeme_in(r->at - 1, "end") && !r->at->starts_line &&
        r->at->kind == LEXEME_WORD)
        reader_take(r);
    else if (header && !is_block)
        accept_closer(r, header, CONSTRUCT_ROUTINE);
    syntax_list_add(&list, body->list);
    body->list = list.first;
    return body;
}

// P[i = 1 to n], Pi (i = 1, 2): the parameter is the id, and its range tells how ids are numbered
static Syntax *process_parameter(Reader *r) {
    if (!lexeme_in(r->at + 2, "= := in") && !reader_at(r, "["))
        return read_parameters(r);
    const char *closer = lexeme_in(reader_take(r), "(") ? ")" : "]";
    Syntax *id = reader_begin(r, SYNTAX_VARIABLE), *range = NULL;
    id->name = reader_name(r);
    if (reader_accept(r, "= := in :")) {
        range = read_list(r, closer);
        bool is_span = range && (range->kind == SYNTAX_RANGE || range->op == OPERATOR_OR);
        id->test = is_span ? range->left : range && range->next ? range : NULL;
    } else {
        reader_expect(r, closer);
    }
    return name_is_other_id(id->name) && range && !id->test ? NULL : id; // Process i (j = 1 - i)
}

static Syntax *process(Reader *r, Heading heading) {
    const Lexeme *header = r->at;
    Syntax *syntax = reader_begin(r, SYNTAX_PROCESS);
    syntax->name = heading.name && heading.name[0] ? heading.name : NULL;
    r->at = heading.after;
    reader_finish(r, syntax);
    if (!r->at->starts_line && reader_at(r, "( [") && r->at[1].kind)
        syntax->list = process_parameter(r);
    reader_accept_inline(r, ": :: is ;");
    syntax->body = routine_body(r, NULL);
    if (!reader_is(r, r->at - 1, "}"))
        accept_closer(r, header, CONSTRUCT_ROUTINE);
    return syntax;
}

// routine = ["procedure"] name [parameters] [(":" | "returns") type] ["is" | ":" | ";"] body
static Syntax *routine(Reader *r) {
    const Lexeme *header = r->at;
    if (r->at[1].kind == LEXEME_WORD)
        reader_take(r);
    Syntax *syntax = reader_begin(r, SYNTAX_FUNCTION);
    syntax->name = reader_name(r);
    if (reader_at(r, "("))
        syntax->list = read_parameters(r);
    if (reader_at(r, ": returns ->") &&
        (at_known_type(r, r->at + 1) || lexeme_in(r->at + 1, "none")) && !r->at[1].starts_line) {
        reader_take(r);
        syntax->type.name = reader_take(r)->text;
    }
    reader_accept_inline(r, "is : ;");
    r->in_semaphore = reader_may_schedule(r, syntax->name);
    syntax->body = routine_body(r, header);
    r->in_semaphore = false;
    return syntax;
}

// The one role, such as Reader, that the comments just above this offset speak of; or NULL.
static const char *role_above(const Reader *r, int from, int to) {
    Words words = words_of(in_english(arena_string(r->paste->arena, r->paste->source->text + from,
                                                   (size_t)(to - from)))
                               .text);
    char word[WORD_BYTES];
    const char *role = NULL;
    for (const char *rest = words.text; word_take(&rest, word);)
        if (name_has_role(word) && !role)
            role = arena_format(r->paste->arena, "%s", process_named(word).text);
    return role && *role ? role : NULL;
}

// Nothing could follow an endless loop, so a second one is a process whose heading was not
// understood.
static Syntax *split_process(const Reader *r, Syntax *process) {
    Syntax *loop = process->body->list, *second;
    while (loop && !syntax_is_endless_loop(loop))
        loop = loop->next;
    for (second = loop ? loop->next : NULL; second && !syntax_is_endless_loop(second);)
        second = second->next;
    if (!second || syntax_contains(loop, SYNTAX_BREAK) || syntax_contains(loop, SYNTAX_GOTO) ||
        loop->span.offset + loop->span.length > second->span.offset)
        return process;
    Syntax *other = syntax_new(r->paste->arena, SYNTAX_PROCESS, second->span);
    other->name = role_above(r, loop->span.offset + loop->span.length, second->span.offset);
    other->body = syntax_block(r->paste->arena, loop->next, second->span);
    loop->next = NULL;
    process->next = split_process(r, other);
    return process;
}

// A comment such as /* process 0 */ heads the statements under it, unless they have a heading.
static Syntax *process_under_comment(Reader *r) {
    const Remark *remark = heading_in_comment(r);
    r->at->remarks = remark->next;
    Reader ahead = *r;
    TypeName type = {0};
    if (at_closer(r) || at_routine(r) ||
        (read_declared_type(&ahead, &type) && lexeme_in(ahead.at + 1, "(")))
        return NULL;
    Syntax *syntax = syntax_new(r->paste->arena, SYNTAX_PROCESS, remark->span);
    syntax->name = remark->subject;
    syntax->body = routine_body(r, NULL);
    return split_process(r, syntax);
}

// Just past `p` or `p(1)` and its separator, if a call can end there; else NULL.
static Lexeme *after_call(const Reader *r, Lexeme *at) {
    if (at->kind != LEXEME_WORD || lexeme_in(at, "coend parend"))
        return NULL;
    Lexeme *last = lexeme_in(at + 1, "(") ? reader_partner(r, at + 1) : at;
    return !last                                 ? NULL
           : lexeme_in(last + 1, "; ,")          ? last + 2
           : lexeme_in(last + 1, "coend parend") ? last + 1
                                                 : NULL;
}

// cobegin p(1); p(2) coend: each call is a process. NULL if that is not what stands here.
static Syntax *concurrent_calls(Reader *r) {
    Lexeme *end = r->at + 1;
    if (!reader_at(r, "cobegin parbegin"))
        return NULL;
    while (after_call(r, end))
        end = after_call(r, end);
    if (end == r->at + 1 || !lexeme_in(end, "coend parend"))
        return NULL;
    SyntaxList processes = {0};
    for (reader_take(r); r->at < end; reader_accept(r, "; ,")) {
        Syntax *process = reader_begin(r, SYNTAX_PROCESS);
        process->name =
            arena_format(r->paste->arena, "%c", 'A' + syntax_count(processes.first) % 26);
        process->is_whole = true;
        process->body = reader_begin(r, SYNTAX_BLOCK);
        Syntax *call = process->body->list = reader_begin(r, SYNTAX_CALL);
        call->name = reader_name(r);
        call->list = reader_accept(r, "(") ? read_list(r, ")") : NULL;
        reader_finish(r, call);
        syntax_list_add(&processes, process);
        if (syntax_count(processes.first) > LIMIT_STRESS_THREADS)
            paste_fail_limit(r->paste, call->span, LIMIT_STRESS_THREADS, "processes");
    }
    reader_take(r);
    return processes.first;
}

// "Shared variables:", "Initially", "var"
static bool skip_caption(Reader *r) {
    static const char *const words =
        "shared global variables variable var vars data declarations initially initialization "
        "initialisation init initial values state memory registers common code parbegin cobegin "
        "parend coend";
    Lexeme *at = r->at;
    while (at - r->at < LONGEST_HEADING && lexeme_in(at, words) &&
           (at == r->at || !at->starts_line))
        at++;
    bool is_caption =
        at > r->at &&
        (at->starts_line || lexeme_in(at, ":") ||
         (lexeme_in(at - 1, "initially parbegin cobegin parend coend") && !lexeme_in(at, "(")));
    if (is_caption)
        r->at = at + (lexeme_in(at, ": ,") && !at->starts_line);
    return is_caption;
}

// A title or a question: words in a row, and none of the signs of code.
static bool at_prose(const Reader *r, bool has_code) {
    Lexeme *after;
    if (!r->at->starts_line || r->at->kind != LEXEME_WORD || peek_phrase(r, &after))
        return false;
    if (reader_at(r, "algorithm program module figure listing") && !lexeme_in(r->at + 1, "= := ["))
        return !has_code;
    const Lexeme *last = r->at;
    int words = 1;
    for (; !last[1].starts_line; last++) {
        if (lexeme_in(last + 1, "= := [ { == != ; initially initialized initialised"))
            return false;
        words += last[1].kind == LEXEME_WORD;
    }
    if (lexeme_in(last, "?"))
        return true;
    bool is_code = reader_at(r, "while if for do repeat loop await wait goto go begin forever") ||
                   (lexeme_in(r->at + 1, ": ( <") && r->at + 1 != last) ||
                   phrase_of(r->at->text) != PHRASE_NONE ||
                   (words == 2 && lexeme_in(r->at + 1, "section"));
    // "raise my flag" may well be a step; a title has a capital, and stands apart or ends in a
    // colon.
    bool is_apart =
        lexeme_in(last, ": .") || last[1].follows_blank_line || r->at == r->paste->lexemes.items;
    return words > 1 && !has_code && !is_code && is_apart &&
           (r->at->text != r->at->folded || lexeme_in(last, ":"));
}

static Syntax *declaration_or_definition(Reader *r, bool *found) {
    SyntaxList items = {0};
    *found = true;
    if (read_type_definition(r, &items))
        return items.first;
    Syntax *member = read_typed_member(r);
    *found = member != NULL;
    return member;
}

static Syntax *strict_item(Reader *r) {
    bool found;
    Syntax *item = declaration_or_definition(r, &found);
    return found ? item : read_statement(r);
}

// Such a process runs in any case, so a cobegin that names it adds nothing.
static bool has_process_named(const Reader *r, const char *name) {
    for (const Lexeme *at = r->paste->lexemes.items; at < r->at; at++)
        if (lexeme_in(at, "process") && strcmp(at[1].text, name) == 0)
            return true;
    return false;
}

static Syntax *loose_item(Reader *r, bool *has_code);

static bool at_monitor(const Reader *r) {
    return reader_at(r, "monitor") && r->at[1].kind == LEXEME_WORD && !r->at[1].starts_line;
}

// monitor = "monitor" name ("{" {item} "}" | [";"] {item} ["end" ["monitor" | name]])
// Its items go to the top level.
static Syntax *monitor(Reader *r, bool *has_code) {
    SyntaxList items = {0};
    if (r->outline->monitor)
        paste_fail(r->paste, r->at->span,
                   "only one monitor is supported; put this one in a file of its own");
    reader_take(r);
    r->outline->monitor = reader_named(r, r->at->text, r->at->span);
    reader_take(r);
    reader_accept_inline(r, "; : is");
    bool has_braces = reader_accept(r, "{");
    while (r->at->kind && !reader_at(r, "} end") && (has_braces || !heading_ahead(r).after)) {
        Syntax *item = reader_accept(r, "; ,") ? NULL : loose_item(r, has_code);
        if (item)
            item->type.is_shared = true;
        syntax_list_add(&items, item);
    }
    if (has_braces)
        reader_expect(r, "}");
    else if (reader_accept(r, "end") && !r->at->starts_line)
        reader_skip_line(r);
    return items.first;
}

static Syntax *loose_item(Reader *r, bool *has_code) {
    if (r->paste->is_assembly)
        return lexeme_in(r->at + 1, "= :=") ? read_statement(r) : read_assembled_routine(r);
    if (at_monitor(r))
        return monitor(r, has_code);
    if (heading_in_comment(r))
        return process_under_comment(r);
    Syntax *processes = concurrent_calls(r);
    if (processes)
        return !processes->body->list->list && has_process_named(r, processes->body->list->name)
                   ? NULL
                   : processes;
    // Dijkstra wraps the declarations and the processes in one block.
    if (paste_has(r->paste, "parbegin cobegin") && reader_accept(r, "begin end")) {
        if (lexeme_in(r->at - 1, "end") && !r->at->starts_line && r->at->kind == LEXEME_WORD)
            reader_take(r); // the program's name
        return NULL;
    }
    if (skip_caption(r))
        return NULL;
    Heading heading = heading_ahead(r);
    if (heading.after || at_routine(r)) {
        *has_code = true;
        return heading.after ? split_process(r, process(r, heading)) : routine(r);
    }
    bool found;
    Syntax *item = declaration_or_definition(r, &found);
    if (found)
        return item;
    if (at_prose(r, *has_code)) {
        paste_note(r->paste, "line %d is taken as prose, and skipped",
                   paste_line(r->paste, r->at->span));
        reader_skip_line(r);
        return NULL;
    }
    if (at_closer(r))
        paste_fail(r->paste, r->at->span,
                   "this '%s' closes nothing; check the indentation above it", r->at->text);
    item = read_statement(r);
    *has_code |= item && item->kind != SYNTAX_ASSIGN;
    return item;
}

typedef struct {
    Reader *reader;
    SyntaxList list;
    bool has_code;
    bool has_p, has_v; // their definitions have been read
    bool is_rest;      // this is what follows them
} Items;

static void read_items(void *context);

// Notes go on from the definitions of P and V to a worked example, which is seldom code.
static void read_after_definitions(Items *items) {
    Reader *r = items->reader;
    Items rest = {.reader = r, .has_code = true, .is_rest = true};
    Span start = r->at->span;
    if (paste_attempt(r->paste, read_items, &rest))
        syntax_list_add(&items->list, rest.list.first);
    else
        paste_warn(
            r->paste, start,
            "all from here on is skipped, and the semaphore is judged by itself; on line %d, %s",
            paste_line(r->paste, r->paste->problem.span), r->paste->problem.message);
}

static void read_items(void *context) {
    Items *items = context;
    Reader *r = items->reader;
    while (!(items->has_p && items->has_v)) {
        if (r->loose)
            read_remarks(r, &items->list, -1);
        if (r->at->kind == LEXEME_END)
            return;
        bool follows_blank_line = r->at->follows_blank_line;
        if (skip_boilerplate(r) || (!r->loose && reader_accept(r, "}")))
            continue;
        Syntax *item = r->loose ? loose_item(r, &items->has_code) : reader_recover(r, strict_item);
        if (item)
            item->follows_blank_line = follows_blank_line;
        syntax_list_add(&items->list, item);
        if (r->loose && item && item->kind == SYNTAX_FUNCTION && item->body && !items->is_rest) {
            items->has_p |= name_is_p(item->name);
            items->has_v |= name_is_v(item->name);
        }
    }
    read_after_definitions(items);
}

Outline *read_listing(Paste *paste) {
    Outline outline = {.file = syntax_new(paste->arena, SYNTAX_CLASS, (Span){0, 0})};
    Reader reader = {.paste = paste,
                     .outline = &outline,
                     .at = paste->lexemes.items,
                     .loose = paste->language == LANGUAGE_PSEUDOCODE};
    Reader *r = &reader;
    survey_closers(r);
    Items all = {.reader = r};
    read_items(&all);
    syntax_list_add(&r->enumerators, all.list.first);
    outline.file->list = r->enumerators.first;
    syntax_link(paste, outline.file);
    outline_rewrite_monitor(paste, &outline);
    if (paste->is_excerpt && !outline.monitor) {
        outline_rewrite_semaphore(paste, &outline);
        outline_rewrite_conditions(paste, &outline);
        outline_gather_barrier(paste, &outline);
    }
    if (paste->language != LANGUAGE_JAVA)
        outline_guess_structs(paste, &outline);
    if (paste->language != LANGUAGE_PSEUDOCODE)
        outline_rewrite_lists(paste, &outline);
    if (paste->language == LANGUAGE_JAVA) {
        outline_inline_temporaries(paste, &outline);
        outline_keep_conditions(paste, &outline);
        outline_rewrite_collections(paste, &outline);
    }
    outline_rewrite_retries(paste, &outline);
    if (paste->language == LANGUAGE_C)
        outline_rewrite_mutexes(paste, &outline);
    if (!paste->choices.lock && !paste->choices.critical && !paste->keeps_readers_whole)
        outline_split_readers(paste, &outline);
    outline_index(paste, &outline);
    return arena_copy(paste->arena, &outline, 1, sizeof outline);
}
