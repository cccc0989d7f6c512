// Where the critical section is, when words, a comment or a call are all that say so.
#include "listing/resolve/resolver.h"

#include "listing/common/glossary.h"

#include <string.h>

typedef struct {
    Paste *paste;
    const Outline *outline;
    Syntax *routine;
    Syntax *area; // where a section is being guessed: the routine's body, or one branch of it
    int waits, waits_so_far; // statements that may hold a thread back
    int best;                // the highest credit of any hint
    bool calls_critical;
    bool is_guessing; // so that any call which may wait counts
    Syntax *kept;
    int waits_at_kept;
} Survey;

static Syntax *new_section(Survey *s, Span span, Phrase phrase, Witness witness, Syntax *parent) {
    Syntax *section = syntax_new(s->paste->arena, SYNTAX_SECTION, span);
    section->phrase = phrase;
    section->witness = witness;
    section->parent = parent;
    return section;
}

static bool announces_section(Syntax *syntax, void *context) {
    (void)context;
    Words text = in_english(syntax->kind == SYNTAX_STRING ? syntax->name : "");
    return name_has(text.text, "critical cs critica crxtica critique") &&
           !name_has(text.text, "want wants wait waits waiting try tries trying request requests "
                                "requesting requested attempting leave leaves leaving left exit "
                                "exits exiting exited out non not outside done finished before "
                                "after end remainder about ready quiere quer intenta intentando "
                                "esperando espera aguardando sale salio saliendo saiu saindo fuera "
                                "fora no nao nxo fin fim sort attend");
}

// Calls, labels and printed lines become hints like any other.
static bool add_hints(Syntax *syntax, void *context) {
    Survey *s = context;
    bool is_call = syntax->kind == SYNTAX_CALL;
    bool is_stream = syntax->kind == SYNTAX_BINARY && syntax->op == OPERATOR_SHIFT_LEFT;
    if ((!is_call && !is_stream && syntax->kind != SYNTAX_LABEL) ||
        syntax->parent->kind != SYNTAX_BLOCK)
        return false;
    Phrase phrase = phrase_of(syntax->name);
    if (is_call && (phrase == PHRASE_CRITICAL || phrase == PHRASE_REMAINDER) &&
        !name_has(syntax->name, "begin start") && !outline_defines(s->outline, syntax->name) &&
        !(syntax->list && name_is_atomic_instruction(syntax->name))) {
        Syntax *next = syntax->next;
        *syntax = *new_section(s, syntax->span, phrase, WITNESS_STATEMENT, syntax->parent);
        syntax->next = next;
        return false;
    }
    bool is_printed = (is_call || is_stream) && !syntax_contains(syntax, SYNTAX_FUNCTION) &&
                      !syntax_contains(syntax, SYNTAX_CLASS) &&
                      syntax_find(syntax, announces_section, NULL);
    if (is_printed || (!is_call && (phrase == PHRASE_CRITICAL || phrase == PHRASE_EXIT))) {
        Syntax *hint = new_section(s, syntax->span, is_printed ? PHRASE_ENTERING : phrase,
                                   is_printed ? WITNESS_PRINT : WITNESS_COMMENT, syntax->parent);
        hint->next = syntax->next;
        syntax->next = hint;
    }
    return false;
}

bool is_hint(Syntax *syntax, void *context) {
    (void)context;
    return syntax->kind == SYNTAX_SECTION &&
           (syntax->phrase == PHRASE_CRITICAL || syntax->phrase == PHRASE_ENTERING);
}

// break; // on to the critical section
static bool follows_jump(const Syntax *hint) {
    bool is_dead = false;
    for (const Syntax *step = hint->parent->list; step && step != hint; step = step->next)
        is_dead = step->kind == SYNTAX_SECTION
                      ? is_dead
                      : step->kind >= SYNTAX_BREAK && step->kind <= SYNTAX_THROW &&
                            step->kind != SYNTAX_LABEL;
    return is_dead;
}

static bool is_live_hint(Syntax *syntax, void *unused) {
    return is_hint(syntax, unused) && !follows_jump(syntax);
}

// while (flag[k] == IDLE) k = (k + 1) % n; looks for a thread, and holds nobody back.
static bool is_scan(const Syntax *loop) {
    Syntax *step = loop->body->kind == SYNTAX_BLOCK ? loop->body->list : NULL;
    while (step && step->kind == SYNTAX_SECTION)
        step = step->next;
    return step && !step->next && syntax_assigns(step) && step->left->kind == SYNTAX_NAME &&
           syntax_mentions(loop->test, step->left->name) &&
           (step->op || syntax_mentions(step->right, step->left->name)) &&
           !syntax_contains(step, SYNTAX_CALL);
}

// while (k < SIZE) { ...; k++; }, with no loop inside
static bool only_counts(Syntax *loop) {
    Syntax *last = syntax_last(loop->body->list);
    const char *name = loop->test->kind == SYNTAX_BINARY && loop->test->op == OPERATOR_LESS &&
                               loop->test->left->kind == SYNTAX_NAME
                           ? loop->test->left->name
                           : NULL;
    return name && last && last->kind < SYNTAX_BLOCK && syntax_find(last, counts_up, &name) &&
           !syntax_contains(loop->body, SYNTAX_WHILE) &&
           !syntax_contains(loop->body, SYNTAX_CONTINUE);
}

static bool is_label_above(Syntax *syntax, void *context) {
    const Syntax *jump = context;
    return syntax->kind == SYNTAX_LABEL && word_in(syntax->name, jump->name) &&
           syntax->span.offset < jump->span.offset;
}

// if (taken) goto again; in a routine that has no mark to say on which side of the section that is
static bool retries(const Survey *s, Syntax *syntax) {
    Syntax *jump = s->area && syntax->kind == SYNTAX_IF
                       ? (syntax->right ? syntax->right : syntax->body)->list
                       : NULL;
    return jump && jump->kind == SYNTAX_GOTO && syntax_find(s->routine, is_label_above, jump);
}

static bool is_wait(const Survey *s, Syntax *syntax) {
    if (syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO)
        return !syntax_find(syntax->body, is_live_hint, NULL) && !is_scan(syntax) &&
               !(s->area && round_loop(syntax) && only_counts(syntax));
    if (s->is_guessing && syntax_is_statement(syntax) &&
        outline_call_has(s->outline, syntax, MARK_WAITS) && !syntax->left)
        return true;
    if (syntax->kind == SYNTAX_CALL)
        return (name_has(syntax->name, "lock acquire enter entry request") ||
                (name_has(syntax->name, "p down wait") &&
                 outline_call_has(s->outline, syntax, MARK_WAITS))) &&
               outline_defines(s->outline, syntax->name) &&
               !name_has(syntax->name, "release unlock");
    return syntax->kind == SYNTAX_AWAIT || retries(s, syntax);
}

static bool count_waits(Syntax *syntax, void *context) {
    Survey *s = context;
    s->waits += is_wait(s, syntax);
    s->calls_critical |= outline_call_has(s->outline, syntax, MARK_CRITICAL);
    return false;
}

// flag[i] = false; and only then "end of the critical section"
static bool follows_exit_code(const Survey *s, const Syntax *hint) {
    bool has_left = false;
    for (Syntax *step = hint->parent->list; step && step != hint; step = step->next)
        has_left = !syntax_contains(step, SYNTAX_WHILE) &&
                   (has_left || syntax_find(step, changes_awaited, (void *)s->outline));
    for (Syntax *step = hint->next; step && has_left; step = step->next)
        has_left = !syntax_find(step, changes_awaited, (void *)s->outline);
    return has_left;
}

// if (try_to_take(flag)) {...} HINT; clear(flag);  which forgets to wait
static bool lies_between_writes(const Survey *s, const Syntax *hint) {
    bool is_past = false, has_before = false, has_after = false;
    for (Syntax *step = hint->parent->list; step; step = step->next) {
        is_past |= step == hint;
        *(is_past ? &has_after : &has_before) |=
            syntax_find(step, changes_awaited, (void *)s->outline) != NULL;
    }
    return has_before && has_after;
}

// A comment above the entry code speaks of what is to come, so it earns no credit.
static int credit(const Survey *s, const Syntax *hint) {
    if (hint->kind != SYNTAX_SECTION || syntax_routine(hint) != s->routine)
        return 0;
    if (hint->witness == WITNESS_COMMENT && follows_jump(hint))
        return 0;
    if (s->paste->choices.critical)
        return hint->witness == WITNESS_USER ? 7 : 0;
    bool is_early = s->waits_so_far == 0 && s->waits > 0;
    bool follows_all = s->waits_so_far == s->waits;
    if (hint->witness == WITNESS_STATEMENT && hint->phrase == PHRASE_CRITICAL)
        return 7;
    if (is_early || s->calls_critical)
        return 0;
    if (hint->witness == WITNESS_STATEMENT && hint->phrase == PHRASE_EXIT && s->waits > 0)
        return 6;
    if (hint->phrase == PHRASE_CRITICAL)
        return 5;
    bool is_racer =
        is_thread_body(s->routine) && syntax_find(s->routine, changes_awaited, (void *)s->outline);
    if (hint->phrase == PHRASE_ENTERING && follows_all &&
        (s->waits > 0 ||
         (is_racer && hint->witness == WITNESS_PRINT &&
          (hint->parent->parent->kind == SYNTAX_IF || lies_between_writes(s, hint)))))
        return 2 + (int)hint->witness;
    // Between an entry section and an exit section, there is only one place for it.
    return s->waits > 0 && (hint->phrase == PHRASE_EXIT || hint->phrase == PHRASE_LEAVING) &&
           !follows_exit_code(s, hint);
}

static bool find_best(Syntax *syntax, void *context) {
    Survey *s = context;
    s->waits_so_far += is_wait(s, syntax);
    if (credit(s, syntax) > s->best)
        s->best = credit(s, syntax);
    return false;
}

static bool keep_best(Syntax *syntax, void *context) {
    Survey *s = context;
    s->waits_so_far += is_wait(s, syntax);
    if (syntax->kind != SYNTAX_SECTION || syntax->phrase == PHRASE_REMAINDER ||
        syntax_routine(syntax) != s->routine)
        return false;
    bool repeats =
        s->kept &&
        (s->best < 5 || (s->waits_at_kept == s->waits_so_far && s->kept->parent == syntax->parent));
    bool is_kept = s->best > 0 && credit(s, syntax) == s->best && !repeats;
    syntax->phrase = is_kept ? PHRASE_CRITICAL : PHRASE_NONE;
    s->kept = is_kept ? syntax : s->kept;
    s->waits_at_kept = is_kept ? s->waits_so_far : s->waits_at_kept;
    return false;
}

// A stray comment must not decide where a thread may rest.
static bool drop_stray_remainder(Syntax *syntax, void *context) {
    const Survey *s = context;
    if (syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_REMAINDER &&
        syntax->witness != WITNESS_STATEMENT && (!s->kept || syntax->parent != s->kept->parent))
        syntax->phrase = PHRASE_NONE;
    return false;
}

static bool jumps_back_over(Syntax *jump, void *section) {
    const Syntax *remainder = section, *loop = jump;
    if (jump->kind == SYNTAX_GOTO) {
        const Syntax *label = syntax_find(syntax_routine(jump), is_label_above, jump);
        return label && label->span.offset < remainder->span.offset;
    }
    while (loop->parent && !syntax_is_loop(loop))
        loop = loop->parent;
    return jump->kind == SYNTAX_CONTINUE && syntax_is_within(remainder, loop);
}

// A thread that fails to enter and starts over is still trying, though it passes this mark again.
static bool drop_retried_remainder(Syntax *syntax, void *context) {
    const Survey *s = context;
    if (syntax->kind != SYNTAX_SECTION || syntax->phrase != PHRASE_REMAINDER || !s->kept ||
        syntax->parent != s->kept->parent || syntax->span.offset > s->kept->span.offset)
        return false;
    for (Syntax *step = syntax->next; step && step != s->kept; step = step->next) {
        const Syntax *jump = syntax_find(step, jumps_back_over, syntax);
        if (!jump)
            continue;
        syntax->phrase = PHRASE_NONE;
        paste_note(s->paste, "a thread that starts over from %s counts as still trying to enter",
                   paste_place(s->paste, jump->span));
        break;
    }
    return false;
}

static bool loops_round_hint(Syntax *syntax, void *unused) {
    return syntax->kind == SYNTAX_WHILE && syntax_find(syntax->body, is_hint, unused);
}

// A comment above the call that takes a library's lock speaks of what follows the call.
static bool pass_acquire(Syntax *hint, void *unused) {
    Syntax *call = is_hint(hint, unused) && hint->witness == WITNESS_COMMENT ? hint->next : NULL;
    if (!call || call->kind != SYNTAX_CALL || call->left ||
        (library_function(call->name) != CALL_ACQUIRE && library_function(call->name) != CALL_P))
        return false;
    Syntax comment = *hint;
    syntax_become(hint, *call);
    hint->span = call->span;
    syntax_become(call, comment);
    for (Syntax *argument = hint->list; argument; argument = argument->next)
        argument->parent = hint;
    return false;
}

bool find_sections(Resolver *r, Syntax *routine) {
    Survey s = {.paste = r->paste, .outline = r->outline, .routine = routine};
    Syntax *body = routine->body;
    syntax_find(body, add_hints, &s);
    syntax_find(body, pass_acquire, NULL);
    syntax_find(body, count_waits, &s);
    if (routine->name && phrase_of(routine->name) == PHRASE_CRITICAL && s.waits == 0 &&
        !syntax_find(body, loops_round_hint, NULL) && !name_has(routine->name, "begin start") &&
        !name_is_atomic_instruction(routine->name) && body->kind == SYNTAX_BLOCK) {
        Syntax *hint = new_section(&s, routine->span, PHRASE_CRITICAL, WITNESS_STATEMENT, body);
        hint->next = body->list;
        body->list = hint;
    }
    syntax_find(body, find_best, &s);
    s.waits_so_far = 0;
    syntax_find(body, keep_best, &s);
    syntax_find(body, drop_stray_remainder, &s);
    syntax_find(body, drop_retried_remainder, &s);
    return s.kept != NULL;
}

// What a program does under its lock, when it does not say so: it prints, or changes a variable
// that no test looks at.
static bool is_guarded_work(const Survey *s, Syntax *statement) {
    if (statement->kind == SYNTAX_CALL)
        return name_has(statement->name, "print println printf puts");
    if (statement->kind == SYNTAX_BINARY)
        return statement->op == OPERATOR_SHIFT_LEFT;
    const char *name = statement->kind == SYNTAX_ASSIGN || statement->kind == SYNTAX_POSTFIX
                           ? syntax_variable_name(statement->left)
                           : NULL;
    return name && !table_get(&s->outline->tested, name);
}

static bool is_inside_wait(const Outline *outline, const Syntax *statement) {
    Syntax *round = round_loop(statement);
    // while (true) { ...; if (won) break; } is a wait if the exit code follows it.
    for (Syntax *later =
             round && syntax_is_endless_loop(round) && syntax_contains(round, SYNTAX_BREAK)
                 ? round->next
                 : NULL;
         later; later = later->next)
        if (syntax_find(later, changes_awaited, (void *)outline))
            return true;
    for (const Syntax *outer = statement->parent; outer != round && round; outer = outer->parent)
        if (syntax_is_loop(outer))
            return true;
    return round && round->test && round->test->kind > SYNTAX_BOOLEAN &&
           !loop_only_limits_rounds(round);
}

static bool find_guarded_work(Syntax *syntax, void *context) {
    Survey *s = context;
    s->waits_so_far += is_wait(s, syntax);
    return s->waits_so_far == s->waits && syntax->parent->kind == SYNTAX_BLOCK &&
           is_guarded_work(s, syntax) && !is_inside_wait(s->outline, syntax);
}

static bool writes_tested(Syntax *syntax, void *context) {
    const Survey *s = context;
    const Syntax *place =
        syntax->kind == SYNTAX_CALL && !syntax->left ? syntax->list : syntax->left;
    bool writes =
        syntax_assigns(syntax) || (syntax->kind == SYNTAX_CALL &&
                                   (syntax->left ? library_method(SORT_CELL, syntax->name)
                                                 : library_function(syntax->name)) > CALL_LOAD);
    const char *name = writes ? syntax_variable_name(place) : NULL;
    Syntax *round = name ? round_loop(syntax) : NULL;
    bool counts_laps =
        round && round->test && loop_counts_laps(round) && syntax_mentions(round->test, name);
    return name && table_get(&s->outline->awaited, name) && !counts_laps;
}

// The statement that holds the last wait, and that the exit code follows.
static bool find_last_wait(Syntax *syntax, void *context) {
    Survey *s = context;
    s->kept = is_wait(s, syntax) ? syntax : s->kept;
    return false;
}

static bool exit_follows(Survey *s, const Syntax *statement) {
    for (Syntax *later = statement->next; later; later = later->next)
        if (syntax_find(later, writes_tested, s))
            return true;
    return false;
}

static Syntax *after_last_wait(Survey *s) {
    syntax_find(s->area, find_last_wait, s);
    for (Syntax *at = s->kept; at && at != s->area; at = at->parent)
        if (at->parent->kind == SYNTAX_BLOCK && !is_inside_wait(s->outline, at) &&
            exit_follows(s, at))
            return at;
    return NULL;
}

static bool blocks_in_library(Syntax *syntax, void *unused) {
    (void)unused;
    return syntax->kind == SYNTAX_CALL &&
           name_in(syntax->name, "wait await pthreadcondwait semwait p down acquire");
}

static bool guess_within(Resolver *r, Syntax *routine, Syntax *area) {
    Survey s = {.paste = r->paste, .outline = r->outline, .routine = routine, .area = area};
    syntax_find(area, count_waits, &s);
    s.is_guessing = s.waits == 0;
    if (s.is_guessing)
        syntax_find(area, count_waits, &s);
    if (s.is_guessing && (s.waits > 1 || s.calls_critical || !after_last_wait(&s)))
        return false;
    if (s.waits == 0 || syntax_find(area, blocks_in_library, NULL) ||
        (routine->name && name_in(routine->name, "enq deq enqueue dequeue put take") &&
         syntax_find(area, syntax_calls, "lock pthread_mutex_lock")) ||
        (routine->marks & MARK_SPAWNS))
        return false;
    Syntax *work = syntax_find(area, find_guarded_work, &s), *wait = after_last_wait(&s);
    const Syntax *round = work ? round_loop(work) : NULL;
    bool is_guarded = work && work->next && s.waits > (round && round->kind != SYNTAX_FOR);
    // Work that is done only in some rounds would leave the others with no critical section.
    for (const Syntax *at = is_guarded && wait ? work : NULL; at && !syntax_is_within(wait, at);
         at = at->parent)
        is_guarded &= at->kind != SYNTAX_IF;
    // Work that follows the exit code is no evidence.
    for (Syntax *at = is_guarded && wait ? wait->next : NULL; at && !syntax_is_within(work, at);
         at = at->next)
        is_guarded &= !syntax_find(at, writes_tested, &s) || exit_follows(&s, work);
    Syntax *place = is_guarded ? work : wait;
    if (!place)
        return false;
    Syntax *section = new_section(&s, (is_guarded ? work : wait->next)->span, PHRASE_CRITICAL,
                                  WITNESS_PRINT, place->parent);
    section->next = place->next;
    place->next = section;
    section->guess = arena_format(
        r->arena,
        "nothing is marked as the critical section, so it is taken to come %s line %d, %s; "
        "--critical LINE chooses another place",
        is_guarded ? "at" : "just before", paste_line(r->paste, section->span),
        is_guarded ? "the first work after the waiting" : "where the waiting ends");
    return true;
}

typedef struct {
    Resolver *resolver;
    Syntax *routine;
    Link *branches;
} Branches;

static bool has_exit_code(const Branches *found, Syntax *branch) {
    return branch && branch->kind == SYNTAX_BLOCK &&
           after_last_wait(&(Survey){.paste = found->resolver->paste,
                                     .outline = found->resolver->outline,
                                     .routine = found->routine,
                                     .area = branch});
}

static bool see_branch(Syntax *syntax, void *context) {
    Branches *found = context;
    if (syntax == found->routine->body || syntax->parent->kind != SYNTAX_IF ||
        (found->branches && syntax_is_within(syntax, found->branches->syntax)) ||
        is_inside_wait(found->resolver->outline, syntax) || !has_exit_code(found, syntax))
        return false;
    found->branches =
        arena_copy(found->resolver->arena, &(Link){syntax, found->branches}, 1, sizeof(Link));
    return false;
}

static bool is_other_synchroniser(Syntax *syntax, void *semaphore) {
    return syntax->kind == SYNTAX_AWAIT ||
           (syntax->kind == SYNTAX_WHILE && !syntax_is_endless_loop(syntax)) ||
           (syntax->kind == SYNTAX_CALL && (name_is_p(syntax->name) || name_is_v(syntax->name)) &&
            !(syntax_variable_name(syntax->list) &&
              word_in(syntax_variable_name(syntax->list), semaphore)));
}

// P(s); ...; V(s), in a listing that has no other way of waiting
static bool guess_between_p_and_v(Resolver *r, Syntax *routine) {
    Syntax *p = syntax_find(routine->body, blocks_in_library, NULL), *v = p ? p->next : NULL;
    const char *semaphore = p ? syntax_variable_name(p->list) : NULL;
    while (v && !(v->kind == SYNTAX_CALL && name_is_v(v->name)))
        v = v->next;
    if (!semaphore || !v || p->parent->kind != SYNTAX_BLOCK ||
        syntax_find(r->outline->file, is_other_synchroniser, (void *)semaphore) ||
        outline_defines(r->outline, p->name))
        return false;
    Syntax *section = new_section(&(Survey){.paste = r->paste}, p->next->span, PHRASE_CRITICAL,
                                  WITNESS_PRINT, p->parent);
    section->guess =
        arena_format(r->arena,
                     "nothing is marked as the critical section, so it is taken to follow the %s() "
                     "of line %d; --critical LINE chooses another place",
                     p->name, paste_line(r->paste, p->span));
    section->next = p->next;
    p->next = section;
    return true;
}

// In `if (id == 0) {...} else {...}`, each branch may be a whole protocol.
bool guess_section(Resolver *r, Syntax *routine) {
    if ((r->paste->is_excerpt || r->plan->has_critical) && guess_between_p_and_v(r, routine))
        return true;
    Branches found = {r, routine, NULL};
    syntax_find(routine->body, see_branch, &found);
    if (!found.branches || !found.branches->next)
        return guess_within(r, routine, routine->body);
    bool has_any = false;
    for (const Link *link = found.branches; link; link = link->next)
        has_any |= guess_within(r, routine, link->syntax);
    return has_any;
}

typedef struct {
    const Paste *paste;
    int line;
    Syntax *
        *place; // the first statement that starts on the line or after it, in the innermost block
    Syntax *block;
} Search;

static bool find_line(Syntax *block, void *context) {
    Search *search = context;
    Span end = {block->span.offset + block->span.length, 0};
    if (block->kind != SYNTAX_BLOCK || block->parent->kind == SYNTAX_CLASS ||
        (block->parent->kind == SYNTAX_FOR && block->parent->right == block) ||
        paste_line(search->paste, block->span) > search->line ||
        paste_line(search->paste, end) < search->line)
        return false;
    if (search->place && *search->place &&
        paste_line(search->paste, (*search->place)->span) == search->line)
        return true;
    search->block = block;
    for (search->place = &block->list;
         *search->place && paste_line(search->paste, (*search->place)->span) < search->line;)
        search->place = &(*search->place)->next;
    return false;
}

void place_section(Resolver *r, int line) {
    Search search = {r->paste, line + r->paste->source->lines_before, NULL, NULL};
    if (line <= r->paste->source->line_count)
        syntax_find(r->outline->file, find_line, &search);
    if (!search.place)
        paste_fail(
            r->paste, (Span){0, 0},
            "line %d, which --critical names, is not inside any code that a thread could run",
            line);
    Span span = span_trim(r->paste->source, source_line_span(r->paste->source, line));
    Syntax *section = new_section(&(Survey){.paste = r->paste}, span, PHRASE_CRITICAL, WITNESS_USER,
                                  search.block);
    section->next = *search.place;
    *search.place = section;
}
