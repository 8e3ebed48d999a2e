/* A constraint on one decision becomes part of its domain. Terms depend on domains, so the decision is
 * replaced by a new one for the same variable, or by a constant. */
#include "ir/recover/recovery.h"

static bool is_membership(const Store *store, const Term *constraint) {
    return term_is_unary(store, constraint) ||
           (constraint->op == OP_IN && term_part(constraint, 0)->op == OP_VAR);
}

static IntSet satisfying(Store *store, const Term *constraint) {
    if (!term_is_unary(store, constraint))
        return term_set(constraint);
    Range bounds = decision_bounds(store, constraint->support[0]);
    int64_t truths[SMALL_SPAN];
    Range ranges[SMALL_SPAN];
    term_values(store, constraint, constraint->support[0], truths);
    for (int64_t v = bounds.lo; v <= bounds.hi; v++)
        ranges[v - bounds.lo] = truths[v - bounds.lo] ? (Range){v, v} : (Range){1, 0};
    return intset_of_ranges(&store->arena, ranges, (size_t)range_span(bounds));
}

static void narrow(Recovery *recovery, IntSet *domains, uint32_t decision, IntSet allowed) {
    IntSet before = domains[decision].count ? domains[decision] : store_at(recovery->store, decision)->domain;
    recovery->store->work += (int64_t)before.count;
    domains[decision] = store_intersection(recovery->store, before, allowed);
    if (domains[decision].count == 0)
        recovery->problem->refusal = NO_SOLUTION;
}

/* A decision without bounds cannot be moved, so it takes those that a linear constraint implies. */
static void bound_unbounded(Recovery *recovery, IntSet *domains, const Term *constraint) {
    const Term *sum = constraint->op == OP_IN ? term_part(constraint, 0) : NULL;
    if (!sum || sum->op != OP_SUM || range_finite(sum->bounds))
        return;
    Range finite = {0, 0};
    size_t open[2] = {0, 0};
    for (size_t i = 0; i < sum->count; i++) {
        Range part = range_scale(term_part(sum, i)->bounds, sum->parts[i].coef);
        open[0] += is_infinite(part.lo);
        open[1] += is_infinite(part.hi);
        finite = range_add(finite,
                           (Range){is_infinite(part.lo) ? 0 : part.lo, is_infinite(part.hi) ? 0 : part.hi});
    }
    for (size_t i = 0; i < sum->count && range_finite(finite); i++) {
        Part part = sum->parts[i];
        if (part.coef == 0 || part.term->op != OP_VAR || range_finite(part.term->bounds) ||
            store_at(recovery->store, part.term->support[0])->kind != DECISION_INT)
            continue;
        Range own = range_scale(part.term->bounds, part.coef);
        Range rest = {
            open[0] > is_infinite(own.lo) ? -INFINITE : finite.lo - (is_infinite(own.lo) ? 0 : own.lo),
            open[1] > is_infinite(own.hi) ? INFINITE : finite.hi - (is_infinite(own.hi) ? 0 : own.hi)};
        Range scaled = range_scale(range_add(intset_bounds(term_set(constraint)), range_scale(rest, -1)),
                                   sign64(part.coef));
        Range implied = range_meet(part.term->bounds, (Range){ceil_div(scaled.lo, abs64(part.coef)),
                                                              floor_div(scaled.hi, abs64(part.coef))});
        if (range_finite(implied))
            narrow(recovery, domains, part.term->support[0], (IntSet){&implied, implied.lo <= implied.hi});
    }
}

bool narrow_domains(Recovery *recovery) {
    Store *store = recovery->store;
    const Constraints *constraints = &recovery->problem->constraints;
    size_t count = store->decisions.count;
    IntSet *domains = heap_array(count, sizeof(IntSet));
    Substitution substitution;
    substitution_begin(&substitution, recovery, true);
    for (size_t i = 0; i < constraints->count && recovery_continues(recovery); i++) {
        const Term *constraint = constraints->items[i].term;
        if (!is_membership(store, constraint)) {
            bound_unbounded(recovery, domains, constraint);
            continue;
        }
        narrow(recovery, domains, constraint->support[0], satisfying(store, constraint));
        substitution.owners[i] = constraint->support[0];
    }
    for (uint32_t i = 0; i < count && recovery_continues(recovery); i++) {
        Decision narrowed = *store_at(store, i);
        narrowed.domain = domains[i];
        if (domains[i].count)
            substitution.replacements[i] = intset_size(domains[i]) == 1
                                               ? term_const(store, domains[i].ranges[0].lo)
                                               : store_decision(store, narrowed);
    }
    free(domains);
    return substitution_finish(&substitution, recovery);
}
