/* Cells of a CSV file (RFC 4180) that a spreadsheet shows as text and never runs as a formula. */
#ifndef CLI_COMMANDS_CSV_H
#define CLI_COMMANDS_CSV_H

#include "base/text.h"

/* A cell that starts like a formula gets an apostrophe in front. */
void csv_text(Text *out, const char *text);
/* The same for a relative path, which gets "./" instead and so still names its file. */
void csv_path(Text *out, const char *path);

#endif
