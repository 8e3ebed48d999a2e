#include "cli/commands/instances.h"

#include "cli/minizinc/flatten.h"
#include "cli/os/files.h"
#include "cli/os/message.h"

static bool is_flatzinc(const char *name) {
    return ends_with(name, ".fzn") || ends_with(name, ".fzn.json");
}

static bool is_source(const char *name) {
    return is_model_file(name) || is_data_file(name);
}

void instances_of_flatzinc(Instances *instances, const char *root, const char *excluded) {
    instances->tree = tree_list(root, excluded, is_flatzinc);
    VEC_EACH (entry, &instances->tree.entries)
        VEC_PUSH(&instances->list, (Instance){.path = entry->path, .trouble = entry->trouble});
}

/* MODEL.fzn, or MODEL/DATA.fzn. JSON data keeps its ending, since a .dzn of the same name may be beside it.
 */
static const char *output_path(Arena *arena, const char *model, const char *data) {
    int stem = (int)(strlen(model) - strlen(".mzn"));
    if (!data)
        return arena_format(arena, "%.*s.fzn", stem, model);
    int kept = (int)(strlen(data) - (ends_with(data, ".dzn") ? strlen(".dzn") : 0));
    return arena_format(arena, "%.*s/%.*s.fzn", stem, model, kept, data);
}

/* A .mzn without a solve item is there to be included. One that cannot be read is to fail as a model. */
static bool has_solve_item(const char *path) {
    Text text = {0};
    bool found = !read_file(path, &text);
    for (const char *at = text_string(&text); *at && !found;) {
        size_t word = strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        found = word == strlen("solve") && starts_with(at, "solve");
        at += word ? word : *at == '%' ? strcspn(at, "\n") : 1;
    }
    text_free(&text);
    return found;
}

/* The length of the longest folder that has a model and holds `path`, or SIZE_MAX. */
static size_t nearest_folder(const Words *models, const char *path) {
    size_t nearest = SIZE_MAX;
    VEC_EACH (model, models) {
        size_t length = folder_length(*model);
        if (strncmp(*model, path, length) == 0 && (nearest == SIZE_MAX || length > nearest))
            nearest = length;
    }
    return nearest;
}

static void pair_model(Instances *instances, const char *typed, const Words *models, const char *model) {
    Arena *arena = &instances->tree.arena;
    size_t folder = folder_length(model);
    size_t before = instances->list.count;
    Instance instance = {.model = arena_format(arena, "%s/%s", typed, model)};
    VEC_EACH (entry, &instances->tree.entries) {
        if (entry->trouble || !is_data_file(entry->path) || strncmp(model, entry->path, folder) != 0 ||
            nearest_folder(models, entry->path) != folder)
            continue;
        instance.path = output_path(arena, model, entry->path + folder);
        instance.data = arena_format(arena, "%s/%s", typed, entry->path);
        VEC_PUSH(&instances->list, instance);
    }
    instance.path = output_path(arena, model, NULL);
    if (instances->list.count == before)
        VEC_PUSH(&instances->list, instance);
}

void instances_of_models(Instances *instances, const char *typed, const char *root, const char *excluded) {
    instances->tree = tree_list(root, excluded, is_source);
    Words models = {0};
    VEC_EACH (entry, &instances->tree.entries)
        if (entry->trouble)
            VEC_PUSH(&instances->list, (Instance){.path = entry->path, .trouble = entry->trouble});
        else if (is_model_file(entry->path) &&
                 has_solve_item(arena_format(&instances->tree.arena, "%s/%s", root, entry->path)))
            VEC_PUSH(&models, entry->path);
    VEC_EACH (model, &models)
        pair_model(instances, typed, &models, *model);
    VEC_FREE(&models);
}

static Status add_pair(Instances *instances, const char *model, const char *data, Text *error) {
    const char *path = output_path(&instances->tree.arena, model + folder_length(model),
                                   data ? data + folder_length(data) : NULL);
    VEC_EACH (other, &instances->list)
        if (strcmp(other->path, path) == 0)
            return fail(error, STATUS_BAD_USAGE, "%s and %s would both be written to %s", other->data, data,
                        path);
    VEC_PUSH(&instances->list, (Instance){path, NULL, model, data});
    return STATUS_DONE;
}

Status instances_of_files(Instances *instances, char *const *files, int count, Text *error) {
    const char *model = NULL;
    for (int i = 0; i < count; i++)
        if (!model && is_model_file(files[i]))
            model = files[i];
        else if (!is_data_file(files[i]))
            return fail(error, STATUS_BAD_USAGE,
                        "batch takes one .mzn model, and data in .dzn or .json, not %s", files[i]);
    if (!model)
        return fail(error, STATUS_BAD_USAGE, "batch needs a .mzn model before OUT");
    Status status = count == 1 ? add_pair(instances, model, NULL, error) : STATUS_DONE;
    for (int i = 0; i < count && status == STATUS_DONE; i++)
        if (files[i] != model)
            status = add_pair(instances, model, files[i], error);
    return status;
}

void instances_free(Instances *instances) {
    VEC_FREE(&instances->list);
    tree_free(&instances->tree);
}
