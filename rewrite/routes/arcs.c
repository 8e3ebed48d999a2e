/* Sorting the constraints by how they use a tour, and gathering the condition of each arc. */
#include "rewrite/routes/arcs.h"

#include "ir/term/globals.h"

enum { SUBSTITUTION_LIMIT = 1024 };

static const Term *substituted(Store *store, const Term *term, const Term *const *images, int64_t *left) {
    if (term->op == OP_VAR && images[term->support[0]])
        return images[term->support[0]];
    if (term->count == 0 || --*left < 0)
        return term->count ? NULL : term;
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, term->count);
    bool changed = false;
    for (size_t i = 0; i < term->count; i++) {
        parts[i] = substituted(store, term_part(term, i), images, left);
        if (!parts[i])
            return NULL;
        if (term->op == OP_ELEMENT && parts[0]->op == OP_CONST)
            return substituted(
                store,
                term_part(term, 1 + (size_t)clamp64(parts[0]->constant - term->constant, 0, term->count - 2)),
                images, left);
        changed |= parts[i] != term_part(term, i);
    }
    store->work += term->count;
    return changed ? term_rebuild(store, term, parts) : term;
}

const Term *term_substituted(Store *store, const Term *term, const Term *const *images) {
    ArenaMark mark = arena_mark(&store->scratch);
    const Term *result = substituted(store, term, images, &(int64_t){SUBSTITUTION_LIMIT});
    arena_rewind(&store->scratch, mark);
    return result;
}

static void find_tour_decisions(Arcs *arcs) {
    for (size_t i = 0; i < arcs->store->decisions.count; i++)
        arcs->node_of[i] = NO_INDEX;
    for (uint32_t i = 0; i < arcs->count; i++) {
        arcs->node_of[arcs->tour->nodes[i].successor] = i;
        if (arcs->tour->nodes[i].predecessor != NO_INDEX)
            arcs->node_of[arcs->tour->nodes[i].predecessor] = i;
    }
    for (size_t id = 0; id < arcs->problem->term_count; id++) {
        const Term *term = arcs->store->terms.items[id];
        uint32_t found =
            term->op == OP_VAR && arcs->node_of[term->support[0]] != NO_INDEX ? term->support[0] : NO_INDEX;
        for (size_t i = 0; i < term->count; i++) {
            uint32_t own = arcs->tour_decision[term_part(term, i)->id];
            found = own == NO_INDEX || own == found ? found : found == NO_INDEX ? own : SEVERAL;
        }
        arcs->tour_decision[id] = found;
    }
    arcs->store->work += (int64_t)arcs->problem->edge_count;
}

static bool is_successor(const Arcs *arcs, uint32_t decision) {
    return arcs->tour->nodes[arcs->node_of[decision]].successor == decision;
}

/* Whether the parts are distinct decisions, and all successors or all predecessors. */
static bool are_of_one_side(const Arcs *arcs, const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        if (part->op != OP_VAR || arcs->node_of[part->support[0]] == NO_INDEX ||
            (i && part == term_part(term, i - 1)) ||
            is_successor(arcs, part->support[0]) != is_successor(arcs, term_part(term, 0)->support[0]))
            return false;
    }
    return true;
}

/* Whether every tour, with its predecessors, meets the constraint. */
static bool is_implied(const Arcs *arcs, const Term *constraint) {
    const TourNode *node = arcs->tour->nodes;
    if (constraint == arcs->tour->circuit ||
        (node->predecessor != NO_INDEX && constraint == arcs->problem->partners[node->successor].channel))
        return true;
    if (term_is_global(constraint, GLOBAL_CIRCUIT) || term_is_global(constraint, GLOBAL_SUBCIRCUIT)) {
        const Tour *other = tour_of(arcs->problem, constraint);
        return other && tour_is_inverse(arcs->tour, other);
    }
    const Term *operands = constraint->count == 1 ? term_part(constraint, 0) : NULL;
    if (!operands)
        return false;
    if (term_is_global(constraint, GLOBAL_ALL_DIFFERENT))
        return are_of_one_side(arcs, operands);
    return constraint->op == OP_IN && operands->count == 2 && are_of_one_side(arcs, operands) &&
           constraint == term_ne(arcs->store, term_part(operands, 0), term_part(operands, 1));
}

static bool may_take(const Arcs *arcs, size_t from, size_t to) {
    const TourNode *nodes = arcs->tour->nodes;
    return from != to &&
           intset_contains(store_at(arcs->store, nodes[from].successor)->domain, nodes[to].entry) &&
           (nodes[to].predecessor == NO_INDEX ||
            intset_contains(store_at(arcs->store, nodes[to].predecessor)->domain, nodes[from].exit));
}

/* Adds what a constraint on one successor or predecessor says of each arc there. False if it is too large. */
static bool add_conditions(Arcs *arcs, const Term *constraint, const Term **images) {
    uint32_t decision = arcs->tour_decision[constraint->id];
    size_t node = arcs->node_of[decision];
    bool leaves = is_successor(arcs, decision);
    bool fits = true;
    for (size_t other = 0; other < arcs->count && fits; other++) {
        const Term **known =
            &arcs->conditions[leaves ? node * arcs->count + other : other * arcs->count + node];
        if (*known == arcs->store->zero)
            continue;
        images[decision] =
            term_const(arcs->store, leaves ? arcs->tour->nodes[other].entry : arcs->tour->nodes[other].exit);
        const Term *condition = term_substituted(arcs->store, constraint, images);
        fits = condition && term_is_bool(condition) && !store_is_full(arcs->store);
        *known = fits ? term_and(arcs->store, *known, condition) : *known;
    }
    images[decision] = NULL;
    return fits;
}

void arcs_read(Arcs *arcs) {
    const Problem *problem = arcs->problem;
    size_t count = arcs->count;
    arcs->node_of = ARENA_NEW(arcs->arena, uint32_t, arcs->store->decisions.count);
    arcs->tour_decision = ARENA_NEW(arcs->arena, uint32_t, problem->term_count);
    arcs->uses = ARENA_NEW(arcs->arena, TourUse, problem->constraints.count);
    arcs->conditions = ARENA_NEW(arcs->arena, const Term *, count *count);
    find_tour_decisions(arcs);
    for (size_t arc = 0; arc < count * count; arc++)
        arcs->conditions[arc] =
            may_take(arcs, arc / count, arc % count) ? arcs->store->one : arcs->store->zero;
    const Term **images = heap_array(arcs->store->decisions.count, sizeof(const Term *));
    for (size_t i = 0; i < problem->constraints.count; i++) {
        const Term *constraint = problem->constraints.items[i].term;
        uint32_t decision = arcs->tour_decision[constraint->id];
        if (decision == SEVERAL)
            arcs->uses[i] = is_implied(arcs, constraint) ? USE_IMPLIED : USE_MANY_ARCS;
        else if (decision != NO_INDEX)
            arcs->uses[i] = add_conditions(arcs, constraint, images) ? USE_ONE_ARC : USE_MANY_ARCS;
    }
    free((void *)images);
}
