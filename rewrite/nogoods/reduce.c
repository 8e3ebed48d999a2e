/* Dropping a long nogood whose atoms imply those of a kept one, which then propagates wherever it would.
 * Atoms are ranked so that each comes after those it implies; sorted by rank, a nogood comes after all that
 * can replace it. Nogoods with the same head, which is all but their last two atoms, are checked together. */
#include "rewrite/nogoods/set.h"

#include <string.h>

typedef struct {
    NogoodSet *set;
    size_t atoms, words;
    Indices *occurrences; /* per atom: the long kept nogoods that have it */
    uint64_t *head;       /* what the head implies */
    uint64_t *lone;       /* atoms that complete a kept nogood with the head */
    uint64_t *barred;     /* the same with the head and the next atom */
    uint64_t *paired;     /* the atoms whose row in `pairs` is in use */
    BitMatrix pairs;      /* pairs of atoms that complete a kept nogood with the head */
    bool head_fails;
} Reducer;

static uint32_t *rank_atoms(const NogoodSet *set, size_t atoms) {
    uint32_t *rank = heap_array(atoms, sizeof(uint32_t));
    uint32_t *starts = heap_array(atoms + 2, sizeof(uint32_t));
    for (size_t atom = 0; atom < atoms; atom++) {
        for (size_t i = 0; i < set->implied.words; i++)
            rank[atom] += (uint32_t)__builtin_popcountll(matrix_row(&set->implied, atom)[i]);
        starts[rank[atom] + 1]++;
    }
    for (size_t i = 0; i <= atoms; i++)
        starts[i + 1] += starts[i];
    for (size_t atom = 0; atom < atoms; atom++)
        rank[atom] = starts[rank[atom]]++;
    free(starts);
    return rank;
}

static void sort_atoms(Nogood *nogood, const uint32_t *rank) {
    for (size_t i = 1; i < nogood->length; i++) {
        uint16_t from = nogood->from[i];
        uint16_t to = nogood->to[i];
        size_t j = i;
        for (; j > 0 && rank[nogood->from[j - 1]] > rank[from]; j--) {
            nogood->from[j] = nogood->from[j - 1];
            nogood->to[j] = nogood->to[j - 1];
        }
        nogood->from[j] = from;
        nogood->to[j] = to;
    }
}

/* A radix sort, from the last atom to the first. */
static void sort_nogoods(Nogoods *found, const uint32_t *rank, size_t atoms) {
    VEC_EACH (nogood, found)
        sort_atoms(nogood, rank);
    Nogood *spare = heap_resize(NULL, found->count, sizeof(Nogood));
    size_t *starts = heap_array(atoms + 1, sizeof(size_t));
    for (size_t place = found->items[0].length; place-- > 0;) {
        memset(starts, 0, (atoms + 1) * sizeof(size_t));
        for (size_t i = 0; i < found->count; i++)
            starts[rank[found->items[i].from[place]] + 1]++;
        for (size_t i = 0; i < atoms; i++)
            starts[i + 1] += starts[i];
        for (size_t i = 0; i < found->count; i++)
            spare[starts[rank[found->items[i].from[place]]]++] = found->items[i];
        Nogood *sorted = spare;
        spare = found->items;
        found->items = sorted;
    }
    found->capacity = found->count;
    free(spare);
    free(starts);
}

static void pair_with(Reducer *reducer, size_t atom, size_t other) {
    uint64_t *row = matrix_row(&reducer->pairs, atom);
    if (!bits_has(reducer->paired, atom))
        memset(row, 0, reducer->words * sizeof(uint64_t));
    bits_add(reducer->paired, atom);
    bits_add(row, other);
}

static void note_remainder(Reducer *reducer, const Nogood *nogood) {
    size_t rest[LONGEST_NOGOOD] = {0};
    size_t count = 0;
    for (size_t i = 0; i < nogood->length; i++) {
        rest[count] = nogood->from[i];
        count += !bits_has(reducer->head, nogood->from[i]);
    }
    reducer->head_fails |= count == 0;
    if (count == 1)
        bits_add(reducer->lone, rest[0]);
    if (count == 2) {
        pair_with(reducer, rest[0], rest[1]);
        pair_with(reducer, rest[1], rest[0]);
    }
}

static void start_head(Reducer *reducer, const Nogood *nogood) {
    NogoodSet *set = reducer->set;
    size_t bytes = reducer->words * sizeof(uint64_t);
    memset(reducer->head, 0, bytes);
    memset(reducer->lone, 0, bytes);
    memset(reducer->paired, 0, bytes);
    reducer->head_fails = false;
    for (size_t i = 0; i + 2 < nogood->length; i++)
        bits_unite(reducer->head, matrix_row(&set->implied, nogood->from[i]), reducer->words);
    BITS_EACH (atom, reducer->head, reducer->atoms) {
        VEC_EACH (index, &reducer->occurrences[atom])
            note_remainder(reducer, &set->kept.items[*index]);
        set->work += 1 + 2 * (int64_t)reducer->occurrences[atom].count;
    }
}

/* Returns whether the head and the atom can hold together. */
static bool start_tail(Reducer *reducer, size_t atom) {
    const uint64_t *implied = matrix_row(&reducer->set->implied, atom);
    memcpy(reducer->barred, reducer->lone, reducer->words * sizeof(uint64_t));
    for (size_t word = 0; word < reducer->words; word++) {
        for (uint64_t both = implied[word] & reducer->paired[word]; both; both &= both - 1) {
            size_t other = word * WORD_BITS + (size_t)__builtin_ctzll(both);
            bits_unite(reducer->barred, matrix_row(&reducer->pairs, other), reducer->words);
            reducer->set->work += 1 + (int64_t)reducer->words / 8;
        }
    }
    return !reducer->head_fails && !bits_meet(reducer->barred, implied, reducer->words);
}

static void note_kept(Reducer *reducer, size_t index) {
    const Nogood *nogood = &reducer->set->kept.items[index];
    for (size_t i = 0; i < nogood->length && nogood->length > 2; i++)
        VEC_PUSH(&reducer->occurrences[nogood->from[i]], (uint32_t)index);
}

static void reduce(Reducer *reducer, const Nogoods *found, int64_t limit) {
    NogoodSet *set = reducer->set;
    size_t last = found->items[0].length - 1U;
    bool possible = false;
    for (size_t i = 0; i < found->count && set->work <= limit; i++) {
        const Nogood *nogood = &found->items[i];
        size_t shared = 0;
        while (i && shared < last && nogood->from[shared] == nogood[-1].from[shared])
            shared++;
        if (shared + 1 < last)
            start_head(reducer, nogood);
        if (shared < last)
            possible = start_tail(reducer, nogood->from[last - 1]);
        if (!possible ||
            bits_meet(reducer->barred, matrix_row(&set->implied, nogood->from[last]), reducer->words))
            continue;
        VEC_PUSH(&set->kept, *nogood);
        note_kept(reducer, set->kept.count - 1);
        note_remainder(reducer, nogood);
        bits_add(reducer->barred, nogood->from[last]);
    }
}

void nogood_set_add_long(NogoodSet *set, Nogoods *found, int64_t limit) {
    size_t atoms = set->steps->atoms.count;
    uint32_t *rank = rank_atoms(set, atoms);
    sort_nogoods(found, rank, atoms);
    free(rank);
    BitMatrix room = matrix_new(4, atoms);
    Reducer reducer = {.set = set,
                       .atoms = atoms,
                       .words = room.words,
                       .occurrences = heap_array(atoms, sizeof(Indices)),
                       .head = matrix_row(&room, 0),
                       .lone = matrix_row(&room, 1),
                       .barred = matrix_row(&room, 2),
                       .paired = matrix_row(&room, 3),
                       .pairs = matrix_new(atoms, atoms)};
    for (size_t i = 0; i < set->kept.count; i++)
        note_kept(&reducer, i);
    reduce(&reducer, found, limit);
    for (size_t atom = 0; atom < atoms; atom++)
        VEC_FREE(&reducer.occurrences[atom]);
    free(reducer.occurrences);
    free(reducer.pairs.bits);
    free(room.bits);
}
