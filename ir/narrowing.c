/* A root on one decision becomes part of its domain. Terms depend on domains, so the decision is replaced by
 * a new one for the same variable, or by a constant. */
#include "ir/recovery.h"

static bool is_membership(const Store *store, const Term *root) {
    return term_is_unary(store, root) || (root->op == OP_IN && term_part(root, 0)->op == OP_VAR);
}

static IntSet satisfying(Store *store, const Term *root) {
    if (!term_is_unary(store, root))
        return term_set(root);
    Range bounds = decision_bounds(store, root->support[0]);
    int64_t truths[SMALL_SPAN];
    Range ranges[SMALL_SPAN];
    term_values(store, root, root->support[0], truths);
    for (int64_t v = bounds.lo; v <= bounds.hi; v++)
        ranges[v - bounds.lo] = truths[v - bounds.lo] ? (Range){v, v} : (Range){1, 0};
    return intset_of_ranges(&store->arena, ranges, (size_t)range_span(bounds));
}

bool narrow_domains(Recovery *recovery) {
    Store *store = recovery->store;
    const Roots *roots = &recovery->problem->roots;
    size_t count = store->decisions.count;
    IntSet *domains = heap_array(count, sizeof(IntSet));
    Substitution substitution;
    substitution_begin(&substitution, recovery, true);
    for (size_t i = 0; i < roots->count && recovery_continues(recovery); i++) {
        const Term *root = roots->items[i].term;
        if (!is_membership(store, root))
            continue;
        IntSet *domain = &domains[root->support[0]];
        store->work += (int64_t)domain->count;
        *domain = intset_intersect(&store->arena,
                                   domain->count ? *domain : store_at(store, root->support[0])->domain,
                                   satisfying(store, root));
        substitution.owners[i] = root->support[0];
        if (domain->count == 0)
            recovery->problem->refusal = NO_SOLUTION;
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
