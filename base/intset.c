#include "base/intset.h"

#include "base/memory.h"

#include <string.h>

static int compare_ranges(const void *left, const void *right) {
    const Range *a = left;
    const Range *b = right;
    return (a->lo > b->lo) - (a->lo < b->lo);
}

IntSet intset_of_ranges(Arena *arena, Range *ranges, size_t count) {
    sort_items(ranges, count, sizeof(Range), compare_ranges);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (ranges[i].lo > ranges[i].hi)
            continue;
        Range *last = kept ? &ranges[kept - 1] : NULL;
        if (!last || (ranges[i].lo > last->hi && ranges[i].lo - 1 > last->hi))
            ranges[kept++] = ranges[i];
        else if (ranges[i].hi > last->hi)
            last->hi = ranges[i].hi;
    }
    return (IntSet){arena_copy(arena, ranges, kept, sizeof(Range)), kept};
}

IntSet intset_range(Arena *arena, int64_t lo, int64_t hi) {
    return intset_of_ranges(arena, &(Range){lo, hi}, 1);
}

IntSet intset_intersect(Arena *arena, IntSet a, IntSet b) {
    Range *common = ARENA_NEW(arena, Range, a.count + b.count);
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        Range x = a.ranges[i];
        Range y = b.ranges[j];
        Range both = {x.lo > y.lo ? x.lo : y.lo, x.hi < y.hi ? x.hi : y.hi};
        if (both.lo <= both.hi)
            common[count++] = both;
        if (x.hi < y.hi)
            i++;
        else
            j++;
    }
    return (IntSet){common, count};
}

IntSet intset_complement(Arena *arena, IntSet set, Range within) {
    Range *gaps = ARENA_NEW(arena, Range, set.count + 1);
    size_t count = 0;
    int64_t next = within.lo;
    for (size_t i = 0; i < set.count && set.ranges[i].lo <= within.hi; i++) {
        Range taken = set.ranges[i];
        if (taken.hi < next)
            continue;
        if (taken.lo > next)
            gaps[count++] = (Range){next, taken.lo - 1};
        if (taken.hi >= within.hi)
            return (IntSet){gaps, count};
        next = taken.hi + 1;
    }
    if (next <= within.hi)
        gaps[count++] = (Range){next, within.hi};
    return (IntSet){gaps, count};
}

bool intset_equal(IntSet a, IntSet b) {
    return a.count == b.count && (a.count == 0 || memcmp(a.ranges, b.ranges, a.count * sizeof(Range)) == 0);
}

int64_t intset_size(IntSet set) {
    int64_t size = 0;
    for (size_t i = 0; i < set.count; i++) {
        int64_t span;
        if (__builtin_sub_overflow(set.ranges[i].hi, set.ranges[i].lo, &span) ||
            __builtin_add_overflow(size, span, &size) || __builtin_add_overflow(size, 1, &size))
            return INT64_MAX;
    }
    return size;
}

int64_t intset_nth(IntSet set, int64_t index) {
    size_t i = 0;
    for (; i + 1 < set.count; i++) {
        int64_t size = intset_size((IntSet){&set.ranges[i], 1});
        if (index < size)
            break;
        index -= size;
    }
    return set.ranges[i].lo + index;
}
