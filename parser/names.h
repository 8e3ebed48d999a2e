/* A table from names to indices. A zeroed Names is empty; its owner calls names_free. */
#ifndef PARSER_NAMES_H
#define PARSER_NAMES_H

#include "parser/ast.h"

/* Bytes that need not end in NUL. */
typedef struct {
    const char *bytes;
    size_t length;
} Name;

typedef struct NameEntry NameEntry;

typedef struct {
    NameEntry *entries;
    Arena arena;
} Names;

/* The index of `name`, or NO_DECL. */
uint32_t names_find(const Names *names, Name name);
/* The name is not yet in the table, and its bytes outlive it. */
void names_add(Names *names, Name name, uint32_t index);
void names_free(Names *names);

#endif
