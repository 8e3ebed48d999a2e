/* Finding the one function of values that several terms apply, each to its own decision. Where it is
 * injective, equality and all-different look straight through it (the paper's Table 3). */
#ifndef IR_TERM_VALUE_MAP_H
#define IR_TERM_VALUE_MAP_H

#include "ir/term/term.h"

typedef struct {
    size_t count;
    int64_t lo;
    bool known[SMALL_SPAN];
    int64_t image[SMALL_SPAN];
} ValueMap;

/* Whether all terms, of which there are some, are unary and apply one function. */
bool value_map_read(ValueMap *map, Store *store, const Term *const *terms, size_t count);

/* Whether that function is also injective, and not all terms are plain decisions. */
bool value_map_find(ValueMap *map, Store *store, const Term *const *terms, size_t count);
bool value_map_invert(const ValueMap *map, int64_t image, int64_t *value);

/* The decision under a unary term. */
static inline const Term *term_decision(const Store *store, const Term *term) {
    return store_at(store, term->support[0])->term;
}

#endif
