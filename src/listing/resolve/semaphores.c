// A semaphore that the listing writes out, with its P and V as the routines of a lock.
#include "listing/resolve/resolver.h"

#include <string.h>

// A call within its own class is of some other semaphore, from which this one is built.
static bool is_use(const Resolver *r, const Syntax *call, const Syntax *routine) {
    return paste_is_own(r->paste, call->span) &&
           (routine->parent == r->outline->file || syntax_class(call) != routine->parent ||
            syntax_routine(call) == r->plan->main ||
            (syntax_routine(call) && !syntax_routine(call)->name));
}

static int count_uses(const Resolver *r, const Syntax *routine) {
    const Callee *callee = table_get(&r->outline->callees, routine->name);
    int count = 0;
    for (const Link *call = callee->calls; call; call = call->next)
        count += is_use(r, call->syntax, routine);
    return count;
}

// The first outside the class `other`, which may be NULL.
static Syntax *semaphore_operation(const Resolver *r, const char *verbs, const Syntax *other) {
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        const char *class = syntax_class(routine)->name;
        if (routine->kind != SYNTAX_FUNCTION || !routine->name || !name_has(routine->name, verbs) ||
            name_has(routine->name, "try timed") || routine->parent == other ||
            !(paste_is_own(r->paste, routine->span) ||
              (!other && heir_of(r, routine->parent) != routine->parent)))
            continue;
        const char *type = routine->list ? routine->list->type.name : NULL;
        bool is_bare = routine->parent == r->outline->file &&
                       (name_is_p(routine->name) || name_is_v(routine->name)) &&
                       (routine->list ? !routine->list->next &&
                                            (routine->list->type.pointers
                                                 ? !name_in(routine->name, "up down")
                                                 : r->paste->is_excerpt &&
                                                       !name_is_thread_id(routine->list->name))
                                      : r->paste->is_excerpt) &&
                       !count_uses(r, routine);
        if ((is_bare || name_has_semaphore(routine->name) ||
             (type && name_has_semaphore(type) && !r->paste->is_excerpt) ||
             (class && name_has_semaphore(class))))
            return routine;
    }
    return NULL;
}

static bool steps_field(Syntax *syntax, void *op) {
    const char *name = syntax_assigned_name(syntax);
    return name && syntax_assigned_operator(syntax) == *(const Operator *)op &&
           !syntax_declares(syntax_routine(syntax), name);
}

// The one method of a class that is named for a semaphore that only takes from a field, or only
// adds to one; or NULL.
static Syntax *only_stepper(const Resolver *r, Operator op) {
    Operator other = op == OPERATOR_ADD ? OPERATOR_SUBTRACT : OPERATOR_ADD;
    Syntax *found = NULL;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        const char *class = syntax_class(routine)->name;
        if (!routine->name || !class || !name_has_semaphore(class) ||
            !paste_is_own(r->paste, routine->span) || routine_is_constructor(routine) ||
            is_thread_body(routine) || word_in(routine->name, "main") ||
            !syntax_find(routine, steps_field, &op) || syntax_find(routine, steps_field, &other))
            continue;
        if (found)
            return NULL;
        found = routine;
    }
    return found;
}

// Every P is followed by a V in the same routine, and all are on one semaphore.
static bool is_used_as_lock(const Resolver *r, const Syntax *entry, Syntax *exit) {
    const Callee *callee = table_get(&r->outline->callees, entry->name);
    const char *subject = NULL;
    for (const Link *p = callee->calls; p; p = p->next) {
        if (!is_use(r, p->syntax, entry))
            continue;
        const Syntax *v = syntax_find(syntax_routine(p->syntax), is_call_to, exit);
        subject = subject ? subject : syntax_subject(p->syntax);
        if (!v || v->span.offset < p->syntax->span.offset ||
            strcmp(syntax_subject(v), subject) != 0 ||
            strcmp(syntax_subject(p->syntax), subject) != 0)
            return false;
    }
    return true;
}

// A semaphore that is written out is tried as a lock if nothing in the listing uses it, or if that
// is its only use.
Doors doors_of_semaphore(Resolver *r, bool can_drive) {
    static const char taking[] =
        "wait down p psem take acquire dec decrement decrease esperar espera aguardar";
    Syntax *entry = semaphore_operation(r, taking, NULL),
           *exit = semaphore_operation(r,
                                       "signal post up v vsem give leave release inc increment "
                                       "increase senalar sinalizar avisar",
                                       NULL);
    Doors doors = {0};
    if (!entry || !exit) {
        entry = only_stepper(r, OPERATOR_SUBTRACT);
        exit = only_stepper(r, OPERATOR_ADD);
    }
    if (!entry || !exit || entry == exit || heir_of(r, entry->parent) != heir_of(r, exit->parent))
        return doors;
    if (syntax_contains(exit, SYNTAX_WHILE) &&
        !(entry->marks & MARK_WAITS)) { // the names are the other way round
        Syntax *waiting = exit;
        exit = entry;
        entry = waiting;
    }
    int uses = count_uses(r, entry);
    doors.is_semaphore = true;
    r->plan->has_semaphore = syntax_class(entry)->name != NULL;
    doors.rival = semaphore_operation(r, taking, entry->parent);
    // The only other lock may be a sibling file's, from which this one is built.
    bool is_last_resort =
        (r->attempt == ATTEMPT_PART && r->plan->has_semaphore) ||
        (r->doors.entry && r->paste->language == LANGUAGE_C && is_part_of(r->doors.entry, entry));
    if (is_last_resort ||
        (uses == count_uses(r, exit) &&
         (uses ? is_used_as_lock(r, entry, exit) && !r->plan->has_critical : !can_drive)))
        add_door(r, &doors, entry, exit);
    return doors;
}

// while (count == 0), while (count <= 0) or while (!signalled), of a field that starts so
static bool waits_at_first(Syntax *syntax, void *unused) {
    (void)unused;
    const Syntax *test = syntax->kind == SYNTAX_WHILE ? syntax->test : NULL;
    bool is_for_zero = test && (test->op == OPERATOR_NOT ||
                                ((test->op == OPERATOR_EQUAL || test->op == OPERATOR_LESS_EQUAL) &&
                                 syntax_is_zero(test->right)));
    const Syntax *field = is_for_zero ? variable_of(test->left) : NULL;
    return field && syntax_class(field)->name && !syntax_is_local(field) &&
           (!field->right || syntax_is_zero(field->right));
}

Syntax *semaphore_counter(const Resolver *r) {
    const Syntax *taking =
        r->doors.exit && !r->doors.read_entry
            ? syntax_find(r->doors.entry, steps_field, &(Operator){OPERATOR_SUBTRACT})
            : NULL;
    return taking && syntax_find(r->doors.exit, steps_named, (void *)syntax_assigned_name(taking))
               ? variable_of(taking->left)
               : NULL;
}

bool semaphore_starts_closed(const Resolver *r) {
    Syntax *entry = r->doors.entry;
    const Syntax *class =
        entry && r->doors.exit && !r->doors.read_entry ? syntax_class(entry) : NULL,
                 *counter = semaphore_counter(r);
    if (r->outline->monitor)
        return r->doors.is_semaphore && counter && counter->right && syntax_is_zero(counter->right);
    if (class && !class->name) // a struct that nothing fills in
        return r->doors.is_semaphore && !r->plan->main && counter && !counter->right &&
               syntax_class(counter)->name && !syntax_class(counter)->members->constructor &&
               syntax_count(r->doors.exit->list) == 1;
    return class && name_has_semaphore(class->name) && !class->members->constructor &&
           !r->doors.exit->list && syntax_find(entry, waits_at_first, NULL);
}
