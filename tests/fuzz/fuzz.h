/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "emit/write/output.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t capacity);

/* Aborts unless the output parses, with exactly the additions more than the model has. */
void require_readable_output(const Source *source, const Model *model, const Additions *additions);

/* Reads the input and writes it with some additions. Returns -1, which keeps the input out of the corpus,
 * if it is not in `format`. */
int fuzz_reader(Format format, const uint8_t *bytes, size_t length);

#endif
