/* The fixed order in which the enumeration assigns variables, and what it can test after each. The order only
 * affects speed, except that a variable without bounds must come after what defines it. All memory belongs
 * to the instance's arena. */
#ifndef TESTS_ORACLE_CHECKER_SCHEDULE_H
#define TESTS_ORACLE_CHECKER_SCHEDULE_H

#include "tests/oracle/checker/instance.h"

typedef struct Duty Duty;

struct Duty {
    const Check *check;
    const uint64_t *scope; /* a bit for each step whose variable it reads */
    Duty *next;
};

typedef struct {
    uint32_t slot;
    Duty *definition; /* a function that gives this variable from earlier ones, or NULL */
    Duty *sums;       /* the linear constraints that bound it */
    Duty *tests;      /* the constraints of which it is the last variable */
} Step;

typedef struct {
    Step *steps;
    size_t count;
    size_t words;       /* in a set of steps */
    uint32_t *position; /* per slot: its step + 1, or 0 for a constant or pinned variable */
    Duty *tests;        /* the constraints without a step */
} Schedule;

/* The variables among the first `pinned` declarations get their values from the caller. */
Schedule schedule_make(Instance *instance, size_t pinned);

#endif
