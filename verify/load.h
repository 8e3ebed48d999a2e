/* From the three files to the claims. */
#ifndef VERIFY_LOAD_H
#define VERIFY_LOAD_H

#include "verify/certificate.h"
#include "verify/model/cells.h"
#include "verify/proof/claims.h"

/* It must not be moved. */
typedef struct {
    Claims claims;
    Model input, output;
    Certificate certificate;
    Cells cells;
    const bool *is_unknown; /* per name of a predicate of the output; NULL if there is nothing to prove */
} Loaded;

/* `loaded` starts zeroed, and borrows the sources. With `strict`, the order is the objective alone, whatever
 * the certificate says. On failure `error` gets the message: the status is STATUS_BAD_INPUT for a damaged or
 * mismatched file, and STATUS_CONTRADICTION if the output is not the input with the certificate's additions.
 * The caller calls loaded_free either way. */
Status load_claims(Loaded *loaded, Source *input, Source *output, const Source *certificate, bool strict,
                   Text *error);
void loaded_free(Loaded *loaded);

#endif
