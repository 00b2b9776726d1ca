"""Checks that the code has a one-way order: layers.py ORDER OBJECT_FOLDER OBJECT...

Calls are read from the symbols of the objects, and includes from the sources. It is a fault if a
file uses a folder that comes later in ORDER, or if files call each other in a circle.
"""

import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

Uses = dict[Path, dict[Path, str]]  # for each file, the files that it uses and one example of each


def calls(object_folder: Path, objects: list[str]) -> Uses:
    listing = subprocess.check_output(["nm", "-g", "-A", "-P", *objects], text=True)
    home: dict[str, Path] = {}
    wanted: list[tuple[Path, str]] = []
    for line in listing.splitlines():
        place, symbol, kind = line.split()[:3]
        # A kernel has one object for each back end, such as tile_kernel.avx2.o.
        relative = Path(place).relative_to(object_folder)
        source = relative.with_name(relative.name.split(".")[0] + ".c")
        if kind == "U":
            wanted.append((source, symbol))
        else:
            home[symbol] = source
    uses: Uses = {}
    for source, symbol in wanted:
        if home.get(symbol, source) != source:
            uses.setdefault(source, {})[home[symbol]] = symbol
    return uses


def includes(order: list[Path]) -> Uses:
    uses: Uses = {}
    for source in {path for folder in order for path in folder.rglob("*.[ch]")}:
        for name in re.findall(r'^#include "(.+)"', source.read_text(), re.MULTILINE):
            for root in Path(), Path("cli"):
                if (root / name).exists():
                    uses.setdefault(source, {})[root / name] = "#include"
    return uses


def faults(order: list[Path], uses: Uses) -> Iterator[str]:
    for source, used in sorted(uses.items()):
        for target, example in used.items():
            unlisted = {source.parent, target.parent}.difference(order)
            if unlisted:
                yield f"{unlisted.pop()}/ has no place in the order"
            elif order.index(target.parent) > order.index(source.parent):
                yield f"{source} uses {target} ({example}), which comes later in the order"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        yield "a circle: " + " <- ".join(map(str, circle.args[1]))


def main() -> int:
    lines = Path(sys.argv[1]).read_text().splitlines()
    order = [Path(line) for line in lines if line and not line.startswith("#")]
    found = {*faults(order, calls(Path(sys.argv[2]), sys.argv[3:])), *faults(order, includes(order))}
    print("\n".join(sorted(found)) or "calls and includes run one way")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
