/* One propagator for each operator, about as strong as a solver's default. It narrows the term by its parts,
 * and the parts by the term. */
#include "rewrite/probe/network.h"

#define AT_MOST(hi) ((Range){-INFINITE, hi})
#define AT_LEAST(lo) ((Range){lo, INFINITE})

/* The term is what its parts say, whatever they become. */
static bool entail(Network *network, const Term *term, int64_t value) {
    network_set(network, &network->nodes[term->id].entailed, true);
    return network_narrow(network, term, (Range){value, value});
}

static bool narrow_to(Network *network, const Term *term, Range implied) {
    return implied.lo == implied.hi ? entail(network, term, implied.lo)
                                    : network_narrow(network, term, implied);
}

static bool propagate_sum(Network *network, const Term *sum) {
    Range total = {sum->constant, sum->constant};
    for (const Part *part = sum->parts; part < sum->parts + sum->count; part++) {
        Range range = range_in(network, part->term);
        total.lo += part->coef * (part->coef > 0 ? range.lo : range.hi);
        total.hi += part->coef * (part->coef > 0 ? range.hi : range.lo);
    }
    if (!narrow_to(network, sum, total))
        return false;
    Range own = range_in(network, sum);
    int64_t rise = own.hi - total.lo;
    int64_t fall = total.hi - own.lo;
    for (size_t i = 0; i < sum->count && !range_within(total, own); i++) {
        Range range = range_in(network, term_part(sum, i));
        int64_t coef = abs64(sum->parts[i].coef);
        int64_t up = sum->parts[i].coef > 0 ? rise : fall;
        int64_t down = sum->parts[i].coef > 0 ? fall : rise;
        if (coef * (range.hi - range.lo) > min64(up, down) &&
            !network_narrow(network, term_part(sum, i),
                            (Range){range.hi - down / coef, range.lo + up / coef}))
            return false;
    }
    return true;
}

static bool exclude_range(Network *network, const Term *term, Range gap) {
    Range range = range_in(network, term);
    if (gap.lo > range.hi || gap.hi < range.lo)
        return true;
    if (gap.lo <= range.lo || gap.hi >= range.hi)
        return network_narrow(network, term, gap.lo <= range.lo ? AT_LEAST(gap.hi + 1) : AT_MOST(gap.lo - 1));
    for (int64_t value = gap.lo; value <= gap.hi && gap.hi - gap.lo < SET_BITS; value++)
        if (!network_exclude(network, term, value))
            return false;
    return true;
}

/* The one value that is alone on its side of the set, if there is one. */
static bool lone_value(IntSet set, int64_t *value) {
    *value = set.count == 2 ? set.ranges[0].hi + 1 : set.ranges[0].lo;
    if (set.count == 2)
        return is_infinite(set.ranges[0].lo) && is_infinite(set.ranges[1].hi) &&
               set.ranges[1].lo == *value + 1;
    return set.count == 1 && set.ranges[0].hi == *value;
}

static bool propagate_in(Network *network, const Term *term) {
    const Term *subject = term_part(term, 0);
    IntSet set = term_set(term);
    Range range = range_in(network, subject);
    int64_t value;
    if (intset_covers(set, range) || !intset_meets(set, range))
        return entail(network, term, intset_covers(set, range));
    if (lone_value(set, &value) && !network_allows(network, subject, value))
        return entail(network, term, set.count == 2);
    if (!is_fixed_in(network, term))
        return true;
    bool holds = range_in(network, term).lo;
    for (size_t i = 0; i < set.count + holds; i++) {
        Range gap = {i ? set.ranges[i - 1].hi + 1 : -INFINITE,
                     i < set.count ? set.ranges[i].lo - 1 : INFINITE};
        if (!exclude_range(network, subject, holds ? gap : set.ranges[i]))
            return false;
    }
    return true;
}

static Range directed(Range range, bool is_max) {
    return is_max ? range : (Range){-range.hi, -range.lo};
}

/* A minimum is read as the maximum of the negatives. */
static bool propagate_extremum(Network *network, const Term *term) {
    bool is_max = term->op == OP_MAX;
    Range own = directed(range_in(network, term), is_max);
    Range implied = {-INFINITE, -INFINITE};
    const Term *support = NULL;
    size_t supports = 0;
    for (size_t i = 0; i < term->count; i++) {
        Range range = directed(range_in(network, term_part(term, i)), is_max);
        if (range.hi > own.hi &&
            !network_narrow(network, term_part(term, i), directed(AT_MOST(own.hi), is_max)))
            return false;
        implied = (Range){max64(implied.lo, range.lo), max64(implied.hi, range.hi)};
        support = range.hi >= own.lo ? term_part(term, i) : support;
        supports += range.hi >= own.lo;
    }
    return narrow_to(network, term, directed(implied, is_max)) &&
           (supports != 1 || network_narrow(network, support, directed(AT_LEAST(own.lo), is_max)));
}

static bool propagate_mask(Network *network, const Term *table) {
    const Term *decision = term_part(table, 0);
    const int64_t *mask = network->nodes[table->id].words;
    int64_t inside = 0;
    int64_t outside = 0;
    for (size_t i = 0; i < set_words(decision); i++) {
        inside |= network->nodes[decision->id].words[i] & mask[i];
        outside |= network->nodes[decision->id].words[i] & ~mask[i];
    }
    if (!inside || !outside)
        return entail(network, table, inside != 0);
    return !is_fixed_in(network, table) ||
           network_mask(network, decision, mask, range_in(network, table).lo - 1);
}

static bool equate(Network *network, const Term *a, const Term *b) {
    return network_narrow(network, a, range_in(network, b)) &&
           network_narrow(network, b, range_in(network, a));
}

static const Term *selected_item(const Term *element, int64_t index) {
    return term_part(element, 1 + (size_t)clamp64(index - element->constant, 0, (int64_t)element->count - 2));
}

/* Of OP_TABLE and OP_ELEMENT. */
static bool propagate_selection(Network *network, const Term *term) {
    const Term *index = term_part(term, 0);
    Range own = range_in(network, term);
    Range hull = {INFINITE, -INFINITE};
    int64_t entries = term->op == OP_TABLE ? term->data->count : term->count;
    if (range_span(range_in(network, index)) > entries + SET_SPAN)
        return true;
    network->work += 2 * network_size_of(network, index);
    DOMAIN_EACH (value, network, index) {
        const Term *item = term->op == OP_ELEMENT ? selected_item(term, value) : NULL;
        int64_t entry = item ? 0 : term_compute(term, &value);
        Range range = range_meet(own, item ? range_in(network, item) : (Range){entry, entry});
        if (range.lo <= range.hi && (!item || own.lo < own.hi || network_allows(network, item, own.lo)))
            hull = range_hull(hull, range);
        else if (!network_exclude(network, index, value))
            return false;
    }
    return network_narrow(network, term, hull) &&
           (term->op == OP_TABLE || !is_fixed_in(network, index) ||
            equate(network, term, selected_item(term, range_in(network, index).lo)));
}

static bool propagate_table2(Network *network, const Term *table) {
    const Term *x = term_part(table, 0);
    const Term *y = term_part(table, 1);
    Range own = range_in(network, table);
    Range all = {INFINITE, -INFINITE};
    Range hull = all;
    uint64_t supported[2][SET_SPAN / SET_BITS] = {{0}};
    DOMAIN_EACH (a, network, x) {
        size_t row = (size_t)(a - x->bounds.lo);
        const int64_t *entries = table->data->values + row * (size_t)range_span(y->bounds);
        DOMAIN_EACH (b, network, y) {
            size_t column = (size_t)(b - y->bounds.lo);
            Range entry = {entries[column], entries[column]};
            all = range_hull(all, entry);
            if (!range_within(entry, own))
                continue;
            hull = range_hull(hull, entry);
            supported[0][row / SET_BITS] |= UINT64_C(1) << row % SET_BITS;
            supported[1][column / SET_BITS] |= UINT64_C(1) << column % SET_BITS;
        }
    }
    network->work += network_size_of(network, x) * network_size_of(network, y);
    if (all.lo == all.hi)
        return entail(network, table, all.lo);
    return network_narrow(network, table, hull) &&
           network_mask(network, x, (const int64_t *)supported[0], 0) &&
           network_mask(network, y, (const int64_t *)supported[1], 0);
}

/* A Boolean table of two decisions, with one word for each row. */
static bool propagate_relation(Network *network, const Term *table) {
    const Term *x = term_part(table, 0);
    const Term *y = term_part(table, 1);
    uint64_t rows[2] = {0, 0}; /* the values with which it can be false, and true */
    uint64_t columns[2] = {0, 0};
    uint64_t open = (uint64_t)network->nodes[y->id].words[0];
    for (uint64_t left = (uint64_t)network->nodes[x->id].words[0]; left; left &= left - 1) {
        uint64_t row = (uint64_t)network->nodes[table->id].words[__builtin_ctzll(left)];
        columns[0] |= open & ~row;
        columns[1] |= open & row;
        rows[0] |= open & ~row ? left & -left : 0;
        rows[1] |= open & row ? left & -left : 0;
    }
    network->work += network_size_of(network, x) / 2;
    if (!rows[0] || !rows[1])
        return entail(network, table, rows[1] != 0);
    int64_t holds = range_in(network, table).lo;
    return !is_fixed_in(network, table) || (network_mask(network, x, &(int64_t){(int64_t)rows[holds]}, 0) &&
                                            network_mask(network, y, &(int64_t){(int64_t)columns[holds]}, 0));
}

/* Only where both are positive, or the other factor is fixed. */
static bool narrow_factor(Network *network, const Term *factor, Range other, Range product) {
    if (other.lo <= 0 || (other.lo < other.hi && product.lo < 0))
        return true;
    return network_narrow(network, factor,
                          (Range){ceil_div(product.lo, other.hi), floor_div(product.hi, other.lo)});
}

static bool propagate_times(Network *network, const Term *term) {
    for (size_t i = 0; i < 2; i++) {
        Range own = range_in(network, term);
        if (((own.lo > 0 || own.hi < 0) && !network_exclude(network, term_part(term, i), 0)) ||
            !narrow_factor(network, term_part(term, i), range_in(network, term_part(term, 1 - i)), own))
            return false;
    }
    return true;
}

static bool propagate_abs(Network *network, const Term *term) {
    Range own = range_in(network, term);
    return network_narrow(network, term_part(term, 0), (Range){-own.hi, own.hi}) &&
           (own.lo == 0 || exclude_range(network, term_part(term, 0), (Range){1 - own.lo, own.lo - 1}));
}

static Range index_range(const Network *network, const Term *term) {
    Range range = {1, 1};
    while (range.lo < term->count && range_in(network, term_part(term, (size_t)range.lo - 1)).hi == 0)
        range.lo++;
    while (range.hi < term->count && range_in(network, term_part(term, (size_t)range.hi - 1)).lo == 0)
        range.hi++;
    return range;
}

bool propagate_operator(Network *network, const Term *term) {
    switch (term->op) {
    case OP_SUM:
        return propagate_sum(network, term);
    case OP_IN:
        return propagate_in(network, term);
    case OP_MIN:
    case OP_MAX:
        return propagate_extremum(network, term);
    case OP_TABLE:
        return network->nodes[term->id].words ? propagate_mask(network, term)
                                              : propagate_selection(network, term);
    case OP_ELEMENT:
        return propagate_selection(network, term);
    case OP_TABLE2:
        return network->nodes[term->id].words ? propagate_relation(network, term)
                                              : propagate_table2(network, term);
    case OP_INDEX:
        return narrow_to(network, term, index_range(network, term));
    default:
        return narrow_to(network, term, term_range(term, network->ranges)) &&
               (term->op != OP_TIMES || propagate_times(network, term)) &&
               (term->op != OP_ABS || propagate_abs(network, term));
    }
}
