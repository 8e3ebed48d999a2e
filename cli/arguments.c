#include "cli/arguments.h"

#include "cli/minizinc/flatten.h"
#include "cli/os/message.h"

#include <string.h>

typedef struct {
    Options *options;
    const Command *command;
    char **next;
    Text *error;
} Reader;

/* `attached` is the value if the option's own word holds it. */
static Status take_option(Reader *reader, const Option *option, const char *word, const char *attached) {
    if (!option)
        return fail(reader->error, STATUS_BAD_USAGE, "unknown option '%s'", word);
    if (!(option->commands & reader->command->id))
        return fail(reader->error, STATUS_BAD_USAGE, "--%s is not an option of %s", option->name,
                    *reader->command->name ? reader->command->name : "the filter");
    if (option->kind == VALUE_NONE && attached)
        return fail(reader->error, STATUS_BAD_USAGE, "--%s takes no value", option->name);
    if (option->kind != VALUE_NONE && !attached && *reader->next)
        attached = *reader->next++;
    return option_set(reader->options, option, attached, reader->error);
}

static Status take_long(Reader *reader, const char *word) {
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    return take_option(reader, option_named(name, length), word, name[length] ? name + length + 1 : NULL);
}

static const Option *option_lettered(char letter) {
    for (const Option *option = option_table(); option->name; option++)
        if (option->letter == letter)
            return option;
    return NULL;
}

static Status take_letters(Reader *reader, const char *word) {
    Status status = STATUS_DONE;
    for (const char *letter = word + 1; *letter && status == STATUS_DONE; letter++) {
        const Option *option = option_lettered(*letter);
        if (option && option->kind != VALUE_NONE)
            return take_option(reader, option, word, letter[1] ? letter + 1 : NULL);
        status = take_option(reader, option, word, NULL);
    }
    return status;
}

static Status check_operands(const Options *options, const Command *command, Text *error) {
    if (options->help || options->version)
        return STATUS_DONE;
    if (options->operand_count < command->least_operands)
        return fail(error, STATUS_BAD_USAGE, "%s needs %s", command->name, command->operands);
    bool has_model = (command->id & option_named("define", strlen("define"))->commands) &&
                     names_a_model(options->operands);
    if (!has_model && !options->pair && (options->defines.count || options->include_folders.count))
        return fail(error, STATUS_BAD_USAGE, "-D and -I need a .mzn model");
    if (!has_model && options->operand_count > command->most_operands)
        return fail(error, STATUS_BAD_USAGE, "unexpected argument '%s' after '%s'",
                    options->operands[command->most_operands], options->operands[command->most_operands - 1]);
    return STATUS_DONE;
}

Status parse_arguments(Options *options, const Command *command, char **words, Text *error) {
    Reader reader = {options, command, words, error};
    Status status = STATUS_DONE;
    bool only_operands = false;
    options->command = command->id;
    options->operands = words;
    while (*reader.next && status == STATUS_DONE) {
        char *word = *reader.next++;
        if (only_operands || word[0] != '-' || !word[1])
            words[options->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else
            status = word[1] == '-' ? take_long(&reader, word) : take_letters(&reader, word);
    }
    words[options->operand_count] = NULL;
    return status == STATUS_DONE ? check_operands(options, command, error) : status;
}
