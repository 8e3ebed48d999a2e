/* Where a derivation can go more than one sound way, it asks a Strategy. Whatever the answers are, the
 * constraint is right: they only decide what it costs and how much it cuts. */
#ifndef REWRITE_DERIVE_STRATEGY_H
#define REWRITE_DERIVE_STRATEGY_H

#include "rewrite/derive/image.h"

typedef struct Strategy Strategy;

struct Strategy {
    const void *context;
    /* Whether to compare a term with its image as a whole, instead of part by part. */
    bool (*is_narrow)(const Strategy *strategy, const Term *term);
    /* Whether to ask each changed part of a sum to move the safe way, instead of their total `change`. */
    bool (*splits_sum)(const Images *images, const Touched *sum, const Term *change);
    /* Whether "no part of the objective gets worse" is worth a try in place of its total `change`. */
    bool (*splits_objective)(const Images *images, const Term *change);
    /* A mapping is dropped if the sizes of its conditions add up to more than its limit. */
    size_t (*condition_size)(const Strategy *strategy, const Term *condition);
    size_t (*scond_limit)(const Strategy *strategy, const Mapping *mapping);
    /* Of the moves, in the order f', how many to compare where the objective can change too. */
    size_t (*keys_to_compare)(const Strategy *strategy, Store *store, const Move *const *moves, size_t count);
    size_t key_limit; /* the most that are compared in any case */
};

#endif
