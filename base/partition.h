/* Disjoint sets of the numbers below a count. Each set is named by its least member. */
#ifndef BASE_PARTITION_H
#define BASE_PARTITION_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

static inline uint32_t *partition_new(Arena *arena, size_t count) {
    uint32_t *parents = ARENA_NEW(arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        parents[i] = i;
    return parents;
}

static inline uint32_t partition_find(uint32_t *parents, uint32_t member) {
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

/* False if the two were in one set already. */
static inline bool partition_join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = partition_find(parents, a);
    b = partition_find(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

#endif
