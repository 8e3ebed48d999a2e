/* Nogoods of one and two atoms. Where a decision has two values, excluding one implies the other, and of
 * these implications only the transitive reduction is kept. */
#include "rewrite/nogoods/set.h"

void nogood_set_init(NogoodSet *set, const Steps *steps, bool propagates) {
    size_t atoms = steps->atoms.count;
    *set = (NogoodSet){.steps = steps,
                       .propagates = propagates,
                       .dead = matrix_new(1, atoms).bits,
                       .excluded = matrix_new(atoms, atoms),
                       .implied = matrix_new(atoms, atoms)};
    for (size_t atom = 0; atom < atoms; atom++)
        bits_add(matrix_row(&set->implied, atom), atom);
}

void nogood_set_free(NogoodSet *set) {
    free(set->dead);
    free(set->excluded.bits);
    free(set->implied.bits);
    VEC_FREE(&set->kept);
}

static void exclude(NogoodSet *set, size_t a, size_t b) {
    bits_add(matrix_row(&set->excluded, a), b);
    bits_add(matrix_row(&set->excluded, b), a);
}

void nogood_set_assume(NogoodSet *set, const Term *term, const uint32_t *first_of, int64_t *values) {
    if (term->arity == 0 || term->arity == SUPPORT_MANY || term->size == UINT8_MAX)
        return;
    uint32_t x = term->support[0];
    uint32_t y = term->support[term->arity - 1];
    if (!first_of[x] || !first_of[y])
        return;
    const Atom *atoms = set->steps->atoms.items;
    for (size_t a = first_of[x] - 1; a < first_of[x] - 1 + atoms[first_of[x] - 1].count; a++) {
        for (size_t b = first_of[y] - 1; b < first_of[y] - 1 + atoms[first_of[y] - 1].count; b++) {
            values[x] = atoms[a].value;
            values[y] = atoms[b].value;
            if ((x == y && a != b) || term_value(term, values))
                continue;
            if (x == y)
                bits_add(set->dead, a);
            else
                exclude(set, a, b);
        }
    }
}

/* Warshall's algorithm, through the atoms of two-valued decisions. Each decision is visited twice, since a
 * path can lead through both of its atoms. */
static void close_implications(NogoodSet *set) {
    const Atom *atoms = set->steps->atoms.items;
    size_t count = set->steps->atoms.count;
    BitMatrix *excluded = &set->excluded;
    for (size_t middle = 0; middle < count; middle++) {
        if (atoms[middle].count != 2)
            continue;
        BITS_EACH (atom, matrix_row(excluded, other_atom(atoms, middle)), count)
            bits_unite(matrix_row(excluded, atom), matrix_row(excluded, middle), excluded->words);
        BITS_EACH (atom, matrix_row(excluded, middle), count)
            bits_unite(matrix_row(excluded, atom), matrix_row(excluded, other_atom(atoms, middle)),
                       excluded->words);
    }
    for (size_t atom = 0; atom < count; atom++)
        BITS_EACH (gone, matrix_row(excluded, atom), count)
            if (atoms[gone].count == 2)
                bits_add(matrix_row(&set->implied, atom), other_atom(atoms, gone));
}

/* Whether a implies an atom that excludes b. Atoms on a cycle with either do not count, or all the nogoods
 * of the cycle would be dropped for each other. */
static bool has_detour(const NogoodSet *set, size_t a, size_t b) {
    const Atom *atoms = set->steps->atoms.items;
    const uint64_t *implied = matrix_row(&set->implied, a);
    const uint64_t *excluded = matrix_row(&set->excluded, b);
    for (size_t word = 0; word < set->implied.words; word++) {
        for (uint64_t both = implied[word] & excluded[word]; both; both &= both - 1) {
            size_t middle = word * WORD_BITS + (size_t)__builtin_ctzll(both);
            if (!bits_has(matrix_row(&set->implied, middle), a) &&
                !bits_has(matrix_row(&set->implied, other_atom(atoms, middle)), b))
                return true;
        }
    }
    return false;
}

static void add_pairs(NogoodSet *set, const Nogoods *found) {
    VEC_EACH (nogood, found)
        exclude(set, nogood->from[0], nogood->from[1]);
    if (set->propagates)
        close_implications(set);
    VEC_EACH (nogood, found)
        if (!has_detour(set, nogood->from[0], nogood->from[1]) &&
            !has_detour(set, nogood->from[1], nogood->from[0]))
            VEC_PUSH(&set->kept, *nogood);
}

static size_t latest_atom(const Nogood *nogood) {
    size_t latest = 0;
    for (size_t i = 0; i < nogood->length; i++)
        latest = nogood->from[i] > latest ? nogood->from[i] : latest;
    return latest;
}

bool nogood_set_trim(NogoodSet *set, size_t first, size_t most) {
    if (set->kept.count <= most)
        return false;
    size_t *counts = heap_array(set->steps->atoms.count, sizeof(size_t));
    for (size_t i = first; i < set->kept.count; i++)
        counts[latest_atom(&set->kept.items[i])]++;
    size_t end = 0;
    for (size_t total = first; total + counts[end] <= most; end++)
        total += counts[end];
    free(counts);
    size_t count = first;
    for (size_t i = first; i < set->kept.count; i++)
        if (latest_atom(&set->kept.items[i]) < end)
            set->kept.items[count++] = set->kept.items[i];
    set->kept.count = count;
    return true;
}

void nogood_set_add(NogoodSet *set, Nogoods *found, size_t length, int64_t limit) {
    if (length > 2 && found->count) {
        nogood_set_add_long(set, found, limit);
    } else if (length == 2) {
        add_pairs(set, found);
    } else {
        VEC_EACH (nogood, found) {
            bits_add(set->dead, nogood->from[0]);
            VEC_PUSH(&set->kept, *nogood);
        }
    }
}
