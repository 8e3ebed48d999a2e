/* The steps that every command takes with one file. */
#ifndef CLI_COMMANDS_FILTER_H
#define CLI_COMMANDS_FILTER_H

#include "cli/options.h"
#include "cli/pipeline.h"

/* Appends what the run added, or why it added nothing, as one line without its end. */
void describe_run(Text *out, const Run *run);

/* Prints that line to standard error, as -q and -v ask. */
void print_summary(const Run *run, const Options *options);

/* Fills in the source: from the first operand, or by flattening all of them if one is a model. */
Status load_run(Run *run, const Options *options, Text *error);

/* Appends what a command prints for a finished run. */
typedef Status Presenter(Text *out, const Run *run, const Options *options, Text *error);

/* The whole of a command on one FILE: loads it, writes what `present` makes of it to -o or standard output,
 * writes the report, and prints the summary. Output that reports STATUS_CONTRADICTION is written too. */
Status present_file(const Options *options, Presenter *present, Text *error);

#endif
