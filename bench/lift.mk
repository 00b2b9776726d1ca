# The yardsticks of lift and cover are built with the flags of the library.

EIGEN ?= $(shell pkg-config --cflags-only-I eigen3 2>/dev/null)
YARDSTICKS := $(call objects,$(wildcard bench/yardsticks/*.c) tests/support/element.c) \
    $(if $(EIGEN),$(BUILD)/obj/bench/yardsticks/eigen.o)

$(addprefix $(BUILD)/bench/,lift compare threads factorize): $(YARDSTICKS)
$(BUILD)/obj/bench/%.o: INCLUDES = $(PUBLIC_INCLUDES) -I.

$(BUILD)/obj/bench/yardsticks/eigen.o: bench/yardsticks/eigen.cpp
	@mkdir -p $(@D)
	$(call step,CXX,$<) $(CXX) $(EIGEN:-I%=-isystem %) -DNDEBUG -ffp-contract=off -fno-math-errno -fno-exceptions \
	    $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
