/* Symmetries that a global, a product or a domain would hide, and reflections. Each is broken where it holds,
 * and left alone on a model that misses it narrowly. Every result is checked by enumeration. */
#include "tests/unit/support_study.h"

#define REGULAR(word, next) "fzn_regular([" word "],3,3,[" next "],1,1..3);"
#define NO_2_WITH_3 "1,2,3,2,2,0,3,0,3"
#define NO_3_AFTER_2 "1,2,3,2,2,0,3,2,3"
#define MINUS(a, b, result) "int_lin_eq([1,-1,-1],[" #a "," #b "," #result "],0)::defines_var(" #result ");"
#define RULER(mark)                                                                              \
    "int_lt(x1,x2);int_lt(x2,x3);int_lt(x3,x4);all_different_int([x5,x6,x7]);" MINUS(x2, x1, x5) \
        MINUS(x3, x2, x6) MINUS(x4, mark, x7)
#define STRIP(room) \
    "gecode_nooverlap([x1,x2],[x5,2],[x3,x4],[1,2]);int_lin_le([1,1],[x1,x5]," room ");int_le(x2,2);"
#define SQUARES(other) \
    MINUS(x1, x2, x4) MINUS(x2, x3, x6) "int_times(x4,x4,x5);int_times(x6," other ",x7);int_ne(x5,x7);"

#define FIVE(x) #x "," #x "," #x "," #x "," #x ","
#define THIRTY(x) FIVE(x) FIVE(x) FIVE(x) FIVE(x) FIVE(x) FIVE(x)

/* x1 and x2 choose a row of the matrix x4 to x9, and x3 a column. */
#define CELL(row, index) "int_lin_eq([2,1,-1],[" #row ",x3," #index "],2)::defines_var(" #index ");"
#define MATRIX(cells)                                                                         \
    CELL(x1, x10)                                                                             \
    CELL(x2, x11)                                                                             \
    "array_var_int_element(x10,[x4,x5,x6,x7,x8,x9],1);array_var_int_element(x11,[" cells "]," \
    "0);"
/* x1 to x3 are labels, and x4 to x6 point at one each. */
#define HOLDERS(last)                                                                                      \
    "array_var_int_element(x4,[x1,x2,x3],1);array_var_int_element(x5,[x1,x2,x3],2);array_var_int_element(" \
    "x6,[x1,x2,x3]," #last ");int_lt(x4,x6);int_lt(x5,x6);"

#define PAIR(scale, row, column, number) \
    "int_lin_eq([" #scale ",1,-1],[" #row "," #column "," #number "],0)::defines_var(" #number ");"
#define PAIRS(scale) \
    PAIR(scale, x1, x4, x7) PAIR(scale, x2, x5, x8) PAIR(scale, x3, x6, x9) "all_different_int([x7,x8,x9]);"

/* x4 is not between the first and the last of some others. */
#define BETWEEN(last)                                                                          \
    "array_int_minimum(x5,[x1,x2,x3]);array_int_maximum(x6,[" last "]);int_le_reif(x5,x4,x7);" \
    "int_le_reif(x4,x6,x8);bool_clause([],[x7,x8]);"

typedef struct {
    Family family;
    const char *domains, *symmetric, *missed;
} Case;

/* clang-format off */
static const Case CASES[] = {
    {FAMILY_VAL_PERM, "1..3*4", REGULAR("x1,x2,x3,x4", NO_2_WITH_3), REGULAR("x1,x2,x3,x4", NO_3_AFTER_2)},
    {FAMILY_FLIP_SUB_SEQ, "1..3*4", REGULAR("x1,x2,x3,x4", NO_2_WITH_3), REGULAR("x1,x2,x3,x4", NO_3_AFTER_2)},
    {FAMILY_VAR_PERM, "1..3*4", REGULAR("x2,x4,x1,x3", NO_2_WITH_3), REGULAR("x2,x4,x1,x3", "1,2,3,2,1,0,3,0,0")},
    {FAMILY_VAR_SWAP, "0..3*3 ~-3..3 ~0..9 ~-3..3 ~0..9", SQUARES("x6"), SQUARES("x3")},
    {FAMILY_VAR_PERM, "1..3*2 1..2 0..1*6 ~1..6*2", MATRIX("x4,x5,x6,x7,x8,x9"), MATRIX("x4,x5,x6,x7,x8,1") "int_ne(x5,x6);int_le(x7,x8);"},
    {FAMILY_VAR_PERM, "1..4*3 1..3*3", HOLDERS(3), HOLDERS(1) "int_ne(x3,2);"},
    {FAMILY_VAL_PERM, "1..3*3 {1,2,4}*3 ~0..20*3", PAIRS(4), PAIRS(1)},
    {FAMILY_VAR_PERM, "0..2*4", "gecode_nooverlap([x1,x2],[1,2],[x3,x4],[1,2]);",
                                "gecode_nooverlap([x1,x2],[1,2],[x3,x4],[1,3]);"},
    {FAMILY_VAL_PERM, "1..5*4 ~1..5*2 ~bool*2", BETWEEN("x1,x2,x3"), BETWEEN("x1,x2")},
    {FAMILY_REFLECT, "0..7*4 ~0..7*3", RULER(x3), RULER(x2)},
    {FAMILY_REFLECT, "0..4*2 ~0..1*2 ~1..2", STRIP("4"), STRIP("3")},
};
/* clang-format on */

static size_t cut_by(Family family, const char *domains, const char *constraints) {
    Study *study = study_families((Exercise){domains, constraints, .mode = MODE_SYM}, 1U << family);
    size_t cut = study->trial.points.count - study_kept(study);
    study_free(study);
    return cut;
}

START_TEST(each_symmetry_is_broken) {
    for (const Case *at = CASES; at < CASES + COUNT_OF(CASES); at++)
        ck_assert_msg(cut_by(at->family, at->domains, at->symmetric) > 0, "%s", at->symmetric);
}
END_TEST

START_TEST(each_near_miss_is_left_alone) {
    for (const Case *at = CASES; at < CASES + COUNT_OF(CASES); at++)
        ck_assert_msg(cut_by(at->family, at->domains, at->missed) == 0, "%s", at->missed);
}
END_TEST

#define ROUND(length) \
    MINUS(x1, x2, x3) \
    "int_abs(x3,x4);int_lin_eq([1,1],[x4,x5]," #length ")::defines_var(x5);int_min(x4,x5,x6);"

START_TEST(a_distance_round_a_ring_survives_a_turn) {
    const char *const rings[] = {ROUND(5), ROUND(6)};
    for (size_t i = 0; i < COUNT_OF(rings); i++) {
        Study *study =
            study_mapping((Exercise){"0..4*2 ~-4..4 ~0..4 ~1..6 ~0..4", rings[i],
                                     HINT("val_perm", "5,0,1,2,3,4,1,2,3,4,0,x1,x2"), .goal = "maximize x6"});
        ck_assert(study->breaker.is_symmetry == (i == 0));
        study_free(study);
    }
}
END_TEST

/* x3 - x1 is positive only by way of x2. */
START_TEST(a_hint_may_give_any_expression) {
    Study *study = study_mapping(
        (Exercise){"1..6*3 ~-5..5*2", "int_lt(x1,x2);int_lt(x2,x3);" MINUS(x3, x2, x4) MINUS(x3, x1, x5),
                   .hints = HINT("var_perm", "x1,x2,x4,x5")});

    ck_assert_ptr_eq(study->breaker.scond, study->run.problem->store.one);
    ASSERT_KEEPS(study, x[1] <= x[3] - x[2]);
    study_free(study);
}
END_TEST

START_TEST(an_objective_that_a_constraint_balances_does_not_change) {
    const char *constraints[] = {"int_lin_eq([1,1,-1,-1],[x1,x2,x3,x4],0);int_plus(x1,x2,x5);",
                                 "int_lin_ne([1,1,-1,-1],[x1,x2,x3,x4],0);int_plus(x1,x2,x5);"};
    for (size_t i = 0; i < COUNT_OF(constraints); i++) {
        Study *study =
            study_mapping((Exercise){"0..2*4 ~0..4", constraints[i],
                                     HINT("var_perm", "x1,x2,x3,x4,x3,x4,x1,x2"), .goal = "maximize x5"});
        ck_assert(study->breaker.is_symmetry == (i == 0));
        study_free(study);
    }
}
END_TEST

/* Site 5 is the cheapest, and only its door can be shut. So many sites get no nogoods. */
START_TEST(a_value_in_the_middle_of_a_large_domain_is_tried) {
    Study *study =
        study_families((Exercise){"1..40 0..1 ~0..9",
                                  "array_var_int_element(x1,[1,0,0,0,x2,0,0,0,0," THIRTY(
                                      0) "1],1);"
                                         "array_int_element(x1,[5,9,9,9,1,9,9,9,9," THIRTY(9) "7],x3);",
                                  .goal = "minimize x3", .mode = MODE_STRICT},
                       1U << FAMILY_VALUE_MOVE);
    ASSERT_KEEPS(study, x[1] == (x[2] ? 5 : 1));
    study_free(study);
}
END_TEST

/* The duration x3 - x4 is never negative, but its bounds do not know that. */
START_TEST(a_duration_with_a_negative_bound_may_be_zero) {
    Study *study = study_mapping((Exercise){
        "0..3*2 0..2*2 ~0..2", "int_lin_eq([1,-1,-1],[x3,x4,x5],0);fzn_cumulative([x1,x2],[x5,2],[2,2],3);",
        .hints = SHIFT(-1, "x2")});
    ASSERT_MEANS(study, study->breaker.scond, x[2] > 0 && x[2] != x[1] + x[5] && x[2] != x[1] + x[5] + 1);
    study_free(study);
}
END_TEST

/* The count needs x3 and x4 both ways, so they stay decisions. They move with x1 and x2, but decide nothing.
 */
START_TEST(a_half_reified_boolean_is_carried_but_never_constrained) {
    Study *study = study_families(
        (Exercise){"0..1*2 ~bool*2 ~0..1*2",
                   "int_le_imp(x1,0,x3);int_le_imp(x2,0,x4);bool2int(x3,x5);bool2int(x4,x6);int_ne(x5,x6);",
                   .mode = MODE_SYM},
        ALL_FAMILIES);
    ASSERT_KEEPS(study, x[1] <= x[2]);
    study_free(study);
}
END_TEST

/* Two rows of two places. A 1 costs in the first row and a 2 in the second, which must not have both 1 and 3.
 */
#define MACHINES(last)                                                                                    \
    "array_int_element(x1,[1,0,0],x5);array_int_element(x2,[1,0,0],x6);array_int_element(x3,[0,1,0],x7);" \
    "array_int_element(x4,[0,1,0],x8);int_lin_eq([1,1,1,1,-1],[x5,x6,x7,x8,x9],0);"                       \
    "int_ne_reif(x3,1,x10);int_ne_reif(x4,1,x11);int_ne_reif(x3,3,x12);int_ne_reif(" #last ",3,x13);"     \
    "bool_and(x10,x11,x14);bool_and(x12,x13,x15);bool_clause([x14,x15],[]);"

static size_t swaps_of_contents(const char *constraints) {
    Study *study =
        study_families((Exercise){"1..3*4 ~0..1*4 ~0..4 ~bool*6", constraints, .goal = "minimize x9"},
                       1U << FAMILY_VAR_SWAP);
    size_t count = 0;
    VEC_EACH (breaker, &study->run.plan->breakers)
        count += breaker->rules >> RULE_ROW_CONTENTS & 1;
    study_free(study);
    return count;
}

/* 1 with 2, 1 with 3, and 3 with 2. */
START_TEST(a_swap_between_rows_is_stated_once_for_each_pair_of_values) {
    ck_assert_uint_eq(swaps_of_contents(MACHINES(x4)), 3);
    ck_assert_uint_eq(swaps_of_contents(MACHINES(x1)), 0);
}
END_TEST

/* A door is shut if no customer uses it. */
START_TEST(a_condition_is_resolved_with_the_others) {
    Study *study = study_mapping(
        (Exercise){"1..20*3 0..1*2",
                   "array_var_int_element(x1,[x4,x5,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1],1);array_var_int_"
                   "element(x2,[x4,x5,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1],1);int_le(x3,1);",
                   .hints = HINT("var_perm", "x4,0"), .goal = "minimize x4"});
    ASSERT_KEEPS(study, !x[4] || x[1] == 1 || x[2] == 1);
    ck_assert_uint_eq(count_of_op(study->breaker.db, OP_MIN), 0);
    study_free(study);
}
END_TEST

int main(void) {
    const TTest *const tests[] = {each_symmetry_is_broken,
                                  each_near_miss_is_left_alone,
                                  a_swap_between_rows_is_stated_once_for_each_pair_of_values,
                                  a_condition_is_resolved_with_the_others,
                                  a_hint_may_give_any_expression,
                                  a_distance_round_a_ring_survives_a_turn,
                                  an_objective_that_a_constraint_balances_does_not_change,
                                  a_value_in_the_middle_of_a_large_domain_is_tried,
                                  a_duration_with_a_negative_bound_may_be_zero,
                                  a_half_reified_boolean_is_carried_but_never_constrained,
                                  NULL};
    return run_tests("symmetries", tests);
}
