/* Which atoms can make up for which steps. */
#include "rewrite/nogood_steps.h"

#include <string.h>

static int compare_touches(const void *left, const void *right) {
    const Touch *a = left;
    const Touch *b = right;
    int order = compare64(a->term, b->term);
    return order ? order : compare64(a->row, b->row);
}

static void add_decision(const Steps *steps, uint64_t *bits, uint32_t first) {
    for (uint32_t i = 0; i < steps->atoms.items[first].count; i++)
        bits_add(bits, first + i);
}

/* The touches are all of one term. */
static void relate(Steps *steps, const Touch *touches, size_t count, uint64_t *room) {
    size_t words = steps->related.words;
    bool opaque = touches[0].row != NO_INDEX;
    uint64_t *under = opaque ? matrix_row(&steps->menders, touches[0].row) : room;
    memset(under, 0, words * sizeof(uint64_t));
    for (size_t i = 0; i < count; i++)
        add_decision(steps, under, touches[i].first);
    for (size_t i = 0; i < count; i++) {
        bits_unite(matrix_row(&steps->related, touches[i].first), under, words);
        if (!opaque)
            bits_unite(matrix_row(&steps->coupled, touches[i].first), under, words);
    }
}

/* Broken opaque rows that have no other decision in common need one more atom each. */
static uint8_t least_length(const Steps *steps, const Step *step, uint64_t *used, uint64_t *others) {
    size_t words = steps->menders.words;
    const Atom *atom = &steps->atoms.items[step->from];
    uint8_t length = 1;
    memset(used, 0, words * sizeof(uint64_t));
    EFFECTS_EACH (effect, steps, step) {
        if (!effect->opaque)
            continue;
        memcpy(others, matrix_row(&steps->menders, effect->row), words * sizeof(uint64_t));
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

void steps_relate(Steps *steps, Touches *touches) {
    size_t atoms = steps->atoms.count;
    steps->menders = matrix_new(steps->rows.count, atoms);
    steps->coupled = matrix_new(atoms, atoms);
    steps->related = matrix_new(atoms, atoms);
    BitMatrix room = matrix_new(2, atoms);
    VEC_SORT(touches, compare_touches);
    for (size_t i = 0, end = 0; i < touches->count; i = end) {
        while (end < touches->count && !compare_touches(&touches->items[i], &touches->items[end]))
            end++;
        relate(steps, &touches->items[i], end - i, room.bits);
    }
    VEC_EACH (step, &steps->steps) {
        step->length = least_length(steps, step, matrix_row(&room, 0), matrix_row(&room, 1));
        EFFECTS_EACH (effect, steps, step)
            if (effect->best > 0 && step->length <= LONGEST_NOGOOD)
                bits_add(matrix_row(&steps->menders, effect->row), step->from);
    }
    free(room.bits);
}
