// Variables, fields, elements and pointers, and writes to them.
#include "listing/model/builder.h"

#include <string.h>

bool term_is_place(const Term *term) {
    return term->kind == TERM_PLACE || term->kind == TERM_THROUGH;
}

static void see_access(Builder *b, Access access) {
    access.monitor = b->monitor;
    access.next = b->model->accesses;
    b->model->accesses = arena_copy(b->arena, &access, 1, sizeof access);
}

static Term *place_new(Builder *b, TermKind kind, Variable *variable, Term *owner, Term *index,
                       Span span) {
    Term *term = term_new(b, kind, span);
    term->variable = variable = variable_root(variable);
    term->left = owner;
    term->right = index;
    term->group = variable->content;
    term->is_inline = variable->is_inline;
    term->is_truth = outline_sort(b->outline, variable->type) == SORT_TRUTH;
    if (variable->owner)
        see_access(b, (Access){.variable = variable});
    if (variable->owner && kind == TERM_PLACE)
        b->model->places =
            arena_copy(b->arena, &(TermLink){term, b->model->places}, 1, sizeof(TermLink));
    return variable->is_alias ? place_pointee(b, term, NULL, span) : term;
}

Term *place_of_local(Builder *b, Variable *variable, Span span) {
    return place_new(b, TERM_PLACE, variable, NULL, NULL, span);
}

Term *place_of_field(Builder *b, Term *object, const Syntax *key, Span span) {
    return place_new(b, TERM_PLACE, group_field(b->model, object->group, key), object, NULL, span);
}

Term *term_statics(Builder *b, Span span) {
    Term *term = term_new(b, TERM_STATICS, span);
    term->group = b->model->statics;
    return term;
}

Term *place_pointee(Builder *b, Term *pointer, Term *index, Span span) {
    Group *group = group_of(pointer->group);
    if (pointer->kind == TERM_ADDRESS && pointer->left && !index) {
        pointer->left->span = span;
        return pointer->left;
    }
    if (pointer->kind == TERM_ADDRESS && pointer->left && pointer->left->kind == TERM_PLACE &&
        pointer->left->right)
        return place_pointee(b, pointer->left->left,
                             term_binary(b, OPERATOR_ADD, pointer->left->right, index, span), span);
    if (pointer->kind == TERM_UNKNOWN)
        return term_unknown(b, pointer->doubt.reason, false, pointer, span);
    if (group && group->target) {
        if (index && variable_root(group->target)->key)
            paste_fail(b->paste, span, "this pointer leads to no array");
        return place_new(b, TERM_THROUGH, group->target,
                         index ? term_binary(b, OPERATOR_ADD, pointer, index, span) : pointer, NULL,
                         span);
    }
    bool is_number =
        !group_is_reference(group) && (!group || group->is_thread || group->sort < SORT_OBJECT);
    if (group && !is_number &&
        (group->sort == SORT_POINTER ||
         (group->sort >= SORT_ARRAY && group->sort <= SORT_PER_THREAD))) {
        Variable *items = group_field(b->model, group, NULL);
        items->is_indexed |= index != NULL;
        return place_new(b, TERM_PLACE, items, pointer, index, span);
    }
    if (index && !(is_number && group && group->is_name) &&
        (is_number || index->kind != TERM_NUMBER || index->value != 0))
        paste_fail(b->paste, span,
                   group && group->sort == SORT_FOREIGN
                       ? "collections are not supported; use an array, as the built-in filter does"
                       : "this is not an array");
    // A struct is its own pointee; and a thread's argument stands for its id, however it is cast.
    if (is_number && group)
        group->is_number = true;
    pointer = term_copy(b, pointer);
    pointer->is_inline = !is_number;
    return pointer;
}

Term *place_address(Builder *b, Term *place) {
    if (place->is_inline || !term_is_place(place)) {
        place = term_copy(b, place);
        place->is_inline = false;
        return place;
    }
    if (place->kind == TERM_THROUGH)
        return place->left;
    if (place->left && !place->right && !place->variable->key &&
        group_of(place->left->group)->sort != SORT_PER_THREAD)
        return place->left;
    Term *term = term_new(b, TERM_ADDRESS, place->span);
    term->left = place;
    term->group = group_new(b->model, place->span);
    term->group->target = place->variable;
    return term;
}

Term *term_self(Builder *b, bool (*fits)(const Builder *, Syntax *, const Syntax *),
                const Syntax *subject, Span span) {
    Variable *self = b->scope->routine->self;
    Term *object = self ? place_of_local(b, self, span) : NULL;
    for (Syntax *class; object && (class = group_of(object->group)->class);) {
        if (fits(b, class, subject))
            return object;
        Syntax *outer = syntax_class(class);
        if (outer == b->outline->file && !syntax_routine(class))
            break;
        object = place_of_field(b, object, &KEY_OUTER, span);
        if (!group_is_reference(group_of(object->group)) && outer->name)
            group_suggest(b->model, object->group, (TypeName){.name = outer->name});
        model_descend(b->model, span);
        b->model->depth--;
    }
    return NULL;
}

static bool holds(const Builder *b, Syntax *class, const Syntax *variable) {
    return class_holds(b->outline, class, variable);
}

static bool is_class(const Builder *b, Syntax *class, const Syntax *wanted) {
    (void)b;
    return wanted ? class == wanted : class->kind == SYNTAX_CLASS;
}

Term *term_thread_object(Builder *b, Span span) {
    Term *object = b->root->receiver && b->plan->kind != PLAN_ROUTINES
                       ? translate(b, b->root->receiver)
                       : NULL;
    if (object)
        object->span = span;
    return object;
}

Term *place_of_variable(Builder *b, const Syntax *variable, Span span) {
    for (const Local *local = b->scope->locals; local; local = local->next)
        if (local->declaration == variable)
            return place_of_local(b, local->variable, span);
    if (variable->parent == b->outline->file || variable->type.is_static ||
        (variable->type.is_shared && variable->parent->kind != SYNTAX_CLASS))
        return place_of_field(b, term_statics(b, span), variable, span);
    Term *object = term_self(b, holds, variable, span);
    if (!object)
        paste_fail(b->paste, span, "'%s' belongs to an object, and there is none here",
                   variable->name);
    return place_of_field(b, object, variable, span);
}

Term *translate_name(Builder *b, Syntax *syntax) {
    const Syntax *declaration = syntax->declaration,
                 *unreadable = table_get(&b->outline->unreadable, syntax->name);
    if (declaration && declaration->kind == SYNTAX_VARIABLE)
        return place_of_variable(b, declaration, syntax->span);
    Term *self =
        word_in(syntax->name, "this super") ? term_self(b, is_class, NULL, syntax->span) : NULL;
    if (self)
        return self;
    if (unreadable && !declaration && syntax->parent->left != syntax)
        paste_raise(b->paste, (Problem){unreadable->span, unreadable->name});
    return term_unknown(
        b,
        unreadable && !declaration
            ? arena_format(b->arena, "line %d, which mentions '%s', cannot be read: %s",
                           paste_line(b->paste, unreadable->span), syntax->name, unreadable->name)
            : arena_format(b->arena,
                           declaration ? "'%s' is no variable" : "'%s' is not defined in this file",
                           syntax->name),
        false, NULL, syntax->span);
}

// A thread's object, or its argument, carries its id.
static Term *member_of_thread(Builder *b, Syntax *syntax, Term *thread) {
    Term *object = term_thread_object(b, syntax->span);
    const Syntax *field =
        object ? outline_field(b->outline, group_of(object->group)->class, syntax->name) : NULL;
    if (field)
        return place_of_field(b, object, field, syntax->span);
    if (!name_has(syntax->name, "id tid pid index idx num number no rank me name") ||
        name_is_thread_count(syntax->name))
        return term_unknown(b,
                            arena_format(b->arena,
                                         "the thread's field '%s' has no value in the model",
                                         syntax->name),
                            false, thread, syntax->span);
    paste_note(b->paste, "the thread's field '%s' is taken as its id", syntax->name);
    return thread;
}

Term *translate_member(Builder *b, Syntax *syntax) {
    Span span = syntax->span;
    if (syntax->declaration && syntax->declaration->type.is_static)
        return place_of_variable(b, syntax->declaration, span);
    Term *owner = word_in(syntax->name, "this")
                      ? term_self(b, is_class, syntax->left->declaration, span)
                      : NULL;
    if (owner)
        return owner;
    owner = translate(b, syntax->left);
    Group *group = group_of(owner->group);
    if (!group)
        return term_unknown(b, owner->doubt.reason ? owner->doubt.reason : "a number has no fields",
                            false, owner, span);
    if (group->is_thread && !group_is_reference(group))
        return member_of_thread(b, syntax, owner);
    if (group->sort == SORT_ARRAY && word_in(syntax->name, "length Length"))
        return place_of_field(b, owner, &KEY_LENGTH, span);
    if (group->sort == SORT_CELL && !group->class && word_in(syntax->name, "value val"))
        return place_pointee(b, owner, NULL, span);
    if (group->sort == SORT_ARRAY && b->paste->language == LANGUAGE_C)
        group = group_of((owner = place_pointee(b, owner, NULL, span))->group);
    const Syntax *field = outline_field(b->outline, group->class, syntax->name),
                 *unreadable = table_get(&b->outline->unreadable, syntax->name);
    if (field)
        return field->type.is_static ? place_of_variable(b, field, span)
                                     : place_of_field(b, owner, field, span);
    if (unreadable)
        paste_raise(b->paste, (Problem){unreadable->span, unreadable->name});
    if (group->sort > SORT_TRUTH && group->sort < SORT_OBJECT)
        return term_unknown(b,
                            arena_format(b->arena, "'%s' has no value in the model", syntax->name),
                            true, owner, span);
    if (!group->class && group->sort == SORT_OBJECT)
        paste_fail(b->paste, span,
                   "the type %s is not defined in this file, nor in one of that name beside it",
                   group->type.name);
    paste_fail(b->paste, span, "there is no field '%s' here", syntax->name);
}

Term *see_write(Builder *b, Term *place, Term *value) {
    Variable *variable = variable_root(place->variable);
    see_access(b, (Access){variable, value, place->left, place->right, .writes = true});
    if (!value)
        return NULL;
    // A pointer that is kept lets other code at the local.
    if (value->kind == TERM_ADDRESS && !value->left->variable->owner)
        value->left->variable->is_promoted = true;
    variable->holds_truth |= value->is_truth;
    variable->holds_number |= !value->is_truth;
    group_merge(b->model, variable->content, value->group, value->span);
    return term_wrap(b, variable->type, value);
}

Term *term_declare(Builder *b, const Syntax *declaration, Term *value, Span span) {
    Term *term = term_new(b, TERM_DECLARE, span);
    TypeName type = outline_type_of(b->outline, declaration);
    Variable *variable = term->variable = variable_new(b->model, NULL, declaration, type, span);
    Sort sort = outline_sort(b->outline, type);
    bool is_object = value && group_of(value->group) && group_of(value->group)->sort >= SORT_OBJECT;
    if (value && type.is_reference && term_is_place(value) && !value->is_inline &&
        !(is_object && !type.pointers && sort != SORT_UNSTATED)) {
        value = place_address(b, value);
        variable->is_alias = true;
        variable->type = (TypeName){0};
        variable->content->sort = SORT_UNSTATED;
        variable->content->class = NULL;
    }
    variable->is_inline = !variable->is_alias && is_object && b->paste->language != LANGUAGE_JAVA &&
                          !type.pointers && (sort != SORT_UNSTATED || value->is_inline);
    if (variable->is_inline && type.name && !type.is_reference && sort != SORT_ARRAY &&
        term_is_place(value) && b->paste->language == LANGUAGE_C)
        group_of(value->group)->is_copied = true;
    variable->first = term->right = see_write(b, term, value);
    b->model->accesses->writes = false;
    b->scope->locals =
        arena_copy(b->arena, &(Local){declaration, variable, b->scope->locals}, 1, sizeof(Local));
    return term;
}

Term *term_temporary(Builder *b, const char *name, Term *value, Span span) {
    return term_declare(b, syntax_named(b->arena, SYNTAX_VARIABLE, name, span), value, span);
}

static bool is_repeatable(const Term *term) {
    return !term || term->kind <= TERM_THREAD_COUNT || term->kind == TERM_STATICS ||
           (term_is_place(term) && is_repeatable(term->left) && is_repeatable(term->right)) ||
           (term->kind == TERM_NODE && term->node == NODE_BINARY && is_repeatable(term->left) &&
            is_repeatable(term->right));
}

Term *term_assign(Builder *b, Term *place, Operator op, Term *value, Span span) {
    if (op && width_of(b->paste, place->variable->type)) {
        if (!is_repeatable(place))
            paste_fail(b->paste, span, "work out the index first, in a statement of its own");
        value = term_binary(b, op, term_copy(b, place), value, span);
        op = OPERATOR_NONE;
    }
    Term *term = term_node(b, NODE_ASSIGN, NULL, NULL, span);
    term->op = op;
    term->left = place;
    term->right = op ? value : see_write(b, place, value);
    term->group = place->group;
    term->is_ordered =
        b->paste->language == LANGUAGE_C && variable_is_volatile(b->model, place->variable);
    if (op)
        see_write(b, place, term_binary(b, op, term_copy(b, place), value, span));
    if (!place->variable->owner)
        group_of(place->group)->is_reassigned = true;
    return term;
}

static void warn_of_assignment_as_test(Builder *b, const Syntax *syntax) {
    const Syntax *user = syntax->parent;
    bool is_logical = (user->kind == SYNTAX_BINARY && user->op <= OPERATOR_AND) ||
                      (user->kind == SYNTAX_UNARY && user->op == OPERATOR_NOT);
    if (syntax->kind == SYNTAX_ASSIGN && !syntax->op && syntax->right->kind != SYNTAX_CALL &&
        (is_logical || (user->test == syntax && user->kind != SYNTAX_VARIABLE)))
        paste_warn(b->paste, syntax->span,
                   "this '=' assigns, and the test is of the value assigned; to compare, write ==");
}

// ++ and += are one step on C's and C++'s atomic types.
static Term *update(Builder *b, Syntax *syntax, Term *place, Term *amount) {
    Span span = syntax->span;
    TypeName type = place->variable->type;
    bool is_postfix = syntax->kind == SYNTAX_POSTFIX, is_statement = syntax_is_statement(syntax);
    if (group_is_reference(group_of(place->group)))
        paste_fail(b->paste, span, "arithmetic on pointers is not supported; use an index");
    if (syntax->op == OPERATOR_SUBTRACT && type.is_unsigned && !width_of(b->paste, type) &&
        place->variable->owner)
        paste_note(b->paste,
                   "line %d subtracts from a number that is modelled as signed, so it does not "
                   "wrap round below 0",
                   paste_line(b->paste, span));
    if (b->paste->language == LANGUAGE_C && variable_is_volatile(b->model, place->variable) &&
        place->variable->owner) {
        place->span = span;
        Term *old = term_update(b, place, syntax->op, term_copy(b, amount));
        return is_postfix || is_statement
                   ? old
                   : term_wrap(b, type, term_binary(b, syntax->op, old, amount, span));
    }
    Term *term = term_assign(b, place, syntax->op, amount, span);
    if (is_postfix && term->op)
        term->node = NODE_POSTFIX;
    else if (is_postfix && !is_statement)
        return term_wrap(b, type,
                         term_binary(b,
                                     syntax->op == OPERATOR_ADD ? OPERATOR_SUBTRACT : OPERATOR_ADD,
                                     term, term_number(b, 1, span), span));
    return term;
}

Term *translate_assignment(Builder *b, Syntax *syntax) {
    warn_of_assignment_as_test(b, syntax);
    const Syntax *text =
        syntax->left->kind == SYNTAX_INDEX && syntax->left->left->kind == SYNTAX_NAME
            ? syntax->left->left->declaration
            : NULL;
    if (text && syntax_is_local(text) && text->right && text->right->kind == SYNTAX_CALL &&
        library_function(text->right->name) == CALL_CHANCE)
        return term_unknown(b, "text has no value in the model", false,
                            translate_effects(b, syntax->right),
                            syntax->span); // such as ctime() gives
    Term *place = translate(b, syntax->left);
    if (place->kind == TERM_UNKNOWN && !place->doubt.is_chance)
        paste_fail(b->paste, place->span, "%s", place->doubt.reason);
    if (place->kind == TERM_UNKNOWN)
        return term_unknown(b, place->doubt.reason, true, translate_effects(b, syntax->right),
                            syntax->span);
    if (!term_is_place(place))
        paste_fail(b->paste, syntax->left->span,
                   "this cannot be assigned to; to compare, write ==");
    if (syntax->op)
        return update(b, syntax, place,
                      syntax->right ? translate(b, syntax->right)
                                    : term_number(b, 1, syntax->span));
    // flag = flag, for the sake of its volatile write
    if (syntax->left->kind == SYNTAX_NAME &&
        syntax->right->declaration == syntax->left->declaration &&
        syntax->right->kind == SYNTAX_NAME && group_is_reference(group_of(place->group)))
        return variable_is_volatile(b->model, place->variable)
                   ? term_builtin(b, "fence", syntax->span, NULL, NULL, NULL)
                   : NULL;
    bool is_initialiser = syntax->right->kind == SYNTAX_VALUES;
    if (place->is_inline && !is_initialiser && b->paste->language != LANGUAGE_JAVA)
        paste_fail(b->paste, syntax->span,
                   group_of(place->group)->sort == SORT_ARRAY
                       ? "this is an array; pick one element, as in a[i]"
                       : "copying a whole object is not supported once the threads run; assign its "
                         "fields one by one");
    Term *value =
        translate_first_value(b, place->variable->type, NULL, syntax->right, syntax->span);
    return term_assign(b, place, OPERATOR_NONE, value ? value : term_number(b, 0, syntax->span),
                       syntax->span);
}
