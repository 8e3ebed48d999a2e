/* The written output, read again. Each solution of the input is tried against the added lines, with a search
 * over the added variables alone. */
#include "parser/parse.h"
#include "tests/oracle/checker/enumerate.h"
#include "tests/oracle/judge/trial.h"

#include <string.h>

enum { NODE_LIMIT = 3000000 };

/* Whether the lines of the input appear in order in the output. `moved` gets the output with the added arrays
 * after the model's own declarations, which so keep their numbers. */
static bool keeps_lines(const char *input, const char *output, Text *moved) {
    Text arrays = {0};
    for (size_t length; *output; output += length) {
        length = strcspn(output, "\n");
        length += output[length] == '\n';
        bool is_added = strncmp(input, output, length) != 0;
        input += is_added ? 0 : length;
        if (starts_with(output, "constraint ")) {
            text_add(moved, text_string(&arrays));
            text_clear(&arrays);
        }
        text_append(is_added && starts_with(output, "array ") ? &arrays : moved, output, length);
    }
    text_free(&arrays);
    return !*input;
}

static Outcome judge_solution(const Trial *trial, Search *search, const Solution *solution) {
    size_t pinned = trial->run->model.decls.count;
    if (pinned)
        memcpy(search->instance->values.items, solution->values, pinned * sizeof(int64_t));
    SearchEnd end = search_run(search, NULL, 1);
    if (end == SEARCH_TOO_LONG)
        return OUTCOME_TOO_LARGE;
    if (solution->point->cut == (end == SEARCH_EXHAUSTED))
        return OUTCOME_SOUND;
    trial_show(trial, "solution", solution->point->values);
    return trial_fail(trial, FAULT_LOWERING, "%s",
                      solution->point->cut ? "breaks a db, but the output keeps it"
                                           : "satisfies every db, but the output loses it");
}

static Outcome judge_solutions(const Trial *trial, const Model *output) {
    Instance instance;
    instance_init(&instance, output, trial->run->model.constraints.count, trial->reading);
    Search search = search_prepare(&instance, trial->run->model.decls.count, NODE_LIMIT);
    Outcome outcome = OUTCOME_SOUND;
    for (size_t i = 0; i < trial->solutions.count && !outcome; i++)
        outcome = judge_solution(trial, &search, &trial->solutions.items[i]);
    instance_free(&instance);
    return outcome;
}

static Outcome judge_text(const Trial *trial, const Text *output) {
    Source source = {0};
    Model model = {0};
    bool read = source_from_bytes(&source, "output", text_string(output), output->length, trial->why) ==
                    STATUS_DONE &&
                model_parse(&model, &source, trial->why) == STATUS_DONE;
    Outcome outcome = read ? judge_forms(trial, &model) : FAULT_FORM;
    if (!outcome)
        outcome = judge_solutions(trial, &model);
    model_free(&model);
    source_free(&source);
    return outcome;
}

Outcome judge_output(const Trial *trial, const Text *output) {
    Text moved = {0};
    Outcome outcome = keeps_lines(text_string(&trial->run->source.text), text_string(output), &moved)
                          ? judge_text(trial, &moved)
                          : trial_fail(trial, FAULT_FORM, "the output lacks a line of the input");
    text_free(&moved);
    return outcome;
}
