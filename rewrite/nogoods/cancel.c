/* Two moved decisions may each share a part of a sum with the same unknown one, as two nodes of a cut share
 * a neighbour. That neighbour cannot be at its worst for both, so their changes are added value by value. */
#include "rewrite/nogoods/cone.h"

enum { NEIGHBOUR_SPAN = 16, PAIRWISE_SIZE = 8, EDGE_LIMIT = 32 };

/* A part of the sum over one replaced and one unknown decision. */
typedef struct {
    Part part;
    uint32_t replaced, neighbour;
} Edge;

bool term_is_pairwise(const Store *store, const Term *term, size_t side) {
    return term->arity == 2 && term->size <= PAIRWISE_SIZE &&
           range_span(decision_bounds(store, term->support[side])) <= NEIGHBOUR_SPAN;
}

static bool is_replaced(const Cone *cone, uint32_t decision) {
    return cone->shift_of[problem_variable(cone->problem, decision)->id] != 0;
}

static int64_t edge_change(Cone *cone, const Edge *edge) {
    Shift shift = cone_shift(cone, problem_variable(cone->problem, edge->replaced));
    cone->values[edge->replaced] = shift.before.lo;
    int64_t before = term_value(edge->part.term, cone->values);
    cone->values[edge->replaced] = shift.after.lo;
    cone->work += 4 * (int64_t)edge->part.term->size;
    return checked_mul(edge->part.coef, term_value(edge->part.term, cone->values) - before);
}

/* The edges have one neighbour. */
static Range joint_change(Cone *cone, const Edge *edges, size_t count) {
    if (count == 1)
        return range_scale(cone_shift(cone, edges->part.term).change, edges->part.coef);
    Range change = {INFINITE, -INFINITE};
    VALUES_EACH (value, store_at(&cone->problem->store, edges->neighbour)->domain) {
        cone->values[edges->neighbour] = value;
        int64_t total = 0;
        for (size_t i = 0; i < count; i++)
            total = checked_add(total, edge_change(cone, &edges[i]));
        change = range_hull(change, is_infinite(total) ? ANY_VALUE : (Range){total, total});
    }
    return change;
}

static void insert_edge(Edge *edges, size_t count, Edge edge) {
    for (; count && edges[count - 1].neighbour > edge.neighbour; count--)
        edges[count] = edges[count - 1];
    edges[count] = edge;
}

void cone_cancel(Cone *cone, Shift *sum) {
    Edge edges[EDGE_LIMIT];
    size_t count = 0;
    Range change = {0, 0};
    LINKS_EACH (link, cone, sum) {
        Part part = sum->term->parts[link->slot];
        const uint32_t *support = part.term->support;
        size_t side = is_replaced(cone, support[0]);
        cone->work += 2;
        if (count < EDGE_LIMIT && term_is_pairwise(&cone->problem->store, part.term, side) &&
            !is_replaced(cone, support[side]))
            insert_edge(edges, count++, (Edge){part, support[!side], support[side]});
        else
            change = range_add(change, range_scale(cone_shift(cone, part.term).change, part.coef));
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && edges[end].neighbour == edges[first].neighbour)
            end++;
        change = range_add(change, joint_change(cone, edges + first, end - first));
    }
    sum->change = range_meet(sum->change, change);
}
