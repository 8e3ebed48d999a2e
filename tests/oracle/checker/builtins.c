/* The integer, Boolean and set builtins, and enough of the float ones to tie a float to an integer. */
#include "tests/oracle/checker/meaning.h"

#include "base/memory.h"

#include <stdlib.h>

enum { PLUS, TIMES, DIV, MOD, POW, LEAST, GREATEST };
enum { UNION, INTERSECTION, DIFFERENCE, SYMMETRIC_DIFFERENCE };

static int64_t comparison(const Fact *fact) {
    return related(fact->variant, scalar(fact, 0), scalar(fact, 1));
}

static int64_t comparison_is(const Fact *fact) {
    return comparison(fact) == scalar(fact, 2);
}

int64_t linear_holds(const Fact *fact) {
    Wide excess = -(Wide)scalar(fact, 2);
    for (size_t i = 0; i < length(fact, 0); i++)
        excess += (Wide)item(fact, 0, i) * item(fact, 1, i);
    return related(fact->variant, (excess > 0) - (excess < 0), 0);
}

static int64_t power(int64_t base, int64_t exponent, Reading reading) {
    int64_t result = 1;
    if (exponent < 0 && (reading == READING_GECODE || base == 0))
        return UNDEFINED;
    for (int64_t i = 0; i < llabs(exponent); i++)
        if (__builtin_mul_overflow(result, base, &result) || result == UNDEFINED)
            return exponent < 0 ? 0 : UNDEFINED;
    return exponent < 0 ? 1 / result : result;
}

static int64_t arithmetic(const Fact *fact) {
    int64_t a = scalar(fact, 0);
    int64_t b = scalar(fact, 1);
    switch (fact->variant) {
    case PLUS:
        return a + b;
    case TIMES:
        return __builtin_mul_overflow(a, b, &a) ? UNDEFINED : a;
    case DIV:
        return b ? a / b : UNDEFINED;
    case MOD:
        return b ? a % b : UNDEFINED;
    case POW:
        return power(a, b, fact->reading);
    default:
        return (a < b) == (fact->variant == LEAST) ? a : b;
    }
}

static int64_t absolute(const Fact *fact) {
    return llabs(scalar(fact, 0));
}

static int64_t multiple(const Fact *fact) {
    return fact->variant * scalar(fact, 0);
}

static int64_t extremum(const Fact *fact) {
    int64_t best = UNDEFINED;
    for (size_t i = 0; i < length(fact, 0); i++)
        if (i == 0 || related(fact->variant, item(fact, 0, i), best))
            best = item(fact, 0, i);
    return best;
}

/* index, first index, array */
static int64_t element(const Fact *fact) {
    int64_t position = scalar(fact, 0) - first_index(fact, 1);
    return is_position(fact, 2, position) ? item(fact, 2, (size_t)position) : UNDEFINED;
}

/* row, column, array, rows, columns */
static int64_t element2d(const Fact *fact) {
    if (!fact_has_member(fact, 3, scalar(fact, 0)) || !fact_has_member(fact, 4, scalar(fact, 1)))
        return UNDEFINED;
    int64_t row = scalar(fact, 0) - first_index(fact, 3);
    int64_t position = row * intset_size(*fact->args[4].set) + scalar(fact, 1) - first_index(fact, 4);
    return is_position(fact, 2, position) ? item(fact, 2, (size_t)position) : UNDEFINED;
}

/* row, first row, column, first column, array, how many rows, how many columns */
static int64_t element2d_by_sizes(const Fact *fact) {
    int64_t row = scalar(fact, 0) - scalar(fact, 1);
    int64_t column = scalar(fact, 2) - scalar(fact, 3);
    bool inside = row >= 0 && row < scalar(fact, 5) && column >= 0 && column < scalar(fact, 6);
    return inside ? item(fact, 4, (size_t)(row * scalar(fact, 6) + column)) : UNDEFINED;
}

/* conditions, values, result */
static int64_t if_then_else(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++)
        if (item(fact, 0, i))
            return item(fact, 1, i) == scalar(fact, 2);
    return true;
}

static int64_t indicator(const Fact *fact) {
    return scalar(fact, 1) != 0 || scalar(fact, 0) <= 0;
}

static int64_t trues(const Fact *fact, size_t arg) {
    int64_t count = 0;
    for (size_t i = 0; i < length(fact, arg); i++)
        count += item(fact, arg, i);
    return count;
}

static int64_t all_true(const Fact *fact) {
    return trues(fact, 0) == (int64_t)length(fact, 0);
}

static int64_t any_true(const Fact *fact) {
    return trues(fact, 0) > 0;
}

static int64_t both_true(const Fact *fact) {
    return scalar(fact, 0) && scalar(fact, 1);
}

static int64_t either_true(const Fact *fact) {
    return scalar(fact, 0) || scalar(fact, 1);
}

static int64_t odd_true(const Fact *fact) {
    return trues(fact, 0) % 2;
}

static int64_t clause(const Fact *fact) {
    return trues(fact, 0) > 0 || trues(fact, 1) < (int64_t)length(fact, 1);
}

static int64_t bool_sum(const Fact *fact) {
    return related(fact->variant, trues(fact, 0), scalar(fact, 1));
}

static int64_t membership(const Fact *fact) {
    return fact_has_member(fact, 1, scalar(fact, 0));
}

static int64_t cardinality(const Fact *fact) {
    return __builtin_popcountll((uint64_t)scalar(fact, 0));
}

static int64_t subset(const Fact *fact) {
    return (scalar(fact, 0) & ~scalar(fact, 1)) == 0;
}

static int64_t set_operation(const Fact *fact) {
    int64_t a = scalar(fact, 0);
    int64_t b = scalar(fact, 1);
    const int64_t results[] = {a | b, a & b, a & ~b, a ^ b};
    return results[fact->variant];
}

/* MiniZinc compares the sorted lists of members; the other reading compares characteristic vectors. */
static int64_t set_order(const Fact *fact) {
    int64_t a = scalar(fact, 0);
    int64_t b = scalar(fact, 1);
    int64_t first = (a ^ b) & -(a ^ b);
    if (a == b || fact->reading == READING_GECODE)
        return related(fact->variant, a & first, b & first);
    return a & first ? b >= first : a < first;
}

static const Meaning ROWS[] = {
    {"int_eq", "ii", comparison, IS_EQ, false, NULL},
    {"int_ne", "ii", comparison, IS_NE, false, NULL},
    {"int_le", "ii", comparison, IS_LE, false, NULL},
    {"int_lt", "ii", comparison, IS_LT, false, NULL},
    {"int_ge", "ii", comparison, IS_GE, false, NULL},
    {"int_gt", "ii", comparison, IS_GT, false, NULL},
    {"int_lin_eq", "KXk", linear_holds, IS_EQ, false, NULL},
    {"int_lin_ne", "KXk", linear_holds, IS_NE, false, NULL},
    {"int_lin_le", "KXk", linear_holds, IS_LE, false, NULL},
    {"int_lin_lt", "KXk", linear_holds, IS_LT, false, NULL},
    {"int_lin_ge", "KXk", linear_holds, IS_GE, false, NULL},
    {"int_lin_gt", "KXk", linear_holds, IS_GT, false, NULL},
    {"int_plus", "iii", arithmetic, PLUS, true, NULL},
    {"int_times", "iii", arithmetic, TIMES, true, NULL},
    {"int_div", "iii", arithmetic, DIV, true, NULL},
    {"int_mod", "iii", arithmetic, MOD, true, NULL},
    {"int_pow", "iii", arithmetic, POW, true, NULL},
    {"int_pow_fixed gecode_int_pow", "iki", arithmetic, POW, true, NULL},
    {"int_min", "iii", arithmetic, LEAST, true, NULL},
    {"int_max", "iii", arithmetic, GREATEST, true, NULL},
    {"int_abs", "ii", absolute, 0, true, NULL},
    {"int_negate", "ii", multiple, -1, true, NULL},
    {"array_int_minimum chuffed_array_int_minimum huub_array_int_minimum fzn_minimum_int jacop_minimum", "iX",
     extremum, IS_LT, true, "10"},
    {"array_int_maximum chuffed_array_int_maximum huub_array_int_maximum fzn_maximum_int jacop_maximum", "iX",
     extremum, IS_GT, true, "10"},
    {"array_int_element", "iKi", element, 0, true, "0T12"},
    {"array_var_int_element", "iXi", element, 0, true, "0T12"},
    {"array_bool_element", "iLb", element, 0, true, "0T12"},
    {"array_var_bool_element", "iBb", element, 0, true, "0T12"},
    {"array_set_element", "iVs", element, 0, true, "0T12"},
    {"array_var_set_element", "iZs", element, 0, true, "0T12"},
    {"gecode_int_element choco_array_var_int_element_nonshifted", "ioXi", element, 0, true, NULL},
    {"gecode_bool_element choco_array_var_bool_element_nonshifted", "ioBb", element, 0, true, NULL},
    {"ortools_array_int_element", "irKi", element, 0, true, NULL},
    {"ortools_array_var_int_element", "irXi", element, 0, true, NULL},
    {"ortools_array_bool_element", "irLb", element, 0, true, NULL},
    {"ortools_array_var_bool_element", "irBb", element, 0, true, NULL},
    {"gecode_int_element2d", "iiGhhi", element2d, 0, true, NULL},
    {"gecode_bool_element2d", "iiHhhb", element2d, 0, true, NULL},
    {"ortools_array_var_int_element2d", "iihhGi", element2d, 0, true, "014235"},
    {"choco_array_int_element_nonshifted", "ioKi", element, 0, true, NULL},
    {"choco_array_bool_element_nonshifted", "ioLb", element, 0, true, NULL},
    {"yuck_array_int_element", "oiXi", element, 0, true, "1023"},
    {"yuck_array_bool_element", "oiBb", element, 0, true, "1023"},
    {"choco_array_int_element2d_nonshifted choco_array_var_int_element2d_nonshifted", "ioioGggi",
     element2d_by_sizes, 0, true, NULL},
    {"choco_array_bool_element2d_nonshifted choco_array_var_bool_element2d_nonshifted", "ioioHggb",
     element2d_by_sizes, 0, true, NULL},
    {"fzn_if_then_else_int yuck_if_then_else_int", "EKi", if_then_else, 0, false, NULL},
    {"fzn_if_then_else_bool yuck_if_then_else_bool", "ELb", if_then_else, 0, false, NULL},
    {"fzn_if_then_else_var_int jacop_if_then_else_int yuck_if_then_else_var_int", "EXi", if_then_else, 0,
     false, NULL},
    {"fzn_if_then_else_var_bool jacop_if_then_else_bool yuck_if_then_else_var_bool", "EBb", if_then_else, 0,
     false, NULL},
    {"aux_int_le_zero_if_0__IND", "ii", indicator, 0, false, NULL},
    {"pumpkin_bool_xor", "bb", comparison, IS_NE, false, NULL},
    {"bool2int", "bi", multiple, 1, true, NULL},
    {"bool_eq", "bb", comparison, IS_EQ, false, NULL},
    {"bool_ne bool_not bool_xor", "bb", comparison, IS_NE, false, NULL},
    {"bool_le", "bb", comparison, IS_LE, false, NULL},
    {"bool_lt", "bb", comparison, IS_LT, false, NULL},
    {"bool_ge", "bb", comparison, IS_GE, false, NULL},
    {"bool_gt", "bb", comparison, IS_GT, false, NULL},
    {"bool_xor", "bbb", comparison_is, IS_NE, false, NULL},
    {"bool_and", "bbb", both_true, 0, true, NULL},
    {"bool_or", "bbb", either_true, 0, true, NULL},
    {"bool_and", "bb", both_true, 0, false, NULL},
    {"bool_or", "bb", either_true, 0, false, NULL},
    {"array_bool_and", "Bb", all_true, 0, true, NULL},
    {"array_bool_or", "Bb", any_true, 0, true, NULL},
    {"array_bool_and", "B", all_true, 0, false, NULL},
    {"array_bool_or", "B", any_true, 0, false, NULL},
    {"array_bool_xor", "B", odd_true, 0, false, NULL},
    {"bool_clause huub_bool_clause", "PP", clause, 0, false, NULL},
    {"bool_lin_eq", "KBi", linear_holds, IS_EQ, false, NULL},
    {"bool_lin_ne", "KBi", linear_holds, IS_NE, false, NULL},
    {"bool_lin_le", "KBi", linear_holds, IS_LE, false, NULL},
    {"bool_lin_le", "KBk", linear_holds, IS_LE, false, NULL},
    {"bool_lin_lt", "KBi", linear_holds, IS_LT, false, NULL},
    {"bool_lin_ge", "KBi", linear_holds, IS_GE, false, NULL},
    {"bool_lin_gt", "KBi", linear_holds, IS_GT, false, NULL},
    {"bool_sum_eq", "Bi", bool_sum, IS_EQ, false, NULL},
    {"bool_sum_ne", "Bi", bool_sum, IS_NE, false, NULL},
    {"bool_sum_le", "Bi", bool_sum, IS_LE, false, NULL},
    {"bool_sum_lt", "Bi", bool_sum, IS_LT, false, NULL},
    {"bool_sum_ge", "Bi", bool_sum, IS_GE, false, NULL},
    {"bool_sum_gt", "Bi", bool_sum, IS_GT, false, NULL},
    {"set_in", "is", membership, 0, false, NULL},
    {"set_card", "si", cardinality, 0, true, NULL},
    {"set_eq", "ss", comparison, IS_EQ, false, NULL},
    {"set_ne", "ss", comparison, IS_NE, false, NULL},
    {"set_le", "ss", set_order, IS_LE, false, NULL},
    {"set_lt", "ss", set_order, IS_LT, false, NULL},
    {"set_subset", "ss", subset, 0, false, NULL},
    {"set_superset", "ss", subset, 0, false, "10"},
    {"set_union", "sss", set_operation, UNION, true, NULL},
    {"set_intersect", "sss", set_operation, INTERSECTION, true, NULL},
    {"set_diff", "sss", set_operation, DIFFERENCE, true, NULL},
    {"set_symdiff", "sss", set_operation, SYMMETRIC_DIFFERENCE, true, NULL},
    {"int2float", "if", multiple, 2, true, NULL},
    {"float_le", "ff", comparison, IS_LE, false, NULL},
};

Meanings builtin_meanings(void) {
    return (Meanings){ROWS, COUNT_OF(ROWS)};
}
