/* Between mappings of decisions and permutations of points. */
#include "ir/term/globals.h"
#include "mappings/automorphism/automorphism.h"

size_t element_axes(const Term *element, const Term **axes) {
    if (element->op != OP_ELEMENT)
        return 0;
    const Term *index = term_part(element, 0);
    bool is_matrix = index->op == OP_SUM && index->count == 2 && index->parts[1].coef == 1 &&
                     index->parts[0].coef == range_span(term_part(index, 1)->bounds) &&
                     element->constant == index->bounds.lo;
    axes[0] = is_matrix ? term_part(index, 0) : index;
    axes[1] = is_matrix ? term_part(index, 1) : index;
    return axes[0]->op == OP_VAR && axes[1]->op == OP_VAR ? 1 + (size_t)is_matrix : 0;
}

static bool is_variable(const Term *term) {
    return term->op == OP_VAR || term->op == OP_ELEMENT;
}

bool is_variable_equation(const Term *term, bool *equal) {
    const Term *sum = term->op == OP_IN ? term_part(term, 0) : term;
    if (term->op != OP_IN || sum->op != OP_SUM || sum->count != 2 || !is_variable(term_part(sum, 0)) ||
        !is_variable(term_part(sum, 1)) || sum->parts[0].coef != -sum->parts[1].coef)
        return false;
    IntSet set = term_set(term);
    *equal = intset_contains(set, 0);
    const Range sides[] = {{sum->bounds.lo, -1}, {1, sum->bounds.hi}};
    for (size_t i = 0; i < 2; i++)
        if (sides[i].lo <= sides[i].hi &&
            (*equal ? intset_meets(set, sides[i]) : !intset_covers(set, sides[i])))
            return false;
    return true;
}

/* The term is a decision, or an element of such. */
static void mark_decision(bool *by_value, const Term *term) {
    if (term->op == OP_VAR)
        by_value[term->support[0]] = true;
    for (size_t i = 1; term->op == OP_ELEMENT && i < term->count; i++)
        if (term_part(term, i)->op == OP_VAR)
            by_value[term_part(term, i)->support[0]] = true;
}

static void mark_items(bool *by_value, const Term *list) {
    for (size_t i = 0; i < list->count; i++)
        mark_decision(by_value,
                      term_part(list, i)->op == OP_LIST ? list_field(list, i, 0) : term_part(list, i));
}

static void mark_operands(bool *by_value, const Term *term) {
    bool equal;
    const Term *axes[2];
    for (size_t i = element_axes(term, axes); i-- > 0;)
        mark_decision(by_value, axes[i]);
    if (term->op == OP_TABLE ||
        (term->op == OP_IN && term_part(term, 0)->op == OP_ELEMENT && !term_monotonicity(term, 0)))
        mark_decision(by_value, term_part(term, 0));
    else if (term->op == OP_TABLE2 || is_variable_equation(term, &equal))
        mark_items(by_value, term->op == OP_IN ? term_part(term, 0) : term);
    else if (term_is_global(term, GLOBAL_ALL_DIFFERENT) || term_is_global(term, GLOBAL_INVERSE) ||
             term_is_global(term, GLOBAL_CIRCUIT))
        for (size_t i = 0; i < term->count; i++)
            mark_items(by_value, term_part(term, i));
    else if (term_is_global(term, GLOBAL_REGULAR))
        mark_items(by_value, term_part(term, 0));
}

static bool occurs(const Problem *problem, const Term *term) {
    return problem->first_use[term->id] < problem->first_use[term->id + 1] ||
           problem_has_constraint(problem, term) || term == problem->objective;
}

typedef struct {
    int64_t rank, value;
} Ranked;

static int compare_ranked(const void *left, const void *right) {
    return compare64(((const Ranked *)left)->rank, ((const Ranked *)right)->rank);
}

static void list_values(Points *points, const Branch *branch, const Decision *x) {
    Ranked values[SMALL_SPAN];
    size_t count = 0;
    VALUES_EACH (v, x->domain)
        values[count++] = (Ranked){branch_rank(branch, v), v};
    if (branch->descending || branch->preference)
        sort_items(values, count, sizeof(Ranked), compare_ranked);
    uint32_t *slots = ARENA_NEW(&points->arena, uint32_t, (size_t)range_span(x->term->bounds));
    for (int64_t i = 0; i < range_span(x->term->bounds); i++)
        slots[i] = NO_INDEX;
    for (size_t i = 0; i < count; i++) {
        slots[values[i].value - x->term->bounds.lo] = (uint32_t)points->all.count;
        VEC_PUSH(&points->all, (Point){branch->decision, values[i].value});
    }
    points->of[branch->decision].slots = slots;
}

Points points_find(const Problem *problem, int64_t limit) {
    const Store *store = &problem->store;
    Points points = {0};
    points.of = arena_array(&points.arena, store->decisions.count, sizeof *points.of);
    bool *by_value = ARENA_NEW(&points.arena, bool, store->decisions.count);
    for (size_t id = 0; id < problem->term_count; id++)
        if (occurs(problem, store->terms.items[id]))
            mark_operands(by_value, store->terms.items[id]);
    for (uint32_t i = 0; i < store->decisions.count; i++) {
        points.of[i].first = NO_INDEX;
        by_value[i] &= store_at(store, i)->movable && decision_is_small(store_at(store, i));
        limit -= by_value[i] ? range_span(decision_bounds(store, i)) : 0;
    }
    VEC_EACH (branch, &problem->search) {
        const Decision *x = store_at(store, branch->decision);
        if (!occurs(problem, x->term))
            continue;
        uint32_t first = points.of[branch->decision].first = (uint32_t)points.all.count;
        const int64_t ends[] = {x->term->bounds.lo, x->term->bounds.hi};
        if (by_value[branch->decision] && limit >= 0)
            list_values(&points, branch, x);
        for (size_t i = 0; i < 2 && !points.of[branch->decision].slots; i++)
            VEC_PUSH(&points.all, (Point){branch->decision, ends[i != branch->descending]});
        points.of[branch->decision].count = (uint32_t)points.all.count - first;
    }
    return points;
}

void points_free(Points *points) {
    VEC_FREE(&points->all);
    arena_free(&points->arena);
}

uint32_t point_at(const Points *points, const Store *store, uint32_t decision, int64_t value) {
    uint32_t first = points->of[decision].first;
    Range bounds = decision_bounds(store, decision);
    if (first == NO_INDEX || value < bounds.lo || value > bounds.hi)
        return NO_INDEX;
    if (points->of[decision].slots)
        return points->of[decision].slots[value - bounds.lo];
    return points->all.items[first].value == value       ? first
           : points->all.items[first + 1].value == value ? first + 1
                                                         : NO_INDEX;
}

void points_moved(const Points *points, Store *store, const Mapping *mapping, Arrows *arrows) {
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        uint32_t source = move->image->support[0];
        for (uint32_t i = 0; move->image->arity == 1 && i < points->of[source].count; i++) {
            uint32_t from = points->of[source].first + i;
            store->valuation.items[source] = points->all.items[from].value;
            uint32_t to =
                point_at(points, store, move->decision, term_value(move->image, store->valuation.items));
            if (to != NO_INDEX && to != from)
                VEC_PUSH(arrows, (Arrow){from, to});
        }
    }
}

/* The arrows start at the points of one decision. */
static const Term *image_by(const Points *points, Store *store, const Arrow *arrows, size_t count) {
    Point from = points->all.items[arrows[0].from];
    Point to = points->all.items[arrows[0].to];
    const Term *x = store_at(store, from.decision)->term;
    if (!points->of[from.decision].slots) {
        bool mirrored = (from.value == x->bounds.lo) != (to.value == decision_bounds(store, to.decision).lo);
        return term_linear(store, mirrored ? -1 : 1, x, to.value + (mirrored ? from.value : -from.value));
    }
    int64_t values[SMALL_SPAN];
    for (int64_t v = x->bounds.lo; v <= x->bounds.hi; v++)
        values[v - x->bounds.lo] = v;
    bool is_copy = true;
    for (size_t i = 0; i < count; i++) {
        int64_t value = points->all.items[arrows[i].from].value;
        values[value - x->bounds.lo] = points->all.items[arrows[i].to].value;
        is_copy &= values[value - x->bounds.lo] == value;
    }
    return is_copy ? x : term_tabulated(store, from.decision, values);
}

void points_draft(const Points *points, Proposer *proposer, Permutation permutation) {
    const Arrow *arrows = permutation.arrows;
    for (size_t first = 0, end = 0; first < permutation.count; first = end) {
        uint32_t source = points->all.items[arrows[first].from].decision;
        while (end < permutation.count && points->all.items[arrows[end].from].decision == source)
            end++;
        draft_image(proposer, points->all.items[arrows[first].to].decision,
                    image_by(points, proposer->store, arrows + first, end - first));
    }
}
