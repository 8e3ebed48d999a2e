/* Splitting MiniZinc text into items and tokens, just far enough to find its declarations. Any text is
 * accepted. Tokens point into the text. */
#ifndef EMIT_PRINT_MZN_TOKENS_H
#define EMIT_PRINT_MZN_TOKENS_H

#include "base/vec.h"

#include <stdbool.h>
#include <string.h>

typedef enum { MZN_END, MZN_WORD, MZN_NUMBER, MZN_OTHER } MznTokenKind;

typedef struct {
    MznTokenKind kind;
    size_t length;
    const char *start; /* a quoted identifier keeps its quotes, and a number its minus sign */
} MznToken;

typedef VEC(MznToken) MznTokens;

/* Replaces `tokens` by those of the item at `text`, and one MZN_END. Returns where the next item starts. */
const char *mzn_read_item(MznTokens *tokens, const char *text);

static inline bool mzn_token_is(const MznToken *token, const char *spelling) {
    return token->length == strlen(spelling) && memcmp(token->start, spelling, token->length) == 0;
}

#endif
