// Expressions.
#include "listing/setup/evaluator.h"

#include <string.h>

enum { MOST_STEPS = 500000, DEEPEST = 400, LONGEST_TEXT = 200, MOST_OBJECTS = 20000 };

bool setup_descend(Evaluator *e, const Syntax *syntax) {
    if (e->depth >= DEEPEST)
        paste_fail_limit(e->paste, syntax->span, DEEPEST, "nested operators and calls");
    if (e->heap->serial > MOST_OBJECTS)
        paste_fail(e->paste, syntax->span,
                   "this passes the limit of %d objects before the threads start", MOST_OBJECTS);
    if (++e->steps > MOST_STEPS)
        paste_fail(e->paste, syntax->span,
                   "this passes the limit of %d steps before the threads start", MOST_STEPS);
    e->depth += !e->is_stopped;
    return !e->is_stopped;
}

Datum text_of(Evaluator *e, Datum datum) {
    if (datum.kind == DATUM_TEXT)
        return datum;
    return datum.kind == DATUM_NUMBER
               ? (Datum){DATUM_TEXT, .text = arena_format(e->arena, "%.0f", datum.number)}
               : datum_unknown("this text is not known");
}

static Datum compute_with_others(Evaluator *e, Operator op, Datum a, Datum b) {
    if (a.kind == DATUM_UNKNOWN || b.kind == DATUM_UNKNOWN)
        return a.kind == DATUM_UNKNOWN ? a : b;
    if (op == OPERATOR_ADD && (a.kind == DATUM_TEXT || b.kind == DATUM_TEXT)) {
        a = text_of(e, a);
        b = text_of(e, b);
        return a.kind != b.kind
                   ? datum_unknown("this text is not known")
                   : (Datum){DATUM_TEXT, .text = arena_format(e->arena, "%.*s%.*s", LONGEST_TEXT,
                                                              a.text, LONGEST_TEXT, b.text)};
    }
    if (op == OPERATOR_ADD && a.object && datum_is_number(b))
        return spot_address(e, spot_pointee(e, a, b.number));
    bool same = a.kind == DATUM_TEXT && b.kind == DATUM_TEXT
                    ? strcmp(a.text, b.text) == 0
                    : a.object == b.object && a.number == b.number && a.text == b.text;
    if (op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL || op == OPERATOR_NOT)
        return (Datum){DATUM_TRUTH, .number = same == (op != OPERATOR_NOT_EQUAL)};
    return datum_unknown("this arithmetic is not on numbers");
}

Datum evaluate_operator(Evaluator *e, Operator op, Datum a, Datum b, Span span) {
    return datum_is_number(a) && datum_is_number(b) ? datum_compute(e->paste, op, a, b, span)
                                                    : compute_with_others(e, op, a, b);
}

// &&, || and ?:
static Datum branch(Evaluator *e, Syntax *syntax) {
    bool is_choice = syntax->kind == SYNTAX_CHOICE;
    Datum test = evaluate(e, is_choice ? syntax->test : syntax->left), result = test;
    bool holds = test.object || test.kind == DATUM_TEXT || test.number != 0;
    // As in `argc > 1 ? atoi(argv[1]) : 4`, where the default is what is known.
    if (test.kind == DATUM_UNKNOWN && is_choice &&
        syntax_mentions(syntax->test, "argc") + syntax_mentions(syntax->test, "args")) {
        result = evaluate(e, syntax->left);
        return result.kind == DATUM_UNKNOWN ? evaluate(e, syntax->right) : result;
    }
    if (test.kind == DATUM_UNKNOWN)
        return test;
    if (is_choice || holds == (syntax->op == OPERATOR_AND))
        result = evaluate(e, is_choice && holds ? syntax->left : syntax->right);
    if (!is_choice && result.kind != DATUM_UNKNOWN)
        result = (Datum){DATUM_TRUTH, result.object || result.number != 0,
                         .is_pinned = datum_varies(result)};
    result.is_pinned |= datum_varies(test);
    return result;
}

static Datum binary(Evaluator *e, Syntax *syntax) {
    if (syntax->op == OPERATOR_AND || syntax->op == OPERATOR_OR)
        return branch(e, syntax);
    if (syntax->left->kind == SYNTAX_VALUES && syntax->left->list)
        return evaluate(e, syntax->left->list); // [False] * n
    const Syntax *first = syntax;
    while (first->kind == SYNTAX_BINARY)
        first = first->left;
    Datum left = evaluate(e, syntax->left);
    const Syntax *stream = syntax->op == OPERATOR_SHIFT_RIGHT ? first->declaration : NULL;
    if (syntax_is_name(first, "cin") ||
        (stream && stream->type.name &&
         word_in(stream->type.name, "ifstream fstream istream istringstream stringstream")))
        return spot_store(e, locate(e, syntax->right), read_input(e, syntax->span));
    return evaluate_operator(e, syntax->op, left, evaluate(e, syntax->right), syntax->span);
}

static Datum assign(Evaluator *e, Syntax *syntax) {
    Spot spot = locate(e, syntax->left);
    Datum old = spot_load(spot);
    if (syntax->kind == SYNTAX_ASSIGN && !syntax->op) {
        initialise(e, spot, syntax->right);
        return spot_load(spot);
    }
    Datum value =
        spot_store(e, spot,
                   evaluate_operator(e, syntax->op, old,
                                     syntax->right ? evaluate(e, syntax->right) : datum_number(1),
                                     syntax->span));
    return syntax->kind == SYNTAX_POSTFIX ? old : value;
}

static Datum cast(Evaluator *e, Syntax *syntax) {
    TypeName type = outline_resolve(e->outline, syntax->type);
    Spot spot = spot_nowhere(e, (Datum){0});
    spot.type = type;
    initialise(e, spot, syntax->left);
    return spot_load(spot);
}

static Datum thread_id(Evaluator *e, const Syntax *syntax) {
    if (e->thread == MAIN_THREAD)
        paste_note(e->paste, "the thread that runs the set-up is taken to have the id %d",
                   e->plan->first_id);
    int index = e->thread == MAIN_THREAD ? 0 : e->thread;
    return datum_number(e->plan->first_id +
                        (syntax->kind == SYNTAX_OWN_ID ? index + syntax->value : 1 - index));
}

// `turn = rand() % 2`: a program has one first state, so one of the cases must stand for all.
static bool draws_first_value(Evaluator *e, const Syntax *call) {
    const Syntax *at = call;
    while (at->parent && at->kind < SYNTAX_BLOCK && at->kind != SYNTAX_ASSIGN)
        at = at->parent;
    const char *name = at->kind == SYNTAX_VARIABLE ? at->name
                       : at->kind == SYNTAX_ASSIGN ? syntax_variable_name(at->left)
                                                   : NULL;
    if (!word_in(call->name, "rand random nextInt nextBoolean") || syntax_count(call->list) > 1 ||
        outline_defines(e->outline, call->name) ||
        (call->left && call->left->declaration && call->left->declaration->type.name &&
         word_in(call->left->declaration->type.name, "Scanner")) ||
        !name || !table_get(&e->outline->awaited, name))
        return false;
    paste_warn(e->paste, call->span,
               "'%s' starts at random; only the case in which %s() gives 0 is judged", name,
               call->name);
    return true;
}

static Datum by_kind(Evaluator *e, Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_NUMBER: return datum_number(syntax->value);
    case SYNTAX_BOOLEAN: return (Datum){DATUM_TRUTH, .number = syntax->value};
    case SYNTAX_REAL: return (Datum){DATUM_REAL, .number = syntax->value};
    case SYNTAX_STRING: return (Datum){DATUM_TEXT, .text = syntax->name};
    case SYNTAX_NULL: return (Datum){.kind = DATUM_NULL};
    case SYNTAX_OWN_ID:
    case SYNTAX_OTHER_ID: return thread_id(e, syntax);
    case SYNTAX_THREAD_COUNT:
        return datum_crowd(e->arena, &(Plan){.threads = e->plan->threads}, syntax->span);
    case SYNTAX_NAME:
    case SYNTAX_INDEX:
    case SYNTAX_MEMBER:
    case SYNTAX_POINTEE: return spot_load(locate(e, syntax));
    case SYNTAX_ADDRESS: return spot_address(e, locate(e, syntax->left));
    case SYNTAX_CALL:
        return draws_first_value(e, syntax) ? datum_number(0) : evaluate_call(e, syntax);
    case SYNTAX_NEW: return create_object(e, syntax);
    case SYNTAX_ARRAY: {
        TypeName type = outline_resolve(e->outline, syntax->type);
        type.dimensions += syntax_count(syntax->list);
        Spot spot = spot_nowhere(e, syntax->list ? create_array(e, type, syntax->list, syntax->span)
                                                 : (Datum){0});
        spot.type = type;
        spot.datum->is_inline = syntax->list != NULL;
        if (syntax->right)
            initialise(e, spot, syntax->right);
        return spot_load(spot);
    }
    case SYNTAX_FUNCTION: return create_closure(e, syntax);
    case SYNTAX_CAST: return cast(e, syntax);
    case SYNTAX_UNARY:
        return evaluate_operator(e, syntax->op, evaluate(e, syntax->left), datum_number(0),
                                 syntax->span);
    case SYNTAX_BINARY: return binary(e, syntax);
    case SYNTAX_CHOICE: return branch(e, syntax);
    case SYNTAX_ASSIGN:
    case SYNTAX_POSTFIX: return assign(e, syntax);
    case SYNTAX_RANGE:
        return evaluate_operator(e, OPERATOR_ADD, evaluate(e, syntax->right), datum_number(1),
                                 syntax->span); // as a size
    case SYNTAX_ELLIPSIS:
    case SYNTAX_TUPLE:
    case SYNTAX_VALUES:
    case SYNTAX_FIELD:
    case SYNTAX_EXISTS:
    case SYNTAX_FORALL:
    case ANY_STATEMENT: break;
    }
    return datum_unknown(syntax->kind == SYNTAX_ELLIPSIS && syntax->name
                             ? syntax->name
                             : arena_format(e->arena,
                                            "line %d cannot be worked out before the threads start",
                                            paste_line(e->paste, syntax->span)));
}

Datum evaluate(Evaluator *e, Syntax *syntax) {
    if (!syntax || !setup_descend(e, syntax))
        return datum_unknown("the set-up does not get this far");
    paste_tell(e->paste, syntax->guess);
    Datum datum = by_kind(e, syntax);
    e->depth--;
    return datum;
}
