/* Every row of Tables 2 to 5 of Chu and Stuckey. Conditions are compared on all solutions. */
#include "tests/unit/support_study.h"

/* π takes 1, 2, 3 to 2, 3, 1. It is not its own inverse, so where Table 4 prints π(v), π⁻¹(v) is right. */
#define TURN(variables) HINT("val_perm", "3,1,2,3,2,3,1," variables)

/* A swap under the condition that it changes nothing is dropped, so another pair is swapped with it. */
#define SWAP_BESIDE(a, b, c, d) HINT_OF("product", "", SWAP(a, b) "," SWAP(c, d))

/* Each family, by itself, finds the symmetry of its row and cuts a solution with it. */
START_TEST(table_2_families) {
    const char *rows = "int_lt(x1,x2);int_lt(x3,x4);";
    const char *columns = "int_lt(x1,x3);int_lt(x2,x4);";
    const char *distinct = "all_different_int([x1,x2,x3,x4]);";
    const struct {
        Family family;
        const char *constraints;
    } cases[] = {{FAMILY_VAR_PERM, rows},          {FAMILY_VAR_SWAP, distinct},
                 {FAMILY_ROW_SWAP, rows},          {FAMILY_COL_SWAP, columns},
                 {FAMILY_SHIFT_SUB_SEQ, distinct}, {FAMILY_FLIP_SUB_SEQ, distinct},
                 {FAMILY_VAL_PERM, distinct},      {FAMILY_SHIFT_VAL, rows}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Study *study =
            study_families((Exercise){"1..4*4", .constraints = cases[i].constraints}, 1U << cases[i].family);
        ck_assert_msg(study->run.plan->families[cases[i].family].posted, "%s", family_name(cases[i].family));
        ck_assert_uint_lt(study_kept(study), study->trial.solutions.count);
        study_free(study);
    }
}
END_TEST

static void assert_maps_to_itself(Exercise exercise) {
    Study *study = study_mapping(exercise);
    ck_assert_msg(study->breaker.scond == study->run.problem->store.one, "%s", exercise.constraints);
    ck_assert_msg(used_rule(study, RULE_UNCHANGED), "%s", exercise.constraints);
    ck_assert(study->breaker.is_symmetry);
    study_free(study);
}

START_TEST(table_3_symmetric_function) {
    const char *const functions[] = {"array_int_minimum(x5,[x1,x2,x3]);", "array_int_maximum(x5,[x1,x2,x3]);",
                                     "int_lin_eq([1,1,1,-1],[x1,x2,x3,x5],0);"};
    const char *const relations[] = {"int_lin_eq([1,-2],[x5,x4],0);", "int_le(x5,x4);", "int_le(x4,x5);"};
    const char *turn = HINT("var_perm", "x1,x2,x3,x2,x3,x1");
    for (size_t i = 0; i < COUNT_OF(functions) * COUNT_OF(relations); i++) {
        Text constraints = {0};
        text_format(&constraints, "%s%s", functions[i / 3], relations[i % 3]);
        Study *study = study_mapping((Exercise){"0..3*4 ~0..9", constraints.bytes, .hints = turn});
        ck_assert_msg(study->breaker.is_symmetry, "%s", constraints.bytes);
        study_free(study);
        text_free(&constraints);
    }
    assert_maps_to_itself(
        (Exercise){"bool*4 ~bool", "array_bool_and([x1,x2,x3],x5);bool_xor(x4,x5);", .hints = turn});
    assert_maps_to_itself(
        (Exercise){"bool*4 ~bool", "array_bool_or([x1,x2,x3],x5);bool_le(x5,x4);", .hints = turn});
}
END_TEST

START_TEST(table_3_equality) {
    assert_maps_to_itself((Exercise){"1..3*2", "int_ne(x1,x2);", .hints = TURN("x1,x2")});
    assert_maps_to_itself((Exercise){"1..3*3 ~bool*2",
                                     "int_eq_reif(x1,x2,x4);int_eq_reif(x2,x3,x5);bool_clause([x4,x5],[]);",
                                     .hints = TURN("x1,x2,x3")});
}
END_TEST

START_TEST(table_3_among) {
    assert_maps_to_itself((Exercise){"1..3*4", "count([x1,x2,x3],x4,2);", .hints = TURN("x1,x2,x3,x4")});
}
END_TEST

START_TEST(table_3_element) {
    assert_maps_to_itself((Exercise){"1..3*5 ~1..3", "array_var_int_element(x4,[x1,x2,x3],x6);int_ne(x6,x5);",
                                     .hints = TURN("x1,x2,x3,x5")});
    assert_maps_to_itself((Exercise){
        "1..3*3 1..2*2 ~1..3", "array_var_int_element(x4,[x1,x2],x6);array_var_int_element(x5,[x2,x3],x6);",
        .hints = TURN("x1,x2,x3")});
}
END_TEST

/* A table of variables reaches FlatZinc as a disjunction. */
START_TEST(table_3_table) {
    assert_maps_to_itself(
        (Exercise){"1..3*6 ~bool*6",
                   "int_eq_reif(x1,x3,x7);int_eq_reif(x2,x4,x8);array_bool_and([x7,x8],x11);"
                   "int_eq_reif(x1,x5,x9);int_eq_reif(x2,x6,x10);array_bool_and([x9,x10],x12);"
                   "bool_clause([x11,x12],[]);",
                   .hints = TURN("x1,x2,x3,x4,x5,x6")});
}
END_TEST

static Study *image_of_constraint(const char *domains, const char *constraints, const char *hint) {
    return study_mapping((Exercise){domains, constraints, hint, .variant = VARIANT_EXACT});
}

START_TEST(table_4_any_constraint) {
    Study *study = image_of_constraint("0..4*3 ~0..16", "int_times(x1,x2,x4);int_lt(x3,x4);",
                                       HINT("var_perm", "x1,x2,x3,x2,x3,x1"));
    ASSERT_MEANS(study, study->breaker.scond, x[1] < x[2] * x[3]);
    study_free(study);
}
END_TEST

START_TEST(table_4_equality_with_a_value) {
    Study *study = image_of_constraint("1..3*2 ~bool*2",
                                       "int_eq_reif(x1,1,x3);int_ne_reif(x2,2,x4);bool_clause([x3,x4],[]);",
                                       TURN("x1,x2"));
    ASSERT_MEANS(study, study->breaker.scond, x[1] == 3 || x[2] != 1);
    study_free(study);
}
END_TEST

START_TEST(table_4_among) {
    Study *study = image_of_constraint("1..3*5", "count([x1,x2,x3,x4,x5],2,2);", TURN("x1,x2,x3,x4,x5"));
    ASSERT_MEANS(study, study->breaker.scond,
                 (x[1] == 1) + (x[2] == 1) + (x[3] == 1) + (x[4] == 1) + (x[5] == 1) == 2);
    study_free(study);
}
END_TEST

/* The result of an element follows from its index, so it is a variable compared with it that σ moves. */
START_TEST(table_4_element) {
    const int64_t inverse_images[] = {3, 1, 2, 3};
    Study *study = image_of_constraint("1..3 1..4 ~1..3", "array_int_element(x2,[1,2,3,1],x3);int_ne(x1,x3);",
                                       TURN("x1"));
    ASSERT_MEANS(study, study->breaker.scond, x[1] != inverse_images[x[2] - 1]);
    study_free(study);
}
END_TEST

START_TEST(table_4_table) {
    Study *study = image_of_constraint(
        "1..3*3", "gecode_table_int([x1,x2,x3],[1,1,2, 2,2,3, 3,1,1, 1,2,2, 3,3,1]);", TURN("x1,x2,x3"));
    const int64_t inverse_images[] = {331, 112, 233, 311, 223};
    SOLUTIONS_EACH(study) {
        bool listed = false;
        for (size_t i = 0; i < COUNT_OF(inverse_images); i++)
            listed |= 100 * x[1] + 10 * x[2] + x[3] == inverse_images[i];
        ck_assert_int_eq(term_value(study->breaker.scond, solution->point->values), listed);
    }
    study_free(study);
}
END_TEST

START_TEST(table_5_arbitrary_constraint) {
    Study *study = study_mapping((Exercise){"1..2*6", "fzn_regular([x3,x4,x5,x6],2,2,[1,2,1,0],1,1..2);",
                                            .hints = SWAP_BESIDE(x3, x5, x1, x2)});
    ASSERT_MEANS(study, study->breaker.scond, x[3] == x[5]);
    study_free(study);
}
END_TEST

/* Increasing in the capacity x1, decreasing in the demand x2. */
static Study *swap_in_cumulative(const char *hint) {
    return study_mapping(
        (Exercise){"1..3*3 0..2*2", "fzn_cumulative([x4,x5],[2,2],[x2,1],x1);", .hints = hint});
}

START_TEST(table_5_increasing) {
    Study *study = swap_in_cumulative(SWAP(x1, x3));
    ASSERT_MEANS(study, study->breaker.scond, x[1] <= x[3]);
    study_free(study);
}
END_TEST

START_TEST(table_5_decreasing) {
    Study *study = swap_in_cumulative(SWAP(x2, x3));
    ASSERT_MEANS(study, study->breaker.scond, x[2] >= x[3]);
    study_free(study);
}
END_TEST

START_TEST(table_5_increasing_and_decreasing) {
    Study *study = study_mapping(
        (Exercise){"1..3*2 0..2*3", "fzn_cumulative([x3,x4],[x5,2],[x2,1],x1);", .hints = SWAP(x1, x2)});
    ASSERT_MEANS(study, study->breaker.scond, x[1] <= x[2]);
    study_free(study);
}
END_TEST

START_TEST(table_5_function) {
    Study *study = study_mapping((Exercise){"0..3*7", "int_lin_eq([2,-3,-5,-7],[x1,x3,x4,x5],-9);",
                                            .hints = SWAP_BESIDE(x1, x2, x6, x7)});
    ASSERT_MEANS(study, study->breaker.scond, x[1] == x[2]);
    study_free(study);
}
END_TEST

START_TEST(table_5_linear) {
    for (int64_t a1 = -2; a1 <= 3; a1++) {
        Text constraint = {0};
        text_format(&constraint, "int_lin_le([%d,2,1,3],[x1,x2,x3,x4],9);", (int)a1);
        Study *study = study_mapping((Exercise){"0..3*4", constraint.bytes, .hints = SWAP(x1, x2)});
        ASSERT_MEANS(study, study->breaker.scond, (a1 - 2) * (x[1] - x[2]) >= 0);
        study_free(study);
        text_free(&constraint);
    }
}
END_TEST

/* Once short, so that σ(c) is written out, and once long. */
static const Exercise ELEMENTS[] = {
    {.domains = "0..2*4 1..3", .constraints = "array_var_int_element(x5,[x1,x2,x3],1);"},
    {.domains = "0..2*4 1..14",
     .constraints = "array_var_int_element(x5,[x1,x2,x3,0,1,2,0,1,2,0,1,2,0,1],1);"},
};

START_TEST(table_5_element_and_another_variable) {
    for (size_t i = 0; i < COUNT_OF(ELEMENTS); i++) {
        Study *study =
            study_mapping((Exercise){ELEMENTS[i].domains, ELEMENTS[i].constraints, .hints = SWAP(x1, x4)});
        ASSERT_MEANS(study, study->breaker.scond, x[5] != 1 || x[1] == x[4]);
        study_free(study);
    }
}
END_TEST

START_TEST(table_5_two_entries_of_an_element) {
    for (size_t i = 0; i < COUNT_OF(ELEMENTS); i++) {
        Study *study =
            study_mapping((Exercise){ELEMENTS[i].domains, ELEMENTS[i].constraints, .hints = SWAP(x1, x2)});
        ASSERT_MEANS(study, study->breaker.scond, x[5] > 2 || x[1] == x[2]);
        study_free(study);
    }
}
END_TEST

int main(void) {
    const TTest *const tests[] = {table_2_families,
                                  table_3_symmetric_function,
                                  table_3_equality,
                                  table_3_among,
                                  table_3_element,
                                  table_3_table,
                                  table_4_any_constraint,
                                  table_4_equality_with_a_value,
                                  table_4_among,
                                  table_4_element,
                                  table_4_table,
                                  table_5_arbitrary_constraint,
                                  table_5_increasing,
                                  table_5_decreasing,
                                  table_5_increasing_and_decreasing,
                                  table_5_function,
                                  table_5_linear,
                                  table_5_element_and_another_variable,
                                  table_5_two_entries_of_an_element,
                                  NULL};
    return run_tests("tables of the paper", tests);
}
