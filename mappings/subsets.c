/* The parts of a list that one `and` or `or` ties together, as the orders of one colour are in Steel Mill. */
#include "base/partition.h"
#include "mappings/proposer.h"

enum { SUBSET_LIMIT = 16, LIST_LIMIT = 512 };

static size_t position_of(const uint32_t *members, size_t count, const Term *operand) {
    size_t position = 0;
    while (position < count && (operand->arity != 1 || members[position] != operand->support[0]))
        position++;
    return position;
}

static bool join_operands(Proposer *proposer, const Term *term, const uint32_t *members, size_t count,
                          uint32_t *parts) {
    if ((term->op != OP_MIN && term->op != OP_MAX) || term->count > SUBSET_LIMIT ||
        2 * (size_t)term->count > count || problem_has_constraint(proposer->problem, term))
        return false;
    uint32_t positions[SUBSET_LIMIT];
    proposer->store->work += (int64_t)(term->count * count) / 4;
    for (size_t i = 0; i < term->count; i++) {
        positions[i] = (uint32_t)position_of(members, count, term_part(term, i));
        if (positions[i] == count)
            return false;
    }
    for (size_t i = 1; i < term->count; i++)
        partition_join(parts, positions[0], positions[i]);
    return true;
}

/* Looks at the terms above a decision, and above the functions of it alone. */
static bool join_above(Proposer *proposer, const Term *term, const uint32_t *members, size_t count,
                       uint32_t *parts) {
    bool joined = false;
    USES_EACH (use, proposer->problem, term->id) {
        const Term *parent = proposer->store->terms.items[use->parent];
        if (parent->arity == 1)
            joined |= parent->size <= 3 && join_above(proposer, parent, members, count, parts);
        else if (use->slot == 0)
            joined |= join_operands(proposer, parent, members, count, parts);
    }
    return joined;
}

Subsets subsets_find(Proposer *proposer, const uint32_t *members, size_t count) {
    Subsets subsets = {0};
    if (count > LIST_LIMIT)
        return subsets;
    uint32_t *parts = partition_new(&proposer->arena, count);
    bool joined = false;
    for (size_t i = 0; i < count; i++)
        if (members[i] != NO_INDEX)
            joined |=
                join_above(proposer, problem_variable(proposer->problem, members[i]), members, count, parts);
    uint32_t *positions = ARENA_NEW(&proposer->arena, uint32_t, count);
    for (uint32_t first = 0; first < count && joined; first++) {
        Subset subset = {positions, 0};
        for (uint32_t i = first; i < count && members[first] != NO_INDEX; i++)
            if (partition_find(parts, i) == first)
                positions[subset.count++] = i;
        positions += subset.count;
        if (subset.count && subset.count < count)
            VEC_PUSH(&subsets, subset);
    }
    return subsets;
}
