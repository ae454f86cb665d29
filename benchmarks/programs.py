"""Whole programs against the same job in plain Python, in both tiers, and at the prompt against the file.

Usage: programs.py [LANGUAGE ...] [--folder FOLDER] [--runs N]. Each NAME.py in the folder, at any depth, is the
baseline for the programs of the same name beside it.
"""

import argparse
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

from measuring import QUINTET, run, seconds

from quintet.interpreter.frame.languages import LANGUAGES, Language, find_language

TITLES = ("Python tier / Python", "native tier / Python", "prompt / file")
# The API compiles as the prompt does: later entries may still use and change every name.
ENTRY = "import sys, quintet; quintet.Session(sys.argv[1]).run(open(sys.argv[2], encoding='utf-8').read())"


def one_run(program: Path, language: Language) -> tuple[float, ...]:
    outputs = set()

    def timed(command: Sequence[str | Path], tier: str) -> float:
        return seconds(lambda: outputs.add(run(command, QUINTET_NATIVE=tier)))

    python = timed([sys.executable, program.with_suffix(".py")], "off")
    plain, native = timed([QUINTET, program], "off"), timed([QUINTET, program], "on")
    prompt = timed([sys.executable, "-c", ENTRY, language.name, program], "on")
    if len(outputs) > 1:
        sys.exit(f"{program} does not print what the Python program does")
    return plain / python, native / python, prompt / native


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*")
    parser.add_argument("--folder", type=Path, default=Path(__file__).with_name("everyday"))
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for language in [*map(find_language, options.languages)] or LANGUAGES:
        results = {}
        for path in sorted(options.folder.rglob(f"*{language.extensions[0]}")):
            runs = [one_run(path, language) for _ in range(options.runs)]
            name = path.parent.name if path.stem == "main" else path.stem
            results[name] = [statistics.median(column) for column in zip(*runs, strict=True)]
        for column, title in enumerate(TITLES):
            mean = statistics.geometric_mean(ratios[column] for ratios in results.values())
            details = ", ".join(f"{name} {ratios[column]:.2f}" for name, ratios in results.items())
            print(f"{language.name:9} {title} {mean:.2f}: {details}", flush=True)


if __name__ == "__main__":
    main()
