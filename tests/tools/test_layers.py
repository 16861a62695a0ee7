"""The rules of the source tree. Each is shown to hold, and to fail once a breach is planted."""

import re
import unittest

from workspace import ROOT

LAYERS = ["support", "runtime", "tm", "ir", "passes", "driver", "tools"]
LINUX_ONLY = r"\b(madvise|MAP_NORESERVE|pipe2|prctl|dladdr1|POSIX_SPAWN_SETSID|\w+_np)\b|/proc/self/exe"

TREE = {str(file.relative_to(ROOT)): file.read_text()
        for layer in LAYERS for pattern in ("*.[ch]pp", "*.def") for file in (ROOT / layer).rglob(pattern)}


def includes(tree):
    return [(file, included) for file, text in tree.items() for included in re.findall(r'^#include "(.*)"', text, re.M)]


def upward_includes(tree):
    return [(file, included) for file, included in includes(tree)
            if included.split("/")[0] not in LAYERS[:LAYERS.index(file.split("/")[0]) + 1]]


def pass_functions(tree):
    return re.findall(r'^\w*PASS\("[\w-]+",\s*(\w+)', tree["passes/table.def"], re.M)


def definitions(tree):
    """The file that defines each pass."""
    functions = "|".join(pass_functions(tree))
    definition = re.compile(rf"^\S.* ({functions})\([^;{{]*Context&[^;{{]*\) {{", re.M)
    return {function: file for file, text in tree.items() for function in definition.findall(text)}


def passes_that_use_passes(tree):
    """Passes are declared only in the table, so one that calls another must name it with a context, or include it."""
    homes = definitions(tree)
    calls = [(file, function) for file in set(homes.values()) for function, home in homes.items()
             if file != home and re.search(rf"(?<![\w.>]){function}\([^;{{]*\b[cC]ontext\b", tree[file])]
    stems = {file.removesuffix(".cpp") for file in homes.values()}
    return calls + [(file, included) for file, included in includes(tree) if file in homes.values()
                    and (included in homes.values() or included == "passes/table.hpp"
                         or included.removesuffix(".hpp") in stems - {file.removesuffix(".cpp")})]


def linux_only_calls(tree):
    return [file for file, text in tree.items() if file != "support/platform.cpp" and re.search(LINUX_ONLY, text)]


def mutual_includes(tree):
    """Pairs of folders, side by side at any depth, that include each other."""
    edges = set()
    for file, included in includes(tree):
        ours, theirs = file.split("/")[:-1], included.split("/")[:-1]
        for depth in range(min(len(ours), len(theirs))):
            if ours[depth] != theirs[depth]:
                edges.add(("/".join(ours[:depth + 1]), "/".join(theirs[:depth + 1])))
                break
    return sorted((one, other) for one, other in edges if (other, one) in edges)


def knows_the_tiny_machine(tree):
    may_know = ("tm/", "ir/tmir/", "ir/any.", "ir/json/write.cpp", "passes/targets/tm/", "passes/table.", "driver/",
                "passes/targets/targets.cpp",
                "tools/")
    return [file for file, text in tree.items()
            if not file.startswith(may_know) and re.search(r'\b(tm|tmir)::|"(tm|ir/tmir)/', text)]


def library_that_needs_a_system(tree):
    library = {file: text for file, text in tree.items() if re.match(r"ir/|passes/|driver/(show/|[^/]*$)", file)}
    system = r"<(fstream|filesystem|iostream|unistd\.h)>|support/(files|process|terminal)|\bstd(in|out|err)\b"
    return [file for file, text in library.items() if re.search(system, text)]


def passes_without_a_picture(tree):
    return [file for file in definitions(tree).values()
            if not file.startswith("passes/check/") and "=>" not in tree[file].partition("#include")[0]]


class Layers(unittest.TestCase):
    def check(self, rule, *breaches):
        self.assertEqual(rule(TREE), [])
        for file, line in breaches:
            with self.subTest(line):
                self.assertNotEqual(rule({**TREE, file: f"{TREE[file]}{line}\n"}), [])

    def test_every_pass_is_seen(self):
        rows = re.findall(r"^\w*PASS\(", TREE["passes/table.def"], re.M)
        self.assertGreater(len(rows), 70)
        self.assertEqual(len(definitions(TREE)), len(rows))

    def test_includes_point_one_way(self):
        self.check(upward_includes, ("ir/any.cpp", '#include "passes/pass.hpp"'),
                   ("support/text.cpp", '#include "tests/unit/driver/samples.hpp"'))

    def test_no_pass_uses_a_pass(self):
        homes = definitions(TREE)
        self.check(passes_that_use_passes, (homes["sink"], "clean_cfg(function, context);"),
                   (homes["skip_jumps"], f'#include "{homes["order_blocks"]}"'),
                   (homes["to_ssa"], '#include "passes/table.hpp"'))

    def test_no_two_folders_include_each_other(self):
        self.check(mutual_includes, ("ir/tac/tac.hpp", '#include "ir/ssa/ssa.hpp"'))

    def test_the_shared_passes_know_no_machine(self):
        self.check(knows_the_tiny_machine, ("passes/codegen/order_blocks.cpp", "tm::Opcode jump;"),
                   ("ir/mir/mir.hpp", '#include "ir/tmir/target.hpp"'))

    def test_the_library_needs_no_files_processes_or_terminal(self):
        self.check(library_that_needs_a_system, ("driver/compile.cpp", '#include "support/files.hpp"'))

    def test_each_pass_shows_its_ir_before_and_after(self):
        self.assertEqual(passes_without_a_picture(TREE), [])
        home = definitions(TREE)["sink"]
        self.assertEqual(passes_without_a_picture({**TREE, home: TREE[home].replace("=>", "")}), [home])

    def test_each_optimisation_has_a_test_that_runs_it_alone(self):
        for name in re.findall(r'^(?:SSA|TAC)_PASS\("([\w-]+)"[^"]*\boptional', TREE["passes/table.def"], re.M):
            self.assertRegex((ROOT / f"tests/golden/opt/{name}.tac").read_text(), rf"--passes={name}[ :]")

    def test_only_the_platform_layer_needs_linux(self):
        self.check(linux_only_calls, ("tm/memory.cpp", "madvise(pages, bytes, advice);"))
