/* Whether a global of each kind holds where decision d has `values[d]`. */
#ifndef IR_TERM_GLOBAL_CHECKS_H
#define IR_TERM_GLOBAL_CHECKS_H

#include "ir/term/globals.h"

bool all_different_holds(const Term *global, const int64_t *values);
bool inverse_holds(const Term *global, const int64_t *values);
bool cumulative_holds(const Term *global, const int64_t *values);
/* For GLOBAL_DISJUNCTIVE and GLOBAL_NO_OVERLAP: boxes in one or two dimensions. */
bool boxes_hold(const Term *global, const int64_t *values);
bool circuit_holds(const Term *global, const int64_t *values);
bool table_holds(const Term *global, const int64_t *values);
bool regular_holds(const Term *global, const int64_t *values);

#endif
