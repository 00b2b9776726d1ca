"""Runs the examples of the manual: examples.py BUILD PAGE...

A console block holds `$ command` lines, each followed by its output. The commands of a page share
a scratch folder, with docs/examples/ in it as examples/. Numbers may differ by rounding. A C block
that has a main() must build without warnings and succeed.
"""

import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

BLOCK = re.compile(r"^```(console|c)\n(.*?)^```", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
NUMBER = re.compile(r"((?:[-+] ?)?(?<![\w.])\d+\.?\d*(?:e[-+]\d+)?)")
ROUNDING = 1e-9


def matches(got: str, expected: str) -> bool:
    """Splitting at the numbers leaves them in the odd places."""
    ours, theirs = NUMBER.split(got), NUMBER.split(expected)
    if ["".join(part.split()) for part in ours[::2]] != ["".join(part.split()) for part in theirs[::2]]:
        return False
    return all(
        math.isclose(float(a.replace(" ", "")), float(b.replace(" ", "")), rel_tol=ROUNDING, abs_tol=ROUNDING)
        for a, b in zip(ours[1::2], theirs[1::2])
    )


def run(command: str, folder: Path, build: Path) -> tuple[int, str]:
    environment = {**os.environ, "PATH": f"{build}:/usr/bin:/bin", "LD_LIBRARY_PATH": str(build)}
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, env=environment, text=True, timeout=120,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )
    return done.returncode, done.stdout


def faults(page: Path, folder: Path, build: Path) -> Iterator[str]:
    """Yields, for each example, what is wrong with it or an empty string."""
    for language, body in BLOCK.findall(page.read_text()):
        if language == "console":
            parts = COMMAND.split(body)
            for command, expected in zip(parts[1::2], parts[2::2]):
                _, got = run(command, folder, build)
                yield "" if matches(got, expected) else f"$ {command}\n{got}but the page has\n{expected}"
        elif "main(" in body:
            (folder / "example.c").write_text(body)
            flags = f"-std=c11 -Wall -Wextra -Werror -I'{build}/include' -L'{build}' -lspinlift -lm"
            status, got = run(f"cc example.c {flags} -o example && ./example", folder, build)
            yield f"a C example ends with status {status}\n{got}" if status else ""


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    passed = failed = 0
    for page in map(Path, sys.argv[2:]):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree("docs/examples", Path(folder) / "examples")
            for fault in faults(page, Path(folder), build):
                if fault:
                    print(f"{page}: {fault}")
                failed += bool(fault)
                passed += not fault
    print(f"examples: {passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
