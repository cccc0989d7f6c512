#include "listing/scan/margins.h"

#include "base/text.h"
#include "listing/common/vocabulary.h"

#include <string.h>

enum { LONGEST_LINE = 400, DEEPEST_MARGIN = 30 };

static const char caption_words[] = "figure fig listing algorithm table example exercise homework "
                                    "assignment question problem name author date student";
static const char statement_words[] =
    "if else while for do repeat until loop forever await wait goto go return break continue end "
    "endif endwhile od fi done begin then var const int integer bool boolean void shared local "
    "global volatile static public private class import package def procedure function process "
    "thread threads param scheduler invariant require final queue atomic doorway within critical "
    "noncritical parbegin parend cobegin coend set let lock unlock acquire release signal enter "
    "raise lower exit leave semaphore monitor record struct typedef template extern include define "
    "ifdef "
    "ifndef pragma mientras enquanto tant tantque";

typedef struct {
    Span span;                   // trimmed
    char text[LONGEST_LINE + 1]; // in ASCII, where an X stands for a letter of another script
    char first[WORD_BYTES];      // its first word, in lower case
    bool is_indented;
} Line;

static char ascii_for(uint32_t codepoint) {
    bool is_operator = (codepoint >= 0x2190 && codepoint <= 0x22FF) || codepoint == 0x27F5;
    return (char)(codepoint < 0x80            ? codepoint
                  : text_is_letter(codepoint) ? 'X'
                  : is_operator               ? '='
                                              : '-');
}

static Line line_at(const Source *source, int number) {
    Span whole = source_line_span(source, number);
    Line line = {.span = span_trim(source, whole)};
    line.is_indented = line.span.offset > whole.offset;
    const char *at = source->text + line.span.offset, *end = at + line.span.length;
    for (size_t length = 0; at < end && length < LONGEST_LINE; length++)
        line.text[length] = ascii_for(text_plain_punctuation(text_next(&at)));
    const char *word = line.text + strspn(line.text, "#*_ \t.)0123456789");
    for (size_t k = 0; k + 1 < WORD_BYTES && text_is_letter((unsigned char)word[k]); k++)
        line.first[k] = (char)(word[k] | 0x20);
    return line;
}

static bool begins(const Line *line, const char *mark) {
    return strncmp(line->text, mark, strlen(mark)) == 0;
}

static bool is_fence(const Line *line) {
    return begins(line, "```") || begins(line, "~~~");
}

static bool is_rule(const Line *line) {
    return line->span.length >= 3 && !line->text[strspn(line->text, "-=_*~ ")];
}

// "(n = 2)" and "[Lamport 74]" are asides in a title; f(x) and a[i] are code.
static bool has_code(const Line *line) {
    if (begins(line, "@") || (begins(line, "#") && line->text[1] >= 'a' && line->text[1] <= 'z'))
        return true;
    int depth = 0;
    for (const char *at = line->text; *at; at++) {
        bool opens = *at == '(' || *at == '[';
        if (opens && at > line->text && at[-1] != ' ' && at[-1] != 'X')
            return true;
        depth += opens - (*at == ')' || *at == ']');
        bool counts =
            (*at == '+' || *at == '-') && at[1] == *at && at > line->text && !strchr(" C-", at[-1]);
        if (strchr("{}", *at) || (*at == ';' && !at[1]) || depth < 0 || counts ||
            (depth == 0 && (*at == '=' || strncmp(at, "<-", 2) == 0)))
            return true;
    }
    return strstr(line->text, "/*") || strstr(line->text, "*/");
}

static bool is_capitalised(const Line *line) {
    const char *word = line->text + strspn(line->text, "#*_ \t.)0123456789");
    return *word >= 'A' && *word <= 'Z';
}

// Pseudocode declares in words too: "level : array of N integers", "turn : 0..1".
static bool may_declare(const Line *line) {
    static const char type_words[] = "array arrays int integer integers bool boolean booleans bit "
                                     "bits register registers variable variables shared";
    return !word_in(line->first, caption_words) &&
           (name_has(line->text, type_words) ||
            (strchr(line->text, ':') && strstr(line->text, "..")));
}

// A sentence about first values is left for the listing's reader, which must not pass over it.
static bool is_prose(const Line *line, Margins margins) {
    if (is_rule(line))
        return true;
    bool may_test = line->text[0] >= 'a' && line->text[0] <= 'z' && strchr(line->text, '=');
    if (has_code(line) || may_test || phrase_of(line->text) || process_named(line->text).text[0] ||
        strstr(line->text, "nitial"))
        return false;
    bool has_words = strchr(line->text, ' ') != NULL;
    if (word_in(line->first, statement_words) || may_declare(line))
        return margins == MARGINS_DOUBTFUL && is_capitalised(line) && has_words;
    bool may_be_label = !has_words && line->text[strlen(line->text) - 1] == ':';
    return margins == MARGINS_DOUBTFUL || !may_be_label;
}

static void blank(char *text, Span span) {
    memset(text + span.offset, ' ', (size_t)span.length);
}

// `//:` lines say what the text is, wherever they stand.
bool margins_blank_fences(const Source *source, char *text, Diagnostics *notes) {
    int fences = 0;
    for (int number = 1; number <= source->line_count; number++) {
        Line line = line_at(source, number);
        fences += is_fence(&line);
    }
    bool inside = fences < 2, has_warned = false;
    for (int number = 1; fences > 0 && number <= source->line_count; number++) {
        Line line = line_at(source, number);
        bool is_skipped = !inside && !is_fence(&line) && !begins(&line, "//:");
        if (is_skipped || is_fence(&line))
            blank(text, line.span);
        if (is_skipped && !has_warned && !is_rule(&line) &&
            (has_code(&line) || (word_in(line.first, statement_words) && !is_capitalised(&line)))) {
            diagnostics_add(
                notes, SEVERITY_WARNING, source, line.span,
                "this looks like code, but all that lies outside the fences is skipped");
            has_warned = true;
        }
        inside ^= fences >= 2 && is_fence(&line);
    }
    return fences >= 2;
}

static bool is_passed_over(const Line *line) {
    return !line->span.length || begins(line, "//");
}

// The first line from `start` on, going by `step`, that is not prose; or one past the text.
static int find_code(const Source *source, int start, int step, Margins margins) {
    int number = start;
    for (int skipped = 0; number >= 1 && number <= source->line_count; number += step) {
        Line line = line_at(source, number);
        if (!is_passed_over(&line) && (!is_prose(&line, margins) || ++skipped > DEEPEST_MARGIN))
            break;
    }
    return number;
}

// Pseudocode may end with a step in words, so a caption must stand apart or name itself.
static int find_caption(const Source *source, int last_code) {
    Line code = line_at(source, last_code);
    bool is_closed = !code.is_indented && strpbrk(code.text, "};"), is_apart = false;
    int number = last_code + 1;
    for (; number <= source->line_count; number++) {
        Line line = line_at(source, number);
        is_apart |= !line.span.length;
        if (word_in(line.first, caption_words) || is_rule(&line) || is_closed ||
            (is_apart && line.span.length && !line.is_indented))
            break;
    }
    return number;
}

static bool blank_lines(const Source *source, char *text, int first, int last, const char *what,
                        Diagnostics *notes) {
    bool found = false;
    for (int number = first; number <= last; number++) {
        Line line = line_at(source, number);
        if (is_passed_over(&line))
            continue;
        if (!is_rule(&line))
            diagnostics_add(notes, SEVERITY_NOTE, source, line.span,
                            "this line is taken for a %s, and skipped", what);
        blank(text, line.span);
        found = true;
    }
    return found;
}

static Source *with_text(Arena *arena, const Source *source, const char *text) {
    Source *copy = arena_copy(arena, source, 1, sizeof *source);
    copy->text = text;
    return copy;
}

Source *margins_blank(Arena *arena, const Source *source, Margins margins, Diagnostics *notes) {
    char *text = arena_string(arena, source->text, (size_t)source->length);
    Source *bare = with_text(arena, source, text);
    bool found = margins_blank_fences(source, text, notes);
    int first = find_code(bare, 1, +1, margins),
        last = find_code(bare, bare->line_count, -1, margins);
    if (first <= last) {
        int caption = find_caption(bare, last);
        found |= blank_lines(bare, text, 1, first - 1, "heading", notes);
        found |= blank_lines(bare, text, caption, bare->line_count, "caption", notes);
    }
    return found ? bare : NULL;
}
