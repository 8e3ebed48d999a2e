/* What one run of a solver has printed so far, taken apart line by line. */
#ifndef CLI_RACE_TRANSCRIPT_H
#define CLI_RACE_TRANSCRIPT_H

#include "cli/race/answer.h"
#include "cli/race/objective.h"

/* A zeroed Transcript is empty; its owner calls transcript_free. */
typedef struct {
    Answer answer; /* a constant objective counts as 0 */
    Text solution; /* the last whole one with its separator, without a hidden objective */
    size_t solutions;
    Text open;       /* the lines since then, which are no solution yet */
    Text ending;     /* the status line, such as ==========, and the comments after it */
    Text statistics; /* one line for each name, with its last value */
} Transcript;

typedef enum {
    LINE_KEPT,
    LINE_COMMENT,  /* outside a solution; it is not kept */
    LINE_SOLUTION, /* the separator, which made a solution whole */
} LineKind;

/* `line` ends with its line break. */
LineKind transcript_take(Transcript *transcript, const char *line, const Objective *objective);

/* Whether `open` is the start of a solution, rather than a message. */
bool transcript_has_fragment(const Transcript *transcript);

void transcript_free(Transcript *transcript);

#endif
