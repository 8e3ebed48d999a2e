#include "verify/model/extension.h"

#include "base/checked.h"

#include <string.h>

/* Where an item starts in the input and in the output. */
typedef struct {
    uint32_t from, to;
} Place;

typedef VEC(Place) Places;

static int compare_places(const void *left, const void *right) {
    return compare64(((const Place *)left)->from, ((const Place *)right)->from);
}

/* Up to the brace that closes the first one. */
static size_t json_length(const char *item) {
    size_t length = 0;
    bool quoted = false;
    for (int depth = 0; item[length]; length++) {
        if (item[length] == '\\')
            length++;
        else if (item[length] == '"')
            quoted = !quoted;
        else if (!quoted && item[length] == '{')
            depth++;
        else if (!quoted && item[length] == '}' && --depth == 0)
            return length + 1;
    }
    return length;
}

/* In a text, an item reaches to the next one, less white space. */
static size_t item_length(Parsed input, size_t offset, size_t next) {
    const char *bytes = text_string(&input.source->text);
    if (input.model->format == FORMAT_JSON)
        return json_length(bytes + offset);
    while (next > offset && strchr(" \t\r\n", bytes[next - 1]))
        next--;
    return next - offset;
}

static bool items_agree(Parsed input, Parsed output, Places *places, Text *why) {
    VEC_SORT(places, compare_places);
    for (size_t i = 0, next = 0; i < places->count; i++) {
        Place place = places->items[i];
        if (i && place.from == places->items[i - 1].from && place.to == places->items[i - 1].to)
            continue;
        while (next < places->count && places->items[next].from <= place.from)
            next++;
        size_t length = item_length(
            input, place.from, next < places->count ? places->items[next].from : input.source->text.length);
        if (strncmp(text_string(&input.source->text) + place.from,
                    text_string(&output.source->text) + place.to, length) != 0) {
            source_error(output.source, place.to, why, "this is not the item on line %zu of the input",
                         source_line(input.source, place.from));
            return false;
        }
    }
    return true;
}

static bool is_harmless(const Decl *decl) {
    if (decl->output || (decl->value && decl->domain))
        return false;
    if (decl->value)
        return decl->type != TYPE_FLOAT || !decl->is_var;
    return decl->type == TYPE_BOOL || (decl->type == TYPE_INT && (!decl->domain || decl->domain->count));
}

static bool decls_agree(Parsed input, Parsed output, const Names *names, bool *is_new, Places *places,
                        Text *why) {
    memset(is_new, true, output.model->decls.count);
    VEC_EACH (decl, &input.model->decls) {
        uint32_t index = names_find(names, (Name){decl->name, strlen(decl->name)});
        if (index == NO_DECL || output.model->decls.items[index].output != decl->output) {
            source_error(input.source, decl->offset, why, "the output lacks this declaration");
            return false;
        }
        is_new[index] = false;
        VEC_PUSH(places, (Place){decl->offset, output.model->decls.items[index].offset});
    }
    for (size_t i = 0; i < output.model->decls.count; i++) {
        if (is_new[i] && !is_harmless(&output.model->decls.items[i])) {
            source_error(output.source, output.model->decls.items[i].offset, why,
                         "this added declaration is unaccounted for");
            return false;
        }
    }
    return true;
}

bool is_extension(Parsed input, Parsed output, const Names *names, bool *is_new, Text *why) {
    size_t count = input.model->constraints.count;
    if (input.model->format != output.model->format || output.model->constraints.count < count) {
        source_error(output.source, 0, why, "this has another format than the input, or fewer constraints");
        return false;
    }
    Places places = {0};
    VEC_PUSH(&places, (Place){input.model->solve.offset, output.model->solve.offset});
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(&places, (Place){input.model->constraints.items[i].offset,
                                  output.model->constraints.items[i].offset});
    bool agree =
        decls_agree(input, output, names, is_new, &places, why) && items_agree(input, output, &places, why);
    VEC_FREE(&places);
    return agree;
}
