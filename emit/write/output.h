/* Writing the input with the additions inserted. Each function appends to `out`. */
#ifndef EMIT_WRITE_OUTPUT_H
#define EMIT_WRITE_OUTPUT_H

#include "base/source.h"
#include "emit/additions.h"

/* The filtered model, in the format of the input. With no additions it is the source's text. */
void output_model(Text *out, const Source *source, const Model *model, const Additions *additions);

/* A unified diff that turns the source's text into what output_model writes; empty if they are equal. */
void output_diff(Text *out, const Source *source, const Model *model, const Additions *additions,
                 bool colour);

#endif
