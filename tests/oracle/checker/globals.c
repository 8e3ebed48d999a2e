/* The global constraints, under each solver's names. */
#include "tests/oracle/checker/meaning.h"

#include "base/hash.h"

static int64_t occurrences(const Fact *fact, size_t arg, int64_t value) {
    int64_t count = 0;
    for (size_t i = 0; i < length(fact, arg); i++)
        count += item(fact, arg, i) == value;
    return count;
}

/* The variant says whether 0 may repeat. */
static int64_t all_different(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++)
        if (occurrences(fact, 0, item(fact, 0, i)) > 1 && !(fact->variant && item(fact, 0, i) == 0))
            return false;
    return true;
}

static int64_t chain(const Fact *fact) {
    for (size_t i = 1; i < length(fact, 0); i++)
        if (!related(fact->variant, item(fact, 0, i - 1), item(fact, 0, i)))
            return false;
    return true;
}

/* f, the first index of g, g, the first index of f */
static int64_t inverse(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++) {
        int64_t j = item(fact, 0, i) - scalar(fact, 1);
        if (!is_position(fact, 2, j) || item(fact, 2, (size_t)j) - scalar(fact, 3) != (int64_t)i)
            return false;
    }
    return length(fact, 0) == length(fact, 2);
}

static int64_t table(const Fact *fact) {
    size_t width = length(fact, 0);
    for (size_t row = 0; row < length(fact, 1); row += width) {
        size_t matches = 0;
        for (size_t i = 0; i < width; i++)
            matches += item(fact, 0, i) == item(fact, 1, row + i);
        if (matches == width)
            return true;
    }
    return width == 0;
}

static int64_t regular(const Fact *fact) {
    int64_t state = scalar(fact, 4);
    for (size_t i = 0; i < length(fact, 0); i++) {
        int64_t symbol = item(fact, 0, i);
        if (state == 0 || symbol < 1 || symbol > scalar(fact, 2))
            return false;
        state = item(fact, 3, (size_t)((state - 1) * scalar(fact, 2) + symbol - 1));
    }
    return fact_has_member(fact, 5, state);
}

/* The variant marks Gecode's own, where a task of duration 0 may need room inside the tasks around it. */
static int64_t cumulative(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++) {
        bool point = fact->variant && fact->reading == READING_GECODE && item(fact, 1, i) == 0;
        int64_t time = item(fact, 0, i);
        int64_t load = point ? item(fact, 2, i) : 0;
        for (size_t j = 0; j < length(fact, 0); j++)
            if (item(fact, 0, j) + point <= time && time < item(fact, 0, j) + item(fact, 1, j))
                load += item(fact, 2, j);
        if (load > scalar(fact, 3))
            return false;
    }
    return true;
}

static bool apart(const Fact *fact, size_t starts, size_t i, size_t j) {
    return item(fact, starts, i) + item(fact, starts + 1, i) <= item(fact, starts, j) ||
           item(fact, starts, j) + item(fact, starts + 1, j) <= item(fact, starts, i);
}

/* Starts and sizes on one or two axes. The variant says whether a task of duration 0 may be anywhere. */
static int64_t no_overlap(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++) {
        for (size_t j = 0; j < i; j++) {
            bool exempt = fact->variant && (item(fact, 1, i) == 0 || item(fact, 1, j) == 0);
            if (!exempt && !apart(fact, 0, i, j) && !(fact->count == 4 && apart(fact, 2, i, j)))
                return false;
        }
    }
    return true;
}

static int64_t count(const Fact *fact) {
    return related(fact->variant, occurrences(fact, 0, scalar(fact, 1)), scalar(fact, 2));
}

static int64_t among(const Fact *fact) {
    int64_t total = 0;
    for (size_t i = 0; i < length(fact, 0); i++)
        total += fact_has_member(fact, 1, item(fact, 0, i));
    return total;
}

static int64_t distinct_values(const Fact *fact) {
    int64_t total = 0;
    for (size_t i = 0; i < length(fact, 0); i++) {
        size_t first = 0;
        while (item(fact, 0, first) != item(fact, 0, i))
            first++;
        total += first == i;
    }
    return total;
}

/* x, cover, least counts, greatest counts, closed */
static int64_t cardinalities(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 1); i++) {
        int64_t total = occurrences(fact, 0, item(fact, 1, i));
        if (total < item(fact, 2, i) || total > item(fact, 3, i))
            return false;
    }
    for (size_t i = 0; i < length(fact, 0); i++)
        if (scalar(fact, 4) && !occurrences(fact, 1, item(fact, 0, i)))
            return false;
    return true;
}

/* loads, bins, weights, first bin */
static int64_t bin_loads(const Fact *fact) {
    for (size_t bin = 0; bin < length(fact, 0); bin++) {
        int64_t load = 0;
        for (size_t i = 0; i < length(fact, 1); i++)
            load += item(fact, 1, i) - first_index(fact, 3) == (int64_t)bin ? item(fact, 2, i) : 0;
        if (load != item(fact, 0, bin))
            return false;
    }
    for (size_t i = 0; i < length(fact, 1); i++)
        if (!is_position(fact, 0, item(fact, 1, i) - first_index(fact, 3)))
            return false;
    return true;
}

static int64_t circuit(const Fact *fact) {
    int64_t node = 0;
    size_t steps = 0;
    while (steps < length(fact, 0)) {
        node = item(fact, 0, (size_t)node) - scalar(fact, 1);
        steps++;
        if (node == 0 || !is_position(fact, 0, node))
            break;
    }
    return node == 0 && steps == length(fact, 0);
}

static int64_t lexicographic(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0) && i < length(fact, 1); i++)
        if (item(fact, 0, i) != item(fact, 1, i))
            return item(fact, 0, i) < item(fact, 1, i);
    return related(fact->variant, (int64_t)length(fact, 0), (int64_t)length(fact, 1));
}

/* x, s, t: no t before the first s */
static int64_t precede(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++) {
        if (item(fact, 0, i) == scalar(fact, 2))
            return false;
        if (item(fact, 0, i) == scalar(fact, 1))
            break;
    }
    return true;
}

static int64_t precede_chain(const Fact *fact) {
    int64_t highest = 0;
    for (size_t i = 0; i < length(fact, 0); i++) {
        if (item(fact, 0, i) > highest + 1)
            return false;
        highest += item(fact, 0, i) > highest;
    }
    return true;
}

static int64_t sorted(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 1); i++) {
        int64_t value = item(fact, 1, i);
        if ((i && item(fact, 1, i - 1) > value) || occurrences(fact, 0, value) != occurrences(fact, 1, value))
            return false;
    }
    return true;
}

/* Stands for a predicate that fzndom cannot know: it has no symmetry or monotonicity to speak of. */
static int64_t arbitrary(const Fact *fact) {
    uint64_t hash = 1;
    for (size_t arg = 0; arg < fact->count; arg++)
        for (size_t i = 0; i < length(fact, arg); i++)
            hash = hash_mix(hash, (uint64_t)item(fact, arg, i));
    return hash_mix(hash, 0) % 3 != 0;
}

static const Meaning ROWS[] = {
    {"all_different_int fzn_all_different_int gecode_all_different_int", "X", all_different, 0, false, NULL},
    {"alldifferent_except_0 fzn_alldifferent_except_0", "X", all_different, 1, false, NULL},
    {"all_equal_int fzn_all_equal_int", "X", chain, IS_EQ, false, NULL},
    {"increasing_int fzn_increasing_int", "X", chain, IS_LE, false, NULL},
    {"decreasing_int fzn_decreasing_int", "X", chain, IS_GE, false, NULL},
    {"increasing_bool fzn_increasing_bool", "B", chain, IS_LE, false, NULL},
    {"decreasing_bool fzn_decreasing_bool", "B", chain, IS_GE, false, NULL},
    {"inverse_offsets gecode_inverse_offsets", "XoXo", inverse, 0, false, NULL},
    {"ortools_inverse", "XXoo", inverse, 0, false, "0312"},
    {"gecode_table_int chuffed_table_int ortools_table_int fzn_table_int", "XT", table, 0, false, NULL},
    {"gecode_table_bool ortools_table_bool", "BR", table, 0, false, NULL},
    {"gecode_regular chuffed_regular ortools_regular fzn_regular", "XqaAzF", regular, 0, false, NULL},
    {"cumulatives gecode_cumulatives", "XDDc", cumulative, 1, false, NULL},
    {"chuffed_cumulative_vars fzn_cumulative", "XDDc", cumulative, 0, false, NULL},
    {"chuffed_cumulative", "XWWq", cumulative, 0, false, NULL},
    {"gecode_schedule_unary chuffed_disjunctive_strict", "XW", no_overlap, 0, false, NULL},
    {"fzn_disjunctive_strict", "XD", no_overlap, 0, false, NULL},
    {"fzn_disjunctive", "XD", no_overlap, 1, false, NULL},
    {"gecode_nooverlap", "XDXD", no_overlap, 0, false, NULL},
    {"fzn_diffn", "XXDD", no_overlap, 0, false, "0213"},
    {"count gecode_count fzn_count_eq ortools_count_eq", "Xii", count, IS_EQ, false, NULL},
    {"ortools_count_eq_cst", "Xki", count, IS_EQ, false, NULL},
    {"at_least_int fzn_at_least_int", "qXk", count, IS_GE, false, "120"},
    {"at_most_int fzn_at_most_int", "qXk", count, IS_LE, false, "120"},
    {"member_int fzn_member_int gecode_member_int", "Xi", count, IS_GE, false, "01T"},
    {"member_bool fzn_member_bool", "Bb", count, IS_GE, false, "01T"},
    {"among fzn_among gecode_among", "iXv", among, 0, true, "120"},
    {"nvalue fzn_nvalue ortools_nvalue", "iX", distinct_values, 0, true, "10"},
    {"gecode_global_cardinality fzn_global_cardinality", "XCN", cardinalities, 0, false, "0122F"},
    {"gecode_global_cardinality_closed fzn_global_cardinality_closed", "XCN", cardinalities, 0, false,
     "0122T"},
    {"ortools_global_cardinality", "XCNt", cardinalities, 0, false, "01223"},
    {"global_cardinality_low_up fzn_global_cardinality_low_up", "XCMU", cardinalities, 0, false, "0123F"},
    {"global_cardinality_low_up_closed fzn_global_cardinality_low_up_closed", "XCMU", cardinalities, 0, false,
     "0123T"},
    {"ortools_global_cardinality_low_up", "XCMUt", cardinalities, 0, false, NULL},
    {"gecode_bin_packing_load", "NXWo", bin_loads, 0, false, NULL},
    {"ortools_bin_packing_load", "NXrW", bin_loads, 0, false, "0132"},
    {"gecode_circuit", "oX", circuit, 0, false, "10"},
    {"chuffed_circuit ortools_circuit", "Xo", circuit, 0, false, NULL},
    {"array_int_lt ortools_lex_less_int fzn_lex_less_int", "XY", lexicographic, IS_LT, false, NULL},
    {"array_int_lq ortools_lex_lesseq_int fzn_lex_lesseq_int", "XY", lexicographic, IS_LE, false, NULL},
    {"array_bool_lt ortools_lex_less_bool fzn_lex_less_bool", "BP", lexicographic, IS_LT, false, NULL},
    {"array_bool_lq ortools_lex_lesseq_bool fzn_lex_lesseq_bool", "BP", lexicographic, IS_LE, false, NULL},
    {"gecode_precede", "Xkk", precede, 0, false, NULL},
    {"chuffed_value_precede fzn_value_precede_int", "kkX", precede, 0, false, "201"},
    {"chuffed_seq_precede fzn_seq_precede_chain_int", "X", precede_chain, 0, false, NULL},
    {"sort fzn_sort", "XX", sorted, 0, false, NULL},
    {"arbitrary_array", "X", arbitrary, 0, false, NULL},
    {"arbitrary_scalars", "iib", arbitrary, 0, false, NULL},
    {"arbitrary_set", "si", arbitrary, 0, false, NULL},
};

Meanings global_meanings(void) {
    return (Meanings){ROWS, COUNT_OF(ROWS)};
}
