// Notes often show one of two processes, and leave it to the reader to exchange the two numbers.
#include "listing/resolve/resolver.h"

#include <string.h>

enum { NOBODY = -1, HIGHEST = 2 };

typedef struct {
    unsigned numbers; // a bit for each that names a process
    int own;
    int sections, writes;
    const char *written; // the last variable that is

} Sides;

// By its name, or as the only thing that the process writes.
static bool is_turn(const Sides *sides, const Syntax *syntax) {
    return syntax->kind == SYNTAX_NAME &&
           (name_has(syntax->name, "turn turno victim last vez favored favoured") ||
            (sides->writes == 1 && word_in(syntax->name, sides->written)));
}

static bool see_write(Syntax *syntax, void *context) {
    Sides *sides = context;
    const char *written = syntax_assigned_name(syntax);
    sides->written = written ? written : sides->written;
    sides->writes += (written != NULL) +
                     (syntax->kind == SYNTAX_CALL && name_is_atomic_instruction(syntax->name));
    return false;
}

// The 1 of flag[1], turn = 1 and turn == 1
static bool names_process(const Sides *sides, const Syntax *syntax) {
    const Syntax *user = syntax->parent;
    if (syntax->kind != SYNTAX_NUMBER || user->right != syntax || !user->left)
        return false;
    return user->kind == SYNTAX_INDEX ||
           (is_turn(sides, user->left) &&
            (user->kind == SYNTAX_ASSIGN ? !user->op : operator_compares(user->op)));
}

static bool see_side(Syntax *syntax, void *context) {
    Sides *sides = context;
    sides->sections += is_hint(syntax, NULL);
    if (syntax->kind == SYNTAX_NAME &&
        (name_is_thread_id(syntax->name) || name_is_other_id(syntax->name)))
        return true;
    if (!names_process(sides, syntax))
        return false;
    if (syntax->value < 0 || syntax->value > HIGHEST)
        return true;
    const Syntax *user = syntax->parent;
    bool is_own = user->kind == SYNTAX_INDEX
                      ? syntax_assigns(user->parent) && user->parent->left == user
                      : user->op == OPERATOR_NOT_EQUAL;
    sides->numbers |= 1U << (int)syntax->value;
    // while (lock != 0); lock = 1; takes a lock, and hands no turn on.
    if (user->kind == SYNTAX_ASSIGN && sides->writes == 1 && !sides->sections)
        return true;
    sides->own = is_own && sides->own == NOBODY ? (int)syntax->value : sides->own;
    return false;
}

static bool become_side(Syntax *syntax, void *context) {
    const Sides *sides = context;
    if (names_process(sides, syntax))
        syntax_become(syntax, (Syntax){.kind = syntax->value == sides->own ? SYNTAX_OWN_ID
                                                                           : SYNTAX_OTHER_ID});
    return false;
}

// The digit at the end of ready1, or NOBODY.
static int side_of(const Syntax *syntax) {
    size_t length = syntax->kind == SYNTAX_NAME ? strlen(syntax->name) : 0;
    return length > 1 && strchr("012", syntax->name[length - 1]) &&
                   !strchr("0123456789", syntax->name[length - 2])
               ? syntax->name[length - 1] - '0'
               : NOBODY;
}

static bool is_twin_of(Syntax *syntax, void *context) {
    const Syntax *name = context;
    return side_of(syntax) != NOBODY && side_of(syntax) != side_of(name) &&
           strlen(syntax->name) == strlen(name->name) &&
           strncmp(syntax->name, name->name, strlen(name->name) - 1) == 0;
}

typedef struct {
    Resolver *resolver;
    Syntax *process;
    Link *names;
} Twins;

static bool see_twin(Syntax *name, void *context) {
    Twins *twins = context;
    if (side_of(name) != NOBODY && syntax_find(twins->process, is_twin_of, name))
        twins->names =
            arena_copy(twins->resolver->arena, &(Link){name, twins->names}, 1, sizeof(Link));
    return false;
}

// ready1 and ready2 become ready[1] and ready[2], if they start at 0, as the process leaves its
// own.
static void index_twins(Resolver *r, Syntax *process) {
    Twins twins = {r, process, NULL};
    syntax_find(process, see_twin, &twins);
    const Syntax *last = NULL;
    for (const Link *link = twins.names; link; link = link->next) {
        const Syntax *name = link->syntax,
                     *declared = outline_field(r->outline, r->outline->file, name->name);
        if (declared && declared->right && !syntax_is_zero(declared->right))
            return;
        last = !last && syntax_assigns(name->parent) && name->parent->left == name ? name->parent
                                                                                   : last;
    }
    for (const Link *link = last && syntax_is_zero(last->right) ? twins.names : NULL; link;
         link = link->next) {
        Syntax *name = link->syntax;
        const char *stem = arena_string(r->arena, name->name, strlen(name->name) - 1);
        table_set(&r->outline->indexed, r->arena, stem, name);
        table_set(&r->outline->assigned, r->arena, stem, name->parent);
        syntax_become(name, *syntax_pair(r->arena, SYNTAX_INDEX, OPERATOR_NONE,
                                         syntax_named(r->arena, SYNTAX_NAME, stem, name->span),
                                         syntax_number(r->arena, side_of(name), name->span)));
    }
    syntax_link(r->paste, process);
}

// while (turn == 2); ... turn = 2; names only the other process.
static bool waits_out_other(Syntax *syntax, void *context) {
    Sides *sides = context;
    const Syntax *test = syntax->kind == SYNTAX_WHILE ? syntax->test : NULL;
    if (!test || test->op != OPERATOR_EQUAL || !names_process(sides, test->right) ||
        !name_has(test->left->name ? test->left->name : "", "turn turno") ||
        sides->numbers != 1U << (int)test->right->value)
        return false;
    sides->own = test->right->value != 1;
    sides->numbers |= 1U << sides->own;
    return true;
}

bool mirror_process(Resolver *r, Syntax *process) {
    enum { ZERO_AND_ONE = 3, ONE_AND_TWO = 6 };
    Sides sides = {.own = NOBODY, .written = ""};
    if (r->paste->is_excerpt && !process->list)
        index_twins(r, process);
    syntax_find(process, see_write, &sides);
    if (!r->paste->is_excerpt || process->list || syntax_find(process, see_side, &sides) ||
        sides.sections != 1 ||
        (sides.own == NOBODY &&
         !(sides.writes == 1 && syntax_find(process, waits_out_other, &sides))) ||
        (sides.numbers != ZERO_AND_ONE && sides.numbers != ONE_AND_TWO))
        return false;
    r->counts_from_one = sides.numbers == ONE_AND_TWO;
    syntax_find(process, become_side, &sides);
    paste_warn(r->paste, process->span,
               "only the code of process %d is given; the other is taken to be the same, with %s "
               "exchanged wherever they name a process",
               sides.own, r->counts_from_one ? "1 and 2" : "0 and 1");
    return true;
}
