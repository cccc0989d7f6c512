// Classes, structs, enumerations, typedefs, and functions that start with a type.
#include "listing/parse/parser.h"

#include <string.h>

static void add_alias(Reader *r, const char *name, TypeName type) {
    table_set(&r->outline->aliases, r->paste->arena, name,
              arena_copy(r->paste->arena, &type, 1, sizeof type));
}

// Lock &operator=(const Lock &) = delete; on a line of its own
static bool skip_deleted(Reader *r) {
    Lexeme *end = r->at;
    while (end->kind && !lexeme_in(end, "; { }") && (end == r->at || !end->starts_line))
        end++;
    bool is_deleted = r->paste->language == LANGUAGE_C && end - r->at > 2 && lexeme_in(end, ";") &&
                      lexeme_in(end - 1, "delete") && lexeme_in(end - 2, "=");
    r->at = is_deleted ? end + 1 : r->at;
    return is_deleted;
}

bool skip_boilerplate(Reader *r) {
    if (skip_deleted(r))
        return true;
    if (reader_at(r, "public private protected") && lexeme_in(r->at + 1, ":")) {
        r->at += 2;
        return true;
    }
    if (reader_at(r, "extern") && r->at[1].kind == LEXEME_STRING) {
        r->at += 2 + lexeme_in(r->at + 2, "{");
        return true;
    }
    if (reader_at(r, "class struct") && r->at[1].kind == LEXEME_WORD && lexeme_in(r->at + 2, ";")) {
        r->at += 3;
        return true;
    }
    if (reader_at(r, "namespace") && r->paste->language == LANGUAGE_C) {
        while (r->at->kind && !reader_accept(r, "{ ;"))
            reader_take(r);
        return true;
    }
    if (!r->loose && (reader_at(r, "template") && lexeme_in(r->at + 1, "<"))) {
        while (r->at->kind && !reader_accept(r, "> >> <>"))
            reader_take(r);
        return true;
    }
    if (reader_at(r, "using") && lexeme_in(r->at + 2, "=") && r->at[3].kind == LEXEME_WORD)
        return false;
    if (!reader_at(r, "static_assert") &&
        (!reader_at(r, "import package using friend") || r->at[1].kind != LEXEME_WORD))
        return reader_accept(r, ";");
    do
        reader_take(r);
    while (!r->at->starts_line && !reader_at(r, ";"));
    return true;
}

// C++: Lock() : held(false), next{0} {...}
static Syntax *member_initialisers(Reader *r) {
    SyntaxList list = {0};
    do {
        Span span = r->at->span;
        Syntax *field = syntax_new(r->paste->arena, SYNTAX_MEMBER, span);
        field->left = reader_named(r, "this", span);
        field->name = reader_name(r);
        Syntax *values = reader_begin(r, SYNTAX_VALUES);
        values->list = read_list(r, lexeme_in(reader_take(r), "(") ? ")" : "}");
        syntax_list_add(&list, reader_binary(r, SYNTAX_ASSIGN, OPERATOR_NONE, field, values));
    } while (reader_accept(r, ","));
    return list.first;
}

// function = name parameters ["throws" ...] (body | ";")
static Syntax *function(Reader *r, const Lexeme *header, TypeName type) {
    Syntax *syntax = reader_begin(r, SYNTAX_FUNCTION);
    syntax->type = type;
    syntax->name = reader_name(r);
    syntax->list = read_parameters(r);
    if (reader_at(r, "throws const noexcept override final volatile __attribute__"))
        while (r->at->kind == LEXEME_WORD || reader_at(r, ", . ("))
            reader_skip(r);
    if (!r->loose && reader_accept(r, "->"))
        read_type_name(r, &syntax->type);
    if (!r->loose && reader_accept(r, "="))
        reader_take(r); // default, delete or 0
    SyntaxList statements = {0};
    if (reader_accept(r, ":") && !r->loose)
        syntax_list_add(&statements, member_initialisers(r));
    if (reader_accept(r, ";") && !reader_at(r, "{")) // a stray one is a misprint
        return syntax;
    if (!r->loose && !reader_at(r, "{"))
        reader_expected(r, "'{'");
    r->in_semaphore = reader_may_schedule(r, syntax->name);
    syntax->body = read_body(r, header, CONSTRUCT_ROUTINE);
    r->in_semaphore = false;
    accept_closer(r, header, CONSTRUCT_ROUTINE);
    syntax_list_add(&statements, syntax->body->list);
    syntax->body->list = statements.first;
    return syntax;
}

static bool has_field(const Syntax *class, const char *name) {
    const Syntax *item = class->list;
    while (item && !(item->kind == SYNTAX_VARIABLE && word_in(item->name, name)))
        item = item->next;
    return item != NULL;
}

// C++: void Lock::acquire() {...} joins its class.
static Syntax *outside_method(Reader *r, const Lexeme *header, TypeName type, Syntax *class) {
    r->at += 2;
    reader_accept(r, "~");
    bool is_destructor = lexeme_in(r->at - 1, "~");
    type.is_static = !lexeme_in(r->at + 1, "(") || has_field(class, r->at->text);
    Syntax *method = type.is_static ? read_declarators(r, type) : function(r, header, type);
    for (const Syntax *earlier = class->list; earlier; earlier = earlier->next)
        if (earlier->name && strcmp(earlier->name, method->name) == 0)
            method->type.is_static |= earlier->type.is_static;
    method->name = is_destructor ? "~" : method->name;
    method->next = class->list;
    class->list = method;
    return reader_begin(r, SYNTAX_BLOCK);
}

static bool at_method_of_unknown_class(const Reader *r, bool is_typed) {
    return r->paste->language == LANGUAGE_C && r->braces == 0 && r->at->kind == LEXEME_WORD &&
           lexeme_in(r->at + 1, "::") && lexeme_in(r->at + 3, "(") &&
           (is_typed || strcmp(r->at->text, r->at[2].text) == 0);
}

// With no header to say what the class holds, there is one object, and its fields are globals.
static Syntax *method_alone(Reader *r, const Lexeme *header, TypeName type) {
    const char *class = r->at->text;
    paste_note(
        r->paste,
        "the class %s is not defined in this file, so its fields are taken as shared variables",
        class);
    r->at += 2;
    Syntax *method = function(r, header, type);
    if (strcmp(method->name, class) == 0)
        method->name = arena_format(r->paste->arena, "init_%s", class);
    return method;
}

Syntax *read_typed_member(Reader *r) {
    const Lexeme *header = r->at;
    TypeName type = {0};
    if (at_pascal_declaration(r))
        return read_declaration(r);
    bool is_typed = read_declared_type(r, &type);
    Syntax *class =
        r->at->kind == LEXEME_WORD ? table_get(&r->outline->classes, r->at->text) : NULL;
    if (class && lexeme_in(r->at + 1, "::"))
        return outside_method(r, header, type, class);
    if (at_method_of_unknown_class(r, is_typed))
        return method_alone(r, header, type);
    if (is_typed && r->paste->language == LANGUAGE_C && r->braces == 0 &&
        lexeme_in(r->at + 1, "::") && lexeme_in(r->at + 3, "= ;"))
        r->at += 2; // a static field of such a class
    const Lexeme *opener = r->at + (r->at->kind == LEXEME_WORD);
    const Lexeme *closer = lexeme_in(opener, "(") ? reader_partner(r, opener) : NULL;
    bool has_value = closer && (opener[1].kind == LEXEME_NUMBER ||
                                lexeme_in(opener + 1, "true false initially nullptr null") ||
                                (is_typed && lexeme_in(closer + 1, ";") && closer == opener + 2 &&
                                 r->braces == 0 && !at_known_type(r, opener + 1)));
    if (closer && !has_value && (is_typed || class || (!r->loose && lexeme_in(closer + 1, "{"))))
        return function(r, header, type);
    if (!is_typed)
        return NULL;
    Syntax *variables = read_declarators(r, type);
    if (!reader_accept(r, "; ,") && !r->at->starts_line)
        reader_expected(r, "';'");
    return variables;
}

static Syntax *member(Reader *r) {
    SyntaxList items = {0};
    if (read_type_definition(r, &items))
        return items.first;
    bool is_static = reader_at(r, "static") && lexeme_in(r->at + 1, "{") && reader_take(r);
    if (reader_at(r, "{")) {
        Syntax *block = read_block(r);
        block->type.is_static = is_static;
        return block;
    }
    if (reader_at(r, "virtual") && lexeme_in(r->at + 1, "~"))
        reader_take(r);
    if (reader_accept(r, "~")) {
        Syntax *destructor = function(r, r->at, (TypeName){0});
        destructor->name = "~";
        return destructor;
    }
    Syntax *syntax = read_typed_member(r);
    if (!syntax)
        reader_expected(r, "a field or a method");
    return syntax;
}

void read_class_body(Reader *r, Syntax *class) {
    SyntaxList members = {0};
    const Lexeme *opener = r->at;
    int brackets = r->brackets;
    reader_expect(r, "{");
    reader_descend(r);
    r->brackets = 0;
    r->braces++;
    // A slide often stops short of the last brace.
    while (r->at->kind && !reader_at(r, "}"))
        if (!skip_boilerplate(r) && !reader_accept(r, "... .."))
            syntax_list_add(&members, reader_recover(r, member));
    if (!reader_accept(r, "}"))
        paste_warn(r->paste, opener->span, "this '{' is never closed");
    r->braces--;
    r->brackets = brackets;
    reader_ascend(r);
    class->list = members.first;
}

// class = ("class" | "struct") [name] ["extends" name] ... "{" {member} "}"
static Syntax *class_definition(Reader *r, bool is_static) {
    const Lexeme *word = reader_take(r);
    bool is_interface = lexeme_in(word, "interface");
    TypeName ignored = {0};
    read_modifiers(r, &ignored);
    Syntax *class = reader_begin(r, SYNTAX_CLASS);
    class->name = reader_at(r, "{")
                      ? arena_format(r->paste->arena, "struct at %d", class->span.offset)
                      : reader_name(r);
    while (r->at->kind && !reader_at(r, "{")) {
        bool is_base = reader_at(r, "extends") || (reader_at(r, "public") && !class->type.name);
        reader_take(r);
        if (is_base && r->at->kind == LEXEME_WORD && !lexeme_in(r->at + 1, ">"))
            read_type_name(r, &class->type);
    }
    if (class->type.name && word_in(class->name, "Thread") && word_in(class->type.name, "Thread"))
        class->type.name = "java.lang.Thread";
    class->value = lexeme_in(word, "union");
    class->type.is_static = is_static;
    if (is_interface) { // only its constants matter
        read_class_body(r, class);
        for (Syntax *item = class->list, *next; item; item = next) {
            next = item->next;
            item->next = NULL;
            item->type.is_const = true;
            if (item->kind == SYNTAX_VARIABLE)
                syntax_list_add(&r->enumerators, item);
        }
        return NULL;
    }
    // A sibling file may have an inner class of the same name.
    const Syntax *earlier = table_get(&r->outline->classes, class->name);
    if (!earlier || !paste_is_own(r->paste, earlier->span) || paste_is_own(r->paste, class->span))
        table_set(&r->outline->classes, r->paste->arena, class->name, class);
    read_class_body(r, class);
    return class;
}

static bool at_definition(const Reader *r, const char *words) {
    if (!reader_at(r, words))
        return false;
    if (reader_at(r, "class interface"))
        return r->at[1].kind == LEXEME_WORD;
    return lexeme_in(r->at + 1, "{ __attribute__ alignas class") ||
           (r->at[1].kind == LEXEME_WORD && lexeme_in(r->at + 2, "{ : final"));
}

// enum = "enum" [name] "{" enumerators "}"
static void enumeration(Reader *r) {
    reader_take(r);
    reader_accept(r, "class");
    if (!reader_at(r, "{"))
        add_alias(r, reader_name(r), (TypeName){.name = "int", .is_enumeration = true});
    if (reader_accept(r, ":"))
        read_type_name(r, &(TypeName){0});
    reader_expect(r, "{");
    read_enumerators(r, "}");
}

static void define_aliases(Reader *r, const Syntax *names) {
    for (; names; names = names->next) {
        TypeName type = names->type;
        if (names->list)
            paste_fail(r->paste, names->span, "a typedef of an array is not supported");
        if (type.name && !word_in(names->name, type.name) &&
            !word_in(names->name, "bool boolean") &&
            !(library_sort(names->name) == SORT_SEMAPHORE &&
              library_sort(type.name) == SORT_NUMBER && r->paste->is_excerpt))
            add_alias(r, names->name, type);
    }
}

// definition = ["typedef"] modifiers (class | enum | type) [declarators] [";"]
bool read_type_definition(Reader *r, SyntaxList *items) {
    Lexeme *start = r->at;
    TypeName type = {0};
    if (reader_at(r, "using") && lexeme_in(r->at + 2, "=")) {
        r->at += 3;
        read_modifiers(r, &type);
        read_type_name(r, &type);
        add_alias(r, start[1].text, type);
        return true;
    }
    bool is_typedef = reader_accept(r, "typedef");
    read_modifiers(r, &type);
    bool is_java = reader_at(r, "interface") || r->paste->language == LANGUAGE_JAVA;
    if (at_definition(r, "class interface struct union")) {
        Syntax *class = class_definition(r, type.is_static);
        syntax_list_add(items, class);
        type.name = class ? class->name : NULL;
    } else if (at_definition(r, "enum")) {
        enumeration(r);
        type.name = "int";
    } else if (is_typedef) {
        read_type_name(r, &type);
    } else {
        r->at = start;
        return false;
    }
    if (is_java || reader_at(r, ";") ||
        (r->at->starts_line && (!is_typedef || lexeme_in(r->at + 1, "("))))
        return true;
    read_modifiers(r, &type);
    Syntax *names = read_declarators(r, type);
    if (is_typedef)
        define_aliases(r, names);
    else
        syntax_list_add(items, names);
    return true;
}
