/* Reading and writing whole files. On failure `error` gets a line. */
#ifndef CLI_OS_FILES_H
#define CLI_OS_FILES_H

#include "base/status.h"
#include "base/text.h"

#include <signal.h>
#include <stdbool.h>

/* Writes where the user asked: to standard output if `path` is NULL or "-", and through symbolic links. A
 * regular file is replaced as by replace_file. A device, a FIFO or /dev/fd/N is written in place. */
Status write_output(const char *path, const Text *text, Text *error);

/* Puts a regular file at `path` in one step, in place of whatever is there, and keeps an old file's
 * permissions. After a failure or a kill, `path` holds what it held before. */
Status replace_file(const char *path, const Text *text, Text *error);

/* Makes the folder and those above it. */
Status make_folders(const char *path, Text *error);
/* Makes the folders above a file. */
Status make_parents(const char *path, Text *error);

/* These return false and set errno on failure. Reading appends to `text`. */
bool write_all(int descriptor, const char *bytes, size_t length);
bool read_all(int descriptor, Text *text);
bool read_file(const char *path, Text *text);

/* Holds back every signal, for as long as one would strand a temporary file. Returns the old mask. */
sigset_t block_signals(void);

/* The length of `path` up to and including its last slash. */
size_t folder_length(const char *path);

#endif
