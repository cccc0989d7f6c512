// What each routine does, and which one starts the program.
#include "listing/resolve/resolver.h"

#include <string.h>

bool plan_lists(const Link *routines, const Syntax *routine) {
    while (routines && routines->syntax != routine)
        routines = routines->next;
    return routines != NULL;
}

const char *routine_title(Arena *arena, const Syntax *routine) {
    const char *class = syntax_class(routine)->name;
    if (!routine->name)
        return "a lambda";
    return arena_format(arena, "%s%s%s()", class ? class : "", class ? "." : "", routine->name);
}

bool routine_is_constructor(const Syntax *routine) {
    const Syntax *class = syntax_class(routine);
    return routine->name && class->name &&
           (strcmp(class->name, routine->name) == 0 || class->members->constructor == routine);
}

bool gives_value(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_RETURN && syntax->right;
}

bool starts_thread(Syntax *syntax, void *outline) {
    if (syntax->kind == SYNTAX_VARIABLE)
        return syntax->right && syntax->right->kind == SYNTAX_VALUES && syntax->type.name &&
               word_in(syntax->type.name, "thread jthread") && !syntax->type.is_list;
    if (syntax->kind != SYNTAX_CALL)
        return false;
    if (syntax->left && word_in(syntax->name, "start submit execute invokeAll"))
        return true;
    if (word_in(syntax->name, "emplace_back"))
        return syntax->list &&
               (syntax->list->kind == SYNTAX_FUNCTION || syntax->list->kind == SYNTAX_ADDRESS ||
                (syntax->list->name && outline_defines(outline, syntax->list->name)));
    return !syntax->left && library_function(syntax->name) == CALL_SPAWN &&
           !outline_defines(outline, syntax->name);
}

static bool may_wait(Syntax *syntax, void *unused) {
    (void)unused;
    if (syntax->kind == SYNTAX_CALL)
        return name_in(syntax->name, "wait await park acquire lock semwait semwaitb "
                                     "pthreadcondwait pthreadmutexlock p down");
    return syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO ||
           syntax->kind == SYNTAX_AWAIT || syntax->kind == SYNTAX_GOTO ||
           (syntax->kind == SYNTAX_FOR && !syntax->test);
}

static bool may_lock(Syntax *syntax, void *unused) {
    (void)unused;
    if (syntax->kind == SYNTAX_VARIABLE)
        return library_sort(syntax->type.name) == SORT_GUARD;
    return syntax->kind == SYNTAX_CALL && (name_has(syntax->name, "lock unlock acquire release") ||
                                           (name_is_atomic_instruction(syntax->name) &&
                                            library_method(SORT_CELL, syntax->name) != CALL_LOAD));
}

void survey_routines(Resolver *r) {
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        if (routine->kind == SYNTAX_PROCESS)
            add_thread(r, routine);
        else if (routine->name && word_in(routine->name, "main Main") &&
                 paste_is_own(r->paste, routine->span))
            r->plan->main = routine;
        if (syntax_find(routine->body, starts_thread, r->outline))
            outline_mark(r->paste, r->outline, routine, MARK_SPAWNS);
        if (syntax_find(routine->body, may_wait, NULL))
            outline_mark(r->paste, r->outline, routine, MARK_WAITS);
        if (syntax_find(routine->body, may_lock, NULL))
            outline_mark(r->paste, r->outline, routine, MARK_LOCKS);
    }
}

// With no main(), a routine that starts threads and needs no arguments will do.
void find_starter(Resolver *r) {
    for (const Link *link = r->outline->routines; link && !r->plan->main; link = link->next) {
        Syntax *routine = link->syntax;
        const Syntax *constructor = syntax_class(routine)->members->constructor;
        if (routine->kind == SYNTAX_FUNCTION && routine->name && !routine->list &&
            !(constructor && constructor->list) && !word_in(routine->name, "start") &&
            !is_called_beside(r, routine) && paste_is_own(r->paste, routine->span) &&
            (routine->marks & MARK_SPAWNS)) {
            r->plan->main = routine;
            paste_note(r->paste, "%s starts threads, and takes the place of main()",
                       routine_title(r->arena, routine));
        }
    }
}

// A static routine of a sibling file that makes an object of the class, and needs no arguments.
static Syntax *maker_of(const Resolver *r, const Syntax *class) {
    const Callee *made = class->name ? table_get(&r->outline->callees, class->name) : NULL;
    for (const Link *call = made ? made->calls : NULL; call; call = call->next) {
        Syntax *maker = syntax_routine(call->syntax);
        if (maker && maker->type.is_static && !paste_is_own(r->paste, maker->span) &&
            (!maker->list || word_in(maker->name, "main")))
            return maker;
    }
    return NULL;
}

// A class that is no lock may leave main() to a file beside it.
void borrow_main(Resolver *r) {
    if (r->plan->main || r->paste->language != LANGUAGE_JAVA)
        return;
    Doors doors = doors_by_name(r);
    if ((doors.entry && paste_is_own(r->paste, doors.entry->span)) ||
        doors_of_semaphore(r, false).entry)
        return;
    Syntax *maker = NULL, *main = NULL;
    bool is_thread_class = false;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        if (!routine->name)
            continue;
        if (!paste_is_own(r->paste, routine->span)) {
            main =
                word_in(routine->name, "main") && (routine->marks & MARK_SPAWNS) ? routine : main;
        } else if (word_in(routine->name, "run") ||
                   outline_base_sort(r->outline, syntax_class(routine)) == SORT_THREAD) {
            is_thread_class = true;
            maker = maker ? maker : maker_of(r, syntax_class(routine));
        }
    }
    r->plan->main = maker ? maker : main;
    r->plan->is_shared_object = r->plan->main && !is_thread_class;
    if (r->plan->main)
        paste_note(r->paste, "the listing has no main(), so it is run from %s",
                   paste_place(r->paste, r->plan->main->span));
}

Syntax *heir_of(const Resolver *r, Syntax *class) {
    if (!class->name || class->kind != SYNTAX_CLASS || paste_is_own(r->paste, class->span))
        return class;
    for (Syntax *item = r->outline->file->list; item; item = item->next)
        if (item->kind == SYNTAX_CLASS && item != class && paste_is_own(r->paste, item->span) &&
            outline_extends(r->outline, item, class))
            return item;
    return class;
}
