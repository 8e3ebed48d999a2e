/* Most changes to bytes only give syntax errors. These keep a model readable, so that they reach the passes
 * behind the reader: a number becomes one at the edge of some limit, a token is replaced by another of its
 * kind, a list is emptied, or a line is repeated. */
#include "base/checked.h"
#include "base/rng.h"
#include "ir/term/term.h"
#include "tests/fuzz/fuzz.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    size_t start, end;
} Stretch;

static bool is_digit(int byte) {
    return isdigit(byte) || byte == '-';
}

static bool is_letter(int byte) {
    return isalnum(byte) || byte == '_';
}

static bool is_in_list(int byte) {
    return is_letter(byte) || is_digit(byte) || byte == ',' || byte == ' ';
}

static bool is_in_line(int byte) {
    return byte != '\n';
}

/* A longest run of such bytes, at or after a random place. It is empty if there is none. */
static Stretch random_run(Rng *rng, const uint8_t *bytes, size_t length, bool (*belongs)(int)) {
    size_t start = rng_below(rng, length);
    while (start < length && !belongs(bytes[start]))
        start++;
    size_t end = start;
    while (end < length && belongs(bytes[end]))
        end++;
    while (start < end && start > 0 && belongs(bytes[start - 1]))
        start--;
    return (Stretch){start, end};
}

static int64_t edge_value(Rng *rng) {
    static const int64_t edges[] = {1,
                                    SMALL_SPAN,
                                    SMALL_AREA,
                                    SOLVER_LIMIT,
                                    INT32_MAX,
                                    INT64_C(1) << 40,
                                    INFINITE / 2 / SMALL_AREA,
                                    INFINITE / 2,
                                    INFINITE,
                                    2 * INFINITE,
                                    INT64_MAX - 2};
    int64_t value = edges[rng_below(rng, COUNT_OF(edges))] - 2 + (int64_t)rng_below(rng, 5);
    return rng_below(rng, 3) ? value : -value;
}

/* Appends the new text, and returns what it replaces. */
static Stretch choose_change(Rng *rng, const uint8_t *bytes, size_t length, Text *text) {
    uint64_t kind = rng_below(rng, 8);
    if (kind < 4) {
        Stretch number = random_run(rng, bytes, length, is_digit);
        for (int tries = 0; tries < 8 && number.start && is_letter(bytes[number.start - 1]); tries++)
            number = random_run(rng, bytes, length, is_digit);
        text_add_int(text, kind ? edge_value(rng) : (int64_t)rng_below(rng, 12) - 3);
        return number;
    }
    if (kind == 4)
        return random_run(rng, bytes, length, is_in_list);
    Stretch copied = random_run(rng, bytes, length, kind == 5 ? is_in_line : is_letter);
    text_append(text, (const char *)bytes + copied.start, copied.end - copied.start);
    return kind == 5 ? (Stretch){copied.end, copied.end} : random_run(rng, bytes, length, is_letter);
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t capacity, unsigned seed) {
    Rng rng = {seed};
    if (length == 0 || rng_below(&rng, 4) == 0)
        return LLVMFuzzerMutate(bytes, length, capacity);
    Text text = {0};
    Stretch old = choose_change(&rng, bytes, length, &text);
    if (length - (old.end - old.start) + text.length <= capacity) {
        memmove(bytes + old.start + text.length, bytes + old.end, length - old.end);
        memcpy(bytes + old.start, text_string(&text), text.length);
        length = length - (old.end - old.start) + text.length;
    }
    text_free(&text);
    return length;
}
