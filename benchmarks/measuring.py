"""Timing helpers. Every figure is a ratio of two things measured side by side, so that the machine's speed cancels."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

QUINTET = str(Path(sys.executable).with_name("quintet"))
# Unbuffered output or missing bytecode would measure the environment instead.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")}


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def run(command: Sequence[str | Path], **variables: str) -> str:
    environment = ENVIRONMENT | variables
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL, env=environment)
    if done.returncode or done.stderr:
        sys.exit(f"{command} failed: {done.stderr[:500]}")
    return done.stdout


def ratio(work: Callable[[], object], baseline: Callable[[], object], runs: int = 3) -> float:
    return statistics.median(seconds(work) / seconds(baseline) for _ in range(runs))


def peak_memory(command: Sequence[str | Path]) -> int:
    """In the system's own unit. A small process starts it, since a child inherits its parent's peak."""
    probe = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(run([sys.executable, "-c", probe, *command]))
