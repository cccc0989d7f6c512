// Some courses tell a two-thread protocol in a few fixed phrases: "raise my flag", "wait while your
// flag is raised". Each becomes the code that it stands for.
#include "listing/scan/scan.h"

#include <string.h>

// A phrase comes before any that it begins with.
static const struct {
    const char *phrase, *code;
} phrases[] = {
    {"raise my flag", "flag [ i ] := true"},
    {"lower my flag", "flag [ i ] := false"},
    {"your flag is raised", "flag [ j ]"},
    {"your flag is lowered", "! flag [ j ]"},
    {"set your turn to win", "turn := j"},
    {"it is your turn to win", "turn == j"},
    {"it ' s your turn to win", "turn == j"},
    {"your turn", "turn == j"},
    {"my turn is", "turn =="},
    {"your_id", "j"},
    {"yourid", "j"},
};

// How many lexemes spell the phrase here, or 0.
static int phrase_length(const Lexeme *at, const char *phrase) {
    char word[WORD_BYTES];
    int length = 0;
    for (; word_take(&phrase, word); length++)
        if (!lexeme_in(at + length, word) || (length && at[length].starts_line))
            return 0;
    return length;
}

static bool speaks_of_flags(const Paste *paste) {
    const Lexeme *at = paste->lexemes.items;
    while (at->kind && !phrase_length(at, phrases[0].phrase))
        at++;
    return at->kind != LEXEME_END;
}

static void add_code(Paste *paste, const Lexeme *at, int length, const char *code) {
    Lexeme lexeme = *at;
    char word[WORD_BYTES];
    lexeme.span = span_join(at->span, at[length - 1].span);
    paste_note(paste, "'%s' is taken as '%s'", span_text(paste->arena, paste->source, lexeme.span),
               code);
    while (word_take(&code, word)) {
        lexeme.kind = *word >= 'a' ? LEXEME_WORD : LEXEME_SYMBOL;
        lexeme.text = lexeme.folded = arena_string(paste->arena, word, strlen(word));
        LIST_ADD(paste->spare, lexeme);
        lexeme.starts_line = lexeme.follows_blank_line = false;
        lexeme.remarks = NULL;
    }
}

// Adds the code of the phrase here, or else the lexeme itself, and gives how many that stands for.
static int add_next(Paste *paste, const Lexeme *at) {
    for (size_t k = 0; k < COUNT_OF(phrases); k++) {
        int length = phrase_length(at, phrases[k].phrase);
        if (length) {
            add_code(paste, at, length, phrases[k].code);
            return length;
        }
    }
    LIST_ADD(paste->spare, *at);
    return 1;
}

void scan_flags(Paste *paste) {
    if (paste->is_stated || !speaks_of_flags(paste))
        return;
    const Lexeme *at = paste->lexemes.items;
    while (at < paste->lexemes.items + paste->lexemes.count)
        at += add_next(paste, at);
    paste_take_spare(paste);
}
