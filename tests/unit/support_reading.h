/* Parsing a string in a test. */
#ifndef TESTS_UNIT_SUPPORT_READING_H
#define TESTS_UNIT_SUPPORT_READING_H

#include "parser/parse.h"

typedef struct {
    Source source;
    Model model;
    Text error;
    Status status;
} Reading;

/* The file is called "m". The caller calls reading_free. */
Reading reading_try(const char *text);
/* The same, but fails the test if the text does not parse. */
Reading reading_of(const char *text);
void reading_free(Reading *reading);

#endif
