/* A seeded generator (SplitMix64), so that sampling gives the same result on every machine. */
#ifndef BASE_RNG_H
#define BASE_RNG_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Rng;

static inline uint64_t rng_next(Rng *rng) {
    uint64_t bits = rng->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* A number below `limit`, or 0 if the limit is 0. */
static inline uint64_t rng_below(Rng *rng, uint64_t limit) {
    return limit ? rng_next(rng) % limit : 0;
}

#endif
