/* The certificate that `fzndom verify` checks; docs/certificate.md has the format. */
#ifndef EMIT_CERTIFICATE_CERTIFICATE_H
#define EMIT_CERTIFICATE_CERTIFICATE_H

#include "base/source.h"
#include "emit/additions.h"
#include "rewrite/settings.h"

typedef struct Problem Problem;
typedef struct Plan Plan;

/* Appends the certificate for the additions to `source`. The problem and the plan may be NULL if there are
 * none. */
void write_certificate(Text *out, const Source *source, const Additions *additions, const Problem *problem,
                       const Plan *plan, Mode mode);

#endif
