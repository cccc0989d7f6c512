// Most listings count thread ids from 0; Lamport and others count from 1 and keep 0 for "nobody".
// Reading the one as the other breaks a correct lock, so the evidence is weighed here.
#include "listing/resolve/resolver.h"

typedef struct {
    Resolver *resolver;
    bool is_tested[3];         // the id is compared with 0, 1 and 2
    bool is_in_index_less_one; // as in a[2 * (id - 1)]
    bool is_from_three, is_decremented, uses_id;
    int sections;
    const Syntax *less; // ThreadID.get() - 1
} Evidence;

bool variable_starts_at_one(const Syntax *variable) {
    return variable->list && variable->list->kind == SYNTAX_RANGE &&
           syntax_is_number(variable->list->left, 1);
}

static bool see(Syntax *syntax, void *context) {
    Evidence *e = context;
    e->uses_id |= role_of(syntax) == ID_OWN || syntax->kind == SYNTAX_OTHER_ID ||
                  (syntax->kind == SYNTAX_CALL && library_function(syntax->name) == CALL_THREAD);
    e->sections += syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_CRITICAL;
    e->is_decremented |= syntax_assigns(syntax) && syntax->op == OPERATOR_SUBTRACT &&
                         role_of(syntax->left) == ID_OWN &&
                         syntax->parent->parent == e->resolver->plan->roots[0].routine &&
                         (!syntax->right || syntax_is_number(syntax->right, 1));
    if (syntax->kind != SYNTAX_BINARY)
        return false;
    for (int id = 0; id < 3 && syntax->op == OPERATOR_EQUAL && role_of(syntax->left) == ID_OWN;
         id++)
        e->is_tested[id] |= syntax_is_number(syntax->right, id);
    const Syntax *index = syntax;
    while (index->parent->kind == SYNTAX_BINARY && index->parent->op != OPERATOR_REMAINDER)
        index = index->parent;
    e->is_in_index_less_one |=
        role_of(syntax) == ID_OWN_LESS_ONE &&
        ((index->parent->kind == SYNTAX_INDEX && index->parent->right == index) ||
         (index->parent->kind == SYNTAX_CALL && word_in(index->parent->name, "get set") &&
          index->parent->list == index));
    e->is_from_three |= role_of(syntax) == ID_OTHER && syntax_is_number(syntax->left, 3);
    return false;
}

// If `ThreadID.get() - 9` is the id in one place, ThreadID.get() is that much more everywhere.
static bool is_asked(const Resolver *r, const Syntax *syntax) {
    while (syntax->kind == SYNTAX_CAST)
        syntax = syntax->left;
    return role_of(syntax) == ID_OWN && syntax->span.length > 0 &&
           r->paste->source->text[syntax->span.offset + syntax->span.length - 1] == ')';
}

static bool is_offset(Syntax *syntax, void *resolver) {
    return syntax->kind == SYNTAX_BINARY && syntax->op == OPERATOR_SUBTRACT &&
           is_asked(resolver, syntax->left) && syntax->right->kind == SYNTAX_NUMBER &&
           syntax->right->value <= INT16_MAX;
}

static bool add_offset(Syntax *syntax, void *context) {
    const Evidence *e = context;
    if (syntax->kind != SYNTAX_CAST && is_asked(e->resolver, syntax)) {
        become_id(e->resolver, syntax, SYNTAX_OWN_ID,
                  span_text(e->resolver->arena, e->resolver->paste->source, syntax->span));
        syntax->value = e->less->right->value;
        syntax->guess =
            arena_format(e->resolver->arena, "%s plus %d", syntax->guess, (int)syntax->value);
    }
    return false;
}

// lock(1) and lock(2), or new Worker(1) and new Worker(2), with no 0 anywhere
static bool is_called_from_one(const Resolver *r, const Syntax *routine) {
    const Callee *callee =
        routine && routine->name ? table_get(&r->outline->callees, routine->name) : NULL;
    bool seen[3] = {false};
    for (const Link *call = callee ? callee->calls : NULL; call; call = call->next)
        for (int k = 0; k < 3; k++)
            seen[k] |= syntax_is_number(call->syntax->list, k);
    return !seen[0] && seen[1] && seen[2];
}

// new Worker(k + 1), or new Worker(k) in a loop that starts at 1
static bool is_handed_from_one(const Resolver *r, const Syntax *routine) {
    const Callee *callee =
        routine_is_constructor(routine) ? table_get(&r->outline->callees, routine->name) : NULL;
    const Syntax *id = callee ? routine->list : NULL;
    while (id && !(id->uses && id->uses->role == ID_OWN))
        id = id->next;
    for (const Link *call = id ? callee->calls : NULL; call; call = call->next) {
        const Syntax *argument =
            syntax_argument(call->syntax, syntax_count(routine->list) - syntax_count(id));
        bool adds_one = argument && argument->op == OPERATOR_ADD &&
                        argument->kind == SYNTAX_BINARY && syntax_is_number(argument->right, 1);
        const Syntax *counter = variable_of(adds_one ? argument->left : argument);
        if (counter && counter->parent->kind == SYNTAX_FOR &&
            syntax_is_number(counter->right, !adds_one))
            return true;
    }
    return false;
}

static const char *plain_evidence(const Evidence *e) {
    const Resolver *r = e->resolver;
    const Syntax *first = r->plan->roots[0].routine, *less_one = NULL;
    if (e->is_from_three)
        return "the other's is worked out as 3 minus one's own";
    if (e->is_decremented)
        return "the code first takes 1 from the id";
    if (r->counts_from_one)
        return "so are the processes";
    for (const Link *link = r->outline->routines; link; link = link->next)
        if (is_handed_from_one(r, link->syntax))
            return "those are the ids that are handed out";
    if (is_called_from_one(r, first) ||
        is_called_from_one(r, syntax_class(first)->members->constructor) ||
        (first->list && syntax_is_number(first->list->test, 1)))
        return "those are the ids that are handed out";
    bool by_id = false;
    for (const Link *link = r->variables; link; link = link->next) {
        const Syntax *v = link->syntax;
        if (v->uses->is_indexed_by_id && variable_starts_at_one(v))
            return arena_format(r->arena, "so are the elements of '%s'", v->name);
        by_id |= v->uses->is_indexed_by_id;
        less_one = v->uses->is_indexed_by_id_less_one ? v : less_one;
    }
    if (!less_one && !by_id && !e->less && e->is_in_index_less_one)
        return "indices are worked out from the id less one";
    return less_one && !by_id && !e->less
               ? arena_format(r->arena, "'%s' is indexed by the id less one", less_one->name)
               : NULL;
}

static bool is_count(const Syntax *size) {
    return size->kind == SYNTAX_THREAD_COUNT ||
           (size->kind == SYNTAX_NAME && variable_of(size) &&
            (size->declaration->is_thread_count || name_is_thread_count(size->name)));
}

static bool has_no_spare(const Resolver *r, const Syntax *size) {
    return size &&
           (is_count(size) || (size->kind == SYNTAX_NUMBER && size->value <= r->plan->threads) ||
            (size->kind == SYNTAX_RANGE && syntax_is_number(size->left, 0) &&
             size->right->kind == SYNTAX_BINARY));
}

static const char *circumstantial_evidence(const Evidence *e) {
    const Resolver *r = e->resolver;
    const char *evidence = e->is_tested[2] && !e->is_tested[0] && r->plan->threads == 2
                               ? "the id is compared with 2 and never with 0"
                               : NULL;
    for (const Link *link = r->variables; link; link = link->next) {
        const Syntax *v = link->syntax;
        const Uses *uses = v->uses;
        // Pseudocode is often careless about sizes; a real program's array is as long as it says.
        bool is_loose = r->paste->language == LANGUAGE_PSEUDOCODE;
        if (uses->is_indexed_by_id &&
            (uses->is_indexed_at_zero || ((has_no_spare(r, v->list) || (!is_loose && !v->list)) &&
                                          !(uses->is_indexed_one_to_n && (is_loose || !v->list)))))
            return NULL;
        if (uses->is_indexed_by_id && uses->is_indexed_one_to_n)
            evidence = arena_format(r->arena, "'%s' is scanned from 1 to n", v->name);
        if (uses->holds_id && uses->is_compared_with_zero && !v->type.is_local &&
            uses->is_set_to_zero && !v->list && !r->plan->two_threads.length)
            evidence = arena_format(r->arena, "'%s' holds 0 for nobody", v->name);
    }
    return evidence;
}

static void add_one(Resolver *r, Syntax *size) {
    Syntax *copy = arena_copy(r->arena, size, 1, sizeof *size);
    copy->next = NULL;
    syntax_become(size, *syntax_pair(r->arena, SYNTAX_BINARY, OPERATOR_ADD, copy,
                                     syntax_number(r->arena, 1, size->span)));
}

// Some books give an array's last index in place of its size.
static void mend_pseudocode(Resolver *r, Syntax *variable) {
    const Uses *uses = variable->uses;
    Syntax *size = variable->list;
    if (size && uses->is_indexed_by_id && size->kind == SYNTAX_BINARY &&
        size->op == OPERATOR_SUBTRACT && is_count(size->left) && syntax_is_number(size->right, 1))
        syntax_become(size, *size->left);
    for (; size && r->plan->first_id == 1 && !uses->is_indexed_by_id_less_one; size = size->next)
        if (size->kind != SYNTAX_RANGE && has_no_spare(r, size))
            add_one(r, size);
    // Where `turn` is 1 or 2, a start at 0 would be nobody's turn, and no book means that.
    bool is_never_zero =
        !uses->is_set_to_zero && !uses->is_compared_with_zero && !uses->is_updated &&
        (uses->least < uses->greatest || (uses->holds_id && r->plan->first_id == 1));
    if (is_never_zero && !variable->right && !variable->test && !variable->list &&
        !variable->type.is_local && !uses->is_atomic_operand) {
        variable->test = syntax_number(r->arena, uses->least ? uses->least : 1, variable->span);
        variable->test->guess = arena_format(
            r->arena, "'%s' is never 0, so it is taken to start at %d unless it is set",
            variable->name, (int)variable->test->value);
    }
}

bool waits_for_truth(Syntax *syntax, void *variable) {
    const Syntax *test =
        syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_AWAIT ? syntax->test : NULL;
    if (test && test->kind == SYNTAX_BINARY && test->right->kind <= SYNTAX_BOOLEAN &&
        (test->op == OPERATOR_EQUAL || test->op == OPERATOR_NOT_EQUAL))
        return test->left->declaration == variable &&
               ((test->op == OPERATOR_EQUAL) == (test->right->value == 0)) ==
                   (syntax->kind == SYNTAX_WHILE);
    if (test && syntax->kind == SYNTAX_WHILE)
        test = test->op == OPERATOR_NOT ? test->left : NULL;
    return test && test->kind == SYNTAX_NAME && test->declaration == variable;
}

// while (!available); available = false; would let nobody in, ever, if it started at false.
static void start_available(Resolver *r, Syntax *variable) {
    const Uses *uses = variable->uses;
    if (variable->right || variable->test || variable->list || variable->type.is_local ||
        !uses->is_set_to_zero || uses->holds_id || uses->is_updated || !uses->is_read_first ||
        !name_has(variable->name, "available free open unlocked mutex disponible libre") ||
        !syntax_find(r->outline->file, waits_for_truth, variable))
        return;
    variable->test = syntax_new(r->arena, SYNTAX_BOOLEAN, variable->span);
    variable->test->value = true;
    variable->test->guess = arena_format(
        r->arena,
        "'%s' is taken to be true at first unless it is set, or else no thread could enter",
        variable->name);
}

static void start_with_permit(Resolver *r, Syntax *variable) {
    if (!variable->is_undeclared || variable->test || variable->right || variable->list ||
        semaphore_counter(r) != variable ||
        !(r->doors.is_semaphore || name_is_p(r->doors.entry->name)))
        return;
    variable->test = syntax_number(r->arena, 1, variable->span);
    variable->test->guess = arena_format(
        r->arena, "'%s' is taken as 1 at first unless it is set, so that this is a lock",
        variable->name);
}

static bool sets_variable(Syntax *syntax, void *variable) {
    return syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax->left->kind == SYNTAX_NAME &&
           syntax->left->declaration == variable;
}

// A lock starts as its exit routine leaves it, whatever it is called.
static void start_released(Resolver *r, Syntax *variable) {
    const Syntax *release = r->plan->kind == PLAN_ROUTINES && variable->is_undeclared &&
                                    !variable->test && !variable->right
                                ? syntax_find(r->doors.exit, sets_variable, variable)
                                : NULL;
    const Syntax *value = release && release->right->kind == SYNTAX_NAME &&
                                  variable_of(release->right) &&
                                  variable_of(release->right)->type.is_const
                              ? variable_of(release->right)->right
                          : release ? release->right
                                    : NULL;
    if (!value || value->kind > SYNTAX_BOOLEAN || value->value == 0 ||
        !syntax_find(r->doors.entry, sets_variable, variable))
        return;
    variable->test = arena_copy(r->arena, value, 1, sizeof *value);
    variable->test->guess =
        arena_format(r->arena, "'%s' is taken to start as %s() leaves it, unless it is set",
                     variable->name, r->doors.exit->name);
}

// while (turn != 0); ... turn = 1;
static bool only_hands_on(const Syntax *variable) {
    const Uses *uses = variable->uses;
    return name_has(variable->name, "turn turno") && uses->is_awaited && uses->is_written &&
           !uses->is_updated && !uses->is_atomic_operand && !uses->is_fetched &&
           uses->least == uses->greatest && uses->is_set_to_zero == !uses->least;
}

// Code that is all about flag[0], or has two critical sections and no id to choose between them, is
// not meant for every thread to run.
static void check_symmetry(const Evidence *e) {
    const Resolver *r = e->resolver;
    bool is_one_sided = e->sections > 1;
    for (const Link *link = r->variables; link; link = link->next)
        is_one_sided |= !link->syntax->type.is_local &&
                        (link->syntax->uses->is_indexed_at_zero || only_hands_on(link->syntax));
    if (r->plan->kind == PLAN_THREADS && r->plan->root_count == 1 && !e->uses_id && is_one_sided)
        paste_fail(r->paste, r->plan->roots[0].routine->span,
                   "every thread would run this very code, since it never uses the thread's id; "
                   "give each process a heading, such as 'P0:', or write it in terms of i and j");
}

void number_threads(Resolver *r) {
    Syntax *file = r->outline->file;
    Evidence e = {.resolver = r, .less = syntax_find(file, is_offset, r)};
    if (e.less)
        syntax_find(file, add_offset, &e);
    if (r->plan->kind == PLAN_DRIVER)
        return;
    syntax_find(file, see, &e);
    check_symmetry(&e);
    const char *evidence = plain_evidence(&e);
    evidence = evidence ? evidence : circumstantial_evidence(&e);
    r->plan->first_id = evidence != NULL;
    if (evidence && !(r->plan->kind == PLAN_THREADS && r->plan->roots[0].name))
        paste_note(r->paste, "thread ids are counted from 1, since %s", evidence);
    for (const Link *link = r->variables; link; link = link->next) {
        if (r->paste->language == LANGUAGE_PSEUDOCODE)
            mend_pseudocode(r, link->syntax);
        if (r->paste->language == LANGUAGE_PSEUDOCODE || link->syntax->is_undeclared)
            start_available(r, link->syntax);
        start_released(r, link->syntax);
        start_with_permit(r, link->syntax);
    }
}
