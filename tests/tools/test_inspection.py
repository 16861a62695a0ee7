"""Dumps, golden tests and completion, used in ways that are easy to get wrong."""

import os

import workspace
from workspace import DOUBLE, ROOT

CALLS = """int twice(int n) { return n + n; }
int idle(void) { return 0; }
void main(void) { output(twice(input())); }
"""


class Dumps(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("p.cm", CALLS)

    def test_one_function_explains_why_it_cannot_be_read_back(self):
        for name in ("part.tac", "part.txt"):
            self.shell(f"cminus p.cm --dump-after=to-ssa --dump-function=twice >{name}")
            self.assertIn("--dump-function", self.program("cminus", name, status=1).stderr)

    def test_a_folder_holds_the_dumps_of_one_run(self):
        own = {"notes.txt", "001-plan.tac", "050-sink.tac"}
        for name in own:
            self.write(f"twice/{name}", "mine")
        for options in (["--format=json"], ["--format=dot", "--dump-after=sink"], ["--dump-changed"], ["-O2"], ["-O0"]):
            self.program("cminus", "p.cm", "--dump-dir=twice", *options)
        self.program("cminus", "p.cm", "--dump-dir=once", "-O0")
        self.assertEqual(set(os.listdir(self.folder / "twice")), set(os.listdir(self.folder / "once")) | own)

    def test_a_function_that_is_gone_is_traced(self):
        for function, fate in {"twice": "inlined by 'inline-cheap'", "idle": "nothing calls it"}.items():
            options = ["p.cm", "--dump-after=unroll-loops", f"--dump-function={function}"]
            complaint = self.program("cminus", *options, status=2).stderr
            self.assertIn(fate, complaint)
            (flag,) = [word for word in complaint.split() if word.startswith("--disable")]
            self.assertIn(f"function {function}", self.program("cminus", *options, flag).stdout)

    def test_inf_is_infinity_unless_it_is_defined(self):
        for definition, expected in {"": "inf", "inf: f32 = 2.0\n": "2.000000"}.items():
            self.write("p.tac", "tac 1\nmachine extended 32\nfunction main() {\nstart:\n"
                                f"{definition}y: f32 = inf\nwrite real y\nreturn\n}}\n")
            self.assertEqual(self.program("cminus", "--run", "p.tac").stdout, expected)

    def test_the_sanitizer_goes_deep_with_much_unfinished(self):
        pending = "1 + (" * 200 + "f(n - 1)" + ")" * 200
        self.write("p.cm", f"int f(int n) {{ if (n < 1) return 0; return {pending}; }}"
                           "void main(void) { output(f(90000)); }")
        self.assertEqual(self.program("cminus", "--sanitize", "p.cm").stdout, "18000000\n")


class Golden(workspace.Workspace):
    def test_a_near_miss_of_a_directive_earns_a_warning(self):
        self.write("p.stdout", "42\n")
        comments = {"option: -O0": True, "Options: -O0": True, "options -O0": True, "Status: 0": True,
                    "inputs: 1": True, "Input: a number": False, "output: 42": False, "options are fun": False}
        for comment, warns in comments.items():
            self.write("p.cm", f"{DOUBLE}/* {comment} */\n")
            self.assertEqual("did you mean" in self.program("cminus-golden", "p.cm").stderr, warns, comment)

    def test_an_escape_in_the_output_loses_no_line_of_junit(self):
        self.write("p.cminor", 'putchar: function integer (c: integer);\n'
                               'main: function void () = { putchar(27); print "one\\ntwo\\n"; }\n')
        self.write("p.stdout", "")
        self.program("cminus-golden", "--junit=out.xml", "p.cminor", status=1)
        self.assertRegex(self.read("out.xml"), r"one\n.*\+two")


class Completion(workspace.Workspace):
    def complete(self, line):
        previous = line.split(" ")[-2]
        script = (f"source '{ROOT}/packaging/completion.bash'; COMP_LINE='{line}'; COMP_POINT={len(line)}; "
                  f"_cminus_complete cminus '' '{previous}'; echo \"${{COMPREPLY[*]}}\"")
        return self.shell(script).stdout.split()

    def test_values_are_offered_only_where_they_are_taken(self):
        self.assertEqual(self.complete("cminus --profile="), ["summary", "listing", "callgrind"])
        self.assertIn("sink", self.complete("cminus --remarks="))
        self.assertIn("sink", self.complete("cminus --dump-after "))
        self.assertEqual(self.complete("cminus --remarks "), [])
        self.assertEqual(self.complete("cminus --profile "), [])
