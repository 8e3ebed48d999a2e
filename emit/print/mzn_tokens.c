#include "emit/print/mzn_tokens.h"

#include <ctype.h>

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (*at == '%') {
            at += strcspn(at, "\r\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

/* Quotes inside an interpolation, `\(...)`, do not end the string. No string spans lines. */
static const char *skip_string(const char *at) {
    size_t open = 0;
    for (at++; *at && *at != '\n'; at++) {
        if (*at == '"' && !open)
            return at + 1;
        if (*at == '\\' && at[1])
            open += *++at == '(';
        else if (open && (*at == '(' || *at == ')'))
            open = *at == '(' ? open + 1 : open - 1;
    }
    return at;
}

static MznToken token_at(const char *start) {
    const char *end = start + 1;
    MznTokenKind kind = MZN_OTHER;
    if (is_word_byte(*start) || (*start == '-' && isdigit((unsigned char)*end))) {
        kind = *start == '-' || isdigit((unsigned char)*start) ? MZN_NUMBER : MZN_WORD;
        while (is_word_byte(*end))
            end++;
    } else if (*start == '\'') {
        while (*end != '\'' && (unsigned char)*end >= ' ')
            end++;
        kind = *end == '\'' ? MZN_WORD : MZN_OTHER;
        end += *end == '\'';
    } else if (*start == '"') {
        end = skip_string(start);
    } else if ((*start == '.' || *start == ':') && *end == *start) {
        end++;
    }
    return (MznToken){kind, (size_t)(end - start), start};
}

const char *mzn_read_item(MznTokens *tokens, const char *text) {
    size_t depth = 0;
    tokens->count = 0;
    for (text = skip_blanks(text); *text && (depth || *text != ';'); text = skip_blanks(text)) {
        depth += strchr("([{", *text) != NULL;
        depth -= depth && strchr(")]}", *text);
        VEC_PUSH(tokens, token_at(text));
        text += VEC_LAST(tokens).length;
    }
    VEC_PUSH(tokens, (MznToken){MZN_END, 0, text});
    return text + (*text != '\0');
}
