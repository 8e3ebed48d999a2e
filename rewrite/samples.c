#include "rewrite/samples.h"

#include "rewrite/dives.h"

enum { DIVE_WORK = 600000, VALUES_LIMIT = 1 << 21, ROWS_LIMIT = 1 << 14, PASSES = 8 };

/* Decisions that the search does not name are mostly fixed by propagation, on average half way down. */
static void set_depths(Samples *samples) {
    Problem *problem = samples->problem;
    VEC_EACH (branch, &problem->search)
        if (branch->searched)
            samples->depth[branch->decision] = ++samples->deepest;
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
    samples->depth = heap_array(decisions, sizeof(uint32_t));
    samples->lanes =
        dives_make(samples->problem, samples->values, samples->stride, (int64_t)DIVE_WORK << samples->effort);
    set_depths(samples);
}

void samples_free(Samples *samples) {
    free(samples->values);
    free(samples->depth);
    VEC_FREE(&samples->rows);
    VEC_FREE(&samples->row_terms);
    VEC_FREE(&samples->row_of);
    VEC_FREE(&samples->operands);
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
        row.values[lane] = samples->values[term->support[0] * samples->stride + lane];
        row.depths[lane] = samples->depth[term->support[0]];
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

Estimate samples_estimate(Samples *samples, const Term *db) {
    const Row *row = evaluated(samples, db);
    int64_t cuts = 0;
    int64_t left = 0;
    for (size_t lane = 0; row && lane < samples->lanes; lane++) {
        cuts += !row->values[lane];
        left += row->values[lane] ? 0 : samples->deepest + 1 - row->depths[lane];
    }
    return (Estimate){CERTAIN * cuts / (int64_t)samples->lanes,
                      cuts ? CERTAIN * left / cuts / (samples->deepest + 1) : 0};
}

static void apply(Samples *samples, const Mapping *mapping, size_t lane) {
    Store *store = &samples->problem->store;
    VEC_RESERVE(&samples->operands, mapping->count);
    for (size_t i = 0; i < mapping->count; i++) {
        const Term *image = mapping->moves[i].image;
        if (image->arity)
            store->valuation.items[image->support[0]] =
                samples->values[image->support[0] * samples->stride + lane];
        samples->operands.items[i] = term_value(image, store->valuation.items);
    }
    for (size_t i = 0; i < mapping->count; i++) {
        Range bounds = decision_bounds(store, mapping->moves[i].decision);
        samples->values[mapping->moves[i].decision * samples->stride + lane] =
            clamp64(samples->operands.items[i], bounds.lo, bounds.hi);
    }
    store->work += (int64_t)mapping->count;
}

void samples_improve(Samples *samples, const Breakers *breakers, int64_t work) {
    ensure_dives(samples);
    Store *store = &samples->problem->store;
    int64_t work_end = store->work + work;
    bool changed = true;
    for (int pass = 0; pass < PASSES && changed; pass++) {
        changed = false;
        for (size_t i = 0; i < breakers->count && store->work < work_end; i++) {
            const Row *row = evaluated(samples, breakers->items[i].db);
            for (size_t lane = 0; row && lane < samples->lanes; lane++) {
                if (!row->values[lane])
                    apply(samples, &breakers->items[i].mapping, lane);
                changed |= !row->values[lane];
            }
        }
    }
}
