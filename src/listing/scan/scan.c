// Text to lexemes. Nothing here fails: a strange character is a symbol that no rule accepts.
#include "listing/scan/scan.h"

#include "base/text.h"
#include "listing/common/glossary.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TAB_COLUMNS = 8, LONGEST_REMARK = 120, SENTENCE_BYTES = 50 };

typedef struct {
    Paste *paste;
    const char *text, *at;
    int line, column;
    int last_line;       // of the previous lexeme
    int unfinished_line; // that of a comment which broke off in the middle of a sentence
    bool line_is_blank, saw_blank_line;
    Remark *first_remark, *last_remark;
} Scanner;

// Slides set names in mathematical italics, and subscripts too.
static uint32_t plain(uint32_t c) {
    enum { MATH_LETTERS = 0x1D400, MATH_LETTERS_END = 0x1D6A4, SUBSCRIPT_ZERO = 0x2080 };
    if (c >= MATH_LETTERS && c < MATH_LETTERS_END) {
        uint32_t letter = (c - MATH_LETTERS) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (c >= SUBSCRIPT_ZERO && c <= SUBSCRIPT_ZERO + 9)
        return '0' + c - SUBSCRIPT_ZERO;
    switch (c) {
    case 0x2113: return 'l';
    case 0x210E: return 'h';
    case 0x1D62: return 'i';
    case 0x2C7C: return 'j';
    default: return text_plain_punctuation(c);
    }
}

static uint32_t character(const char *at) {
    return *at ? plain(text_next(&at)) : 0;
}

static void advance(Scanner *s) {
    uint32_t c = *s->at ? text_next(&s->at) : 0;
    s->column = c == '\t' ? (s->column / TAB_COLUMNS + 1) * TAB_COLUMNS : s->column + 1;
    if (c == '\n') {
        s->line++;
        s->column = 0;
        s->saw_blank_line |= s->line_is_blank;
    }
    s->line_is_blank = c == '\n' || (s->line_is_blank && (c == ' ' || c == '\t'));
}

// Just past `text` if the input goes on with it, else NULL.
static const char *match(const char *at, const char *text) {
    while (*text)
        if (!*at || plain(text_next(&at)) != text_next(&text))
            return NULL;
    return at;
}

static bool take(Scanner *s, const char *text) {
    const char *end = match(s->at, text);
    while (end && s->at < end)
        advance(s);
    return end != NULL;
}

static bool is_digit(uint32_t c) {
    return c >= '0' && c <= '9';
}

// As the core's lexer has it, so that every name can be printed.
static bool is_letter(uint32_t c) {
    return text_is_letter(c) || c == '_';
}

static Span span_from(const Scanner *s, const char *start) {
    return (Span){(int)(start - s->text), (int)(s->at - start)};
}

// The value in "initially false" or "initialised to 1", else NULL.
static const char *initial_value(Arena *arena, const char *comment) {
    Words words = words_of(comment);
    const char *last = strrchr(words.text, ' ');
    if (!last || !name_has(comment, "initially initialized initialised init initial"))
        return NULL;
    if (is_digit((uint32_t)last[1]))
        return arena_format(arena, "%s%s", strstr(comment, "-1") ? "-" : "", last + 1);
    return word_in(last + 1, "true false") ? arena_format(arena, "%d", last[1] == 't') : NULL;
}

static Phrase interpret(Arena *arena, char *comment, const char **subject) {
    if ((*subject = initial_value(arena, comment)))
        return PHRASE_INITIALLY;
    Words process = process_named(comment);
    if (process.text[0]) {
        *subject = arena_format(arena, "%s", process.text);
        return PHRASE_PROCESS;
    }
    if (phrase_of(comment))
        return phrase_of(comment);
    // "critical section: count the visit"
    char *dash = strstr(comment, " - ");
    if (dash && phrase_of(dash) == PHRASE_CRITICAL)
        return PHRASE_CRITICAL;
    comment[dash ? (size_t)(dash - comment) : strcspn(comment, ":(,")] = '\0';
    return phrase_of(comment);
}

static void add_remark(Scanner *s, Remark remark, const char *start) {
    Buffer letters = {0};
    for (const char *at = start; at < s->at && letters.length < LONGEST_REMARK;) {
        uint32_t c = plain(text_next(&at));
        buffer_add_codepoint(&letters, c < 0x80 || is_letter(c) ? c : ' ');
    }
    Words comment = in_english(buffer_text(&letters));
    buffer_free(&letters);
    remark.span = span_from(s, start);
    remark.phrase = interpret(s->paste->arena, comment.text, &remark.subject);
    const char *first = comment.text + strspn(comment.text, "/#% \t");
    bool goes_on = s->unfinished_line && s->unfinished_line + 1 == remark.line && !remark.trails &&
                   *first >= 'a' && *first <= 'z' && strcspn(first, " ") <= strlen("into");
    s->unfinished_line =
        !remark.trails && s->at - start > SENTENCE_BYTES && s->at[-1] >= 'a' && s->at[-1] <= 'z'
            ? remark.line
            : 0;
    if (remark.phrase == PHRASE_NONE || remark.phrase == PHRASE_NOTHING || goes_on)
        return;
    Remark *added = arena_copy(s->paste->arena, &remark, 1, sizeof remark);
    *(s->last_remark ? &s->last_remark->next : &s->first_remark) = added;
    s->last_remark = added;
}

static bool at_directive(const Scanner *s) {
    char word[WORD_BYTES] = "";
    const char *name = s->at + 1 + strspn(s->at + 1, " \t");
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    memcpy(word, name, length < sizeof word ? length : 0);
    if (name > s->at + 1 && word_in(word, "if else error"))
        return s->paste->has_directives; // or else a comment, as in Python
    return word_in(word, "include define undef if ifdef ifndef elif else endif pragma error");
}

// Pascal's (* this *), as opposed to C's (*pointer).
static bool at_pascal_comment(const char *at) {
    if (!match(at, "(*") || at[2] == ')')
        return false;
    enum { MOST_BRACKETS = 64 };
    const char *bracket = at;
    for (int k = 0, depth = 1; depth > 0 && *bracket && k < MOST_BRACKETS; k++) {
        bracket += 1 + strcspn(bracket + 1, "()");
        depth += *bracket == '(' ? 1 : -1;
    }
    return bracket[0] == ')' && bracket[-1] == '*';
}

// Then a % at the start of a line goes on with an expression.
static bool follows_operand(const Scanner *s) {
    const Lexemes *lexemes = &s->paste->lexemes;
    const char *end = s->at + strcspn(s->at, "\n");
    return lexemes->count > 0 && !lexeme_in(&lexemes->items[lexemes->count - 1], "; { }") &&
           strchr(";){", end[-1]);
}

// Modula's `while turn # i do`, which must not pass for a comment.
static bool at_inequality(const char *at) {
    at += 1 + strspn(at + 1, " ");
    size_t operand = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789");
    at += operand + strspn(at + operand, " ");
    return operand > 0 && operand <= 2 &&
           (*at == ')' || !strncasecmp(at, "do", 2) || !strncasecmp(at, "then", 4));
}

// `-- count;` is no comment of Ada's.
static bool is_spaced_decrement(const char *after) {
    after += strspn(after, " ");
    const char *end = after + strcspn(after, " \t\n;)");
    return end > after && strchr(";)", end[strspn(end, " ")]) && end[strspn(end, " ")];
}

static bool at_line_comment(Scanner *s) {
    bool starts_line = s->last_line != s->line;
    if (*s->at == '#') {
        bool is_directive = starts_line && at_directive(s);
        s->paste->has_directives |= is_directive;
        bool is_in_macro = s->paste->has_directives && !starts_line && s->at[1] != ' ';
        return !is_directive && !is_in_macro && (starts_line || !at_inequality(s->at));
    }
    const char *after = s->paste->is_stated ? NULL : match(s->at, "-- ");
    if (after && !is_spaced_decrement(after) && (starts_line || strchr(" \t;", s->at[-1])))
        return starts_line || is_letter(character(after));
    return match(s->at, "//") ||
           (!s->paste->is_stated && match(s->at, "--> ") && s->at > s->text && s->at[-1] == ' ' &&
            is_letter(character(s->at + strlen("--> ")))) ||
           match(s->at, "▷") || match(s->at, "⊲") || match(s->at, "⊳") ||
           (starts_line && *s->at == '%' && !s->paste->is_stated && !follows_operand(s));
}

static bool comment(Scanner *s) {
    if ((unsigned char)*s->at < 0x80 && !strchr("/(#-%", *s->at))
        return false;
    const char *start = s->at;
    Remark remark = {.line = s->line, .column = s->column, .trails = s->last_line == s->line};
    const char *closer = match(s->at, "/*") ? "*/" : at_pascal_comment(s->at) ? "*)" : NULL;
    if (closer) {
        advance(s);
        advance(s);
        while (*s->at && !take(s, closer))
            advance(s);
    } else if (at_line_comment(s)) {
        while (*s->at && *s->at != '\n')
            advance(s);
    } else {
        return false;
    }
    add_remark(s, remark, start);
    return true;
}

static void add_letters(Scanner *s, Buffer *text) {
    for (uint32_t c; is_letter(c = character(s->at)) || is_digit(c); advance(s))
        buffer_add_codepoint(text, c);
}

// test&set and fetch-and-add are one word each.
static void word(Scanner *s, Buffer *text) {
    add_letters(s, text);
    const char *first = buffer_text(text);
    bool joins =
        !strcasecmp(first, "test") || !strcasecmp(first, "fetch") || !strcasecmp(first, "compare");
    if (joins && (take(s, "-and-") || take(s, "-And-") ||
                  (s->at[0] == '&' && is_letter(character(s->at + 1)) && take(s, "&")))) {
        buffer_add(text, "_and_");
        add_letters(s, text);
    } else if (word_in(first, "want in") &&
               (match(s->at, "-in") || match(s->at, "-cs") || match(s->at, "-CS"))) {
        take(s, "-");
        buffer_add(text, "_");
        add_letters(s, text);
    }
}

static void number(Scanner *s, Lexeme *lexeme, Buffer *text) {
    add_letters(s, text);
    if (s->at[0] == '.' && is_digit((uint32_t)s->at[1]) && take(s, ".")) {
        buffer_add(text, ".");
        add_letters(s, text);
    }
    Buffer digits = {0};
    for (const char *at = buffer_text(text); *at; at++)
        if (*at != '_')
            buffer_add_char(&digits, *at);
    const char *start = buffer_text(&digits);
    char *end;
    bool is_binary = strncasecmp(start, "0b", 2) == 0;
    lexeme->value = (double)strtoull(is_binary ? start + 2 : start, &end,
                                     is_binary                     ? 2
                                     : strncasecmp(start, "0x", 2) ? 10
                                                                   : 16);
    lexeme->kind = strspn(end, "uUlL") == strlen(end) ? LEXEME_NUMBER : LEXEME_REAL;
    // Not by strtod, which follows the locale.
    double place = 1;
    for (const char *at = end + 1; *end == '.' && is_digit((uint32_t)*at); at++)
        lexeme->value += (*at - '0') * (place /= 10);
    buffer_free(&digits);
}

static void string(Scanner *s, Buffer *text) {
    advance(s);
    for (uint32_t c; (c = character(s->at)) && c != '\n' && !take(s, "\""); advance(s)) {
        if (take(s, "\\"))
            c = ' ';
        buffer_add_codepoint(text, c);
    }
}

static bool character_literal(Scanner *s, Lexeme *lexeme) {
    const char *after = s->at + 1;
    if (s->at[0] == '\'' && *after & 0x80) { // a character of several bytes
        lexeme->value = text_next(&after);
        return *after == '\'' &&
               take(s, arena_string(s->paste->arena, s->at, (size_t)(after + 1 - s->at)));
    }
    size_t length = s->at[1] != '\\' ? 3 : s->at[2] == 'u' ? 8 : 4;
    if (s->at[0] != '\'' || strnlen(s->at, length) < length || s->at[length - 1] != '\'')
        return false;
    lexeme->value = (unsigned char)s->at[length - 2];
    for (const char *end = s->at + length; s->at < end;)
        advance(s);
    return true;
}

// A word processor turns the `--` of `k--;` into one long dash.
static bool at_damaged_decrement(const Scanner *s) {
    const char *after = s->at;
    uint32_t c = text_next(&after);
    return (c == 0x2013 || c == 0x2014) && (*after == ';' || *after == ')');
}

static const char *symbol(Scanner *s) {
    static const char *const spelled[][2] = {
        {"←", ":="},          {"⟵", ":="},       {"≔", ":="},   {"⇐", ":="},      {"≠", "!="},
        {"=/=", "!="},        {"=\u0338", "!="}, {"≤", "<="},   {"⩽", "<="},      {"≥", ">="},
        {"⩾", ">="},          {"∧", "&&"},       {"/\\", "&&"}, {"∨", "||"},      {"\\/", "||"},
        {"¬", "!"},           {"…", "..."},      {"⋯", "..."},  {". . .", "..."}, {"∈", "in"},
        {"∃", "exists"},      {"∀", "forall"},   {"×", "*"},    {"∗", "*"},       {"≡", "=="},
        {"⊕", "^"},           {"≺", "<"},        {"≻", ">"},    {"≪", "<<"},      {"≫", ">>"},
        {"〈", "⟨"},          {"〉", "⟩"},       {"‹", "⟨"},    {"›", "⟩"},       {"→", "->"},
        {"«", "<<"},          {"»", ">>"},       {">>>", ">>"}, {"\uF0DF", ":="}, {"\uF0AC", ":="},
        {"\uF024", "exists"}, {"\uF0B9", "!="}};
    static const char *const longest_first = "<<= >>= ... == != <= >= && || << >> ++ -- += -= *= "
                                             "/= %= &= |= ^= := :: -> .. <>";
    if (at_damaged_decrement(s)) {
        advance(s);
        return "--";
    }
    bool stands_alone = strchr("()[]{};,", *s->at);
    for (size_t k = 0; k < COUNT_OF(spelled) && !stands_alone; k++)
        if (*s->at == spelled[k][0][0] && take(s, spelled[k][0]))
            return spelled[k][1];
    char spelling[WORD_BYTES];
    for (const char *rest = longest_first; !stands_alone && word_take(&rest, spelling);)
        if (take(s, spelling))
            return arena_string(s->paste->arena, spelling, strlen(spelling));
    const char *start = s->at;
    char plain_byte = (char)character(start);
    bool is_ascii = character(start) < 0x80;
    advance(s);
    return arena_string(s->paste->arena, is_ascii ? &plain_byte : start,
                        is_ascii ? 1 : (size_t)(s->at - start));
}

static const char *fold(Arena *arena, const char *text) {
    if (!strpbrk(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        return text;
    char *folded = arena_string(arena, text, strlen(text));
    for (char *at = folded; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at - 'A' + 'a');
    return folded;
}

static void spell(Scanner *s, Lexeme *lexeme) {
    Buffer text = {0};
    uint32_t first = character(s->at);
    bool is_fraction = first == '.' && is_digit((uint32_t)s->at[1]) && s->paste->is_stated; // .5
    if (is_digit(first) || is_fraction) {
        number(s, lexeme, &text);
    } else if (first == '"' || (match(s->at, "f\"") && take(s, "f"))) { // or Python's f"..."
        lexeme->kind = LEXEME_STRING;
        string(s, &text);
    } else if (is_letter(first)) {
        lexeme->kind = LEXEME_WORD;
        word(s, &text);
    } else if (character_literal(s, lexeme)) {
        lexeme->kind = LEXEME_NUMBER;
    } else {
        lexeme->kind = LEXEME_SYMBOL;
        lexeme->text = symbol(s);
    }
    if (!lexeme->text)
        lexeme->text = arena_string(s->paste->arena, buffer_text(&text), text.length);
    buffer_free(&text);
    lexeme->folded = fold(s->paste->arena, lexeme->text);
}

static void add_lexeme(Scanner *s) {
    const char *start = s->at;
    Lexeme lexeme = {.text = *start ? NULL : "",
                     .folded = "",
                     .line = s->line,
                     .column = s->column,
                     .starts_line = s->line != s->last_line || !*start,
                     .follows_blank_line = s->saw_blank_line,
                     .remarks = s->first_remark};
    if (*start)
        spell(s, &lexeme);
    lexeme.span = span_from(s, start);
    LIST_ADD(s->paste->lexemes, lexeme);
    s->last_line = s->line;
    s->saw_blank_line = false;
    s->first_remark = s->last_remark = NULL;
}

static bool skip_blank(Scanner *s) {
    if (*s->at == '\\' &&
        s->at[1 + strspn(s->at + 1, " \t")] == '\n') { // the next line goes on with this one
        while (!take(s, "\n"))
            advance(s);
        s->last_line += s->last_line + 1 == s->line;
        return true;
    }
    uint32_t c = character(s->at);
    bool is_step_number = c >= 0x2460 && c <= 0x2473; // in a circle
    if (!is_step_number && !strchr(" \t\n`", *s->at) && !match(s->at, "•") && !match(s->at, "│"))
        return comment(s);
    advance(s);
    return true;
}

void scan_listing(Paste *paste) {
    const char *columns[2];
    scan_layout(paste, columns);
    Scanner s = {.paste = paste, .text = "", .at = "", .line = 1};
    for (int k = 0; k < 2 && columns[k]; k++) {
        s.text = s.at = columns[k];
        s.line += k;
        s.column = 0;
        while (*s.at)
            if (!skip_blank(&s))
                add_lexeme(&s);
    }
    add_lexeme(&s);
    paste_pad(paste);
}
