"""Adds up the JUnit reports of the test programs: total.py REPORT...

It names each test that was skipped, and fails if a test failed or a report is missing.
"""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(report: Path) -> Counter[str]:
    if not report.exists():
        print(f"{report.stem}: the tests did not run")
        return Counter(failed=1)
    counts: Counter[str] = Counter()
    for case in ElementTree.parse(report).iter("testcase"):
        marks = {child.tag for child in case}
        outcome = "failed" if marks & {"failure", "error"} else "skipped" if "skipped" in marks else "passed"
        if outcome != "passed":
            print(f"{outcome} in {report.stem}: {case.get('name')}")
        counts[outcome] += 1
    return counts


def main() -> int:
    total = sum((outcomes(Path(name)) for name in sys.argv[1:]), Counter[str]())
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
