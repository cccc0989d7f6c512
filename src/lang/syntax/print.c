#include "lang/syntax/print.h"

// Below and above the precedences of the binary operators.
enum { BINDS_ASSIGNMENT = -1, BINDS_CHOICE = 0, BINDS_UNARY = 11, BINDS_PRIMARY = 12 };

static void expression(Buffer *out, const Node *node, int least);
static void declarator(Buffer *out, const Node *node);
static void statement(Buffer *out, const Node *node, int depth);

static int binding(const Node *node) {
    switch (node->kind) {
    case NODE_ASSIGN: return BINDS_ASSIGNMENT;
    case NODE_CHOICE: return BINDS_CHOICE;
    case NODE_BINARY: return operator_precedence(node->op);
    case NODE_UNARY:
    case NODE_EXISTS:
    case NODE_FORALL:
    case NODE_COUNT: return BINDS_UNARY;
    case NODE_NUMBER: return node->value < 0 ? BINDS_UNARY : BINDS_PRIMARY;
    default: return BINDS_PRIMARY;
    }
}

static void any_expression(Buffer *out, const Node *node) {
    expression(out, node, BINDS_ASSIGNMENT);
}

static void enclosed(Buffer *out, const char *before, const Node *node, const char *after) {
    buffer_add(out, before);
    any_expression(out, node);
    buffer_add(out, after);
}

static void separated(Buffer *out, const Node *list, void (*print)(Buffer *, const Node *)) {
    for (; list; list = list->next) {
        print(out, list);
        buffer_add(out, list->next ? ", " : "");
    }
}

static void quantifier(Buffer *out, const Node *node) {
    buffer_add(out, node->kind == NODE_EXISTS   ? "exists"
                    : node->kind == NODE_FORALL ? "forall"
                                                : "count");
    if (node->test)
        enclosed(out, " (", node->test, ")");
    else
        buffer_format(out, " (%s)", node->name);
    enclosed(out, " (", node->body, ")");
}

static void operation(Buffer *out, const Node *node) {
    const char *spelling = operator_spelling(node->op);
    if (node->kind == NODE_UNARY) {
        buffer_add(out, spelling);
        expression(out, node->left, BINDS_PRIMARY);
        return;
    }
    bool assigns = node->kind == NODE_ASSIGN;
    // Few readers know how tightly the bitwise operators bind.
    bool is_bitwise = node->op >= OPERATOR_BIT_OR && node->op <= OPERATOR_BIT_AND;
    int least = is_bitwise ? BINDS_UNARY : binding(node);
    expression(out, node->left, assigns ? BINDS_PRIMARY : least);
    buffer_format(out, " %s%s ", spelling, assigns ? "=" : "");
    expression(out, node->right, assigns ? BINDS_ASSIGNMENT : least + !is_bitwise);
}

static void bare_expression(Buffer *out, const Node *node) {
    switch (node->kind) {
    case NODE_NUMBER:
        if (node->type == TYPE_NULL)
            buffer_add(out, "null");
        else if (node->type == TYPE_BOOL)
            buffer_add(out, node->value ? "true" : "false");
        else
            buffer_format(out, "%d", (int)node->value);
        break;
    case NODE_NAME: buffer_add(out, node->name); break;
    case NODE_INDEX:
        expression(out, node->left, BINDS_PRIMARY);
        enclosed(out, "[", node->right, "]");
        break;
    case NODE_MEMBER:
        expression(out, node->left, BINDS_PRIMARY);
        buffer_format(out, ".%s", node->name);
        break;
    case NODE_CALL:
    case NODE_TUPLE:
        buffer_format(out, "%s(", node->kind == NODE_CALL ? node->name : "");
        separated(out, node->list, any_expression);
        buffer_add(out, ")");
        break;
    case NODE_NEW:
        buffer_format(out, "new %s%s", node->record, node->list ? " {" : "");
        separated(out, node->list, declarator);
        buffer_add(out, node->list ? "}" : "");
        break;
    case NODE_CHOICE:
        expression(out, node->test, BINDS_CHOICE + 1);
        enclosed(out, " ? ", node->left, " : ");
        expression(out, node->right, BINDS_CHOICE);
        break;
    case NODE_POSTFIX:
        expression(out, node->left, BINDS_PRIMARY);
        buffer_add(out, node->op == OPERATOR_ADD ? "++" : "--");
        break;
    case NODE_EXISTS:
    case NODE_FORALL:
    case NODE_COUNT: quantifier(out, node); break;
    default: operation(out, node); break;
    }
}

// In parentheses if it binds less tightly than `least`.
static void expression(Buffer *out, const Node *node, int least) {
    bool wraps = binding(node) < least;
    buffer_add(out, wraps ? "(" : "");
    bare_expression(out, node);
    buffer_add(out, wraps ? ")" : "");
}

static void initialiser(Buffer *out, const Node *node) {
    if (node->kind != NODE_TUPLE) {
        any_expression(out, node);
        return;
    }
    buffer_add(out, "{");
    separated(out, node->list, initialiser);
    buffer_add(out, "}");
}

static void declarator(Buffer *out, const Node *node) {
    buffer_add(out, node->name);
    for (const Node *size = node->list; size; size = size->next)
        enclosed(out, "[", size, "]");
    if (node->right) {
        buffer_add(out, " = ");
        initialiser(out, node->right);
    }
}

static void type(Buffer *out, const Node *node) {
    static const char *const storages[] = {"", "volatile ", "const ", "param ", "thread_local "};
    buffer_add(out, storages[node->storage]);
    for (Modifier modifier = 1; modifier < MODIFIER_END; modifier *= 2)
        if (node->modifiers & modifier)
            buffer_format(out, "%s ", modifier_spelling(modifier));
    buffer_format(out, "%s ",
                  node->type == TYPE_REFERENCE ? node->record : type_spelling(node->type));
}

static void variable(Buffer *out, const Node *node) {
    type(out, node);
    declarator(out, node);
}

// Always in braces, so that no `else` can change its `if`.
static void body(Buffer *out, const Node *node, int depth) {
    const Node *list = node && node->kind == NODE_BLOCK ? node->list : node;
    buffer_add(out, list ? "{\n" : "{");
    for (const Node *item = list; item; item = item->next) {
        buffer_repeat(out, "    ", depth + 1);
        statement(out, item, depth + 1);
        buffer_add(out, "\n");
    }
    buffer_repeat(out, "    ", list ? depth : 0);
    buffer_add(out, "}");
}

static void if_chain(Buffer *out, const Node *node, int depth) {
    for (; node && node->kind == NODE_IF; node = node->right) {
        enclosed(out, "if (", node->test, ") ");
        body(out, node->body, depth);
        buffer_add(out, node->right ? " else " : "");
    }
    if (node)
        body(out, node, depth);
}

static void for_head(Buffer *out, const Node *node) {
    bool declares = node->list && node->list->kind == NODE_VARIABLE;
    buffer_add(out, "for (");
    if (declares)
        type(out, node->list);
    separated(out, node->list, declares ? declarator : any_expression);
    buffer_add(out, ";");
    if (node->test)
        enclosed(out, " ", node->test, "");
    const Node *steps =
        node->right && node->right->kind == NODE_BLOCK ? node->right->list : node->right;
    buffer_add(out, steps ? "; " : ";");
    separated(out, steps, any_expression);
    buffer_add(out, ") ");
}

// Prints what stands before the body; false for a statement that does not end in one.
static bool head(Buffer *out, const Node *node) {
    switch (node->kind) {
    case NODE_WHILE: enclosed(out, "while (", node->test, ") "); return true;
    case NODE_WITHIN: enclosed(out, "within (", node->test, ") "); return true;
    case NODE_SYNCHRONIZED: enclosed(out, "synchronized (", node->test, ") "); return true;
    case NODE_FOR: for_head(out, node); return true;
    case NODE_ATOMIC: buffer_add(out, "atomic "); return true;
    case NODE_DOORWAY: buffer_add(out, "doorway "); return true;
    case NODE_CRITICAL: buffer_add(out, node->body ? "critical " : ""); return node->body != NULL;
    case NODE_THREAD:
        buffer_format(out, "thread %s%s", node->name ? node->name : "", node->name ? " " : "");
        return true;
    case NODE_FUNCTION:
        type(out, node);
        buffer_format(out, "%s(", node->name);
        separated(out, node->list, variable);
        buffer_add(out, ") ");
        return true;
    default: return false;
    }
}

static void requirement(Buffer *out, const Node *node) {
    enclosed(out, "require ", node->test, node->name ? ", \"" : "");
    for (const char *at = node->name; at && *at; at++) {
        buffer_add(out, *at == '"' || *at == '\\' || *at == '\n' ? "\\" : "");
        buffer_add_char(out, *at);
    }
    buffer_add(out, node->name ? "\"" : "");
}

// All but its semicolon.
static void simple(Buffer *out, const Node *node, int depth) {
    switch (node->kind) {
    case NODE_VARIABLE: variable(out, node); break;
    case NODE_DO:
        buffer_add(out, "do ");
        body(out, node->body, depth);
        enclosed(out, " while (", node->test, ")");
        break;
    case NODE_AWAIT: enclosed(out, "await (", node->test, ")"); break;
    case NODE_BREAK: buffer_add(out, "break"); break;
    case NODE_CONTINUE: buffer_add(out, "continue"); break;
    case NODE_GOTO: buffer_format(out, "goto %s", node->name); break;
    case NODE_RETURN:
        buffer_add(out, "return");
        if (node->right)
            enclosed(out, " ", node->right, "");
        break;
    case NODE_CRITICAL: buffer_add(out, "critical"); break;
    case NODE_NONCRITICAL: buffer_add(out, "noncritical"); break;
    case NODE_THREADS: buffer_format(out, "threads %d", (int)node->value); break;
    case NODE_ROUNDS: buffer_format(out, "rounds %d", node->value); break;
    case NODE_SCHEDULER: buffer_format(out, "scheduler %s", node->name); break;
    case NODE_CAPACITY: enclosed(out, "capacity ", node->test, ""); break;
    case NODE_HEAP: enclosed(out, "heap ", node->test, ""); break;
    case NODE_STRUCT:
        buffer_format(out, "struct %s ", node->name);
        body(out, node->list, depth);
        break;
    case NODE_REQUIRE: requirement(out, node); break;
    case NODE_INVARIANT: enclosed(out, "invariant ", node->test, ""); break;
    case NODE_FINAL: enclosed(out, "final ", node->test, ""); break;
    default: any_expression(out, node); break;
    }
}

static void statement(Buffer *out, const Node *node, int depth) {
    if (node->kind == NODE_BLOCK) {
        body(out, node, depth);
    } else if (node->kind == NODE_IF) {
        if_chain(out, node, depth);
    } else if (node->kind == NODE_LABEL) {
        buffer_format(out, "%s:", node->name);
    } else if (head(out, node)) {
        body(out, node->body, depth);
    } else {
        simple(out, node, depth);
        buffer_add(out, ";");
    }
}

static bool has_body(const Node *item) {
    return item->kind == NODE_FUNCTION || item->kind == NODE_THREAD || item->kind == NODE_STRUCT;
}

void print_unit(const Node *unit, Buffer *out) {
    for (const Node *item = unit->list; item; item = item->next) {
        statement(out, item, 0);
        buffer_add(out, item->next && (has_body(item) || has_body(item->next)) ? "\n\n" : "\n");
    }
}
