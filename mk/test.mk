# `make test` runs every target in TEST_TARGETS, to which the other files here may append. `make test-all` adds
# those in SLOW_TARGETS. `make e2e-batch` runs one module, and `make e2e TESTS=test_batch.Class.method` less.
# These spend their time in other programs, so they are left to `make test-all`.
SLOW_E2E := e2e-predicates e2e-install e2e-models e2e-targets e2e-encodings
TEST_TARGETS += e2e-quick unit
SLOW_TARGETS += $(SLOW_E2E) sanitize

E2E_RUNS := $(patsubst tests/e2e/test_%.py,e2e-%,$(wildcard tests/e2e/test_*.py))
E2E = @cd tests/e2e && FZNDOM=$(abspath $(BUILD)/fzndom) NODE_PATH=$(abspath $(NPM))/node_modules python3 -B -m unittest
UNIT_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/support*.c))
UNIT_RUNS := $(UNIT_PROGRAMS:$(BUILD)/tests/unit/test_%=unit-%)
SANITIZE_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test test-all unit e2e e2e-quick sanitize test-slurm $(UNIT_RUNS) $(E2E_RUNS)

.SECONDEXPANSION:
test: $$(TEST_TARGETS)
test-all: test $$(SLOW_TARGETS)

unit: $(UNIT_RUNS)

# No test depends on the speed of the machine, so check's own time limit is off.
$(UNIT_RUNS): unit-%: $(BUILD)/tests/unit/test_%
	@CK_TIMEOUT_MULTIPLIER=0 $<

$(UNIT_PROGRAMS): %: %.o $(UNIT_SUPPORT) $(ORACLE_LIBRARY) $(LIBRARY)
	$(call step,LINK,$@) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) $(shell pkg-config --libs check)

ifdef TESTS
e2e: $(BUILD)/fzndom $(ORACLE) $(NPM)
	$(E2E) $(TESTS)
else
e2e: $(E2E_RUNS)
endif

e2e-quick: $(filter-out $(SLOW_E2E),$(E2E_RUNS))

$(E2E_RUNS): e2e-%: $(BUILD)/fzndom $(ORACLE) $(NPM)
	$(E2E) test_$*

sanitize: $(NPM)
	@SANITIZED=1 $(MAKE) BUILD=$(BUILD)/sanitize NPM=$(NPM) CFLAGS='$(SANITIZE_FLAGS)' unit e2e-quick e2e-predicates

# Starts a private one-node Slurm, which needs root and `make deps-slurm`.
test-slurm: $(BUILD)/fzndom
	cd tests/e2e && FZNDOM=$(abspath $<) python3 -m unittest slurm_cluster

-include $(UNIT_PROGRAMS:=.d) $(UNIT_SUPPORT:.o=.d)
