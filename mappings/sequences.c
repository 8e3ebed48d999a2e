/* Where x[place] = item, a change to the sequence moves variables; where place[item] = p, it permutes values.
 */
#include "base/partition.h"
#include "mappings/proposer.h"

static bool is_interchanged(Proposer *proposer, const Group *group) {
    uint32_t first = group->members[0];
    for (size_t i = 1; i < group->count; i++)
        if (first == NO_INDEX || group->members[i] == NO_INDEX ||
            partition_find(proposer->interchanged, group->members[i]) !=
                partition_find(proposer->interchanged, first))
            return false;
    return true;
}

void sequences_each(Proposer *proposer, void (*propose_for)(Proposer *proposer, const Sequence *sequence)) {
    VEC_EACH (group, &proposer->groups) {
        if (proposer->stopped || !group->is_listed || group->rank > 1 || group->count < 3 ||
            group->count > SEQUENCE_LIMIT || is_interchanged(proposer, group))
            continue;
        /* Elsewhere, rearranging a stretch does little that swaps do not. */
        if (!group->is_distinct && !proposer->request.symmetries_only && !proposer->request.persistent)
            continue;
        propose_for(proposer, &(Sequence){group, {0}, group->count});
        IntSet values =
            group->is_distinct ? group_values(proposer, group->members, group->count) : (IntSet){0};
        if (values.count && intset_size(values) <= (int64_t)group->count && !proposer->stopped)
            propose_for(proposer, &(Sequence){group, values, (size_t)intset_size(values)});
    }
}

Verdict sequence_submit(Proposer *proposer, const Sequence *sequence, size_t first, const size_t *sources,
                        size_t count) {
    const Group *group = sequence->group;
    ValuePair pairs[SEQUENCE_LIMIT];
    draft_begin(proposer);
    for (size_t i = 0; i < count; i++) {
        if (sequence->values.count)
            pairs[i] = (ValuePair){intset_nth(sequence->values, (int64_t)sources[i]),
                                   intset_nth(sequence->values, (int64_t)(first + i))};
        else
            draft_copy(proposer, group->members[first + i], group->members[sources[i]]);
    }
    if (sequence->values.count)
        draft_values(proposer, group->members, group->count, pairs, count);
    return draft_submit(proposer);
}
