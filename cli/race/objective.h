/* A model's objective, as a solver's output shows it. Solvers print only output variables, and MiniZinc
 * seldom makes the objective one. */
#ifndef CLI_RACE_OBJECTIVE_H
#define CLI_RACE_OBJECTIVE_H

#include "base/text.h"
#include "emit/additions.h"

typedef struct {
    Goal goal;
    bool is_integer;
    bool hidden; /* the model does not ask for it to be printed */
    Text name;   /* under which it is printed; empty if there is none, or it is a constant. Owned */
} Objective;

Objective objective_of(const Model *model);

/* `text` is the source of `model`, with or without additions. Makes a hidden objective an output variable. */
void objective_show(Text *text, const Model *model);

/* Adds the constraint that the objective, an integer variable, is better than `value`. */
void objective_bound(Additions *additions, const Model *model, int64_t value);

#endif
