// What a thread does in its critical section may be beyond the model: files, windows, exceptions.
// As a last resort that work is left out, if it plainly has no part in the protocol around it.
#include "listing/resolve/resolver.h"

typedef struct {
    Resolver *resolver;
    Syntax *statement;
    Table followed; // the routines that it calls
} Work;

bool is_awaited(const Resolver *r, const char *name) {
    return name && table_get(&r->outline->awaited, name);
}

static bool takes_part(Syntax *syntax, void *context);

static bool call_takes_part(Work *work, const Syntax *call) {
    const Resolver *r = work->resolver;
    const Callee *callee = table_get(&r->outline->callees, call->name);
    if (name_speaks_of_locking(call->name) || library_function(call->name) >= CALL_ENQUEUE ||
        is_awaited(r, syntax_variable_name(call->left)))
        return true;
    for (const Syntax *argument = call->list; argument; argument = argument->next)
        if (argument->kind == SYNTAX_NAME && is_awaited(r, argument->name) &&
            table_get(&r->outline->indexed, argument->name))
            return true;
    if (!callee || table_get(&work->followed, call->name))
        return false;
    table_set(&work->followed, r->arena, call->name, work);
    for (const Link *link = callee->definitions; link; link = link->next)
        if (work->followed.count > LIMIT_NESTING || syntax_find(link->syntax, takes_part, work))
            return true;
    return false;
}

static bool takes_part(Syntax *syntax, void *context) {
    Work *work = context;
    const Resolver *r = work->resolver;
    if (syntax->kind == SYNTAX_CALL)
        return call_takes_part(work, syntax);
    if (syntax_assigns(syntax) || syntax->kind == SYNTAX_ADDRESS)
        return is_awaited(r, syntax_variable_name(syntax->left));
    if (syntax->kind == SYNTAX_UNREADABLE)
        for (const Syntax *word = syntax->list; word; word = word->next)
            if (is_awaited(r, word->name))
                return true;
    bool jumps = syntax->kind >= SYNTAX_BREAK && syntax->kind <= SYNTAX_RETURN;
    return syntax->kind == SYNTAX_SECTION ? syntax->phrase == PHRASE_CRITICAL
           : jumps ? syntax_routine(syntax) == syntax_routine(work->statement)
                   : syntax->kind == SYNTAX_AWAIT || syntax->kind == SYNTAX_ASSEMBLY ||
                         (syntax_is_wait_loop(syntax) && !syntax_contains(syntax, SYNTAX_CALL));
}

bool is_protocol_step(Resolver *r, Syntax *syntax, Syntax *statement) {
    return takes_part(syntax, &(Work){r, statement, {0}});
}

bool is_work(Resolver *r, Syntax *statement) {
    return !syntax_find(statement, takes_part, &(Work){r, statement, {0}});
}

// It sets something that the code from `rest` on looks at, as the `next` of `turn = next`.
static bool is_needed_by(Syntax *syntax, void *rest) {
    const char *name = syntax_set_name(syntax);
    for (Syntax *later = rest; later && name; later = later->next)
        if (syntax_mentions(later, name))
            return true;
    return false;
}

// The work runs from the section to the exit code.
static bool leave_out(Syntax *section, void *resolver) {
    Resolver *r = resolver;
    if (section->kind != SYNTAX_SECTION || section->phrase != PHRASE_CRITICAL)
        return false;
    Syntax *exit = section->next;
    while (exit && is_work(r, exit))
        exit = exit->next;
    if (!exit || !syntax_find(exit, changes_awaited, r->outline))
        return false;
    for (Syntax *step = section->next; step != exit; step = step->next) {
        if (step->kind == SYNTAX_SECTION || syntax_find(step, is_needed_by, exit))
            continue;
        if (step->kind == SYNTAX_VARIABLE)
            step->right = NULL;
        else
            syntax_become(step, (Syntax){.kind = SYNTAX_BLOCK});
    }
    return false;
}

void leave_out_work(Resolver *r) {
    syntax_find(r->outline->file, leave_out, r);
}
