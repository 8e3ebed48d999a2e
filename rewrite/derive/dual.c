/* An objective over x, stated over the inverse y by the identity (x[a] = u) = (y[u] = a). */
#include "rewrite/derive/viewpoint.h"

/* An objective that ties places further apart than this, counted round, is no simpler over the inverse. */
enum { NEIGHBOURHOOD = 2, DUAL_WORK = 6000000 };

typedef struct {
    Store *store;
    const Side *x, *y;
    Terms terms;     /* the result is their sum */
    int64_t **pairs; /* per pair of places u < v: a table by the indices of the items there, or NULL */

} Dual;

static const Term *place_variable(const Dual *dual, size_t place) {
    return store_at(dual->store, dual->y->items[place].decision)->term;
}

static const Term *is_at(const Dual *dual, size_t item, size_t place) {
    return term_between(dual->store, place_variable(dual, place), dual->x->items[item].label,
                        dual->x->items[item].label);
}

static void add(Dual *dual, int64_t coef, const Term *term) {
    term = term_linear(dual->store, coef, term, 0);
    VEC_PUSH(&dual->terms, term);
}

/* False if the item cannot be there. */
static bool put(Dual *dual, size_t item, size_t place) {
    uint32_t decision = dual->x->items[item].decision;
    dual->store->valuation.items[decision] = dual->y->items[place].label;
    return intset_contains(store_at(dual->store, decision)->domain, dual->y->items[place].label);
}

static void add_unary(Dual *dual, Part part, size_t item) {
    for (size_t place = 0; place < dual->y->count; place++)
        if (put(dual, item, place))
            add(dual, checked_mul(part.coef, term_value(part.term, dual->store->valuation.items)),
                is_at(dual, item, place));
}

static bool add_binary(Dual *dual, Part part, size_t a, size_t b) {
    size_t n = dual->y->count;
    put(dual, a, 0);
    put(dual, b, n / 2);
    const int64_t *valuation = dual->store->valuation.items;
    int64_t apart = term_value(part.term, valuation);
    add(dual, part.coef, term_const(dual->store, apart));
    dual->store->work += (int64_t)(n * n) * part.term->size;
    for (size_t u = 0; u < n; u++) {
        for (size_t v = 0; v < n; v++) {
            if (u == v || !put(dual, a, u) || !put(dual, b, v) || term_value(part.term, valuation) == apart)
                continue;
            int64_t **table = &dual->pairs[u < v ? u * n + v : v * n + u];
            size_t distance = u < v ? v - u : u - v;
            if (distance > NEIGHBOURHOOD && n - distance > NEIGHBOURHOOD)
                return false;
            *table = *table ? *table : ARENA_NEW(&dual->store->scratch, int64_t, n * n);
            int64_t *entry = &(*table)[u < v ? a * n + b : b * n + a];
            *entry = checked_add(*entry, checked_mul(part.coef, term_value(part.term, valuation) - apart));
        }
    }
    return true;
}

static void add_pair_table(Dual *dual, size_t u, size_t v) {
    Store *store = dual->store;
    size_t n = dual->x->count;
    int64_t lo = dual->x->items[0].label;
    int64_t span = dual->x->items[n - 1].label - lo + 1;
    int64_t *values = ARENA_NEW(&store->scratch, int64_t, (size_t)(span * span));
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b < n; b++)
            values[(dual->x->items[a].label - lo) * span + dual->x->items[b].label - lo] =
                dual->pairs[u * n + v][a * n + b];
    const Term *index =
        term_add(store, term_linear(store, span, place_variable(dual, u), 0), place_variable(dual, v));
    add(dual, 1, term_lookup(store, index, lo * span + lo, store_data(store, values, (size_t)(span * span))));
}

/* The labels of the operands of a minimum or maximum, if they are all items. */
static bool items_of(Dual *dual, const Term *extremum, IntSet *items) {
    Range *labels = ARENA_NEW(&dual->store->scratch, Range, extremum->count);
    for (size_t i = 0; i < extremum->count; i++) {
        const Term *operand = term_part(extremum, i);
        size_t item = operand->op == OP_VAR ? side_index(dual->x, operand->support[0]) : dual->x->count;
        if (item == dual->x->count)
            return false;
        labels[i] = (Range){dual->x->items[item].label, dual->x->items[item].label};
    }
    *items = intset_of_ranges(&dual->store->scratch, labels, extremum->count);
    return extremum->op == OP_MIN || extremum->op == OP_MAX;
}

/* Whether one of the items has a place whose label is in the range. */
static const Term *some_within(Dual *dual, IntSet items, Range labels) {
    const Term **cases = ARENA_NEW(&dual->store->scratch, const Term *, dual->y->count);
    size_t count = 0;
    for (size_t place = 0; place < dual->y->count; place++)
        if (range_within((Range){dual->y->items[place].label, dual->y->items[place].label}, labels))
            cases[count++] = term_in(dual->store, place_variable(dual, place), items);
    return term_extremum(dual->store, OP_MAX, cases, count);
}

/* The last place of some items is the first place, plus each step that one of them is beyond. */
static bool add_extremum(Dual *dual, Part part) {
    IntSet items;
    if (!items_of(dual, part.term, &items))
        return false;
    const Member *places = dual->y->items;
    bool last = part.term->op == OP_MAX;
    for (size_t k = 1; k < dual->y->count; k++) {
        Range beyond = last ? (Range){places[k].label, INFINITE} : (Range){-INFINITE, places[k - 1].label};
        add(dual, checked_mul(last ? part.coef : -part.coef, places[k].label - places[k - 1].label),
            some_within(dual, items, beyond));
    }
    add(dual, part.coef, term_const(dual->store, places[last ? 0 : dual->y->count - 1].label));
    return true;
}

static bool add_part(Dual *dual, Part part) {
    const Term *term = part.term;
    size_t n = dual->x->count;
    if ((term->op == OP_MIN || term->op == OP_MAX) && !term_is_bool(term))
        return add_extremum(dual, part);
    if (term->arity == SUPPORT_MANY || term->size == UINT8_MAX)
        return false;
    size_t a = side_index(dual->x, term->support[0]);
    size_t b = term->arity == 2 ? side_index(dual->x, term->support[1]) : a;
    if (a == n && b == n)
        add(dual, part.coef, term);
    else if (a == b)
        add_unary(dual, part, a);
    else
        return a < n && b < n && add_binary(dual, part, a, b);
    return true;
}

/* f(x), x being a permutation with the inverse y  ==>  the same f as a sum of terms on a few neighbours in y
 */
const Term *rule_dual_objective(Viewpoint *viewpoint) {
    Store *store = viewpoint->store;
    const Term *objective = viewpoint->problem->objective;
    size_t n = viewpoint->sides[0].count;
    ArenaMark mark = arena_mark(&store->scratch);
    Dual dual = {.store = store,
                 .x = &viewpoint->sides[0],
                 .y = &viewpoint->sides[1],
                 .pairs = ARENA_NEW(&store->scratch, int64_t *, n * n)};
    int64_t work_end = store->work + DUAL_WORK;
    bool possible = objective->op == OP_SUM;
    for (size_t i = 0; i < objective->count && possible; i++)
        possible = add_part(&dual, objective->parts[i]) && store->work < work_end;
    for (size_t u = 0; u < n && possible; u++)
        for (size_t v = u + 1; v < n; v++)
            if (dual.pairs[u * n + v])
                add_pair_table(&dual, u, v);

    const Term *result = possible ? term_total(store, dual.terms.items, dual.terms.count) : NULL;
    VEC_FREE(&dual.terms);
    arena_rewind(&store->scratch, mark);
    return result && result->is_expressible && !store->overflow ? result : NULL;
}
