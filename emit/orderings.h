/* The two global constraints that hide in the terms of ocond: lexicographic order and value precedence. Each
 * is found from the term alone, and means the same as it wherever each decision is inside its domain. */
#ifndef EMIT_ORDERINGS_H
#define EMIT_ORDERINGS_H

#include "ir/term/term.h"

/* A lexicographic comparison is stored as a chain: a < b + (c < d) says a < b, or a = b and c < d.
 *
 * One link holds if the parts of `sum` other than `slot` add up to less than `tie`, or with `above` to more.
 * Where they add up to `tie`, it holds if the part in `slot` has the value `wanted`. */
typedef struct {
    const Term *sum;
    size_t slot;
    bool above;
    int64_t tie;
    bool wanted;
} LexLink;

/* Whether "the Boolean term has the value `wanted`" starts with a link. */
bool lex_link_of(const Term *term, bool wanted, LexLink *link);

/* lex_lesseq(left, right), or lex_less. Its owner calls lex_free. */
typedef struct {
    Terms left, right;
    bool strict;
    size_t compound; /* positions that compare more than one term with another, and have a constant side */
} Lex;

/* Fills the zeroed `lex` if the condition compares two positions or more. */
bool lex_of(Store *store, const Term *term, bool wanted, Lex *lex);
void lex_free(Lex *lex);

/* value_precede(first, second, decisions): no `second` comes before the first `first`. */
typedef struct {
    int64_t first, second;
    Indices decisions;
} Precedence;

/* Fills the zeroed `precedence`, whose vector the caller frees, if the condition is one. */
bool precedence_of(Store *store, const Term *term, bool wanted, Precedence *precedence);

#endif
