// What every stage knows of the listing in hand, and how it gives up or reports a guess.
#ifndef LISTING_PASTE_H
#define LISTING_PASTE_H

#include "base/diagnostic.h"
#include "base/table.h"
#include "listing/common/vocabulary.h"

#define FILE_NOTE "//: file "
#define OPEN_MP "pragma_omp" // the call that stands for such a directive
#define OPEN_MP_ATOMIC "pragma_omp_atomic"

#include <setjmp.h>
#include <stdnoreturn.h>

typedef enum { LANGUAGE_PSEUDOCODE, LANGUAGE_C, LANGUAGE_JAVA } Language;

typedef enum {
    LEXEME_END,
    LEXEME_WORD,
    LEXEME_NUMBER,
    LEXEME_REAL,
    LEXEME_STRING,
    LEXEME_SYMBOL,
    LEXEME_LINE_LABEL, // `7.` or `p3:`; kept only if a goto names it
} LexemeKind;

// A comment that says something about the program, such as `// critical section`.
typedef struct Remark {
    Phrase phrase;
    const char *subject; // the name of a process, or a first value
    Span span;
    int line, column;
    bool trails; // code stands before it on its line
    struct Remark *next;
} Remark;

typedef struct {
    LexemeKind kind;
    Span span;
    const char *text;   // plain: `!=` for ≠, and a string without its quotes
    const char *folded; // in lower case
    double value;
    int line, column;
    int indent;  // the column at which the code of its line begins
    int partner; // of a bracket: the index of the other one, or 0
    bool starts_line, follows_blank_line;
    Remark *remarks; // those between the previous lexeme and this one
} Lexeme;

typedef LIST_OF(Lexeme) Lexemes;

typedef struct {
    Span span;
    const char *message;
} Problem;

// What the user has settled, by notes such as `//: lock acquire`.
typedef struct {
    const char *lock, *unlock; // or NULL
    int critical;              // a line, or 0
} Choices;

typedef struct {
    Arena *arena;
    const Source *source;
    Language language;
    bool is_stated; // the file's name or a note says that it is Java or C
    Choices choices;
    int own_length;  // of the listing itself; sibling files follow it, each under `//: file NAME`
    Lexemes lexemes; // the last is LEXEME_END
    Lexemes spare;   // for a stage that rewrites them
    Table spellings; // every word and symbol that occurs, as written and folded
    bool has_line_numbers, has_indentation, has_directives, is_assembly;
    bool
        is_excerpt; // pseudocode, or C as a book prints it: no file of C, and no #include or main()

    bool has_cut_readers;     // a reader's and a writer's code have been cut at their work
    bool keeps_readers_whole; // since that has failed
    Diagnostics guesses;
    Table said; // so that no guess is reported twice
    Problem problem;
    bool passed_limit; // the problem is one that nothing may recover from
    bool is_idle;      // the problem is that the listing has nothing to run
    jmp_buf *escape;   // all else is in the arena, so a failure can simply leave
} Paste;

noreturn void paste_fail(Paste *paste, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
noreturn void paste_raise(Paste *paste, Problem problem);
// "... passes the limit of LIMIT UNITS"
noreturn void paste_fail_limit(Paste *paste, Span span, int limit, const char *units);
// Calls `action`. False if that failed, which leaves the reason in `problem`.
bool paste_attempt(Paste *paste, void (*action)(void *context), void *context);

void paste_note(Paste *paste, const char *format, ...) PRINTF_LIKE(2, 3);
void paste_warn(Paste *paste, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

// Whether any of these words or symbols, which spaces separate, occurs outside comments.
bool paste_has(const Paste *paste, const char *spellings);
// As opposed to lying in a sibling file.
bool paste_is_own(const Paste *paste, Span span);
// Tells the reason that a guess carries, if it has one.
void paste_tell(Paste *paste, const char *guess);
// Adds a diagnostic that names the file in which `span` lies.
void paste_report(const Paste *paste, Diagnostics *diagnostics, Severity severity, Span span,
                  const char *message);
// In its own file.
int paste_line(const Paste *paste, Span span);
// "line 7", or "line 7 of ThreadID.java"
const char *paste_place(const Paste *paste, Span span);
// Puts spare LEXEME_ENDs after the last, so that a rule may look a few lexemes ahead.
void paste_pad(Paste *paste);
// The spare lexemes, which a stage has filled, take the place of the others.
void paste_take_spare(Paste *paste);
void paste_free(Paste *paste);

// Whether it is a word or symbol, and among these in any case of letters.
bool lexeme_in(const Lexeme *lexeme, const char *spellings);

#endif
