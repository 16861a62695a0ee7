"""The manual, the manual pages and the completion agree with the programs."""

import json
import re
import subprocess

import workspace
from workspace import BIN, ROOT

PAGES = {
    "cminus": "cminus.md",
    "tm": "simulator.md",
    "cminus-golden": "golden.md",
    "cminus-lab": "lab.md",
    "cminus-fuzz": "fuzzing.md",
    "cminus-reduce": "fuzzing.md",
}
OPTION = r"(?<![\w-])--[a-z][a-z-]*"


class Manual(workspace.Workspace):
    def options(self, program: str) -> set[str]:
        synopses = re.findall(r"^  (-\S+(?: -\S+)?)", self.program(program, "--help").stdout, re.MULTILINE)
        return set(re.findall(OPTION, " ".join(synopses)))

    def complete(self, line: str) -> list[str]:
        script = """source "$1"; COMP_LINE=$2; COMP_POINT=${#2}; read -ra words <<<"$2."
                    COMP_CWORD=$((${#words[@]} - 1)); _cminus_complete "${words[0]}" "" "${words[-2]}"
                    echo "${COMPREPLY[@]}" """
        arguments = ["bash", "-c", script, "-", str(ROOT / "packaging/completion.bash"), "./" + line]
        return subprocess.run(arguments, cwd=BIN, capture_output=True, text=True, check=True).stdout.split()

    def test_each_page_lists_exactly_the_options_of_its_programs(self) -> None:
        for page in set(PAGES.values()):
            with self.subTest(page):
                real = {option for program in PAGES if PAGES[program] == page for option in self.options(program)}
                first_cells = re.findall(r"^\| (`-.*?) \|", (ROOT / "docs" / page).read_text(), re.MULTILINE)
                listed = set(re.findall(OPTION, " ".join(first_cells)))
                self.assertEqual(listed | {"--help", "--version"}, real)

    def test_commands_in_the_manual_use_real_options(self) -> None:
        real = {program: self.options(program) for program in PAGES}
        command = re.compile(rf"(?:^|[\s`/(])({'|'.join(PAGES)}) ([^`|()\n]*)")
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            for program, rest in command.findall(page.read_text()):
                unquoted = re.sub(r"'[^']*'?|\"[^\"]*\"?|(-p |--pipeline.)\S+| -- .*|#.*", "", rest)
                self.assertLessEqual(set(re.findall(OPTION, unquoted)), real[program], f"{page.name}: {program} {rest}")

    def test_manual_pages_have_every_option(self) -> None:
        for program in PAGES:
            page = (BIN.parent / "packaging" / f"{program}.1").read_text().replace("\\-", "-")
            tags = " ".join(re.findall(r"^\.TP\n\\fB(.*)", page, re.MULTILINE))
            self.assertEqual(set(re.findall(OPTION, tags)), self.options(program))

    def test_completion_knows_options_choices_and_passes(self) -> None:
        passes = [row["name"] for row in json.loads(self.program("cminus", "--list-passes", "--format=json").stdout)]
        self.assertEqual(self.complete("cminus --disable="), passes)
        self.assertEqual(self.complete("cminus --dump-after=scan,typec"), ["scan,typecheck"])
        self.assertEqual(self.complete("cminus --lang mi"), ["michigan"])
        self.assertEqual(self.complete("tm --max"), ["--max-steps="])
        self.assertEqual(self.complete("cminus-lab ab"), ["ablate"])
        self.assertEqual(self.complete("cminus-lab search --goal=si"), ["size"])
        self.assertEqual(self.complete("cminus gc"), [])
