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
