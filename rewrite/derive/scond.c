/* Step 2: for each constraint that σ touches, a condition under which it still holds. */
#include "rewrite/derive/conditions.h"

static bool add_condition(Deriver *deriver, const Term *condition) {
    Terms *conditions = &deriver->conditions;
    const Strategy *strategy = &deriver->strategy;
    size_t limit = deriver->symmetries_only ? 0 : strategy->scond_limit(strategy, deriver->images.mapping);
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
        deriver->size += known ? 0 : strategy->condition_size(strategy, conjunct);
        deriver->store->work += (int64_t)kept / 8;
        if (deriver->size > limit)
            return false;
    }
    conditions->count = kept;
    return true;
}

/* The sum that the constraint is a comparison of, or NULL. */
static const Term *compared_sum(const Term *constraint) {
    return constraint->op == OP_IN && term_part(constraint, 0)->op == OP_SUM ? term_part(constraint, 0)
                                                                             : NULL;
}

/* Whether the image of a constraint could be another one, or itself with the sides exchanged. If not, that of
 * a wide sum is never made. */
static bool may_be_subsumed(const Deriver *deriver, const Term *constraint) {
    const Term *sum = compared_sum(constraint);
    return !sum || deriver->strategy.is_narrow(&deriver->strategy, constraint) ||
           deriver->has_twin[sum->id] ||
           (!term_monotonicity(constraint, 0) &&
            touched_entry(&deriver->images, sum)->touch_count == sum->count);
}

/* σ(c) = c  ==>  true  (Table 3) */
static const Term *rule_unchanged(Deriver *deriver, const Term *constraint) {
    bool same = may_be_subsumed(deriver, constraint)
                    ? image_of(&deriver->images, constraint) == constraint
                    : change_of(&deriver->images, term_part(constraint, 0)) == deriver->store->zero;
    return same ? by_rule(deriver, RULE_UNCHANGED, deriver->store->one) : NULL;
}

/* σ(c) is in C  ==>  true  (Example 7) */
static const Term *rule_subsumed(Deriver *deriver, const Term *constraint) {
    bool found = may_be_subsumed(deriver, constraint) &&
                 problem_has_constraint(deriver->problem, image_of(&deriver->images, constraint));
    return found ? by_rule(deriver, RULE_SUBSUMED, deriver->store->one) : NULL;
}

/* lo <= f <= hi, f being minimised  ==>  lo <= σ(f), since ocond says that f does not grow */
static const Term *rule_objective_bound(Deriver *deriver, const Term *constraint) {
    Store *store = deriver->store;
    if (constraint->op != OP_IN || term_part(constraint, 0) != deriver->objective.core ||
        term_set(constraint).count != 1)
        return NULL;
    Range range = term_set(constraint).ranges[0];
    range = deriver->objective.scale > 0 ? (Range){range.lo, INFINITE} : (Range){-INFINITE, range.hi};
    if (is_infinite(range.lo) && is_infinite(range.hi))
        return by_rule(deriver, RULE_OBJECTIVE_BOUND, store->one);
    const Term *image =
        term_between(store, image_of(&deriver->images, term_part(constraint, 0)), range.lo, range.hi);
    return image->is_expressible ? by_rule(deriver, RULE_OBJECTIVE_BOUND, image) : NULL;
}

/* sum = k  ==>  σ(sum) - sum = 0  (Table 5) */
static const Term *rule_linear_equation(Deriver *deriver, const Term *constraint) {
    if (!compared_sum(constraint) || intset_size(term_set(constraint)) != 1)
        return NULL;
    const Term *change = change_of(&deriver->images, compared_sum(constraint));
    if (!change->is_expressible)
        return NULL;
    return by_rule(deriver, RULE_LINEAR, term_eq(deriver->store, change, deriver->store->zero));
}

/* A bound on a sum over three or more decisions, or any wide c  ==>  what changes in it moves the safe way
 * (Table 5, Example 8). The exact variant passes it on to rule_image, unless that can gain nothing. */
static const Term *rule_safe_change(Deriver *deriver, const Term *constraint) {
    int direction =
        compared_sum(constraint) && constraint->arity == SUPPORT_MANY ? term_monotonicity(constraint, 0) : 0;
    if (!direction && is_narrow(deriver, constraint))
        return NULL;
    RuleSet before = deriver->rules;
    const Term *condition = direction ? monotone_condition(deriver, compared_sum(constraint), direction)
                                      : monotone_condition(deriver, constraint, 1);
    if (condition == deriver->store->one || !constraint->is_expressible)
        return condition;
    deriver->variants_differ = true;
    if (deriver->variant == VARIANT_CHEAP)
        return condition;
    deriver->rules = before;
    return NULL;
}

/* A clause of which σ can falsify just one literal, t in S  ==>  σ(c), or t is not in S. That is the same
 * where c holds, and asks about t only whether it is on the edge of S: whether two boxes touch, not overlap.
 */
static const Term *rule_lost_literal(Deriver *deriver, const Term *constraint) {
    Store *store = deriver->store;
    if (constraint->op != OP_MAX || !term_has_only_bools(constraint))
        return NULL;
    const Term *kept = store->one;
    TOUCHES_EACH (touch, &deriver->images, touched_entry(&deriver->images, constraint)) {
        const Term *literal = term_part(constraint, touch->slot);
        const Term *image = image_of(&deriver->images, literal);
        if (literal->op != OP_IN || image->op != OP_IN || term_part(image, 0) != term_part(literal, 0))
            return NULL;
        const Term *stays = term_or(store, term_not(store, literal), image);
        if (stays != store->one && kept != store->one)
            return NULL;
        kept = stays == store->one ? kept : stays;
    }
    const Term *condition = term_or(store, image_of(&deriver->images, constraint), kept);
    return condition->is_expressible ? by_rule(deriver, RULE_LOST_LITERAL, condition) : NULL;
}

/* c  ==>  σ(c)  (Table 4) */
static const Term *rule_image(Deriver *deriver, const Term *constraint) {
    const Term *image = image_of(&deriver->images, constraint);
    return image->is_expressible ? by_rule(deriver, RULE_IMAGE, image) : NULL;
}

static const Term *condition_for(Deriver *deriver, const Term *constraint) {
    static const Term *(*const rules[])(Deriver *, const Term *) = {
        rule_unchanged,       rule_subsumed,    rule_objective_bound, rule_row_contents, rule_within_domains,
        rule_linear_equation, rule_safe_change, rule_lost_literal,    rule_image};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        const Term *condition = rules[i](deriver, constraint);
        if (condition)
            return condition;
    }
    return monotone_condition(deriver, constraint, 1);
}

/* x := t  ==>  t is in the domain of x */
static const Term *rule_domain(Deriver *deriver, const Move *move) {
    Store *store = deriver->store;
    IntSet domain = store_at(store, move->decision)->domain;
    if (move->image->op == OP_VAR && intset_equal(domain, store_at(store, move->image->support[0])->domain))
        return NULL;
    const Term *inside = term_in(store, move->image, domain);
    return inside == store->one ? inside : by_rule(deriver, RULE_DOMAIN, inside);
}

static bool moves_stay_in_domains(Deriver *deriver) {
    const Mapping *mapping = deriver->images.mapping;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        const Term *inside = rule_domain(deriver, move);
        if (inside && !add_condition(deriver, inside))
            return false;
    }
    return true;
}

bool scond_collect(Deriver *deriver) {
    const Term *guard = deriver->images.mapping->guard;
    deriver->conditions.count = deriver->size = 0;
    if ((guard && !add_condition(deriver, guard)) ||
        (deriver->guard && !add_condition(deriver, deriver->guard)) || !moves_stay_in_domains(deriver))
        return false;
    overlap_begin(deriver);
    size_t most = 0;
    VEC_EACH (index, &deriver->images.constraints) {
        if (deriver->assumed && deriver->assumed[*index])
            continue;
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
