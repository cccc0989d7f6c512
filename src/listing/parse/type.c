// Modifiers, the names of types, and casts.
#include "listing/parse/parser.h"

#include <string.h>

enum { LONGEST_TYPE_ARGUMENT = 32 };

static const char *const PRIMITIVES =
    "int integer integers bool boolean booleans bit bits long short char byte void float double "
    "_bool unsigned signed natural nat semaphore semaphores auto";

bool at_known_type(const Reader *r, const Lexeme *lexeme) {
    size_t length = strlen(lexeme->text);
    return lexeme->kind == LEXEME_WORD &&
           (lexeme_in(lexeme, PRIMITIVES) || word_in(lexeme->text, "LPVOID PVOID DWORD") ||
            table_get(&r->outline->aliases, lexeme->text) ||
            table_get(&r->outline->classes, lexeme->text) ||
            strncmp(lexeme->folded, "atomic", 6) == 0 ||
            (length > 2 && strcmp(lexeme->text + length - 2, "_t") == 0));
}

static bool skip_annotation(Reader *r) {
    if (!r->loose && reader_at(r, "[") && lexeme_in(r->at + 1, "[")) {
        reader_skip(r);
        return true;
    }
    if (r->loose && reader_at(r, "processor process thread") &&
        lexeme_in(r->at + 1, "private local"))
        return reader_take(r);
    if (reader_accept(r, "@")) {
        do
            reader_take(r);
        while (reader_accept(r, "."));
    } else if (!reader_accept(r, "__attribute__ alignas _Alignas __declspec")) {
        return false;
    }
    if (reader_at(r, "(") && !r->at->starts_line)
        reader_skip(r);
    return true;
}

// The <T> of a generic method
static bool skip_type_parameters(Reader *r) {
    if (r->paste->language != LANGUAGE_JAVA || !reader_at(r, "<") ||
        !lexeme_in(r->at + 2, "> , extends"))
        return false;
    while (r->at->kind && !reader_at(r, "( ;") && !reader_accept(r, "> >>"))
        reader_take(r);
    return true;
}

static bool at_modifier(const Reader *r) {
    static const char *const always =
        "public private protected static final const volatile extern inline __inline __inline__ "
        "synchronized abstract transient constexpr mutable virtual explicit _Atomic __thread "
        "_Thread_local thread_local register restrict __restrict typename __always_inline";
    static const char *const before_a_name =
        "shared global local let mut var variable variables constant atomic common ref binary";
    if (r->at->kind != LEXEME_WORD || lexeme_in(r->at + 1, "= := [ ; ."))
        return false;
    if (reader_at(r, always))
        return !lexeme_in(r->at + 1, "( :");
    return reader_at(r, before_a_name) && r->at[1].kind == LEXEME_WORD &&
           !(reader_at(r, "atomic") && (r->at[1].starts_line || lexeme_in(r->at + 1, "do begin")));
}

bool read_modifiers(Reader *r, TypeName *type) {
    const Lexeme *start = r->at;
    for (;;) {
        if (skip_annotation(r) || skip_type_parameters(r))
            continue;
        if (!at_modifier(r))
            return r->at > start;
        const Lexeme *word = reader_take(r);
        type->is_volatile |= lexeme_in(word, "volatile");
        type->is_atomic |= lexeme_in(word, "_atomic atomic");
        type->is_const |= lexeme_in(word, "const final constant constexpr");
        type->is_static |= lexeme_in(word, "static");
        type->is_static |= r->paste->language == LANGUAGE_C && r->braces > 0 &&
                           lexeme_in(word, "thread_local _thread_local __thread");
        type->is_shared |= lexeme_in(word, "shared global common");
        type->is_synchronized |= lexeme_in(word, "synchronized");
        type->is_local |= lexeme_in(word, "local __thread _thread_local thread_local") ||
                          (r->loose && lexeme_in(word, "private") && !paste_has(r->paste, "class"));
    }
}

// <Integer>, <>, <Node<T>>; takes nothing if this is a comparison instead
static void type_argument(Reader *r, TypeName *type) {
    if (reader_accept(r, "<>") || !reader_at(r, "<"))
        return;
    Lexeme *at = r->at;
    for (int depth = 0; at - r->at < LONGEST_TYPE_ARGUMENT; at++) {
        if (at->kind != LEXEME_WORD && at->kind != LEXEME_NUMBER &&
            !lexeme_in(at, "< > >> , . :: ? [ ] *"))
            return;
        depth += lexeme_in(at, "<") - lexeme_in(at, ">") - 2 * lexeme_in(at, ">>");
        if (depth <= 0) {
            type->is_unsigned = lexeme_in(r->at + 1, "unsigned");
            const Lexeme *word = r->at + 1;
            while (word + 2 < at && lexeme_in(word + 1, ". ::"))
                word += 2;
            type->argument = word[type->is_unsigned && at - r->at > 2].text;
            r->at = at + 1;
            return;
        }
    }
}

static void pointers_and_brackets(Reader *r, TypeName *type) {
    for (;;) {
        if (reader_accept(r, "*")) {
            type->pointers++;
        } else if (reader_at(r, "&") || (reader_at(r, "&&") && at_known_type(r, r->at - 1))) {
            type->is_reference = reader_take(r);
        } else if (r->paste->language == LANGUAGE_JAVA && reader_accept(r, "...")) {
            type->dimensions++;
        } else if (reader_at(r, "[") && lexeme_in(r->at + 1, "]")) {
            r->at += 2;
            type->dimensions++;
        } else if (reader_at(r, "WINAPI CALLBACK APIENTRY __stdcall __cdecl")) {
            reader_take(r);
        } else if (!reader_at(r, "const volatile _Atomic restrict __attribute__") ||
                   !read_modifiers(r, type)) {
            return;
        }
    }
}

// C++: what atomic<T>, vector<T>, unique_ptr<T> and array<T, size> make of T
static void wrapped_type(Reader *r, TypeName *type) {
    const char *wrapper = type->name;
    reader_descend(r);
    reader_take(r);
    read_modifiers(r, type);
    read_type_name(r, type);
    if (word_in(wrapper, "array")) {
        reader_expect(r, ",");
        Syntax *size = read_operand(r, OPERATOR_ADD);
        size->next = type->sizes;
        type->sizes = size;
    }
    if (reader_at(r, ">>"))
        r->at->text = r->at->folded = ">"; // one of the two is taken
    else
        reader_expect(r, ">");
    type->is_atomic |= word_in(wrapper, "atomic");
    if (word_in(wrapper, "atomic") && !type->pointers && name_has(type->name, "t") &&
        library_sort(type->name) == SORT_OBJECT && !table_get(&r->outline->aliases, type->name) &&
        !table_get(&r->outline->classes, type->name))
        type->name = "int"; // a typedef that the listing leaves out

    type->is_list |= word_in(wrapper, "vector");
    bool is_pointer = word_in(wrapper, "unique_ptr shared_ptr make_unique make_shared");
    type->pointers += is_pointer;
    type->dimensions += word_in(wrapper, "vector") - (is_pointer && type->dimensions);
    reader_ascend(r);
}

void read_type_name(Reader *r, TypeName *type) {
    reader_accept(r, "struct enum union");
    if (reader_at(r, "_Atomic typeof __typeof__") && lexeme_in(r->at + 1, "(")) {
        type->is_atomic |= reader_at(r, "_Atomic");
        r->at += 2;
        reader_descend(r);
        read_modifiers(r, type);
        read_type_name(r, type);
        reader_ascend(r);
        reader_expect(r, ")");
    } else {
        type->name = reader_name(r);
    }
    if (word_in(type->name, "LPVOID PVOID")) {
        type->name = "void";
        type->pointers++;
    }
    type->is_unsigned |= word_in(type->name, "unsigned");
    while (word_in(type->name, "unsigned signed long short") &&
           reader_at(r, "int long short char double")) {
        const char *word = reader_take(r)->text;
        type->name = word_in(type->name, "short") ? type->name : word;
    }
    while (reader_at(r, ". ::") && r->at[1].kind == LEXEME_WORD && !lexeme_in(r->at + 1, "new") &&
           !lexeme_in(r->at + 2, "(")) {
        reader_take(r);
        type->name = reader_take(r)->text;
    }
    bool is_wrapper =
        r->paste->language == LANGUAGE_C && reader_at(r, "<") &&
        word_in(type->name, "array atomic vector unique_ptr shared_ptr make_unique make_shared");
    if (is_wrapper && (!word_in(type->name, "array") || lexeme_in(r->at - 2, "::") ||
                       lexeme_in(r->at + 1, "std") || at_known_type(r, r->at + 1)))
        wrapped_type(r, type);
    else
        type_argument(r, type);
    if (reader_at(r, "::") && lexeme_in(r->at - 1, ">") && reader_take(r))
        type->name = reader_name(r);
    if (type->is_list && lexeme_in(r->at - 1, ">") && reader_accept(r, "*"))
        type->is_list_pointer = true;
    pointers_and_brackets(r, type);
}

// Two words might as well be a step in English, so something more must show that the first is a
// type.
static bool declares_loosely(const Reader *r, const Lexeme *type) {
    Sort sort = library_sort(type->text);
    const Lexeme *bracket = lexeme_in(r->at + 1, "[") ? reader_partner(r, r->at + 1) : NULL;
    if (r->at != type + 1 || r->at->kind != LEXEME_WORD || r->at->starts_line)
        return false;
    if (sort >= SORT_MUTEX && sort <= SORT_SEMAPHORE)
        return true;
    return lexeme_in(type, "item items message msg data datum text buffer element elem object type "
                           "t dato recurso") &&
           (bracket ? bracket[1].starts_line || lexeme_in(bracket + 1, "; ,")
                    : r->at[1].starts_line || lexeme_in(r->at + 1, "; , )"));
}

bool read_declared_type(Reader *r, TypeName *type) {
    Lexeme *start = r->at;
    TypeName read = {0};
    bool has_modifiers = read_modifiers(r, &read);
    Lexeme *name = r->at;
    TypeName untyped = read;
    if (name->kind == LEXEME_WORD && !reader_at(r, "new return else goto do throw delete")) {
        bool is_sure = has_modifiers || at_known_type(r, name) || reader_at(r, "struct enum");
        read_type_name(r, &read);
        is_sure |= r->loose && declares_loosely(r, name);
        bool is_named =
            r->at->kind == LEXEME_WORD &&
            !(r->loose && r->at->starts_line &&
              !(is_sure && lexeme_in(r->at + 1, "[ ; ,") && !lexeme_in(name, "integer")));
        bool looks_declared = lexeme_in(r->at + (r->at->kind != LEXEME_END), "= ; , ( ) [ : { ::");
        if (is_named && (is_sure || (!r->loose && looks_declared) || read.dimensions)) {
            *type = read;
            return true;
        }
    }
    // `const N = 2`, and a constructor
    bool is_untyped = has_modifiers && name->kind == LEXEME_WORD;
    r->at = is_untyped ? name : start;
    *type = untyped;
    return is_untyped;
}

bool read_cast(Reader *r, TypeName *type) {
    Lexeme *start = r->at, *closer = reader_at(r, "(") ? reader_partner(r, r->at) : NULL;
    if (!closer || start[1].kind != LEXEME_WORD)
        return false;
    reader_take(r);
    bool is_sure = read_modifiers(r, type) || at_known_type(r, r->at) || reader_at(r, "struct");
    if (r->at->kind == LEXEME_WORD)
        read_type_name(r, type);
    bool is_capitalised =
        !r->loose && type->name && type->name[0] >= 'A' && type->name[0] <= 'Z' &&
        (strpbrk(type->name, "abcdefghijklmnopqrstuvwxyz") || r->paste->language == LANGUAGE_JAVA);
    bool is_operand = closer[1].kind == LEXEME_WORD || closer[1].kind == LEXEME_NUMBER ||
                      closer[1].kind == LEXEME_REAL || closer[1].kind == LEXEME_STRING ||
                      lexeme_in(closer + 1, "(");
    is_sure |= type->pointers || type->dimensions;
    bool is_cast =
        r->at == closer &&
        ((is_sure &&
          (is_operand || lexeme_in(closer + 1, r->loose ? "& * - ! ~" : "& * - ! ~ { ++"))) ||
         (is_capitalised && is_operand));
    r->at = is_cast ? closer + 1 : start;
    return is_cast;
}

// enumerators = name ["=" expression] {"," name ["=" expression]}
void read_enumerators(Reader *r, const char *closer) {
    const Syntax *previous = NULL;
    while (!reader_accept(r, closer)) {
        Syntax *constant = reader_begin(r, SYNTAX_VARIABLE);
        constant->type = (TypeName){.name = "int", .is_const = true};
        constant->name = reader_name(r);
        Syntax *one = reader_leaf(r, SYNTAX_NUMBER, constant->span, previous != NULL);
        if (reader_at(r, "("))
            reader_skip(r);
        if (reader_accept(r, "="))
            constant->right = read_expression(r);
        else if (previous)
            constant->right = reader_binary(r, SYNTAX_BINARY, OPERATOR_ADD,
                                            reader_named(r, previous->name, constant->span), one);
        else
            constant->right = one;
        if (!word_in(constant->name, "true false TRUE FALSE True False")) {
            syntax_list_add(&r->enumerators, constant);
            previous = constant;
        }
        bool has_members = r->paste->language == LANGUAGE_JAVA && reader_at(r, ";");
        while (has_members && r->at->kind && !reader_at(r, closer))
            reader_skip(r);
        if (!reader_at(r, closer) && !reader_accept(r, ", ;"))
            reader_expected(r, "',' between the names");
    }
}
