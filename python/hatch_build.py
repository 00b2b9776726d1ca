"""Lets pip build the package: this hook has make build the extension, and adds it to the wheel."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def prepare_editable(sources: Path, extension: Path) -> None:
    """Puts the extension beside the sources, and links the package into a folder of its own.

    That folder goes on the path. Its parent would also expose `tests` and `extension` as modules.
    """
    beside_sources, link = sources / "spinlift" / extension.name, sources / ".editable/spinlift"
    # Replacing the file, not rewriting it, spares a running Python that has it loaded.
    beside_sources.unlink(missing_ok=True)
    shutil.copy(extension, beside_sources)
    link.parent.mkdir(exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to("../spinlift")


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
        # A make that runs pip cannot share its jobs with this one, which so counts as the first.
        environment = {**os.environ, "MAKELEVEL": "0"}
        goals = ["python-headers", extension]
        if subprocess.run([*make, *goals], cwd=self.root, env=environment, check=False).returncode:
            sys.exit("spinlift was not built; the cause is above")
        if version == "editable":
            prepare_editable(Path(self.root, "python"), Path(self.root, extension))
        else:
            build_data["force_include"][extension] = "spinlift/_core.abi3.so"
        build_data["pure_python"] = False
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"cp311-abi3-{platform}"
