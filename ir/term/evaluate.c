/* What each operator computes: on values, on bounds, and in which direction. */
#include "ir/term/globals.h"

static int64_t power(int64_t base, int64_t exponent) {
    if (exponent < 0)
        return 0;
    if (abs64(base) <= 1)
        return exponent == 0 || (base == -1 && exponent % 2 == 0) ? 1 : base;
    int64_t result = 1;
    for (int64_t i = 0; i < exponent && !is_infinite(result); i++)
        result = checked_mul(result, base);
    return result;
}

static int64_t binary_value(Op op, int64_t a, int64_t b) {
    switch (op) {
    case OP_TIMES:
        return checked_mul(a, b);
    case OP_DIV:
        return b ? a / b : 0;
    case OP_MOD:
        return b ? a % b : 0;
    default:
        return power(a, b);
    }
}

static size_t position(const Term *term, int64_t index, size_t count) {
    return (size_t)clamp64(index - term->constant, 0, (int64_t)count - 1);
}

static int64_t table2_entry(const Term *term, int64_t x, int64_t y) {
    Range rows = term_part(term, 0)->bounds;
    Range columns = term_part(term, 1)->bounds;
    return term->data->values[(clamp64(x, rows.lo, rows.hi) - rows.lo) * range_span(columns) +
                              clamp64(y, columns.lo, columns.hi) - columns.lo];
}

static int64_t part_value(const Term *term, size_t slot, const int64_t *values) {
    const Term *part = term_part(term, slot);
    return part->op == OP_VAR ? values[part->constant] : term_value(part, values);
}

static int64_t fold(const Term *term, size_t slot, int64_t so_far, int64_t value) {
    if (term->op == OP_SUM)
        return checked_add(so_far, checked_mul(term->parts[slot].coef, value));
    return term->op == OP_MIN ? min64(so_far, value) : max64(so_far, value);
}

static int64_t folded_value(const Term *term, const int64_t *values) {
    int64_t result = term->op == OP_SUM ? term->constant : term->op == OP_MIN ? INFINITE : -INFINITE;
    for (size_t i = 0; i < term->count; i++)
        result = fold(term, i, result, part_value(term, i, values));
    return result;
}

int64_t term_value(const Term *term, const int64_t *values) {
    switch (term->op) {
    case OP_VAR:
        return values[term->constant];
    case OP_SUM:
    case OP_MIN:
    case OP_MAX:
        return folded_value(term, values);
    case OP_ELEMENT:
        return part_value(term, 1 + position(term, part_value(term, 0, values), term->count - 1), values);
    case OP_INDEX: {
        size_t slot = 0;
        while (slot + 1 < term->count && !part_value(term, slot, values))
            slot++;
        return (int64_t)slot + 1;
    }
    case OP_GLOBAL:
        return !global_properties(term)->holds || global_properties(term)->holds(term, values);
    case OP_LIST:
    case OP_OPAQUE:
        return 0;
    default: {
        int64_t operands[2] = {0, 0};
        for (size_t i = 0; i < term->count; i++)
            operands[i] = part_value(term, i, values);
        return term_compute(term, operands);
    }
    }
}

int64_t term_compute(const Term *term, const int64_t *operands) {
    int64_t result = term->op == OP_MIN || term->op == OP_MAX ? operands[0] : term->constant;
    switch (term->op) {
    case OP_CONST:
    case OP_SUM:
    case OP_MIN:
    case OP_MAX:
        for (size_t i = 0; i < term->count; i++)
            result = fold(term, i, result, operands[i]);
        return result;
    case OP_IN:
        return intset_contains(term_set(term), operands[0]);
    case OP_TABLE:
        return term->data->values[position(term, operands[0], term->data->count)];
    case OP_TABLE2:
        return table2_entry(term, operands[0], operands[1]);
    case OP_ELEMENT:
        return operands[1 + position(term, operands[0], term->count - 1)];
    case OP_ABS:
        return abs64(operands[0]);
    case OP_INDEX:
        while (result + 1 < term->count && !operands[result])
            result++;
        return result + 1;
    default:
        return binary_value(term->op, operands[0], operands[1]);
    }
}

static Range part_range(const Term *term, size_t slot, const Range *ranges) {
    return ranges ? ranges[term_part(term, slot)->id] : term_part(term, slot)->bounds;
}

static Range sum_range(const Term *sum, const Range *ranges) {
    Range result = {sum->constant, sum->constant};
    for (size_t i = 0; i < sum->count; i++)
        result = range_add(result, range_scale(part_range(sum, i, ranges), sum->parts[i].coef));
    return result;
}

static Range extremum_range(const Term *term, const Range *ranges) {
    Range least = part_range(term, 0, ranges);
    Range greatest = least;
    for (size_t i = 1; i < term->count; i++) {
        Range part = part_range(term, i, ranges);
        least = (Range){min64(least.lo, part.lo), min64(least.hi, part.hi)};
        greatest = (Range){max64(greatest.lo, part.lo), max64(greatest.hi, part.hi)};
    }
    return term->op == OP_MIN ? least : greatest;
}

/* Of OP_TABLE and OP_ELEMENT. */
static Range selection_range(const Term *term, const Range *ranges) {
    Range index = part_range(term, 0, ranges);
    size_t count = term->op == OP_TABLE ? term->data->count : term->count - 1;
    size_t last = position(term, index.hi, count);
    Range result = {INFINITE, -INFINITE};
    for (size_t i = position(term, index.lo, count); i <= last; i++) {
        int64_t entry = term->op == OP_TABLE ? saturate(term->data->values[i]) : 0;
        result = range_hull(result,
                            term->op == OP_TABLE ? (Range){entry, entry} : part_range(term, i + 1, ranges));
    }
    return range_sound(result);
}

static Range table2_range(const Term *term, const Range *ranges) {
    Range rows = part_range(term, 0, ranges);
    Range columns = part_range(term, 1, ranges);
    Range result = {INFINITE, -INFINITE};
    for (int64_t x = rows.lo; x <= rows.hi; x++) {
        for (int64_t y = columns.lo; y <= columns.hi; y++) {
            int64_t entry = table2_entry(term, x, y);
            result = range_hull(result, (Range){entry, entry});
        }
    }
    return result;
}

static int64_t magnitude(Range range) {
    return max64(abs64(range.lo), abs64(range.hi));
}

static Range binary_range(Op op, Range a, Range b) {
    if (a.lo == a.hi && b.lo == b.hi) {
        int64_t value = binary_value(op, a.lo, b.lo);
        return range_sound((Range){value, value});
    }
    if (op == OP_TIMES)
        return range_mul(a, b);
    if (op == OP_DIV && b.lo > 0 && range_finite(a))
        return (Range){min64(a.lo / b.lo, a.lo / b.hi), max64(a.hi / b.lo, a.hi / b.hi)};
    if (op == OP_DIV)
        return (Range){a.lo >= 0 && b.lo >= 0 ? 0 : -magnitude(a), magnitude(a)};
    if (op == OP_MOD) {
        int64_t most = range_finite(b) ? max64(0, magnitude(b) - 1) : INFINITE;
        return (Range){max64(min64(a.lo, 0), -most), min64(max64(a.hi, 0), most)};
    }
    int64_t most = max64(1, power(magnitude(a), b.hi));
    return (Range){a.lo >= 0 ? 0 : -most, most};
}

Range term_range(const Term *term, const Range *ranges) {
    switch (term->op) {
    case OP_CONST:
        return (Range){term->constant, term->constant};
    case OP_SUM:
        return sum_range(term, ranges);
    case OP_MIN:
    case OP_MAX:
        return extremum_range(term, ranges);
    case OP_IN: {
        Range part = part_range(term, 0, ranges);
        return (Range){intset_covers(term_set(term), part), intset_meets(term_set(term), part)};
    }
    case OP_TABLE:
    case OP_ELEMENT:
        return selection_range(term, ranges);
    case OP_TABLE2:
        return table2_range(term, ranges);
    case OP_ABS: {
        Range part = part_range(term, 0, ranges);
        return (Range){max64(0, max64(part.lo, -part.hi)), magnitude(part)};
    }
    case OP_INDEX:
        return (Range){1, term->count};
    case OP_GLOBAL:
        return (Range){0, 1};
    case OP_VAR:
    case OP_LIST:
    case OP_OPAQUE:
        return ANY_VALUE;
    default:
        return binary_range(term->op, part_range(term, 0, ranges), part_range(term, 1, ranges));
    }
}

static int table_direction(const Data *data) {
    bool rises = false;
    bool falls = false;
    for (size_t i = 1; i < data->count && !(rises && falls); i++) {
        rises |= data->values[i] > data->values[i - 1];
        falls |= data->values[i] < data->values[i - 1];
    }
    return rises - falls;
}

static int sign_of_range(Range range) {
    return range.lo >= 0 ? 1 : range.hi <= 0 ? -1 : 0;
}

int term_monotonicity(const Term *term, size_t slot) {
    switch (term->op) {
    case OP_SUM:
        return sign64(term->parts[slot].coef);
    case OP_MIN:
    case OP_MAX:
        return 1;
    case OP_IN: {
        IntSet set = term_set(term);
        return set.count == 1 ? is_infinite(set.ranges[0].hi) - is_infinite(set.ranges[0].lo) : 0;
    }
    case OP_TABLE:
        return table_direction(term->data);
    case OP_ELEMENT:
        return slot > 0;
    case OP_TIMES:
        return sign_of_range(term_part(term, 1 - slot)->bounds);
    case OP_DIV:
        return slot == 0 ? sign_of_range(term_part(term, 1)->bounds) : 0;
    case OP_GLOBAL:
        return term_part(term, slot)->op == OP_LIST ? 0 : global_direction(term, slot, 0);
    default:
        return 0;
    }
}
