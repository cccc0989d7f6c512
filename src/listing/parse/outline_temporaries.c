// A stream or a function that is kept in a local, and used once in the very next statement, is put
// where it is used, since only there can it be read.
#include "listing/parse/outline.h"

typedef struct {
    const char *name;
    Syntax *use;
    int count;
} Mentions;

static bool see_mention(Syntax *syntax, void *context) {
    Mentions *found = context;
    if (syntax_is_name(syntax, found->name)) {
        found->use = syntax;
        found->count++;
    }
    return false;
}

static bool is_temporary(const Syntax *local) {
    return local->kind == SYNTAX_VARIABLE && local->parent->kind == SYNTAX_BLOCK && local->right &&
           local->type.name && local->next &&
           word_in(local->type.name, "IntStream LongStream Stream OptionalInt OptionalLong "
                                     "UnaryOperator IntUnaryOperator IntPredicate");
}

static bool put_in_place(Syntax *local, void *paste) {
    if (!is_temporary(local))
        return false;
    Mentions found = {.name = local->name};
    for (Syntax *later = local->next; later; later = later->next)
        syntax_find(later, see_mention, &found);
    if (found.count != 1 || !syntax_is_within(found.use, local->next) ||
        (local->next->kind >= SYNTAX_BLOCK && local->next->kind != SYNTAX_VARIABLE &&
         local->next->kind != SYNTAX_RETURN))
        return false;
    syntax_become(found.use, *local->right);
    syntax_become(local, (Syntax){.kind = SYNTAX_BLOCK});
    syntax_link(paste, local->next);
    return false;
}

void outline_inline_temporaries(Paste *paste, Outline *outline) {
    syntax_find(outline->file, put_in_place, paste);
}

// A waiter that makes a condition for itself needs just one at a time, so each thread keeps one:
// ThreadLocal<Condition> own = ThreadLocal.withInitial(() -> lock.newCondition()), and own.get().
static bool keep_condition(Syntax *call, void *context) {
    Paste *paste = context;
    const Syntax *routine =
        syntax_calls(call, "newCondition") && call->left && call->left->kind == SYNTAX_NAME
            ? syntax_routine(call)
            : NULL;
    Syntax *class = routine ? syntax_class(call) : NULL;
    if (!class || !class->name || !routine->type.name || routine->type.is_static ||
        name_initialises(routine->name) || call->parent->kind == SYNTAX_RETURN ||
        syntax_declares((Syntax *)routine, call->left->name) ||
        !syntax_find((Syntax *)routine, syntax_calls, "await awaitUninterruptibly"))
        return false;
    Arena *arena = paste->arena;
    Syntax *field = syntax_named(arena, SYNTAX_VARIABLE,
                                 arena_format(arena, "condition_%d", paste_line(paste, call->span)),
                                 call->span),
           *factory = syntax_named(arena, SYNTAX_CALL, "withInitial", call->span);
    field->type = (TypeName){.name = "ThreadLocal", .argument = "Condition"};
    field->right = factory;
    factory->left = syntax_named(arena, SYNTAX_NAME, "ThreadLocal", call->span);
    factory->list = syntax_new(arena, SYNTAX_FUNCTION, call->span);
    factory->list->body = arena_copy(arena, call, 1, sizeof *call);
    factory->list->body->next = NULL;
    field->next = class->list;
    class->list = field;
    syntax_become(call,
                  (Syntax){SYNTAX_CALL, .name = "get",
                           .left = syntax_named(arena, SYNTAX_NAME, field->name, call->span)});
    paste_note(paste, "each thread is taken to use the same condition whenever it comes to %s",
               paste_place(paste, call->span));
    syntax_link(paste, class);
    return false;
}

// A waiter's new Object() is only a monitor, which an object of an empty class is too.
static bool give_class(Syntax *creation, void *class) {
    const Syntax *routine =
        creation->kind == SYNTAX_NEW && !creation->body && word_in(creation->type.name, "Object")
            ? syntax_routine(creation)
            : NULL;
    if (routine && routine->type.name && !(routine->name && word_in(routine->name, "main")))
        creation->type.name = ((const Syntax *)class)->name;
    return false;
}

void outline_keep_conditions(Paste *paste, Outline *outline) {
    Syntax *file = outline->file,
           *class = syntax_named(paste->arena, SYNTAX_CLASS, "Monitor_", (Span){0, 0}),
           **end = &file->list;
    syntax_find(file, keep_condition, paste);
    syntax_find(file, give_class, class);
    while (*end)
        end = &(*end)->next;
    *end = class;
    class->parent = file;
    table_set(&outline->classes, paste->arena, class->name, class);
}
