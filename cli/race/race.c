/* The loop that waits for the runs' output, for signals and for the caller to read. */
#include "cli/race/race.h"

#include "base/checked.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/race/lanes.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

/* With this many bytes that the caller has not read, the runs have to wait, as the solver alone would. */
enum { BACKLOG = 1 << 20 };

typedef struct {
    Race race;
    int signals;
    size_t written; /* of the stream's output */
    int write_error;
} Loop;

static void wait_for_event(const Loop *loop, int64_t until) {
    size_t backlog = loop->race.stream.out.length - loop->written;
    struct pollfd watched[2 + SIDE_COUNT * PIPE_COUNT] = {{loop->signals, POLLIN, 0},
                                                          {backlog ? STDOUT_FILENO : -1, POLLOUT, 0}};
    nfds_t count = 2;
    for (Side side = 0; side < SIDE_COUNT && backlog < BACKLOG; side++)
        for (int pipe = 0; pipe < PIPE_COUNT && loop->race.lanes[side].group.id; pipe++)
            watched[count++] = (struct pollfd){loop->race.lanes[side].group.pipes[pipe], POLLIN, 0};
    poll(watched, count, until == NO_DEADLINE ? -1 : (int)clamp64(until - clock_now(), 0, INT_MAX));
}

/* Writes as much as goes without waiting, so that signals and turns are still served. */
static void write_some(Loop *loop) {
    Text *out = &loop->race.stream.out;
    while (loop->written < out->length && poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, 0) > 0) {
        size_t length = (size_t)min64((int64_t)(out->length - loop->written), PIPE_BUF);
        if (!write_all(STDOUT_FILENO, out->bytes + loop->written, length)) {
            loop->write_error = errno;
            return;
        }
        loop->written += length;
    }
    if (loop->written == out->length || loop->written > BACKLOG) {
        out->length -= loop->written;
        if (out->bytes)
            memmove(out->bytes, out->bytes + loop->written, out->length + 1);
        loop->written = 0;
    }
}

/* The runs are not in the terminal's process group, so Ctrl-Z does not reach them by itself. */
static void suspend(Race *race) {
    for (Side side = 0; side < SIDE_COUNT; side++)
        group_pause(&race->lanes[side].group, true);
    raise(SIGSTOP);
}

static void take_signals(Loop *loop) {
    struct signalfd_siginfo received;
    while (read(loop->signals, &received, sizeof received) == sizeof received)
        if (received.ssi_signo == SIGTSTP)
            suspend(&loop->race);
        else if (received.ssi_signo != SIGCHLD)
            lanes_signal(&loop->race, (int)received.ssi_signo);
}

static int run_loop(Loop *loop) {
    for (;;) {
        take_signals(loop);
        int64_t next = lanes_advance(&loop->race);
        write_some(loop);
        if (loop->write_error || lanes_done(&loop->race))
            break;
        wait_for_event(loop, next);
    }
    for (Side side = 0; side < SIDE_COUNT; side++)
        group_signal(&loop->race.lanes[side].group, SIGKILL);
    return lanes_conclude(&loop->race);
}

/* A closed pipe ends the wrapper by SIGPIPE, as it would the solver. */
static int write_rest(Loop *loop, int wait_status) {
    const Text *out = &loop->race.stream.out;
    if (!loop->write_error &&
        !write_all(STDOUT_FILENO, text_string(out) + loop->written, out->length - loop->written))
        loop->write_error = errno;
    if (!loop->write_error)
        return wait_status;
    if (loop->write_error == EPIPE)
        return signal_wait_status(SIGPIPE);
    fprintf(stderr, ERROR_PREFIX "cannot write standard output: %s\n", strerror(loop->write_error));
    return exit_wait_status(STATUS_FAILURE);
}

Status race(const RaceSetup *setup, int *wait_status, Text *error) {
    sigset_t set = awaited_signals();
    sigaddset(&set, SIGTSTP);
    sigset_t before;
    sigprocmask(SIG_BLOCK, &set, &before);
    Loop loop = {.race = {.setup = setup, .shared = shared_create()},
                 .signals = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC)};
    int messages = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    Status status = loop.race.shared && loop.signals >= 0 ? lanes_start(&loop.race, messages, error)
                                                          : fail_system(error, "start", "the race");
    if (status == STATUS_DONE) {
        *wait_status = run_loop(&loop);
        write_some(&loop);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (status == STATUS_DONE)
        *wait_status = write_rest(&loop, *wait_status);
    lanes_free(&loop.race);
    shared_free(loop.race.shared);
    close(loop.signals);
    close(messages);
    return status;
}
