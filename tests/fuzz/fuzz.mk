# libFuzzer, with ASan and UBSan, on each parser in turn: `make fuzz`, or `make fuzz-npy` for one.
# tests/fuzz/NAME.c starts from seeds/NAME; corpora and findings go to $(BUILD)/fuzz.

FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZERS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow \
    -fno-sanitize-recover=all

.PHONY: fuzz fuzzers
fuzz: $(addprefix fuzz-,$(FUZZERS))

fuzzers:
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' THREADS= \
	    $(addprefix $(FUZZ_BUILD)/fuzzers/,$(FUZZERS))

fuzz-%: fuzzers
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	OPENBLAS_NUM_THREADS=1 $(FUZZ_BUILD)/fuzzers/$* -max_total_time=$(FUZZ_SECONDS) -max_len=2048 \
	    -len_control=0 -timeout=60 -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(FUZZ_BUILD)/$*- \
	    $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(FUZZ_BUILD)/corpus/$* tests/fuzz/seeds/$*

$(BUILD)/parsers.a: $(call objects,$(call sources,cli/support/digits.cpp cli/support/pool.c \
    cli/support/quote.c cli/read cli/calculator))
	@rm -f $@
	$(call step,AR) $(AR) qcs $@ $^

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/parsers.a $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(call step,LINK) $(LINK) -fsanitize=fuzzer $^ $(CLI_LIBS) $(LIBS) -o $@
