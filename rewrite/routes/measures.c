/* The sums of costs of arcs that the objective and the constraints depend on, and in which direction. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

enum { MEASURE_LIMIT = 16, VISIT_LIMIT = 4096 };

typedef struct {
    Arcs *arcs;
    uint32_t constraint;
    int64_t visits;
} Reader;

static bool is_on_tour(const Arcs *arcs, const Term *term) {
    return arcs->tour_decision[term->id] != NO_INDEX;
}

static bool is_cost(const Arcs *arcs, const Term *term) {
    return is_on_tour(arcs, term) && term->is_expressible && term_is_unary(arcs->store, term);
}

/* Counted from the lower bound of the term, which keeps them small. */
static void add_costs(const Arcs *arcs, Part part, int64_t *costs) {
    uint32_t decision = part.term->support[0];
    size_t node = arcs->node_of[decision];
    const TourNode *nodes = arcs->tour->nodes;
    bool leaves = nodes[node].successor == decision;
    for (size_t other = 0; other < arcs->count; other++) {
        size_t from = leaves ? node : other;
        size_t to = leaves ? other : node;
        arcs->store->valuation.items[decision] = leaves ? nodes[to].entry : nodes[from].exit;
        if (arc_exists(arcs, from, to))
            costs[from * arcs->count + to] +=
                part.coef * (term_value(part.term, arcs->store->valuation.items) - part.term->bounds.lo);
    }
    arcs->store->work += (int64_t)arcs->count;
}

/* Of the parts of a sum that are costs, or of one cost. NULL if there are none. */
static int64_t *costs_in(const Arcs *arcs, const Term *term) {
    int64_t *costs = NULL;
    for (size_t i = 0; i < (term->op == OP_SUM ? term->count : 1); i++) {
        Part part = term->op == OP_SUM ? term->parts[i] : (Part){term, 1};
        if (!is_cost(arcs, part.term))
            continue;
        costs = costs ? costs : ARENA_NEW(arcs->arena, int64_t, arcs->count * arcs->count);
        add_costs(arcs, part, costs);
    }
    return costs;
}

/* Whether the term moves only in `direction` if the measures that this adds do. */
static bool read_term(Reader *reader, const Term *term, int direction, bool is_objective) {
    Arcs *arcs = reader->arcs;
    if (!is_on_tour(arcs, term))
        return true;
    if (++reader->visits > VISIT_LIMIT || arcs->measures.count > MEASURE_LIMIT)
        return false;
    bool has_costs = term->op == OP_SUM || is_cost(arcs, term);
    if (has_costs && !term->is_expressible)
        return false;
    int64_t *costs = has_costs ? costs_in(arcs, term) : NULL;
    if (costs)
        VEC_PUSH(&arcs->measures, (Measure){costs, direction, is_objective, reader->constraint});
    for (size_t i = 0; i < term->count && (term->op == OP_SUM || !has_costs); i++)
        if (!(has_costs && is_cost(arcs, term_part(term, i))) &&
            !read_term(reader, term_part(term, i), direction * term_monotonicity(term, i), false))
            return false;
    return true;
}

/* Bounds of a sum on any circuit, by the arcs that exist. They can be narrower than those of the term. */
static Range range_on_circuits(const Arcs *arcs, const Term *sum) {
    int64_t *costs =
        sum->op == OP_SUM && sum->is_expressible && term_is_global(arcs->tour->circuit, GLOBAL_CIRCUIT)
            ? costs_in(arcs, sum)
            : NULL;
    if (!costs)
        return sum->bounds;
    Range total = {sum->constant, sum->constant};
    for (size_t i = 0; i < sum->count; i++) {
        Range bounds = term_part(sum, i)->bounds;
        bounds.hi = is_cost(arcs, term_part(sum, i)) ? bounds.lo : bounds.hi;
        total = range_add(total, range_scale(bounds, sum->parts[i].coef));
    }
    for (size_t from = 0; from < arcs->count; from++) {
        Range row = {INFINITE, -INFINITE};
        for (size_t to = 0; to < arcs->count; to++)
            if (arc_exists(arcs, from, to))
                row =
                    range_hull(row, (Range){costs[from * arcs->count + to], costs[from * arcs->count + to]});
        total = range_add(total, range_sound(row));
    }
    return total;
}

static bool read_constraint(Reader *reader, const Term *constraint) {
    if (constraint->op != OP_IN || term_set(constraint).count != 1 ||
        reader->arcs->measures.count > MEASURE_LIMIT)
        return read_term(reader, constraint, 1, false);
    Range allowed = term_set(constraint).ranges[0];
    Range range = range_meet(term_part(constraint, 0)->bounds,
                             range_on_circuits(reader->arcs, term_part(constraint, 0)));
    int direction = (range.lo < allowed.lo) - (range.hi > allowed.hi);
    return range_within(range, allowed) || read_term(reader, term_part(constraint, 0), direction, false);
}

bool measures_read(Arcs *arcs) {
    const Problem *problem = arcs->problem;
    Reader reader = {arcs, NO_INDEX, 0};
    if (problem->objective && !read_term(&reader, problem->objective, -1, true))
        return false;
    for (reader.constraint = 0; reader.constraint < problem->constraints.count; reader.constraint++) {
        if (arcs->uses[reader.constraint] == USE_MANY_ARCS &&
            !read_constraint(&reader, problem->constraints.items[reader.constraint].term)) {
            arcs->blocker = reader.constraint;
            return false;
        }
    }
    return true;
}

static bool is_inner_arc(const Arcs *arcs, size_t from, size_t to) {
    return !is_depot(arcs, from) && !is_depot(arcs, to) && arc_exists(arcs, from, to);
}

/* Finds a constant for each row that is reached from `from`, such that cost(a, b) - row[a] = cost(b, a) -
 * row[b]. False if there are none. */
static bool spread_rows(const Arcs *arcs, const int64_t *costs, int64_t *rows, bool *known, size_t from) {
    known[from] = true;
    for (size_t to = 0; to < arcs->count; to++) {
        int64_t row = rows[from] + costs[to * arcs->count + from] - costs[from * arcs->count + to];
        if (!is_inner_arc(arcs, from, to) || (known[to] && rows[to] == row))
            continue;
        if (known[to])
            return false;
        rows[to] = row;
        if (!spread_rows(arcs, costs, rows, known, to))
            return false;
    }
    return true;
}

/* Every tour leaves each of its nodes once, so a constant in a row changes no comparison of tours. */
static bool balance(const Arcs *arcs, int64_t *costs) {
    int64_t rows[SMALL_SPAN] = {0};
    bool known[SMALL_SPAN] = {false};
    for (size_t node = 0; node < arcs->count; node++)
        if (!known[node] && !spread_rows(arcs, costs, rows, known, node))
            return false;
    for (size_t arc = 0; arc < arcs->count * arcs->count; arc++)
        costs[arc] -= rows[arc / arcs->count];
    return true;
}

bool measures_balance(Arcs *arcs) {
    VEC_EACH (measure, &arcs->measures) {
        arcs->store->work += (int64_t)arcs->count;
        if (!balance(arcs, measure->costs)) {
            arcs->blocker = measure->constraint;
            return false;
        }
    }
    return true;
}
