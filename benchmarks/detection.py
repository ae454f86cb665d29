"""How well `detect_language` names the conformance programs of three or more lines.

Usage: detection.py FOLDER [-v], where the folder holds LANGUAGE-*.jsonl suites. Fails below the floors.
"""

import json
import sys
from collections import Counter
from pathlib import Path

from quintet import detect_language

LEAST_RIGHT, MOST_WRONG = 98, 0.3  # percent


def main() -> None:
    outcomes: Counter[str] = Counter()
    for path in sorted(Path(sys.argv[1]).glob("*.jsonl")):
        language = path.stem.partition("-")[0]
        for case in map(json.loads, path.read_text(encoding="utf-8").split("\n")[:-1]):
            if len(case["source"].strip().splitlines()) >= 3:
                named = detect_language(case["source"])
                outcomes["right" if named == language else "wrong" if named else "unsure"] += 1
                if named != language and "-v" in sys.argv:
                    print(f"--- {path.stem} {case['id']}: {named}\n{case['source'].strip()[:200]}")
    total = outcomes.total()
    right, wrong = (100 * outcomes[outcome] / total for outcome in ("right", "wrong"))
    print(f"detection of {total} programs: {right:.2f}% right, {wrong:.2f}% wrong, {outcomes['unsure']} unsure")
    sys.exit(right < LEAST_RIGHT or wrong > MOST_WRONG)


if __name__ == "__main__":
    main()
