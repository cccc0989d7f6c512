// Statements outside every routine: which give first values, and which are the threads' code.
#include "listing/resolve/resolver.h"

static bool is_statement(const Syntax *item) {
    return item->kind != SYNTAX_VARIABLE && item->kind != SYNTAX_FUNCTION &&
           item->kind != SYNTAX_PROCESS && item->kind != SYNTAX_CLASS &&
           item->kind != SYNTAX_UNREADABLE;
}

static bool is_protocol(Syntax *syntax, void *context) {
    (void)context;
    return syntax->kind == SYNTAX_WHILE || syntax->kind == SYNTAX_DO ||
           syntax->kind == SYNTAX_AWAIT || syntax->kind == SYNTAX_GOTO ||
           (syntax->kind == SYNTAX_SECTION && syntax->witness == WITNESS_STATEMENT) ||
           (syntax->kind == SYNTAX_CALL && phrase_of(syntax->name) == PHRASE_CRITICAL);
}

static bool is_personal(Syntax *syntax, void *context) {
    (void)context;
    return syntax->kind == SYNTAX_CALL ||
           (syntax->kind == SYNTAX_NAME &&
            (name_is_thread_id(syntax->name) || name_is_private(syntax->name)));
}

static bool is_marked(Syntax *syntax, void *context) {
    (void)context;
    return (syntax->kind == SYNTAX_SECTION && syntax->phrase == PHRASE_CRITICAL) ||
           (syntax->kind == SYNTAX_CALL && phrase_of(syntax->name) == PHRASE_CRITICAL);
}

static bool initialises(const Syntax *item) {
    return item->kind == SYNTAX_CALL && (library_function(item->name) == CALL_FILL ||
                                         library_function(item->name) == CALL_INITIALISE);
}

static bool jumps_to(Syntax *syntax, void *label) {
    return syntax->kind == SYNTAX_GOTO && word_in(syntax->name, ((const Syntax *)label)->name);
}

// A label that nothing jumps to
static bool is_title(Syntax *item) {
    return item->kind == SYNTAX_LABEL && !syntax_find(item->parent, jumps_to, item);
}

// turn = 0, or a loop that fills an array with one value
static bool may_be_setup(Syntax *item) {
    if (item->kind == SYNTAX_FOR && item->body->list && !item->body->list->next)
        return item->body->list->kind == SYNTAX_ASSIGN &&
               item->body->list->left->kind == SYNTAX_INDEX &&
               item->body->list->right->kind <= SYNTAX_BOOLEAN;
    if (item->kind == SYNTAX_VARIABLE)
        return !syntax_contains(item, SYNTAX_CALL) &&
               !(item->right && name_is_private(item->name) && item->next &&
                 is_protocol(item->next, NULL) && !syntax_is_endless_loop(item->next) &&
                 !syntax_find(item->next, is_marked, NULL));
    return !is_statement(item) || initialises(item) || is_title(item) ||
           (item->kind == SYNTAX_ASSIGN && !item->op && !syntax_find(item, is_personal, NULL));
}

// No entry code begins with lock = false.
static bool clears(const Syntax *item) {
    while (item->kind == SYNTAX_ASSIGN)
        item = item->right;
    return item->kind == SYNTAX_FOR || initialises(item) || syntax_is_zero(item);
}

typedef struct {
    const char *name;
    bool is_raised, is_cleared;
} Flag;

static bool see_flag(Syntax *syntax, void *context) {
    Flag *flag = context;
    if (syntax_assigns_to(syntax, flag->name))
        *(syntax->right && clears(syntax) ? &flag->is_cleared : &flag->is_raised) = true;
    return false;
}

// flag[0] = true is entry code, however it is set off, if all the code after it only clears that.
static bool raises_flag(Syntax *item) {
    if (item->kind != SYNTAX_ASSIGN || item->left->kind != SYNTAX_INDEX ||
        item->right->kind > SYNTAX_BOOLEAN || clears(item) || !syntax_variable_name(item->left))
        return false;
    Flag flag = {.name = syntax_variable_name(item->left)};
    for (Syntax *later = item->next; later; later = later->next)
        syntax_find(later, see_flag, &flag);
    return flag.is_cleared && !flag.is_raised;
}

// Where the loose statements stop giving first values and start to be a thread's code: at a heading
// "entry section", at the main loop, or else at the last blank line or declaration before the
// protocol.
static Syntax *start_of_thread(Syntax *file) {
    for (Syntax *heading = file->list;
         heading && !syntax_find(heading, is_marked, NULL) && heading->kind != SYNTAX_WHILE;
         heading = heading->next)
        if (heading->kind == SYNTAX_SECTION && heading->phrase == PHRASE_ENTRY &&
            heading->witness == WITNESS_STATEMENT)
            return heading;
    Syntax *item = file->list, *start = NULL, *raising = NULL;
    for (; item && may_be_setup(item); item = item->next) {
        raising = !raising && raises_flag(item) ? item : raising;
        if (!is_statement(item) || (clears(item) && (!start || item->follows_blank_line)))
            start = NULL;
        else if (!start || item->follows_blank_line)
            start = item;
    }
    bool has_main_loop = false;
    for (Syntax *later = item; later; later = later->next)
        has_main_loop |= (syntax_is_loop(later) || later->kind == SYNTAX_BLOCK) &&
                         syntax_find(later, is_marked, NULL);
    if (raising && !has_main_loop)
        return raising;
    return !item || has_main_loop || !start || item->follows_blank_line ? item : start;
}

static int count_processes(const Syntax *file) {
    int count = 0;
    for (const Syntax *item = file->list; item; item = item->next)
        count += item->kind == SYNTAX_PROCESS;
    return count;
}

// begin turn := 0; repeat ... forever end; or the same under the heading of the only process
static void hoist_first_values(Resolver *r, Syntax *file) {
    for (Syntax **item = &file->list; *item; item = &(*item)->next) {
        Syntax *outer = *item,
               *block = outer->kind == SYNTAX_PROCESS && count_processes(file) == 1 ? outer->body
                                                                                    : outer,
               *loop = block->kind == SYNTAX_BLOCK ? block->list : NULL, *last = NULL;
        for (; loop && is_statement(loop) && may_be_setup(loop) && loop->kind != SYNTAX_LABEL;
             loop = loop->next)
            last = loop;
        if (!last || !loop || !syntax_is_loop(loop) || !syntax_find(loop, is_marked, NULL))
            continue;
        paste_note(r->paste, "the assignments above line %d are taken as first values",
                   paste_line(r->paste, loop->span));
        *item = block->list;
        last->next = outer;
        block->list = loop;
        syntax_link(r->paste, file);
        return;
    }
}

// while (true) { ENTRY } critical section; EXIT, where the loop's brace has slipped up the page
static void close_loop_at_end(Resolver *r, Syntax *loop) {
    if (!syntax_is_endless_loop(loop) || loop->body->kind != SYNTAX_BLOCK || !loop->next ||
        !is_marked(loop->next, NULL) || syntax_find(loop, is_marked, NULL) ||
        syntax_contains(loop, SYNTAX_BREAK) || syntax_contains(loop, SYNTAX_GOTO))
        return;
    paste_warn(r->paste, loop->span,
               "as it is written, this loop never ends, and no thread comes to the critical "
               "section; it is taken to enclose the lines after it too");
    SyntaxList round = {0};
    syntax_list_add(&round, loop->body->list);
    syntax_list_add(&round, loop->next);
    loop->body->list = round.first;
    loop->next = NULL;
}

static void add_process(Resolver *r, SyntaxList *items, Syntax *statements, const char *name) {
    const Syntax *last = statements;
    while (last->next)
        last = last->next;
    Syntax *process = syntax_named(r->arena, SYNTAX_PROCESS, name, statements->span);
    process->body = syntax_new(r->arena, SYNTAX_BLOCK,
                               last->span.offset > statements->span.offset
                                   ? span_join(statements->span, last->span)
                                   : statements->span);
    process->body->list = statements;
    syntax_list_add(items, process);
    Link **end = &r->outline->routines;
    while (*end && name)
        end = &(*end)->next;
    *end = arena_copy(r->arena, &(Link){process, *end}, 1, sizeof(Link));
}

// Nothing could follow an endless loop, so several in a row are as many processes.
static bool are_processes(Syntax *statements) {
    for (Syntax *item = statements; item; item = item->next)
        if (!syntax_is_endless_loop(item) || syntax_contains(item, SYNTAX_BREAK) ||
            syntax_contains(item, SYNTAX_GOTO))
            return false;
    return statements->next && syntax_count(statements) <= LIMIT_THREADS;
}

static void add_processes(Resolver *r, SyntaxList *items, Syntax *statements) {
    if (!statements)
        return;
    close_loop_at_end(r, statements);
    if (!are_processes(statements)) {
        add_process(r, items, statements, NULL);
        return;
    }
    paste_note(r->paste, "each endless loop is taken as a process of its own");
    for (int k = 0; statements; k++) {
        Syntax *loop = statements;
        statements = loop->next;
        loop->next = NULL;
        add_process(r, items, loop, arena_format(r->arena, "P%d", k));
    }
}

// One block may define an instruction and show its lock, and then do the same for another.
static void drop_second_example(Resolver *r, Syntax *start) {
    bool has_section = false;
    Syntax *definition = start;
    for (; definition && !(has_section && definition->kind == SYNTAX_FUNCTION && definition->name &&
                           name_is_atomic_instruction(definition->name));
         definition = definition->next)
        has_section |= is_statement(definition) && syntax_find(definition, is_marked, NULL);
    Syntax *later = definition;
    while (later && !(is_statement(later) && syntax_find(later, is_marked, NULL)))
        later = later->next;
    if (!later)
        return;
    paste_warn(r->paste, definition->span,
               "a second lock begins here, and only the first is judged; put this one in a file of "
               "its own");
    for (later = definition; later; later = later->next)
        if (is_statement(later) || later->kind == SYNTAX_VARIABLE)
            syntax_become(later, (Syntax){.kind = SYNTAX_BLOCK});
}

void gather_loose_statements(Resolver *r) {
    Paste *paste = r->paste;
    Syntax *file = r->outline->file;
    bool has_protocol = paste->choices.critical != 0;
    hoist_first_values(r, file);
    for (Syntax *item = file->list; item; item = item->next)
        has_protocol |=
            is_statement(item) && (syntax_find(item, is_protocol, NULL) ||
                                   (item->kind == SYNTAX_SECTION && is_marked(item, NULL) &&
                                    item->next && item->next->kind == SYNTAX_CALL));
    Syntax *start = has_protocol ? start_of_thread(file) : NULL;
    if (!start)
        return;
    drop_second_example(r, start);
    SyntaxList outside = {0}, inside = {0};
    for (Syntax *item = file->list, *next; item; item = next) {
        next = item->next;
        item->next = NULL;
        bool is_local = item->kind == SYNTAX_VARIABLE && !may_be_setup(item);
        bool belongs = item == start || (inside.first && (is_statement(item) || is_local));
        if (!belongs && is_statement(item))
            paste_note(paste, "the assignments above line %d are taken as first values",
                       paste_line(paste, start->span));
        syntax_list_add(belongs ? &inside : &outside, item);
    }
    add_processes(r, &outside, inside.first);
    file->list = outside.first;
    syntax_link(paste, file);
}
