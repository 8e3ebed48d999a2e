/* What a batch is made of: FlatZinc files, or models with their data. */
#ifndef CLI_COMMANDS_INSTANCES_H
#define CLI_COMMANDS_INSTANCES_H

#include "base/status.h"
#include "base/text.h"
#include "cli/os/tree.h"

typedef struct {
    const char *path;    /* of the output, relative to OUT; for FlatZinc also of the input, relative to IN */
    const char *trouble; /* why it cannot be read, or NULL */
    const char *model;   /* the .mzn, or NULL */
    const char *data;    /* or NULL */
} Instance;

/* In an order that depends only on the names. A zeroed one is empty; its owner calls instances_free. */
typedef struct {
    Tree tree;
    VEC(Instance) list;
} Instances;

/* `root` and `excluded` are as for tree_list. */
void instances_of_flatzinc(Instances *instances, const char *root, const char *excluded);
/* Pairs each data file with every model in the nearest folder, its own or one above, that has any. A model
 * without data stands alone. `typed` is the root as the user named it. */
void instances_of_models(Instances *instances, const char *typed, const char *root, const char *excluded);
/* Pairs the one model among `files` with each of the others. */
Status instances_of_files(Instances *instances, char *const *files, int count, Text *error);

void instances_free(Instances *instances);

#endif
