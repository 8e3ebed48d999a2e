/* Recovering the problem behind a file. That it has the file's solutions is checked by enumeration each time;
 * the assertions are about its form. */
#include "ir/term/globals.h"
#include "tests/unit/support_study.h"

static Study *recover(const char *domains, const char *constraints, const char *goal) {
    return study_problem((Exercise){domains, constraints, .goal = goal});
}

static size_t decisions(const Study *study) {
    return study->run.problem->search.count;
}

static size_t constraints(const Study *study) {
    return study->run.problem->constraints.count;
}

static size_t globals(const Study *study, GlobalKind kind) {
    size_t count = 0;
    VEC_EACH (constraint, &study->run.problem->constraints)
        count += term_is_global(constraint->term, kind);
    return count;
}

static bool is_exact(const Study *study, uint32_t number) {
    return study->run.problem->cell_exact[study->run.problem->first_cell[number - 1]];
}

START_TEST(definitions_are_inlined_in_any_order) {
    Study *study = recover(
        "0..3*2 ~0..3 ~-3..3",
        "int_abs(x4,x3) :: defines_var(x3);int_lin_eq([1,-1,-1],[x1,x2,x4],0) :: defines_var(x4);", NULL);
    ck_assert_uint_eq(decisions(study), 2);
    ck_assert_uint_eq(constraints(study), 0);
    ASSERT_MEANS(study, study_term(study, 3), abs64(x[1] - x[2]));
    study_free(study);
}
END_TEST

START_TEST(a_function_defines_its_result_without_a_mark) {
    Study *study = recover("0..3*2 ~0..9 ~bool", "int_times(x1,x2,x3);int_le_reif(x3,4,x4);", NULL);
    ck_assert_uint_eq(decisions(study), 2);
    ASSERT_MEANS(study, study_term(study, 4), x[1] * x[2] <= 4);
    study_free(study);
}
END_TEST

START_TEST(a_mark_on_what_is_no_function_is_ignored) {
    Study *study = recover("0..3*2 ~0..3",
                           "int_ne(x1,x3) :: defines_var(x3);int_max(x3,x1,x2) :: defines_var(x3);", NULL);
    ck_assert_int_eq(study_term(study, 3)->op, OP_VAR);
    study_free(study);
}
END_TEST

START_TEST(the_domain_of_a_defined_variable_is_a_constraint) {
    Study *study = recover("0..3*2 ~{0,1,2,4,5,6}", "int_plus(x1,x2,x3) :: defines_var(x3);", NULL);
    ck_assert_uint_eq(constraints(study), 1);
    ck_assert_uint_eq(study->run.problem->constraints.items[0].decl, 2);
    ck_assert_uint_eq(study->trial.points.count, 12);
    study_free(study);
}
END_TEST

START_TEST(a_partial_function_must_be_defined) {
    Study *study = recover("0..4 -1..1 ~-4..4", "int_div(x1,x2,x3) :: defines_var(x3);", NULL);
    ck_assert_uint_eq(decisions(study), 2);
    ck_assert_uint_eq(study->trial.points.count, 10);
    study_free(study);
}
END_TEST

START_TEST(a_cycle_of_definitions_is_broken) {
    Study *study =
        recover("0..3 ~0..3*2 ~-3..3",
                "int_lin_eq([1,-1,-1],[x3,x1,x4],0) :: defines_var(x4);int_abs(x4,x2) :: defines_var(x2);"
                "int_max(x2,x1,x3) :: defines_var(x3);",
                NULL);
    ck_assert_uint_eq(decisions(study), 2);
    ck_assert_uint_ge(constraints(study), 1);
    study_free(study);
}
END_TEST

START_TEST(an_equation_is_solved_for_its_plain_result) {
    Study *study = recover("0..2*3 ~0..12", "int_lin_eq([1,2,3,-1],[x1,x2,x3,x4],0);", "maximize x4");
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert_uint_eq(constraints(study), 0);
    ASSERT_MEANS(study, study->run.problem->objective, -x[4]);
    study_free(study);
}
END_TEST

START_TEST(an_equation_among_equals_is_not_solved) {
    Study *study = recover("0..3*3", "int_lin_eq([1,1,1],[x1,x2,x3],4);", NULL);
    ck_assert_uint_eq(decisions(study), 3);
    study_free(study);
}
END_TEST

START_TEST(an_equation_is_not_solved_for_a_multiple) {
    Study *study = recover("0..3*2 ~0..3", "int_lin_eq([1,1,-2],[x1,x2,x3],0) :: defines_var(x3);", NULL);
    ck_assert_uint_eq(study->trial.points.count, 8);
    ck_assert_uint_eq(constraints(study), 1);
    study_free(study);
}
END_TEST

#define ENDS "int_lin_le([1,-1],[x1,x3],-2);int_lin_le([1,-1],[x2,x3],-1);"

START_TEST(a_bounded_objective_stands_for_its_bound) {
    Study *study = recover("0..3*2 ~0..9", ENDS, "minimize x3");
    ck_assert_uint_eq(decisions(study), 2);
    ck_assert(!is_exact(study, 3));
    ASSERT_MEANS(study, study->run.problem->objective, max64(x[1] + 2, x[2] + 1));
    study_free(study);
}
END_TEST

START_TEST(a_bounded_objective_keeps_its_own_domain) {
    Study *study = recover("0..3*2 ~3..4", ENDS, "minimize x3");
    ASSERT_MEANS(study, study->run.problem->objective, max64(3, max64(x[1] + 2, x[2] + 1)));
    ck_assert_uint_eq(study->trial.points.count, 12);
    study_free(study);
}
END_TEST

START_TEST(an_objective_with_another_constraint_stays_a_decision) {
    Study *study = recover("0..3*2 ~0..9", ENDS "int_lin_ne([1,-2],[x3,x1],0);", "minimize x3");
    ck_assert_uint_eq(decisions(study), 3);
    study_free(study);
}
END_TEST

#define HALVES "int_le_imp(x1,x2,x4) :: defines_var(x4);int_le_imp(x2,x3,x5) :: defines_var(x5);"

START_TEST(a_half_reification_used_positively_stands_for_its_condition) {
    Study *study = recover("0..3*3 ~bool*2", HALVES "bool_clause([x4,x5],[]);", NULL);
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert(!is_exact(study, 4));
    ASSERT_MEANS(study, study_term(study, 4), x[1] <= x[2]);
    study_free(study);
}
END_TEST

START_TEST(a_half_reification_used_both_ways_stays_a_decision) {
    Study *study = recover("0..3*3 ~bool*2", HALVES "bool_xor(x4,x5,true);", NULL);
    ck_assert_uint_ge(decisions(study), 4);
    study_free(study);
}
END_TEST

#define CLAUSE "bool_clause([x1],[x2,x4]) :: defines_var(x4);bool_clause([x4],[x1]);"

START_TEST(a_decomposed_reified_clause_defines_its_result) {
    Study *study = recover("bool*3 ~bool", CLAUSE "bool_clause([x2,x4],[]);bool_xor(x3,x4,true);", NULL);
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert_uint_eq(constraints(study), 1);
    ck_assert(is_exact(study, 4));
    ASSERT_MEANS(study, study_term(study, 4), x[1] || !x[2]);
    study_free(study);
}
END_TEST

START_TEST(a_marked_clause_that_lacks_a_converse_defines_nothing) {
    Study *study = recover("bool*4", CLAUSE "bool_clause([x4],[x2]);bool_xor(x3,x4,true);", NULL);
    ck_assert_uint_eq(decisions(study), 4);
    study_free(study);
}
END_TEST

START_TEST(a_clause_that_always_holds_is_no_constraint) {
    const char *const clauses[] = {"array_bool_or([x1,x2],x4);bool_clause([x1,x2,x3],[x4]);",
                                   "array_bool_and([x1,x2],x4);bool_clause([x3,x4],[x1,x2]);",
                                   "array_bool_or([x1,x2],x4);bool_clause([x1,x3],[x2,x4]);"};
    for (size_t i = 0; i < COUNT_OF(clauses); i++) {
        Study *study = recover("bool*3 ~bool", clauses[i], NULL);
        ck_assert_uint_eq(constraints(study), i == 2);
        study_free(study);
    }
}
END_TEST

/* x[i] = j says that x[3 + j] = i, for all i and j but the one pair that is `missing`. */
static Study *recover_links(int missing) {
    Text links = {0};
    for (int k = 0; k < 9; k++)
        if (k != missing)
            text_format(&links, "int_eq_reif(x%d,%d,x%d);int_eq_reif(x%d,%d,x%d);", 1 + k / 3, 1 + k % 3,
                        7 + k, 4 + k % 3, 1 + k / 3, 7 + k);
    Study *study = recover("1..3*6 ~bool*9", links.bytes, NULL);
    text_free(&links);
    return study;
}

START_TEST(a_decomposed_inverse_is_a_channel) {
    Study *study = recover_links(-1);
    const Partner *partners = study->run.problem->partners;
    ck_assert_uint_eq(constraints(study), 1);
    ck_assert_uint_eq(globals(study, GLOBAL_INVERSE), 1);
    for (uint32_t i = 0; i < 6; i++)
        ck_assert_int_eq(partners[study_term(study, i + 1)->support[0]].label, 1 + i % 3);
    ck_assert(problem_distinct(study->run.problem, 0, 2) && !problem_distinct(study->run.problem, 0, 3));
    study_free(study);
}
END_TEST

START_TEST(an_inverse_that_lacks_a_link_is_no_channel) {
    Study *study = recover_links(4);
    ck_assert_uint_eq(globals(study, GLOBAL_INVERSE), 0);
    ck_assert_ptr_null(study->run.problem->partners[0].channel);
    study_free(study);
}
END_TEST

START_TEST(the_row_number_of_a_decomposed_table_is_no_decision) {
    Study *study = recover("0..2*2 ~1..4",
                           "array_int_element(x3,[2,1,1,0],x1);array_int_element(x3,[0,0,2,1],x2);", NULL);
    ck_assert_uint_eq(decisions(study), 2);
    ck_assert(!is_exact(study, 3));
    study_free(study);
}
END_TEST

#define BRANCHES                                                                                            \
    "int_le_reif(x1,1,x5);int_eq_reif(x1,x2,x6);int_eq_reif(x4,x3,x7);int_eq_reif(x4,2,x8);int_eq_reif(x4," \
    "x2,x9);"                                                                                               \
    "bool_clause([x7],[x5]);bool_clause([x5,x8],[x6]);"

START_TEST(the_clauses_of_an_if_define_its_result) {
    Study *study = recover("0..3*3 ~0..3 ~bool*5", BRANCHES "bool_clause([x5,x6,x9],[]);", NULL);
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert_uint_eq(constraints(study), 0);
    ASSERT_MEANS(study, study_term(study, 4), x[1] <= 1 ? x[3] : x[1] == x[2] ? 2 : x[2]);
    study_free(study);
}
END_TEST

START_TEST(cases_that_overlap_stay_constraints_and_an_open_one_defines_nothing) {
    Study *study = recover("0..3*3 ~0..3 ~bool*5", BRANCHES "bool_clause([x6,x9],[]);", NULL);
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert_uint_ge(constraints(study), 1);
    study_free(study);
    study = recover("0..3*3 ~0..3 ~bool*5", BRANCHES, NULL);
    ck_assert_uint_eq(decisions(study), 4);
    study_free(study);
}
END_TEST

START_TEST(a_table_with_a_key_defines_its_other_column) {
    Study *study = recover("1..4 0..9", "gecode_table_int([x1,x2],[1,7,2,3,4,7]);", NULL);
    ck_assert_uint_eq(decisions(study), 1);
    ASSERT_MEANS(study, study_term(study, 2), x[1] == 2 ? 3 : 7);
    study_free(study);
    study = recover("1..4 0..9", "gecode_table_int([x1,x2],[1,7,2,3,4,7,4,8]);", NULL);
    ck_assert_uint_eq(decisions(study), 2);
    study_free(study);
}
END_TEST

#define TRIANGLE "int_ne(x1,x2);int_lin_ne([-1,1],[x2,x3],0);int_ne(x3,x1);"

START_TEST(a_knapsack_item_of_weight_one_stays_a_decision) {
    Study *study = recover("0..1*4 ~0..20",
                           "int_lin_le([3,4,5,1],[x1,x2,x3,x4],7);"
                           "int_lin_eq([4,5,6,2,-1],[x1,x2,x3,x4,x5],0) :: defines_var(x5);",
                           "maximize x5");
    ck_assert_uint_eq(decisions(study), 4);
    study_free(study);
}
END_TEST

/* Three tasks of duration 2 on one resource, checked from time 0 on. */
static Study *recover_checks(int last_time) {
    Text domains = {0};
    Text checks = {0};
    text_format(&domains, "0..5*3");
    for (int time = 0, next = 4; time <= last_time; time++, next += 6) {
        text_add(&domains, " ~bool ~bool ~bool ~0..1 ~0..1 ~0..1");
        for (int i = 0; i < 3; i++)
            text_format(&checks, "set_in_reif(x%d,%d..%d,x%d);bool2int(x%d,x%d);", i + 1, time - 1, time,
                        next + i, next + i, next + i + 3);
        text_format(&checks, "int_lin_le([2,3,4],[x%d,x%d,x%d],6);", next + 3, next + 4, next + 5);
    }
    Study *study = recover(domains.bytes, checks.bytes, NULL);
    text_free(&domains);
    text_free(&checks);
    return study;
}

START_TEST(a_load_checked_at_every_time_is_a_resource) {
    Study *study = recover_checks(6);
    ck_assert_uint_eq(globals(study, GLOBAL_CUMULATIVE), 1);
    ck_assert_uint_eq(constraints(study), 1);
    study_free(study);
}
END_TEST

START_TEST(a_load_checked_at_too_few_times_is_no_resource) {
    Study *study = recover_checks(3);
    ck_assert_uint_eq(globals(study, GLOBAL_CUMULATIVE), 0);
    study_free(study);
}
END_TEST

START_TEST(a_clique_of_disequations_is_all_different) {
    Study *study = recover("1..4*3", TRIANGLE, NULL);
    ck_assert_uint_eq(constraints(study), 1);
    ck_assert_uint_eq(globals(study, GLOBAL_ALL_DIFFERENT), 1);
    study_free(study);
}
END_TEST

START_TEST(a_clique_inside_a_larger_graph_is_left_alone) {
    Study *study = recover("1..4*4", TRIANGLE "int_ne(x3,x4);", NULL);
    ck_assert_uint_eq(globals(study, GLOBAL_ALL_DIFFERENT), 0);
    ck_assert(problem_distinct(study->run.problem, 2, 3) && !problem_distinct(study->run.problem, 0, 3));
    study_free(study);
}
END_TEST

/* The hints are a free place for more annotations. */
START_TEST(the_search_gives_order_and_direction) {
    Study *study =
        study_problem((Exercise){"~0..3*3 ~-3..0", "int_lin_eq([1,1],[x1,x4],0) :: defines_var(x4);",
                                 .hints = "int_search([x3],first_fail,indomain_max,complete),"
                                          "int_search([x4],input_order,indomain_min,complete)"});
    const Branch *search = study->run.problem->search.items;
    ck_assert_uint_eq(decisions(study), 3);
    ck_assert(search[0].decision == study_term(study, 3)->support[0] && search[0].descending &&
              search[0].dynamic);
    ck_assert(search[1].decision == study_term(study, 1)->support[0] && search[1].descending &&
              !search[1].dynamic);
    ck_assert(!search[2].searched);
    study_free(study);
}
END_TEST

START_TEST(a_search_by_failures_takes_the_heaviest_first) {
    const char *const searches[] = {"int_search([x1,x2,x3,x4],dom_w_deg,indomain_min,complete)",
                                    "int_search([x1,x2,x3,x4],first_fail,indomain_min,complete)"};
    const uint32_t orders[][4] = {{2, 4, 3, 1}, {1, 2, 3, 4}};
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        Study *study = study_problem(
            (Exercise){"~0..2*4", "int_lin_le([2,9,5,9],[x1,x2,x3,x4],20);", .hints = searches[i]});
        for (size_t place = 0; place < 4; place++)
            ck_assert_uint_eq(study->run.problem->search.items[place].decision,
                              study_term(study, orders[i][place])->support[0]);
        study_free(study);
    }
}
END_TEST

START_TEST(a_boolean_is_searched_through_its_integer_copy) {
    Study *study = study_problem(
        (Exercise){"0..3*2 ~bool ~0..1 ~0..20",
                   "bool2int(x3,x4) :: defines_var(x4);int_lin_le([1,1,1],[x1,x2,x4],4);"
                   "int_lin_eq([2,3,4,-1],[x1,x2,x4,x5],0) :: defines_var(x5);",
                   "int_search([x4],input_order,indomain_max,complete)", .goal = "maximize x5"});
    ck_assert_int_eq(study_term(study, 3)->op, OP_VAR);
    study_free(study);
}
END_TEST

START_TEST(branching_on_a_function_gives_a_preference) {
    Study *study =
        study_problem((Exercise){"~1..4 ~0..9", "array_int_element(x1,[5,0,9,2],x2) :: defines_var(x2);",
                                 .hints = "int_search([x2,x1],input_order,indomain_max,complete)"});
    const Branch *branch = &study->run.problem->search.items[0];
    ck_assert_ptr_nonnull(branch->preference);
    const int64_t tried[] = {3, 1, 4, 2};
    for (size_t i = 1; i < COUNT_OF(tried); i++)
        ck_assert_int_lt(branch_rank(branch, tried[i - 1]), branch_rank(branch, tried[i]));
    study_free(study);
}
END_TEST

int main(void) {
    const TTest *const tests[] = {definitions_are_inlined_in_any_order,
                                  a_function_defines_its_result_without_a_mark,
                                  a_mark_on_what_is_no_function_is_ignored,
                                  the_domain_of_a_defined_variable_is_a_constraint,
                                  a_partial_function_must_be_defined,
                                  a_cycle_of_definitions_is_broken,
                                  an_equation_is_solved_for_its_plain_result,
                                  an_equation_among_equals_is_not_solved,
                                  an_equation_is_not_solved_for_a_multiple,
                                  a_bounded_objective_stands_for_its_bound,
                                  a_bounded_objective_keeps_its_own_domain,
                                  an_objective_with_another_constraint_stays_a_decision,
                                  a_half_reification_used_positively_stands_for_its_condition,
                                  a_half_reification_used_both_ways_stays_a_decision,
                                  a_decomposed_reified_clause_defines_its_result,
                                  a_marked_clause_that_lacks_a_converse_defines_nothing,
                                  a_clause_that_always_holds_is_no_constraint,
                                  a_decomposed_inverse_is_a_channel,
                                  an_inverse_that_lacks_a_link_is_no_channel,
                                  the_row_number_of_a_decomposed_table_is_no_decision,
                                  a_knapsack_item_of_weight_one_stays_a_decision,
                                  the_clauses_of_an_if_define_its_result,
                                  cases_that_overlap_stay_constraints_and_an_open_one_defines_nothing,
                                  a_table_with_a_key_defines_its_other_column,
                                  a_load_checked_at_every_time_is_a_resource,
                                  a_load_checked_at_too_few_times_is_no_resource,
                                  a_clique_of_disequations_is_all_different,
                                  a_clique_inside_a_larger_graph_is_left_alone,
                                  the_search_gives_order_and_direction,
                                  a_search_by_failures_takes_the_heaviest_first,
                                  a_boolean_is_searched_through_its_integer_copy,
                                  branching_on_a_function_gives_a_preference,
                                  NULL};
    return run_tests("problem", tests);
}
