#include "emit/write/output.h"
#include "tests/unit/support.h"
#include "tests/unit/support_reading.h"

#include <check.h>

#define ARRAY(end) "array [1..1] of int: c = [-2];" end
#define VARIABLE(end) "var 0..4: v :: var_is_introduced;" end
#define POSTED(end) "% one two" end "constraint q(x,v,{1,3,4}) :: domain;" end
#define JSON_ARRAY "\"c\" : { \"a\" : [-2] }\n"
#define JSON_VARIABLE "\"v\" : { \"type\" : \"int\", \"domain\" : [[0, 4]], \"introduced\" : true }\n"
#define JSON_POSTED                                                                                  \
    "{ \"id\" : \"q\", \"args\" : [\"x\\u0022\", \"v\", { \"set\" : [[1, 1], [3, 4]] }], \"ann\" : " \
    "[\"domain\"] }\n"

static Additions sample_additions(void) {
    static const Range holes[] = {{1, 1}, {3, 4}};
    static const Expr value = {.kind = EXPR_INT, .value = -2};
    static const Expr args[] = {{.kind = EXPR_DECL},
                                {.kind = EXPR_NAME, .text = "v"},
                                {.kind = EXPR_SET, .count = 2, .ranges = holes}};
    Additions additions = {0};
    VEC_PUSH(&additions.arrays, (NewArray){"c", {.kind = EXPR_ARRAY, .count = 1, .items = &value}});
    VEC_PUSH(&additions.variables, (NewVariable){.name = "v", .bounds = {0, 4}});
    VEC_PUSH(&additions.constraints, (NewConstraint){"q", args, 3, "domain", "one\ntwo"});
    return additions;
}

static const char *const models[][2] = {
    {"var int: x;\n  constraint p(x);\nsolve satisfy;\n",
     ARRAY("\n") "var int: x;\n" VARIABLE("\n") "  constraint p(x);\n" POSTED("\n") "solve satisfy;\n"},
    {"var int: x;\r\nsolve satisfy;",
     ARRAY("\r\n") "var int: x;\r\n" VARIABLE("\r\n") POSTED("\r\n") "solve satisfy;"},
    {"predicate p();var int: x;constraint p(x);solve satisfy;",
     "predicate p();\n" ARRAY("\n") "var int: x;\n" VARIABLE("\n") "constraint p(x);\n" POSTED(
         "\n") "solve satisfy;"},
    {"solve satisfy;\nvar int: x; % end",
     ARRAY("\n") VARIABLE("\n") "solve satisfy;\nvar int: x; % end\n" POSTED("\n")},
    {"{\n\"variables\":{\"x\\\"\":{\"type\":\"int\"}\n},\"constraints\":[],\"solve\":{\"method\":\"satisfy\"}"
     "}",
     "{\n  \"arrays\": {\n    " JSON_ARRAY
     "  },\n\"variables\":{\"x\\\"\":{\"type\":\"int\"}\n  , " JSON_VARIABLE
     "},\"constraints\":[\n    " JSON_POSTED "],\"solve\":{\"method\":\"satisfy\"}}"},
};

static const char *const diffs[][2] = {
    {"var int: x;\nconstraint p(x);\n%1\n%2\n%3\n%4\n%5\n%6\nsolve satisfy;",
     "--- m\n+++ m\n@@ -1,4 +1,6 @@\n"
     "+array [1..1] of int: c = [-2];\n var int: x;\n+var 0..4: v :: var_is_introduced;\n"
     " constraint p(x);\n %1\n %2\n@@ -6,4 +8,6 @@\n %4\n %5\n %6\n+% one two\n+constraint q(x,v,{1,3,4}) :: "
     "domain;\n"
     " solve satisfy;\n\\ No newline at end of file\n"},
    {"var int: x;constraint p(x);solve satisfy;\r\n",
     "--- m\n+++ m\n@@ -1,1 +1,7 @@\n+array [1..1] of int: c = [-2];\r\n-var int: x;constraint p(x);solve "
     "satisfy;\r\n"
     "+var int: x;\r\n+var 0..4: v :: var_is_introduced;\r\n+constraint p(x);\r\n"
     "+% one two\r\n+constraint q(x,v,{1,3,4}) :: domain;\r\n+solve satisfy;\r\n"},
};

static void assert_written(const char *input, Additions additions, bool as_diff, const char *expected) {
    Reading reading = reading_of(input);
    Text out = {0};
    if (as_diff)
        output_diff(&out, &reading.source, &reading.model, &additions, false);
    else
        output_model(&out, &reading.source, &reading.model, &additions);
    ck_assert_str_eq(text_string(&out), expected);
    text_free(&out);
    additions_free(&additions);
    reading_free(&reading);
}

START_TEST(lines_are_inserted) {
    assert_written(models[_i][0], sample_additions(), false, models[_i][1]);
    Reading again = reading_of(models[_i][1]);
    ck_assert_uint_eq(again.model.decls.count, 3);
    reading_free(&again);
}
END_TEST

START_TEST(a_solvers_global_is_declared_once_unless_the_model_uses_it) {
    Additions additions = {0};
    const char *const names[] = {"gecode_precede", "array_bool_lq", "int_le", "gecode_precede",
                                 "array_int_lt"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        VEC_PUSH(&additions.constraints, (NewConstraint){.predicate = names[i]});
    assert_written(
        "% header\nconstraint array_int_lt();\nsolve satisfy;", additions, false,
        "% header\npredicate gecode_precede(array [int] of var int: x,int: s,int: t);\n"
        "predicate array_bool_lq(array [int] of var bool: x,array [int] of var bool: y);\n"
        "constraint array_int_lt();\nconstraint gecode_precede();\nconstraint array_bool_lq();\n"
        "constraint int_le();\nconstraint gecode_precede();\nconstraint array_int_lt();\nsolve satisfy;");
}
END_TEST

START_TEST(no_additions_change_nothing) {
    assert_written(models[_i][0], (Additions){0}, false, models[_i][0]);
    assert_written(models[_i][0], (Additions){0}, true, "");
}
END_TEST

START_TEST(the_diff_is_unified) {
    assert_written(diffs[_i][0], sample_additions(), true, diffs[_i][1]);
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("output");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, lines_are_inserted, 0, COUNT_OF(models));
    tcase_add_test(tests, a_solvers_global_is_declared_once_unless_the_model_uses_it);
    tcase_add_loop_test(tests, no_additions_change_nothing, 0, COUNT_OF(models));
    tcase_add_loop_test(tests, the_diff_is_unified, 0, COUNT_OF(diffs));
    Suite *suite = suite_create("output");
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
