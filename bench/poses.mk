# The yardsticks of poses get every advantage: -O3, and all that this processor has.

POSE_YARDSTICKS := $(BUILD)/obj/bench/yardsticks/eigen_poses.o
$(BUILD)/bench/poses: $(if $(EIGEN),$(POSE_YARDSTICKS))

$(POSE_YARDSTICKS): bench/yardsticks/eigen_poses.cpp
	@mkdir -p $(@D)
	$(call step,CXX,$<) $(CXX) $(EIGEN:-I%=-isystem %) -DNDEBUG -O3 -march=native -fno-math-errno \
	    -fno-exceptions $(CPPFLAGS) -MMD -MP -c $< -o $@
