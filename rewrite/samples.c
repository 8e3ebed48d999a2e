#include "rewrite/samples.h"

#include "rewrite/dives.h"

enum { DIVE_WORK = 600000, VALUES_LIMIT = 1 << 21, ROWS_LIMIT = 1 << 14, PASSES = 8 };
enum { HARMLESS_LAG = 12 /* bits of search */, DOOMED = CERTAIN * 3 / 4 };

static uint32_t bits_of(const Decision *decision) {
    enum { MOST_BITS = 12 };
    return (uint32_t)min64(64 - __builtin_clzll((uint64_t)(intset_size(decision->domain) - 1) | 1),
                           MOST_BITS);
}

/* Decisions that the search does not name are mostly fixed by propagation, on average half way down. */
static void set_depths(Samples *samples) {
    Problem *problem = samples->problem;
    for (uint32_t i = 0; i < problem->search.count; i++)
        samples->rank[problem->search.items[i].decision] = i;
    VEC_EACH (branch, &problem->search)
        if (branch->searched)
            samples->depth[branch->decision] = samples->deepest +=
                bits_of(store_at(&problem->store, branch->decision));
    VEC_EACH (branch, &problem->search)
        if (!branch->searched)
            samples->depth[branch->decision] = samples->deepest / 2;
}

static void ensure_dives(Samples *samples) {
    if (samples->lanes)
        return;
    size_t decisions = samples->problem->store.decisions.count;
    samples->stride = (size_t)clamp64(VALUES_LIMIT / (int64_t)(decisions + 1), 1, LANES);
    samples->values = heap_array(decisions * samples->stride, sizeof(int64_t));
    samples->rank = heap_array(decisions, sizeof(uint32_t));
    samples->depth = heap_array(decisions, sizeof(uint32_t));
    samples->lanes =
        dives_make(samples->problem, samples->values, samples->stride, (int64_t)DIVE_WORK << samples->effort);
    set_depths(samples);
}

void samples_free(Samples *samples) {
    free(samples->values);
    free(samples->depth);
    free(samples->rank);
    VEC_FREE(&samples->rows);
    VEC_FREE(&samples->row_terms);
    VEC_FREE(&samples->row_of);
    VEC_FREE(&samples->operands);
}

static int64_t *value_in(const Samples *samples, uint32_t decision, size_t lane) {
    return &samples->values[decision * samples->stride + lane];
}

static const Row *row_at(const Samples *samples, const Term *term) {
    return &samples->rows.items[samples->row_of.items[term->id]];
}

static void compute_sum(const Samples *samples, const Term *term, Row *row) {
    for (size_t lane = 0; lane < samples->lanes; lane++)
        row->values[lane] = term->constant;
    for (size_t i = 0; i < term->count; i++) {
        const Row *part = row_at(samples, term_part(term, i));
        for (size_t lane = 0; lane < samples->lanes; lane++) {
            row->values[lane] += term->parts[i].coef * part->values[lane];
            row->depths[lane] =
                part->depths[lane] > row->depths[lane] ? part->depths[lane] : row->depths[lane];
        }
    }
}

/* An `or` is known once one operand is true, an `and` once one is false, and other terms once all parts are.
 */
static void compute_lane(Samples *samples, const Term *term, size_t lane, Row *row) {
    uint32_t all_known = 0;
    uint32_t decided = UINT32_MAX;
    int64_t deciding = term->op == OP_MAX ? term->bounds.hi : term->op == OP_MIN ? term->bounds.lo : INFINITE;
    for (size_t i = 0; i < term->count; i++) {
        const Row *part = row_at(samples, term_part(term, i));
        samples->operands.items[i] = part->values[lane];
        all_known = part->depths[lane] > all_known ? part->depths[lane] : all_known;
        if (part->values[lane] == deciding || (term->op == OP_INDEX && part->values[lane]))
            decided = part->depths[lane] < decided ? part->depths[lane] : decided;
    }
    row->values[lane] = term_compute(term, samples->operands.items);
    row->depths[lane] = decided < all_known ? decided : all_known;
}

/* The term is plain. False if it is too large. */
static bool evaluate(Samples *samples, const Term *term) {
    while (samples->row_of.count <= term->id)
        VEC_PUSH(&samples->row_of, 0);
    uint32_t known = samples->row_of.items[term->id];
    if (known < samples->rows.count && samples->row_terms.items[known] == term->id)
        return true;
    for (size_t i = 0; i < term->count; i++)
        if (!evaluate(samples, term_part(term, i)))
            return false;
    Row row = {{0}, {0}};
    VEC_RESERVE(&samples->operands, term->count + 1);
    if (term->op == OP_SUM)
        compute_sum(samples, term, &row);
    for (size_t lane = 0; lane < samples->lanes && term->op != OP_SUM; lane++) {
        if (term->op != OP_VAR) {
            compute_lane(samples, term, lane, &row);
            continue;
        }
        row.depths[lane] = samples->depth[term->support[0]];
        bool is_shared = samples->shared.depth && row.depths[lane] <= samples->shared.depth;
        row.values[lane] = *value_in(samples, term->support[0], is_shared ? samples->shared.lane : lane);
    }
    samples->problem->store.work +=
        (int64_t)((term->count + 2) * samples->lanes) / (term->op == OP_SUM ? 8 : 4);
    samples->row_of.items[term->id] = (uint32_t)samples->rows.count;
    VEC_PUSH(&samples->rows, row);
    VEC_PUSH(&samples->row_terms, term->id);
    return samples->rows.count < ROWS_LIMIT;
}

static const Row *evaluated(Samples *samples, const Term *term) {
    ensure_dives(samples);
    samples->rows.count = samples->row_terms.count = 0;
    return evaluate(samples, term) ? row_at(samples, term) : NULL;
}

static int64_t image_in(Samples *samples, const Move *move, size_t lane) {
    Store *store = &samples->problem->store;
    if (move->image->arity)
        store->valuation.items[move->image->support[0]] = *value_in(samples, move->image->support[0], lane);
    Range bounds = decision_bounds(store, move->decision);
    store->work++;
    return clamp64(term_value(move->image, store->valuation.items), bounds.lo, bounds.hi);
}

/* The depth of the last decision that the mapping changes in a dive, if the search meets the result later
 * than the dive; else UINT32_MAX. */
static uint32_t depth_against_search(Samples *samples, const Mapping *mapping, size_t lane) {
    uint32_t first = NO_INDEX;
    uint32_t last = 0;
    bool against = false;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        int64_t values[] = {*value_in(samples, move->decision, lane), image_in(samples, move, lane)};
        uint32_t rank = samples->rank[move->decision];
        if (values[0] == values[1])
            continue;
        last = samples->depth[move->decision] > last ? samples->depth[move->decision] : last;
        if (rank < first) {
            const Branch *branch = &samples->problem->search.items[rank];
            first = rank;
            against = branch_rank(branch, values[1]) > branch_rank(branch, values[0]);
        }
    }
    return against ? last : UINT32_MAX;
}

Estimate samples_estimate(Samples *samples, const Breaker *breaker) {
    const Row *row = evaluated(samples, breaker->db);
    int64_t cuts = 0;
    int64_t left = 0;
    for (size_t lane = 0; row && lane < samples->lanes; lane++) {
        cuts += !row->values[lane];
        left += row->values[lane] ? 0 : samples->deepest + 1 - row->depths[lane];
    }
    return (Estimate){CERTAIN * cuts / (int64_t)samples->lanes,
                      cuts ? CERTAIN * left / cuts / (samples->deepest + 1) : 0};
}

/* The start of the dive with the longest lag is tried with the ends of all the others. */
bool samples_show_trap(Samples *samples, const Breaker *breaker) {
    const Row *row = evaluated(samples, breaker->db);
    int64_t longest = HARMLESS_LAG;
    Prefix prefix = {0};
    for (size_t lane = 0; row && lane < samples->lanes; lane++) {
        uint32_t depth =
            row->values[lane] ? UINT32_MAX : depth_against_search(samples, &breaker->mapping, lane);
        if ((int64_t)row->depths[lane] - depth > longest) {
            longest = row->depths[lane] - depth;
            prefix = (Prefix){lane, depth};
        }
    }
    if (longest == HARMLESS_LAG)
        return false;
    samples->shared = prefix;
    bool is_doomed = samples_estimate(samples, breaker).often >= DOOMED;
    samples->shared = (Prefix){0};
    return is_doomed;
}

static void apply(Samples *samples, const Mapping *mapping, size_t lane) {
    VEC_RESERVE(&samples->operands, mapping->count);
    for (size_t i = 0; i < mapping->count; i++)
        samples->operands.items[i] = image_in(samples, &mapping->moves[i], lane);
    for (size_t i = 0; i < mapping->count; i++)
        *value_in(samples, mapping->moves[i].decision, lane) = samples->operands.items[i];
}

void samples_improve(Samples *samples, const Breaker *breakers, size_t count, size_t first, int64_t work) {
    ensure_dives(samples);
    Store *store = &samples->problem->store;
    int64_t work_end = store->work + work;
    bool changed = true;
    for (int pass = 0; pass < PASSES && changed; pass++) {
        changed = false;
        for (size_t i = pass ? 0 : first; i < count && store->work < work_end; i++) {
            const Row *row = evaluated(samples, breakers[i].db);
            for (size_t lane = 0; row && lane < samples->lanes; lane++) {
                if (!row->values[lane])
                    apply(samples, &breakers[i].mapping, lane);
                changed |= !row->values[lane];
            }
        }
    }
}
