/* Finding a model's declarations and predicates by name. A slot is eight bytes and the names stay in the
 * model: uthash's 64 bytes an entry are more than the text of a short declaration. */
#ifndef PARSER_NAMES_H
#define PARSER_NAMES_H

#include "parser/ast.h"

/* Bytes, none of them NUL, that need not end in NUL. */
typedef struct {
    const char *bytes;
    size_t length;
} Name;

typedef struct NameSlot NameSlot;

/* Starts with the first two fields set and the rest zero. Its owner calls names_free. */
typedef struct {
    const Model *model;
    bool of_predicates; /* indices are into Model.predicates, not Model.decls */
    NameSlot *slots;
    size_t count, capacity;
} Names;

/* The index of `name`, or NO_DECL. */
uint32_t names_find(const Names *names, Name name);
/* Whether the model has `name` at `index`, which is in range. */
bool names_has_at(const Names *names, uint32_t index, Name name);
/* The name is not yet in the table, and the model has it at `index`. */
void names_add(Names *names, Name name, uint32_t index);
void names_free(Names *names);

#endif
