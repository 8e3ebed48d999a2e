#include "rewrite/select/forms.h"

static const Tuning *tuning_of(const Strategy *strategy) {
    return strategy->context;
}

static bool is_narrow(const Strategy *strategy, const Term *term) {
    return term->size <= tuning_of(strategy)->narrow_size || term->arity < SUPPORT_MANY;
}

static bool has_narrow_parts(const Term *sum) {
    for (size_t i = 0; i < sum->count; i++)
        if (term_part(sum, i)->arity == SUPPORT_MANY)
            return false;
    return true;
}

/* Under a step, each of these parts can move only one way, so that its own condition simplifies. */
static bool parts_move_one_way(const Images *images, const Touched *sum) {
    TOUCHES_EACH (touch, images, sum) {
        const Term *part = term_part(sum->term, touch->slot);
        if (part->op != OP_IN && part->op != OP_MIN && part->op != OP_MAX)
            return false;
    }
    return images->mapping->family == FAMILY_SHIFT_VAL;
}

static bool splits_sum(const Images *images, const Touched *sum, const Term *change) {
    bool nothing_cancels = change->op == OP_SUM && change->count == 2 * sum->touch_count;
    return nothing_cancels && (!has_narrow_parts(change) || parts_move_one_way(images, sum));
}

/* The change has a minimum or maximum of numbers, which would be written out twice. */
static bool splits_objective(const Images *images, const Term *change) {
    for (size_t i = 0; change->op == OP_SUM && i < change->count; i++) {
        const Term *part = term_part(change, i);
        if ((part->op == OP_MIN || part->op == OP_MAX) && !term_is_bool(part) && touched_entry(images, part))
            return true;
    }
    return false;
}

static size_t condition_size(const Strategy *strategy, const Term *condition) {
    const Term *core = term_negated(condition) ? term_negated(condition) : condition;
    return 1 + (core->op == OP_TABLE2 ? core->data->count / (size_t)tuning_of(strategy)->table_condition : 0);
}

static size_t full_scond_limit(const Strategy *strategy, const Mapping *mapping) {
    (void)mapping;
    return (size_t)tuning_of(strategy)->scond_limit;
}

/* A step, or a new value for one decision, has a condition for each thing that it could run into. Other
 * mappings with many seldom apply. */
static size_t frugal_scond_limit(const Strategy *strategy, const Mapping *mapping) {
    const Tuning *tuning = tuning_of(strategy);
    return (size_t)(tuning->scond_limit /
                    (mapping->family == FAMILY_SHIFT_VAL || mapping->count == 1 ? 1 : tuning->scond_divisor));
}

/* For a move that permutes values, the share of them that it fixes; CERTAIN for any other. */
static int64_t chance_of_tie(Store *store, const Move *move) {
    const Decision *x = store_at(store, move->decision);
    int64_t values[SMALL_SPAN];
    if (!move_values(store, move, values))
        return CERTAIN;
    int64_t fixed = 0;
    VALUES_EACH (v, x->domain)
        fixed += values[v - x->term->bounds.lo] == v;
    return CERTAIN * fixed / intset_size(x->domain);
}

static size_t all_keys(const Strategy *strategy, Store *store, const Move *const *moves, size_t count) {
    (void)strategy, (void)store, (void)moves;
    return count;
}

/* Where the objective decides most cases, keys that are seldom reached are not worth their propagators. */
static size_t likely_keys(const Strategy *strategy, Store *store, const Move *const *moves, size_t count) {
    size_t kept = 0;
    for (int64_t reached = CERTAIN; kept < count && reached > tuning_of(strategy)->key_reach; kept++)
        reached = reached * chance_of_tie(store, moves[kept]) / CERTAIN;
    return kept;
}

Strategy forms_strategy(const Tuning *tuning, bool frugal) {
    return (Strategy){.context = tuning,
                      .is_narrow = is_narrow,
                      .splits_sum = splits_sum,
                      .splits_objective = splits_objective,
                      .condition_size = condition_size,
                      .scond_limit = frugal ? frugal_scond_limit : full_scond_limit,
                      .keys_to_compare = frugal ? likely_keys : all_keys,
                      .key_limit = (size_t)tuning->key_limit};
}
