#include "emit/write/output.h"

#include "emit/write/insertion.h"

void output_model(Text *out, const Source *source, const Model *model, const Additions *additions) {
    Insertions insertions = insertions_make(source, model, additions);
    insertions_apply(out, source, 0, source->text.length, insertions.items, insertions.count);
    insertions_free(&insertions);
}
