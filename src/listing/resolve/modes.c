// A read-write lock with one pair of routines, whose caller says which it wants:
// lock(rw, READ), or lock(boolean isWriter).
#include "listing/resolve/resolver.h"

static const char READING[] = "read reader reading rd shared",
                  WRITING[] = "write writer writing wr exclusive";

static Syntax *enumerator(const Resolver *r, const char *words, const char *other_words) {
    Syntax *item = r->outline->file->list;
    while (item && !(item->kind == SYNTAX_VARIABLE && item->type.is_const &&
                     name_has(item->name, words) && !name_has(item->name, other_words)))
        item = item->next;
    return item;
}

static bool is_mode(const Resolver *r, const Syntax *parameter) {
    TypeName type = outline_type_of(r->outline, parameter);
    if (outline_sort(r->outline, type) == SORT_TRUTH)
        return name_has(parameter->name, READING) != name_has(parameter->name, WRITING);
    return outline_sort(r->outline, type) == SORT_NUMBER &&
           (type.is_enumeration || name_has(parameter->name, "mode type kind")) &&
           enumerator(r, READING, WRITING) && enumerator(r, WRITING, READING);
}

bool takes_mode(const Resolver *r, const Syntax *routine) {
    const Syntax *parameter = routine->list;
    while (parameter && !is_mode(r, parameter))
        parameter = parameter->next;
    return parameter != NULL;
}

Syntax *mode_argument(Resolver *r, const Syntax *parameter, bool reads) {
    if (!r->doors.entry || r->doors.read_entry != r->doors.entry || !is_mode(r, parameter))
        return NULL;
    Syntax *argument = syntax_new(r->arena, SYNTAX_BOOLEAN, parameter->span);
    argument->value = reads == name_has(parameter->name, READING);
    if (outline_sort(r->outline, outline_type_of(r->outline, parameter)) != SORT_TRUTH) {
        argument->kind = SYNTAX_NAME;
        argument->declaration =
            reads ? enumerator(r, READING, WRITING) : enumerator(r, WRITING, READING);
        argument->name = argument->declaration->name;
    }
    argument->guess = arena_format(
        r->arena, "the parameter '%s' is taken to say whether a thread reads or writes",
        parameter->name);
    return argument;
}
