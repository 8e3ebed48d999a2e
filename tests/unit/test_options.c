#include "base/memory.h"
#include "cli/arguments.h"
#include "tests/unit/support.h"

#include <string.h>

static const Command filter = {.name = "", .id = COMMAND_FILTER, .most_operands = 1};
static const Command batch = {"batch", COMMAND_BATCH, "IN OUT", 2, 2, NULL, NULL};

static Options accepted(const Command *command, char **words) {
    Options options = default_options();
    Text error = {0};
    Status status = parse_arguments(&options, command, words, &error);
    ck_assert_msg(status == STATUS_DONE, "%s", text_string(&error));
    return options;
}

START_TEST(options_and_operands_mix) {
    char *words[] = {"--mode=strict", "in.fzn", "-qoout.fzn", "--effort", "3", "--learning", "no", NULL};
    Options options = accepted(&filter, words);
    ck_assert_int_eq(options.settings.mode, MODE_STRICT);
    ck_assert_int_eq(options.settings.effort, 3);
    ck_assert_int_eq(options.settings.learning, SWITCH_NO);
    ck_assert(options.quiet);
    ck_assert_str_eq(options.output, "out.fzn");
    ck_assert_str_eq(options.operands[0], "in.fzn");
    ck_assert_ptr_null(options.operands[1]);
}
END_TEST

START_TEST(two_dashes_end_the_options) {
    char *words[] = {"--shard", "2/5", "--", "-q", "--mode", NULL};
    Options options = accepted(&batch, words);
    ck_assert_int_eq(options.shard.index, 2);
    ck_assert_int_eq(options.shard.count, 5);
    ck_assert_str_eq(options.operands[0], "-q");
    ck_assert_str_eq(options.operands[1], "--mode");
}
END_TEST

START_TEST(families_are_a_set) {
    char *words[] = {"--mappings", "value_move,var_swap", NULL};
    Options options = accepted(&filter, words);
    ck_assert_uint_eq(options.settings.families, 1U << FAMILY_VALUE_MOVE | 1U << FAMILY_VAR_SWAP);
    ck_assert(options.settings.families_given);
}
END_TEST

static const char *const shown[][2] = {
    {"mode", "sym"},   {"mappings", "auto"}, {"mappings", "none"},     {"mappings", "var_swap,val_perm"},
    {"select", "all"}, {"effort", "0"},      {"protect-first", "yes"}, {"target", "mip"},
};

START_TEST(a_setting_is_shown_as_it_was_typed) {
    const Option *option = option_named(shown[_i][0], strlen(shown[_i][0]));
    Options options = default_options();
    Text text = {0};
    ck_assert(option_is_setting(option));
    ck_assert_int_eq(option_set(&options, option, shown[_i][1], &text), STATUS_DONE);
    option_show(&text, &options, option);
    ck_assert_str_eq(text_string(&text), shown[_i][1]);
    text_free(&text);
}
END_TEST

static const char *const refused[][2] = {
    {"--mode=", "needs a value"},
    {"--mode", "needs a value"},
    {"--mode=dom|strict", "takes dom|strict|sym"},
    {"--mode=s", "takes dom|strict|sym"},
    {"--effort=4", "from 0 to 3"},
    {"--effort=-0", "from 0 to 3"},
    {"--effort=1x", "from 0 to 3"},
    {"-j99999999999999999999", "from 1 to"},
    {"--mappings=var_swap,", "called ''"},
    {"--mappings=swap", "there are var_perm, var_swap"},
    {"--shard=0/2", "I/N"},
    {"--shard=3/2", "I/N"},
    {"--shard=1", "I/N"},
    {"--quiet=1", "takes no value"},
    {"--all", "not an option of batch"},
    {"--mod", "unknown option"},
    {"-qx", "unknown option"},
    {"third", "unexpected argument 'third'"},
};

START_TEST(bad_usage_is_named) {
    char *words[] = {"in", "out", (char *)refused[_i][0], NULL};
    Options options = default_options();
    Text error = {0};
    ck_assert_int_eq(parse_arguments(&options, &batch, words, &error), STATUS_BAD_USAGE);
    ck_assert_msg(strstr(text_string(&error), refused[_i][1]), "%s", text_string(&error));
    text_free(&error);
}
END_TEST

int main(void) {
    Suite *suite = suite_create("options");
    TCase *tests = tcase_create("parsing");
    tcase_add_test(tests, options_and_operands_mix);
    tcase_add_test(tests, two_dashes_end_the_options);
    tcase_add_test(tests, families_are_a_set);
    tcase_add_loop_test(tests, a_setting_is_shown_as_it_was_typed, 0, COUNT_OF(shown));
    tcase_add_loop_test(tests, bad_usage_is_named, 0, COUNT_OF(refused));
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
