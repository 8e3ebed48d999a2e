/* The tokens of FlatZinc text. */
#ifndef LEXER_LEXER_H
#define LEXER_LEXER_H

#include "base/text.h"

/* Punctuation of one character is its own kind, and is not listed. */
typedef enum {
    TOKEN_END = 0,
    TOKEN_INVALID = 128, /* problem */
    TOKEN_NAME,
    TOKEN_INTEGER, /* integer */
    TOKEN_REAL,    /* real */
    TOKEN_STRING,
    TOKEN_TYPE_VARIABLE,
    TOKEN_INFINITY, /* integer: plus or minus INT64_MAX */
    TOKEN_DOTS,
    TOKEN_COLONS,
    TOKEN_ARRAY,
    TOKEN_BOOL,
    TOKEN_CONSTRAINT,
    TOKEN_FALSE,
    TOKEN_FLOAT,
    TOKEN_INT,
    TOKEN_MAXIMIZE,
    TOKEN_MINIMIZE,
    TOKEN_OF,
    TOKEN_OPT,
    TOKEN_PREDICATE,
    TOKEN_SATISFY,
    TOKEN_SET,
    TOKEN_SOLVE,
    TOKEN_TRUE,
    TOKEN_VAR,
    TOKEN_KINDS,
} TokenKind;

typedef struct {
    uint32_t offset, length;
    union {
        int64_t integer;
        double real;
        const char *problem;
    };
} Token;

/* Scans `text`, which holds no NUL byte, in place: until lexer_close the byte after the latest token reads
 * as NUL, and the text must not be changed. */
void *lexer_open(Text *text);
/* Returns the TokenKind or character of the next token. */
int lexer_next(Token *token, void *lexer);
void lexer_close(void *lexer);

#endif
