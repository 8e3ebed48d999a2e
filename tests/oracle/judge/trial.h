/* What the parts of the judge share: a finished run, and the solutions of its model by brute force. */
#ifndef TESTS_ORACLE_JUDGE_TRIAL_H
#define TESTS_ORACLE_JUDGE_TRIAL_H

#include "tests/oracle/checker/instance.h"
#include "tests/oracle/judge/judge.h"

/* The solutions that agree on the decisions. */
typedef struct {
    UT_hash_handle hh;
    int64_t cost;     /* the best objective among them, negated for `maximize` */
    bool cut;         /* by some breaker */
    int64_t values[]; /* per decision; 0 for a retired one */
} Point;

typedef struct {
    const int64_t *values; /* per Decl */
    int64_t cost;
    Point *point;
} Solution;

typedef struct {
    const Run *run;
    Reading reading;
    Text *why;
    Arena arena;
    Integers found; /* holds the solutions' values */
    VEC(Solution) solutions;
    VEC(Point *) points;
    Point *index;
    size_t width; /* the number of decisions */
} Trial;

/* Fills in a trial of which the first three fields are set. The caller calls trial_free either way. */
Outcome trial_enumerate(Trial *trial);
void trial_free(Trial *trial);
Point *trial_find(const Trial *trial, const int64_t *decisions);
/* The value of a cell of a variable, in a solution. */
int64_t cell_value(const Trial *trial, const Solution *solution, uint32_t decl, int64_t member);
void trial_show(const Trial *trial, const char *label, const int64_t *decisions);
/* Appends a line to `why`, and returns the fault. */
__attribute__((format(printf, 3, 4))) Outcome trial_fail(const Trial *trial, Outcome fault,
                                                         const char *format, ...);

/* The Problem has the model's solutions, with their best objective values. */
Outcome judge_problem(Trial *trial);
/* Each breaker only cuts what its mapping improves. Sets Point.cut. */
Outcome judge_plan(Trial *trial, Coverage *coverage);
/* The output keeps exactly the solutions that are not cut. */
Outcome judge_output(const Trial *trial, const Text *output);
/* What `output` has beyond the run's model is safe for every solver. */
Outcome judge_forms(const Trial *trial, const Model *output);

#endif
