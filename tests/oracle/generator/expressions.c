#include "tests/oracle/generator/expressions.h"

#include <inttypes.h>
#include <string.h>

/* Keeps every value far from overflowing the checker. */
enum { FACTOR_LIMIT = 1000, ENVELOPE_SPAN = 20 };

Value as_int(Builder *b, Value value) {
    return value.type == TYPE_BOOL ? define(b, TYPE_INT, BOOLEAN, "bool2int(%s,@)", value.text) : value;
}

Row as_ints(Builder *b, const Row *row) {
    Row ints = {0};
    for (size_t i = 0; i < row->count; i++)
        row_add(&ints, as_int(b, row->at[i]));
    return ints;
}

Range hull_of(const Row *row) {
    Range hull = row->count ? row->at[0].bounds : (Range){0, 0};
    for (size_t i = 1; i < row->count; i++)
        hull = range_hull(hull, row->at[i].bounds);
    return hull;
}

Row ones(Builder *b, size_t count) {
    Row row = {0};
    Value one = constant(b, 1);
    for (size_t i = 0; i < count; i++)
        row_add(&row, one);
    return row;
}

Value weighted_sum(Builder *b, const Row *weights, const Row *terms, int64_t offset) {
    Range bounds = {offset, offset};
    int64_t sign = chance(b, 50) ? 1 : -1;
    Row coefs = {0};
    Row ints = as_ints(b, terms);
    ints.count = (size_t)min64((int64_t)ints.count, ROW_LIMIT - 1);
    for (size_t i = 0; i < ints.count; i++) {
        bounds = range_add(bounds, range_scale(ints.at[i].bounds, weights->at[i].bounds.lo));
        row_add(&coefs, constant(b, sign * weights->at[i].bounds.lo));
    }
    row_add(&coefs, constant(b, hazard(b) && chance(b, 30) ? -2 * sign : -sign));
    row_add(&ints, (Value){"@", TYPE_INT, bounds});
    return define(b, TYPE_INT, bounds, "int_lin_eq(%s,%s,%" PRId64 ")", literal(b, &coefs), literal(b, &ints),
                  -sign * offset);
}

Value sum_of(Builder *b, const Row *terms) {
    Row weights = ones(b, terms->count);
    return weighted_sum(b, &weights, terms, 0);
}

Value combine(Builder *b, Value x, int64_t factor, Value y, int64_t offset) {
    return weighted_sum(b, &(Row){{constant(b, 1), constant(b, factor)}, 2}, &(Row){{x, y}, 2}, offset);
}

void post_linear(Builder *b, const char *relation, const Row *weights, const Row *terms, int64_t bound) {
    bool booleans = b->native && strcmp(relation, "ne") != 0 && chance(b, 30);
    for (size_t i = 0; i < terms->count; i++)
        booleans &= terms->at[i].type == TYPE_BOOL;
    Row operands = booleans ? *terms : as_ints(b, terms);
    post(b, "%s_lin_%s(%s,%s,%" PRId64 ")", booleans ? "bool" : "int", relation, literal(b, weights),
         list(b, &operands), bound);
}

void post_before(Builder *b, Value x, int64_t gap, Value y) {
    x = as_int(b, x);
    y = as_int(b, y);
    if ((gap == 0 || gap == 1) && chance(b, 40))
        post(b, "int_%s(%s,%s)", gap ? "lt" : "le", x.text, y.text);
    else
        post(b, "int_lin_le([1,-1],[%s,%s],%" PRId64 ")", x.text, y.text, -gap);
}

static Value extremum(Builder *b, const Row *terms, bool greatest) {
    Row ints = as_ints(b, terms);
    Value result = ints.at[0];
    bool whole = b->native && ints.count > 2;
    for (size_t i = 1; i < ints.count; i++) {
        int64_t (*choose)(int64_t, int64_t) = greatest ? max64 : min64;
        result.bounds = (Range){choose(result.bounds.lo, ints.at[i].bounds.lo),
                                choose(result.bounds.hi, ints.at[i].bounds.hi)};
        if (!whole)
            result = define(b, TYPE_INT, result.bounds, "int_%s(%s,%s,@)", greatest ? "max" : "min",
                            result.text, ints.at[i].text);
    }
    if (!whole)
        return result;
    return define(b, TYPE_INT, result.bounds, "array_int_%s(@,%s)", greatest ? "maximum" : "minimum",
                  list(b, &ints));
}

Value maximum(Builder *b, const Row *terms) {
    return extremum(b, terms, true);
}

Value minimum(Builder *b, const Row *terms) {
    return extremum(b, terms, false);
}

Value envelope(Builder *b, const Row *terms, int sign) {
    Range bounds = hull_of(terms);
    if (!range_within(bounds, (Range){-ENVELOPE_SPAN, ENVELOPE_SPAN}))
        return extremum(b, terms, sign > 0);
    Value value = declare(b, TYPE_INT, bounds, domain_for(b, bounds), chance(b, 50) ? " :: output_var" : "");
    for (size_t i = 0; i < terms->count; i++) {
        if (hazard(b))
            post(b, "int_lin_le([%d,%d],[%s,%s],0)", sign, -2 * sign, as_int(b, terms->at[i]).text,
                 value.text);
        else
            post_before(b, sign > 0 ? terms->at[i] : value, 0, sign > 0 ? value : terms->at[i]);
    }
    if (hazard(b))
        row_add(&b->results, value);
    return value;
}

static int64_t magnitude(Value value) {
    return max64(abs64(value.bounds.lo), abs64(value.bounds.hi));
}

Value absolute(Builder *b, Value x) {
    return define(b, TYPE_INT, (Range){0, magnitude(x)}, "int_abs(%s,@)", as_int(b, x).text);
}

Value product(Builder *b, Value x, Value y) {
    x = as_int(b, x);
    y = as_int(b, y);
    if (magnitude(x) > FACTOR_LIMIT || magnitude(y) > FACTOR_LIMIT)
        return x;
    return define(b, TYPE_INT, range_mul(x.bounds, y.bounds), "int_times(%s,%s,@)", x.text, y.text);
}

Value element(Builder *b, Value index, int64_t first, const Row *items) {
    index = first == 1 ? as_int(b, index)
                       : weighted_sum(b, &(Row){{constant(b, 1)}, 1}, &(Row){{index}, 1}, 1 - first);
    Row entries = as_ints(b, items);
    entries.count -= entries.count > 1 && hazard(b);
    bool fixed = true;
    for (size_t i = 0; i < entries.count; i++)
        fixed &= entries.at[i].text[0] != 'v';
    return define(b, TYPE_INT, hull_of(&entries), "array_%sint_element(%s,%s,@)", fixed ? "" : "var_",
                  index.text, list(b, &entries));
}

const char *reification(Builder *b, bool positive) {
    return b->half_reify && (positive || hazard(b)) ? "_imp" : "_reif";
}

Value compare(Builder *b, const char *relation, Value x, int64_t gap, Value y, bool positive) {
    const char *form = reification(b, positive);
    x = as_int(b, x);
    y = as_int(b, y);
    if (gap == 0)
        return define(b, TYPE_BOOL, BOOLEAN, "int_%s%s(%s,%s,@)", relation, form, x.text, y.text);
    bool strict = strcmp(relation, "lt") == 0;
    return define(b, TYPE_BOOL, BOOLEAN, "int_lin_%s%s([1,-1],[%s,%s],%" PRId64 ",@)",
                  strict ? "le" : relation, form, x.text, y.text, -gap - strict);
}

Value connect(Builder *b, const char *connective, const Row *conditions) {
    if (conditions->count == 2 && chance(b, 15))
        return define(b, TYPE_BOOL, BOOLEAN, "bool_%s(%s,%s,@)", connective, conditions->at[0].text,
                      conditions->at[1].text);
    return define(b, TYPE_BOOL, BOOLEAN, "array_bool_%s(%s,@)", connective, list(b, conditions));
}

void require_any(Builder *b, const Row *conditions) {
    if (conditions->count == 1 && chance(b, 50))
        post(b, "bool_eq(%s,true)", conditions->at[0].text);
    else if (chance(b, 50))
        post(b, "array_bool_or(%s,true)", list(b, conditions));
    else
        post(b, "bool_clause(%s,[])", list(b, conditions));
}
