/* A certificate as written; docs/certificate.md has the format. Reading checks its form, not its truth. */
#ifndef VERIFY_CERTIFICATE_H
#define VERIFY_CERTIFICATE_H

#include "base/arena.h"
#include "base/source.h"
#include "base/vec.h"

typedef enum {
    KEY_VAR,
    KEY_MEMBER,
    KEY_ARRAY,
    KEY_SUM,
    KEY_IN,
    KEY_MIN,
    KEY_MAX,
    KEY_TABLE,
    KEY_ELEMENT,
    KEY_TIMES,
    KEY_DIV,
    KEY_MOD,
    KEY_POW,
    KEY_ABS,
    KEY_FIRST,
    KEY_DOMAIN, /* from here on, lines are statements and not terms */
    KEY_VALUE,
    KEY_DEFINED,
    KEY_EXISTS,
    KEY_LEVEL,
    KEY_WITNESS,
    KEY_REVERSAL,
    KEY_NUMBERING,
    KEY_CIRCUIT, /* from here on, they describe a tour */
    KEY_SUBCIRCUIT,
    KEY_DEPOT,
    KEY_PREDECESSOR,
} Keyword;

/* One line. A field that names a term is its index in Certificate.terms, and is below the line's own. */
typedef struct {
    Keyword keyword;
    uint32_t offset;
    uint32_t depth;
    uint32_t count;
    const int64_t *fields; /* all but the word */
    const char *word;
} Entry;

typedef VEC(Entry) Entries;

typedef struct {
    const Source *source;
    Arena arena;
    int64_t input_length, input_hash;
    int64_t added; /* the number of constraints that the output adds */
    bool strict;
    Entries terms, statements;
} Certificate;

/* Borrows the source. On failure `error` gets the message. The caller calls certificate_free either way. */
Status certificate_read(Certificate *certificate, const Source *source, Text *error);
void certificate_free(Certificate *certificate);

#endif
