/* The scanner. Its tables are uncompressed because it sees every byte of files of up to a gigabyte. */
%option reentrant full 8bit never-interactive nodefault warn prefix="scanner_" extra-type="const char *"
%option noyywrap nounput noinput noyyalloc noyyrealloc noyyfree

%top{
#include "base/vec.h"
#include "lexer/lexer.h"

#include <math.h>
#include <stdbool.h>
}

%{
#define YY_DECL int lexer_next(Token *token, yyscan_t yyscanner)
#define YY_USER_ACTION token->offset = (uint32_t)(yytext - yyextra), token->length = (uint32_t)yyleng;

static bool continues_name(char byte);
static int invalid(Token *token, const char *problem);
static int integer(Token *token, const char *text, unsigned base);
static int real(Token *token, const char *text);
%}

 /* Solvers end a comment only at a line feed. CR_LINES is for a file that has none. */
%s LF_LINES CR_LINES

SIGN      [-+]?
DIGITS    [0-9]+
EXPONENT  [eE]{SIGN}{DIGITS}
NAME      [a-z_][A-Za-z0-9_]*
STRING    \"([^"\\\n]|\\.)*
COMMENT   "/*"([^*]|\*+[^*/])*

%%

[ \t\r\n\f\v\x1a]+       ;
<LF_LINES>%[^\n]*        ;
<CR_LINES>%[^\r]*        ;
{COMMENT}\*+"/"          ;
{COMMENT}\**             return invalid(token, "this comment is never closed");

[][(){},:;=|]            return yytext[0];
".."                     return TOKEN_DOTS;
"::"                     return TOKEN_COLONS;

array                    return TOKEN_ARRAY;
bool                     return TOKEN_BOOL;
constraint               return TOKEN_CONSTRAINT;
false                    return TOKEN_FALSE;
float                    return TOKEN_FLOAT;
int                      return TOKEN_INT;
maximize                 return TOKEN_MAXIMIZE;
minimize                 return TOKEN_MINIMIZE;
of                       return TOKEN_OF;
opt                      return TOKEN_OPT;
predicate                return TOKEN_PREDICATE;
satisfy                  return TOKEN_SATISFY;
set                      return TOKEN_SET;
solve                    return TOKEN_SOLVE;
true                     return TOKEN_TRUE;
var                      return TOKEN_VAR;
{SIGN}infinity           { token->integer = *yytext == '-' ? -INT64_MAX : INT64_MAX; return TOKEN_INFINITY; }

{NAME}|'[^'\r\n]+'       return TOKEN_NAME;

 /* Most bytes of a compiled model are in names such as X_INTRODUCED_7_, and no keyword starts like them.
    A loop passes over such a name faster than the automaton. */
[A-Z] {
    yytext[1] = yyg->yy_hold_char;
    int length = 1;
    while (continues_name(yytext[length]))
        length++;
    yyless(length);
    token->length = (uint32_t)length;
    return TOKEN_NAME;
}
"$""$"?[A-Za-z0-9_]+     return TOKEN_TYPE_VARIABLE;

{SIGN}{DIGITS}           return integer(token, yytext, 10);
{SIGN}0[xX][0-9A-Fa-f]+  return integer(token, yytext, 16);
{SIGN}0o[0-7]+           return integer(token, yytext, 8);
{SIGN}{DIGITS}(\.{DIGITS}{EXPONENT}?|{EXPONENT})  return real(token, yytext);

{STRING}\"               return TOKEN_STRING;
{STRING}                 return invalid(token, "this string is not closed on its line");

.                        return invalid(token, "this character is not part of FlatZinc");
<<EOF>>                  return TOKEN_END;

%%

static bool continues_name(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
           byte == '_';
}

static int invalid(Token *token, const char *problem) {
    token->problem = problem;
    return TOKEN_INVALID;
}

static int integer(Token *token, const char *text, unsigned base) {
    bool negative = *text == '-';
    text += (*text == '-' || *text == '+') + (base == 10 ? 0 : 2);
    int64_t value = 0;
    for (; *text; text++) {
        int digit = *text <= '9' ? *text - '0' : (*text | 0x20) - 'a' + 10;
        if (__builtin_mul_overflow(value, base, &value) || __builtin_add_overflow(value, digit, &value))
            return invalid(token, "this integer is beyond the limit of +-9223372036854775807");
    }
    token->integer = negative ? -value : value;
    return TOKEN_INTEGER;
}

static int real(Token *token, const char *text) {
    token->real = strtod(text, NULL);
    return isinf(token->real) ? invalid(token, "this float is beyond the limit of +-1.8e308") : TOKEN_REAL;
}

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return yyrealloc(NULL, size, scanner);
}

void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner) {
    (void)scanner;
    return heap_resize(block, size, 1);
}

void yyfree(void *block, yyscan_t scanner) {
    (void)scanner;
    free(block);
}

void *lexer_open(Text *text) {
    /* flex wants two NUL bytes after the text. */
    text->bytes = vec_grow(text->bytes, &text->capacity, text->length + 2, 1);
    memset(text->bytes + text->length, 0, 2);
    yyscan_t scanner;
    yylex_init_extra(text->bytes, &scanner);
    yy_scan_buffer(text->bytes, text->length + 2, scanner);
    struct yyguts_t *yyg = scanner;
    BEGIN(memchr(text->bytes, '\n', text->length) ? LF_LINES : CR_LINES);
    return scanner;
}

void lexer_close(void *lexer) {
    struct yyguts_t *yyg = lexer;
    *yyg->yy_c_buf_p = yyg->yy_hold_char;
    yylex_destroy(lexer);
}
