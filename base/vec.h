/* Growable arrays. A zeroed VEC is empty; its owner calls VEC_FREE. The macros take a pointer to the
 * vector and evaluate it more than once, and a pushed value must not itself change the vector. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

#define VEC(Type)        \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

static inline void *vec_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity)
        return items;
    size_t grown = *capacity + *capacity / 2 + 8;
    *capacity = grown > needed ? grown : needed;
    return heap_resize(items, *capacity, size);
}

#define VEC_ITEM_SIZE(vec) sizeof(__typeof__(*(vec)->items))
#define VEC_RESERVE(vec, needed) \
    ((vec)->items = vec_grow((void *)(vec)->items, &(vec)->capacity, needed, VEC_ITEM_SIZE(vec)))
#define VEC_PUSH(vec, ...) (VEC_RESERVE(vec, (vec)->count + 1), (vec)->items[(vec)->count++] = (__VA_ARGS__))
#define VEC_POP(vec) ((vec)->items[--(vec)->count])
#define VEC_LAST(vec) ((vec)->items[(vec)->count - 1])
#define VEC_SORT(vec, compare) sort_items((void *)(vec)->items, (vec)->count, VEC_ITEM_SIZE(vec), compare)
#define VEC_FREE(vec) (free((void *)(vec)->items), (vec)->items = NULL, (vec)->count = (vec)->capacity = 0)

/* Loops with `item` pointing at each element. The body must not grow the vector. */
#define VEC_EACH(item, vec)                                \
    for (__typeof__(*(vec)->items) *(item) = (vec)->items; \
         (vec)->count && (item) < (vec)->items + (vec)->count; (item)++)

typedef VEC(uint32_t) Indices;
typedef VEC(int64_t) Integers;

#endif
