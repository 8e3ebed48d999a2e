# `make` builds build/fzndom. The other targets are in the files under mk/.
VERSION := 0.3.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LIBRARIES := jansson nauty
LIBRARY_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(LIBRARIES)))
COMPILE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -DFZNDOM_VERSION='"$(VERSION)"' -ffp-contract=off \
	-I. -I$(BUILD) $(LIBRARY_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) -lm

FOLDERS := $(wildcard base lexer parser ir mappings rewrite emit verify cli)
SOURCES := $(sort $(shell find $(FOLDERS) -name '*.c'))
GENERATED := $(patsubst %.l,$(BUILD)/%.c,$(wildcard lexer/*.l)) $(patsubst %.y,$(BUILD)/%.c,$(wildcard parser/*.y))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED:.c=.o)
LIBRARY := $(BUILD)/libfzndom.a

# All cores are used unless -j is given. Each step prints one short line, or with V=1 its whole command.
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += --jobs=$(shell nproc)
endif
MAKEFLAGS += --no-print-directory
ifneq ($(filter test test-all unit e2e sanitize,$(MAKECMDGOALS)),)
MAKEFLAGS += --output-sync=target
endif
step = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $(1)' $(2);))

.DELETE_ON_ERROR:
.SECONDARY: $(GENERATED)
.PHONY: all clean
all: $(BUILD)/fzndom

$(BUILD)/fzndom: $(BUILD)/cli/main.o $(LIBRARY)
	$(call step,LINK,$@) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(LIBRARY): $(filter-out $(BUILD)/cli/main.o,$(OBJECTS))
	@rm -f $@
	$(call step,AR,$@) $(AR) rcs $@ $^

$(BUILD)/%.o: %.c | $(GENERATED)
	@mkdir -p $(@D)
	$(call step,CC,$<) $(CC) $(COMPILE_FLAGS) -MMD -MP -c -o $@ $<

$(GENERATED:.c=.o): %.o: %.c | $(GENERATED)
	$(call step,CC,$<) $(CC) $(COMPILE_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/%.c: %.l
	@mkdir -p $(@D)
	$(call step,FLEX,$<) flex --header-file=$(@:.c=.h) -o $@ $<

$(BUILD)/%.c: %.y
	@mkdir -p $(@D)
	$(call step,BISON,$<) bison -Wall -Werror --header=$(@:.c=.h) -o $@ $<

clean:
	rm -rf $(BUILD)

include $(sort $(wildcard mk/*.mk))
-include $(OBJECTS:.o=.d)
