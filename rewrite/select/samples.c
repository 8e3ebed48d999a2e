#include "rewrite/select/samples.h"

#include "rewrite/select/dives.h"

#include <string.h>

/* Limits on memory. */
enum { VALUES_LIMIT = 1 << 21, ROWS_LIMIT = 1 << 14 };

static uint32_t bits_of(const Samples *samples, const Decision *decision) {
    return (uint32_t)min64(64 - __builtin_clzll((uint64_t)(intset_size(decision->domain) - 1) | 1),
                           samples->tuning->decision_bits);
}

/* Of the decisions that the search does not name, those in a channel are fixed half way down on average. */
static void set_depths(Samples *samples) {
    Problem *problem = samples->problem;
    for (uint32_t i = 0; i < problem->search.count; i++)
        samples->rank[problem->search.items[i].decision] = i;
    VEC_EACH (branch, &problem->search)
        if (branch->searched)
            samples->depth[branch->decision] = samples->deepest +=
                bits_of(samples, store_at(&problem->store, branch->decision));
    VEC_EACH (branch, &problem->search)
        if (!branch->searched)
            samples->depth[branch->decision] =
                samples->deepest >> (problem->partners[branch->decision].channel != NULL);
}

static void ensure_dives(Samples *samples) {
    if (samples->lanes)
        return;
    size_t decisions = samples->problem->store.decisions.count;
    int64_t values = samples->problem->is_crowded ? VALUES_LIMIT / 8 : VALUES_LIMIT;
    samples->stride = (size_t)clamp64(values / (int64_t)(decisions + 1), 1, LANES);
    samples->values = heap_array(decisions * samples->stride, sizeof(int32_t));
    samples->broken = heap_array(decisions, sizeof(uint32_t));
    samples->rank = heap_array(decisions, sizeof(uint32_t));
    samples->depth = heap_array(decisions, sizeof(uint32_t));
    samples->lanes = dives_make(samples->problem, samples->values, samples->broken, samples->stride,
                                samples->tuning->dive_work);
    set_depths(samples);
}

void samples_free(Samples *samples) {
    free(samples->values);
    free(samples->leftmost);
    free(samples->depth);
    free(samples->rank);
    free(samples->broken);
    VEC_FREE(&samples->rows);
    VEC_FREE(&samples->row_terms);
    VEC_FREE(&samples->row_of);
    VEC_FREE(&samples->operands);
}

static int32_t *value_in(const Samples *samples, uint32_t decision, size_t lane) {
    return &samples->values[decision * samples->stride + lane];
}

static const Lanes *row_at(const Samples *samples, const Term *term) {
    return &samples->rows.items[samples->row_of.items[term->id]];
}

/* The terms are plain, so their values fit, even where a partial sum wraps round. */
static void add_part(Lanes *restrict row, const Lanes *restrict part, int64_t coef) {
    for (size_t lane = 0; lane < LANES; lane++) {
        row->values[lane] =
            (int32_t)((uint32_t)row->values[lane] + (uint32_t)coef * (uint32_t)part->values[lane]);
        row->depths[lane] = part->depths[lane] > row->depths[lane] ? part->depths[lane] : row->depths[lane];
    }
}

/* Without a branch, since dives are random, and so that the compiler can take several lanes at once. */
static int32_t either(int32_t mask, int32_t a, int32_t b) {
    return (a & mask) | (b & ~mask);
}

/* An `or` is known once one operand is true, and an `and` once one is false. */
static void fold_part(Lanes *restrict row, const Lanes *restrict part, int32_t sign, int32_t deciding) {
    int32_t flip = sign > 0 ? 0 : -1;
    for (size_t lane = 0; lane < LANES; lane++) {
        int32_t own = row->values[lane];
        int32_t other = part->values[lane];
        int32_t own_decides = -(int32_t)(own == deciding);
        int32_t other_decides = -(int32_t)(other == deciding);
        int32_t is_sooner = -(int32_t)(part->depths[lane] < row->depths[lane]);
        int32_t takes_depth = either(own_decides, other_decides & is_sooner, other_decides | ~is_sooner);
        row->depths[lane] = either(takes_depth, part->depths[lane], row->depths[lane]);
        row->values[lane] = either(-(int32_t)(other > own) ^ flip, other, own);
    }
}

static void compute_lanes(Samples *samples, const Term *term, Lanes *row) {
    VEC_RESERVE(&samples->operands, term->count + 1);
    for (size_t lane = 0; lane < samples->lanes; lane++) {
        for (size_t i = 0; i < term->count; i++)
            samples->operands.items[i] = row_at(samples, term_part(term, i))->values[lane];
        row->values[lane] = (int32_t)term_compute(term, samples->operands.items);
        if (term->op == OP_INDEX)
            row->depths[lane] = row_at(samples, term_part(term, (size_t)row->values[lane] - 1))->depths[lane];
    }
    samples->problem->store.work += (int64_t)((term->count + 2) * samples->lanes) / 4;
}

static void compute_interval(Lanes *row, Range range) {
    int32_t lo = (int32_t)clamp64(range.lo, INT32_MIN, INT32_MAX);
    int32_t hi = (int32_t)clamp64(range.hi, INT32_MIN, INT32_MAX);
    for (size_t lane = 0; lane < LANES; lane++)
        row->values[lane] = (row->values[lane] >= lo) & (row->values[lane] <= hi);
}

static void compute_variable(const Samples *samples, uint32_t decision, Lanes *row) {
    const int32_t *values = value_in(samples, decision, 0);
    int32_t filler = samples->on_leftmost ? samples->leftmost[decision] : values[0];
    int32_t depth = (int32_t)samples->depth[decision];
    for (size_t lane = 0; lane < LANES; lane++) {
        row->values[lane] = filler;
        row->depths[lane] = depth;
    }
    if (!samples->on_leftmost)
        memcpy(row->values, values, samples->lanes * sizeof(int32_t));
}

static void compute(Samples *samples, const Term *term, Lanes *row) {
    if (term->op == OP_VAR) {
        samples->variable_rows++;
        compute_variable(samples, term->support[0], row);
    } else if (term->op == OP_MIN || term->op == OP_MAX) {
        *row = *row_at(samples, term_part(term, 0));
        for (size_t i = 1; i < term->count; i++)
            fold_part(row, row_at(samples, term_part(term, i)), term->op == OP_MAX ? 1 : -1,
                      (int32_t)(term->op == OP_MAX ? term->bounds.hi : term->bounds.lo));
    } else {
        int32_t start = term->op == OP_SUM || term->op == OP_CONST ? (int32_t)(uint32_t)term->constant : 0;
        for (size_t lane = 0; lane < LANES; lane++) {
            row->values[lane] = start;
            row->depths[lane] = 0;
        }
        for (size_t i = 0; i < term->count; i++)
            add_part(row, row_at(samples, term_part(term, i)), term->parts[i].coef);
        if (term->op == OP_IN && term_set(term).count == 1)
            compute_interval(row, term_set(term).ranges[0]);
        else if (term->op != OP_SUM && term->op != OP_CONST)
            compute_lanes(samples, term, row);
    }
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
    VEC_RESERVE(&samples->rows, samples->rows.count + 1);
    compute(samples, term, &samples->rows.items[samples->rows.count]);
    samples->problem->store.work += 2 * ((int64_t)term->count + 2);
    samples->row_of.items[term->id] = (uint32_t)samples->rows.count++;
    VEC_PUSH(&samples->row_terms, term->id);
    return samples->rows.count < ROWS_LIMIT;
}

static const Lanes *evaluated(Samples *samples, const Term *term) {
    ensure_dives(samples);
    samples->rows.count = samples->row_terms.count = samples->variable_rows = 0;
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

const Branch *samples_first_moved(const Samples *samples, const Mapping *mapping) {
    uint32_t rank = NO_INDEX;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++)
        rank = samples->rank[move->decision] < rank ? samples->rank[move->decision] : rank;
    return &samples->problem->search.items[rank];
}

/* A dive that breaks a constraint on a moved decision says little: the search would not have come there. */
Estimate samples_estimate(Samples *samples, const Breaker *breaker) {
    const Lanes *row = evaluated(samples, breaker->db);
    uint32_t broken = 0;
    for (size_t i = 0; i < breaker->mapping.count; i++)
        broken |= samples->broken[breaker->mapping.moves[i].decision];
    int64_t sound = (int64_t)samples->lanes - __builtin_popcount(broken);
    bool is_guess = sound < samples->tuning->fewest_solutions;
    int64_t cuts = 0;
    int64_t left = 0;
    for (size_t lane = 0; row && lane < samples->lanes; lane++) {
        if (row->values[lane] || (!is_guess && (broken >> lane & 1)))
            continue;
        cuts++;
        left += samples->deepest + 1 - (int64_t)row->depths[lane];
    }
    return (Estimate){
        CERTAIN * cuts / ((is_guess ? (int64_t)samples->lanes : sound) + samples->tuning->fewest_solutions),
        cuts ? CERTAIN * left / cuts / (samples->deepest + 1) : 0, samples->variable_rows, is_guess};
}

int64_t samples_reach(Samples *samples, const Breaker *breaker) {
    const Lanes *row = evaluated(samples, breaker->db);
    const Mapping *mapping = &breaker->mapping;
    int64_t first = samples->depth[samples_first_moved(samples, mapping)->decision];
    int64_t reach = 0;
    for (size_t lane = 0; row && lane < samples->lanes; lane++)
        if (!row->values[lane] && row->depths[lane] - first > reach &&
            depth_against_search(samples, mapping, lane) != UINT32_MAX)
            reach = row->depths[lane] - first;
    return reach;
}

static bool cuts_leftmost(Samples *samples, const Term *db) {
    if (!samples->leftmost) {
        samples->leftmost = heap_array(samples->problem->store.decisions.count, sizeof(int32_t));
        samples->leftmost_holds =
            dives_make_leftmost(samples->problem, samples->leftmost, samples->tuning->dive_work);
    }
    if (!samples->leftmost_holds)
        return false;
    samples->on_leftmost = true;
    const Lanes *row = evaluated(samples, db);
    samples->on_leftmost = false;
    return row && !row->values[0];
}

/* A constraint cannot propagate while its guard is open, so that is on the first decision to change. One on
 * values is decided late in any case, and the last decision exempts less of what the search does first. */
const Term *samples_guard(Samples *samples, const Breaker *breaker) {
    if (!cuts_leftmost(samples, breaker->db))
        return NULL;
    Store *store = &samples->problem->store;
    const Mapping *mapping = &breaker->mapping;
    int sign = mapping_moves_values(mapping) ? -1 : 1;
    uint32_t chosen = NO_INDEX;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        if (move->image->arity)
            store->valuation.items[move->image->support[0]] = samples->leftmost[move->image->support[0]];
        if (term_value(move->image, store->valuation.items) != samples->leftmost[move->decision] &&
            (chosen == NO_INDEX || compare64(samples->depth[chosen], samples->depth[move->decision]) == sign))
            chosen = move->decision;
    }
    if (chosen == NO_INDEX)
        return NULL;
    return term_ne(store, store_at(store, chosen)->term, term_const(store, samples->leftmost[chosen]));
}

static void apply(Samples *samples, const Mapping *mapping, size_t lane) {
    VEC_RESERVE(&samples->operands, mapping->count);
    for (size_t i = 0; i < mapping->count; i++)
        samples->operands.items[i] = image_in(samples, &mapping->moves[i], lane);
    for (size_t i = 0; i < mapping->count; i++)
        *value_in(samples, mapping->moves[i].decision, lane) = (int32_t)samples->operands.items[i];
}

void samples_improve(Samples *samples, const Breaker *breakers, size_t count, size_t first, int64_t work) {
    ensure_dives(samples);
    Store *store = &samples->problem->store;
    int64_t work_end = store->work + work;
    bool changed = true;
    for (int pass = 0; pass < samples->tuning->improving_passes && changed; pass++) {
        changed = false;
        for (size_t i = pass ? 0 : first; i < count && store->work < work_end; i++) {
            const Lanes *row = evaluated(samples, breakers[i].db);
            for (size_t lane = 0; row && lane < samples->lanes; lane++) {
                if (!row->values[lane])
                    apply(samples, &breakers[i].mapping, lane);
                changed |= !row->values[lane];
            }
        }
    }
}
