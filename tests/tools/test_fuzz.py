"""cminus-fuzz and cminus-reduce, on our compiler, on a faulty pass and on other people's compilers."""

import shlex

import workspace
from workspace import BIN, DOUBLE, GOOD_COMPILER

PATIENT = "--timeout=300"
FAULTY_PASS = """#!/bin/sh\nsed 's/"op":"mul"/"op":"add"/g'\n"""
FAULTY_COMPILER = f"#!/bin/sh\n{shlex.quote(str(BIN / 'cminus'))} -O0 \"$1\" -o - | sed 's/ MUL / ADD /'\n"
PRODUCT = """/* input: 6 7 */
int unused[4];
int product(int a, int b) { return a * b; }
void main(void) {
    int x; int y;
    x = input(); y = input();
    while (x > 4) { output(x); output(product(x, y)); x = x - 1; }
}
"""


class Fuzz(workspace.Workspace):
    def fuzz(self, *arguments: str, status: int = 0) -> str:
        result = self.program("cminus-fuzz", PATIENT, *arguments, status=status)
        return result.stdout + result.stderr

    def test_our_compiler_passes_in_every_language_with_any_number_of_jobs(self) -> None:
        report = self.fuzz("--count=8", "-j1")
        for language in ("louden", "guelph", "michigan", "cminor", "sysy", "cminusf", "bminor", "tiny"):
            self.assertIn(f"1 {language}", report)
        for part in (" allocate-registers", "seed 1: 0 failed\n"):
            self.assertIn(part, report)
        self.assertEqual(self.fuzz("--count=8", "-j3"), report)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_clamp_drawn_from_a_negative_span_is_valid(self) -> None:
        self.assertIn(": 0 failed", self.fuzz("--seed=911", "--lang=louden", "--bounds=both", "--count=1"))

    def test_the_c_twin_reads_too_large_an_integer_as_its_language_does(self) -> None:
        for language, is_fault in (("sysy", False), ("louden", True)):
            seed = ("--seed=4", f"--lang={language}")
            self.write("twin.c", self.fuzz(*seed, "--show=c"))
            self.write("input", " ".join(str(int(word) + 2**32) for word in self.fuzz(*seed, "--show=input").split()))
            ran = self.shell("gcc -w -fwrapv twin.c -o twin && { ./twin <input || true; }")
            self.assertEqual("input fault" in ran.stderr, is_fault, language)

    def test_features_can_be_listed_and_left_out(self) -> None:
        self.assertRegex(self.fuzz("--list-features", "--lang=louden"), r"\Afunctions +functions other than main\n")
        show = ("--show=source", "--lang=louden", "--seed=2")
        self.assertFalse(self.fuzz(*show).startswith("void main"))
        self.assertTrue(self.fuzz(*show, "--without=loops,globals", "--without=functions").startswith("void main"))
        self.assertIn("did you mean 'globals'?", self.fuzz("--without=global", status=2))

    def test_a_faulty_pass_is_blamed_and_its_program_saved(self) -> None:
        self.write("faulty", FAULTY_PASS)
        report = self.fuzz("--passes=exec:./faulty", "--gcc-every=0", "--save=found", status=1)
        (saved,) = (self.folder / "found").iterdir()
        self.assertIn("wrong behaviour from exec:./faulty", report)
        self.assertIn(f"to shrink it: cminus-reduce found/{saved.name}", report)
        self.assertIn("--passes=exec:./faulty */", saved.read_text())

    def test_other_compilers_get_programs_that_keep_to_the_book(self) -> None:
        report = self.fuzz("--count=10", "--no-overflow", "--compiler", GOOD_COMPILER + " --pedantic --lang=louden")
        self.assertIn(" louden\n", report)
        self.assertNotIn("unspecified", report)

    def test_other_compilers_meet_overflow_only_when_asked_to(self) -> None:
        def programs(*options: str) -> list[str]:
            return [self.fuzz("--show=source", f"--seed={seed}", "--lang=louden", *options) for seed in range(1, 4)]

        other = ("--compiler", GOOD_COMPILER)
        self.assertEqual(programs(*other), programs("--pedantic", "--no-overflow"))
        self.assertEqual(programs(*other, "--overflow"), programs("--pedantic"))
        self.assertNotEqual(programs(*other), programs(*other, "--overflow"))
        self.assertIn("contradict", self.fuzz("--overflow", "--no-overflow", status=2))

    def test_each_way_for_a_compiler_to_fail_has_its_name(self) -> None:
        for command, headline in {
            "false {source}": "refusal by the compiler",
            "sh -c 'kill -SEGV $$' {source}": "crash in the compiler",
            "yes {source}": "hang in the compiler",
            self.compiler_that_writes("garbled", "0: PRINT 0"): "invalid code",
            self.compiler_that_writes("astray", "0: LD 0,-1(1)"): "+(memory fault: address -1",
        }.items():
            self.assertIn(headline, self.fuzz("--count=1", "--compiler", command, status=1))

    def test_a_program_that_does_not_start_is_no_finding(self) -> None:
        self.write("mine", FAULTY_PASS)
        for option in ("--compiler=mine {source}", "--passes=exec:mine"):
            self.assertIn("did you mean './mine'?", self.fuzz(option, "--gcc-every=0", status=2))
        self.assertEqual([file.name for file in self.folder.iterdir()], ["mine"])


class Reduce(workspace.Workspace):
    def test_a_faulty_pass_gives_a_golden_test_of_a_few_lines(self) -> None:
        self.write("faulty", FAULTY_PASS)
        self.write("p.cm", "/* options: --passes=exec:./faulty,O1 */\n" + PRODUCT)
        self.assertIn("from exec:./faulty", self.program("cminus-reduce", PATIENT, "p.cm", "-o", "small.cm").stderr)
        self.assertRegex(self.read("small.cm"),
                         r"\Avoid main\(void\) {\n.*\*.*\n}\n/\* options: .* --passes=exec:./faulty \*/\n")
        self.assertIn("changed the program's behaviour",
                      self.program("cminus-golden", "--update", "small.cm", status=1).stdout)

    def test_a_fault_on_another_target_keeps_its_target(self) -> None:
        self.write("faulty", FAULTY_PASS)
        self.write("p.cm", "void main(void) { int x; x = input(); output(x + 1); output(x * 7); }\n/* input: 6 */\n")
        small = self.program("cminus-reduce", PATIENT, "--target=x86-64", "--passes=exec:./faulty", "p.cm").stdout
        self.assertRegex(small, r"\Avoid main\(void\) {\n.*\*.*\n}\n/\* options: .*--target=x86-64")

    def test_a_pass_that_the_file_disables_is_left_out(self) -> None:
        # Folding the product first hides the fault.
        self.write("faulty", FAULTY_PASS)
        program = "void main(void) { int a; a = 6; output(a * 7); }\n"
        options = "--passes=to-ssa,propagate-constants,exec:./faulty"
        self.write("p.cm", f"/* options: {options} */\n{program}")
        self.assertIn("gets this program right", self.program("cminus-reduce", PATIENT, "p.cm", status=1).stderr)
        self.write("p.cm", f"/* options: {options} --disable=propagate-constants */\n{program}")
        self.assertIn("from exec:./faulty", self.program("cminus-reduce", PATIENT, "p.cm").stderr)

    def test_a_pass_that_the_file_inserts_is_put_in(self) -> None:
        self.write("faulty", FAULTY_PASS)
        self.write("p.cm", "/* options: -O1 --insert-after=to-ssa=exec:./faulty */\n"
                           "void main(void) { int a; a = 6; output(a * 7); }\n")
        self.assertIn("from exec:./faulty", self.program("cminus-reduce", PATIENT, "p.cm").stderr)

    def test_a_faulty_compiler_gives_a_few_lines(self) -> None:
        self.write("mycc", FAULTY_COMPILER)
        self.write("p.cm", PRODUCT)
        small = self.program("cminus-reduce", PATIENT, "p.cm", "--compiler=./mycc {source}").stdout
        self.assertRegex(small, r"\Avoid main\(void\) {\n.*\*.*\n}\n")

    def test_what_cannot_be_reduced_is_explained(self) -> None:
        for text, status, reason in [
            (DOUBLE, 1, "gets this program right"),
            ("void main(void) { x = 1; }", 1, "'x' is not declared"),
            ("void main(void) { int a[2]; output(a[5]); }", 1, "unspecified"),
            ("/* options: 'open */\n" + DOUBLE, 2, "never closed"),
        ]:
            self.write("p.cm", text)
            self.assertIn(reason, self.program("cminus-reduce", PATIENT, "p.cm", status=status).stderr)
        self.write("p.cm", DOUBLE)
        self.assertIn("destroy the source", self.program("cminus-reduce", "p.cm", "-o", "./p.cm", status=2).stderr)
