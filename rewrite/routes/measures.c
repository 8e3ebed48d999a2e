/* The sums of costs of arcs that the objective and the constraints depend on, and in which direction. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

enum { MEASURE_LIMIT = 32, VISIT_LIMIT = 4096 };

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

/* Whether the term is a cost of a node's arc that depends on the node's vehicle too. */
static bool is_vehicle_cost(const Arcs *arcs, const Term *term) {
    uint32_t decision = arcs->tour_decision[term->id];
    if (!arcs->vehicles || decision >= SEVERAL || term->arity != 2 || !term->is_expressible ||
        term->size == UINT8_MAX)
        return false;
    return arcs->vehicles[arcs->node_of[decision]].out ==
           problem_variable(arcs->problem, term->support[term->support[0] == decision]);
}

/* Counted from the lower bound of the term, which keeps them small. */
static void add_costs(const Arcs *arcs, Part part, int64_t *costs) {
    uint32_t decision = arcs->tour_decision[part.term->id];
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

/* A term that is no sum counts as a sum of itself. */
static size_t part_count(const Term *term) {
    return term->op == OP_SUM ? term->count : 1;
}

static Part part_of(const Term *term, size_t i) {
    return term->op == OP_SUM ? term->parts[i] : (Part){term, 1};
}

/* Of the parts that are costs, and unless `vehicle` is NULL of those that are costs on its route. NULL if
 * there are none. */
static int64_t *costs_in(const Arcs *arcs, const Term *term, const Term *vehicle) {
    int64_t *costs = NULL;
    for (size_t i = 0; i < part_count(term); i++) {
        Part part = part_of(term, i);
        bool on_route = vehicle && is_vehicle_cost(arcs, part.term);
        if (!on_route && !is_cost(arcs, part.term))
            continue;
        const Term *label =
            on_route ? arcs->vehicles[arcs->node_of[arcs->tour_decision[part.term->id]]].out : NULL;
        if (label && !intset_contains(store_at(arcs->store, label->support[0])->domain, vehicle->constant))
            return NULL;
        if (label)
            arcs->store->valuation.items[label->support[0]] = vehicle->constant;
        costs = costs ? costs : ARENA_NEW(arcs->arena, int64_t, arcs->count * arcs->count);
        add_costs(arcs, part, costs);
    }
    return costs;
}

static const Term *total_of(const Arcs *arcs, const Term *term) {
    Sum total = sum_begin(arcs->store);
    for (size_t i = 0; i < part_count(term); i++)
        if (is_cost(arcs, part_of(term, i).term))
            sum_add(&total, part_of(term, i).coef, part_of(term, i).term);
    return sum_end(&total);
}

static bool costs_nothing(const Arcs *arcs, const Measure *measure) {
    for (size_t arc = 0; arc < arcs->count * arcs->count; arc++)
        if (measure->costs[arc] && measure_applies(arcs, measure, arc / arcs->count, arc % arcs->count))
            return false;
    return true;
}

/* A reversal stays within one route, so the sum is one measure for each vehicle. */
static bool add_by_vehicle(Reader *reader, const Term *sum, int direction) {
    Arcs *arcs = reader->arcs;
    for (size_t depot = 0; depot < arcs->count; depot++) {
        if (!is_depot(arcs, depot))
            continue;
        ArenaMark mark = arena_mark(arcs->arena);
        const Term *vehicle = arcs->vehicles[depot].out;
        Measure measure = {costs_in(arcs, sum, vehicle), direction, false, reader->constraint,
                           .vehicle = vehicle};
        reader->visits += (int64_t)arcs->count / 8;
        if (!measure.costs || reader->visits > VISIT_LIMIT || arcs->measures.count > MEASURE_LIMIT)
            return false;
        if (costs_nothing(arcs, &measure))
            arena_rewind(arcs->arena, mark);
        else
            VEC_PUSH(&arcs->measures, measure);
    }
    return true;
}

static bool add_measures(Reader *reader, const Term *term, int direction, bool is_objective) {
    Arcs *arcs = reader->arcs;
    for (size_t i = 0; i < part_count(term); i++)
        if (is_vehicle_cost(arcs, part_of(term, i).term))
            return add_by_vehicle(reader, term, direction);
    int64_t *costs = costs_in(arcs, term, NULL);
    if (costs)
        VEC_PUSH(&arcs->measures, (Measure){costs, direction, is_objective, reader->constraint,
                                            .total = total_of(arcs, term)});
    return true;
}

/* Whether the term moves only in `direction` if the measures that this adds do. */
static bool read_term(Reader *reader, const Term *term, int direction, bool is_objective) {
    Arcs *arcs = reader->arcs;
    if (!is_on_tour(arcs, term))
        return true;
    if (++reader->visits > VISIT_LIMIT || arcs->measures.count > MEASURE_LIMIT)
        return false;
    bool has_costs = term->op == OP_SUM || is_cost(arcs, term);
    if (has_costs && (!term->is_expressible || !add_measures(reader, term, direction, is_objective)))
        return false;
    for (size_t i = 0; i < term->count && (term->op == OP_SUM || !has_costs); i++) {
        const Term *part = term_part(term, i);
        if (!(has_costs && (is_cost(arcs, part) || is_vehicle_cost(arcs, part))) &&
            !read_term(reader, part, direction * term_monotonicity(term, i), false))
            return false;
    }
    return true;
}

/* Bounds of a sum on any circuit, by the arcs that exist. They can be narrower than those of the term. */
static Range range_on_circuits(const Arcs *arcs, const Term *sum) {
    int64_t *costs =
        sum->op == OP_SUM && sum->is_expressible && term_is_global(arcs->tour->circuit, GLOBAL_CIRCUIT)
            ? costs_in(arcs, sum, NULL)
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

bool has_foreign_sum(const Arcs *arcs, const Order *order) {
    VEC_EACH (sum, &order->sums)
        for (size_t i = 0; *sum != arcs->length && i < (*sum)->count; i++)
            if (arcs->node_of[term_part(*sum, i)->support[0]] != NO_INDEX)
                return true;
    return false;
}

/* A bound on the objective adds nothing to the order. */
static bool is_in_objective(const Arcs *arcs, const Measure *measure) {
    VEC_EACH (other, &arcs->measures)
        if (other->is_objective &&
            term_affine(arcs->store, other->total).core == term_affine(arcs->store, measure->total).core)
            return true;
    return false;
}

void measures_break_ties(Arcs *arcs, Order *order) {
    Store *store = arcs->store;
    if (has_foreign_sum(arcs, order))
        return;
    const Term *length = store->zero;
    VEC_EACH (measure, &arcs->measures) {
        measure->breaks_ties = measure->total && measure->direction && !is_in_objective(arcs, measure);
        if (measure->breaks_ties)
            length = term_add(store, length, term_linear(store, -measure->direction, measure->total, 0));
    }
    /* Without its constant, a sum of one part may be no sum. */
    length = term_linear(store, 1, length, length->op == OP_SUM ? -length->constant : 0);
    if (length->op == OP_SUM && length->is_expressible && !store->overflow) {
        arcs->length = length;
        VEC_PUSH(&order->sums, length);
    }
    store->overflow = false;
}
