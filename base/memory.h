/* Heap allocation that never returns NULL. When memory runs out the process says so and exits with
 * STATUS_FAILURE; output is only written once it is complete, so nothing is left half done. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void out_of_memory(void);

/* Tunes the C library's heap for a short run, where it can be tuned. For the start of a program. */
void heap_prepare(void);

/* Zeroed room for `count` items. The caller frees it. */
void *heap_array(size_t count, size_t size);
void *heap_resize(void *block, size_t count, size_t size);

/* qsort that accepts an empty, possibly NULL, array. */
void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#endif
