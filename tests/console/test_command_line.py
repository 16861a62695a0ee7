"""The simulator's options, statuses and reports."""

import re
from pathlib import Path

import workspace

HERE = Path(__file__).resolve().parent


class CommandLine(workspace.Workspace):
    def test_the_console_complains_as_the_book_does(self) -> None:
        self.assertEqual(self.program("tm", "absent", status=1).stdout, "file 'absent.tm' not found\n")
        self.write("bad.tm", "* fine\n3: ADD 1,2\n4: NOP\n")
        self.assertEqual(self.program("tm", "bad", status=1).stdout, "Line 2 (Instruction 3)   Missing comma\n")
        self.assertIn("Location too large", self.program("tm", "--imem=3", "bad", status=1).stdout)

    def test_a_batch_run_reports_on_standard_error(self) -> None:
        self.assertIn("absent.tm", self.program("tm", "--run", "absent.tm", status=2).stderr)
        self.write("bad.tm", "3: ADD 1,2\n4: NOP\n")
        errors = self.program("tm", "--run", "bad.tm", status=1).stderr
        self.assertEqual(re.findall(r"^bad.tm:\d+", errors, re.MULTILINE),
                         ["bad.tm:1", "bad.tm:2"])
        self.write("zero.tm", "0: DIV 0,0,0\n")
        self.assertRegex(self.program("tm", "--run", "--stats", "zero.tm", status=3).stderr,
                         r"^zero.tm:1: run-time error: division by zero\n(.*\n)*steps: 1\nsize: 1\n$")

    def test_a_source_program_gets_one_error_and_a_note(self) -> None:
        self.write("p.cm", "void main(void) {\n    output(1);\n}\n")
        self.assertRegex(self.program("tm", "--run", "p.cm", status=1).stderr,
                         r"^p.cm:1:1: error: .*\n.*\n\^\np.cm: note: .*cminus.*\n$")

    def test_bad_options_are_usage_errors(self) -> None:
        self.write("big.tm", "*! tm-format 1 classic\n*! memory 50\n")
        for option in ["--engine=fast", "--dmem=0", "--dmem=49", "--max-steps=-1", "--profile=x",
                       "--profile-output=big.tm"]:
            with self.subTest(option):
                self.assertIn("error", self.program("tm", "--run", option, "big.tm", status=2).stderr)

    def test_no_c_function_is_reached_without_link(self) -> None:
        self.write("c.tm", "*! tm-format 1 extended 64\n*! import getpid int\n0: OUT 0,0,0\n1: CALLC 0,0(0)\n")
        for arguments in (["--run", "c.tm"], ["c.tm"]):
            result = self.program("tm", *arguments, status=1)
            self.assertEqual(result.stdout, "")
            self.assertRegex(result.stderr, "getpid.*--link")

    def test_profiles(self) -> None:
        for form in ["summary", "listing", "callgrind"]:
            with self.subTest(form):
                self.program("tm", "--run", f"--profile={form}", "--profile-output=out", str(HERE / "recursion.tm"),
                             status=3)
                self.assertEqual(self.read("out"), (HERE / f"recursion.{form}").read_text())
