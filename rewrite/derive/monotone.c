/* Definition 1 and Table 5, for any term: a term moves the right way if what changes under it does. Where a
 * term is narrow it is compared with its image directly, which is exact. */
#include "rewrite/derive/conditions.h"

static const Term *has_sign(Store *store, const Term *change, int direction) {
    return term_between(store, change, direction < 0 ? -INFINITE : 0, direction > 0 ? INFINITE : 0);
}

/* A narrow t  ==>  σ(t) >= t, which for a Boolean is t -> σ(t)  (Definition 1) */
static const Term *compared_with_image(Deriver *deriver, const Term *term, int direction) {
    Store *store = deriver->store;
    if (!term_is_bool(term) || direction == 0 || term->op == OP_VAR)
        return has_sign(store, change_of(&deriver->images, term), direction);
    const Term *image = image_of(&deriver->images, term);
    if (!term_is_bool(image))
        return has_sign(store, change_of(&deriver->images, term), direction);
    return direction > 0 ? term_or(store, term_not(store, term), image)
                         : term_or(store, term, term_not(store, image));
}

const Term *conjunction_of(Store *store, Terms *conjuncts) {
    const Term *result = term_extremum(store, OP_MIN, conjuncts->items, conjuncts->count);
    VEC_FREE(conjuncts);
    return result;
}

static bool is_extremum(const Term *term) {
    return term->op == OP_MIN || term->op == OP_MAX;
}

/* An operand of a minimum or maximum needs no condition if it only changes places with another. */
static bool is_exchanged(Deriver *deriver, const Term *term, const Term *part, int direction) {
    if (!is_extremum(term) || direction == 0)
        return false;
    deriver->store->work += term->count / 4;
    const Term *image = image_of(&deriver->images, term);
    if ((term->op == OP_MAX) == (direction < 0))
        return term_has_part(term, image_of(&deriver->images, part));
    return image->op == term->op && term_has_part(image, part);
}

/* g(.., t, ..), g being neither rising nor falling in t  ==>  σ(t) = t  (Table 5) */
static const Term *rule_same_arguments(Deriver *deriver, const Term *part) {
    return by_rule(deriver, RULE_SAME_ARGUMENTS, monotone_condition(deriver, part, 0));
}

/* min(.., t, ..) or max(.., t, ..) must not fall  ==>  σ(t) >= t  (section 3.4) */
static const Term *rule_piecewise(Deriver *deriver, const Term *part, int direction) {
    return by_rule(deriver, RULE_PIECEWISE, monotone_condition(deriver, part, direction));
}

/* g(.., t, ..) must not fall, and rises with t  ==>  σ(t) >= t  (Definition 1, Table 5) */
static const Term *rule_monotone(Deriver *deriver, const Term *part, int direction) {
    return by_rule(deriver, RULE_MONOTONE, monotone_condition(deriver, part, direction));
}

const Term *argument_condition(Deriver *deriver, const Term *argument, int direction) {
    return direction ? rule_monotone(deriver, argument, direction) : rule_same_arguments(deriver, argument);
}

static const Term *part_by_part(Deriver *deriver, const Touched *entry, int direction) {
    const Term *term = entry->term;
    Terms conjuncts = {0};
    TOUCHES_EACH (touch, &deriver->images, entry) {
        const Term *part = term_part(term, touch->slot);
        if (is_exchanged(deriver, term, part, direction))
            continue;
        int own = direction * term_monotonicity(term, touch->slot);
        const Term *condition = own && is_extremum(term) ? rule_piecewise(deriver, part, own)
                                                         : argument_condition(deriver, part, own);
        VEC_PUSH(&conjuncts, condition);
    }
    return conjunction_of(deriver->store, &conjuncts);
}

/* a[i] must not fall  ==>  σ(i) = i, and i = k -> σ(a[k]) >= a[k] for each k  (Table 5) */
static const Term *rule_element(Deriver *deriver, const Touched *entry, int direction) {
    Store *store = deriver->store;
    const Term *term = entry->term;
    const Term *index = term_part(term, 0);
    Terms conjuncts = {0};
    TOUCHES_EACH (touch, &deriver->images, entry) {
        const Term *condition =
            monotone_condition(deriver, term_part(term, touch->slot), touch->slot ? direction : 0);
        if (touch->slot && index->is_expressible) {
            int64_t at = term->constant + touch->slot - 1;
            const Term *selected = term_between(store, index, touch->slot == 1 ? -INFINITE : at,
                                                touch->slot == term->count - 1 ? INFINITE : at);
            condition = term_or(store, term_not(store, selected), condition);
        }
        VEC_PUSH(&conjuncts, condition);
    }
    return by_rule(deriver, RULE_ELEMENT, conjunction_of(store, &conjuncts));
}

/* A sum must not fall  ==>  the total change of its parts is >= 0  (Table 5, Example 8) */
static const Term *rule_linear(Deriver *deriver, const Touched *entry, int direction) {
    const Term *change = change_of(&deriver->images, entry->term);
    if (!change->is_expressible || deriver->strategy.splits_sum(&deriver->images, entry, change))
        return NULL;
    return by_rule(deriver, RULE_LINEAR, has_sign(deriver->store, change, direction));
}

static bool is_compared_whole(Deriver *deriver, const Term *term, const Term *image) {
    if (term->op == OP_VAR)
        return true;
    if (!term->is_expressible || !image->is_expressible)
        return false;
    if (term->op == OP_ELEMENT)
        return image_of(&deriver->images, term_part(term, 0)) != term_part(term, 0);
    return is_extremum(term) ? term->arity == 1 : is_narrow(deriver, term);
}

static const Term *derive_monotone(Deriver *deriver, const Touched *entry, int direction) {
    const Term *term = entry->term;
    if (term->op == OP_SUM) {
        const Term *condition = rule_linear(deriver, entry, direction);
        return condition ? condition : part_by_part(deriver, entry, direction);
    }
    /* The image of a comparison is not made: the sum under it may be wide. */
    if (term->op == OP_IN && !is_narrow(deriver, term))
        return part_by_part(deriver, entry, direction);
    const Term *image = image_of(&deriver->images, term);
    if (image == term)
        return deriver->store->one;
    if (term->op == OP_GLOBAL)
        return global_condition(deriver, term, direction);
    if (is_compared_whole(deriver, term, image))
        return compared_with_image(deriver, term, direction);
    return term->op == OP_ELEMENT ? rule_element(deriver, entry, direction)
                                  : part_by_part(deriver, entry, direction);
}

const Term *monotone_condition(Deriver *deriver, const Term *term, int direction) {
    Touched *entry = touched_entry(&deriver->images, term);
    if (!entry)
        return deriver->store->one;
    if (deriver->store->work > deriver->work_end)
        return deriver->store->zero;
    RuleSet before = deriver->rules;
    if (!entry->conditions[direction + 1]) {
        deriver->rules = 0;
        const Term *condition = derive_monotone(deriver, entry, direction);
        entry->conditions[direction + 1] = condition->is_expressible ? condition : deriver->store->zero;
        entry->rules[direction + 1] = deriver->rules;
    }
    deriver->rules = before | entry->rules[direction + 1];
    return entry->conditions[direction + 1];
}
