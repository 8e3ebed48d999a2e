#include "cli/minizinc/library.h"

#include "base/memory.h"
#include "cli/os/files.h"

#include <stdlib.h>
#include <unistd.h>

static const char *real_path(Arena *arena, const char *path) {
    char *real = realpath(path, NULL);
    const char *kept = real ? arena_format(arena, "%s", real) : NULL;
    free(real);
    return kept;
}

static bool has_file(Arena *arena, const char *folder, const char *name) {
    return folder && access(arena_format(arena, "%s/%s", folder, name), R_OK) == 0;
}

const char *own_path(Arena *arena) {
    return real_path(arena, "/proc/self/exe");
}

/* The last is for a build in a folder under build/. */
const char *include_folder(Arena *arena) {
    static const char *const places[] = {"../share/fzndom", "../share/minizinc", "../../share/minizinc"};
    const char *program = own_path(arena);
    for (size_t i = 0; program && i < COUNT_OF(places); i++) {
        const char *folder =
            real_path(arena, arena_format(arena, "%.*s%s", (int)folder_length(program), program, places[i]));
        if (has_file(arena, folder, "fzndom.mzn"))
            return folder;
    }
    return NULL;
}

const char *gecode_library(Arena *arena, const char *standard_folder) {
    const char *own = include_folder(arena);
    bool outdated = has_file(arena, standard_folder, "gecode/all_different_int.mzn") &&
                    !has_file(arena, standard_folder, "gecode/fzn_all_different_int.mzn") &&
                    has_file(arena, standard_folder, "std/fzn_all_different_int.mzn");
    return outdated && has_file(arena, own, "gecode-6.2.msc") ? arena_format(arena, "%s/gecode-6.2", own)
                                                              : NULL;
}
