#include "verify/verify.h"

#include "base/encoding.h"
#include "verify/load.h"
#include "verify/proof/workers.h"

#include <errno.h>
#include <string.h>

enum { MOST_LISTED = 10, STARTING_TIME = 60000 };

static const char *const COMMANDS[][5] = {
    [SMT_Z3] = {"z3", "-in", "-smt2"},
    [SMT_CVC5] = {"cvc5", "--incremental", "--lang=smt2"},
};

static Status check_solver(const char *const *command, Text *error) {
    Smt smt = {.command = command};
    Text question = {0};
    text_add(&question, "(assert false)(check-sat)\n");
    SmtAnswer answer = smt_ask(&smt, &question, STARTING_TIME);
    text_free(&question);
    smt_stop(&smt);
    if (answer == SMT_UNSAT)
        return STATUS_DONE;
    text_format(error,
                "fzndom: error: cannot run the SMT solver %s; on Debian, install it with `apt install %s`\n",
                command[0], command[0]);
    return STATUS_FAILURE;
}

static void write_place(Text *out, const Source *source, uint32_t offset) {
    text_add_printable(out, source->name, strlen(source->name));
    text_format(out, ":%zu", source_line(source, offset));
}

static void write_failure(Text *out, const Source *output, Failure failure) {
    if (failure.kind == FAILED_ORDER) {
        text_add(out, "improves the order");
    } else if (failure.kind == FAILED_DOMAIN) {
        text_add(out, "keeps the domain of ");
        text_add_printable(out, failure.variable, strlen(failure.variable));
    } else {
        text_add(out, "keeps ");
        write_place(out, output, failure.offset);
    }
}

static void write_obligation(Text *out, const Source *output, const Claims *claims, const Results *results,
                             size_t i) {
    size_t place = i - settling_obligations(claims);
    bool is_refuted = results->verdicts[i] == VERDICT_REFUTED;
    text_add(out, is_refuted ? "refuted: " : "undecided: ");
    if (i < settling_obligations(claims)) {
        text_add(out, "that giving the defined variables their values ");
        if (results->failures[i].kind == FAILED_FACT && results->failures[i].offset)
            write_failure(out, output, results->failures[i]);
        else
            text_add(out, "loses nothing");
    } else if (place < claims->witnesses.count) {
        const Witness *witness = &claims->witnesses.items[place];
        text_add(out, "that the witness of the ");
        text_add_printable(out, witness->family, strlen(witness->family));
        text_add(out, " at ");
        write_place(out, output, witness->offset);
        text_add(out, " ");
        if (results->failures[i].kind != FAILED_FACT || results->failures[i].offset)
            write_failure(out, output, results->failures[i]);
        else
            text_add(out, "is right");
    } else {
        text_add(out, "that ");
        write_place(out, output, claims->additions.items[place - claims->witnesses.count].offset);
        text_add(out, " cuts only what has a witness");
    }
    text_add(out, results->verdicts[i] == VERDICT_SLOW ? ", for lack of time\n" : "\n");
    if (i == results->shown)
        text_add(out, text_string(&results->assignment));
}

static void write_failures(Text *out, const Source *output, const Claims *claims, const Results *results) {
    size_t count = obligation_count(claims);
    size_t listed = results->shown < count && results->verdicts[results->shown] == VERDICT_REFUTED;
    if (listed)
        write_obligation(out, output, claims, results, results->shown);
    for (Verdict verdict = VERDICT_REFUTED; verdict > VERDICT_PROVED; verdict--)
        for (size_t i = 0; i < count; i++)
            if (results->verdicts[i] == verdict && i != results->shown && listed++ < MOST_LISTED)
                write_obligation(out, output, claims, results, i);
    if (listed > MOST_LISTED)
        text_format(out, "and %zu more\n", listed - MOST_LISTED);
}

/* A constraint fares as the worst of its witness and of the lines that post it. Without step 1 none is
 * proved. */
static Verdict write_counts(Text *out, const Claims *claims, const Results *results) {
    size_t settling = settling_obligations(claims);
    Verdict *verdicts = results->verdicts + settling;
    Verdict worst = VERDICT_PROVED;
    Verdict least = VERDICT_PROVED;
    for (size_t i = 0; i < obligation_count(claims); i++) {
        worst = results->verdicts[i] > worst ? results->verdicts[i] : worst;
        least = i < settling && results->verdicts[i] != VERDICT_PROVED ? VERDICT_STUCK : least;
    }
    for (size_t i = 0; i < claims->additions.count; i++) {
        size_t first;
        size_t end;
        witnesses_of(claims, &claims->additions.items[i], &first, &end);
        for (size_t k = first; k < end; k++)
            verdicts[k] = (Verdict)max64(verdicts[k], verdicts[claims->witnesses.count + i]);
    }
    size_t counts[VERDICT_REFUTED + 1] = {0};
    for (size_t i = 0; i < claims->witnesses.count; i++)
        counts[max64(verdicts[i], least)]++;
    text_format(out, "%zu proved, %zu refuted, %zu undecided\n", counts[VERDICT_PROVED],
                counts[VERDICT_REFUTED], counts[VERDICT_SLOW] + counts[VERDICT_STUCK]);
    return worst;
}

static void write_unknown(Text *out, const Loaded *loaded) {
    const char *separator = "uninterpreted: ";
    for (size_t i = 0; i < loaded->output.predicates.count; i++) {
        if (!loaded->is_unknown[i])
            continue;
        text_add(out, separator);
        text_add_printable(out, loaded->output.predicates.items[i],
                           strlen(loaded->output.predicates.items[i]));
        separator = ", ";
    }
    text_add(out, *separator == ',' ? "\n" : "");
}

static Status prove_claims(Claims *claims, const Verification *verification, int64_t started, Text *out,
                           Text *error) {
    if (claims->dag.failed) {
        text_clear(error);
        text_format(out,
                    "undecided: the model has numbers too large, or terms too deep, to reason about\n"
                    "0 proved, 0 refuted, %zu undecided\n",
                    claims->witnesses.count);
        return STATUS_UNDECIDED;
    }
    Effort effort = {COMMANDS[verification->solver], verification->jobs,
                     started + 1000 * (int64_t)verification->time_limit, verification->progress};
    Status status = obligation_count(claims) ? check_solver(effort.command, error) : STATUS_DONE;
    if (status != STATUS_DONE)
        return status;
    Results results;
    if (prove_all(&results, claims, &effort)) {
        write_failures(out, verification->output, claims, &results);
        Verdict worst = write_counts(out, claims, &results);
        status = worst == VERDICT_PROVED    ? STATUS_DONE
                 : worst == VERDICT_REFUTED ? STATUS_CONTRADICTION
                                            : STATUS_UNDECIDED;
    } else {
        text_format(error, "fzndom: error: cannot start a process: %s\n", strerror(errno));
        status = STATUS_FAILURE;
    }
    results_free(&results);
    if (status == STATUS_DONE)
        text_format(out, "the output keeps %s\n",
                    claims->is_strict ? "every best solution" : "a best solution");
    return status;
}

Status verify(const Verification *verification, Text *out, Text *error) {
    int64_t started = smt_clock();
    Loaded loaded = {0};
    Status status = load_claims(&loaded, verification->input, verification->output, verification->certificate,
                                verification->strict, error);
    if (status == STATUS_DONE)
        status = prove_claims(&loaded.claims, verification, started, out, error);
    if (status == STATUS_UNDECIDED)
        write_unknown(out, &loaded);
    loaded_free(&loaded);
    return status;
}
