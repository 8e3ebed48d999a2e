#include "tests/oracle/generator/shapes.h"

#include <inttypes.h>

enum { TABLE_SPAN = 8, GROUP_LIMIT = 12 };

static int64_t form(Builder *b, int64_t lo, int64_t hi) {
    return lo + (int64_t)rng_below(&b->shape, (uint64_t)max64(1, hi - lo + 1));
}

/* A number of the form, which by hazard differs between repeats. */
static int64_t number(Builder *b, int64_t lo, int64_t hi) {
    int64_t value = form(b, lo, hi);
    return hazard(b) ? pick(b, lo, hi) : value;
}

static Value leaf(Builder *b, const Row *leaves) {
    return leaves->at[rng_below(&b->shape, leaves->count)];
}

static Value near(Builder *b, Value x) {
    return constant(b, number(b, x.bounds.lo, min64(x.bounds.hi, x.bounds.lo + TABLE_SPAN)));
}

/* Builds on each leaf in turn, so that the result is symmetric in them. */
static Row each_leaf(Builder *b, const Row *leaves, int depth, bool conditions, bool positive) {
    Rng shape = b->shape;
    Row row = {0};
    for (size_t i = 0; i < leaves->count; i++) {
        Row one = {{leaves->at[i]}, 1};
        b->shape = shape;
        row_add(&row, conditions ? shaped_bool(b, &one, depth, positive) : shaped_int(b, &one, depth));
    }
    return row;
}

static Value lookup(Builder *b, Value index) {
    Rng entries = {rng_next(&b->shape)};
    Row table = {0};
    for (int64_t i = 0; i < min64(range_span(index.bounds), ROW_LIMIT); i++)
        row_add(&table, constant(b, (int64_t)rng_below(&entries, 4)));
    return element(b, index, index.bounds.lo, &table);
}

static Value partial_operation(Builder *b, Value x, Value y) {
    const char *const names[] = {"div", "mod", "pow"};
    int64_t most = max64(1, max64(abs64(x.bounds.lo), abs64(x.bounds.hi)));
    int64_t kind = form(b, 0, 2);
    if (kind == 2 && (most > 5 || y.bounds.hi > 3))
        kind = 0;
    most = kind == 2 ? most * most * most : most;
    Range bounds = {x.bounds.lo >= 0 && y.bounds.lo >= 0 ? 0 : -most, most};
    x = as_int(b, x);
    return define(b, TYPE_INT, bounds, "int_%s(%s,%s,@)", names[kind], x.text, as_int(b, y).text);
}

static Value binary_int(Builder *b, const Row *leaves, int depth) {
    Value x = shaped_int(b, leaves, depth - 1);
    Value y = form(b, 0, 2) ? shaped_int(b, leaves, depth - 1) : constant(b, number(b, -1, 3));
    switch (form(b, 0, 6)) {
    case 0:
        return product(b, x, y);
    case 1:
        return partial_operation(b, x, y);
    case 2:
        return maximum(b, &(Row){{x, y}, 2});
    case 3:
        return minimum(b, &(Row){{x, y}, 2});
    case 4:
        return absolute(b, combine(b, x, -1, y, 0));
    default:
        return combine(b, x, form(b, 0, 1) ? 2 : -1, y, 0);
    }
}

Value shaped_int(Builder *b, const Row *leaves, int depth) {
    int64_t kind = depth > 0 ? form(b, 0, 9) : 0;
    if (kind == 0)
        return leaf(b, leaves);
    if (kind <= 2)
        return shaped_bool(b, leaves, depth - 1, form(b, 0, 1));
    if (kind == 3)
        return lookup(b, shaped_int(b, leaves, depth - 1));
    if (kind == 4) {
        Value index = leaf(b, leaves);
        Row items = {0};
        for (int64_t i = 0; i < min64(range_span(index.bounds), TABLE_SPAN); i++)
            row_add(&items, leaves->at[(size_t)i % leaves->count]);
        return element(b, index, index.bounds.lo, &items);
    }
    if (kind > 6)
        return binary_int(b, leaves, depth);
    Row terms = each_leaf(b, leaves, depth - 1, false, false);
    return kind == 5 ? sum_of(b, &terms) : form(b, 0, 1) ? maximum(b, &terms) : minimum(b, &terms);
}

static Value comparison(Builder *b, const Row *leaves, int depth, bool positive) {
    const char *const relations[] = {"eq", "ne", "ne", "le", "le", "lt"};
    size_t first = rng_below(&b->shape, leaves->count);
    Value x = depth ? shaped_int(b, leaves, depth) : leaves->at[first];
    int64_t kind = form(b, 0, leaves->count > 1 ? 6 : 3);
    const char *relation = relations[form(b, 0, COUNT_OF(relations) - 1)];
    if (x.type == TYPE_BOOL && kind < 2)
        return x;
    if (kind == 0) {
        Rng noise = b->rng;
        b->rng.state = rng_next(&b->shape);
        const char *set = subset(b, x.bounds);
        b->rng = noise;
        x = as_int(b, x);
        return define(b, TYPE_BOOL, BOOLEAN, "set_in%s(%s,%s,@)", reification(b, positive), x.text, set);
    }
    if (kind == 1)
        return compare(b, relation, near(b, x), 0, x, positive);
    if (kind <= 3)
        return compare(b, relation, x, 0, near(b, x), positive);
    return compare(b, relation, x, kind == 4 ? number(b, -2, 2) : 0, leaves->at[(first + 1) % leaves->count],
                   positive);
}

Value shaped_bool(Builder *b, const Row *leaves, int depth, bool positive) {
    int64_t kind = depth > 0 ? form(b, 0, 8) : 0;
    if (kind <= 2)
        return comparison(b, leaves, depth, positive);
    if (kind == 3) {
        Row conditions = each_leaf(b, leaves, depth - 1, true, positive);
        return connect(b, form(b, 0, 2) ? "or" : "and", &conditions);
    }
    Value p = shaped_bool(b, leaves, depth - 1, positive && kind <= 6);
    if (kind == 8)
        return define(b, TYPE_BOOL, BOOLEAN, "bool_not(%s,@)", p.text);
    Value q = shaped_bool(b, leaves, depth - 1, positive && kind <= 5);
    if (kind <= 5)
        return connect(b, kind == 4 ? "or" : "and", &(Row){{p, q}, 2});
    const char *suffix = reification(b, positive);
    if (kind == 6)
        return define(b, TYPE_BOOL, BOOLEAN, "bool_clause%s([%s],[%s],@)", suffix, p.text, q.text);
    const char *const names[] = {"bool_xor", "bool_eq_reif", "bool_le_reif", "bool_lt_reif"};
    return define(b, TYPE_BOOL, BOOLEAN, "%s(%s,%s,@)", names[form(b, 0, 3)], p.text, q.text);
}

void shaped_constraint(Builder *b, const Row *leaves) {
    int64_t kind = form(b, 0, 5);
    if (kind <= 1) {
        Row terms = each_leaf(b, leaves, (int)kind, false, false);
        Row weights = {0};
        Range reach = {0, 0};
        int64_t sign = form(b, 0, 2) ? 1 : -1;
        bool equal = form(b, 0, 1);
        for (size_t i = 0; i < terms.count; i++) {
            row_add(&weights, constant(b, equal ? sign : number(b, -1, 3)));
            reach = range_add(reach, range_scale(terms.at[i].bounds, weights.at[i].bounds.lo));
        }
        const char *const relations[] = {"le", "le", "le", "le", "eq", "ne"};
        const char *relation = relations[form(b, 0, COUNT_OF(relations) - 1)];
        post_linear(b, relation, &weights, &terms, reach.lo + range_span(reach) * number(b, 4, 8) / 10);
    } else if (kind == 2) {
        Value p = shaped_bool(b, leaves, 0, true);
        post(b, "bool_clause([%s],[%s])", p.text, shaped_bool(b, leaves, (int)form(b, 0, 1), false).text);
    } else {
        Row conditions = {0};
        for (int64_t i = kind == 3 ? 1 : 0; i < 2; i++)
            row_add(&conditions, shaped_bool(b, leaves, (int)form(b, 0, 1), true));
        require_any(b, &conditions);
    }
}

/* Group `index` of the pattern, which is empty past the last. */
static Row group_of(const Row *row, Pattern pattern, size_t index) {
    size_t n = row->count;
    size_t width = pattern == OVER_ALL ? n : (size_t)pattern + 1;
    if (pattern == OVER_RING && index < n)
        return (Row){{row->at[index], row->at[(index + 1) % n]}, 2};
    if (pattern == OVER_PAIRS)
        for (size_t j = 1; j < n; index -= j++)
            if (index < j)
                return (Row){{row->at[index], row->at[j]}, 2};
    bool sliding = pattern != OVER_RING && pattern != OVER_PAIRS;
    return row_slice(row, index, 1, sliding && index + width <= n ? width : 0);
}

static Row repeat(Builder *b, const Row *row, Pattern pattern, bool as_terms) {
    Rng shape = b->shape;
    Row terms = {0};
    for (size_t i = 0; i < GROUP_LIMIT; i++) {
        Row group = group_of(row, pattern, i);
        if (group.count == 0 || hazard(b))
            continue;
        b->shape = shape;
        if (as_terms)
            row_add(&terms, shaped_int(b, &group, (int)form(b, 1, 2)));
        else
            shaped_constraint(b, &group);
    }
    return terms;
}

void post_over(Builder *b, const Row *row, Pattern pattern) {
    repeat(b, row, pattern, false);
}

Row terms_over(Builder *b, const Row *row, Pattern pattern) {
    Row terms = repeat(b, row, pattern, true);
    return terms.count ? terms : *row;
}
