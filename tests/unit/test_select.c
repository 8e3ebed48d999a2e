/* What is chosen for posting: the table of numbers, gains and costs on dives, the verdict of two searches,
 * and the user's start. */
#include "rewrite/select/forms.h"
#include "rewrite/select/limits.h"
#include "rewrite/select/probing.h"
#include "rewrite/select/select.h"
#include "tests/unit/support_study.h"

#include <string.h>

START_TEST(every_number_is_within_its_range) {
    for (int effort = 0; effort < EFFORTS; effort++) {
        Tuning tuning = tuning_for(effort);
        const int64_t *numbers = (const int64_t *)&tuning;
        static const Range ranges[] = {
#define RANGE_OF(name, least, most, values, meaning) {least, most},
            TUNING_TABLE(RANGE_OF)};
        for (size_t i = 0; i < COUNT_OF(ranges); i++)
            ck_assert_msg(range_within((Range){numbers[i], numbers[i]}, ranges[i]),
                          "row %zu is out of its range", i);
    }
}
END_TEST

START_TEST(overrides_are_checked) {
    Tuning tuning = tuning_for(1);
    Text error = {0};
    ck_assert(tuning_override(&tuning, "growth=7,nogood_length=2", &error));
    ck_assert_int_eq(tuning.growth, 7);
    ck_assert_int_eq(tuning.nogood_length, 2);
    const char *const refused[] = {"growth",          "growth=", "growth=-1", "growth=2x",
                                   "nogood_length=5", "grow=1",  "growth=1,"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        ck_assert_msg(!tuning_override(&tuning, refused[i], &error), "%s was taken", refused[i]);
    ck_assert_ptr_nonnull(strstr(text_string(&error), "from 1 to 4"));
    text_free(&error);
}
END_TEST

#define ITEMS "0..1*6 ~0..30"
#define KNAPSACK                                                                                             \
    "int_lin_le([2,3,4,5,6,7],[x1,x2,x3,x4,x5,x6],20);int_lin_eq([7,6,5,4,3,2,-1],[x1,x2,x3,x4,x5,x6,x7],0)" \
    ";"

/* How many of the study's one breaker a selector posts. */
static size_t chosen(Study *study, const Tuning *tuning, bool learning) {
    Selector selector;
    Breakers posted = {0};
    selector_init(&selector, study->run.problem, tuning, learning);
    if (selector_appraise(&selector, &study->breaker) > 0)
        selector_offer(&selector, &study->breaker);
    selector_choose(&selector, &posted);
    size_t count = posted.count;
    VEC_FREE(&posted);
    selector_free(&selector);
    return count;
}

START_TEST(a_constraint_is_posted_if_its_gain_outweighs_its_cost) {
    Study *study = study_mapping((Exercise){ITEMS, KNAPSACK, SWAP(x1, x2), .goal = "maximize x7"});
    Tuning tuning = tuning_for(1);
    ck_assert_uint_eq(chosen(study, &tuning, false), 1);
    tuning.cost_weight = 65536;
    tuning.node_cost = 1;
    ck_assert_uint_eq(chosen(study, &tuning, false), 0);
    tuning = tuning_for(1);
    tuning.base_allowance = tuning.growth = 0;
    ck_assert_uint_eq(chosen(study, &tuning, false), 0);
    study_free(study);
}
END_TEST

START_TEST(a_learning_solver_gets_no_left_shift) {
    Study *study = study_mapping((Exercise){
        "0..7*3 ~0..7", "fzn_cumulative([x1,x2,x3],[2,1,2],[1,1,2],2);array_int_maximum(x4,[x1,x2,x3]);",
        SHIFT(-1, "x1"), .goal = "minimize x4"});
    Tuning tuning = tuning_for(1);
    ck_assert_uint_eq(chosen(study, &tuning, false), 1);
    ck_assert_uint_eq(chosen(study, &tuning, true), 0);
    study_free(study);
}
END_TEST

START_TEST(a_frugal_strategy_allows_fewer_conditions) {
    Tuning tuning = tuning_for(1);
    Strategy frugal = forms_strategy(&tuning, true);
    Strategy full = forms_strategy(&tuning, false);
    Mapping swap = {FAMILY_VAR_SWAP, .count = 2};
    Mapping step = {FAMILY_SHIFT_VAL, .count = 1};
    ck_assert_uint_lt(frugal.scond_limit(&frugal, &swap), full.scond_limit(&full, &swap));
    ck_assert_uint_eq(frugal.scond_limit(&frugal, &step), full.scond_limit(&full, &step));
}
END_TEST

#define DONE(count, operands) \
    { .finished = true, .failures = (count), .size = (operands) }
#define OPEN(objective, share) \
    { .solutions = 1, .best = (objective), .explored = (share), .work = 1000 }
#define BLIND(share, visited, cuts) \
    { .best = INFINITE, .explored = (share), .nodes = (visited), .extra_cuts = (cuts), .work = 1000 }

static const struct {
    Probe plain, with;
    bool prefers;
} VERDICTS[] = {
    {DONE(500, 100), DONE(50, 5000), true},
    {DONE(500, 100), DONE(500, 5000), false},
    {DONE(0, 100), DONE(0, 110), true},
    {DONE(0, 100), DONE(400, 110), false},
    {DONE(500, 100), OPEN(5, 0.9), false},
    {OPEN(5, 0.01), DONE(50, 5000), true},
    {OPEN(5, 0.01), OPEN(4, 0.001), true},
    {OPEN(5, 0.01), OPEN(6, 0.003), false},
    {OPEN(5, 0.01), OPEN(5, 0.003), true},
    {OPEN(5, 0.01), OPEN(5, 0.001), false},
    {OPEN(5, 1e-9), BLIND(1e-8, 100, 100), false},
    {OPEN(5, 1e-9), BLIND(0.1, 100, 100), true},
    {OPEN(5, 0.001), BLIND(0.002, 100, 100), true},
    {OPEN(5, 0.003), BLIND(0.002, 100, 100), false},
    {OPEN(5, 1e-9), {.best = INFINITE, .explored = 0.1, .failures = 5000, .work = 1000}, false},
    {BLIND(0.01, 100, 0), BLIND(0.01, 50, 40), true},
    {BLIND(0.01, 100, 0), BLIND(0.003, 20, 40), false},
    {BLIND(0.01, 100, 0), BLIND(0.01, 50, 0), false},
};

START_TEST(a_solution_by_chance_is_no_gain) {
    Study *study = study_problem((Exercise){"~0..3*3", "all_different_int([x1,x2,x3]);", .goal = NULL});
    Tuning tuning = tuning_for(1);
    Probing probing = {study->run.problem, &tuning, tuning.probe_work, .protect_first = true};
    Probe with = {.finished = true, .solutions = 1, .explored = 0.2, .work = 900};
    Probe plain = BLIND(0.1, 100, 0);
    ck_assert(!probing_prefers(&probing, &with, &plain, true));
    with.work = 200;
    ck_assert(probing_prefers(&probing, &with, &plain, true));
    study_free(study);
}
END_TEST

START_TEST(an_easy_model_gets_less_work_but_nogoods_as_long) {
    Study *study = study_problem((Exercise){ITEMS, KNAPSACK, .goal = "maximize x7"});
    Tuning usual = tuning_for(1);
    Tuning tuning = usual;
    ck_assert(probing_finds_easy(study->run.problem, &tuning));
    tuning_ease(&tuning, &(Settings){.effort = 1});
    ck_assert_int_lt(tuning.nogood_work, usual.nogood_work);
    ck_assert_int_eq(tuning.nogood_length, usual.nogood_length);
    tuning.easy_work = 100;
    tuning.fewest_rounds = 1;
    ck_assert(!probing_finds_easy(study->run.problem, &tuning));
    study_free(study);
}
END_TEST

START_TEST(two_searches_are_compared) {
    Study *study = study_problem((Exercise){ITEMS, KNAPSACK, .goal = "maximize x7"});
    Tuning tuning = tuning_for(1);
    Probing probing = {study->run.problem, &tuning, tuning.probe_work, .protect_first = true,
                       .drop_idle = true};
    for (size_t i = 0; i < COUNT_OF(VERDICTS); i++)
        ck_assert_msg(probing_prefers(&probing, &VERDICTS[i].with, &VERDICTS[i].plain, false) ==
                          VERDICTS[i].prefers,
                      "row %zu", i);
    study_free(study);
}
END_TEST

static Study *with_start(const char *start) {
    return study_families((Exercise){"1..3*3", "all_different_int([x1,x2,x3]);", start, .mode = MODE_SYM},
                          1U << FAMILY_VAR_SWAP);
}

START_TEST(the_start_is_spared_and_nothing_else) {
    Study *study = with_start("warm_start([x1,x2,x3],[3,1,2])");
    ASSERT_KEEPS(study, (x[1] == 1 && x[2] == 2) || (x[1] == 3 && x[2] == 1));
    study_free(study);
    study = with_start("warm_start_array([warm_start([x1],[2])])");
    ASSERT_KEEPS(study, (x[1] == 1 && x[2] == 2) || x[1] == 2);
    study_free(study);
}
END_TEST

START_TEST(a_start_that_is_not_cut_changes_nothing) {
    Study *study = with_start("warm_start([x1,x2,x3],[1,2,3])");
    ck_assert_uint_gt(study->run.plan->breakers.count, 0);
    VEC_EACH (breaker, &study->run.plan->breakers)
        ck_assert(!(breaker->rules >> RULE_START & 1));
    study_free(study);
}
END_TEST

int main(void) {
    return run_tests("select", (const TTest *[]){every_number_is_within_its_range, overrides_are_checked,
                                                 a_constraint_is_posted_if_its_gain_outweighs_its_cost,
                                                 a_learning_solver_gets_no_left_shift,
                                                 a_frugal_strategy_allows_fewer_conditions,
                                                 two_searches_are_compared, a_solution_by_chance_is_no_gain,
                                                 an_easy_model_gets_less_work_but_nogoods_as_long,
                                                 the_start_is_spared_and_nothing_else,
                                                 a_start_that_is_not_cut_changes_nothing, NULL});
}
