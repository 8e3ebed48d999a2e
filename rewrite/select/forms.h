/* The Strategy that the derivation follows: which of the sound forms of a condition is likely to be cheap. */
#ifndef REWRITE_SELECT_FORMS_H
#define REWRITE_SELECT_FORMS_H

#include "rewrite/derive/strategy.h"
#include "rewrite/select/tuning.h"

/* Borrows the tuning. A frugal strategy gives up some cuts where that saves many propagators. */
Strategy forms_strategy(const Tuning *tuning, bool frugal);

#endif
