/* Matrices of bits, whose rows are sets of atoms. */
#ifndef REWRITE_NOGOODS_BITS_H
#define REWRITE_NOGOODS_BITS_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

enum { WORD_BITS = 64 };

/* Its owner frees `bits`. */
typedef struct {
    uint64_t *bits;
    size_t words; /* in a row */
} BitMatrix;

static inline BitMatrix matrix_new(size_t rows, size_t columns) {
    size_t words = columns / WORD_BITS + 1;
    return (BitMatrix){heap_array(rows + 1, words * sizeof(uint64_t)), words};
}

static inline uint64_t *matrix_row(const BitMatrix *matrix, size_t row) {
    return matrix->bits + row * matrix->words;
}

static inline bool bits_has(const uint64_t *bits, size_t at) {
    return bits[at / WORD_BITS] >> at % WORD_BITS & 1;
}

static inline void bits_add(uint64_t *bits, size_t at) {
    bits[at / WORD_BITS] |= UINT64_C(1) << at % WORD_BITS;
}

static inline void bits_remove(uint64_t *bits, size_t at) {
    bits[at / WORD_BITS] &= ~(UINT64_C(1) << at % WORD_BITS);
}

static inline void bits_unite(uint64_t *bits, const uint64_t *other, size_t words) {
    for (size_t i = 0; i < words; i++)
        bits[i] |= other[i];
}

static inline void bits_subtract(uint64_t *bits, const uint64_t *other, size_t words) {
    for (size_t i = 0; i < words; i++)
        bits[i] &= ~other[i];
}

/* Returns whether any are left. */
static inline bool bits_intersect(uint64_t *bits, const uint64_t *other, size_t words) {
    uint64_t any = 0;
    for (size_t i = 0; i < words; i++)
        any |= bits[i] &= other[i];
    return any != 0;
}

static inline bool bits_meet(const uint64_t *a, const uint64_t *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (a[i] & b[i])
            return true;
    return false;
}

/* The least member from `at` on, or `end` if there is none below that. */
static inline size_t bits_next(const uint64_t *bits, size_t at, size_t end) {
    for (; at < end; at += WORD_BITS - at % WORD_BITS) {
        uint64_t rest = bits[at / WORD_BITS] >> at % WORD_BITS;
        if (rest) {
            at += (size_t)__builtin_ctzll(rest);
            break;
        }
    }
    return at < end ? at : end;
}

/* 1 + the greatest member below `end`, or 0 if there is none. */
static inline size_t bits_end(const uint64_t *bits, size_t end) {
    while (end) {
        size_t used = (end - 1) % WORD_BITS + 1;
        uint64_t rest = bits[(end - 1) / WORD_BITS] << (WORD_BITS - used);
        if (rest)
            return end - (size_t)__builtin_clzll(rest);
        end -= used;
    }
    return 0;
}

#define BITS_EACH(at, bits, end) \
    for (size_t(at) = bits_next(bits, 0, end); (at) < (end); (at) = bits_next(bits, (at) + 1, end))

#endif
