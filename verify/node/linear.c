/* Sums are flat, sorted and merged. A comparison is a membership of a sum without a constant or a common
 * factor, in a set that lacks the sum's lower bound; the other half are negations of those. */
#include "verify/node/node.h"

enum { MOST_CASES = 300, SMALL_ITEM = 6 };

const Node *node_const(Dag *dag, int64_t value) {
    return dag_intern(dag, (Node){.kind = NODE_CONST, .constant = dag_number(dag, value)}, NULL);
}

static int64_t product(Dag *dag, int64_t a, int64_t b) {
    return dag_number(dag, checked_mul(a, b));
}

void total_add(Dag *dag, Total *total, int64_t coef, const Node *node) {
    if (node->kind != NODE_CONST && node->kind != NODE_SUM) {
        VEC_PUSH(&total->operands, (Operand){node, dag_number(dag, coef)});
        return;
    }
    total->constant = dag_number(dag, checked_add(total->constant, product(dag, coef, node->constant)));
    for (size_t i = 0; i < node->count; i++)
        VEC_PUSH(&total->operands,
                 (Operand){node_operand(node, i), product(dag, coef, node->operands[i].coef)});
}

static int64_t sort_key(const Node *node) {
    return node->arity == 1 ? node->support[0] : UINT32_MAX;
}

int compare_operands(const void *left, const void *right) {
    const Node *a = ((const Operand *)left)->node;
    const Node *b = ((const Operand *)right)->node;
    return sort_key(a) != sort_key(b) ? compare64(sort_key(a), sort_key(b)) : compare64(a->id, b->id);
}

static void merge_equal(Dag *dag, Operands *operands) {
    size_t kept = 0;
    VEC_SORT(operands, compare_operands);
    VEC_EACH (operand, operands) {
        Operand *last = kept ? &operands->items[kept - 1] : NULL;
        if (last && last->node == operand->node)
            last->coef = dag_number(dag, last->coef + operand->coef);
        else
            operands->items[kept++] = *operand;
        kept -= operands->items[kept - 1].coef == 0;
    }
    operands->count = kept;
}

static Node sum_of(const Operand *operands, size_t count, int64_t constant) {
    return (Node){.kind = NODE_SUM, .constant = constant, .operands = operands, .count = (uint32_t)count};
}

/* The operands over one small variable become one function of it. */
static void merge_by_variable(Dag *dag, Total *total) {
    Operands all = total->operands;
    total->operands.count = 0;
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        const Node *node = all.items[end++].node;
        while (node->arity == 1 && end < all.count && sort_key(all.items[end].node) == sort_key(node))
            end++;
        if (end - first == 1)
            total->operands.items[total->operands.count++] = all.items[first];
        else
            total_add(dag, total, 1, node_finish(dag, sum_of(all.items + first, end - first, 0)));
    }
}

const Node *total_end(Dag *dag, Total *total) {
    Operands *operands = &total->operands;
    merge_equal(dag, operands);
    merge_by_variable(dag, total);
    const Node *node;
    if (operands->count == 0)
        node = node_const(dag, total->constant);
    else if (operands->count == 1 && operands->items[0].coef == 1 && total->constant == 0)
        node = operands->items[0].node;
    else
        node =
            dag_intern(dag, sum_of(operands->items, operands->count, dag_number(dag, total->constant)), NULL);
    VEC_FREE(operands);
    return node;
}

const Node *node_affine(Dag *dag, int64_t scale, const Node *node, int64_t offset) {
    Total total = {.constant = dag_number(dag, offset)};
    total_add(dag, &total, scale, node);
    return total_end(dag, &total);
}

const Node *node_plus(Dag *dag, const Node *a, int64_t scale, const Node *b) {
    Total total = {0};
    total_add(dag, &total, 1, a);
    total_add(dag, &total, scale, b);
    return total_end(dag, &total);
}

const Node *node_not(Dag *dag, const Node *node) {
    return node_affine(dag, -1, node, 1);
}

const Node *node_core(Dag *dag, const Node *node, int64_t *scale, int64_t *offset) {
    *scale = 1;
    *offset = 0;
    if (node->kind != NODE_SUM)
        return node;
    int64_t divisor = 0;
    for (size_t i = 0; i < node->count; i++)
        divisor = gcd64(divisor, node->operands[i].coef);
    *scale = max64(divisor, 1) * (node->operands[0].coef < 0 ? -1 : 1);
    *offset = node->constant;
    Total core = {0};
    for (size_t i = 0; i < node->count; i++)
        total_add(dag, &core, node->operands[i].coef / *scale, node_operand(node, i));
    return total_end(dag, &core);
}

/* The x for which scale * x + offset is in the set. */
static IntSet preimage(Dag *dag, IntSet set, int64_t scale, int64_t offset) {
    Range *ranges = ARENA_NEW(&dag->arena, Range, set.count);
    for (size_t i = 0; i < set.count; i++) {
        Range range = set.ranges[i];
        range.lo = range.lo == -INFINITE ? range.lo : dag_number(dag, dag_number(dag, range.lo) - offset);
        range.hi = range.hi == INFINITE ? range.hi : dag_number(dag, dag_number(dag, range.hi) - offset);
        range = scale < 0 ? (Range){-range.hi, -range.lo} : range;
        ranges[i] = (Range){ceil_div(range.lo, abs64(scale)), floor_div(range.hi, abs64(scale))};
    }
    return intset_of_ranges(&dag->arena, ranges, set.count);
}

/* The set is within the node's bounds, and lacks the lower one. */
static const Node *membership(Dag *dag, const Node *node, IntSet set) {
    if (set.count == 0)
        return dag->zero;
    if (range_span(node->bounds) == 2)
        return node_affine(dag, 1, node, -node->bounds.lo);
    Range *ranges = arena_copy(&dag->arena, set.ranges, set.count, sizeof(Range));
    if (ranges[set.count - 1].hi == node->bounds.hi)
        ranges[set.count - 1].hi = INFINITE;
    const Node *data = dag_data(dag, (const int64_t *)ranges, 2 * set.count);
    return node_finish(dag,
                       (Node){.kind = NODE_IN, .data = data, .operands = &(Operand){node, 1}, .count = 1});
}

/* The one operand of a short sum that is an element of few and small terms, with coefficient `*coef`; or
 * NULL. */
static const Node *small_element(const Node *core, int64_t *coef) {
    const Node *element = core;
    *coef = 1;
    if (core->kind == NODE_SUM && core->count == 2) {
        size_t place = node_operand(core, 1)->kind == NODE_ELEMENT;
        element = node_operand(core, !place)->size <= SMALL_ITEM ? node_operand(core, place) : core;
        *coef = core->operands[place].coef;
    }
    if (element->kind != NODE_ELEMENT || element->count > MOST_CASES)
        return NULL;
    for (size_t i = 0; i < element->count; i++)
        if (node_operand(element, i)->size > SMALL_ITEM || node_operand(element, i)->kind == NODE_ELEMENT)
            return NULL;
    return element;
}

/* A clause for each item. Each is narrow, and has one form however the values are permuted. */
static const Node *by_cases(Dag *dag, const Node *core, const Node *element, int64_t coef, IntSet set) {
    const Node *rest = node_plus(dag, core, -coef, element);
    Nodes clauses = {0};
    for (size_t i = 1; i < element->count; i++) {
        int64_t place = element->constant + (int64_t)i - 1;
        const Node *selected = node_between(dag, node_operand(element, 0), i > 1 ? place : -INFINITE,
                                            i + 1 < element->count ? place : INFINITE);
        const Node *holds = node_in(dag, node_plus(dag, rest, coef, node_operand(element, i)), set);
        const Node *clause = node_or(dag, node_not(dag, selected), holds);
        VEC_PUSH(&clauses, clause);
    }
    const Node *result = node_all(dag, clauses.items, clauses.count);
    VEC_FREE(&clauses);
    return result;
}

/* Whether sign * core >= bound says only that a maximum is at least one of its operands. */
static bool is_below_maximum(Dag *dag, const Node *core, int sign, int64_t bound) {
    for (size_t i = 0; core->kind == NODE_SUM && !is_infinite(bound) && i < core->count; i++) {
        const Node *maximum = node_operand(core, i);
        if (maximum->kind != NODE_MAX || core->operands[i].coef != sign)
            continue;
        Operand rest = {node_plus(dag, node_affine(dag, 1, maximum, bound), -sign, core), 1};
        return bsearch(&rest, maximum->operands, maximum->count, sizeof(Operand), compare_operands);
    }
    return false;
}

static bool is_surely_in(Dag *dag, const Node *core, IntSet set) {
    if (set.count != 1)
        return false;
    return (set.ranges->hi == core->bounds.hi && is_below_maximum(dag, core, 1, set.ranges->lo)) ||
           (set.ranges->lo == core->bounds.lo && is_below_maximum(dag, core, -1, -set.ranges->hi));
}

/* A bound on a maximum plus a variable, as the same bound for each operand; or NULL. The set lacks the core's
 * lower bound. */
static const Node *by_operands(Dag *dag, const Node *core, IntSet set) {
    if (core->kind != NODE_SUM || core->count != 2 || set.count != 1 || set.ranges->hi != core->bounds.hi)
        return NULL;
    size_t place = node_operand(core, 1)->kind == NODE_MAX;
    Operand maximum = core->operands[place];
    if (maximum.node->kind != NODE_MAX || node_operand(core, !place)->kind != NODE_VAR)
        return NULL;
    const Node *rest = node_plus(dag, core, -maximum.coef, maximum.node);
    Nodes cases = {0};
    for (size_t i = 0; i < maximum.node->count; i++) {
        const Node *sum = node_plus(dag, rest, maximum.coef, node_operand(maximum.node, i));
        const Node *holds = node_between(dag, sum, set.ranges->lo, INFINITE);
        VEC_PUSH(&cases, holds);
    }
    const Node *result = (maximum.coef > 0 ? node_any : node_all)(dag, cases.items, cases.count);
    VEC_FREE(&cases);
    return result;
}

const Node *node_in(Dag *dag, const Node *node, IntSet set) {
    if (range_finite(node->bounds) && (intset_covers(set, node->bounds) || !intset_meets(set, node->bounds)))
        return node_const(dag, intset_meets(set, node->bounds));
    int64_t scale;
    int64_t offset;
    const Node *core = node_core(dag, node, &scale, &offset);
    set = intset_intersect(&dag->arena, preimage(dag, set, scale, offset), (IntSet){&core->bounds, 1});
    if (is_surely_in(dag, core, set))
        return dag->one;
    IntSet rest = intset_complement(&dag->arena, set, core->bounds);
    if (is_surely_in(dag, core, rest))
        return dag->zero;
    int64_t coef;
    const Node *element = intset_size(set) == 1 ? small_element(core, &coef) : NULL;
    if (element)
        return by_cases(dag, core, element, coef, set);
    bool negated = intset_contains(set, core->bounds.lo);
    const Node *result = by_operands(dag, core, negated ? rest : set);
    result = result ? result : membership(dag, core, negated ? rest : set);
    return negated ? node_not(dag, result) : result;
}

const Node *node_between(Dag *dag, const Node *node, int64_t lo, int64_t hi) {
    return node_in(dag, node, (IntSet){&(Range){lo, hi}, lo <= hi});
}

const Node *node_le(Dag *dag, const Node *a, const Node *b) {
    return node_between(dag, node_plus(dag, b, -1, a), 0, INFINITE);
}

const Node *node_eq(Dag *dag, const Node *a, const Node *b) {
    return node_between(dag, node_plus(dag, a, -1, b), 0, 0);
}
