/* The reader of certificates, and all that turns one into claims, on one fixed model and output. The first
 * two lines of the header are supplied, unless the input starts with the first. */
#include "base/hash.h"
#include "tests/fuzz/fuzz.h"
#include "verify/load.h"

#include <string.h>

#define DECLARATIONS                                                                                     \
    "var 1..4: a;\nvar 1..4: b;\nvar 1..4: c;\nvar 1..4: d;\nvar 2..4: p;\nvar 2..4: q;\nvar bool: h;\n" \
    "var int: cost;\nvar set of 1..3: s;\nvar float: f;\nvar 1..3: row;\n"
#define CONSTRAINTS                                                                                          \
    "constraint gecode_circuit(1,[a,b,c,d]);\nconstraint int_lin_le([1,1,-1],[a,b,cost],0);\n"               \
    "constraint int_le_imp(p,q,h);\nconstraint set_in(a,s);\nconstraint array_int_element(row,[2,3,3],p);\n" \
    "constraint other(f,q);\n"
#define SOLVE "solve minimize cost;\n"

static const char INPUT[] = DECLARATIONS CONSTRAINTS SOLVE;
static const char OUTPUT[] =
    DECLARATIONS "var 0..1: n;\n" CONSTRAINTS "constraint int_lin_le([1,-1,-3],[a,b,n],0);\n" SOLVE;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Text text = {0};
    Text error = {0};
    unsigned hash;
    HASH_FNV(INPUT, strlen(INPUT), hash);
    if (length == 0 || bytes[0] != 'f')
        text_format(&text, "fzndom certificate 1\ninput %zu %u\n", strlen(INPUT), hash);
    text_append(&text, (const char *)bytes, length);
    Source files[3] = {{.name = "input"}, {.name = "output"}};
    text_add(&files[0].text, INPUT);
    text_add(&files[1].text, OUTPUT);
    Loaded loaded = {0};
    Status status = source_from_bytes(&files[2], "certificate", text_string(&text), text.length, &error);
    if (status == STATUS_DONE)
        status = load_claims(&loaded, &files[0], &files[1], &files[2], false, &error);
    if ((status == STATUS_DONE) != (error.length == 0) && !loaded.claims.dag.failed)
        abort();
    loaded_free(&loaded);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        source_free(&files[i]);
    text_free(&text);
    text_free(&error);
    return 0;
}
