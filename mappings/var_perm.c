#include "mappings/proposer.h"

void propose_var_perm(Proposer *proposer) {
    (void)proposer;
}
