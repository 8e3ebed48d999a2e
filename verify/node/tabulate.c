/* A function of one small variable has one form: affine in the variable, in a membership, or in a table.
 * A function of two is replaced by the first node that had the same values, up to a sign and a constant. */
#include "base/hash.h"
#include "verify/node/node.h"

#include <string.h>

enum { WIDEST_VARIABLE = 256, LARGEST_AREA = 1 << 14, MOST_STEPS = 1 << 19, CHEAP_AREA = 64 };

static int64_t lookup(const Node *node, const int64_t *values) {
    int64_t last = (node->data ? node->data->length : node->count - 1) - 1;
    int64_t place = clamp64(node_value(node_operand(node, 0), values) - node->constant, 0, last);
    return node->data ? node->data->values[place] : node_value(node_operand(node, 1 + (size_t)place), values);
}

int64_t node_value(const Node *node, const int64_t *values) {
    int64_t result = node->constant;
    switch (node->kind) {
    case NODE_VAR:
        return values[node->constant];
    case NODE_IN:
        return intset_contains(node_set(node), node_value(node_operand(node, 0), values));
    case NODE_AND:
        for (size_t i = 0; i < node->count; i++)
            if (!node_value(node_operand(node, i), values))
                return 0;
        return 1;
    case NODE_MAX:
        result = -INFINITE;
        for (size_t i = 0; i < node->count; i++)
            result = max64(result, node_value(node_operand(node, i), values));
        return result;
    case NODE_TABLE:
    case NODE_ELEMENT:
        return lookup(node, values);
    case NODE_TIMES:
        return node_value(node_operand(node, 0), values) * node_value(node_operand(node, 1), values);
    case NODE_DIV:
        result = node_value(node_operand(node, 1), values);
        return result ? node_value(node_operand(node, 0), values) / result : 0;
    default:
        for (size_t i = 0; i < node->count; i++)
            result += node->operands[i].coef * node_value(node_operand(node, i), values);
        return result;
    }
}

bool grid_of(const Dag *dag, const Node *node, Grid *grid) {
    if (node->arity == 0 || node->arity == MANY_VARIABLES || !node->is_computable)
        return false;
    *grid = (Grid){.row = node->arity == 2 ? &dag->variables.items[node->support[0]] : NULL,
                   .column = &dag->variables.items[node->support[node->arity - 1]]};
    int64_t width = range_span(grid->column->node->bounds);
    int64_t height = grid->row ? range_span(grid->row->node->bounds) : 1;
    if (width > WIDEST_VARIABLE || height > WIDEST_VARIABLE)
        return false;
    grid->width = (size_t)width;
    grid->area = (size_t)(width * height);
    return grid->area <= LARGEST_AREA && grid->area * node->size <= MOST_STEPS;
}

/* Gives the variable the value at this place within its bounds, unless that is a hole. */
static bool assign(Dag *dag, const Variable *variable, size_t place) {
    int64_t value = variable->node->bounds.lo + (int64_t)place;
    bool is_member = variable->domain.count == 1 || intset_contains(variable->domain, value);
    if (is_member)
        dag->valuation.items[variable->node->constant] = value;
    return is_member;
}

int64_t *grid_values(Dag *dag, Grid grid, const Node *node) {
    int64_t *values = heap_array(grid.area, sizeof(int64_t));
    for (size_t start = 0; start < grid.area; start += grid.width) {
        if (grid.row)
            assign(dag, grid.row, start / grid.width);
        for (size_t i = 0; i < grid.width; i++) {
            assign(dag, grid.column, i);
            values[start + i] = node_value(node, dag->valuation.items);
        }
    }
    return values;
}

/* Subtracts the first value, and divides so that the first that is not 0 is positive. With `reduce` no common
 * factor is left. Returns the divisor, which is 0 if all the values were equal. */
static int64_t normalise(int64_t *values, size_t count, bool reduce) {
    int64_t divisor = 0;
    int64_t sign = 0;
    for (size_t i = count; i-- > 0;) {
        values[i] -= values[0];
        divisor = reduce ? gcd64(divisor, values[i]) : 1;
        sign = values[i] ? sign64(values[i]) : sign;
    }
    for (size_t i = 0; sign && i < count; i++)
        values[i] = (reduce ? values[i] / divisor : values[i]) * sign;
    return divisor * sign;
}

/* The function of the variable with these normalised values. */
static const Node *unary_core(Dag *dag, const Variable *variable, const int64_t *values, size_t count) {
    const Node *x = variable->node;
    Range ones[WIDEST_VARIABLE];
    bool is_linear = true;
    bool is_bool = true;
    for (size_t i = 0; i < count; i++) {
        int64_t at = x->bounds.lo + (int64_t)i;
        is_linear &= values[i] == (int64_t)i || !intset_contains(variable->domain, at);
        is_bool &= values[i] == 0 || values[i] == 1;
        ones[i] = values[i] ? (Range){at, i + 1 < count ? at : INFINITE} : (Range){1, 0};
    }
    if (is_linear)
        return node_affine(dag, 1, x, -x->bounds.lo);
    Node identity = {.kind = is_bool ? NODE_IN : NODE_TABLE, .operands = &(Operand){x, 1}, .count = 1};
    if (is_bool) {
        IntSet set = intset_of_ranges(&dag->arena, ones, count);
        identity.data = dag_data(dag, (const int64_t *)set.ranges, 2 * set.count);
    } else {
        for (size_t i = 0; i < count; i++)
            dag_number(dag, values[i]);
        identity.constant = x->bounds.lo;
        identity.data = dag_data(dag, values, count);
    }
    return dag_intern(dag, identity, NULL);
}

/* Overwrites the values. */
static const Node *unary(Dag *dag, const Variable *variable, int64_t *values, size_t count) {
    int64_t offset = values[0];
    int64_t scale = normalise(values, count, true);
    return node_affine(dag, scale, scale ? unary_core(dag, variable, values, count) : dag->zero, offset);
}

/* The function of one variable that the values are, or NULL. */
static const Node *as_unary(Dag *dag, Grid grid, int64_t *values) {
    if (!grid.row || memcmp(values, values + grid.width, (grid.area - grid.width) * sizeof(int64_t)) == 0)
        return unary(dag, grid.column, values, grid.width);
    for (size_t i = 1; i < grid.area; i++)
        if (values[i] != values[i - 1] && i % grid.width)
            return NULL;
    for (size_t row = 0; row < grid.area / grid.width; row++)
        values[row] = values[row * grid.width];
    return unary(dag, grid.row, values, grid.area / grid.width);
}

static const Node *earliest_alike(Dag *dag, Grid grid, Node *node, int64_t *values) {
    node->bounds = (Range){values[0], values[0]};
    for (size_t i = 0; i < grid.area; i++)
        node->bounds = range_hull(node->bounds, (Range){values[i], values[i]});
    int64_t offset = values[0];
    int64_t sign = normalise(values, grid.area, false);
    uint64_t hash = 0;
    for (size_t i = 0; i < grid.area; i++)
        hash = hash_mix(hash, (uint64_t)values[i]);
    Operand variables[] = {{grid.row->node, 1}, {grid.column->node, 1}};
    bool is_new;
    Node *class = dag_intern(
        dag, (Node){.kind = NODE_CLASS, .constant = (int64_t)(hash >> 4), .operands = variables, .count = 2},
        &is_new);
    if (is_new)
        return class->normal = node;
    int64_t *others = grid_values(dag, grid, class->normal);
    int64_t other_offset = others[0];
    sign *= normalise(others, grid.area, false);
    bool alike = memcmp(values, others, grid.area * sizeof(int64_t)) == 0;
    free(others);
    return alike ? node_affine(dag, sign, class->normal, offset - sign * other_offset) : node;
}

/* Conjunctions of conditions on one variable each, and linear inequalities, have few other forms. */
static bool is_plain(const Node *node) {
    const Node *parent = node_is_threshold(node) ? node_operand(node, 0) : node;
    if (parent->kind != (parent == node ? NODE_AND : NODE_SUM))
        return false;
    for (size_t i = 0; i < parent->count; i++)
        if (parent == node ? node_operand(node, i)->arity != 1 : node_operand(parent, i)->kind != NODE_VAR)
            return false;
    return true;
}

const Node *node_finish(Dag *dag, Node identity) {
    bool is_new;
    Node *node = dag_intern(dag, identity, &is_new);
    Grid grid;
    if (!is_new || dag->failed)
        return node->normal;
    if (node->bounds.lo == node->bounds.hi)
        return node->normal = node_const(dag, node->bounds.lo);
    if (!grid_of(dag, node, &grid) || (grid.row && grid.area > CHEAP_AREA && is_plain(node)))
        return node;
    int64_t *values = grid_values(dag, grid, node);
    const Node *normal = as_unary(dag, grid, values);
    node->normal = normal || !grid.row ? normal : earliest_alike(dag, grid, node, values);
    free(values);
    return node->normal;
}
