#include "cli/commands/csv.h"

#include <ctype.h>

/* Spreadsheets differ in which signs start a formula, and some skip white space first, so only a letter or
 * a digit is trusted. */
static void write_cell(Text *out, const char *text, const char *guard) {
    text_add(out, "\"");
    if (*text && !isalnum((unsigned char)*text))
        text_add(out, guard);
    for (; *text; text++) {
        if (*text == '"')
            text_add(out, "\"");
        text_append(out, text, 1);
    }
    text_add(out, "\"");
}

void csv_text(Text *out, const char *text) {
    write_cell(out, text, "'");
}

void csv_path(Text *out, const char *path) {
    write_cell(out, path, "./");
}
