/* The premise of the paper's Theorem 3, for each breaker: whatever db cuts, σ takes to a solution that is
 * better under the one order f'. Only brute force says what is a solution and what it costs. The tie-breaking
 * sums are taken on trust, since any function of the decisions gives an order. */
#include "tests/oracle/judge/trial.h"

#include <string.h>

/* Negative if `a` is better than `b`. */
static int compare_points(const Trial *trial, const Point *a, const Point *b) {
    const Order *order = &trial->run->plan->order;
    int result = compare64(a->cost, b->cost);
    if (trial->run->settings.mode == MODE_STRICT)
        return result;
    for (size_t i = 0; i < order->sums.count && !result; i++)
        result = compare64(term_value(order->sums.items[i], a->values),
                           term_value(order->sums.items[i], b->values));
    for (size_t i = 0; i < order->keys.count && !result; i++) {
        const Branch *key = &order->keys.items[i];
        result =
            compare64(branch_rank(key, a->values[key->decision]), branch_rank(key, b->values[key->decision]));
    }
    return result;
}

static const TourNode *next_node(const Tour *tour, const TourNode *node, const int64_t *values) {
    const TourNode *next = tour->nodes;
    while (next + 1 < tour->nodes + tour->count && next->entry != values[node->successor])
        next++;
    return next;
}

static void link_nodes(const TourNode *from, const TourNode *to, int64_t *moved) {
    moved[from->successor] = to->entry;
    if (to->predecessor != NO_INDEX)
        moved[to->predecessor] = from->exit;
}

/* Reverses the path from the node after `a` to `c`. False, with nothing changed, if it has a depot. */
static bool reverse_path(const Tour *tour, const TourNode *a, const TourNode *c, const int64_t *values,
                         int64_t *moved) {
    const TourNode *b = next_node(tour, a, values);
    size_t steps = 0;
    for (const TourNode *node = b; node != c; node = next_node(tour, node, values))
        if (node->is_depot || ++steps > tour->count)
            return false;
    if (c->is_depot)
        return false;
    for (const TourNode *node = b; node != c; node = next_node(tour, node, values))
        link_nodes(next_node(tour, node, values), node, moved);
    link_nodes(a, c, moved);
    link_nodes(b, next_node(tour, c, values), moved);
    return true;
}

static void apply_reversal(const Reversal *reversal, const int64_t *values, int64_t *moved) {
    const TourNode *nodes = reversal->tour->nodes;
    if (!reverse_path(reversal->tour, &nodes[reversal->a], &nodes[reversal->c], values, moved))
        reverse_path(reversal->tour, &nodes[reversal->c], &nodes[reversal->a], values, moved);
}

static Outcome judge_cut(const Trial *trial, const Mapping *mapping, const Point *point, int64_t *moved) {
    memcpy(moved, point->values, trial->width * sizeof(int64_t));
    for (size_t i = 0; i < mapping->count; i++)
        moved[mapping->moves[i].decision] = term_value(mapping->moves[i].image, point->values);
    if (mapping->reversal)
        apply_reversal(mapping->reversal, point->values, moved);
    const Point *image = trial_find(trial, moved);
    bool asymmetric = image && trial->run->settings.mode == MODE_SYM && image->cost != point->cost;
    if (image && !asymmetric && compare_points(trial, image, point) < 0)
        return OUTCOME_SOUND;
    trial_show(trial, "cut", point->values);
    trial_show(trial, "image", moved);
    return image ? FAULT_NOT_BETTER : FAULT_NO_SOLUTION;
}

static Outcome blame(const Trial *trial, const Breaker *breaker, Outcome fault) {
    text_add(trial->why, "rules:");
    for (int rule = 0; rule < RULE_COUNT; rule++)
        if (breaker->rules >> rule & 1)
            text_format(trial->why, " %s", rule_name((Rule)rule));
    return trial_fail(trial, fault, "; in breaker %td, a %s", breaker - trial->run->plan->breakers.items,
                      family_name(breaker->mapping.family));
}

static Outcome judge_breaker(Trial *trial, const Breaker *breaker, Coverage *coverage) {
    int64_t *moved = ARENA_NEW(&trial->arena, int64_t, trial->width);
    const Point *mismatch = NULL;
    VEC_EACH (point, &trial->points) {
        const int64_t *values = (*point)->values;
        bool cut = !term_value(breaker->db, values);
        if (cut != (term_value(breaker->ocond, values) && term_value(breaker->scond, values)))
            mismatch = *point;
        if (!cut)
            continue;
        Outcome outcome = judge_cut(trial, &breaker->mapping, *point, moved);
        if (outcome)
            return blame(trial, breaker, outcome);
        (*point)->cut = true;
        coverage->families |= 1U << breaker->mapping.family;
        coverage->rules |= breaker->rules;
    }
    if (!mismatch)
        return OUTCOME_SOUND;
    trial_show(trial, term_value(breaker->db, mismatch->values) ? "kept" : "cut", mismatch->values);
    return blame(trial, breaker, FAULT_CONDITIONS);
}

/* Follows from the premise, and so guards the judge itself. */
static Outcome judge_optimum(const Trial *trial) {
    int64_t best = INT64_MAX;
    int64_t best_kept = INT64_MAX;
    int64_t best_cut = INT64_MAX;
    VEC_EACH (point, &trial->points) {
        int64_t *among = (*point)->cut ? &best_cut : &best_kept;
        *among = min64(*among, (*point)->cost);
        best = min64(best, (*point)->cost);
    }
    if (best_kept != best)
        return trial_fail(trial, FAULT_OPTIMUM, "every optimal solution is cut");
    if (trial->run->settings.mode == MODE_STRICT && best_cut == best && trial->points.count)
        return trial_fail(trial, FAULT_OPTIMUM, "an optimal solution is cut");
    return OUTCOME_SOUND;
}

Outcome judge_plan(Trial *trial, Coverage *coverage) {
    VEC_EACH (breaker, &trial->run->plan->breakers) {
        Outcome outcome = judge_breaker(trial, breaker, coverage);
        if (outcome)
            return outcome;
    }
    return judge_optimum(trial);
}
