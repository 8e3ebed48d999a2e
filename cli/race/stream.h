/* The one FlatZinc stream that the caller sees, made from the output of the two runs: whole solutions, each
 * better than the last, a status line that is true, and one block of statistics. */
#ifndef CLI_RACE_STREAM_H
#define CLI_RACE_STREAM_H

#include "cli/race/transcript.h"

typedef enum { SIDE_ORIGINAL, SIDE_FILTERED, SIDE_COUNT } Side;

/* The owner sets the first three fields, zeroes the rest, and calls stream_free. */
typedef struct {
    const Objective *objective;
    bool at_once;           /* each better solution is passed on; else only the best, at the end */
    int64_t most_solutions; /* after which the solver stops by itself, or 0 */

    Text out; /* for the caller; the owner writes and clears it */
    Transcript runs[SIDE_COUNT];
    Text lines[SIDE_COUNT]; /* begun, but not ended */
    Answer best;            /* VERDICT_SATISFIED once there is a solution */
    Side best_side;
    Text held; /* the best solution, until it is passed on */
    int64_t passed;
    bool original_only; /* nothing of the filtered run can be used any more */
} Stream;

void stream_read(Stream *stream, Side side, const char *bytes, size_t length);
/* The run has ended, perhaps in the middle of a line. */
void stream_end(Stream *stream, Side side);
/* The run starts again. The best solution stays. */
void stream_restart(Stream *stream, Side side);

/* Whether the run has settled the problem, by its own account. */
bool stream_has_proof(const Stream *stream, Side side);
/* Why that proof cannot be right, given the solutions of both runs, or NULL. `bound` is the objective that
 * the run had to beat, or NULL. */
const char *stream_refutes(const Stream *stream, Side side, const int64_t *bound);

/* Passes on the best solution now, and from then on each better one. */
void stream_flush(Stream *stream);
/* Passes on the best solution, and the status as the run of `side` has it; a proof only if it is `proved`. */
void stream_conclude(Stream *stream, Side side, bool proved);

void stream_free(Stream *stream);

#endif
