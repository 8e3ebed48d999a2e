/* How elements are drawn. Where the items are labels, which are only compared or looked up, their values are
 * not measured, so that the graph lets them be permuted in any way. */
#include "mappings/automorphism/drawing.h"

bool has_listed_index(const Drawing *drawing, const Term *term) {
    const Term *axes[2];
    return element_axes(term, axes) && is_listed(drawing, axes[0]) && is_listed(drawing, axes[1]);
}

bool is_label(const Drawing *drawing, const Term *term) {
    if (term->op != OP_ELEMENT)
        return is_listed(drawing, term);
    bool some = false;
    for (size_t i = 1; i < term->count; i++) {
        if (term_part(term, i)->op != OP_CONST && !is_listed(drawing, term_part(term, i)))
            return false;
        some |= term_part(term, i)->op != OP_CONST;
    }
    return some && has_listed_index(drawing, term);
}

/* A vertex for part `slot`, joined to `owner` and to the values that select it; NO_INDEX if none do. */
static uint32_t draw_item(Drawing *drawing, const Term *element, size_t slot, uint32_t owner) {
    const Term *axes[2];
    size_t count = element_axes(element, axes);
    if (count == 0)
        return NO_INDEX;
    int64_t columns = count == 2 ? range_span(axes[1]->bounds) : 1;
    int64_t first = count == 2 ? axes[0]->bounds.lo : element->constant;
    const int64_t values[] = {first + (int64_t)(slot - 1) / columns,
                              axes[1]->bounds.lo + (int64_t)(slot - 1) % columns};
    uint32_t points[2];
    for (size_t i = 0; i < count && i < COUNT_OF(points); i++) {
        points[i] = point_at(drawing->points, drawing->store, axes[i]->support[0], values[i]);
        if (points[i] == NO_INDEX)
            return NO_INDEX;
    }
    uint32_t item = graph_vertex(drawing->graph, ROLE_ITEM);
    graph_edge(drawing->graph, item, owner, ROLE_ITEM);
    for (size_t i = 0; i < count && i < COUNT_OF(points); i++) {
        hub_of(drawing, axes[i]);
        graph_edge(drawing->graph, item, points[i], ROLE_LABEL);
    }
    return item;
}

void draw_element(Drawing *drawing, const Term *element, Poles poles) {
    tint(drawing, poles.at[1], ROLE_ITEM, 0);
    for (size_t slot = 1; slot < element->count; slot++) {
        uint32_t item = draw_item(drawing, element, slot, poles.at[1]);
        if (item != NO_INDEX)
            join(drawing, item, term_part(element, slot), true, ROLE_ENTRY, centre_of(element));
    }
}

static int64_t distance_at(const Term *function, int64_t argument, int64_t base) {
    return abs64(term_compute(function, &argument) - base);
}

static void draw_function_from(Drawing *drawing, const Term *function, uint32_t pole, int64_t base) {
    const Term *element = term_part(function, 0);
    tint(drawing, pole, ROLE_ENTRY, 1);
    for (size_t slot = 1; slot < element->count && !drawing_is_full(drawing); slot++) {
        const Term *x = term_part(element, slot);
        uint32_t item = draw_item(drawing, element, slot, pole);
        if (item != NO_INDEX && x->op == OP_CONST)
            tint(drawing, item, ROLE_ENTRY, (uint64_t)distance_at(function, x->constant, base));
        if (item == NO_INDEX || x->op == OP_CONST)
            continue;
        graph_edge(drawing->graph, item, hub_of(drawing, x), ROLE_ENTRY);
        VALUES_EACH (v, store_at(drawing->store, x->support[0])->domain)
            if (distance_at(function, v, base))
                graph_edge(drawing->graph, item, point_at(drawing->points, drawing->store, x->support[0], v),
                           tagged(ROLE_ENTRY, (uint64_t)distance_at(function, v, base)));
    }
}

/* From the bound that the results are nearer to, or from both. */
void draw_function_of_label(Drawing *drawing, const Term *function, Poles poles) {
    Range labels = term_part(function, 0)->bounds;
    int64_t balance = 0;
    for (int64_t v = labels.lo; v <= labels.hi && v - labels.lo < SMALL_SPAN; v++)
        balance += sign64(distance_at(function, v, function->bounds.lo) -
                          distance_at(function, v, function->bounds.hi));
    if (balance <= 0)
        draw_function_from(drawing, function, poles.at[1], function->bounds.lo);
    if (balance >= 0)
        draw_function_from(drawing, function, poles.at[0], function->bounds.hi);
}

static const Term *some_decision(const Term *label) {
    size_t slot = 1;
    while (label->op == OP_ELEMENT && term_part(label, slot)->op == OP_CONST)
        slot++;
    return label->op == OP_ELEMENT ? term_part(label, slot) : label;
}

static void join_label(Drawing *drawing, uint32_t vertex, const Term *label, const Term *other) {
    if (label->op == OP_VAR) {
        join_compared(drawing, vertex, label, other, ROLE_EQUAL);
        return;
    }
    uint32_t side = graph_vertex(drawing->graph, ROLE_EQUAL);
    graph_edge(drawing->graph, vertex, side, ROLE_EQUAL);
    for (size_t slot = 1; slot < label->count && !drawing_is_full(drawing); slot++) {
        const Term *x = term_part(label, slot);
        uint32_t item = draw_item(drawing, label, slot, side);
        if (item != NO_INDEX && x->op == OP_CONST)
            VEC_PUSH(&drawing->shared, (SharedValue){item, other->support[0], x->constant});
        else if (item != NO_INDEX)
            join_compared(drawing, item, x, other, ROLE_EQUAL);
    }
}

void draw_equation(Drawing *drawing, const Term *sides, uint32_t vertex) {
    for (size_t i = 0; i < 2; i++)
        join_label(drawing, vertex, term_part(sides, i), some_decision(term_part(sides, 0)));
}
