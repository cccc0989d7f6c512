// If load/java/Collection.java has been appended to a listing, its classes stand in for those of
// Java's collections that the threads may change.
#include "listing/parse/outline.h"

#include <string.h>

static const char LISTS[] = "List ArrayList Vector LinkedList CopyOnWriteArrayList Stack";
static const struct {
    const char *types, *stand_in;
} stand_ins[] = {
    {"List ArrayList Vector LinkedList CopyOnWriteArrayList Queue Deque ArrayDeque "
     "ConcurrentLinkedQueue ConcurrentLinkedDeque",
     "Collection_"},
    {"Stack", "Stack_"},
    {"BlockingQueue ArrayBlockingQueue LinkedBlockingQueue", "Blocking_"},
    {"Set HashSet", "Set_"},
    {"Map HashMap IdentityHashMap WeakHashMap ConcurrentHashMap Hashtable", "Map_"},
};

// Variables go by their names alone.
typedef struct {
    Paste *paste;
    const Outline *outline;
    Table lists, collections;
    Table changed; // other than in main() or a constructor
} Survey;

bool outline_is_stand_in(const char *class) {
    for (size_t k = 0; k < COUNT_OF(stand_ins); k++)
        if (word_in(class, stand_ins[k].stand_in))
            return true;
    return false;
}

static const char *stand_in_for(const Survey *s, const char *type) {
    if (!type || table_get(&s->outline->classes, type))
        return NULL;
    for (size_t k = 0; k < COUNT_OF(stand_ins); k++)
        if (word_in(type, stand_ins[k].types))
            return stand_ins[k].stand_in;
    return NULL;
}

static bool is_among(const Table *names, const Syntax *place) {
    return syntax_variable_name(place) && table_get(names, syntax_variable_name(place));
}

static bool survey(Syntax *syntax, void *context) {
    Survey *s = context;
    Arena *arena = s->paste->arena;
    const char *type = syntax->kind == SYNTAX_VARIABLE ? syntax->type.name : NULL;
    if (stand_in_for(s, type))
        table_set(&s->collections, arena, syntax->name, syntax);
    if (stand_in_for(s, type) && word_in(type, LISTS))
        table_set(&s->lists, arena, syntax->name, syntax);
    const Syntax *routine = syntax->kind == SYNTAX_CALL ? syntax_routine(syntax) : NULL;
    if (routine && (!routine->name || (routine->type.name && !word_in(routine->name, "main"))) &&
        name_has(syntax->name, "add offer push pop poll remove clear") &&
        syntax_variable_name(syntax->left))
        table_set(&s->changed, arena, syntax_variable_name(syntax->left), syntax);
    return false;
}

// A list that only the set-up fills is better off as an array.
static void rewrite_creation(const Survey *s, Syntax *creation) {
    const Syntax *user = creation->parent;
    const char *stand_in = stand_in_for(s, creation->type.name),
               *name = user->kind == SYNTAX_VARIABLE ? user->name
                       : user->kind == SYNTAX_ASSIGN ? syntax_variable_name(user->left)
                                                     : NULL;
    bool is_copy = creation->list && (creation->list->kind == SYNTAX_CALL ||
                                      is_among(&s->collections, creation->list));
    if (!stand_in || creation->body || is_copy ||
        (name && !word_in(stand_in, "Map_ Set_ Blocking_") && !table_get(&s->changed, name)))
        return;
    creation->guess = arena_format(s->paste->arena,
                                   "each call on the %s of %s is taken as one step, which Java "
                                   "promises only of a concurrent collection, or under a lock",
                                   creation->type.name, paste_place(s->paste, creation->span));
    creation->type = (TypeName){.name = stand_in};
    if (!word_in(stand_in, "Blocking_"))
        creation->list = NULL;
    else if (creation->list)
        creation->list->next = NULL; // its capacity
}

static bool declares_int(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_VARIABLE && word_in(syntax->name, name) && syntax->type.name &&
           word_in(syntax->type.name, "int");
}

// Of Map<Integer, ArrayList<Integer>>, the syntax keeps only the first argument.
static bool holds_lists(const Survey *s, const Syntax *variable) {
    const Source *source = s->paste->source;
    const char *name = source->text + variable->span.offset, *start = name;
    while (start > source->text && !strchr(";{}\n", start[-1]))
        start--;
    const char *arguments = strchr(start, '<');
    return arguments && arguments < name &&
           name_has(arena_string(s->paste->arena, arguments, (size_t)(name - arguments)),
                    "list vector stack");
}

// On a list, remove() takes an int for a place, and anything else for an item.
static void rewrite_removal(const Survey *s, Syntax *call) {
    const Syntax *first = call->list;
    const Syntax *list = call->left;
    const Syntax *holder =
        list && list->kind == SYNTAX_CALL && is_among(&s->collections, list->left)
            ? table_get(&s->collections, syntax_variable_name(list->left))
            : NULL;
    bool is_held_list = holder && holds_lists(s, holder);
    if (!word_in(call->name, "remove") || !first || !(is_held_list || is_among(&s->lists, list)))
        return;
    if (first->kind == SYNTAX_NUMBER || first->kind == SYNTAX_BINARY ||
        (first->kind == SYNTAX_NAME &&
         syntax_find(syntax_routine(call), declares_int, (void *)first->name)) ||
        (first->kind == SYNTAX_CALL && !word_in(first->name, "currentThread valueOf getName") &&
         (!is_among(&s->collections, first->left) || word_in(first->name, "indexOf size"))))
        call->name = "removeAt";
}

static Syntax *call_on(Arena *arena, const Syntax *collection, const char *name, Syntax *argument) {
    Syntax *call = syntax_named(arena, SYNTAX_CALL, name, collection->span);
    call->left = arena_copy(arena, collection, 1, sizeof *collection);
    call->list = argument;
    return call;
}

// for (T x : c) BODY   becomes   for (int k = 0; k < c.size(); k++) { T x = c.get(k); BODY }
static void rewrite_loop(const Survey *s, Syntax *loop) {
    Arena *arena = s->paste->arena;
    Syntax *item = loop->left, *collection = loop->right;
    if (collection->kind != SYNTAX_NAME || !is_among(&s->collections, collection))
        return;
    Span span = collection->span;
    const char *counter = arena_format(arena, "%s_index", item->name);
    Syntax *body = syntax_new(arena, SYNTAX_BLOCK, loop->body->span);
    item->right =
        call_on(arena, collection, "get", syntax_named(arena, SYNTAX_NAME, counter, span));
    item->next = loop->body;
    body->list = item;
    syntax_become(loop, (Syntax){SYNTAX_FOR, .body = body,
                                 .list = syntax_named(arena, SYNTAX_VARIABLE, counter, span)});
    loop->list->type.name = "int";
    loop->list->right = syntax_number(arena, 0, span);
    loop->test = syntax_pair(arena, SYNTAX_BINARY, OPERATOR_LESS,
                             syntax_named(arena, SYNTAX_NAME, counter, span),
                             call_on(arena, collection, "size", NULL));
    loop->right = syntax_pair(arena, SYNTAX_POSTFIX, OPERATOR_ADD,
                              syntax_named(arena, SYNTAX_NAME, counter, span), NULL);
    syntax_link(s->paste, loop);
}

static bool rewrite(Syntax *syntax, void *survey) {
    if (syntax->kind == SYNTAX_NEW)
        rewrite_creation(survey, syntax);
    else if (syntax->kind == SYNTAX_CALL)
        rewrite_removal(survey, syntax);
    else if (syntax->kind == SYNTAX_FOR_EACH)
        rewrite_loop(survey, syntax);
    return false;
}

void outline_rewrite_collections(Paste *paste, Outline *outline) {
    Survey s = {.paste = paste, .outline = outline};
    if (!table_get(&outline->classes, stand_ins[0].stand_in))
        return;
    syntax_find(outline->file, survey, &s);
    syntax_find(outline->file, rewrite, &s);
}
