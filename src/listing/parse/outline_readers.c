// A textbook gives readers and writers as two loops, each with its work in the middle. Cut at that
// work, they are the four routines of a read-write lock, whose verdicts are the ones that matter.
#include "listing/common/glossary.h"
#include "listing/parse/outline.h"

#include <string.h>

typedef struct {
    Syntax *routine;
    Syntax *round; // the block that is run again and again
    Syntax *last;  // its last statement before the work
} Party;

typedef struct {
    Paste *paste;
    Syntax *file;
    Party parties[2]; // the writer, and the reader
    bool is_unclear;
    const char *resource; // the semaphore that the first reader takes for all
} Splitter;

static const char TAKING[] = "p down wait acquire lock semwait semwaitb pthreadmutexlock";
static const char CONDITION_WAITS[] = "pthreadcondwait condwait cvwait";
static const char GIVING[] =
    "v up signal post release unlock semsignal semsignalb sempost pthreadmutexunlock";

// The semaphore may be the listing's own, with routines such as my_sem_wait().
static bool is_call_of(Syntax *syntax, void *names) {
    if (syntax->kind != SYNTAX_CALL || name_in(syntax->name, names))
        return syntax->kind == SYNTAX_CALL;
    bool gives = name_has(syntax->name, "post signal unlock");
    return syntax->list && !syntax->list->next && names != CONDITION_WAITS &&
           gives == (names == GIVING) && (gives || name_has(syntax->name, "wait lock")) &&
           !name_has(syntax->name, "cond cv init destroy free read write reader writer rw try");
}

static Syntax *call_in(Syntax *statement, const char *names) {
    return syntax_find(statement, is_call_of, (void *)names);
}

static bool is_work(const Syntax *statement) {
    if (statement->kind == SYNTAX_BLOCK && statement->list && !statement->list->next)
        statement = statement->list;
    if (statement->kind == SYNTAX_SECTION)
        return statement->phrase == PHRASE_CRITICAL;
    return statement->kind == SYNTAX_CALL && !statement->left &&
           name_is_placeholder(statement->name);
}

// The statement of the block in which a party first waits, or NULL.
static Syntax *first_wait(const Syntax *block) {
    Syntax *at = block->kind == SYNTAX_BLOCK ? block->list : NULL;
    while (at && !call_in(at, TAKING))
        at = at->next;
    return at;
}

static Syntax *round_of(Syntax *block) {
    Syntax *first = first_wait(block);
    if (!first || first->kind == SYNTAX_CALL)
        return first ? block : NULL;
    for (Syntax *later = first->next; later; later = later->next)
        if (call_in(later, TAKING) || call_in(later, GIVING))
            return NULL;
    bool encloses = syntax_is_loop(first) || (first->kind == SYNTAX_TRY && !first->right);
    return encloses && !call_in(first->test, TAKING) ? round_of(first->body) : NULL;
}

static const char *resource_of(const Party *reader) {
    for (Syntax *at = reader->round->list; at; at = at->next)
        if (at->kind == SYNTAX_IF && call_in(at->body, TAKING))
            return syntax_subject(call_in(at->body, TAKING));
    return NULL;
}

static bool is_last_out(Syntax *syntax, void *resource) {
    const Syntax *giving = syntax->kind == SYNTAX_IF ? call_in(syntax->body, GIVING) : NULL;
    return giving && word_in(syntax_subject(giving), resource);
}

// Where no statement tells of the work, a writer does it before it gives the resource back, and a
// reader, or anybody in a monitor, between a release and its last run of waits.
static Syntax *last_before_work(const Splitter *s, const Syntax *round, bool reads) {
    Syntax *gap = NULL, *given = NULL;
    bool has_waited = false;
    for (Syntax *at = round->list; at && at->next; at = at->next) {
        Syntax *next = at->next;
        has_waited |= call_in(at, TAKING) != NULL;
        if (reads && s->resource && is_last_out(at, (void *)s->resource))
            break; // what follows is no part of the lock
        if (has_waited && is_work(next) && next->next && !s->resource)
            return at;
        given = is_call_of(at, (void *)GIVING) ? at : call_in(at, TAKING) ? NULL : given;
        if (reads && given && is_call_of(next, (void *)TAKING))
            gap = given;
        if (!reads && has_waited && !gap && is_call_of(next, (void *)GIVING) &&
            (!s->resource || strcmp(syntax_subject(next), s->resource) == 0))
            gap = at;
    }
    return gap;
}

// A variable that lives from one half to the other becomes a global of the thread's own.
static void keep_variable(Splitter *s, Syntax *variable) {
    Arena *arena = s->paste->arena;
    Syntax *global = arena_copy(arena, variable, 1, sizeof *variable);
    global->type.is_local = true;
    global->type.is_const = false;
    global->right = NULL;
    global->next = s->file->list;
    s->file->list = global;
    syntax_become(variable, variable->right ? *syntax_pair(arena, SYNTAX_ASSIGN, OPERATOR_NONE,
                                                           syntax_named(arena, SYNTAX_NAME,
                                                                        global->name, global->span),
                                                           variable->right)
                                            : (Syntax){.kind = SYNTAX_BLOCK});
}

// All that comes before the work, however deep the round lies.
static Syntax *first_half(Splitter *s, const Party *party, Syntax *rest) {
    SyntaxList half = {0};
    party->last->next = NULL;
    for (Syntax *block = party->routine->body; block != party->round;) {
        Syntax *inner = first_wait(block);
        for (Syntax *at = block->list, *next; at != inner; at = next) {
            next = at->next;
            at->next = NULL;
            syntax_list_add(&half, at);
        }
        if (inner->kind == SYNTAX_FOR && inner->list && inner->list->kind == SYNTAX_VARIABLE)
            syntax_list_add(&half, inner->list);
        block = inner->body;
    }
    syntax_list_add(&half, party->round->list);
    for (Syntax *at = half.first; at; at = at->next)
        if (at->kind == SYNTAX_VARIABLE &&
            syntax_mentions(&(Syntax){SYNTAX_BLOCK, .list = rest}, at->name))
            keep_variable(s, at);
    return half.first;
}

static void become_half(Paste *paste, Syntax *routine, const char *name, Syntax *statements) {
    routine->kind = SYNTAX_FUNCTION;
    routine->name = name;
    routine->body = syntax_block(paste->arena, statements, routine->body->span);
}

static void cut(Splitter *s, const Party *party, const char *start, const char *end) {
    Paste *paste = s->paste;
    Syntax *routine = party->routine, *rest = party->last->next;
    paste_note(paste, "in %s, the code up to line %d is taken as %s(), and the rest as %s()",
               routine->name ? routine->name : "the process", paste_line(paste, party->last->span),
               start, end);
    become_half(paste, routine, start, first_half(s, party, rest));
    routine->next = arena_copy(paste->arena, routine, 1, sizeof *routine);
    routine->next->list =
        routine->list ? arena_copy(paste->arena, routine->list, 1, sizeof *routine) : NULL;
    become_half(paste, routine->next, end, rest);
}

// Another global might share a kept variable's name, and only main() knows what objects a thread is
// given.
static bool is_entangled(Syntax *syntax, void *context) {
    const Splitter *s = context;
    if (syntax->kind != SYNTAX_VARIABLE)
        return false;
    for (const Syntax *global = s->file->list; global && syntax_routine(syntax);
         global = global->next)
        if (global->kind == SYNTAX_VARIABLE && strcmp(global->name, syntax->name) == 0)
            return true;
    return syntax->parent->kind == SYNTAX_CLASS && !syntax->type.is_static &&
           library_sort(syntax->type.name) >= SORT_OBJECT;
}

// if (sem_wait(&s) != 0) exit(1); is the call alone, since it never fails.
static void unwrap_check(Syntax *choice) {
    Syntax *test = choice->kind == SYNTAX_IF && !choice->right ? choice->test : NULL;
    Syntax *call = test && test->kind == SYNTAX_BINARY &&
                           (test->op == OPERATOR_EQUAL) != syntax_is_number(test->right, 0) &&
                           test->right->kind == SYNTAX_NUMBER
                       ? test->left
                       : test;
    if (call && call->kind == SYNTAX_CALL && name_has(call->name, "sem pthread") &&
        (is_call_of(call, (void *)TAKING) || is_call_of(call, (void *)GIVING)))
        syntax_become(choice, *call);
}

// if (done) break; before a round begins or after it ends. A thread may stay idle in any case.
static void drop_exits(Syntax *round) {
    bool has_begun = false;
    for (Syntax *step = round ? round->list : NULL; step; step = step->next) {
        has_begun |= call_in(step, TAKING) != NULL;
        if (step->kind == SYNTAX_IF && !step->right && step->body->list &&
            step->body->list->kind == SYNTAX_BREAK && !syntax_may_act(step->test) &&
            !(has_begun && call_in(&(Syntax){SYNTAX_BLOCK, .list = step->next}, GIVING)))
            syntax_become(step, (Syntax){.kind = SYNTAX_BLOCK});
    }
}

// Nothing throws, so `try { A } finally { B }` is A and then B, unless A jumps out.
static void flatten(Syntax *block) {
    for (Syntax **step = &block->list; block->kind == SYNTAX_BLOCK && *step;) {
        Syntax *attempt = *step;
        unwrap_check(attempt);
        if (syntax_is_loop(attempt))
            flatten(attempt->body);
        if (attempt->kind != SYNTAX_TRY || syntax_contains(attempt, SYNTAX_RETURN) ||
            syntax_contains(attempt, SYNTAX_BREAK) || syntax_contains(attempt, SYNTAX_CONTINUE) ||
            syntax_contains(attempt, SYNTAX_THROW)) {
            step = &attempt->next;
            continue;
        }
        SyntaxList steps = {0};
        syntax_list_add(&steps, attempt->body->list);
        syntax_list_add(&steps, attempt->right ? attempt->right->list : NULL);
        syntax_list_add(&steps, attempt->next);
        *step = steps.first;
    }
}

static void take_party(Splitter *s, Syntax *routine, bool reads, bool is_run) {
    s->is_unclear |= s->parties[reads].routine || syntax_count(routine->list) > 1 ||
                     syntax_find(is_run ? routine->parent : routine, is_entangled, s);
    flatten(routine->body);
    syntax_link(s->paste, routine);
    s->parties[reads] = (Party){routine, round_of(routine->body), NULL};
    drop_exits(s->parties[reads].round);
}

static bool see_party(Syntax *routine, void *context) {
    Splitter *s = context;
    if ((routine->kind != SYNTAX_FUNCTION && routine->kind != SYNTAX_PROCESS) || !routine->body ||
        !routine->name || !call_in(routine, TAKING))
        return false;
    bool is_run = word_in(routine->name, "run") && routine->parent->name;
    const char *name = is_run ? routine->parent->name : routine->name;
    bool is_method =
        routine->parent != s->file &&
        name_in(name, "read write reader writer lector escritor leitor lecteur ecrivain");
    bool is_process = routine->kind == SYNTAX_PROCESS || is_method ||
                      (routine->type.pointers && routine->list && routine->list->type.pointers &&
                       routine->list->type.name && word_in(routine->list->type.name, "void")) ||
                      (s->paste->is_excerpt && name_in(name, "read write readi writei") &&
                       syntax_contains(routine, SYNTAX_WHILE));
    Words english = in_english(name);
    bool reads = name_has(english.text, "reader readers lector leitor lecteur lettore leser") ||
                 (is_process && name_has(name, "read reads reading"));
    if (!reads &&
        !name_has(english.text, "writer writers escritor ecrivain redacteur scrittore schreiber") &&
        !(is_process && name_has(name, "write writes writing")))
        return false;
    s->is_unclear |= !is_run && !is_method && routine->parent != s->file;
    take_party(s, routine, reads, is_run);
    return false;
}

static bool takes_resource(Syntax *syntax, void *resource) {
    return is_call_of(syntax, (void *)TAKING) && word_in(syntax_subject(syntax), resource);
}

// With no names to go by: of the two parties that wait, one takes a semaphore only if it is the
// first, and the other always takes it.
static void name_parties(Splitter *s) {
    Syntax *found[2];
    const char *resources[2];
    int count = 0;
    for (Syntax *item = s->file->list; item; item = item->next) {
        bool is_routine = item->kind == SYNTAX_FUNCTION || item->kind == SYNTAX_PROCESS;
        if (!call_in(item, TAKING) || (is_routine && item->name && word_in(item->name, "main")))
            continue;
        Syntax *round = is_routine || syntax_is_endless_loop(item) ? round_of(item->body) : NULL;
        if (!round || count == 2 || !call_in(item, GIVING))
            return;
        found[count] = item;
        resources[count++] = resource_of(&(Party){.round = round});
    }
    if (count < 2 || !resources[0] == !resources[1])
        return;
    bool reader = resources[1] != NULL;
    if (!syntax_find(found[!reader], takes_resource, (void *)resources[reader]) ||
        !syntax_find(found[reader], is_last_out, (void *)resources[reader]))
        return;
    for (int k = 0; k < 2; k++) {
        Syntax *party = found[k];
        if (syntax_is_loop(party)) {
            Syntax *loop = arena_copy(s->paste->arena, party, 1, sizeof *party);
            loop->next = NULL;
            syntax_become(party, (Syntax){SYNTAX_PROCESS, .name = k == reader ? "Reader" : "Writer",
                                          .body = syntax_block(s->paste->arena, loop, loop->span)});
        }
        take_party(s, party, k == reader, false);
    }
}

void outline_split_readers(Paste *paste, Outline *outline) {
    Splitter s = {.paste = paste, .file = outline->file};
    Party *writer = &s.parties[0], *reader = &s.parties[1];
    syntax_find(outline->file, see_party, &s);
    if (!writer->routine && !reader->routine)
        name_parties(&s);
    if (s.is_unclear || !writer->routine || !reader->routine || !writer->round || !reader->round ||
        (writer->routine->parent != reader->routine->parent &&
         !word_in(writer->routine->name, "run")))
        return;
    s.resource = resource_of(reader);
    bool is_monitor = !s.resource && call_in(writer->routine, CONDITION_WAITS) &&
                      call_in(reader->routine, CONDITION_WAITS);
    writer->last = is_monitor ? last_before_work(&s, writer->round, true) : NULL;
    writer->last = writer->last ? writer->last : last_before_work(&s, writer->round, false);
    reader->last = last_before_work(&s, reader->round, true);
    if (!writer->last || !reader->last || !(s.resource || is_monitor || paste->is_excerpt))
        return;
    paste->has_cut_readers = true;
    cut(&s, reader, "start_read", "end_read");
    cut(&s, writer, "start_write", "end_write");
    syntax_link(paste, outline->file);
}
