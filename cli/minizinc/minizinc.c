#include "cli/minizinc/minizinc.h"

#include "cli/os/message.h"
#include "cli/os/process.h"

#include <strings.h>

Status minizinc_query(json_t **answer, const char *program, const char *question, const char *subject,
                      Text *error) {
    const char *words[] = {program, question, subject};
    Outcome outcome;
    Status status = run_program(&outcome, &(Words){words, subject ? 3 : 2, 0}, NO_DEADLINE, error);
    json_error_t fault;
    *answer = json_loads(text_string(&outcome.out), 0, &fault);
    if (status == STATUS_DONE && !*answer) {
        Text why = {0};
        if (outcome_exit_status(&outcome) == 0)
            text_add(&why, fault.text);
        else
            outcome_describe(&why, &outcome);
        status = fail(error, STATUS_FAILURE, "no answer from '%s %s': %s", program, question, why.bytes);
        text_free(&why);
    }
    outcome_free(&outcome);
    return status;
}

Status minizinc_ask(MiniZinc *minizinc, const char *program, Text *error) {
    *minizinc = (MiniZinc){0};
    Status status = minizinc_query(&minizinc->solvers, program, "--solvers-json", NULL, error);
    if (status == STATUS_DONE)
        status = minizinc_query(&minizinc->folders, program, "--config-dirs", NULL, error);
    minizinc->user_solvers = string_at(minizinc->folders, "userSolverConfigDir");
    minizinc->preferences = string_at(minizinc->folders, "userConfigFile");
    if (status == STATUS_DONE && (!*minizinc->user_solvers || !*minizinc->preferences))
        return fail(error, STATUS_FAILURE, "%s names no folder for the user's solvers; is HOME set?",
                    program);
    return status;
}

void minizinc_free(MiniZinc *minizinc) {
    json_decref(minizinc->solvers);
    json_decref(minizinc->folders);
}

const char *solver_short_name(const json_t *solver) {
    const char *id = string_at(solver, "id");
    return strrchr(id, '.') ? strrchr(id, '.') + 1 : id;
}

bool solver_has_tag(const json_t *solver, const char *tag) {
    return list_has(json_object_get(solver, "tags"), tag);
}

const char *solver_config_file(const json_t *solver) {
    return string_at(json_object_get(solver, "extraInfo"), "configFile");
}

/* 0 for no match; more for a closer one. */
static int closeness(const json_t *solver, const char *name) {
    if (strcasecmp(string_at(solver, "id"), name) == 0)
        return 5;
    if (strcasecmp(solver_short_name(solver), name) == 0)
        return 4;
    bool is_default = json_is_true(json_object_get(json_object_get(solver, "extraInfo"), "isDefault"));
    if (solver_has_tag(solver, name))
        return is_default ? 3 : 2;
    return strcasecmp(string_at(solver, "name"), name) == 0;
}

const json_t *minizinc_find(const MiniZinc *minizinc, const char *name) {
    Text bare = {0};
    text_append(&bare, name, strcspn(name, "@"));
    const char *version = name[bare.length] ? name + bare.length + 1 : NULL;
    const json_t *best = NULL;
    int best_closeness = 0;
    size_t i;
    json_t *solver;
    json_array_foreach (minizinc->solvers, i, solver) {
        int found = closeness(solver, bare.bytes);
        if (found > best_closeness && (!version || strcmp(string_at(solver, "version"), version) == 0)) {
            best = solver;
            best_closeness = found;
        }
    }
    text_free(&bare);
    return best;
}
