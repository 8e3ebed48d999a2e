/* Reading a model, as FlatZinc text or FlatZinc-JSON, whichever the content is. */
#ifndef PARSER_PARSE_H
#define PARSER_PARSE_H

#include "base/source.h"
#include "parser/ast.h"

/* Checks syntax, names, and the types of declarations and of the objective; the arguments of builtins are
 * checked by ir/predicates/predicates.h. On failure `error` gets the message. The caller calls model_free
 * either way. The source's text is the same afterwards. */
Status model_parse(Model *model, Source *source, Text *error);

#endif
