# `make oracle` judges fzndom against brute force on 2,000 small models, and `make oracle-long` on
# 100,000. `verify` must prove a sample of them. ORACLE_SEED chooses other models.
# The model of each fault is saved in $(ORACLE_FOLDER).
TEST_TARGETS += oracle

ORACLE_SEED ?= 0
ORACLE_FOLDER := $(BUILD)/oracle

ORACLE := $(BUILD)/tests/oracle/oracle
ORACLE_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/oracle/*.c tests/oracle/*/*.c))
ORACLE_LIBRARY := $(BUILD)/tests/oracle/liboracle.a
ORACLE_FLATTENED = NODE_PATH=$(abspath $(NPM))/node_modules python3 tests/oracle/flattened.py

.PHONY: oracle oracle-long oracle-short

oracle: $(ORACLE) $(NPM) | $(ORACLE_FOLDER)
	$< planted
	$< prove $(ORACLE_SEED) 30
	$< prove $(ORACLE_SEED) 6 cvc5
	$< cover $(ORACLE_FOLDER) $(ORACLE_SEED) 2000
	$(ORACLE_FLATTENED) $< $(ORACLE_FOLDER)/flattened $(ORACLE_SEED) 12

oracle-long: $(ORACLE) $(NPM) | $(ORACLE_FOLDER)
	$< cover $(ORACLE_FOLDER) $(ORACLE_SEED) 100000
	$< planted 100
	$< prove $(ORACLE_SEED) 5000
	$< prove $(ORACLE_SEED) 1000 cvc5
	$(ORACLE_FLATTENED) $< $(ORACLE_FOLDER)/flattened $(ORACLE_SEED) 180

oracle-short: $(ORACLE) | $(ORACLE_FOLDER)
	$< judge $(ORACLE_FOLDER) $(ORACLE_SEED) 300

ifdef SANITIZED
unit: oracle-short
endif

$(ORACLE): $(ORACLE_OBJECTS) $(LIBRARY)
	$(call step,LINK,$@) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

# The unit tests use the judge and the generator too.
$(ORACLE_LIBRARY): $(filter-out %/main.o,$(ORACLE_OBJECTS))
	@rm -f $@
	$(call step,AR,$@) $(AR) rcs $@ $^

$(ORACLE_FOLDER):
	mkdir -p $@

-include $(ORACLE_OBJECTS:.o=.d)
