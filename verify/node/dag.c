/* Interning. A bucket lists its nodes from the newest to the oldest, so rewinding pops them. */
#include "base/hash.h"
#include "verify/node/node.h"

#include <string.h>

enum { FIRST_BUCKETS = 1024 };

static uint32_t hash_of(const Node *node) {
    uint64_t hash = hash_mix(hash_mix(node->kind, (uint64_t)node->constant), node->data ? node->data->id : 0);
    for (size_t i = 0; i < node->count; i++)
        hash = hash_mix(hash_mix(hash, node_operand(node, i)->id), (uint64_t)node->operands[i].coef);
    for (size_t i = 0; i < node->length; i++)
        hash = hash_mix(hash, (uint64_t)node->values[i]);
    return (uint32_t)hash;
}

static bool is_same(const Node *a, const Node *b) {
    return a->hash == b->hash && a->kind == b->kind && a->constant == b->constant && a->data == b->data &&
           a->count == b->count && a->length == b->length &&
           (!a->count || memcmp(a->operands, b->operands, a->count * sizeof(Operand)) == 0) &&
           (!a->length || memcmp(a->values, b->values, a->length * sizeof(int64_t)) == 0);
}

static Node **bucket_of(const Dag *dag, const Node *node) {
    return &dag->buckets.items[node->hash & (dag->buckets.count - 1)];
}

static void link_node(Dag *dag, Node *node) {
    node->next = *bucket_of(dag, node);
    *bucket_of(dag, node) = node;
}

static void resize_buckets(Dag *dag, size_t count) {
    VEC_FREE(&dag->buckets);
    dag->buckets.items = heap_array(dag->buckets.count = count, sizeof(Node *));
    VEC_EACH (node, &dag->nodes)
        link_node(dag, *node);
}

static Range table_bounds(const Node *node) {
    Range index = range_add(node_operand(node, 0)->bounds, (Range){-node->constant, -node->constant});
    int64_t last = (node->data ? node->data->length : node->count - 1) - 1;
    Range hull = {INFINITE, -INFINITE};
    for (int64_t i = clamp64(index.lo, 0, last); i <= clamp64(index.hi, 0, last); i++)
        hull = range_hull(hull, node->data ? (Range){node->data->values[i], node->data->values[i]}
                                           : node_operand(node, 1 + (size_t)i)->bounds);
    return hull;
}

static Range quotient_bounds(Range dividend, Range divisor) {
    if (dividend.lo >= 0 && divisor.lo > 0 && range_finite(dividend) && range_finite(divisor))
        return (Range){dividend.lo / divisor.hi, dividend.hi / divisor.lo};
    int64_t largest = max64(abs64(dividend.lo), abs64(dividend.hi));
    return (Range){-largest, largest};
}

static Range bounds_of(const Dag *dag, const Node *node) {
    Range bounds = {node->constant, node->constant};
    switch (node->kind) {
    case NODE_CONST:
    case NODE_SUM:
        for (size_t i = 0; i < node->count; i++)
            bounds = range_add(bounds, range_scale(node_operand(node, i)->bounds, node->operands[i].coef));
        return bounds;
    case NODE_VAR:
        return intset_bounds(dag->variables.items[node->constant].domain);
    case NODE_MAX:
        bounds = (Range){-INFINITE, -INFINITE};
        for (size_t i = 0; i < node->count; i++)
            bounds = (Range){max64(bounds.lo, node_operand(node, i)->bounds.lo),
                             max64(bounds.hi, node_operand(node, i)->bounds.hi)};
        return bounds;
    case NODE_TABLE:
    case NODE_ELEMENT:
        return table_bounds(node);
    case NODE_TIMES:
        return range_mul(node_operand(node, 0)->bounds, node_operand(node, 1)->bounds);
    case NODE_DIV:
        return quotient_bounds(node_operand(node, 0)->bounds, node_operand(node, 1)->bounds);
    default:
        return (Range){0, 1};
    }
}

static void add_support(Node *node, uint32_t variable) {
    if ((node->arity > 0 && node->support[0] == variable) ||
        (node->arity > 1 && node->support[1] == variable))
        return;
    if (node->arity == 1 && variable < node->support[0]) {
        node->support[1] = node->support[0];
        node->support[0] = variable;
    } else if (node->arity < 2) {
        node->support[node->arity] = variable;
    }
    node->arity += node->arity < MANY_VARIABLES;
}

static void describe(Dag *dag, Node *node) {
    node->bounds = bounds_of(dag, node);
    node->is_computable = node->kind != NODE_UNKNOWN && range_finite(node->bounds);
    node->longest_table = node->kind == NODE_TABLE ? node->data->length : 0;
    int64_t size = 1;
    if (node->kind == NODE_VAR)
        add_support(node, (uint32_t)node->constant);
    for (size_t i = 0; i < node->count; i++) {
        const Node *operand = node_operand(node, i);
        node->is_computable &= operand->is_computable;
        node->longest_table = (uint32_t)max64(node->longest_table, operand->longest_table);
        size = min64(size + operand->size, UINT32_MAX);
        node->depth = (uint32_t)max64(node->depth, operand->depth + 1);
        if (operand->arity == MANY_VARIABLES)
            node->arity = MANY_VARIABLES;
        for (size_t k = 0; k < operand->arity && node->arity < MANY_VARIABLES; k++)
            add_support(node, operand->support[k]);
    }
    node->size = (uint32_t)size;
    if (node->depth > DEEPEST_NODE) {
        dag->failed = true;
        node->normal = dag->zero;
    }
}

Node *dag_intern(Dag *dag, Node identity, bool *is_new) {
    identity.hash = hash_of(&identity);
    Node *node = *bucket_of(dag, &identity);
    while (node && !is_same(node, &identity))
        node = node->next;
    if (is_new)
        *is_new = !node;
    if (node)
        return node;
    if (dag->nodes.count == dag->buckets.count)
        resize_buckets(dag, 2 * dag->buckets.count);
    node = arena_copy(&dag->arena, &identity, 1, sizeof identity);
    node->operands = arena_copy(&dag->arena, identity.operands, identity.count, sizeof(Operand));
    node->values = arena_copy(&dag->arena, identity.values, identity.length, sizeof(int64_t));
    node->id = (uint32_t)dag->nodes.count;
    node->normal = node;
    describe(dag, node);
    VEC_PUSH(&dag->nodes, node);
    link_node(dag, node);
    return node;
}

int64_t dag_number(Dag *dag, int64_t number) {
    if (number > -INFINITE / 2 && number < INFINITE / 2)
        return number;
    dag->failed = true;
    return 1;
}

const Node *dag_data(Dag *dag, const int64_t *values, size_t length) {
    return dag_intern(dag, (Node){.kind = NODE_DATA, .values = values, .length = (uint32_t)length}, NULL);
}

const Node *dag_variable(Dag *dag, IntSet domain, const char *name) {
    Range bounds = intset_bounds(domain);
    if (bounds.lo == bounds.hi)
        return node_const(dag, bounds.lo);
    Node identity = {.kind = NODE_VAR, .constant = (int64_t)dag->variables.count};
    VEC_PUSH(&dag->variables, (Variable){NULL, domain, name});
    VEC_RESERVE(&dag->valuation, dag->variables.count);
    return VEC_LAST(&dag->variables).node = dag_intern(dag, identity, NULL);
}

void dag_init(Dag *dag) {
    *dag = (Dag){0};
    resize_buckets(dag, FIRST_BUCKETS);
    dag->zero = node_const(dag, 0);
    dag->one = node_const(dag, 1);
}

void dag_free(Dag *dag) {
    VEC_FREE(&dag->nodes);
    VEC_FREE(&dag->buckets);
    VEC_FREE(&dag->variables);
    VEC_FREE(&dag->valuation);
    arena_free(&dag->arena);
}

DagMark dag_mark(const Dag *dag) {
    return (DagMark){arena_mark(&dag->arena), dag->nodes.count, dag->variables.count};
}

void dag_rewind(Dag *dag, DagMark mark) {
    while (dag->nodes.count > mark.nodes) {
        const Node *node = VEC_POP(&dag->nodes);
        *bucket_of(dag, node) = node->next;
    }
    dag->variables.count = mark.variables;
    arena_rewind(&dag->arena, mark.arena);
    dag->failed = false;
}
