/* Step 2: for each constraint that σ touches, a condition under which it still holds. */
#include "rewrite/derive/conditions.h"

/* A large table counts as several conditions. */
static size_t weight_of(const Term *condition) {
    const Term *core = term_negated(condition) ? term_negated(condition) : condition;
    return 1 + (core->op == OP_TABLE2 ? core->data->count / 64 : 0);
}

/* A step has a condition for each thing that it could run into. Other mappings with many are of little use.
 */
static size_t weight_limit(const Deriver *deriver) {
    bool is_step = deriver->images.mapping->family == FAMILY_SHIFT_VAL;
    return deriver->symmetries_only ? 0 : deriver->condition_limit / (deriver->is_frugal && !is_step ? 6 : 1);
}

static bool add_condition(Deriver *deriver, const Term *condition) {
    Terms *conditions = &deriver->conditions;
    size_t kept = conditions->count;
    /* The image of a Boolean has other values too where a move leaves its domain. */
    if (!term_is_bool(condition))
        condition = term_between(deriver->store, condition, 1, 1);
    term_operands(deriver->store, OP_MIN, condition, conditions);
    for (size_t i = kept; i < conditions->count; i++) {
        const Term *conjunct = simplified_by_facts(deriver, conditions->items[i]);
        if (conjunct == deriver->store->zero || !conjunct->is_expressible)
            return false;
        bool known = conjunct == deriver->store->one;
        for (size_t k = 0; k < kept && !known; k++)
            known = conditions->items[k] == conjunct;
        if (!known)
            conditions->items[kept++] = conjunct;
        deriver->weight += known ? 0 : weight_of(conjunct);
        deriver->store->work += (int64_t)kept / 8;
        if (deriver->weight > weight_limit(deriver))
            return false;
    }
    conditions->count = kept;
    return true;
}

/* What ocond says of the objective need not be asked of its domain: it does not get worse. */
static const Term *objective_bound_holds(Deriver *deriver, const Term *constraint) {
    Store *store = deriver->store;
    if (constraint->op != OP_IN || term_part(constraint, 0) != deriver->objective.core ||
        term_set(constraint).count != 1)
        return NULL;
    Range range = term_set(constraint).ranges[0];
    range = deriver->objective.scale > 0 ? (Range){range.lo, INFINITE} : (Range){-INFINITE, range.hi};
    if (is_infinite(range.lo) && is_infinite(range.hi))
        return store->one;
    const Term *image =
        term_between(store, image_of(&deriver->images, term_part(constraint, 0)), range.lo, range.hi);
    return image->is_expressible ? image : NULL;
}

/* Whether it is worth making the image of a constraint to look for it among the others. */
static bool may_be_subsumed(const Deriver *deriver, const Term *constraint) {
    return constraint->op != OP_IN || term_part(constraint, 0)->op != OP_SUM || is_narrow(constraint) ||
           deriver->has_twin[term_part(constraint, 0)->id];
}

static bool is_equation(const Term *constraint) {
    return constraint->op == OP_IN && intset_size(term_set(constraint)) == 1;
}

static const Term *condition_for(Deriver *deriver, const Term *constraint) {
    Images *images = &deriver->images;
    bool look = may_be_subsumed(deriver, constraint);
    if (look ? image_of(images, constraint) == constraint
             : change_of(images, term_part(constraint, 0)) == deriver->store->zero) {
        use_rule(deriver, RULE_UNCHANGED);
        return deriver->store->one;
    }
    if (look && problem_has_constraint(deriver->problem, image_of(images, constraint))) {
        use_rule(deriver, RULE_SUBSUMED);
        return deriver->store->one;
    }
    const Term *condition = objective_bound_holds(deriver, constraint);
    if (condition)
        return condition;
    if (is_equation(constraint) && term_part(constraint, 0)->op == OP_SUM &&
        change_of(images, term_part(constraint, 0))->is_expressible) {
        use_rule(deriver, RULE_LINEAR);
        return term_eq(deriver->store, change_of(images, term_part(constraint, 0)), deriver->store->zero);
    }
    /* A bound on a sum of decisions has a cheap form however short it is (Example 8). */
    bool is_linear = constraint->op == OP_IN && term_part(constraint, 0)->op == OP_SUM &&
                     constraint->arity == SUPPORT_MANY && term_monotonicity(constraint, 0);
    if (is_linear || !is_narrow(constraint)) {
        condition = is_linear ? keeps(deriver, term_part(constraint, 0), term_monotonicity(constraint, 0))
                              : keeps(deriver, constraint, 1);
        if (condition == deriver->store->one || !constraint->is_expressible)
            return condition;
        deriver->variants_differ = true;
        if (deriver->variant == VARIANT_CHEAP)
            return condition;
    }
    use_rule(deriver, RULE_IMAGE);
    return image_of(images, constraint)->is_expressible ? image_of(images, constraint)
                                                        : keeps(deriver, constraint, 1);
}

static bool moves_stay_in_domains(Deriver *deriver) {
    const Mapping *mapping = deriver->images.mapping;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        IntSet domain = store_at(deriver->store, move->decision)->domain;
        if (move->image->op == OP_VAR &&
            intset_equal(domain, store_at(deriver->store, move->image->support[0])->domain))
            continue;
        const Term *inside = term_in(deriver->store, move->image, domain);
        if (inside != deriver->store->one)
            use_rule(deriver, RULE_DOMAIN);
        if (!add_condition(deriver, inside))
            return false;
    }
    return true;
}

bool scond_collect(Deriver *deriver) {
    const Term *guard = deriver->images.mapping->guard;
    deriver->conditions.count = deriver->weight = 0;
    if ((guard && !add_condition(deriver, guard)) ||
        (deriver->guard && !add_condition(deriver, deriver->guard)) || !moves_stay_in_domains(deriver))
        return false;
    size_t most = 0;
    VEC_EACH (index, &deriver->images.constraints) {
        size_t before = deriver->conditions.count;
        bool possible =
            add_condition(deriver, condition_for(deriver, deriver->problem->constraints.items[*index].term));
        if (!possible || deriver->conditions.count > before + most) {
            most = deriver->conditions.count - before;
            deriver->blocker = *index;
        }
        if (!possible || deriver->store->work > deriver->work_end)
            return false;
    }
    return true;
}
