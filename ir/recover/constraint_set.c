/* The set C. Small constraints are what makes subsumption work: a mapping can take one part of a conjunction
 * to a part of another. */
#include "ir/recover/recovery.h"
#include "ir/term/globals.h"

/* Extrema share their operands, so one bound can be reached along exponentially many paths. */
static bool was_split(Recovery *recovery, const Term *bound) {
    while (recovery->split.count <= bound->id)
        VEC_PUSH(&recovery->split, false);
    bool before = recovery->split.items[bound->id];
    recovery->split.items[bound->id] = true;
    return before;
}

/* A bound on a maximum from above, or on a minimum from below, is a bound on each operand. */
static bool add_bounded_extremum(Recovery *recovery, Constraint constraint) {
    const Term *inner = constraint.term->op == OP_IN ? term_part(constraint.term, 0) : NULL;
    if (!inner || (inner->op != OP_MIN && inner->op != OP_MAX) || term_set(constraint.term).count != 1)
        return false;
    Range range = term_set(constraint.term).ranges[0];
    Range each = inner->op == OP_MAX ? (Range){-INFINITE, range.hi} : (Range){range.lo, INFINITE};
    Range some = inner->op == OP_MAX ? (Range){range.lo, INFINITE} : (Range){-INFINITE, range.hi};
    if (is_infinite(each.lo) && is_infinite(each.hi))
        return false;
    if (was_split(recovery, constraint.term))
        return true;
    for (size_t i = 0; i <= inner->count && recovery_continues(recovery); i++) {
        constraint.term = i < inner->count
                              ? term_between(recovery->store, term_part(inner, i), each.lo, each.hi)
                              : term_between(recovery->store, inner, some.lo, some.hi);
        constraints_add(recovery, constraint);
    }
    return true;
}

/* Whether the clause is `a or c or ... or not (a or c)`, as the links of a chain of clauses become once their
 * variables stand for terms. Such a constraint holds anyway, but would ask each mapping to keep it. */
static bool is_tautology(Store *store, const Term *clause) {
    enum { OPERANDS_TRIED = 2 };
    if (store->overflow || clause->op != OP_MAX || clause->count < 3 || !term_has_only_bools(clause))
        return false;
    bool absorbs = false;
    for (size_t i = 0, tried = 0; i < clause->count && tried < OPERANDS_TRIED && !absorbs; i++) {
        const Term *operand = term_part(clause, i);
        const Term *negated = term_negated(operand);
        if (negated ? negated->op != OP_MAX : operand->op != OP_MIN)
            continue;
        tried++;
        StoreMark mark = store_mark(store);
        absorbs = term_or(store, clause, term_not(store, operand)) == clause && !store->overflow;
        store_rewind(store, mark);
    }
    return absorbs;
}

void constraints_add(Recovery *recovery, Constraint constraint) {
    if (constraint.term->op == OP_CONST) {
        if (constraint.term == recovery->store->zero && recovery_continues(recovery))
            recovery->problem->refusal = NO_SOLUTION;
        return;
    }
    Terms conjuncts = {0};
    if (constraint.term->op == OP_MIN || term_negated(constraint.term))
        term_operands(recovery->store, OP_MIN, constraint.term, &conjuncts);
    if (conjuncts.count > 1) {
        VEC_EACH (conjunct, &conjuncts)
            constraints_add(recovery, (Constraint){*conjunct, constraint.item, constraint.decl});
    } else if (!is_tautology(recovery->store, constraint.term) &&
               !add_bounded_extremum(recovery, constraint)) {
        VEC_PUSH(&recovery->problem->constraints, constraint);
    }
    VEC_FREE(&conjuncts);
}

/* The domain with each end opened that the term cannot pass anyway. */
static IntSet opened(Arena *arena, IntSet domain, Range implied) {
    Range *ranges = arena_copy(arena, domain.ranges, domain.count, sizeof(Range));
    if (implied.lo >= ranges[0].lo)
        ranges[0].lo = -INFINITE;
    if (implied.hi <= ranges[domain.count - 1].hi)
        ranges[domain.count - 1].hi = INFINITE;
    return (IntSet){ranges, domain.count};
}

/* A solver gives an unbounded variable bounds of its own, and loses the solutions past them. */
void constraints_add_domain(Recovery *recovery, const Term *term, uint32_t decl, IntSet domain,
                            Range implied) {
    Store *store = recovery->store;
    Range bounds = intset_bounds(domain);
    implied = range_meet(implied, term->bounds);
    ArenaMark mark = arena_mark(&store->scratch);
    constraints_add(recovery, (Constraint){term_in(store, term, opened(&store->scratch, domain, implied)),
                                           NO_INDEX, decl});
    arena_rewind(&store->scratch, mark);
    if (is_infinite(bounds.hi) && implied.hi > SOLVER_LIMIT)
        constraints_add(recovery,
                        (Constraint){term_global(store, GLOBAL_BELOW_LIMIT, &term, 1), NO_INDEX, decl});
    if (is_infinite(bounds.lo) && implied.lo < -SOLVER_LIMIT)
        constraints_add(recovery,
                        (Constraint){term_global(store, GLOBAL_ABOVE_LIMIT, &term, 1), NO_INDEX, decl});
}

void constraints_drop_repeats(Recovery *recovery) {
    Constraints *constraints = &recovery->problem->constraints;
    bool *seen = heap_array(recovery->store->terms.count, sizeof(bool));
    size_t kept = 0;
    VEC_EACH (constraint, constraints) {
        if (seen[constraint->term->id])
            continue;
        seen[constraint->term->id] = true;
        constraints->items[kept++] = *constraint;
    }
    constraints->count = kept;
    free(seen);
}

Constraints constraints_take(Recovery *recovery) {
    Constraints constraints = recovery->problem->constraints;
    recovery->problem->constraints = (Constraints){0};
    recovery->split.count = 0;
    return constraints;
}

void constraints_split_again(Recovery *recovery) {
    Constraints before = constraints_take(recovery);
    VEC_EACH (constraint, &before)
        constraints_add(recovery, *constraint);
    VEC_FREE(&before);
    constraints_drop_repeats(recovery);
}
