/* A mapping σ from assignments to assignments. It lives in the store's arena, like its terms. */
#ifndef MAPPINGS_MAPPING_H
#define MAPPINGS_MAPPING_H

#include "ir/term/term.h"
#include "mappings/family.h"
#include "mappings/reversal.h"

/* σ(θ) gives `decision` the value that `image` has in θ. An image is any expressible term. */
typedef struct {
    uint32_t decision;
    const Term *image;
} Move;

/* Decisions without a move keep their values. */
typedef struct {
    Family family;
    const Move *moves; /* in ascending order of decision */
    size_t count;
    const Term *guard; /* part of scond from the start, such as the assignment that a value move replaces */
    const Reversal *reversal; /* if not NULL, this is the mapping, and there are no moves */
} Mapping;

/* Whether the first decision that it moves gets a function of itself. */
static inline bool mapping_moves_values(const Mapping *mapping) {
    return mapping->moves->image->arity == 1 && mapping->moves->image->support[0] == mapping->moves->decision;
}

/* If the image is a function of the small decision itself, fills `values` as term_values does. */
static inline bool move_values(Store *store, const Move *move, int64_t *values) {
    if (!term_is_unary(store, move->image) || move->image->support[0] != move->decision)
        return false;
    term_values(store, move->image, move->decision, values);
    return true;
}

#endif
