/* Judging many models in a worker process, so that a crash is one more fault with a seed. */
#ifndef TESTS_ORACLE_CAMPAIGN_H
#define TESTS_ORACLE_CAMPAIGN_H

#include "tests/oracle/judge/judge.h"

typedef struct {
    uint64_t first_seed;
    size_t models;      /* it ends when this many were judged; those that are too large do not count */
    char *const *files; /* if there are any, the seeds choose among these instead of generating models */
    size_t file_count;
    const char *folder; /* where the model of each fault is saved, shrunk */
    bool must_cover;    /* it fails unless every family and rule cut a solution */
} Campaign;

/* Prints each fault and a summary, and returns whether all went well. */
bool campaign_run(const Campaign *campaign);

#endif
