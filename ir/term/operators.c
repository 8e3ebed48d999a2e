/* Element, the non-linear arithmetic operators, and rebuilding any term over new parts. */
#include "ir/term/globals.h"
#include "ir/term/value_map.h"

static const Term *node_of(Store *store, Op op, int64_t constant, const Term *head, const Term *const *items,
                           size_t count) {
    size_t base = store->stack.count;
    if (head)
        VEC_PUSH(&store->stack, (Part){head, 1});
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(&store->stack, (Part){items[i], 1});
    size_t total = store->stack.count - base;
    store->stack.count = base;
    return store_node(store, op, constant, NULL, total ? store->stack.items + base : NULL, total);
}

const Term *term_list(Store *store, const Term *const *items, size_t count) {
    return node_of(store, OP_LIST, 0, NULL, items, count);
}

const Term *term_index(Store *store, const Term *const *flags, size_t count) {
    return node_of(store, OP_INDEX, 0, NULL, flags, count);
}

static const Term *element_of_constants(Store *store, const Term *index, int64_t first,
                                        const Term *const *items, size_t count) {
    ArenaMark mark = arena_mark(&store->scratch);
    int64_t *values = ARENA_NEW(&store->scratch, int64_t, count);
    for (size_t i = 0; i < count; i++)
        values[i] = items[i]->constant;
    const Data *data = store_data(store, values, count);
    arena_rewind(&store->scratch, mark);
    return term_lookup(store, index, first, data);
}

static bool are_constants(const Term *const *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (items[i]->op != OP_CONST)
            return false;
    return true;
}

static const Term *element_node(Store *store, const Term *index, int64_t first, const Term *const *items,
                                size_t count) {
    bool uniform = true;
    for (size_t i = 0; i < count; i++)
        uniform &= items[i] == items[0];
    if (uniform)
        return items[0];
    if (are_constants(items, count))
        return element_of_constants(store, index, first, items, count);
    return term_tabulate(store, node_of(store, OP_ELEMENT, first, index, items, count), false);
}

/* A function of a small decision is moved from the index into the order of the items. */
static const Term *element_by_decision(Store *store, const Term *index, int64_t first,
                                       const Term *const *items, size_t count) {
    const Decision *x = store_at(store, index->support[0]);
    int64_t positions[SMALL_SPAN];
    const Term *chosen[SMALL_SPAN] = {items[0]};
    size_t span = (size_t)range_span(x->term->bounds);
    term_values(store, index, index->support[0], positions);
    for (size_t i = 0; i < span; i++) {
        bool hole = i && !intset_contains(x->domain, x->term->bounds.lo + (int64_t)i);
        chosen[i] = hole ? chosen[i - 1] : items[clamp64(positions[i] - first, 0, (int64_t)count - 1)];
    }
    return element_node(store, x->term, x->term->bounds.lo, chosen, span);
}

/* Whether the index is a function of one small decision plus one of another, as in a matrix. */
static bool is_matrix_index(const Store *store, const Term *index, size_t count) {
    return index->op == OP_SUM && index->count == 2 && index->arity == 2 &&
           term_is_unary(store, term_part(index, 0)) && term_is_unary(store, term_part(index, 1)) &&
           range_span(decision_bounds(store, index->support[0])) *
                   range_span(decision_bounds(store, index->support[1])) <=
               (int64_t)count;
}

/* Of the values of a part of an index, from its decision's lower bound. A hole repeats the value before it.
 */
static size_t index_offsets(Store *store, Part part, int64_t *offsets) {
    const Decision *x = store_at(store, part.term->support[0]);
    size_t span = (size_t)range_span(x->term->bounds);
    term_values(store, part.term, part.term->support[0], offsets);
    for (size_t i = 0; i < span; i++)
        offsets[i] = intset_contains(x->domain, x->term->bounds.lo + (int64_t)i)
                         ? checked_mul(part.coef, offsets[i])
                         : offsets[i - 1];
    return span;
}

/* The same for a matrix, whose rows go with the first decision. */
static const Term *element_by_pair(Store *store, const Term *index, int64_t first, const Term *const *items,
                                   size_t count) {
    int64_t offsets[2][SMALL_SPAN];
    size_t rows = index_offsets(store, index->parts[0], offsets[0]);
    size_t columns = index_offsets(store, index->parts[1], offsets[1]);
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **chosen = ARENA_NEW(&store->scratch, const Term *, rows *columns);
    int64_t start = checked_add(index->constant, -first);
    for (size_t i = 0; i < rows * columns; i++)
        chosen[i] =
            items[clamp64(checked_add(start, checked_add(offsets[0][i / columns], offsets[1][i % columns])),
                          0, (int64_t)count - 1)];
    const Term *x = term_decision(store, term_part(index, 0));
    const Term *y = term_decision(store, term_part(index, 1));
    const Term *plain = term_add(store, term_linear(store, (int64_t)columns, x, 0), y);
    const Term *element = element_node(store, plain, plain->bounds.lo, chosen, rows * columns);
    arena_rewind(&store->scratch, mark);
    return element;
}

const Term *term_element(Store *store, const Term *index, int64_t first, const Term *const *items,
                         size_t count) {
    if (count == 0 || store_is_exhausted(store, count))
        return store->zero;
    if (index->op == OP_CONST)
        return items[clamp64(index->constant - first, 0, (int64_t)count - 1)];
    if (term_is_unary(store, index))
        return element_by_decision(store, index, first, items, count);
    if (is_matrix_index(store, index, count) && index->is_expressible && !are_constants(items, count))
        return element_by_pair(store, index, first, items, count);
    return element_node(store, index, first, items, count);
}

const Term *term_binary(Store *store, Op op, const Term *a, const Term *b) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    if (op == OP_TIMES && (a->op == OP_CONST || b->op == OP_CONST))
        return a->op == OP_CONST ? term_linear(store, a->constant, b, 0)
                                 : term_linear(store, b->constant, a, 0);
    if (op == OP_TIMES && term_is_bool(a) && term_is_bool(b))
        return term_and(store, a, b);
    if (op == OP_POW && b->op == OP_CONST && b->constant == 2)
        return term_binary(store, OP_TIMES, a, a);
    /* A square is that of the magnitude, which knows that it is not negative and ignores the sign. */
    if (op == OP_TIMES && a == b)
        a = b = term_abs(store, a);
    bool flip = op == OP_TIMES && a->id > b->id;
    return term_tabulate(store, node_of(store, op, 0, flip ? b : a, flip ? &a : &b, 1), op != OP_TIMES);
}

const Term *term_abs(Store *store, const Term *term) {
    if (term->bounds.lo >= 0)
        return term;
    if (term->bounds.hi <= 0)
        return term_linear(store, -1, term, 0);
    if (term->op == OP_SUM && term->parts[0].coef < 0)
        term = term_linear(store, -1, term, 0);
    return term_tabulate(store, node_of(store, OP_ABS, 0, term, NULL, 0), false);
}

static const Term *rebuild_sum(Store *store, const Term *term, const Term *const *parts) {
    Sum sum = sum_begin(store);
    sum.constant = term->constant;
    for (size_t i = 0; i < term->count; i++)
        sum_add(&sum, term->parts[i].coef, parts[i]);
    return sum_end(&sum);
}

const Term *term_rebuild(Store *store, const Term *term, const Term *const *parts) {
    switch (term->op) {
    case OP_SUM:
        return rebuild_sum(store, term, parts);
    case OP_IN:
        return term_in(store, parts[0], term_set(term));
    case OP_MIN:
    case OP_MAX:
        return term_extremum(store, term->op, parts, term->count);
    case OP_TABLE:
        return term_lookup(store, parts[0], term->constant, term->data);
    case OP_TABLE2:
        return term_lookup2(store, term, parts[0], parts[1]);
    case OP_ELEMENT:
        return term_element(store, parts[0], term->constant, parts + 1, term->count - 1);
    case OP_TIMES:
    case OP_DIV:
    case OP_MOD:
    case OP_POW:
        return term_binary(store, term->op, parts[0], parts[1]);
    case OP_ABS:
        return term_abs(store, parts[0]);
    case OP_INDEX:
        return term_index(store, parts, term->count);
    case OP_GLOBAL:
        return term_global(store, term->constant, parts, term->count);
    case OP_LIST:
        return term_list(store, parts, term->count);
    default:
        return term;
    }
}
