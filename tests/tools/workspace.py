"""What the tests of the tools share: a temporary folder, and the built programs to run in it."""

import os
import random
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CMINUS_BIN", ROOT / "build/release/bin")).resolve()

DOUBLE = "/* input: 21 */\nvoid main(void) { output(2 * input()); }\n"
GOOD_COMPILER = shlex.quote(str(BIN / "cminus")) + " -O0 {source} -o {output}"
NATIVE_TARGETS = ["x86-64", "riscv64", "llvm"]


def with_random_counts(profile: str, chance: random.Random, counts: list[int]) -> str:
    """The profile, with each count of calls or branches drawn from `counts`."""
    return re.sub(r"(?<=calls )\d+|(?<=counts )\d+|(?<=, )\d+", lambda _: str(chance.choice(counts)), profile)


class Workspace(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        if text.startswith("#!"):
            path.chmod(0o755)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def program(self, name: str, *arguments: str, status: int = 0,
                input: str = "") -> "subprocess.CompletedProcess[str]":
        """Runs one of the built programs, and checks its exit status."""
        return self.execute([str(BIN / name), *arguments], status, input)

    def shell(self, script: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        """The same for a script, which finds the built programs in its PATH."""
        return self.execute(["bash", "-c", f"PATH={shlex.quote(str(BIN))}:$PATH; {script}"], status, "")

    def execute(self, command: list[str], status: int, input: str) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run(command, cwd=self.folder, input=input, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def compiler_that_writes(self, name: str, code: str) -> str:
        """A command for --compiler that gives this TM code, whatever the source."""
        self.write(name, f"#!/bin/sh\necho '{code}' >\"$2\"\n")
        return f"./{name} {{source}} {{output}}"
