"""Runs the examples of the manual: examples.py BUILD PAGE...

A console block holds `$ command` lines, each followed by its output. The commands of a page share
a scratch folder, with docs/examples/ in it as examples/. Numbers may differ by rounding. A C block
that has a main() must build without warnings and succeed.

A pycon block is a doctest, and the blocks of a page share their variables. A python block must
succeed. These, and `python` in a console block, use the package in BUILD/python and the peers that
`make python build/peers/installed` prepares.
"""

import doctest
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

BLOCK = re.compile(r"^```(console|c|pycon|python)\n(.*?)^```", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
NUMBER = re.compile(r"((?:[-+] ?)?(?<![\w.])\d+\.?\d*(?:e[-+]\d+)?)")
ROUNDING = 1e-9
PEERS = Path("build/peers/bin").absolute()


def matches(got: str, expected: str) -> bool:
    """Splitting at the numbers leaves them in the odd places."""
    ours, theirs = NUMBER.split(got), NUMBER.split(expected)
    if ["".join(part.split()) for part in ours[::2]] != ["".join(part.split()) for part in theirs[::2]]:
        return False
    return all(
        math.isclose(float(a.replace(" ", "")), float(b.replace(" ", "")), rel_tol=ROUNDING, abs_tol=ROUNDING)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def run(command: str, folder: Path, build: Path) -> tuple[int, str]:
    environment = {
        **os.environ,
        "PATH": f"{build}:{PEERS}:/usr/bin:/bin",
        "LD_LIBRARY_PATH": str(build),
        "PYTHONPATH": str(build / "python"),
    }
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, env=environment, text=True, timeout=120,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )
    return done.returncode, done.stdout


class RoundingChecker(doctest.OutputChecker):
    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        return matches(got, want)


def run_doctest(session: Path) -> int:
    """Runs in the interpreter that has the package, since this script calls itself there."""
    test = doctest.DocTestParser().get_doctest(session.read_text(), {}, "the session", None, 0)
    return doctest.DocTestRunner(RoundingChecker()).run(test).failed


def python_fault(arguments: str, source: str, folder: Path, build: Path) -> str:
    (folder / "example.py").write_text(source)
    status, got = run(f"'{PEERS}/python' {arguments} example.py", folder, build)
    return f"a Python example ends with status {status}\n{got}" if status else ""


def faults(page: Path, folder: Path, build: Path) -> Iterator[str]:
    """Yields, for each example, what is wrong with it or an empty string."""
    blocks = BLOCK.findall(page.read_text())
    if session := "\n".join(body for language, body in blocks if language == "pycon"):
        yield python_fault(f"'{Path(__file__).resolve()}' --doctest", session, folder, build)
    for language, body in blocks:
        if language == "python":
            yield python_fault("", body, folder, build)
        elif language == "console":
            parts = COMMAND.split(body)
            for command, expected in zip(parts[1::2], parts[2::2], strict=True):
                _, got = run(command, folder, build)
                yield "" if matches(got, expected) else f"$ {command}\n{got}but the page has\n{expected}"
        elif language == "c" and "main(" in body:
            (folder / "example.c").write_text(body)
            flags = f"-std=c11 -Wall -Wextra -Werror -I'{build}/include' -L'{build}' -lspinlift -lm"
            status, got = run(f"cc example.c {flags} -o example && ./example", folder, build)
            yield f"a C example ends with status {status}\n{got}" if status else ""


def main() -> int:
    if sys.argv[1] == "--doctest":
        return min(1, run_doctest(Path(sys.argv[2])))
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
