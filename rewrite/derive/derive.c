#include "rewrite/derive/derive.h"

#include "rewrite/derive/conditions.h"

#include <assert.h>

static void find_twins(Deriver *deriver) {
    const Problem *problem = deriver->problem;
    Indices bounded = {0}; /* per width: how many constraints bound a sum of it */
    VEC_EACH (constraint, &problem->constraints) {
        uint32_t width = constraint->term->op == OP_IN ? term_part(constraint->term, 0)->count : 0;
        while (bounded.count <= width)
            VEC_PUSH(&bounded, 0);
        bounded.items[width]++;
    }
    VEC_EACH (constraint, &problem->constraints)
        if (constraint->term->op == OP_IN && bounded.items)
            deriver->has_twin[term_part(constraint->term, 0)->id] =
                bounded.items[term_part(constraint->term, 0)->count] > 1;
    VEC_FREE(&bounded);
}

static void find_unary_facts(Deriver *deriver) {
    VEC_EACH (constraint, &deriver->problem->constraints) {
        if (!term_is_unary(deriver->store, constraint->term))
            continue;
        const Term **known = &deriver->unary_facts[constraint->term->support[0]];
        *known = *known ? term_and(deriver->store, *known, constraint->term) : constraint->term;
    }
}

void deriver_init(Deriver *deriver, Problem *problem, const Order *order, Strategy strategy) {
    size_t decisions = problem->store.decisions.count;
    *deriver = (Deriver){.problem = problem,
                         .store = &problem->store,
                         .order = order,
                         .has_twin = heap_array(problem->term_count, sizeof(bool)),
                         .classes = heap_array(decisions, sizeof(uint32_t)),
                         .unary_facts = heap_array(decisions, sizeof(const Term *)),
                         .strategy = strategy};
    VEC_EACH (sum, &order->sums)
        assert((*sum)->op == OP_SUM); /* the rules read a tie-break by its parts */
    if (order->objective)
        deriver->objective = term_affine(deriver->store, order->objective);
    images_init(&deriver->images, problem);
    viewpoint_init(&deriver->viewpoint, problem);
    differences_init(&deriver->differences, problem);
    find_twins(deriver);
    find_unary_facts(deriver);
}

void deriver_free(Deriver *deriver) {
    images_free(&deriver->images);
    viewpoint_free(&deriver->viewpoint);
    differences_free(&deriver->differences);
    overlap_free(&deriver->overlap);
    free(deriver->has_twin);
    free(deriver->classes);
    free((void *)deriver->unary_facts);
    VEC_FREE(&deriver->conditions);
}

bool deriver_begin(Deriver *deriver, const Mapping *mapping, int64_t work_end) {
    deriver->work_end = work_end;
    deriver->store->overflow = false;
    deriver->blocker = NO_INDEX;
    return !store_is_full(deriver->store) && images_begin(&deriver->images, mapping, work_end);
}

/* Whether scond says outright that no move changes anything. */
static bool is_idle(Deriver *deriver) {
    const Mapping *mapping = deriver->images.mapping;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        const Term *same =
            term_eq(deriver->store, move->image, problem_variable(deriver->problem, move->decision));
        bool said = false;
        VEC_EACH (condition, &deriver->conditions)
            said |= *condition == same;
        if (!said)
            return false;
    }
    return true;
}

/* The clause without its literals on one decision that `unit` rules out. */
static const Term *resolved(Store *store, const Term *clause, const Term *unit) {
    Terms kept = {0};
    for (size_t i = 0; i < clause->count; i++) {
        const Term *literal = term_part(clause, i);
        if (!term_is_unary(store, literal) || literal->support[0] != unit->support[0] ||
            term_and(store, literal, unit) != store->zero)
            VEC_PUSH(&kept, literal);
    }
    store->work += clause->count / 4;
    clause = kept.count < clause->count ? term_extremum(store, OP_MAX, kept.items, kept.count) : clause;
    VEC_FREE(&kept);
    return clause;
}

/* a, and not a or b  ==>  a, and b */
static void resolve_units(Store *store, Terms *conjuncts) {
    VEC_EACH (unit, conjuncts) {
        if (!term_is_unary(store, *unit))
            continue;
        VEC_EACH (clause, conjuncts)
            if ((*clause)->op == OP_MAX && term_has_only_bools(*clause) && clause != unit)
                *clause = resolved(store, *clause, *unit);
    }
}

static const Term *db_of(Deriver *deriver, const Term *ocond) {
    Store *store = deriver->store;
    Terms *conjuncts = &deriver->conditions;
    size_t first = conjuncts->count;
    term_operands(store, OP_MIN, ocond, conjuncts);
    for (size_t i = first; i < conjuncts->count; i++)
        conjuncts->items[i] = simplified_by_facts(deriver, conjuncts->items[i]);
    resolve_units(store, conjuncts);
    if (!rule_transitivity(deriver, conjuncts))
        return store->one;
    VEC_EACH (conjunct, conjuncts)
        *conjunct = rule_distinct_strict(deriver, term_not(store, *conjunct));
    return rule_tabulation(
        deriver,
        simplified_by_facts(deriver, term_extremum(store, OP_MAX, conjuncts->items, conjuncts->count)));
}

static bool derive_capped(Deriver *deriver, Variant variant, Breaker *breaker) {
    Store *store = deriver->store;
    deriver->variant = variant;
    deriver->rules = 0;
    deriver->variants_differ = false;
    if (!scond_collect(deriver) || (deriver->conditions.count && is_idle(deriver)))
        return false;
    *breaker = (Breaker){
        .mapping = *deriver->images.mapping,
        .scond = term_extremum(store, OP_MIN, deriver->conditions.items, deriver->conditions.count)};
    if (breaker->scond == store->zero)
        return false;
    bool same_objective;
    bool by_keys_alone;
    breaker->ocond = ocond_of(deriver, &same_objective, &by_keys_alone);
    breaker->is_symmetry = same_objective && breaker->scond == store->one;
    breaker->is_ordering = breaker->is_symmetry ||
                           (by_keys_alone && (breaker->scond == store->one || overlap_keeps_all(deriver)));
    if (breaker->ocond == store->zero || !breaker->ocond->is_expressible)
        return false;
    breaker->db = db_of(deriver, breaker->ocond);
    breaker->rules = deriver->rules;
    return breaker->db->op != OP_CONST && breaker->db->is_expressible && !store->overflow &&
           store->work <= deriver->work_end;
}

bool derive(Deriver *deriver, Variant variant, Breaker *breaker) {
    deriver->store->is_capped = true;
    bool found = derive_capped(deriver, variant, breaker);
    deriver->store->is_capped = false;
    return found;
}
