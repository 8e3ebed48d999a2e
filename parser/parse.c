#include "parser/parse.h"

#include "parser/reader.h"

Status model_parse(Model *model, Source *source, Text *error) {
    *model = (Model){.header = ""};
    Reader reader = {.model = model, .source = source, .notes.defines = NO_DECL};
    bool fine = reader_read_text(&reader) && reader_resolve(&reader) && reader_check_types(&reader);
    if (!fine)
        source_error(source, reader.message_offset, error, "%s", text_string(&reader.message));
    reader_free(&reader);
    return fine ? STATUS_DONE : STATUS_BAD_INPUT;
}
