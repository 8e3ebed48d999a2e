#include "tests/oracle/campaign.h"

#include "tests/oracle/generator/generate.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The alarm only keeps a hang from hanging the suite. A child's status is above any that a sanitizer uses. */
enum { FAULT_LIMIT = 8, PATIENCE_SECONDS = 300, STATUS_BASE = 100 };

/* Shared between the processes. */
typedef struct {
    uint64_t seed; /* being judged */
    size_t judged, too_large, solvable, cut, twice, faults;
    size_t families[FAMILY_COUNT];
    size_t rules[RULE_COUNT];
} Tally;

static const char *file_of(const Campaign *campaign, uint64_t seed) {
    return campaign->file_count ? campaign->files[seed % campaign->file_count] : NULL;
}

static Text model_of(const Campaign *campaign, uint64_t seed) {
    Source source = {0};
    Text error = {0};
    if (!campaign->file_count) {
        generate_model(&source.text, seed);
    } else if (source_read(&source, file_of(campaign, seed), &error) != STATUS_DONE) {
        fputs(text_string(&error), stderr);
        exit(STATUS_FAILURE);
    }
    return source.text;
}

static void count_in(Tally *tally, Outcome outcome, const Coverage *coverage) {
    tally->too_large += outcome == OUTCOME_TOO_LARGE;
    if (outcome != OUTCOME_SOUND)
        return;
    tally->judged++;
    tally->solvable += coverage->solvable;
    tally->cut += coverage->families != 0;
    tally->twice += coverage->judged_twice;
    for (int family = 0; family < FAMILY_COUNT; family++)
        tally->families[family] += coverage->families >> family & 1;
    for (int rule = 0; rule < RULE_COUNT; rule++)
        tally->rules[rule] += coverage->rules >> rule & 1;
}

/* Stops at the first fault. */
static Outcome work(const Campaign *campaign, Tally *tally) {
    Outcome outcome = OUTCOME_SOUND;
    while (!is_fault(outcome) && tally->judged < campaign->models && tally->too_large <= campaign->models) {
        Text model = model_of(campaign, tally->seed);
        Conditions conditions = conditions_from(tally->seed);
        Coverage coverage = {0};
        Text why = {0};
        alarm(PATIENCE_SECONDS);
        outcome = judge_model(text_string(&model), &conditions, &coverage, &why);
        count_in(tally, outcome, &coverage);
        tally->seed += !is_fault(outcome);
        text_free(&why);
        text_free(&model);
    }
    return outcome;
}

static pid_t start_child(void) {
    fflush(stdout);
    pid_t child = fork();
    if (child < 0)
        exit(STATUS_FAILURE);
    return child;
}

static Outcome outcome_of(pid_t child) {
    int status = 0;
    if (waitpid(child, &status, 0) != child || !WIFEXITED(status) || WEXITSTATUS(status) < STATUS_BASE)
        return FAULT_CRASH;
    return (Outcome)(WEXITSTATUS(status) - STATUS_BASE);
}

static Outcome judge_apart(const Text *model, const Conditions *conditions, bool quiet) {
    pid_t child = start_child();
    if (child)
        return outcome_of(child);
    if (quiet)
        close(STDERR_FILENO);
    Text why = {0};
    alarm(PATIENCE_SECONDS);
    Outcome outcome = judge_model(text_string(model), conditions, &(Coverage){0}, &why);
    fputs(text_string(&why), stderr);
    _exit(STATUS_BASE + (int)outcome);
}

/* Removes each line, from the last, without which the fault remains. */
static void shrink(Text *model, const Conditions *conditions, Outcome fault) {
    for (size_t end = model->length, start; end > 0 && fault != FAULT_UNREADABLE; end = start) {
        for (start = end - 1; start > 0 && model->bytes[start - 1] != '\n';)
            start--;
        Text shorter = {0};
        text_append(&shorter, model->bytes, start);
        text_add(&shorter, model->bytes + end);
        if (judge_apart(&shorter, conditions, true) == fault) {
            text_clear(model);
            text_add(model, text_string(&shorter));
        }
        text_free(&shorter);
    }
}

static void report_fault(const Campaign *campaign, uint64_t seed, Outcome fault) {
    Text model = model_of(campaign, seed);
    Conditions conditions = conditions_from(seed);
    Text path = {0};
    Text options = {0};
    text_format(&path, "%s/%s-%" PRIu64 ".fzn", campaign->folder, outcome_name(fault), seed);
    conditions_describe(&conditions, &options);
    printf("FAULT %s at seed %" PRIu64 " of %s, saved as %s\n%s\n", outcome_name(fault), seed,
           campaign->file_count ? file_of(campaign, seed) : "the generator", text_string(&path),
           text_string(&options));
    shrink(&model, &conditions, fault);
    judge_apart(&model, &conditions, false);
    FILE *file = fopen(text_string(&path), "w");
    if (!file || fprintf(file, "%% %s\n%s", text_string(&options), text_string(&model)) < 0 ||
        fclose(file) != 0)
        perror(text_string(&path));
    text_free(&model);
    text_free(&path);
    text_free(&options);
}

/* Returns whether every family and rule was seen. */
static bool print_summary(const Tally *tally) {
    bool covered = true;
    printf("judged=%zu faults=%zu solvable=%zu cut=%zu twice=%zu too_large=%zu\nfamilies:", tally->judged,
           tally->faults, tally->solvable, tally->cut, tally->twice, tally->too_large);
    for (int family = 0; family < FAMILY_COUNT; family++) {
        printf(" %s=%zu", family_name((Family)family), tally->families[family]);
        covered &= tally->families[family] > 0;
    }
    printf("\nrules:");
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        printf(" %s=%zu", rule_name((Rule)rule), tally->rules[rule]);
        covered &= tally->rules[rule] > 0;
    }
    printf("\n");
    return covered;
}

static Tally *shared_tally(void) {
    FILE *file = tmpfile();
    if (!file || ftruncate(fileno(file), sizeof(Tally)) != 0)
        exit(STATUS_FAILURE);
    Tally *tally = mmap(NULL, sizeof(Tally), PROT_READ | PROT_WRITE, MAP_SHARED, fileno(file), 0);
    if (tally == MAP_FAILED || fclose(file) != 0)
        exit(STATUS_FAILURE);
    return tally;
}

bool campaign_run(const Campaign *campaign) {
    Tally *tally = shared_tally();
    for (tally->seed = campaign->first_seed; tally->faults < FAULT_LIMIT; tally->seed++, tally->faults++) {
        pid_t worker = start_child();
        if (!worker)
            exit(STATUS_BASE + (int)work(campaign, tally));
        Outcome outcome = outcome_of(worker);
        if (!is_fault(outcome))
            break;
        report_fault(campaign, tally->seed, outcome);
    }
    bool covered = print_summary(tally) || !campaign->must_cover;
    if (!covered)
        puts("FAULT: a family or a rule never cut a solution");
    return covered && tally->faults == 0 && tally->judged == campaign->models;
}
