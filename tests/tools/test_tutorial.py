"""The commands of the tutorial and the README print what those show, and the manual's samples of IR run."""

import os
import re
import shutil
import subprocess

import workspace
from workspace import BIN, ROOT


def code_blocks(page: str) -> list[tuple[str, str]]:
    """The language and the text of each, but for the one that builds the project."""
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "docs/reference" / page).read_text(), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in blocks if not text.startswith("tools/quickstart")]


class Tutorial(workspace.Workspace):
    def run_commands_of(self, page: str, quoted_files: dict[str, str]) -> list[str]:
        """A block is commands, a quotation from the file for its language, or what the block before it prints."""
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        blocks = code_blocks(page)
        mark = "end of a block"
        script = "".join((text if language == "sh" else "") + f"echo {mark}\n" for language, text in blocks)
        result = subprocess.run(["bash", "-e", "-c", script], cwd=self.folder, stdin=subprocess.DEVNULL,
                                env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"},
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stdout)

        outputs = result.stdout.split(mark + "\n")
        for index, (language, text) in enumerate(blocks):
            if language in quoted_files:
                self.assertIn(text, self.read(quoted_files[language]))
            elif language != "sh":
                self.assertLessEqual(set(text.splitlines()), set(outputs[index - 1].splitlines()), outputs[index - 1])
        return outputs

    def test_the_readme(self) -> None:
        outputs = self.run_commands_of("../../README.md", {"c": "examples/gcd.cm"})
        self.assertEqual(outputs[0].splitlines().count("21"), 2)

    def test_the_tutorial(self) -> None:
        outputs = self.run_commands_of("tutorial.md", {"python": "examples/reuse.py"})
        steps = re.search(r"^ *tally +(\d+) +(\d+)", outputs[-2], re.MULTILINE)
        assert steps, outputs[-2]
        self.assertLess(int(steps[2]), int(steps[1]))

    def test_the_samples_of_ir_run(self) -> None:
        for page, printed in {"ir.md": "1\n4\n9\n", "json.md": "42\n"}.items():
            self.write("sample", next(text for language, text in code_blocks(page) if language != "sh"))
            self.assertEqual(self.program("cminus", "--run", "sample").stdout, printed)
