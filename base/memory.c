#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise
#include "base/memory.h"

#include "base/status.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { MIB = 1 << 20, LARGE_BLOCK = 4 * MIB };

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>
#include <unistd.h>

/* All pages of the block are named, so that its mapping stays in one piece and can still grow in place. */
static void offer_huge_pages(char *block) {
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise(block - lead, lead + malloc_usable_size(block), MADV_HUGEPAGE);
}

/* Page faults can be half of a run, so the start of the heap is reserved and offered huge pages. Large blocks
 * past it are mapped one by one, which lets them grow without a copy and leave no holes. */
void heap_prepare(void) {
    enum { RESERVED = 24 * MIB };
    if (!mallopt(M_MMAP_THRESHOLD, RESERVED + MIB) || !mallopt(M_TRIM_THRESHOLD, RESERVED + MIB))
        return;
    char *block = malloc(RESERVED);
    if (block)
        offer_huge_pages(block);
    free(block);
    mallopt(M_MMAP_THRESHOLD, MIB / 2);
}
#else
static void offer_huge_pages(const char *block) {
    (void)block;
}

void heap_prepare(void) {
}
#endif

_Noreturn void out_of_memory(void) {
    fputs("fzndom: error: out of memory\n", stderr);
    _Exit(STATUS_FAILURE);
}

void *heap_array(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block)
        out_of_memory();
    if (count * size >= LARGE_BLOCK)
        offer_huge_pages(block);
    return block;
}

void *heap_resize(void *block, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory();
    void *resized = realloc(block, bytes ? bytes : 1);
    if (!resized)
        out_of_memory();
    if (bytes >= LARGE_BLOCK)
        offer_huge_pages(resized);
    return resized;
}

void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    /* Most lists are short, or in order already. */
    enum { INSERTION_LIMIT = 8, ITEM_BYTES = 64 };
    char *bytes = items;
    for (size_t i = 1; i < count; i++) {
        size_t place = i;
        while (place > 0 && i - place <= INSERTION_LIMIT &&
               compare(bytes + (place - 1) * size, bytes + i * size) > 0)
            place--;
        if (place == i)
            continue;
        if (count > INSERTION_LIMIT || size > ITEM_BYTES) {
            qsort(items, count, size, compare);
            return;
        }
        char item[ITEM_BYTES];
        memcpy(item, bytes + i * size, size);
        memmove(bytes + (place + 1) * size, bytes + place * size, (i - place) * size);
        memcpy(bytes + place * size, item, size);
    }
}
