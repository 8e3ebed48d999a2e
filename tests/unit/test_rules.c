/* Each named rule fires on one model, and holds back on another that is much like it. Every derivation is
 * checked by enumeration. The rules of value moves, routes, starts and row contents are in
 * test_nogoods.c, test_routes.c, test_select.c and test_symmetries.c. */
#include "tests/unit/support_study.h"

/* A word of 1s and 2s without two 2s in a row. No rule looks inside it. */
#define NO_TWO_TWOS(word) "fzn_regular([" word "],2,2,[1,2,1,0],1,1..2);"
/* Long enough not to be written out as a condition. */
#define LOOKUP "array_var_int_element(x5,[x1,x2,x3,0,1,2,0,1,2,0,1,2,0,1],x6);"
#define TASKS(durations) "fzn_cumulative([x1,x2,x3],[" durations "],[1,1,2],2);"
#define CHANNEL "ortools_inverse([x1,x2,x3],[x4,x5,x6],1,1);"
#define PILES "int_lt(x1,x2);int_lt(x3,x4);"
/* x1 to x4 are places, and the objective is how near the first two are to the front. */
#define PLACES "all_different_int([x1,x2,x3,x4]);"
#define FRONT "int_max(x1,x2,x5);int_lin_eq([2,1,-1],[x5,x3,x6],0);"
#define ITEMS "ortools_inverse([x1,x2,x3,x4],[x5,x6,x7,x8],1,1);"
#define LAST "int_max(x5,x6,x9);int_lin_eq([2,1,-1],[x9,x7,x10],0);"

/* x1 to x3 are what three periods make, and x4 and x5 the periods of two orders. */
#define ORDERS(first) \
    "array_var_int_element(x4,[x1,x2,x3]," #first ");array_var_int_element(x5,[x1,x2,x3],2);"
#define SWAP_ORDERS HINT_OF("product", "", SWAP(x4, x5) "," SWAP_VALUES(1, 2, "x1,x2,x3"))
#define APART "int_lt_reif(x2,x1,x4);int_lt_reif(x3,x2,x5);bool_clause([x4,x5],[]);"

/* Too many cells to be written out, by repeating one row. */
#define NINE(row) row row row row row row row row row
#define EIGHT(row) row row row row row row row row
#define LONG_TABLE(last) \
    "gecode_table_int([x1,x2,x3],[" EIGHT(NINE(NINE("1,2,3,"))) NINE("1,2,3,1,2,3,") "1,2,3," last "]);"

typedef struct {
    Rule rule;
    Exercise fires, holds_back;
} Pair;

/* clang-format off */
static const Pair PAIRS[] = {
    {RULE_UNCHANGED,
     {"0..2*3", "int_lin_le([1,1,2],[x1,x2,x3],5);", .hints = SWAP(x1, x2)},
     {"0..2*3", "int_lin_le([1,1,2],[x1,x2,x3],5);", .hints = SWAP(x1, x3)}},
    {RULE_SUBSUMED,
     {"0..3*3", "int_lt(x1,x3);int_lt(x2,x3);", .hints = SWAP(x1, x2)},
     {"0..3*3", "int_lt(x1,x3);int_ne(x2,x3);", .hints = SWAP(x1, x2)}},
    {RULE_DOMAIN,
     {"0..3 1..3", "int_ne(x1,x2);", .hints = SWAP(x1, x2)},
     {"0..3 0..3", "int_ne(x1,x2);", .hints = SWAP(x1, x2)}},
    {RULE_IMAGE,
     {"0..3*4", "int_lin_le([1,1,1],[x1,x2,x4],3);", .hints = SWAP(x3, x4), .variant = VARIANT_EXACT},
     {"1..2*4", NO_TWO_TWOS("x1,x2,x3"), .hints = SWAP(x3, x4), .variant = VARIANT_EXACT}},
    {RULE_LINEAR,
     {"0..3*4", "int_lin_le([1,1,1],[x1,x2,x3],3);", .hints = SWAP(x3, x4)},
     {"0..3*4", "int_lin_ne([1,1,1],[x1,x2,x3],3);", .hints = SWAP(x3, x4)}},
    {RULE_MONOTONE,
     {"0..2*2 1..3*2", "fzn_cumulative([x1,x2],[2,2],[x3,1],3);", .hints = SWAP(x3, x4)},
     {"1..2*4", NO_TWO_TWOS("x1,x2,x4"), .hints = SWAP(x3, x4)}},
    {RULE_ELEMENT,
     {"0..2*4 1..14 ~1..2", LOOKUP, .hints = SWAP(x1, x4)},
     {"0..2*4 1..14 ~1..2", LOOKUP, .hints = SHIFT(-1, "x5")}},
    {RULE_ALL_DIFFERENT,
     {"1..5*4", "all_different_int([x1,x2,x3]);", .hints = SWAP(x3, x4)},
     {"1..5*4", "all_different_int([x1,x2,x3,x4]);", .hints = SHIFT(-1, "x1,x2,x3")}},
    {RULE_RESOURCE_SHIFT,
     {"0..5*3", TASKS("2,1,2"), .hints = SHIFT(-1, "x3")},
     {"0..5*3", TASKS("2,1,2"), .hints = SHIFT(-2, "x3")}},
    {RULE_SAME_ARGUMENTS,
     {"1..2*5", NO_TWO_TWOS("x3,x4,x5"), .hints = HINT("var_perm", "x1,x2,x3,x4,x2,x1,x4,x3")},
     {"1..2*5", NO_TWO_TWOS("x3,x4,x5"), .hints = SWAP(x1, x2)}},
    {RULE_CANCELLATION,
     {"0..2*3 ~0..12", "int_lin_eq([1,2,3,-1],[x1,x2,x3,x4],0);", SWAP(x1, x2), .goal = "maximize x4"},
     {"0..2*3 ~0..10", "int_lin_eq([1,1,3,-1],[x1,x2,x3,x4],0);", SWAP(x1, x2), .goal = "maximize x4"}},
    {RULE_PIECEWISE,
     {"0..3*4 ~0..3", "array_int_maximum(x5,[x1,x3,x4]);", SWAP(x1, x2), .goal = "minimize x5"},
     {"0..3*4 ~0..3", "array_int_maximum(x5,[x1,x3,x4]);", SWAP(x1, x3), .goal = "minimize x5"}},
    {RULE_TIE_BREAK,
     {"0..1*3 ~0..3", "int_lin_le([2,3,4],[x1,x2,x3],6);int_lin_eq([1,1,1,-1],[x1,x2,x3,x4],0);",
      SWAP(x1, x2), .goal = "maximize x4"},
     {"0..1*3 ~0..3", "int_lin_le([3,3,4],[x1,x2,x3],6);int_lin_eq([1,1,1,-1],[x1,x2,x3,x4],0);",
      SWAP(x1, x2), .goal = "maximize x4"}},
    {RULE_LEX,
     {"0..2*4", "int_ne(x1,x2);int_ne(x3,x4);", .hints = HINT("row_swap", "x1,x2,x3,x4,x3,x4,x1,x2")},
     {"0..2*2 ~0..6", "int_lin_eq([1,2,-1],[x1,x2,x3],0);", SWAP(x1, x2), "minimize x3", .mode = MODE_STRICT}},
    {RULE_CHANNEL,
     {"1..3*6", CHANNEL, .hints = SWAP(x4, x5)},
     {"1..3*6", CHANNEL, .hints = SWAP(x4, x5) "," HINT("order", "x2,x1,x3,0,0,0")}},
    {RULE_DISTINCT,
     {"1..4*4", "all_different_int([x1,x2,x3,x4]);", .hints = HINT("flip_sub_seq", "x1,x2,x3,x4,x4,x3,x2,x1")},
     {"1..4*4", "int_ne(x1,x2);int_ne(x3,x4);", .hints = HINT("flip_sub_seq", "x1,x2,x3,x4,x4,x3,x2,x1")}},
    {RULE_BOUNDS,
     {"0..5*3", "int_lin_le([1,-1],[x1,x3],-2);int_le(x2,x3);", .hints = SWAP(x1, x2)},
     {"0..5*3", "int_le(x2,x3);", .hints = SWAP(x1, x2)}},
    {RULE_TRANSITIVITY,
     {"0..5*4", PILES, .hints = SWAP(x1, x3)},
     {"0..5*4", "int_ne(x1,x2);int_ne(x3,x4);", .hints = SWAP(x1, x3)}},
    {RULE_TABULATION,
     {"0..1*3 ~0..9", "int_lin_le([2,3,4],[x1,x2,x3],6);int_lin_eq([4,3,2,-1],[x1,x2,x3,x4],0);",
      SWAP(x1, x2), .goal = "maximize x4"},
     {"0..40*2", "int_lin_ne([1,2],[x1,x2],9);", .hints = SWAP(x1, x2)}},
    {RULE_OBJECTIVE_BOUND,
     {"0..2*3 ~0..9", "int_lin_eq([1,2,3,-1],[x1,x2,x3,x4],0);", SWAP(x1, x2), .goal = "minimize x4"},
     {"0..2*3 ~0..12", "int_lin_eq([1,2,3,-1],[x1,x2,x3,x4],0);", SWAP(x1, x2), .goal = "minimize x4"}},
    {RULE_DUAL_OBJECTIVE,
     {"1..4*4 ~1..4 ~0..20", PLACES FRONT, SWAP_VALUES(1, 4, "x1,x2,x3,x4"), .goal = "minimize x6"},
     {"1..5*4 ~1..5 ~0..20", PLACES FRONT, SWAP_VALUES(1, 4, "x1,x2,x3,x4"), .goal = "minimize x6"}},
    {RULE_PREFIX_COUNT,
     {"1..4*4 ~1..4*5 ~0..20", ITEMS LAST, SWAP(x1, x4), .goal = "minimize x10"},
     {"1..4*4 ~1..4 ~0..20", PLACES FRONT, SWAP_VALUES(1, 4, "x1,x2,x3,x4"), .goal = "minimize x6"}},
{RULE_SAME_ROWS,
     {"1..3*3", LONG_TABLE("2,1,3"), .hints = SWAP_VALUES(1, 2, "x1,x2,x3")},
     {"1..3*3", LONG_TABLE("2,3,3"), .hints = SWAP_VALUES(1, 2, "x1,x2,x3")}},
    {RULE_WITHIN_DOMAINS,
     {"0..2*2 {0,2} 1..2 1..3", ORDERS(1), .hints = SWAP_ORDERS},
     {"0..2*2 {0,2} 1..2 1..3", ORDERS(0), .hints = SWAP_ORDERS}},
    {RULE_LOST_LITERAL,
     {"0..4*3 ~bool*2", APART, .hints = SHIFT(-1, "x1")},
     {"0..4*3 ~bool*2", APART, .hints = SWAP(x1, x3)}},
    {RULE_RESOURCE_MIRROR,
     {"0..4*3", TASKS("1,2,1"), .hints = HINT("reflect", "x1,x2,x3,4,3,4")},
     {"0..4*3", TASKS("1,2,0"), .hints = HINT("reflect", "x1,x2,x3,4,3,5")}},
};
/* clang-format on */

START_TEST(every_rule_has_a_pair) {
    RuleSet rules = (RuleSet)1 << RULE_VALUE_MOVE | (RuleSet)1 << RULE_START | (RuleSet)1 << RULE_REVERSAL |
                    (RuleSet)1 << RULE_ROUTE_EXCHANGE | (RuleSet)1 << RULE_ROW_CONTENTS;
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
        rules |= (RuleSet)1 << PAIRS[i].rule;
    ck_assert_uint_eq(rules, ((RuleSet)1 << RULE_COUNT) - 1);
}
END_TEST

START_TEST(the_rule_fires_and_cuts) {
    Study *study = study_mapping(PAIRS[_i].fires);
    ck_assert_msg(used_rule(study, PAIRS[_i].rule), "%s did not fire", rule_name(PAIRS[_i].rule));
    ck_assert_msg(study_kept(study) < study->trial.points.count, "%s cut nothing", rule_name(PAIRS[_i].rule));
    study_free(study);
}
END_TEST

START_TEST(the_rule_holds_back) {
    Study *study = study_mapping(PAIRS[_i].holds_back);
    ck_assert_msg(!used_rule(study, PAIRS[_i].rule), "%s fired", rule_name(PAIRS[_i].rule));
    study_free(study);
}
END_TEST

START_TEST(a_discarded_condition_reports_no_rule) {
    Study *study = study_mapping((Exercise){"0..3*4", "int_lin_le([1,1,1],[x1,x2,x4],3);",
                                            .hints = SWAP(x3, x4), .variant = VARIANT_EXACT});
    ck_assert(used_rule(study, RULE_IMAGE));
    ck_assert(!used_rule(study, RULE_LINEAR));
    study_free(study);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("rules");
    TCase *cases = tcase_create("rules");
    tcase_add_test(cases, every_rule_has_a_pair);
    tcase_add_test(cases, a_discarded_condition_reports_no_rule);
    tcase_add_loop_test(cases, the_rule_fires_and_cuts, 0, COUNT_OF(PAIRS));
    tcase_add_loop_test(cases, the_rule_holds_back, 0, COUNT_OF(PAIRS));
    suite_add_tcase(suite, cases);
    return run_suite(suite);
}
