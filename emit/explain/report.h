/* A run for a program, as docs/report.md describes it. */
#ifndef EMIT_EXPLAIN_REPORT_H
#define EMIT_EXPLAIN_REPORT_H

#include "emit/explain/account.h"

#include <jansson.h>

/* Goes up when a field is removed or changes its meaning. */
enum { REPORT_FORMAT = 1 };

/* Appends the report. Takes over `settings`, an object. */
void report_write(Text *out, const Account *account, json_t *settings);

#endif
