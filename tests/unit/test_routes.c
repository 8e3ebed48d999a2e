/* Reversals and exchanges on tours: where they fire and where they hold back, each checked by enumeration. */
#include "tests/unit/support_study.h"

#define CIRCUIT "gecode_circuit(1,[x1,x2,x3,x4,x5]);"
#define COST(x, row, cost) "array_int_element(" #x ",[" row "]," #cost ");"
/* Five points round a ring; the arc from the second to the third costs `there`, and back it costs 1. */
#define RING(there)                    \
    COST(x1, "0,1,3,3,1", x6)          \
    COST(x2, "1,0," #there ",3,3", x7) \
    COST(x3, "3,1,0,1,3", x8) COST(x4, "3,3,1,0,1", x9) COST(x5, "1,3,3,1,0", x10)
#define LENGTH "int_lin_eq([1,1,1,1,1,-1],[x6,x7,x8,x9,x10,x11],0);"
#define TOUR "1..5*5 ~0..3*5 ~0..15"
#define FLIPS (1U << FAMILY_FLIP_SUB_SEQ)

static size_t uses_of(const Study *study, Rule rule) {
    size_t uses = 0;
    VEC_EACH (breaker, &study->run.plan->breakers)
        uses += breaker->rules >> rule & 1;
    return uses;
}

START_TEST(only_the_uncrossed_tour_is_left_in_one_direction) {
    Study *study = study_families((Exercise){TOUR, CIRCUIT RING(1) LENGTH, .goal = "minimize x11"}, FLIPS);
    ck_assert_uint_eq(study->trial.points.count, 24);
    ASSERT_KEEPS(study, x[11] == 5 && x[1] == 2);
    study_free(study);
}
END_TEST

START_TEST(strict_mode_keeps_both_directions) {
    Study *study = study_families(
        (Exercise){TOUR, CIRCUIT RING(1) LENGTH, .goal = "minimize x11", .mode = MODE_STRICT}, FLIPS);
    ASSERT_KEEPS(study, x[11] == 5);
    study_free(study);
}
END_TEST

START_TEST(a_length_that_is_only_limited_breaks_ties) {
    Study *study =
        study_families((Exercise){TOUR, CIRCUIT RING(1) LENGTH "int_le(x11,9);", .goal = NULL}, FLIPS);
    ck_assert_uint_gt(uses_of(study, RULE_TIE_BREAK), 0);
    ASSERT_KEEPS(study, x[11] == 5 && x[1] == 2);
    study_free(study);
}
END_TEST

START_TEST(a_hint_removes_that_tie_break) {
    Study *study = study_families(
        (Exercise){TOUR, CIRCUIT RING(1) LENGTH "int_le(x11,9);", .hints = HINT("tie_break", "")}, FLIPS);
    ck_assert_uint_gt(uses_of(study, RULE_REVERSAL), 0);
    ck_assert_uint_eq(study->run.plan->order.sums.count, 0);
    study_free(study);
}
END_TEST

START_TEST(two_costs_of_one_successor_make_no_tie_break) {
    Study *study = study_families(
        (Exercise){"1..4*4 0..4*2 ~0..2*2 ~0..4*2 ~0..8",
                   "gecode_circuit(1,[x1,x2,x3,x4]);int_lin_le([-1,-1],[x5,x6],-6);" COST(x1, "1,1,0,1", x7)
                       COST(x1, "1,1,1,2", x8) "int_max(x7,x5,x9);int_max(x8,x6,x10);int_plus(x9,x10,x11);",
                   .goal = "minimize x11"},
        (1U << FAMILY_COUNT) - 1);
    ck_assert_uint_eq(study->run.plan->order.sums.count, 0);
    ck_assert_uint_gt(study_kept(study), 0);
    study_free(study);
}
END_TEST

/* One of its ends becomes the depot, so that the arc is never reversed. */
START_TEST(one_asymmetric_arc_is_kept_out_of_reversals) {
    Study *study = study_families((Exercise){TOUR, CIRCUIT RING(3) LENGTH, .goal = "minimize x11"}, FLIPS);
    ck_assert_uint_gt(uses_of(study, RULE_REVERSAL), 0);
    ck_assert_uint_lt(study_kept(study), 6);
    study_free(study);
}
END_TEST

START_TEST(asymmetric_costs_block) {
    Study *study = study_families((Exercise){TOUR,
                                             CIRCUIT COST(x1, "0,1,3,2,0", x6) COST(x2, "3,0,1,0,3", x7)
                                                 COST(x3, "0,2,0,1,3", x8) COST(x4, "1,3,3,0,1", x9)
                                                     COST(x5, "1,1,0,3,0", x10) LENGTH,
                                             .goal = "minimize x11"},
                                  FLIPS);
    ck_assert_uint_eq(uses_of(study, RULE_REVERSAL), 0);
    study_free(study);
}
END_TEST

#define LATER(x, time, next) \
    "array_var_int_element(" #x ",[9,x5,x6,x7]," #next ");int_lt(" #time "," #next ");"

START_TEST(time_windows_block) {
    Study *study = study_families((Exercise){"1..4*4 1..2 1..3 2..4 ~1..9*4",
                                             "gecode_circuit(1,[x1,x2,x3,x4]);" LATER(x1, 0, x8)
                                                 LATER(x2, x5, x9) LATER(x3, x6, x10) LATER(x4, x7, x11),
                                             .goal = NULL},
                                  FLIPS);
    ck_assert_uint_eq(uses_of(study, RULE_REVERSAL), 0);
    study_free(study);
}
END_TEST

/* Three customers, then two starts and two ends. x6 to x8 are the customers' vehicles. */
#define SERVES(x, vehicle) "array_var_int_element(" #x ",[x6,x7,x8,1,2,1,2]," #vehicle ");"
#define GIANT \
    "gecode_circuit(1,[x1,x2,x3,x4,x5,5,4]);" SERVES(x1, x6) SERVES(x2, x7) SERVES(x3, x8) SERVES(x4, 1)

START_TEST(a_giant_tour_keeps_one_of_each_set_of_routes) {
    Study *study = study_families((Exercise){"1..7*5 1..2*3", GIANT SERVES(x5, 2), .mode = MODE_SYM},
                                  FLIPS | 1U << FAMILY_VAL_PERM);
    ck_assert_uint_eq(uses_of(study, RULE_ROUTE_EXCHANGE), 1);
    ck_assert_uint_eq(study->trial.points.count, 24);
    /* Three routes through all customers, and three ways to leave one to the other vehicle. */
    ck_assert_uint_le(study_kept(study), 6);
    study_free(study);
}
END_TEST

START_TEST(a_route_without_its_vehicle_is_not_exchanged) {
    Study *study = study_families((Exercise){"1..7*5 1..2*3", GIANT, .goal = NULL}, 1U << FAMILY_VAL_PERM);
    ck_assert_uint_eq(uses_of(study, RULE_ROUTE_EXCHANGE), 0);
    study_free(study);
}
END_TEST

/* One customer, four starts and four ends. Only the customer's arcs keep the vehicle, which is x6. */
#define STARTS(x, vehicle, from, own)                                                                    \
    "int_ne_reif(" #x ",1," #from ");int_eq_reif(x6," #vehicle "," #own ");bool_clause([" #from "," #own \
    "],[]);"

START_TEST(vehicles_are_exchanged_only_where_they_reach_their_own_ends) {
    Study *study =
        study_families((Exercise){"1..9*5 1..4 ~bool*8",
                                  "gecode_circuit(1,[x1,x2,x3,x4,x5,3,4,5,2]);array_var_int_element(x1,[x6,1,"
                                  "2,3,4,1,2,3,4],x6);" STARTS(x2, 1, x7, x8) STARTS(x3, 2, x9, x10)
                                      STARTS(x4, 3, x11, x12) STARTS(x5, 4, x13, x14),
                                  .goal = NULL},
                       1U << FAMILY_VAL_PERM);
    ck_assert_uint_eq(uses_of(study, RULE_ROUTE_EXCHANGE), 3);
    /* For each vehicle of the customer, the idle ones go to their own ends, or each to another's. */
    ck_assert_uint_eq(study->trial.points.count, 8);
    ck_assert_uint_lt(study_kept(study), 8);
    study_free(study);
}
END_TEST

/* Two customers, two starts and two ends. x5 and x6 are the customers' vehicles, and x14 is the length of the
 * first vehicle's route. */
#define FIRST_ROUTE(there)                                                                      \
    "gecode_circuit(1,[x1,x2,x3,x4,4,3]);array_var_int_element(x1,[x5,x6,1,2,1,2],x5);"         \
    "array_var_int_element(x2,[x5,x6,1,2,1,2],x6);array_var_int_element(x3,[x5,x6,1,2,1,2],1);" \
    "array_var_int_element(x4,[x5,x6,1,2,1,2],2);" COST(x1, "0," #there ",0,0,2,2", x7)         \
        COST(x2, "1,0,0,0,3,3", x8) COST(x3, "2,3,0,0,0,0", x9) COST(x5, "1,0", x10)            \
            COST(x6, "1,0", x11) "int_times(x7,x10,x12);int_times(x8,x11,x13);"                 \
                                 "int_lin_eq([1,1,1,-1],[x9,x12,x13,x14],0);int_le(x14,6);"

START_TEST(a_route_is_reversed_under_a_limit_on_its_own_length) {
    const char *const models[] = {FIRST_ROUTE(1), FIRST_ROUTE(2)};
    const size_t kept[] = {4, 4};
    const size_t solutions[] = {6, 5};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        Study *study = study_families(
            (Exercise){"1..6*4 1..2*2 ~0..3*3 ~0..1*2 ~0..3*2 ~0..9", models[i], .goal = NULL}, FLIPS);
        ck_assert_uint_eq(study->trial.points.count, solutions[i]);
        ck_assert_uint_eq(study_kept(study), kept[i]);
        study_free(study);
    }
}
END_TEST

int main(void) {
    return run_tests(
        "routes",
        (const TTest *[]){only_the_uncrossed_tour_is_left_in_one_direction, strict_mode_keeps_both_directions,
                          a_length_that_is_only_limited_breaks_ties, a_hint_removes_that_tie_break,
                          two_costs_of_one_successor_make_no_tie_break,
                          one_asymmetric_arc_is_kept_out_of_reversals, asymmetric_costs_block,
                          time_windows_block, a_giant_tour_keeps_one_of_each_set_of_routes,
                          a_route_without_its_vehicle_is_not_exchanged,
                          vehicles_are_exchanged_only_where_they_reach_their_own_ends,
                          a_route_is_reversed_under_a_limit_on_its_own_length, NULL});
}
