#include "base/memory.h"
#include "base/source.h"
#include "tests/unit/support.h"

#include <check.h>

#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *bytes;
    size_t length;
    const char *expected;
} Sample;

static const Sample encoded[] = {
    {BYTES(""), ""},
    {BYTES("\xef\xbb\xbf%\xc3\xa9"), "%\xc3\xa9"},
    {BYTES("%\xe9 \xc3\xa9\xc0\x80"), "%\xc3\xa9 \xc3\xa9\xc3\x80\xc2\x80"},
    {BYTES("\xff\xfe%\0\xe9\0"), "%\xc3\xa9"},
    {BYTES("\xfe\xff\0%\xd8\x3d\xde\0"), "%\xf0\x9f\x98\x80"},
    {BYTES("%\0\x3d\xd8"), "%\xef\xbf\xbd"},
    {BYTES("\0%\0x"), "%x"},
    {BYTES("\xff\xfe\0\0%\0\0\0"), "%"},
};

START_TEST(decodes_to_utf8) {
    Source source;
    Text error = {0};
    ck_assert_int_eq(source_from_bytes(&source, "m", encoded[_i].bytes, encoded[_i].length, &error),
                     STATUS_DONE);
    ck_assert_str_eq(text_string(&source.text), encoded[_i].expected);
    source_free(&source);
}
END_TEST

static const Sample refused[] = {
    {BYTES("\x1f\x8b\x08\0"), "gzip -dc FILE | fzndom"},
    {BYTES("\3757zXZ\0"), "xz -dc FILE | fzndom"},
    {BYTES("\xff\xfe%\0x"), "cut short"},
    {BYTES("var\0"), "m:1:4: error: a NUL byte"},
    {"", SOURCE_LIMIT + 1, "limit of 1 GiB"},
};

START_TEST(refuses_what_is_not_text) {
    Source source;
    Text error = {0};
    ck_assert_int_eq(source_from_bytes(&source, "m", refused[_i].bytes, refused[_i].length, &error),
                     STATUS_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(text_string(&error), refused[_i].expected));
    source_free(&source);
    text_free(&error);
}
END_TEST

START_TEST(a_folder_cannot_be_read) {
    Source source;
    Text error = {0};
    ck_assert_int_eq(source_read(&source, ".", &error), STATUS_FAILURE);
    ck_assert_str_eq(text_string(&error), ".: error: cannot read: Is a directory\n");
    source_free(&source);
    text_free(&error);
}
END_TEST

START_TEST(the_caret_counts_characters_and_controls_are_hidden) {
    Source source = {.name = "m"};
    Text error = {0};
    text_add(&source.text, "a\r\n\t\xc3\xa9\033x\r\nb");
    source_error(&source, 7, &error, "%s", "bad\nname");
    ck_assert_str_eq(text_string(&error), "m:2:4: error: bad name\n\t\xc3\xa9 x\n\t  ^\n");
    source_free(&source);
    text_free(&error);
}
END_TEST

START_TEST(a_long_line_is_cut) {
    Source source = {.name = "m"};
    Text error = {0};
    text_format(&source.text, "%9000s", "x");
    source_error(&source, 5000, &error, "here");
    ck_assert_ptr_nonnull(strstr(text_string(&error), "m:1:5001: error: here\n..."));
    ck_assert_uint_lt(error.length, 300);
    source_free(&source);
    text_free(&error);
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("source");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, decodes_to_utf8, 0, COUNT_OF(encoded));
    tcase_add_loop_test(tests, refuses_what_is_not_text, 0, COUNT_OF(refused));
    tcase_add_test(tests, a_folder_cannot_be_read);
    tcase_add_test(tests, the_caret_counts_characters_and_controls_are_hidden);
    tcase_add_test(tests, a_long_line_is_cut);
    Suite *suite = suite_create("source");
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
