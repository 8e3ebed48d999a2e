/* What the families propose by themselves, above all the automorphisms. Where a group is small or is of
 * interchangeable things, exactly one solution of each orbit must be left. */
#include "mappings/automorphism/graph.h"
#include "tests/unit/support_study.h"

enum { AUTOMORPHISMS = 1U << FAMILY_VAR_PERM | 1U << FAMILY_VAL_PERM };

static size_t posted(const Study *study, Family family) {
    return study->run.plan->families[family].posted;
}

/* A reflection between the ends of a list is no automorphism, and would join more orbits. */
static void assert_leaves(const char *domains, const char *constraints, size_t orbits) {
    const unsigned selections[] = {AUTOMORPHISMS, ALL_FAMILIES & ~(1U << FAMILY_REFLECT)};
    for (size_t i = 0; i < COUNT_OF(selections); i++) {
        Study *study = study_families((Exercise){domains, constraints, .mode = MODE_SYM}, selections[i]);
        ck_assert_msg(study_kept(study) == orbits, "%zu are left of %s", study_kept(study), constraints);
        study_free(study);
    }
}

/* Bracelets of six beads without two neighbouring black ones. The ring is not listed in its own order. */
START_TEST(a_ring_is_turned_and_flipped) {
    assert_leaves("bool*6",
                  "bool_clause([],[x1,x4]);bool_clause([],[x4,x2]);bool_clause([],[x2,x6]);"
                  "bool_clause([],[x6,x3]);bool_clause([],[x3,x5]);bool_clause([],[x5,x1]);",
                  5);
}
END_TEST

/* The eight magic squares of order 3 are one. */
START_TEST(a_board_is_rotated) {
    const int lines[][3] = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {1, 4, 7},
                            {2, 5, 8}, {3, 6, 9}, {1, 5, 9}, {3, 5, 7}};
    Text constraints = {0};
    text_add(&constraints, "all_different_int([x1,x2,x3,x4,x5,x6,x7,x8,x9]);");
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        text_format(&constraints, "int_lin_eq([1,1,1],[x%d,x%d,x%d],15);", lines[i][0], lines[i][1],
                    lines[i][2]);
    assert_leaves("1..9*9", constraints.bytes, 1);
    text_free(&constraints);
}
END_TEST

/* Only mirroring the values together with the order keeps the chain. 15 solutions, of which 3 are their own
 * image. */
START_TEST(variables_and_values_are_mirrored_together) {
    assert_leaves("0..5*4", "int_lt(x1,x2);int_lt(x2,x3);int_lt(x3,x4);", 9);
    assert_leaves(
        "0..5 10..15 20..25 30..35",
        "int_lin_le([1,-1],[x1,x2],-11);int_lin_le([1,-1],[x2,x3],-11);int_lin_le([1,-1],[x3,x4],-11);", 9);
}
END_TEST

/* Ten placements of five queens, in orbits under the two reflections that keep a queen in each row. */
START_TEST(all_different_on_diagonals_is_mirrored) {
    Text constraints = {0};
    for (int i = 1; i <= 5; i++)
        text_format(&constraints, "int_plus(x%d,%d,x%d);int_plus(x%d,%d,x%d);", i, i, 5 + i, i, -i, 10 + i);
    text_add(&constraints, "all_different_int([x1,x2,x3,x4,x5]);all_different_int([x6,x7,x8,x9,x10]);"
                           "all_different_int([x11,x12,x13,x14,x15]);");
    assert_leaves("1..5*5 ~-9..19*10", constraints.bytes, 3);
    text_free(&constraints);
}
END_TEST

/* All six tours of four nodes are one. */
START_TEST(the_nodes_of_a_circuit_are_relabelled) {
    Study *study = study_families((Exercise){"1..4*4", "gecode_circuit(1,[x1,x2,x3,x4]);", .mode = MODE_SYM},
                                  1U << FAMILY_VAR_PERM);
    ck_assert_uint_eq(posted(study, FAMILY_VAR_PERM), 3);
    ck_assert_uint_eq(study_kept(study), 1);
    study_free(study);
}
END_TEST

/* Five pairs with x < y, scattered so that no array has them as rows. Multisets of five out of three. */
START_TEST(interchangeable_rows_are_chained) {
    Study *study = study_families(
        (Exercise){"0..2 {0,1,3} 0..2*2 {0,1,3}*2 0..2 {0,1,3} 0..2 {0,1,3}",
                   "int_lin_eq([1,1],[x1,x2],3);int_lin_eq([1,1],[x3,x6],3);int_lin_eq([1,1],[x4,x5],3);"
                   "int_lin_eq([1,1],[x7,x10],3);int_lin_eq([1,1],[x9,x8],3);",
                   .mode = MODE_SYM},
        1U << FAMILY_VAR_PERM);
    ck_assert_uint_eq(posted(study, FAMILY_VAR_PERM), 4);
    ck_assert_uint_eq(study_kept(study), 6);
    study_free(study);
}
END_TEST

START_TEST(what_the_direct_families_order_is_not_ordered_again) {
    Study *study = study_families(
        (Exercise){"0..3*5", "int_lin_le([1,1,1,1,1],[x1,x2,x3,x4,x5],6);", .mode = MODE_SYM}, ALL_FAMILIES);
    ck_assert_uint_eq(study->run.plan->breakers.count, 4);
    ck_assert_uint_eq(study->run.plan->families[FAMILY_VAR_PERM].tried, 0);
    study_free(study);
}
END_TEST

/* Values 1 and 2 of x1 are exchanged only together with 5 and 7 of x2. */
START_TEST(values_alone_count_as_val_perm) {
    Exercise exercise = {"1..3 5..7", "gecode_table_int([x1,x2],[1,5, 2,7, 3,6, 1,6, 2,6]);",
                         .mode = MODE_SYM};
    Study *study = study_families(exercise, 1U << FAMILY_VAL_PERM);
    ck_assert_uint_eq(posted(study, FAMILY_VAL_PERM), 1);
    ck_assert_uint_eq(study_kept(study), 3);
    study_free(study);
    study = study_families(exercise, 1U << FAMILY_VAR_PERM);
    ck_assert_uint_eq(study->run.plan->breakers.count, 0);
    study_free(study);
}
END_TEST

#define TWO_PAIRS "int_lin_ne([1,2],[x1,x2],3);int_lin_ne([1,2],[x3,x4],3);"

START_TEST(the_objective_is_left_out) {
    Study *study = study_families((Exercise){"{0,1,3}*4 ~0..30",
                                             TWO_PAIRS "int_lin_eq([1,2,3,4,-1],[x1,x2,x3,x4,x5],0);",
                                             .goal = "maximize x5", .mode = MODE_STRICT},
                                  1U << FAMILY_VAR_PERM);
    ASSERT_KEEPS(study, x[1] + x[2] <= x[3] + x[4]);
    study_free(study);
}
END_TEST

START_TEST(an_odd_constraint_is_left_out) {
    Study *study = study_families(
        (Exercise){.domains = "{0,1,3}*5", .constraints = TWO_PAIRS "int_le(x2,x5);"}, 1U << FAMILY_VAR_PERM);
    ASSERT_KEEPS(study, x[4] > x[5] || 10 * x[1] + x[2] <= 10 * x[3] + x[4]);
    study_free(study);
}
END_TEST

START_TEST(a_variable_that_always_changes_ends_the_comparison) {
    Study *study =
        study_mapping((Exercise){"1..4*3", "", .hints = HINT("val_perm", "4,1,2,3,4,4,3,2,1,x1,x2,x3")});
    ck_assert_int_eq(study->breaker.ocond->arity, 1);
    ASSERT_MEANS(study, study->breaker.db, x[1] <= 2);
    study_free(study);
}
END_TEST

START_TEST(a_sequence_of_values_is_flipped) {
    Study *study = study_families(
        (Exercise){"1..5*5 ~0..4*2 ~-4..4*2 ~0..12",
                   "all_different_int([x1,x2,x3,x4,x5]);int_lin_eq([1,-1,-1],[x1,x3,x8],0);int_abs(x8,x6);"
                   "int_lin_eq([1,-1,-1],[x2,x3,x9],0);int_abs(x9,x7);int_lin_eq([1,2,-1],[x6,x7,x10],0);",
                   .goal = "minimize x10", .mode = MODE_SYM},
        1U << FAMILY_FLIP_SUB_SEQ);
    ck_assert_uint_eq(study_kept(study), 60);
    study_free(study);
}
END_TEST

/* So many interchangeable points that the search for generators must stop early. */
static Permutations generators_of_star(uint32_t points, int64_t budget, Arena *arena) {
    Graph graph = {.point_count = points};
    for (uint32_t i = 0; i <= points; i++)
        graph_vertex(&graph, i == points);
    for (uint32_t i = 0; i < points; i++)
        graph_edge(&graph, i, points, 0);
    Permutations generators = {0};
    graph_generators(&graph, budget, arena, &generators);
    graph_free(&graph);
    return generators;
}

START_TEST(a_short_budget_leaves_the_first_neighbours) {
    const struct {
        uint32_t points;
        int64_t budget;
        size_t least, most;
    } stars[] = {{30, 1000000, 29, 29}, {300, 1000000, 20, 70}, {20000, 4000000, 3, 20}, {20000, 1000, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(stars); i++) {
        Arena arena = {0};
        Permutations generators = generators_of_star(stars[i].points, stars[i].budget, &arena);
        ck_assert_uint_ge(generators.count, stars[i].least);
        ck_assert_uint_le(generators.count, stars[i].most);
        VEC_EACH (generator, &generators) {
            ck_assert_uint_eq(generator->count, 2);
            ck_assert(generator->arrows[0].to == generator->arrows[0].from + 1 ||
                      generator->arrows[0].from + 1 == generators.count);
            ck_assert_uint_lt(generator->arrows[0].from, generators.count);
        }
        VEC_FREE(&generators);
        arena_free(&arena);
    }
}
END_TEST

int main(void) {
    const TTest *const tests[] = {a_ring_is_turned_and_flipped,
                                  a_board_is_rotated,
                                  variables_and_values_are_mirrored_together,
                                  all_different_on_diagonals_is_mirrored,
                                  the_nodes_of_a_circuit_are_relabelled,
                                  interchangeable_rows_are_chained,
                                  what_the_direct_families_order_is_not_ordered_again,
                                  values_alone_count_as_val_perm,
                                  the_objective_is_left_out,
                                  an_odd_constraint_is_left_out,
                                  a_variable_that_always_changes_ends_the_comparison,
                                  a_sequence_of_values_is_flipped,
                                  a_short_budget_leaves_the_first_neighbours,
                                  NULL};
    return run_tests("families", tests);
}
