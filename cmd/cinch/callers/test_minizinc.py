"""The real MiniZinc calls the cinch on the PATH. Gecode, given only MiniZinc's own decompositions, is the oracle."""

import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

INTS = "var -3..3: x; var {-2,0,1,3}: y; var -4..9: z; var bool: p;"
ARRAY = "array[2..5] of var 1..5: a; var bool: p;"
TASKS = "array[1..3] of var -1..2: s; array[1..3] of var 0..2: d; var 0..3: c; constraint d[3] = 2;"
OPTIONAL = "array[1..3] of var opt 0..3: s; var 1..2: d;"
BOOLS = "array[1..4] of var bool: b;"

CONSTRAINTS = {
    INTS: [
        "z = x * y", "z = x * x", "z = x div y", "z = x mod y", "z = abs(x - y)", "z = min(x, y)", "z = max([x, y, 1])",
        "p <-> x + 2 * y != z", "p -> x = y \\/ x < z", "p xor (z in {-1, 2, 3, 7})", "z = if p then x else y + 1 endif",
        "z = [3, -1, 3][x]", "z = [x, y, 4][y]", "p = [true, p, x > 0][y]", "z = [| 1, 2, 3 | 4, 5, -1 |][x, y]",
        "z = [| x, 2 | y, z |][x, y]", "p \\/ [1, 2][x] = y", "table([x + 1, -y, x], [| 1, 2, 0 | 2, 0, 1 | 2, 0, 2 |])",
        "all_different([x + 1, 2 * y, -z, 2])", "not all_different([x, y, z])",
    ],
    ARRAY: [
        "all_different(a)", "circuit(a)", "subcircuit(a)", "alldifferent_except(a, {1})",
        "forall(i, j in 2..5 where i < j)(a[i] != a[j] /\\ a[i] + i != a[j] + j)",
        "inverse(a, array1d(1..4, [a[3] + 1, a[2] + 1, a[5] + 1, a[4] + 1]))", "count(a, a[2], 2)", "nvalue(2, a)",
        "global_cardinality(a, [1, 2], [a[5], 1])", "lex_less([a[2], a[3]], [a[4], a[5]]) /\\ increasing(a)",
        "regular(a, 2, 3, [| 1, 2, 0 | 0, 2, 1 |], 1, {2})", "regular(a, 2, 2..3, array2d(1..2, 2..3, [2, 1, 0, 1]), 1, {1})",
        "p <-> table(array1d(a), [| 1, 2, 3, 4 | 2, 2, 2, 2 |])",
    ],
    TASKS: ["cumulative(s, d, [1, d[1], 2], c)", "disjunctive(s, d)", "disjunctive_strict(s, d)", "diffn(s, d, [1, 2, c], [1, 1, 1])"],
    OPTIONAL: ["disjunctive(s, [d, 2, 0])", "cumulative(s, [d, 2, 1], [1, 2, 1], 2)"],
    BOOLS: [
        "xorall(b)", "iffall(b)", "b[1] <-> clause([b[2]], [b[3], b[4]])", "b[1] < b[2] \\/ (b[3] /\\ not b[4])",
        "table(b, [| true, false, true, true | false, false, false, true |])", "sum(b) = 2",
    ],
}  # fmt: skip

# No search proves its best in seconds, though solutions come at once.
GOLOMB = """include "globals.mzn"; array[1..15] of var 0..400: m;
constraint m[1] = 0 /\\ increasing(m) /\\ all_different([m[j] - m[i] | i, j in 1..15 where i < j]);
solve :: int_search(m, input_order, indomain_min) minimize m[15];"""


def solutions(output):
    return output.split("----------\n")[:-1]


class MiniZincTest(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="a home é")))
        self.environment = {**os.environ, "HOME": str(self.home)}
        subprocess.run(["cinch", "setup", "minizinc"], env=self.environment, check=True, capture_output=True)

    def call(self, model, *flags, solver="cinch"):
        path = self.home / "model.mzn"
        path.write_text(model)
        command = ["minizinc", "--solver", solver, *flags, path]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, check=False, timeout=60)

    def output(self, model, *flags, solver="cinch"):
        done = self.call(model, *flags, solver=solver)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_all_solutions_are_those_of_gecode(self):
        for declarations, constraints in CONSTRAINTS.items():
            for constraint in constraints:
                with self.subTest(constraint):
                    model = f'include "globals.mzn"; {declarations} constraint {constraint};'
                    ours, theirs = self.output(model, "-a"), self.output(model, "-a", "-G", "std", solver="gecode")
                    self.assertTrue(ours.endswith("==========\n"), ours[-100:])
                    self.assertEqual(sorted(solutions(ours)), sorted(solutions(theirs)))

    def test_powers(self):
        found = self.output('var -2..2: x; var -2..3: y; var int: z; constraint z = pow(x, y); output ["\\(x) \\(y) \\(z)"];', "-a")
        triples = [(x, y, int(x**y)) for x in range(-2, 3) for y in range(-2, 4) if x or y >= 0]
        self.assertEqual(sorted(tuple(map(int, s.split())) for s in solutions(found)), triples)

    def test_a_reified_table_may_have_any_indexes(self):
        model = 'include "globals.mzn"; array[4..5] of var 1..2: a; constraint not table(a, array2d(0..1, 4..5, [1, 2, 2, 2])); output [show(a[4]), show(a[5])];'
        self.assertEqual(sorted(solutions(self.output(model, "-a"))), ["11\n", "21\n"])

    def test_sets(self):
        model = "var set of 1..4: s; var set of 2..5: t; constraint card(s) = 2 /\\ s subset t /\\ 5 in t diff s; solve maximize sum(i in s)(i) - card(t);"
        self.assertEqual(self.output(model), "s = 3..4;\nt = 3..5;\n----------\n==========\n")

    def test_floats(self):
        model = "var 0.0..9.0: x; var 0..5: n; constraint 4 * x <= n + 2 /\\ (x <= 1.0 \\/ abs(x - 2.0) <= 0.5); solve maximize x;"
        self.assertEqual(self.output(model), "x = 1.75;\nn = 5;\n----------\n==========\n")

    def test_refusals_name_the_constraint(self):
        for constraint, name in {"x * y = 2.0": "float_times", "x < y": "float_lin_lt", "y = sin(x)": "float_sin"}.items():
            done = self.call(f"var 0.0..9.0: x; var 0.0..9.0: y; constraint {constraint};")
            self.assertIn("=====ERROR=====", done.stdout)
            self.assertIn(name, done.stderr)

    def test_search_annotations_give_the_order(self):
        model = "var 1..2: x; var bool: b; solve :: seq_search([bool_search([b], input_order, indomain_max), int_search([x], first_fail, indomain_min)]) satisfy;"
        found = [" ".join(s.split()) for s in solutions(self.output(model, "-n", "3"))]
        self.assertEqual(found, ["x = 1; b = true;", "x = 2; b = true;", "x = 1; b = false;"])

    def test_verdicts(self):
        pigeons = 'include "globals.mzn"; array[1..5] of var 1..4: a; constraint all_different(a);'
        self.assertEqual(self.output(pigeons, "-f", "-p", "2", "-r", "7"), "=====UNSATISFIABLE=====\n")
        self.assertEqual(self.output("var int: x; var int: y; constraint x < y; solve maximize x;"), "=====UNBOUNDED=====\n")
        self.assertIn("%%%mzn-stat: objective=3", self.output("var 1..3: x; solve maximize x;", "-s"))

    def test_a_time_limit_keeps_the_best_solution(self):
        found = self.output(GOLOMB, "-t", "2000")
        self.assertEqual(len(solutions(found)), 1)
        self.assertTrue(found.endswith("----------\n"))

    def test_solutions_come_at_once_and_a_signal_ends_the_search(self):
        self.output(GOLOMB, "-c")
        for stop in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen(["cinch", "flatzinc", "-i", "-t", "60000", self.home / "model.fzn"], stdout=subprocess.PIPE, text=True) as solver:
                self.assertTrue(solver.stdout.readline().startswith("m = array1d(1..15, [0, 1, 3, 7, "))
                solver.send_signal(stop)
                self.assertTrue(solver.stdout.read().endswith("----------\n"))
                self.assertEqual(solver.wait(10), 0)
