/* Names, terms and mappings as text. Every scalar variable of the model is made a decision here, so that any
 * term can be printed. */
#include "emit/explain/describe.h"
#include "tests/unit/support.h"
#include "tests/unit/support_reading.h"

#include <string.h>

enum { MOST_DECLS = 32 };

/* The decisions, in the order of MODEL. */
enum { X1, X2, X3, G1, G2, G3, G4, T1, T2, FLAG, NAMELESS, WIDE };

static const char MODEL[] =
    "array [1..3] of int: X_INTRODUCED_20_ = [40, 10, 20];\n"
    "var 1..3: X_INTRODUCED_1_; var 1..3: X_INTRODUCED_2_; var 1..3: X_INTRODUCED_3_;\n"
    "var 0..3: X_INTRODUCED_4_; var 0..3: X_INTRODUCED_5_; var 0..3: X_INTRODUCED_6_;\n"
    "var 0..3: X_INTRODUCED_7_; var 0..1: X_INTRODUCED_8_; var 0..1: X_INTRODUCED_9_;\n"
    "var bool: flag :: output_var; var bool: X_INTRODUCED_10_ :: output_var; var 0..1000: wide;\n"
    "array [1..3] of var int: x = [X_INTRODUCED_1_, X_INTRODUCED_2_, X_INTRODUCED_3_];\n"
    "array [1..4] of var int: X_INTRODUCED_0_ :: output_array([1..4]) =\n"
    "    [X_INTRODUCED_4_, X_INTRODUCED_5_, X_INTRODUCED_6_, X_INTRODUCED_7_];\n"
    "array [1..3] of var int: take :: output_array([0..2]) = [X_INTRODUCED_8_, 1, X_INTRODUCED_9_];\n"
    "constraint array_int_element(X_INTRODUCED_1_, X_INTRODUCED_20_, wide);\n"
    "solve satisfy;\n";

static const char OZN[] = "output [\"\\(f(\";\")); array [1..4] of int: no = X_INTRODUCED_0_;\"];\n"
                          "% int: no = X_INTRODUCED_10_;\n"
                          "array [1..4] of int: X_INTRODUCED_0_;\n"
                          "array [ROW,2..3] of int: 'the grid' = array2d(0..1,2..3,X_INTRODUCED_0_);\n"
                          "array [1..3,1..3] of int: p = [|0,6,10|6,0,2|4,2,0|];\n";

typedef struct {
    Reading reading;
    Problem problem;
    Store *store;
    Outline outline;
    Printer printer;
    Text text;
    uint32_t first_cell[MOST_DECLS + 1];
    const Term *cell_terms[MOST_DECLS];
    bool cell_exact[MOST_DECLS];
} Desk;

static Desk *desk_new(const char *ozn) {
    Desk *desk = heap_array(1, sizeof(Desk));
    desk->reading = reading_of(MODEL);
    Model *model = &desk->reading.model;
    desk->problem = (Problem){model, .first_cell = desk->first_cell, .cell_terms = desk->cell_terms,
                              .cell_exact = desk->cell_exact};
    desk->store = &desk->problem.store;
    store_init(desk->store);
    for (uint32_t i = 0, cells = 0; i < model->decls.count; desk->first_cell[++i] = cells) {
        const Decl *decl = &model->decls.items[i];
        if (decl->is_array)
            continue;
        IntSet domain = decl->domain ? expr_set(decl->domain) : intset_range(&model->arena, 0, 1);
        desk->cell_exact[cells] = true;
        desk->cell_terms[cells++] = store_decision(desk->store, (Decision){.domain = domain, .decl = i});
    }
    outline_read(&desk->outline, ozn, true);
    printer_make(&desk->printer, &desk->problem, &desk->outline);
    return desk;
}

static void desk_free(Desk *desk) {
    printer_free(&desk->printer);
    outline_free(&desk->outline);
    text_free(&desk->text);
    store_free(desk->store);
    reading_free(&desk->reading);
    free(desk);
}

static const Term *var(const Desk *desk, uint32_t decision) {
    return problem_variable(&desk->problem, decision);
}

static Printer *fresh(Desk *desk) {
    text_clear(&desk->text);
    print_start(&desk->printer, &desk->text, 100);
    return &desk->printer;
}

static const char *value(Desk *desk, const Term *term) {
    print_value(fresh(desk), term, BIND_NONE);
    return text_string(&desk->text);
}

static const char *truth(Desk *desk, const Term *term) {
    print_truth(fresh(desk), term, true, BIND_NONE);
    return text_string(&desk->text);
}

static const char *mapping(Desk *desk, const Move *moves, size_t count, const Term *guard) {
    describe_mapping(fresh(desk), &(Mapping){.moves = moves, .count = count, .guard = guard});
    return text_string(&desk->text);
}

static const Term *table(Desk *desk, uint32_t decision, const int64_t *values, size_t count) {
    const Term *index = var(desk, decision);
    return term_lookup(desk->store, index, index->bounds.lo, store_data(desk->store, values, count));
}

static const Term *matrix(Desk *desk, uint32_t row, uint32_t column, const int64_t *values) {
    Store *store = desk->store;
    const Term *index = term_add(store, term_linear(store, 3, var(desk, row), -3), var(desk, column));
    return term_lookup(store, index, 1, store_data(store, values, 9));
}

START_TEST(variables_take_the_best_name) {
    Desk *desk = desk_new("");
    ck_assert_str_eq(value(desk, var(desk, X2)), "x[2]");
    ck_assert_str_eq(value(desk, var(desk, T2)), "take[2]");
    ck_assert(!desk->printer.foreign);
    ck_assert_str_eq(value(desk, var(desk, G3)), "X_INTRODUCED_0_[3]");
    ck_assert(desk->printer.foreign);
    desk_free(desk);
    desk = desk_new(OZN);
    ck_assert_str_eq(value(desk, var(desk, G3)), "'the grid'[1,2]");
    ck_assert_str_eq(value(desk, var(desk, NAMELESS)), "X_INTRODUCED_10_");
    desk->printer.pasting = true;
    ck_assert_str_eq(value(desk, var(desk, G3)), "'dom_the grid'[1,2]");
    desk_free(desk);
}
END_TEST

START_TEST(a_set_that_became_booleans_is_a_set_again) {
    Desk *desk = desk_new("set of int: s = reverse_map_ab2si(X_INTRODUCED_30_);"
                          "array [4..5] of bool: X_INTRODUCED_30_ = array1d(4..5,[true,X_INTRODUCED_10_]);");
    ck_assert_str_eq(truth(desk, term_not(desk->store, var(desk, NAMELESS))), "not (5 in s)");
    desk_free(desk);
}
END_TEST

START_TEST(an_ozn_that_does_not_fit_is_ignored) {
    static const char *const texts[] = {"array [1..9] of int: g = array2d(1..3,1..3,X_INTRODUCED_0_);",
                                        "int: a = b; int: b = a;",
                                        "array [",
                                        "g = [|1,2|3|]",
                                        "\"\\(",
                                        "'",
                                        "/*",
                                        "g = array2d(1..9000000000000000000,1..4,X_INTRODUCED_0_)"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Desk *desk = desk_new(texts[i]);
        ck_assert_str_eq(value(desk, var(desk, G3)), "X_INTRODUCED_0_[3]");
        desk_free(desk);
    }
}
END_TEST

START_TEST(comparisons_read_as_written) {
    Desk *desk = desk_new("");
    Store *store = desk->store;
    const Term *x = var(desk, X1);
    const Term *y = var(desk, X2);
    ck_assert_str_eq(truth(desk, term_le(store, y, x)), "x[1] >= x[2]");
    ck_assert_str_eq(truth(desk, term_lt(store, x, y)), "x[1] < x[2]");
    ck_assert_str_eq(truth(desk, term_ne(store, x, y)), "x[1] != x[2]");
    ck_assert_str_eq(truth(desk, term_between(store, x, 3, 3)), "x[1] = 3");
    ck_assert_str_eq(truth(desk, term_between(store, x, 2, 3)), "x[1] >= 2");
    ck_assert_str_eq(truth(desk, term_ne(store, x, term_const(store, 2))), "x[1] != 2");
    ck_assert_str_eq(truth(desk, term_between(store, var(desk, WIDE), 5, 50)), "wide in 5..50");
    ck_assert_str_eq(truth(desk, term_or(store, var(desk, T2), term_not(store, var(desk, T1)))),
                     "take[2] >= take[0]");
    const Term *both = term_and(store, var(desk, T1), var(desk, FLAG));
    ck_assert_str_eq(truth(desk, term_not(store, both)), "take[0] = 0 \\/ not flag");
    desk_free(desk);
}
END_TEST

START_TEST(a_chain_of_ties_is_a_lexicographic_comparison) {
    Desk *desk = desk_new("");
    Store *store = desk->store;
    const Term *chain = term_lt(store, var(desk, X3), var(desk, WIDE));
    chain = term_lt(store, var(desk, X2), term_add(store, var(desk, X3), chain));
    chain = term_lt(store, var(desk, X1), term_add(store, var(desk, X2), chain));
    ck_assert_str_eq(truth(desk, chain), "lex_less(x, [x[2], x[3], wide])");
    ck_assert_str_eq(truth(desk, term_not(store, chain)), "lex_lesseq([x[2], x[3], wide], x)");
    chain = term_lt(store, term_add(store, var(desk, X1), var(desk, X3)),
                    term_add(store, var(desk, WIDE), term_lt(store, var(desk, X1), var(desk, X2))));
    ck_assert_str_eq(truth(desk, chain), "lex(x[1] + x[3] < wide, x[1] < x[2])");
    ck_assert_str_eq(truth(desk, term_not(store, chain)), "lex(x[1] + x[3] > wide, x[1] >= x[2])");
    desk->printer.pasting = true;
    ck_assert_ptr_null(strstr(truth(desk, chain), "lex"));
    desk_free(desk);
}
END_TEST

START_TEST(tables_get_their_arrays_back) {
    static const int64_t p[] = {0, 6, 10, 6, 0, 2, 4, 2, 0};
    Desk *desk = desk_new(OZN);
    Store *store = desk->store;
    ck_assert_str_eq(value(desk, matrix(desk, X3, X1, p)), "p[x[3],x[1]]");
    ck_assert_str_eq(truth(desk, term_lt(store, matrix(desk, X1, X2, p), matrix(desk, X1, X3, p))),
                     "p[x[1],x[3]] > p[x[1],x[2]]");
    ck_assert_str_eq(value(desk, table(desk, X1, (int64_t[]){-11, 1, -3}, 3)), "1 - 2*p[2,x[1]]");
    desk_free(desk);
    desk = desk_new("");
    ck_assert_str_eq(value(desk, table(desk, X2, (int64_t[]){40, 10, 20}, 3)), "[40, 10, 20][x[2]]");
    ck_assert_str_eq(value(desk, matrix(desk, X1, X2, p)), "2*T1[x[1],x[2]]");
    ck_assert_int_eq(desk->printer.legend->array.values[2], 5);
    desk_free(desk);
}
END_TEST

START_TEST(a_table_of_truth_values_is_a_condition) {
    Desk *desk = desk_new("");
    ck_assert_str_eq(truth(desk, matrix(desk, X1, X2, (int64_t[]){1, 1, 1, 0, 1, 1, 0, 0, 1})),
                     "x[1] <= x[2]");
    ck_assert_str_eq(truth(desk, matrix(desk, X1, X2, (int64_t[]){1, 1, 1, 1, 0, 1, 0, 0, 0})),
                     "(x[1] = 2 -> x[2] != 2) /\\ x[1] <= 2");
    desk_free(desk);
}
END_TEST

START_TEST(operators_stay_total) {
    Desk *desk = desk_new("");
    Store *store = desk->store;
    const Term *x[] = {var(desk, X1), var(desk, X2), var(desk, X3)};
    const Term *wide = var(desk, WIDE);
    ck_assert_str_eq(value(desk, term_element(store, x[1], 1, x, 3)), "x[x[2]]");
    desk->printer.pasting = true;
    ck_assert_str_eq(value(desk, term_element(store, wide, 0, x, 3)), "dom_x[min(max(wide + 1, 1), 3)]");
    ck_assert_str_eq(value(desk, term_binary(store, OP_DIV, x[0], wide)),
                     "if wide = 0 then 0 else dom_x[1] div wide endif");
    desk_free(desk);
}
END_TEST

START_TEST(a_term_that_doubles_at_each_level_is_cut) {
    Desk *desk = desk_new("");
    Store *store = desk->store;
    const Term *term = var(desk, WIDE);
    for (int level = 0; level < 200; level++)
        term = term_or(store, term_abs(store, term_sub(store, term, var(desk, X1))),
                       term_abs(store, term_sub(store, term, var(desk, X2))));
    ck_assert_uint_lt(strlen(value(desk, term)), 200);
    ck_assert(desk->printer.cut);
    desk_free(desk);
}
END_TEST

START_TEST(mappings_in_words) {
    Desk *desk = desk_new(OZN);
    Store *store = desk->store;
    const int64_t exchange[] = {1, 3, 2};
    Move swap[] = {{X1, var(desk, X3)}, {X3, var(desk, X1)}};
    ck_assert_str_eq(mapping(desk, swap, 2, store->one), "swap x[1] <-> x[3]");
    Move rows[] = {{G1, var(desk, G3)}, {G2, var(desk, G4)}, {G3, var(desk, G1)}, {G4, var(desk, G2)}};
    ck_assert_str_eq(mapping(desk, rows, 4, NULL), "swap 'the grid'[0,..] <-> 'the grid'[1,..]");
    Move values[] = {{X1, table(desk, X1, exchange, 3)},
                     {X2, table(desk, X2, exchange, 3)},
                     {X3, table(desk, X3, exchange, 3)}};
    ck_assert_str_eq(mapping(desk, values, 2, NULL), "values 2 <-> 3 in x[1], x[2]");
    ck_assert_str_eq(mapping(desk, values, 3, NULL), "values 2 <-> 3 in x");
    Move mixed[] = {swap[0], {X2, table(desk, X2, (int64_t[]){2, 3, 1}, 3)}, swap[1]};
    ck_assert_str_eq(mapping(desk, mixed, 3, NULL),
                     "swap x[1] <-> x[3]; values 1 -> 2, 2 -> 3, 3 -> 1 in x[2]");
    ck_assert_str_eq(mapping(desk, &(Move){X3, term_linear(store, 1, var(desk, X3), -1)}, 1, NULL),
                     "x[3] := x[3] - 1");
    ck_assert_str_eq(mapping(desk, &(Move){FLAG, store->one}, 1, NULL), "flag := true");
    const Term *span = term_sub(store, var(desk, X3), var(desk, X2));
    ck_assert_str_eq(mapping(desk, (Move[]){{X1, span}, {X2, var(desk, X3)}}, 2, NULL),
                     "x[1] := x[3] - x[2]; x[2] := x[3]");
    Move mirrored[] = {{G1, term_linear(store, -1, var(desk, G1), 3)},
                       {G2, term_linear(store, -1, var(desk, G2), 3)}};
    ck_assert_str_eq(mapping(desk, mirrored, 2, NULL),
                     "values v -> 3 - v in 'the grid'[0,2], 'the grid'[0,3]");
    RowChange changes[] = {{(const uint32_t[]){G1, G2}, 2, 1, 3}, {(const uint32_t[]){G3, G4}, 2, 3, 1}};
    describe_mapping(fresh(desk), &(Mapping){.row_changes = changes});
    ck_assert_str_eq(text_string(&desk->text),
                     "one 1 in 'the grid'[0,..] becomes 3, and one 3 in 'the grid'[1,..] becomes 1");
    Move move[] = {{T1, store->zero}, {T2, store->one}};
    ck_assert_str_eq(mapping(desk, move, 2, var(desk, T1)), "take[0], take[2] := 0, 1 when take[0] = 1");
    desk_free(desk);
}
END_TEST

START_TEST(types_are_followed_to_their_enums) {
    Outline outline = {0};
    outline_read(&outline,
                 "array[Day, 0..n, index_set(w), Late] of var opt Late: a; set of Shift: Late = B..C;"
                 "var B..C: b; var set of Day: c; enum Shift = {A, B, C,}; enum Day; Day = {Mon, 'Tue 2'};"
                 "enum Other = anon_enum(3); var Other: d; Loop: Loop; var Loop: e; array[; enum; x = {",
                 false);
    Typing a = types_of(&outline.types, "a");
    ck_assert_uint_eq(a.axis_count, 4);
    ck_assert_str_eq(enumeration_member(a.axes[0].enumeration, 2), "'Tue 2'");
    ck_assert(a.axes[1].is_integer && !a.axes[2].is_integer && !a.axes[2].enumeration);
    ck_assert_str_eq(enumeration_member(a.values.enumeration, 3), "C");
    ck_assert_ptr_null(enumeration_member(a.values.enumeration, 4));
    ck_assert_ptr_eq(a.axes[3].enumeration, a.values.enumeration);
    ck_assert_ptr_eq(types_of(&outline.types, "b").values.enumeration, a.values.enumeration);
    ck_assert_ptr_eq(types_of(&outline.types, "c").values.enumeration, a.axes[0].enumeration);
    ck_assert_ptr_null(types_of(&outline.types, "d").values.enumeration);
    ck_assert_ptr_null(types_of(&outline.types, "e").values.enumeration);
    outline_free(&outline);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("print");
    TCase *tests = tcase_create("print");
    tcase_add_test(tests, variables_take_the_best_name);
    tcase_add_test(tests, a_set_that_became_booleans_is_a_set_again);
    tcase_add_test(tests, an_ozn_that_does_not_fit_is_ignored);
    tcase_add_test(tests, comparisons_read_as_written);
    tcase_add_test(tests, a_chain_of_ties_is_a_lexicographic_comparison);
    tcase_add_test(tests, tables_get_their_arrays_back);
    tcase_add_test(tests, a_table_of_truth_values_is_a_condition);
    tcase_add_test(tests, operators_stay_total);
    tcase_add_test(tests, a_term_that_doubles_at_each_level_is_cut);
    tcase_add_test(tests, mappings_in_words);
    tcase_add_test(tests, types_are_followed_to_their_enums);
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
