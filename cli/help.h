/* The text of --help, made from the tables of commands and options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/commands/commands.h"

/* Appends the help for `command`. That of the filter also lists all `count` commands. */
void write_help(Text *out, const Command *command, const Command *commands, size_t count);

#endif
