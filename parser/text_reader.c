#include "parser/text_reader.h"

#include "parser/grammar.h"

int text_reader_skip_default(TextReader *text, Token *token) {
    for (size_t depth = 0;;) {
        int kind = lexer_next(token, text->lexer);
        if (kind == TOKEN_END)
            return kind;
        text->token_offset = token->offset;
        text->token_end = token->offset + token->length;
        if (kind == '(' || kind == '[' || kind == '{')
            depth++;
        else if (depth && (kind == ')' || kind == ']' || kind == '}'))
            depth--;
        else if (!depth && (kind == ',' || kind == ')' || kind == ';'))
            return kind;
    }
}

void text_reader_open_decl(TextReader *text, BaseType type, const Expr *domain) {
    text->decl = (Decl){.domain = domain, .offset = text->item_offset, .type = (uint8_t)type};
    text->length = UNKNOWN_LENGTH;
}

bool text_reader_declare(TextReader *text, Span name, const Expr *value) {
    text->decl.value = value;
    return reader_declare(text->reader, span_name(text, name), text->decl, text->length);
}

static char unescape(char letter) {
    switch (letter) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    default:
        return letter;
    }
}

void text_reader_push_string(TextReader *text, Span string) {
    Name quoted = span_name(text, string);
    char *plain = arena_string(reader_arena(text->reader), quoted.bytes + 1, quoted.length - 2);
    char *end = plain;
    for (const char *at = plain; *at; at++) {
        if (*at == '\\')
            *end++ = unescape(*++at);
        else
            *end++ = *at;
    }
    *end = '\0';
    reader_push(text->reader, (Expr){.kind = EXPR_STRING, .text = plain});
}

void text_reader_close_label(TextReader *text, Span string, size_t start) {
    text_reader_push_string(text, string);
    reader_close_annotation(text->reader, name_of("mzn_constraint_name"), start);
}

static void keep_header(Model *model, Text *source) {
    Token first = {0};
    void *lexer = lexer_open(source);
    lexer_next(&first, lexer);
    lexer_close(lexer);
    if (strspn(source->bytes, " \t\r\n\f\v") < first.offset)
        model->header = arena_string(&model->arena, source->bytes, first.offset);
    model->slots.predicates.offset = first.offset;
}

/* The specification's order is predicates, constants, variables, constraints. New constraints must follow all
 * of the model's declarations, even if the solve item does not. */
static void find_slots(Model *model, size_t length) {
    uint32_t solve = model->solve.offset;
    bool has_earlier_constraint = model->constraints.count && model->constraints.items[0].offset < solve;
    bool has_later_decl = model->decls.count && VEC_LAST(&model->decls).offset > solve;
    model->slots.variables.offset = has_earlier_constraint ? model->constraints.items[0].offset : solve;
    model->slots.arrays = model->slots.variables;
    VEC_EACH (decl, &model->decls)
        if (decl->is_var && decl->offset < model->slots.arrays.offset)
            model->slots.arrays.offset = decl->offset;
    model->slots.constraints.offset = has_later_decl ? (uint32_t)length : solve;
}

bool reader_read_text(Reader *reader) {
    Text *source = &reader->source->text;
    TextReader text = {.reader = reader, .lexer = lexer_open(source)};
    bool parsed = grammar_parse(&text) == 0;
    lexer_close(text.lexer);
    if (!parsed)
        return false;
    if (!reader->has_solve)
        return reader_fail(reader, text.token_offset, "%s",
                           text.token_offset ? "the model has no solve item; was the file cut short?"
                                             : "the input is empty");
    keep_header(reader->model, source);
    find_slots(reader->model, source->length);
    return true;
}
