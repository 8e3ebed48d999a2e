/* Guessing numberings from the arrays of the file, and putting the global in the place of one that is exact.
 */
#include "ir/recover/globals/circuit.h"

#include "ir/term/globals.h"

#include <string.h>

enum { CIRCUIT_WORK = 30000000, FEWEST_NODES = 3 };

typedef struct {
    Recovery *recovery;
    Problem *problem;
    Store *store;
    const Term *successors[NODE_LIMIT], *order[NODE_LIMIT];
    Numbering numbering;
    int64_t work_end;
} Finder;

/* The origin is the node with the least fixed order. */
static bool read_order(Finder *finder, const Expr *array) {
    Numbering *numbering = &finder->numbering;
    *numbering =
        (Numbering){finder->successors, finder->order, .count = array->count, .origin = array->count};
    finder->store->work += array->count;
    for (size_t i = 0; i < array->count; i++) {
        const Term *order = finder->order[i] = problem_term(finder->problem, &array->items[i]);
        if (!is_order(order) ||
            (order->op != OP_CONST && store_at(finder->store, order->support[0])->retired))
            return false;
        if (order->op == OP_CONST && (numbering->origin == array->count ||
                                      order->constant < finder->order[numbering->origin]->constant))
            numbering->origin = i;
    }
    return numbering->origin < array->count;
}

static bool read_successors(Finder *finder, const Expr *items, const Term *decision) {
    Numbering *numbering = &finder->numbering;
    Range hull = decision->bounds;
    bool found = false;
    for (size_t i = 0; i < numbering->count; i++) {
        const Term *successor = finder->successors[i] = problem_term(finder->problem, &items[i]);
        finder->store->work++;
        if (!successor || !successor->is_expressible ||
            (successor->op != OP_VAR && successor->op != OP_CONST))
            return false;
        hull = range_hull(hull, successor->bounds);
        found |= successor == decision;
    }
    numbering->first = hull.lo;
    return found && range_span(hull) == (int64_t)numbering->count;
}

/* Marks, per term, those above the decisions that are marked. */
static void mark_above(const Store *store, bool *marked) {
    VEC_EACH (term, &store->terms)
        for (size_t i = 0; i < (*term)->count; i++)
            marked[(*term)->id] |= marked[term_part(*term, i)->id];
}

/* Marks the decisions of the all_different that has the most successors. */
static void mark_distinct(Finder *finder, bool *distinct) {
    size_t count = finder->store->terms.count;
    bool *is_successor = heap_array(count, sizeof(bool));
    for (size_t i = 0; i < finder->numbering.count; i++)
        is_successor[finder->successors[i]->id] = finder->successors[i]->op == OP_VAR;
    const Term *best = NULL;
    size_t most = 0;
    VEC_EACH (constraint, &finder->problem->constraints) {
        const Term *list =
            term_is_global(constraint->term, GLOBAL_ALL_DIFFERENT) ? term_part(constraint->term, 0) : NULL;
        size_t shared = 0;
        for (size_t i = 0; list && i < list->count; i++)
            shared += is_successor[term_part(list, i)->id];
        best = shared > most ? list : best;
        most = shared > most ? shared : most;
    }
    for (size_t i = 0; best && i < best->count; i++)
        distinct[term_part(best, i)->id] = is_successor[term_part(best, i)->id];
    free(is_successor);
}

static bool is_permutation(Finder *finder) {
    size_t count = finder->store->terms.count;
    bool *distinct = heap_array(count, sizeof(bool));
    bool *stated = heap_array(count, sizeof(bool));
    mark_distinct(finder, distinct);
    VEC_EACH (constraint, &finder->problem->constraints)
        stated[constraint->term->id] = true;
    bool all = true;
    for (size_t i = 0; i < finder->numbering.count && all; i++) {
        for (size_t k = 0; k < i && all; k++) {
            const Term *a = finder->successors[i];
            const Term *b = finder->successors[k];
            const Term *differ = a != b && distinct[a->id] && distinct[b->id] ? finder->store->one
                                                                              : term_ne(finder->store, a, b);
            all = differ == finder->store->one || (differ->id < count && stated[differ->id]);
        }
    }
    free(distinct);
    free(stated);
    return all;
}

/* A subcircuit's decomposition has one more variable, which selects among the orders. */
static const Term *find_last(const Finder *finder, const bool *above) {
    VEC_EACH (term, &finder->store->terms) {
        const Term *index = (*term)->op == OP_ELEMENT && above[(*term)->id] ? term_part(*term, 0) : NULL;
        const Decision *decision =
            index && index->arity == 1 ? store_at(finder->store, index->support[0]) : NULL;
        bool is_new = decision && decision->movable && !above[decision->term->id];
        for (size_t i = 0; i < finder->numbering.count && is_new; i++)
            is_new = finder->successors[i] != decision->term;
        if (is_new)
            return decision->term;
    }
    return NULL;
}

/* Marks the terms above the numbering's variables. False if a successor or the objective is among them. */
static bool mark_numbering(Finder *finder, bool *above) {
    Numbering *numbering = &finder->numbering;
    for (size_t i = 0; i < numbering->count; i++)
        if (order_decision(finder->order[i]))
            above[order_decision(finder->order[i])->id] = true;
    mark_above(finder->store, above);
    numbering->last = find_last(finder, above);
    if (numbering->last) {
        above[numbering->last->id] = true;
        mark_above(finder->store, above);
    }
    for (size_t i = 0; i < numbering->count; i++)
        if (above[finder->successors[i]->id])
            return false;
    return !finder->problem->objective || !above[finder->problem->objective->id];
}

static const Term *global_of(Store *store, const Numbering *numbering) {
    const Term *nodes[NODE_LIMIT];
    for (size_t i = 0; i < numbering->count; i++)
        nodes[i] = term_list(
            store,
            (const Term *[]){numbering->successors[i], term_const(store, numbering->first + (int64_t)i)}, 2);
    const Term *list = term_list(store, nodes, numbering->count);
    return term_global(store, numbering->is_partial ? GLOBAL_SUBCIRCUIT : GLOBAL_CIRCUIT, &list, 1);
}

static void replace_numbering(Finder *finder, const bool *above) {
    Problem *problem = finder->problem;
    Store *store = finder->store;
    const Term *global = global_of(store, &finder->numbering);
    VEC_EACH (constraint, &problem->constraints)
        constraint->term = above[constraint->term->id] ? global : constraint->term;
    VEC_EACH (decision, &store->decisions) {
        decision->retired |= above[decision->term->id];
        decision->movable &= !decision->retired;
    }
    for (size_t cell = 0; cell < problem_cell_count(problem); cell++)
        problem->cell_exact[cell] &= !above[problem->cell_terms[cell]->id];
    constraints_drop_repeats(finder->recovery);
    Numbering *kept = arena_copy(&store->arena, &finder->numbering, 1, sizeof(Numbering));
    kept->successors =
        arena_copy(&store->arena, (const void *)finder->successors, kept->count, sizeof(const Term *));
    kept->order = arena_copy(&store->arena, (const void *)finder->order, kept->count, sizeof(const Term *));
    kept->next = problem->numberings;
    problem->numberings = kept;
}

static bool try_numbering(Finder *finder) {
    finder->store->work += 2 * (int64_t)finder->store->terms.count;
    if (!is_permutation(finder))
        return false;
    bool *above = heap_array(finder->store->terms.count, sizeof(bool));
    bool exact = mark_numbering(finder, above);
    Terms constraints = {0};
    VEC_EACH (constraint, &finder->problem->constraints)
        if (above[constraint->term->id])
            VEC_PUSH(&constraints, constraint->term);
    finder->numbering.is_partial = false;
    exact = exact && constraints.count &&
            numbering_is_exact(finder->store, &finder->numbering, &constraints, finder->work_end);
    if (exact)
        replace_numbering(finder, above);
    VEC_FREE(&constraints);
    free(above);
    return exact;
}

/* The successors are an array that has the decision, or a row of one. */
static void find_successors(Finder *finder, const Term *decision) {
    const Model *model = finder->problem->model;
    size_t count = finder->numbering.count;
    finder->store->work += (int64_t)model->decls.count / 4;
    for (uint32_t i = 0; i < model->decls.count; i++) {
        const Decl *decl = &model->decls.items[i];
        const Expr *array = decl->is_array && decl->is_var ? finder->problem->resolved[i] : NULL;
        for (size_t start = 0; array && array->count % count == 0 && start < array->count; start += count)
            if (finder->store->work > finder->work_end ||
                (read_successors(finder, array->items + start, decision) && try_numbering(finder)))
                return;
    }
}

/* The array of an element constraint on integer variables, if it is written by its name; else NO_DECL. */
static uint32_t indexed_array(const Model *model, const ConstraintItem *item) {
    const Expr *array = item->count >= 3 ? &item->args[item->count - 2] : NULL;
    const Decl *decl = array && array->kind == EXPR_DECL ? &model->decls.items[array->decl] : NULL;
    bool fits = decl && decl->is_array && decl->is_var && decl->type == TYPE_INT;
    return fits && strstr(model->predicates.items[item->predicate], "element") ? array->decl : NO_DECL;
}

void circuits_recognise(Recovery *recovery) {
    enum { TRIES = 2 }; /* for each array, since its first index may be no successor */
    const Model *model = recovery->model;
    Finder finder = {recovery, recovery->problem, recovery->store,
                     .work_end = recovery->store->work + CIRCUIT_WORK};
    uint8_t *tries = heap_array(model->decls.count, sizeof(uint8_t));
    VEC_EACH (item, &model->constraints) {
        uint32_t decl = indexed_array(model, item);
        const Expr *array = decl == NO_DECL ? NULL : finder.problem->resolved[decl];
        if (!array || array->count < FEWEST_NODES || array->count > NODE_LIMIT || tries[decl] == TRIES ||
            finder.store->work > finder.work_end)
            continue;
        const Term *index = problem_term(finder.problem, &item->args[0]);
        if (!index || index->arity != 1)
            continue;
        tries[decl]++;
        if (read_order(&finder, array))
            find_successors(&finder, problem_variable(finder.problem, index->support[0]));
    }
    free(tries);
}
