#include "cli/minizinc/preferences.h"

#include "cli/os/message.h"

#include <string.h>
#include <unistd.h>

#define KEY "solverDefaults"
/* The long form tells this row from a user's -I, also where release 0.1 wrote it and kept no record. */
#define INCLUDE_FLAG "--search-dir"

static bool is_row_of(const json_t *row, const char *id, const char *flag) {
    return strcmp(string_in(row, 0), id) == 0 && strcmp(string_in(row, 1), flag) == 0;
}

static bool has_flag(const json_t *rows, const char *id, const char *flag) {
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (is_row_of(json_array_get(rows, i), id, flag))
            return true;
    return false;
}

static bool has_row(const json_t *rows, const json_t *row) {
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (json_equal(json_array_get(rows, i), row))
            return true;
    return false;
}

static json_t *users_rows(const json_t *rows, const json_t *record, const char *id) {
    json_t *kept = json_array();
    size_t i;
    json_t *row;
    json_array_foreach (rows, i, row)
        if (!has_row(record, row) && !is_row_of(row, id, INCLUDE_FLAG))
            json_array_append(kept, row);
    return kept;
}

/* Of two rows with one flag MiniZinc takes the later, so they are copied in its order. */
static void copy_rows(json_t *copies, const json_t *from, const json_t *kept, Defaults defaults) {
    size_t i;
    json_t *row;
    json_array_foreach (from, i, row) {
        const char *flag = strcmp(string_in(row, 1), INCLUDE_FLAG) == 0 ? "-I" : string_in(row, 1);
        if (strcmp(string_in(row, 0), defaults.original) == 0 && !has_flag(kept, defaults.id, flag))
            json_array_append_new(copies, json_pack("[sss]", defaults.id, flag, string_in(row, 2)));
    }
}

static Status save_rows(json_t *preferences, json_t *rows, const char *path, Text *error) {
    const json_t *old_rows = json_object_get(preferences, KEY);
    if (old_rows ? json_equal(old_rows, rows) : !json_array_size(rows))
        return STATUS_DONE;
    if (json_array_size(rows))
        json_object_set(preferences, KEY, rows);
    else
        json_object_del(preferences, KEY);
    return save_json(path, preferences, error);
}

static Status replace_rows(json_t *preferences, const json_t *global, const json_t *record, const char *path,
                           Defaults defaults, Text *error) {
    const json_t *old_rows = json_object_get(preferences, KEY);
    if (!json_is_object(preferences) || (old_rows && !json_is_array(old_rows)))
        return fail(error, STATUS_BAD_INPUT, "%s is not valid JSON for MiniZinc's preferences", path);
    json_t *rows = users_rows(old_rows, record, defaults.id);
    json_t *copies = json_array();
    if (defaults.original) {
        copy_rows(copies, json_object_get(global, KEY), rows, defaults);
        copy_rows(copies, old_rows, rows, defaults);
    }
    json_array_extend(rows, copies);
    if (defaults.includes)
        json_array_append_new(rows, json_pack("[sss]", defaults.id, INCLUDE_FLAG, defaults.includes));
    Status status = save_rows(preferences, rows, path, error);
    if (status == STATUS_DONE && json_array_size(copies))
        status = save_json(defaults.record, copies, error);
    else if (status == STATUS_DONE)
        unlink(defaults.record);
    json_decref(copies);
    json_decref(rows);
    return status;
}

Status set_defaults(const MiniZinc *minizinc, Defaults defaults, Text *error) {
    json_t *preferences = NULL;
    json_t *global = NULL;
    json_t *record = NULL;
    Status status = load_json(&preferences, minizinc->preferences, error);
    if (status == STATUS_DONE && defaults.original)
        status = load_json(&global, string_at(minizinc->folders, "globalConfigFile"), error);
    if (status == STATUS_DONE)
        status = load_json(&record, defaults.record, error);
    if (status == STATUS_DONE)
        status = replace_rows(preferences, global, record, minizinc->preferences, defaults, error);
    json_decref(record);
    json_decref(global);
    json_decref(preferences);
    return status;
}
