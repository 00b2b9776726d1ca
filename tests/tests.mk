# One Criterion program for each folder of tests.

TEST_FOLDERS := $(FOLDERS) cli
TEST_SUPPORT := $(call objects,$(wildcard tests/support/*.c))
TEST_INCLUDES := $(LIBRARY_INCLUDES) $(PUBLIC_INCLUDES) -Icli -DTEST_BUILD='"$(BUILD)"'
# Lets tests/support/allocation.c fail each allocation in turn.
WRAP_ALLOCATION := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

$(BUILD)/obj/tests/%.o: INCLUDES = $(TEST_INCLUDES)

$(BUILD)/tests/cli: $(filter-out %/main.o,$(CLI_OBJECTS)) | $(BUILD)/spinlift

define test_rule
$(BUILD)/tests/$1: $(call objects,$(call sources,tests/$1)) $(TEST_SUPPORT) $(BUILD)/libspinlift.a
	@mkdir -p $$(@D)
	$$(LINK) $(WRAP_ALLOCATION) $$(filter %.o,$$^) $(BUILD)/libspinlift.a -lcriterion \
	    $(JANSSON_LIBS) $$(LIBS) -o $$@

.PHONY: test-$1
test-$1: $(BUILD)/tests/$1
	$$< $(if $(FILTER),--filter '$(FILTER)')
endef
$(foreach folder,$(TEST_FOLDERS),$(eval $(call test_rule,$(folder))))

.PHONY: test
test: $(addprefix test-,$(TEST_FOLDERS))

# A locale with a decimal comma, where the system can compile one.
test-clifford: | $(BUILD)/locale
$(BUILD)/locale:
	@mkdir -p $@
	-@localedef -i de_DE -f ISO-8859-1 $@/de_DE

# Programs without Criterion, for .ci/run.
$(BUILD)/portable/core: LIBS = -lm
$(BUILD)/portable/%: $(BUILD)/obj/tests/portable/%.o $(BUILD)/obj/tests/support/element.o \
    $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(LINK) -pthread $^ $(LIBS) -o $@
