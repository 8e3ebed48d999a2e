/* No hint, however wrong or malformed, can cost an optimum: the oracle's models get random ones. */
#include "base/rng.h"
#include "tests/oracle/generator/generate.h"
#include "tests/unit/support_study.h"

#include <string.h>

enum { SEEDS = 400, HINTS = 10 };

typedef struct {
    Rng rng;
    const Model *model;
    Text *out;
    uint32_t near; /* variables that are declared together are often alike */
} Writer;

static void write_variable(Writer *writer) {
    size_t count = writer->model->decls.count;
    size_t index = (writer->near + rng_below(&writer->rng, 4)) % count;
    text_add(writer->out, writer->model->decls.items[index].name);
}

static void write_number(Writer *writer) {
    text_add_int(writer->out, (int64_t)rng_below(&writer->rng, 5) - 1);
}

/* `layout` has a letter for each operand: a variable, a number, or the digit itself. */
static void write_operands(Writer *writer, const char *layout) {
    static const char *const oddities[] = {
        "true", "1.5", "1..3", "\"x\"", "[]", "indomain", "9000000000000000000", "-499999999"};
    for (const char *at = layout; *at; at++) {
        if (rng_below(&writer->rng, 40) == 0)
            text_add(writer->out, oddities[rng_below(&writer->rng, COUNT_OF(oddities))]);
        else if (*at == 'x')
            write_variable(writer);
        else if (*at == 'n')
            write_number(writer);
        else
            text_append(writer->out, at, 1);
        if (!at[1] || rng_below(&writer->rng, 50) == 0)
            break;
        text_add(writer->out, ",");
    }
}

static void write_hint(Writer *writer, int depth) {
    static const char *const kinds[][2] = {
        {"var_perm", "xxxxxx"}, {"var_swap", "xxxx"}, {"row_swap", "xx"},    {"val_perm", "2nnnnxxx"},
        {"val_perm", "nnnx"},   {"shift_val", "nxx"}, {"value_move", "xnn"}, {"value_move", "xxnnnn"},
        {"order", "xxxnnn"},    {"tie_break", "xx"},  {"unheard of", "x"},   {"product", ""},
        {"product", ""},        {"all", ""},          {"reflect", "xxnx"}};
    const char *const *kind = kinds[rng_below(&writer->rng, COUNT_OF(kinds))];
    text_add(writer->out, "int_search([],input_order,indomain_min,int_search([");
    write_operands(writer, kind[1]);
    text_format(writer->out, "],doc_comment(\"fzndom %s\"),indomain_min,seq_search([", kind[0]);
    for (int i = 0; i < 2 && depth < 2 && !*kind[1]; i++) {
        text_add(writer->out, i ? "," : "");
        write_hint(writer, depth + 1);
    }
    text_add(writer->out, "])))");
}

static void write_hinted_model(Text *out, uint64_t seed) {
    Text plain = {0};
    generate_model(&plain, seed);
    Run run = {0};
    ck_assert(source_from_bytes(&run.source, "m", plain.bytes, plain.length, out) == STATUS_DONE &&
              run_pipeline(&run, out) == STATUS_DONE);
    size_t split = run.model.solve.offset + strlen("solve");
    text_append(out, plain.bytes, split);
    Writer writer = {{seed}, &run.model, out, 0};
    for (size_t i = 0; i < HINTS && run.model.decls.count; i++) {
        writer.near = (uint32_t)rng_below(&writer.rng, i % 3 ? 3 : run.model.decls.count);
        text_add(out, " :: ");
        write_hint(&writer, 0);
    }
    text_add(out, plain.bytes + split);
    run_free(&run);
    text_free(&plain);
}

START_TEST(random_hints_are_sound) {
    size_t judged = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Text model = {0};
        Text why = {0};
        write_hinted_model(&model, seed);
        Conditions conditions = conditions_from(seed);
        conditions.settings.effort = 0;
        Coverage coverage = {0};
        Outcome outcome = judge_model(model.bytes, &conditions, &coverage, &why);
        ck_assert_msg(!is_fault(outcome), "seed %d, %s: %s", (int)seed, outcome_name(outcome),
                      text_string(&why));
        judged += coverage.families != 0;
        text_free(&model);
        text_free(&why);
    }
    ck_assert_uint_gt(judged, SEEDS / 3);
}
END_TEST

START_TEST(a_product_applies_its_steps_in_turn) {
    Study *study = study_mapping((Exercise){
        "0..3*3", "",
        .hints = HINT_OF("product", "", SHIFT(-1, "x1") "," SWAP(x1, x2) "," SWAP_VALUES(0, 2, "x2"))});
    const Move *moves = study->breaker.mapping.moves;
    ck_assert_int_eq(study->breaker.mapping.family, FAMILY_SHIFT_VAL);
    ASSERT_MEANS(study, moves[0].image, x[2]);
    ASSERT_MEANS(study, moves[1].image, x[1] == 1 ? 2 : x[1] == 3 ? 0 : x[1] - 1);
    study_free(study);
}
END_TEST

START_TEST(a_value_move_applies_only_to_its_old_values) {
    Study *study =
        study_mapping((Exercise){"0..3*2", "int_ne(x1,x2);", .hints = HINT("value_move", "x1,x2,3,1,0,2")});
    ASSERT_MEANS(study, study->breaker.db, x[1] != 3 || x[2] != 1);
    study_free(study);
}
END_TEST

START_TEST(a_hint_reaches_a_decision_through_a_view) {
    Study *study = study_mapping((Exercise){"0..3 ~2..5", "int_lin_eq([1,1],[x1,x2],5) :: defines_var(x2);",
                                            .hints = HINT("val_perm", "1,2,4,x2")});
    ASSERT_MEANS(study, study->breaker.mapping.moves[0].image, x[1] == 3 ? 1 : x[1]);
    study_free(study);
}
END_TEST

START_TEST(a_tie_break_that_is_no_sum_of_decisions_is_dropped) {
    Study *study = study_mapping((Exercise){"0..3*2 ~0..9 ~-3..6",
                                            "int_times(x1,x2,x3);int_lin_eq([2,-1,-1],[x2,x1,x4],0);",
                                            .hints = SWAP(x1, x2) "," HINT("tie_break", "x3,7,x4")});
    ck_assert_uint_eq(study->run.plan->order.sums.count, 1);
    ASSERT_MEANS(study, study->breaker.db, x[1] >= x[2]);
    study_free(study);
}
END_TEST

int main(void) {
    const TTest *const tests[] = {random_hints_are_sound,
                                  a_product_applies_its_steps_in_turn,
                                  a_value_move_applies_only_to_its_old_values,
                                  a_hint_reaches_a_decision_through_a_view,
                                  a_tie_break_that_is_no_sum_of_decisions_is_dropped,
                                  NULL};
    return run_tests("hints", tests);
}
