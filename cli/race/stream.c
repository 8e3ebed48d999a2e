#include "cli/race/stream.h"

#include "cli/os/words.h"

static bool optimises(const Stream *stream) {
    return stream->objective->goal != GOAL_SATISFY;
}

static bool has_solution(const Stream *stream) {
    return stream->best.verdict == VERDICT_SATISFIED;
}

/* Solutions that cannot be compared are the original's alone, in its order. So is a tie that is still held.
 */
static bool replaces_best(const Stream *stream, Side side) {
    const Answer *new = &stream->runs[side].answer;
    const Answer *best = &stream->best;
    if (!has_solution(stream))
        return true;
    if (!new->has_objective || !best->has_objective)
        return side == SIDE_ORIGINAL && (stream->best_side == SIDE_ORIGINAL || !stream->passed);
    if (new->objective == best->objective)
        return side == SIDE_ORIGINAL && stream->held.length;
    return (new->objective < best->objective) == (stream->objective->goal == GOAL_MINIMIZE);
}

static void pass_held(Stream *stream) {
    stream->passed += stream->held.length > 0;
    text_add(&stream->out, text_string(&stream->held));
    text_clear(&stream->held);
}

static void offer(Stream *stream, Side side) {
    const Transcript *run = &stream->runs[side];
    if (!run->solutions || !replaces_best(stream, side))
        return;
    stream->best = run->answer;
    stream->best.verdict = VERDICT_SATISFIED;
    stream->best_side = side;
    text_clear(&stream->held);
    text_add(&stream->held, run->solution.bytes);
    if (stream->at_once || !optimises(stream))
        pass_held(stream);
}

static void take_original(Stream *stream) {
    offer(stream, SIDE_ORIGINAL);
    stream->original_only |= !stream->runs[SIDE_ORIGINAL].answer.has_objective ||
                             (stream->most_solutions && stream->passed >= stream->most_solutions);
}

/* Where the solver counts its solutions, one of the filtered run waits for the end, so the count holds. A
 * second solution of a satisfy model shows that all were asked for, by a flag that is not known here. */
static void take_filtered(Stream *stream) {
    const Transcript *run = &stream->runs[SIDE_FILTERED];
    stream->original_only |= optimises(stream) ? !run->answer.has_objective : run->solutions > 1;
    if (!stream->original_only && optimises(stream) && !stream->most_solutions)
        offer(stream, SIDE_FILTERED);
}

static void take_line(Stream *stream, Side side) {
    Text *line = &stream->lines[side];
    LineKind kind = transcript_take(&stream->runs[side], line->bytes, stream->objective);
    if (kind == LINE_COMMENT && side == SIDE_ORIGINAL)
        text_add(&stream->out, line->bytes);
    else if (kind == LINE_SOLUTION && side == SIDE_ORIGINAL)
        take_original(stream);
    else if (kind == LINE_SOLUTION)
        take_filtered(stream);
    text_clear(line);
}

void stream_read(Stream *stream, Side side, const char *bytes, size_t length) {
    for (const char *end = bytes + length; bytes < end;) {
        const char *line_end = memchr(bytes, '\n', (size_t)(end - bytes));
        const char *next = line_end ? line_end + 1 : end;
        text_append(&stream->lines[side], bytes, (size_t)(next - bytes));
        if (line_end)
            take_line(stream, side);
        bytes = next;
    }
}

void stream_end(Stream *stream, Side side) {
    if (stream->lines[side].length)
        stream_read(stream, side, "\n", 1);
}

void stream_restart(Stream *stream, Side side) {
    transcript_free(&stream->runs[side]);
    text_clear(&stream->lines[side]);
}

/* Dominance says nothing about a model without an optimum, so only the original can show that. */
bool stream_has_proof(const Stream *stream, Side side) {
    Verdict verdict = stream->runs[side].answer.verdict;
    if (side == SIDE_FILTERED && stream->original_only)
        return false;
    return verdict == VERDICT_OPTIMAL || verdict == VERDICT_UNSATISFIABLE ||
           (verdict == VERDICT_SATISFIED && !optimises(stream)) ||
           (verdict == VERDICT_UNBOUNDED && side == SIDE_ORIGINAL);
}

const char *stream_refutes(const Stream *stream, Side side, const int64_t *bound) {
    Answer claim = stream->runs[side].answer;
    if (bound && claim.verdict == VERDICT_UNSATISFIABLE)
        claim = (Answer){VERDICT_OPTIMAL, .has_objective = true, .objective = (long double)*bound};
    const Transcript *other = &stream->runs[side == SIDE_ORIGINAL ? SIDE_FILTERED : SIDE_ORIGINAL];
    Answer witness = other->answer;
    witness.verdict = other->solutions ? VERDICT_SATISFIED : VERDICT_UNKNOWN;
    const char *why = answers_contradict(&claim, &stream->best, stream->objective->goal);
    return why ? why : answers_contradict(&claim, &witness, stream->objective->goal);
}

void stream_flush(Stream *stream) {
    if (!stream->original_only)
        offer(stream, SIDE_FILTERED);
    pass_held(stream);
    stream->at_once = true;
}

/* After a solution of a satisfy model, ========== says that there is no other, which the filtered run cannot
 * know. */
static const char *status_of(const Stream *stream, Side side, bool proved) {
    const Transcript *run = &stream->runs[side];
    const char *own = text_string(&run->ending);
    if (proved && side == SIDE_FILTERED && has_solution(stream))
        return optimises(stream) ? "==========\n" : "";
    if (proved || run->answer.verdict == VERDICT_ERROR)
        return own;
    if (has_solution(stream))
        return "";
    return side == SIDE_ORIGINAL && !stream_has_proof(stream, side) ? own : "=====UNKNOWN=====\n";
}

void stream_conclude(Stream *stream, Side side, bool proved) {
    stream_flush(stream);
    const Transcript *run = &stream->runs[side];
    if (side == SIDE_ORIGINAL && !transcript_has_fragment(run))
        text_add(&stream->out, run->open.bytes);
    text_add(&stream->out, status_of(stream, side, proved));
}

void stream_free(Stream *stream) {
    for (Side side = 0; side < SIDE_COUNT; side++) {
        transcript_free(&stream->runs[side]);
        text_free(&stream->lines[side]);
    }
    text_free(&stream->out);
    text_free(&stream->held);
}
