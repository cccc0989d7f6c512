#include "listing/parse/outline.h"

#include <stdio.h>
#include <string.h>

// Typedefs and base classes may go round in a circle.
enum { LONGEST_CHAIN = 16, KEY_BYTES = 128 };

typedef struct {
    Paste *paste;
    Outline *outline;
    Link *last_routine;
    Table helpers; // those that a wait calls, once they have been seen
    bool in_wait;
} Indexer;

static Link *link_new(Arena *arena, Syntax *syntax, Link *next) {
    return arena_copy(arena, &(Link){syntax, next}, 1, sizeof(Link));
}

TypeName outline_resolve(const Outline *outline, TypeName type) {
    const TypeName *alias;
    for (int k = 0;
         k < LONGEST_CHAIN && type.name && (alias = table_get(&outline->aliases, type.name)); k++) {
        type.name = alias->name;
        type.argument = alias->argument;
        type.pointers += alias->pointers;
        type.dimensions += alias->dimensions;
        type.is_list |= alias->is_list;
        type.is_enumeration |= alias->is_enumeration;
        type.is_unsigned |= alias->is_unsigned;
        type.is_volatile |= alias->is_volatile;
        type.is_atomic |= alias->is_atomic;
    }
    return type;
}

Syntax *outline_class(const Outline *outline, const char *name) {
    name = outline_resolve(outline, (TypeName){.name = name}).name;
    Syntax *class = name ? table_get(&outline->classes, name) : NULL;
    return class && class->members ? class : NULL;
}

TypeName outline_type_of(const Outline *outline, const Syntax *variable) {
    TypeName type = outline_resolve(outline, variable->type);
    type.dimensions += variable->kind == SYNTAX_VARIABLE ? syntax_count(variable->list) : 0;
    return type;
}

Sort outline_sort(const Outline *outline, TypeName type) {
    if (type.dimensions)
        return SORT_ARRAY;
    type = outline_resolve(outline, type);
    Sort sort = outline_class(outline, type.name) ? SORT_OBJECT : library_sort(type.name);
    if (type.pointers == 1 && type.name && word_in(type.name, "char") && !type.is_unsigned &&
        !type.is_volatile)
        return SORT_TEXT;
    bool is_own_pointer = sort >= SORT_OBJECT || sort == SORT_UNSTATED || sort == SORT_INERT;
    return type.pointers > (int)is_own_pointer ? SORT_POINTER : sort;
}

TypeName outline_item_type(const Outline *outline, TypeName type) {
    if (type.dimensions || type.pointers) {
        *(type.dimensions ? &type.dimensions : &type.pointers) -= 1;
        type.is_list &= type.dimensions > 0;
        return type;
    }
    const char *name = type.name ? type.name : "";
    const Syntax *class = outline_class(outline, name);
    TypeName item = {.name = class ? class->type.argument : type.argument,
                     .is_atomic = name_has(name, "atomic volatile register")};
    if (name_has(name, "int integer long"))
        item.name = "int";
    if (name_has(name, "boolean"))
        item.name = "boolean";
    return outline_resolve(outline, item);
}

Sort outline_base_sort(const Outline *outline, const Syntax *class) {
    for (int k = 0; k < LONGEST_CHAIN && outline_class(outline, class->type.name); k++)
        class = outline_class(outline, class->type.name);
    return class->kind == SYNTAX_CLASS && class->type.name ? library_sort(class->type.name)
                                                           : SORT_OBJECT;
}

bool outline_extends(const Outline *outline, const Syntax *class, const Syntax *base) {
    for (int k = 0; k < LONGEST_CHAIN && class && class != base; k++)
        class = class->kind == SYNTAX_CLASS ? outline_class(outline, class->type.name) : NULL;
    return class == base;
}

static Syntax *member(const Outline *outline, const Syntax *class, const char *key, bool is_field) {
    for (int k = 0; class && class->members && k < LONGEST_CHAIN; k++) {
        Syntax *found =
            table_get(is_field ? &class->members->variables : &class->members->functions, key);
        if (found)
            return found;
        class = outline_class(outline, class->type.name);
    }
    return NULL;
}

Syntax *outline_field(const Outline *outline, const Syntax *class, const char *name) {
    return member(outline, class, name, true);
}

static void method_key(char key[KEY_BYTES], const char *name, int arity) {
    snprintf(key, KEY_BYTES, "%d/%s", arity, name);
}

Syntax *outline_method(const Outline *outline, const Syntax *class, const char *name, int arity) {
    char key[KEY_BYTES];
    method_key(key, name, arity);
    Syntax *method = member(outline, class, key, false);
    return method && strcmp(method->name, name) == 0 ? method : NULL;
}

bool outline_defines(const Outline *outline, const char *name) {
    const Callee *callee = table_get(&outline->callees, name);
    return callee && callee->definitions;
}

static Callee *callee_named(Indexer *x, const char *name) {
    if (!table_get(&x->outline->callees, name))
        table_set(&x->outline->callees, x->paste->arena, name,
                  arena_alloc(x->paste->arena, 1, sizeof(Callee)));
    return table_get(&x->outline->callees, name);
}

// The best takes just the thread count; the next best takes nothing.
static int constructor_rank(const Syntax *constructor) {
    if (!constructor)
        return 0;
    int arity = syntax_count(constructor->list);
    if (constructor->list && arity == 1 && !constructor->list->type.dimensions &&
        constructor->list->type.name &&
        word_in(constructor->list->type.name, "int long unsigned size_t Integer"))
        return 3;
    return arity == 0 ? 2 : 1;
}

static void add_method(Indexer *x, Syntax *class, Syntax *method) {
    char key[KEY_BYTES];
    method_key(key, method->name, syntax_count(method->list));
    const Syntax *earlier = table_get(&class->members->functions, key);
    if (earlier) {
        if (paste_is_own(x->paste, method->span) && paste_is_own(x->paste, earlier->span))
            paste_warn(x->paste, method->span, "%s() is defined twice; the one on line %d is used",
                       method->name, paste_line(x->paste, earlier->span));
        if (!paste_is_own(x->paste, method->span) || paste_is_own(x->paste, earlier->span))
            return;
    }
    // A parameter with a default value may be left out.
    int arity = 0;
    for (const Syntax *parameter = method->list;; parameter = parameter->next, arity++) {
        method_key(key, method->name, arity);
        if (!parameter || parameter->right)
            table_set(&class->members->functions, x->paste->arena,
                      arena_string(x->paste->arena, key, strlen(key)), method);
        if (!parameter)
            break;
    }
    // A class that has been renamed may still have its old constructor, which has no result type.
    bool is_misnamed =
        !method->type.name && x->paste->language == LANGUAGE_JAVA &&
        (syntax_contains(method, SYNTAX_NEW) || syntax_contains(method, SYNTAX_ARRAY)) &&
        (method->list || method->name[0] < 'a');
    if (class->name && (strcmp(class->name, method->name) == 0 || is_misnamed) &&
        constructor_rank(method) > constructor_rank(class->members->constructor))
        class->members->constructor = method;
}

static bool index_class(Syntax *class, void *context) {
    Indexer *x = context;
    Arena *arena = x->paste->arena;
    if (class->kind != SYNTAX_CLASS)
        return false;
    class->members = arena_alloc(arena, 1, sizeof *class->members);
    for (Syntax *item = class->list; item; item = item->next) {
        if (item->kind == SYNTAX_VARIABLE &&
            (item->right || !table_get(&class->members->variables, item->name)))
            table_set(&class->members->variables, arena, item->name, item);
        if (item->kind == SYNTAX_FUNCTION && item->name && item->body)
            add_method(x, class, item);
        for (Syntax *word = item->kind == SYNTAX_UNREADABLE ? item->list : NULL; word;
             word = word->next)
            if (!table_get(&x->outline->unreadable, word->name))
                table_set(&x->outline->unreadable, arena, word->name, item);
    }
    return false;
}

static void index_routine(Indexer *x, Syntax *routine) {
    Link *link = link_new(x->paste->arena, routine, NULL);
    *(x->last_routine ? &x->last_routine->next : &x->outline->routines) = link;
    x->last_routine = link;
    if (routine->kind == SYNTAX_FUNCTION && routine->name) {
        Callee *callee = callee_named(x, routine->name);
        callee->definitions = link_new(x->paste->arena, routine, callee->definitions);
    }
}

static bool index_tested(Syntax *syntax, void *context) {
    Indexer *x = context;
    if (syntax->kind != SYNTAX_NAME && syntax->kind != SYNTAX_MEMBER)
        return false;
    table_set(&x->outline->tested, x->paste->arena, syntax->name, syntax);
    if (x->in_wait)
        table_set(&x->outline->awaited, x->paste->arena, syntax->name, syntax);
    return false;
}

static bool index_awaited_array(Syntax *syntax, void *context) {
    Indexer *x = context;
    if (syntax->kind == SYNTAX_INDEX && syntax_variable_name(syntax))
        table_set(&x->outline->awaited, x->paste->arena, syntax_variable_name(syntax), syntax);
    return false;
}

// while (conflict(me)); waits on the arrays that conflict() looks at.
static bool index_helper(Syntax *call, void *context) {
    Indexer *x = context;
    Syntax *helper = NULL;
    for (const Syntax *class = call->kind == SYNTAX_CALL ? syntax_class(call) : NULL;
         class && !helper; class = syntax_class(class))
        helper = outline_method(x->outline, class, call->name, syntax_count(call->list));
    if (helper && !table_get(&x->helpers, helper->name)) {
        table_set(&x->helpers, x->paste->arena, helper->name, helper);
        syntax_find(helper, index_awaited_array, x);
    }
    return false;
}

// if (--count < 0) wait();
static bool guards_wait(Syntax *syntax) {
    return syntax->kind == SYNTAX_IF &&
           syntax_find(syntax->body, syntax_calls, "wait await pthread_cond_wait") &&
           !syntax_contains(syntax->body, SYNTAX_WHILE);
}

static bool index_use(Syntax *syntax, void *context) {
    Indexer *x = context;
    Arena *arena = x->paste->arena;
    SyntaxKind kind = syntax->kind;
    if ((kind == SYNTAX_FUNCTION || kind == SYNTAX_PROCESS) && syntax->body)
        index_routine(x, syntax);
    if (kind == SYNTAX_CALL || kind == SYNTAX_NEW) {
        Callee *callee = callee_named(x, kind == SYNTAX_NEW ? syntax->type.name : syntax->name);
        callee->calls = link_new(arena, syntax, callee->calls);
    }
    x->in_wait = kind == SYNTAX_WHILE || kind == SYNTAX_DO || kind == SYNTAX_AWAIT ||
                 (x->paste->language != LANGUAGE_PSEUDOCODE && guards_wait(syntax));
    if (x->in_wait || kind == SYNTAX_IF)
        syntax_find(syntax->test, index_tested, x);
    if (x->in_wait)
        syntax_find(syntax->test, index_helper, x);
    if (kind == SYNTAX_GOTO)
        table_set(&x->outline->targets, arena, syntax->name, syntax);

    bool assigns = kind == SYNTAX_ASSIGN || kind == SYNTAX_POSTFIX;
    const char *name = assigns || kind == SYNTAX_INDEX ? syntax_variable_name(syntax->left) : NULL;
    if (name)
        table_set(assigns ? &x->outline->assigned : &x->outline->indexed, arena, name, syntax);
    return false;
}

void outline_index(Paste *paste, Outline *outline) {
    Indexer indexer = {.paste = paste, .outline = outline};
    syntax_find(outline->file, index_class, &indexer);
    syntax_find(outline->file, index_use, &indexer);
    for (const Link *link = outline->routines; link; link = link->next)
        if (syntax_contains(link->syntax, SYNTAX_ASSIGN) ||
            syntax_contains(link->syntax, SYNTAX_POSTFIX))
            outline_mark(paste, outline, link->syntax, MARK_WRITES);
}

void outline_mark(Paste *paste, const Outline *outline, Syntax *routine, Mark mark) {
    for (Link *pending = link_new(paste->arena, routine, NULL); pending;) {
        routine = pending->syntax;
        pending = pending->next;
        routine->marks |= mark;
        Callee *callee = routine->name && routine->kind == SYNTAX_FUNCTION
                             ? table_get(&outline->callees, routine->name)
                             : NULL;
        if (!callee || (callee->marks & mark))
            continue;
        callee->marks |= mark;
        for (const Link *call = callee->calls; call; call = call->next)
            if (syntax_routine(call->syntax))
                pending = link_new(paste->arena, syntax_routine(call->syntax), pending);
    }
}

bool outline_call_has(const Outline *outline, const Syntax *call, Mark mark) {
    const Callee *callee =
        call->kind == SYNTAX_CALL ? table_get(&outline->callees, call->name) : NULL;
    return callee && (callee->marks & mark);
}
