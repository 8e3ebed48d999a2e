/* flip_sub_seq: reverses a stretch of a sequence. */
#include "mappings/proposer.h"

enum { TRIES = 4 };

static Verdict flip(Proposer *proposer, const Sequence *sequence, size_t first, size_t count) {
    size_t sources[SEQUENCE_LIMIT];
    for (size_t i = 0; i < count; i++)
        sources[i] = first + count - 1 - i;
    return sequence_submit(proposer, sequence, first, sources, count);
}

static void flip_stretches(Proposer *proposer, const Sequence *sequence) {
    flip(proposer, sequence, 0, sequence->length);
    Stall stall = stall_begin(proposer, TRIES);
    for (size_t count = 2; count < sequence->length && !proposer->request.symmetries_only; count++)
        for (size_t first = 0; first + count <= sequence->length; first++)
            if (!stall_allows(proposer, &stall, flip(proposer, sequence, first, count)))
                return;
}

void propose_flip_sub_seq(Proposer *proposer) {
    sequences_each(proposer, flip_stretches);
}
