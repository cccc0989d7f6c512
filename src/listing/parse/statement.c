// Statements other than loops and declarations.
#include "listing/common/glossary.h"
#include "listing/parse/parser.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PHRASE = 12 };

static bool ends_statement(const Lexeme *at) {
    bool is_full_stop = lexeme_in(at, ".") && (at[1].kind != LEXEME_WORD || at[1].starts_line);
    return at->starts_line || is_full_stop ||
           lexeme_in(at, "; } end od fi done until else endwhile endif");
}

// The words of a phrase may have numbers, hyphens and dots between them.
static Lexeme *gather_words(Lexeme *at, char text[WORDS_BYTES]) {
    size_t length = 0;
    for (int k = 0; k < LONGEST_PHRASE && (k == 0 || !ends_statement(at)); k++, at++) {
        bool is_word = at->kind == LEXEME_WORD || at->kind == LEXEME_STRING;
        if (!is_word && (k == 0 || (at->kind != LEXEME_NUMBER && !lexeme_in(at, "-"))))
            break;
        if (length + strlen(at->text) + 2 < WORDS_BYTES)
            length += (size_t)snprintf(text + length, WORDS_BYTES - length, "%s ", at->text);
    }
    return at;
}

// phrase = {"<" | "[" | "(" | "..."} words {">" | "]" | ")" | "..."}
Phrase peek_phrase(const Reader *r, Lexeme **after) {
    char text[WORDS_BYTES] = "";
    Lexeme *at = r->at;
    if (r->loose && lexeme_in(at, "execute run operate perform access") && lexeme_in(at + 1, "(") &&
        at[3].kind == LEXEME_WORD)
        at++;
    while (at - r->at < 3 && lexeme_in(at, "< << [ ( ⟨ ... .. * - --"))
        at++;
    bool is_wrapped = at > r->at;
    Lexeme *end = gather_words(at, text);
    bool is_one_word = end == at + 1;
    for (int k = 0; k < 3 && !end->starts_line && lexeme_in(end, "> >> ] ) ⟩ ... .. * - --"); k++)
        end++;
    *after = end;
    if (end == at || !ends_statement(end) ||
        (is_wrapped && lexeme_in(r->at, "* - --") && is_one_word))
        return PHRASE_NONE;
    if (lexeme_in(at, "loop do") && is_one_word &&
        !(r->at > r->paste->lexemes.items && !at->starts_line))
        return PHRASE_NONE;
    if (lexeme_in(end, "until") && !end->starts_line && lexeme_in(end - 1, "wait spin"))
        return PHRASE_NONE;
    Phrase phrase = phrase_of(text);
    return phrase == PHRASE_EXIT && name_in(text, "exit") ? PHRASE_NONE
                                                          : phrase; // it may be a `break`
}

static Syntax *section(Reader *r, Phrase phrase, Lexeme *after) {
    Syntax *syntax = reader_begin(r, SYNTAX_SECTION);
    syntax->phrase = phrase;
    syntax->witness = WITNESS_STATEMENT;
    r->at = after;
    return phrase == PHRASE_NOTHING ? NULL : reader_finish(r, syntax);
}

static bool accept_else(Reader *r, const Lexeme *header, const char *words) {
    if (r->loose && reader_at(r, ";") && reader_is(r, r->at + 1, words))
        reader_take(r);
    bool is_outer = r->loose && r->at->starts_line && r->paste->has_indentation &&
                    r->at->indent < header->indent - r->paste->has_line_numbers;
    return !is_outer && reader_accept(r, words);
}

// if (anyone is waiting); NULL unless it is such a test, in a routine that turns to the scheduler.
static Syntax *condition_in_words(Reader *r) {
    static const char operators[] = "and or not mod";
    if (!r->in_semaphore || !r->paste->is_excerpt)
        return NULL;
    Lexeme *end = reader_at(r, "(") ? reader_partner(r, r->at) : NULL;
    bool has_words = false;
    for (end = end ? end + 1 : r->at;
         !lexeme_in(end - 1, ")") && !end->starts_line && !lexeme_in(end, "then { : ,");)
        end++;
    for (const Lexeme *at = r->at; at + 1 < end; at++)
        has_words |= at->kind == LEXEME_WORD && at[1].kind == LEXEME_WORD &&
                     !lexeme_in(at, operators) && !lexeme_in(at + 1, operators);
    return has_words ? reader_words(r, end, "this test reads as English rather than code") : NULL;
}

// if = "if" condition ["then"] body {"elif" condition body} ["else" body] ["fi"]
static Syntax *if_statement(Reader *r) {
    const Lexeme *header = r->at;
    Syntax *first = reader_begin(r, SYNTAX_IF);
    reader_take(r);
    for (Syntax *branch = first;; branch = branch->right = reader_begin(r, SYNTAX_IF)) {
        branch->test = condition_in_words(r);
        branch->test = branch->test ? branch->test : read_condition(r);
        branch->body = read_body(r, header, CONSTRUCT_IF);
        if (r->loose && accept_else(r, header, "elif elsif elseif"))
            continue;
        if (!accept_else(r, header, "else"))
            break;
        if (reader_accept_inline(r, "if"))
            continue;
        branch->right = read_body(r, header, CONSTRUCT_IF);
        break;
    }
    accept_closer(r, header, CONSTRUCT_IF);
    return reader_finish(r, first);
}

// Whether a handler calls anything but what reports the exception.
static bool recovers(const Lexeme *from, const Lexeme *to) {
    for (const Lexeme *at = from; at < to; at++)
        if (at->kind == LEXEME_WORD && lexeme_in(at + 1, "(") &&
            library_function(at->text) == CALL_UNKNOWN &&
            !name_has(at->text, "get message log interrupt exception error to if"))
            return true;
    return false;
}

// "(" declaration {";" declaration} ")"; what closing a file does cannot matter here.
static Syntax *resources(Reader *r) {
    SyntaxList list = {0};
    if (!reader_accept(r, "("))
        return NULL;
    do {
        Syntax *resource = read_declaration(r);
        if (!resource || library_sort(resource->type.name) != SORT_INERT)
            paste_fail(r->paste, r->at[-1].span,
                       "a try with a resource other than a file is not supported; call close() in "
                       "a finally");
        syntax_list_add(&list, resource);
    } while (reader_accept(r, ";") && !reader_at(r, ")"));
    reader_expect(r, ")");
    return list.first;
}

// try = "try" [resources] block {"catch" "(" ... ")" block} ["finally" block]; nothing here ever
// throws
static Syntax *try_statement(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_TRY);
    reader_take(r);
    SyntaxList steps = {0};
    syntax_list_add(&steps, resources(r));
    syntax->body = read_block(r);
    syntax_list_add(&steps, syntax->body->list);
    syntax->body->list = steps.first;
    syntax->name = "";
    while (reader_accept(r, "catch")) {
        syntax->name = arena_format(r->paste->arena, "%s %s", syntax->name,
                                    r->at[r->at->kind != LEXEME_END].text);
        reader_skip(r);
        const Lexeme *handler = r->at;
        reader_skip(r);
        if (recovers(handler, r->at))
            syntax->name = arena_format(r->paste->arena, "%s " RECOVERS, syntax->name);
    }
    if (reader_accept(r, "finally"))
        syntax->right = read_block(r);
    return reader_finish(r, syntax);
}

// atomic = ("atomic" | "atomically" | "synchronized" "(" ... ")") body | "<" statements ">"
static Syntax *atomic(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_ATOMIC);
    const Lexeme *header = reader_take(r);
    if (lexeme_in(header, "< ⟨")) {
        bool was_in_angles = r->in_angles;
        r->in_angles = true;
        syntax->body = read_sequence(r);
        r->in_angles = was_in_angles;
        reader_expect(r, lexeme_in(header, "<") ? ">" : "⟩");
        return reader_finish(r, syntax);
    }
    syntax->type.is_synchronized = lexeme_in(header, "synchronized");
    if (syntax->type.is_synchronized && reader_at(r, "("))
        syntax->test = read_primary(r);
    reader_accept_inline(r, "do :");
    syntax->body = read_body(r, header, CONSTRUCT_LOOP);
    accept_closer(r, header, CONSTRUCT_LOOP);
    return reader_finish(r, syntax);
}

// A label is a name in the core language, so that `goto 3` leads to line_3.
static const char *label_name(Reader *r) {
    if (reader_at(r, "line step") && r->at[1].kind == LEXEME_NUMBER)
        reader_take(r);
    const Lexeme *label = r->at;
    if (label->kind != LEXEME_NUMBER && label->kind != LEXEME_LINE_LABEL)
        reader_name(r);
    r->at = r->at == label ? r->at + 1 : r->at;
    if (label->text[0] >= '0' && label->text[0] <= '9')
        return arena_format(r->paste->arena, "line_%s", words_joined(label->text).text);
    return r->loose ? label->folded : label->text;
}

static Syntax *label(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_LABEL);
    bool has_colon = r->at->kind == LEXEME_WORD;
    syntax->name = label_name(r);
    r->at += has_colon;
    return syntax;
}

static bool at_statement_end(const Reader *r) {
    return r->at->starts_line || reader_at(r, ";") || at_closer(r);
}

// jump = "goto" label | ("break" | "continue") [label] | "return" [expression] | "throw" ...
static Syntax *jump(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_GOTO);
    const Lexeme *word = reader_take(r);
    if (lexeme_in(word, "goto go")) {
        r->at += lexeme_in(word, "go");
        syntax->name = label_name(r);
    } else if (lexeme_in(word, "break continue")) {
        syntax->kind = lexeme_in(word, "break") ? SYNTAX_BREAK : SYNTAX_CONTINUE;
        syntax->name = at_statement_end(r) ? NULL : label_name(r);
    } else {
        syntax->kind = lexeme_in(word, "return") ? SYNTAX_RETURN : SYNTAX_THROW;
        if (lexeme_in(r->at, "(") && lexeme_in(r->at + 1, ")") && !lexeme_in(r->at + 2, "->"))
            reader_skip(r);
        else if (r->loose ? !at_statement_end(r) : !reader_at(r, "; }"))
            syntax->right = read_expression(r);
    }
    return reader_finish(r, syntax);
}

// Ada's way out of a loop: exit when condition
static Syntax *exit_when(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_IF);
    syntax->body = reader_begin(r, SYNTAX_BREAK);
    r->at += 2;
    syntax->test = read_expression(r);
    return reader_finish(r, syntax);
}

// Java's: assert condition [":" message]
static Syntax *assertion(Reader *r) {
    Syntax *call = reader_begin(r, SYNTAX_CALL);
    call->name = reader_take(r)->folded;
    call->list = read_expression(r);
    if (reader_accept(r, ":"))
        read_expression(r);
    return reader_finish(r, call);
}

// flag[i] == false; can only be meant to assign, as no thread waits for its own flag.
static void mend_assignment(Reader *r) {
    Lexeme *sign = r->at + 4;
    if (!r->loose || r->at->kind != LEXEME_WORD || !lexeme_in(r->at + 1, "[") ||
        !name_is_thread_id(r->at[2].text) || !lexeme_in(r->at + 3, "]") || !lexeme_in(sign, "==") ||
        !lexeme_in(sign + 1, "true false"))
        return;
    paste_warn(r->paste, sign->span,
               "this is taken as a slip for '='; in C it would compare, and change nothing");
    sign->text = sign->folded = "=";
}

static Syntax *effect(Reader *r) {
    mend_assignment(r);
    Syntax *syntax = read_effect(r);
    bool is_condition = syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_UNARY ||
                        syntax->kind == SYNTAX_INDEX || syntax->kind == SYNTAX_EXISTS ||
                        syntax->kind == SYNTAX_FORALL || syntax->kind == SYNTAX_TUPLE;
    if (is_condition && r->loose)
        paste_fail(r->paste, syntax->span,
                   "this is not a statement; to wait until it is true, write 'await' before it");
    if (syntax->kind == SYNTAX_NAME && r->loose && at_statement_end(r))
        syntax->kind = SYNTAX_CALL; // Pascal calls without parentheses
    if (syntax->kind == SYNTAX_NAME && r->at->kind == LEXEME_WORD && !r->at->starts_line)
        paste_fail(r->paste, syntax->span,
                   "this reads as English rather than code; write it as an assignment, a wait "
                   "or a comment");
    return as_range_loop(r, syntax);
}

// void *work(void *);
static bool at_prototype(const Reader *r) {
    Reader ahead = *r;
    return r->paste->language == LANGUAGE_C && at_known_type(r, r->at) &&
           read_declared_type(&ahead, &(TypeName){0}) && lexeme_in(ahead.at + 1, "(") &&
           (reader_at(r, "void") || lexeme_in(ahead.at + 2, "void int"));
}

static bool is_tested(const Reader *r, const Lexeme *word) {
    bool is_in_test = false;
    for (const Lexeme *at = r->paste->lexemes.items; at->kind; at++) {
        is_in_test = (is_in_test && !at->starts_line) || lexeme_in(at, "while if await until");
        if (is_in_test && strcmp(at->folded, word->folded) == 0)
            return true;
    }
    return false;
}

// "add an item to the buffer", as a call of a placeholder. NULL unless the words plainly tell of
// work, and name nothing that a test looks at.
static Syntax *work_in_words(Reader *r) {
    Lexeme *end = r->at + 1;
    Words first = in_english(r->at->text);
    while (!ends_statement(end) && end->kind == LEXEME_WORD && end - r->at < LONGEST_PHRASE)
        end++;
    end += lexeme_in(end, "... ..");
    if (!r->loose || r->at->kind != LEXEME_WORD || end == r->at + 1 || !ends_statement(end) ||
        !name_has(first.text, "produce consume make add remove insert append put take read write "
                              "reading writing think eat use"))
        return NULL;
    for (const Lexeme *at = r->at; at < end; at++)
        if (is_tested(r, at) || lexeme_in(at, "lock flag turn ticket semaphore mutex queue list"))
            return NULL;
    Syntax *call = reader_begin(r, SYNTAX_CALL);
    call->name = "work";
    r->at = end;
    paste_note(r->paste, "line %d tells of work in words, and is taken to touch nothing shared",
               paste_line(r->paste, call->span));
    return reader_finish(r, call);
}

// Python's `a, b = 0, 1`; NULL if that is not what stands here.
static Syntax *several_first_values(Reader *r) {
    Lexeme *names = r->at, *last = names;
    while (last->kind == LEXEME_WORD && lexeme_in(last + 1, ",") && !last[2].starts_line)
        last += 2;
    if (!r->loose || last == names || last->kind != LEXEME_WORD || !lexeme_in(last + 1, "= :=") ||
        at_known_type(r, names))
        return NULL;
    SyntaxList list = {0};
    r->at = last + 2;
    for (const Lexeme *name = names; name <= last; name += 2) {
        Syntax *value = name == names || reader_accept(r, ",") ? read_operand(r, OPERATOR_ADD)
                                                               : list.last->right;
        if (value->kind > SYNTAX_BOOLEAN &&
            !(value->kind == SYNTAX_NAME && name_is_thread_count(value->name)))
            paste_fail(r->paste, value->span,
                       "only numbers can be assigned in a row; write one assignment after another");
        syntax_list_add(&list, reader_binary(r, SYNTAX_ASSIGN, OPERATOR_NONE,
                                             reader_named(r, name->text, name->span),
                                             arena_copy(r->paste->arena, value, 1, sizeof *value)));
    }
    return list.first;
}

// "acquire lock": a call, if the listing defines acquire(); else it stands for code that is left
// out.
static Syntax *lock_in_words(Reader *r) {
    bool is_enclosed = reader_at(r, "[ < (");
    const Lexeme *verb = r->at + is_enclosed;
    if (!r->loose || !lexeme_in(verb, "acquire release"))
        return NULL;
    Lexeme *end = r->at + is_enclosed + 2 + lexeme_in(verb + 1, "the");
    if (!lexeme_in(end - 1, "lock") || !ends_statement(end += is_enclosed))
        return NULL;
    const Lexeme *definition = r->paste->lexemes.items;
    while (definition->kind &&
           !(lexeme_in(definition, verb->folded) && lexeme_in(definition + 1, "(")))
        definition++;
    if (!definition->kind)
        return section(r, lexeme_in(verb, "acquire") ? PHRASE_ENTRY : PHRASE_EXIT, end);
    Syntax *call = reader_begin(r, SYNTAX_CALL);
    call->name = definition->text;
    r->at = end;
    return reader_finish(r, call);
}

// while (TAS(lock)) block the thread; a thread that sleeps there tests again when it is woken.
// NULL if the listing says how that happens, or if this is not the whole body of a loop.
static Syntax *sleep_in_words(Reader *r) {
    if (!r->loose || !reader_at(r, "block sleep yield suspend spin keep"))
        return NULL;
    char text[WORDS_BYTES] = "";
    Lexeme *end = gather_words(r->at, text);
    const Lexeme *opener = r->at > r->paste->lexemes.items && lexeme_in(r->at - 1, ")")
                               ? reader_partner(r, r->at - 1)
                               : NULL;
    if (!opener || opener == r->paste->lexemes.items || !lexeme_in(opener - 1, "while") ||
        end == r->at + 1 || !ends_statement(end) ||
        paste_has(r->paste, "wake wakeup unblock resume"))
        return NULL;
    Syntax *nothing = reader_begin(r, SYNTAX_BLOCK);
    paste_note(r->paste, "the words on line %d are taken to do nothing but wait",
               paste_line(r->paste, nothing->span));
    r->at = end;
    return nothing;
}

static Syntax *interrupts_in_words(Reader *r) {
    if (!r->paste->is_excerpt)
        return NULL;
    char text[WORDS_BYTES] = "";
    Lexeme *end = gather_words(r->at, text);
    Words name = words_joined(in_english(text).text);
    Action action = library_function(name.text);
    if (!ends_statement(end) || (action != CALL_DISABLE && action != CALL_ENABLE))
        return NULL;
    Syntax *call = reader_begin(r, SYNTAX_CALL);
    call->name = action == CALL_DISABLE ? "disable_interrupts" : "enable_interrupts";
    r->at = end;
    return reader_finish(r, call);
}

// Those that end with a semicolon or with their line.
static Syntax *simple(Reader *r) {
    Lexeme *after;
    Phrase phrase = peek_phrase(r, &after);
    if (phrase != PHRASE_NONE)
        return section(r, phrase, after);
    // "critical section up[i] = false", where a line break was lost
    if (r->loose && reader_at(r, "critical remainder") && lexeme_in(r->at + 1, "section") &&
        lexeme_in(r->at + 3, "[ = := (")) {
        r->at[2].starts_line = true;
        return section(r, reader_at(r, "critical") ? PHRASE_CRITICAL : PHRASE_REMAINDER, r->at + 2);
    }
    if (reader_at_keyword(r, "goto break continue return throw") ||
        (reader_at(r, "go") && reader_is(r, r->at + 1, "to")))
        return jump(r);
    if (r->paste->language == LANGUAGE_C && reader_accept(r, "delete using")) {
        while (!at_statement_end(r))
            reader_skip(r);
        return NULL;
    }
    if (reader_at(r, "exit") && reader_is(r, r->at + 1, "when"))
        return exit_when(r);
    if (reader_at(r, "asm __asm__ __asm"))
        return read_inline_assembly(r);
    if (reader_at_keyword(r, "assert") && r->paste->language != LANGUAGE_C)
        return assertion(r);
    if (reader_at_keyword(r, "case"))
        paste_fail(r->paste, r->at->span,
                   "'case' is not supported here; write it with if and else");
    if (r->loose && reader_at(r, "set") && r->at[1].kind == LEXEME_WORD && !r->at[1].starts_line)
        reader_take(r); // set turn := j
    if (at_prototype(r)) {
        do
            reader_skip(r);
        while (!at_statement_end(r));
        return NULL;
    }
    if (reader_at(r, "cout"))
        return read_expression(r);
    Syntax *syntax = lock_in_words(r);
    syntax = syntax ? syntax : interrupts_in_words(r);
    syntax = syntax ? syntax : sleep_in_words(r);
    syntax = syntax ? syntax : work_in_words(r);
    syntax = syntax ? syntax : several_first_values(r);
    syntax = syntax ? syntax : read_declaration(r);
    return syntax ? syntax : effect(r);
}

static void end_statement(Reader *r) {
    if (reader_accept(r, "; ,") || at_statement_end(r))
        return;
    if (r->paste->is_excerpt && reader_at(r, ":") && r->at[1].starts_line) {
        paste_warn(r->paste, reader_take(r)->span, "this ':' is taken as a slip for ';'");
        return;
    }
    if (!r->loose || !(reader_accept(r, ".") || reader_at(r, "while")))
        reader_expected(r, r->loose ? "the end of the statement" : "';'");
}

static bool at_label(Reader *r) {
    return r->at->kind == LEXEME_LINE_LABEL ||
           (r->at->kind == LEXEME_WORD && lexeme_in(r->at + 1, ":") &&
            !reader_at(r, "do loop repeat forever atomic atomically") && !at_pascal_declaration(r));
}

// __VERIFIER_atomic_begin(); ... __VERIFIER_atomic_end(); as benchmarks for model checkers write it
static Syntax *verifier_atomic(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_ATOMIC);
    SyntaxList list = {0};
    reader_descend(r);
    effect(r);
    syntax->body = reader_begin(r, SYNTAX_BLOCK);
    while (!reader_at(r, "__VERIFIER_atomic_end")) {
        if (at_closer(r))
            reader_expected(r, "__VERIFIER_atomic_end() in the same block");
        syntax_list_add(&list, read_statement(r));
    }
    effect(r);
    reader_ascend(r);
    syntax->body->list = list.first;
    return reader_finish(r, syntax);
}

static Syntax *compound(Reader *r) {
    if (reader_at(r, "cobegin") && lexeme_in(r->at + 1, "{"))
        reader_take(r);
    if (reader_at(r, "{") || (r->loose && reader_at_keyword(r, "begin")))
        return read_block(r);
    if (reader_at(r, "__VERIFIER_atomic_begin"))
        return verifier_atomic(r);
    if (reader_at(r, "if"))
        return if_statement(r);
    if (reader_at(r, "switch") && lexeme_in(r->at + 1, "("))
        return read_switch(r);
    if (reader_at(r, "try") &&
        lexeme_in(r->at + 1, r->paste->language == LANGUAGE_JAVA ? "{ (" : "{"))
        return try_statement(r);
    if (reader_at(r, "synchronized " OPEN_MP_ATOMIC) ||
        (r->loose && reader_at(r, "< ⟨") &&
         !(lexeme_in(r->at + 1, "acquire release") && lexeme_in(r->at + 2, "lock"))) ||
        (reader_at(r, "atomic atomically") &&
         (lexeme_in(r->at + 1, "{ : do begin") || r->at[1].starts_line)))
        return atomic(r);
    return read_loop(r);
}

// "Critical section:" over the code that it holds
static Syntax *headed_section(Reader *r) {
    char text[WORDS_BYTES] = "";
    Lexeme *end = gather_words(r->at, text);
    bool has_words = end > r->at + 1;
    if (lexeme_in(end, "(") && end->partner)
        end = reader_partner(r, end) + 1; // (for thread i)
    Phrase phrase = lexeme_in(end, ":") && has_words ? phrase_of(text) : PHRASE_NONE;
    return phrase && phrase != PHRASE_NOTHING ? section(r, phrase, end + 1) : NULL;
}

Syntax *read_statement(Reader *r) {
    Lexeme *after;
    bool is_phrase = peek_phrase(r, &after) != PHRASE_NONE;
    if (!is_phrase && (reader_accept(r, "; ... .. ⋮") || (r->loose && reader_accept(r, "."))))
        return NULL;
    if (at_label(r))
        return label(r);
    SyntaxList definitions = {0};
    if (!r->loose && reader_at(r, "class struct typedef enum") &&
        read_type_definition(r, &definitions))
        return definitions.first;
    Syntax *syntax = is_phrase ? NULL : headed_section(r);
    if (syntax || (!is_phrase && (syntax = compound(r)))) {
        if (syntax->kind == SYNTAX_DO || syntax->kind == SYNTAX_AWAIT)
            reader_accept_inline(r, ";");
        return syntax;
    }
    syntax = simple(r);
    end_statement(r);
    return syntax;
}
