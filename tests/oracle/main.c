/* The oracle: fzndom against brute force on small models. See docs/testing.md. */
#include "tests/oracle/campaign.h"
#include "tests/oracle/generator/generate.h"
#include "tests/oracle/planted.h"
#include "tests/oracle/proofs.h"
#include "tests/oracle/samples.h"

#include <stdio.h>
#include <string.h>

static const char USAGE[] =
    "usage: oracle judge FOLDER SEED COUNT [FILE...]   judge COUNT runs, and save faults in FOLDER\n"
    "       oracle cover FOLDER SEED COUNT             the same, and every family and rule must fire\n"
    "       oracle planted [COUNT]                     plant mistakes, which the judge and verify must "
    "catch\n"
    "       oracle prove SEED COUNT [cvc5]             verify must prove COUNT runs\n"
    "       oracle model SEED                          print a generated model\n"
    "       oracle samples COUNT [NAMES]               print calls of each predicate, and their solutions\n";

static uint64_t number(const char *word) {
    return strtoull(word, NULL, 10);
}

static void print_model(uint64_t seed) {
    Text model = {0};
    generate_model(&model, seed);
    fputs(text_string(&model), stdout);
    text_free(&model);
}

static int refuse(void) {
    fputs(USAGE, stderr);
    return STATUS_BAD_USAGE;
}

int main(int argc, char **argv) {
    const char *command = argc > 1 ? argv[1] : "";
    bool cover = strcmp(command, "cover") == 0;
    if (argc >= 5 && (cover || strcmp(command, "judge") == 0))
        return !campaign_run(
            &(Campaign){number(argv[3]), number(argv[4]), argv + 5, (size_t)argc - 5, argv[2], cover});
    if (argc <= 3 && strcmp(command, "planted") == 0)
        return !planted_run(argc == 3 ? number(argv[2]) : 1);
    if ((argc == 4 || (argc == 5 && strcmp(argv[4], "cvc5") == 0)) && strcmp(command, "prove") == 0)
        return !proofs_run(number(argv[2]), number(argv[3]), argc == 5 ? SMT_CVC5 : SMT_Z3);
    if (argc == 3 && strcmp(command, "model") == 0)
        print_model(number(argv[2]));
    else if ((argc == 3 || argc == 4) && strcmp(command, "samples") == 0)
        samples_print(number(argv[2]), argv[3]);
    else
        return refuse();
    return STATUS_DONE;
}
