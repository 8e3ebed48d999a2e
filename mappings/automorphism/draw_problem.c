/* The graph of a problem: its decisions, and the terms under its constraints and its objective. */
#include "base/partition.h"
#include "mappings/automorphism/drawing.h"

uint64_t hash_centred(IntSet set, uint64_t centre, bool positive) {
    uint64_t hash = 0;
    for (size_t i = 0; i < set.count; i++) {
        uint64_t ends[] = {2 * (uint64_t)set.ranges[i].lo - centre, 2 * (uint64_t)set.ranges[i].hi - centre};
        hash += positive ? tagged(ends[0], ends[1]) : tagged(-ends[1], -ends[0]);
    }
    return hash;
}

bool is_listed(const Drawing *drawing, const Term *term) {
    return term->op == OP_VAR && drawing->points->of[term->support[0]].slots;
}

uint32_t hub_of(Drawing *drawing, const Term *decision) {
    uint32_t *hub = &drawing->hubs[decision->support[0]];
    if (*hub)
        return *hub;
    *hub = graph_vertex(drawing->graph, ROLE_HUB);
    for (uint32_t i = 0; i < drawing->points->of[decision->support[0]].count; i++)
        graph_edge(drawing->graph, *hub, drawing->points->of[decision->support[0]].first + i, ROLE_HUB);
    return *hub;
}

/* Values that are used as numbers can only be mirrored. */
static void measure_values(Drawing *drawing, const Term *x) {
    uint32_t last = NO_INDEX;
    VALUES_EACH (v, store_at(drawing->store, x->support[0])->domain) {
        uint32_t point = point_at(drawing->points, drawing->store, x->support[0], v);
        tint(drawing, point, ROLE_VALUE, (uint64_t)abs64(2 * v - x->bounds.lo - x->bounds.hi));
        if (last != NO_INDEX)
            graph_edge(drawing->graph, last, point, ROLE_NEXT);
        last = point;
    }
}

static Poles poles_of_decision(Drawing *drawing, const Term *x) {
    uint32_t decision = x->support[0];
    Poles poles = {{point_at(drawing->points, drawing->store, decision, x->bounds.lo),
                    point_at(drawing->points, drawing->store, decision, x->bounds.hi)}};
    if (drawing->measured[decision])
        return poles;
    drawing->measured[decision] = true;
    if (is_listed(drawing, x)) {
        hub_of(drawing, x);
        measure_values(drawing, x);
        return poles;
    }
    graph_edge(drawing->graph, poles.at[0], poles.at[1], ROLE_POLES);
    for (size_t i = 0; i < 2; i++)
        tint(drawing, poles.at[i], ROLE_POLES,
             hash_centred(store_at(drawing->store, decision)->domain, centre_of(x), i));
    return poles;
}

static Poles poles_of(Drawing *drawing, const Term *core) {
    if (core->op == OP_VAR)
        return poles_of_decision(drawing, core);
    while (drawing->drawn.count <= core->id)
        VEC_PUSH(&drawing->drawn, 0);
    uint32_t first = drawing->drawn.items[core->id];
    if (first)
        return (Poles){{first, first + 1}};
    first = drawing->drawn.items[core->id] = graph_vertex(drawing->graph, ROLE_POLES);
    Poles poles = {{first, graph_vertex(drawing->graph, ROLE_POLES)}};
    graph_edge(drawing->graph, poles.at[0], poles.at[1], ROLE_POLES);
    if (!drawing_is_full(drawing))
        draw_term(drawing, core, poles);
    return poles;
}

/* `vertex` is NO_INDEX to colour the term instead. */
void join_scaled(Drawing *drawing, uint32_t vertex, const Term *term, bool positive, uint64_t role) {
    if (term->op == OP_CONST || term->op == OP_OPAQUE) {
        if (vertex != NO_INDEX)
            tint(drawing, vertex, role, term->op == OP_OPAQUE ? term->id : 0);
        return;
    }
    if (drawing_is_full(drawing))
        return;
    /* A wide sum with many uses is normalised anew for each. */
    drawing->limit -= term->op == OP_SUM && drawing->limit > term->count ? term->count / 8 : 0;
    Affine form = term_affine(drawing->store, term);
    uint32_t pole = poles_of(drawing, form.core).at[positive == (form.scale > 0)];
    if (vertex == NO_INDEX)
        tint(drawing, pole, role, 0);
    else
        graph_edge(drawing->graph, vertex, pole, tagged(role, (uint64_t)abs64(form.scale)));
}

void join(Drawing *drawing, uint32_t vertex, const Term *term, bool positive, uint64_t role,
          uint64_t origin) {
    uint64_t offset = centre_of(term) - origin;
    join_scaled(drawing, vertex, term, positive, tagged(role, positive ? offset : -offset));
}

void join_compared(Drawing *drawing, uint32_t vertex, const Term *decision, const Term *other, Role role) {
    graph_edge(drawing->graph, vertex, hub_of(drawing, decision), role);
    drawing->compared[decision->support[0]] = true;
    partition_join(drawing->families, decision->support[0], other->support[0]);
}

/* Decisions that are compared with one another share one vertex for each value. */
static void draw_shared_values(Drawing *drawing, Arena *arena) {
    size_t count = drawing->store->decisions.count;
    Range *hulls = ARENA_NEW(arena, Range, count);
    uint32_t **vertices = ARENA_NEW(arena, uint32_t *, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t family = partition_find(drawing->families, i);
        Range bounds = decision_bounds(drawing->store, i);
        hulls[family] = family == i ? bounds : range_hull(hulls[family], bounds);
    }
    for (uint32_t i = 0; i < drawing->points->all.count; i++) {
        Point point = drawing->points->all.items[i];
        if (drawing->compared[point.decision])
            VEC_PUSH(&drawing->shared, (SharedValue){i, point.decision, point.value});
    }
    VEC_EACH (shared, &drawing->shared) {
        uint32_t family = partition_find(drawing->families, shared->decision);
        if (range_span(hulls[family]) > SMALL_AREA ||
            !range_within((Range){shared->value, shared->value}, hulls[family]))
            continue;
        if (!vertices[family])
            vertices[family] = ARENA_NEW(arena, uint32_t, (size_t)range_span(hulls[family]));
        uint32_t *vertex = &vertices[family][shared->value - hulls[family].lo];
        *vertex = *vertex ? *vertex : graph_vertex(drawing->graph, ROLE_VALUE);
        graph_edge(drawing->graph, *vertex, shared->vertex, ROLE_VALUE);
    }
}

/* A decision that only occurs in what is left out could be exchanged with anything, to no purpose. */
static void fix_idle_points(Drawing *drawing) {
    for (uint32_t i = 0; i < drawing->points->all.count; i++) {
        uint32_t decision = drawing->points->all.items[i].decision;
        if (!store_at(drawing->store, decision)->movable ||
            !(drawing->hubs[decision] || drawing->measured[decision]))
            tint(drawing, i, ROLE_FIXED, i);
    }
}

bool graph_of_problem(Graph *graph, Problem *problem, const Points *points, Outline outline, size_t limit) {
    Store *store = &problem->store;
    StoreMark mark = store_mark(store);
    Arena arena = {0};
    size_t decisions = store->decisions.count;
    Drawing drawing = {.graph = graph,
                       .store = store,
                       .points = points,
                       .limit = limit,
                       .hubs = ARENA_NEW(&arena, uint32_t, decisions),
                       .measured = ARENA_NEW(&arena, bool, decisions),
                       .compared = ARENA_NEW(&arena, bool, decisions),
                       .families = partition_new(&arena, decisions)};
    graph->point_count = points->all.count;
    for (size_t i = 0; i < points->all.count; i++)
        graph_vertex(graph, tagged(ROLE_VALUE, ~(uint64_t)outline.pins[i]));
    for (size_t i = 0; i < problem->constraints.count; i++)
        if (!outline.left_out || !outline.left_out[i])
            join_scaled(&drawing, NO_INDEX, problem->constraints.items[i].term, true, ROLE_CONSTRAINT);
    if (outline.objective)
        join_scaled(&drawing, NO_INDEX, outline.objective, true, ROLE_OBJECTIVE);
    draw_shared_values(&drawing, &arena);
    fix_idle_points(&drawing);
    VEC_FREE(&drawing.drawn);
    VEC_FREE(&drawing.shared);
    arena_free(&arena);
    store_rewind(store, mark);
    return !drawing_is_full(&drawing);
}
