/* The mappings that the model's hints propose. Each step of one acts on what the steps before it have made.
 * What a hint moves must be a decision, or it is passed over: what is defined follows, and constants stay. */
#include "ir/hints.h"

#include "mappings/proposer.h"

#include <string.h>

static const Term *value_so_far(Proposer *proposer, Affine x) {
    const Term *image = proposer->images[x.core->support[0]];
    return term_linear(proposer->store, x.scale, image ? image : x.core, x.offset);
}

static void give_value(Proposer *proposer, Affine x, const Term *value) {
    draft_image(proposer, x.core->support[0],
                term_linear(proposer->store, x.scale, value, -x.scale * x.offset));
}

/* The term with the images so far in place of its decisions; NULL if it is too large for that. */
static const Term *term_so_far(Proposer *proposer, const Term *term) {
    if (term->op == OP_VAR && proposer->images[term->support[0]])
        return proposer->images[term->support[0]];
    if (term->count == 0 || proposer->moves.count == 0)
        return term;
    if (term->size == UINT8_MAX)
        return NULL;
    const Term *parts[UINT8_MAX];
    for (size_t i = 0; i < term->count; i++)
        parts[i] = term_so_far(proposer, term_part(term, i));
    return term_rebuild(proposer->store, term, parts);
}

/* The variables, then the expressions whose values they take, or about which they are `mirrored`. */
static bool draft_assignments(Proposer *proposer, const Hint *hint, bool mirrored) {
    size_t count = hint->count / 2;
    const Term **values = heap_array(count, sizeof(const Term *));
    bool valid = hint->count % 2 == 0;
    for (size_t i = 0; i < count && valid; i++) {
        Affine target = hint_variable(proposer->problem, hint, i);
        const Term *source = target.core ? hint_term(proposer->problem, hint, count + i) : NULL;
        if (!source)
            continue;
        values[i] = term_so_far(proposer, source);
        if (values[i] && mirrored)
            values[i] = term_sub(proposer->store, values[i], value_so_far(proposer, target));
        valid = values[i] && values[i]->is_expressible &&
                (proposer->moves.count == 0 || values[i]->size < UINT8_MAX);
    }
    for (size_t i = 0; i < count && valid; i++)
        if (values[i])
            give_value(proposer, hint_variable(proposer->problem, hint, i), values[i]);
    free((void *)values);
    return valid;
}

/* A count, so many old values, as many new ones, and the variables. */
static bool draft_value_map(Proposer *proposer, const Hint *hint) {
    int64_t number;
    if (!hint_number(proposer->problem, hint, 0, &number) || number < 0 || number > SMALL_SPAN)
        return false;
    size_t count = (size_t)number;
    ValuePair given[SMALL_SPAN];
    for (size_t k = 0; k < count; k++)
        if (!hint_number(proposer->problem, hint, 1 + k, &given[k].from) ||
            !hint_number(proposer->problem, hint, 1 + count + k, &given[k].to))
            return false;
    for (size_t i = 1 + 2 * count; i < hint->count; i++) {
        Affine x = hint_variable(proposer->problem, hint, i);
        ValuePair pairs[SMALL_SPAN];
        for (size_t k = 0; k < count; k++)
            pairs[k] = (ValuePair){x.scale * (given[k].from - x.offset), x.scale * (given[k].to - x.offset)};
        if (x.core)
            draft_values(proposer, x.core->support, 1, pairs, count);
    }
    return true;
}

/* The step, then the variables. */
static bool draft_shift(Proposer *proposer, const Hint *hint) {
    int64_t step;
    if (!hint_number(proposer->problem, hint, 0, &step))
        return false;
    for (size_t i = 1; i < hint->count; i++) {
        Affine x = hint_variable(proposer->problem, hint, i);
        if (x.core)
            give_value(proposer, x, term_linear(proposer->store, 1, value_so_far(proposer, x), step));
    }
    return true;
}

/* The variables, their old values, and their new ones. */
static bool draft_value_move(Proposer *proposer, const Hint *hint) {
    Store *store = proposer->store;
    size_t count = hint->count / 3;
    Terms guards = {0};
    bool valid = hint->count % 3 == 0;
    for (size_t i = 0; i < count && valid; i++) {
        Affine x = hint_variable(proposer->problem, hint, i);
        ValuePair pair;
        valid = hint_number(proposer->problem, hint, count + i, &pair.from) &&
                hint_number(proposer->problem, hint, 2 * count + i, &pair.to);
        if (!valid || !x.core)
            continue;
        const Term *guard = term_between(store, value_so_far(proposer, x), pair.from, pair.from);
        VEC_PUSH(&guards, guard);
        give_value(proposer, x, term_const(store, pair.to));
    }
    proposer->guard =
        term_and(store, proposer->guard, term_extremum(store, OP_MIN, guards.items, guards.count));
    VEC_FREE(&guards);
    return valid;
}

/* False if the hint is no mapping, or has a step of a family that is not selected. `first` gets the family of
 * the first step. */
static bool draft_hint(Proposer *proposer, const Hint *hint, Family *first) {
    if (strcmp(hint->kind, "product") == 0) {
        Hint part;
        for (size_t i = 0; i < hint->part_count; i++)
            if (!hint_read(proposer->problem, &hint->parts[i], &part) || !draft_hint(proposer, &part, first))
                return false;
        return true;
    }
    Family family = 0;
    while (family < FAMILY_COUNT && strcmp(hint->kind, family_name(family)) != 0)
        family++;
    proposer->store->work += (int64_t)hint->count;
    if (!(proposer->request.families >> family & 1) || proposer->store->work > proposer->request.work_end)
        return false;
    *first = *first == FAMILY_COUNT ? family : *first;
    return family == FAMILY_VAL_PERM     ? draft_value_map(proposer, hint)
           : family == FAMILY_SHIFT_VAL  ? draft_shift(proposer, hint)
           : family == FAMILY_VALUE_MOVE ? draft_value_move(proposer, hint)
                                         : draft_assignments(proposer, hint, family == FAMILY_REFLECT);
}

void propose_hints(Proposer *proposer, Request request) {
    Hints hints = hints_find(proposer->problem);
    proposer->request = request;
    proposer->stopped = false;
    for (size_t i = 0; i < hints.count && !proposer->stopped; i++) {
        proposer->request.family = FAMILY_COUNT;
        draft_begin(proposer);
        if (draft_hint(proposer, &hints.items[i], &proposer->request.family))
            draft_submit(proposer);
        else
            draft_discard(proposer);
    }
    VEC_FREE(&hints);
}
