#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for the affinity
#include "cli/os/cores.h"

#include "base/checked.h"
#include "cli/os/files.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

/* The file holds "QUOTA PERIOD", or "max PERIOD". */
static int64_t within_quota(int64_t cores) {
    Text limit = {0};
    read_file("/sys/fs/cgroup/cpu.max", &limit);
    char *rest;
    int64_t quota = strtoll(text_string(&limit), &rest, 10);
    int64_t period = strtoll(rest, NULL, 10);
    text_free(&limit);
    return quota > 0 && period > 0 ? min64(cores, quota / period) : cores;
}

int usable_cores(void) {
    cpu_set_t set;
    int64_t cores =
        sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)max64(1, within_quota(cores));
}
