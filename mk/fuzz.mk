# `make fuzz` runs each libFuzzer target under ASan and UBSan; `make fuzz-text`, `fuzz-json`,
# `fuzz-pipeline` and `fuzz-certificate` run one. The corpus grows, and findings land, in $(BUILD)/fuzz.
FUZZ_SECONDS ?= 1200
FUZZ_CC ?= clang
FUZZ_TARGETS := text json pipeline certificate
# Comparisons are not traced, to save time; the dictionary supplies the words. The entropic schedule is off
# because, with this many features, its bookkeeping takes nine tenths of a run.
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
	-fno-sanitize-coverage=trace-cmp

.PHONY: fuzz fuzz-programs $(FUZZ_TARGETS:%=fuzz-%)
fuzz: $(FUZZ_TARGETS:%=fuzz-%)

fuzz-programs:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) CFLAGS='$(FUZZ_FLAGS)' $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz_%)

$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: fuzz-programs
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	$(BUILD)/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=30 -entropic=0 \
		-dict=tests/fuzz/flatzinc.dict -artifact_prefix=$(BUILD)/fuzz/$*- \
		$(BUILD)/fuzz/corpus/$* tests/fuzz/seeds $(MODEL_SEEDS)

fuzz-pipeline: MODEL_SEEDS = tests/traps tests/fuzz/findings $(BUILD)/fuzz/generated
fuzz-pipeline: $(BUILD)/fuzz/generated

$(BUILD)/fuzz/generated: $(BUILD)/tests/oracle/oracle
	mkdir -p $@
	for seed in $$(seq 400); do $< model $$seed > $@/$$seed.fzn || exit; done
	touch $@

$(BUILD)/fuzz_pipeline: tests/fuzz/token_mutator.c

$(FUZZ_TARGETS:%=$(BUILD)/fuzz_%): $(BUILD)/%: tests/fuzz/%.c tests/fuzz/fuzz.c tests/fuzz/fuzz.h $(LIBRARY)
	$(CC) $(COMPILE_FLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $(filter-out %.h,$^) $(LDLIBS)
