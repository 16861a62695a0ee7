"""Includes point one way, and a pass includes no other pass."""

import re
import unittest
from pathlib import Path

from workspace import ROOT

LAYERS = ["support", "tm", "ir", "passes", "driver", "tools"]


def includes() -> list[tuple[Path, Path]]:
    """Each source file with each project file that it includes, both from the root."""
    files = [file for layer in LAYERS for file in (ROOT / layer).rglob("*.[ch]pp")]
    return [(file.relative_to(ROOT), Path(included)) for file in files
            for included in re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE)]


class Layers(unittest.TestCase):
    def test_includes_point_one_way(self) -> None:
        self.assertGreater(len(includes()), 0)
        upward = [f"{file} includes {included}" for file, included in includes()
                  if included.parts[0] not in LAYERS[:LAYERS.index(file.parts[0]) + 1]]
        self.assertEqual(upward, [])

    def test_no_pass_includes_a_pass(self) -> None:
        rows = "".join(table.read_text() for table in (ROOT / "passes").rglob("*.def"))
        functions = re.findall(r'^PASS\(\s*"?[\w-]+"?,\s*(\w+)', rows, re.MULTILINE)
        self.assertGreater(len(functions), 0)
        definition = re.compile(rf"^\S.* ({'|'.join(functions)})\([^;{{]*Context&[^;{{]*\) {{", re.MULTILINE)
        passes = {file.relative_to(ROOT).with_suffix("") for file in (ROOT / "passes").rglob("*.cpp")
                  if definition.search(file.read_text())}
        self.assertGreater(len(passes), 0)
        sideways = [f"{file} includes {included}" for file, included in includes()
                    if file.with_suffix("") in passes and included.with_suffix("") in passes - {file.with_suffix("")}]
        self.assertEqual(sideways, [])
