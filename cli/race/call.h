/* A FlatZinc solver's command line: what its flags ask for, and running it with changes. A flag is known by
 * its name, with one dash or two and with hyphens or underscores, as the common solvers spell it. */
#ifndef CLI_RACE_CALL_H
#define CLI_RACE_CALL_H

#include "base/status.h"
#include "base/text.h"
#include "cli/os/words.h"

typedef struct {
    size_t place; /* of the word that holds the number; 0 if the flag was not given */
    size_t start; /* of the number in that word */
    int64_t value;
} NumberFlag;

typedef struct {
    Words words;            /* the program, its flags and the model; owned by the caller */
    int64_t started;        /* the time of clock_now from which the limit counts */
    size_t file;            /* the model's place in `words` */
    NumberFlag limit;       /* milliseconds, above 0 */
    NumberFlag threads;     /* 0 stands for all cores */
    int64_t most_solutions; /* of -n, or 0 */
    bool statistics;
    bool several;        /* more than one solution of a satisfy model is asked for */
    bool several_optima; /* the same, of an optimisation model */
    bool intermediate;   /* the improving solutions are asked for */
    bool other_output;   /* the solver is to write a file, or something else than FlatZinc's solutions */
} SolverCall;

typedef struct {
    const char *path; /* in place of the model, or NULL */
    int64_t threads;  /* in place of the number given, or 0 */
    const char *flag; /* one more, or NULL */
} CallChanges;

/* Fills in what follows `started`. There are at least two words. */
void call_read(SolverCall *call);

/* When the time limit ends, or NO_DEADLINE. */
int64_t call_deadline(const SolverCall *call);

/* Becomes the solver, with what is left of its time limit, and so returns only on failure. */
Status call_exec(const SolverCall *call, CallChanges changes, Text *error);

#endif
