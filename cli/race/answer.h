/* What a FlatZinc solver printed, and whether two answers can both be right. */
#ifndef CLI_RACE_ANSWER_H
#define CLI_RACE_ANSWER_H

#include "base/text.h"
#include "parser/ast.h"

typedef enum {
    VERDICT_UNKNOWN,
    VERDICT_SATISFIED,
    VERDICT_OPTIMAL,
    VERDICT_UNSATISFIABLE,
    VERDICT_UNBOUNDED,
    VERDICT_ERROR,
} Verdict;

typedef struct {
    Verdict verdict;
    bool has_objective;
    bool inexact;          /* the objective is a float */
    long double objective; /* of the last whole solution */
    int64_t failures;      /* -1 if the solver gave no count */
    int64_t milliseconds;
} Answer;

/* The verdict after one more line of output. */
Verdict read_verdict(const char *line, Goal goal, Verdict so_far);

/* Where "NAME = ..." starts in a solution, or NULL. */
const char *find_assignment(const char *solution, const char *name);

/* `objective` is the output variable that holds the objective, or NULL. */
Answer read_answer(const char *output, Goal goal, const char *objective);

/* Why the answers cannot both be right for one model, or NULL. */
const char *answers_contradict(const Answer *a, const Answer *b, Goal goal);

typedef enum { FIGURE_STATUS, FIGURE_OBJECTIVE, FIGURE_FAILURES, FIGURE_SECONDS, FIGURE_COUNT } Figure;

const char *figure_name(Figure figure);
/* Appends a word or a number, or nothing if it is not known. */
void write_figure(Text *out, const Answer *answer, Figure figure);

#endif
