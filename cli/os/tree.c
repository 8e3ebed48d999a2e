#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for fts
#include "cli/os/tree.h"

#include "cli/os/words.h"

#include <errno.h>
#include <fts.h>

bool path_within(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return starts_with(path, folder) && (!path[length] || path[length] == '/' || folder[length - 1] == '/');
}

/* Each folder on the way keeps its canonical path in fts_pointer. */
static bool leads_back(const FTSENT *entry) {
    for (const FTSENT *above = entry->fts_parent; above->fts_level >= FTS_ROOTLEVEL;
         above = above->fts_parent)
        if (path_within(above->fts_pointer, entry->fts_pointer))
            return true;
    return false;
}

static bool is_left_out(Tree *tree, FTSENT *entry, const char *excluded) {
    char *real = realpath(entry->fts_path, NULL);
    entry->fts_pointer = arena_format(&tree->arena, "%s", real ? real : "");
    free(real);
    return (entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.') ||
           path_within(entry->fts_pointer, excluded) || entry->fts_info == FTS_DC ||
           (entry->fts_info == FTS_D && leads_back(entry));
}

/* What cannot be read is listed whatever its name, since it may hide wanted files. A link to nowhere cannot.
 */
static void add_entry(Tree *tree, const FTSENT *entry, const char *path, bool is_wanted) {
    int cause = entry->fts_info == FTS_SLNONE ? ENOENT : entry->fts_errno;
    const char *trouble = cause ? strerror(cause) : entry->fts_info == FTS_F ? NULL : "not a regular file";
    if (is_wanted || (cause && cause != ENOENT && cause != ELOOP))
        VEC_PUSH(&tree->entries, (TreeEntry){arena_format(&tree->arena, "%s", *path ? path : "."),
                                             trouble ? arena_format(&tree->arena, "%s", trouble) : NULL});
}

static int compare_entries(const void *a, const void *b) {
    return strcmp(((const TreeEntry *)a)->path, ((const TreeEntry *)b)->path);
}

Tree tree_list(const char *root, const char *excluded, bool (*wanted)(const char *name)) {
    Tree tree = {0};
    FTS *walk = fts_open((char *[]){(char *)root, NULL}, FTS_LOGICAL, NULL);
    if (!walk)
        out_of_memory();
    for (FTSENT *entry; (entry = fts_read(walk));) {
        const char *path = entry->fts_path + strlen(root);
        if (is_left_out(&tree, entry, excluded))
            fts_set(walk, entry, FTS_SKIP);
        else if (entry->fts_info != FTS_D && entry->fts_info != FTS_DP)
            add_entry(&tree, entry, path + (*path == '/'), wanted(entry->fts_name));
    }
    fts_close(walk);
    VEC_SORT(&tree.entries, compare_entries);
    return tree;
}

void tree_free(Tree *tree) {
    VEC_FREE(&tree->entries);
    arena_free(&tree->arena);
}
