"""Replays recorded console sessions: each NAME.session here, on NAME.tm, and the one in the manual.

To record them again after a deliberate change, run this with CMINUS_UPDATE=1.
"""

import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path

import workspace
from workspace import BIN, ROOT

BANNER = "TM  simulation (enter h for help)...\n"
PROMPT = r"(?:Enter command: |Enter value for \w+ instruction: )"


def replay(program: Path, transcript: str) -> str:
    """Types what follows each prompt, and gives the session as a terminal would have shown it."""
    typed = re.findall(rf"^{PROMPT}(.*\n)", transcript, re.MULTILINE)
    result = subprocess.run([BIN / "tm", program], input="".join(typed), capture_output=True, text=True, check=True)
    return re.sub(PROMPT, lambda prompt: prompt[0] + typed.pop(0), result.stdout).removeprefix(BANNER) + result.stderr


def without_addresses(transcript: str) -> str:
    """Leaves out what changes whenever the compiler's code does."""
    return re.sub(r"(?m)^ +\d+: .*|(address|[wW]ord) \d+|step \d+ \(\d+", "#", transcript)


class Transcripts(workspace.Workspace):
    maxDiff = None

    def check(self, program: Path, record: Path, transcript: str, view: Callable[[str], str] = str) -> None:
        actual = replay(program, transcript)
        if os.environ.get("CMINUS_UPDATE"):
            record.write_text(record.read_text().replace(transcript, actual))
        else:
            self.assertEqual(view(actual), view(transcript))

    def test_recorded_sessions(self) -> None:
        records = sorted(Path(__file__).resolve().parent.glob("*.session"))
        self.assertTrue(records)
        for record in records:
            with self.subTest(record.name):
                self.check(record.parent / (record.name.split(".")[0] + ".tm"), record, record.read_text())

    def test_the_session_in_the_manual(self) -> None:
        page = ROOT / "docs/reference/debugger.md"
        blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL))
        self.write("sum.cm", blocks["c"])
        self.program("cminus", "-O0", "sum.cm")
        self.check(self.folder / "sum", page, blocks["console"], without_addresses)
