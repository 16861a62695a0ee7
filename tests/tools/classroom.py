"""What the tests of cminus-grade share: a small suite, and mock compilers that know its programs by heart."""

import csv
import subprocess
import unittest

import workspace
from workspace import BIN, DOUBLE

HAS_GRADER = (BIN / "cminus-grade").exists()
COMPILER = "--compiler=./cc {source} {output}"

DOUBLE_TM = "0: IN 0,0,0\n1: ADD 0,0,0\n2: OUT 0,0,0\n3: HALT 0,0,0"
WRITE_DOUBLE = f"echo '{DOUBLE_TM}' >\"$2\""
HALT = "echo '0: HALT 0,0,0' >\"$2\""
DETECT = "echo '0: LDC 0,-1000000(0)\n1: OUT 0,0,0' >\"$2\""


def mock(valid=WRITE_DOUBLE, invalid="exit 1", faulty=DETECT):
    """A compiler that does these things with the suite's three programs."""
    return (f'#!/bin/sh\nif grep -q undeclared "$1"; then {invalid}\nelif grep -q "a\\[" "$1"; then {faulty}\n'
            f"else {valid}\nfi\n")


@unittest.skipUnless(HAS_GRADER, "this build has no cminus-grade")
class Classroom(workspace.Workspace):
    confinement = ["--no-sandbox"]

    def setUp(self):
        super().setUp()
        self.write("suite/double.cm", DOUBLE)
        self.write("suite/double.stdout", "42\n")

    def add_refusal_and_fault(self):
        self.write("suite/refuse.cm", "/* status: 1 */\nvoid main(void) { undeclared = 1; }\n")
        self.write("suite/refuse.stderr", "refuse.cm:2:19: error: 'undeclared' is not declared\n")
        self.write("suite/stray.cm", "/* status: 3 */\nvoid main(void) { int a[2]; a[0 - 1] = 1; output(7); }\n")
        self.write("suite/stray.stderr", "stray.cm:2: run-time error: array subscript out of range\n")

    def grade(self, *options, status=0):
        result = self.program("cminus-grade", "suite", "class", "-o", "out", *self.confinement, *options, status=status)
        return result.stdout + result.stderr

    def rows(self):
        with open(self.folder / "out/grades.csv", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    def scores(self):
        return {student: float(row["score"]) for student, row in self.rows().items()}

    def page(self, student):
        return self.read(f"out/{student}/index.html")


def can_confine():
    try:
        command = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "--proc", "/proc", "true"]
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False
