/* Which elements of a group to try, and which part of it is broken already. */
#include "base/partition.h"
#include "mappings/automorphism/automorphism.h"

enum { SMALL_ORDER = 16, POWER_LIMIT = 32 };

typedef struct {
    uint32_t *images; /* per point; the identity between uses */
    Arena *arena;
} Factor;

static void apply(uint32_t *images, Permutation permutation, bool undo) {
    for (size_t i = 0; i < permutation.count; i++) {
        Arrow arrow = permutation.arrows[i];
        images[arrow.from] = undo ? arrow.from : arrow.to;
    }
}

/* First a, then b. */
static Permutation product(const Factor *factor, Permutation a, Permutation b) {
    Arrow *arrows = ARENA_NEW(factor->arena, Arrow, a.count + b.count);
    size_t count = 0;
    apply(factor->images, b, false);
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        bool in_a = k == b.count || (i < a.count && a.arrows[i].from <= b.arrows[k].from);
        uint32_t from = in_a ? a.arrows[i].from : b.arrows[k].from;
        uint32_t to = factor->images[in_a ? a.arrows[i++].to : from];
        k += k < b.count && b.arrows[k].from == from;
        if (to != from)
            arrows[count++] = (Arrow){from, to};
    }
    apply(factor->images, b, true);
    return (Permutation){arrows, count};
}

static int compare_permutations(const void *left, const void *right) {
    const Permutation *a = left;
    const Permutation *b = right;
    for (size_t i = 0; i < a->count && i < b->count; i++) {
        int order = compare64(a->arrows[i].from, b->arrows[i].from);
        order = order ? order : compare64(a->arrows[i].to, b->arrows[i].to);
        if (order)
            return order;
    }
    return compare64((int64_t)a->count, (int64_t)b->count);
}

static bool is_new(const Permutations *elements, Permutation permutation) {
    VEC_EACH (element, elements)
        if (compare_permutations(element, &permutation) == 0)
            return false;
    return permutation.count > 0;
}

/* Appends all other elements but the identity to the generators. False, and none, if they are too many. */
static bool close_under_products(const Factor *factor, Permutations *elements) {
    size_t generators = elements->count;
    for (size_t i = 0; i < elements->count && elements->count < SMALL_ORDER; i++) {
        for (size_t k = 0; k < generators; k++) {
            ArenaMark mark = arena_mark(factor->arena);
            Permutation next = product(factor, elements->items[i], elements->items[k]);
            if (is_new(elements, next))
                VEC_PUSH(elements, next);
            else
                arena_rewind(factor->arena, mark);
        }
    }
    bool is_small = elements->count < SMALL_ORDER;
    elements->count = is_small ? elements->count : generators;
    return is_small;
}

/* Two exchanges of neighbours order three interchangeable things completely. */
static bool is_chain_of_three(const Factor *factor, const Permutations *elements, size_t generators) {
    if (generators != 2 || elements->count != 5)
        return false;
    size_t all = product(factor, elements->items[0], elements->items[1]).count;
    return 3 * elements->items[0].count == 2 * all && 3 * elements->items[1].count == 2 * all;
}

static void add_powers(const Factor *factor, Permutations *elements) {
    for (size_t i = 0, generators = elements->count; i < generators; i++) {
        Permutation power = product(factor, elements->items[i], elements->items[i]);
        for (; power.count && elements->count < generators + POWER_LIMIT;
             power = product(factor, power, elements->items[i]))
            VEC_PUSH(elements, power);
    }
}

static void complete_factor(const Factor *factor, Permutations *elements) {
    size_t generators = elements->count;
    if (!close_under_products(factor, elements))
        add_powers(factor, elements);
    else if (is_chain_of_three(factor, elements, generators))
        elements->count = generators;
}

/* Generators that move no point in common are broken apart: their products would add nothing. */
void group_complete(Permutations *elements, size_t point_count, Arena *arena) {
    Factor factor = {.images = partition_new(arena, point_count), .arena = arena};
    uint32_t *factors = partition_new(arena, point_count);
    VEC_EACH (generator, elements)
        for (size_t i = 1; i < generator->count; i++)
            partition_join(factors, generator->arrows[0].from, generator->arrows[i].from);
    Permutations all = {0};
    Permutations own = {0};
    for (size_t i = 0; i < elements->count; i++) {
        if (elements->items[i].count == 0)
            continue;
        uint32_t name = partition_find(factors, elements->items[i].arrows[0].from);
        own.count = 0;
        for (Permutation *other = &elements->items[i]; other < elements->items + elements->count; other++) {
            if (other->count && partition_find(factors, other->arrows[0].from) == name) {
                VEC_PUSH(&own, *other);
                other->count = 0;
            }
        }
        complete_factor(&factor, &own);
        VEC_EACH (element, &own)
            VEC_PUSH(&all, *element);
    }
    VEC_SORT(&all, compare_permutations);
    VEC_FREE(&own);
    VEC_FREE(elements);
    *elements = all;
}

static int compare_arrows(const void *left, const void *right) {
    return compare64(((const Arrow *)left)->from, ((const Arrow *)right)->from);
}

/* The arrows of a mapping if it is its own inverse; else none. */
static void find_exchange(const Proposer *proposer, const Points *points, const Mapping *mapping,
                          uint32_t *images, Arrows *arrows) {
    arrows->count = 0;
    points_moved(points, proposer->store, mapping, arrows);
    Permutation permutation = {arrows->items, arrows->count};
    bool is_exchange = true;
    apply(images, permutation, false);
    VEC_EACH (arrow, arrows)
        is_exchange &= images[arrow->to] == arrow->from;
    apply(images, permutation, true);
    arrows->count = is_exchange ? arrows->count : 0;
}

/* The forward arrows of the family's exchanges that are links of a chain. A lone exchange may be a reflection
 * in a larger group, all of which is then wanted. */
static void add_links(const Proposer *proposer, const Points *points, Family family, uint32_t *images,
                      Arrows *links) {
    uint32_t *exchanges = heap_array(points->all.count, sizeof(uint32_t)); /* how many move each point */
    Arrows arrows = {0};
    for (int pass = 0; pass < 2; pass++) {
        VEC_EACH (symmetry, &proposer->symmetries) {
            if (symmetry->family != family)
                continue;
            find_exchange(proposer, points, symmetry, images, &arrows);
            bool is_link = family == FAMILY_VAR_SWAP;
            VEC_EACH (arrow, &arrows)
                is_link |= (exchanges[arrow->from] += pass == 0) > 1;
            VEC_EACH (arrow, &arrows)
                if (pass == 1 && is_link && arrow->from < arrow->to)
                    VEC_PUSH(links, *arrow);
        }
    }
    VEC_FREE(&arrows);
    free(exchanges);
}

/* A point's number is how many links lead to it. That leaves the automorphisms that keep each chain in order,
 * such as the exchange of two chains, or the transposition of a matrix. */
uint32_t *group_pins(const Proposer *proposer, const Points *points, Arena *arena) {
    static const Family chained[] = {FAMILY_VAR_SWAP, FAMILY_VAL_PERM, FAMILY_ROW_SWAP, FAMILY_COL_SWAP};
    uint32_t *pins = ARENA_NEW(arena, uint32_t, points->all.count);
    uint32_t *images = partition_new(arena, points->all.count);
    Arrows links = {0};
    for (size_t i = 0; i < COUNT_OF(chained); i++)
        add_links(proposer, points, chained[i], images, &links);
    VEC_SORT(&links, compare_arrows);
    VEC_EACH (link, &links)
        pins[link->to] = pins[link->to] > pins[link->from] ? pins[link->to] : pins[link->from] + 1;
    VEC_FREE(&links);
    return pins;
}
