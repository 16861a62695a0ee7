"""What the two speed benchmarks share: the programs, their form as C, and the timing of a command."""

import re
import resource
import subprocess
import sys
from pathlib import Path
from typing import Optional, Union

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "build/release/bin"
AS_C = """#include <stdbool.h>
#include <stdio.h>
static int input(void) { int x = 0; scanf("%d", &x); return x; }
static void output(int x) { printf("%d\\n", x); }
#define main entry
#include "program.cm"
#undef main
int main(void) { entry(); }
"""
Command = list[Union[str, Path]]
GCC: Command = ["gcc", "-w", "-fwrapv", "-fno-builtin"]


def directive(source: Path, name: str) -> str:
    found = re.search(rf"(?<![\w-]){name}:(.*?)(?:\*/|$)", source.read_text(), re.MULTILINE)
    return found[1] if found else ""


def benchmarks() -> list[Path]:
    """Those that are also C: only they have a large input."""
    return [each for each in sorted(ROOT.glob("tests/bench/*.cm")) if directive(each, "large-input")]


def write_with_c_wrapper(text: str, folder: Path) -> tuple[Path, Path]:
    source, wrapper = folder / "program.cm", folder / "native.c"
    source.write_text(text)
    wrapper.write_text(AS_C)
    return source, wrapper


def run(command: Command, given: str = "") -> "subprocess.CompletedProcess[str]":
    result = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    return result


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def best_time(command: Command, runs: int, given: str = "", expected: Optional[str] = None) -> float:
    times = []
    for _ in range(runs):
        start = processor_seconds()
        printed = run(command, given).stdout
        times.append(processor_seconds() - start)
        if expected is not None and printed != expected:
            sys.exit(f"{' '.join(map(str, command))} and gcc's program print different things")
    return min(times)
