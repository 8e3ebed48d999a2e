/* Seeded properties of the term constructors: each keeps the meaning, and equal things are one term. */
#include "ir/term/globals.h"
#include "tests/unit/support.h"
#include "tests/unit/support_term_pool.h"

#include <inttypes.h>

enum { SEEDS = 150, GROWTH = 10, TRIALS = 12, DECISIONS = 5, ASSIGNMENTS = 24, LARGEST = 2000 };

typedef struct {
    Store store;
    TermPool pool;
    uint64_t seed;
    int64_t values[ASSIGNMENTS][DECISIONS];
} World;

/* A Boolean, two alike, one with a hole and negative values, and one too wide for a table. */
static void world_init(World *world, uint64_t seed) {
    static const Range ranges[] = {{0, 1}, {1, 4}, {1, 4}, {-3, -2}, {0, 2}, {-5, 300}};
    const IntSet domains[DECISIONS] = {
        {ranges, 1}, {ranges + 1, 1}, {ranges + 2, 1}, {ranges + 3, 2}, {ranges + 5, 1}};
    Store *store = &world->store;
    store_init(store);
    store->tabulation_end = INT64_MAX;
    world->seed = seed;
    world->pool = (TermPool){store, {seed}, {0}};
    for (size_t d = 0; d < DECISIONS; d++) {
        const Term *x = store_decision(store, (Decision){.domain = domains[d]});
        VEC_PUSH(&world->pool.terms, x);
        for (size_t a = 0; a < ASSIGNMENTS; a++)
            world->values[a][d] =
                intset_nth(domains[d], pool_number(&world->pool, 0, min64(12, intset_size(domains[d]) - 1)));
    }
    while (world->pool.terms.count < DECISIONS + GROWTH) {
        const Term *term = pool_new_term(&world->pool);
        if (range_within(term->bounds, (Range){-LARGEST, LARGEST}))
            VEC_PUSH(&world->pool.terms, term);
    }
}

/* Runs a property on several triples of terms in each of many worlds. */
static void check_property(void (*property)(World *world, const Term *const *terms)) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        World world;
        world_init(&world, seed);
        for (size_t trial = 0; trial < TRIALS; trial++)
            property(&world, (const Term *[]){pool_pick(&world.pool), pool_pick(&world.pool),
                                              pool_pick(&world.pool)});
        ck_assert(!world.store.overflow);
        VEC_FREE(&world.pool.terms);
        store_free(&world.store);
    }
}

/* `expected` is over a, b and c, the values of the three terms. */
#define MEANS(made, expected)                                                                           \
    do {                                                                                                \
        const Term *result = made;                                                                      \
        for (size_t at = 0; at < ASSIGNMENTS; at++) {                                                   \
            int64_t a = term_value(t[0], world->values[at]);                                            \
            int64_t b = term_value(t[1], world->values[at]);                                            \
            int64_t c = term_value(t[2], world->values[at]);                                            \
            int64_t value = term_value(result, world->values[at]);                                      \
            (void)a, (void)b, (void)c;                                                                  \
            if (value != (int64_t)(expected) || value < result->bounds.lo || value > result->bounds.hi) \
                ck_abort_msg("seed %" PRIu64 ": %s is not %s", world->seed, #made, #expected);          \
        }                                                                                               \
    } while (0)

#define SAME(left, right)                                                               \
    do {                                                                                \
        if ((left) != (right))                                                          \
            ck_abort_msg("seed %" PRIu64 ": %s is not %s", world->seed, #left, #right); \
    } while (0)

static void sums_mean(World *world, const Term *const *t) {
    Store *store = &world->store;
    int64_t k = pool_number(&world->pool, -3, 3);
    MEANS(term_linear(store, k, t[0], 5), k * a + 5);
    MEANS(term_sub(store, t[0], term_linear(store, k, t[1], 1)), a - k * b - 1);
    MEANS(term_total(store, t, 3), a + b + c);
    Affine form = term_affine(store, t[0]);
    MEANS(term_linear(store, form.scale, form.core, form.offset), a);
}

static void comparisons_mean(World *world, const Term *const *t) {
    Store *store = &world->store;
    int64_t k = pool_number(&world->pool, -3, 3);
    MEANS(term_le(store, t[0], t[1]), a <= b);
    MEANS(term_lt(store, term_linear(store, k, t[0], 1), t[1]), k * a + 1 < b);
    MEANS(term_eq(store, t[0], t[1]), a == b);
    MEANS(term_ne(store, term_add(store, t[0], t[2]), t[1]), a + c != b);
    const Range ranges[] = {{-INFINITE, k - 2}, {k, k}, {k + 2, k + 3}};
    MEANS(term_in(store, t[0], (IntSet){ranges, 3}), a <= k + 3 && a != k - 1 && a != k + 1);
    MEANS(term_not(store, term_between(store, t[0], k, 2)), a < k || a > 2);
}

static void extrema_mean(World *world, const Term *const *t) {
    Store *store = &world->store;
    MEANS(term_extremum(store, OP_MIN, t, 3), min64(a, min64(b, c)));
    MEANS(term_extremum(store, OP_MAX, t, 3), max64(a, max64(b, c)));
    const Term *either = term_or(store, term_lt(store, t[0], t[1]), term_eq(store, t[1], t[2]));
    MEANS(either, a < b || b == c);
    MEANS(term_and(store, term_not(store, either), term_ne(store, t[0], t[1])), a > b && b != c);
}

static void operators_mean(World *world, const Term *const *t) {
    Store *store = &world->store;
    const int64_t entries[] = {4, -1, 4, 0, 7};
    MEANS(term_binary(store, OP_TIMES, t[0], t[1]), a * b);
    MEANS(term_binary(store, OP_DIV, t[0], t[1]), b ? a / b : 0);
    MEANS(term_binary(store, OP_MOD, t[0], t[1]), b ? a % b : 0);
    MEANS(term_binary(store, OP_POW, t[0], term_const(store, 2)), a * a);
    MEANS(term_abs(store, term_sub(store, t[0], t[1])), abs64(a - b));
    MEANS(term_lookup(store, t[0], -1, store_data(store, entries, 5)), entries[clamp64(a + 1, 0, 4)]);
    MEANS(term_element(store, t[0], 1, t + 1, 2), a <= 1 ? b : c);
    MEANS(term_tabulate(store, t[0], true), a);
}

/* The term with images[d] in place of each decision d. */
static const Term *substituted(Store *store, const Term *term, const Term *const *images) {
    if (term->op == OP_VAR)
        return images[term->support[0]];
    const Term **parts = ARENA_NEW(&store->arena, const Term *, term->count);
    for (size_t i = 0; i < term->count; i++)
        parts[i] = substituted(store, term_part(term, i), images);
    return term_rebuild(store, term, parts);
}

/* Exchanges the two decisions that are alike, and turns the values of one of them. */
static void rebuilding_means(World *world, const Term *const *t) {
    Store *store = &world->store;
    const Term *const *x = world->pool.terms.items;
    const Term *turned = term_tabulated(store, 1, (int64_t[]){2, 3, 4, 1});
    const Term *image = substituted(store, t[0], (const Term *[]){x[0], x[2], turned, x[3], x[4]});
    for (size_t at = 0; at < ASSIGNMENTS; at++) {
        const int64_t *v = world->values[at];
        SAME(term_value(image, v), term_value(t[0], (int64_t[]){v[0], v[2], v[1] % 4 + 1, v[3], v[4]}));
    }
}

static void sums_are_normal(World *world, const Term *const *t) {
    Store *store = &world->store;
    const Term *total = term_total(store, t, 3);
    SAME(total, term_total(store, (const Term *[]){t[2], t[0], t[1]}, 3));
    SAME(total, term_add(store, t[1], term_add(store, t[2], t[0])));
    SAME(term_sub(store, term_add(store, t[0], t[1]), t[1]), t[0]);
    SAME(term_linear(store, 2, t[0], 0), term_add(store, t[0], t[0]));
    if (total->op != OP_CONST)
        SAME(term_affine(store, term_linear(store, -3, total, 7)).core, term_affine(store, total).core);
}

static void comparisons_are_normal(World *world, const Term *const *t) {
    Store *store = &world->store;
    const Term *below = term_lt(store, t[0], t[1]);
    SAME(term_eq(store, t[0], t[1]), term_eq(store, t[1], t[0]));
    SAME(below, term_not(store, term_le(store, t[1], t[0])));
    SAME(below, term_le(store, term_linear(store, 1, t[0], 1), t[1]));
    SAME(below, term_lt(store, term_linear(store, -3, t[1], 2), term_linear(store, -3, t[0], 2)));
    SAME(below, term_not(store, term_not(store, below)));
}

static void operators_are_normal(World *world, const Term *const *t) {
    Store *store = &world->store;
    for (Op op = OP_MIN; op <= OP_MAX; op++) {
        SAME(term_extremum(store, op, t, 3), term_extremum(store, op, (const Term *[]){t[2], t[0], t[1]}, 3));
        SAME(term_extremum(store, op, (const Term *[]){t[0], t[1], t[0]}, 3), term_extremum(store, op, t, 2));
    }
    SAME(term_binary(store, OP_TIMES, t[0], t[1]), term_binary(store, OP_TIMES, t[1], t[0]));
    SAME(term_abs(store, term_sub(store, t[0], t[1])), term_abs(store, term_sub(store, t[1], t[0])));
}

/* Subsumption rests on this: a term comes back to itself, as a pointer. */
static void swapping_twice_changes_nothing(World *world, const Term *const *t) {
    const Term *const *x = world->pool.terms.items;
    const Term *const swapped[] = {x[0], x[2], x[1], x[3], x[4]};
    SAME(substituted(&world->store, t[0], x), t[0]);
    SAME(substituted(&world->store, substituted(&world->store, t[0], swapped), swapped), t[0]);
}

static void functions_of_one_decision_are_normal(World *world, const Term *const *t) {
    (void)t;
    Store *store = &world->store;
    int64_t values[4];
    const Term *indicators[4];
    for (int64_t v = 0; v < 4; v++) {
        values[v] = pool_number(&world->pool, -2, 2);
        indicators[v] =
            term_linear(store, values[v], term_between(store, world->pool.terms.items[1], v + 1, v + 1), 0);
    }
    const Term *looked_up = term_lookup(store, world->pool.terms.items[1], 1, store_data(store, values, 4));
    SAME(looked_up, term_total(store, indicators, 4));
    SAME(looked_up, term_tabulated(store, 1, values));
}

static const Term *all_different(Store *store, const Term *const *items, int64_t scale, int64_t offset) {
    const Term *moved[] = {term_linear(store, scale, items[0], offset),
                           term_linear(store, scale, items[1], offset),
                           term_linear(store, scale, items[2], offset)};
    const Term *list = term_list(store, moved, 3);
    return term_global(store, GLOBAL_ALL_DIFFERENT, &list, 1);
}

static void all_different_means_and_is_normal(World *world, const Term *const *picked) {
    Store *store = &world->store;
    const Term *const *x = world->pool.terms.items;
    const Term *const *t = picked;
    MEANS(all_different(store, t, 1, 0), a != b && a != c && b != c);
    SAME(all_different(store, t, 1, 0), all_different(store, (const Term *[]){t[1], t[2], t[0]}, 1, 0));
    const Term *views[3];
    for (size_t i = 0; i < 3; i++)
        views[i] = term_linear(store, pool_number(&world->pool, 0, 1) ? 1 : -1, x[i + 1],
                               pool_number(&world->pool, -2, 2));
    t = views;
    MEANS(all_different(store, t, -1, 3), a != b && a != c && b != c);
    SAME(all_different(store, t, -1, 3), all_different(store, t, 1, 0));
}

static void rewinding_forgets(World *world, const Term *const *t) {
    Store *store = &world->store;
    const Term *kept = term_add(store, t[0], t[1]);
    StoreMark mark = store_mark(store);
    term_lt(store, term_binary(store, OP_TIMES, kept, t[2]), t[0]);
    store_rewind(store, mark);
    SAME(store->terms.count, mark.terms);
    SAME(term_add(store, t[1], t[0]), kept);
    MEANS(term_lt(store, term_binary(store, OP_TIMES, kept, t[2]), t[0]), (a + b) * c < a);
}

static void (*const PROPERTIES[])(World *, const Term *const *) = {sums_mean,
                                                                   comparisons_mean,
                                                                   extrema_mean,
                                                                   operators_mean,
                                                                   rebuilding_means,
                                                                   sums_are_normal,
                                                                   comparisons_are_normal,
                                                                   operators_are_normal,
                                                                   swapping_twice_changes_nothing,
                                                                   functions_of_one_decision_are_normal,
                                                                   all_different_means_and_is_normal,
                                                                   rewinding_forgets};

START_TEST(the_property_holds) {
    check_property(PROPERTIES[_i]);
}
END_TEST

START_TEST(a_coefficient_out_of_range_is_noticed) {
    World world;
    world_init(&world, 0);
    const Term *large = term_linear(&world.store, INT64_C(1) << 40, world.pool.terms.items[4], 0);
    ck_assert(!world.store.overflow && !large->is_expressible);
    term_linear(&world.store, INT64_C(1) << 40, large, 0);
    ck_assert(world.store.overflow);
    VEC_FREE(&world.pool.terms);
    store_free(&world.store);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("terms");
    TCase *cases = tcase_create("terms");
    tcase_add_loop_test(cases, the_property_holds, 0, COUNT_OF(PROPERTIES));
    tcase_add_test(cases, a_coefficient_out_of_range_is_noticed);
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
