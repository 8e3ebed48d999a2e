#include "tests/unit/support.h"
#include "tests/unit/support_reading.h"

#include <check.h>

#define SOLVE " solve satisfy;"
#define JSON(fields) "{" fields ",\"solve\":{\"method\":\"satisfy\"}}"

/* In each, the one constraint is p(a, 7) with `a` in 1..3, and it defines `a`. */
static const char *const spellings[] = {
    "var 1..3: X_INTRODUCED_1_; int: X = 7; int: X_INTRODUCED_1_a = X;"
    "constraint p(X_INTRODUCED_1_,X_INTRODUCED_1_a)::defines_var(X_INTRODUCED_1_);" SOLVE,
    "var 1..3: a;\r\n\tconstraint p(a,7) :: defines_var(a);\r\n" SOLVE,
    "% c\rvar {3,1,2,}: a; /* ; */ constraint p(a,0x7) :: defines_var(a);\r" SOLVE,
    SOLVE "constraint p(a,n) :: defines_var(a); int: n :: note = 0o7; var 1..3: a;",
    "array [1..2] of var 1..3: x; constraint p(x[2],+7) :: defines_var(x[2]);" SOLVE,
    "constraint p(y[1],y[2]) :: defines_var(a); array [1..2] of var int: y = x;"
    "array [1..2] of var int: x = [a,c[1]]; array [1..1] of int: c = [7]; var 1..3: a;" SOLVE,
    "predicate p(array [int,$$E] of var opt $$N: x, 1..2: y); var 1..3: a; int: n = 7;"
    "array [1..2] of var int: x = [a :: mzn_path(\"\\\"\"),n] :: mzn_path(\"q\");"
    "constraint p(x[1],x[2]) :: defines_var(a); solve :: int_search([|a|a|],s,t) minimize n;",
    "predicate p(var int: a,var int: gap = 2);predicate q(array [int] of int: w = [i*k+1 | i in 1..3, j in "
    "{1,2}],"
    "set of bool: s = f(\",)\"));set of bool: s = {true};"
    "var 1..3: a;constraint p(a,7) :: defines_var(a);solve :: note({false,true},true..true) satisfy;",
    JSON("\"constraints\":[{\"id\":\"p\",\"args\":[\"a\",7],\"defines\":\"a\",\"ann\":[{\"id\":\"note\","
         "\"args\":"
         "[{\"set\":[[true,true]]}]}]}],\"variables\":{\"a\":{\"type\":\"int\",\"domain\":[[1,3]]}}"),
    JSON("\"constraints\":[{\"id\":\"p\",\"args\":[\"a\",7],\"defines\":\"a\"}],"
         "\"variables\":{\"a\":{\"type\":\"int\",\"domain\":[[3,3],[1,2]]}}"),
};

START_TEST(every_spelling_gives_the_same_constraint) {
    Reading reading = reading_of(spellings[_i]);
    const Model *model = &reading.model;
    ck_assert_uint_eq(model->constraints.count, 1);
    const ConstraintItem *constraint = model->constraints.items;
    ck_assert_str_eq(model->predicates.items[constraint->predicate], "p");
    ck_assert_uint_eq(constraint->count, 2);
    ck_assert_int_eq(constraint->args[0].kind, EXPR_DECL);
    ck_assert_uint_eq(constraint->defines, constraint->args[0].decl);
    ck_assert(
        intset_equal(expr_set(model->decls.items[constraint->defines].domain), (IntSet){&(Range){1, 3}, 1}));
    ck_assert_int_eq(model_resolve(model, &constraint->args[1])->value, 7);
    ck_assert_str_eq(reading.source.text.bytes, spellings[_i]);
    reading_free(&reading);
}
END_TEST

static const char *const annotated[] = {
    "var bool: b :: var_is_introduced :: is_defined_var :: mzn_path(\"m|1\");"
    "array [1..2] of var bool: x :: output_array([1..2]) = [true,b];"
    "constraint p(x) :: mzn_constraint_name(\"a\\\"b\"); solve :: s(x,first_fail) maximize 3;",
    "{\"variables\":{\"b\":{\"type\":\"bool\",\"introduced\":true,\"defined\":true,"
    "\"ann\":[{\"id\":\"mzn_path\",\"args\":[{\"string\":\"m|1\"}]}]}},\"output\":[\"x\"],"
    "\"arrays\":{\"x\":{\"a\":[true,\"b\"]}},\"constraints\":[{\"id\":\"p\",\"args\":[\"x\"],\"ann\":"
    "[{\"id\":\"mzn_constraint_name\",\"args\":[{\"string\":\"a\\\"b\"}]}]}],\"solve\":{\"method\":"
    "\"maximize\",\"objective\":3,\"ann\":[{\"id\":\"s\",\"args\":[\"x\",\"first_fail\"]}]}}",
};

START_TEST(text_and_json_keep_the_same_annotations) {
    Reading reading = reading_of(annotated[_i]);
    const Decl *b = reading.model.decls.items;
    const Decl *x = b + 1;
    ck_assert(b->introduced && b->defined && !b->output);
    ck_assert_str_eq(b->path, "m|1");
    ck_assert_ptr_null(reading.model.constraints.items[0].path);
    ck_assert(x->is_array && x->is_var && x->output && x->type == TYPE_BOOL);
    ck_assert_int_eq(x->shape->items[0].ranges[0].hi, 2);
    ck_assert_str_eq(reading.model.constraints.items[0].label, "a\"b");
    const Solve *solve = &reading.model.solve;
    ck_assert(solve->goal == GOAL_MAXIMIZE && solve->objective.value == 3);
    const Call *search = solve->annotations.items[0].call;
    ck_assert(search->args[0].kind == EXPR_DECL && search->args[0].decl == 1);
    ck_assert_str_eq(search->args[1].text, "first_fail");
    reading_free(&reading);
}
END_TEST

static const char *const faults[][2] = {
    {"", "the input is empty"},
    {"var int: X", "unexpected end of file"},
    {"var int: x;", "no solve item"},
    {SOLVE SOLVE, "a second solve item"},
    {"var int: x;\nconstraint p(x,y);" SOLVE, "m:2:16: error: 'y' is not declared"},
    {"var int: x\n" SOLVE, "m:2:2: error: syntax error"},
    {"var int: x; var bool: x;" SOLVE, "m:1:13: error: 'x' is declared twice"},
    {"var int: x = y; var int: y = x;" SOLVE, "defined as itself"},
    {"array [1..1] of int: x = x;" SOLVE, "defined as itself"},
    {"array [1..3] of int: x = [x[2],x[3],x[2]];" SOLVE, "defined as itself"},
    {"array [1..1] of int: x = [1]; int: y = x[2];" SOLVE, "the index 2 is outside 1..1"},
    {"int: x = 1; int: y = x[1];" SOLVE, "'x' is not an array"},
    {"array [1..2] of int: x = [1];" SOLVE, "declared with 2 elements but has 1"},
    {"array [0..1] of int: x = [1,2];" SOLVE, "must start at 1"},
    {"array [1..1] of int: x = 1;" SOLVE, "must be an array"},
    {"var int: v; array [1..1] of int: x = [v];" SOLVE, "element 1 of 'x' must be an int constant"},
    {"var bool: b = 1;" SOLVE, "must be a bool"},
    {"int: n;" SOLVE, "has no value"},
    {"constraint p([[1]]);" SOLVE, "cannot hold an array"},
    {"constraint p(f(1));" SOLVE, "is a call"},
    {"solve minimize {1};", "the objective must be"},
    {"int: n = 9223372036854775808;", "integer is beyond the limit"},
    {"float: f = 1e999;", "float is beyond the limit"},
    {"array [1..9000000000] of var int: x;", "pass the limit"},
    {"predicate p(int: a = (1;" SOLVE, "unexpected end of file"},
    {"predicate p(int: a = 1;" SOLVE, "m:1:23: error: syntax error"},
    {"/* open", "never closed"},
    {"solve :: s(\"open\n", "not closed"},
    {"include \"globals.mzn\";", "a MiniZinc model"},
    {"var 1..3: x; constraint x < 2;" SOLVE, "a MiniZinc model"},
    {"n = 3;", "MiniZinc data"},
    {"output [show(x)]; int: x;", "a MiniZinc output model"},
    {"{\"n\": 3}", "not FlatZinc"},
    {"{\"variables\":\n {\"x\": {\"type\" 1}}}", "m:2:16: error: invalid JSON"},
    {JSON("\"variables\":{\n\"x\":{\"type\":\"real\"}}"), "m:2:1: error: \"type\" must be"},
    {JSON("\"variables\":{\"x\":{\"type\":\"int\",\"domain\":[1,2]}}"), "[low, high] pairs"},
    {JSON("\"arrays\":{\"x\":{\"a\":[1,true]}}"), "element 2 of 'x'"},
    {JSON("\"arrays\":{},\"arrays\":{}"), "appears twice"},
    {JSON("\"constraints\":[{\"id\":\"p\",\"args\":[null]}]"), "null is not"},
    {JSON("\"output\":[\"x\"]"), "'x' is not declared"},
    {JSON("\"version\":1") "x", "text after the model"},
};

START_TEST(a_fault_is_named) {
    Reading reading = reading_try(faults[_i][0]);
    ck_assert_int_eq(reading.status, STATUS_BAD_INPUT);
    ck_assert_msg(strstr(reading.error.bytes, faults[_i][1]), "%s", reading.error.bytes);
    ck_assert_str_eq(reading.source.text.bytes, faults[_i][0]);
    reading_free(&reading);
}
END_TEST

static const char *const openings[][2] = {
    {"solve :: a(", "["}, {"solve :: a(", "b :: c("}, {"{\"solve\":{\"method\":\"satisfy\",\"ann\":", "["}};

START_TEST(deep_nesting_is_refused) {
    Text text = {0};
    text_add(&text, openings[_i][0]);
    for (int i = 0; i < 100000; i++)
        text_add(&text, openings[_i][1]);
    Reading reading = reading_try(text.bytes);
    ck_assert_ptr_nonnull(strstr(text_string(&reading.error), *text.bytes == '{' ? "depth" : "256 levels"));
    reading_free(&reading);
    text_free(&text);
}
END_TEST

START_TEST(a_long_chain_of_forward_references_resolves) {
    enum { LINKS = 100000 };
    Text text = {0};
    for (int i = 0; i < LINKS; i++)
        text_format(&text, "array [1..1] of int: a%d = [a%d[1]]; int: n%d = n%d;\n", i, i + 1, i, i + 1);
    text_format(&text, "array [1..1] of int: a%d = [5]; int: n%d = 6; solve minimize n0;", LINKS, LINKS);
    Reading reading = reading_of(text.bytes);
    ck_assert_int_eq(reading.model.decls.items[0].value->items[0].value, 5);
    ck_assert_int_eq(model_resolve(&reading.model, &reading.model.solve.objective)->value, 6);
    reading_free(&reading);
    text_free(&text);
}
END_TEST

START_TEST(names_that_differ_in_their_ending_stay_apart) {
    enum { NAMES = 3000 };
    const char *const endings[] = {"", "_", "__"};
    Text text = {0};
    for (int i = 0; i < NAMES; i++)
        text_format(&text, "var bool: x%d%s;", i / 3, endings[i % 3]);
    for (int i = NAMES - 1; i >= 0; i--)
        text_format(&text, "constraint p(x%d%s);", i / 3, endings[i % 3]);
    text_add(&text, SOLVE);
    Reading reading = reading_of(text.bytes);
    for (int i = 0; i < NAMES; i++)
        ck_assert_int_eq(reading.model.constraints.items[i].args[0].decl, NAMES - 1 - i);
    reading_free(&reading);
    text_free(&text);
}
END_TEST

START_TEST(the_header_and_a_huge_range_are_kept) {
    Reading reading = reading_of("% by a compiler\nvar 1..9000000000: x;" SOLVE);
    ck_assert_str_eq(reading.model.header, "% by a compiler\n");
    ck_assert_int_eq(intset_size(expr_set(reading.model.decls.items[0].domain)), 9000000000);
    reading_free(&reading);
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("parser");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, every_spelling_gives_the_same_constraint, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, text_and_json_keep_the_same_annotations, 0, COUNT_OF(annotated));
    tcase_add_loop_test(tests, a_fault_is_named, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, deep_nesting_is_refused, 0, COUNT_OF(openings));
    tcase_add_test(tests, a_long_chain_of_forward_references_resolves);
    tcase_add_test(tests, names_that_differ_in_their_ending_stay_apart);
    tcase_add_test(tests, the_header_and_a_huge_range_are_kept);
    Suite *suite = suite_create("parser");
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
