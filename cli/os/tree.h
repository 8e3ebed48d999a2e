/* Finding the files of a folder tree. */
#ifndef CLI_OS_TREE_H
#define CLI_OS_TREE_H

#include "base/arena.h"
#include "base/vec.h"

#include <stdbool.h>

typedef struct {
    const char *path;    /* relative to the root */
    const char *trouble; /* why this file or folder cannot be read, or NULL */
} TreeEntry;

/* Owns its entries and their strings. */
typedef struct {
    Arena arena;
    VEC(TreeEntry) entries;
} Tree;

/* Lists the files under `root` whose name is `wanted`, sorted bytewise. Follows symbolic links, except back
 * to a folder on the way there or above one. Leaves out hidden names and all that is really inside
 * `excluded`. Both paths are canonical. */
Tree tree_list(const char *root, const char *excluded, bool (*wanted)(const char *name));
void tree_free(Tree *tree);

/* Whether the canonical `path` is `folder` or lies under it. */
bool path_within(const char *path, const char *folder);

#endif
