/* Terms for a solver that takes only linear constraints over integers. A condition becomes a 0..1 variable,
 * tied to its inequality by the least big-M that the bounds allow. */
#include "emit/lower/lowering.h"

/* With the usual integrality tolerance of 1e-6, a larger M lets a 0..1 variable leak a whole unit. */
enum { BIG_M_LIMIT = 1000000 };

static const Range BINARY = {0, 1};

/* Posts `linear <= 0` wherever `excuse`, which is never negative, is 0. Frees `linear`. */
static void post_unless(Lowering *lowering, Linear *linear, const Linear *excuse) {
    int64_t big_m = linear_bounds(linear).hi;
    if (big_m > 0) {
        lowering->refused |= big_m > BIG_M_LIMIT && excuse->summands.count;
        linear_add_linear(linear, -big_m, excuse);
        linear_post(lowering, linear, RELATION_LE, NULL);
    }
    VEC_FREE(&linear->summands);
}

/* Posts `term >= value` if `holds`, else `term < value`, wherever the indicator says so. */
static void tie_threshold(Lowering *lowering, const Term *term, int64_t value, Expr indicator, bool holds) {
    Linear linear = {.constant = holds ? value : 1 - value};
    Linear excuse = {.constant = holds};
    linear_add(lowering, &linear, holds ? -1 : 1, term);
    linear_add_variable(&excuse, holds ? -1 : 1, indicator, BINARY);
    post_unless(lowering, &linear, &excuse);
    VEC_FREE(&excuse.summands);
}

/* Adds coef * [term >= value]. */
static void add_threshold(Lowering *lowering, Linear *linear, int64_t coef, const Term *term, int64_t value) {
    if (coef == 0 || value > term->bounds.hi || value >= INFINITE || lowering->refused)
        return;
    if (range_span(term->bounds) == 2 && value == term->bounds.hi) {
        linear_add(lowering, linear, coef, term_linear(lowering->store, 1, term, -term->bounds.lo));
        return;
    }
    const Term *condition = term_between(lowering->store, term, value, INFINITE);
    const Term *core = term_affine(lowering->store, condition).core;
    const Term *through = view_of(lowering, core).through;
    bool known = through && abs64(term_affine(lowering->store, through).scale) == 1;
    if (known || condition->op == OP_CONST) {
        linear_add(lowering, linear, coef, condition);
        return;
    }
    Expr indicator = new_integer(lowering, BINARY);
    tie_threshold(lowering, term, value, indicator, true);
    tie_threshold(lowering, term, value, indicator, false);
    view_set_integer(lowering, condition, indicator);
    linear_add_variable(linear, coef, indicator, BINARY);
}

/* Adds coef * [term is in the range]. */
static void add_between(Lowering *lowering, Linear *linear, int64_t coef, const Term *term, Range range) {
    add_threshold(lowering, linear, coef, term, range.lo);
    add_threshold(lowering, linear, -coef, term, checked_add(range.hi, 1));
}

static Expr define_membership(Lowering *lowering, const Term *term) {
    IntSet set = term_set(term);
    Linear linear = {0};
    for (size_t i = 0; i < set.count; i++)
        add_between(lowering, &linear, 1, term_part(term, 0), set.ranges[i]);
    return linear_variable(lowering, &linear, BINARY);
}

static Expr define_table(Lowering *lowering, const Term *table) {
    Lookup lookup = table_lookup(lowering, table);
    const int64_t *values = lookup.values->values;
    Linear linear = {.constant = values[0]};
    for (size_t i = 1; i < lookup.values->count; i++)
        add_threshold(lowering, &linear, checked_add(values[i], -values[i - 1]), lookup.index,
                      lookup.first + (int64_t)i);
    lowering->refused |= range_span(table->bounds) > BIG_M_LIMIT;
    return linear_variable(lowering, &linear, table->bounds);
}

/* Posts sign * result <= sign * value unless excused. */
static void bound_result(Lowering *lowering, Summand result, const Term *value, const Linear *excuse) {
    Linear linear = {0};
    linear_add_variable(&linear, result.coef, result.variable, result.bounds);
    linear_add(lowering, &linear, -result.coef, value);
    post_unless(lowering, &linear, excuse);
}

/* Posts result = value wherever the selector is in the range. */
static void select_case(Lowering *lowering, Expr result, Range bounds, const Term *selector, Range range,
                        const Term *value) {
    Linear excuse = {.constant = 1};
    add_between(lowering, &excuse, -1, selector, range);
    if (excuse.summands.count || excuse.constant == 0) {
        bound_result(lowering, (Summand){1, result, bounds}, value, &excuse);
        bound_result(lowering, (Summand){-1, result, bounds}, value, &excuse);
    }
    VEC_FREE(&excuse.summands);
}

/* `below` where the selector is negative, else `above`. */
static Expr define_choice(Lowering *lowering, Range bounds, const Term *selector, const Term *below,
                          const Term *above) {
    Expr result = new_integer(lowering, bounds);
    select_case(lowering, result, bounds, selector, (Range){-INFINITE, -1}, below);
    select_case(lowering, result, bounds, selector, (Range){0, INFINITE}, above);
    return result;
}

static Expr define_element(Lowering *lowering, const Term *element) {
    Expr result = new_integer(lowering, element->bounds);
    for (size_t i = 1; i < element->count; i++) {
        int64_t index = element->constant + (int64_t)i - 1;
        Range range = {i > 1 ? index : -INFINITE, i + 1 < element->count ? index : INFINITE};
        select_case(lowering, result, element->bounds, term_part(element, 0), range, term_part(element, i));
    }
    return result;
}

static Expr define_connective(Lowering *lowering, const Term *term) {
    int sign = term->op == OP_MIN ? 1 : -1;
    Expr result = new_integer(lowering, BINARY);
    Linear total = {.constant = sign > 0 ? 1 - (int64_t)term->count : 0};
    linear_add_variable(&total, -sign, result, BINARY);
    for (size_t i = 0; i < term->count; i++) {
        bound_result(lowering, (Summand){sign, result, BINARY}, term_part(term, i), &(Linear){0});
        linear_add(lowering, &total, sign, term_part(term, i));
    }
    linear_post(lowering, &total, RELATION_LE, NULL);
    return result;
}

static const Term *extremum_of(Store *store, const Term *term, size_t from, size_t to) {
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, to - from);
    for (size_t i = from; i < to; i++)
        parts[i - from] = term_part(term, i);
    return term_extremum(store, term->op, parts, to - from);
}

static Expr define_extremum(Lowering *lowering, const Term *term) {
    Store *store = lowering->store;
    const Term *a = extremum_of(store, term, 0, term->count / 2);
    const Term *b = extremum_of(store, term, term->count / 2, term->count);
    const Term *selector = term->op == OP_MIN ? term_sub(store, a, b) : term_sub(store, b, a);
    return define_choice(lowering, term->bounds, selector, a, b);
}

/* Linear only if one factor has two values. */
static Expr define_product(Lowering *lowering, const Term *term) {
    Store *store = lowering->store;
    size_t slot = range_span(term_part(term, 1)->bounds) == 2;
    const Term *binary = term_part(term, slot);
    const Term *other = term_part(term, 1 - slot);
    if (range_span(binary->bounds) != 2)
        return lower_refuse(lowering);
    return define_choice(lowering, term->bounds, term_linear(store, 1, binary, -binary->bounds.hi),
                         term_linear(store, binary->bounds.lo, other, 0),
                         term_linear(store, binary->bounds.hi, other, 0));
}

Expr mip_define(Lowering *lowering, const Term *core) {
    switch (core->op) {
    case OP_IN:
        return define_membership(lowering, core);
    case OP_MIN:
    case OP_MAX:
        return (term_is_logical(lowering->store, core) ? define_connective : define_extremum)(lowering, core);
    case OP_TABLE:
    case OP_TABLE2:
        return define_table(lowering, core);
    case OP_ELEMENT:
        return define_element(lowering, core);
    case OP_TIMES:
        return define_product(lowering, core);
    case OP_ABS:
        return define_choice(lowering, core->bounds, term_part(core, 0),
                             term_linear(lowering->store, -1, term_part(core, 0), 0), term_part(core, 0));
    default:
        return lower_refuse(lowering);
    }
}

/* Whether the operand is an inequality that has no indicator yet; if so it is put in `linear <= 0`. */
static bool as_inequality(Lowering *lowering, const Term *operand, Linear *linear) {
    const Term *core = term_affine(lowering->store, operand).core;
    if (view_of(lowering, core).through || (core->op != OP_IN && core->op != OP_TABLE))
        return false;
    Membership membership = membership_of(lowering, operand);
    int sign;
    int64_t bound;
    if (!membership_is_bound(lowering, membership, &sign, &bound))
        return false;
    linear->constant = -bound;
    linear_add(lowering, linear, sign, membership.subject);
    return true;
}

/* One inequality needs no indicator: the other operands excuse it. */
void mip_post_clause(Lowering *lowering, const Term *const *operands, size_t count) {
    Linear inequality = {.constant = 1};
    Linear others = {0};
    bool found = false;
    for (size_t i = count; i-- > 0;) {
        if (!found && as_inequality(lowering, operands[i], &inequality))
            found = true;
        else
            linear_add(lowering, &others, 1, operands[i]);
    }
    post_unless(lowering, &inequality, &others);
    VEC_FREE(&others.summands);
}
