// Notes often give the two operations of a semaphore as bare code, each under a comment such as
// `// P(s)`. Each is given the heading and the braces of a routine.
#include "listing/common/glossary.h"
#include "listing/scan/scan.h"

#include <string.h>

// Whether a line of the comments just above the lexeme holds little but the operation's name.
static bool is_under_heading(Paste *paste, const Lexeme *at, bool (*is_operation)(const char *)) {
    enum { MOST_WORDS = 3 };
    const char *text = paste->source->text, *end = text + at->span.offset, *line = text;
    if (at > paste->lexemes.items)
        line += at[-1].span.offset + (int)strcspn(text + at[-1].span.offset, "\n");
    for (; line < end && line + strcspn(line, "\n") < end; line += strcspn(line, "\n") + 1) {
        Words words =
            words_of(in_english(arena_string(paste->arena, line, strcspn(line, "\n"))).text);
        char first[WORD_BYTES], word[WORD_BYTES];
        const char *rest = words.text;
        int count = word_take(&rest, first);
        while (word_take(&rest, word))
            count++;
        if (count && count <= MOST_WORDS && is_operation(first))
            return true;
    }
    return false;
}

static bool is_used(const Lexeme *at) {
    for (const Remark *remark = at->remarks; remark; remark = remark->next)
        if (remark->phrase == PHRASE_CRITICAL && !remark->trails)
            return true;
    return lexeme_in(at, "critical") ||
           (at->kind == LEXEME_WORD && lexeme_in(at + 1, "(") && !lexeme_in(at + 2, ")") &&
            (name_is_p(at->text) || name_is_v(at->text)));
}

static void add_words(Paste *paste, const char *words, const Lexeme *place) {
    char word[WORD_BYTES];
    for (bool is_first = true; word_take(&words, word); is_first = false) {
        const char *text = arena_string(paste->arena, word, strlen(word));
        bool is_word = !strchr("(){}", *word);
        Lexeme lexeme = {.kind = is_word ? LEXEME_WORD : LEXEME_SYMBOL,
                         .span = {place->span.offset, 0},
                         .text = text,
                         .folded = word_in(word, "P")   ? "p"
                                   : word_in(word, "V") ? "v"
                                                        : text,
                         .line = place->line,
                         .starts_line = is_first};
        LIST_ADD(paste->spare, lexeme);
    }
}

void scan_definitions(Paste *paste) {
    const Lexeme *p = NULL, *v = NULL, *at = paste->lexemes.items;
    bool subtracts = false;
    if (paste->is_stated)
        return;
    for (int depth = 0; at->kind; at++) {
        if (is_used(at))
            return;
        if (at->starts_line && depth == 0 && !v &&
            is_under_heading(paste, at, p ? name_is_v : name_is_p))
            *(p ? &v : &p) = at;
        subtracts |= p && !v && lexeme_in(at, "-- - -=");
        depth += lexeme_in(at, "{") - lexeme_in(at, "}");
    }
    if (!v || !subtracts)
        return;

    for (const Lexeme *end = at, *next = paste->lexemes.items; next <= end; next++) {
        add_words(paste, next == v || next == end ? "}" : "", next);
        add_words(paste, next == p ? "def P ( ) {" : next == v ? "def V ( ) {" : "", next);
        LIST_ADD(paste->spare, *next);
    }
    paste_take_spare(paste);
}
