/* All that some constraints say of the same two small decisions, as one relation. Each of its forms removes
 * every value that has no support. */
#include "emit/lower/lowering.h"

/* Costs are in propagators of a few variables. */
enum {
    ELEMENT_COST = 2,
    TABLE_COST = 3,
    ENTRIES_PER_COST = 256, /* of a native table */
    LITERALS_PER_COST = 16, /* of a clause */
    INDEX_COST = 1 << 20, /* of an equation that makes one index of two variables; any relation is cheaper */
};

typedef struct {
    const Term *variables[2];
    Integers values[2];
    bool *allowed; /* by rows, for the values of variables[0] */
} Pair;

static bool is_allowed(const Pair *pair, size_t side, size_t own, size_t other) {
    return pair->allowed[(side ? other : own) * pair->values[1].count + (side ? own : other)];
}

static int64_t size_of(const Store *store, uint32_t decision) {
    return intset_size(store_at(store, decision)->domain);
}

bool is_on_a_pair(const Store *store, const Term *db) {
    if (db->arity != 2 || db->size == UINT8_MAX)
        return false;
    const Decision *x = store_at(store, db->support[0]);
    const Decision *y = store_at(store, db->support[1]);
    return decision_is_small(x) && decision_is_small(y) &&
           intset_size(x->domain) + intset_size(y->domain) > 4 &&
           intset_size(x->domain) * intset_size(y->domain) <= SMALL_AREA;
}

/* A condition on one decision is mostly shared with other constraints. */
static int64_t separate_cost(const Term *term) {
    if (term->op == OP_TABLE2)
        return INDEX_COST;
    if (term->arity < 2 && term_is_bool(term))
        return 0;
    int64_t cost = term->op == OP_TABLE ? ELEMENT_COST : term->count && term->op != OP_SUM;
    bool takes_integers = term->op == OP_SUM && !term_is_bool(term);
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        cost += separate_cost(part) + (takes_integers && part->count && term_is_bool(part));
    }
    return cost;
}

static int64_t relation_cost(const Lowering *lowering, const Term *db) {
    int64_t rows = size_of(lowering->store, db->support[0]);
    int64_t columns = size_of(lowering->store, db->support[1]);
    if (min64(rows, columns) <= 2)
        return TABLE_COST;
    if (native_exists(lowering, NATIVE_TABLE_INT))
        return TABLE_COST + rows * columns / ENTRIES_PER_COST;
    /* Support clauses remove more values than nogoods do, and so count half. */
    return (rows + columns + rows * columns / LITERALS_PER_COST) / 2;
}

bool pair_pays(const Lowering *lowering, const Terms *dbs) {
    int64_t cost = 0;
    VEC_EACH (db, dbs)
        cost += separate_cost(*db);
    return cost > relation_cost(lowering, dbs->items[0]);
}

static Pair pair_of(Store *store, const Terms *dbs) {
    Pair pair = {0};
    const uint32_t *support = dbs->items[0]->support;
    for (size_t side = 0; side < 2; side++) {
        pair.variables[side] = store_at(store, support[side])->term;
        VALUES_EACH (value, store_at(store, support[side])->domain)
            VEC_PUSH(&pair.values[side], value);
    }
    bool *entry = pair.allowed = ARENA_NEW(&store->scratch, bool, pair.values[0].count *pair.values[1].count);
    VEC_EACH (row, &pair.values[0])
        VEC_EACH (column, &pair.values[1]) {
            store->valuation.items[support[0]] = *row;
            store->valuation.items[support[1]] = *column;
            *entry = true;
            for (size_t i = 0; i < dbs->count && *entry; i++)
                *entry = term_value(dbs->items[i], store->valuation.items) != 0;
            entry++;
        }
    return pair;
}

static void post_table(Lowering *lowering, const Pair *pair) {
    Integers rows = {0};
    for (size_t r = 0; r < pair->values[0].count; r++)
        for (size_t c = 0; c < pair->values[1].count; c++)
            if (is_allowed(pair, 0, r, c)) {
                VEC_PUSH(&rows, pair->values[0].items[r]);
                VEC_PUSH(&rows, pair->values[1].items[c]);
            }
    if (rows.count == 0) {
        lower_refuse(lowering);
    } else if (rows.count < 2 * pair->values[0].count * pair->values[1].count) {
        Expr variables[2];
        for (size_t side = 0; side < 2; side++)
            variables[side] = lower_integer(lowering, pair->variables[side]);
        table_post(lowering, variables, 2, &rows);
    }
    VEC_FREE(&rows);
}

static const Term *has_value(Store *store, const Pair *pair, size_t side, size_t index) {
    int64_t value = pair->values[side].items[index];
    return term_between(store, pair->variables[side], value, value);
}

/* With two values on this side, each needs one condition on the other. */
static void post_implications(Lowering *lowering, const Pair *pair, size_t side) {
    Store *store = lowering->store;
    const Integers *others = &pair->values[!side];
    for (size_t own = 0; own < pair->values[side].count; own++) {
        int64_t allowed[SMALL_SPAN] = {0};
        for (size_t i = 0; i < others->count; i++)
            allowed[others->items[i] - others->items[0]] = is_allowed(pair, side, own, i);
        const Term *support = term_tabulated(store, pair->variables[!side]->support[0], allowed);
        condition_post(lowering, term_or(store, term_not(store, has_value(store, pair, side, own)), support));
    }
}

/* How many values of the other side do not go with this one; `last` gets one of them. */
static size_t count_conflicts(const Pair *pair, size_t side, size_t own, size_t *last) {
    size_t count = 0;
    for (size_t i = 0; i < pair->values[!side].count; i++)
        if (!is_allowed(pair, side, own, i)) {
            *last = i;
            count++;
        }
    return count;
}

/* The value is not taken, or one of its supports is. A single conflict says the same in two literals. */
static void post_support(Lowering *lowering, const Pair *pair, size_t side, size_t own) {
    Store *store = lowering->store;
    size_t conflict = 0;
    size_t back = 0;
    size_t conflicts = count_conflicts(pair, side, own, &conflict);
    if (conflicts == 0 || (conflicts == 1 && side == 1 && count_conflicts(pair, 0, conflict, &back) == 1))
        return;
    Literal literals[SMALL_SPAN + 1];
    size_t count = 0;
    literals[count++] = negation(lower_literal(lowering, has_value(store, pair, side, own)));
    if (conflicts == 1)
        literals[count++] = negation(lower_literal(lowering, has_value(store, pair, !side, conflict)));
    for (size_t i = 0; conflicts > 1 && i < pair->values[!side].count; i++)
        if (is_allowed(pair, side, own, i))
            literals[count++] = lower_literal(lowering, has_value(store, pair, !side, i));
    post_literals(lowering, literals, count);
}

void pair_post(Lowering *lowering, const Terms *dbs) {
    Pair pair = pair_of(lowering->store, dbs);
    size_t narrow = pair.values[1].count < pair.values[0].count;
    if (pair.values[narrow].count <= 2) {
        post_implications(lowering, &pair, narrow);
    } else if (native_exists(lowering, NATIVE_TABLE_INT)) {
        post_table(lowering, &pair);
    } else {
        for (size_t side = 0; side < 2; side++)
            for (size_t own = 0; own < pair.values[side].count; own++)
                post_support(lowering, &pair, side, own);
    }
    VEC_FREE(&pair.values[0]);
    VEC_FREE(&pair.values[1]);
}
