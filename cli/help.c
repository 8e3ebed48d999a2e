#include "cli/help.h"

#include <string.h>

enum { HELP_COLUMN = 31, HELP_WIDTH = 80 };

/* Continues a line that has reached `column` with `words`, wrapped into the right-hand column. */
static void write_wrapped(Text *out, size_t column, const char *words) {
    while (*words) {
        size_t length = strcspn(words, " ");
        if (column + 1 + length > HELP_WIDTH) {
            text_add(out, "\n");
            column = 0;
        }
        size_t gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        text_format(out, "%*s%.*s", (int)gap, "", (int)length, words);
        column += gap + length;
        words += length + (words[length] == ' ');
    }
    text_add(out, "\n");
}

static void write_option(Text *out, const Option *option) {
    size_t start = out->length;
    text_add(out, "  ");
    if (option->letter)
        text_format(out, "-%c, ", option->letter);
    text_format(out, "--%s", option->name);
    if (option->value)
        text_format(out, " %s", option->value);
    write_wrapped(out, out->length - start, option->help);
}

static void write_commands(Text *out, const Command *commands, size_t count) {
    text_add(out, "\nCommands (see fzndom COMMAND --help):\n");
    for (const Command *command = commands; command < commands + count; command++) {
        if (!*command->name)
            continue;
        size_t start = out->length;
        text_format(out, "  %s %s", command->name, command->operands);
        write_wrapped(out, out->length - start, command->help);
    }
}

static void write_families(Text *out) {
    Text names = {0};
    for (Family family = 0; family < FAMILY_COUNT; family++)
        text_format(&names, "%s%s", family ? ", " : "", family_name(family));
    const char *title = "Families of mappings:";
    text_format(out, "\n%s", title);
    write_wrapped(out, strlen(title), text_string(&names));
    text_free(&names);
}

void write_help(Text *out, const Command *command, const Command *commands, size_t count) {
    text_format(out, "Usage: fzndom %s%s[OPTIONS] %s\n%s\n", command->name, *command->name ? " " : "",
                command->operands, command->help);
    if (command->id == COMMAND_FILTER)
        write_commands(out, commands, count);
    text_add(out, "\nOptions:\n");
    bool derives = false;
    for (const Option *option = option_table(); option->name; option++)
        if (option->commands & command->id) {
            write_option(out, option);
            derives |= option_is_setting(option);
        }
    if (derives)
        write_families(out);
    text_add(out, "\nExit status: 0 done, 1 bad input, 2 bad usage, 3 I/O or resource failure,\n"
                  "4 the solver's answers contradict each other.\n");
}
