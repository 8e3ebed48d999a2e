/* A child in a process group of its own, so that it can be paused and ended with all that it starts. A small
 * process in the group ends it when this process ends, even by SIGKILL. */
#ifndef CLI_OS_GROUP_H
#define CLI_OS_GROUP_H

#include "cli/os/process.h"

enum { PIPE_OUT, PIPE_ERR, PIPE_COUNT };

typedef struct {
    pid_t id; /* of the group; 0 unless it is running */
    pid_t child;
    int pipes[PIPE_COUNT]; /* from its standard output and error; they never block. -1 once read to the end */
    bool paused;
} Group;

/* On success the caller calls group_close. */
Status group_start(Group *group, Job *job, const void *context, Text *error);

/* These do nothing unless the group is running. A signal also ends a pause. */
void group_pause(Group *group, bool paused);
void group_signal(Group *group, int signal_number);

/* Appends what the pipe holds now. Returns whether that was anything. */
bool group_read(Group *group, int pipe, Text *text);

/* Whether the child has ended, and if so how. True only once. */
bool group_has_ended(Group *group, int *wait_status);

/* Kills what is left of the group, and waits until it is gone. */
void group_close(Group *group);

#endif
