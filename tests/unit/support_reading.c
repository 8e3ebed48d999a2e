#include "tests/unit/support_reading.h"

#include <check.h>

Reading reading_try(const char *text) {
    Reading reading = {0};
    reading.status = source_from_bytes(&reading.source, "m", text, strlen(text), &reading.error);
    if (reading.status == STATUS_DONE)
        reading.status = model_parse(&reading.model, &reading.source, &reading.error);
    return reading;
}

Reading reading_of(const char *text) {
    Reading reading = reading_try(text);
    ck_assert_msg(reading.status == STATUS_DONE, "%s", text_string(&reading.error));
    return reading;
}

void reading_free(Reading *reading) {
    model_free(&reading->model);
    source_free(&reading->source);
    text_free(&reading->error);
}
