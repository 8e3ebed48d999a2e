/* The problems here are put together by hand, so that any term can be a constraint or the objective. */
#include "ir/term/globals.h"
#include "rewrite/select/limits.h"
#include "tests/unit/support.h"
#include "tests/unit/support_term_pool.h"

#include <string.h>

enum { MOST_DECISIONS = 64, RANDOM_ROUNDS = 600 };

typedef struct {
    Problem problem;
    Store *store;
    TermPool pool;
    const Term *x[MOST_DECISIONS];
    Order order;
    uint32_t rank[MOST_DECISIONS];
    Settings settings;
    Breakers earlier, found;
    FamilyAccount account;
} Bench;

static Bench *bench_new(uint64_t seed) {
    Bench *bench = heap_array(1, sizeof(Bench));
    bench->store = &bench->problem.store;
    store_init(bench->store);
    bench->pool = (TermPool){.store = bench->store, .rng = {seed}};
    bench->settings = default_settings();
    bench->order.rank = bench->rank;
    return bench;
}

static void bench_free(Bench *bench) {
    VEC_FREE(&bench->problem.constraints);
    VEC_FREE(&bench->problem.search);
    VEC_FREE(&bench->pool.terms);
    VEC_FREE(&bench->order.sums);
    VEC_FREE(&bench->order.keys);
    VEC_FREE(&bench->earlier);
    VEC_FREE(&bench->found);
    store_free(bench->store);
    free(bench);
}

static void decide(Bench *bench, size_t count, int64_t lo, int64_t hi, bool descending) {
    while (count--) {
        uint32_t index = (uint32_t)bench->store->decisions.count;
        IntSet domain = intset_range(&bench->store->arena, lo, hi);
        bench->x[index] = store_decision(bench->store, (Decision){.domain = domain});
        Branch branch = {.decision = index, .descending = descending, .searched = true};
        bench->rank[index] = index;
        VEC_PUSH(&bench->problem.search, branch);
        VEC_PUSH(&bench->order.keys, branch);
        VEC_PUSH(&bench->pool.terms, bench->x[index]);
    }
}

static void require(Bench *bench, const Term *term) {
    if (term->op != OP_CONST)
        VEC_PUSH(&bench->problem.constraints, (Constraint){term, NO_INDEX, NO_DECL});
}

static const Term *weighted(Bench *bench, const int64_t weights[MOST_DECISIONS]) {
    Sum sum = sum_begin(bench->store);
    for (size_t i = 0; i < bench->store->decisions.count; i++)
        sum_add(&sum, weights[i], bench->x[i]);
    return sum_end(&sum);
}

static void index_problem(Problem *problem) {
    Store *store = &problem->store;
    size_t count = problem->term_count = store->terms.count;
    problem->first_use = ARENA_NEW(&store->arena, uint32_t, count + 2);
    problem->constraint_of =
        memset(ARENA_NEW(&store->arena, uint32_t, count), 0xff, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < problem->constraints.count; i++)
        problem->constraint_of[problem->constraints.items[i].term->id] = i;
    VEC_EACH (term, &store->terms)
        for (size_t i = 0; i < (*term)->count; i++)
            problem->first_use[term_part(*term, i)->id + 2]++;
    for (size_t id = 0; id < count; id++)
        problem->first_use[id + 2] += problem->first_use[id + 1];
    problem->uses = ARENA_NEW(&store->arena, Use, problem->first_use[count + 1]);
    VEC_EACH (term, &store->terms)
        for (uint32_t i = 0; i < (*term)->count; i++)
            problem->uses[problem->first_use[term_part(*term, i)->id + 1]++] = (Use){(*term)->id, i};
}

static size_t find(Bench *bench) {
    bench->problem.objective = bench->order.objective;
    if (!bench->problem.uses)
        index_problem(&bench->problem);
    bench->found.count = 0;
    Tuning tuning = tuning_of_settings(&bench->settings);
    NogoodLimits limits = nogood_limits(&bench->problem, &bench->settings, &tuning);
    nogoods_find(&bench->found, &bench->account, &bench->problem, &bench->order, &limits, &bench->earlier);
    return bench->found.count;
}

/* Whether there is a nogood like "1.0", which is x[0] = 1 and x[2] = 0. */
static const Breaker *nogood(Bench *bench, const char *pattern) {
    const Term *guard = bench->store->one;
    for (size_t i = 0; pattern[i]; i++)
        if (pattern[i] != '.')
            guard = term_and(bench->store, guard,
                             term_between(bench->store, bench->x[i], pattern[i] - '0', pattern[i] - '0'));
    VEC_EACH (breaker, &bench->found)
        if (breaker->scond == guard)
            return breaker;
    return NULL;
}

static bool is_solution(const Bench *bench, const int64_t *values) {
    VEC_EACH (constraint, &bench->problem.constraints)
        if (!term_value(constraint->term, values))
            return false;
    return true;
}

static bool is_better(const Order *order, const int64_t *a, const int64_t *b) {
    int sign =
        order->objective ? compare64(term_value(order->objective, a), term_value(order->objective, b)) : 0;
    VEC_EACH (sum, &order->sums)
        sign = sign ? sign : compare64(term_value(*sum, a), term_value(*sum, b));
    VEC_EACH (key, &order->keys)
        sign = sign ? sign : compare64(a[key->decision], b[key->decision]) * (key->descending ? -1 : 1);
    return sign < 0;
}

/* Checks that each cut solution maps to a better one. Returns the number that are cut. */
static size_t check_from(Bench *bench, int64_t *values, uint32_t next) {
    size_t cut = 0;
    if (next < bench->store->decisions.count) {
        VALUES_EACH (value, store_at(bench->store, next)->domain) {
            values[next] = value;
            cut += check_from(bench, values, next + 1);
        }
        return cut;
    }
    if (!is_solution(bench, values))
        return 0;
    VEC_EACH (breaker, &bench->found) {
        if (term_value(breaker->db, values) == term_value(breaker->scond, values))
            ck_abort_msg("db is not the negation of scond");
        if (term_value(breaker->db, values))
            continue;
        int64_t image[MOST_DECISIONS];
        memcpy(image, values, sizeof(image));
        for (size_t i = 0; i < breaker->mapping.count; i++)
            image[breaker->mapping.moves[i].decision] = breaker->mapping.moves[i].image->constant;
        if (!is_solution(bench, image) || !is_better(&bench->order, image, values))
            ck_abort_msg("a cut solution has no better image");
        cut = 1;
    }
    return cut;
}

static size_t check_sound(Bench *bench) {
    int64_t values[MOST_DECISIONS] = {0};
    return check_from(bench, values, 0);
}

static const Term *random_sum(Bench *bench, int64_t lo, int64_t hi) {
    int64_t weights[MOST_DECISIONS] = {0};
    for (size_t i = 0; i < MOST_DECISIONS; i++)
        weights[i] = pool_number(&bench->pool, lo, hi);
    return weighted(bench, weights);
}

static const Term *random_global(Bench *bench) {
    Store *store = bench->store;
    TermPool *pool = &bench->pool;
    bool tasks = pool_number(pool, 0, 1);
    const Term *items[3];
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        items[i] = pool_pick(pool);
        const Term *task[] = {items[i], term_const(store, pool_number(pool, 1, 2)),
                              term_abs(store, pool_number(pool, 0, 1) ? pool_pick(pool) : store->one)};
        items[i] = tasks ? term_list(store, task, COUNT_OF(task)) : items[i];
    }
    const Term *parts[] = {term_list(store, items, COUNT_OF(items)),
                           term_linear(store, 1, term_abs(store, pool_pick(pool)), 1)};
    return term_global(store, tasks ? GLOBAL_CUMULATIVE : GLOBAL_ALL_DIFFERENT, parts, 1 + tasks);
}

static void random_problem(Bench *bench) {
    TermPool *pool = &bench->pool;
    for (size_t i = 0; i < 6; i++)
        decide(bench, 1, i % 3 ? 0 : pool_number(pool, -1, 0), i % 2 ? 1 : pool_number(pool, 1, 2),
               pool_number(pool, 0, 1));
    const Term *load = random_sum(bench, -1, 3);
    VEC_PUSH(&pool->terms, load);
    if (pool_number(pool, 0, 1))
        VEC_PUSH(&bench->order.sums, load);
    for (size_t i = 0; i < 8; i++) {
        const Term *term = pool_new_term(pool);
        VEC_PUSH(&pool->terms, term);
    }
    for (int64_t i = pool_number(pool, 0, 3); i > 0; i--)
        require(bench,
                pool_number(pool, 0, 3) ? pool_condition(pool, pool_pick(pool)) : random_global(bench));
    const Term *nested = pool_pick(pool);
    for (int64_t i = pool_number(pool, -6, 6); i > 0; i--) {
        const Term *edge = term_ne(bench->store, bench->x[i - 1], bench->x[pool_number(pool, 0, 5)]);
        nested = term_add(bench->store, nested, term_linear(bench->store, pool_number(pool, -2, 2), edge, 0));
    }
    if (pool_number(pool, 0, 4))
        bench->order.objective =
            term_add(bench->store, nested, random_sum(bench, -1, pool_number(pool, -1, 2)));
}

START_TEST(every_cut_solution_has_a_better_image) {
    size_t lengths[5] = {0};
    for (uint64_t seed = 0; seed < RANDOM_ROUNDS; seed++) {
        Bench *bench = bench_new(seed);
        random_problem(bench);
        bench->settings.effort = 2;
        bench->settings.families_given = true;
        bench->settings.selection = SELECT_ALL;
        if (seed % 4 == 0) {
            bench->settings.mode = MODE_STRICT;
            bench->order.keys.count = bench->order.sums.count = 0;
            memset(bench->rank, 0xff, sizeof(bench->rank));
        }
        find(bench);
        size_t cut = check_sound(bench);
        VEC_EACH (breaker, &bench->found)
            lengths[breaker->db->op == OP_MAX ? breaker->db->count : 1]++;
        bench->settings.selection = SELECT_AUTO;
        find(bench);
        ck_assert_uint_eq(check_sound(bench), cut);
        bench_free(bench);
    }
    for (size_t length = 1; length < COUNT_OF(lengths); length++)
        ck_assert_uint_gt(lengths[length], 10);
}
END_TEST

/* Wide enough for the capacity to be screened as a linear row. */
START_TEST(leaving_out_implied_nogoods_cuts_the_same_knapsacks) {
    Bench *bench = bench_new((uint64_t)_i);
    decide(bench, 14, 0, 1, true);
    const Term *load = random_sum(bench, 12, 20);
    require(bench,
            term_between(bench->store, load, _i % 2 ? load->bounds.hi / 2 - 9 : 0, load->bounds.hi / 2));
    VEC_PUSH(&bench->order.sums, load);
    bench->order.objective = random_sum(bench, -20, -1);
    bench->settings.effort = 1 + _i / 2;
    bench->settings.selection = SELECT_ALL;
    size_t all = find(bench);
    size_t cut = check_sound(bench);
    bench->settings.selection = SELECT_AUTO;
    ck_assert_uint_lt(find(bench), all);
    ck_assert_uint_eq(check_sound(bench), cut);
    bench_free(bench);
}
END_TEST

static Bench *knapsack(void) {
    Bench *bench = bench_new(0);
    decide(bench, 5, 0, 1, true);
    const Term *load = weighted(bench, (int64_t[MOST_DECISIONS]){2, 3, 4, 7, 7});
    require(bench, term_between(bench->store, load, 0, 14));
    VEC_PUSH(&bench->order.sums, load);
    bench->order.objective = weighted(bench, (int64_t[MOST_DECISIONS]){-6, -5, -5, -10, -10});
    return bench;
}

START_TEST(each_part_of_the_order_gives_its_rule) {
    Bench *bench = knapsack();
    find(bench);
    ck_assert_uint_eq(nogood(bench, "01")->rules, 1U << RULE_VALUE_MOVE);
    ck_assert_uint_eq(nogood(bench, ".01")->rules, 1U << RULE_VALUE_MOVE | 1U << RULE_TIE_BREAK);
    ck_assert_uint_eq(nogood(bench, "...01")->rules, 1U << RULE_VALUE_MOVE | 1U << RULE_LEX);
    ck_assert_ptr_nonnull(nogood(bench, ".001"));
    ck_assert_ptr_null(nogood(bench, "00.1"));
    ck_assert_ptr_null(nogood(bench, "0.1"));
    ck_assert_uint_eq(bench->account.blocker, 0);
    bench->settings.selection = SELECT_ALL;
    find(bench);
    ck_assert_ptr_nonnull(nogood(bench, "0.1"));
    ck_assert_ptr_null(nogood(bench, "011"));
    bench_free(bench);
}
END_TEST

START_TEST(settings_and_earlier_breakers_hold_it_back) {
    Bench *bench = knapsack();
    VEC_PUSH(&bench->earlier, (Breaker){.db = term_le(bench->store, bench->x[1], bench->x[0])});
    bench->settings.effort = 0;
    ck_assert_uint_eq(find(bench), 2);
    ck_assert_ptr_null(nogood(bench, "01"));
    bench->settings.mode = MODE_SYM;
    ck_assert_uint_eq(find(bench), 0);
    bench_free(bench);
}
END_TEST

START_TEST(a_small_count_allows_exchanges_and_what_others_keep_up) {
    Bench *bench = bench_new(0);
    decide(bench, 4, 0, 1, false);
    require(bench, term_between(bench->store, term_total(bench->store, bench->x, 4), 2, INFINITE));
    bench->order.objective = weighted(bench, (int64_t[MOST_DECISIONS]){8, 4, 2, 1});
    bench->settings.selection = SELECT_ALL;
    find(bench);
    ck_assert_uint_eq(nogood(bench, "10")->mapping.count, 2);
    ck_assert_uint_eq(nogood(bench, ".111")->mapping.count, 1);
    ck_assert_ptr_null(nogood(bench, "..11"));
    ck_assert_uint_eq(check_sound(bench), 10);
    bench_free(bench);
}
END_TEST

START_TEST(a_neighbour_that_stays_is_the_context_of_a_flip) {
    static const int64_t edges[][3] = {{0, 1, 5}, {0, 2, 2}, {0, 3, 2}, {1, 2, 4}, {1, 3, 4}, {2, 3, 3}};
    Bench *bench = bench_new(0);
    Store *store = bench->store;
    decide(bench, 4, 0, 1, true);
    bench->order.objective = store->zero;
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        const Term *cut = term_ne(store, bench->x[edges[i][0]], bench->x[edges[i][1]]);
        bench->order.objective =
            term_add(store, bench->order.objective, term_linear(store, -edges[i][2], cut, 0));
    }
    find(bench);
    ck_assert_uint_eq(nogood(bench, "11")->mapping.count, 1);
    ck_assert_ptr_null(nogood(bench, "1.1"));
    check_sound(bench);
    bench_free(bench);
}
END_TEST

START_TEST(the_pulls_of_a_shared_neighbour_cancel) {
    Bench *bench = bench_new(0);
    Store *store = bench->store;
    decide(bench, 3, 0, 1, true);
    const Term *cuts[] = {term_ne(store, bench->x[0], bench->x[2]), term_ne(store, bench->x[1], bench->x[2])};
    bench->order.objective = term_add(store, cuts[0], term_linear(store, 1 + _i, cuts[1], 0));
    require(bench, term_global(store, GLOBAL_FROZEN, &bench->x[2], 1));
    bench->settings.selection = SELECT_ALL;
    find(bench);
    ck_assert((nogood(bench, "01") != NULL) == (_i == 0));
    check_sound(bench);
    bench_free(bench);
}
END_TEST

START_TEST(all_different_allows_only_exchanges) {
    Bench *bench = bench_new(0);
    decide(bench, 3, 1, 3, false);
    const Term *list = term_list(bench->store, bench->x, 3);
    require(bench, term_global(bench->store, _i ? GLOBAL_UNKNOWN : GLOBAL_ALL_DIFFERENT, &list, 1));
    bench->order.objective = weighted(bench, (int64_t[MOST_DECISIONS]){3, 2, 1});
    ck_assert_uint_eq(find(bench), _i ? 0 : 9);
    ck_assert_uint_eq(check_sound(bench), _i ? 0 : 5);
    bench_free(bench);
}
END_TEST

START_TEST(too_many_nogoods_are_kept_for_the_first_decisions) {
    Bench *bench = bench_new(0);
    decide(bench, MOST_DECISIONS, 0, 3, true);
    const Term *load = random_sum(bench, 20, 40);
    require(bench, term_between(bench->store, load, 0, load->bounds.hi / 2));
    bench->order.objective = random_sum(bench, -40, -20);
    bench->settings.effort = 0;
    bench->settings.selection = SELECT_ALL;
    bench->settings.tune = "nogood_count=1000000";
    find(bench);
    size_t early = 0;
    VEC_EACH (breaker, &bench->found)
        early += breaker->db->support[1] < MOST_DECISIONS / 4;
    size_t all = bench->found.count;
    bench->settings.tune = NULL;
    ck_assert_uint_lt(find(bench), all / 2);
    ck_assert(bench->account.out_of_budget);
    VEC_EACH (breaker, &bench->found)
        early -= breaker->db->support[1] < MOST_DECISIONS / 4;
    ck_assert_uint_eq(early, 0);
    bench_free(bench);
}
END_TEST

START_TEST(a_barren_search_stops_unless_it_was_asked_for) {
    Bench *bench = bench_new(0);
    decide(bench, MOST_DECISIONS, 0, 1, true);
    require(bench, term_global(bench->store, GLOBAL_FROZEN, bench->x, MOST_DECISIONS));
    ck_assert_uint_eq(find(bench), 0);
    ck_assert(bench->account.gave_up);
    size_t tried = bench->account.tried;
    bench->settings.families_given = true;
    ck_assert_uint_eq(find(bench), 0);
    ck_assert(!bench->account.gave_up);
    ck_assert_uint_gt(bench->account.tried, tried);
    bench_free(bench);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("nogoods");
    TCase *cases = tcase_create("nogoods");
    tcase_add_test(cases, every_cut_solution_has_a_better_image);
    tcase_add_loop_test(cases, leaving_out_implied_nogoods_cuts_the_same_knapsacks, 0, 4);
    tcase_add_test(cases, each_part_of_the_order_gives_its_rule);
    tcase_add_test(cases, settings_and_earlier_breakers_hold_it_back);
    tcase_add_test(cases, a_small_count_allows_exchanges_and_what_others_keep_up);
    tcase_add_test(cases, a_neighbour_that_stays_is_the_context_of_a_flip);
    tcase_add_loop_test(cases, the_pulls_of_a_shared_neighbour_cancel, 0, 2);
    tcase_add_loop_test(cases, all_different_allows_only_exchanges, 0, 2);
    tcase_add_test(cases, too_many_nogoods_are_kept_for_the_first_decisions);
    tcase_add_test(cases, a_barren_search_stops_unless_it_was_asked_for);
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
