/* The subcommands. Each returns the exit status, and leaves a message in `error` if it has one. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

#include "cli/options.h"

typedef struct {
    const char *name; /* "" for the filter */
    CommandId id;
    const char *operands; /* as --help shows them */
    int least_operands, most_operands;
    const char *help;
    Status (*run)(const Options *options, Text *error);
} Command;

Status command_filter(const Options *options, Text *error);
Status command_explain(const Options *options, Text *error);
Status command_diff(const Options *options, Text *error);
Status command_check(const Options *options, Text *error);
Status command_verify(const Options *options, Text *error);
Status command_batch(const Options *options, Text *error);
Status command_register(const Options *options, Text *error);
Status command_unregister(const Options *options, Text *error);
Status command_solve(const Options *options, Text *error);

#endif
