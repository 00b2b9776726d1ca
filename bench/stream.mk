bench-stream: $(BUILD)/spinlift
