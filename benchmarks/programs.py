"""Whole programs against the same job in plain Python, and at the prompt against the file.

Usage: programs.py [LANGUAGE ...] [--folder FOLDER] [--runs N]. Each NAME.py in the folder, at any depth, is the
baseline for the programs of the same name beside it.
"""

import argparse
import statistics
import sys
from pathlib import Path

from measuring import QUINTET, ratio, run

from quintet.interpreter.frame.languages import LANGUAGES, find_language


def measure(program: Path, runs: int) -> tuple[float, float]:
    python, file = [sys.executable, program.with_suffix(".py")], [QUINTET, program]
    if run(file) != run(python):
        sys.exit(f"{program} does not print what the Python program does")
    # The API compiles as the prompt does: later entries may still use and change every name.
    entry = "import sys, quintet; quintet.Session(sys.argv[1]).run(open(sys.argv[2], encoding='utf-8').read())"
    language = next(language.name for language in LANGUAGES if program.suffix in language.extensions)
    prompt = [sys.executable, "-c", entry, language, program]
    return ratio(lambda: run(file), lambda: run(python), runs), ratio(lambda: run(prompt), lambda: run(file), runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*")
    parser.add_argument("--folder", type=Path, default=Path(__file__).with_name("programs"))
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for language in [*map(find_language, options.languages)] or LANGUAGES:
        paths = sorted(options.folder.rglob(f"*{language.extensions[0]}"))
        results = {
            path.parent.name if path.stem == "main" else path.stem: measure(path, options.runs) for path in paths
        }
        for column, title in enumerate(("file / Python", "prompt / file")):
            mean = statistics.geometric_mean(pair[column] for pair in results.values())
            details = ", ".join(f"{name} {pair[column]:.2f}" for name, pair in results.items())
            print(f"{language.name:9} {title} {mean:.2f}: {details}", flush=True)


if __name__ == "__main__":
    main()
