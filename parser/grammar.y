/* The grammar of FlatZinc, widened to what compilers have really written: items in any order, `x[3]`,
 * annotations on expressions, two-dimensional literals, and type variables and defaults in predicate
 * declarations. Expressions go on the reader's stack, so a list's value is the height at which it starts.
 * Lists recurse to the left, so the parser's own stack grows only with nesting, which is limited. */
%require "3.6"
%expect 0
%define api.pure full
%define api.prefix {grammar_}
%define api.token.prefix {SYMBOL_}
%define api.value.type union
%define parse.error detailed
%param {TextReader *text}

%code requires {
#include "parser/text_reader.h"
}

%code {
#define YYMALLOC(size) heap_resize(NULL, size, 1)
#define READER (text->reader)
#define HEIGHT (READER->stack.count)
#define NAME(span) span_name(text, span)
#define PUSH(...) reader_push(READER, (Expr){__VA_ARGS__})
#define ADD_RANGE(lo, hi) VEC_PUSH(&READER->ranges, (Range){lo, hi})
#define REQUIRE(fine) do { if (!(fine)) YYABORT; } while (0)

static int yylex(YYSTYPE *value, TextReader *text);
static void yyerror(TextReader *text, const char *message);
}

/* Every value is one machine word: the parser copies one at each step, and a struct stalls that copy. */
%token <int64_t> INTEGER "integer" INFINITY "infinity"
%token <double> REAL "float literal"
%token <Span> NAME "name" STRING "string" TYPE_VARIABLE "type variable" DOTS ".." COLONS "::"
%token <Span> ARRAY "array" BOOL "bool" CONSTRAINT "constraint" FALSE "false" FLOAT "float" INT "int"
%token <Span> MAXIMIZE "maximize" MINIMIZE "minimize" OF "of" OPT "opt" PREDICATE "predicate"
%token <Span> SATISFY "satisfy" SET "set" SOLVE "solve" TRUE "true" VAR "var"
%token <Span> '(' '['

%type <const Expr *> set right_side
%type <size_t> height arguments open_parenthesis open_bracket open_annotation
%type <int64_t> index_set bound truth
%type <size_t> members some_members member goal direction

%%

model: %empty | model item ';' { text_reader_end_item(text); } ;

item:
  "predicate" NAME open_parameters parameters close_parameters annotations { reader_forget_notes(READER); }
| type ':' NAME annotations right_side { REQUIRE(text_reader_declare(text, $3, $5)); }
| "constraint" NAME arguments annotations { reader_constrain(READER, NAME($2), span_offset($1), $3); }
| solve annotations goal { reader_close_solve(READER, (Goal)$3); }
;

open_parameters: '(' { text->in_parameters = true; } ;
close_parameters: ')' { text->in_parameters = false; } ;
parameters: %empty | some_parameters optional_comma ;
some_parameters: parameter | some_parameters ',' parameter ;
parameter: parameter_type ':' NAME annotations ;
parameter_type: parameter_scalar | "array" '[' parameter_indices ']' "of" parameter_scalar ;
parameter_indices: parameter_base | parameter_indices ',' parameter_base ;
parameter_scalar: optional_var optional_opt parameter_base ;
parameter_base: "bool" | "int" | "float" | NAME | TYPE_VARIABLE | set { (void)$1; } | "set" "of" parameter_member ;
parameter_member: "bool" | "int" | "float" | TYPE_VARIABLE | set { (void)$1; } ;
optional_var: %empty | "var" ;
optional_opt: %empty | "opt" ;
optional_comma: %empty | ',' ;

type:
  scalar_type
| "array" '[' index_set ']' "of" scalar_type { text->decl.is_array = true; text->length = $3; }
;

index_set:
  "int" { $$ = UNKNOWN_LENGTH; }
| INTEGER ".." INTEGER {
      REQUIRE($1 == 1 || reader_fail(READER, text->item_offset, "the indices of an array must start at 1"));
      $$ = $3 > 0 ? $3 : 0;
  }
;

scalar_type: base_type | "var" base_type { text->decl.is_var = true; } ;

base_type:
  "bool" { text_reader_open_decl(text, TYPE_BOOL, NULL); }
| "int" { text_reader_open_decl(text, TYPE_INT, NULL); }
| "float" { text_reader_open_decl(text, TYPE_FLOAT, NULL); }
| set { text_reader_open_decl(text, $1 ? TYPE_INT : TYPE_FLOAT, $1); }
| "set" "of" "int" { text_reader_open_decl(text, TYPE_SET, NULL); }
| "set" "of" "bool" { text_reader_open_decl(text, TYPE_SET, NULL); }
| "set" "of" "float" { text_reader_open_decl(text, TYPE_SET, NULL); }
| "set" "of" set { text_reader_open_decl(text, TYPE_SET, $3); }
;

right_side: %empty { $$ = NULL; } | '=' expression annotations { $$ = reader_take(READER, HEIGHT - 1); } ;

solve: "solve" { REQUIRE(reader_open_solve(READER, span_offset($1))); } ;
direction: "minimize" { $$ = GOAL_MINIMIZE; } | "maximize" { $$ = GOAL_MAXIMIZE; } ;
goal:
  "satisfy" { $$ = GOAL_SATISFY; }
| direction expression height annotations { $$ = $1; HEIGHT = $3; }
;
height: %empty { $$ = HEIGHT; } ;

annotations: %empty | annotations annotation ;
open_annotation: "::" { $$ = HEIGHT; REQUIRE(reader_open_annotation(READER, span_offset($1))); } ;
annotation:
  open_annotation NAME { reader_close_annotation(READER, NAME($2), $1); }
| open_annotation NAME arguments { (void)$3; reader_close_annotation(READER, NAME($2), $1); }
| open_annotation STRING { text_reader_close_label(text, $2, $1); }
;

open_parenthesis: '(' { $$ = HEIGHT; REQUIRE(reader_nest(READER, span_offset($1))); } ;
open_bracket: '[' { $$ = HEIGHT; REQUIRE(reader_nest(READER, span_offset($1))); } ;
arguments: open_parenthesis list ')' { $$ = $1; READER->depth--; } ;
list: %empty | some_expressions optional_comma ;
some_expressions: expression | some_expressions ',' expression | some_expressions annotation ;
rows: '|' | rows list '|' ;

expression:
  truth { PUSH(.kind = EXPR_BOOL, .value = $1); }
| INTEGER { PUSH(.kind = EXPR_INT, .value = $1); }
| REAL { PUSH(.kind = EXPR_FLOAT, .real = $1); }
| "infinity" { PUSH(.kind = EXPR_FLOAT, .real = (double)$1 * HUGE_VAL); }
| STRING { text_reader_push_string(text, $1); }
| set { reader_push(READER, $1 ? *$1 : (Expr){.kind = EXPR_FLOAT_SET}); }
| NAME { reader_push_name(READER, NAME($1), span_offset($1)); }
| NAME '[' INTEGER ']' { reader_push_element(READER, NAME($1), span_offset($1), $3); }
| NAME arguments { reader_push_call(READER, NAME($1), $2); }
| open_bracket array_items ']' { READER->depth--; reader_push_array(READER, $1); }
;
array_items: list | rows ;

/* A set of floats has the value NULL, and one of Booleans holds 0 and 1.
 * `members` and `member` say whether they hold only integers. */
set:
  bound ".." bound { ADD_RANGE($1, $3); $$ = reader_take_set(READER); }
| truth ".." truth { ADD_RANGE($1, $3); $$ = reader_take_set(READER); }
| float_range { $$ = NULL; }
| '{' members '}' { $$ = reader_take_set(READER); if (!$2) $$ = NULL; }
;
bound: INTEGER { $$ = $1; } | "infinity" { $$ = $1; } ;
float_range: REAL ".." REAL | REAL ".." bound { (void)$3; } | bound ".." REAL { (void)$1; } ;
members: %empty { $$ = true; } | some_members optional_comma { $$ = $1; } ;
some_members: member | some_members ',' member { $$ = $1 && $3; } ;
truth: "false" { $$ = 0; } | "true" { $$ = 1; } ;
member: truth { ADD_RANGE($1, $1); $$ = true; } | INTEGER { ADD_RANGE($1, $1); $$ = true; } | REAL { $$ = false; } ;

%%

#define KIND(name) [TOKEN_##name] = SYMBOL_##name

static int yylex(YYSTYPE *value, TextReader *text) {
    static const short symbols[TOKEN_KINDS] = {
        KIND(NAME), KIND(INTEGER), KIND(REAL), KIND(STRING), KIND(TYPE_VARIABLE), KIND(INFINITY),
        KIND(DOTS), KIND(COLONS), KIND(ARRAY), KIND(BOOL), KIND(CONSTRAINT), KIND(FALSE), KIND(FLOAT),
        KIND(INT), KIND(MAXIMIZE), KIND(MINIMIZE), KIND(OF), KIND(OPT), KIND(PREDICATE), KIND(SATISFY),
        KIND(SET), KIND(SOLVE), KIND(TRUE), KIND(VAR), [TOKEN_INVALID] = SYMBOL_GRAMMAR_error,
    };
    Token token;
    int kind = text_reader_next(text, &token);
    if (kind == '=' && text->in_parameters)
        kind = text_reader_skip_default(text, &token);
    if (kind == TOKEN_INTEGER || kind == TOKEN_INFINITY)
        value->SYMBOL_INTEGER = token.integer;
    else if (kind == TOKEN_REAL)
        value->SYMBOL_REAL = token.real;
    else
        value->SYMBOL_NAME = (Span)text->token_end << 32 | text->token_offset;
    return kind < TOKEN_INVALID ? kind : symbols[kind];
}

static void yyerror(TextReader *text, const char *message) {
    reader_fail(READER, text->token_offset, "%s", message);
}
