/* The examples of Chu and Stuckey, one mapping at a time. tests/e2e/test_paper.py has whole models. */
#include "tests/unit/support_study.h"

START_TEST(example_1_monotonicity) {
    const char *const safe_shifts[] = {SHIFT(-1, "x1"), SHIFT(-1, "x2"), SHIFT(1, "x3")};
    const char *const unsafe_shifts[] = {SHIFT(1, "x1"), SHIFT(1, "x2"), SHIFT(-1, "x3")};
    for (size_t i = 1; i <= 3; i++) {
        Exercise exercise = {"0..4*3", "int_lin_le([3,4,-5],[x1,x2,x3],8);", .hints = safe_shifts[i - 1]};
        Study *safe = study_mapping(exercise);
        ASSERT_MEANS(safe, safe->breaker.scond, x[i] != (i == 3 ? 4 : 0));
        study_free(safe);
        exercise.hints = unsafe_shifts[i - 1];
        Study *unsafe = study_mapping(exercise);
        ck_assert_ptr_null(unsafe->breaker.scond);
        study_free(unsafe);
    }
    Study *study =
        study_mapping((Exercise){"1..3*3 0..3", "at_most_int(x4,[x1,x2,x3],2);", .hints = SHIFT(1, "x4")});
    ASSERT_MEANS(study, study->breaker.scond, x[4] < 3);
    study_free(study);
    study =
        study_mapping((Exercise){"1..3*3 0..3", "at_most_int(x4,[x1,x2,x3],2);", .hints = SHIFT(1, "x1")});
    ASSERT_MEANS(study, study->breaker.scond, x[1] == 2);
    study_free(study);
}
END_TEST

START_TEST(example_2_dominated_node) {
    Study *study = study_mapping(
        (Exercise){"1..5*5 ~15..75",
                   "all_different_int([x1,x2,x3,x4,x5]);int_lin_eq([1,2,3,4,5,-1],[x1,x2,x3,x4,x5,x6],0);",
                   SWAP(x1, x2), "minimize x6", .mode = MODE_STRICT});
    ASSERT_MEANS(study, study->breaker.db, x[1] > x[2]);
    study_free(study);
}
END_TEST

enum { PEOPLE = 6 };

static int64_t liking(int64_t a, int64_t b) {
    return a == b ? 0 : (a * b + (a + b) / 3) % 3;
}

/* The flip of the places i to j, in the Photo problem. */
static Study *flip_in_photo(int i, int j, Mode mode) {
    Text constraints = {0};
    Text hint = {0};
    text_add(&constraints, "all_different_int([x1,x2,x3,x4,x5,x6]);"
                           "int_lin_eq([1,1,1,1,1,-1],[x12,x13,x14,x15,x16,x17],0);");
    for (int k = 1; k < PEOPLE; k++) {
        text_format(&constraints, "int_lin_eq([6,1,-1],[x%d,x%d,x%d],6);array_int_element(x%d,[0", k, k + 1,
                    6 + k, 6 + k);
        for (int cell = 1; cell < PEOPLE * PEOPLE; cell++)
            text_format(&constraints, ",%d", (int)liking(1 + cell / PEOPLE, 1 + cell % PEOPLE));
        text_format(&constraints, "],x%d);", 11 + k);
    }
    Text operands = {0};
    for (int k = i; k <= 2 * j - i + 1; k++)
        text_format(&operands, "%sx%d", k > i ? "," : "", k <= j ? k : 2 * j + 1 - k);
    text_format(&hint, HINT("flip_sub_seq", "%s"), operands.bytes);
    Study *study = study_mapping((Exercise){"1..6*6 ~1..36*5 ~0..2*5 ~0..10", constraints.bytes, hint.bytes,
                                            "maximize x17", .mode = mode});
    text_free(&constraints);
    text_free(&operands);
    text_free(&hint);
    return study;
}

static int64_t gain_of_flip(const int64_t *x, int i, int j) {
    return (i > 1 ? liking(x[i - 1], x[j]) - liking(x[i - 1], x[i]) : 0) +
           (j < PEOPLE ? liking(x[i], x[j + 1]) - liking(x[j], x[j + 1]) : 0);
}

START_TEST(example_3_photo) {
    for (int i = 2; i < PEOPLE; i++) {
        for (int j = i + 1; j < PEOPLE; j++) {
            Study *study = flip_in_photo(i, j, MODE_STRICT);
            ck_assert_ptr_eq(study->breaker.scond, study->run.problem->store.one);
            ASSERT_MEANS(study, study->breaker.db, gain_of_flip(x, i, j) <= 0);
            ck_assert_uint_eq(count_of_op(study->breaker.db, OP_TABLE2), 4);
            study_free(study);
        }
    }
}
END_TEST

/* Two items with these weights and values, beside two others. */
static Study *swap_in_knapsack(const int *w, const int *v, Mode mode) {
    Text constraints = {0};
    text_format(&constraints,
                "int_lin_le([%d,%d,4,5],[x1,x2,x3,x4],9);int_lin_eq([%d,%d,6,7,-1],[x1,x2,x3,x4,x5],0);",
                w[0], w[1], v[0], v[1]);
    Study *study = study_mapping(
        (Exercise){"0..1*4 ~0..30", constraints.bytes, SWAP(x1, x2), "maximize x5", .mode = mode});
    text_free(&constraints);
    return study;
}

/* `order` is +1 for x1 >= x2, -1 for x1 <= x2, and 0 for no constraint. */
static void assert_orders(Study *study, int order) {
    ASSERT_KEEPS(study, order * (x[1] - x[2]) >= 0);
    study_free(study);
}

START_TEST(example_4_knapsack) {
    for (int i = 0; i < 9; i++) {
        const int w[] = {2 + i / 3, 3};
        const int v[] = {2 + i % 3, 3};
        assert_orders(swap_in_knapsack(w, v, MODE_STRICT),
                      (w[0] <= w[1] && v[0] > v[1]) - (w[0] >= w[1] && v[0] < v[1]));
    }
}
END_TEST

static int64_t one_for_two(int64_t value) {
    return value == 1 || value == 2 ? 3 - value : value;
}

/* The third item as printed leaves out the cases where just one variable is 1 or 2. */
START_TEST(example_5_mapped_constraints) {
    Study *study = study_mapping((Exercise){"0..3*3", "int_lin_le([-1,-2,-3],[x1,x2,x3],-10);", SWAP(x1, x3),
                                            .variant = VARIANT_EXACT});
    ASSERT_MEANS(study, study->breaker.scond, x[3] + 2 * x[2] + 3 * x[1] >= 10);
    study_free(study);
    study = study_mapping((Exercise){"1..3*2", "gecode_table_int([x1,x2],[1,1, 2,3, 3,1]);",
                                     HINT("val_perm", "3,1,2,3,2,3,1,x1,x2"), .variant = VARIANT_EXACT});
    ASSERT_MEANS(study, study->breaker.scond, x[1] == 2 && x[2] == 3);
    for (int64_t pair = 0; pair < 9; pair++) {
        const int64_t x[] = {1 + pair / 3, 1 + pair % 3};
        int64_t digits = 10 * x[0] + x[1];
        ck_assert_int_eq(term_value(study->breaker.scond, x), digits == 33 || digits == 12 || digits == 23);
    }
    study_free(study);
    study = study_mapping((Exercise){"0..4*2", "int_lin_le([-1,-2],[x1,x2],-5);", SWAP_VALUES(1, 2, "x1,x2"),
                                     .variant = VARIANT_EXACT});
    ASSERT_MEANS(study, study->breaker.scond, one_for_two(x[1]) + 2 * one_for_two(x[2]) >= 5);
    study_free(study);
}
END_TEST

/* π takes 1 to 2, so the value that σ(c) counts is π⁻¹(2) = 1. */
START_TEST(example_6_at_least) {
    Study *study =
        study_mapping((Exercise){"1..3*4 0..4", "at_least_int(x5,[x1,x2,x3,x4],2);",
                                 HINT("val_perm", "3,1,2,3,2,3,1,x1,x2,x3,x4"), .variant = VARIANT_EXACT});
    ASSERT_MEANS(study, study->breaker.scond, (x[1] == 1) + (x[2] == 1) + (x[3] == 1) + (x[4] == 1) >= x[5]);
    study_free(study);
}
END_TEST

START_TEST(example_7_subsumption) {
    Study *study = study_mapping((Exercise){
        "1..4*4", "int_ne(x1,x2);int_ne(x2,x3);int_ne(x3,x1);int_ne(x1,x4);", .hints = SWAP(x1, x2)});
    ck_assert_ptr_eq(study->breaker.scond,
                     term_ne(&study->run.problem->store, study_term(study, 2), study_term(study, 4)));
    study_free(study);
}
END_TEST

START_TEST(example_8_two_strengths) {
    Exercise exercise = {"0..3*4", "int_lin_le([1,1,1],[x1,x2,x3],3);", SWAP(x3, x4),
                         .variant = VARIANT_EXACT};
    Study *study = study_mapping(exercise);
    ASSERT_MEANS(study, study->breaker.scond, x[1] + x[2] + x[4] <= 3);
    study_free(study);
    exercise.variant = VARIANT_CHEAP;
    study = study_mapping(exercise);
    ASSERT_MEANS(study, study->breaker.scond, x[4] <= x[3]);
    study_free(study);
}
END_TEST

START_TEST(example_9_photo_with_ties) {
    for (int i = 1; i <= PEOPLE; i++) {
        for (int j = i + 1; j <= PEOPLE; j++) {
            Study *study = flip_in_photo(i, j, MODE_DOM);
            ASSERT_MEANS(study, study->breaker.db, gain_of_flip(x, i, j) + (x[j] < x[i]) <= 0);
            ck_assert_uint_eq(count_of_op(study->breaker.db, OP_TABLE2), 2 * (i > 1) + 2 * (j < PEOPLE));
            ck_assert_uint_eq(count_of_op(study->breaker.ocond, OP_VAR), 2 + (i > 1) + (j < PEOPLE));
            study_free(study);
        }
    }
}
END_TEST

START_TEST(example_10_knapsack_with_ties) {
    for (int i = 0; i < 9; i++) {
        const int w[] = {2 + i / 3, 3};
        const int v[] = {2 + i % 3, 3};
        assert_orders(swap_in_knapsack(w, v, MODE_DOM),
                      w[0] >= w[1] && v[0] <= v[1] ? -1 : w[0] <= w[1] && v[0] >= v[1]);
    }
}
END_TEST

/* Two piles of three. x1 to x6 are the turns of 2♠, 3♠, 5♣ and 1♢, 3♡, 6♢, and x7 to x12 the cards by turn.
 * The rule on consecutive cards is one that cannot tell the two threes apart. */
START_TEST(example_11_black_hole) {
    Text constraints = {0};
    for (int k = 0; k < 36; k++)
        text_format(&constraints, "int_eq_reif(x%d,%d,x%d);int_eq_reif(x%d,%d,x%d);", 1 + k / 6, 1 + k % 6,
                    13 + k, 7 + k % 6, 1 + k / 6, 13 + k);
    text_add(
        &constraints,
        "int_lt(x1,x2);int_lt(x2,x3);int_lt(x4,x5);int_lt(x5,x6);"
        "gecode_table_int([x8,x9],[1,2, 1,5, 4,2, 4,5, 2,5, 5,2, 2,1, 5,1, 2,4, 5,4, 2,3, 5,3, 2,6, 5,6]);");
    Study *study = study_mapping((Exercise){"1..6*12 ~bool*36", constraints.bytes, .hints = SWAP(x2, x5)});
    text_free(&constraints);
    ASSERT_MEANS(study, study->breaker.db, !(x[1] < x[5] && x[2] < x[6] && x[5] < x[2]));
    ck_assert_int_eq(study->breaker.db->op, OP_MAX);
    ck_assert_uint_eq(study->breaker.db->count, 3);
    ck_assert_uint_eq(count_of_op(study->breaker.db, OP_IN), 3);
    study_free(study);
}
END_TEST

/* Task 1 precedes task 3, which shares a resource with task 2, but nothing with task 4. */
START_TEST(example_12_rcpsp) {
    Study *study = study_mapping((Exercise){
        "0..5*4 ~0..9",
        "int_lin_le([1,-1],[x1,x3],-2);fzn_cumulative([x1,x2,x3,x4],[2,1,2,3],[0,2,2,0],3);"
        "fzn_cumulative([x1,x2,x3,x4],[2,1,2,3],[1,1,0,1],2);int_lin_le([1,-1],[x1,x5],-2);"
        "int_lin_le([1,-1],[x2,x5],-1);int_lin_le([1,-1],[x3,x5],-2);int_lin_le([1,-1],[x4,x5],-3);",
        SHIFT(-1, "x3"), .goal = "minimize x5"});
    ASSERT_MEANS(study, study->breaker.ocond, true);
    ASSERT_MEANS(study, study->breaker.db, x[3] == 0 || x[3] == x[1] + 2 || x[3] == x[2] + 1);
    study_free(study);
}
END_TEST

/* Two nurses, whose shifts are x1, x3, x5 and x2, x4, x6, swap on the first day. Each has one or two days
 * off. They would like the shifts 4 and 2. */
static Study *swap_nurses(const char *hints) {
    return study_mapping(
        (Exercise){"1..4*6 ~bool*2 ~0..1*2 ~0..2",
                   "at_least_int(1,[x3,x4],1);at_least_int(1,[x1,x3,x5],4);at_most_int(2,[x1,x3,x5],4);"
                   "at_least_int(1,[x2,x4,x6],4);at_most_int(2,[x2,x4,x6],4);at_most_int(1,[x1,x2],3);"
                   "int_eq_reif(x1,4,x7);int_eq_reif(x2,2,x8);bool2int(x7,x9);bool2int(x8,x10);"
                   "int_lin_eq([1,1,-1],[x9,x10,x11],0);",
                   hints, .goal = "maximize x11"});
}

static bool is_among(const int64_t *x, const int64_t *pairs) {
    while (*pairs && *pairs != 10 * x[1] + x[2])
        pairs++;
    return *pairs != 0;
}

START_TEST(example_13_nurses) {
    Study *study = swap_nurses(SWAP(x1, x2));
    ASSERT_MEANS(study, study->breaker.ocond, is_among(x, (int64_t[]){14, 21, 23, 24, 31, 34, 0}));
    ASSERT_MEANS(study, study->breaker.db, !is_among(x, (int64_t[]){21, 23, 31, 0}));
    ck_assert(used_rule(study, RULE_TABULATION));
    study_free(study);
}
END_TEST

START_TEST(example_14_the_best_item_comes_first) {
    Study *study =
        study_families((Exercise){"0..1*8 ~0..9",
                                  "int_lin_le([1,1,1,1,1,1,1,1],[x1,x2,x3,x4,x5,x6,x7,x8],4);"
                                  "int_lin_eq([2,1,1,1,1,1,1,1,-1],[x1,x2,x3,x4,x5,x6,x7,x8,x9],0);",
                                  .goal = "maximize x9", .mode = MODE_STRICT},
                       1U << FAMILY_VAR_SWAP);
    ASSERT_KEEPS(study, x[1] >= (x[2] | x[3] | x[4] | x[5] | x[6] | x[7] | x[8]));
    study_free(study);
}
END_TEST

int main(void) {
    const TTest *const tests[] = {example_1_monotonicity,
                                  example_2_dominated_node,
                                  example_3_photo,
                                  example_4_knapsack,
                                  example_5_mapped_constraints,
                                  example_6_at_least,
                                  example_7_subsumption,
                                  example_8_two_strengths,
                                  example_9_photo_with_ties,
                                  example_10_knapsack_with_ties,
                                  example_11_black_hole,
                                  example_12_rcpsp,
                                  example_13_nurses,
                                  example_14_the_best_item_comes_first,
                                  NULL};
    return run_tests("examples of the paper", tests);
}
