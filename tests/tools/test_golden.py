"""cminus-golden, on small folders of tests."""

from xml.etree import ElementTree

import workspace
from workspace import DOUBLE, GOOD_COMPILER


class Golden(workspace.Workspace):
    def golden(self, *arguments: str, status: int = 0) -> str:
        result = self.program("cminus-golden", *arguments, status=status)
        return result.stdout + result.stderr

    def test_a_test_fails_until_it_is_recorded(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.assertIn("record it with --update", self.golden("t", status=1))
        self.golden("--update", "t")
        self.assertEqual(self.read("t/double.stdout"), "42\n")
        self.assertEqual(self.golden("t"), "1 passed\n")

    def test_wrong_code_for_a_real_machine_is_not_recorded(self) -> None:
        self.write("t/faulty", """#!/bin/sh\nsed 's/"op":"mul"/"op":"add"/g'\n""")
        self.write("t/double.cm", "/* options: --run --target=x86-64 --passes=exec:./faulty */\n" + DOUBLE)
        self.assertIn("not recorded", self.golden("--update", "t", status=1))

    def test_a_change_is_shown_as_a_diff(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "41\n")
        self.assertIn("    -41\n    +42\n", self.golden("t", status=1))

    def test_an_expectation_may_have_windows_line_ends(self) -> None:
        self.write("t/double.cm", DOUBLE.replace("\n", "\r\n"))
        self.write("t/double.stdout", "42\r\n")
        self.golden("t")

    def test_diagnostics_need_their_status_and_name_no_folder(self) -> None:
        self.write("t/deep/bad.cm", "void main(void) { x = 1; }\n")
        self.assertIn("'status: 1'", self.golden("--update", "t", status=1))
        self.write("t/deep/bad.cm", "/* status: 1 */\nvoid main(void) { x = 1; }\n")
        self.golden("--update", "t")
        self.assertTrue(self.read("t/deep/bad.stderr").startswith("bad.cm:2:19: error: "))
        self.golden(str(self.folder / "t/deep/bad.cm"))

    def test_nothing_else_is_left_in_the_folder(self) -> None:
        self.write("t/quiet.cm", "/* options: -O1 */\n" + DOUBLE)
        self.golden("--update", "t")
        self.assertEqual(sorted(file.name for file in (self.folder / "t").iterdir()), ["quiet.cm", "quiet.stdout"])

    def test_an_empty_folder_a_lost_test_and_a_vain_filter_fail(self) -> None:
        self.write("t/notes.txt", "Not a test.\n")
        self.assertIn("no test in 't'", self.golden("t", status=1))
        self.write("t/renamed.stdout", "1\n")
        self.assertIn("no test of this name", self.golden("t", status=1))
        self.assertIn("leave no test", self.golden("--filter=other", "t", status=1))
        self.golden("missing", status=2)

    def test_update_refuses_a_dump_whose_program_changed(self) -> None:
        self.write("t/spoil", "#!/bin/sh\nsed s/12345/54321/\n")
        self.write("t/dump.cm", "/* options: --passes=exec:./spoil --dump-after=all */\n"
                                "void main(void) { output(12345); }\n")
        report = self.golden("--update", "t", status=1)
        self.assertIn("not recorded", report)
        self.assertIn("spoil", report)
        self.assertFalse((self.folder / "t/dump.stdout").exists())

    def test_a_program_may_exit_with_the_status_of_a_failed_pass(self) -> None:
        self.write("t/seventy.cminor", "// status: 70\nmain: function integer () = { return 70; }\n")
        self.assertIn("recorded", self.golden("--update", "t"))

    def test_options_that_imply_a_run_need_no_other(self) -> None:
        for option in ("--sanitize", "--run-each"):
            self.write("t/double.cm", f"/* options: {option} */\n" + DOUBLE)
            self.write("t/double.stdout", "42\n")
            self.golden("t")

    def test_junit_keeps_text_as_text(self) -> None:
        self.write('t/<a "b">&.cm', DOUBLE)
        self.write('t/<a "b">&.stdout', "</failure>\x01\n")
        self.golden("--junit=out.xml", "t", status=1)
        case = ElementTree.fromstring(self.read("out.xml")).findall("testsuite/testcase")[0]
        self.assertEqual(case.get("name"), 't/<a "b">&.cm')
        self.assertIn("-</failure>", case.findtext("failure", ""))

    def test_other_compilers_are_graded_on_output_alone(self) -> None:
        self.write("t/a b; $(c).cm", "/* options: --run --stats */\n" + DOUBLE)
        self.write("t/tokens.cm", "/* options: --dump-after=scan */\n" + DOUBLE)
        self.golden("--update", "t")
        self.assertEqual(self.golden("--compiler", GOOD_COMPILER, "t"), "1 passed, 1 skipped\n")
        failures = {
            self.compiler_that_writes("wrong", "0: OUT 0,0,0"): "the output differs",
            self.compiler_that_writes("garbled", "0: PRINT 0"): "its code does not load",
            self.compiler_that_writes("endless", "0: LDC 7,0(0)"): "its code timed out after 1 s",
            "sh -c 'sleep 600' {source}": "the compiler timed out after 1 s",
            "./absent {source}": "the compiler could not be started",
        }
        for command, reason in failures.items():
            timeout = "--timeout=1" if "timed out" in reason else "--timeout=60"
            self.assertIn(reason, self.golden("--compiler", command, timeout, "t", status=1))

    def test_a_fault_after_the_right_output_is_shown(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        careless = self.compiler_that_writes("careless", "0: LDC 0,42(0)\n1: OUT 0,0,0\n2: LD 0,-1(1)")
        self.assertIn("but a fault followed it", self.golden("--compiler", careless, "t"))

    def test_each_compiler_gets_a_total(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        wrong = self.compiler_that_writes("wrong", "0: HALT 0,0,0")
        totals = self.golden("-q", "--compiler", GOOD_COMPILER, "--compiler", wrong, "t", status=1).splitlines()
        self.assertRegex(totals[0], r"/cminus  1 passed$")
        self.assertRegex(totals[1], r"^\./wrong +0 passed, 1 failed$")

    def test_a_result_that_cannot_be_written_is_refused_first(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.assertIn("cannot write", self.golden("--update", "--junit=absent/out.xml", "t", status=2))
        self.assertFalse((self.folder / "t/double.stdout").exists())

    def test_options_are_added_to_every_test(self) -> None:
        self.write("t/past.cm", "/* options: --run -w */\nint a[2]; int b[2];\nvoid main(void) { output(a[2] * 0); }\n")
        self.write("t/past.stdout", "0\n")
        self.golden("t")
        self.assertIn("subscript", self.golden("--options=-O1 --bounds=both", "t", status=1))

    def test_a_target_is_handed_on_and_tests_about_tm_are_skipped(self) -> None:
        self.write("t/plain.cm", DOUBLE)
        self.write("t/steps.cm", "/* options: --run --stats */\n" + DOUBLE)
        self.write("t/dump.cm", "/* options: --dump-after=to-tac */\n" + DOUBLE)
        self.golden("--update", "t")
        report = self.golden("--target=abacus", "t", status=1)
        self.assertIn("FAIL t/plain.cm: cminus exited with status 2", report)
        self.assertIn("0 passed, 2 skipped, 1 failed", report)

    def test_newer_extensions_leave_an_older_folder_as_it_was(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        for stray in ("double.sy", "double.in", "double.out", "notes.tny"):
            self.write(f"t/{stray}", "7\n")
        for flags in ([], ["--update"]):
            self.assertIn("1 passed, 1 skipped", self.golden(*flags, "t"))
        self.assertIn("record it", self.golden("t/notes.tny", status=1))

    def test_a_runner_and_a_filter_serve_any_target(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        self.write("cc", "#!/bin/sh\ngrep -q output && echo 'echo Banner 1.0; read n; echo Output: $((2 * n))'\n")
        compiler = "--compiler=./cc < {source} > {output}"
        runner = "--runner=cp {output} {program} && sh {program}"
        self.assertIn("+Output: 42", self.golden(compiler, runner, "t", status=1))
        self.golden(compiler, runner, r"--output-filter=^Banner [\d.]+\n", "--output-filter=Output: ", "t")
        self.assertIn("does not load", self.golden(compiler, "--runner=false && sh {output}", "t", status=1))
        for wrong in ("--runner=sh", "--runner=sh {output} &&", "--output-filter=("):
            self.golden(compiler, wrong, "t", status=2)

    def test_a_stack_trace_is_shown_although_the_status_is_0(self) -> None:
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        self.write("cc", "#!/bin/sh\necho '0: IN 0,0,0' >\"$2\"; echo NullPointerException >&2\n")
        self.assertIn("NullPointerException", self.golden("--compiler=./cc {source} {output}", "t", status=1))


class CourseLayout(workspace.Workspace):
    ECHO = "/* status: of no concern */\nvoid main(void) { output(input()); }\n"

    def golden(self, *arguments: str, status: int = 0) -> str:
        return self.program("cminus-golden", *arguments, status=status).stdout

    def test_answers_may_be_beside_the_source(self) -> None:
        self.write("t/echo.cminus", self.ECHO)
        self.write("t/echo.in", "5")
        self.write("t/echo.out", "5\r\n\r\n")
        self.golden("t")
        self.golden("--compiler", GOOD_COMPILER, "t")
        self.write("t/echo.out", "6\n")
        self.assertIn("-6\n    +5\n", self.golden("--update", "t", status=1))
        self.assertEqual(self.read("t/echo.out"), "6\n")

    def test_answers_may_be_in_a_parallel_folder(self) -> None:
        self.write("lab/cases/easy/echo.cminus", self.ECHO)
        self.write("lab/answers/easy/echo.in", "5\n")
        self.write("lab/answers/easy/echo.out", "5\n")
        for place in ("lab", "lab/cases/", "lab/cases/easy", "lab/cases/easy/echo.cminus"):
            self.assertEqual(self.golden(place), "1 passed\n")
        self.write("lab/mine/easy/echo.out", "6\n")
        self.assertIn("choose a folder with --answers", self.golden("lab", status=1))
        self.golden("--answers=lab/answers", "lab/cases")
        self.golden("--answers=absent", "lab/cases", status=2)

    def test_the_answer_of_another_source_is_not_borrowed(self) -> None:
        for year in ("2023", "2024"):
            self.write(f"t/{year}/one.cm", "void main(void) { output(1); }\n")
        self.write("t/2024/one.out", "1\n")
        self.assertIn("FAIL t/2023/one.cm: there is no", self.golden("t", status=1))

    def test_the_status_is_never_guessed(self) -> None:
        self.write("t/three.cminor", "main: function integer () = { print 7; return 3; }\n")
        self.write("t/three.out", "7\n3\n")
        self.golden("t", status=1)
        self.golden("--status-in-out=yes", "t")
        self.write("t/three.out", "7\n4\n")
        self.assertIn("status 3, but three.out ends with 4", self.golden("--status-in-out=yes", "t", status=1))
        self.golden("--status-in-out=yes", "--compiler", GOOD_COMPILER, "t", status=1)
        self.write("t/three.out", "seven\n")
        self.assertIn("does not end with an exit status", self.golden("--status-in-out=yes", "t", status=1))

    def test_sysy_has_the_status_by_default(self) -> None:
        self.write("t/zero.sy", "int main() { return 0; }\n")
        self.write("t/zero.out", "0\n")
        self.golden("t")
        self.golden("--status-in-out=no", "t", status=1)

    def test_an_error_is_not_taken_for_an_empty_output(self) -> None:
        self.write("t/bad.cm", "void main(void) { x = 1; }\n")
        self.write("t/bad.out", "")
        self.assertIn("'x' is not declared", self.golden("t", status=1))
