// A routine that tries again by calling itself, as its last act and with the same arguments, is a
// loop. As a recursion it could be followed only a few calls deep.
#include "listing/parse/outline.h"

static const char AGAIN[] = "try_again";

static bool is_last_act(const Syntax *statement, const Syntax *routine) {
    for (; statement != routine->body; statement = statement->parent) {
        const Syntax *next = statement->parent->kind == SYNTAX_BLOCK ? statement->next : NULL;
        while (next && next->kind == SYNTAX_SECTION)
            next = next->next;
        if (statement->kind == SYNTAX_RETURN ||
            (next && next->kind == SYNTAX_RETURN && !next->right))
            return true;
        const Syntax *outer = statement->parent;
        if (next || !(outer->kind == SYNTAX_BLOCK || outer->kind == SYNTAX_IF ||
                      (outer->kind == SYNTAX_TRY && !outer->right)))
            return false;
    }
    return true;
}

static bool repeats_arguments(const Syntax *call, const Syntax *routine) {
    const Syntax *argument = call->list, *parameter = routine->list;
    for (; argument && parameter && syntax_is_name(argument, parameter->name);
         parameter = parameter->next)
        argument = argument->next;
    return !argument && !parameter;
}

static bool is_guarded(const Syntax *statement, const Syntax *routine) {
    for (; statement != routine; statement = statement->parent)
        if (statement->kind == SYNTAX_ATOMIC || (statement->kind == SYNTAX_TRY && statement->right))
            return true;
    return false;
}

static bool rewrite_retry(Syntax *call, void *paste) {
    Syntax *routine = call->kind == SYNTAX_CALL ? syntax_routine(call) : NULL;
    if (!routine || !routine->name || !word_in(call->name, routine->name) ||
        (call->left && !syntax_is_name(call->left, "this")) || !repeats_arguments(call, routine) ||
        routine->body->kind != SYNTAX_BLOCK)
        return false;
    if (routine->type.is_synchronized && word_in(routine->name, "wait"))
        paste_fail(paste, call->span,
                   "here wait() would call itself, and not wait on the monitor; give the method "
                   "another name, such as acquire");
    Syntax *statement = call->parent->kind == SYNTAX_RETURN ? call->parent : call;
    if (!syntax_is_statement(statement) || !is_last_act(statement, routine) ||
        is_guarded(statement, routine))
        return false;
    Syntax *first = routine->body->list;
    if (first->kind != SYNTAX_LABEL || !word_in(first->name, AGAIN)) {
        routine->body->list =
            syntax_named(((Paste *)paste)->arena, SYNTAX_LABEL, AGAIN, routine->span);
        routine->body->list->next = first;
        routine->body->list->parent = routine->body;
    }
    syntax_become(statement, (Syntax){SYNTAX_GOTO, .name = AGAIN});
    return false;
}

void outline_rewrite_retries(Paste *paste, Outline *outline) {
    syntax_find(outline->file, rewrite_retry, paste);
}
