// Text to lexemes, whatever the typography.
#ifndef LISTING_SCAN_SCAN_H
#define LISTING_SCAN_SCAN_H

#include "listing/common/paste.h"

// The stages that fill in the lexemes, in order.
void scan_notes(Paste *paste);
void scan_listing(Paste *paste);
void scan_words(Paste *paste);
void scan_keywords(Paste *paste);
void scan_flags(Paste *paste);
void scan_lines(Paste *paste);
void scan_definitions(Paste *paste);
void scan_prose(Paste *paste);
void expand_macros(Paste *paste);
void scan_brackets(Paste *paste);

// The text to scan: a copy of the source, of the same length, with all but code blanked out.
// Two listings printed side by side give two copies, and so does one with C headers, which come
// first; otherwise the second is NULL.
void scan_layout(Paste *paste, const char *columns[2]);
// If the text is assembly, says so, and blanks out its comments and the signs before its numbers.
void scan_assembly(Paste *paste, char *text);

// "Java" or "C", if the file's name or a note in its text says so; else NULL.
const char *dialect_by_name(const Source *source);
const char *dialect_by_note(const Source *source);
Language recognise_language(const Paste *paste);
bool recognise_foreign(const Paste *paste);

#endif
