// A monitor in pseudocode, built from the core's semaphores and conditions. As in Hoare's, a thread
// that is signalled runs at once, and its signaller waits for the monitor ahead of any newcomer.
// But a listing may say, or show by its style, that it means Mesa's, in which the signaller goes
// on.
//
//   enter:      P(entry)
//   leave:      if (signallers > 0) V(urgent) else V(entry)
//   wait(c):    acquire(guard); c_waiting++; leave; wait(c, guard); release(guard)
//   signal(c):  if (c_waiting > 0) { c_waiting--; WAKE; signallers++; P(urgent); signallers--; }
//
// The guard only makes a waiter join its line before the next thread can look at that.
#include "listing/parse/outline.h"

#include <ctype.h>
#include <string.h>

static const char ENTRY[] = "monitor_entry", URGENT[] = "monitor_urgent", GUARD[] = "monitor_guard",
                  SIGNALLERS[] = "signallers";
static const char WAITS[] = "wait waitc cwait delay",
                  SIGNALS[] = "signal signalc csignal notify cnotify",
                  BROADCASTS[] = "broadcast signalall notifyall cbroadcast",
                  EMPTY[] = "empty isempty", NOT_EMPTY[] = "queue nonempty notempty";

typedef struct {
    Paste *paste;
    Syntax *file;
    const char *name;
    bool is_mesa;
    Span span; // of what is being written out
} Monitor;

static Syntax *named(const Monitor *m, const char *name) {
    return syntax_named(m->paste->arena, SYNTAX_NAME, name, m->span);
}

static Syntax *call(const Monitor *m, const char *name, Syntax *arguments) {
    Syntax *syntax = syntax_named(m->paste->arena, SYNTAX_CALL, name, m->span);
    syntax->list = arguments;
    return syntax;
}

static Syntax *step(const Monitor *m, Syntax *counter, Operator op) {
    return syntax_pair(m->paste->arena, SYNTAX_POSTFIX, op, counter, NULL);
}

static Syntax *versus_zero(const Monitor *m, Syntax *counter, Operator op) {
    return syntax_pair(m->paste->arena, SYNTAX_BINARY, op, counter,
                       syntax_number(m->paste->arena, 0, m->span));
}

// The steps end at a NULL.
static Syntax *block(const Monitor *m, Syntax *const *steps) {
    SyntaxList list = {0};
    while (*steps)
        syntax_list_add(&list, *steps++);
    return syntax_block(m->paste->arena, list.first, m->span);
}
#define BLOCK(m, ...) block(m, (Syntax *const[]){__VA_ARGS__, NULL})

static Syntax *if_positive(const Monitor *m, Syntax *counter, Syntax *body) {
    Syntax *choice = syntax_new(m->paste->arena, SYNTAX_IF, m->span);
    choice->test = versus_zero(m, counter, OPERATOR_GREATER);
    choice->body = body;
    return choice;
}

static Syntax *leave(const Monitor *m) {
    Syntax *admit = BLOCK(m, call(m, "sem post", named(m, ENTRY)));
    if (m->is_mesa)
        return admit;
    Syntax *choice =
        if_positive(m, named(m, SIGNALLERS), BLOCK(m, call(m, "sem post", named(m, URGENT))));
    choice->right = admit;
    return choice;
}

// The condition, or with `suffix` its count of waiters; it may be an element of an array.
static Syntax *part_of(const Monitor *m, const Syntax *condition, const char *suffix) {
    Arena *arena = m->paste->arena;
    Syntax *name = named(m, arena_format(arena, "%s%s", syntax_variable_name(condition), suffix));
    return condition->kind == SYNTAX_INDEX
               ? syntax_pair(arena, SYNTAX_INDEX, OPERATOR_NONE, name, condition->right)
               : name;
}

static Syntax *waiters(const Monitor *m, const Syntax *condition) {
    return part_of(m, condition, "_waiting");
}

static Syntax *wait_on(const Monitor *m, const Syntax *condition) {
    Syntax *line = part_of(m, condition, "");
    line->next = named(m, GUARD);
    return BLOCK(m, call(m, "mutex lock", named(m, GUARD)),
                 step(m, waiters(m, condition), OPERATOR_ADD), leave(m),
                 call(m, "pthread_cond_wait", line), call(m, "mutex unlock", named(m, GUARD)),
                 m->is_mesa ? call(m, "sem wait", named(m, ENTRY)) : NULL);
}

static Syntax *wake(const Monitor *m, const Syntax *condition, bool wakes_all) {
    Syntax *count =
        wakes_all ? syntax_pair(m->paste->arena, SYNTAX_ASSIGN, OPERATOR_NONE,
                                waiters(m, condition), syntax_number(m->paste->arena, 0, m->span))
                  : step(m, waiters(m, condition), OPERATOR_SUBTRACT);
    Syntax *waking = BLOCK(m, count, call(m, "mutex lock", named(m, GUARD)),
                           call(m, wakes_all ? "pthread_cond_broadcast" : "pthread_cond_signal",
                                part_of(m, condition, "")),
                           call(m, "mutex unlock", named(m, GUARD)));
    if (!m->is_mesa)
        waking = BLOCK(m, step(m, named(m, SIGNALLERS), OPERATOR_ADD), waking,
                       call(m, "sem wait", named(m, URGENT)),
                       step(m, named(m, SIGNALLERS), OPERATOR_SUBTRACT));
    return if_positive(m, waiters(m, condition), waking);
}

static bool is_condition(const Monitor *m, const Syntax *place) {
    const char *name = place && place->kind != SYNTAX_MEMBER ? syntax_variable_name(place) : NULL;
    for (const Syntax *item = m->file->list; item && name; item = item->next)
        if (item->kind == SYNTAX_VARIABLE && strcmp(item->name, name) == 0)
            return library_sort(item->type.name) == SORT_CONDITION;
    return false;
}

static bool is_routine_named(Syntax *syntax, void *name) {
    return syntax->kind == SYNTAX_FUNCTION && syntax->name && word_in(syntax->name, name);
}

// c.wait(), wait(c) and c.wait are all one.
static bool rewrite_use(Syntax *use, void *context) {
    Monitor *m = context;
    if ((use->kind != SYNTAX_CALL && use->kind != SYNTAX_MEMBER) || name_has(use->name, "pthread"))
        return false;
    if (syntax_is_name(use->left, m->name)) {
        use->kind = use->kind == SYNTAX_CALL || syntax_is_statement(use) ||
                            syntax_find(m->file, is_routine_named, (void *)use->name)
                        ? SYNTAX_CALL
                        : SYNTAX_NAME;
        use->left = NULL;
    }
    const Syntax *condition = use->left ? use->left : use->list;
    if (!is_condition(m, condition))
        return false;
    if (use->left ? use->list != NULL : condition->next != NULL)
        paste_fail(
            m->paste, use->span,
            "a condition's line is first in, first out; a wait with a priority is not supported");
    m->span = use->span;
    if (name_in(use->name, WAITS))
        syntax_become(use, *wait_on(m, condition));
    else if (name_in(use->name, SIGNALS) || name_in(use->name, BROADCASTS))
        syntax_become(use, *wake(m, condition, name_in(use->name, BROADCASTS)));
    else if (name_in(use->name, EMPTY) || name_in(use->name, NOT_EMPTY))
        syntax_become(use,
                      *versus_zero(m, waiters(m, condition),
                                   name_in(use->name, EMPTY) ? OPERATOR_EQUAL : OPERATOR_GREATER));
    return false;
}

static bool uses_operation(Syntax *syntax, void *names) {
    return (syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_MEMBER) &&
           name_in(syntax->name, names);
}

static bool declares_cond(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_VARIABLE && syntax->type.name &&
           word_in(syntax->type.name, "cond");
}

// Whether a comment or a heading has one of the phrases, whatever stands between their letters.
static bool text_says(Paste *paste, const char *phrases) {
    const char *text = paste->source->text;
    char *letters = arena_string(paste->arena, text, strlen(text)), *end = letters,
         phrase[WORD_BYTES];
    for (; *text; text++)
        if (isalpha((unsigned char)*text))
            *end++ = (char)tolower((unsigned char)*text);
    *end = '\0';
    while (word_take(&phrases, phrase))
        if (strstr(letters, phrase))
            return true;
    return false;
}

static bool trusts_signal(Syntax *syntax, void *unused) {
    (void)unused;
    return uses_operation(syntax, (void *)WAITS) &&
           (!syntax->parent->parent || syntax->parent->parent->kind != SYNTAX_WHILE);
}

// What the listing says outweighs its style. Stallings, like Andrews, declares a `cond`, but his
// csignal is Hoare's.
static bool is_mesa(Paste *paste, Syntax *file) {
    bool says_mesa = text_says(paste, "mesasemantics mesastyle mesamonitor signalandcontinue"),
         says_hoare = text_says(paste, "hoare signalandwait signalandurgentwait");
    if (syntax_find(file, uses_operation, (void *)BROADCASTS))
        return true;
    if (says_mesa != says_hoare)
        return says_mesa;
    return syntax_find(file, uses_operation, "notify cnotify") ||
           !syntax_find(file, trusts_signal, NULL) ||
           (syntax_find(file, declares_cond, NULL) &&
            !syntax_find(file, uses_operation, "csignal"));
}

// One that the monitor's other routines call is run inside it already.
static bool is_entry(const Monitor *m, const Syntax *routine) {
    for (Syntax *other = m->file->list; other; other = other->next)
        if (other->kind == SYNTAX_FUNCTION && other->type.is_shared &&
            syntax_find(other, syntax_calls, (void *)routine->name))
            return false;
    return !name_initialises(routine->name);
}

static void guard_routine(Monitor *m, Syntax *routine) {
    m->span = routine->span;
    Syntax *attempt = syntax_new(m->paste->arena, SYNTAX_TRY, routine->span);
    attempt->body = routine->body;
    attempt->right = BLOCK(m, leave(m));
    routine->body = BLOCK(m, call(m, "sem wait", named(m, ENTRY)), attempt);
    routine->body->span = attempt->body->span;
}

static Syntax *declare(const Monitor *m, Syntax **place, const char *type, const char *name,
                       int value) {
    Syntax *variable = syntax_named(m->paste->arena, SYNTAX_VARIABLE, name, m->span);
    variable->type.name = type;
    variable->type.is_shared = true;
    variable->right =
        word_in(type, "mutex") ? NULL : syntax_number(m->paste->arena, value, m->span);
    variable->next = *place;
    return *place = variable;
}

void outline_rewrite_monitor(Paste *paste, Outline *outline) {
    if (!outline->monitor)
        return;
    Arena *arena = paste->arena;
    Monitor monitor = {paste, outline->file, outline->monitor->name, is_mesa(paste, outline->file),
                       outline->monitor->span},
            *m = &monitor;
    paste_warn(paste, m->span,
               "books differ on what a monitor's signal does; here %s, and every line of threads "
               "is first in, first out",
               m->is_mesa ? "the signaller goes on, as in Mesa and Java"
                          : "the thread that is woken runs at once, as in Hoare's");
    declare(m, &m->file->list, "fifo_semaphore", ENTRY, 1);
    declare(m, &m->file->list, "fifo_semaphore", URGENT, 0);
    declare(m, &m->file->list, "mutex", GUARD, 0);
    declare(m, &m->file->list, "int", SIGNALLERS, 0);
    syntax_find(m->file, rewrite_use, m);
    for (Syntax *item = m->file->list; item; item = item->next) {
        if (item->kind == SYNTAX_FUNCTION && item->type.is_shared && item->body &&
            is_entry(m, item))
            guard_routine(m, item);
        if (item->kind != SYNTAX_VARIABLE || library_sort(item->type.name) != SORT_CONDITION)
            continue;
        item->type.name = "fifo_condition";
        declare(m, &item->next, "int", arena_format(arena, "%s_waiting", item->name), 0)->list =
            item->list;
    }
    syntax_link(paste, m->file);
}
