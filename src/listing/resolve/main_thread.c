// main() may be one of the parties itself, or make them with fork(). Such code is moved into a
// lambda that main() starts as a thread, so that the later passes know of one kind of thread only.
#include "listing/resolve/resolver.h"

// `first` and those after it, up to `end`, become the call that starts them.
static void start_as_thread(Resolver *r, Syntax *first, Syntax *end, bool shares_locals) {
    Arena *arena = r->arena;
    Syntax *lambda = syntax_new(arena, SYNTAX_FUNCTION, first->span),
           *last = arena_copy(arena, first, 1, sizeof *first), *block = first->parent;
    lambda->body = syntax_block(arena, last, first->span);
    lambda->test = shares_locals ? syntax_named(arena, SYNTAX_STRING, "&", first->span) : NULL;
    while (last->next != end)
        last = last->next;
    last->next = NULL;
    if (last->span.offset > first->span.offset)
        lambda->body->span = span_join(first->span, last->span);
    syntax_become(first, (Syntax){SYNTAX_CALL, .name = "thread", .list = lambda});
    first->next = end;
    syntax_link(r->paste, block);
    r->outline->routines =
        arena_copy(arena, &(Link){lambda, r->outline->routines}, 1, sizeof(Link));
}

static bool takes_part(Syntax *syntax, void *outline) {
    if (syntax->kind == SYNTAX_WHILE)
        return !syntax_is_endless_loop(syntax) && !syntax_contains(syntax->test, SYNTAX_CALL) &&
               !syntax->body->list && syntax->next && syntax->next->kind != SYNTAX_RETURN &&
               syntax->next->next;
    return (syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_CRITICAL) ||
           (syntax->kind == SYNTAX_CALL && name_has(syntax->name, "lock acquire enter request") &&
            outline_defines(outline, syntax->name));
}

// What follows, up to where it waits for the others to end.
static void start_rest(Resolver *r, Syntax *first, bool shares_locals) {
    Syntax *end = first;
    bool is_party = false;
    for (; end &&
           !syntax_find(end, syntax_calls, "join pthread_join wait waitpid awaitTermination") &&
           !syntax_find(end, starts_thread, r->outline);
         end = end->next)
        is_party |= syntax_find(end, takes_part, r->outline) ||
                    (!shares_locals && syntax_contains(end, SYNTAX_CALL) &&
                     syntax_find(end, syntax_calls, "sem_wait"));
    if (is_party && !(end && syntax_find(end, starts_thread, r->outline)))
        start_as_thread(r, first, end, shares_locals);
}

static bool is_fork(const Syntax *syntax, const char *pid) {
    while (syntax && syntax->kind == SYNTAX_ASSIGN)
        syntax = syntax->right;
    return syntax && ((pid && syntax_is_name(syntax, pid)) ||
                      (syntax->kind == SYNTAX_CALL && word_in(syntax->name, "fork")));
}

typedef struct {
    Resolver *resolver;
    const char *pid; // the variable that holds what fork() gave
} Forks;

// A process may begin by attaching the shared memory and checking that it could, which is set-up.
static Syntax *after_attaching(Syntax *first) {
    Syntax *start = first;
    for (Syntax *at = first; at && at->next && !syntax_is_loop(at); at = at->next)
        if (syntax_find(at, syntax_calls, "shmat") ||
            (at == start && at != first && at->kind == SYNTAX_IF &&
             syntax_find(at, syntax_calls, "exit perror")))
            start = at->next;
    return start;
}

// pid < 0, or pid == -1
static bool tests_for_failure(const Syntax *comparison) {
    return comparison->op == OPERATOR_LESS || !syntax_is_number(comparison->right, 0);
}

static bool tests_pid(Syntax *syntax, void *pid) {
    const Syntax *test = syntax->kind == SYNTAX_IF ? syntax->test : NULL;
    return test && syntax_mentions(syntax->test, pid) &&
           !(test->kind == SYNTAX_BINARY && tests_for_failure(test));
}

// pid = fork(); for (...) if (pid == 0) A else B. Both sides run all that follows, so this becomes
// pid = 0; thread(REST); pid = 1; thread(REST), by way of a loop.
static bool run_rest_twice(Resolver *r, Syntax *fork, const char *pid) {
    Syntax *end = fork->next;
    bool is_in_loop = false;
    for (; end && !(!syntax_is_loop(end) && syntax_find(end, syntax_calls, "wait waitpid"));
         end = end->next) {
        if (!is_in_loop && tests_pid(end, (void *)pid))
            return false;
        is_in_loop |= syntax_is_loop(end) && syntax_find(end, tests_pid, (void *)pid);
    }
    if (!is_in_loop || fork->parent->kind != SYNTAX_BLOCK)
        return false;
    Arena *arena = r->arena;
    start_as_thread(r, fork->next, end, false);
    Syntax *loop = syntax_new(arena, SYNTAX_FOR, fork->span);
    loop->test = syntax_pair(arena, SYNTAX_BINARY, OPERATOR_LESS,
                             syntax_named(arena, SYNTAX_NAME, pid, fork->span),
                             syntax_number(arena, 2, fork->span));
    loop->right = syntax_pair(arena, SYNTAX_POSTFIX, OPERATOR_ADD,
                              syntax_named(arena, SYNTAX_NAME, pid, fork->span), NULL);
    loop->body = syntax_block(arena, fork->next, fork->span);
    loop->body->list->next = NULL;
    loop->next = end;
    fork->next = loop;
    fork->right->value = 0;
    syntax_link(r->paste, fork->parent);
    return r->plan->forks = true;
}

// if (pid > 0) A; if (pid == 0) B; is one choice, as though an `else` stood between them.
static void join_branches(Syntax *first, const char *pid) {
    Syntax *second = first->next;
    if (!pid || first->right || !second || !tests_pid(second, (void *)pid) || second->right ||
        second->test->kind != SYNTAX_BINARY ||
        (first->test->op == OPERATOR_EQUAL) == (second->test->op == OPERATOR_EQUAL))
        return;
    first->right = second;
    first->next = second->next;
    second->next = NULL;
}

// Of `if (pid == 0) A else B`, each branch that does any waiting is a thread; one for pid < 0 is
// never run.
static bool split_fork(Syntax *syntax, void *context) {
    Forks *f = context;
    Resolver *r = f->resolver;
    if ((syntax->kind == SYNTAX_VARIABLE || syntax->kind == SYNTAX_ASSIGN) &&
        is_fork(syntax->right, NULL)) {
        f->pid =
            syntax->kind == SYNTAX_VARIABLE ? syntax->name : syntax_variable_name(syntax->left);
        syntax_become(syntax->right, (Syntax){SYNTAX_NUMBER, .value = 1});
        if (f->pid && run_rest_twice(r, syntax, f->pid))
            return true;
    }
    Syntax *test = syntax->kind == SYNTAX_IF ? syntax->test : NULL;
    if (!test)
        return false;
    bool compares = test->kind == SYNTAX_BINARY && operator_compares(test->op) &&
                    (test->right->kind == SYNTAX_NUMBER || test->right->op == OPERATOR_NEGATE);
    Syntax *subject = compares || test->op == OPERATOR_NOT ? test->left : test;
    if (!is_fork(subject, f->pid))
        return false;
    if (subject->kind == SYNTAX_ASSIGN)
        f->pid = syntax_variable_name(subject->left);
    bool is_error = compares && tests_for_failure(test);
    if (!is_error && compares)
        join_branches(syntax, f->pid);
    bool is_child_first = test->op == OPERATOR_NOT || test->op == OPERATOR_EQUAL;
    syntax_become(test, (Syntax){SYNTAX_BOOLEAN, .value = !is_error});
    if (is_error)
        return false;
    Syntax *other = syntax->right;
    while (other && other->kind == SYNTAX_IF && other->test->kind == SYNTAX_BINARY &&
           is_fork(other->test->left, f->pid))
        other = tests_for_failure(other->test) ? other->right : other->body;
    Syntax *child = is_child_first ? syntax->body : other,
           *parent = is_child_first ? other : syntax->body;
    if (!child || child->kind != SYNTAX_BLOCK || !child->list)
        return false;
    r->plan->forks = true;
    Syntax *thread = after_attaching(child->list);
    start_as_thread(r, thread, NULL, false);
    syntax->right = NULL;
    syntax->body = child;
    thread->next = parent && parent->kind == SYNTAX_BLOCK ? parent->list : parent;
    syntax_link(r->paste, syntax);
    Syntax *rest = after_attaching(thread->next ? thread->next : syntax->next);
    if (rest && thread->next && !syntax_find(parent, syntax_calls, "fork") &&
        syntax_find(parent, syntax_calls, "wait waitpid") != rest) {
        Syntax *end = rest;
        while (end && !syntax_find(end, syntax_calls, "wait waitpid"))
            end = end->next;
        if (end != rest)
            start_as_thread(r, rest, end, false);
    } else if (rest && !syntax_find(rest, syntax_calls, "fork")) {
        start_rest(r, rest, false);
    }
    return false;
}

typedef struct {
    Resolver *resolver;
    const Syntax *main;
    SyntaxList moved;
} Attachments;

// A routine that says `p = shmat(id)` at each call always gets the same memory, so main() may as
// well say it once, of a global p.
static bool move_attachment(Syntax *syntax, void *context) {
    Attachments *found = context;
    Resolver *r = found->resolver;
    bool declares = syntax->kind == SYNTAX_VARIABLE;
    const Syntax *call = declares || syntax->kind == SYNTAX_ASSIGN
                             ? syntax_find(syntax->right, syntax_calls, "shmat")
                             : NULL;
    if (!call || !call->list || call->list->kind != SYNTAX_NAME ||
        !outline_field(r->outline, r->outline->file, call->list->name) ||
        !syntax_is_statement(syntax) || !syntax_routine(syntax) ||
        syntax_routine(syntax) == found->main ||
        (!declares && (syntax->left->kind != SYNTAX_NAME ||
                       !outline_field(r->outline, r->outline->file, syntax->left->name))))
        return false;
    const Callee *callee = syntax_routine(syntax)->name
                               ? table_get(&r->outline->callees, syntax_routine(syntax)->name)
                               : NULL;
    if (!callee || syntax_find(syntax_routine(syntax), syntax_calls, "shmget"))
        return false;
    const char *name = declares ? syntax->name : syntax->left->name;
    if (!outline_field(r->outline, r->outline->file, name)) {
        Syntax *global = syntax_named(r->arena, SYNTAX_VARIABLE, name, syntax->span),
               *file = r->outline->file;
        global->type = syntax->type;
        global->parent = file;
        global->next = file->list;
        file->list = global;
        table_set(&file->members->variables, r->arena, name, global);
    }
    syntax_list_add(&found->moved,
                    syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE,
                                syntax_named(r->arena, SYNTAX_NAME, name, syntax->span),
                                syntax->right));
    syntax_become(syntax, (Syntax){.kind = SYNTAX_BLOCK});
    return false;
}

static void attach_before_forking(Resolver *r, Syntax *main) {
    Attachments found = {r, main, {0}};
    syntax_find(r->outline->file, move_attachment, &found);
    Syntax **place = &main->body->list;
    while (!syntax_find(*place, syntax_calls, "fork"))
        place = &(*place)->next;
    syntax_list_add(&found.moved, *place);
    *place = found.moved.first;
    syntax_link(r->paste, main);
}

const Syntax *late_signal(const Resolver *r) {
    bool has_joined = false;
    for (Syntax *at = r->plan->main->body->list; at; at = at->next) {
        const Syntax *signal =
            has_joined
                ? syntax_find(
                      at, syntax_calls,
                      "sem_post pthread_cond_signal pthread_cond_broadcast notify_one notify_all")
                : NULL;
        for (Syntax *later = signal ? at->next : NULL; later; later = later->next)
            if (syntax_find(later, syntax_calls, "join pthread_join"))
                return signal;
        has_joined |= syntax_find(at, syntax_calls, "join pthread_join") != NULL;
    }
    return NULL;
}

static bool spins_on(Syntax *loop, void *name) {
    return loop->kind == SYNTAX_WHILE && syntax_mentions(loop->test, name) &&
           !syntax_contains(loop->body, SYNTAX_ASSIGN) &&
           !syntax_contains(loop->body, SYNTAX_POSTFIX) &&
           (!loop->body->list ||
            (!loop->body->list->next && loop->body->list->kind == SYNTAX_CALL &&
             library_function(loop->body->list->name) != CALL_UNKNOWN));
}

static bool branches_on(Syntax *choice, void *name) {
    return choice->kind == SYNTAX_IF && syntax_mentions(choice->test, name) &&
           syntax_routine(choice) &&
           !(syntax_routine(choice)->name && word_in(syntax_routine(choice)->name, "main"));
}

// The `go` of go = true; or NULL.
static const char *raised_flag(const Syntax *statement) {
    return statement->kind == SYNTAX_ASSIGN && !statement->op &&
                   statement->left->kind == SYNTAX_NAME &&
                   statement->right->kind <= SYNTAX_BOOLEAN && statement->right->value != 0
               ? statement->left->name
               : NULL;
}

static bool calls_own(const Resolver *r, const Syntax *statement, const char *verbs) {
    return statement->kind == SYNTAX_CALL && name_has(statement->name, verbs) &&
           outline_defines(r->outline, statement->name);
}

// main() may hold its threads back, by a flag or by the lock itself, until all have started. The
// set-up opens such a gate before it starts the last of them, as none has moved by then.
static void open_gates(Resolver *r, Syntax *main, Syntax *last) {
    Syntax **place = &main->body->list;
    int held = 0;
    for (; *place != last; place = &(*place)->next)
        held += calls_own(r, *place, "lock acquire") - calls_own(r, *place, "unlock release");
    bool is_late = false;
    for (Syntax **at = &last->next;
         *at && !syntax_find(*at, syntax_calls, "join pthread_join awaitTermination");) {
        Syntax *step = *at;
        void *flag = (void *)raised_flag(step);
        is_late |= step->kind == SYNTAX_TRY ||
                   (step->kind == SYNTAX_CALL && library_function(step->name) == CALL_DELAY);
        bool releases = held > 0 && calls_own(r, step, "unlock release");
        if (releases || (flag && is_late && name_has(flag, "go start started ready begin") &&
                         syntax_find(r->outline->file, spins_on, flag))) {
            paste_note(r->paste,
                       "%s lets the threads go, and is taken to come before they do anything",
                       paste_place(r->paste, step->span));
            held -= releases;
            *at = step->next;
            step->next = last;
            *place = step;
            place = &step->next;
            continue;
        }
        if (flag && is_late && syntax_find(r->outline->file, branches_on, flag))
            paste_warn(r->paste, step->span,
                       "this is not run, so the verdicts say nothing of what the threads do once "
                       "'%s' is set",
                       (const char *)flag);
        else if (step->kind == SYNTAX_CALL && name_initialises(step->name) &&
                 outline_defines(r->outline, step->name))
            paste_warn(r->paste, step->span,
                       "the threads have started by now, so this may undo what they do; the "
                       "verdicts would not show that");
        at = &step->next;
    }
}

void free_main(Resolver *r) {
    const Callee *callee = table_get(&r->outline->callees, "main");
    Syntax *main = NULL, *last = NULL;
    for (const Link *link = callee ? callee->definitions : NULL; link; link = link->next)
        main = paste_is_own(r->paste, link->syntax->span) ? link->syntax : main;
    if (!main || main->body->kind != SYNTAX_BLOCK || r->paste->language == LANGUAGE_PSEUDOCODE)
        return;
    if (syntax_find(main->body, syntax_calls, "fork") && !outline_defines(r->outline, "fork")) {
        attach_before_forking(r, main);
        syntax_find(main->body, split_fork, &(Forks){r, NULL});
        return;
    }
    for (Syntax *statement = main->body->list; statement; statement = statement->next)
        last = syntax_find(statement, starts_thread, r->outline) ? statement : last;
    if (last)
        open_gates(r, main, last);
    if (last && last->next)
        start_rest(r, last->next, true);
    for (Syntax *rest = last ? last->next : NULL; rest; rest = rest->next)
        if (!syntax_find(rest, starts_thread, r->outline) &&
            syntax_find(rest, syntax_calls, "pthread_cond_wait"))
            paste_warn(r->paste, rest->span,
                       "main() waits here for a signal; that is not run, so the verdicts do not "
                       "say whether it wakes");
}
