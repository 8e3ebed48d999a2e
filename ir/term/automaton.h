/* The normal form of `regular`. Minimal automata of one language differ only in the numbers of their states,
 * so a word whose values are permuted, or that is read backwards, gives the same term if its language is the
 * same. An automaton that is too large, or whose reversal is, stays as it was written. */
#ifndef IR_TERM_AUTOMATON_H
#define IR_TERM_AUTOMATON_H

#include "ir/term/term.h"

/* A view of the data of a GLOBAL_REGULAR. States and symbols count from 1, and state 0 fails. */
typedef struct {
    int64_t states, symbols, start;
    const int64_t *next;      /* state after state */
    const int64_t *accepting; /* per state */
} Automaton;

static inline Automaton automaton_of(const Data *data) {
    const int64_t *at = data->values;
    return (Automaton){at[0], at[1], at[2], at + 3, at + 3 + at[0] * at[1]};
}

static inline int64_t automaton_step(const Automaton *automaton, int64_t state, int64_t symbol) {
    bool known = state && symbol >= 1 && symbol <= automaton->symbols;
    return known ? automaton->next[(state - 1) * automaton->symbols + symbol - 1] : 0;
}

/* Makes it accept the reversed words, in the store's scratch arena. The result is minimal if each state could
 * be reached. False, and no change, if it is too large. */
bool automaton_reverse(Store *store, Automaton *automaton);

/* For GlobalProperties.absorb_values. */
void regular_absorb(Store *store, const Term **parts);

#endif
