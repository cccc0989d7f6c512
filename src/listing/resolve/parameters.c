// What a routine does with its parameters and its result, and so what they are for.
#include "listing/resolve/resolver.h"

#include <string.h>

bool parameter_is_number(const Resolver *r, const Syntax *parameter) {
    return outline_sort(r->outline, outline_type_of(r->outline, parameter)) == SORT_NUMBER &&
           !parameter->type.is_reference;
}

// The parameter, or the field that it is stored in, gives an array its size.
bool sizes_array(Syntax *syntax, void *parameter) {
    const Syntax *size = parameter;
    Syntax *field = syntax->kind == SYNTAX_ASSIGN && !syntax->op &&
                            size->parent->kind == SYNTAX_FUNCTION &&
                            syntax_is_name(syntax->right, size->name)
                        ? variable_of(syntax->left)
                        : NULL;
    if (field && field->parent->kind == SYNTAX_CLASS)
        return syntax_find(size->parent, sizes_array, field);
    bool allocates =
        syntax->kind == SYNTAX_ARRAY ||
        (syntax->kind == SYNTAX_NEW && library_sort(syntax->type.name) == SORT_ARRAY) ||
        (syntax->kind == SYNTAX_CALL && library_function(syntax->name) == CALL_ALLOCATE);
    return allocates && (syntax_mentions(syntax, size->name) ||
                         (syntax->list && syntax->list->declaration == size));
}

bool parameter_is_own_id(Syntax *parameter) {
    bool is_flag =
        library_sort(parameter->type.name) == SORT_TRUTH && name_has(parameter->name, "id");
    return (is_flag || name_is_thread_id(parameter->name)) &&
           !syntax_find(parameter->parent, sizes_array, parameter);
}

const Link *calls_with(const Resolver *r, const Syntax *parameter) {
    const Syntax *routine = parameter->parent;
    const Callee *callee = routine->name ? table_get(&r->outline->callees, routine->name) : NULL;
    return callee ? callee->calls : NULL;
}

Syntax *passed_by(const Link *call, const Syntax *parameter) {
    return syntax_argument(call->syntax,
                           syntax_count(parameter->parent->list) - syntax_count(parameter));
}

Syntax *first_passed(const Resolver *r, const Syntax *parameter) {
    const Link *call = calls_with(r, parameter);
    return call ? passed_by(call, parameter) : NULL;
}

static bool assigns_parameter(Syntax *syntax, void *parameter) {
    return syntax_assigns(syntax) && syntax->left->kind == SYNTAX_NAME &&
           syntax->left->declaration == parameter;
}

// Textbooks hand an instruction its operand by reference, or unlock() its lock, and do not say so.
void settle_references(Resolver *r, Syntax *routine) {
    if (!r->paste->is_excerpt || !routine->name)
        return;
    bool is_loose = r->paste->language == LANGUAGE_PSEUDOCODE,
         is_door = routine == r->doors.entry || routine == r->doors.exit;
    for (Syntax *parameter = routine->list; parameter; parameter = parameter->next) {
        const Syntax *passed = first_passed(r, parameter),
                     *variable = passed && passed->kind == SYNTAX_NAME ? variable_of(passed) : NULL;
        bool is_lock = passed ? is_loose && !parameter->type.name && variable &&
                                    !syntax_is_local(variable) && !variable->list &&
                                    !name_is_thread_id(variable->name)
                              : is_door && !name_is_thread_id(parameter->name) &&
                                    table_get(&r->outline->awaited, parameter->name);
        if (parameter->type.pointers || parameter->type.is_reference ||
            !syntax_find(routine, assigns_parameter, parameter) ||
            !(is_lock || (is_loose && name_is_atomic_instruction(routine->name))))
            continue;
        parameter->type.is_reference = true;
        if (is_lock)
            paste_note(r->paste, "%s() assigns to '%s', which is taken to be passed by reference",
                       routine->name, parameter->name);
    }
}

static bool is_written_or_modified(Syntax *syntax, void *parameter) {
    const Syntax *user = syntax->parent;
    return syntax->kind == SYNTAX_NAME && syntax->declaration == parameter &&
           (((user->kind == SYNTAX_INDEX || user->kind == SYNTAX_ASSIGN) && user->left == syntax) ||
            (user->kind == SYNTAX_CALL && (user->left ? user->left : user->list) == syntax &&
             name_is_atomic_instruction(user->name)));
}

bool parameter_takes_number(const Resolver *r, Syntax *parameter) {
    if (parameter->type.is_reference && r->paste->is_excerpt)
        return false;
    if (!parameter->type.name)
        return name_is_thread_id(parameter->name) ||
               !syntax_find(parameter->parent->body, is_written_or_modified, parameter);
    Sort sort = outline_sort(r->outline, outline_type_of(r->outline, parameter));
    return sort == SORT_UNSTATED || parameter_is_number(r, parameter) ||
           (sort == SORT_POINTER && name_is_thread_id(parameter->name));
}

static bool returns_true(Syntax *syntax, void *unused) {
    return gives_value(syntax, unused) && syntax->right->kind == SYNTAX_BOOLEAN &&
           syntax->right->value != 0;
}

static bool returns_false(Syntax *syntax, void *unused) {
    return gives_value(syntax, unused) && syntax->right->kind == SYNTAX_BOOLEAN &&
           syntax->right->value == 0;
}

bool returns_news(Syntax *syntax, void *unused) {
    return gives_value(syntax, unused) && syntax->right->kind != SYNTAX_NUMBER &&
           !returns_true(syntax, unused);
}

bool is_index(Syntax *syntax, void *parameter) {
    return syntax->kind == SYNTAX_INDEX && syntax->right->kind == SYNTAX_NAME &&
           syntax->right->declaration == parameter;
}

// The `ticket` of int lock() and unlock(int ticket); or NULL.
Syntax *result_parameter(const Resolver *r, Syntax *entry, const Syntax *exit) {
    if (!syntax_find(entry, returns_news, NULL) ||
        outline_sort(r->outline, entry->type) == SORT_TRUTH)
        return NULL;
    for (Syntax *parameter = exit->list; parameter; parameter = parameter->next) {
        bool is_taken =
            name_is_thread_count(parameter->name) && !syntax_find(exit->body, is_index, parameter);
        for (Syntax *own = entry->list; own; own = own->next)
            is_taken |= strcmp(own->name, parameter->name) == 0 ||
                        (parameter_takes_number(r, own) && name_is_thread_id(parameter->name));
        if (!is_taken &&
            outline_sort(r->outline, parameter->type) == outline_sort(r->outline, entry->type))
            return parameter;
    }
    return NULL;
}

// barrier(&count, 10), or a barrier's `int total`
bool parameter_is_party_size(const Resolver *r, Syntax *parameter) {
    const Syntax *passed = first_passed(r, parameter);
    return r->plan->kind == PLAN_ROUTINES && !r->plan->has_critical &&
           !syntax_find(parameter->parent->body, is_index, parameter) &&
           (name_has(parameter->name, "max total parties size limit") ||
            (passed && ((passed->kind == SYNTAX_NUMBER && passed->value > 1) ||
                        (passed->kind == SYNTAX_NAME && name_is_thread_count(passed->name)))));
}

// Of several numbers, the id is one that is an index; else one named like it; else the first that
// is nothing else.
const Syntax *id_parameter(const Resolver *r, Syntax *routine, const Syntax *result) {
    const Syntax *best = NULL;
    int best_rank = 0;
    for (Syntax *parameter = routine->list; parameter; parameter = parameter->next) {
        const char *name = parameter->name;
        int rank =
            4 * (syntax_find(routine->body, is_index, parameter) && !name_is_other_id(name)) +
            2 * name_is_thread_id(name) +
            ((!name_is_thread_count(name) || (!routine->list->next && name_has(name, "thread"))) &&
             !name_is_time(name) && !name_has(name, "iterations loops"));
        if (parameter != result && parameter_takes_number(r, parameter) &&
            !parameter_is_party_size(r, parameter) && rank > best_rank) {
            best = parameter;
            best_rank = rank;
        }
    }
    return best;
}

// lock(boolean isSecond) and unlock(boolean isSecond)
bool takes_side(const Resolver *r, const Syntax *routine) {
    const Syntax *entry = r->doors.entry, *exit = r->doors.exit;
    return exit && (routine == entry || routine == exit) && syntax_count(entry->list) == 1 &&
           syntax_count(exit->list) == 1 && !entry->list->type.is_reference &&
           !exit->list->type.is_reference &&
           outline_sort(r->outline, outline_type_of(r->outline, entry->list)) == SORT_TRUTH &&
           outline_sort(r->outline, outline_type_of(r->outline, exit->list)) == SORT_TRUTH;
}

bool says_whether(const Resolver *r, Syntax *entry) {
    return (name_has(entry->name, "try trylock") ||
            (syntax_find(entry, returns_false, NULL) && syntax_find(entry, returns_true, NULL))) &&
           outline_sort(r->outline, entry->type) == SORT_TRUTH;
}
