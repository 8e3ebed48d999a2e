#include "cli/os/tree.h"

#include "cli/os/words.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

typedef struct Folder {
    const char *relative; /* "" for the root, else ending with a slash */
    const char *real;
    const struct Folder *parent;
} Folder;

typedef struct {
    Tree tree;
    const char *excluded;
    bool (*wanted)(const char *name);
} Walk;

bool path_within(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return starts_with(path, folder) && (!path[length] || path[length] == '/' || folder[length - 1] == '/');
}

static bool leads_back(const Folder *folder, const char *real) {
    for (; folder; folder = folder->parent)
        if (path_within(folder->real, real))
            return true;
    return false;
}

static void add_entry(Walk *walk, const char *path, const char *trouble) {
    const char *kept = trouble ? arena_format(&walk->tree.arena, "%s", trouble) : NULL;
    VEC_PUSH(&walk->tree.entries, (TreeEntry){path, kept});
}

static void walk_folder(Walk *walk, const Folder *folder);

static void walk_name(Walk *walk, const Folder *folder, const char *name) {
    Arena *arena = &walk->tree.arena;
    const char *relative = arena_format(arena, "%s%s", folder->relative, name);
    bool is_wanted = walk->wanted(name);
    char *real = realpath(arena_format(arena, "%s/%s", folder->real, name), NULL);
    struct stat found;
    if (!real || stat(real, &found) != 0) {
        if (is_wanted || (errno != ENOENT && errno != ELOOP))
            add_entry(walk, relative, strerror(errno));
    } else if (!path_within(real, walk->excluded)) {
        if (S_ISDIR(found.st_mode) && !leads_back(folder, real))
            walk_folder(walk, &(Folder){arena_format(arena, "%s/", relative), real, folder});
        else if (!S_ISDIR(found.st_mode) && is_wanted)
            add_entry(walk, relative, S_ISREG(found.st_mode) ? NULL : "not a regular file");
    }
    free(real);
}

static void walk_folder(Walk *walk, const Folder *folder) {
    struct dirent **names;
    int count = scandir(folder->real, &names, NULL, NULL);
    if (count < 0) {
        add_entry(walk, *folder->relative ? folder->relative : ".", strerror(errno));
        return;
    }
    for (int i = 0; i < count; i++) {
        if (names[i]->d_name[0] != '.')
            walk_name(walk, folder, names[i]->d_name);
        free(names[i]);
    }
    free(names);
}

static int compare_entries(const void *a, const void *b) {
    return strcmp(((const TreeEntry *)a)->path, ((const TreeEntry *)b)->path);
}

Tree tree_list(const char *root, const char *excluded, bool (*wanted)(const char *name)) {
    Walk walk = {.excluded = excluded, .wanted = wanted};
    walk_folder(&walk, &(Folder){"", root, NULL});
    VEC_SORT(&walk.tree.entries, compare_entries);
    return walk.tree;
}

void tree_free(Tree *tree) {
    VEC_FREE(&tree->entries);
    arena_free(&tree->arena);
}
