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
    uint32_t token_offset, token_end; /* of the latest token */
    bool in_item, in_parameters;
    uint32_t item_offset;
    Decl decl;      /* the declaration being read */
    int64_t length; /* that it declares */
} TextReader;

/* Where a token starts, in the low half, and where it ends. */
typedef uint64_t Span;

static inline uint32_t span_offset(Span span) {
    return (uint32_t)span;
}

static inline Name span_name(const TextReader *text, Span span) {
    return (Name){text->reader->source->text.bytes + span_offset(span), (span >> 32) - span_offset(span)};
}

/* Reads `token` and returns its kind. An invalid token is recorded as the error. */
static inline int text_reader_next(TextReader *text, Token *token) {
    int kind = lexer_next(token, text->lexer);
    if (kind == TOKEN_END) {
        text->token_offset = text->token_end;
        return kind;
    }
    text->token_offset = token->offset;
    text->token_end = token->offset + token->length;
    if (kind == TOKEN_INVALID)
        reader_fail(text->reader, token->offset, "%s", token->problem);
    if (!text->in_item)
        text->item_offset = token->offset;
    text->in_item = true;
    return kind;
}

static inline void text_reader_end_item(TextReader *text) {
    text->in_item = false;
}

/* Passes over a parameter's default, which may be any MiniZinc. Reads the token after it, as the above does.
 */
int text_reader_skip_default(TextReader *text, Token *token);
void text_reader_open_decl(TextReader *text, BaseType type, const Expr *domain);
bool text_reader_declare(TextReader *text, Span name, const Expr *value);
void text_reader_push_string(TextReader *text, Span string);
/* Closes the annotation `:: "label"`, which is short for mzn_constraint_name("label"). */
void text_reader_close_label(TextReader *text, Span string, size_t start);

#endif
