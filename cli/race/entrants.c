#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): MAP_ANONYMOUS
#include "cli/race/entrants.h"

#include "cli/os/files.h"
#include "cli/os/process.h"
#include "emit/write/output.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

Shared *shared_create(void) {
    Shared *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return NULL;
    shared->best = shared->bound = NO_OBJECTIVE;
    return shared;
}

void shared_free(Shared *shared) {
    if (shared)
        munmap(shared, sizeof *shared);
}

static Status become_solver(const Entrant *entrant, Side side, Text *error) {
    entrant->shared->solving[side] = true;
    Status status = call_exec(entrant->setup->call, entrant->changes, error);
    entrant->shared->solving[side] = false;
    return status;
}

Status run_original(const void *context, Text *out, Text *error) {
    (void)out;
    return become_solver(context, SIDE_ORIGINAL, error);
}

/* If the two runs exhaust the memory, the kernel is to end this one. */
static void yield_memory(void) {
    int descriptor = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        write_all(descriptor, "1000", strlen("1000"));
        close(descriptor);
    }
}

/* All else that this process writes to standard error is shown only if it fails. */
static void announce(const Entrant *entrant, const Run *run) {
    int collected = dup(STDERR_FILENO);
    dup2(entrant->messages, STDERR_FILENO);
    entrant->setup->announce(run, entrant->setup->options);
    dup2(collected, STDERR_FILENO);
    close(collected);
}

/* The filtered model keeps an optimum. So if it has nothing better than the bound, nor has the original. */
static Status write_model(const Entrant *entrant, Run *run, Text *error) {
    Shared *shared = entrant->shared;
    shared->bound = shared->best;
    if (shared->bound != NO_OBJECTIVE)
        objective_bound(&run->additions, &run->model, shared->bound);
    Text model = {0};
    output_model(&model, &run->source, &run->model, &run->additions);
    objective_show(&model, &run->model);
    Status status = scratch_write(entrant->setup->filtered, &model, error);
    text_free(&model);
    return status;
}

Status run_filtered(const void *context, Text *out, Text *error) {
    (void)out;
    const Entrant *entrant = context;
    const SolverCall *call = entrant->setup->call;
    yield_memory();
    Run run = {.settings = entrant->setup->options->settings};
    Status status = source_read(&run.source, call->words.items[call->file], error);
    if (status == STATUS_DONE)
        status = run_pipeline(&run, error);
    if (status == STATUS_DONE) {
        entrant->shared->figures = filter_figures(&run, clock_now() - call->started);
        announce(entrant, &run);
    }
    if (status == STATUS_DONE && run.posted)
        status = write_model(entrant, &run, error);
    entrant->shared->filtered = status == STATUS_DONE;
    if (status == STATUS_DONE && run.posted)
        status = become_solver(entrant, SIDE_FILTERED, error);
    run_free(&run);
    return status;
}
