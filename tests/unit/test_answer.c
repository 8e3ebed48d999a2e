#include "cli/race/answer.h"
#include "tests/unit/support.h"

#define SOLVED(value) "o = " #value ";\n----------\n"
#define PROVED(value) SOLVED(value) "==========\n"
#define NONE "=====UNSATISFIABLE=====\n"

static const struct {
    const char *output;
    Goal goal;
    const char *figures;
} readings[] = {
    {"", GOAL_MINIMIZE, "unknown,,"},
    {SOLVED(7) PROVED(-3) "%%%mzn-stat: failures=12\n", GOAL_MINIMIZE, "optimal,-3,12"},
    {SOLVED(7) "o = 5", GOAL_MINIMIZE, "satisfied,7,"},
    {"o=4;\r\nother = 9;\r\n----------\r\n", GOAL_MAXIMIZE, "satisfied,4,"},
    {PROVED(9007199254740993), GOAL_MAXIMIZE, "optimal,9007199254740993,"},
    {PROVED(0.1), GOAL_MAXIMIZE, "optimal,0.1,"},
    {"----------\n==========\n", GOAL_SATISFY, "satisfied,,"},
    {NONE, GOAL_SATISFY, "unsatisfiable,,"},
    {"=====ERROR=====\n", GOAL_SATISFY, "error,,"},
};

START_TEST(output_is_read) {
    Answer answer = read_answer(readings[_i].output, readings[_i].goal, "o");
    Text figures = {0};
    for (Figure figure = 0; figure < FIGURE_SECONDS; figure++) {
        text_add(&figures, figure ? "," : "");
        write_figure(&figures, &answer, figure);
    }
    ck_assert_str_eq(figures.bytes, readings[_i].figures);
    text_free(&figures);
}
END_TEST

static const struct {
    const char *one, *other;
    Goal goal;
    bool contradict;
} pairs[] = {
    {PROVED(5), PROVED(5), GOAL_MINIMIZE, false},
    {PROVED(5), PROVED(6), GOAL_MINIMIZE, true},
    {PROVED(5), SOLVED(6), GOAL_MINIMIZE, false},
    {PROVED(5), SOLVED(6), GOAL_MAXIMIZE, true},
    {SOLVED(5), SOLVED(6), GOAL_MAXIMIZE, false},
    {PROVED(100000000), PROVED(100000001), GOAL_MAXIMIZE, true},
    {PROVED(1.0), PROVED(1.00000001), GOAL_MAXIMIZE, false},
    {PROVED(1.0), PROVED(1.1), GOAL_MAXIMIZE, true},
    {PROVED(5), "=====UNBOUNDED=====\n", GOAL_MAXIMIZE, true},
    {NONE, SOLVED(1), GOAL_SATISFY, true},
    {NONE, "=====UNKNOWN=====\n", GOAL_SATISFY, false},
    {NONE, NONE, GOAL_SATISFY, false},
};

START_TEST(contradictions_are_found_in_either_order) {
    Goal goal = pairs[_i].goal;
    Answer one = read_answer(pairs[_i].one, goal, "o");
    Answer other = read_answer(pairs[_i].other, goal, "o");
    ck_assert_int_eq(answers_contradict(&one, &other, goal) != NULL, pairs[_i].contradict);
    ck_assert_int_eq(answers_contradict(&other, &one, goal) != NULL, pairs[_i].contradict);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("answer");
    TCase *tests = tcase_create("solver output");
    tcase_add_loop_test(tests, output_is_read, 0, COUNT_OF(readings));
    tcase_add_loop_test(tests, contradictions_are_found_in_either_order, 0, COUNT_OF(pairs));
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
