#include "cli/minizinc/minizinc.h"

#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/process.h"

#include <errno.h>
#include <strings.h>

const char *string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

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

bool list_has(const json_t *list, const char *string) {
    size_t i;
    json_t *item;
    json_array_foreach (list, i, item)
        if (json_is_string(item) && strcasecmp(json_string_value(item), string) == 0)
            return true;
    return false;
}

bool solver_has_tag(const json_t *solver, const char *tag) {
    return list_has(json_object_get(solver, "tags"), tag);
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

Status save_json(const char *path, const json_t *value, Text *error) {
    /* Without JSON_ENSURE_ASCII, since MiniZinc reads UTF-8 but no \u escapes. */
    char *dumped = json_dumps(value, JSON_INDENT(2));
    if (!dumped)
        out_of_memory();
    Text text = {0};
    text_format(&text, "%s\n", dumped);
    free(dumped);
    Status status = make_parents(path, error);
    if (status == STATUS_DONE)
        status = write_output(path, &text, error);
    text_free(&text);
    return status;
}

static Status load_preferences(json_t **preferences, const char *path, Text *error) {
    Text text = {0};
    Status status = STATUS_DONE;
    if (!read_file(path, &text) && errno != ENOENT)
        status = fail_system(error, "read", path);
    *preferences = json_loads(text.length ? text.bytes : "{}", 0, NULL);
    const json_t *defaults = json_object_get(*preferences, "solverDefaults");
    if (status == STATUS_DONE && (!json_is_object(*preferences) || (defaults && !json_is_array(defaults))))
        status = fail(error, STATUS_BAD_INPUT, "%s is not valid JSON for MiniZinc's preferences", path);
    text_free(&text);
    return status;
}

static bool is_string(const json_t *value, const char *string) {
    return json_is_string(value) && strcmp(json_string_value(value), string) == 0;
}

/* A row of solverDefaults is an id, a flag and its value. The flag's long form tells this row from a user's
 * -I. */
static json_t *rows_with(const json_t *old_rows, const char *id, const char *folder) {
    const char *flag = "--search-dir";
    json_t *rows = json_array();
    size_t i;
    json_t *row;
    json_array_foreach (old_rows, i, row)
        if (!is_string(json_array_get(row, 0), id) || !is_string(json_array_get(row, 1), flag))
            json_array_append(rows, row);
    if (folder)
        json_array_append_new(rows, json_pack("[sss]", id, flag, folder));
    return rows;
}

Status minizinc_set_includes(const MiniZinc *minizinc, const char *id, const char *folder, Text *error) {
    json_t *preferences;
    Status status = load_preferences(&preferences, minizinc->preferences, error);
    const json_t *old_rows = json_object_get(preferences, "solverDefaults");
    json_t *rows = rows_with(old_rows, id, folder);
    bool changed = old_rows ? !json_equal(old_rows, rows) : json_array_size(rows) > 0;
    if (status == STATUS_DONE && changed) {
        if (json_array_size(rows))
            json_object_set(preferences, "solverDefaults", rows);
        else
            json_object_del(preferences, "solverDefaults");
        status = save_json(minizinc->preferences, preferences, error);
    }
    json_decref(rows);
    json_decref(preferences);
    return status;
}
