// Finding the routines by which threads enter and leave, or the barrier.
#include "listing/resolve/resolver.h"

#include "base/suggest.h"

#include <stdio.h>
#include <string.h>

enum { MOST_CANDIDATES = 64 };

static const char READING[] =
    "getting read reader readers reading rd r shared rlock rdlock readlock leer "
    "lectura lector leitura leitor ler lecture lecteur lire lettura lettore lesen leser";
static const char WRITING[] =
    "setting write writer writers writing wr w exclusive wlock wrlock writelock "
    "escribir escritura escritor escrita escrever ecriture ecrivain redacteur ecrire scrittura "
    "scrittore schreiben schreiber";
static const char BEGINNING[] = "begin start before down iniciar inicia inicio ini empezar empieza "
                                "comenzar comienza abrir debut inizio inizia entra anfang";
static const char ENDING[] =
    "ende end done finish stop after up finalizar finaliza terminar termina "
    "acabar acaba cerrar fine fin fim sai sale";

typedef enum { ROLE_NONE, ROLE_ENTRY, ROLE_EXIT } Role;

typedef struct {
    Syntax *routine;
    Role role;
    bool is_own;
    Words stem; // what is left of the name: "spin" of spin_lock and of spin_unlock
} Candidate;

typedef struct {
    Candidate all[MOST_CANDIDATES];
    int count;
} Candidates;

// Cuts the last occurrence of the first of `parts` that the name holds.
static bool cut(Words *name, const char *parts) {
    char part[WORD_BYTES];
    while (word_take(&parts, part)) {
        char *last = NULL;
        for (char *at = name->text; (at = strstr(at, part)); at++)
            last = at;
        if (last) {
            memmove(last, last + strlen(part), strlen(last + strlen(part)) + 1);
            return true;
        }
    }
    return false;
}

// Its words, with readbegin and startwrite taken as two each.
static Words door_name(const Syntax *routine) {
    static const char
        sides[] = "reader writer read write",
        verbs[] = "begin start end done finish stop enter exit leave acquire release lock unlock";
    Words parts = words_of(routine->name), name = {""};
    char word[WORD_BYTES], side[WORD_BYTES];
    size_t length = 0;
    for (const char *rest = parts.text; word_take(&rest, word) && length < sizeof name.text;) {
        int split = 0, size = (int)strlen(word);
        for (const char *each = sides; !split && word_take(&each, side);) {
            int other = size - (int)strlen(side);
            char verb[WORD_BYTES];
            snprintf(verb, sizeof verb, "%.*s", other > 0 ? other : 0, word);
            split = other <= 0 ? 0
                    : strncmp(word, side, strlen(side)) == 0 && word_in(word + strlen(side), verbs)
                        ? size - other
                    : strcmp(word + other, side) == 0 && word_in(verb, verbs) ? other
                                                                              : 0;
        }
        length += (size_t)snprintf(name.text + length, sizeof name.text - length, "%.*s %s ", split,
                                   word, word + split);
    }
    return name;
}

// It does nothing but give a value.
static bool is_getter(Syntax *routine) {
    return routine->body->list && routine->body->list->kind == SYNTAX_RETURN &&
           !syntax_may_act(routine->body);
}

static Role role_by_name(Syntax *routine, Words *stem) {
    Words words = door_name(routine);
    const char *name = words.text;
    const char *base = syntax_class(routine)->type.name;
    *stem = words_joined(name);
    if (base && word_in(base, "AbstractQueuedSynchronizer") && name_has(name, "try"))
        return ROLE_NONE; // the base class calls it
    if ((is_getter(routine) && !name_in(name, "lock acquire")) || name_initialises(name) ||
        library_sort(routine->type.name) == SORT_TEXT ||
        name_has(name, "create new destroy is has can may timed "
                       "interruptibly block clock locked deadlock print main bench benchmark") ||
        (name_has(name, "test set") && !name_has(name, "and")))
        return ROLE_NONE;
    if (name_has(name, "try trylock"))
        cut(stem, "try");
    if ((name_has(name, READING) || name_has(name, WRITING)) &&
        (name_has(name, BEGINNING) || name_has(name, ENDING)))
        return cut(stem, name_has(name, BEGINNING) ? BEGINNING : ENDING) &&
                       name_has(name, BEGINNING)
                   ? ROLE_ENTRY
                   : ROLE_EXIT;
    if (name_has(name, "critical cs mutex") && name_has(name, "get rel put take") &&
        !name_has(name, "lock unlock"))
        return cut(stem, "getoutof getout rel put")  ? ROLE_EXIT
               : cut(stem, "getinto getin get take") ? ROLE_ENTRY
                                                     : ROLE_NONE;
    if (cut(stem, "unlock release leaving leave exiting exit postprotocol epilog finished vmutex "
                  "salir sair saida salida liberar libera "
                  "endcritical endcs"))
        return ROLE_EXIT;
    if (cut(stem, "acquire aquire request entering enter entry preprotocol prolog pmutex entrar "
                  "entrada entre adquirir acessar obtener obtain "
                  "begincritical begincs startcritical lock"))
        return ROLE_ENTRY;
    Words whole = *stem;
    Suggestion misspelt = {.typed = whole.text};
    suggest_offer(&misspelt, "release");
    suggest_offer(&misspelt, "unlock");
    *stem = (Words){""};
    return misspelt.best && misspelt.distance == 1 ? ROLE_EXIT : ROLE_NONE;
}

// Written only because an interface asks for it.
static bool is_stub(const Syntax *routine) {
    const Syntax *first = routine->body->list;
    return !first || first->kind == SYNTAX_THROW;
}

static Candidates find_candidates(const Resolver *r) {
    Candidates found = {0};
    for (const Link *link = r->outline->routines; link && found.count < MOST_CANDIDATES;
         link = link->next) {
        Candidate *next = &found.all[found.count];
        next->routine = link->syntax;
        next->is_own = paste_is_own(r->paste, link->syntax->span);
        if (link->syntax->kind != SYNTAX_FUNCTION || !link->syntax->name ||
            routine_is_constructor(link->syntax) || (link->syntax->marks & MARK_SPAWNS))
            continue;
        next->role = role_by_name(link->syntax, &next->stem);
        found.count += next->role != ROLE_NONE;
    }
    return found;
}

// rw_lock(rwlock_t *) and mutex_unlock(mutex_t *)
static bool take_other_objects(const Syntax *entry, const Syntax *exit) {
    const TypeName *a = entry->list ? &entry->list->type : NULL,
                   *b = exit->list ? &exit->list->type : NULL;
    return a && b && a->pointers && b->pointers && a->name && b->name &&
           library_sort(a->name) == SORT_OBJECT && library_sort(b->name) == SORT_OBJECT &&
           !strstr(a->name, b->name) && !strstr(b->name, a->name) &&
           syntax_count(entry->list) == syntax_count(exit->list);
}

// The higher the better; 0 if they cannot be a pair.
static int fit(const Candidate *entry, const Candidate *exit) {
    if (exit->role != ROLE_EXIT || entry->routine->parent != exit->routine->parent ||
        take_other_objects(entry->routine, exit->routine))
        return 0;
    bool is_one_side = name_has(door_name(entry->routine).text, READING) ==
                       name_has(door_name(exit->routine).text, READING);
    return 1 + 16 * (entry->is_own == exit->is_own) +
           8 * (strcmp(entry->stem.text, exit->stem.text) == 0) + 4 * is_one_side +
           2 * !is_stub(exit->routine) +
           (syntax_count(entry->routine->list) == syntax_count(exit->routine->list));
}

static const Candidate *exit_for(const Candidates *found, const Candidate *entry) {
    const Candidate *best = NULL;
    for (const Candidate *exit = found->all; exit < found->all + found->count; exit++)
        if (fit(entry, exit) > (best ? fit(entry, best) : 0))
            best = exit;
    return best;
}

bool is_call_to(Syntax *syntax, void *context) {
    const Syntax *routine = context;
    return syntax->kind == SYNTAX_CALL && strcmp(syntax->name, routine->name) == 0 &&
           syntax_count(syntax->list) == syntax_count(routine->list);
}

static bool has_type(Syntax *syntax, void *context) {
    const Syntax *class = context;
    return syntax->type.name && class->name && strcmp(syntax->type.name, class->name) == 0;
}

// A tournament is built from Peterson locks, and it is the tournament that is meant.
bool is_part_of(Syntax *part, Syntax *whole) {
    if (part->parent == whole->parent)
        return syntax_find(whole->body, is_call_to, part) != NULL;
    for (const Syntax *outer = part->parent; outer->parent; outer = outer->parent)
        if (outer == whole->parent)
            return true;
    for (Syntax *member = whole->parent->list; member; member = member->next)
        if (member->kind != SYNTAX_CLASS && !(member->name && word_in(member->name, "main")) &&
            syntax_find(member, has_type, part->parent))
            return true;
    return has_type(whole->parent, part->parent);
}

static bool is_library_lock(Syntax *syntax, void *outline) {
    return syntax->kind == SYNTAX_CALL && name_has(syntax->name, "pthread sem mtx") &&
           !outline_defines(outline, syntax->name);
}

// Such as one that calls pthread_mutex_lock() and checks the result.
static bool wraps_library(const Outline *outline, Syntax *routine) {
    return !syntax_contains(routine, SYNTAX_WHILE) && !syntax_contains(routine, SYNTAX_DO) &&
           syntax_find(routine->body, is_library_lock, (void *)outline);
}

// It may give up, and then says so.
static bool only_tries(const Resolver *r, const Syntax *entry) {
    return name_has(entry->name, "try trylock") ||
           outline_sort(r->outline, entry->type) == SORT_TRUTH ||
           (entry->list && name_is_time(entry->list->name));
}

// As far as the declaration of a field or a global tells.
static bool may_be_call_of(const Resolver *r, const Syntax *call, const Syntax *routine) {
    const Syntax *field = call->left && call->left->kind == SYNTAX_NAME &&
                                  !syntax_declares(syntax_routine(call), call->left->name)
                              ? outline_field(r->outline, syntax_class(call), call->left->name)
                              : NULL;
    const Syntax *class = field && !field->type.pointers && r->paste->language == LANGUAGE_C
                              ? outline_class(r->outline, field->type.name)
                              : NULL;
    return !class || outline_extends(r->outline, class, routine->parent);
}

bool is_called_here(const Resolver *r, const Syntax *routine) {
    const Link *call = ((const Callee *)table_get(&r->outline->callees, routine->name))->calls;
    while (call && !(paste_is_own(r->paste, call->syntax->span) &&
                     may_be_call_of(r, call->syntax, routine)))
        call = call->next;
    return call != NULL;
}

// if (kind == TAS) tas_lock(); else ticket_lock(); in a file that offers several locks
static bool only_chooses(const Candidates *found, const Candidate *entry) {
    int choices = 0;
    for (const Candidate *other = found->all; other < found->all + found->count; other++) {
        const Syntax *call = other != entry && other->role == ROLE_ENTRY &&
                                     (other->routine->marks & MARK_WAITS) &&
                                     strcmp(other->routine->name, entry->routine->name) != 0
                                 ? syntax_find(entry->routine->body, is_call_to, other->routine)
                                 : NULL;
        const Syntax *branch = call && call->parent->parent ? call->parent->parent : NULL;
        choices += branch && branch->kind == SYNTAX_IF &&
                   !speaks_of(branch->test, "id tid me i pid thread") &&
                   !syntax_may_act(branch->test);
    }
    return choices > 1 && !syntax_contains(entry->routine, SYNTAX_WHILE);
}

// The higher the better; 0 if it is no entry.
static int merit(const Resolver *r, const Candidates *found, const Candidate *entry) {
    const Candidate *exit = entry->role == ROLE_ENTRY ? exit_for(found, entry) : NULL;
    if (!exit || (!r->plan->main && only_chooses(found, entry)))
        return 0;
    bool is_part = false;
    for (const Candidate *other = found->all; other < found->all + found->count; other++)
        is_part |= other != entry && other->role == ROLE_ENTRY && !is_stub(other->routine) &&
                   exit_for(found, other) && (r->plan->main || !only_chooses(found, other)) &&
                   only_tries(r, other->routine) <= only_tries(r, entry->routine) &&
                   !(other->routine->marks & MARK_CRITICAL &&
                     strcmp(other->stem.text, exit->stem.text) != 0) &&

                   is_part_of(entry->routine, other->routine);
    return 1 + (entry->is_own ? 128 : 64 * is_called_here(r, entry->routine)) +
           32 * !is_stub(entry->routine) + 16 * !only_tries(r, entry->routine) + 8 * !is_part +
           4 * !wraps_library(r->outline, entry->routine) +
           2 * (strcmp(entry->stem.text, exit->stem.text) == 0) +
           !!(entry->routine->marks & MARK_WAITS);
}

// A class that is one side of a read-write lock
static bool is_half(const char *class) {
    return class && name_in(class, "readlock writelock readerlock writerlock");
}

// readLock(), acquire_shared(), or lock() in a class ReadLock
static bool has_side(const Candidate *door, const char *side) {
    const char *class = syntax_class(door->routine)->name;
    bool is_inner = class && syntax_class(syntax_class(door->routine))->name;
    return name_has(door_name(door->routine).text, side) ||
           ((is_inner || is_half(class)) && name_has(class, side));
}

const char *changed_name(const Syntax *syntax) {
    const Syntax *place =
        syntax->kind == SYNTAX_CALL && !syntax->left ? syntax->list : syntax->left;
    bool writes = syntax_assigns(syntax) || (syntax->kind == SYNTAX_CALL &&
                                             library_method(SORT_CELL, syntax->name) > CALL_LOAD);
    return writes ? syntax_variable_name(place) : NULL;
}

static bool changes_named(Syntax *syntax, void *name) {
    const char *changed = changed_name(syntax);
    return changed && strcmp(changed, name) == 0;
}

static bool is_changed_by(Syntax *syntax, void *routine) {
    return (syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER) &&
           syntax_find(routine, changes_named, (void *)syntax->name) &&
           !syntax_declares(routine, syntax->name);
}

bool waits_for(Syntax *syntax, void *routine) {
    return (syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO ||
            syntax->kind == SYNTAX_AWAIT) &&
           syntax_find(syntax->test, is_changed_by, routine);
}

static bool takes_number(const Syntax *routine) {
    return routine->list && library_sort(routine->list->type.name) != SORT_OBJECT;
}

static bool are_alike(const Resolver *r, const Syntax *a, const Syntax *b) {
    return strcmp(span_text(r->arena, r->paste->source, a->body->span),
                  span_text(r->arena, r->paste->source, b->body->span)) == 0;
}

// lock0() and lock1(), or enterMale() and enterFemale(): two doors to one room, since each waits
// for those who leave by the other.
static bool is_twin(const Resolver *r, const Candidates *found, const Candidate *a,
                    const Candidate *b) {
    return a->routine->parent == b->routine->parent && strcmp(a->stem.text, b->stem.text) != 0 &&
           !takes_number(a->routine) && !takes_number(b->routine) &&
           !are_alike(r, exit_for(found, a)->routine, exit_for(found, b)->routine) &&
           syntax_find(a->routine, waits_for, exit_for(found, b)->routine) &&
           syntax_find(b->routine, waits_for, exit_for(found, a)->routine);
}

void add_door(const Resolver *r, Doors *doors, Syntax *entry, Syntax *exit) {
    doors->entries = arena_copy(r->arena, &(Link){entry, doors->entries}, 1, sizeof(Link));
    doors->exits = arena_copy(r->arena, &(Link){exit, doors->exits}, 1, sizeof(Link));
    doors->exit = doors->entry ? doors->exit : exit;
    doors->entry = doors->entry ? doors->entry : entry;
}

Doors doors_by_name(Resolver *r) {
    Candidates found = find_candidates(r);
    const Candidate *best = NULL, *reader = NULL, *end = found.all + found.count;
    int merits[MOST_CANDIDATES], best_merit = 0, reader_merit = 0;
    for (const Candidate *entry = found.all; entry < end; entry++) {
        int its = merits[entry - found.all] = merit(r, &found, entry);
        bool reads = has_side(entry, READING) && !has_side(entry, WRITING);
        if (its > (reads ? reader_merit : best_merit)) {
            *(reads ? &reader : &best) = entry;
            *(reads ? &reader_merit : &best_merit) = its;
        }
    }
    // A plain lock that stands beside a pair of read and write locks is their helper.
    for (const Candidate *entry = found.all; reader && entry < end; entry++)
        if (has_side(entry, WRITING) &&
            (merits[entry - found.all] >= reader_merit - 3 ||
             (merits[entry - found.all] && is_half(syntax_class(entry->routine)->name))) &&
            !(best && has_side(best, WRITING)))
            best = entry;
    Doors doors = {.entry = find_barrier(r, best ? best->routine : NULL)};
    if (best && doors.entry && best->is_own && !is_part_of(best->routine, doors.entry))
        doors.rival = best->routine;
    if (!best || doors.entry)
        return doors;
    add_door(r, &doors, best->routine, exit_for(&found, best)->routine);
    if (reader &&
        (reader->is_own == best->is_own || is_half(syntax_class(reader->routine)->name)) &&
        (has_side(best, WRITING) || best->routine->parent == reader->routine->parent)) {
        doors.read_entry = reader->routine;
        doors.read_exit = exit_for(&found, reader)->routine;
        return doors;
    }
    for (const Candidate *entry = found.all; entry < end; entry++) {
        bool is_overload = entry->routine->parent == best->routine->parent &&
                           strcmp(entry->stem.text, best->stem.text) == 0;
        if (entry == best ||
            (merits[entry - found.all] != best_merit &&
             !(is_overload && entry->role == ROLE_ENTRY && merits[entry - found.all])))
            continue;
        add_door(r, &doors, entry->routine, exit_for(&found, entry)->routine);
        if (is_twin(r, &found, best, entry) && !doors.twins++) {
            doors.twin_entry = entry->routine;
            doors.twin_exit = exit_for(&found, entry)->routine;
        } else if (!doors.rival && !is_overload) {
            doors.rival = entry->routine;
        }
    }
    return doors;
}

bool is_called_beside(const Resolver *r, const Syntax *routine) {
    const Callee *callee = table_get(&r->outline->callees, routine->name);
    for (const Link *call = callee->calls; call; call = call->next) {
        const Syntax *caller = syntax_routine(call->syntax);
        if (caller && caller->name && caller->parent == routine->parent &&
            (caller->parent != r->outline->file ||
             (r->outline->monitor && caller->type.is_shared)) &&
            caller != r->plan->main && !word_in(caller->name, "run"))
            return true;
    }
    return false;
}

bool changes_awaited(Syntax *syntax, void *outline) {
    const char *name = changed_name(syntax);
    return name && table_get(&((const Outline *)outline)->awaited, name);
}

static bool is_condition_wait(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL &&
           !(word_in(syntax->name, "wait") && !syntax->left && syntax->list &&
             syntax->list->kind == SYNTAX_ADDRESS) &&
           word_in(syntax->name, "wait await awaitUninterruptibly pthread_cond_wait");
}

bool waits_on_condition(Syntax *routine) {
    return syntax_find(routine->body, is_condition_wait, NULL) != NULL;
}

// Only main() calls it.
static bool only_sets_up(const Resolver *r, const Syntax *routine) {
    const Callee *callee = table_get(&r->outline->callees, routine->name);
    for (const Link *call = callee ? callee->calls : NULL; call; call = call->next)
        if (!r->plan->main || syntax_routine(call->syntax) != r->plan->main)
            return false;
    return callee && callee->calls && (r->plan->main->marks & MARK_SPAWNS);
}

// What waits and leaves no trace of having passed is a gate or a future, and no lock.
static bool leaves_trace(Syntax *syntax, void *outline) {
    return changes_awaited(syntax, outline) || outline_call_has(outline, syntax, MARK_WRITES) ||
           (syntax->kind == SYNTAX_CALL && name_is_atomic_instruction(syntax->name)) ||
           syntax->kind == SYNTAX_ASSEMBLY ||
           (syntax->kind == SYNTAX_NAME && name_has(syntax->name, "turn turno"));
}

// stock -= amount
static bool takes_amount(Syntax *syntax, void *parameter) {
    const char *name = parameter ? ((const Syntax *)parameter)->name : NULL;
    if (!name || syntax->kind != SYNTAX_ASSIGN || name_is_thread_id(name))
        return false;
    const Syntax *step = syntax->op ? syntax : syntax->right;
    return step->op == OPERATOR_SUBTRACT && syntax_is_name(step->right, name) &&
           step->left->kind != SYNTAX_NUMBER;
}

// Just one routine waits, and just one beside it changes what is waited for, without waiting.
Doors doors_by_structure(Resolver *r) {
    Syntax *found[2] = {NULL, NULL};
    Doors doors = {0};
    bool is_monitor = paste_has(r->paste, "await wait pthread_cond_wait") &&
                      paste_has(r->paste, "signal signalall notify notifyall notify_one notify_all "
                                          "pthread_cond_signal pthread_cond_broadcast");
    bool is_table = r->outline->monitor && speaks_of_dining(r->outline->file);
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        if (!routine->name || routine_is_constructor(routine) || (routine->marks & MARK_SPAWNS) ||
            !paste_is_own(r->paste, routine->span) ||
            name_has(routine->name,
                     "main run init initialize reset setup inicial inicializar iniciar") ||
            (routine->type.pointers && word_in(routine->type.name, "void")) ||
            is_called_beside(r, routine) || only_sets_up(r, routine) ||
            (is_table && name_initialises(routine->name)))
            continue;
        // In a monitor, everybody takes the mutex.
        bool waits =
            is_monitor || is_table ? waits_on_condition(routine) : routine->marks & MARK_WAITS;
        if (!waits && !is_table && !syntax_find(routine->body, changes_awaited, r->outline))
            continue;
        if (found[!waits])
            return doors;
        found[!waits] = routine;
    }
    if (!found[0] || !found[1] || found[0]->parent != found[1]->parent ||
        !(is_table || syntax_find(found[0]->body, leaves_trace, r->outline)) ||
        syntax_find(found[0]->body, takes_amount, found[0]->list) ||
        name_has(found[0]->name, "release receive enq enqueue deq dequeue push pop produce consume "
                                 "withdraw retirar reintegro"))
        return doors;
    paste_warn(r->paste, found[0]->span,
               "no routines are named like lock and unlock, so %s(), which waits, and %s(), which "
               "ends the wait, are taken for them; --lock and --unlock choose others",
               found[0]->name, found[1]->name);
    add_door(r, &doors, found[0], found[1]);
    return doors;
}

static Syntax *routine_called(const Resolver *r, const Syntax *call) {
    const Callee *callee =
        call->kind == SYNTAX_CALL ? table_get(&r->outline->callees, call->name) : NULL;
    const Link *only = callee ? callee->definitions : NULL;
    return only && !only->next && paste_is_own(r->paste, only->syntax->span) ? only->syntax : NULL;
}

static bool spins(Syntax *routine) {
    return syntax_contains(routine, SYNTAX_WHILE) && !waits_on_condition(routine);
}

// A thread calls one routine that announces it and spins, and later one that ends such spinning.
Doors doors_by_use(Resolver *r) {
    Doors doors = {0};
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *entry = link->syntax;
        const Callee *callee =
            entry->name && spins(entry) && syntax_find(entry, changes_awaited, r->outline)
                ? table_get(&r->outline->callees, entry->name)
                : NULL;
        const Syntax *call = callee && callee->calls ? callee->calls->syntax : NULL;
        if (!call || routine_called(r, call) != entry || !syntax_is_statement(call) ||
            !syntax_routine(call) || !is_thread_body(syntax_routine(call)))
            continue;
        Syntax *exit = NULL;
        for (const Syntax *later = call->next; later && !exit; later = later->next) {
            exit = routine_called(r, later);
            exit = exit && !(exit->marks & MARK_WAITS) && syntax_find(entry, waits_for, exit)
                       ? exit
                       : NULL;
        }
        if (exit && doors.entry)
            return (Doors){0};
        if (exit)
            add_door(r, &doors, entry, exit);
    }
    if (doors.entry)
        paste_note(r->paste,
                   "the threads call %s(), which waits, and then %s(), which ends the wait, so "
                   "these are taken for lock and unlock",
                   doors.entry->name, doors.exit->name);
    return doors;
}

// `name` is `lock` or `TAS.lock`. One that stands beside `partner` is preferred.
static Syntax *routine_named(const Resolver *r, const char *name, const Syntax *partner) {
    const char *wanted = arena_format(r->arena, "%.*s()", (int)strcspn(name, "("), name);
    Syntax *found = NULL;
    for (const Link *link = r->outline->routines; link; link = link->next) {
        Syntax *routine = link->syntax;
        bool fits =
            routine->name && (strcmp(routine_title(r->arena, routine), wanted) == 0 ||
                              strcmp(arena_format(r->arena, "%s()", routine->name), wanted) == 0);
        if (fits && (!found || (partner && partner->parent == routine->parent)))
            found = routine;
    }
    if (!found)
        paste_fail(r->paste, (Span){0, 0}, "there is no routine %s here", wanted);
    return found;
}

Doors doors_chosen(Resolver *r) {
    const Choices *choices = &r->paste->choices;
    Candidates found = find_candidates(r);
    Candidate entry = {.routine = choices->lock ? routine_named(r, choices->lock, NULL) : NULL};
    Syntax *exit = choices->unlock ? routine_named(r, choices->unlock, entry.routine) : NULL;
    for (const Candidate *other = found.all; !entry.routine && other < found.all + found.count;
         other++)
        if (other->role == ROLE_ENTRY && exit && other->routine->parent == exit->parent)
            entry = *other;
    if (!entry.routine)
        paste_fail(r->paste, (Span){0, 0}, "name the routine that takes the lock too, with --lock");
    role_by_name(entry.routine, &entry.stem);
    if (!exit && !exit_for(&found, &entry))
        paste_fail(r->paste, entry.routine->span,
                   "name the routine that releases the lock too, with --unlock");
    Doors doors = {0};
    add_door(r, &doors, entry.routine, exit ? exit : exit_for(&found, &entry)->routine);
    return doors;
}
