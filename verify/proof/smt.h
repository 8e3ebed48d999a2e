/* An SMT solver in a process of its own, spoken to in SMT-LIB 2. */
#ifndef VERIFY_PROOF_SMT_H
#define VERIFY_PROOF_SMT_H

#include "base/text.h"
#include "verify/node/theory.h"

#include <sys/types.h>

typedef enum { SMT_UNSAT, SMT_SAT, SMT_UNKNOWN, SMT_BROKEN } SmtAnswer;

/* `command` is set and the rest zeroed. The process starts when it is first needed, and smt_stop ends it. */
typedef struct {
    const char *const *command; /* ends with NULL */
    pid_t pid;
    int socket;
    Text reply;
} Smt;

/* In milliseconds. */
int64_t smt_clock(void);
/* Sends commands, and puts the one line or list that they print in `smt->reply`. After `patience`
 * milliseconds the process is ended and the answer is SMT_UNKNOWN. A list of values counts as SMT_SAT. */
SmtAnswer smt_ask(Smt *smt, const Text *commands, int64_t patience);
void smt_stop(Smt *smt);

/* Appends commands that declare and assert that each root is positive. `nodes` are all those at or below the
 * roots, operands first. Variable nodes are named n and their id. */
void smtlib_write(Text *out, const Dag *dag, const Nodes *roots, const Nodes *nodes);

#endif
