/* The account of a finished run, with the names that the files beside its input supply. */
#ifndef CLI_COMMANDS_INSPECTION_H
#define CLI_COMMANDS_INSPECTION_H

#include "cli/options.h"
#include "cli/pipeline.h"
#include "emit/explain/account.h"

/* Borrows the run, and must not be moved. */
typedef struct {
    Account account;
    Outline outline;
    Printer printer;
    Text summary;
} Inspection;

/* The caller calls inspection_free either way. */
Status inspection_open(Inspection *inspection, const Run *run, const Options *options, Text *error);
void inspection_free(Inspection *inspection);

/* Writes the file that --report names, if any. */
Status write_report(const Run *run, const Options *options, Text *error);

#endif
