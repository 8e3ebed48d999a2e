#include "ir/predicates/solvers.h"

#include "base/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#define MIP_BACK_END .time_limit = "-t", .intermediate = "-i", .linear = true, .wants_only_symmetries = true

/* Where several rows fit a name, the first counts. Where several fit a file, the last does: Gecode 6.2 has
 * predicates without a prefix, which other solvers once had too. */
/* clang-format off */
static const Solver SOLVERS[] = {
    {.name = ""},
    {.name = "gecode", .ids = "org.gecode.gecode org.gecode.gist org.minizinc.gecode_presolver",
     .programs = "fzn-gecode fzn-gecode-gist", .libraries = "gecode gecode_presolver",
     .predicates = "gecode_* array_int_l[qt] array_bool_l[qt] cumulatives all_different_int count count_* "
                   "among at_least_int at_most_int global_cardinality_low_up*",
     .time_limit = "-t", .intermediate = "-a",
     .natives = {[NATIVE_LEX_LESSEQ_INT] = {"array_int_lq", "xy"},
                 [NATIVE_LEX_LESS_INT] = {"array_int_lt", "xy"},
                 [NATIVE_LEX_LESSEQ_BOOL] = {"array_bool_lq", "xy"},
                 [NATIVE_LEX_LESS_BOOL] = {"array_bool_lt", "xy"},
                 [NATIVE_VALUE_PRECEDE] = {"gecode_precede", "xst"},
                 [NATIVE_TABLE_INT] = {"gecode_table_int", "xr"}}},
    /* chuffed_seq_precede gave wrong explanations before 0.13. */
    {.name = "chuffed", .ids = "org.chuffed.chuffed org.minizinc.chuffed",
     .programs = "fzn-chuffed", .libraries = "chuffed chuffed_internal",
     .predicates = "chuffed_* bool_sum_*",
     .lacks = "array_int_maximum array_int_minimum array_bool_xor bool_lin_* bool_clause_imp array_bool_*_imp "
              "set_in_imp",
     .time_limit = "-t", .intermediate = "-a", .learns = true,
     .natives = {[NATIVE_VALUE_PRECEDE] = {"chuffed_value_precede", "stx"},
                 [NATIVE_TABLE_INT] = {"chuffed_table_int", "xr"}}},
    /* Only its latest releases have lex_less and value_precede. */
    {.name = "cp-sat", .ids = "cp-sat com.google.ortools.sat com.google.or-tools sat cpsat ortools or-tools",
     .programs = "fzn-cp-sat fzn-ortools fzn-or-tools", .libraries = "cp-sat ortools or-tools mznlib_sat",
     .predicates = "ortools_* array_var_*_element_nonshifted",
     .lacks = "bool_clause_reif bool_*_imp array_*_imp set_in_imp",
     .time_limit = "-t", .intermediate = "-a", .learns = true,
     .natives = {[NATIVE_TABLE_INT] = {"ortools_table_int", "xr"}}},
    {.name = "pumpkin", .ids = "nl.tudelft.algorithmics.pumpkin nl.tudelft.algorithmics.pumpkin_proof",
     .programs = "pumpkin-solver", .libraries = "pumpkin", .predicates = "pumpkin_*",
     .lacks = "int_mod int_pow bool_l[et]* bool_or bool_xor array_bool_xor bool_clause_* bool_*_imp "
              "array_*_imp set_in_imp",
     .time_limit = "-t", .intermediate = "-a", .learns = true,
     .natives = {[NATIVE_TABLE_INT] = {"pumpkin_table_int", "xr"}}},
    {.name = "huub", .ids = "solutions.huub", .programs = "fzn-huub huub", .libraries = "huub",
     .predicates = "huub_*",
     .lacks = "int_lt* int_mod int_plus bool_l[et]* bool_and bool_or array_bool_or bool_lin_le bool_clause_* "
              "array_int_maximum array_int_minimum bool_*_imp array_*_imp set_in_imp",
     .time_limit = "-t", .intermediate = "-i", .learns = true,
     .natives = {[NATIVE_VALUE_PRECEDE_CHAIN] = {"huub_value_precede_chain_int", "cx"},
                 [NATIVE_TABLE_INT] = {"huub_table_int", "xr"}}},
    {.name = "choco", .ids = "org.choco.choco", .programs = "fzn-choco fzn-choco.*", .libraries = "choco",
     .predicates = "choco_*", .time_limit = "-t", .intermediate = "-a",
     .natives = {[NATIVE_LEX_LESSEQ_INT] = {"choco_fzn_lex_less", "xyF"},
                 [NATIVE_LEX_LESS_INT] = {"choco_fzn_lex_less", "xyT"},
                 [NATIVE_VALUE_PRECEDE_CHAIN] = {"fzn_value_precede_chain_int", "cx"},
                 [NATIVE_TABLE_INT] = {"choco_fzn_table", "xr"}}},
    {.name = "jacop", .ids = "org.jacop", .programs = "fzn-jacop", .libraries = "jacop",
     .predicates = "jacop_*", .lacks = "array_int_maximum array_int_minimum",
     .time_limit = "-t", .intermediate = "-a",
     .natives = {[NATIVE_LEX_LESSEQ_INT] = {"jacop_lex_lesseq_int", "xy"},
                 [NATIVE_LEX_LESS_INT] = {"jacop_lex_less_int", "xy"},
                 [NATIVE_LEX_LESSEQ_BOOL] = {"jacop_lex_lesseq_bool", "xy"},
                 [NATIVE_LEX_LESS_BOOL] = {"jacop_lex_less_bool", "xy"},
                 [NATIVE_TABLE_INT] = {"jacop_table_int", "xr"}}},
    {.name = "yuck", .ids = "yuck", .programs = "yuck", .libraries = "yuck", .predicates = "yuck_*",
     .lacks = "*_imp", .intermediate = "-i",
     .natives = {[NATIVE_TABLE_INT] = {"yuck_table_int", "xr"}}},
    {.name = "scip", .ids = "org.minizinc.mip.scip", .libraries = "linear_scip",
     .predicates = "fzn_cumulative_fixed_d_r fzn_lex_*__orbi* bounds_disj", MIP_BACK_END},
    {.name = "highs", .ids = "org.minizinc.mip.highs", MIP_BACK_END},
    {.name = "mip", .ids = "org.minizinc.mip.coin-bc org.minizinc.mip.*", .libraries = "linear linear_*",
     .predicates = "*__SECcuts *__IND *__cutgen fzn_int_times fzn_float_times fzn_array_float_minimum",
     MIP_BACK_END},
};
/* clang-format on */

/* JSON has no header to name the solver, and those that ask for JSON learn. */
static const Solver JSON_READER = {.name = "", .learns = true};

static bool is_listed(const char *list, const char *word) {
    Text pattern = {0};
    bool found = false;
    for (const char *at = list ? list : ""; *at && !found; at += strspn(at, " ")) {
        text_clear(&pattern);
        text_append(&pattern, at, strcspn(at, " "));
        found = fnmatch(pattern.bytes, word, 0) == 0;
        at += pattern.length;
    }
    text_free(&pattern);
    return found;
}

/* The last part of a path, in lower case. */
static Text last_part(const char *path, size_t length) {
    while (length && strchr("/\\\r ", path[length - 1]))
        length--;
    size_t start = length;
    while (start && !strchr("/\\", path[start - 1]))
        start--;
    Text part = {0};
    for (size_t i = start; i < length; i++)
        text_append(&part, &(char){(char)tolower((unsigned char)path[i])}, 1);
    return part;
}

static bool has_name(const Solver *solver, const char *word) {
    return strcmp(solver->name, word) == 0 || is_listed(solver->ids, word) ||
           is_listed(solver->libraries, word);
}

static bool has_library(const Solver *solver, const char *word) {
    return is_listed(solver->libraries, word);
}

static bool has_program(const Solver *solver, const char *word) {
    return is_listed(solver->programs, word);
}

static const Solver *find(bool (*fits)(const Solver *, const char *), const char *path, size_t length) {
    Text word = last_part(path, length);
    size_t row = 1;
    while (row < COUNT_OF(SOLVERS) && !fits(&SOLVERS[row], text_string(&word)))
        row++;
    text_free(&word);
    return &SOLVERS[row % COUNT_OF(SOLVERS)];
}

const Solver *solver_named(const char *name) {
    name += strncmp(name, "-G", 2) == 0 ? 2 : 0;
    return find(has_name, name, strlen(name));
}

const Solver *solver_of_program(const char *path) {
    return find(has_program, path, strlen(path));
}

/* Only this line of the header counts: the others may name the model's files. */
static const Solver *named_in_header(const char *header) {
    static const char label[] = "\n% Solver library: ";
    const char *line = strstr(header, label);
    line = line ? line + strlen(label) : "";
    return find(has_library, line, strcspn(line, "\n"));
}

const Solver *solver_for(const Model *model, int choice) {
    if (choice)
        return &SOLVERS[choice];
    for (const Solver *solver = SOLVERS + COUNT_OF(SOLVERS) - 1; solver > SOLVERS; solver--)
        VEC_EACH (name, &model->predicates)
            if (is_listed(solver->predicates, *name))
                return solver;
    return model->format == FORMAT_JSON ? &JSON_READER : named_in_header(model->header);
}

int solver_choice(const Solver *solver) {
    return *solver->name ? (int)(solver - SOLVERS) : 0;
}

bool solver_takes(const Solver *solver, const char *builtin) {
    if (solver->linear)
        return is_listed("int_lin_le int_lin_eq int_le int_eq", builtin);
    for (const Solver *row = SOLVERS; row < SOLVERS + COUNT_OF(SOLVERS); row++)
        if ((row == solver || !*solver->name) && is_listed(row->lacks, builtin))
            return false;
    return true;
}

const Native *native_named(const char *name) {
    for (const Solver *row = SOLVERS; row < SOLVERS + COUNT_OF(SOLVERS); row++)
        for (const Native *native = row->natives; native < row->natives + NATIVE_COUNT; native++)
            if (native->name && strcmp(native->name, name) == 0)
                return native;
    return NULL;
}
