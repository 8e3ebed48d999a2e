/* The problems here are put together by hand, so that any term can be a breaker or a model's variable. */
#include "base/text.h"
#include "emit/lower/lower.h"
#include "ir/term/globals.h"
#include "tests/unit/support.h"
#include "tests/unit/support_additions.h"
#include "tests/unit/support_term_pool.h"

#include <string.h>

enum { MOST_DECLS = 96, RANDOM_ROUNDS = 400 };

typedef struct {
    Model model;
    Problem problem;
    Store *store;
    Plan plan;
    Additions additions;
    uint32_t first_cell[MOST_DECLS + 1];
    const Term *cell_terms[MOST_DECLS];
    bool cell_exact[MOST_DECLS];
    Text text;
    TermPool pool;
    bool has_open_index; /* the new variables may have several solutions */
} Bench;

static Bench *bench_new(void) {
    Bench *bench = heap_array(1, sizeof(Bench));
    bench->problem = (Problem){.model = &bench->model,
                               .first_cell = bench->first_cell,
                               .cell_terms = bench->cell_terms,
                               .cell_exact = bench->cell_exact};
    bench->store = &bench->problem.store;
    bench->plan.solver = solver_named("");
    store_init(bench->store);
    for (uint32_t i = 0; i <= MOST_DECLS; i++)
        bench->first_cell[i] = i;
    return bench;
}

static void bench_free(Bench *bench) {
    additions_free(&bench->additions);
    VEC_FREE(&bench->plan.breakers);
    VEC_FREE(&bench->pool.terms);
    text_free(&bench->text);
    store_free(bench->store);
    model_free(&bench->model);
    free(bench);
}

static void declare(Bench *bench, const char *name, BaseType type, const Term *term, bool exact) {
    bench->cell_terms[bench->model.decls.count] = term;
    bench->cell_exact[bench->model.decls.count] = exact;
    VEC_PUSH(&bench->model.decls, (Decl){.name = name, .type = type, .is_var = true});
}

static const Term *decide(Bench *bench, const char *name, DecisionKind kind, IntSet domain) {
    Decision decision = {
        .domain = domain, .member = 2, .decl = (uint32_t)bench->model.decls.count, .kind = kind};
    const Term *term = store_decision(bench->store, decision);
    declare(bench, name,
            kind == DECISION_INT    ? TYPE_INT
            : kind == DECISION_BOOL ? TYPE_BOOL
                                    : TYPE_SET,
            term, true);
    return term;
}

static const Term *integer(Bench *bench, const char *name, int64_t lo, int64_t hi) {
    return decide(bench, name, DECISION_INT, intset_range(&bench->model.arena, lo, hi));
}

static void breaks(Bench *bench, const Term *db) {
    VEC_PUSH(&bench->plan.breakers, (Breaker){.mapping.family = FAMILY_VAR_SWAP, .db = db});
    bench->plan.families[FAMILY_VAR_SWAP].posted++;
}

static void print(Bench *bench, const Expr *items, size_t count) {
    for (const Expr *expr = items; expr < items + count; expr++) {
        text_add(&bench->text, expr > items ? "," : "");
        if (expr->kind == EXPR_ARRAY) {
            text_add(&bench->text, "[");
            print(bench, expr->items, expr->count);
            text_add(&bench->text, "]");
        } else if (expr->kind == EXPR_SET) {
            text_format(&bench->text, "{%d}", (int)intset_size(expr_set(expr)));
        } else if (expr->kind == EXPR_DECL || expr->kind == EXPR_NAME) {
            text_add(&bench->text,
                     expr->kind == EXPR_NAME ? expr->text : bench->model.decls.items[expr->decl].name);
        } else {
            text_add_int(&bench->text, expr->value);
        }
    }
}

/* The constraints, with each set as its size. */
static const char *lowered(Bench *bench) {
    Indices written = {0};
    lower_plan(&bench->additions, &written, &bench->problem, &bench->plan);
    plan_retain(&bench->plan, &written);
    VEC_FREE(&written);
    ck_assert_uint_eq(bench->plan.families[FAMILY_VAR_SWAP].posted +
                          bench->plan.families[FAMILY_SHIFT_VAL].posted,
                      bench->plan.breakers.count);
    VEC_EACH (constraint, &bench->additions.constraints) {
        text_format(&bench->text, "%s(", constraint->predicate);
        print(bench, constraint->args, constraint->count);
        text_format(&bench->text, ")%s%s;", constraint->strength ? "::" : "",
                    constraint->strength ? constraint->strength : "");
    }
    return text_string(&bench->text);
}

static void check_from(Bench *bench, int64_t *decisions, uint32_t next) {
    if (next < bench->store->decisions.count) {
        VALUES_EACH (value, store_at(bench->store, next)->domain) {
            decisions[next] = value;
            check_from(bench, decisions, next + 1);
        }
        return;
    }
    int64_t values[MOST_DECLS];
    for (size_t i = 0; i < bench->model.decls.count; i++) {
        values[i] = bench->cell_exact[i] ? term_value(bench->cell_terms[i], decisions) : 0;
        values[i] *= bench->model.decls.items[i].type == TYPE_SET ? 1 << 2 : 1;
    }
    int expected = 1;
    VEC_EACH (breaker, &bench->plan.breakers)
        expected &= term_value(breaker->db, decisions) != 0;
    int found = additions_solutions(&bench->additions, &bench->model, values);
    if ((bench->has_open_index ? found > 0 : found) != expected)
        ck_abort_msg("not %d solutions: %s", expected, text_string(&bench->text));
}

/* The new variables have one solution where the breakers hold, and none elsewhere. */
static void check_equivalent(Bench *bench) {
    int64_t decisions[MOST_DECLS] = {0};
    check_from(bench, decisions, 0);
}

static void random_problem(Bench *bench) {
    static const Range holes[] = {{-2, -2}, {0, 1}, {3, 3}};
    static const Range wide[] = {{0, 1}, {SMALL_SPAN, SMALL_SPAN}};
    IntSet binary = intset_range(&bench->model.arena, 0, 1);
    integer(bench, "x", 1, 3);
    decide(bench, "y", DECISION_INT, (IntSet){holes, COUNT_OF(holes)});
    decide(bench, "z", DECISION_INT,
           pool_number(&bench->pool, 0, 5) ? binary : (IntSet){wide, COUNT_OF(wide)});
    decide(bench, "b", (DecisionKind)pool_number(&bench->pool, DECISION_INT, DECISION_MEMBER), binary);
    VEC_EACH (decision, &bench->store->decisions)
        VEC_PUSH(&bench->pool.terms, decision->term);
    for (size_t i = 0; i < 10; i++) {
        const Term *term = pool_new_term(&bench->pool);
        if (term->op == OP_CONST || range_span(term->bounds) > 24)
            continue;
        VEC_PUSH(&bench->pool.terms, term);
        if (pool_number(&bench->pool, 0, 2))
            continue;
        bool as_bool = pool_number(&bench->pool, 0, 1);
        int64_t scale = pool_number(&bench->pool, -2, 2);
        const Term *cell =
            as_bool ? pool_condition(&bench->pool, term) : term_linear(bench->store, scale, term, 2);
        declare(bench, "m", as_bool ? TYPE_BOOL : TYPE_INT, cell, pool_number(&bench->pool, 0, 3));
    }
}

START_TEST(random_terms_keep_their_meaning) {
    size_t written = 0;
    for (uint64_t seed = 0; seed < RANDOM_ROUNDS; seed++) {
        Bench *bench = bench_new();
        bench->pool = (TermPool){.store = bench->store, .rng = {seed}};
        bench->plan.linear_only = _i == 1;
        bench->plan.solver = solver_named(_i == 2 ? "gecode" : "");
        random_problem(bench);
        breaks(bench, pool_condition(&bench->pool, pool_pick(&bench->pool)));
        breaks(bench, pool_condition(&bench->pool, VEC_LAST(&bench->pool.terms)));
        lowered(bench);
        check_equivalent(bench);
        VEC_EACH (constraint, &bench->additions.constraints)
            ck_assert(_i != 1 || !strcmp(constraint->predicate, "int_lin_le") ||
                      !strcmp(constraint->predicate, "int_lin_eq"));
        written += bench->plan.breakers.count;
        bench_free(bench);
    }
    ck_assert_uint_gt(written, RANDOM_ROUNDS);
}
END_TEST

START_TEST(top_level_forms_need_no_variables) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 5);
    const Term *y = integer(bench, "y", 1, 5);
    const Term *p = integer(bench, "p", 0, 1);
    const Term *q = integer(bench, "q", 0, 1);
    breaks(bench, term_and(store, term_lt(store, y, x), term_between(store, p, 1, 1)));
    breaks(bench, term_ne(store, y, term_const(store, 3)));
    breaks(bench, term_between(store, x, 2, 4));
    breaks(bench, term_or(store, term_not(store, p), q));
    breaks(bench, term_le(store, term_add(store, x, y), term_const(store, 7)));
    ck_assert_str_eq(lowered(bench),
                     "int_le(1,p);int_lin_le([-1,1],[x,y],-1);int_ne(y,3);int_le(2,x);int_le(x,4);"
                     "int_le(p,q);int_lin_le([1,1],[x,y],7);");
    ck_assert_str_eq(bench->additions.constraints.items[0].comment, "var_swap");
    ck_assert_ptr_null(bench->additions.constraints.items[1].comment);
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(only_exact_variables_are_reused) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 4);
    const Term *y = integer(bench, "y", 1, 4);
    const Term *three = term_between(store, x, 3, 3);
    declare(bench, "greater", TYPE_BOOL, term_lt(store, y, x), true);
    declare(bench, "implied", TYPE_BOOL, three, false);
    breaks(bench, term_or(store, three, term_le(store, x, y)));
    ck_assert_str_eq(lowered(bench), "int_eq_reif(x,3,DOM_b1);bool_clause([DOM_b1],[greater]);");
    bench_free(bench);
}
END_TEST

START_TEST(a_wide_sum_is_written_by_its_difference) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *load = store->zero;
    for (int i = 0; i < 8; i++) {
        const Term *x = integer(bench, arena_format(&bench->model.arena, "x%d", i), 0, 1);
        load = term_add(store, load, term_linear(store, i + 2, x, 0));
    }
    declare(bench, "load", TYPE_INT, load, true);
    const Term *change = term_sub(store, store_at(store, 0)->term, store_at(store, 5)->term);
    breaks(bench, term_le(store, term_add(store, load, change), term_const(store, 20)));
    ck_assert_str_eq(lowered(bench), "int_lin_le([1,1,-1],[load,x0,x5],20);");
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(tables_on_one_pair_share_their_index) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 3);
    const Term *y = integer(bench, "y", 1, 3);
    const Term *z = integer(bench, "z", 0, 4);
    const Term *index = term_add(store, term_linear(store, 3, x, 0), y);
    const Term *cost =
        term_lookup(store, index, 4, store_data(store, (int64_t[]){0, 4, 1, 2, 0, 1, 3, 1, 0}, 9));
    breaks(bench, term_le(store, cost, z));
    breaks(bench, term_or(store, term_ne(store, cost, store->one), term_le(store, z, store->zero)));
    ck_assert_str_eq(
        lowered(bench),
        "int_lin_eq([3,1,-1],[x,y,DOM_i1],3)::domain;"
        "array_int_element(DOM_i1,DOM_a1,DOM_i2);int_le(DOM_i2,z);int_le_reif(z,0,DOM_b3);"
        "array_bool_element(DOM_i1,[1,1,0,1,1,0,1,0,1],DOM_b4);bool_clause([DOM_b3,DOM_b4],[]);");
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(a_table_of_far_apart_values_is_an_element_of_variables) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 3);
    const Term *y = integer(bench, "y", 0, 4);
    const Term *cost = term_lookup(store, x, 1, store_data(store, (int64_t[]){3, 20000000, 0}, 3));
    breaks(bench, term_le(store, cost, y));
    ck_assert_str_eq(lowered(bench), "array_var_int_element(x,DOM_a1,DOM_i1);int_le(DOM_i1,y);");
    bench_free(bench);
}
END_TEST

START_TEST(a_refused_breaker_leaves_nothing_behind) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = integer(bench, "DOM_b1", 1, 4);
    const Term *y = integer(bench, "y", 1, 4);
    const Term *huge = integer(bench, "huge", 0, SOLVER_LIMIT);
    const Term *two = term_between(store, x, 2, 2);
    const Term *list = term_list(store, (const Term *[]){x, y}, 2);
    const Term *refused[] = {term_global(store, GLOBAL_ALL_DIFFERENT, &list, 1),
                             term_le(store, term_linear(store, 5, huge, 0), term_linear(store, 7, y, 0)),
                             term_le(store, term_binary(store, OP_TIMES, huge, y), x),
                             term_le(store, term_binary(store, OP_DIV, huge, y), x)};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        breaks(bench, term_or(store, two, refused[i]));
    breaks(bench, term_or(store, two, term_le(store, x, y)));
    ck_assert_str_eq(lowered(bench), "int_eq_reif(DOM_b1,2,DOM1_b1);int_le_reif(DOM_b1,y,DOM1_b2);"
                                     "bool_clause([DOM1_b1,DOM1_b2],[]);");
    ck_assert_uint_eq(bench->plan.breakers.count, 1);
    bench_free(bench);
}
END_TEST

START_TEST(a_linear_target_refuses_booleans_and_a_large_big_m) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    bench->plan.linear_only = true;
    const Term *p = integer(bench, "p", 0, 1);
    const Term *x = integer(bench, "x", 0, 1000);
    const Term *huge = integer(bench, "huge", 0, 2000000);
    const Term *b = decide(bench, "b", DECISION_BOOL, intset_range(&bench->model.arena, 0, 1));
    breaks(bench, term_or(store, p, b));
    breaks(bench, term_or(store, p, term_le(store, huge, x)));
    breaks(bench, term_or(store, p, term_between(store, x, 0, 10)));
    breaks(bench, term_le(store, huge, x));
    ck_assert_str_eq(lowered(bench), "int_lin_le([1,-990],[x,p],10);int_lin_le([-1,1],[x,huge],0);");
    bench_free(bench);
}
END_TEST

START_TEST(a_two_valued_term_is_its_own_indicator) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    bench->plan.linear_only = true;
    const Term *p = integer(bench, "p", 2, 3);
    const Term *q = integer(bench, "q", 2, 3);
    const Term *high = term_between(store, term_extremum(store, OP_MAX, (const Term *[]){p, q}, 2), 3, 3);
    breaks(bench, term_le(store, term_add(store, high, p), q));
    lowered(bench);
    ck_assert_uint_eq(bench->plan.breakers.count, 1);
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(an_integer_under_a_negated_connective_is_read_as_positive) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *p = integer(bench, "p", 0, 1);
    const Term *q = integer(bench, "q", 0, 1);
    const Term *least = term_extremum(store, OP_MIN, (const Term *[]){p, integer(bench, "x", 0, 3)}, 2);
    breaks(bench, term_not(store, term_or(store, term_not(store, least), q)));
    ck_assert_str_eq(lowered(bench), "int_le(q,0);int_le(1,p);int_le(1,x);");
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(wide_sets_and_indices_are_not_listed) {
    static const Range domain[] = {{-90000, -90000}, {-1, 4}, {20000, 20000}, {40000, 40000}, {90000, 90000}};
    static const Range set[] = {{-90000, 2}, {30000, 60000}};
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *x = decide(bench, "x", DECISION_INT, (IntSet){domain, COUNT_OF(domain)});
    const Term *y = integer(bench, "y", 0, 2);
    if (_i)
        breaks(bench, term_in(store, term_add(store, x, y), (IntSet){set, COUNT_OF(set)}));
    else
        breaks(bench,
               term_le(store, term_lookup(store, x, 1, store_data(store, (int64_t[]){2, 0, 1}, 3)), y));
    ck_assert_ptr_nonnull(strstr(lowered(bench), _i ? "array_bool_and" : "int_max"));
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

/* x = 0, x = y + 2, x = z - 1 or x = y + z; and the variants below. */
enum { CHOICE_ALONE, CHOICE_WITH_OTHERS, CHOICE_WIDE, CHOICE_STRICT, CHOICE_LINEAR, CHOICE_VARIANTS };

START_TEST(a_step_between_values_is_an_element) {
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *y = integer(bench, "y", 0, 3);
    const Term *x = integer(bench, "x", 0, _i == CHOICE_WIDE ? SMALL_SPAN : 5);
    const Term *z = integer(bench, "z", 0, 3);
    const Term *operands[] = {term_eq(store, x, store->zero),
                              term_eq(store, x, term_linear(store, 1, y, 2)),
                              term_eq(store, x, term_linear(store, 1, z, -1)),
                              term_eq(store, x, term_add(store, y, z)),
                              term_eq(store, term_linear(store, 2, x, 0), term_add(store, y, z)),
                              term_lt(store, x, y)};
    breaks(bench, term_extremum(store, OP_MAX, operands, _i == CHOICE_WITH_OTHERS ? 6 : 4));
    Move step = {x->support[0], term_linear(store, 1, x, -1)};
    bench->plan.breakers.items->mapping = (Mapping){FAMILY_SHIFT_VAL, &step, 1, .guard = store->one};
    bench->plan.linear_only = _i == CHOICE_LINEAR;
    if (_i != CHOICE_STRICT)
        VEC_PUSH(&bench->plan.order.keys, (Branch){0});
    bench->has_open_index = _i < CHOICE_STRICT;
    const char *text = lowered(bench);
    ck_assert(!!strstr(text, "array_var_int_element") == bench->has_open_index);
    ck_assert(!!strstr(text, "::bounds") == (_i == CHOICE_WIDE));
    check_equivalent(bench);
    VEC_FREE(&bench->plan.order.keys);
    bench_free(bench);
}
END_TEST

static Bench *bench_for(const char *solver) {
    Bench *bench = bench_new();
    bench->plan.solver = solver_named(solver);
    return bench;
}

static const Term *is_value(Bench *bench, const Term *x, int64_t value) {
    return term_between(bench->store, x, value, value);
}

/* As rule_lex states it. */
static const Term *lex_term(Store *store, const Term *const *left, const Term *const *right, size_t count,
                            bool strict) {
    const Term *greater = strict ? store->one : store->zero;
    while (count--)
        greater = term_lt(store, term_sub(store, right[count], left[count]), greater);
    return term_not(store, greater);
}

START_TEST(a_lexicographic_order_is_one_constraint) {
    Bench *bench = bench_for("gecode");
    DecisionKind kind = _i / 2 ? DECISION_BOOL : DECISION_INT;
    IntSet domain = intset_range(&bench->model.arena, 0, _i / 2 ? 1 : 2);
    const Term *x[6];
    for (int i = 0; i < 6; i++)
        x[i] = decide(bench, arena_format(&bench->model.arena, "%c", 'a' + i), kind, domain);
    breaks(bench, lex_term(bench->store, (const Term *[]){x[0], x[4], x[2]},
                           (const Term *[]){x[3], x[1], x[5]}, 3, _i % 2));
    const char *const expected[] = {"array_int_lq([a,e,c],[d,b,f]);", "array_int_lt([a,e,c],[d,b,f]);",
                                    "array_bool_lq([a,e,c],[d,b,f]);", "array_bool_lt([a,e,c],[d,b,f]);"};
    ck_assert_str_eq(lowered(bench), expected[_i]);
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(a_tie_break_is_weighted_unless_the_solver_learns) {
    Bench *bench = bench_for(_i ? "chuffed" : "");
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 3);
    const Term *y = integer(bench, "y", 1, 3);
    const Term *p = integer(bench, "p", 0, 2);
    const Term *q = integer(bench, "q", 0, 4);
    breaks(bench, lex_term(store, (const Term *[]){term_linear(store, 2, p, 0), x}, (const Term *[]){q, y}, 2,
                           false));
    ck_assert_int_eq(strcmp(lowered(bench), "int_lin_le([1,-1,6,-3],[x,y,p,q],0);") != 0, _i);
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

/* Of 2 before 3, unless `other` takes the place of 2 in one condition. */
static const Term *precedence_term(Bench *bench, int64_t other) {
    Store *store = bench->store;
    const Term *violated = store->zero;
    for (size_t i = store->decisions.count; i-- > 0;) {
        const Term *x = store_at(store, (uint32_t)i)->term;
        const Term *undecided = term_not(store, is_value(bench, x, i == 1 ? other : 2));
        violated = term_or(store, is_value(bench, x, 3), term_and(store, undecided, violated));
    }
    return term_not(store, violated);
}

START_TEST(a_value_precedence_is_the_solvers_own) {
    static const char *const cases[][2] = {
        {"gecode", "gecode_precede([a,b,c],2,3);"},
        {"chuffed", "chuffed_value_precede(2,3,[a,b,c]);"},
        {"huub", "huub_value_precede_chain_int([2,3],[a,b,c]);"},
        {"", "int_ne(a,3);int_eq_reif(a,2,DOM_b1);int_ne_reif(b,3,DOM_b2);bool_clause([DOM_b1,DOM_b2],[]);"
             "int_eq_reif(b,2,DOM_b3);int_ne_reif(c,3,DOM_b4);bool_clause([DOM_b1,DOM_b3,DOM_b4],[]);"}};
    Bench *bench = bench_for(cases[_i][0]);
    for (int i = 0; i < 3; i++)
        integer(bench, arena_format(&bench->model.arena, "%c", 'a' + i), 1, 4);
    breaks(bench, precedence_term(bench, 2));
    ck_assert_str_eq(lowered(bench), cases[_i][1]);
    bench_free(bench);
}
END_TEST

/* Domains that lack a value merge the levels of the nest, and near misses must keep their own meaning. */
START_TEST(precedences_on_any_domains_keep_their_meaning) {
    size_t native = 0;
    for (uint64_t seed = 0; seed < RANDOM_ROUNDS; seed++) {
        Bench *bench = bench_for("gecode");
        Rng rng = {seed};
        for (int i = 0; i < 4; i++) {
            int64_t lo = 1 + (int64_t)rng_below(&rng, 3);
            integer(bench, "x", lo, lo + 1 + (int64_t)rng_below(&rng, 3));
        }
        const Term *db = precedence_term(bench, rng_below(&rng, 3) ? 2 : 1 + (int64_t)rng_below(&rng, 4));
        breaks(bench, rng_below(&rng, 8) ? db : term_not(bench->store, db));
        native += strstr(lowered(bench), "gecode_precede") != NULL;
        check_equivalent(bench);
        bench_free(bench);
    }
    ck_assert_uint_gt(native, RANDOM_ROUNDS / 8);
}
END_TEST

START_TEST(a_long_nest_is_not_copied_into_every_clause) {
    enum { LENGTH = 80 };
    Bench *bench = bench_new();
    for (int i = 0; i < LENGTH; i++)
        integer(bench, "x", 1, 4);
    breaks(bench, precedence_term(bench, 2));
    lowered(bench);
    size_t clauses = 0;
    VEC_EACH (constraint, &bench->additions.constraints)
        if (!strcmp(constraint->predicate, "bool_clause")) {
            ck_assert_uint_lt(constraint->args[0].count + constraint->args[1].count, LENGTH / 2);
            clauses++;
        }
    ck_assert_uint_eq(clauses, LENGTH - 1);
    bench_free(bench);
}
END_TEST

START_TEST(shared_nests_are_not_multiplied_out) {
    enum { DEPTH = 40 };
    Bench *bench = bench_new();
    Store *store = bench->store;
    const Term *db = is_value(bench, integer(bench, "x", 1, 4), 2);
    for (int i = 0; i < DEPTH; i++) {
        const Term *x = integer(bench, "x", 1, 4);
        const Term *y = integer(bench, "y", 1, 4);
        db = term_or(store, term_lt(store, x, y),
                     term_and(store, term_or(store, is_value(bench, x, 2), db),
                              term_or(store, is_value(bench, y, 3), db)));
    }
    breaks(bench, db);
    lowered(bench);
    ck_assert_uint_eq(bench->plan.breakers.count, 1);
    ck_assert_uint_lt(bench->additions.constraints.count, (size_t)DEPTH * 20);
    bench_free(bench);
}
END_TEST

START_TEST(nogoods_on_one_pair_are_one_table) {
    Bench *bench = bench_for("gecode");
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 3);
    const Term *y = integer(bench, "y", 1, 3);
    const Term *z = integer(bench, "z", 1, 3);
    static const int64_t nogoods[][2] = {{1, 1}, {1, 3}, {2, 2}, {3, 1}};
    breaks(bench, store->one);
    for (size_t i = 0; i < COUNT_OF(nogoods); i++) {
        breaks(bench, term_not(store, term_and(store, is_value(bench, x, nogoods[i][0]),
                                               is_value(bench, y, nogoods[i][1]))));
        if (i == 0)
            breaks(bench, term_le(store, x, z));
    }
    ck_assert_str_eq(lowered(bench), "gecode_table_int([x,y],DOM_a1);int_le(x,z);");
    const NewGroup *groups = bench->additions.groups.items;
    ck_assert(groups[0].first == 0 && groups[0].count == 4 && groups[1].first == 1 && groups[1].count == 1);
    ck_assert_mem_eq(groups[0].breakers, ((uint32_t[]){0, 2, 3, 4}), 4 * sizeof(uint32_t));
    ck_assert_uint_eq(groups[1].breakers[0], 1);
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(a_relation_needs_no_index) {
    for (uint64_t seed = 0; seed < RANDOM_ROUNDS / 4; seed++) {
        Bench *bench = bench_for(_i ? "gecode" : "");
        Store *store = bench->store;
        Rng rng = {seed};
        static const Range holes[] = {{1, 2}, {4, 5}};
        const Term *x = integer(bench, "x", 1, 2 + (int64_t)rng_below(&rng, 3));
        const Term *y = decide(bench, "y", DECISION_INT, (IntSet){holes, COUNT_OF(holes)});
        int64_t allowed[20];
        for (size_t i = 0; i < COUNT_OF(allowed); i++)
            allowed[i] = i == 0 || rng_below(&rng, 3);
        const Term *index = term_add(store, term_linear(store, 5, x, 0), y);
        breaks(bench, term_lookup(store, index, 6, store_data(store, allowed, COUNT_OF(allowed))));
        ck_assert_ptr_null(strstr(lowered(bench), "int_lin_eq"));
        check_equivalent(bench);
        bench_free(bench);
    }
}
END_TEST

START_TEST(gecode_looks_up_a_pair_in_one_table) {
    Bench *bench = bench_for("gecode");
    Store *store = bench->store;
    const Term *x = integer(bench, "x", 1, 2);
    const Term *index = term_add(store, term_linear(store, 3, x, 0), integer(bench, "y", 1, 3));
    const Term *cost = term_lookup(store, index, 4, store_data(store, (int64_t[]){0, 4, 1, 2, 0, 1}, 6));
    breaks(bench, term_le(store, cost, integer(bench, "z", 0, 4)));
    ck_assert_str_eq(lowered(bench), "gecode_table_int([x,y,DOM_i1],DOM_a1);int_le(DOM_i1,z);");
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

START_TEST(gecode_sums_flags_without_integers) {
    Bench *bench = bench_for("gecode");
    Store *store = bench->store;
    const Term *flags[3];
    for (int i = 0; i < 3; i++)
        flags[i] = decide(bench, arena_format(&bench->model.arena, "%c", 'a' + i), DECISION_BOOL,
                          intset_range(&bench->model.arena, 0, 1));
    const Term *both = term_and(store, flags[0], term_not(store, flags[1]));
    const Term *sum = term_add(store, term_linear(store, 3, both, 0), term_add(store, flags[1], flags[2]));
    breaks(bench, term_between(store, sum, 2, INFINITE));
    ck_assert_str_eq(lowered(bench),
                     "bool_clause_reif([b],[a],DOM_b1);bool_lin_le([-1,-1,3],[b,c,DOM_b1],1);");
    check_equivalent(bench);
    bench_free(bench);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("lower");
    TCase *cases = tcase_create("lower");
    tcase_add_loop_test(cases, random_terms_keep_their_meaning, 0, 3);
    tcase_add_test(cases, top_level_forms_need_no_variables);
    tcase_add_test(cases, only_exact_variables_are_reused);
    tcase_add_test(cases, a_wide_sum_is_written_by_its_difference);
    tcase_add_test(cases, tables_on_one_pair_share_their_index);
    tcase_add_test(cases, a_table_of_far_apart_values_is_an_element_of_variables);
    tcase_add_test(cases, a_refused_breaker_leaves_nothing_behind);
    tcase_add_test(cases, a_linear_target_refuses_booleans_and_a_large_big_m);
    tcase_add_test(cases, a_two_valued_term_is_its_own_indicator);
    tcase_add_test(cases, an_integer_under_a_negated_connective_is_read_as_positive);
    tcase_add_loop_test(cases, wide_sets_and_indices_are_not_listed, 0, 2);
    tcase_add_loop_test(cases, a_step_between_values_is_an_element, 0, CHOICE_VARIANTS);
    tcase_add_loop_test(cases, a_lexicographic_order_is_one_constraint, 0, 4);
    tcase_add_loop_test(cases, a_tie_break_is_weighted_unless_the_solver_learns, 0, 2);
    tcase_add_loop_test(cases, a_value_precedence_is_the_solvers_own, 0, 4);
    tcase_add_test(cases, precedences_on_any_domains_keep_their_meaning);
    tcase_add_test(cases, a_long_nest_is_not_copied_into_every_clause);
    tcase_add_test(cases, shared_nests_are_not_multiplied_out);
    tcase_add_test(cases, nogoods_on_one_pair_are_one_table);
    tcase_add_loop_test(cases, a_relation_needs_no_index, 0, 2);
    tcase_add_test(cases, gecode_looks_up_a_pair_in_one_table);
    tcase_add_test(cases, gecode_sums_flags_without_integers);
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
