#include "cli/minizinc/json_file.h"

#include "base/memory.h"
#include "cli/os/files.h"
#include "cli/os/message.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

/* With spaces in their place, an error still has the right line and column. */
static void blank_trailing_commas(char *text) {
    bool quoted = false;
    for (char *at = text; *at; at++) {
        if (quoted && *at == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (*at == ',' && !quoted) {
            char next = at[1 + strspn(at + 1, " \t\r\n")];
            *at = next == ']' || next == '}' ? ' ' : ',';
        }
    }
}

Status load_json(json_t **value, const char *path, Text *error) {
    Text text = {0};
    *value = NULL;
    Status status =
        read_file(path, &text) || errno == ENOENT ? STATUS_DONE : fail_system(error, "read", path);
    if (status == STATUS_DONE) {
        text_add(&text, text.length ? "" : "{}");
        blank_trailing_commas(text.bytes);
        json_error_t fault;
        *value = json_loads(text.bytes, 0, &fault);
        if (!*value)
            status = fail(error, STATUS_BAD_INPUT, "%s:%d:%d: not valid JSON: %s", path, fault.line,
                          fault.column, fault.text);
    }
    text_free(&text);
    return status;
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

const char *string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

const char *string_in(const json_t *list, size_t index) {
    const char *string = json_string_value(json_array_get(list, index));
    return string ? string : "";
}

bool list_has(const json_t *list, const char *string) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcasecmp(string_in(list, i), string) == 0)
            return true;
    return false;
}
