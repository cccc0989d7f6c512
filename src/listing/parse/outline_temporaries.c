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
