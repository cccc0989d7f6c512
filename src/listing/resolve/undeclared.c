// Names that a listing uses without declaring them.
#include "base/suggest.h"
#include "listing/resolve/resolver.h"

#include <string.h>
#include <strings.h>

static const char *const RESTING_STATES = "idle free unlock unlocked open passive out down off no "
                                          "inactive available unused notinterested";
static const char *const OTHER_STATES =
    "waiting active wantin incs locked busy taken held closed up on yes requesting interested "
    "trying want wanting competing";

void become_id(Resolver *r, Syntax *syntax, SyntaxKind kind, const char *name) {
    const char *what = kind == SYNTAX_OWN_ID     ? "the thread's id"
                       : kind == SYNTAX_OTHER_ID ? "the other thread's id"
                                                 : "the number of threads";
    syntax_become(syntax,
                  (Syntax){kind, .guess = arena_format(r->arena, "'%.*s' is taken as %s",
                                                       (int)strcspn(name, "\n"), name, what)});
}

// It comes before all that the file declares.
Syntax *declare_global(Resolver *r, const char *name, Span span) {
    Syntax *file = r->outline->file,
           *variable = syntax_named(r->arena, SYNTAX_VARIABLE, name, span);
    variable->parent = file;
    variable->is_undeclared = true;
    variable->next = file->list;
    file->list = variable;
    uses_of(r, variable);
    r->variables = arena_copy(r->arena, &(Link){variable, r->variables}, 1, sizeof(Link));
    return variable;
}

static void declare(Resolver *r, Syntax *name, const char *key, Table *undeclared) {
    enum { MOST_DIMENSIONS = 3 };
    Syntax *variable = name->declaration = declare_global(r, name->name, name->span);
    SyntaxList sizes = {0};
    int count = 0;
    for (const Syntax *at = name; at->parent->kind == SYNTAX_INDEX && at->parent->left == at;
         at = at->parent)
        count++;
    for (count = count ? count : table_get(&r->outline->indexed, name->name) != NULL;
         count > 0 && syntax_count(sizes.first) < MOST_DIMENSIONS; count--)
        syntax_list_add(&sizes, syntax_new(r->arena, SYNTAX_ELLIPSIS, name->span));
    variable->list = sizes.first;
    table_set(undeclared, r->arena, key, variable);
}

// i, j, n and the names of processes
static bool bind_conventional(Resolver *r, Syntax *name) {
    const Plan *plan = r->plan;
    const Syntax *routine = syntax_routine(name);
    for (int k = 0; plan->kind == PLAN_THREADS && k < plan->root_count; k++) {
        bool is_letter = r->is_i_and_j && word_in(name->name, k ? "j" : "i") && routine &&
                         (routine == plan->roots[0].routine || routine == plan->roots[1].routine);
        if (is_letter ||
            (plan->roots[k].name && strcasecmp(plan->roots[k].name, name->name) == 0)) {
            syntax_become(name, (Syntax){SYNTAX_NUMBER, .value = k + r->counts_from_one});
            return true;
        }
    }
    // One process's code may call the two A and B.
    bool are_lettered = r->paste->is_excerpt && plan->kind == PLAN_THREADS &&
                        plan->root_count == 1 && paste_has(r->paste, "A") &&
                        paste_has(r->paste, "B");
    bool counts_processors =
        r->paste->is_excerpt && plan->kind == PLAN_ROUTINES && word_in(name->name, "P");
    SyntaxKind kind = name_is_thread_id(name->name) || (are_lettered && word_in(name->name, "A"))
                          ? SYNTAX_OWN_ID
                      : name_is_other_id(name->name) || (are_lettered && word_in(name->name, "B"))
                          ? SYNTAX_OTHER_ID
                      : name_is_thread_count(name->name) || counts_processors ? SYNTAX_THREAD_COUNT
                                                                              : SYNTAX_NAME;
    if (kind != SYNTAX_NAME)
        become_id(r, name, kind, name->name);
    return kind != SYNTAX_NAME;
}

static bool bind_constant(Syntax *name) {
    if (word_in(name->name, "INT_MAX LONG_MAX LLONG_MAX UINT_MAX ULONG_MAX ULLONG_MAX INT32_MAX "
                            "INT64_MAX UINT32_MAX UINT64_MAX INT_MIN"))
        syntax_become(name,
                      (Syntax){SYNTAX_NUMBER,
                               .value = word_in(name->name, "INT_MIN") ? INT32_MIN : INT32_MAX});
    else if (word_in(name->name, "ATOMIC_FLAG_INIT"))
        syntax_become(name, (Syntax){.kind = SYNTAX_BOOLEAN});
    else if (word_in(name->name, "EBUSY EINVAL EAGAIN ENOMEM EXIT_FAILURE EXIT_SUCCESS"))
        syntax_become(name, (Syntax){SYNTAX_NUMBER, .value = !word_in(name->name, "EXIT_SUCCESS")});
    else if (word_in(name->name, "T F"))
        syntax_become(name, (Syntax){SYNTAX_BOOLEAN, .value = word_in(name->name, "T")});
    else if (name_in(name->name, "nil none nobody"))
        syntax_become(name, (Syntax){.kind = SYNTAX_NULL});
    return name->kind != SYNTAX_NAME;
}

static bool is_synchroniser(const Resolver *r, const Syntax *call) {
    if (name_in(call->name, "acquire release lock unlock"))
        return r->paste->language == LANGUAGE_PSEUDOCODE;
    return r->paste->is_excerpt && (name_is_p(call->name) || name_is_v(call->name)) &&
           (r->paste->language == LANGUAGE_PSEUDOCODE || !outline_defines(r->outline, call->name));
}

// System.out, O_CREAT and the like stay unbound, and mean what the library's tables say.
static bool is_from_library(const Resolver *r, const Syntax *name) {
    const Syntax *user = name->parent;
    if (user->left == name && user->kind == SYNTAX_CALL && r->paste->language == LANGUAGE_C &&
        paste_has(r->paste, "::") &&
        word_in(user->name, "load store exchange fetch_add fetch_sub test_and_set "
                            "compare_exchange_strong compare_exchange_weak"))
        return false; // an atomic field, of a class that is left to a header
    if (user->left == name && user->kind == SYNTAX_CALL)
        return (!name_is_atomic_instruction(user->name) && !is_synchroniser(r, user)) ||
               r->paste->language == LANGUAGE_C ||
               (r->paste->language == LANGUAGE_JAVA && name->name[0] < 'a');
    return (user->left == name && user->kind == SYNTAX_MEMBER) ||
           word_in(name->name, "cout cerr cin endl flush stdout stderr errno optarg") ||
           strncmp(name->name, "memory_order", 12) == 0 ||
           (!strpbrk(name->name, "abcdefghijklmnopqrstuvwxyz") &&
            r->paste->language != LANGUAGE_PSEUDOCODE);
}

// The BUFFER_SIZE of `semaphore empty = BUFFER_SIZE`, or of `in = (in + 1) % BUFFER_SIZE`
static bool is_open_size(const Resolver *r, const Syntax *name) {
    const Syntax *user = name->parent;
    bool is_first_value = user->kind == SYNTAX_VARIABLE && user->right == name &&
                          outline_sort(r->outline, user->type) == SORT_SEMAPHORE;
    return r->paste->is_excerpt &&
           (is_first_value || (user->op == OPERATOR_REMAINDER && user->right == name) ||
            (user->kind == SYNTAX_VARIABLE && user->list == name && !name_has(name->name, "max") &&
             name_has(user->name, "buffer buf")));
}

static bool is_state_name(const Resolver *r, const Syntax *name) {
    const Syntax *user = name->parent;
    bool is_stored_or_compared =
        user->right == name &&
        (user->kind == SYNTAX_VARIABLE || (user->kind == SYNTAX_ASSIGN && !user->op) ||
         user->op == OPERATOR_EQUAL || user->op == OPERATOR_NOT_EQUAL);
    if (word_in(name->name, "LOCK UNLOCK YES NOPE"))
        return r->paste->is_excerpt && is_stored_or_compared;
    return (name_in(name->name, RESTING_STATES) || name_in(name->name, OTHER_STATES)) &&
           user->kind != SYNTAX_ADDRESS && user->kind != SYNTAX_CALL;
}

// rmutex and wmutex are two things, but rumtex is no third.
static bool has_other_letter(const char *a, const char *b) {
    int balance = 0;
    if (strlen(a) != strlen(b))
        return false;
    for (; *a; a++, b++)
        balance += *a - *b;
    return balance != 0;
}

// Notes that are typed by hand have slips, such as `numbder` for `number`.
static Syntax *misspelt_variable(Resolver *r, const Syntax *name) {
    enum { SHORTEST = 4 };
    Suggestion suggestion = {.typed = name->name};
    Syntax *meant = NULL;
    if (!r->paste->is_excerpt || strlen(name->name) < SHORTEST || strpbrk(name->name, "0123456789"))
        return NULL;
    for (const Link *link = r->variables; link; link = link->next) {
        Syntax *other = link->syntax;
        if (!other->is_undeclared || table_get(&r->outline->assigned, other->name))
            suggest_offer(&suggestion, other->name);
        meant = suggestion.best && suggestion.best == other->name ? other : meant;
    }
    if (!meant || suggestion.distance > 1 || has_other_letter(meant->name, name->name) ||
        strpbrk(meant->name, "0123456789") ||
        !meant->list != (name->parent->kind != SYNTAX_INDEX || name->parent->left != name))
        return NULL;
    paste_warn(r->paste, name->span,
               "'%s' is never declared or given a value, and is taken as a slip for '%s'",
               name->name, meant->name);
    return meant;
}

void bind_undeclared(Resolver *r, Syntax *name, Table *undeclared) {
    const char *text = name->name, *key = r->paste->language == LANGUAGE_PSEUDOCODE
                                              ? arena_format(r->arena, "%s", words_of(text).text)
                                              : text;
    const Syntax *user = name->parent;
    bool is_assigned = table_get(&r->outline->assigned, text),
         is_receiver =
             user->left == name && (user->kind == SYNTAX_CALL || user->kind == SYNTAX_MEMBER);
    key = *key ? key : text;
    if (table_get(&r->outline->unreadable, text) && !is_receiver)
        return;
    if ((name->declaration = table_get(undeclared, key))) {
        if (strcmp(name->declaration->name, text) != 0)
            name->guess =
                arena_format(r->arena, "'%s' is taken as '%s'", text, name->declaration->name);
        return;
    }
    if (!is_assigned && !is_receiver && !is_state_name(r, name) && !name_is_other_id(text) &&
        !name_is_thread_id(text) && (name->declaration = misspelt_variable(r, name)))
        return;
    if (table_get(&r->outline->indexed, text) || (syntax_assigns(user) && user->left == name)) {
        declare(r, name, key, undeclared);
        return;
    }
    if ((!is_receiver && bind_conventional(r, name)) || (!is_assigned && bind_constant(name)))
        return;
    if (!is_assigned && is_open_size(r, name)) {
        declare(r, name, key, undeclared);
        name->declaration->is_undeclared = false;
        name->declaration->type.is_const = true;
        name->declaration->right = syntax_new(r->arena, SYNTAX_THREAD_COUNT, name->span);
        name->guess = arena_format(
            r->arena, "'%s' is given no value, and is taken as the number of threads", text);
        return;
    }
    bool is_state = !is_assigned && is_state_name(r, name);
    if (!is_state && !is_assigned && is_from_library(r, name))
        return;
    declare(r, name, key, undeclared);
    if (!is_state)
        return;
    // The resting state is 0, which is where variables start.
    int earlier = 0;
    for (const Link *link = r->variables->next; link; link = link->next)
        earlier += link->syntax->is_undeclared && link->syntax->type.is_const &&
                   link->syntax->right->value != 0;
    name->declaration->type.is_const = true;
    name->declaration->right =
        syntax_number(r->arena, name_in(text, RESTING_STATES) ? 0 : earlier + 1, name->span);
}

// P(s), wait(s) and s.acquire() show what `s` is, and that they are the library's.
static void bind_synchroniser(Resolver *r, Syntax *call) {
    bool is_method = call->left != NULL,
         takes = name_is_p(call->name) || name_in(call->name, "acquire lock");
    Syntax *subject = is_method ? call->left : call->list, *variable = variable_of(subject);
    bool is_mutex = name_in(call->name, "acquire release lock unlock");
    if (!variable || syntax_count(call->list) != !is_method ||
        ((is_mutex || is_method) && outline_defines(r->outline, call->name)))
        return;
    Sort sort = library_sort(outline_resolve(r->outline, variable->type).name);
    if (sort > SORT_TRUTH && sort != SORT_SEMAPHORE && !(sort == SORT_MUTEX && !is_method) &&
        !(sort == SORT_OBJECT && name_in(variable->type.name, "lock mutex")))
        return;
    if (sort != SORT_SEMAPHORE)
        variable->type.name = "semaphore";
    if (!variable->right && !table_get(&r->outline->assigned, variable->name) && !variable->guess &&
        !paste_has(r->paste, "sem_init")) {
        variable->right = syntax_number(r->arena,
                                        name_has(variable->name, "mutex lock") ||
                                            (takes && !name_has(variable->name, "full items")),
                                        variable->span);
        variable->guess = arena_format(
            r->arena, "'%s' is given no first value, and is taken as a semaphore that starts at %d",
            variable->name, (int)variable->right->value);
    }
    if (outline_defines(r->outline, call->name))
        call->guess = arena_format(
            r->arena,
            "%s() is taken as the semaphore's own operation, whatever its definition here says",
            call->name);
    call->name = takes ? "P" : "V";
    call->left = subject;
    call->list = NULL;
}

static void settle_type(const Resolver *r, const Syntax *place, const char *type) {
    Syntax *variable = variable_of(place);
    if (!variable || outline_class(r->outline, variable->type.name) ||
        (variable->type.name &&
         library_sort(outline_resolve(r->outline, variable->type).name) != SORT_OBJECT))
        return;
    variable->type.name = type;
}

// cond_wait(&c, &m) and lock(&m) show what `c` and `m` are. False for any other call.
static bool bind_monitor_call(const Resolver *r, Syntax *call) {
    Action action = library_function(call->name);
    if (!r->paste->is_excerpt || outline_defines(r->outline, call->name))
        return false;
    if (call->left && r->paste->language == LANGUAGE_C &&
        name_in(call->name, "acquire release lock unlock") && variable_of(call->left) &&
        variable_of(call->left)->type.name &&
        name_has(variable_of(call->left)->type.name, "lock mutex"))
        settle_type(r, call->left, "pthread_mutex_t");
    if (call->left || !call->list)
        return false;
    if (action >= CALL_WAIT && action <= CALL_BROADCAST && name_has(call->name, "cond cv")) {
        settle_type(r, call->list, "pthread_cond_t");
        settle_type(r, call->list->next, "pthread_mutex_t");
        return true;
    }
    bool has_conditions = paste_has(r->paste, "cond_wait cv_wait pthread_cond_wait");
    if (action != CALL_ACQUIRE && action != CALL_RELEASE &&
        !(has_conditions && name_in(call->name, "lock unlock acquire release")))
        return false;
    settle_type(r, call->list, "pthread_mutex_t");
    return true;
}

static bool is_numbering(const Syntax *receiver) {
    return receiver && receiver->kind == SYNTAX_NAME && !receiver->declaration &&
           name_is_thread_id(receiver->name);
}

static bool sets_truth(Syntax *syntax, void *call) {
    const char *name = syntax->kind == SYNTAX_ASSIGN && syntax_routine(syntax)
                           ? syntax_variable_name(syntax->left)
                           : NULL;
    return name && word_in(name, syntax_variable_name(((const Syntax *)call)->list)) &&
           syntax->right->kind <= SYNTAX_BOOLEAN && syntax->right->value != 0;
}

// In some books true means free: their TS() clears the variable, and the exit code sets it.
static void invert_test_and_set(Resolver *r, Syntax *call) {
    if (!r->paste->is_excerpt || call->left || library_function(call->name) != CALL_TEST_AND_SET ||
        syntax_count(call->list) != 1 || !syntax_variable_name(call->list) ||
        call->parent->op != OPERATOR_NOT || outline_defines(r->outline, call->name) ||
        !syntax_find(r->outline->file, sets_truth, call))
        return;
    call->guess = arena_format(
        r->arena,
        "the exit code writes true, so %s() is taken to write false, and to give the old value",
        call->name);
    call->list->next = syntax_new(r->arena, SYNTAX_BOOLEAN, call->span);
    call->list->next->parent = call;
}

// The Util class of Garg's textbook only wraps wait(), sleep() and println().
static void unwrap_utility(Syntax *call) {
    if (!syntax_is_name(call->left, "Util") || call->left->declaration ||
        syntax_count(call->list) != 1)
        return;
    if (word_in(call->name, "myWait")) {
        call->name = "wait";
        call->left = call->list;
        call->list = NULL;
    } else if (word_in(call->name, "mySleep")) {
        call->name = "sleep";
    }
}

// (Node *)pthread_getspecific(key), where it is left to the lock's user to set that
static void bind_thread_specific(Resolver *r, Syntax *call) {
    const Syntax *cast = call->parent;
    while (cast->kind == SYNTAX_CAST && cast->parent->kind == SYNTAX_CAST)
        cast = cast->parent;
    if (!word_in(call->name, "pthread_getspecific TlsGetValue") || cast->kind != SYNTAX_CAST ||
        !outline_class(r->outline, cast->type.name))
        return;
    if (!r->own_node) {
        r->own_node = declare_global(r, "own_node", call->span);
        r->own_node->is_undeclared = false;
        r->own_node->type = (TypeName){.name = cast->type.name, .is_local = true};
    }
    Syntax *name = syntax_named(r->arena, SYNTAX_NAME, r->own_node->name, call->span);
    name->declaration = r->own_node;
    name->parent = call;
    paste_note(r->paste, "%s() is taken to give a %s of the thread's own", call->name,
               cast->type.name);
    syntax_become(call, (Syntax){SYNTAX_ADDRESS, .left = name});
}

// The two operations on a word's top bit by which a book explains glibc's futex lock
static void spell_out_bit_operation(Resolver *r, Syntax *call) {
    Arena *arena = r->arena;
    Syntax *operand = call->list ? call->list->next : NULL;
    bool sets = word_in(call->name, "atomic_bit_test_set") && syntax_is_number(operand, 31);
    if (!operand || outline_defines(r->outline, call->name) ||
        !(sets || (word_in(call->name, "atomic_add_zero") && operand->value == 0x1p31)))
        return;
    Syntax *update = arena_copy(arena, call, 1, sizeof *call);
    update->name = sets ? "fetch and or" : "fetch and xor";
    update->next = NULL;
    operand->value = INT32_MIN;
    syntax_become(call,
                  *syntax_pair(arena, SYNTAX_BINARY, sets ? OPERATOR_LESS : OPERATOR_EQUAL, update,
                               syntax_number(arena, sets ? 0 : INT32_MIN, call->span)));
    syntax_link(r->paste, call);
}

void bind_library_call(Resolver *r, Syntax *call) {
    unwrap_utility(call);
    bind_thread_specific(r, call);
    if (call->kind == SYNTAX_CALL)
        spell_out_bit_operation(r, call);
    if (call->kind != SYNTAX_CALL)
        return;
    if (r->paste->is_excerpt && !call->left && name_in(call->name, "ticket advance") &&
        syntax_count(call->list) == 1 && paste_has(r->paste, "await") &&
        !outline_defines(r->outline, call->name)) {
        call->guess = arena_format(
            r->arena,
            "%s() is taken to add 1 to its counter, and to give the old value, in one step",
            call->name);
        call->name = "fetch_and_increment";
    }

    if (r->paste->is_excerpt && !call->left && name_in(call->name, "semaphore") &&
        syntax_count(call->list) == 1 && call->list->kind == SYNTAX_NUMBER &&
        !outline_defines(r->outline, call->name)) {
        syntax_become(call, *call->list); // mutex = Semaphore(1)
        return;
    }
    if (r->paste->language == LANGUAGE_PSEUDOCODE && word_in(call->name, "log lg"))
        call->name = "log2";
    invert_test_and_set(r, call);
    if (bind_monitor_call(r, call))
        return;
    if (is_synchroniser(r, call) ||
        (r->paste->language == LANGUAGE_C && !call->left && word_in(call->name, "P V down up") &&
         !outline_defines(r->outline, call->name)))
        bind_synchroniser(r, call);
    bool is_own = !call->left || syntax_is_name(call->left, "this"),
         is_plain = is_own || (call->left->kind == SYNTAX_NAME && !call->left->declaration &&
                               !word_in(call->left->name, "super"));
    bool asks_of_self =
        !call->list || (call->list->kind == SYNTAX_CALL &&
                        word_in(call->list->name, "currentThread") && !call->list->next);
    if (!asks_of_self || !is_plain || (is_own && outline_defines(r->outline, call->name)))
        return;
    const char *text = span_text(r->arena, r->paste->source, call->span);
    bool is_id =
        is_numbering(call->left)
            ? !name_has(call->name, "reset") && library_function(call->name) != CALL_NOTHING
            : library_function(call->name) == CALL_UNKNOWN &&
                  (name_is_thread_id(call->name) || (name_has(call->name, "thread process") &&
                                                     name_has(call->name, "id index number")));
    if (is_id)
        become_id(r, call, SYNTAX_OWN_ID, text);
    else if (name_is_other_id(call->name))
        become_id(r, call, SYNTAX_OTHER_ID, text);
    else if (is_numbering(call->left))
        syntax_become(call, (Syntax){.kind = SYNTAX_NUMBER});
}
