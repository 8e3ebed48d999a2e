/* The passes from a source to its additions. A Run owns all their results. */
#ifndef CLI_PIPELINE_H
#define CLI_PIPELINE_H

#include "base/source.h"
#include "cli/os/words.h"
#include "emit/additions.h"
#include "rewrite/settings.h"

typedef struct Problem Problem;
typedef struct Plan Plan;

/* What a source that MiniZinc flattened for this run was made from. */
typedef struct {
    Words files; /* the model, then its data; none if the input was FlatZinc */
    Text ozn;
    Text name; /* of the source */
} Origin;

typedef struct {
    Source source;
    Origin origin;
    Settings settings;
    Model model;
    Problem *problem; /* NULL when no family is selected */
    Plan *plan;
    Additions additions;
    size_t posted;       /* dominance breaking constraints, each of which may take several lines */
    const char *refusal; /* why nothing may be added to this model, or NULL */
} Run;

/* Runs every pass on `run->source` under `run->settings`; the other fields start zeroed. On failure
 * `error` gets the message. The caller calls run_free either way. */
Status run_pipeline(Run *run, Text *error);
/* The last pass: from the plan to the additions, which start zeroed. */
void run_lowering(Run *run);
/* Appends the certificate of a finished run. */
void run_certificate(Text *out, const Run *run);
void run_free(Run *run);

#endif
