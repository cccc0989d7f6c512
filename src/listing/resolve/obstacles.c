// The timing and logging around a lock may be beyond the model. As a last resort, the very
// statements at which an earlier attempt failed are left out, if they plainly have no part in the
// protocol.
#include "listing/resolve/resolver.h"

typedef struct {
    Resolver *resolver;
    Table names; // whose values may decide how the protocol goes
    bool has_news;
    Syntax *statement; // the one in hand
    SyntaxList doubts; // what stands in its place
} Obstacles;

static bool add_name(Syntax *syntax, void *context) {
    Obstacles *o = context;
    if (syntax->kind < SYNTAX_NAME || syntax->kind > SYNTAX_CALL || !syntax->name ||
        table_get(&o->names, syntax->name))
        return false;
    table_set(&o->names, o->resolver->arena, syntax->name, syntax);
    o->has_news = true;
    return false;
}

static bool decides(const Obstacles *o, const char *name) {
    return name && (table_get(&o->names, name) || is_awaited(o->resolver, name));
}

static bool spread_decisions(Syntax *syntax, void *context) {
    Obstacles *o = context;
    const Syntax *routine = syntax_routine(syntax);
    const Callee *callee = syntax->kind == SYNTAX_CALL
                               ? table_get(&o->resolver->outline->callees, syntax->name)
                               : NULL;
    if ((syntax->kind == SYNTAX_IF || syntax->kind == SYNTAX_FOR) && !is_work(o->resolver, syntax))
        syntax_find(syntax->test, add_name, o);
    else if (decides(o, syntax->kind == SYNTAX_RETURN && routine ? routine->name
                                                                 : syntax_set_name(syntax)))
        syntax_find(syntax, add_name, o);
    for (const Link *link = callee ? callee->definitions : NULL; link; link = link->next)
        for (Syntax *parameter = link->syntax->list, *argument = syntax->list;
             parameter && argument; parameter = parameter->next, argument = argument->next)
            if (decides(o, parameter->name))
                syntax_find(argument, add_name, o);
    return false;
}

// A local that holds a plain value, so that the slicer will see if anything depends on it.
static bool is_plain_local(const Resolver *r, const Syntax *place) {
    const Syntax *variable = place->kind == SYNTAX_NAME ? variable_of(place) : NULL;
    return variable && syntax_is_local(variable) && !variable->type.is_reference &&
           outline_sort(r->outline, outline_type_of(r->outline, variable)) <= SORT_INERT;
}

// Such a method changes nothing but its own object, and never waits.
static bool is_library_data(const Resolver *r, const Syntax *receiver) {
    while (receiver->kind == SYNTAX_CALL && receiver->left)
        receiver = receiver->left;
    const Syntax *variable = variable_of(receiver);
    if (!variable)
        return speaks_of((Syntax *)receiver, "chrono std system math arrays collections string");
    TypeName type = outline_type_of(r->outline, variable);
    Sort sort = outline_sort(r->outline, type.dimensions ? type : (TypeName){.name = type.name});
    return (sort <= SORT_INERT || sort == SORT_FOREIGN || sort == SORT_ARRAY) &&
           (sort != SORT_UNSTATED || syntax_is_local(variable)) &&
           !(type.name &&
             name_has(type.name, "blocking synchronous lock rwlock mutex phaser unsafe atomic"));
}

static bool only_prints(Syntax *call) {
    return syntax_contains(call->list, SYNTAX_STRING) && !syntax_contains(call, SYNTAX_ADDRESS) &&
           (!call->left || !call->list->next) &&
           name_has(call->name,
                    "log info debug trace warn warning error print println msg message text");
}

static bool is_shared_name(Syntax *syntax, void *unused) {
    (void)unused;
    const Syntax *variable =
        syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER ? variable_of(syntax) : NULL;
    return syntax->kind == SYNTAX_POINTEE || (variable && !syntax_is_local(variable));
}

static Syntax *left_out(Resolver *r, const Syntax *statement) {
    return syntax_named(
        r->arena, SYNTAX_ELLIPSIS,
        arena_format(r->arena, "%s cannot be run", paste_place(r->paste, statement->span)),
        statement->span);
}

static bool must_stay(Syntax *syntax, void *context) {
    Obstacles *o = context;
    Resolver *r = o->resolver;
    Syntax *changed =
        syntax_assigns(syntax) || syntax->kind == SYNTAX_ADDRESS ? syntax->left : NULL;
    if (syntax->kind == SYNTAX_UNREADABLE || syntax->kind == SYNTAX_THROW ||
        starts_thread(syntax, r->outline) || outline_call_has(r->outline, syntax, MARK_SPAWNS) ||
        ((syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO) &&
         syntax_find(syntax->test, is_shared_name, NULL)))
        return true;
    if (changed && is_plain_local(r, changed)) {
        if (!syntax_is_within(changed->declaration, o->statement))
            syntax_list_add(&o->doubts,
                            syntax_pair(r->arena, SYNTAX_ASSIGN, OPERATOR_NONE,
                                        arena_copy(r->arena, changed, 1, sizeof *changed),
                                        left_out(r, o->statement)));
        return false;
    }
    if (changed)
        return !syntax_variable_name(changed) || decides(o, syntax_variable_name(changed));
    if (syntax->kind == SYNTAX_CALL && outline_defines(r->outline, syntax->name))
        return outline_call_has(r->outline, syntax, MARK_WRITES) || !is_work(r, syntax);
    if (syntax->kind == SYNTAX_CALL && library_function(syntax->name) == CALL_UNKNOWN &&
        !only_prints(syntax) &&
        !(syntax->left && is_library_data(r, syntax->left) &&
          !decides(o, syntax_variable_name(syntax->left))))
        return true;
    return is_protocol_step(r, syntax, o->statement);
}

typedef struct {
    Span span;
    Syntax *statement;
} Search;

static bool find_statement(Syntax *syntax, void *context) {
    Search *search = context;
    if (syntax->parent && syntax->parent->kind == SYNTAX_BLOCK && syntax_routine(syntax) &&
        syntax->kind != SYNTAX_SECTION && syntax->span.offset <= search->span.offset &&
        search->span.offset <
            syntax->span.offset + (syntax->kind == SYNTAX_VARIABLE && syntax->right &&
                                           syntax->right->span.offset > syntax->span.offset
                                       ? span_join(syntax->span, syntax->right->span)
                                       : syntax->span)
                                      .length)
        search->statement = syntax;
    return false;
}

static bool leave_out_obstacle(Obstacles *o, Span span) {
    Search search = {span, NULL};
    syntax_find(o->resolver->outline->file, find_statement, &search);
    Syntax *statement = o->statement = search.statement;
    bool keeps_form =
        statement && (statement->kind == SYNTAX_VARIABLE || statement->kind == SYNTAX_RETURN);
    o->doubts = (SyntaxList){0};
    if (!statement || syntax_find(keeps_form ? statement->right : statement, must_stay, o) ||
        (keeps_form &&
         (o->doubts.first || !statement->right || statement->right->kind == SYNTAX_ELLIPSIS)))
        return false;
    if (keeps_form)
        statement->right = left_out(o->resolver, statement);
    else
        syntax_become(statement, (Syntax){SYNTAX_BLOCK, .list = o->doubts.first});
    syntax_link(o->resolver->paste, statement);
    return true;
}

void leave_out_obstacles(Resolver *r, const Obstacle *obstacles) {
    enum { MOST_SWEEPS = 32 };
    Obstacles o = {.resolver = r, .has_news = true};
    for (int k = 0; o.has_news && k < MOST_SWEEPS; k++) {
        o.has_news = false;
        syntax_find(r->outline->file, spread_decisions, &o);
    }
    for (const Obstacle *obstacle = obstacles; obstacle; obstacle = obstacle->next) {
        if (o.has_news || !leave_out_obstacle(&o, obstacle->problem.span))
            paste_raise(r->paste, obstacle->problem);
        paste_warn(
            r->paste, o.statement->span,
            "this is left out, as it cannot be run and touches nothing that a thread waits on: %s",
            obstacle->problem.message);
    }
}
