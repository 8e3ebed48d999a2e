/* uthash, set to treat exhausted memory like the rest of the program, and a mixing function. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/memory.h"

#include <stdint.h>

#define uthash_fatal(message) out_of_memory()
#include <uthash.h>

static inline uint64_t hash_mix(uint64_t state, uint64_t value) {
    uint64_t mixed = (state ^ value) * 0x9e3779b97f4a7c15U + 0x632be59bd9b4e019U;
    return mixed ^ (mixed >> 29);
}

#endif
