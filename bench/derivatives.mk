# The yardstick of the Jacobians gets every advantage: -O3, and all that this processor has.

BENCHES += derivatives
JACOBIAN_YARDSTICKS := $(BUILD)/obj/bench/yardsticks/eigen_jacobians.o
$(BUILD)/bench/derivatives: $(if $(EIGEN),$(JACOBIAN_YARDSTICKS))

$(JACOBIAN_YARDSTICKS): bench/yardsticks/eigen_jacobians.cpp
	@mkdir -p $(@D)
	$(call step,CXX,$<) $(CXX) $(EIGEN:-I%=-isystem %) -DNDEBUG -O3 -march=native -fno-math-errno \
	    -fno-exceptions $(CPPFLAGS) -MMD -MP -c $< -o $@

# exp and its gradient in PyTorch and JAX, beside roma, pypose and jaxlie; then the plot of errors.
.PHONY: bench-gradients
bench-gradients: python build/peers/large-installed
	@$(TIME_PYTHON) bench/python_gradients.py
	@$(TIME_PYTHON) bench/python_gradient_errors.py $(BUILD)/gradients.svg
