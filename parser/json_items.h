/* One member of a FlatZinc-JSON section, as Jansson read it, added to the model. Private to parser/. */
#ifndef PARSER_JSON_ITEMS_H
#define PARSER_JSON_ITEMS_H

#include "parser/reader.h"

#include <jansson.h>

typedef struct {
    const char *key; /* NULL in a list */
    const json_t *value;
    uint32_t offset; /* where errors about any part of the member point */
} JsonMember;

bool read_json_variable(Reader *reader, JsonMember member);
bool read_json_array(Reader *reader, JsonMember member);
bool read_json_constraint(Reader *reader, JsonMember member);
bool read_json_solve(Reader *reader, JsonMember member);
/* Needs all declarations to have been read. */
bool read_json_output(Reader *reader, JsonMember member);

#endif
