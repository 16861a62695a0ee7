"""cminus-lab, on two small programs."""

import csv
import json
import math
import statistics
from typing import Any
from xml.etree import ElementTree

import workspace
from workspace import DOUBLE, GOOD_COMPILER

SUM = """/* input: 100 */
void main(void) {
    int n; int sum;
    n = input(); sum = 0;
    while (n > 0) { sum = sum + n * (2 + 3); n = n - 1; }
    output(sum);
}
"""

ARRAY = """/* input: 10 */
/* large-input: 50 */
int a[100];
void set(int i) { a[i] = i; }
void main(void) {
    int n;
    n = input();
    while (n > 0) { set(n); n = n - 1; }
    output(a[10] + a[50]);
}
"""


class Lab(workspace.Workspace):
    def setUp(self) -> None:
        super().setUp()
        self.write("t/double.cm", DOUBLE)
        self.write("t/double.stdout", "42\n")
        self.write("t/sum.cm", SUM)
        self.write("t/sum.stdout", "25250\n")

    def lab(self, *arguments: str, status: int = 0) -> str:
        return self.program("cminus-lab", *arguments, "t", status=status).stdout

    def pipelines(self, *arguments: str, status: int = 0) -> Any:
        return json.loads(self.lab(*arguments, "--format=json", status=status))["pipelines"]

    def test_compare_gives_exact_steps_and_their_geometric_mean(self) -> None:
        levels = self.pipelines("compare")
        self.assertEqual([level["name"] for level in levels], ["O0", "O1", "O2", "Os"])
        steps = [result["score"]["steps"] for result in levels[0]["results"]]
        self.assertAlmostEqual(levels[0]["mean"]["steps"], math.sqrt(steps[0] * steps[1]), places=2)
        self.write("t/sum.cm", "/* options: -O0 --run --stats */\n" + SUM)
        self.program("cminus-golden", "--update", "t")
        self.assertIn(f"steps: {steps[1]}\n", self.read("t/sum.stderr"))
        self.assertLess(levels[2]["mean"]["steps"], levels[0]["mean"]["steps"])

    def test_wrong_output_gets_no_score(self) -> None:
        always_42 = self.compiler_that_writes("mycc", "0: LDC 0,42(0)\n1: OUT 0,0,0")
        ours, theirs = self.pipelines("compare", "--compiler", always_42, status=1)
        self.assertIsNotNone(ours["mean"])
        self.assertEqual(theirs["results"][0]["score"]["steps"], 3)
        self.assertEqual(theirs["results"][1], {"program": "sum", "score": None, "failure": "the output differs"})
        self.assertIsNone(theirs["mean"])

    def test_a_class_gets_a_line_each(self) -> None:
        codes = {"garbled": "0: PRINT 0", **{f"half{n}": "0: LDC 0,42(0)\n1: OUT 0,0,0" for n in range(8)}}
        compilers = ["--compiler=" + self.compiler_that_writes(name, code) for name, code in codes.items()]
        result = self.program("cminus-lab", "compare", *compilers, "t", status=1)
        self.assertRegex(result.stdout, r"\./garbled .* 2 of 2 failed\n +\./half0 .* 1 of 2 failed\n")
        self.assertIn("FAIL sum with ./garbled: its code does not load", result.stderr)

    def test_another_compiler_is_measured_like_ours(self) -> None:
        ours, theirs = self.pipelines("compare", "-p", "-O0", "--compiler", GOOD_COMPILER)
        self.assertEqual(ours["mean"]["steps"], theirs["mean"]["steps"])

    def test_ablate_leaves_out_each_pass_external_ones_too(self) -> None:
        baseline, *others = self.pipelines("ablate")
        self.assertGreater(others[0]["mean"]["steps"], baseline["mean"]["steps"])
        self.assertNotIn("parse", [other["name"] for other in others])
        names = [pipeline["name"] for pipeline in self.pipelines("ablate", "-p", "mine=--passes=exec:cat")]
        self.assertIn("exec:cat", names)
        edited = self.pipelines("ablate", "-p", "mine=--passes=sink --insert-after=sink=exec:cat,clean-cfg")
        commands = {pipeline["name"]: pipeline["command"] for pipeline in edited}
        self.assertLessEqual({"sink", "clean-cfg"}, set(commands))
        self.assertNotIn("exec:cat", commands["exec:cat"])

    def test_ablate_leaves_out_a_chosen_allocator(self) -> None:
        ablated = self.pipelines("ablate", "-p", "mine=-O0 --allocator=linear-scan")
        commands = {pipeline["name"]: pipeline["command"] for pipeline in ablated}
        self.assertNotIn("--allocator", commands["linear-scan"])

    def test_search_is_repeatable_and_reports_on_unseen_programs(self) -> None:
        first, second = (json.loads(self.lab("search", "--budget=12", "--seed=5", jobs, "--format=json"))
                         for jobs in ("-j1", "-j3"))
        self.assertEqual(first["notes"], second["notes"])
        (unseen,) = first["pipelines"][1]["results"]
        self.assertNotIn(unseen["program"], first["notes"][0])
        self.assertIn("Tried 12 pipelines", first["notes"][0])

    def test_names_stay_text(self) -> None:
        name = '=</text>"a",&'
        self.write(f"t/{name.replace('/', '')}.cm", DOUBLE)
        self.write(f"t/{name.replace('/', '')}.stdout", "42\n")
        arguments = ("compare", "-p", name[1:] + "=-O0")
        rows = list(csv.DictReader(self.lab(*arguments, "--format=csv").splitlines()))
        self.assertEqual(rows[0]["program"], "'=<text>\"a\",&")
        self.assertEqual(rows[-1]["pipeline"], name[1:])
        self.lab(*arguments, "-o", "chart.svg")
        self.assertIn(name[1:], list(ElementTree.fromstring(self.read("chart.svg")).itertext()))

    def test_bad_usage_is_refused_before_anything_runs(self) -> None:
        self.assertIn("did you mean 'parse'", self.program("cminus-lab", "compare", "-p", "--passes=prase",
                                                           status=2).stderr)
        self.lab("campare", status=2)
        self.lab("compare", "-p", "--passes=exec:python3 unquoted.py", status=2)
        self.lab("ablate", "-p", "-O1", "-p", "-O2", status=2)
        for words in ("ablate --kinds", "compare --kinds --target=x86-64", "compare --time --target=tm",
                      "compare --time=1", "compare --cc=gcc --target=llvm"):
            self.lab(*words.split(), status=2)

    def add_array(self) -> None:
        self.write("t/array.cm", ARRAY)
        self.write("t/array.stdout", "10\n")

    def test_kinds_add_up_to_the_steps(self) -> None:
        self.add_array()
        arguments = ("compare", "--kinds", "--filter=array", "-p", "-O0 --bounds=both", "-p", "-O0 --bounds=none",
                     "-p", "-O2")
        checked, unchecked, optimised = (pipeline["results"][0] for pipeline in self.pipelines(*arguments))
        for result in (checked, unchecked, optimised):
            self.assertEqual(sum(result["kinds"].values()), result["score"]["steps"])
        # Ten stores, each with one test for its lower bound, and a subtraction and a test for its upper one.
        self.assertEqual((checked["kinds"]["checks"], unchecked["kinds"]["checks"]), (30, 0))
        self.assertEqual(optimised["kinds"]["memory"], 12)
        self.assertEqual((optimised["kinds"]["spills"], optimised["kinds"]["calls"]), (0, 0))
        self.assertGreater(min(checked["kinds"]["spills"], checked["kinds"]["calls"]), 30)
        self.assertRegex(self.lab(*arguments), r"\n  spills +\d+\.\d +\d+\.\d +0\.0\n")
        self.assertEqual(next(csv.DictReader(self.lab(*arguments, "--format=csv").splitlines()))["checks"], "30")

    def test_counters_are_those_of_the_compiler(self) -> None:
        plain, optimised = (pipeline["results"][1]["counters"]
                            for pipeline in self.pipelines("compare", "--counters", "-p", "-O0", "-p", "-O2"))
        self.assertNotIn("rotate-loops", plain)
        self.assertEqual(optimised["rotate-loops"], {"done": 1, "missed": 0})
        self.assertRegex(self.lab("compare", "--counters", "-p", "-O0", "-p", "-O2"), r"rotate-loops: done +0 +1\n")

    def test_a_profile_is_made_on_the_small_input_and_measured_on_the_large(self) -> None:
        self.add_array()
        arguments = ("compare", "-p", "-O1", "-p", "trained=-O1 --profile-use={profile}", "--counters")
        self.assertIn("made on the inputs that were measured", self.lab(*arguments))
        plain, trained = self.pipelines(*arguments, "--large")
        (result,) = trained["results"]
        self.assertEqual(result["counters"]["apply-profile"]["done"], 2)
        stats = self.program("cminus", "-O1", "--run", "--stats", "t/array.cm", input="50").stderr
        self.assertIn(f"steps: {plain['results'][0]['score']['steps']}\n", stats)
        always_10 = self.compiler_that_writes("mycc", "0: LDC 0,10(0)\n1: OUT 0,0,0")
        self.lab("compare", "--filter=array", "--compiler", always_10)
        self.lab("compare", "--large", "--compiler", always_10, status=1)

    def test_other_targets_count_instructions_under_qemu(self) -> None:
        self.write("t/longer.cm", SUM.replace("input: 100", "input: 1100"))
        self.write("t/longer.stdout", "3027750\n")
        for target in ("x86-64", "riscv64"):
            _, pipeline = self.pipelines("compare", f"--target={target}", "--filter=longer", "--filter=sum", "-p-O0")
            longer, shorter = (result["score"] for result in pipeline["results"])
            self.assertEqual(longer["size"], shorter["size"])
            self.assertIn(round((longer["steps"] - shorter["steps"]) / 1000), range(8, 30), "in each trip")
        self.write("t/sum.stdout", "1\n")
        self.lab("compare", "--target=x86-64", "--filter=sum", "-p", "-O2", status=1)

    def test_a_c_compiler_is_a_column_and_times_have_intervals(self) -> None:
        self.write("t/status.sy", "// input: 3\n// status: 5\nconst int n = 2; int a[n];\n"
                                  "int main() { putint(getint()); putch(10); return 5; }\n")
        self.write("t/status.stdout", "3\n")
        ours, theirs = self.pipelines("compare", "--cc", "cc -O2", "--time=3", "--filter=sum", "--filter=status")
        self.assertEqual(theirs["command"], "cc -O2")
        self.assertEqual(ours["run_ratio"], {"mean": 1, "low": 1, "high": 1})
        for result in theirs["results"]:
            time = result["run_ms"]
            logarithms = [math.log(sample) for sample in time["samples"]]
            margin = 4.3027 * statistics.stdev(logarithms) / math.sqrt(3)  # Student's t, for two degrees of freedom.
            self.assertAlmostEqual(math.log(time["mean"]), statistics.mean(logarithms), delta=0.02)
            self.assertAlmostEqual(math.log(time["high"] / time["mean"]), margin, delta=0.02)
        self.lab("compare", "--cc", "clang -O1", "--filter=double")
        self.assertIn("'no-such-cc'", self.program("cminus-lab", "compare", "--cc=no-such-cc", "--filter=sum", "t",
                                                   status=2).stderr)

    def test_progress_is_logged_without_a_terminal(self) -> None:
        self.assertIn("measuring: 2 of 2, about 0 s left\n",
                      self.program("cminus-lab", "compare", "-p", "-O2", "--progress=0", "t").stderr)

    def test_the_benchmarks_are_the_default(self) -> None:
        self.assertIn("  fib ", self.program("cminus-lab", "compare", "--filter=fib").stdout)
