// Which groups are shared, which are records, and how the objects of the rest are numbered.
#include "listing/slice/slice.h"

#include <stdlib.h>

bool variable_is_private(const Variable *variable) {
    return !variable->owner || !group_of(variable->owner)->is_shared ||
           variable_is_per_thread(variable);
}

bool variable_has_rows(const Variable *variable) {
    const Group *owner = group_of(variable->owner);
    return owner && (owner->is_record || owner->is_numbered || owner->size.number > 1 ||
                     owner->size.formula);
}

bool variable_is_array(const Variable *variable) {
    return variable->is_indexed && !variable_is_per_thread(variable);
}

Datum variable_width(const Model *m, const Variable *variable) {
    const Group *owner = group_of(variable->owner);
    Datum width =
        owner->site && owner->site->right ? term_constant(m, owner->site->right) : datum_number(0);
    if (owner->site &&
        (width.kind == DATUM_UNKNOWN || (owner->sites > 1 && variable_is_array(variable))))
        paste_fail(m->paste, owner->site->span,
                   "an array that a thread makes must come from one place, with a size that never "
                   "changes, such as n");
    for (const Member *member = owner->members; member; member = member->next)
        if (member->object->size.number > width.number)
            width = member->object->size;
    return width.number >= 1 ? width : datum_number(1);
}

static bool all_rows(const Variable *variable, bool (*test)(Datum)) {
    for (const Member *member = group_of(variable->owner)->members; member; member = member->next)
        if (!test(variable_datum(variable, member->object, 0)))
            return false;
    return true;
}

static bool is_set(Datum datum) {
    return datum.kind != DATUM_UNSET;
}

static bool divides_by(Syntax *syntax, void *declaration) {
    return syntax->op == OPERATOR_REMAINDER && syntax->right &&
           syntax->right->declaration == declaration;
}

static bool is_modulus(const Syntax *declaration) {
    return syntax_find(declaration->parent, divides_by, (void *)declaration) != NULL;
}

// A field that only the set-up writes is a constant. But one that threads wait on, or that is
// volatile, stays a register: that nobody writes it is the bug to show.
bool variable_is_constant(const Model *m, const Variable *variable) {
    const Group *owner = group_of(variable->owner), *content = group_of(variable->content);
    if (!owner || variable->is_written || variable->blocking || variable->is_atomic_operand ||
        owner->is_record || content->is_record)
        return false;
    const Syntax *declaration = variable_declaration(variable);
    if (variable_is_private(variable) || group_is_reference(content) ||
        variable->key == &KEY_LENGTH || !declaration)
        return true;
    if (variable_is_volatile(m, variable) && !declaration->is_thread_count &&
        !is_modulus(declaration))
        return false;
    if (syntax_is_local(declaration) ||
        (declaration->type.is_const && (variable->key || m->paste->language != LANGUAGE_JAVA)))
        return true;
    if (variable->is_indexed)
        return false;
    bool is_field = declaration->parent != m->outline->file;
    return all_rows(variable, datum_varies) ||
           (is_field && all_rows(variable, is_set) &&
            (!declaration->type.is_volatile || is_modulus(declaration)) &&
            !table_get(&m->outline->awaited, declaration->name));
}

static void supply_object(Model *m, Variable *variable, Datum *datum, Object *holder, int index) {
    Group *content = group_of(variable->content);
    Object *object =
        object_new(m->arena, m->heap, content->sort == SORT_POINTER ? SORT_ARRAY : content->sort,
                   content->type, content->span);
    if (object->sort == SORT_ARRAY)
        object_resize(m->arena, object, datum_crowd(m->arena, m->plan, content->span));
    if (object->sort == SORT_MUTEX && m->paste->language == LANGUAGE_JAVA)
        object->modifiers = MODIFIER_REENTRANT;
    object->class = content->class;
    object->holder = holder;
    object->held_as = variable->key;
    object->held_at = index;
    *datum = (Datum){DATUM_OBJECT, .object = object, .is_inline = datum->is_inline};
    group_add(m, content, *datum);
}

static bool sets_other_than_zero(Syntax *syntax, void *unused) {
    (void)unused;
    const Syntax *routine = syntax_routine(syntax);
    return (syntax->kind == SYNTAX_ASSIGN || syntax->kind == SYNTAX_VARIABLE) && syntax->right &&
           syntax->right->kind <= SYNTAX_BOOLEAN && !syntax_is_zero(syntax->right) &&
           !syntax->type.is_static && (!routine || routine_is_constructor(routine));
}

// A slide often leaves out the code that makes its arrays and objects.
static bool supply_objects(Model *m, Variable *variable) {
    const Group *content = variable->content;
    const Syntax *declaration = variable_declaration(variable);
    if (!variable->owner || !variable->owner->members || !content->fields || content->members ||
        content->sites || content->sort < SORT_OBJECT || !declaration ||
        (content->class && (content->is_null_tested || content->class == variable->owner->class ||
                            variable->is_written)))
        return false;
    bool is_written = false;
    for (const Variable *field = content->fields; field; field = field->sibling)
        is_written |= field->is_written;
    if (!is_written && !content->class && content->sort == SORT_ARRAY && variable->key &&
        table_get(&m->outline->assigned, declaration->name) &&
        outline_sort(m->outline, outline_item_type(m->outline, content->type)) <= SORT_TRUTH)
        paste_fail(m->paste, declaration->span,
                   "the threads only read '%s', and nothing that is run before them fills it in",
                   declaration->name);
    const Syntax *class = declaration->parent;
    if (m->paste->language == LANGUAGE_JAVA && content->sort == SORT_CELL && variable->key &&
        class->members && class->members->constructor && class->members->constructor->body->list &&
        !declaration->right && !table_get(&m->outline->assigned, declaration->name))
        paste_fail(m->paste, declaration->span,
                   "'%s' is never made with new, so its first use throws a NullPointerException",
                   declaration->name);
    if ((content->sort == SORT_SEMAPHORE && !m->paste->is_excerpt) ||
        (m->paste->language == LANGUAGE_JAVA && (!variable->key || variable->owner->count > 1) &&
         syntax_find(content->class, sets_other_than_zero, NULL)))
        paste_fail(m->paste, declaration->span,
                   "nothing that is run here makes what '%s' holds, and it would not start at 0; "
                   "add a main() that makes it and starts the threads",
                   declaration->name);
    const char *reason = NULL;
    for (const Member *member = variable->owner->members; member; member = member->next) {
        Object *holder = member->object;
        int count = variable->key                     ? 1
                    : holder->sort == SORT_PER_THREAD ? m->plan->threads
                                                      : holder->length;
        for (int k = 0; k < count && m->heap->serial < 8 * LIMIT_REGISTERS; k++) {
            Datum *datum =
                variable->key ? object_slot(m->arena, holder, variable->key) : &holder->items[k];
            reason = datum->kind == DATUM_UNKNOWN ? datum->text : reason;
            if (!reason && m->plan->kind == PLAN_DRIVER && content->class)
                reason = "the program makes nothing for it before the threads start";
            if (reason && (content->class || m->plan->kind == PLAN_DRIVER))
                paste_fail(m->paste, declaration->span, "there is no telling what '%s' holds: %s",
                           declaration->name, reason);
            supply_object(m, variable, datum, holder, k);
        }
    }
    paste_warn(m->paste, declaration->span,
               "nothing that is run here makes what '%s' holds%s%s; it is taken to exist, with all "
               "its values 0 at first",
               declaration->name, reason ? ", as " : "", reason ? reason : "");
    return true;
}

static void reach(Model *m, Object *object, int thread, int depth) {
    uint64_t bit = (uint64_t)1 << thread;
    if (!object || !object->group || (object->reached_by & bit))
        return;
    object->reached_by |= depth < LIMIT_NESTING ? bit : ~(uint64_t)0;
    for (const Variable *field = group_of(object->group)->fields; field && depth < LIMIT_NESTING;
         field = field->sibling)
        for (int k = 0; k < (field->key ? 1 : object->length); k++)
            if (!variable_is_per_thread(field) || k == thread)
                reach(m, variable_datum(field, object, k).object, thread, depth + 1);
}

// Each thread has at most one of its objects, and no two have the same.
static bool is_one_each(const Group *group) {
    uint64_t seen = 0;
    for (const Member *member = group->members; member; member = member->next) {
        uint64_t threads = member->object->reached_by;
        if (!threads || (threads & (threads - 1)) || (seen & threads))
            return false;
        seen |= threads;
    }
    for (const Variable *field = group->fields; field; field = field->sibling)
        if (field->blocking || field->is_atomic_operand)
            return false;
    return group->sites ? group->sites == 1 && !group->members && !group->is_reassigned
                        : group->members != NULL;
}

static bool share(Group *group) {
    bool is_news = group && !group->is_shared;
    if (is_news)
        group->is_shared = true;
    return is_news;
}

static void find_shared(Model *m) {
    for (int t = 0; t < m->plan->threads; t++)
        reach(m, m->heap->statics, t, 0);
    for (Group *group = m->groups; group; group = group->next)
        group->is_shared =
            !group->merged && group_is_reference(group) && !group->target && !is_one_each(group);
    share(group_of(m->statics));
    for (bool again = true; again;) {
        again = false;
        for (Variable *variable = m->variables; variable; variable = variable->next) {
            if (variable->merged || variable_is_private(variable_root(variable)))
                continue;
            Variable *target = variable_root(variable->content->target);
            if (target && (!target->owner || variable_is_per_thread(target)))
                paste_fail(m->paste, variable->content->span,
                           "other threads could reach a thread's own variable through this "
                           "pointer, which is not supported");
            again |= share(target ? target->owner : variable->content);
        }
    }
    for (Group *group = m->groups; group; group = group->next)
        group->is_record = group->is_shared && group->sites;
}

static int compare_serials(const void *a, const void *b) {
    return (*(Object *const *)a)->serial - (*(Object *const *)b)->serial;
}

static void number_objects(Model *m, Group *group);

// The objects of an array keep its order, so that nodes[k].flag is nodes_flag[k].
static bool number_by_holder(Model *m, Group *group) {
    const Object *first = group->members->object;
    Group *holders = first->holder ? group_of(first->holder->group) : NULL;
    const Variable *field = holders ? holders->fields : NULL;
    while (field && field->key != first->held_as)
        field = field->sibling;
    for (const Member *member = group->members; field && member; member = member->next)
        if (!member->object->holder || group_of(member->object->holder->group) != holders ||
            member->object->held_as != field->key)
            return false;
    if (!field || holders->is_record || !holders->is_shared || variable_is_per_thread(field))
        return false;
    number_objects(m, holders);
    Datum width = field->key ? datum_number(1) : variable_width(m, field), size = holders->size;
    if (!holders->rows || size.number * width.number > 4 * group->count + 4 ||
        (group->count == 1 && size.number * width.number > 1 && holders->sort != SORT_ARRAY &&
         !size.formula))
        return false;
    group->size = size.number == 1 && !size.formula ? width
                  : width.number == 1 && !width.formula
                      ? size
                      : (Datum){DATUM_NUMBER, size.number * width.number,
                                .is_pinned = datum_varies(size) || datum_varies(width)};
    group->rows = arena_alloc(m->arena, (size_t)group->size.number, sizeof *group->rows);
    for (const Member *member = group->members; member; member = member->next) {
        Object *object = member->object;
        object->number = object->holder->number * (int)width.number + object->held_at;
        if (object->number >= group->size.number || group->rows[object->number])
            return false;
        group->rows[object->number] = object;
    }
    return true;
}

static void number_objects(Model *m, Group *group) {
    if (group->size.kind != DATUM_UNSET)
        return;
    group->size = datum_number(1);
    if (!group->is_shared) {
        group->rows = arena_alloc(m->arena, LIMIT_STRESS_THREADS, sizeof *group->rows);
        for (const Member *member = group->members; member; member = member->next)
            group->rows[__builtin_ctzll(member->object->reached_by)] = member->object;
        return;
    }
    group->is_numbered =
        !group->members && !group->sites && !group->target; // every reference to it is null
    if (group->members && !group->is_record && number_by_holder(m, group))
        return;
    Object **rows = arena_alloc(m->arena, (size_t)group->count + 1, sizeof *rows);
    int count = 0;
    for (const Member *member = group->members; member; member = member->next)
        rows[count++] = member->object;
    qsort(rows, (size_t)count, sizeof *rows, compare_serials);
    for (int k = 0; k < count; k++)
        rows[k]->number = group->is_record ? 0 : k;
    group->rows = rows;
    group->size = datum_number(count ? count : 1);
    group->size.is_pinned = count > 1 && rows[1]->guards;
}

Term *routine_value(const Routine *routine) {
    Term *first = routine->body->list;
    return first && first->kind == TERM_RETURN ? first->right : NULL;
}

// Whether working it out could be an event, or change anything.
static bool acts(const Term *term) {
    for (; term; term = term->next) {
        const Variable *variable = term->kind == TERM_PLACE || term->kind == TERM_THROUGH
                                       ? variable_root(term->variable)
                                       : NULL;
        if ((variable && variable->is_written && !variable_is_private(variable)) || term->writes ||
            term->kind == TERM_NEW ||
            (term->kind == TERM_NODE &&
             (term->node == NODE_ASSIGN || term->node == NODE_POSTFIX)) ||
            (term->kind == TERM_CALL &&
             (!routine_value(term->routine) || acts(routine_value(term->routine)))) ||
            acts(term->test) || acts(term->left) || acts(term->right) || acts(term->list))
            return true;
    }
    return false;
}

static void check_group(Model *m, const Group *group) {
    if (group->is_mixed && group->is_called)
        paste_fail(
            m->paste, group->span,
            "objects of different classes meet in one variable here, which is not supported");
    if (group->is_number && group_is_reference(group))
        paste_fail(m->paste, group->span,
                   "there is no telling what this pointer leads to when it is first followed");
    for (const Variable *field = group->fields; field && group->is_copied; field = field->sibling)
        if (field->is_written)
            paste_fail(m->paste, group->span,
                       "this object is copied while the threads change it, which is not supported; "
                       "use a pointer or a reference");
}

static void check_one_lock(Model *m) {
    const void *first = NULL;
    Span door = {0, 0};
    for (const TermLink *link = m->locks; link; link = link->next) {
        const Term *argument = link->term->list;
        while (argument && !(group_is_reference(group_of(argument->variable->content)) &&
                             (group_of(argument->variable->content)->is_shared ||
                              group_of(argument->variable->content)->target)))
            argument = argument->next;
        const Group *lock = argument ? group_of(argument->variable->content) : NULL;
        const Variable *word = lock ? variable_root(lock->target) : NULL;
        const void *which = word ? (const void *)word : lock;
        bool is_own = lock && lock->count + lock->sites * m->plan->threads >= m->plan->threads &&
                      (lock->is_record || argument->variable == link->term->routine->self) &&
                      !(argument->right->right && argument->right->kind == TERM_PLACE);
        if (!lock || is_own)
            continue;
        if ((word ? variable_has_rows(word) || variable_is_array(word) : lock->count > 1) ||
            (first && first != which && door.offset == link->term->routine->span.offset))
            paste_fail(m->paste, link->term->span,
                       "the threads take more than one lock, so there is no one critical section");
        first = which;
        door = link->term->routine->span;
    }
}

void arrange_groups(Model *m) {
    for (const Access *access = m->accesses; access; access = access->next)
        variable_root(access->variable)->is_written |= access->writes;
    for (int round = 0, again = true; again && round < LIMIT_THREADS; round++) {
        again = false;
        for (Variable *variable = m->variables; variable; variable = variable->next)
            again |= !variable->merged && supply_objects(m, variable_root(variable));
    }
    find_shared(m);
    for (Group *group = m->groups; group; group = group->next) {
        if (group->merged || !group_is_reference(group))
            continue;
        check_group(m, group);
        number_objects(m, group);
    }
    for (const TermLink *link = m->places; link; link = link->next) {
        if (!link->term->left)
            continue;
        Term owner = *link->term->left;
        owner.next = NULL;
        if (acts(&owner))
            variable_root(link->term->variable)->owner->is_numbered = true;
    }
    check_one_lock(m);
}
