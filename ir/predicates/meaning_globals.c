/* Globals that stay whole. Constants among their variables are split off, as they would hide symmetries. */
#include "ir/predicates/meanings.h"
#include "ir/term/globals.h"

static const Term *global_over(Store *store, GlobalKind kind, const Term *const *items, size_t count) {
    const Term *list = term_list(store, items, count);
    return term_global(store, kind, &list, 1);
}

const Term *holds_all_different(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument(arguments, 0)->count;
    const Term **x = argument_terms(arguments, 0);
    Range *taken = ARENA_NEW(&store->scratch, Range, count);
    size_t free_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (x[i]->op == OP_CONST)
            taken[i - free_count] = x[i]->bounds;
        else
            x[free_count++] = x[i];
    }
    IntSet constants = intset_of_ranges(&store->scratch, taken, count - free_count);
    if (intset_size(constants) < (int64_t)(count - free_count))
        return store->zero;
    IntSet rest = intset_complement(&store->scratch, constants, ANY_VALUE);
    const Term **conditions = scratch_terms(store, free_count + 1);
    for (size_t i = 0; i < free_count; i++)
        conditions[i] = term_in(store, x[i], rest);
    conditions[free_count] = free_count < 2    ? store->one
                             : free_count == 2 ? term_ne(store, x[0], x[1])
                                               : global_over(store, GLOBAL_ALL_DIFFERENT, x, free_count);
    return term_extremum(store, OP_MIN, conditions, free_count + 1);
}

/* The list of [x, label] for the x that are not NULL. */
static const Term *labelled(Store *store, const Term **x, size_t count, int64_t first) {
    const Term **pairs = scratch_terms(store, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (x[i])
            pairs[kept++] =
                term_list(store, (const Term *[]){x[i], term_const(store, first + (int64_t)i)}, 2);
    return term_list(store, pairs, kept);
}

const Term *holds_inverse(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument(arguments, 0)->count;
    const Term **sides[] = {argument_terms(arguments, 0), argument_terms(arguments, 2)};
    int64_t first[2];
    if (!argument_first(arguments, 1, count, &first[0]) || !argument_first(arguments, 3, count, &first[1]))
        return NULL;
    const Term **conditions = scratch_terms(store, count + 1);
    size_t fixed = 0;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < count; i++) {
            if (!sides[side][i] || sides[side][i]->op != OP_CONST)
                continue;
            int64_t j = sides[side][i]->constant - first[!side];
            if (j < 0 || j >= (int64_t)count || !sides[!side][j])
                return store->zero;
            conditions[fixed++] =
                term_eq(store, sides[!side][j], term_const(store, first[side] + (int64_t)i));
            sides[side][i] = sides[!side][j] = NULL;
        }
    }
    const Term *lists[] = {labelled(store, sides[0], count, first[0]),
                           labelled(store, sides[1], count, first[1])};
    conditions[fixed] = fixed == count ? store->one : term_global(store, GLOBAL_INVERSE, lists, 2);
    return term_extremum(store, OP_MIN, conditions, fixed + 1);
}

const Term *holds_circuit(const Arguments *arguments) {
    size_t count = argument(arguments, 0)->count;
    int64_t first;
    if (count < 2 || !argument_first(arguments, 1, count, &first))
        return NULL;
    const Term *nodes = labelled(arguments->store, argument_terms(arguments, 0), count, first);
    return term_global(arguments->store, argument_variant(arguments) ? GLOBAL_SUBCIRCUIT : GLOBAL_CIRCUIT,
                       &nodes, 1);
}

const Term *value_arc_cost(const Arguments *arguments, int64_t result) {
    size_t count = argument_length(arguments, 0);
    const Data *costs = argument_data(arguments, 2);
    if (costs->count != count * count)
        return NULL;
    const Term *successor = problem_term(arguments->problem, &argument(arguments, 0)->items[result]);
    return term_lookup(arguments->store, successor, 0,
                       store_data(arguments->store, costs->values + (size_t)result * count, count));
}

const Term *value_tour_cost(const Arguments *arguments, int64_t result) {
    (void)result;
    size_t count = argument_length(arguments, 0);
    const Term **costs = scratch_terms(arguments->store, count);
    for (size_t i = 0; i < count; i++) {
        costs[i] = value_arc_cost(arguments, (int64_t)i);
        if (!costs[i])
            return NULL;
    }
    return term_total(arguments->store, costs, count);
}

const Term *holds_costed_circuit(const Arguments *arguments) {
    const Term *circuit = holds_circuit(arguments);
    const Term *total = circuit ? value_tour_cost(arguments, 0) : NULL;
    return total ? term_and(arguments->store, circuit,
                            term_eq(arguments->store, total, argument_term(arguments, 3)))
                 : NULL;
}

/* One tuple of `width` fields for each index; fields past the arrays among the roles are 1. */
static const Term **tuples(const Arguments *arguments, size_t width) {
    const Term **columns[4] = {NULL};
    for (size_t field = 0; field < width && argument(arguments, field)->kind == EXPR_ARRAY; field++)
        columns[field] = argument_terms(arguments, field);
    size_t count = argument(arguments, 0)->count;
    const Term **items = scratch_terms(arguments->store, count);
    for (size_t i = 0; i < count; i++) {
        const Term *fields[4];
        for (size_t field = 0; field < width; field++)
            fields[field] = columns[field] ? columns[field][i] : arguments->store->one;
        items[i] = term_list(arguments->store, fields, width);
    }
    return items;
}

/* Whether the item of an array argument is declared not to be negative. That domain is a constraint. */
static bool is_declared_natural(const Arguments *arguments, size_t role, size_t index) {
    const Expr *array = argument(arguments, role);
    const Expr *item =
        array->kind == EXPR_ARRAY ? problem_resolve(arguments->problem, &array->items[index]) : array;
    return item->kind == EXPR_DECL && intset_bounds(arguments->problem->domains[item->decl]).lo >= 0;
}

/* The least value that any tuple may have in a field. The bounds of a term such as end - start know less than
 * the domain of its variable. */
static int64_t least(const Arguments *arguments, const Term **items, size_t count, size_t field) {
    int64_t result = INFINITE;
    for (size_t i = 0; i < count; i++) {
        int64_t lo = term_part(items[i], field)->bounds.lo;
        result = min64(result, lo < 0 && is_declared_natural(arguments, field, i) ? 0 : lo);
    }
    return result;
}

static const Term *cumulative(const Arguments *arguments, const Term **tasks, const Term *capacity) {
    Store *store = arguments->store;
    size_t count = argument(arguments, 0)->count;
    int64_t shortest = least(arguments, tasks, count, 1);
    if (shortest < 0 || least(arguments, tasks, count, 2) < 0 || capacity->bounds.lo < 0)
        return NULL;
    /* Whether Gecode allows a task of duration 0 inside another depends on all the demands. */
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (shortest == 0 || term_part(tasks[i], 2) != store->zero)
            tasks[kept++] = tasks[i];
    return term_global(store, GLOBAL_CUMULATIVE, (const Term *[]){term_list(store, tasks, kept), capacity},
                       2);
}

const Term *holds_cumulative(const Arguments *arguments) {
    return cumulative(arguments, tuples(arguments, 3), argument_term(arguments, 3));
}

/* An absent task demands nothing. Solvers disagree on optional tasks of duration 0, and on those that cannot
 * fit. */
const Term *holds_optional_tasks(const Arguments *arguments) {
    size_t count = argument_length(arguments, 0);
    const Term **tasks = tuples(arguments, 3);
    const Term **demands = arguments->count > 4 ? argument_terms(arguments, 4) : NULL;
    for (size_t i = 0; demands && i < count; i++) {
        if (demands[i]->bounds.lo < 0 || demands[i]->bounds.hi > argument_term(arguments, 3)->bounds.lo)
            return NULL;
        const Term *fields[] = {term_part(tasks[i], 0), term_part(tasks[i], 1),
                                term_binary(arguments->store, OP_TIMES, term_part(tasks[i], 2), demands[i])};
        tasks[i] = term_list(arguments->store, fields, COUNT_OF(fields));
    }
    return least(arguments, tasks, count, 1) < 1 ? NULL
                                                 : cumulative(arguments, tasks, argument_term(arguments, 3));
}

/* By the declared domains, which are what the solver sees. */
static bool may_be_zero(const Arguments *arguments, size_t role) {
    const Expr *array = argument(arguments, role);
    for (size_t i = 0; i < array->count; i++) {
        const Expr *item = problem_resolve(arguments->problem, &array->items[i]);
        if (item->kind == EXPR_DECL ? intset_contains(arguments->problem->domains[item->decl], 0)
                                    : item->value == 0)
            return true;
    }
    return false;
}

/* Gecode picks a propagator by the domains that it finds when it posts, and its propagators disagree on tasks
 * of duration 0. So any addition that narrows a demand or the capacity may take solutions from the model. */
const Term *holds_cumulatives(const Arguments *arguments) {
    bool is_fixed = argument_data(arguments, 2) && argument(arguments, 3)->kind == EXPR_INT;
    if (!is_fixed && may_be_zero(arguments, 1))
        arguments->problem->refusal = "additions could change how Gecode treats tasks of duration 0";
    return holds_cumulative(arguments);
}

const Term *holds_disjunctive(const Arguments *arguments) {
    if (argument_term(arguments, 2)->op != OP_CONST)
        return NULL;
    if (argument_term(arguments, 2) == arguments->store->zero)
        return cumulative(arguments, tuples(arguments, 3), arguments->store->one);
    size_t count = argument(arguments, 0)->count;
    const Term **tasks = tuples(arguments, 2);
    return least(arguments, tasks, count, 1) < 0
               ? NULL
               : global_over(arguments->store, GLOBAL_DISJUNCTIVE, tasks, count);
}

const Term *holds_no_overlap(const Arguments *arguments) {
    size_t count = argument(arguments, 0)->count;
    const Term **boxes = tuples(arguments, 4);
    /* Only boxes without an area tell the strict form from the other. */
    int64_t smallest = argument_term(arguments, 4) != arguments->store->one;
    if (least(arguments, boxes, count, 1) < smallest || least(arguments, boxes, count, 3) < smallest)
        return NULL;
    return global_over(arguments->store, GLOBAL_NO_OVERLAP, boxes, count);
}

/* For each symbol from 0 to S + 1, the first one with the same transitions; 0 for those out of range. */
static const Data *symbol_classes(Store *store, const Data *next, size_t symbols) {
    int64_t *classes = ARENA_NEW(&store->scratch, int64_t, symbols + 2);
    for (size_t s = 0; s < symbols; s++) {
        size_t like = symbols > SMALL_SPAN ? s : 0;
        for (size_t row = 0; row < next->count && like < s;) {
            bool same = next->values[row + like] == next->values[row + s];
            row = same ? row + symbols : 0;
            like += !same;
            store->work++;
        }
        classes[s + 1] = (int64_t)like + 1;
    }
    return store_data(store, classes, symbols + 2);
}

const Term *holds_regular(const Arguments *arguments) {
    Store *store = arguments->store;
    int64_t header[] = {argument(arguments, 1)->value, argument(arguments, 2)->value,
                        argument(arguments, 4)->value};
    const Data *next = argument_data(arguments, 3);
    int64_t states = header[0];
    if (header[1] < 1 || header[2] < 1 || header[2] > states || checked_mul(states, header[1]) != next->count)
        return NULL;
    size_t size = COUNT_OF(header) + next->count + (size_t)states;
    int64_t *automaton = ARENA_NEW(&store->scratch, int64_t, size);
    int64_t *at = automaton;
    for (size_t i = 0; i < COUNT_OF(header); i++)
        *at++ = header[i];
    for (size_t i = 0; i < next->count; i++) {
        if (next->values[i] < 0 || next->values[i] > states)
            return NULL;
        *at++ = next->values[i];
    }
    for (int64_t state = 1; state <= states; state++)
        *at++ = intset_contains(expr_set(argument(arguments, 5)), state);
    const Data *classes = symbol_classes(store, next, (size_t)header[1]);
    const Term **x = argument_terms(arguments, 0);
    for (size_t i = 0; i < argument(arguments, 0)->count; i++)
        x[i] = term_lookup(store, x[i], 0, classes);
    const Term *parts[] = {term_list(store, x, argument(arguments, 0)->count),
                           term_opaque(store, 0, automaton, size)};
    return term_global(store, GLOBAL_REGULAR, parts, 2);
}
