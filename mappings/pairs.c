/* Choosing which pairs to exchange, among things of any kind. */
#include "base/partition.h"
#include "mappings/proposer.h"

enum { SYMMETRY_TRIES = 6, ALIKE_TRIES = 16, CLASSES_TRIED = 4, PAIR_LIMIT = 20000, CERTAINLY_ALIKE = 1024 };

typedef struct {
    uint64_t first, second;
    uint32_t index;
} Sorted;

static int compare_sorted(const void *left, const void *right) {
    const Sorted *a = left;
    const Sorted *b = right;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return a->second != b->second ? (a->second < b->second ? -1 : 1) : compare64(a->index, b->index);
}

/* The things that have a rank, by rank, after the signature if asked. The caller frees the array. */
static Sorted *sorted_things(Proposer *proposer, const Exchanges *exchanges, bool by_signature,
                             size_t *count) {
    Sorted *things = heap_array(exchanges->count, sizeof(Sorted));
    *count = 0;
    for (uint32_t i = 0; i < exchanges->count; i++)
        if (exchanges->profiles[i].rank != UINT64_MAX)
            things[(*count)++] =
                (Sorted){by_signature ? exchanges->profiles[i].signature : 0, exchanges->profiles[i].rank, i};
    sort_items(things, *count, sizeof(Sorted), compare_sorted);
    proposer->store->work += 2 * (int64_t)*count;
    return things;
}

static int likeness(const Footprint *a, const Footprint *b) {
    int shared = 0;
    int either = 0;
    for (size_t i = 0; i < COUNT_OF(a->words); i++) {
        shared += __builtin_popcountll(a->words[i] & b->words[i]);
        either += __builtin_popcountll(a->words[i] | b->words[i]);
    }
    return either ? CERTAINLY_ALIKE * shared / either : CERTAINLY_ALIKE;
}

/* Moves the tail that is most like `thing` to the end, among the first `count`. Later ones win ties. */
static void bring_likeliest(const Exchanges *exchanges, uint32_t *tails, size_t count, uint32_t thing) {
    enum { TAILS_READ = 256 };
    size_t best = count - 1;
    const Footprint *own = &exchanges->profiles[thing].footprint;
    for (size_t i = count - 1; i-- > 0 && count - i < TAILS_READ;)
        if (likeness(&exchanges->profiles[tails[i]].footprint, own) >
            likeness(&exchanges->profiles[tails[best]].footprint, own))
            best = i;
    uint32_t tail = tails[best];
    for (; best + 1 < count; best++)
        tails[best] = tails[best + 1];
    tails[best] = tail;
}

/* Each thing joins the class whose last member it can be exchanged with. False to stop. */
static bool chain(Proposer *proposer, const Exchanges *exchanges, const Sorted *run, size_t count,
                  uint32_t *classes, Stall *overall) {
    Indices tails = {0};
    Stall stall = stall_begin(proposer, SYMMETRY_TRIES);
    bool going = true;
    bool found = false;
    for (size_t i = 0; i < count && going; i++) {
        size_t untried = tails.count;
        bool joined = false;
        while (untried && tails.count - untried < CLASSES_TRIED && !joined && going) {
            bring_likeliest(exchanges, tails.items, untried--, run[i].index);
            proposer->store->work += (int64_t)(untried < 256 ? untried : 256);
            joined = exchanges->exchange(proposer, exchanges->context, tails.items[untried], run[i].index) ==
                     VERDICT_SYMMETRY;
            going = stall_allows(proposer, &stall, joined ? VERDICT_SYMMETRY : VERDICT_USELESS);
        }
        found |= joined;
        if (joined) {
            partition_join(classes, tails.items[untried], run[i].index);
            tails.items[untried] = run[i].index;
        } else {
            VEC_PUSH(&tails, run[i].index);
        }
    }
    VEC_FREE(&tails);
    return count < 2 || stall_allows(proposer, overall, found ? VERDICT_SYMMETRY : VERDICT_USELESS);
}

uint32_t *exchange_symmetric(Proposer *proposer, const Exchanges *exchanges) {
    uint32_t *classes = partition_new(&proposer->arena, exchanges->count);
    size_t count;
    Sorted *things = sorted_things(proposer, exchanges, true, &count);
    bool symmetries_only = proposer->request.symmetries_only;
    proposer->request.symmetries_only = true;
    Stall stall = stall_begin(proposer, SYMMETRY_TRIES);
    for (size_t first = 0, end = 0; first < count && !proposer->stopped; first = end) {
        while (end < count && things[end].first == things[first].first)
            end++;
        if (!chain(proposer, exchanges, things + first, end - first, classes, &stall))
            break;
    }
    proposer->request.symmetries_only = symmetries_only;
    free(things);
    return classes;
}

/* Where there are too many pairs, those that are near in the search are taken. */
static void exchange_pairs(Proposer *proposer, const Exchanges *exchanges, uint32_t *classes, bool within) {
    if (proposer->request.symmetries_only || proposer->stopped)
        return;
    size_t count;
    Sorted *things = sorted_things(proposer, exchanges, false, &count);
    size_t limit = (size_t)PAIR_LIMIT << proposer->effort >> 1;
    VEC(Sorted) pairs = {0};
    for (size_t gap = 1, looked = 0; gap < count && looked < limit; gap++) {
        for (uint32_t i = 0; i + gap < count && looked < limit; i++, looked++) {
            const uint32_t pair[] = {things[i].index, things[i + gap].index};
            if ((partition_find(classes, pair[0]) == partition_find(classes, pair[1])) != within)
                continue;
            int unlike = CERTAINLY_ALIKE - likeness(&exchanges->profiles[pair[0]].footprint,
                                                    &exchanges->profiles[pair[1]].footprint);
            VEC_PUSH(&pairs, (Sorted){within ? 0 : (uint64_t)unlike, gap, i});
        }
    }
    VEC_SORT(&pairs, compare_sorted);
    proposer->store->work += 8 * (int64_t)pairs.count;
    Stall stall = stall_begin(proposer, ALIKE_TRIES);
    VEC_EACH (pair, &pairs) {
        uint32_t a = things[pair->index].index;
        uint32_t b = things[pair->index + pair->second].index;
        if (!within && partition_find(classes, a) == partition_find(classes, b))
            continue;
        Verdict verdict = exchanges->exchange(proposer, exchanges->context, a, b);
        if (verdict == VERDICT_SYMMETRY && !within)
            partition_join(classes, a, b);
        if (!stall_allows(proposer, &stall, verdict))
            break;
    }
    VEC_FREE(&pairs);
    free(things);
}

void exchange_alike(Proposer *proposer, const Exchanges *exchanges, uint32_t *classes) {
    exchange_pairs(proposer, exchanges, classes, false);
}

void exchange_within(Proposer *proposer, const Exchanges *exchanges, uint32_t *classes) {
    exchange_pairs(proposer, exchanges, classes, true);
}
