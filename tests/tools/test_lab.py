"""cminus-lab, on two small programs."""

import csv
import json
import math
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

    def test_the_benchmarks_are_the_default(self) -> None:
        self.assertIn("  fib ", self.program("cminus-lab", "compare", "--filter=fib").stdout)
