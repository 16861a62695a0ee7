"""Every command of the course prints exactly what the course shows.

To record the outputs again after a deliberate change, run this with CMINUS_UPDATE=1, and then read the prose again.
"""

import os
import re
import shutil

import workspace
from workspace import ROOT

CHAPTERS = sorted((ROOT / "docs/course").glob("*.md"))
SESSION = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)


class Course(workspace.Workspace):
    maxDiff = None

    def replay(self, session):
        commands = re.findall(r"^\$ (.*)", session[1], re.MULTILINE)
        outputs = (self.shell(f"({command}) 2>&1; true").stdout for command in commands)
        return "```console\n" + "".join(f"$ {c}\n{o}" for c, o in zip(commands, outputs)) + "```"

    def test_the_commands_print_what_is_shown(self):
        shutil.copytree(ROOT / "examples/course", self.folder, dirs_exist_ok=True)
        for chapter in CHAPTERS:
            with self.subTest(chapter.name):
                actual = SESSION.sub(self.replay, chapter.read_text())
                if os.environ.get("CMINUS_UPDATE"):
                    chapter.write_text(actual)
                self.assertEqual(actual, chapter.read_text())

    def test_each_chapter_has_source_to_read_and_checked_exercises(self):
        numbered = [chapter.read_text() for chapter in CHAPTERS if chapter.name[0].isdigit()]
        self.assertGreaterEqual(len(numbered), 10)
        for text in numbered:
            self.assertRegex(text, r"\]\(\.\./\.\./\S+\.[ch]pp\)")
            self.assertGreaterEqual(text.partition("## Exercises")[2].count("```console"), 2)
