# The yardsticks of the arithmetic on batches get every advantage: -O3, and all that this processor has.

BENCHES += arithmetic
EIGEN ?= $(shell pkg-config --cflags-only-I eigen3 2>/dev/null)
ARITHMETIC_YARDSTICKS := $(patsubst %.cpp,$(BUILD)/obj/%.o,$(wildcard bench/yardsticks/eigen_arithmetic*.cpp))

ifneq ($(EIGEN),)
$(BUILD)/bench/arithmetic: $(ARITHMETIC_YARDSTICKS)
$(BUILD)/bench/arithmetic: LIBS += -lstdc++
endif

$(ARITHMETIC_YARDSTICKS): $(BUILD)/obj/%.o: %.cpp
	@mkdir -p $(@D)
	$(call step,CXX,$<) $(CXX) $(EIGEN:-I%=-isystem %) -std=c++17 -DNDEBUG -O3 -march=native -fno-math-errno \
	    -fno-exceptions $(CPPFLAGS) -MMD -MP -c $< -o $@
