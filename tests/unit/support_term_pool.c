#include "tests/unit/support_term_pool.h"

int64_t pool_number(TermPool *pool, int64_t lo, int64_t hi) {
    return lo + (int64_t)rng_below(&pool->rng, (uint64_t)(hi - lo + 1));
}

const Term *pool_pick(TermPool *pool) {
    return pool->terms.items[pool_number(pool, 0, (int64_t)pool->terms.count - 1)];
}

const Term *pool_condition(TermPool *pool, const Term *term) {
    if (term_is_bool(term))
        return pool_number(pool, 0, 1) ? term : term_not(pool->store, term);
    Range ranges[3];
    size_t count = (size_t)pool_number(pool, 1, 3);
    for (size_t i = 0; i < count; i++) {
        int64_t lo = pool_number(pool, term->bounds.lo, term->bounds.hi);
        ranges[i] = (Range){lo, lo + pool_number(pool, 0, 1) * pool_number(pool, 0, 4)};
    }
    const Term *in = term_in(pool->store, term, intset_of_ranges(&pool->store->arena, ranges, count));
    return pool_number(pool, 0, 1) ? in : term_not(pool->store, in);
}

const Term *pool_new_term(TermPool *pool) {
    Store *store = pool->store;
    const Term *parts[] = {pool_pick(pool), pool_pick(pool), pool_pick(pool), pool_pick(pool)};
    Op extremum = pool_number(pool, 0, 1) ? OP_MIN : OP_MAX;
    int64_t values[5];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = pool_number(pool, -1, 2);
    switch (pool_number(pool, 0, 10)) {
    case 0:
        return term_linear(store, values[0], parts[0], values[1]);
    case 1:
        return term_add(store, parts[0], term_linear(store, values[0], parts[1], values[1]));
    case 2:
        return term_extremum(store, extremum, parts, 3);
    case 3:
        return term_lookup(store, parts[0], values[0], store_data(store, values, COUNT_OF(values)));
    case 4:
        return term_element(store, parts[0], values[0], parts + 1, 3);
    case 5:
        return term_binary(store, OP_TIMES, parts[0], parts[1]);
    case 6:
        return term_binary(store, (Op)pool_number(pool, OP_DIV, OP_POW), parts[0], term_const(store, 2));
    case 7:
        return term_abs(store, term_sub(store, parts[0], parts[1]));
    case 8:
        return pool_condition(pool, parts[0]);
    default:
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            parts[i] = pool_condition(pool, parts[i]);
        return term_extremum(store, extremum, parts, (size_t)pool_number(pool, 2, 3));
    }
}
