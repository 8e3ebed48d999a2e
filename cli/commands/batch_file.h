/* One file of a batch. A record under OUT/.fzndom holds a digest of the input, the options and the version,
 * a digest of the output, and the file's figures. While both digests hold, the file is up to date. */
#ifndef CLI_COMMANDS_BATCH_FILE_H
#define CLI_COMMANDS_BATCH_FILE_H

#include "cli/commands/instances.h"
#include "cli/options.h"
#include "cli/os/process.h"

/* The first byte of a job's output. The file's figures follow, each after a comma. */
enum { MARK_WRITTEN = 'w', MARK_CURRENT = 'c' };

typedef struct {
    const Options *options; /* the first operand is IN */
    const char *out;
    const Instance *instance;
} BatchFile;

/* A Job whose context is a BatchFile. */
Status batch_file_job(const void *context, Text *out, Text *error);

/* Appends the titles of the figures, each after a comma. */
void write_figure_titles(Text *out, const Options *options);

#endif
