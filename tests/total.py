"""Adds up the JUnit reports of the test programs: total.py REPORT...

It names each test that was skipped, and fails if a test failed or a report is missing.
"""

import re
import sys
from collections import Counter
from pathlib import Path


def outcomes(report: Path) -> Counter[str]:
    if not report.exists():
        print(f"{report.stem}: the tests did not run")
        return Counter(failed=1)
    counts: Counter[str] = Counter()
    # Criterion does not escape the message of a failure, so an XML parser may refuse its report.
    for case in report.read_text(errors="replace").split("<testcase")[1:]:
        failed = "<failure" in case or "<error" in case
        outcome = "failed" if failed else "skipped" if "<skipped" in case else "passed"
        if outcome != "passed":
            name = re.findall(r' name="([^"]*)"', case)[0]
            print(f"{outcome} in {report.stem}: {name}")
        counts[outcome] += 1
    return counts


def main() -> int:
    total = sum((outcomes(Path(name)) for name in sys.argv[1:]), Counter[str]())
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
