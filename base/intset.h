/* Sets of integers as sorted, disjoint, non-adjacent ranges. Ranges are never expanded. A set is a view:
 * the ranges belong to the arena that was passed when it was made. */
#ifndef BASE_INTSET_H
#define BASE_INTSET_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t lo, hi;
} Range;

typedef struct {
    const Range *ranges;
    size_t count;
} IntSet;

/* The union of ranges in any order, some of which may be empty. Reorders `ranges`. */
IntSet intset_of_ranges(Arena *arena, Range *ranges, size_t count);
IntSet intset_range(Arena *arena, int64_t lo, int64_t hi);
IntSet intset_intersect(Arena *arena, IntSet a, IntSet b);
/* The members of `within` that are not in `set`. */
IntSet intset_complement(Arena *arena, IntSet set, Range within);

bool intset_equal(IntSet a, IntSet b);
/* The number of members, at most INT64_MAX. */
int64_t intset_size(IntSet set);
/* The member with `index` smaller members; the index is below the size. */
int64_t intset_nth(IntSet set, int64_t index);

/* The first range that ends at or after `value`, or NULL. */
static inline const Range *intset_range_from(IntSet set, int64_t value) {
    size_t lo = 0;
    size_t hi = set.count;
    while (lo < hi) {
        size_t middle = lo + (hi - lo) / 2;
        if (set.ranges[middle].hi < value)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo < set.count ? &set.ranges[lo] : NULL;
}

/* Whether the set has all of a non-empty range. */
static inline bool intset_covers(IntSet set, Range range) {
    const Range *found = intset_range_from(set, range.hi);
    return found && found->lo <= range.lo;
}

/* Whether it has any of it. */
static inline bool intset_meets(IntSet set, Range range) {
    const Range *found = intset_range_from(set, range.lo);
    return found && found->lo <= range.hi;
}

static inline bool intset_contains(IntSet set, int64_t value) {
    return intset_meets(set, (Range){value, value});
}

/* The least and greatest member of a non-empty set. */
static inline Range intset_bounds(IntSet set) {
    return (Range){set.ranges[0].lo, set.ranges[set.count - 1].hi};
}

#endif
