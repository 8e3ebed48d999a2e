/* Nodes as SMT-LIB terms over the integers. Each node is bound once, by one `let` for each depth. */
#include "verify/proof/smt.h"

enum { FEW_FACTORS = 32, SHORT_SUM = 3 };

static bool has_sort_bool(const Node *node) {
    return node->kind == NODE_IN || node->kind == NODE_AND || node->kind == NODE_UNKNOWN ||
           (node->kind == NODE_VAR && node_is_bool(node));
}

static void write_number(Text *out, int64_t value) {
    text_add(out, value < 0 ? " (- " : " ");
    text_add_int(out, abs64(value));
    text_add(out, value < 0 ? ")" : "");
}

static void write_name(Text *out, const char *before, const Node *node, const char *after) {
    text_add(out, before);
    text_add(out, " n");
    text_add_int(out, node->id);
    text_add(out, after);
}

static void write_integer(Text *out, const Node *node) {
    if (node->kind == NODE_CONST)
        write_number(out, node->constant);
    else
        write_name(out, has_sort_bool(node) ? " (ite" : "", node, has_sort_bool(node) ? " 1 0)" : "");
}

static void write_comparison(Text *out, const char *relation, const Node *node, int64_t value) {
    text_add(out, " (");
    text_add(out, relation);
    write_integer(out, node);
    write_number(out, value);
    text_add(out, ")");
}

static void write_truth(Text *out, const Node *node) {
    if (has_sort_bool(node))
        write_name(out, "", node, "");
    else if (node->kind == NODE_SUM && node->count == 1 && node->constant == 1 &&
             node->operands[0].coef == -1 && has_sort_bool(node_operand(node, 0)))
        write_name(out, " (not", node_operand(node, 0), ")");
    else
        write_comparison(out, ">=", node, 1);
}

static void write_membership(Text *out, const Node *node, IntSet set) {
    text_add(out, " (or false");
    for (const Range *range = set.ranges; range < set.ranges + set.count; range++) {
        if (range->lo == range->hi) {
            write_comparison(out, "=", node, range->lo);
            continue;
        }
        text_add(out, " (and true true");
        if (!is_infinite(range->lo))
            write_comparison(out, ">=", node, range->lo);
        if (!is_infinite(range->hi))
            write_comparison(out, "<=", node, range->hi);
        text_add(out, ")");
    }
    text_add(out, ")");
}

/* With `constant` in place of its own, and perhaps without its Booleans. */
static void write_sum(Text *out, const Node *node, int64_t constant, bool with_bools) {
    text_add(out, " (+ 0");
    write_number(out, constant);
    for (size_t i = 0; i < node->count; i++) {
        if (!with_bools && has_sort_bool(node_operand(node, i)))
            continue;
        text_add(out, " (*");
        write_number(out, node->operands[i].coef);
        write_integer(out, node_operand(node, i));
        text_add(out, ")");
    }
    text_add(out, ")");
}

/* A condition on a short sum, by cases on its Booleans from operand `next` on. Those before it add up to
 * `constant`. So an equivalence or a lexicographic order needs no arithmetic on truth values. */
static void write_cases(Text *out, const Node *node, size_t next, int64_t constant, bool has_integer) {
    const Node *sum = node_operand(node, 0);
    if (next < sum->count && !has_sort_bool(node_operand(sum, next))) {
        write_cases(out, node, next + 1, constant, true);
    } else if (next < sum->count) {
        write_name(out, " (ite", node_operand(sum, next), "");
        write_cases(out, node, next + 1, constant + sum->operands[next].coef, has_integer);
        write_cases(out, node, next + 1, constant, has_integer);
        text_add(out, ")");
    } else if (has_integer) {
        write_name(out, " (let ((", sum, "");
        write_sum(out, sum, constant, false);
        text_add(out, "))");
        write_membership(out, sum, node_set(node));
        text_add(out, ")");
    } else {
        text_add(out, intset_contains(node_set(node), saturate(constant)) ? " true" : " false");
    }
}

static void write_condition(Text *out, const Node *node) {
    const Node *operand = node_operand(node, 0);
    if (operand->kind == NODE_SUM && operand->count <= SHORT_SUM && node_set(node).count <= SHORT_SUM)
        write_cases(out, node, 0, operand->constant, false);
    else
        write_membership(out, operand, node_set(node));
}

/* A maximum is a variable that is at least each operand, and at most one. Solvers do better with that than
 * with nested choices. */
static void write_maximum(Text *out, const Node *node) {
    for (int side = 0; side < 2; side++) {
        text_add(out, side ? " (or" : " (and");
        for (size_t i = 0; i < node->count; i++) {
            write_name(out, side ? " (<=" : " (>=", node, "");
            write_integer(out, node_operand(node, i));
            text_add(out, ")");
        }
        text_add(out, ")");
    }
}

static bool are_alike(const Node *node, int64_t i, int64_t j) {
    return node->data ? node->data->values[i] == node->data->values[j]
                      : node_operand(node, 1 + (size_t)i) == node_operand(node, 1 + (size_t)j);
}

/* A binary search among the entries from `lo` to `hi`. */
static void write_lookup(Text *out, const Node *node, int64_t lo, int64_t hi) {
    int64_t same = lo;
    while (same < hi && are_alike(node, lo, same + 1))
        same++;
    if (same == hi && node->data) {
        write_number(out, node->data->values[lo]);
    } else if (same == hi) {
        write_integer(out, node_operand(node, 1 + (size_t)lo));
    } else {
        int64_t middle = max64(same, lo + (hi - lo) / 2);
        text_add(out, " (ite");
        write_comparison(out, "<=", node_operand(node, 0), node->constant + middle);
        write_lookup(out, node, lo, middle);
        write_lookup(out, node, middle + 1, hi);
        text_add(out, ")");
    }
}

static void write_selection(Text *out, const Node *node) {
    Range index = node_operand(node, 0)->bounds;
    int64_t last = (node->data ? node->data->length : node->count - 1) - 1;
    write_lookup(out, node, clamp64(index.lo - node->constant, 0, last),
                 clamp64(index.hi - node->constant, 0, last));
}

/* By cases on the right operand if it has few values, which keeps the arithmetic linear. */
static void write_product(Text *out, const Node *node) {
    bool swap = node->kind == NODE_TIMES &&
                range_span(node_operand(node, 0)->bounds) < range_span(node_operand(node, 1)->bounds);
    const Node *left = node_operand(node, swap);
    const Node *right = node_operand(node, !swap);
    bool by_cases = range_span(right->bounds) <= FEW_FACTORS;
    int64_t cases = by_cases ? range_span(right->bounds) : 1;
    for (int64_t i = 0; i < cases; i++) {
        text_add(out, i + 1 < cases ? " (ite" : "");
        if (i + 1 < cases)
            write_comparison(out, "<=", right, right->bounds.lo + i);
        text_add(out, " (let ((a");
        write_integer(out, left);
        text_add(out, ") (b");
        if (by_cases)
            write_number(out, right->bounds.lo + i);
        else
            write_integer(out, right);
        text_add(out, node->kind == NODE_TIMES
                          ? ")) (* a b))"
                          : ")) (ite (= b 0) 0 (ite (>= a 0) (div a b) (- (div (- a) b)))))");
    }
    for (int64_t i = 1; i < cases; i++)
        text_add(out, ")");
}

static void write_application(Text *out, const Node *node) {
    if (node->kind == NODE_AND)
        text_add(out, " (and");
    else
        write_name(out, node->count ? " (" : "", node->data, "");
    for (size_t i = 0; i < node->count; i++)
        (node->kind == NODE_AND ? write_truth : write_integer)(out, node_operand(node, i));
    text_add(out, node->count ? ")" : "");
}

static void write_definition(Text *out, const Node *node) {
    write_name(out, "\n(", node, "");
    if (node->kind == NODE_SUM)
        write_sum(out, node, node->constant, true);
    else if (node->kind == NODE_IN)
        write_condition(out, node);
    else if (node->kind == NODE_TABLE || node->kind == NODE_ELEMENT)
        write_selection(out, node);
    else if (node->kind == NODE_TIMES || node->kind == NODE_DIV)
        write_product(out, node);
    else
        write_application(out, node);
    text_add(out, ")");
}

static void write_declarations(Text *out, const Dag *dag, const Nodes *nodes) {
    Memo declared = {0};
    VEC_EACH (each, nodes) {
        const Node *node = *each;
        if (node->kind == NODE_VAR || node->kind == NODE_MAX)
            write_name(out, "(declare-const", node, has_sort_bool(node) ? " Bool)\n" : " Int)\n");
        if (node->kind == NODE_VAR && !has_sort_bool(node)) {
            text_add(out, "(assert");
            write_membership(out, node, dag->variables.items[node->constant].domain);
            text_add(out, ")\n");
        }
        if (node->kind != NODE_UNKNOWN || memo_get(&declared, node->data))
            continue;
        memo_set(&declared, node->data, node);
        write_name(out, "(declare-fun", node->data, " (");
        for (size_t i = 0; i < node->count; i++)
            text_add(out, " Int");
        text_add(out, ") Bool)\n");
    }
    VEC_FREE(&declared.entries);
}

static int compare_depths(const void *left, const void *right) {
    const Node *a = *(const Node *const *)left;
    const Node *b = *(const Node *const *)right;
    return a->depth != b->depth ? compare64(a->depth, b->depth) : compare64(a->id, b->id);
}

void smtlib_write(Text *out, const Dag *dag, const Nodes *roots, const Nodes *nodes) {
    write_declarations(out, dag, nodes);
    Nodes bound = {0};
    VEC_EACH (node, nodes)
        if ((*node)->kind != NODE_CONST && (*node)->kind != NODE_VAR && (*node)->kind != NODE_MAX)
            VEC_PUSH(&bound, *node);
    VEC_SORT(&bound, compare_depths);
    text_add(out, "(assert");
    size_t open = 0;
    for (size_t i = 0; i < bound.count; open++) {
        text_add(out, " (let (");
        for (uint32_t depth = bound.items[i]->depth; i < bound.count && bound.items[i]->depth == depth; i++)
            write_definition(out, bound.items[i]);
        text_add(out, ")");
    }
    text_add(out, "\n(and true");
    VEC_EACH (node, nodes)
        if ((*node)->kind == NODE_MAX)
            write_maximum(out, *node);
    VEC_EACH (root, roots)
        write_truth(out, *root);
    for (size_t i = 0; i < open + 2; i++)
        text_add(out, ")");
    text_add(out, "\n");
    VEC_FREE(&bound);
}
