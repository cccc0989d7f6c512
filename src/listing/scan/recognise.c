// Which language a text is in, judged from its lexemes alone.
#include "listing/scan/scan.h"

#include <string.h>

const char *dialect_by_name(const Source *source) {
    const char *ending = strrchr(source->name, '.');
    if (ending && word_in(ending, ".c .h .cc .cpp .hpp"))
        return "C";
    return ending && word_in(ending, ".java") ? "Java" : NULL;
}

const char *dialect_by_note(const Source *source) {
    static const char key[] = "//: language ";
    for (int line = source->line_count; line > 0; line--) {
        const char *text = source->text + source_line_span(source, line).offset;
        if (strncmp(text, key, strlen(key)) != 0)
            continue;
        text += strlen(key);
        return text[0] == 'C' ? "C" : text[0] == 'J' ? "Java" : NULL;
    }
    return NULL;
}

static bool any(const Paste *paste, bool (*test)(const Lexeme *at)) {
    for (const Lexeme *at = paste->lexemes.items; at->kind; at++)
        if (test(at))
            return true;
    return false;
}

static bool is_java(const Lexeme *at) {
    return at[1].kind == LEXEME_WORD &&
           word_in(at->text, "class import package public private protected AtomicBoolean "
                             "AtomicInteger AtomicLong ReentrantLock");
}

static bool is_cpp(const Lexeme *at) {
    return (lexeme_in(at + 1, "::") &&
            (lexeme_in(at, "std") || (at[2].kind == LEXEME_WORD && lexeme_in(at + 3, "(") &&
                                      !lexeme_in(at + 2, "while if")))) ||
           (lexeme_in(at, "public private") && lexeme_in(at + 1, ":"));
}

static bool is_c(const Lexeme *at) {
    return (lexeme_in(at, "typedef struct static unsigned extern") && at[1].kind) ||
           strncmp(at->text, "__", 2) == 0 || strncmp(at->text, "atomic_", 7) == 0 ||
           strncmp(at->text, "pthread_", 8) == 0 ||
           (lexeme_in(at, "sem_t") && lexeme_in(at + 1, "*"));
}

// void enter_region(int process) {
static bool is_c_function(const Lexeme *at) {
    return word_in(at->text, "void") && at->kind == LEXEME_WORD && at[1].kind &&
           (lexeme_in(at + 1, "*") || lexeme_in(at + 2, "("));
}

// monitor Buffer {, and not Java's Monitor buffer;
static bool is_monitor(const Lexeme *at) {
    return at->starts_line && lexeme_in(at, "monitor") && at[1].kind == LEXEME_WORD &&
           !at[1].starts_line &&
           (at[2].starts_line || lexeme_in(at + 2, "{") ||
            (lexeme_in(at + 2, ";") && at->column == 0));
}

static bool is_pseudocode(const Lexeme *at) {
    return lexeme_in(at, ":= parbegin cobegin proctype") ||
           (lexeme_in(at, "then") && at[1].kind != LEXEME_SYMBOL) || is_monitor(at) ||
           (at->starts_line && lexeme_in(at, "repeat shared def") &&
            !lexeme_in(at + 1, "= ( [ . ++ -- += -= ->"));
}

static bool is_loose_loop(const Paste *paste) {
    int depth = 0;
    bool in_directive = false;
    for (const Lexeme *at = paste->lexemes.items; at->kind; at++) {
        in_directive = at->starts_line ? lexeme_in(at, "#") : in_directive;
        depth += lexeme_in(at, "{") - lexeme_in(at, "}");
        if (depth == 0 && !in_directive && lexeme_in(at, "while do repeat loop await"))
            return true;
    }
    return false;
}

Language recognise_language(const Paste *paste) {
    bool is_whole_program =
        (paste->has_directives ? paste_has(paste, "include") && paste_has(paste, "main")
                               : paste->is_stated && paste_has(paste, "import package")) &&
        !paste_has(paste, ":=");
    if (!is_whole_program &&
        (paste->is_assembly || any(paste, is_pseudocode) || is_loose_loop(paste)))
        return LANGUAGE_PSEUDOCODE;
    const char *stated = dialect_by_note(paste->source);
    if (stated)
        return strcmp(stated, "C") == 0 ? LANGUAGE_C : LANGUAGE_JAVA;
    if (paste->has_directives || any(paste, is_cpp))
        return LANGUAGE_C;
    if (any(paste, is_java))
        return LANGUAGE_JAVA;
    if (any(paste, is_c))
        return LANGUAGE_C;
    return any(paste, is_c_function) && !paste_has(paste, "boolean and or not")
               ? LANGUAGE_C
               : LANGUAGE_PSEUDOCODE;
}

// What only the core language has.
static bool is_core(const Lexeme *at) {
    if (!at->starts_line || at->kind != LEXEME_WORD)
        return false;
    if (word_in(at->text, "threads"))
        return at[1].kind == LEXEME_NUMBER;
    if (word_in(at->text, "param scheduler invariant require"))
        return at[1].kind == LEXEME_WORD;
    return word_in(at->text, "doorway within") && lexeme_in(at + 1, "{ (");
}

// thread A {, void lock() {
static bool is_core_frame(const Lexeme *at) {
    if (at->kind != LEXEME_WORD)
        return false;
    if (word_in(at->text, "thread"))
        return lexeme_in(at + 1, "{") || (at[1].kind && lexeme_in(at + 2, "{"));
    return word_in(at->text, "void") && word_in(at[1].text, "lock unlock barrier") &&
           lexeme_in(at + 2, "(") && (at[3].kind != LEXEME_WORD || lexeme_in(at + 3, "void"));
}

// What nobody writes by a slip in the core language.
static bool is_foreign(const Lexeme *at) {
    if (is_java(at) || is_cpp(at) || is_c(at) || is_pseudocode(at))
        return true;
    if (at->kind == LEXEME_WORD &&
        word_in(at->text, "boolean TRUE FALSE ThreadID Thread Semaphore self DisableInterrupts"))
        return true;
    if (lexeme_in(at, "exists forall != >= <= && ||") && at->span.length != (int)strlen(at->text))
        return true; // typeset as mathematics
    if (at->starts_line && lexeme_in(at, "lock unlock") && lexeme_in(at + 1, "(") &&
        lexeme_in(at + 3, "{"))
        return true; // with no type
    if (at->starts_line && at->column == 0 && at->kind == LEXEME_WORD && lexeme_in(at + 1, "(") &&
        lexeme_in(at + 2, ")") && lexeme_in(at + 3, "{") &&
        name_has(at->text, "enter leave acquire release"))
        return true;
    if (at->starts_line && at->column == 0 && at->kind == LEXEME_WORD && name_is_p(at->text) &&
        lexeme_in(at + 1, "(") && lexeme_in(at + 3, ")") && lexeme_in(at + 4, "{"))
        return true;
    if (lexeme_in(at, "( ,") && lexeme_in(at + 1, "& *") && at[2].kind == LEXEME_WORD)
        return true;
    if ((lexeme_in(at, "int void") && lexeme_in(at + 1, "* main")) ||
        (at->starts_line && lexeme_in(at, "...") && at[1].starts_line && at->column == 0))
        return true;
    return lexeme_in(at, "critical") && lexeme_in(at + 1, "section region");
}

// Without the core's frame, a critical section or any kind of wait suggests a listing.
static bool suggests_listing(const Lexeme *at) {
    for (const Remark *remark = at[1].remarks; remark; remark = remark->next)
        if (remark->phrase == PHRASE_CRITICAL)
            return true;
    if (at->starts_line && lexeme_in(at + 1, ":") && process_named(at->text).text[0])
        return true;
    return lexeme_in(at, "while await until wait goto process semaphore sem block") ||
           (at->starts_line && lexeme_in(at, "p down") && lexeme_in(at + 1, "(")) ||
           (at->kind == LEXEME_WORD && phrase_of(at->text) == PHRASE_CRITICAL);
}

// One missing semicolon is a mistake. This many, or words for operators, are a way of writing.
enum { HABIT = 3 };

static int count_slips(const Paste *paste) {
    int slips = 0;
    for (const Lexeme *at = paste->lexemes.items; at->kind; at++) {
        bool ends_operand = at->kind == LEXEME_NUMBER ||
                            (at->kind == LEXEME_WORD && !lexeme_in(at, "else do")) ||
                            lexeme_in(at, "]");
        slips += ends_operand &&
                 ((at[1].starts_line && at[1].kind == LEXEME_WORD) || lexeme_in(at + 1, "}"));
        slips += lexeme_in(at, "and or not") && at[1].kind != LEXEME_SYMBOL;
    }
    return slips;
}

static bool has_notes(const Source *source) {
    return strncmp(source->text, "//: ", 4) == 0 || strstr(source->text, "\n//: ");
}

bool recognise_foreign(const Paste *paste) {
    if (dialect_by_note(paste->source))
        return !any(paste, is_core);
    if (any(paste, is_core) || (has_notes(paste->source) && any(paste, is_core_frame)))
        return false;
    if (paste->has_directives || paste->is_assembly || paste->choices.lock ||
        paste->choices.critical || any(paste, is_foreign))
        return true;
    if (any(paste, is_core_frame))
        return paste->has_line_numbers || count_slips(paste) >= HABIT;
    return any(paste, suggests_listing);
}
