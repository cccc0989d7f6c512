// GCC's inline assembly for x86, where each instruction has its destination last.
#include "listing/parse/assembler.h"
#include "listing/parse/parser.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OPERANDS = 10 };

// "+r"(value), as it follows the instructions
typedef struct {
    const char *name, *constraint;
    Syntax *value;
    Syntax *place; // what %0 or %[name] stands for: the value itself, or a register
} Operand;

typedef struct {
    Assembler assembler;
    Operand operands[MOST_OPERANDS];
    int count;
    const char *text; // what is left of the instructions
} Inline;

static void place_operand(Inline *in, Operand *operand) {
    Assembler *a = &in->assembler;
    const char *constraint = operand->constraint, *same = strpbrk(constraint, "0123456789"),
               *fixed = strpbrk(constraint, "abcd");
    if (same && in->operands + (*same - '0') < operand)
        operand->place = in->operands[*same - '0'].place;
    else if (strpbrk(constraint, "min"))
        operand->place = operand->value;
    else
        operand->place =
            assembler_register(a, fixed ? arena_format(a->arena, "%cx", *fixed)
                                        : arena_format(a->arena, "operand_%d", in->count));
    if (!strchr(constraint, '=') && operand->place != operand->value &&
        !(same && in->operands[*same - '0'].value == operand->place))
        assembler_add(a, "mov", operand->place, operand->value);
}

// operands = {["[" name "]"] string "(" expression ")" | anything else}
static void read_operands(Reader *r, const Lexeme *end, Inline *in) {
    while (r->at < end) {
        const Lexeme *constraint = reader_take(r);
        if (constraint->kind != LEXEME_STRING || !reader_at(r, "("))
            continue;
        if (in->count == MOST_OPERANDS)
            paste_fail_limit(r->paste, constraint->span, MOST_OPERANDS, "operands");
        Operand *operand = &in->operands[in->count];
        *operand = (Operand){lexeme_in(constraint - 1, "]") ? constraint[-2].folded : "",
                             constraint->text, read_primary(r), NULL};
        place_operand(in, operand);
        in->count++;
    }
}

static const char *take_word(Inline *in) {
    in->text += strspn(in->text, " \t;,");
    size_t length = strcspn(in->text, " \t;,:");
    length += in->text[length] == ':';
    in->text += length;
    return arena_string(in->assembler.arena, in->text - length, length);
}

// $1, %0, %b0, %[name], %%eax, or any of these in parentheses; NULL for anything else
static Syntax *operand_named(Inline *in, const char *word) {
    Assembler *a = &in->assembler;
    size_t length = strlen(word);
    if (length > 2 && word[0] == '(' && word[1] == '%' && word[length - 1] == ')') {
        Syntax *pointer = operand_named(in, arena_string(a->arena, word + 1, length - 2));
        return pointer ? syntax_pair(a->arena, SYNTAX_POINTEE, OPERATOR_NONE, pointer, NULL) : NULL;
    }
    if (word[0] == '$')
        return syntax_number(a->arena, (double)strtol(word + 1, NULL, 0), a->span);
    if (strncmp(word, "%%", 2) == 0 && length > 3) {
        const char *name = word + 2 + (length == 5 && strchr("er", word[2]));
        return assembler_register(a, name[1] == 'l' ? arena_format(a->arena, "%cx", *name) : name);
    }
    for (int k = 0; k < in->count && word[0] == '%' && length > 1; k++)
        if (word[length - 1] == '0' + k ||
            strcmp(word, arena_format(a->arena, "%%[%s]", in->operands[k].name)) == 0)
            return arena_copy(a->arena, in->operands[k].place, 1, sizeof(Syntax));
    return NULL;
}

// `1:` is jumped to as 1b or 1f.
static const char *label_named(const Inline *in, const char *word) {
    bool is_numbered = word[0] >= '0' && word[0] <= '9';
    return arena_format(in->assembler.arena, "%s%.*s_%d", is_numbered ? "at_" : "",
                        (int)strcspn(word, is_numbered ? "bf:" : ":%"), word + (*word == '.'),
                        in->assembler.span.offset);
}

// False at anything that is not known.
static bool assemble(Inline *in) {
    Assembler *a = &in->assembler;
    for (const char *word; *(word = take_word(in));) {
        int arity = assembler_arity(word);
        if (strchr(word, ':')) {
            syntax_list_add(&a->statements,
                            syntax_named(a->arena, SYNTAX_LABEL, label_named(in, word), a->span));
        } else if (word_in(word, "lock")) {
            a->is_locked = true;
        } else if (assembler_jumps(word)) {
            assembler_add(a, word, &(Syntax){.name = label_named(in, take_word(in))}, NULL);
        } else {
            Syntax *from = arity > 1 ? operand_named(in, take_word(in)) : NULL,
                   *to = arity > 0 ? operand_named(in, take_word(in)) : NULL;
            if (arity < 0 || (arity > 0 && !to) || (arity > 1 && !from) ||
                name_has(word, "call ret"))
                return false;
            assembler_add(a, word, to, from);
        }
    }
    for (const Operand *operand = in->operands; operand < in->operands + in->count; operand++)
        if (strpbrk(operand->constraint, "=+") && operand->place != operand->value)
            assembler_add(a, "mov", operand->value, operand->place);
    return true;
}

// asm = ("asm" | "__asm__") ["volatile"] "(" string {string} operands ")"
Syntax *read_inline_assembly(Reader *r) {
    Syntax *syntax = reader_begin(r, SYNTAX_ASSEMBLY);
    while (r->at->kind == LEXEME_WORD)
        reader_take(r);
    Lexeme *end = reader_partner(r, r->at);
    reader_expect(r, "(");
    Buffer text = {0};
    while (r->at->kind == LEXEME_STRING)
        buffer_format(&text, "%s ", reader_take(r)->folded);
    syntax->name = arena_string(r->paste->arena, buffer_text(&text), text.length);
    buffer_free(&text);
    if (!end)
        reader_expected(r, "')'");
    Inline in = {.assembler = {.arena = r->paste->arena, .span = syntax->span},
                 .text = syntax->name};
    if (end->span.offset > syntax->span.offset)
        in.assembler.span = span_join(syntax->span, end->span);
    read_operands(r, end, &in);
    reader_expect(r, ")");
    if ((in.count || strchr(syntax->name, ':')) && assemble(&in))
        syntax->body = assembler_block(&in.assembler, in.assembler.span);
    return reader_finish(r, syntax);
}
