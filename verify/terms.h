/* The terms of a certificate as nodes over a model's cells. */
#ifndef VERIFY_TERMS_H
#define VERIFY_TERMS_H

#include "parser/names.h"
#include "verify/certificate.h"
#include "verify/model/cells.h"

/* The first four fields are set, and `nodes` has a NULL for each term. */
typedef struct {
    const Certificate *certificate;
    const Names *names;
    Cells *cells;
    Text *error;
    const Node **nodes;
    bool mismatched; /* `error` has the message, and results since are meaningless */
} TermReader;

/* Records that the line does not fit the model, unless an earlier one did not. */
void terms_mismatch(TermReader *reader, const Entry *entry, const char *message);
/* The cell that a variable or a member names, and its Decl. NULL after a mismatch. */
const Node **terms_cell(TermReader *reader, int64_t term, uint32_t *decl);
const Node *terms_node(TermReader *reader, int64_t term);
/* The ranges in the fields after the first. */
IntSet terms_set(TermReader *reader, const Entry *entry);

#endif
