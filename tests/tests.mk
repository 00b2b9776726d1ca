# One Criterion program for each folder of tests.

TEST_FOLDERS := $(FOLDERS) cli
TEST_SUPPORT := $(call objects,$(wildcard tests/support/*.c))
TEST_INCLUDES := $(LIBRARY_INCLUDES) $(PUBLIC_INCLUDES) -Icli -DTEST_BUILD='"$(BUILD)"'
# Lets tests/support/ make allocations and threads fail.
WRAPPED := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=pthread_create

$(BUILD)/obj/tests/%.o: INCLUDES = $(TEST_INCLUDES)

$(BUILD)/tests/cli: $(filter-out %/main.o,$(CLI_OBJECTS)) | $(BUILD)/spinlift

define test_rule
$(BUILD)/tests/$1: $(call objects,$(call sources,tests/$1)) $(TEST_SUPPORT) $(BUILD)/libspinlift.a
	@mkdir -p $$(@D)
	$$(call step,LINK) $$(LINK) $(WRAPPED) $$(filter %.o,$$^) $(BUILD)/libspinlift.a -lcriterion \
	    $(CLI_LIBS) $$(LIBS) -o $$@

.PHONY: test-$1
test-$1: $(BUILD)/tests/$1
	@mkdir -p $(BUILD)/reports
	$$(call step,TEST,$1) $$< --xml=$(BUILD)/reports/$1.xml $(if $(FILTER),--filter '$(FILTER)')
endef
$(foreach folder,$(TEST_FOLDERS),$(eval $(call test_rule,$(folder))))

# Every part runs even if one fails, and their reports are added up to one total.
TEST_PARTS ?= $(TEST_FOLDERS) python
.PHONY: test test-parts
test-parts: $(addprefix test-,$(TEST_PARTS))
test: all $(addprefix $(BUILD)/tests/,$(TEST_FOLDERS))
	@rm -rf $(BUILD)/reports
	@status=0; $(MAKE) --no-print-directory -k test-parts || status=1; \
	    python3 tests/total.py $(TEST_PARTS:%=$(BUILD)/reports/%.xml) && exit $$status

# The tests run without optimisation, so that each line of source keeps its own count. Threads
# share those counts, and would spoil them without atomic updates.
.PHONY: coverage
coverage:
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	@$(MAKE) --no-print-directory test TEST_PARTS='$(TEST_FOLDERS)' BUILD=$(BUILD)/coverage \
	    CFLAGS='-O0 --coverage -fprofile-update=atomic'
	@gcovr --root . $(FOLDERS:%=--filter %/) $(FOLDERS:%=$(BUILD)/coverage/obj/%)

# A locale with a decimal comma, where the system can compile one.
test-clifford: | $(BUILD)/locale
$(BUILD)/locale:
	@mkdir -p $@
	-@localedef -i de_DE -f ISO-8859-1 $@/de_DE

# Programs without Criterion, for .ci/run.
$(BUILD)/portable/core: LIBS = -lm
$(BUILD)/portable/unload: LIBS = -ldl -lm
$(BUILD)/portable/%: $(BUILD)/obj/tests/portable/%.o $(BUILD)/obj/tests/support/element.o \
    $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(call step,LINK) $(LINK) -pthread $^ $(LIBS) -o $@
