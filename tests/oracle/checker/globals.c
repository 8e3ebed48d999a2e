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

/* starts, durations, present, capacity, and demands unless they are 1; the variant marks Gecode's own */
static int64_t optional_tasks(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0); i++) {
        bool point = item(fact, 1, i) == 0 && item(fact, 2, i) &&
                     (fact->count == 4 || (fact->variant && fact->reading == READING_GECODE));
        int64_t load = !point ? 0 : fact->count == 4 ? 1 : item(fact, 4, i);
        for (size_t j = 0; j < length(fact, 0); j++)
            if (item(fact, 2, j) && item(fact, 0, j) + point <= item(fact, 0, i) &&
                item(fact, 0, i) < item(fact, 0, j) + item(fact, 1, j))
                load += fact->count == 4 ? 1 : item(fact, 4, j);
        if (load > scalar(fact, 3))
            return false;
    }
    return true;
}

static bool apart(const Fact *fact, size_t starts, size_t i, size_t j) {
    return item(fact, starts, i) + item(fact, starts + 1, i) <= item(fact, starts, j) ||
           item(fact, starts, j) + item(fact, starts + 1, j) <= item(fact, starts, i);
}

/* Starts and sizes on one or two axes, then whether a task of size 0 must keep out of the others. */
static int64_t no_overlap(const Fact *fact) {
    size_t last_axis = fact->count - 3;
    for (size_t i = 0; i < length(fact, 0); i++) {
        for (size_t j = 0; j < i; j++) {
            bool is_empty = !item(fact, 1, i) || !item(fact, 1, j) || !item(fact, last_axis + 1, i) ||
                            !item(fact, last_axis + 1, j);
            bool exempt = is_empty && !scalar(fact, fact->count - 1);
            if (!exempt && !apart(fact, 0, i, j) && !apart(fact, last_axis, i, j))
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

/* x, a set or a value, the length of a window, the least and the greatest count in each */
static int64_t among_windows(const Fact *fact) {
    for (size_t end = (size_t)scalar(fact, 2); end <= length(fact, 0); end++) {
        int64_t total = 0;
        for (size_t i = end - (size_t)scalar(fact, 2); i < end; i++)
            total += fact->variant ? fact_has_member(fact, 1, item(fact, 0, i))
                                   : item(fact, 0, i) == scalar(fact, 1);
        if (total < scalar(fact, 3) || total > scalar(fact, 4))
            return false;
    }
    return true;
}

/* x, its first index, a factor */
static int64_t first_maximum(const Fact *fact) {
    size_t best = 0;
    for (size_t i = 1; i < length(fact, 0); i++)
        best = scalar(fact, 2) * (item(fact, 0, i) - item(fact, 0, best)) > 0 ? i : best;
    return length(fact, 0) ? scalar(fact, 1) + (int64_t)best : UNDEFINED;
}

static int64_t weighted(const Fact *fact, size_t weights, size_t arg) {
    int64_t total = 0;
    for (size_t i = 0; i < length(fact, arg); i++)
        total += item(fact, weights, i) * item(fact, arg, i);
    return total;
}

/* weights, profits, x, total weight, total profit */
static int64_t knapsack(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 2); i++)
        if (item(fact, 2, i) < 0)
            return false;
    return weighted(fact, 0, 2) == scalar(fact, 3) && weighted(fact, 1, 2) == scalar(fact, 4);
}

/* ends, balances, first node, flows, and perhaps weights and cost */
static int64_t network_flow(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 1); i++) {
        int64_t node = scalar(fact, 2) + (int64_t)i;
        int64_t out = 0;
        for (size_t arc = 0; arc < length(fact, 3); arc++)
            out += item(fact, 3, arc) *
                   ((item(fact, 0, 2 * arc) == node) - (item(fact, 0, 2 * arc + 1) == node));
        if (out != item(fact, 1, i))
            return false;
    }
    return fact->count == 4 || weighted(fact, 4, 3) == scalar(fact, 5);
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

static int64_t load_of(const Fact *fact, int64_t bin) {
    int64_t load = 0;
    for (size_t i = 0; i < length(fact, 1); i++)
        load += item(fact, 1, i) == bin ? item(fact, 2, i) : 0;
    return load;
}

/* capacity, bins, weights */
static int64_t bins_fit(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 1); i++)
        if (load_of(fact, item(fact, 1, i)) > scalar(fact, 0))
            return false;
    return true;
}

/* loads, bins, weights, first bin; the variant relates each real load to the given one */
static int64_t bin_loads(const Fact *fact) {
    for (size_t bin = 0; bin < length(fact, 0); bin++)
        if (!related(fact->variant, load_of(fact, first_index(fact, 3) + (int64_t)bin), item(fact, 0, bin)))
            return false;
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

/* x, first, costs, total, and perhaps the cost at each node */
static int64_t circuit_cost(const Fact *fact) {
    if (!circuit(fact))
        return false;
    int64_t total = 0;
    for (size_t i = 0; i < length(fact, 0); i++) {
        int64_t cost = item(fact, 2, i * length(fact, 0) + (size_t)item(fact, 0, i));
        if (fact->count == 5 && cost != item(fact, 4, i))
            return false;
        total += cost;
    }
    return total == scalar(fact, 3);
}

/* The nodes that are not their own successors form one cycle. */
static int64_t subcircuit(const Fact *fact) {
    size_t inside = 0;
    int64_t start = 0;
    for (size_t i = 0; i < length(fact, 0); i++) {
        int64_t next = item(fact, 0, i) - scalar(fact, 1);
        if (!is_position(fact, 0, next) || occurrences(fact, 0, item(fact, 0, i)) > 1)
            return false;
        inside += next != (int64_t)i;
        start = next != (int64_t)i ? next : start;
    }
    size_t steps = 0;
    for (int64_t node = start; inside && (steps == 0 || node != start); steps++)
        node = item(fact, 0, (size_t)node) - scalar(fact, 1);
    return steps == inside;
}

/* x, y, strict */
static int64_t lexicographic(const Fact *fact) {
    for (size_t i = 0; i < length(fact, 0) && i < length(fact, 1); i++)
        if (item(fact, 0, i) != item(fact, 1, i))
            return item(fact, 0, i) < item(fact, 1, i);
    return related(scalar(fact, 2) ? IS_LT : IS_LE, (int64_t)length(fact, 0), (int64_t)length(fact, 1));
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

/* values, x: a listed value comes only once the one before it in the list has come */
static int64_t precede_listed(const Fact *fact) {
    size_t seen = 0;
    for (size_t i = 0; i < length(fact, 1); i++) {
        for (size_t k = seen + 1; k < length(fact, 0); k++)
            if (item(fact, 0, k) == item(fact, 1, i))
                return false;
        seen += seen < length(fact, 0) && item(fact, 0, seen) == item(fact, 1, i);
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
    {"all_different_int fzn_all_different_int gecode_all_different_int huub_all_different_int "
     "pumpkin_all_different jacop_alldiff jacop_alldistinct",
     "X", all_different, 0, false, NULL},
    {"alldifferent_except_0 fzn_alldifferent_except_0", "X", all_different, 1, false, NULL},
    {"all_equal_int fzn_all_equal_int jacop_all_equal_int", "X", chain, IS_EQ, false, NULL},
    {"increasing_int fzn_increasing_int jacop_increasing", "X", chain, IS_LE, false, NULL},
    {"decreasing_int fzn_decreasing_int jacop_decreasing", "X", chain, IS_GE, false, NULL},
    {"increasing_bool fzn_increasing_bool", "B", chain, IS_LE, false, NULL},
    {"decreasing_bool fzn_decreasing_bool", "B", chain, IS_GE, false, NULL},
    {"inverse_offsets gecode_inverse_offsets fzn_inverse", "XoXo", inverse, 0, false, NULL},
    {"ortools_inverse jacop_assignment", "XXoo", inverse, 0, false, "0312"},
    {"yuck_inverse", "XoXo", inverse, 0, false, "0321"},
    {"gecode_table_int chuffed_table_int ortools_table_int fzn_table_int huub_table_int pumpkin_table_int "
     "choco_fzn_table jacop_table_int yuck_table_int",
     "XT", table, 0, false, NULL},
    {"gecode_table_bool ortools_table_bool jacop_table_bool yuck_table_bool", "BR", table, 0, false, NULL},
    {"gecode_regular chuffed_regular ortools_regular fzn_regular huub_regular yuck_regular", "XqaAzF",
     regular, 0, false, NULL},
    {"cumulatives gecode_cumulatives", "XDDc", cumulative, 1, false, NULL},
    {"chuffed_cumulative_vars fzn_cumulative huub_cumulative jacop_cumulative", "XDDc", cumulative, 0, false,
     NULL},
    {"chuffed_cumulative pumpkin_cumulative fzn_cumulative_fixed_d_r", "XWWq", cumulative, 0, false, NULL},
    {"gecode_schedule_unary chuffed_disjunctive_strict huub_disjunctive_strict pumpkin_disjunctive_strict",
     "XW", no_overlap, 0, false, "01T"},
    {"fzn_disjunctive_strict", "XD", no_overlap, 0, false, "01T"},
    {"fzn_disjunctive", "XD", no_overlap, 0, false, "01F"},
    {"yuck_disjunctive", "XDt", no_overlap, 0, false, NULL},
    {"gecode_schedule_unary_optional", "XWB", optional_tasks, 0, false, "012T"},
    {"gecode_schedule_cumulative_optional", "XWWBq", optional_tasks, 1, false, "01342"},
    {"ortools_disjunctive_strict_opt", "BXD", optional_tasks, 0, false, "120T"},
    {"ortools_cumulative_opt", "BXDDc", optional_tasks, 0, false, "12043"},
    {"gecode_nooverlap", "XDXD", no_overlap, 0, false, "0123T"},
    {"fzn_diffn huub_diffn_int jacop_diff2_strict", "XXDD", no_overlap, 0, false, "0213T"},
    {"fzn_diffn_nonstrict huub_diffn_nonstrict_int jacop_list_diff2", "XXDD", no_overlap, 0, false, "0213F"},
    {"yuck_diffn", "XXDDt", no_overlap, 0, false, "02134"},
    {"count gecode_count fzn_count_eq ortools_count_eq jacop_count_var yuck_count_eq_int", "Xii", count,
     IS_EQ, false, NULL},
    {"ortools_count_eq_cst jacop_count", "Xki", count, IS_EQ, false, NULL},
    {"fzn_count_neq yuck_count_neq_int", "Xii", count, IS_NE, false, NULL},
    {"fzn_count_leq yuck_count_leq_int", "Xii", count, IS_GE, false, NULL},
    {"fzn_count_geq yuck_count_geq_int", "Xii", count, IS_LE, false, NULL},
    {"fzn_count_lt yuck_count_lt_int", "Xii", count, IS_GT, false, NULL},
    {"fzn_count_gt yuck_count_gt_int", "Xii", count, IS_LT, false, NULL},
    {"at_least_int fzn_at_least_int", "qXk", count, IS_GE, false, "120"},
    {"at_most_int fzn_at_most_int", "qXk", count, IS_LE, false, "120"},
    {"fzn_exactly_int", "qXk", count, IS_EQ, false, "120"},
    {"jacop_atleast", "Xkq", count, IS_GE, false, NULL},
    {"jacop_atmost", "Xkq", count, IS_LE, false, NULL},
    {"member_int fzn_member_int gecode_member_int choco_member_int_var jacop_member_int", "Xi", count, IS_GE,
     false, "01T"},
    {"choco_member_int", "Ki", count, IS_GE, false, "01T"},
    {"member_bool fzn_member_bool", "Bb", count, IS_GE, false, "01T"},
    {"among fzn_among gecode_among", "iXv", among, 0, true, "120"},
    {"jacop_among", "Xvi", among, 0, true, NULL},
    {"gecode_among_seq_int", "Xvqqq", among_windows, 1, false, NULL},
    {"gecode_among_seq_bool", "Btqqq", among_windows, 0, false, NULL},
    {"nvalue fzn_nvalue ortools_nvalue jacop_nvalue", "iX", distinct_values, 0, true, "10"},
    {"fzn_maximum_arg_int", "Xi", first_maximum, 0, true, "0TT1"},
    {"fzn_minimum_arg_int", "Xi", first_maximum, 0, true, "0TM1"},
    {"fzn_maximum_arg_bool", "Bi", first_maximum, 0, true, "0TT1"},
    {"fzn_minimum_arg_bool", "Bi", first_maximum, 0, true, "0TM1"},
    {"gecode_maximum_arg_int", "Xi", first_maximum, 0, true, "0FT1"},
    {"gecode_minimum_arg_int", "Xi", first_maximum, 0, true, "0FM1"},
    {"gecode_maximum_arg_int_offset", "Xoi", first_maximum, 0, true, "01T2"},
    {"gecode_minimum_arg_int_offset", "Xoi", first_maximum, 0, true, "01M2"},
    {"gecode_maximum_arg_bool_offset", "Boi", first_maximum, 0, true, "01T2"},
    {"gecode_minimum_arg_bool_offset", "Boi", first_maximum, 0, true, "01M2"},
    {"ortools_arg_max_int", "Xiom", first_maximum, 0, true, "0231"},
    {"ortools_arg_max_bool", "Biom", first_maximum, 0, true, "0231"},
    {"gecode_global_cardinality fzn_global_cardinality jacop_count_values", "XCN", cardinalities, 0, false,
     "0122F"},
    {"gecode_global_cardinality_closed fzn_global_cardinality_closed", "XCN", cardinalities, 0, false,
     "0122T"},
    {"ortools_global_cardinality choco_fzn_global_cardinality", "XCNt", cardinalities, 0, false, "01223"},
    {"global_cardinality_low_up fzn_global_cardinality_low_up jacop_count_values_bounds", "XCMU",
     cardinalities, 0, false, "0123F"},
    {"global_cardinality_low_up_closed fzn_global_cardinality_low_up_closed", "XCMU", cardinalities, 0, false,
     "0123T"},
    {"ortools_global_cardinality_low_up choco_fzn_global_cardinality_low_up", "XCMUt", cardinalities, 0,
     false, NULL},
    {"gecode_bin_packing_load yuck_bin_packing_load", "NXWo", bin_loads, IS_EQ, false, NULL},
    {"ortools_bin_packing_load", "NXrW", bin_loads, IS_EQ, false, "0132"},
    {"fzn_bin_packing_load", "NXW", bin_loads, IS_EQ, false, "012T"},
    {"jacop_bin_packing", "XNWo", bin_loads, IS_EQ, false, "1023"},
    {"fzn_bin_packing_capa", "OXW", bin_loads, IS_LE, false, "012T"},
    {"ortools_bin_packing_capa", "OXrW", bin_loads, IS_LE, false, "0132"},
    {"jacop_bin_packing_capacity", "XOWo", bin_loads, IS_LE, false, "1023"},
    {"fzn_bin_packing ortools_bin_packing", "qXW", bins_fit, 0, false, NULL},
    {"fzn_knapsack", "WWXii", knapsack, 0, false, NULL},
    {"jacop_knapsack", "WWiiX", knapsack, 0, false, "01423"},
    {"ortools_network_flow", "JIoX", network_flow, 0, false, NULL},
    {"ortools_network_flow_cost", "JIoXKi", network_flow, 0, false, NULL},
    {"gecode_circuit fzn_circuit", "oX", circuit, 0, false, "10"},
    {"chuffed_circuit ortools_circuit yuck_circuit", "Xo", circuit, 0, false, NULL},
    {"jacop_circuit", "X", circuit, 0, false, "0T"},
    {"gecode_circuit_cost", "QXi", circuit_cost, 0, false, "1F02"},
    {"gecode_circuit_cost_array", "QXDi", circuit_cost, 0, false, "1F032"},
    {"fzn_subcircuit", "oX", subcircuit, 0, false, "10"},
    {"chuffed_subcircuit ortools_subcircuit", "Xo", subcircuit, 0, false, NULL},
    {"jacop_subcircuit", "X", subcircuit, 0, false, "0T"},
    {"array_int_lt ortools_lex_less_int fzn_lex_less_int jacop_lex_less_int", "XY", lexicographic, 0, false,
     "01T"},
    {"array_int_lq ortools_lex_lesseq_int fzn_lex_lesseq_int jacop_lex_lesseq_int", "XY", lexicographic, 0,
     false, "01F"},
    {"array_bool_lt ortools_lex_less_bool fzn_lex_less_bool jacop_lex_less_bool", "BP", lexicographic, 0,
     false, "01T"},
    {"array_bool_lq ortools_lex_lesseq_bool fzn_lex_lesseq_bool jacop_lex_lesseq_bool", "BP", lexicographic,
     0, false, "01F"},
    {"choco_fzn_lex_less", "XXt", lexicographic, 0, false, NULL},
    {"gecode_precede", "Xkk", precede, 0, false, NULL},
    {"chuffed_value_precede fzn_value_precede_int jacop_value_precede_int", "kkX", precede, 0, false, "201"},
    {"fzn_value_precede_chain_int ortools_precede_chain_int huub_value_precede_chain_int "
     "jacop_value_precede_chain_int",
     "CX", precede_listed, 0, false, NULL},
    {"chuffed_seq_precede fzn_seq_precede_chain_int huub_seq_precede_chain_int jacop_seq_precede_chain_int",
     "X", precede_chain, 0, false, NULL},
    {"sort fzn_sort", "XX", sorted, 0, false, NULL},
    {"arbitrary_array", "X", arbitrary, 0, false, NULL},
    {"arbitrary_scalars", "iib", arbitrary, 0, false, NULL},
    {"arbitrary_set", "si", arbitrary, 0, false, NULL},
};

Meanings global_meanings(void) {
    return (Meanings){ROWS, COUNT_OF(ROWS)};
}
