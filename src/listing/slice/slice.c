// The order of the steps, constants, monitors that are as good as one step, and what is told of it
// all.
#include "listing/slice/slice.h"

#include "base/suggest.h"

#include <string.h>

static Datum constant_at(const Model *m, const Term *term, int depth);

static Datum constant_place(const Model *m, const Term *place, int depth) {
    const Variable *variable = variable_root(place->variable);
    Datum datum = {.kind = DATUM_UNKNOWN};
    if (variable->is_written || variable->is_promoted || variable->is_indexed ||
        variable_is_per_thread(variable))
        return datum;
    if (!variable->owner)
        return variable->first ? constant_at(m, variable->first, depth + 1) : datum;
    if (variable->key == &KEY_LENGTH && variable->owner->site && variable->owner->site->right)
        return constant_at(m, variable->owner->site->right, depth + 1);
    for (const Member *member = variable->owner->members; member; member = member->next) {
        Datum own = variable_datum(variable, member->object, 0);
        if (!datum_is_number(own) ||
            (member != variable->owner->members && own.number != datum.number))
            return (Datum){.kind = DATUM_UNKNOWN};
        datum = own;
    }
    return datum;
}

static Datum constant_at(const Model *m, const Term *term, int depth) {
    Datum none = {.kind = DATUM_UNKNOWN};
    if (depth > 16)
        return none;
    if (term->kind == TERM_NUMBER)
        return datum_number(term->value);
    if (term->kind == TERM_THREAD_COUNT)
        return datum_crowd(m->arena, &(Plan){.threads = m->plan->threads}, term->span);
    if (term->kind == TERM_PLACE)
        return constant_place(m, term, depth);
    if (term->kind == TERM_CALL)
        return routine_value(term->routine)
                   ? constant_at(m, routine_value(term->routine), depth + 1)
                   : none;
    bool is_binary = term->kind == TERM_NODE && term->node == NODE_BINARY;
    if (!is_binary && term->kind != TERM_MATHEMATICS)
        return none;
    const Term *second = is_binary ? term->right : term->list->next;
    Datum a = constant_at(m, is_binary ? term->left : term->list, depth + 1),
          b = second ? constant_at(m, second, depth + 1) : a;
    if (!datum_is_number(a) || !datum_is_number(b))
        return none;
    if (is_binary)
        return datum_compute(m->paste, term->op, a, b, term->span);
    return datum_function(term->name, a, b);
}

Datum term_constant(const Model *m, const Term *term) {
    return constant_at(m, term, 0);
}

static void replace(Term *term, const Term *other) {
    Term *next = term->next;
    *term = *other;
    term->next = next;
}

// As a count of laps from the input does not.
static bool may_change(const Term *term) {
    const Variable *variable = term->kind == TERM_PLACE ? variable_root(term->variable) : NULL;
    if (!variable)
        return term->kind != TERM_UNKNOWN;
    return variable->is_written ||
           (!variable->owner && variable->first && may_change(variable->first));
}

// `limit` has the loop for its body if the threads wait for each other in it. False if it stays.
static bool settle_laps(Model *m, Term *limit) {
    enum { MOST_LAPS = 5, MOST_PACED_LAPS = 64 };
    Term *stated = limit->list, *paced = limit->body;
    Datum value = term_constant(m, stated);
    bool is_many = value.kind == DATUM_UNKNOWN
                       ? !may_change(stated) && word_in(limit->name, "laps")
                       : value.number > (paced ? MOST_PACED_LAPS : MOST_LAPS);
    if (!is_many)
        return false;
    if (paced) {
        paste_note(m->paste, "the loop on %s goes round for ever, whatever it counts",
                   paste_place(m->paste, paced->span));
        *paced->test =
            (Term){TERM_NUMBER, .span = paced->test->span, .value = true, .is_truth = true};
        paced->ends = false;
        m->has_endless_loop = true;
    } else {
        if (word_in(limit->name, "tries"))
            paste_note(m->paste, "the loop on %s is cut to two tries, as each is like the last",
                       paste_place(m->paste, stated->span));
        else
            paste_warn(
                m->paste, stated->span,
                "this loop is cut to two laps, so the final values are those of a shorter run");
        replace(limit, &(Term){TERM_NUMBER, .span = stated->span, .value = limit->value});
    }
    return true;
}

static void settle_fractions(Model *m) {
    for (const TermLink *link = m->fractions; link; link = link->next) {
        Term *term = link->term, *inner = term->list;
        bool is_laps = word_in(term->name, "laps tries"), is_ids = word_in(term->name, "ids");
        if (is_laps && settle_laps(m, term))
            continue;
        Datum value = term_constant(m, is_laps || is_ids ? inner : term);
        if (is_ids && (value.kind == DATUM_UNKNOWN || value.number > m->plan->threads))
            paste_fail(m->paste, term->span,
                       "a stream is supported only over the threads' ids; write a loop");
        if (!is_laps && !is_ids && value.kind == DATUM_NUMBER && value.number >= INT32_MIN &&
            value.number <= INT32_MAX) {
            m->is_pinned |= value.is_pinned;
            replace(term, &(Term){TERM_NUMBER, .span = term->span, .value = value.number});
        } else {
            while (inner->kind == TERM_MATHEMATICS && word_in(inner->name, "floor ceil round"))
                inner = inner->list;
            replace(term, inner);
        }
    }
}

static Variable *monitor_of(const Access *access) {
    return access->monitor ? variable_root(access->monitor->test->variable) : NULL;
}

// Synchronized code is as good as one step if nobody waits in it, and nobody outside could tell.
static void settle_monitors(Model *m) {
    for (const Access *access = m->accesses; access; access = access->next) {
        Variable *variable = variable_root(access->variable), *monitor = monitor_of(access);
        if (variable_is_private(variable) || !variable->is_written)
            continue;
        if (monitor && variable->guard && variable->guard != monitor)
            monitor->blocks = variable->guard->blocks = true;
        variable->guard = monitor ? monitor : variable->guard;
        *(access->writes ? &variable->is_written_outside : &variable->is_read_outside) |= !monitor;
        if (monitor)
            access->monitor->value += access->writes;
    }
    for (const Access *access = m->accesses; access; access = access->next) {
        Variable *variable = variable_root(access->variable), *monitor = monitor_of(access);
        if (monitor)
            monitor->blocks |=
                (variable_has_rows(monitor) && !variable_is_private(variable) &&
                 !(access->monitor->is_own &&
                   group_of(variable->owner) == group_of(monitor->owner))) ||
                variable->is_written_outside ||
                (access->writes && variable->is_read_outside && access->monitor->value > 1);
    }
}

static noreturn void fail_never_written(Model *m, const Syntax *declaration) {
    Suggestion suggestion = {.typed = declaration->name};
    for (const Syntax *other = m->outline->file->list; other; other = other->next)
        if (other != declaration && other->kind == SYNTAX_VARIABLE &&
            (!other->is_undeclared || table_get(&m->outline->assigned, other->name)))
            suggest_offer(&suggestion, other->name);
    paste_fail(m->paste, declaration->span, "'%s' is never declared or given a value%s%s%s",
               declaration->name, suggestion.best ? "; did you mean '" : "",
               suggestion.best ? suggestion.best : "", suggestion.best ? "'?" : "");
}

static bool is_process_local(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_VARIABLE && syntax_is_local(syntax) && syntax_routine(syntax) &&
           syntax_routine(syntax)->kind == SYNTAX_PROCESS && syntax->parent->kind == SYNTAX_BLOCK &&
           strcmp(syntax->name, name) == 0;
}

static void check_undeclared(Model *m, const Variable *variable, const Syntax *declaration) {
    const Syntax *local =
        syntax_find(m->outline->file, is_process_local, (void *)declaration->name);
    if (local)
        paste_fail(m->paste, declaration->span,
                   "'%s' is declared inside another process, on line %d; to share it, declare it "
                   "above them all",
                   local->name, paste_line(m->paste, local->span));
    if (!variable->is_written && !variable->is_atomic_operand &&
        !table_get(&m->outline->assigned, declaration->name))
        fail_never_written(m, declaration);
}

static bool changes_variable(Syntax *syntax, void *name) {
    const Syntax *user = syntax->parent;
    if (!syntax->name || strcmp(syntax->name, name) != 0 ||
        (syntax->kind != SYNTAX_NAME && syntax->kind != SYNTAX_MEMBER))
        return false;
    for (; user->kind == SYNTAX_INDEX && user->left == syntax; user = user->parent)
        syntax = syntax->parent;
    return user->kind == SYNTAX_UNREADABLE || user->kind == SYNTAX_ADDRESS ||
           (syntax_assigns(user) && user->left == syntax) ||
           (user->kind == SYNTAX_CALL &&
            (user->left == syntax ||
             (!user->left && syntax->declaration && syntax->declaration->list)) &&
            library_function(user->name) != CALL_NOTHING && !word_in(user->name, "get load"));
}

// A process writes to its own copy of anything else.
static void check_mapped(Model *m, const Variable *variable, const Syntax *declaration) {
    const Object *object = variable->owner->members ? variable->owner->members->object : NULL;
    while (object && !object->is_mapped)
        object = object->holder;
    if (!object && variable->is_written && !variable_is_private(variable))
        paste_fail(m->paste, declaration->span,
                   "after fork() each process has its own copy of '%s', so it keeps nobody out; "
                   "put it in memory from mmap() or shmat(), or use threads",
                   declaration->name);
}

static void tell_of_variable(Model *m, const Variable *variable, const Syntax *declaration) {
    const char *name = declaration->name;
    paste_tell(m->paste, declaration->guess);
    for (const Member *member = variable->owner->members; member; member = member->next)
        paste_tell(m->paste, member->object->guess);
    const Syntax *unreadable = table_get(&m->outline->unreadable, name);
    if (unreadable && variable->is_written)
        paste_warn(m->paste, unreadable->span, "this is skipped, though it mentions '%s': %s", name,
                   unreadable->name);
    for (const Link *link = declaration->is_thread_count ? NULL : m->heap->skipped; link;
         link = link->next)
        if (syntax_find(link->syntax, changes_variable, (void *)name))
            paste_warn(m->paste, link->syntax->span,
                       "this is not run before the threads start, though it may change '%s'", name);
    if (!outline_resolve(m->outline, declaration->type).is_volatile ||
        variable_is_volatile(m, variable) || !variable->is_written || variable->is_atomic_operand ||
        variable_is_private(variable))
        return;
    if (m->paste->language == LANGUAGE_C)
        paste_warn(
            m->paste, declaration->span,
            "in C, volatile is no fence: the processor may still reorder these accesses, and "
            "--memory tso judges that; _Atomic would order them");
    else
        paste_warn(m->paste, declaration->span,
                   "volatile covers the reference '%s' but not the array's elements, which are "
                   "plain under --memory tso, pso and stale; AtomicIntegerArray would cover them",
                   name);
}

// An object's hidden parts go by the name of what holds it, so several may share a declaration.
static bool is_any_needed(const Model *m, const Syntax *declaration) {
    for (Variable *variable = m->variables; variable; variable = variable->next)
        if (variable->is_needed && !variable->merged && variable_root(variable)->owner &&
            variable_declaration(variable) == declaration)
            return true;
    return false;
}

static void tell_of_variables(Model *m) {
    const char *lists[2] = {NULL, NULL}; // undeclared variables, and undeclared names of states
    for (Variable *variable = m->variables; variable; variable = variable->next) {
        const Syntax *declaration = !variable->merged && variable_root(variable)->owner
                                        ? variable_declaration(variable)
                                        : NULL;
        if (!declaration || variable->is_split ||
            (group_is_reference(variable->content) && !variable->is_written))
            continue;
        if (!variable->is_needed && variable->is_written && !variable_is_private(variable) &&
            variable->key != &KEY_LENGTH && !is_any_needed(m, declaration))
            paste_note(m->paste, "'%s' %s, so it is left out", declaration->name,
                       variable->grows ? "only counts and decides nothing" : "decides nothing");
        if (!variable->is_needed)
            continue;
        if (m->plan->forks)
            check_mapped(m, variable, declaration);
        tell_of_variable(m, variable, declaration);
        bool is_open = !variable_is_private(variable) && !variable->blocking;
        if (is_open && declaration->is_undeclared && !declaration->type.is_const)
            check_undeclared(m, variable, declaration);
        const char **list = &lists[declaration->type.is_const];
        if (is_open && declaration->is_undeclared)
            *list = *list ? arena_format(m->arena, "%s, %s", *list, declaration->name)
                          : declaration->name;
        else if (is_open && m->paste->language == LANGUAGE_PSEUDOCODE && variable->is_written &&
                 variable->owner->members &&
                 variable_datum(variable, variable->owner->members->object,
                                variable_starts_at_one(declaration))
                         .kind == DATUM_UNSET)
            paste_note(m->paste,
                       "'%s' is given no first value, and is taken to start at 0 or false",
                       declaration->name);
    }
    if (lists[0])
        paste_note(m->paste,
                   "not declared, and taken as shared (0 or false at first, unless set): %s",
                   lists[0]);
    if (lists[1])
        paste_note(m->paste, "not declared, and taken as names of states: %s", lists[1]);
}

static void tell_of_idle_exit(const Model *m) {
    Syntax *exit = m->plan->kind == PLAN_ROUTINES && m->has_critical && !m->plan->has_twins
                       ? m->plan->roots[1].routine
                       : NULL;
    if (exit && (exit->marks & MARK_WRITES) && !m->roots[1]->routine->body->is_live)
        paste_warn(m->paste, exit->span,
                   "as it is called here, %s() changes nothing that the threads look at, so it "
                   "releases nothing",
                   exit->name);
}

// A book's general scheme would be judged as a lock that lets everybody in.
static void check_not_outline(const Model *m) {
    if (!m->has_critical || !m->paste->is_excerpt || m->plan->kind != PLAN_THREADS ||
        m->has_one_core || (m->root_count > 1 && !m->outline->awaited.count))
        return;
    for (Variable *variable = m->variables; variable; variable = variable->next)
        if (!variable_is_private(variable_root(variable)))
            return;
    paste_fail(m->paste, m->plan->roots[0].routine->span,
               "this is only an outline: the threads share nothing, and there is no code to enter "
               "or to leave the critical section");
}

// The guess that each thread has an object of its own must leave something between them.
static void check_threads_meet(const Model *m) {
    const Syntax *receiver = m->plan->kind == PLAN_ROUTINES ? m->plan->roots[0].receiver : NULL;
    if (!receiver || !receiver->declaration->type.is_local)
        return;
    for (Variable *variable = m->variables; variable; variable = variable->next)
        if (variable->is_needed && (variable->is_written || variable->blocking) &&
            !variable_is_private(variable_root(variable)))
            return;
    paste_fail(m->paste, receiver->span,
               "each thread needs a %s of its own, for its id, and these share nothing; make what "
               "they wait on static, or give the file with main()",
               receiver->name);
}

void slice_model(Model *m) {
    arrange_groups(m);
    check_not_outline(m);
    settle_fractions(m);
    settle_monitors(m);
    find_needs(m);
    check_threads_meet(m);
    find_capacity(m);
    tell_of_variables(m);
    tell_of_idle_exit(m);
}
