// The few machine instructions that locks are made of, as ordinary statements. Registers and the
// zero flag become locals. assembly.c reads a textbook's notation, and assembly_inline.c GCC's.
#ifndef LISTING_PARSE_ASSEMBLER_H
#define LISTING_PARSE_ASSEMBLER_H

#include "listing/parse/syntax.h"

typedef struct {
    Arena *arena;
    Span span;      // of the instruction in hand
    bool is_locked; // it has x86's `lock` prefix
    SyntaxList registers, statements;
} Assembler;

// How many operands it takes, or -1 if it is not known. A suffix for the size is allowed.
int assembler_arity(const char *mnemonic);
bool assembler_jumps(const char *mnemonic);
// The operand of a jump is a SYNTAX_NAME, and `from` is NULL if there is just one.
void assembler_add(Assembler *a, const char *mnemonic, const Syntax *to, const Syntax *from);
// Declares it at its first use.
Syntax *assembler_register(Assembler *a, const char *name);
Syntax *assembler_block(Assembler *a, Span span);

#endif
