#include "listing/common/paste.h"

#include <stdlib.h>
#include <string.h>

// More than anyone reads.
enum { MOST_GUESSES = 40 };

static const char *format_message(Paste *paste, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

static const char *format_message(Paste *paste, const char *format, va_list arguments) {
    Buffer text = {0};
    buffer_vformat(&text, format, arguments);
    const char *message = arena_string(paste->arena, buffer_text(&text), text.length);
    buffer_free(&text);
    return message;
}

noreturn void paste_raise(Paste *paste, Problem problem) {
    paste->problem = problem;
    longjmp(*paste->escape, 1);
}

noreturn void paste_fail(Paste *paste, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = format_message(paste, format, arguments);
    va_end(arguments);
    paste_raise(paste, (Problem){span, message});
}

noreturn void paste_fail_limit(Paste *paste, Span span, int limit, const char *units) {
    paste->passed_limit = true;
    paste_fail(paste, span, "this passes the limit of %d %s", limit, units);
}

bool paste_attempt(Paste *paste, void (*action)(void *context), void *context) {
    jmp_buf escape, *outer = paste->escape;
    paste->escape = &escape;
    if (setjmp(escape)) {
        paste->escape = outer;
        if (outer && paste->passed_limit)
            longjmp(*outer, 1);
        return false;
    }
    action(context);
    paste->escape = outer;
    return true;
}

static void report(Paste *paste, Severity severity, Span span, const char *message) {
    if (paste->guesses.list.count > MOST_GUESSES || table_get(&paste->said, message))
        return;
    table_set(&paste->said, paste->arena, message, paste);
    if (paste->guesses.list.count == MOST_GUESSES)
        message = "more was guessed; 'mutexviz show' prints the program as it was understood";
    paste_report(paste, &paste->guesses, severity, span, message);
}

void paste_note(Paste *paste, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(paste, SEVERITY_NOTE, (Span){0, 0}, format_message(paste, format, arguments));
    va_end(arguments);
}

void paste_warn(Paste *paste, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(paste, SEVERITY_WARNING, span, format_message(paste, format, arguments));
    va_end(arguments);
}

bool paste_has(const Paste *paste, const char *spellings) {
    char word[WORD_BYTES];
    while (word_take(&spellings, word))
        if (table_get(&paste->spellings, word))
            return true;
    return false;
}

bool paste_is_own(const Paste *paste, Span span) {
    return span.offset < paste->own_length;
}

void paste_tell(Paste *paste, const char *guess) {
    if (guess)
        report(paste, SEVERITY_NOTE, (Span){0, 0}, guess);
}

// The source under the name and the line numbers of the file in which `span` lies.
static Source file_at(const Paste *paste, Span span) {
    Source file = *paste->source;
    for (int line = paste_is_own(paste, span) ? 0 : source_line(&file, span.offset); line > 0;
         line--) {
        Span note = source_line_span(&file, line);
        int skip = (int)strlen(FILE_NOTE);
        if (strncmp(file.text + note.offset, FILE_NOTE, (size_t)skip) != 0)
            continue;
        file.name = span_text(paste->arena, &file, (Span){note.offset + skip, note.length - skip});
        file.lines_before = -line;
        break;
    }
    return file;
}

void paste_report(const Paste *paste, Diagnostics *diagnostics, Severity severity, Span span,
                  const char *message) {
    Source file = file_at(paste, span);
    diagnostics_add(diagnostics, severity, &file, span, "%s", message);
}

int paste_line(const Paste *paste, Span span) {
    return file_at(paste, span).lines_before + source_line(paste->source, span.offset);
}

const char *paste_place(const Paste *paste, Span span) {
    bool is_own = paste_is_own(paste, span);
    return arena_format(paste->arena, "line %d%s%s", paste_line(paste, span), is_own ? "" : " of ",
                        is_own ? "" : file_at(paste, span).name);
}

void paste_pad(Paste *paste) {
    enum { LOOKAHEAD = 16 };
    Lexeme end = paste->lexemes.items[paste->lexemes.count - 1];
    end.remarks = NULL;
    for (int k = 0; k < LOOKAHEAD; k++)
        LIST_ADD(paste->lexemes, end);
    paste->lexemes.count -= LOOKAHEAD;
}

void paste_take_spare(Paste *paste) {
    Lexemes written = paste->lexemes;
    paste->lexemes = paste->spare;
    paste->spare = written;
    paste->spare.count = 0;
    paste_pad(paste);
}

void paste_free(Paste *paste) {
    free(paste->lexemes.items);
    free(paste->spare.items);
    diagnostics_free(&paste->guesses);
}

bool lexeme_in(const Lexeme *lexeme, const char *spellings) {
    return (lexeme->kind == LEXEME_WORD || lexeme->kind == LEXEME_SYMBOL) &&
           word_in(lexeme->folded, spellings);
}
