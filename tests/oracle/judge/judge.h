/* Judging one run of fzndom on one small model against brute force. */
#ifndef TESTS_ORACLE_JUDGE_JUDGE_H
#define TESTS_ORACLE_JUDGE_JUDGE_H

#include "cli/pipeline.h"
#include "rewrite/plan.h"
#include "tests/oracle/checker/meaning.h"

typedef enum {
    OUTCOME_SOUND,
    OUTCOME_TOO_LARGE, /* for brute force */
    FAULT_UNREADABLE,  /* to fzndom or to the checker */
    FAULT_RECOVERY,    /* the Problem does not mean what the model means */
    FAULT_NO_SOLUTION, /* db cuts θ, and σ(θ) is no solution */
    FAULT_NOT_BETTER,  /* db cuts θ, and σ(θ) is no better */
    FAULT_CONDITIONS,  /* db is not the negation of scond and ocond */
    FAULT_OPTIMUM,     /* an optimum that the mode promises to keep is lost */
    FAULT_LOWERING,    /* the output does not keep exactly the solutions of every db */
    FAULT_FORM,        /* the output has something that a solver may refuse or misread */
    FAULT_CRASH,
    OUTCOME_COUNT,
} Outcome;

typedef struct {
    Settings settings;
    Reading reading;
    bool twice;               /* the output is judged as an input too */
    void (*tamper)(Run *run); /* applied to the finished run, or NULL */
} Conditions;

/* What a sound run put to the test. Only breakers that cut a solution count. */
typedef struct {
    bool solvable;
    bool judged_twice;
    unsigned families;
    RuleSet rules;
} Coverage;

/* Options of every kind, from a seed. */
Conditions conditions_from(uint64_t seed);
/* Appends the options of the command line that give these settings. */
void conditions_describe(const Conditions *conditions, Text *out);

/* For a fault, `why` gets the details. */
Outcome judge_model(const char *text, const Conditions *conditions, Coverage *coverage, Text *why);
const char *outcome_name(Outcome outcome);

static inline bool is_fault(Outcome outcome) {
    return outcome >= FAULT_UNREADABLE;
}

#endif
