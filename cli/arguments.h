/* Turning the words of a command line into Options. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/commands/commands.h"

/* `words` follow the command's name and end with NULL. Options and operands may mix, up to "--". The
 * operands are moved to the front of `words`, and `options` points to them there. */
Status parse_arguments(Options *options, const Command *command, char **words, Text *error);

#endif
