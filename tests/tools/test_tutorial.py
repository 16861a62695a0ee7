"""The commands of the tutorial and the README print what those show, and the manual's samples of IR run."""

import os
import re
import shlex
import shutil
import subprocess

import workspace
from workspace import BIN, ROOT


def code_blocks(page: str) -> list[tuple[str, str]]:
    """The language and the text of each, but for the one that builds the project."""
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "docs/reference" / page).read_text(), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in blocks if not text.startswith("tools/quickstart")]


class Tutorial(workspace.Workspace):
    def run_commands_of(self, page: str, quoted_files: dict[str, list[str]]) -> list[str]:
        """A block is commands, a quotation from a file for its language, or what the block before it prints."""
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
                self.assertIn(text, "".join(map(self.read, quoted_files[language])))
            elif language not in ("sh", "mir"):
                self.assertLessEqual(set(text.splitlines()), set(outputs[index - 1].splitlines()), outputs[index - 1])
        return outputs

    def test_the_readme(self) -> None:
        outputs = self.run_commands_of("../../README.md", {"c": ["examples/gcd.cm"]})
        self.assertEqual(outputs[0].splitlines().count("21"), 2)

    def test_the_tutorial(self) -> None:
        output = "".join(self.run_commands_of("tutorial.md", {"python": ["examples/reuse.py", "examples/unswitch.py"]}))
        for program in ["tally", "signed"]:
            steps = re.search(rf"^ *{program} +(\d+) +(\d+)", output, re.MULTILINE)
            assert steps, output
            self.assertLess(int(steps[2]), int(steps[1]))

    def test_the_page_on_machine_code(self) -> None:
        self.assertEqual(self.run_commands_of("machine-code.md", {})[0], "21\n" * 3)
        self.write("sample", dict(code_blocks("machine-code.md"))["mir"])
        self.assertEqual(self.program("cminus", "--run", "sample").stdout, "100\n")

    def test_the_page_on_python(self) -> None:
        a_pass, a_script = (text for language, text in code_blocks("python.md") if language == "python")
        self.write("pass.py", a_pass)
        self.write("script.py", a_script)
        self.write("double.cm", "void main(void) { output(input() * 2); }")
        result = self.program("cminus", "--passes=exec:python3 pass.py", "--remarks=exec", "--run", "double.cm",
                              input="4")
        self.assertEqual((result.stdout, result.stderr.count("this product is a sum")), ("8\n", 1))
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        printed = self.shell(f"PYTHONPATH={shlex.quote(str(ROOT / 'python'))} python3 -B script.py").stdout
        self.assertRegex(printed, r"-O0 21 \d+ \d+\n-O2 21 \d+ \d+\n\[<loop [\w.]+>\]\n")

    def test_the_samples_of_ir_run(self) -> None:
        for page, kind, printed in [("ir.md", "", "1\n4\n9\n"), ("json.md", "json", "42\n")]:
            self.write("sample", next(text for language, text in code_blocks(page) if language == kind))
            self.assertEqual(self.program("cminus", "--run", "sample").stdout, printed)
