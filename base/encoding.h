/* Character encodings: bringing a file to UTF-8, and showing untrusted text safely. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "base/text.h"

#include <stdbool.h>

/* Rewrites `text` as UTF-8 without a byte-order mark. UTF-16 and UTF-32 are recognised by their mark or
 * by an ASCII first character; in other text a byte that is not UTF-8 is taken as Latin-1. Returns false
 * if UTF-16 or UTF-32 ends in the middle of a character. */
bool encoding_to_utf8(Text *text);

/* Appends `bytes` with a space in place of each character that could end a line or steer a terminal, and
 * of each byte that is not UTF-8. Tabs are kept. */
void text_add_printable(Text *text, const char *bytes, size_t length);

static inline bool utf8_continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

#endif
