/* Child processes. Programs are started from argument lists, never through a shell, and no child outlives
 * this process. Times are in milliseconds. */
#ifndef CLI_OS_PROCESS_H
#define CLI_OS_PROCESS_H

#include "base/status.h"
#include "base/text.h"
#include "cli/os/words.h"

#include <signal.h>
#include <stdio.h>
#include <sys/types.h>

#define NO_DEADLINE INT64_MAX

/* A running child, whose standard output and error are collected in nameless files. */
typedef struct {
    pid_t pid;
    FILE *out, *err;
} Child;

/* How a child ended. Its owner calls outcome_free. */
typedef struct {
    int wait_status;
    bool timed_out;
    Text out, err;
} Outcome;

/* The work of a child, which prints `out` and `error` and exits with the result. */
typedef Status Job(const void *context, Text *out, Text *error);

int64_t clock_now(void);

/* fork(), with `signal_number` sent to the child when this process ends. */
pid_t fork_bound(int signal_number);

/* For a child of fork_bound that has every signal blocked: returns once `parent` has ended. */
void await_end_of(pid_t parent);

/* SIGCHLD, and the signals by which a user or a scheduler ends this process, unless they are ignored. */
sigset_t awaited_signals(void);

/* For a new child: does the job, with these descriptors as its standard output and error, and exits. */
_Noreturn void become_job(Job *job, const void *context, int out, int err);

/* Runs `job` in a copy of this process, so that a crash or exhausted memory ends only the copy. */
Status child_start(Child *child, Job *job, const void *context, Text *error);
/* Collects the output of a child that waitpid has reported, and releases the Child. */
Outcome child_finish(Child *child, int wait_status);

/* These wait for the child. At `deadline`, a time of clock_now, they end it and all that it started. */
Status run_job(Outcome *outcome, Job *job, const void *context, int64_t deadline, Text *error);
Status run_program(Outcome *outcome, const Words *command, int64_t deadline, Text *error);

/* Becomes the program, and so returns only on failure. */
Status exec_program(const Words *command, Text *error);

/* Statuses as waitpid gives them on Linux. */
static inline int exit_wait_status(Status status) {
    return (int)status << 8;
}

static inline int signal_wait_status(int signal_number) {
    return signal_number;
}

/* Ends this process as a child ended: with its exit status, or by its signal. */
_Noreturn void end_as(int wait_status);

/* The exit status, or -1 if a signal ended the child. */
int outcome_exit_status(const Outcome *outcome);
/* Appends why a child failed, as one line without its end. */
void outcome_describe(Text *out, const Outcome *outcome);
void outcome_free(Outcome *outcome);

#endif
