# `make lint` runs every linter, with warnings as errors. `make format` lays out the C code.
# `make tidy/cli/main.c` runs clang-tidy on one file.
project_files = $(sort $(shell find $(wildcard $(FOLDERS) tests models mk share docs .ci) -type f -name '$(1)'))
C_SOURCES := $(call project_files,*.c)
C_FILES := $(C_SOURCES) $(call project_files,*.h)
SHELL_FILES = $(call project_files,*.sh) $(call project_files,*.bash) $(wildcard .ci/run)
PYTHON_FILES = $(call project_files,*.py)
TYPED_PYTHON = $(filter-out tests/%,$(PYTHON_FILES)) $(filter tests/bench/%,$(PYTHON_FILES))
TIDY_RUNS := $(C_SOURCES:%=tidy/%)
LINTERS := lint-format lint-tidy lint-compiler lint-includes lint-shell lint-python

.PHONY: lint format $(LINTERS) $(TIDY_RUNS)
lint: $(LINTERS)

format:
	@clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-tidy: $(TIDY_RUNS)

# The analyser takes most of the time, so it follows fewer paths through each function than by default.
ANALYSER_FLAGS := -Xclang -analyzer-config -Xclang max-nodes=8000
$(TIDY_RUNS): tidy/%: | $(GENERATED)
	@clang-tidy --quiet $* -- $(COMPILE_FLAGS) $(ANALYSER_FLAGS) -fno-caret-diagnostics

# Some warnings need the optimiser, so this compiles for real. In a fresh checkout, LINT_BUILD=build lets the tests
# use the objects.
LINT_BUILD ?= $(BUILD)/lint
lint-compiler: | $(GENERATED)
	@$(MAKE) -s BUILD=$(LINT_BUILD) CFLAGS='-O2 -Werror' all $(C_SOURCES:%.c=$(LINT_BUILD)/%.o)

lint-includes:
	@python3 mk/check_includes.py

lint-shell:
	shellcheck $(SHELL_FILES)

lint-python:
	flake8 $(PYTHON_FILES)
	$(if $(strip $(TYPED_PYTHON)),mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON))
