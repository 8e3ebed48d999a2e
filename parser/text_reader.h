/* The state of reading FlatZinc text, and the grammar's actions that JSON has no use for. Private to
 * parser/. */
#ifndef PARSER_TEXT_READER_H
#define PARSER_TEXT_READER_H

#include "lexer/lexer.h"
#include "parser/reader.h"

#include <math.h>

typedef struct {
    Reader *reader;
    void *lexer;
    Token token; /* the latest */
    bool in_item;
    uint32_t item_offset;
} TextReader;

typedef struct {
    const Expr *domain;
    int64_t length; /* of an array */
    BaseType base;
    bool is_var, is_array;
} DeclaredType;

static inline Name token_name(const TextReader *text, Token token) {
    return (Name){text->reader->source->text.bytes + token.offset, token.length};
}

/* Reads `token` and returns its kind. An invalid token is recorded as the error. */
static inline int text_reader_next(TextReader *text) {
    uint32_t previous_end = text->token.offset + text->token.length;
    int kind = lexer_next(&text->token, text->lexer);
    if (kind == TOKEN_END)
        text->token = (Token){.offset = previous_end};
    if (kind == TOKEN_INVALID)
        reader_fail(text->reader, text->token.offset, "%s", text->token.problem);
    if (!text->in_item)
        text->item_offset = text->token.offset;
    text->in_item = true;
    return kind;
}

static inline void text_reader_end_item(TextReader *text) {
    text->in_item = false;
}

bool text_reader_declare(TextReader *text, DeclaredType type, Token name, const Expr *value);
void text_reader_push_string(TextReader *text, Token string);
/* Closes the annotation `:: "label"`, which is short for mzn_constraint_name("label"). */
void text_reader_close_label(TextReader *text, Token string, size_t start);

#endif
