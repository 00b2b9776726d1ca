"""Settings that make the tests quick and the same on every run."""

import os
import tempfile

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir

# Compiling clifford's kernels would take longer than all the tests together.
os.environ["NUMBA_DISABLE_JIT"] = "1"

_scratch = tempfile.TemporaryDirectory()
set_hypothesis_home_dir(_scratch.name)
hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")
