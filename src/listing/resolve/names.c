// Binds each name to its declaration.
#include "listing/resolve/resolver.h"

#include <string.h>
#include <strings.h>

typedef struct Binding {
    Syntax *declaration;
    struct Binding *hidden, *earlier;
} Binding;

typedef struct {
    Resolver *resolver;
    Table visible, undeclared;
    Binding *newest;
} Binder;

Uses *uses_of(Resolver *r, Syntax *variable) {
    if (!variable->uses)
        variable->uses = arena_alloc(r->arena, 1, sizeof(Uses));
    return variable->uses;
}

Syntax *variable_of(const Syntax *place) {
    while (place && (place->kind == SYNTAX_INDEX || place->kind == SYNTAX_ADDRESS ||
                     place->kind == SYNTAX_POINTEE || place->kind == SYNTAX_CAST))
        place = place->left;
    bool is_named = place && (place->kind == SYNTAX_NAME || place->kind == SYNTAX_MEMBER);
    return is_named && place->declaration && place->declaration->kind == SYNTAX_VARIABLE
               ? place->declaration
               : NULL;
}

static void declare(Binder *b, Syntax *declaration) {
    Binding binding = {declaration, table_get(&b->visible, declaration->name), b->newest};
    b->newest = arena_copy(b->resolver->arena, &binding, 1, sizeof binding);
    table_set(&b->visible, b->resolver->arena, declaration->name, b->newest);
}

// A local wins over a field, unless the field's class lies inside the local's scope.
static Syntax *look_up(const Binder *b, const char *name, const Syntax *place) {
    const Binding *local = table_get(&b->visible, name);
    for (const Syntax *class = syntax_class(place); class; class = syntax_class(class)) {
        if (local && syntax_class(local->declaration) == class)
            break;
        Syntax *field = outline_field(b->resolver->outline, class, name);
        if (field)
            return field;
    }
    return local ? local->declaration : NULL;
}

// Slide programs capitalise the first word of a line.
static Syntax *in_another_case(const Binder *b, Syntax *name) {
    Arena *arena = b->resolver->arena;
    char *other = arena_string(arena, name->name, strlen(name->name));
    if ((other[0] | 0x20) >= 'a' && (other[0] | 0x20) <= 'z')
        other[0] ^= 0x20;
    Syntax *found = look_up(b, other, name);
    found =
        found ? found : look_up(b, arena_format(arena, "%s", words_joined(name->name).text), name);
    name->guess =
        found ? arena_format(arena, "'%s' is taken as '%s'", name->name, found->name) : NULL;
    return found;
}

static void bind_name(Binder *b, Syntax *name) {
    Resolver *r = b->resolver;
    Syntax *file = r->outline->file;
    if (word_in(name->name, "this super") && syntax_class(name) != file)
        return;
    const Callee *callee = table_get(&r->outline->callees, name->name);
    Syntax *found = look_up(b, name->name, name);
    if (!found)
        found = outline_class(r->outline, name->name);
    if (!found && callee && callee->definitions && r->paste->language == LANGUAGE_C &&
        (!table_get(&r->outline->assigned, name->name) || starts_thread(name->parent, r->outline)))
        found = callee->definitions->syntax;
    if (!found && r->paste->language == LANGUAGE_PSEUDOCODE)
        found = in_another_case(b, name);
    // One slide shows the class with its fields, and the next its methods.
    if (!found && r->paste->language == LANGUAGE_JAVA && syntax_class(name) == file && file->list &&
        (found = outline_field(r->outline, file->list, name->name)))
        found->type.is_static = true;
    // A stray brace may leave an inner class outside the class whose static fields it uses.
    for (Syntax *class = file->list; class && !found && r->paste->language == LANGUAGE_JAVA;
         class = class->next) {
        Syntax *field = class->kind == SYNTAX_CLASS && paste_is_own(r->paste, class->span)
                            ? outline_field(r->outline, class, name->name)
                            : NULL;
        found = field && field->type.is_static ? field : NULL;
    }
    name->declaration = found;
    if (!found)
        bind_undeclared(r, name, &b->undeclared);
}

// this.s, where the field is S
static void mend_case(Resolver *r, Syntax *member) {
    const Syntax *class = syntax_class(member);
    if (!syntax_is_name(member->left, "this") || outline_field(r->outline, class, member->name))
        return;
    for (const Syntax *field = class->list; field; field = field->next) {
        if (field->kind != SYNTAX_VARIABLE || strcasecmp(field->name, member->name) != 0)
            continue;
        paste_warn(r->paste, member->span,
                   "there is no field '%s', so this is taken as a slip for '%s'", member->name,
                   field->name);
        member->name = field->name;
    }
}

// Integer.MAX_VALUE, State.IDLE, and `this.flag` on a slide that shows no class
static bool bind_qualified(Binder *b, Syntax *member) {
    Resolver *r = b->resolver;
    const char *owner = member->left->kind == SYNTAX_NAME ? member->left->name : "";
    mend_case(r, member);
    if (word_in(owner, "Integer Long") && word_in(member->name, "MAX_VALUE MIN_VALUE")) {
        syntax_become(member, (Syntax){SYNTAX_NUMBER, .value = word_in(member->name, "MAX_VALUE")
                                                                   ? INT32_MAX
                                                                   : INT32_MIN});
    } else if (word_in(owner, "Boolean")) {
        syntax_become(member, (Syntax){SYNTAX_BOOLEAN, .value = word_in(member->name, "TRUE")});
    } else if ((table_get(&r->outline->aliases, owner) && !outline_class(r->outline, owner)) ||
               (word_in(owner, "this") &&
                !outline_field(r->outline, syntax_class(member), member->name) &&
                !syntax_class(member)->type.name)) {
        syntax_become(member, (Syntax){SYNTAX_NAME, .name = member->name});
        bind_name(b, member);
    } else {
        return false;
    }
    return true;
}

// As far as the declared types tell; the later passes go by the object itself.
static void bind_member(Resolver *r, Syntax *member) {
    const Syntax *owner = variable_of(member->left),
                 *class = owner ? outline_class(r->outline, owner->type.name) : NULL;
    if (syntax_is_name(member->left, "this"))
        class = syntax_class(member);
    if (member->left->kind == SYNTAX_NAME && member->left->declaration &&
        member->left->declaration->kind == SYNTAX_CLASS)
        class = member->left->declaration;
    member->declaration = outline_field(r->outline, class, member->name);
    if (!member->declaration && member->left->kind == SYNTAX_NAME && !member->left->declaration &&
        name_is_thread_count(member->name))
        become_id(r, member, SYNTAX_THREAD_COUNT, member->name);
}

// Whoever writes `int turn = this.turn;` knows that there are two.
static bool reads_hidden_field(Syntax *syntax, void *declaration) {
    return syntax->kind == SYNTAX_MEMBER &&
           strcmp(syntax->name, ((const Syntax *)declaration)->name) == 0;
}

// `int turn = i;` where `turn = i;` was meant; the field is kept in `declaration`, for a warning.
static void see_hiding(const Binder *b, Syntax *local) {
    Syntax *field = local->parent->kind == SYNTAX_BLOCK ? look_up(b, local->name, local) : NULL;
    if (field && paste_is_own(b->resolver->paste, field->span) && !syntax_is_local(field) &&
        !field->type.is_local && !field->type.is_const && !name_is_thread_id(field->name) &&
        !name_is_private(field->name) && !name_is_thread_count(field->name) &&
        !syntax_find(local->right, reads_hidden_field, local))
        local->declaration = field;
}

// lock_guard g(m); REST   becomes   auto &g = m; g.lock(); try { REST } finally { g.unlock(); }
static bool unlocks(Syntax *syntax, void *guard) {
    return syntax->kind == SYNTAX_CALL && word_in(syntax->name, "unlock") &&
           syntax_is_name(syntax->left, ((const Syntax *)guard)->name);
}

static void expand_guard(Resolver *r, Syntax *guard) {
    Syntax *calls[2], *rest = syntax_new(r->arena, SYNTAX_TRY, guard->span);
    for (int k = 0; k < 2; k++) {
        calls[k] = syntax_named(r->arena, SYNTAX_CALL, k ? "unlock" : "lock", guard->span);
        calls[k]->left = syntax_named(r->arena, SYNTAX_NAME, guard->name, guard->span);
    }
    rest->body = syntax_block(r->arena, guard->next, guard->span);
    if (!syntax_find(rest->body, unlocks, guard))
        (rest->right = syntax_new(r->arena, SYNTAX_BLOCK, guard->span))->list = calls[1];
    guard->type = (TypeName){.name = "auto", .is_reference = true};
    guard->right = guard->right->list;
    guard->next = calls[0];
    calls[0]->next = rest;
    syntax_link(r->paste, guard->parent);
}

static void bind(Binder *b, Syntax *syntax);

static void bind_list(Binder *b, Syntax *list) {
    for (; list; list = list->next)
        bind(b, list);
}

static void bind_variable(Binder *b, Syntax *variable) {
    Resolver *r = b->resolver;
    if (variable->parent->kind == SYNTAX_BLOCK &&
        outline_sort(r->outline, variable->type) == SORT_GUARD && variable->right &&
        syntax_count(variable->right->list) == 1)
        expand_guard(r, variable);
    bind_list(b, variable->list);
    bind_list(b, variable->test);
    bind_list(b, variable->right);
    uses_of(r, variable);
    if (!syntax_is_local(variable))
        r->variables = arena_copy(r->arena, &(Link){variable, r->variables}, 1, sizeof(Link));
    if (variable->parent->kind == SYNTAX_CLASS)
        return;
    see_hiding(b, variable);
    declare(b, variable);
}

// In the set-up, a counter that nobody declares must not be taken for the thread's id.
static void declare_counter(const Binder *b, Syntax *loop) {
    Syntax *start = loop->list;
    const Syntax *routine = syntax_routine(loop);
    bool is_setup = !routine || routine == b->resolver->plan->main ||
                    routine_is_constructor(routine) ||
                    (routine->name && name_has(routine->name, "init initialize"));
    if (is_setup && start && start->kind == SYNTAX_ASSIGN && start->left->kind == SYNTAX_NAME &&
        !look_up(b, start->left->name, loop)) {
        start->kind = SYNTAX_VARIABLE;
        start->name = start->left->name;
        start->left = NULL;
    }
}

// A quantifier declares its own variable.
static void declare_bound(Binder *b, Syntax *syntax) {
    syntax->declaration =
        syntax_named(b->resolver->arena, SYNTAX_VARIABLE, syntax->name, syntax->span);
    syntax->declaration->parent = syntax;
    uses_of(b->resolver, syntax->declaration);
    declare(b, syntax->declaration);
}

static void bind(Binder *b, Syntax *syntax) {
    const Binding *mark = b->newest;
    SyntaxKind kind = syntax->kind;
    if (kind == SYNTAX_UNREADABLE || (kind == SYNTAX_MEMBER && bind_qualified(b, syntax)))
        return;
    if (kind == SYNTAX_NAME || kind == SYNTAX_VARIABLE) {
        (kind == SYNTAX_NAME ? bind_name : bind_variable)(b, syntax);
        return;
    }
    if (kind == SYNTAX_FOR)
        declare_counter(b, syntax);
    if (kind == SYNTAX_EXISTS || kind == SYNTAX_FORALL || kind == SYNTAX_FOR_IDS)
        declare_bound(b, syntax);
    if (kind == SYNTAX_CALL && word_in(syntax->name, "sizeof")) {
        if (syntax->test)
            syntax->declaration = look_up(b, syntax->test->name, syntax);
        syntax->test = NULL;
        return;
    }
    Syntax *const children[] = {kind == SYNTAX_FOR_EACH ? syntax->right : NULL,
                                syntax->left,
                                syntax->list,
                                kind == SYNTAX_DO ? NULL : syntax->test,
                                syntax->body,
                                kind == SYNTAX_FOR_EACH ? NULL : syntax->right,
                                kind == SYNTAX_DO ? syntax->test : NULL};
    for (size_t k = 0; k < COUNT_OF(children); k++)
        bind_list(b, children[k]);
    if (kind == SYNTAX_MEMBER)
        bind_member(b->resolver, syntax);
    if (kind == SYNTAX_POINTEE && syntax->left->declaration &&
        syntax->left->declaration->type.is_list_pointer) {
        syntax_become(syntax, *syntax->left);
        syntax_link(b->resolver->paste, syntax);
    }
    if (kind == SYNTAX_CALL && !syntax->left &&
        (syntax->declaration = look_up(b, syntax->name, syntax)) &&
        outline_defines(b->resolver->outline, syntax->name))
        syntax->declaration = NULL;
    if (kind == SYNTAX_CALL)
        bind_library_call(b->resolver, syntax);
    for (; b->newest != mark; b->newest = b->newest->earlier)
        table_set(&b->visible, b->resolver->arena, b->newest->declaration->name, b->newest->hidden);
}

void bind_names(Resolver *r) {
    Binder binder = {.resolver = r};
    bind(&binder, r->outline->file);
}
