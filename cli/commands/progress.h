/* A progress bar on the last line of standard error. */
#ifndef CLI_COMMANDS_PROGRESS_H
#define CLI_COMMANDS_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether standard error is a terminal that can redraw a line. */
bool progress_possible(void);
void progress_draw(size_t done, size_t total, size_t failed);
/* Makes room for a message, or for the shell's prompt. */
void progress_erase(void);

#endif
