/* Step 3: σ(f') < f'. Each level of the order is compared as `change < rest`, where the Boolean `rest` says
 * that the later levels improve. */
#include "base/partition.h"
#include "ir/term/globals.h"
#include "rewrite/derive/conditions.h"

typedef struct {
    uint32_t rank;
    const Move *move;
} Key;

typedef VEC(Key) Keys;

static int compare_keys(const void *left, const void *right) {
    return compare64(((const Key *)left)->rank, ((const Key *)right)->rank);
}

static const Branch *branch_of(const Deriver *deriver, const Key *key) {
    return &deriver->order->keys.items[key->rank];
}

static bool is_never_tied(Deriver *deriver, const Move *move) {
    if (move->image->op == OP_VAR)
        return problem_distinct(deriver->problem, move->decision, move->image->support[0]);
    return move->image->arity > 1 &&
           problem_differ(deriver->problem, problem_variable(deriver->problem, move->decision), move->image);
}

/* A key cannot decide if the keys before it being tied means that it is tied too, or cannot happen. */
static void drop_undeciding(Deriver *deriver, Keys *keys) {
    VEC_EACH (key, keys) {
        deriver->classes[key->move->decision] = key->move->decision;
        if (key->move->image->op == OP_VAR)
            deriver->classes[key->move->image->support[0]] = key->move->image->support[0];
    }
    size_t kept = 0;
    for (size_t i = 0; i < keys->count && kept < deriver->strategy.key_limit; i++) {
        const Move *move = keys->items[i].move;
        if (!move->image->is_expressible ||
            !problem_variable(deriver->problem, move->decision)->is_expressible)
            break;
        if (move->image->op == OP_VAR &&
            !partition_join(deriver->classes, move->decision, move->image->support[0]))
            continue;
        keys->items[kept++] = keys->items[i];
        if (is_never_tied(deriver, move)) {
            use_rule(deriver, RULE_DISTINCT);
            break;
        }
    }
    keys->count = kept;
}

static const Term *key_improves(Deriver *deriver, const Key *key, const Term *rest) {
    Store *store = deriver->store;
    const Branch *branch = branch_of(deriver, key);
    const Term *before =
        branch->preference ? branch->preference : problem_variable(deriver->problem, branch->decision);
    const Term *after =
        branch->preference ? term_rebuild(store, before, &key->move->image) : key->move->image;
    const Term *change = branch->descending && !branch->preference ? term_sub(store, before, after)
                                                                   : term_sub(store, after, before);
    if (change->arity > 1)
        return term_lt(store, change, rest);
    const Term *better = term_lt(store, change, store->zero);
    const Term *no_worse = term_le(store, change, store->zero);
    return better == no_worse ? better : term_or(store, better, term_and(store, no_worse, rest));
}

/* Whether the move exchanges two values and fixes the others; `pair` gets them, the preferred one first. */
static bool exchanges_two_values(Deriver *deriver, const Key *key, int64_t *pair) {
    const Move *move = key->move;
    const Decision *x = store_at(deriver->store, move->decision);
    int64_t values[SMALL_SPAN];
    if (!move_values(deriver->store, move, values))
        return false;
    size_t moved = 0;
    VALUES_EACH (v, x->domain)
        if (values[v - x->term->bounds.lo] != v)
            pair[moved++ > 0] = v;
    if (moved != 2 || values[pair[0] - x->term->bounds.lo] != pair[1] ||
        values[pair[1] - x->term->bounds.lo] != pair[0])
        return false;
    bool backwards =
        branch_rank(branch_of(deriver, key), pair[1]) < branch_rank(branch_of(deriver, key), pair[0]);
    int64_t first = pair[backwards];
    pair[1] = pair[!backwards];
    pair[0] = first;
    return true;
}

/* How many items of one side of a channel could hold either value. */
static size_t possible_holders(const Deriver *deriver, const Partner *partner, const int64_t *pair) {
    const Term *side = partner_side(partner);
    size_t count = 0;
    for (size_t i = 0; i < side->count; i++) {
        IntSet domain = store_at(deriver->store, list_field(side, i, 0)->support[0])->domain;
        count += intset_contains(domain, pair[0]) && intset_contains(domain, pair[1]);
    }
    return count;
}

/* Unless σ exchanges the places of two values, one may sit in an item that could not hold the other. */
static bool exchanges_places(Deriver *deriver, const Term *const *places) {
    return places[0] && places[1] && image_of(&deriver->images, places[0]) == places[1] &&
           image_of(&deriver->images, places[1]) == places[0];
}

/* σ exchanges the values a and b, and the first keys are one side x of inverse(x, y) in the order of their
 * labels  ==>  y[b] < y[a], a being the preferred value  (Example 11) */
static const Term *rule_channel(Deriver *deriver, const Keys *keys) {
    const Partner *partners = deriver->problem->partners;
    const Partner *first = &partners[keys->items[0].move->decision];
    int64_t pair[2];
    if (!first->channel || keys->count < 2 || !exchanges_two_values(deriver, &keys->items[0], pair))
        return NULL;
    size_t holders = possible_holders(deriver, first, pair);
    int slope = compare64(partners[keys->items[1].move->decision].label, first->label);
    for (size_t i = 1; i < holders; i++) {
        const Partner *partner = i < keys->count ? &partners[keys->items[i].move->decision] : NULL;
        int64_t own[2];
        if (!partner || partner->others != first->others ||
            !exchanges_two_values(deriver, &keys->items[i], own) || own[0] != pair[0] || own[1] != pair[1] ||
            compare64(partner->label, partners[keys->items[i - 1].move->decision].label) != slope)
            return NULL;
    }
    const Term *places[] = {list_labelled(first->others, pair[0]), list_labelled(first->others, pair[1])};
    if (holders < 2 || !exchanges_places(deriver, places))
        return NULL;
    use_rule(deriver, RULE_CHANNEL);
    return term_lt(deriver->store, places[slope > 0], places[slope < 0]);
}

/* Whether the move changes its decision only by taking it out of its domain, which scond rules out. */
static bool cannot_change(Store *store, const Move *move) {
    const Decision *x = store_at(store, move->decision);
    int64_t values[SMALL_SPAN];
    if (!move_values(store, move, values))
        return false;
    VALUES_EACH (v, x->domain)
        if (values[v - x->term->bounds.lo] != v && intset_contains(x->domain, values[v - x->term->bounds.lo]))
            return false;
    return true;
}

static size_t keys_to_compare(Deriver *deriver, const Keys *keys) {
    const Move **moves = heap_array(keys->count, sizeof(const Move *));
    for (size_t i = 0; i < keys->count; i++)
        moves[i] = keys->items[i].move;
    size_t count = deriver->strategy.keys_to_compare(&deriver->strategy, deriver->store, moves, keys->count);
    free((void *)moves);
    return count;
}

/* A tie that cannot happen may count as better, which makes db strict. For two decisions facts.c sees to
 * that. A symmetry that exchanges a few pairs, each of which is among the keys, is its own image where they
 * tie. */
static bool cannot_all_tie(Deriver *deriver, const Keys *keys, size_t count, bool same_objective) {
    enum { FEW_PAIRS = 3 };
    const Move *last = keys->items[count - 1].move;
    if (last->image->op != OP_VAR)
        return is_never_tied(deriver, last);
    bool is_exchange = same_objective && deriver->conditions.count == 0 && count > 1 && count <= FEW_PAIRS &&
                       deriver->images.mapping->count == 2 * count;
    for (size_t i = 0; i < count && is_exchange; i++) {
        const Move *move = keys->items[i].move;
        is_exchange = move->image->op == OP_VAR && image_of(&deriver->images, move->image) ==
                                                       problem_variable(deriver->problem, move->decision);
    }
    return is_exchange && overlap_rules_out_tie(deriver);
}

/* The moved decisions x, in the order f'  ==>  σ(x) <lex x, or the same on a prefix of x  (section 4) */
static const Term *rule_lex(Deriver *deriver, Keys *keys, bool same_objective) {
    drop_undeciding(deriver, keys);
    size_t count = same_objective ? keys->count : keys_to_compare(deriver, keys);
    const Term *result = count && cannot_all_tie(deriver, keys, count, same_objective)
                             ? by_rule(deriver, RULE_DISTINCT, deriver->store->one)
                             : deriver->store->zero;
    for (size_t i = count; i-- > 0;)
        result = key_improves(deriver, &keys->items[i], result);
    return by_rule(deriver, RULE_LEX, result);
}

static const Term *keys_improve(Deriver *deriver, bool same_objective) {
    const Mapping *mapping = deriver->images.mapping;
    Keys keys = {0};
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++)
        if (deriver->order->rank[move->decision] != NO_INDEX && !cannot_change(deriver->store, move))
            VEC_PUSH(&keys, (Key){deriver->order->rank[move->decision], move});
    VEC_SORT(&keys, compare_keys);
    const Term *result = keys.count ? rule_channel(deriver, &keys) : deriver->store->zero;
    if (!result)
        result = rule_lex(deriver, &keys, same_objective);
    VEC_FREE(&keys);
    return result;
}

static int compare_part_with_move(const void *move, const void *part) {
    return compare64(((const Move *)move)->decision, ((const Part *)part)->term->support[0]);
}

/* The parts of a tie-breaking sum are decisions or tables of one, in the order of those. */
static const Term *change_of_tie_break(Deriver *deriver, const Term *tie_break) {
    const Mapping *mapping = deriver->images.mapping;
    Sum change = sum_begin(deriver->store);
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        const Part *part =
            bsearch(move, tie_break->parts, tie_break->count, sizeof(Part), compare_part_with_move);
        if (!part)
            continue;
        const Term *image =
            part->term->op == OP_VAR ? move->image : term_rebuild(deriver->store, part->term, &move->image);
        sum_add(&change, part->coef, image);
        sum_add(&change, -part->coef, part->term);
    }
    return sum_end(&change);
}

/* A tie-breaking sum s  ==>  σ(s) < s, or σ(s) = s and the later levels improve  (Example 10) */
static const Term *rule_tie_break(Deriver *deriver, const Term *tie_break, const Term *rest) {
    const Term *change = change_of_tie_break(deriver, tie_break);
    if (change == deriver->store->zero)
        return NULL;
    return by_rule(deriver, RULE_TIE_BREAK, term_lt(deriver->store, change, rest));
}

/* f  ==>  no part of f gets worse, and the later levels improve  (section 3.4). The exact variant passes it
 * on to rule_cancellation, unless that can gain nothing. */
static const Term *rule_objective_no_worse(Deriver *deriver, const Term *change, bool is_direct,
                                           const Term *rest) {
    Store *store = deriver->store;
    if (change->is_expressible &&
        !(is_direct && rest != store->zero && deriver->strategy.splits_objective(&deriver->images, change)))
        return NULL;
    RuleSet before = deriver->rules;
    const Term *no_worse = monotone_condition(deriver, deriver->order->objective, -1);
    bool is_exact = no_worse == store->one && rest == store->one;
    deriver->variants_differ |= change->is_expressible && !is_exact;
    if (is_exact || !change->is_expressible || deriver->variant == VARIANT_CHEAP)
        return term_and(store, no_worse, rest);
    deriver->rules = before;
    return NULL;
}

/* f  ==>  σ(f) - f < 0, or = 0 and the later levels improve; what σ leaves alone cancels  (Example 3) */
static const Term *rule_cancellation(Deriver *deriver, const Term *change, const Term *rest) {
    return by_rule(deriver, RULE_CANCELLATION, term_lt(deriver->store, change, rest));
}

static const Term *objective_improves(Deriver *deriver, const Term *change, bool is_direct,
                                      const Term *rest) {
    const Term *condition = rule_objective_no_worse(deriver, change, is_direct, rest);
    return condition ? condition : rule_cancellation(deriver, change, rest);
}

/* f = max(x), and σ exchanges two values of x of which the search prefers the smaller  ==>  the keys alone
 * decide. Where they improve, the larger value is in use, so f cannot grow. */
static bool rule_largest_value(Deriver *deriver) {
    const Mapping *mapping = deriver->images.mapping;
    const Term *core = deriver->objective.core;
    const Touched *entry = core && core->op == OP_MAX && deriver->objective.scale > 0
                               ? touched_entry(&deriver->images, core)
                               : NULL;
    if (!entry || entry->touch_count != mapping->count)
        return false;
    TOUCHES_EACH (touch, &deriver->images, entry)
        if (term_part(core, touch->slot)->op != OP_VAR)
            return false;
    int64_t pair[2] = {0, 0};
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        Key key = {deriver->order->rank[move->decision], move};
        int64_t own[2];
        if (cannot_change(deriver->store, move))
            continue;
        if (key.rank == NO_INDEX || !exchanges_two_values(deriver, &key, own) || own[0] > own[1] ||
            (pair[0] != pair[1] && (own[0] != pair[0] || own[1] != pair[1])))
            return false;
        pair[0] = own[0];
        pair[1] = own[1];
    }
    return true;
}

const Term *ocond_of(Deriver *deriver, bool *same_objective, bool *by_keys_alone) {
    const Term *change = viewpoint_change(&deriver->viewpoint, deriver->images.mapping);
    bool is_direct = !change;
    if (!is_direct)
        deriver->rules |= deriver->viewpoint.rules;
    else
        change = deriver->order->objective ? change_of(&deriver->images, deriver->order->objective)
                                           : deriver->store->zero;
    if (change != deriver->store->zero)
        change = overlap_keeps_objective(deriver) ? deriver->store->zero : rule_known_value(deriver, change);
    *same_objective = change == deriver->store->zero;
    *by_keys_alone = false;
    if (deriver->images.mapping->row_changes && change->bounds.hi < 0 && !deriver->with_search_only)
        return by_rule(deriver, RULE_ROW_CONTENTS, deriver->store->one);
    *by_keys_alone = *same_objective || rule_largest_value(deriver);
    const Term *earlier = keys_improve(deriver, *by_keys_alone);
    const Term *rest = deriver->with_search_only ? deriver->store->one : earlier;
    for (size_t i = deriver->order->sums.count; i-- > 0;) {
        const Term *improves = rule_tie_break(deriver, deriver->order->sums.items[i], rest);
        *by_keys_alone &= !improves;
        rest = improves ? improves : rest;
    }
    if (*by_keys_alone && !*same_objective)
        use_rule(deriver, RULE_PIECEWISE);
    rest = *same_objective || *by_keys_alone ? rest : objective_improves(deriver, change, is_direct, rest);
    return deriver->with_search_only ? term_and(deriver->store, earlier, rest) : rest;
}
