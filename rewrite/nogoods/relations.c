/* Which atoms can make up for which steps. */
#include "rewrite/nogoods/steps.h"

#include <string.h>

static void fill_groups(Steps *steps, const GroupEntries *entries) {
    size_t words = steps->groups.words;
    VEC_EACH (entry, entries)
        for (uint32_t i = 0; i < steps->atoms.items[entry->first].count; i++)
            bits_add(matrix_row(&steps->groups, entry->group), entry->first + i);
    VEC_EACH (entry, entries)
        if (entry->direct)
            bits_unite(matrix_row(&steps->related, entry->first), matrix_row(&steps->groups, entry->group),
                       words);
    for (size_t row = 0; row < steps->rows.count; row++)
        bits_unite(matrix_row(&steps->supports, row),
                   matrix_row(&steps->groups, steps->rows.items[row].group), words);
}

/* Broken opaque rows that have no other decision in common need one more atom each. */
static uint8_t least_length(const Steps *steps, const Step *step, uint64_t *used, uint64_t *others) {
    size_t words = steps->supports.words;
    const Atom *atom = &steps->atoms.items[step->from];
    uint8_t length = 1;
    memset(used, 0, words * sizeof(uint64_t));
    EFFECTS_EACH (effect, steps, step) {
        if (!effect->opaque)
            continue;
        memcpy(others, matrix_row(&steps->supports, effect->row), words * sizeof(uint64_t));
        for (uint32_t i = 0; i < atom->count; i++)
            bits_remove(others, atom->first + i);
        if (!bits_meet(others, others, words) || length > LONGEST_NOGOOD)
            return LONGEST_NOGOOD + 1;
        if (!bits_meet(others, used, words)) {
            bits_unite(used, others, words);
            length++;
        }
    }
    return length;
}

void steps_relate(Steps *steps, const GroupEntries *entries, size_t groups) {
    size_t atoms = steps->atoms.count;
    steps->supports = matrix_new(steps->rows.count, atoms);
    steps->groups = matrix_new(groups, atoms);
    steps->related = matrix_new(atoms, atoms);
    BitMatrix room = matrix_new(2, atoms);
    fill_groups(steps, entries);
    VEC_EACH (step, &steps->steps) {
        step->length = least_length(steps, step, matrix_row(&room, 0), matrix_row(&room, 1));
        EFFECTS_EACH (effect, steps, step)
            if (effect->best > 0 && step->length <= LONGEST_NOGOOD)
                bits_add(matrix_row(&steps->supports, effect->row), step->from);
    }
    free(room.bits);
}
