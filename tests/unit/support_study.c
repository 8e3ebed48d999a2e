#include "tests/unit/support_study.h"

#include "ir/recover/recover.h"
#include "mappings/propose.h"
#include "rewrite/select/forms.h"

#include <string.h>

static void write_variables(Text *model, Text *searched, const char *domains) {
    int number = 0;
    for (const char *at = domains; *at; at += strspn(at, " ")) {
        bool introduced = *at == '~';
        const char *domain = at + introduced;
        int length = (int)strcspn(domain, "* ");
        long count = domain[length] == '*' ? strtol(domain + length + 1, NULL, 10) : 1;
        for (long i = 0; i < count; i++) {
            text_format(model, "var %.*s: x%d%s;\n", length, domain, ++number,
                        introduced ? " :: var_is_introduced" : "");
            if (!introduced)
                text_format(searched, "%s_search([x%d],input_order,indomain_min,complete),",
                            *domain == 'b' ? "bool" : "int", number);
        }
        at += strcspn(at, " ");
    }
    ck_assert_int_lt(number, STUDY_WIDTH);
}

static Study *study_new(Exercise exercise) {
    Text model = {0};
    Text searched = {0};
    write_variables(&model, &searched, exercise.domains);
    for (const char *at = exercise.constraints; *at; at += strcspn(at, ";") + 1)
        text_format(&model, "constraint %.*s;\n", (int)strcspn(at, ";"), at);
    text_format(&model, "solve :: seq_search([%s%s]) %s;\n", text_string(&searched),
                exercise.hints ? exercise.hints : "seq_search([])",
                exercise.goal ? exercise.goal : "satisfy");
    Study *study = heap_array(1, sizeof(Study));
    ck_assert(source_from_bytes(&study->run.source, "m", model.bytes, model.length, &study->why) ==
              STATUS_DONE);
    study->run.settings = default_settings();
    study->run.settings.mode = exercise.mode;
    study->trial = (Trial){.run = &study->run, .reading = READING_STANDARD, .why = &study->why};
    text_free(&model);
    text_free(&searched);
    return study;
}

static void assert_sound(const Study *study, Outcome outcome) {
    ck_assert_msg(outcome == OUTCOME_SOUND, "%s: %s", outcome_name(outcome), text_string(&study->why));
}

static void enumerate(Study *study) {
    assert_sound(study, trial_enumerate(&study->trial));
    ck_assert_msg(study->trial.solutions.count > 0, "the model has no solution");
    assert_sound(study, judge_problem(&study->trial));
}

Study *study_problem(Exercise exercise) {
    Study *study = study_new(exercise);
    Run *run = &study->run;
    run->settings.families = 0; /* so that the pipeline only reads */
    ck_assert_msg(run_pipeline(run, &study->why) == STATUS_DONE, "%s", text_string(&study->why));
    run->problem = problem_recover(&run->model, run->settings.effort);
    ck_assert_pstr_eq(run->problem->refusal, NULL);
    run->plan = heap_array(1, sizeof(Plan));
    order_choose(&run->plan->order, run->problem, &run->settings);
    enumerate(study);
    return study;
}

static Verdict take_mapping(void *context, const Mapping *mapping, bool symmetries_only) {
    (void)symmetries_only;
    *(Mapping *)context = *mapping;
    return VERDICT_CONDITIONAL;
}

/* The oracle looks only at what db cuts, but scond makes its promise also where σ is no improvement. */
static void assert_scond_holds(Study *study) {
    const Mapping *mapping = &study->breaker.mapping;
    int64_t *moved = ARENA_NEW(&study->trial.arena, int64_t, study->trial.width);
    VEC_EACH (point, &study->trial.points) {
        memcpy(moved, (*point)->values, study->trial.width * sizeof(int64_t));
        for (size_t i = 0; i < mapping->count; i++)
            moved[mapping->moves[i].decision] = term_value(mapping->moves[i].image, (*point)->values);
        if (term_value(study->breaker.scond, (*point)->values) && !trial_find(&study->trial, moved))
            ck_abort_msg("scond holds where the mapping gives no solution");
    }
}

Study *study_mapping(Exercise exercise) {
    Study *study = study_problem(exercise);
    Plan *plan = study->run.plan;
    Mapping mapping = {0};
    Proposer *proposer = proposer_new(study->run.problem, 1);
    propose_hints(proposer, (Request){.evaluate = take_mapping,
                                      .context = &mapping,
                                      .work_end = INFINITE,
                                      .families = ALL_FAMILIES});
    proposer_free(proposer);
    ck_assert_msg(mapping.count > 0, "the hints move nothing");
    Deriver deriver;
    Tuning tuning = tuning_for(1);
    deriver_init(&deriver, study->run.problem, &plan->order, forms_strategy(&tuning, false));
    ck_assert(deriver_begin(&deriver, &mapping, INFINITE));
    if (derive(&deriver, exercise.variant, &study->breaker))
        VEC_PUSH(&plan->breakers, study->breaker);
    else
        study->breaker.db = NULL;
    study->breaker.rules = deriver.rules;
    deriver_free(&deriver);
    assert_sound(study, judge_plan(&study->trial, &(Coverage){0}));
    if (study->breaker.scond && !exercise.goal)
        assert_scond_holds(study);
    return study;
}

Study *study_families(Exercise exercise, unsigned families) {
    Study *study = study_new(exercise);
    study->run.settings.families = families;
    study->run.settings.families_given = true;
    study->run.settings.selection = SELECT_ALL;
    ck_assert_msg(run_pipeline(&study->run, &study->why) == STATUS_DONE, "%s", text_string(&study->why));
    ck_assert_pstr_eq(study->run.refusal, NULL);
    enumerate(study);
    assert_sound(study, judge_plan(&study->trial, &(Coverage){0}));
    return study;
}

void study_free(Study *study) {
    trial_free(&study->trial);
    run_free(&study->run);
    text_free(&study->why);
    free(study);
}

const Term *study_term(const Study *study, uint32_t number) {
    return study->run.problem->cell_terms[study->run.problem->first_cell[number - 1]];
}

size_t study_kept(const Study *study) {
    size_t kept = 0;
    VEC_EACH (point, &study->trial.points)
        kept += !(*point)->cut;
    return kept;
}

static void gather(const Term *term, Op op, Terms *found) {
    VEC_EACH (known, found)
        if (*known == term)
            return;
    if (term->op == op)
        VEC_PUSH(found, term);
    for (size_t i = 0; i < term->count; i++)
        gather(term_part(term, i), op, found);
}

size_t count_of_op(const Term *term, Op op) {
    Terms found = {0};
    gather(term, op, &found);
    size_t count = found.count;
    VEC_FREE(&found);
    return count;
}

const int64_t *study_values(const Study *study, const Solution *solution, int64_t *values) {
    memcpy(values + 1, solution->values, study->run.model.decls.count * sizeof(int64_t));
    return values;
}

int run_tests(const char *name, const TTest *const *tests) {
    Suite *suite = suite_create(name);
    TCase *cases = tcase_create(name);
    for (; *tests; tests++)
        tcase_add_test(cases, *tests);
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
