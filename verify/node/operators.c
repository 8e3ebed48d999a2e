#include "verify/node/node.h"

enum { LARGEST_EXPONENT = 60, ELEMENT_GROWTH = 4 };

static const Node *finish_over(Dag *dag, NodeKind kind, const Operand *operands, size_t count) {
    return node_finish(dag, (Node){.kind = kind, .operands = operands, .count = (uint32_t)count});
}

static void add_flattened(Operands *operands, NodeKind kind, const Node *node) {
    for (size_t i = 0; i < (node->kind == kind ? node->count : 1); i++)
        VEC_PUSH(operands, (Operand){node->kind == kind ? node_operand(node, i) : node, 1});
}

static void sort_distinct(Operands *operands) {
    size_t kept = 0;
    VEC_SORT(operands, compare_operands);
    VEC_EACH (operand, operands)
        if (!kept || operands->items[kept - 1].node != operand->node)
            operands->items[kept++] = *operand;
    operands->count = kept;
}

/* The conditions on one small variable become one. */
static void merge_conditions(Dag *dag, Operands *operands) {
    Operands all = *operands;
    *operands = (Operands){0};
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        const Node *node = all.items[end++].node;
        while (node->arity == 1 && end < all.count && all.items[end].node->arity == 1 &&
               all.items[end].node->support[0] == node->support[0])
            end++;
        add_flattened(operands, NODE_AND,
                      end - first == 1 ? node : finish_over(dag, NODE_AND, all.items + first, end - first));
    }
    VEC_FREE(&all);
    sort_distinct(operands);
}

/* Whether the negation of one operand is a conjunction of others. */
static bool is_contradictory(Dag *dag, const Operands *operands) {
    VEC_EACH (operand, operands) {
        if (operand->node == dag->zero)
            return true;
        if (operand->node->kind != NODE_SUM)
            continue;
        const Node *negation = node_not(dag, operand->node);
        size_t found = 0;
        while (found < conjunct_count(negation) &&
               bsearch(&(Operand){conjunct(negation, found), 1}, operands->items, operands->count,
                       sizeof(Operand), compare_operands))
            found++;
        if (found == conjunct_count(negation))
            return true;
    }
    return false;
}

/* Of the nodes' truths, or if `negated`, of their negations. */
static const Node *conjunction(Dag *dag, const Node *const *nodes, size_t count, bool negated) {
    Operands operands = {0};
    for (size_t i = 0; i < count; i++) {
        const Node *truth = node_is_bool(nodes[i]) ? nodes[i] : node_between(dag, nodes[i], 1, INFINITE);
        truth = negated ? node_not(dag, truth) : truth;
        if (truth != dag->one)
            add_flattened(&operands, NODE_AND, truth);
    }
    sort_distinct(&operands);
    merge_conditions(dag, &operands);
    const Node *result = operands.count == 0   ? dag->one
                         : operands.count == 1 ? operands.items[0].node
                         : is_contradictory(dag, &operands)
                             ? dag->zero
                             : finish_over(dag, NODE_AND, operands.items, operands.count);
    VEC_FREE(&operands);
    return result;
}

const Node *node_all(Dag *dag, const Node *const *nodes, size_t count) {
    return conjunction(dag, nodes, count, false);
}

const Node *node_any(Dag *dag, const Node *const *nodes, size_t count) {
    return node_not(dag, conjunction(dag, nodes, count, true));
}

const Node *node_and(Dag *dag, const Node *a, const Node *b) {
    return node_all(dag, (const Node *[]){a, b}, 2);
}

const Node *node_or(Dag *dag, const Node *a, const Node *b) {
    return node_any(dag, (const Node *[]){a, b}, 2);
}

/* An operand that is never above the greatest lower bound is replaced by that bound. */
static const Node *maximum(Dag *dag, const Operands *all) {
    int64_t floor = -INFINITE;
    VEC_EACH (operand, all)
        floor = max64(floor, operand->node->bounds.lo);
    Operands kept = {0};
    bool reached = false;
    VEC_EACH (operand, all) {
        if (operand->node->bounds.hi <= floor)
            continue;
        VEC_PUSH(&kept, *operand);
        reached |= operand->node->bounds.lo == floor;
    }
    if (!reached)
        VEC_PUSH(&kept, (Operand){node_const(dag, floor), 1});
    sort_distinct(&kept);
    const Node *result =
        kept.count == 1 ? kept.items[0].node : finish_over(dag, NODE_MAX, kept.items, kept.count);
    VEC_FREE(&kept);
    return result;
}

const Node *node_extremum(Dag *dag, int sign, const Node *const *nodes, size_t count) {
    size_t bools = 0;
    while (bools < count && node_is_bool(nodes[bools]))
        bools++;
    if (bools == count)
        return (sign > 0 ? node_any : node_all)(dag, nodes, count);
    Operands operands = {0};
    for (size_t i = 0; i < count; i++)
        add_flattened(&operands, NODE_MAX, node_affine(dag, sign, nodes[i], 0));
    const Node *result = node_affine(dag, sign, maximum(dag, &operands), 0);
    VEC_FREE(&operands);
    return result;
}

const Node *node_abs(Dag *dag, const Node *node) {
    return node_extremum(dag, 1, (const Node *[]){node, node_affine(dag, -1, node, 0), dag->zero}, 3);
}

static size_t place_of(int64_t index, int64_t first, size_t count) {
    return (size_t)clamp64(index - first, 0, (int64_t)count - 1);
}

const Node *node_table(Dag *dag, const Node *index, int64_t first, const Node *data) {
    first = dag_number(dag, first);
    if (index->kind == NODE_CONST)
        return node_const(dag, data->values[place_of(index->constant, first, data->length)]);
    Operand operand = {index, 1};
    return node_finish(
        dag, (Node){.kind = NODE_TABLE, .constant = first, .data = data, .operands = &operand, .count = 1});
}

/* The operands are the index and the items. */
static const Node *selection(Dag *dag, const Operands *operands, int64_t first) {
    Integers constants = {0};
    bool alike = true;
    for (size_t i = 1; i < operands->count; i++) {
        alike &= operands->items[i].node == operands->items[1].node;
        if (operands->items[i].node->kind == NODE_CONST)
            VEC_PUSH(&constants, operands->items[i].node->constant);
    }
    const Node *result = VEC_LAST(operands).node;
    if (constants.count + 1 == operands->count)
        result =
            node_table(dag, operands->items[0].node, first, dag_data(dag, constants.items, constants.count));
    else if (!alike)
        result = node_finish(dag, (Node){.kind = NODE_ELEMENT,
                                         .constant = first,
                                         .operands = operands->items,
                                         .count = (uint32_t)operands->count});
    VEC_FREE(&constants);
    return result;
}

/* From 0, the cell in which the variables are. */
static const Node *grid_index(Dag *dag, Grid grid) {
    const Node *column = node_affine(dag, 1, grid.column->node, -grid.column->node->bounds.lo);
    if (!grid.row)
        return column;
    return node_plus(dag, column, (int64_t)grid.width,
                     node_affine(dag, 1, grid.row->node, -grid.row->node->bounds.lo));
}

/* An index over few values is restated over its variables, so that permuting values permutes the items. */
const Node *node_element(Dag *dag, const Node *index, int64_t first, const Node *const *items, size_t count) {
    first = dag_number(dag, first);
    if (index->kind == NODE_CONST)
        return items[place_of(index->constant, first, count)];
    Grid grid;
    bool restated = grid_of(dag, index, &grid) && grid.area <= ELEMENT_GROWTH * count;
    int64_t *values = restated ? grid_values(dag, grid, index) : NULL;
    Operands operands = {0};
    VEC_PUSH(&operands, (Operand){restated ? grid_index(dag, grid) : index, 1});
    for (size_t i = 0; i < (restated ? grid.area : count); i++)
        VEC_PUSH(&operands, (Operand){items[restated ? place_of(values[i], first, count) : i], 1});
    const Node *result = selection(dag, &operands, restated ? 0 : first);
    VEC_FREE(&operands);
    free(values);
    return result;
}

const Node *node_times(Dag *dag, const Node *a, const Node *b) {
    if (a->kind == NODE_CONST || b->kind == NODE_CONST)
        return a->kind == NODE_CONST ? node_affine(dag, a->constant, b, 0)
                                     : node_affine(dag, b->constant, a, 0);
    if (node_is_bool(a) && node_is_bool(b))
        return node_and(dag, a, b);
    int64_t scales[2];
    int64_t offsets[2];
    const Node *cores[] = {node_core(dag, a, &scales[0], &offsets[0]),
                           node_core(dag, b, &scales[1], &offsets[1])};
    Operand factors[] = {{offsets[0] ? a : cores[0], 1}, {offsets[1] ? b : cores[1], 1}};
    sort_items(factors, 2, sizeof(Operand), compare_operands);
    int64_t scale = checked_mul(offsets[0] ? 1 : scales[0], offsets[1] ? 1 : scales[1]);
    return node_affine(dag, dag_number(dag, scale), finish_over(dag, NODE_TIMES, factors, 2), 0);
}

const Node *node_div(Dag *dag, const Node *a, const Node *b) {
    if (b->kind == NODE_CONST && (a->kind == NODE_CONST || b->constant == 0))
        return node_const(dag, b->constant ? a->constant / b->constant : 0);
    return finish_over(dag, NODE_DIV, (Operand[]){{a, 1}, {b, 1}}, 2);
}

const Node *node_mod(Dag *dag, const Node *a, const Node *b) {
    return node_plus(dag, a, -1, node_times(dag, b, node_div(dag, a, b)));
}

const Node *node_pow(Dag *dag, const Node *base, const Node *exponent) {
    const Node *powers[LARGEST_EXPONENT + 2] = {dag->zero, dag->one};
    size_t count = 2;
    for (; (int64_t)count - 1 <= exponent->bounds.hi; count++) {
        Range bounds = range_mul(powers[count - 1]->bounds, base->bounds);
        if (count == COUNT_OF(powers) || (count > 3 && !range_finite(range_scale(bounds, 4))))
            return NULL;
        powers[count] = node_times(dag, powers[count - 1], base);
    }
    return node_element(dag, exponent, -1, powers, count);
}

const Node *node_unknown(Dag *dag, const Node *name, const Node *const *nodes, size_t count) {
    Operands operands = {0};
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(&operands, (Operand){nodes[i], 1});
    Node identity = {
        .kind = NODE_UNKNOWN, .data = name, .operands = operands.items, .count = (uint32_t)count};
    const Node *result = node_finish(dag, identity);
    VEC_FREE(&operands);
    return result;
}

/* By halves, so that the result is shallow. */
static void compare_lists(Dag *dag, const Node *const *differences, size_t count, const Node **less,
                          const Node **at_most) {
    if (count <= 1) {
        *less = count ? node_between(dag, differences[0], -INFINITE, -1) : dag->zero;
        *at_most = count ? node_between(dag, differences[0], -INFINITE, 0) : dag->one;
        return;
    }
    const Node *head[2];
    const Node *tail[2];
    compare_lists(dag, differences, count / 2, &head[0], &head[1]);
    compare_lists(dag, differences + count / 2, count - count / 2, &tail[0], &tail[1]);
    *less = node_and(dag, head[1], node_or(dag, head[0], tail[0]));
    *at_most = node_and(dag, head[1], node_or(dag, head[0], tail[1]));
}

const Node *node_lex(Dag *dag, const Node *const *differences, size_t count, bool if_equal) {
    const Node *results[2];
    compare_lists(dag, differences, count, &results[0], &results[1]);
    return results[if_equal];
}

const Node *node_rebuild(Dag *dag, const Node *node, const Node *const *operands) {
    Total total = {.constant = node->constant};
    switch (node->kind) {
    case NODE_SUM:
        for (size_t i = 0; i < node->count; i++)
            total_add(dag, &total, node->operands[i].coef, operands[i]);
        return total_end(dag, &total);
    case NODE_IN:
        return node_in(dag, operands[0], node_set(node));
    case NODE_AND:
        return node_all(dag, operands, node->count);
    case NODE_MAX:
        return node_extremum(dag, 1, operands, node->count);
    case NODE_TABLE:
        return node_table(dag, operands[0], node->constant, node->data);
    case NODE_ELEMENT:
        return node_element(dag, operands[0], node->constant, operands + 1, node->count - 1);
    case NODE_TIMES:
        return node_times(dag, operands[0], operands[1]);
    case NODE_DIV:
        return node_div(dag, operands[0], operands[1]);
    case NODE_UNKNOWN:
        return node_unknown(dag, node->data, operands, node->count);
    default:
        return node;
    }
}
