/* The global constraints over sets. */
#include "tests/oracle/checker/meaning.h"

#include "base/memory.h"

static int64_t two_disjoint(const Fact *fact) {
    return (scalar(fact, 0) & scalar(fact, 1)) == 0;
}

/* sets, and perhaps their union */
static int64_t all_disjoint(const Fact *fact) {
    int64_t taken = 0;
    for (size_t i = 0; i < length(fact, 0); i++) {
        if (taken & item(fact, 0, i))
            return false;
        taken |= item(fact, 0, i);
    }
    return fact->count == 1 || taken == scalar(fact, 1);
}

static int64_t all_different(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++)
        for (size_t j = 0; j < i; j++)
            if (item(fact, 0, i) == item(fact, 0, j))
                return false;
    return true;
}

/* sets, s, t: the first set that has just one of the two has s */
static int64_t precede(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++)
        if (mask_has(item(fact, 0, i), scalar(fact, 1)) != mask_has(item(fact, 0, i), scalar(fact, 2)))
            return mask_has(item(fact, 0, i), scalar(fact, 1));
    return true;
}

/* The variant says whether the first array holds integers, which count as sets of one. */
static bool holds_at(const Fact *fact, size_t arg, int64_t index, int64_t member) {
    int64_t position = index - scalar(fact, arg + 1);
    if (!is_position(fact, arg, position))
        return false;
    int64_t value = item(fact, arg, (size_t)position);
    return arg == 0 && fact->variant ? value == member : mask_has(value, member);
}

/* an array and its first index, twice */
static int64_t channel(const Fact *fact) {
    for (size_t arg = 0; arg <= 2; arg += 2) {
        int64_t first = scalar(fact, arg + 1);
        for (int64_t index = first; index < first + (int64_t)length(fact, arg); index++)
            for (int64_t member = LEAST_MEMBER; member <= GREATEST_MEMBER; member++)
                if (holds_at(fact, arg, index, member) && !holds_at(fact, 2 - arg, member, index))
                    return false;
    }
    for (size_t i = 0; fact->variant && i < length(fact, 0); i++)
        if (!is_position(fact, 2, item(fact, 0, i) - scalar(fact, 3)))
            return false;
    return true;
}

/* set, flags, the first index of the flags */
static int64_t flags_of(const Fact *fact) {
    for (int64_t member = LEAST_MEMBER; member <= GREATEST_MEMBER; member++) {
        int64_t position = member - scalar(fact, 2);
        bool flag = is_position(fact, 1, position) && item(fact, 1, (size_t)position);
        if (flag != fact_has_member(fact, 0, member))
            return false;
    }
    return true;
}

/* indices, sets */
static int64_t union_of_chosen(const Fact *fact) {
    int64_t all = 0;
    for (int64_t index = LEAST_MEMBER; index <= GREATEST_MEMBER; index++) {
        if (!fact_has_member(fact, 0, index))
            continue;
        if (!is_position(fact, 1, index - 1))
            return UNDEFINED;
        all |= item(fact, 1, (size_t)index - 1);
    }
    return all;
}

static const Meaning ROWS[] = {
    {"disjoint fzn_disjoint jacop_disjoint", "ss", two_disjoint, 0, false, NULL},
    {"fzn_all_disjoint", "Z", all_disjoint, 0, false, NULL},
    {"array_set_partition fzn_partition_set jacop_partition_set", "Zv", all_disjoint, 0, false, NULL},
    {"fzn_all_different_set", "Z", all_different, 0, false, NULL},
    {"gecode_precede_set", "Zkk", precede, 0, false, NULL},
    {"gecode_int_set_channel", "XoZo", channel, 1, false, NULL},
    {"gecode_inverse_set", "ZZoo", channel, 0, false, "0213"},
    {"gecode_link_set_to_booleans", "sBo", flags_of, 0, false, NULL},
    {"gecode_array_set_element_union", "sZs", union_of_chosen, 0, true, NULL},
};

Meanings set_global_meanings(void) {
    return (Meanings){ROWS, COUNT_OF(ROWS)};
}
