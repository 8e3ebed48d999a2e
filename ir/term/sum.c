/* The normal form of sums: flat, sorted, with like terms merged and one table for each decision. */
#include "ir/term/term.h"

#include <assert.h>

enum { INSERTION_SORT_LIMIT = 12 };

static int64_t guarded(Store *store, int64_t value) {
    if (!is_infinite(value))
        return value;
    store->overflow = true;
    return 0;
}

const Term *term_const(Store *store, int64_t value) {
    value = guarded(store, value);
    if (value == 0 || value == 1)
        return value ? store->one : store->zero;
    return store_node(store, OP_CONST, value, NULL, NULL, 0);
}

Sum sum_begin(Store *store) {
    return (Sum){store, store->stack.count, 0};
}

void sum_add(Sum *sum, int64_t coef, const Term *term) {
    Store *store = sum->store;
    if (store_is_exhausted(store, store->stack.count))
        return;
    coef = guarded(store, coef);
    if (term->op != OP_SUM && term->op != OP_CONST) {
        VEC_PUSH(&store->stack, (Part){term, coef});
        return;
    }
    sum->constant = guarded(store, checked_add(sum->constant, checked_mul(coef, term->constant)));
    for (size_t i = 0; i < term->count; i++) {
        Part part = {term_part(term, i), guarded(store, checked_mul(coef, term->parts[i].coef))};
        VEC_PUSH(&store->stack, part);
    }
}

/* A table of a decision sorts beside that decision. */
static const Term *anchor(const Term *term) {
    return term->op == OP_TABLE && term_part(term, 0)->op == OP_VAR ? term_part(term, 0) : term;
}

static int compare_parts(const void *left, const void *right) {
    const Term *a = ((const Part *)left)->term;
    const Term *b = ((const Part *)right)->term;
    int order = compare64(anchor(a)->id, anchor(b)->id);
    return order ? order : compare64(a->id, b->id);
}

static void sort_parts(Part *parts, size_t count) {
    for (size_t i = 1; i < count; i++) {
        Part part = parts[i];
        size_t j = i;
        for (; j > 0 && compare_parts(&parts[j - 1], &part) > 0; j--) {
            if (count > INSERTION_SORT_LIMIT) {
                sort_items(parts, count, sizeof(Part), compare_parts);
                return;
            }
            parts[j] = parts[j - 1];
        }
        parts[j] = part;
    }
}

static size_t merge_like_terms(Store *store, Part *parts, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count;) {
        Part part = parts[i];
        for (i++; i < count && parts[i].term == part.term; i++)
            part.coef = guarded(store, checked_add(part.coef, parts[i].coef));
        if (part.coef)
            parts[kept++] = part;
    }
    return kept;
}

static const Term *add_tables(Store *store, const Part *parts, size_t count) {
    uint32_t decision = parts[0].term->support[0];
    size_t span = (size_t)range_span(decision_bounds(store, decision));
    int64_t total[SMALL_SPAN] = {0};
    int64_t values[SMALL_SPAN];
    for (size_t i = 0; i < count; i++) {
        term_values(store, parts[i].term, decision, values);
        for (size_t v = 0; v < span; v++)
            total[v] = guarded(store, checked_add(total[v], checked_mul(parts[i].coef, values[v])));
    }
    return term_tabulated(store, decision, total);
}

static size_t merge_tables(Sum *sum, Part *parts, size_t count) {
    size_t kept = 0;
    for (size_t i = 0, end; i < count; i = end) {
        for (end = i + 1; end < count && anchor(parts[end].term) == anchor(parts[i].term); end++)
            continue;
        if (end == i + 1 || !term_is_unary(sum->store, parts[i].term)) {
            while (i < end)
                parts[kept++] = parts[i++];
            continue;
        }
        const Term *merged = add_tables(sum->store, parts + i, end - i);
        if (merged->op == OP_CONST || merged->op == OP_SUM)
            sum->constant = guarded(sum->store, checked_add(sum->constant, merged->constant));
        if (merged->op != OP_CONST)
            parts[kept++] = merged->op == OP_SUM ? merged->parts[0] : (Part){merged, 1};
    }
    return kept;
}

const Term *sum_end(Sum *sum) {
    Store *store = sum->store;
    assert(store->stack.count >= sum->base); /* sums nest */
    size_t count = store->stack.count - sum->base;
    if (count == 0)
        return term_const(store, sum->constant);
    Part *parts = store->stack.items + sum->base;
    store->work += 2 * (int64_t)count;
    sort_parts(parts, count);
    count = merge_tables(sum, parts, merge_like_terms(store, parts, count));
    store->stack.count = sum->base;
    if (count == 0)
        return term_const(store, sum->constant);
    if (count == 1 && parts[0].coef == 1 && sum->constant == 0)
        return parts[0].term;
    return store_node(store, OP_SUM, sum->constant, NULL, parts, count);
}

const Term *term_linear(Store *store, int64_t scale, const Term *term, int64_t offset) {
    if (scale == 1 && offset == 0)
        return term;
    Sum sum = sum_begin(store);
    sum.constant = guarded(store, offset);
    sum_add(&sum, scale, term);
    return sum_end(&sum);
}

static const Term *add_scaled(Store *store, const Term *a, int64_t coef, const Term *b) {
    Sum sum = sum_begin(store);
    sum_add(&sum, 1, a);
    sum_add(&sum, coef, b);
    return sum_end(&sum);
}

const Term *term_add(Store *store, const Term *a, const Term *b) {
    return add_scaled(store, a, 1, b);
}

const Term *term_sub(Store *store, const Term *a, const Term *b) {
    return a == b ? store->zero : add_scaled(store, a, -1, b);
}

const Term *term_total(Store *store, const Term *const *terms, size_t count) {
    Sum sum = sum_begin(store);
    for (size_t i = 0; i < count; i++)
        sum_add(&sum, 1, terms[i]);
    return sum_end(&sum);
}

Affine term_affine(Store *store, const Term *term) {
    if (term->op != OP_SUM)
        return (Affine){term, 1, 0};
    if (term->count == 1)
        return (Affine){term_part(term, 0), term->parts[0].coef, term->constant};
    int64_t scale = 0;
    for (size_t i = 0; i < term->count && scale != 1; i++)
        scale = gcd64(scale, term->parts[i].coef);
    scale *= sign64(term->parts[0].coef);
    if (scale == 0 || (scale == 1 && term->constant == 0))
        return (Affine){term, 1, 0};
    size_t base = store->stack.count;
    for (size_t i = 0; i < term->count; i++)
        VEC_PUSH(&store->stack, (Part){term_part(term, i), term->parts[i].coef / scale});
    store->stack.count = base;
    const Term *core = store_node(store, OP_SUM, 0, NULL, store->stack.items + base, term->count);
    return (Affine){core, scale, term->constant};
}
