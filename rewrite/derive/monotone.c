/* Definition 1 and Table 5, for any term: a term moves the right way if what changes under it does. Where a
 * term is narrow it is compared with its image directly, which is exact. */
#include "rewrite/derive/conditions.h"

enum { NARROW_SIZE = 12, NARROW_PARTS = 4 };

bool is_narrow(const Term *term) {
    return term->is_expressible && (term->size <= NARROW_SIZE || term->arity < SUPPORT_MANY);
}

static const Term *has_sign(Store *store, const Term *change, int direction) {
    return term_between(store, change, direction < 0 ? -INFINITE : 0, direction > 0 ? INFINITE : 0);
}

static const Term *compared(Deriver *deriver, const Term *term, int direction) {
    Store *store = deriver->store;
    if (!term_is_bool(term) || direction == 0 || term->op == OP_VAR)
        return has_sign(store, change_of(&deriver->images, term), direction);
    const Term *image = image_of(&deriver->images, term);
    if (!term_is_bool(image))
        return has_sign(store, change_of(&deriver->images, term), direction);
    return direction > 0 ? term_or(store, term_not(store, term), image)
                         : term_or(store, term, term_not(store, image));
}

static const Term *conjunction(Store *store, Terms *conjuncts) {
    const Term *result = term_extremum(store, OP_MIN, conjuncts->items, conjuncts->count);
    VEC_FREE(conjuncts);
    return result;
}

static bool has_part(const Term *term, const Term *part) {
    for (size_t i = 0; i < term->count; i++)
        if (term_part(term, i) == part)
            return true;
    return false;
}

/* An operand of a minimum or maximum needs no condition if it only changes places with another. */
static bool is_exchanged(Deriver *deriver, const Term *term, const Term *part, int direction) {
    if ((term->op != OP_MIN && term->op != OP_MAX) || direction == 0)
        return false;
    deriver->store->work += term->count / 4;
    const Term *image = image_of(&deriver->images, term);
    if ((term->op == OP_MAX) == (direction < 0))
        return has_part(term, image_of(&deriver->images, part));
    return image->op == term->op && has_part(image, part);
}

static const Term *part_by_part(Deriver *deriver, const Touched *entry, int direction) {
    const Term *term = entry->term;
    Terms conjuncts = {0};
    TOUCHES_EACH (touch, &deriver->images, entry) {
        const Term *part = term_part(term, touch->slot);
        if (is_exchanged(deriver, term, part, direction))
            continue;
        int own = direction * term_monotonicity(term, touch->slot);
        use_rule(deriver, !own                                       ? RULE_SAME_ARGUMENTS
                          : term->op == OP_MIN || term->op == OP_MAX ? RULE_PIECEWISE
                                                                     : RULE_MONOTONE);
        const Term *condition = keeps(deriver, part, own);
        VEC_PUSH(&conjuncts, condition);
    }
    return conjunction(deriver->store, &conjuncts);
}

static const Term *element_keeps(Deriver *deriver, const Touched *entry, int direction) {
    Store *store = deriver->store;
    const Term *term = entry->term;
    const Term *index = term_part(term, 0);
    Terms conjuncts = {0};
    use_rule(deriver, RULE_ELEMENT);
    TOUCHES_EACH (touch, &deriver->images, entry) {
        const Term *condition = keeps(deriver, term_part(term, touch->slot), touch->slot ? direction : 0);
        if (touch->slot && index->is_expressible) {
            int64_t at = term->constant + touch->slot - 1;
            const Term *selected = term_between(store, index, touch->slot == 1 ? -INFINITE : at,
                                                touch->slot == term->count - 1 ? INFINITE : at);
            condition = term_or(store, term_not(store, selected), condition);
        }
        VEC_PUSH(&conjuncts, condition);
    }
    return conjunction(store, &conjuncts);
}

static bool has_narrow_parts(const Term *sum) {
    for (size_t i = 0; i < sum->count; i++)
        if (term_part(sum, i)->arity == SUPPORT_MANY)
            return false;
    return true;
}

/* Parts that can each move only one way are kept apart, since their conditions then simplify. */
static bool moves_one_way(Deriver *deriver, const Touched *entry) {
    TOUCHES_EACH (touch, &deriver->images, entry) {
        const Term *part = term_part(entry->term, touch->slot);
        if (part->op != OP_IN && part->op != OP_MIN && part->op != OP_MAX)
            return false;
    }
    const Mapping *mapping = deriver->images.mapping;
    return mapping->family == FAMILY_SHIFT_VAL;
}

static const Term *sum_keeps(Deriver *deriver, const Touched *entry, int direction) {
    const Term *change = change_of(&deriver->images, entry->term);
    bool nothing_cancels = change->op == OP_SUM && change->count == 2 * entry->touch_count;
    if (!change->is_expressible ||
        (nothing_cancels && (!has_narrow_parts(change) || moves_one_way(deriver, entry))))
        return part_by_part(deriver, entry, direction);
    use_rule(deriver, RULE_LINEAR);
    return has_sign(deriver->store, change, direction);
}

static const Term *derive_keeps(Deriver *deriver, const Touched *entry, int direction) {
    const Term *term = entry->term;
    if (term->op == OP_SUM)
        return sum_keeps(deriver, entry, direction);
    /* The image of a comparison is not made: the sum under it may be wide. */
    if (term->op == OP_IN && !is_narrow(term))
        return part_by_part(deriver, entry, direction);
    const Term *image = image_of(&deriver->images, term);
    if (image == term)
        return deriver->store->one;
    if (term->op == OP_GLOBAL)
        return global_keeps(deriver, term, direction);
    bool same_index =
        term->op == OP_ELEMENT && image_of(&deriver->images, term_part(term, 0)) == term_part(term, 0);
    bool is_extremum = term->op == OP_MIN || term->op == OP_MAX;
    if (term->op == OP_VAR || (term->is_expressible && image->is_expressible && !same_index &&
                               (is_extremum ? term->arity == 1 : is_narrow(term) || term->op == OP_ELEMENT)))
        return compared(deriver, term, direction);
    return term->op == OP_ELEMENT ? element_keeps(deriver, entry, direction)
                                  : part_by_part(deriver, entry, direction);
}

const Term *keeps(Deriver *deriver, const Term *term, int direction) {
    Touched *entry = touched_entry(&deriver->images, term);
    if (!entry)
        return deriver->store->one;
    if (deriver->store->work > deriver->work_end)
        return deriver->store->zero;
    if (!entry->keeps[direction + 1]) {
        const Term *condition = derive_keeps(deriver, entry, direction);
        entry->keeps[direction + 1] = condition->is_expressible ? condition : deriver->store->zero;
    }
    return entry->keeps[direction + 1];
}
