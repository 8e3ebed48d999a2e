#include "parser/mistaken.h"

#include "base/memory.h"
#include "lexer/lexer.h"

#include <string.h>

enum { TOKENS_SAMPLED = 100000 };

typedef enum { FILE_MODEL, FILE_DATA, FILE_OUTPUT, FILE_UNKNOWN } FileKind;

static const struct {
    const char *extension, *description;
} kinds[] = {
    [FILE_MODEL] = {".mzn", "a MiniZinc model"},
    [FILE_DATA] = {".dzn", "MiniZinc data"},
    [FILE_OUTPUT] = {".ozn", "a MiniZinc output model"},
};

typedef struct {
    bool has_problem; /* a variable, constraint or solve item */
    bool has_output, has_model_word, starts_with_assignment;
} Clues;

static FileKind kind_by_name(const char *name) {
    const char *extension = strrchr(name, '.');
    FileKind kind = 0;
    while (kind < FILE_UNKNOWN && (!extension || strcmp(extension, kinds[kind].extension) != 0))
        kind++;
    return kind;
}

/* Words that MiniZinc reserves or defines, and that its FlatZinc therefore never has as names. */
static bool is_model_word(const char *word) {
    static const char *const words[] = {"include", "forall", "exists", "in", "let", "if", "enum", "function"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(word, words[i]) == 0)
            return true;
    return false;
}

static Clues gather_clues(Text *text) {
    Clues clues = {0};
    void *lexer = lexer_open(text);
    Token token;
    int kind;
    for (int count = 0, previous = 0; count < TOKENS_SAMPLED && (kind = lexer_next(&token, lexer)); count++) {
        const char *word = text->bytes + token.offset;
        clues.has_problem |= kind == TOKEN_VAR || kind == TOKEN_CONSTRAINT || kind == TOKEN_SOLVE;
        clues.has_output |= strcmp(word, "output") == 0;
        clues.has_model_word |= is_model_word(word) || (previous == TOKEN_NAME && strchr("<>!+*", *word));
        clues.starts_with_assignment |= count == 1 && previous == TOKEN_NAME && kind == '=';
        previous = kind;
    }
    lexer_close(lexer);
    return clues;
}

static FileKind kind_by_content(Text *text) {
    Clues clues = gather_clues(text);
    if (!clues.has_problem && clues.has_output)
        return FILE_OUTPUT;
    if (!clues.has_problem && clues.starts_with_assignment)
        return FILE_DATA;
    return clues.has_model_word || clues.has_output ? FILE_MODEL : FILE_UNKNOWN;
}

void note_mistaken_file(Source *source, Text *error) {
    FileKind kind = kind_by_name(source->name);
    if (kind == FILE_UNKNOWN)
        kind = kind_by_content(&source->text);
    if (kind == FILE_UNKNOWN)
        return;
    text_format(error,
                "note: this looks like %s (%s). fzndom reads the FlatZinc that MiniZinc makes:\n"
                "    minizinc -c --solver SOLVER model.mzn data.dzn && fzndom model.fzn\n",
                kinds[kind].description, kinds[kind].extension);
}
