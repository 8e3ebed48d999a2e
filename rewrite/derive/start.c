#include "rewrite/derive/start.h"

/* Bounds of every term where the start holds. The caller frees them. */
static Range *ranges_at_start(const Problem *problem) {
    const Store *store = &problem->store;
    const Annotation *annotation = &problem->annotation;
    Range *ranges = heap_array(store->terms.count, sizeof(Range));
    VEC_EACH (term, &store->terms)
        ranges[(*term)->id] = (*term)->bounds;
    for (const StartValue *given = annotation->start; given < annotation->start + annotation->start_count;
         given++)
        ranges[given->term->id] = (Range){given->value, given->value};
    VEC_EACH (term, &store->terms) {
        Range *own = &ranges[(*term)->id];
        if ((*term)->count && (*term)->is_expressible && own->lo < own->hi)
            *own = term_range(*term, ranges);
    }
    return ranges;
}

static const Term *is_start(Problem *problem) {
    const Annotation *annotation = &problem->annotation;
    Terms equations = {0};
    for (const StartValue *given = annotation->start; given < annotation->start + annotation->start_count;
         given++) {
        const Term *equation = term_between(&problem->store, given->term, given->value, given->value);
        VEC_PUSH(&equations, equation);
    }
    const Term *all = term_extremum(&problem->store, OP_MIN, equations.items, equations.count);
    VEC_FREE(&equations);
    return all;
}

/* db, which the start may break  ==>  db, or this is the start */
static void rule_start(Store *store, Breaker *breaker, const Term *start) {
    breaker->scond = term_and(store, breaker->scond, term_not(store, start));
    breaker->db = term_or(store, breaker->db, start);
    breaker->rules |= (RuleSet)1 << RULE_START;
}

void start_spare(Problem *problem, Breakers *breakers) {
    Store *store = &problem->store;
    const Term *start = problem->annotation.start_count && breakers->count ? is_start(problem) : store->zero;
    if (start == store->zero)
        return;
    Range *ranges = ranges_at_start(problem);
    size_t kept = 0;
    VEC_EACH (breaker, breakers) {
        store->overflow = false;
        if (ranges[breaker->db->id].lo == 0 && !store_is_full(store))
            rule_start(store, breaker, start);
        else if (ranges[breaker->db->id].lo == 0)
            continue;
        if (breaker->db->op != OP_CONST && breaker->db->is_expressible && !store->overflow)
            breakers->items[kept++] = *breaker;
    }
    breakers->count = kept;
    free(ranges);
}
