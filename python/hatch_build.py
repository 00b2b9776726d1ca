"""Lets pip build the package: this hook has make build the extension, and adds it to the wheel."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class MakeHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        build = os.environ.get("SPINLIFT_BUILD", "build")
        extension = f"{build}/python/spinlift/_core.abi3.so"
        if not shutil.which("make"):
            sys.exit(
                "spinlift is built by GNU Make. On Debian or Ubuntu, run: apt-get install make gcc "
                "python3-dev libopenblas-dev liblapacke-dev"
            )
        make = ["make", f"BUILD={build}", f"PYTHON={sys.executable}"]
        for goal in (["python-headers"], [f"-j{os.cpu_count() or 1}", extension]):
            if subprocess.run([*make, *goal], cwd=self.root, check=False).returncode:
                sys.exit("spinlift was not built; the cause is above")
        if version == "editable":
            # Replacing the file, not rewriting it, spares a running Python that has it loaded.
            beside_sources = Path(self.root, "python/spinlift/_core.abi3.so")
            beside_sources.unlink(missing_ok=True)
            shutil.copy(Path(self.root, extension), beside_sources)
        else:
            build_data["force_include"][extension] = "spinlift/_core.abi3.so"
        build_data["pure_python"] = False
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"cp311-abi3-{platform}"
