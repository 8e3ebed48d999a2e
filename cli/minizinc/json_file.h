/* MiniZinc's JSON files, and the parts of them. On failure `error` gets a line. */
#ifndef CLI_MINIZINC_JSON_FILE_H
#define CLI_MINIZINC_JSON_FILE_H

#include "base/status.h"
#include "base/text.h"

#include <jansson.h>
#include <stdbool.h>

/* Reads as MiniZinc does, which allows a comma before a closing bracket. A missing or empty file gives an
 * empty object. The caller owns `*value`, which is NULL on failure. */
Status load_json(json_t **value, const char *path, Text *error);
/* Makes the folders above the file too. */
Status save_json(const char *path, const json_t *value, Text *error);

/* The string under `key`, or at `index`; or "". */
const char *string_at(const json_t *object, const char *key);
const char *string_in(const json_t *list, size_t index);
/* Whether an array holds `string`, in either case. */
bool list_has(const json_t *list, const char *string);

#endif
