#include "base/rng.h"
#include "emit/write/output.h"
#include "tests/oracle/judge/trial.h"

#include <string.h>

const char *outcome_name(Outcome outcome) {
    static const char *const names[OUTCOME_COUNT] = {"sound",       "too-large",  "unreadable", "recovery",
                                                     "no-solution", "not-better", "conditions", "optimum",
                                                     "lowering",    "form",       "crash"};
    return names[outcome];
}

Conditions conditions_from(uint64_t seed) {
    const Mode modes[] = {MODE_DOM, MODE_DOM, MODE_DOM, MODE_DOM, MODE_STRICT, MODE_SYM};
    Rng rng = {~seed};
    Settings settings = default_settings();
    settings.mode = modes[rng_below(&rng, COUNT_OF(modes))];
    /* The higher efforts take many times as long. */
    settings.effort = rng_below(&rng, 20) ? rng_below(&rng, 3) > 0 : 2 + (int)rng_below(&rng, 2);
    settings.selection = rng_below(&rng, 3) ? SELECT_ALL : SELECT_AUTO;
    settings.target = (Target)rng_below(&rng, TARGET_MIP + 1);
    settings.learning = (Switch)rng_below(&rng, SWITCH_NO + 1);
    settings.protect_first = (Switch)rng_below(&rng, SWITCH_NO + 1);
    settings.families_given = rng_below(&rng, 4);
    /* A family alone also derives what others would have covered first. */
    if (settings.families_given && rng_below(&rng, 2)) {
        settings.families = 1U << rng_below(&rng, FAMILY_COUNT);
        settings.families |= rng_below(&rng, 2) ? (unsigned)rng_next(&rng) & ALL_FAMILIES : 0;
    }
    settings.solver = rng_below(&rng, 2) ? 0 : (int)rng_below(&rng, 12);
    Reading reading = rng_below(&rng, 3) ? READING_STANDARD : READING_GECODE;
    return (Conditions){settings, reading, rng_below(&rng, 8) == 0, NULL};
}

void conditions_describe(const Conditions *conditions, Text *out) {
    const char *const modes[] = {"dom", "strict", "sym"};
    const char *const targets[] = {"auto", "cp", "mip"};
    const char *const switches[] = {"auto", "yes", "no"};
    const Settings *settings = &conditions->settings;
    text_format(out, "--mode %s --select %s --effort %d --target %s --learning %s --protect-first %s",
                modes[settings->mode], settings->selection == SELECT_ALL ? "all" : "auto", settings->effort,
                targets[settings->target], switches[settings->learning], switches[settings->protect_first]);
    const char *separator = " --mappings ";
    for (int family = 0; family < FAMILY_COUNT && settings->families_given; family++) {
        if (settings->families >> family & 1) {
            text_format(out, "%s%s", separator, family_name((Family)family));
            separator = ",";
        }
    }
}

static Outcome judge_run(const Run *run, Reading reading, const Text *output, Coverage *coverage, Text *why) {
    Trial trial = {.run = run, .reading = reading, .why = why};
    Outcome outcome = trial_enumerate(&trial);
    coverage->solvable = trial.solutions.count > 0;
    outcome = outcome ? outcome : judge_problem(&trial);
    outcome = outcome ? outcome : judge_plan(&trial, coverage);
    outcome = outcome ? outcome : judge_output(&trial, output);
    trial_free(&trial);
    return outcome;
}

/* A refusal is always safe, but one for want of solutions must be true. */
static Outcome judge_refusal(const Run *run, Reading reading, const Text *output, Text *why) {
    Trial trial = {.run = run, .reading = reading, .why = why};
    if (strcmp(text_string(&run->source.text), text_string(output)) != 0)
        return trial_fail(&trial, FAULT_FORM, "the model is changed without a plan");
    Outcome outcome = trial_enumerate(&trial);
    if (trial.solutions.count && run->refusal && strstr(run->refusal, "no solution"))
        outcome = trial_fail(&trial, FAULT_RECOVERY, "there are solutions, but %s", run->refusal);
    trial_free(&trial);
    return outcome;
}

static Outcome judge_once(const char *text, const Conditions *conditions, Text *output, Coverage *coverage,
                          Text *why) {
    Run run = {.settings = conditions->settings};
    Outcome outcome = FAULT_UNREADABLE;
    if (source_from_bytes(&run.source, "model", text, strlen(text), why) == STATUS_DONE &&
        run_pipeline(&run, why) == STATUS_DONE) {
        if (run.plan && conditions->tamper)
            conditions->tamper(&run);
        output_model(output, &run.source, &run.model, &run.additions);
        if (run.plan)
            outcome = judge_run(&run, conditions->reading, output, coverage, why);
        else
            outcome = judge_refusal(&run, conditions->reading, output, why);
    }
    run_free(&run);
    return outcome;
}

Outcome judge_model(const char *text, const Conditions *conditions, Coverage *coverage, Text *why) {
    Text first = {0};
    Text second = {0};
    Outcome outcome = judge_once(text, conditions, &first, coverage, why);
    if (!outcome && conditions->twice && coverage->families) {
        Conditions again = *conditions;
        again.settings.families = ALL_FAMILIES;
        again.settings.effort = 0;
        outcome = judge_once(text_string(&first), &again, &second, &(Coverage){0}, why);
        coverage->judged_twice = !outcome;
        outcome = is_fault(outcome) ? outcome : OUTCOME_SOUND;
        text_add(why, outcome ? "in the second run, on the output of the first\n" : "");
    }
    text_free(&first);
    text_free(&second);
    return outcome;
}
