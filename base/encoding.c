#include "base/encoding.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff, LAST_CHARACTER = 0x10ffff };

/* Units of UTF-16 or UTF-32. */
typedef struct {
    size_t width;
    bool big_endian;
} Wide;

static bool is_character(uint32_t code) {
    return code <= LAST_CHARACTER && (code < 0xd800 || code > 0xdfff);
}

/* The length of the UTF-8 character at `bytes`, or 0 if there is none. */
static size_t utf8_decode(const char *bytes, size_t available, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t lead = *code = (unsigned char)bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = 2 + (size_t)(lead >= 0xe0) + (size_t)(lead >= 0xf0);
    if (lead < 0xc0 || lead >= 0xf8 || length > available)
        return 0;
    uint32_t value = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_continues(bytes[i]))
            return 0;
        value = value << 6 | ((unsigned char)bytes[i] & 0x3fU);
    }
    if (value < least[length] || !is_character(value))
        return 0;
    *code = value;
    return length;
}

static void utf8_append(Text *text, uint32_t code) {
    static const uint32_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = 1 + (size_t)(code >= 0x80) + (size_t)(code >= 0x800) + (size_t)(code >= 0x10000);
    char bytes[4];
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(leads[length] | code);
    text_append(text, bytes, length);
}

enum { ASCII_BLOCK = 32 };

static bool is_ascii_block(const char *bytes) {
    uint64_t words[ASCII_BLOCK / sizeof(uint64_t)];
    memcpy(words, bytes, sizeof words);
    return !((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U);
}

/* The length of the longest prefix that is UTF-8. */
static size_t utf8_prefix(const char *bytes, size_t length) {
    size_t at = 0;
    for (size_t step = 1; step && at < length; at += step) {
        while (length - at > ASCII_BLOCK && is_ascii_block(bytes + at))
            at += ASCII_BLOCK;
        uint32_t code;
        step = utf8_decode(bytes + at, length - at, &code);
    }
    return at;
}

static void replace(Text *text, Text decoded) {
    text_free(text);
    *text = decoded;
}

static void decode_latin1(Text *text) {
    Text decoded = {0};
    for (size_t at = 0; at < text->length;) {
        size_t valid = utf8_prefix(text->bytes + at, text->length - at);
        text_append(&decoded, text->bytes + at, valid);
        at += valid;
        if (at < text->length)
            utf8_append(&decoded, (unsigned char)text->bytes[at++]);
    }
    replace(text, decoded);
}

static uint32_t wide_unit(const char *bytes, Wide wide) {
    uint32_t unit = 0;
    for (size_t i = 0; i < wide.width; i++)
        unit = unit << 8 | (unsigned char)bytes[wide.big_endian ? i : wide.width - 1 - i];
    return unit;
}

static bool starts_wide(const Text *text, Wide wide) {
    if (text->length < wide.width)
        return false;
    uint32_t first = wide_unit(text->bytes, wide);
    return first == BYTE_ORDER_MARK || (first > 0 && first < 0x80);
}

static bool decode_wide(Text *text, Wide wide) {
    if (text->length % wide.width)
        return false;
    Text decoded = {0};
    for (size_t at = 0; at < text->length; at += wide.width) {
        uint32_t code = wide_unit(text->bytes + at, wide);
        uint32_t next = at + wide.width < text->length ? wide_unit(text->bytes + at + wide.width, wide) : 0;
        if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += wide.width;
        }
        utf8_append(&decoded, is_character(code) ? code : REPLACEMENT);
    }
    replace(text, decoded);
    return true;
}

/* Converting a file that has a mark may give it a second one. */
static void drop_marks(Text *text) {
    size_t marks = 0;
    while (text->length - marks >= 3 && memcmp(text->bytes + marks, "\xef\xbb\xbf", 3) == 0)
        marks += 3;
    if (!marks)
        return;
    text->length -= marks;
    memmove(text->bytes, text->bytes + marks, text->length + 1);
}

bool encoding_to_utf8(Text *text) {
    static const Wide forms[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    const Wide *form = forms;
    const Wide *end = forms + sizeof forms / sizeof *forms;
    while (form < end && !starts_wide(text, *form))
        form++;
    if (form < end && !decode_wide(text, *form))
        return false;
    if (utf8_prefix(text->bytes, text->length) < text->length)
        decode_latin1(text);
    drop_marks(text);
    return true;
}

/* Besides the C0 and C1 controls: the line and paragraph separators, and the changes of direction. */
static bool is_printable(uint32_t code) {
    return code == '\t' || (code >= ' ' && (code < 0x7f || code > 0x9f) && (code < 0x2028 || code > 0x202e) &&
                            (code < 0x2066 || code > 0x2069));
}

void text_add_printable(Text *text, const char *bytes, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t step = utf8_decode(bytes + at, length - at, &code);
        if (step && is_printable(code))
            text_append(text, bytes + at, step);
        else
            text_add(text, " ");
        at += step ? step : 1;
    }
}
