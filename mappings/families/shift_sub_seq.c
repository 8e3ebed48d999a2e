/* shift_sub_seq: moves a stretch of a sequence past the stretch beside it. */
#include "mappings/proposer.h"

enum { TRIES = 4 };

/* Turns the `count` places from `first` so that the one at `first + by` comes first. */
static Verdict turn(Proposer *proposer, const Sequence *sequence, size_t first, size_t count, size_t by) {
    size_t sources[SEQUENCE_LIMIT];
    for (size_t i = 0; i < count; i++)
        sources[i] = first + (i + by) % count;
    return sequence_submit(proposer, sequence, first, sources, count);
}

static bool shift_stretches_of(Proposer *proposer, const Sequence *sequence, size_t moved) {
    Stall stall = stall_begin(proposer, TRIES);
    for (size_t count = 2 * moved; count <= sequence->length; count++)
        for (size_t first = 0; first + count <= sequence->length; first++)
            if (!stall_allows(proposer, &stall, turn(proposer, sequence, first, count, count - moved)) ||
                !stall_allows(proposer, &stall, turn(proposer, sequence, first, count, moved)))
                return false;
    return true;
}

static void shift_stretches(Proposer *proposer, const Sequence *sequence) {
    size_t by = 1;
    while (by < sequence->length && turn(proposer, sequence, 0, sequence->length, by) == VERDICT_SYMMETRY)
        by++;
    size_t longest = proposer->request.symmetries_only ? 0
                     : proposer->effort > 1            ? (size_t)proposer->effort
                                                       : 1;
    for (size_t moved = 1; moved <= longest && shift_stretches_of(proposer, sequence, moved); moved++)
        continue;
}

void propose_shift_sub_seq(Proposer *proposer) {
    sequences_each(proposer, shift_stretches);
}
