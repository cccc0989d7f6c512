// The cursor over the lexemes, and the parts of the grammar. Private to this folder.
//
// Java and C are read strictly: braces and semicolons decide, and `=` assigns. Pseudocode is read
// loosely: line ends and indentation count too, keywords are in any case, and `=` may compare.
#ifndef LISTING_PARSE_PARSER_H
#define LISTING_PARSE_PARSER_H

#include "listing/parse/outline.h"

typedef struct {
    Paste *paste;
    Outline *outline;
    Lexeme *at; // the next to be taken
    bool loose;
    int nesting;
    int brackets;        // open ones, within which a line end means nothing
    int braces;          // open blocks, within which no process can begin
    int repeats;         // open `repeat` loops, which `forever` would close
    bool in_angles;      // inside <...>, so that a last `>` is no comparison
    bool in_semaphore;   // inside a routine that turns to the scheduler, perhaps in words
    bool has_bare_end;   // some `end` has no `begin`
    unsigned named_ends; // a bit for each Construct that the listing closes by name, as in `od`
    SyntaxList enumerators;
} Reader;

// What has a body.
typedef enum {
    CONSTRUCT_IF,
    CONSTRUCT_WHILE,
    CONSTRUCT_FOR,
    CONSTRUCT_LOOP, // loop, repeat, do, atomic
    CONSTRUCT_ROUTINE,
} Construct;

// parser.c
// Whether the lexeme is one of these; in any case of letters, if the reading is loose.
bool reader_is(const Reader *r, const Lexeme *lexeme, const char *spellings);
bool reader_at(const Reader *r, const char *spellings);
// The same, but not where the word is plainly a variable, as in `done := true`.
bool reader_at_keyword(const Reader *r, const char *words);
Lexeme *reader_take(Reader *r);
bool reader_accept(Reader *r, const char *spellings);
// Only if it goes on with the present line.
bool reader_accept_inline(Reader *r, const char *spellings);
void reader_expect(Reader *r, const char *spelling);
noreturn void reader_expected(Reader *r, const char *what);
const char *reader_name(Reader *r);
// The other bracket of a pair, or NULL.
Lexeme *reader_partner(const Reader *r, const Lexeme *bracket);
// Takes one lexeme, or all up to its closing bracket.
void reader_skip(Reader *r);
void reader_skip_line(Reader *r);
void reader_descend(Reader *r);
void reader_ascend(Reader *r);
// Syntax that starts at the next lexeme; reader_finish extends it to the last one taken.
Syntax *reader_begin(Reader *r, SyntaxKind kind);
Syntax *reader_finish(const Reader *r, Syntax *syntax);
// Syntax that the text only implies.
Syntax *reader_leaf(Reader *r, SyntaxKind kind, Span span, double value);
Syntax *reader_binary(Reader *r, SyntaxKind kind, Operator op, Syntax *left, Syntax *right);
Syntax *reader_not(Reader *r, Syntax *test);
Syntax *reader_named(Reader *r, const char *name, Span span);
// Runs `rule`. If that fails in Java, in C or in the definition of a semaphore, skips the statement
// and returns SYNTAX_UNREADABLE.
Syntax *reader_recover(Reader *r, Syntax *(*rule)(Reader *));
// Takes all up to `end` as SYNTAX_UNREADABLE.
Syntax *reader_words(Reader *r, Lexeme *end, const char *problem);
// Whether a routine of this name may block or wake a thread in words.
bool reader_may_schedule(const Reader *r, const char *name);

// expression.c
Syntax *read_expression(Reader *r);
// An expression that stands as a statement, where `=` always assigns.
Syntax *read_effect(Reader *r);
// What follows `if`, `while` or `until`, with or without parentheses.
Syntax *read_condition(Reader *r);
// An expression with no operator that binds less tightly than `op`.
Syntax *read_operand(Reader *r, Operator op);
// An expression, or a range of them: 0..n-1.
Syntax *read_range(Reader *r);
Syntax *read_unary(Reader *r);

// primary.c
Syntax *read_primary(Reader *r);
// Java's Node::new or this::work, as the lambda that it stands for.
Syntax *method_reference(Reader *r, Syntax *member);
// Up to and including `closer`; the opener has been taken.
Syntax *read_list(Reader *r, const char *closer);
// What may follow the variable of a quantifier or loop: `!= i`, `in 1..n`. NULL if nothing does.
Syntax *read_id_filter(Reader *r, const Lexeme *variable);

// statement.c
// NULL for one that does nothing; a declaration may give several.
Syntax *read_statement(Reader *r);
// The words from here to the end of the statement, if that is all there is; else PHRASE_NONE.
Phrase peek_phrase(const Reader *r, Lexeme **after);

// switch.c
// As a chain of ifs.
Syntax *read_switch(Reader *r);

// loop.c
// NULL if no loop starts here.
Syntax *read_loop(Reader *r);
// Gives `call` back if it is no such loop.
Syntax *as_range_loop(Reader *r, Syntax *call);

// body.c
void survey_closers(Reader *r);
bool at_closer(const Reader *r);
bool at_deeper_line(const Reader *r, const Lexeme *header);
// Adds the sections that the comments just ahead tell of, if they stand right of `column`.
void read_remarks(Reader *r, SyntaxList *list, int column);
// Where blocks are begin and end, braces around mere words are Pascal's comment.
bool at_pascal_comment(const Reader *r);
// { ... } or begin ... end
Syntax *read_block(Reader *r);
// Statements up to whatever closes them.
Syntax *read_sequence(Reader *r);
// Always a block. `header` is the first lexeme of the construct.
Syntax *read_body(Reader *r, const Lexeme *header, Construct construct);
bool accept_closer(Reader *r, const Lexeme *header, Construct construct);

// type.c
bool at_known_type(const Reader *r, const Lexeme *lexeme);
// False if there are none.
bool read_modifiers(Reader *r, TypeName *type);
// The type's name and what follows it, such as `<Integer>[]` or `*`.
void read_type_name(Reader *r, TypeName *type);
// Modifiers and a type, if a name follows them; otherwise takes nothing.
bool read_declared_type(Reader *r, TypeName *type);
// Takes `(type)`, if that is what stands here.
bool read_cast(Reader *r, TypeName *type);
// The names in an enumeration, up to `closer`.
void read_enumerators(Reader *r, const char *closer);

// declaration.c
bool at_pascal_declaration(Reader *r);
// NULL if none starts here.
Syntax *read_declaration(Reader *r);
Syntax *read_declarators(Reader *r, TypeName type);
Syntax *read_parameters(Reader *r);

// class.c
// A class, struct, enum or typedef; false if none starts here.
bool read_type_definition(Reader *r, SyntaxList *items);
// The braces and all between them.
void read_class_body(Reader *r, Syntax *class);
// A function or declaration that starts with a type; NULL if none starts here.
Syntax *read_typed_member(Reader *r);
// Takes imports, access labels and the like; false if there are none.
bool skip_boilerplate(Reader *r);

// assembly.c and assembly_inline.c
Syntax *read_assembled_routine(Reader *r);
Syntax *read_inline_assembly(Reader *r);

// top_level.c
bool at_process_heading(const Reader *r);

#endif
