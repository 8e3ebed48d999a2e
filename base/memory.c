#include "base/memory.h"

#include "base/status.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void out_of_memory(void) {
    fputs("fzndom: error: out of memory\n", stderr);
    _Exit(STATUS_FAILURE);
}

void *heap_array(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block)
        out_of_memory();
    return block;
}

void *heap_resize(void *block, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory();
    void *resized = realloc(block, bytes ? bytes : 1);
    if (!resized)
        out_of_memory();
    return resized;
}

void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}
