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

/* The first decision of a row that has the value `from` gets `to`. */
typedef struct {
    const uint32_t *row;
    size_t count;
    int64_t from, to;
} RowChange;

enum { ROW_CHANGES = 2 };

/* Decisions without a move keep their values. */
typedef struct {
    Family family;
    const Move *moves; /* in ascending order of decision */
    size_t count;
    const Term *guard; /* part of scond from the start, such as the assignment that a value move replaces */
    const Reversal *reversal; /* if not NULL, this is the mapping, and there are no moves */
    /* If not NULL, the moves are just these two, on different rows, and the guard says that both find their
     * value. So a swap between two rows is stated once, whichever places hold the values. */
    const RowChange *row_changes;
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
