#include "ir/term/globals.h"

#include "ir/term/automaton.h"
#include "ir/term/global_checks.h"
#include "ir/term/value_map.h"

#include <string.h>

static const Term **parts_of(Store *store, const Term *list) {
    const Term **items = ARENA_NEW(&store->scratch, const Term *, list->count);
    for (size_t i = 0; i < list->count; i++)
        items[i] = term_part(list, i);
    return items;
}

static int compare_integers(const void *left, const void *right) {
    return compare64(*(const int64_t *)left, *(const int64_t *)right);
}

/* Terms stay different if all are mirrored or shifted alike. Most are made to rise with their decision, and
 * the median offset is made 0. */
static void centre_items(Store *store, const Term **items, size_t count) {
    int64_t *offsets = ARENA_NEW(&store->scratch, int64_t, count);
    int64_t rising = 0;
    size_t first = 0;
    for (size_t i = 0; i < count; i++) {
        if (!term_is_unary(store, items[i]) || !items[i]->is_expressible)
            return;
        rising += 2 * (int64_t)sign64(term_affine(store, items[i]).scale);
        first = items[i]->support[0] < items[first]->support[0] ? i : first;
    }
    int sign = count ? sign64(rising + sign64(term_affine(store, items[first]).scale)) : 1;
    for (size_t i = 0; i < count; i++)
        offsets[i] = sign * term_affine(store, items[i]).offset;
    sort_items(offsets, count, sizeof(int64_t), compare_integers);
    for (size_t i = 0; i < count; i++)
        items[i] = term_linear(store, sign, items[i], -offsets[count / 2]);
}

/* Whether the two functions add up to a different number for each pair of values. */
static bool sums_differ(Store *store, const ValueMap *maps) {
    int64_t *sums = ARENA_NEW(&store->scratch, int64_t, maps[0].count * maps[1].count);
    size_t count = 0;
    for (size_t v = 0; v < maps[0].count; v++)
        for (size_t w = 0; w < maps[1].count; w++)
            if (maps[0].known[v] && maps[1].known[w])
                sums[count++] = checked_add(maps[0].image[v], maps[1].image[w]);
    sort_items(sums, count, sizeof(int64_t), compare_integers);
    store->work += 4 * (int64_t)count;
    for (size_t i = 1; i < count; i++)
        if (sums[i - 1] == sums[i])
            return false;
    return true;
}

/* Items such as n * day + room say that the pairs differ, however either value is numbered. They become the
 * plain number of the pair. False, and no change, if the items have another form. */
static bool number_pairs(Store *store, const Term **items, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (items[i]->op != OP_SUM || items[i]->count != 2 || items[i]->arity != 2 ||
            !items[i]->is_expressible)
            return false;
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, count);
    ValueMap maps[2];
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < count; i++)
            parts[i] = term_linear(store, items[i]->parts[side].coef, term_part(items[i], side),
                                   side ? 0 : items[i]->constant);
        if (count == 0 || !value_map_read(&maps[side], store, parts, count))
            return false;
    }
    if (maps[0].count * maps[1].count > SMALL_AREA || !sums_differ(store, maps))
        return false;
    for (size_t i = 0; i < count; i++) {
        const Term *row = term_decision(store, term_part(items[i], 0));
        items[i] = term_add(store, term_linear(store, (int64_t)maps[1].count, row, 0),
                            term_decision(store, term_part(items[i], 1)));
    }
    return true;
}

static void all_different_absorb(Store *store, const Term **parts) {
    const Term **items = parts_of(store, parts[0]);
    ValueMap map;
    if (value_map_find(&map, store, items, parts[0]->count))
        for (size_t i = 0; i < parts[0]->count; i++)
            items[i] = term_decision(store, items[i]);
    else if (!number_pairs(store, items, parts[0]->count))
        centre_items(store, items, parts[0]->count);
    parts[0] = term_list(store, items, parts[0]->count);
}

/* π(x) = label is x = π⁻¹(label), so π leaves one side's variables for the other side's labels. */
static void relabel(Store *store, const Term **mapped, const Term **labelled) {
    const Term **variables = parts_of(store, *mapped);
    const Term **pairs = parts_of(store, *labelled);
    for (size_t i = 0; i < (*mapped)->count; i++)
        variables[i] = term_part(variables[i], 0);
    ValueMap map;
    if (!value_map_find(&map, store, variables, (*mapped)->count))
        return;
    for (size_t i = 0; i < (*labelled)->count; i++) {
        int64_t label;
        if (!value_map_invert(&map, term_part(pairs[i], 1)->constant, &label))
            return;
        pairs[i] = term_list(store, (const Term *[]){term_part(pairs[i], 0), term_const(store, label)}, 2);
    }
    for (size_t i = 0; i < (*mapped)->count; i++) {
        const Term *pair[] = {term_decision(store, variables[i]), list_field(*mapped, i, 1)};
        variables[i] = term_list(store, pair, 2);
    }
    *mapped = term_list(store, variables, (*mapped)->count);
    *labelled = term_list(store, pairs, (*labelled)->count);
}

static void inverse_absorb(Store *store, const Term **parts) {
    relabel(store, &parts[0], &parts[1]);
    relabel(store, &parts[1], &parts[0]);
}

static void circuit_absorb(Store *store, const Term **parts) {
    const Term *mapped = parts[0];
    const Term *labelled = parts[0];
    relabel(store, &mapped, &labelled);
    const Term **nodes = parts_of(store, mapped);
    for (size_t i = 0; i < mapped->count; i++)
        nodes[i] =
            term_list(store, (const Term *[]){list_field(mapped, i, 0), list_field(labelled, i, 1)}, 2);
    parts[0] = term_list(store, nodes, mapped->count);
}

/* The two axes may change places. The one with the lowest term among its starts comes first. */
static void no_overlap_absorb(Store *store, const Term **parts) {
    uint32_t lowest[] = {UINT32_MAX, UINT32_MAX};
    for (size_t i = 0; i < 2 * (size_t)parts[0]->count; i++) {
        const Term *start = list_field(parts[0], i / 2, i % 2 * 2);
        if (start->arity && start->id < lowest[i % 2])
            lowest[i % 2] = start->id;
    }
    if (lowest[0] <= lowest[1])
        return;
    const Term **boxes = parts_of(store, parts[0]);
    for (size_t i = 0; i < parts[0]->count; i++) {
        const Term **fields = parts_of(store, boxes[i]);
        boxes[i] = term_list(store, (const Term *[]){fields[2], fields[3], fields[0], fields[1]}, 4);
    }
    parts[0] = term_list(store, boxes, parts[0]->count);
}

/* Durations are not monotone: solvers disagree on where a task of duration 0 may stand. */
static const GlobalProperties PROPERTIES[] = {
    [GLOBAL_ALL_DIFFERENT] = {"all_different", true, "", all_different_absorb, all_different_holds},
    [GLOBAL_INVERSE] = {"inverse", true, "", inverse_absorb, inverse_holds},
    [GLOBAL_CUMULATIVE] = {"cumulative", true, "==-/=+", NULL, cumulative_holds},
    [GLOBAL_DISJUNCTIVE] = {"disjunctive", true, "", NULL, boxes_hold},
    [GLOBAL_NO_OVERLAP] = {"diffn", true, "", no_overlap_absorb, boxes_hold},
    [GLOBAL_CIRCUIT] = {"circuit", true, "", circuit_absorb, circuit_holds},
    [GLOBAL_SUBCIRCUIT] = {"subcircuit", true, "", circuit_absorb, circuit_holds},
    [GLOBAL_TABLE] = {"table", false, "", NULL, table_holds},
    [GLOBAL_REGULAR] = {"regular", false, "", regular_absorb, regular_holds},
    [GLOBAL_BELOW_LIMIT] = {"below_solver_limit", false, "/-", NULL, NULL},
    [GLOBAL_ABOVE_LIMIT] = {"above_solver_limit", false, "/+", NULL, NULL},
    [GLOBAL_FROZEN] = {"unchanged", false, "", NULL, NULL},
    [GLOBAL_UNKNOWN] = {"unknown", false, "", NULL, NULL},
};

const GlobalProperties *global_properties(const Term *global) {
    return &PROPERTIES[min64(global->constant, GLOBAL_UNKNOWN)];
}

int global_direction(const Term *global, size_t slot, size_t field) {
    const char *marks = global_properties(global)->monotonicity;
    size_t fields = strcspn(marks, "/");
    bool in_list = term_part(global, slot)->op == OP_LIST;
    size_t at = in_list ? field : fields + 1 + slot;
    if (at >= (in_list ? fields : strlen(marks)))
        return 0;
    return (marks[at] == '+') - (marks[at] == '-');
}

static int compare_ids(const void *left, const void *right) {
    return compare64((*(const Term *const *)left)->id, (*(const Term *const *)right)->id);
}

static const Term *sorted(Store *store, const Term *list) {
    const Term **items = parts_of(store, list);
    sort_items((void *)items, list->count, sizeof(const Term *), compare_ids);
    store->work += 4 * (int64_t)list->count;
    return term_list(store, items, list->count);
}

const Term *term_global(Store *store, int64_t kind, const Term *const *parts, size_t count) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    const GlobalProperties *properties = &PROPERTIES[min64(kind, GLOBAL_UNKNOWN)];
    if ((kind == GLOBAL_BELOW_LIMIT && parts[0]->bounds.hi <= SOLVER_LIMIT) ||
        (kind == GLOBAL_ABOVE_LIMIT && parts[0]->bounds.lo >= -SOLVER_LIMIT))
        return store->one;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **normal = arena_copy(&store->scratch, (const void *)parts, count, sizeof(const Term *));
    if (properties->absorb_values)
        properties->absorb_values(store, normal);
    Part *node = ARENA_NEW(&store->scratch, Part, count);
    for (size_t i = 0; i < count; i++)
        node[i] = (Part){
            properties->unordered && normal[i]->op == OP_LIST ? sorted(store, normal[i]) : normal[i], 1};
    const Term *global = store_node(store, OP_GLOBAL, kind, NULL, node, count);
    arena_rewind(&store->scratch, mark);
    return global;
}

const Term *term_opaque(Store *store, int64_t tag, const int64_t *values, size_t count) {
    return store_node(store, OP_OPAQUE, tag, store_data(store, values, count), NULL, 0);
}
