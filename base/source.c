#include "base/source.h"

#include "base/encoding.h"
#include "base/vec.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 64 * 1024 };

typedef struct {
    const char *magic;
    const char *format;
    const char *unpack;
} Packing;

static const Packing packings[] = {
    {"\x1f\x8b", "gzip", "gzip -dc"},       {"\3757zXZ", "xz", "xz -dc"},
    {"BZh", "bzip2", "bzip2 -dc"},          {"\x28\xb5\x2f\xfd", "zstd", "zstd -dc"},
    {"\x04\x22\x4d\x18", "lz4", "lz4 -dc"}, {"PK\x03\x04", "zip", "unzip -p"},
    {"7z\xbc\xaf", "7-Zip", "7z e -so"},
};

static void complain(const Source *source, Text *error, const char *message) {
    text_add_printable(error, source->name, strlen(source->name));
    text_format(error, ": error: %s", message);
}

static Status refuse(const Source *source, Text *error, const char *message) {
    complain(source, error, message);
    text_add(error, "\n");
    return STATUS_BAD_INPUT;
}

static Status refuse_size(const Source *source, Text *error) {
    return refuse(source, error, "the input is larger than the limit of 1 GiB");
}

static Status cannot_read(const Source *source, Text *error) {
    const char *reason = strerror(errno);
    complain(source, error, "cannot read: ");
    text_format(error, "%s\n", reason);
    return STATUS_FAILURE;
}

static const Packing *find_packing(const Text *text) {
    for (size_t i = 0; i < COUNT_OF(packings); i++)
        if (strncmp(text_string(text), packings[i].magic, strlen(packings[i].magic)) == 0)
            return &packings[i];
    return NULL;
}

static Status decode(Source *source, Text *error) {
    Text *text = &source->text;
    const Packing *packing = find_packing(text);
    if (packing) {
        complain(source, error, "this file is compressed with ");
        text_format(error, "%s; unpack it first:\n    %s FILE | fzndom\n", packing->format, packing->unpack);
        return STATUS_BAD_INPUT;
    }
    if (!encoding_to_utf8(text))
        return refuse(source, error, "this is a binary file, or UTF-16 text that was cut short");
    if (text->length > SOURCE_LIMIT)
        return refuse_size(source, error);
    const char *nul = memchr(text->bytes, '\0', text->length);
    if (!nul)
        return STATUS_DONE;
    source_error(source, (size_t)(nul - text->bytes), error, "a NUL byte: this is a binary or damaged file");
    return STATUS_BAD_INPUT;
}

static Status read_all(Source *source, int file, Text *error) {
    struct stat status;
    size_t expected = fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    Text *text = &source->text;
    while (expected <= SOURCE_LIMIT) {
        text->bytes = vec_grow(text->bytes, &text->capacity, expected + READ_BYTES, 1);
        ssize_t got = read(file, text->bytes + text->length, text->capacity - text->length - 1);
        if (got < 0 && errno != EINTR)
            return cannot_read(source, error);
        text->length += got > 0 ? (size_t)got : 0;
        text->bytes[text->length] = '\0';
        if (got == 0)
            return decode(source, error);
        expected = text->length;
    }
    return refuse_size(source, error);
}

Status source_read(Source *source, const char *path, Text *error) {
    bool is_stdin = !path || strcmp(path, "-") == 0;
    *source = (Source){.name = is_stdin ? "<stdin>" : path};
    if (is_stdin)
        return read_all(source, STDIN_FILENO, error);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return cannot_read(source, error);
    Status status = read_all(source, file, error);
    close(file);
    return status;
}

Status source_from_bytes(Source *source, const char *name, const char *bytes, size_t length, Text *error) {
    *source = (Source){.name = name};
    if (length > SOURCE_LIMIT)
        return refuse_size(source, error);
    text_append(&source->text, bytes, length);
    return decode(source, error);
}

void source_free(Source *source) {
    text_free(&source->text);
}
