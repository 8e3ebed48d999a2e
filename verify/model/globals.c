/* Global constraints, each as its definition. The conjuncts are narrow, so that a witness touches few, and
 * permuting the arguments permutes them. */
#include "verify/model/meaning.h"
#include "verify/node/circuit.h"

#include <string.h>

enum { LONGEST_CHAIN = 500, LARGEST_MATRIX = 1 << 14, LARGEST_TABLE = 1 << 15 };
enum { CLOSED = 1, WITH_FLAG = 2, LOW_UP = 4 };

static bool fits(size_t a, size_t b) {
    return checked_mul((int64_t)a, (int64_t)b) <= LARGEST_EXPANSION;
}

static const Node *is(const Reading *reading, const Node *node, int64_t value) {
    return node_between(reading->dag, node, value, value);
}

/* Weighted by the constants in `weights`, unless that is NULL. */
static const Node *occurrences(const Reading *reading, const Argument *list, const Node *value,
                               const Argument *weights) {
    Total total = {0};
    for (size_t i = 0; i < list->count; i++)
        total_add(reading->dag, &total, weights ? weights->items[i]->constant : 1,
                  node_eq(reading->dag, list->items[i], value));
    return total_end(reading->dag, &total);
}

static const Node *occurs(const Reading *reading, const Node *const *items, size_t count, const Node *value) {
    const Node **cases = reading_list(reading, count);
    for (size_t i = 0; i < count; i++)
        cases[i] = node_eq(reading->dag, items[i], value);
    return node_any(reading->dag, cases, count);
}

static Range hull_of(const Argument *list) {
    Range hull = {INFINITE, -INFINITE};
    for (size_t i = 0; i < list->count; i++)
        hull = range_hull(hull, list->items[i]->bounds);
    return hull;
}

static void require_within(Reading *reading, const Argument *list, int64_t first, size_t count) {
    for (size_t i = 0; i < list->count; i++)
        reading_require(reading,
                        node_between(reading->dag, list->items[i], first, first + (int64_t)count - 1));
}

static bool all_different(Reading *reading) {
    if (!fits(reading->args[0].count, reading->args[0].count))
        return false;
    say_distinct(reading->dag, reading->args[0].items, reading->args[0].count, &reading->conditions,
                 &reading->implied);
    return true;
}

static bool distinct_but_zero(Reading *reading) {
    const Argument *list = &reading->args[0];
    for (size_t i = 0; fits(list->count, list->count) && i < list->count; i++)
        for (size_t j = 0; j < i; j++)
            reading_require(reading,
                            node_or(reading->dag,
                                    node_and(reading->dag, is(reading, list->items[i], 0),
                                             is(reading, list->items[j], 0)),
                                    reading_compare(reading, IS_NE, list->items[i], list->items[j])));
    return fits(list->count, list->count);
}

/* Two arrays, and the first index of each. */
static bool inverse(Reading *reading) {
    const Argument *sides = reading->args;
    int64_t first[] = {reading_first(reading, 2), reading_first(reading, 3)};
    if (!fits(sides[0].count, sides[0].count))
        return false;
    for (size_t side = 0; side < 2; side++) {
        require_within(reading, &sides[side], first[!side], sides[0].count);
        say_distinct(reading->dag, sides[side].items, sides[side].count, &reading->implied,
                     &reading->implied);
    }
    for (size_t i = 0; i < sides[0].count; i++)
        for (size_t j = 0; j < sides[0].count; j++)
            reading_require(reading,
                            node_eq(reading->dag, is(reading, sides[0].items[i], first[1] + (int64_t)j),
                                    is(reading, sides[1].items[j], first[0] + (int64_t)i)));
    return true;
}

/* The successors, and the first node. The variant says whether nodes may be left out. */
static bool circuit(Reading *reading) {
    const Argument *next = &reading->args[0];
    if (next->count < 2 || next->count > LONGEST_CIRCUIT)
        return false;
    say_circuit(reading->dag,
                (Circuit){next->items, next->count, reading_first(reading, 1), reading->variant},
                &reading->conditions, &reading->implied);
    return true;
}

static const Node *ends_before(const Reading *reading, size_t axis, size_t i, const Node *time) {
    const Argument *args = reading->args;
    return node_le(reading->dag, node_plus(reading->dag, args[axis].items[i], 1, args[axis + 1].items[i]),
                   time);
}

static const Node *fits_at(const Reading *reading, const Node *time, const Node *capacity) {
    Dag *dag = reading->dag;
    Total load = {0};
    for (size_t i = 0; i < reading->args[0].count; i++) {
        const Node *runs = node_and(dag, node_le(dag, reading->args[0].items[i], time),
                                    node_not(dag, ends_before(reading, 0, i, time)));
        total_add(dag, &load, 1,
                  reading->count > 2 ? node_times(dag, runs, reading->args[2].items[i]) : runs);
    }
    return node_le(dag, total_end(dag, &load), capacity);
}

/* Starts, durations, demands and the capacity. The load is greatest when some task starts. But one claim
 * about any time is easier to prove than one about each start. */
static bool cumulative(Reading *reading) {
    const Argument *starts = &reading->args[0];
    const Node *capacity = reading->count > 2 ? reading->args[3].node : reading->dag->one;
    if (!fits(starts->count, starts->count) || hull_of(&reading->args[1]).lo < 0 || capacity->bounds.lo < 0 ||
        (reading->count > 2 && hull_of(&reading->args[2]).lo < 0))
        return false;
    if (reading->any_time)
        reading_require(reading, fits_at(reading, reading->any_time, capacity));
    for (size_t i = 0; i < starts->count; i++) {
        const Node *condition = fits_at(reading, starts->items[i], capacity);
        VEC_PUSH(reading->any_time ? &reading->implied : &reading->conditions, condition);
    }
    return true;
}

/* Starts and sizes along each axis. Any two are apart along some axis. The variant is the least size for
 * which that is meant. */
static bool no_overlap(Reading *reading) {
    size_t count = reading->args[0].count;
    for (size_t axis = 0; axis < reading->count; axis += 2)
        if (!fits(count, count) || hull_of(&reading->args[axis + 1]).lo < reading->variant)
            return false;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const Node *apart[4];
            for (size_t axis = 0; axis < reading->count; axis += 2) {
                apart[axis] = ends_before(reading, axis, i, reading->args[axis].items[j]);
                apart[axis + 1] = ends_before(reading, axis, j, reading->args[axis].items[i]);
            }
            reading_require(reading, node_any(reading->dag, apart, reading->count));
        }
    }
    return true;
}

/* A relation between two narrow terms, as a look-up in a matrix. */
static const Node *matrix(const Reading *reading, const Node *const *pair, const Argument *rows) {
    Dag *dag = reading->dag;
    Range bounds[] = {pair[0]->bounds, pair[1]->bounds};
    size_t area = (size_t)(range_span(bounds[0]) * range_span(bounds[1]));
    int64_t *allowed = ARENA_NEW(reading->scratch, int64_t, area);
    for (size_t i = 0; i < rows->count; i += 2)
        if (range_within(rows->items[i]->bounds, bounds[0]) &&
            range_within(rows->items[i + 1]->bounds, bounds[1]))
            allowed[(rows->items[i]->constant - bounds[0].lo) * range_span(bounds[1]) +
                    rows->items[i + 1]->constant - bounds[1].lo] = 1;
    const Node *index = node_plus(dag, node_affine(dag, 1, pair[1], -bounds[1].lo), range_span(bounds[1]),
                                  node_affine(dag, 1, pair[0], -bounds[0].lo));
    return node_table(dag, index, 0, dag_data(dag, allowed, area));
}

static bool table(Reading *reading) {
    const Argument *x = &reading->args[0];
    const Argument *rows = &reading->args[1];
    if (x->count == 0 || rows->count % x->count || rows->count > LARGEST_TABLE)
        return false;
    if (x->count == 2 &&
        checked_mul(range_span(x->items[0]->bounds), range_span(x->items[1]->bounds)) <= LARGEST_MATRIX) {
        reading_require(reading, matrix(reading, x->items, rows));
        return true;
    }
    const Node **cases = reading_list(reading, rows->count / x->count);
    const Node **cells = reading_list(reading, rows->count);
    Memo known = {0};
    for (size_t i = 0; i < x->count; i++) {
        memo_clear(&known);
        for (size_t at = i; at < rows->count; at += x->count) {
            if (!memo_get(&known, rows->items[at]))
                memo_set(&known, rows->items[at], is(reading, x->items[i], rows->items[at]->constant));
            cells[at] = memo_get(&known, rows->items[at]);
        }
    }
    VEC_FREE(&known.entries);
    for (size_t row = 0; row < rows->count / x->count; row++)
        cases[row] = node_all(reading->dag, cells + row * x->count, x->count);
    reading_require(reading, node_any(reading->dag, cases, rows->count / x->count));
    return true;
}

/* The word, the numbers of states and symbols, the transitions, the first state and the accepting ones. State
 * 0 fails. Symbols with the same transitions are read as the first of them. */
static bool regular(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *args = reading->args;
    int64_t states = args[1].node->constant;
    int64_t symbols = args[2].node->constant;
    const Node *state = args[4].node;
    if (symbols < 1 || checked_mul(states, symbols) != (int64_t)args[3].count ||
        args[0].count > LONGEST_CHAIN || !range_within(state->bounds, (Range){1, states}) ||
        !range_within(hull_of(&args[3]), (Range){0, states}))
        return false;
    int64_t *next = ARENA_NEW(reading->scratch, int64_t, (size_t)(symbols * (states + 1)));
    int64_t *columns = ARENA_NEW(reading->scratch, int64_t, (size_t)symbols);
    size_t height = (size_t)states + 1;
    for (size_t i = 0; i < args[3].count; i++)
        next[i % (size_t)symbols * height + 1 + i / (size_t)symbols] = args[3].items[i]->constant;
    for (size_t s = 0; s < (size_t)symbols; s++)
        while (memcmp(next + columns[s], next + s * height, height * sizeof(int64_t)) != 0)
            columns[s] += (int64_t)height;
    const Node *transitions = dag_data(dag, next, (size_t)symbols * height);
    require_within(reading, &args[0], 1, (size_t)symbols);
    for (size_t i = 0; i < args[0].count; i++) {
        const Node *column = node_table(dag, args[0].items[i], 1, dag_data(dag, columns, (size_t)symbols));
        state = node_table(dag, node_plus(dag, column, 1, state), 0, transitions);
    }
    reading_require(reading, node_and(dag, state, node_in(dag, state, expr_set(args[5].expr))));
    return true;
}

/* The array, the value, and the number with which its count is compared. */
static bool count(Reading *reading) {
    const Node *found = occurrences(reading, &reading->args[0], reading->args[1].node, NULL);
    if (reading->variant == IS_EQ)
        reading_equate(reading, reading->args[2].expr, found);
    else
        reading_require(reading, reading_compare(reading, reading->variant, found, reading->args[2].node));
    return true;
}

static bool among(Reading *reading) {
    Total total = {0};
    for (size_t i = 0; i < reading->args[0].count; i++)
        total_add(reading->dag, &total, 1,
                  node_in(reading->dag, reading->args[0].items[i], expr_set(reading->args[1].expr)));
    reading_equate(reading, reading->args[2].expr, total_end(reading->dag, &total));
    return true;
}

/* Solvers disagree on a value that is listed twice. */
static bool cardinality(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *args = reading->args;
    Range *values = ARENA_NEW(reading->scratch, Range, args[1].count);
    for (size_t i = 0; i < args[1].count; i++)
        values[i] = args[1].items[i]->bounds;
    IntSet cover = intset_of_ranges(reading->scratch, values, args[1].count);
    if (intset_size(cover) != (int64_t)args[1].count || !fits(args[0].count, args[1].count))
        return false;
    for (size_t i = 0; i < args[1].count; i++) {
        const Node *found = occurrences(reading, &args[0], args[1].items[i], NULL);
        if (reading->variant & LOW_UP)
            reading_require(reading,
                            node_between(dag, found, args[2].items[i]->constant, args[3].items[i]->constant));
        else
            reading_equate(reading, &args[2].expr->items[i], found);
    }
    const Node *closed = reading->variant & WITH_FLAG ? args[reading->count - 1].node
                                                      : node_const(dag, reading->variant & CLOSED);
    for (size_t i = 0; closed != dag->zero && i < args[0].count; i++)
        reading_require(reading, node_or(dag, node_not(dag, closed), node_in(dag, args[0].items[i], cover)));
    return true;
}

/* Each item's bin, the weights, the first bin, and the loads; or for IS_LE, the capacities. */
static bool bin_packing_load(Reading *reading) {
    const Argument *args = reading->args;
    int64_t first = reading_first(reading, 2);
    if (!fits(args[0].count, args[3].count))
        return false;
    require_within(reading, &args[0], first, args[3].count);
    for (size_t i = 0; i < args[3].count; i++) {
        const Node *load =
            occurrences(reading, &args[0], node_const(reading->dag, first + (int64_t)i), &args[1]);
        if (reading->variant == IS_LE)
            reading_require(reading, node_le(reading->dag, load, args[3].items[i]));
        else
            reading_equate(reading, &args[3].expr->items[i], load);
    }
    return true;
}

/* Each item's bin, the weights, and the one capacity. */
static bool bin_packing(Reading *reading) {
    const Argument *args = reading->args;
    Range bins = hull_of(&args[0]);
    if (!args[0].count || !fits(args[0].count, (size_t)range_span(bins)) || args[2].node->constant < 0)
        return false;
    for (int64_t bin = bins.lo; bin <= bins.hi; bin++)
        reading_require(reading,
                        node_le(reading->dag,
                                occurrences(reading, &args[0], node_const(reading->dag, bin), &args[1]),
                                args[2].node));
    return true;
}

static bool nvalue(Reading *reading) {
    const Argument *list = &reading->args[0];
    Range hull = hull_of(list);
    if (list->count && range_span(hull) > LARGEST_UNIVERSE)
        return false;
    Total total = {0};
    for (int64_t v = hull.lo; v <= hull.hi; v++)
        total_add(reading->dag, &total, 1,
                  occurs(reading, list->items, list->count, node_const(reading->dag, v)));
    reading_equate(reading, reading->args[1].expr, total_end(reading->dag, &total));
    return true;
}

static bool member(Reading *reading) {
    reading_require(reading,
                    occurs(reading, reading->args[0].items, reading->args[0].count, reading->args[1].node));
    return true;
}

static bool chain(Reading *reading) {
    const Argument *list = &reading->args[0];
    for (size_t i = 1; i < list->count; i++)
        reading_require(reading,
                        reading_compare(reading, reading->variant, list->items[i - 1], list->items[i]));
    return true;
}

/* The second array ascends, and has each value of the first as often. */
static bool sorted(Reading *reading) {
    const Argument *args = reading->args;
    for (size_t i = 0; fits(args[0].count, args[0].count) && i < args[0].count; i++) {
        reading_require(reading, node_le(reading->dag, args[1].items[i - (i > 0)], args[1].items[i]));
        reading_require(reading, node_eq(reading->dag, occurrences(reading, &args[0], args[0].items[i], NULL),
                                         occurrences(reading, &args[1], args[0].items[i], NULL)));
    }
    return fits(args[0].count, args[0].count);
}

/* The weights, the profits, the amounts, and the two totals. No amount or total is negative. */
static bool knapsack(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *args = reading->args;
    for (size_t side = 0; side < 2; side++) {
        Total total = {0};
        for (size_t i = 0; i < args[2].count; i++) {
            total_add(dag, &total, args[side].items[i]->constant, args[2].items[i]);
            reading_require(reading, node_le(dag, dag->zero, args[2].items[i]));
        }
        const Node *sum = total_end(dag, &total);
        reading_require(reading, node_le(dag, dag->zero, sum));
        reading_equate(reading, args[3 + side].expr, sum);
    }
    return true;
}

/* Two arrays, and whether they must differ. */
static bool lex(Reading *reading) {
    const Argument *args = reading->args;
    const Node **differences = reading_list(reading, args[0].count);
    for (size_t i = 0; i < args[0].count; i++)
        differences[i] = node_plus(reading->dag, args[0].items[i], -1, args[1].items[i]);
    reading_require(reading, node_lex(reading->dag, differences, args[0].count, args[2].node->constant == 0));
    return true;
}

static bool require_precedence(Reading *reading, const Node *earlier, const Node *later) {
    Dag *dag = reading->dag;
    const Argument *list = &reading->args[0];
    if (earlier == later || !fits(list->count, list->count))
        return false;
    const Node *seen = dag->zero;
    for (size_t i = 0; i < list->count; i++) {
        reading_require(reading, node_or(dag, seen, reading_compare(reading, IS_NE, list->items[i], later)));
        seen = node_or(dag, seen, node_eq(dag, list->items[i], earlier));
    }
    return true;
}

static bool precede(Reading *reading) {
    return require_precedence(reading, reading->args[1].node, reading->args[2].node);
}

/* The array, and distinct values of which each precedes the next. */
static bool precede_chain(Reading *reading) {
    const Argument *values = &reading->args[1];
    for (size_t i = 1; i < values->count; i++) {
        for (size_t j = 0; j < i; j++)
            if (values->items[j] == values->items[i])
                return false;
        if (!require_precedence(reading, values->items[i - 1], values->items[i]))
            return false;
    }
    return true;
}

static bool seq_precede(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *list = &reading->args[0];
    const Node *highest = dag->zero;
    if (!fits(list->count, list->count))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        reading_require(reading, node_le(dag, list->items[i], node_affine(dag, 1, highest, 1)));
        highest = node_extremum(dag, 1, (const Node *[]){highest, list->items[i]}, 2);
    }
    return true;
}

/* clang-format off */
static const Row ROWS[] = {
    {"all_different_int huub_all_different_int pumpkin_all_different jacop_alldiff jacop_alldistinct",
     "I", NULL, all_different, 0, NO_RESULT},
    {"alldifferent_except_0", "I", NULL, distinct_but_zero, 0, NO_RESULT},
    {"inverse_offsets fzn_inverse", "Io=Io", "0231", inverse, 0, NO_RESULT},
    {"ortools_inverse jacop_assignment", "I=Ioo", NULL, inverse, 0, NO_RESULT},
    {"yuck_inverse", "Io=Io", "0213", inverse, 0, NO_RESULT},
    {"gecode_circuit fzn_circuit", "oI", "10", circuit, false, NO_RESULT},
    {"chuffed_circuit ortools_circuit yuck_circuit", "Io", NULL, circuit, false, NO_RESULT},
    {"jacop_circuit", "I", "0T", circuit, false, NO_RESULT},
    {"chuffed_subcircuit ortools_subcircuit", "Io", NULL, circuit, true, NO_RESULT},
    {"cumulatives fzn_cumulative fzn_cumulative_fixed_d_r chuffed_cumulative chuffed_cumulative_vars "
     "huub_cumulative pumpkin_cumulative jacop_cumulative", "I=I=Ii", NULL, cumulative, 0, NO_RESULT},
    {"fzn_disjunctive", "I=I", NULL, cumulative, 0, NO_RESULT},
    {"gecode_schedule_unary fzn_disjunctive_strict chuffed_disjunctive_strict huub_disjunctive_strict "
     "pumpkin_disjunctive_strict", "I=I", NULL, no_overlap, 0, NO_RESULT},
    {"gecode_nooverlap", "I=I=I=I", NULL, no_overlap, 0, NO_RESULT},
    {"fzn_diffn huub_diffn_int jacop_diff2_strict", "I=I=I=I", "0213", no_overlap, 0, NO_RESULT},
    {"fzn_diffn_nonstrict huub_diffn_nonstrict_int jacop_list_diff2", "I=I=I=I", "0213", no_overlap, 1, NO_RESULT},
    {"sort", "I=I", NULL, sorted, 0, NO_RESULT},
    {"fzn_knapsack", "C=C=Iii", NULL, knapsack, 0, 4},
    {"table_int table_bool chuffed_table_int ortools_table_int ortools_table_bool huub_table_int "
     "pumpkin_table_int choco_fzn_table jacop_table_int jacop_table_bool yuck_table_int yuck_table_bool",
     "IC", NULL, table, 0, NO_RESULT},
    {"gecode_regular fzn_regular chuffed_regular ortools_regular huub_regular yuck_regular",
     "IccCck", NULL, regular, 0, NO_RESULT},
    {"count fzn_count_eq ortools_count_eq ortools_count_eq_cst jacop_count jacop_count_var yuck_count_eq_int",
     "Iii", NULL, count, IS_EQ, 2},
    {"fzn_count_neq yuck_count_neq_int", "Iii", NULL, count, IS_NE, NO_RESULT},
    {"fzn_count_leq yuck_count_leq_int jacop_atleast", "Iii", NULL, count, IS_GE, NO_RESULT},
    {"fzn_count_geq yuck_count_geq_int jacop_atmost", "Iii", NULL, count, IS_LE, NO_RESULT},
    {"fzn_count_lt yuck_count_lt_int", "Iii", NULL, count, IS_GT, NO_RESULT},
    {"fzn_count_gt yuck_count_gt_int", "Iii", NULL, count, IS_LT, NO_RESULT},
    {"at_least_int", "iIi", "120", count, IS_GE, NO_RESULT},
    {"at_most_int", "iIi", "120", count, IS_LE, NO_RESULT},
    {"fzn_exactly_int", "iIi", "120", count, IS_EQ, 2},
    {"among", "iIk", "120", among, 0, 2},
    {"jacop_among", "Iki", NULL, among, 0, 2},
    {"gecode_global_cardinality fzn_global_cardinality jacop_count_values", "IC=I", NULL, cardinality, 0, 2},
    {"gecode_global_cardinality_closed fzn_global_cardinality_closed", "IC=I", NULL, cardinality, CLOSED, 2},
    {"ortools_global_cardinality choco_fzn_global_cardinality", "IC=Ii", NULL, cardinality, WITH_FLAG, 2},
    {"global_cardinality_low_up jacop_count_values_bounds", "IC=C=C", NULL, cardinality, LOW_UP, NO_RESULT},
    {"global_cardinality_low_up_closed", "IC=C=C", NULL, cardinality, LOW_UP | CLOSED, NO_RESULT},
    {"ortools_global_cardinality_low_up choco_fzn_global_cardinality_low_up",
     "IC=C=Ci", NULL, cardinality, LOW_UP | WITH_FLAG, NO_RESULT},
    {"gecode_bin_packing_load yuck_bin_packing_load", "II=Co", "1230", bin_packing_load, IS_EQ, 3},
    {"ortools_bin_packing_load", "IIo=C", "1320", bin_packing_load, IS_EQ, 3},
    {"fzn_bin_packing_load", "II=C", "12T0", bin_packing_load, IS_EQ, 3},
    {"fzn_bin_packing_capa", "CI=C", "12T0", bin_packing_load, IS_LE, NO_RESULT},
    {"ortools_bin_packing_capa", "CIo=C", "1320", bin_packing_load, IS_LE, NO_RESULT},
    {"fzn_bin_packing ortools_bin_packing", "cI=C", "120", bin_packing, 0, NO_RESULT},
    {"nvalue ortools_nvalue jacop_nvalue", "iI", "10", nvalue, 0, 1},
    {"member_int member_bool choco_member_int choco_member_int_var jacop_member_int",
     "Ii", NULL, member, 0, NO_RESULT},
    {"all_equal_int jacop_all_equal_int", "I", NULL, chain, IS_EQ, NO_RESULT},
    {"increasing_int increasing_bool jacop_increasing", "I", NULL, chain, IS_LE, NO_RESULT},
    {"decreasing_int decreasing_bool jacop_decreasing", "I", NULL, chain, IS_GE, NO_RESULT},
    {"array_int_lt array_bool_lt fzn_lex_less_int fzn_lex_less_bool ortools_lex_less_int "
     "ortools_lex_less_bool jacop_lex_less_int jacop_lex_less_bool", "I=I", "01T", lex, 0, NO_RESULT},
    {"array_int_lq array_bool_lq fzn_lex_lesseq_int fzn_lex_lesseq_bool ortools_lex_lesseq_int "
     "ortools_lex_lesseq_bool jacop_lex_lesseq_int jacop_lex_lesseq_bool", "I=I", "01F", lex, 0, NO_RESULT},
    {"choco_fzn_lex_less", "I=Ic", NULL, lex, 0, NO_RESULT},
    {"gecode_precede", "Icc", NULL, precede, 0, NO_RESULT},
    {"chuffed_value_precede fzn_value_precede_int jacop_value_precede_int", "ccI", "201", precede, 0, NO_RESULT},
    {"fzn_value_precede_chain_int ortools_precede_chain_int huub_value_precede_chain_int "
     "jacop_value_precede_chain_int", "CI", "10", precede_chain, 0, NO_RESULT},
    {"chuffed_seq_precede fzn_seq_precede_chain_int huub_seq_precede_chain_int jacop_seq_precede_chain_int",
     "I", NULL, seq_precede, 0, NO_RESULT},
    {0},
};
/* clang-format on */

const Row *global_rows(void) {
    return ROWS;
}
