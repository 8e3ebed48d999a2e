/* What the two files of the loader share. */
#ifndef VERIFY_LOADER_H
#define VERIFY_LOADER_H

#include "verify/load.h"
#include "verify/model/translate.h"
#include "verify/terms.h"

typedef struct {
    Loaded *loaded;
    Claims *claims;
    Dag *dag;
    Cells *cells;
    Arena arena;
    Names names;
    TermReader terms;
    Translator translator;
    bool *is_new;          /* per Decl of the output */
    const Entry **given;   /* per cell: its `value`, `defined` or `exists` */
    Replacement narrowing; /* of variables by ones with the certificate's domains */
    Nodes chosen;          /* the variables that take any value that fits */
    bool has_quantifier;   /* some variable is under `exists` */
    Facts additions;
} Loader;

/* load.c: a term of the certificate, in a settled solution. */
const Node *loader_term(Loader *loader, int64_t term);

/* load_tours.c: puts a circuit in the place of the settled facts on a `numbering`. */
void load_numbering(Loader *loader, const Entry *entry);
/* Reads a `circuit`, `subcircuit`, `depot` or `predecessor`. */
void load_tour(Loader *loader, const Entry *entry);
/* Gives the witness of a `reversal` its tour and its stops. */
void load_reversal(Loader *loader, const Entry *entry, Witness *witness);
/* Once the settled facts are indexed. */
void load_tour_lemmas(Loader *loader);

#endif
