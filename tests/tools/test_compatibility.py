"""What released versions wrote and accepted still works, and files from the future are refused."""

import csv
import json
import shlex
import subprocess
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import workspace
from classroom import HAS_GRADER
from workspace import BIN, DOUBLE, ROOT

RELEASES = sorted(path for path in (ROOT / "tests/compatibility").iterdir() if path.is_dir())

# The input, the arguments and the exit status of each stored program.
RUNS: dict[str, tuple[str, list[str], int]] = {
    "classic": ("5 3 9 1 7 2", [], 0),
    "extended32": ("2.5 x", [], 0),
    "extended64": ("", ["two words", "40"], 7),
    "matrix": ("3 0x1.8p1", [], 12),
    "doubles": ("", [], 0),
    "halves": ("7", [], 0),
}


def json_keys(value: Any, path: str = "") -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from json_keys(item, path + "[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from json_keys(item, f"{path}.{key}")


def keys_of(output: str) -> set[str]:
    """The names by which a script finds its way in JSON, XML or CSV."""
    if output.startswith("<?xml"):
        return {f"{node.tag}@{key}" for node in ElementTree.fromstring(output).iter() for key in node.attrib}
    if output.startswith(("{", "[")):
        return set(json_keys(json.loads(output)))
    return {f"{index}:{name}" for index, name in enumerate(next(csv.reader(output.splitlines())))}


class Releases(workspace.Workspace):
    def run_stored(self, file: Path, text: str, arguments: list[str]) -> "subprocess.CompletedProcess[bytes]":
        program = BIN / ("tm" if file.suffix == ".tm" else "cminus")
        return subprocess.run([program, "--run", file, "--", *arguments], input=text.encode(), capture_output=True,
                              check=False)

    def stored(self, pattern: str) -> list[Path]:
        files = [file for release in RELEASES for file in sorted(release.glob(pattern))]
        self.assertNotEqual(files, [])
        return files

    def test_code_and_dumps_run_as_they_did(self) -> None:
        for file in self.stored("programs/*"):
            with self.subTest(file.name):
                name = file.name.split(".")[0]
                text, arguments, status = RUNS[name]
                result = self.run_stored(file, text, arguments)
                printed = (file.parents[1] / "golden" / f"{name}.stdout").read_bytes()
                self.assertEqual((result.returncode, result.stdout, result.stderr), (status, printed, b""))

    def test_their_faults_still_name_the_source_line(self) -> None:
        for file in self.stored("programs/classic.*"):
            with self.subTest(file.name):
                result = self.run_stored(file, "5 3 9 1 7 -1", [])
                self.assertEqual(result.returncode, 3)
                self.assertRegex(result.stderr, rb"classic\.cm:21: run-time error: .*subscript")

    def test_golden_folders_pass(self) -> None:
        for folder in self.stored("golden"):
            tests = len(list(folder.rglob("*.stdout")))
            self.assertEqual(self.program("cminus-golden", str(folder)).stdout, f"{tests} passed\n")

    def test_profiles_open(self) -> None:
        for profile in self.stored("profiles/*.profile"):
            source = next(profile.parents[1].glob(f"golden/{profile.stem}.sy"))
            text, _, status = RUNS[profile.stem]
            result = self.program("cminus", "--run", f"--profile-use={profile}", str(source), input=text, status=status)
            self.assertEqual(result.stdout, source.with_suffix(".stdout").read_text())

    def test_python_passes_work(self) -> None:
        for folder in self.stored("passes"):
            source = folder.parent / "golden/matrix.sy"
            text, _, status = RUNS["matrix"]
            result = self.program("cminus", "--run", "--remarks=exec", "--exec-timeout=120", str(source),
                                  f"--insert-after=to-ssa=exec:python3 -B {folder}/loops.py",
                                  f"--allocator=exec:python3 -B {folder}/allocate.py", input=text, status=status)
            self.assertEqual(result.stdout, source.with_suffix(".stdout").read_text())
            self.assertIn("remark: depth 1", result.stderr)

    @unittest.skipUnless(HAS_GRADER, "this build has no cminus-grade")
    def test_a_class_gets_the_same_grades(self) -> None:
        for folder in self.stored("class"):
            self.program("cminus-grade", f"{folder}/suite", f"{folder}/submissions", "-o", "out", "--no-sandbox")
            stored_keys = keys_of((folder / "results.json").read_text())
            self.assertEqual(stored_keys - keys_of(self.read("out/copier/results.json")), set())
            self.assertEqual(self.read("out/grades.csv"), (folder / "grades.csv").read_text())

    def test_options_and_passes_are_accepted(self) -> None:
        for file in self.stored("commands.txt"):
            for line in file.read_text().splitlines():
                words = shlex.split(line, comments=True)
                if words and (HAS_GRADER or words[0] != "cminus-grade"):
                    with self.subTest(line):
                        self.program(*words)

    def test_passes_that_left_a_level_can_still_be_looked_at(self) -> None:
        self.write("double.cm", DOUBLE)
        for name in ("simplify-exit-tests", "return-early", "skip-jumps.2"):
            with self.subTest(name):
                self.assertIn(f"after {name}", self.program("cminus", "double.cm", f"--dump-after={name}").stdout)
                self.assertIn("function", self.program("cminus", "double.cm", f"--stop-after={name}", "-o-").stdout)

    def test_outputs_keep_their_keys(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        self.write("t/wrong.cm", DOUBLE)
        self.write("t/wrong.stdout", "41\n")
        self.write("twice.cm", "int x; int x;\n")
        for file in self.stored("outputs.json"):
            for command, promised in json.loads(file.read_text()).items():
                with self.subTest(command):
                    result = self.program(*shlex.split(command), status=promised["status"])
                    output = result.stdout or result.stderr
                    output = self.read("out.xml") if "out.xml" in command else output
                    self.assertEqual(set(promised["keys"].split()) - keys_of(output), set())


class Future(workspace.Workspace):
    def test_a_newer_format_is_refused_for_its_version_whatever_follows(self) -> None:
        for program, name, text in [
            ("tm", "new.tm", "*! tm-format 99 vector 128\n0: VADD 1,2,3\n"),
            ("cminus", "new.tac", 'tac 99 wide\n~~ " $\n'),
            ("cminus", "new.ssa", 'ssa 99 wide\n~~ " $\n'),
            ("cminus", "new.mir", 'mir 99 wide\n~~ " $\n'),
            ("cminus", "new.json", '{"ir": "ssa", "version": 99, "functions": {"main": 1}}'),
            ("cminus-golden", "new.cm", "// status: any\n// golden-format: 99\n"),
        ]:
            with self.subTest(name):
                self.write(name, text)
                result = self.program(program, name, status=1)
                self.assertRegex(result.stdout + result.stderr, r"\A.*format version 99.* up to version \d")
