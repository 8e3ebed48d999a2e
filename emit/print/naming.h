/* What the modeller calls the variables of the FlatZinc, and the terms that they stand for. Naming borrows
 * the problem and the outline; its owner calls naming_free. */
#ifndef EMIT_PRINT_NAMING_H
#define EMIT_PRINT_NAMING_H

#include "base/text.h"
#include "emit/print/outline.h"
#include "ir/problem.h"

/* A variable, or an array of them, under one name. */
typedef struct {
    const char *name;
    Shape shape;
    const Enumeration *values, *axes[MOST_AXES]; /* NULL for numbers */
    bool is_modellers;                           /* else the compiler made the name up */
    bool has_own_shape;                          /* else it is listed from 1, whatever its index sets are */
    bool takes_integers; /* MiniZinc is known to accept integer indices in this shape */
    bool takes_members;  /* or members of `axes`, and integers where there are none */
    bool is_members;     /* the array stands for a set: its item i is `i in name` */
    uint8_t type;        /* a BaseType */
} Entity;

/* One variable: an item of an entity, counted from 0. */
typedef struct {
    uint32_t entity; /* index into Naming.entities, or NO_INDEX */
    uint32_t position;
} Place;

typedef struct {
    const Problem *problem;
    VEC(Entity) entities;
    Place *places;          /* per Decl */
    uint32_t *decl_of_term; /* per term below `term_count`: a modeller's variable equal to it, or NO_DECL */
    size_t term_count;
} Naming;

void naming_make(Naming *names, const Problem *problem, const Outline *outline);
void naming_free(Naming *names);

/* The variable by which to call a term, or NO_DECL. Every decision has one. */
uint32_t naming_decl(const Naming *names, const Term *term);
/* The entity of a variable, or NULL if it has only its name in the FlatZinc. */
const Entity *naming_entity(const Naming *names, uint32_t decl);
/* The index of the item at `position` along one axis. */
int64_t shape_index(const Shape *shape, uint32_t position, uint32_t axis);
/* Appends "x[2,5]", with numbers also where the model has an enum. */
void naming_write(Text *out, const Naming *names, uint32_t decl);

/* Whether a name is one of those that MiniZinc makes up. */
bool name_is_generated(const char *name);

#endif
