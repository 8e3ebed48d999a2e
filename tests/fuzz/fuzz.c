#include "tests/fuzz/fuzz.h"

#include "parser/parse.h"

#include <stdio.h>
#include <string.h>

static void require(bool holds, const char *failure) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", failure);
    abort();
}

void require_readable_output(const Source *source, const Model *model, const Additions *additions) {
    Source output = {.name = "output"};
    Model again;
    Text error = {0};
    output_model(&output.text, source, model, additions);
    Status status = model_parse(&again, &output, &error);
    require(status == STATUS_DONE, text_string(&error));
    require(again.constraints.count == model->constraints.count + additions->constraints.count &&
                again.decls.count ==
                    model->decls.count + additions->arrays.count + additions->variables.count,
            "the output has other items than the model and the additions");
    model_free(&again);
    source_free(&output);
}

/* The new names are made from a hash of the text, so that the fuzzer cannot learn to declare them. */
static void write_with_additions(const Source *source, const Model *model) {
    unsigned long long hash = 0;
    for (size_t i = 0; i < source->text.length; i++)
        hash = hash * 1000003 + (unsigned char)source->text.bytes[i];
    Additions additions = {0};
    Expr args[] = {{.kind = EXPR_NAME, .text = arena_format(&additions.arena, "a%llx", hash)},
                   {.kind = EXPR_NAME, .text = arena_format(&additions.arena, "v%llx", hash)}};
    VEC_PUSH(&additions.arrays, (NewArray){args[0].text, {.kind = EXPR_ARRAY}});
    VEC_PUSH(&additions.variables, (NewVariable){args[1].text, false, {0, 1}, NULL});
    VEC_PUSH(&additions.constraints, (NewConstraint){"p", args, 2, "domain", source->text.bytes});
    require_readable_output(source, model, &additions);
    Text diff = {0};
    output_diff(&diff, source, model, &additions, hash & 1);
    require(diff.length > 0, "the diff is empty");
    text_free(&diff);
    additions_free(&additions);
}

int fuzz_reader(Format format, const uint8_t *bytes, size_t length) {
    Source source;
    Model model = {0};
    Text error = {0};
    Status status = source_from_bytes(&source, "input", (const char *)bytes, length, &error);
    if (status == STATUS_DONE) {
        status = model_parse(&model, &source, &error);
        require(strlen(source.text.bytes) == source.text.length, "parsing changed the text");
    }
    require((status == STATUS_DONE) == (error.length == 0), "the status and the message disagree");
    if (status == STATUS_DONE)
        write_with_additions(&source, &model);
    int verdict = model.format == format ? 0 : -1;
    model_free(&model);
    source_free(&source);
    text_free(&error);
    return verdict;
}
