#include "ir/problem.h"
#include "tests/unit/support.h"
#include "tests/unit/support_reading.h"

START_TEST(a_knapsack_item_of_weight_one_stays_a_decision) {
    Reading reading =
        reading_of("var 0..1: a; var 0..1: b; var 0..1: c; var 0..1: d; var 0..20: f;"
                   "constraint int_lin_le([3,4,5,1],[a,b,c,d],7);"
                   "constraint int_lin_eq([4,5,6,2,-1],[a,b,c,d,f],0) :: defines_var(f);"
                   "solve :: int_search([a,b,c,d],input_order,indomain_max,complete) maximize f;");
    Problem *problem = problem_recover(&reading.model, 1);
    ck_assert_uint_eq(problem->search.count, 4);
    problem_free(problem);
    reading_free(&reading);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("loosening rivals");
    TCase *cases = tcase_create("rivals");
    tcase_add_test(cases, a_knapsack_item_of_weight_one_stays_a_decision);
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
