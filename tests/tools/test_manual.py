"""The manual, the manual pages and the completion agree with the programs."""

import json
import re
import subprocess
from pathlib import Path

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
if (BIN / "cminus-grade").exists():
    PAGES["cminus-grade"] = "grading.md"
OPTION = r"(?<![\w-])--[a-z][a-z-]*"
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Manual(workspace.Workspace):
    def passes(self, target: str = "tm") -> list[str]:
        listed = self.program("cminus", "--list-passes", "--format=json", f"--target={target}").stdout
        return [row["name"] for row in json.loads(listed)]

    def passes_of_any_target(self) -> set[str]:
        return {name for target in ("tm", "riscv64", "x86-64", "llvm") for name in self.passes(target)}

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
                first_cells = re.findall(r"^\| (`-.*?) \|", (ROOT / "docs/reference" / page).read_text(), re.MULTILINE)
                listed = set(re.findall(OPTION, " ".join(first_cells)))
                self.assertEqual(listed | {"--help", "--version"}, real)

    def test_commands_in_the_manual_use_real_options(self) -> None:
        real = {program: self.options(program) for program in PAGES}
        command = re.compile(rf"(?:^|[\s`/(])({'|'.join(PAGES)}) ([^`|()\n]*)")
        for page in MANUAL:
            for program, rest in command.findall(page.read_text()):
                unquoted = re.sub(r"'[^']*'?|\"[^\"]*\"?", "QUOTED", rest)
                own = re.sub(r"(-p |--pipeline.)\S+| -- .*|#.*", "", unquoted)
                self.assertLessEqual(set(re.findall(OPTION, own)), real[program], f"{page.name}: {program} {rest}")

    def test_links_lead_somewhere(self) -> None:
        links = [(page, link) for page in MANUAL
                 for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))]
        self.assertGreater(len(links), 0)
        for page, link in links:
            with self.subTest(f"{page.name}: {link}"):
                file, _, anchor = link.partition("#")
                target = page.parent / file if file else page
                self.assertTrue(target.exists())
                if anchor:
                    self.assertIn(anchor, anchors(target))

    def test_every_pass_is_described(self) -> None:
        pages = (prose(page) for page in MANUAL if page.name != "README.md")
        named = {name for text in pages for name in re.findall(r"`([a-z-]+)[`:]", text)}
        self.assertEqual(self.passes_of_any_target() - named, set())

    def test_tables_of_passes_name_only_real_ones(self) -> None:
        for page in ("architecture.md", "optimiser.md", "back-end.md"):
            with self.subTest(page):
                text = prose(ROOT / "docs/reference" / page)
                tables = re.findall(r"^\| Pass(?:es)? \|.*\n((?:\|.*\n)+)", text, re.MULTILINE)
                first_cells = re.findall(r"^\|([^|]*)", "".join(tables), re.MULTILINE)
                named = set(re.findall(r"`([^`:]+)[^`]*`", " ".join(first_cells)))
                self.assertNotEqual(named, set())
                self.assertEqual(named - self.passes_of_any_target(), set())

    def test_manual_pages_have_every_option(self) -> None:
        for program in PAGES:
            page = (BIN.parent / "packaging" / f"{program}.1").read_text().replace("\\-", "-")
            tags = " ".join(re.findall(r"^\.TP\n\\fB(.*)", page, re.MULTILINE))
            self.assertEqual(set(re.findall(OPTION, tags)), self.options(program))

    def test_completion_knows_options_choices_and_passes(self) -> None:
        self.assertEqual(self.complete("cminus --disable="), self.passes())
        self.assertEqual(self.complete("cminus --dump-after=scan,typec"), ["scan,typecheck"])
        self.assertEqual(self.complete("cminus --lang mi"), ["michigan"])
        self.assertEqual(self.complete("tm --max"), ["--max-steps="])
        self.assertEqual(self.complete("cminus-lab ab"), ["ablate"])
        self.assertEqual(self.complete("cminus-lab search --goal=si"), ["size"])
        self.assertEqual(self.complete("cminus gc"), [])
