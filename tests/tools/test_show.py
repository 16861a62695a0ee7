"""--show, --registers and --allocator, as a lecturer meets them."""

import json
import re
import shutil
import subprocess

import workspace
from workspace import ROOT

FLOW = str(ROOT / "examples/course/flow.tac")
TOTAL = str(ROOT / "examples/course/total.cm")
ALLOCATORS = ("allocate-locally", "allocate-registers", "graph-colouring", "linear-scan")


class Show(workspace.Workspace):
    def shown(self, *arguments):
        return json.loads(self.program("cminus", "--format=json", "-w", *arguments).stdout)

    def refusal(self, *arguments):
        return self.program("cminus", *arguments, status=2).stderr

    def trips(self, loop):
        self.write("loop.cm", f"void main(void) {{ int i; {loop} }}")
        places = ("", "@to-ssa")
        answers = {self.shown(f"--show=loops{at}", "loop.cm")["functions"][0]["loops"][0]["trips"] for at in places}
        self.assertEqual(len(answers), 1)
        return answers.pop()

    def test_every_analysis_has_every_format_wherever_it_applies(self):
        last_pass = {"tac": "from-ssa", "ssa": "rotate-loops", "selected": "drop-start", "laid-out": "flat-layout",
                     "allocated": "move-stack", "framed": "order-blocks"}
        for analysis in self.shown("--show=list"):
            for kind in analysis["types"]:
                request = ("-O1", f"--show={analysis['name']}@{last_pass[kind]}", "--show-steps", TOTAL)
                with self.subTest(request[1]):
                    self.assertEqual(self.shown(*request)["functions"][0]["blocks"][0]["name"], "entry")
                    self.assertIn(analysis["name"], self.program("cminus", *request).stdout)
                    drawing = self.program("cminus", "--format=dot", *request).stdout
                    self.assertTrue(drawing.startswith("digraph"))
                    if shutil.which("dot"):
                        subprocess.run(["dot", "-Tplain"], input=drawing, text=True, capture_output=True, check=True)

    def test_json_has_the_documented_keys(self):
        live = self.shown("--show=liveness", FLOW)
        self.assertEqual((live["version"], live["analysis"], live["pass"]), (1, "liveness", None))
        self.assertEqual(live["functions"][0]["blocks"][5],
                         {"name": "B6", "gen": ["x"], "kill": [], "in": ["x"], "out": []})
        blocks = self.shown("--show=dominators", FLOW)["functions"][0]["blocks"]
        self.assertEqual([block["idom"] for block in blocks], [None, "B1", "B2", "B2", "B2", "B5"])

    def test_a_phi_input_is_live_only_out_of_its_own_block(self):
        blocks = self.shown("--show=liveness@to-ssa", FLOW)["functions"][0]["blocks"]
        by_name = {block["name"]: block for block in blocks}
        self.assertIn("y.1", by_name["B4"]["out"])
        self.assertNotIn("y.1", by_name["B5"]["in"] + by_name["B3"]["out"])

    def test_trips(self):
        self.assertEqual(self.trips("i = 0; while (i < 1000000000) i = i + 7;"), 142857143)
        self.assertEqual(self.trips("i = 5; while (i != 0) i = i - 1;"), 5)
        self.assertEqual(self.trips("i = 5; while (i < 5) i = i + 1;"), 0)
        self.assertEqual(self.trips("i = 0; while (i <= 9) { if (input()) return; i = i + 1; }"), "at most 10")
        self.assertIsNone(self.trips("i = 0; while (i <= 2147483647) i = i + 1;"))
        self.assertIsNone(self.trips("i = 5; while (i != 0) i = i + 1;"))

    def test_a_rotated_loop_has_the_same_trips(self):
        loops = self.shown("-O1", "--show=loops@from-ssa", "--dump-function=main", TOTAL)["functions"][0]["loops"]
        self.assertEqual([loop["trips"] for loop in loops], [4])

    def test_mistakes_are_explained(self):
        self.assertIn("did you mean 'liveness'", self.refusal("--show=livenes", TOTAL))
        self.assertIn("from to-ssa to", self.refusal("--show=ranges@to-tac", TOTAL))
        self.assertIn("once it has run to-ssa", self.refusal("-O0", "--show=ranges", TOTAL))
        self.assertIn("does not run", self.refusal("-O0", "--show=loops@inline", TOTAL))
        self.assertIn("needs --show", self.refusal("--show-steps", TOTAL))
        self.assertIn("did you mean 'total'", self.refusal("--show=loops", "--dump-function=totl", TOTAL))
        self.assertIn("linear-scan", self.refusal("--allocator=sink", TOTAL))

    def test_a_huge_answer_is_refused_with_a_hint(self):
        self.write("huge.cm", "void main(void) { int x; x = input();" + "if (x > 1) x = x * 3;" * 3000 + "output(x); }")
        self.assertIn("--dump-function", self.refusal("--show=reaching-definitions", "huge.cm"))
        self.assertIn("if.end.2999", self.program("cminus", "--show=liveness", "huge.cm").stdout)

    def test_showing_writes_no_file_and_does_not_stop_a_run(self):
        shutil.copy(TOTAL, self.folder)
        result = self.program("cminus", "--show=calls,loops", "--run", "total.cm", input="2")
        self.assertRegex(result.stdout, r"(?s)^; calls.*; loops.*\n42\n$")
        self.assertEqual([file.name for file in self.folder.iterdir()], ["total.cm"])

    def test_every_allocator_keeps_to_its_registers(self):
        source = str(ROOT / "examples/queens.cm")
        expected = self.program("cminus", "--run", source, input="6").stdout
        for allocator in ALLOCATORS:
            options = ("-O3", f"--allocator={allocator}", "--verify-each", source)
            self.assertIn("the least is 3", self.refusal("--registers=2", *options))
            for count in (3, 4, 5, 99):
                with self.subTest(f"{allocator} {count}"):
                    self.program("cminus", f"--registers={count}", "-o", "out.tm", *options)
                    self.assertEqual(self.program("tm", "--run", "out.tm", input="6").stdout, expected)
                    first_operands = set(map(int, re.findall(r"^ *\d+: +\w+ +(\d)", self.read("out.tm"), re.MULTILINE)))
                    self.assertLessEqual(first_operands, {*range(count), 6, 7})


class Stack(workspace.Workspace):
    def drawn(self, level, commands):
        self.write("deep.cm", "int f(int n) {\nint a[20];\nif (n == 0) return 0;\na[0] = n;\n"
                              "return n * n + f(n - 1) * a[n - n];\n}\nvoid main(void) { output(f(input())); }\n")
        self.program("cminus", level, "deep.cm")
        return self.program("tm", "deep.tm", input=commands).stdout

    def test_the_books_frames(self):
        text = self.drawn("-O0", "b :4\ng\n3\ng\na\n")
        self.assertRegex(text, r"(?s)#1 f.* 3 \| parameter n.* 9 \| temporary t.*#0 f.* 2 \| parameter n")
        self.assertRegex(text, r"(?s)and 12 more words of a.* 3 \| local a\[0\].* \? \| local a\[0\]")

    def test_frames_on_a_stack_that_grows_up(self):
        text = self.drawn("-O1", "b f\ng\n3\ng\ng\na 2\n")
        self.assertRegex(text, r"(?s)2 earlier calls are left out.*#1 f.* 2 \| local a\[0\].*#0 f")
        self.assertRegex(text, r"\(6\) \| +\d+ \| return address, to f at deep.cm:5")

    def test_a_file_without_frames(self):
        self.write("bare.tm", "0: HALT 0,0,0\n")
        self.assertIn("describes no frames", self.program("tm", "bare.tm", input="a\n").stdout)
