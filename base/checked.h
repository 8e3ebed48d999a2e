/* 64-bit arithmetic that cannot wrap. Results saturate at plus or minus INFINITE, which stands for "no
 * bound known", and an infinite operand stays infinite. */
#ifndef BASE_CHECKED_H
#define BASE_CHECKED_H

#include "base/intset.h"

#define INFINITE (INT64_C(1) << 61)
#define ANY_VALUE ((Range){-INFINITE, INFINITE})

static inline int64_t min64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t clamp64(int64_t value, int64_t lo, int64_t hi) {
    return max64(lo, min64(value, hi));
}

static inline int64_t abs64(int64_t value) {
    return value < 0 ? -value : value;
}

static inline int sign64(int64_t value) {
    return (value > 0) - (value < 0);
}

static inline int compare64(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

static inline bool is_infinite(int64_t value) {
    return value >= INFINITE || value <= -INFINITE;
}

static inline int64_t saturate(int64_t value) {
    return clamp64(value, -INFINITE, INFINITE);
}

/* With two infinite operands the first wins. */
static inline int64_t checked_add(int64_t a, int64_t b) {
    if (is_infinite(a) || is_infinite(b))
        return saturate(is_infinite(a) ? a : b);
    return saturate(a + b);
}

static inline int64_t checked_mul(int64_t a, int64_t b) {
    int64_t product;
    if (__builtin_mul_overflow(a, b, &product))
        return (a < 0) == (b < 0) ? INFINITE : -INFINITE;
    return saturate(product);
}

/* The divisor is positive. */
static inline int64_t floor_div(int64_t a, int64_t b) {
    return is_infinite(a) ? a : a / b - (a % b < 0);
}

static inline int64_t ceil_div(int64_t a, int64_t b) {
    return -floor_div(-a, b);
}

static inline int64_t gcd64(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return abs64(a);
}

/* A range whose lower end saturated upwards, or the reverse, no longer bounds anything on that side. */
static inline Range range_sound(Range range) {
    return (Range){is_infinite(range.lo) ? -INFINITE : range.lo, is_infinite(range.hi) ? INFINITE : range.hi};
}

static inline Range range_add(Range a, Range b) {
    return range_sound((Range){checked_add(a.lo, b.lo), checked_add(a.hi, b.hi)});
}

static inline Range range_scale(Range range, int64_t factor) {
    int64_t a = checked_mul(range.lo, factor);
    int64_t b = checked_mul(range.hi, factor);
    return range_sound(factor < 0 ? (Range){b, a} : (Range){a, b});
}

static inline Range range_hull(Range a, Range b) {
    return (Range){min64(a.lo, b.lo), max64(a.hi, b.hi)};
}

static inline Range range_meet(Range a, Range b) {
    return (Range){max64(a.lo, b.lo), min64(a.hi, b.hi)};
}

static inline Range range_mul(Range a, Range b) {
    return range_hull(range_scale(a, b.lo), range_scale(a, b.hi));
}

static inline bool range_within(Range inner, Range outer) {
    return inner.lo >= outer.lo && inner.hi <= outer.hi;
}

static inline bool range_finite(Range range) {
    return !is_infinite(range.lo) && !is_infinite(range.hi);
}

/* At least INFINITE if an end is infinite, however near the other end is. */
static inline int64_t range_span(Range range) {
    int64_t span = saturate(range.hi) - saturate(range.lo) + 1;
    return range_finite(range) ? span : max64(span, INFINITE);
}

#endif
