// What belongs together, and has come apart: a PDF loses the underscores of compare_and_swap, and
// a typist may put a hyphen in a name, or a space in ==, or slip in spelling one.
#include "base/suggest.h"
#include "listing/scan/scan.h"

#include <string.h>

static const char GRAMMAR[] =
    "a an and any all are as at await begin bool boolean by char const do double each else end "
    "enum exists false float for forall from go goto if in int integer is long mod my new no not "
    "null of or ref return semaphore set shared short signed sizeof some struct the then to true "
    "unsigned until var void volatile wait while your";

static bool is_plain_word(const Lexeme *at) {
    return at->kind == LEXEME_WORD && at->text == at->folded && !lexeme_in(at, GRAMMAR);
}

static int gap_after(const Lexeme *at) {
    return at[1].starts_line ? -1 : at[1].span.offset - at->span.offset - at->span.length;
}

// How many lexemes might make up one name here: `read count`, or `next-ticket`; or 0.
static int name_length(const Lexeme *at) {
    if (!is_plain_word(at))
        return 0;
    if (gap_after(at) == 1 && is_plain_word(at + 1))
        return 2;
    bool has_hyphen = gap_after(at) == 0 && lexeme_in(at + 1, "-") && gap_after(at + 1) == 0;
    return has_hyphen && at[2].kind == LEXEME_WORD ? 3 : 0;
}

// Nothing but a name is assigned to, stepped, or all that a statement passes.
static bool must_be_name(const Paste *paste, const Lexeme *at, int length) {
    const Lexeme *next = at + length;
    if (length == 3)
        return at->starts_line && lexeme_in(next, "= :=");
    if (at->starts_line)
        return lexeme_in(next, "++ --") && gap_after(next - 1) == 0;
    return at - paste->lexemes.items > 1 && lexeme_in(at - 1, "(") &&
           lexeme_in(at - 2, "wait signal p v") && lexeme_in(next, ")") && lexeme_in(next + 1, ";");
}

static bool is_in_test(const Lexeme *at) {
    enum { REACH = 40 };
    for (int k = 0; k < REACH && !at->starts_line && !lexeme_in(at, "while if until await ;"); k++)
        at--;
    return lexeme_in(at, "while if until await");
}

static const char *joined(Paste *paste, const Lexeme *at, int length) {
    return arena_format(paste->arena, "%s_%s", at->text, at[length - 1].text);
}

// Joins to `lexeme` those after it that belong to it, and gives how many it then stands for.
static int join(Paste *paste, const Table *names, const Lexeme *at, Lexeme *lexeme) {
    int length = name_length(at);
    const char *name = length ? joined(paste, at, length) : NULL;
    if (lexeme_in(at, "test compare fetch") && lexeme_in(at + 1, "and") &&
        lexeme_in(at + 2, "set swap add increment exchange store") && lexeme_in(at + 3, "(")) {
        lexeme->text = arena_format(paste->arena, "%s_and_%s", at->folded, at[2].folded);
        length = 3;
    } else if (at > paste->lexemes.items && lexeme_in(at - 1, "void") && at->kind == LEXEME_WORD &&
               gap_after(at) == 1 && at[1].kind == LEXEME_WORD && lexeme_in(at + 2, "(") &&
               lexeme_in(at, "start end begin enter leave")) {
        length = 2;
        lexeme->text = joined(paste, at, length);
    } else if (name && table_get(names, name)) {
        lexeme->text = name;
    } else if (lexeme_in(at + 1, "=") && gap_after(at) == !lexeme_in(at, "== !=") &&
               lexeme_in(at, "= ! < > == !=") && is_in_test(at)) {
        lexeme->text = arena_format(paste->arena, "%c=", at->text[0]);
        length = 2;
    } else if (lexeme_in(at, "- +") && lexeme_in(at + 1, at->text) &&
               (lexeme_in(at + 2, ";") || at[2].starts_line)) {
        lexeme->text = lexeme_in(at, "-") ? "--" : "++";
        length = 2;
    } else {
        return 1;
    }
    lexeme->folded = lexeme->text;
    lexeme->span = span_join(at->span, at[length - 1].span);
    paste_note(paste, "'%s' is taken as '%s'", span_text(paste->arena, paste->source, lexeme->span),
               lexeme->text);
    return length;
}

static bool is_slip_for(const char *typed, const char *meant) {
    Suggestion suggestion = {.typed = typed};
    suggest_offer(&suggestion, meant);
    return suggestion.best && suggestion.distance == 1;
}

// A name that is only ever assigned to, once, and lacks a letter of one that is used more, or has
// one too many; or NULL. One that is only read is left to resolve/, which knows what is declared.
static const char *variable_meant(const Paste *paste, const Lexeme *word) {
    enum { SHORTEST = 6 };
    const char *meant = NULL;
    size_t length = strlen(word->text);
    bool is_element = lexeme_in(word + 1, "[") && lexeme_in(word + 3, "]") &&
                      lexeme_in(word + 4, "= :=") && length >= SHORTEST / 2;
    if (!word->starts_line || !(is_element || (length >= SHORTEST && lexeme_in(word + 1, "= :="))))
        return NULL;
    for (const Lexeme *at = paste->lexemes.items; at->kind; at++) {
        if (at != word && strcmp(at->text, word->text) == 0)
            return NULL;
        size_t other = strlen(at->text);
        if (at->kind == LEXEME_WORD && other != length && at->text[0] == word->text[0] &&
            at->text[other - 1] == word->text[length - 1] && is_slip_for(word->text, at->text))
            meant = at->text;
    }
    return meant;
}

static const char *word_meant(const Paste *paste, const Lexeme *word) {
    Words joined = words_joined(word->text);
    if (lexeme_in(word, "ture flase fasle treu"))
        return word->folded[0] == 't' ? "true" : "false";
    if (lexeme_in(word + 1, "(") && is_slip_for(joined.text, "disableinterrupts") &&
        !name_in(word->text, "disableinterrupt"))
        return word->text == word->folded ? "disable_interrupts" : "DisableInterrupts";
    if (lexeme_in(word + 1, "(") && is_slip_for(joined.text, "enableinterrupts") &&
        !name_in(word->text, "enableinterrupt"))
        return word->text == word->folded ? "enable_interrupts" : "EnableInterrupts";
    return variable_meant(paste, word);
}

static void mend_slips(Paste *paste) {
    enum { MOST_LEXEMES = 2000 }; // so that the cost stays small
    for (Lexeme *at = paste->lexemes.items; at->kind && paste->lexemes.count < MOST_LEXEMES; at++) {
        const char *meant = at->kind == LEXEME_WORD ? word_meant(paste, at) : NULL;
        if (!meant)
            continue;
        paste_warn(paste, at->span, "this is taken as a slip for '%s'", meant);
        at->text = at->folded = meant;
    }
}

void scan_words(Paste *paste) {
    Table names = {0};
    Lexeme *all = paste->lexemes.items;
    size_t kept = 0;
    if (paste->is_stated)
        return;
    mend_slips(paste);
    for (const Lexeme *at = all; at->kind; at++)
        if (name_length(at) && must_be_name(paste, at, name_length(at)))
            table_set(&names, paste->arena, joined(paste, at, name_length(at)), paste);
    for (size_t k = 0; k < paste->lexemes.count;) {
        Lexeme lexeme = all[k];
        k += (size_t)join(paste, &names, &all[k], &lexeme);
        all[kept++] = lexeme;
    }
    paste->lexemes.count = kept;
    paste_pad(paste);
}
