"""tm --trace and tm --expect, on code with the kinds of mistake that students' compilers make."""

import workspace

SLIPPED = """\
0: LD  5,0(0)     top of memory
1: IN  0,0,0      read x
2: ST  0,-2(5)    store x
3: OUT 0,0,0
4: LDC 2,99(0)    unrelated
5: LD  1,-3(5)    load x
6: ADD 0,0,1      x + x
7: OUT 0,0,0
8: OUT 2,0,0
9: HALT 0,0,0
"""


class Trace(workspace.Workspace):
    def expect(self, code, expected, *options, status=1):
        self.write("p.tm", code)
        self.write("expected", expected)
        return self.program("tm", "--dmem=1024", "--expect=expected", *options, "p.tm", input="21\n", status=status)

    def steps(self, report):
        return [int(line.split()[0]) for line in report.splitlines() if line.split()[0].isdigit()]

    def test_each_step_has_its_values_and_its_comment(self):
        self.write("p.tm", SLIPPED)
        result = self.program("tm", "--trace", "--dmem=1024", "p.tm", input="21\n")
        self.assertEqual((result.stdout, self.steps(result.stderr)), ("21\n21\n99\n", list(range(1, 11))))
        self.assertRegex(result.stderr, r"3 +2: ST 0,-2\(5\) +\[1021\] = 21 +store x\n")
        self.assertRegex(result.stderr, r"ADD 0,0,1 +r0 = 21 from 21 and 0 +x \+ x\n")

    def test_it_stops_at_the_first_wrong_output_and_shows_only_its_chain(self):
        result = self.expect(SLIPPED, "21\n42\n99\n")
        self.assertEqual((result.stdout, self.steps(result.stderr)), ("21\n21\n", [2, 6, 7, 8]))
        self.assertIn("p.tm:8: wrong output: line 2 of the output is '21', where '42' was expected", result.stderr)
        self.assertIn("instruction 5 read word 1020, which was never written", result.stderr)

    def test_a_chain_goes_through_memory(self):
        result = self.expect(SLIPPED.replace("-3(5)", "-2(5)").replace("ADD", "MUL"), "21\n42\n")
        self.assertEqual(self.steps(result.stderr), [2, 3, 6, 7, 8])
        self.assertNotIn("never written", result.stderr)

    def test_a_truth_value_brings_in_the_jump_that_chose_it(self):
        code = "0: IN 0,0,0\n1: JGT 0,2(7)\n2: LDC 0,0(0)\n3: LDA 7,1(7)\n4: LDC 0,1(0)\n5: OUT 0,0,0\n"
        self.assertEqual(self.steps(self.expect(code, "0\n").stderr), [1, 2, 3, 4])

    def test_a_long_chain_is_cut_but_keeps_its_unwritten_word(self):
        code = "0: LD 0,500(1)\n1: LDC 2,100(0)\n2: LDA 0,1(0)\n3: LDA 2,-1(2)\n4: JGT 2,-3(7)\n5: OUT 0,0,0\n"
        report = self.expect(code, "7\n").stderr
        self.assertEqual((len(self.steps(report)), self.steps(report)[0]), (41, 1))
        self.assertIn("61 more steps", report)

    def test_the_right_output_passes_with_any_line_ends(self):
        for expected in ("21\n21\n99", "21\r\n21\r\n99\r\n\r\n"):
            self.assertEqual(self.expect(SLIPPED, expected, status=0).stderr, "")

    def test_too_much_and_too_little_output(self):
        self.assertIn("is '99', where nothing more was expected", self.expect(SLIPPED, "21\n21\n").stderr)
        self.assertIn("stopped before line 4 of the output, where '5'", self.expect(SLIPPED, "21\n21\n99\n5\n").stderr)
        self.assertIn("stopped before line 2", self.expect(SLIPPED, "21\n21\n", "--max-steps=5", status=3).stderr)

    def test_a_fault_has_the_chain_of_its_address(self):
        for last in ("ST 0,0(1)", "LDA 7,0(1)"):
            report = self.expect(f"0: LDC 1,-4(0)\n1: LDC 3,0(0)\n2: {last}\n", "1\n", status=3).stderr
            self.assertEqual(self.steps(report.partition("led to the fault:\n")[2]), [1, 3])
