#include "parser/parse.h"

#include "parser/mistaken.h"
#include "parser/reader.h"

/* Text may start with a brace too, as in `{1,3}: n = 3;`, but then a number follows. */
static Format format_of(const char *text) {
    text += strspn(text, " \t\r\n");
    if (*text++ != '{')
        return FORMAT_TEXT;
    text += strspn(text, " \t\r\n");
    return *text && strchr("+-0123456789", *text) ? FORMAT_TEXT : FORMAT_JSON;
}

Status model_parse(Model *model, Source *source, Text *error) {
    *model = (Model){
        .format = format_of(text_string(&source->text)), .header = "", .source_bytes = source->text.length};
    Reader reader = {.model = model, .source = source, .notes.defines = NO_DECL};
    reader.decls = (Names){.model = model};
    reader.predicates = (Names){.model = model, .of_predicates = true};
    bool fine = (model->format == FORMAT_JSON ? reader_read_json(&reader) : reader_read_text(&reader)) &&
                reader_resolve(&reader) && reader_check_types(&reader);
    if (fine)
        reader_summarise_values(&reader);
    else
        source_error(source, reader.message_offset, error, "%s", text_string(&reader.message));
    if (!fine && model->format == FORMAT_TEXT)
        note_mistaken_file(source, error);
    reader_free(&reader);
    return fine ? STATUS_DONE : STATUS_BAD_INPUT;
}
