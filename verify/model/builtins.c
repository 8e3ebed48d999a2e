/* The builtins of FlatZinc over integers, Booleans and small sets, and the solvers' forms of them. */
#include "verify/model/meaning.h"

typedef enum { PLUS, TIMES, DIVIDE, MODULO, POWER, LEAST, GREATEST } Operator;
typedef enum { UNION, INTERSECTION, DIFFERENCE, SYMMETRIC_DIFFERENCE } SetOperator;

static const Node *scalar(const Reading *reading, size_t i) {
    return reading->args[i].node;
}

static bool result_is(Reading *reading, const Node *value) {
    if (value)
        reading_equate(reading, reading->args[reading->count - 1].expr, value);
    return value != NULL;
}

static bool holds(Reading *reading, const Node *condition) {
    reading_require(reading, condition);
    return true;
}

static bool comparison(Reading *reading) {
    return holds(reading, reading_compare(reading, reading->variant, scalar(reading, 0), scalar(reading, 1)));
}

/* With the variant, the two are each other's negation. */
static bool same(Reading *reading) {
    size_t known = !scalar(reading, 0);
    const Node *value = scalar(reading, known);
    reading_equate(reading, reading->args[!known].expr,
                   reading->variant ? node_not(reading->dag, value) : value);
    return true;
}

static bool linear(Reading *reading) {
    const Argument *terms = &reading->args[1];
    Total total = {0};
    const Expr *open = scalar(reading, 2) ? NULL : reading->args[2].expr;
    int64_t open_coef = -1;
    if (!open)
        total_add(reading->dag, &total, -1, scalar(reading, 2));
    for (size_t i = 0; i < terms->count; i++) {
        int64_t coef = reading->args[0].items[i]->constant;
        if (terms->items[i]) {
            total_add(reading->dag, &total, coef, terms->items[i]);
        } else {
            open = &terms->expr->items[i];
            open_coef = coef;
        }
    }
    const Node *sum = total_end(reading->dag, &total);
    if (!open)
        return holds(reading, reading_compare(reading, reading->variant, sum, reading->dag->zero));
    if (abs64(open_coef) == 1)
        reading_equate(reading, open, node_affine(reading->dag, -open_coef, sum, 0));
    return abs64(open_coef) == 1;
}

static const Node *sum_of(Dag *dag, const Node *const *nodes, size_t count) {
    Total total = {0};
    for (size_t i = 0; i < count; i++)
        total_add(dag, &total, 1, nodes[i]);
    return total_end(dag, &total);
}

static bool plain_sum(Reading *reading) {
    const Node *sum = sum_of(reading->dag, reading->args[0].items, reading->args[0].count);
    return holds(reading, reading_compare(reading, reading->variant, sum, scalar(reading, 1)));
}

static bool absolute(Reading *reading) {
    return result_is(reading, node_abs(reading->dag, scalar(reading, 0)));
}

/* Solvers disagree on negative exponents. */
static bool arithmetic(Reading *reading) {
    Dag *dag = reading->dag;
    const Node *a = scalar(reading, 0);
    const Node *b = scalar(reading, 1);
    switch (reading->variant) {
    case PLUS:
        return result_is(reading, node_plus(dag, a, 1, b));
    case TIMES:
        return result_is(reading, node_times(dag, a, b));
    case DIVIDE:
    case MODULO:
        reading_require(reading, reading_compare(reading, IS_NE, b, dag->zero));
        return result_is(reading, (reading->variant == DIVIDE ? node_div : node_mod)(dag, a, b));
    case POWER:
        return b->bounds.lo >= 0 && result_is(reading, node_pow(dag, a, b));
    default:
        return result_is(reading,
                         node_extremum(dag, reading->variant == LEAST ? -1 : 1, (const Node *[]){a, b}, 2));
    }
}

static bool extremum(Reading *reading) {
    const Argument *list = &reading->args[0];
    return list->count &&
           result_is(reading, node_extremum(reading->dag, reading->variant, list->items, list->count));
}

static void require_index(Reading *reading, const Node *index, int64_t first, size_t count) {
    reading_require(reading, node_between(reading->dag, index, first, first + (int64_t)count - 1));
}

/* The index, the array, perhaps its first index, and the result. */
static bool element(Reading *reading) {
    const Argument *list = &reading->args[1];
    int64_t first = reading->count == 4 ? reading_first(reading, 2) : 1;
    require_index(reading, scalar(reading, 0), first, list->count);
    return list->count && result_is(reading, node_element(reading->dag, scalar(reading, 0), first,
                                                          list->items, list->count));
}

/* The row, the column, the array, the ranges of rows and of columns, and the result. */
static bool element2d(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *list = &reading->args[2];
    const Node *index = dag->zero;
    int64_t area = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        IntSet range = expr_set(reading->args[3 + axis].expr);
        if (range.count != 1 || intset_size(range) > (int64_t)list->count)
            return false;
        int64_t first = reading_first(reading, 3 + axis);
        require_index(reading, scalar(reading, axis), first, (size_t)intset_size(range));
        index = node_plus(dag, node_affine(dag, intset_size(range), index, -first), 1, scalar(reading, axis));
        area *= intset_size(range);
    }
    return area == (int64_t)list->count &&
           result_is(reading, node_element(dag, index, 0, list->items, list->count));
}

/* The conditions, of which the last is true, the values, and the result. */
static bool if_then_else(Reading *reading) {
    const Argument *args = reading->args;
    if (args[0].count == 0 || args[0].items[args[0].count - 1] != reading->dag->one)
        return false;
    const Node *value = args[1].items[args[0].count - 1];
    for (size_t i = args[0].count - 1; i-- > 0;)
        value = node_element(reading->dag, args[0].items[i], 0, (const Node *[]){value, args[1].items[i]}, 2);
    return result_is(reading, value);
}

/* The array, its first index, 1 for the maximum or -1 for the minimum, and the first place that has it. */
static bool place_of_extremum(Reading *reading) {
    Dag *dag = reading->dag;
    const Argument *list = &reading->args[0];
    int64_t sign = scalar(reading, 2)->constant;
    if (list->count == 0 || abs64(sign) != 1)
        return false;
    const Node *best = node_extremum(dag, (int)sign, list->items, list->count);
    const Node **places = reading_list(reading, list->count);
    for (size_t i = 0; i < list->count; i++)
        places[i] =
            node_affine(dag, (int64_t)list->count, reading_compare(reading, IS_NE, list->items[i], best),
                        reading_first(reading, 1) + (int64_t)i);
    return result_is(reading, node_extremum(dag, -1, places, list->count));
}

/* Of an array or of two Booleans; the variant is 1 for `or` and -1 for `and`. A result may follow. */
static bool connective(Reading *reading) {
    const Argument *list = &reading->args[0];
    bool is_list = list->expr->kind == EXPR_ARRAY;
    const Node *pair[] = {scalar(reading, 0), scalar(reading, 1)};
    const Node *value = (reading->variant > 0 ? node_any : node_all)(
        reading->dag, is_list ? list->items : pair, is_list ? list->count : 2);
    return reading->count > (is_list ? 1 : 2) ? result_is(reading, value) : holds(reading, value);
}

static bool exclusive_or(Reading *reading) {
    return result_is(reading, reading_compare(reading, IS_NE, scalar(reading, 0), scalar(reading, 1)));
}

static bool parity(Reading *reading) {
    Dag *dag = reading->dag;
    const Node *odd =
        node_mod(dag, sum_of(dag, reading->args[0].items, reading->args[0].count), node_const(dag, 2));
    odd = node_eq(dag, odd, dag->one);
    return reading->count > 1 ? result_is(reading, odd) : holds(reading, odd);
}

static bool clause(Reading *reading) {
    const Argument *args = reading->args;
    const Node *negatives = node_all(reading->dag, args[1].items, args[1].count);
    return holds(reading, node_or(reading->dag, node_any(reading->dag, args[0].items, args[0].count),
                                  node_not(reading->dag, negatives)));
}

static void add_universe(const Reading *reading, const Expr *expr, IntSet *universe) {
    expr = model_resolve(reading->cells->model, expr);
    for (size_t i = 0; expr->kind == EXPR_ARRAY && i < expr->count; i++)
        add_universe(reading, &expr->items[i], universe);
    bool is_variable =
        expr->kind == EXPR_DECL && reading->cells->model->decls.items[expr->decl].type == TYPE_SET;
    if (!is_variable && expr->kind != EXPR_SET)
        return;
    IntSet own = is_variable ? reading->cells->domains[expr->decl] : expr_set(expr);
    Range *ranges = ARENA_NEW(reading->scratch, Range, universe->count + own.count);
    for (size_t i = 0; i < universe->count + own.count; i++)
        ranges[i] = i < own.count ? own.ranges[i] : universe->ranges[i - own.count];
    *universe = intset_of_ranges(reading->scratch, ranges, universe->count + own.count);
}

/* Lists every value that a set among the arguments may have. False if they are too many. */
static bool list_universe(const Reading *reading, int64_t *members, size_t *count) {
    IntSet universe = {0};
    for (size_t i = 0; i < reading->count; i++)
        add_universe(reading, reading->args[i].expr, &universe);
    *count = (size_t)min64(intset_size(universe), LARGEST_UNIVERSE);
    for (size_t i = 0; i < *count; i++)
        members[i] = dag_number(reading->dag, intset_nth(universe, (int64_t)i));
    return intset_size(universe) <= LARGEST_UNIVERSE;
}

static const Node *has_member(const Reading *reading, const Expr *set, int64_t member) {
    set = model_resolve(reading->cells->model, set);
    if (set->kind == EXPR_SET)
        return node_const(reading->dag, intset_contains(expr_set(set), member));
    const Node **cell = cells_member(reading->cells, set->decl, member);
    return cell ? *cell : reading->dag->zero;
}

typedef const Node *OfMember(const Reading *reading, int64_t member);

/* The function's result at each member of the universe, or NULL. */
static const Node **of_members(const Reading *reading, OfMember *function, size_t *count) {
    int64_t members[LARGEST_UNIVERSE];
    if (!list_universe(reading, members, count))
        return NULL;
    const Node **results = reading_list(reading, *count);
    for (size_t i = 0; i < *count; i++)
        results[i] = function(reading, members[i]);
    return results;
}

static const Node *is_that_member(const Reading *reading, int64_t member) {
    return node_and(reading->dag, node_between(reading->dag, scalar(reading, 0), member, member),
                    has_member(reading, reading->args[1].expr, member));
}

static bool set_in(Reading *reading) {
    if (reading->args[1].expr->kind == EXPR_SET)
        return holds(reading, node_in(reading->dag, scalar(reading, 0), expr_set(reading->args[1].expr)));
    size_t count;
    const Node **cases = of_members(reading, is_that_member, &count);
    return cases && holds(reading, node_any(reading->dag, cases, count));
}

static const Node *in_first(const Reading *reading, int64_t member) {
    return has_member(reading, reading->args[0].expr, member);
}

static bool set_card(Reading *reading) {
    size_t count;
    const Node **members = of_members(reading, in_first, &count);
    return members && result_is(reading, sum_of(reading->dag, members, count));
}

static const Node *compared_at(const Reading *reading, int64_t member) {
    return reading_compare(reading, reading->variant, in_first(reading, member),
                           has_member(reading, reading->args[1].expr, member));
}

static bool set_comparison(Reading *reading) {
    size_t count;
    const Node **cases = of_members(reading, compared_at, &count);
    return cases &&
           holds(reading, (reading->variant == IS_NE ? node_any : node_all)(reading->dag, cases, count));
}

static bool set_result_is(Reading *reading, OfMember *function) {
    int64_t members[LARGEST_UNIVERSE];
    size_t count;
    if (!list_universe(reading, members, &count))
        return false;
    const Expr *result = reading->args[reading->count - 1].expr;
    for (size_t i = 0; i < count; i++) {
        const Node *own = has_member(reading, result, members[i]);
        const Node *value = function(reading, members[i]);
        if (own)
            reading_require(reading, node_eq(reading->dag, own, value));
        else
            VEC_PUSH(&reading->assignments,
                     (Assignment){cells_member(reading->cells, result->decl, members[i]), value,
                                  cells_domain(reading->cells, result->decl)});
    }
    return true;
}

static const Node *combined_at(const Reading *reading, int64_t member) {
    const Node *a = in_first(reading, member);
    const Node *b = has_member(reading, reading->args[1].expr, member);
    if (reading->variant == SYMMETRIC_DIFFERENCE)
        return reading_compare(reading, IS_NE, a, b);
    if (reading->variant == UNION)
        return node_or(reading->dag, a, b);
    return node_and(reading->dag, a, reading->variant == DIFFERENCE ? node_not(reading->dag, b) : b);
}

static bool set_operation(Reading *reading) {
    return set_result_is(reading, combined_at);
}

static const Node *selected_at(const Reading *reading, int64_t member) {
    const Argument *sets = &reading->args[1];
    const Node **items = reading_list(reading, sets->count);
    for (size_t i = 0; i < sets->count; i++)
        items[i] = has_member(reading, &sets->expr->items[i], member);
    return node_element(reading->dag, scalar(reading, 0), 1, items, sets->count);
}

static bool set_element(Reading *reading) {
    require_index(reading, scalar(reading, 0), 1, reading->args[1].count);
    return reading->args[1].count && set_result_is(reading, selected_at);
}

/* The sets, and perhaps their union. */
static const Node *is_shared_out(const Reading *reading, int64_t member) {
    const Argument *sets = &reading->args[0];
    const Node **holders = reading_list(reading, sets->count);
    for (size_t i = 0; i < sets->count; i++)
        holders[i] = has_member(reading, &sets->expr->items[i], member);
    const Node *times = sum_of(reading->dag, holders, sets->count);
    return reading->count == 1
               ? node_le(reading->dag, times, reading->dag->one)
               : node_eq(reading->dag, times, has_member(reading, reading->args[1].expr, member));
}

static const Node *is_not_in_both(const Reading *reading, int64_t member) {
    return node_not(reading->dag, node_and(reading->dag, in_first(reading, member),
                                           has_member(reading, reading->args[1].expr, member)));
}

static bool disjoint(Reading *reading) {
    size_t count;
    const Node **cases = of_members(
        reading, reading->args[0].expr->kind == EXPR_ARRAY ? is_shared_out : is_not_in_both, &count);
    return cases && holds(reading, node_all(reading->dag, cases, count));
}

/* clang-format off */
#define ORDERINGS(prefix, signature, meaning) \
    {prefix "_ne", signature, NULL, meaning, IS_NE, NO_RESULT}, {prefix "_le", signature, NULL, meaning, IS_LE, NO_RESULT}, \
    {prefix "_lt", signature, NULL, meaning, IS_LT, NO_RESULT}, {prefix "_ge", signature, NULL, meaning, IS_GE, NO_RESULT}, \
    {prefix "_gt", signature, NULL, meaning, IS_GT, NO_RESULT}

static const Row ROWS[] = {
    {"int_eq bool_eq bool2int", "ii", NULL, same, false, ANY_RESULT},
    {"bool_not bool_xor pumpkin_bool_xor", "ii", NULL, same, true, ANY_RESULT},
    {"int_lin_eq bool_lin_eq", "C=Ii", NULL, linear, IS_EQ, ANY_RESULT},
    {"bool_sum_eq", "Ii", NULL, plain_sum, IS_EQ, NO_RESULT},
    ORDERINGS("int", "ii", comparison),
    ORDERINGS("bool", "ii", comparison),
    ORDERINGS("int_lin", "C=Ii", linear),
    ORDERINGS("bool_lin", "C=Ii", linear),
    ORDERINGS("bool_sum", "Ii", plain_sum),
    {"int_abs", "ii", NULL, absolute, 0, 1},
    {"int_plus", "iii", NULL, arithmetic, PLUS, 2},
    {"int_times", "iii", NULL, arithmetic, TIMES, 2},
    {"int_div", "iii", NULL, arithmetic, DIVIDE, 2},
    {"int_mod", "iii", NULL, arithmetic, MODULO, 2},
    {"int_pow int_pow_fixed", "iii", NULL, arithmetic, POWER, 2},
    {"int_min", "iii", NULL, arithmetic, LEAST, 2},
    {"int_max", "iii", NULL, arithmetic, GREATEST, 2},
    {"array_int_minimum chuffed_array_int_minimum huub_array_int_minimum fzn_minimum_int jacop_minimum", "iI", "10", extremum, -1, 1},
    {"array_int_maximum chuffed_array_int_maximum huub_array_int_maximum fzn_maximum_int jacop_maximum", "iI", "10", extremum, 1, 1},
    {"array_int_element array_var_int_element array_bool_element array_var_bool_element", "iIi", NULL, element, 0, 2},
    {"gecode_int_element gecode_bool_element ortools_array_int_element ortools_array_var_int_element "
     "ortools_array_bool_element ortools_array_var_bool_element", "ioIi", "0213", element, 0, 3},
    {"choco_array_int_element_nonshifted choco_array_var_int_element_nonshifted choco_array_bool_element_nonshifted "
     "choco_array_var_bool_element_nonshifted", "ioIi", "0213", element, 0, 3},
    {"yuck_array_int_element yuck_array_bool_element", "oiIi", "1203", element, 0, 3},
    {"fzn_if_then_else_int fzn_if_then_else_var_int fzn_if_then_else_bool fzn_if_then_else_var_bool "
     "jacop_if_then_else_int jacop_if_then_else_bool yuck_if_then_else_int yuck_if_then_else_var_int "
     "yuck_if_then_else_bool yuck_if_then_else_var_bool", "I=Ii", NULL, if_then_else, 0, 2},
    {"fzn_maximum_arg_int fzn_maximum_arg_bool", "Ii", "0TT1", place_of_extremum, 0, 3},
    {"fzn_minimum_arg_int fzn_minimum_arg_bool", "Ii", "0TM1", place_of_extremum, 0, 3},
    {"gecode_maximum_arg_int", "Ii", "0FT1", place_of_extremum, 0, 3},
    {"gecode_minimum_arg_int", "Ii", "0FM1", place_of_extremum, 0, 3},
    {"gecode_maximum_arg_int_offset gecode_maximum_arg_bool_offset chuffed_maximum_arg_bool", "Ici", "01T2", place_of_extremum, 0, 3},
    {"gecode_minimum_arg_int_offset gecode_minimum_arg_bool_offset", "Ici", "01M2", place_of_extremum, 0, 3},
    {"ortools_arg_max_int ortools_arg_max_bool", "Iicc", "0231", place_of_extremum, 0, 3},
    {"gecode_int_element2d gecode_bool_element2d", "iiIkki", NULL, element2d, 0, 5},
    {"ortools_array_var_int_element2d", "iikkIi", "014235", element2d, 0, 5},
    {"bool_and", "iii", NULL, connective, -1, 2},
    {"bool_or", "iii", NULL, connective, 1, 2},
    {"bool_and", "ii", NULL, connective, -1, NO_RESULT},
    {"bool_or", "ii", NULL, connective, 1, NO_RESULT},
    {"array_bool_and", "Ii", NULL, connective, -1, 1},
    {"array_bool_or", "Ii", NULL, connective, 1, 1},
    {"array_bool_and", "I", NULL, connective, -1, NO_RESULT},
    {"array_bool_or", "I", NULL, connective, 1, NO_RESULT},
    {"bool_xor pumpkin_bool_xor", "iii", NULL, exclusive_or, 0, 2},
    {"array_bool_xor", "I", NULL, parity, 0, NO_RESULT},
    {"array_bool_xor", "Ii", NULL, parity, 0, 1},
    {"bool_clause huub_bool_clause", "II", NULL, clause, 0, NO_RESULT},
    {"set_in", "is", NULL, set_in, 0, NO_RESULT},
    {"set_card", "si", NULL, set_card, 0, 1},
    {"set_eq", "ss", NULL, set_comparison, IS_EQ, NO_RESULT},
    {"set_ne", "ss", NULL, set_comparison, IS_NE, NO_RESULT},
    {"set_subset", "ss", NULL, set_comparison, IS_LE, NO_RESULT},
    {"set_superset", "ss", NULL, set_comparison, IS_GE, NO_RESULT},
    {"set_union", "sss", NULL, set_operation, UNION, 2},
    {"set_intersect", "sss", NULL, set_operation, INTERSECTION, 2},
    {"set_diff", "sss", NULL, set_operation, DIFFERENCE, 2},
    {"set_symdiff", "sss", NULL, set_operation, SYMMETRIC_DIFFERENCE, 2},
    {"array_set_element array_var_set_element", "iSs", NULL, set_element, 0, 2},
    {"disjoint jacop_disjoint", "ss", NULL, disjoint, 0, NO_RESULT},
    {"fzn_all_disjoint", "S", NULL, disjoint, 0, NO_RESULT},
    {"array_set_partition fzn_partition_set jacop_partition_set", "Ss", NULL, disjoint, 0, NO_RESULT},
    {0},
};
/* clang-format on */

const Row *builtin_rows(void) {
    return ROWS;
}
