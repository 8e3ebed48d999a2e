#include "rewrite/select/select.h"

static Mark *mark_of(Selector *selector, const Term *term) {
    while (selector->marks.count <= term->id)
        VEC_PUSH(&selector->marks, (Mark){0});
    return &selector->marks.items[term->id];
}

static int64_t own_cost(const Tuning *tuning, const Term *term) {
    switch (term->op) {
    case OP_CONST:
    case OP_VAR:
        return 0;
    case OP_SUM:
        return term->count > 1 ? term->count : 0;
    case OP_TABLE2:
        return 2 * tuning->propagator_cost + term->data->count / tuning->entries_per_cost;
    case OP_TABLE:
        return tuning->propagator_cost + (term->arity > 1 ? term->data->count / tuning->entries_per_cost : 0);
    case OP_MIN:
    case OP_MAX:
        return term_is_bool(term) ? tuning->propagator_cost + term->count
                                  : 2 * tuning->propagator_cost * (term->count - 1);
    case OP_INDEX:
        return tuning->propagator_cost * term->count;
    default:
        return tuning->propagator_cost + term->count;
    }
}

typedef enum { COUNT_ALONE, COUNT_SHARED, ADD_SHARER, PAY } Visit;

/* In sixteenths, of what is not paid for. */
static int64_t visit_new(Selector *selector, const Term *term, Visit visit) {
    Mark *mark = mark_of(selector, term);
    if (mark->paid || mark->stamp == selector->stamp)
        return 0;
    mark->stamp = selector->stamp;
    mark->paid = visit == PAY;
    mark->sharers += visit == ADD_SHARER && mark->sharers < UINT16_MAX;
    int64_t cost = 16 * own_cost(selector->tuning, term) /
                   (visit == COUNT_SHARED ? clamp64(mark->sharers, 1, selector->tuning->most_sharers) : 1);
    for (size_t i = 0; i < term->count; i++)
        cost += visit_new(selector, term_part(term, i), visit);
    selector->problem->store.work += 1 + term->count;
    return cost;
}

static int64_t cost_of(Selector *selector, const Breaker *breaker, Visit visit) {
    selector->stamp++;
    return (visit_new(selector, breaker->db, visit) + 15) / 16;
}

void selector_init(Selector *selector, Problem *problem, const Tuning *tuning, bool learning) {
    *selector = (Selector){.problem = problem,
                           .tuning = tuning,
                           .learning = learning,
                           .samples = {.problem = problem, .tuning = tuning},
                           .model_cost =
                               tuning->propagator_cost * problem->written.items + problem->written.operands};
    for (size_t cell = 0; cell < problem_cell_count(problem); cell++)
        mark_of(selector, problem->cell_terms[cell])->paid |= problem->cell_exact[cell];
    selector->allowance = tuning->base_allowance + tuning->growth * selector->model_cost;
}

void selector_free(Selector *selector) {
    samples_free(&selector->samples);
    VEC_FREE(&selector->marks);
    VEC_FREE(&selector->offered);
}

/* Whether all that can stop the step, apart from the end of its domain, is a bound on a wide sum. */
static bool only_fills_sums(const Selector *selector, const Term *db) {
    bool has_sum = false;
    for (size_t i = 0; i < (db->op == OP_MAX ? db->count : 1); i++) {
        const Term *operand = db->op == OP_MAX ? term_part(db, i) : db;
        operand = term_negated(operand) ? term_negated(operand) : operand;
        bool is_sum = operand->op == OP_IN && term_part(operand, 0)->op == OP_SUM &&
                      term_part(operand, 0)->count > selector->tuning->narrow_scope;
        if (!is_sum && operand->arity > 1)
            return false;
        has_sum |= is_sum;
    }
    return has_sum;
}

/* Whether just one value of the range is in the set, or just one is not. */
static bool is_one_value(IntSet set, Range range) {
    int64_t inside = 0;
    for (size_t i = 0; i < set.count; i++)
        inside += max64(0, min64(set.ranges[i].hi, range.hi) - max64(set.ranges[i].lo, range.lo) + 1);
    return inside == 1 || inside == range_span(range) - 1;
}

/* Whether the decision only selects entries or is compared with single values, so that a neighbouring value
 * is no more alike than any other. */
static bool is_label(const Problem *problem, uint32_t decision) {
    const Term *variable = store_at(&problem->store, decision)->term;
    if (range_span(variable->bounds) <= 2 || !range_finite(variable->bounds))
        return false;
    USES_EACH (use, problem, variable->id) {
        const Term *user = problem->store.terms.items[use->parent];
        if (user->op == OP_IN ? !is_one_value(term_set(user), variable->bounds)
                              : user->op != OP_TABLE && (user->op != OP_ELEMENT || use->slot))
            return false;
    }
    return true;
}

/* Whether each literal is on one decision, or there are only two of those. */
static bool is_plain_clause(const Selector *selector, const Term *db) {
    for (size_t i = 0; i < db->count && db->arity == SUPPORT_MANY; i++)
        if (db->op != OP_MAX || !term_is_unary(&selector->problem->store, term_part(db, i)))
            return false;
    return true;
}

static int64_t gain_of(Selector *selector, const Breaker *breaker, int64_t cost) {
    const Tuning *tuning = selector->tuning;
    Estimate estimate = samples_estimate(&selector->samples, breaker);
    const Mapping *mapping = &breaker->mapping;
    const Branch *first = samples_first_moved(&selector->samples, mapping);
    /* Dives seldom meet a clause on a value, but it propagates at little cost. The search will tell. */
    if (mapping->family == FAMILY_VALUE_MOVE && mapping->count == 1 && selector->problem->objective &&
        !estimate.is_guess && is_plain_clause(selector, breaker->db))
        return max64(estimate.often * estimate.early / CERTAIN, tuning->clause_gain);
    /* A decision that is fixed by propagation has no branches to cut, except that a learning solver may
     * branch on anything. */
    if (!first->searched)
        return !breaker->is_ordering ? 0 : selector->learning ? tuning->ordering_gain : tuning->unseen_gain;
    if (mapping->family == FAMILY_SHIFT_VAL && mapping->count == 1 &&
        is_label(selector->problem, mapping->moves[0].decision))
        return 0;
    int64_t early =
        max64(estimate.early, (int64_t)estimate.width <= tuning->narrow_scope ? tuning->leaf_share : 0);
    bool is_step =
        mapping->family == FAMILY_SHIFT_VAL && mapping->count == 1 && !only_fills_sums(selector, breaker->db);
    /* A start time that could be one earlier is ruled out by bounds, long before the other tasks are fixed.
     */
    int64_t below = first->earliest ? CERTAIN : samples_share_below(&selector->samples, first->decision);
    if (is_step)
        early = max64(early, max64(below, tuning->step_share) / 2);
    int64_t gain = estimate.often * early / CERTAIN;
    if (breaker->is_ordering)
        return max64(gain, tuning->ordering_gain);
    /* A change to one decision mends a broken dive more often than it improves a solution. */
    if (mapping->count == 1 && (estimate.is_guess || !selector->problem->objective) &&
        !(is_step && first->earliest))
        return 0;
    gain /= estimate.is_guess ? tuning->guess_divisor : 1;
    /* A learning solver finds better rules of this kind by itself (Table 7). */
    if (is_step && selector->learning)
        return 0;
    /* A long clause propagates only once all but one of its literals are false. */
    int64_t length = breaker->db->op == OP_MAX && !is_step ? breaker->db->count : 1;
    if (length > tuning->short_clause)
        gain = gain * tuning->short_clause * tuning->short_clause / (length * length);
    return cost <= tuning->cheap && mapping->count > 1 ? max64(gain, tuning->unseen_gain) : gain;
}

/* Most of a large model is asleep at any node. */
static int64_t size_of(const Selector *selector) {
    int64_t awake = min64(selector->model_cost, selector->tuning->awake_cost +
                                                    selector->model_cost / selector->tuning->asleep_divisor);
    return awake + selector->tuning->node_cost + selector->spent;
}

static int64_t slowdown_of(const Selector *selector, int64_t cost) {
    return selector->tuning->cost_weight * cost / size_of(selector);
}

int64_t selector_appraise(Selector *selector, const Breaker *breaker) {
    int64_t cost = cost_of(selector, breaker, COUNT_SHARED);
    return gain_of(selector, breaker, cost) -
           slowdown_of(selector, cost / selector->tuning->expected_sharers);
}

void selector_offer(Selector *selector, const Breaker *breaker) {
    cost_of(selector, breaker, ADD_SHARER);
    VEC_PUSH(&selector->offered, *breaker);
}

/* Constraints of one kind cut in different places, so their gains add up. Kinds overlap much more. */
enum { KINDS = 2 * FAMILY_COUNT };

static size_t kind_of(const Breaker *breaker) {
    return 2 * (size_t)breaker->mapping.family + mapping_moves_values(&breaker->mapping);
}

typedef struct {
    int64_t gain, cost;
    size_t index;
} Ranked;

typedef VEC(Ranked) Ranking;

static int64_t value_of(Ranked ranked) {
    return CERTAIN * ranked.gain / (1 + ranked.cost);
}

static int compare_ranked(const void *left, const void *right) {
    const Ranked *a = left;
    const Ranked *b = right;
    int order = compare64(value_of(*b), value_of(*a));
    return order ? order : compare64((int64_t)a->index, (int64_t)b->index);
}

/* Measures and sorts the offers of a kind anew, and returns the profit of those that pay. */
static int64_t measure(Selector *selector, Ranking *kind) {
    int64_t profit = 0;
    VEC_EACH (ranked, kind) {
        const Breaker *breaker = &selector->offered.items[ranked->index];
        ranked->cost = cost_of(selector, breaker, COUNT_SHARED);
        ranked->gain = gain_of(selector, breaker, ranked->cost);
        profit += max64(0, ranked->gain - slowdown_of(selector, ranked->cost));
    }
    VEC_SORT(kind, compare_ranked);
    return profit;
}

/* Whether those that pass one by one would together gain more than they cost, at the cost's full weight. */
static bool pays_as_a_whole(const Selector *selector, const Ranking *kind) {
    int64_t size = size_of(selector);
    int64_t profit = 0;
    VEC_EACH (ranked, kind) {
        if (ranked->gain <= selector->tuning->cost_weight * ranked->cost / size)
            continue;
        profit += ranked->gain - CERTAIN * ranked->cost / size;
        size += ranked->cost;
    }
    return profit > 0;
}

/* Takes those that pay. Once the model has grown by half, the costly ones are left in `kind`. */
static void choose_batch(Selector *selector, Ranking *kind, int64_t weight, Breakers *posted) {
    size_t first = posted->count;
    int64_t size_end = size_of(selector) * (100 + selector->tuning->batch_growth) / 100;
    size_t left = 0;
    VEC_EACH (ranked, kind) {
        const Breaker *breaker = &selector->offered.items[ranked->index];
        if (size_of(selector) > size_end && ranked->cost > selector->tuning->costly) {
            kind->items[left++] = *ranked;
        } else if (ranked->gain > weight * cost_of(selector, breaker, COUNT_SHARED) / size_of(selector) &&
                   selector->spent + cost_of(selector, breaker, COUNT_ALONE) <= selector->allowance) {
            selector->spent += cost_of(selector, breaker, PAY);
            VEC_PUSH(posted, *breaker);
        }
    }
    kind->count = left;
    selector_note(selector, posted, first);
}

/* A costly constraint often cuts little that those before it do not, so it is measured on what they leave.
 * Few dives are then cut, and the best of many such gains is a guess. */
static void choose_kind(Selector *selector, Ranking *kind, Breakers *posted) {
    choose_batch(selector, kind, pays_as_a_whole(selector, kind) ? selector->tuning->cost_weight : CERTAIN,
                 posted);
    while (kind->count) {
        measure(selector, kind);
        choose_batch(selector, kind, selector->tuning->guess_divisor * CERTAIN, posted);
    }
}

void selector_choose(Selector *selector, Breakers *posted) {
    Ranking kinds[KINDS] = {{0}};
    Ranked order[KINDS];
    for (size_t i = 0; i < selector->offered.count; i++)
        VEC_PUSH(&kinds[kind_of(&selector->offered.items[i])], (Ranked){.index = i});
    for (size_t kind = 0; kind < KINDS; kind++) {
        order[kind] = (Ranked){measure(selector, &kinds[kind]), 0, kind};
    }
    sort_items(order, KINDS, sizeof(Ranked), compare_ranked);
    size_t before = posted->count;
    for (size_t i = 0; i < KINDS; i++) {
        Ranking *kind = &kinds[order[i].index];
        if (posted->count > before)
            measure(selector, kind);
        choose_kind(selector, kind, posted);
        VEC_FREE(kind);
    }
    selector->offered.count = 0;
}

void selector_note(Selector *selector, const Breakers *posted, size_t first) {
    if (posted->count > first)
        samples_improve(&selector->samples, posted->items, posted->count, first,
                        selector->tuning->improving_work);
}
