/* The search with propagation, against brute force on the oracle's models. */
#include "ir/recover/recover.h"
#include "rewrite/probe/probe.h"
#include "tests/oracle/generator/generate.h"
#include "tests/unit/support_study.h"

enum { MODELS = 300, ENOUGH = 50000000 };

/* False if the model says nothing about the search. */
static bool compare_on(uint64_t seed) {
    Text model = {0};
    Text why = {0};
    Run run = {.settings = {.effort = 1}};
    Trial trial = {.run = &run, .reading = READING_STANDARD, .why = &why};
    generate_model(&model, seed);
    ck_assert(source_from_bytes(&run.source, "m", model.bytes, model.length, &why) == STATUS_DONE);
    ck_assert(run_pipeline(&run, &why) == STATUS_DONE);
    run.problem = problem_recover(&run.model, 1);
    Probe probe = run.problem->refusal ? (Probe){0} : probe_run(run.problem, &(Terms){0}, ENOUGH);
    bool compared = probe.finished && trial_enumerate(&trial) == OUTCOME_SOUND;
    int64_t best = INFINITE;
    VEC_EACH (solution, &trial.solutions)
        best = min64(best, run.problem->objective ? solution->cost : 0);
    ck_assert_msg(!compared || probe.best == best, "model %d: %ld instead of %ld", (int)seed,
                  (long)probe.best, (long)best);
    trial_free(&trial);
    run_free(&run);
    text_free(&model);
    text_free(&why);
    return compared;
}

START_TEST(a_finished_search_has_the_optimum) {
    size_t compared = 0;
    for (uint64_t seed = 0; seed < MODELS; seed++)
        compared += compare_on(seed);
    ck_assert_uint_gt(compared, MODELS / 2);
}
END_TEST

START_TEST(it_stops_at_its_budget_and_counts_the_extra_constraints) {
    Study *study = study_problem(
        (Exercise){"1..4*4 1..5", "all_different_int([x1,x2,x3,x4,x5]);", .goal = "maximize x5"});
    Problem *problem = study->run.problem;
    Terms extra = {0};
    Probe plain = probe_run(problem, &extra, ENOUGH);
    for (uint32_t i = 1; i < 4; i++) {
        const Term *ordered = term_lt(&problem->store, study_term(study, i), study_term(study, i + 1));
        VEC_PUSH(&extra, ordered);
    }
    Probe ordered = probe_run(problem, &extra, ENOUGH);
    ck_assert(plain.finished && ordered.finished);
    ck_assert_int_eq(plain.best, -5);
    ck_assert_int_eq(ordered.best, -5);
    ck_assert_int_lt(ordered.nodes, plain.nodes);
    ck_assert_int_eq(plain.extra_cuts, 0);
    ck_assert_int_gt(ordered.extra_cuts, 0);
    ck_assert(!probe_run(problem, &(Terms){0}, plain.work / 4).finished);
    VEC_FREE(&extra);
    study_free(study);
}
END_TEST

START_TEST(pauses_do_not_change_the_search) {
    Study *study = study_problem((Exercise){"1..5*5 ~15..75",
                                            "all_different_int([x1,x2,x3,x4,x5]);"
                                            "int_lin_eq([1,2,3,4,5,-1],[x1,x2,x3,x4,x5,x6],0);",
                                            .goal = "minimize x6"});
    Probe whole = probe_run(study->run.problem, &(Terms){0}, ENOUGH);
    Prober *prober = prober_new(study->run.problem, &(Terms){0});
    Probe paused = {0};
    for (int64_t work = 0; !paused.finished; work += 7)
        paused = prober_advance(prober, work);
    prober_free(prober);
    ck_assert_int_eq(paused.best, 35);
    ck_assert_int_gt(paused.failures, 10);
    ck_assert(paused.nodes == whole.nodes && paused.work == whole.work);
    study_free(study);
}
END_TEST

int main(void) {
    return run_tests("probe", (const TTest *[]){a_finished_search_has_the_optimum,
                                                it_stops_at_its_budget_and_counts_the_extra_constraints,
                                                pauses_do_not_change_the_search, NULL});
}
