#include "rewrite/select/tuning.h"

#include "base/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t field;
    int64_t least, most;
    int64_t values[EFFORTS];
    const char *meaning;
} TunedNumber;

#define UNPACKED(...) __VA_ARGS__
#define TUNING_ROW(name, least, most, values, meaning) \
    {#name, offsetof(Tuning, name), least, most, {UNPACKED values}, meaning},
static const TunedNumber NUMBERS[] = {TUNING_TABLE(TUNING_ROW)};

static void set_number(Tuning *tuning, const TunedNumber *number, int64_t value) {
    memcpy((char *)tuning + number->field, &value, sizeof value);
}

Tuning tuning_for(int effort) {
    Tuning tuning = {0};
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        set_number(&tuning, &NUMBERS[i], NUMBERS[i].values[effort]);
    return tuning;
}

static const TunedNumber *number_named(const char *name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        if (strlen(NUMBERS[i].name) == length && memcmp(NUMBERS[i].name, name, length) == 0)
            return &NUMBERS[i];
    return NULL;
}

static bool override_one(Tuning *tuning, const char *text, Text *error) {
    size_t length = strcspn(text, "=,");
    const TunedNumber *number = number_named(text, length);
    if (!number) {
        text_format(error, "no tuned number is called '%.*s'; there are", (int)length, text);
        for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
            text_format(error, "%s %s", i ? "," : "", NUMBERS[i].name);
        return false;
    }
    const char *digits = text + length + (text[length] == '=');
    char *end;
    errno = 0;
    int64_t value = strtoll(digits, &end, 10);
    if (errno || end == digits || (*end && *end != ',') || value < number->least || value > number->most) {
        text_format(error, "%s (%s) takes a whole number from %" PRId64 " to %" PRId64, number->name,
                    number->meaning, number->least, number->most);
        return false;
    }
    set_number(tuning, number, value);
    return true;
}

bool tuning_override(Tuning *tuning, const char *overrides, Text *error) {
    for (const char *at = overrides; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL)
        if (!override_one(tuning, at, error))
            return false;
    return true;
}
