"""The real PuLP calls the cinch on the PATH."""

import contextlib
import io
import itertools
import random
import subprocess
import tempfile
import unittest
import warnings
from fractions import Fraction
from pathlib import Path

import pulp
from cinch_pulp import CINCH_CMD


def solve(problem, **settings):
    solver = CINCH_CMD(**{"msg": False, "threads": 1, **settings})
    problem.solve(solver)
    return solver.answer


def plant(sense=pulp.LpMaximize):
    problem = pulp.LpProblem("plant", sense)
    x, y, z = (problem.add_variable(name, 0) for name in "xyz")
    problem += -sense * (3 * x + 5 * y + z + 7)
    problem += x <= 4, "first"
    problem += -2 * y >= -12
    problem += 3 * x + 2 * y + 4 * z == 19, "third"
    return problem


def market_split():
    """No search proves this in seconds, though any choice is a solution."""
    problem, draw = pulp.LpProblem("split"), random.Random(1)
    picks = [problem.add_variable(f"pick{i:02}", cat=pulp.LpBinary) for i in range(50)]
    misses = [problem.add_variable(f"miss{i}", 0) for i in range(6)]
    problem += pulp.lpSum(misses) + 1000
    for miss in misses:
        weights = [draw.randrange(100) for _ in picks]
        excess = pulp.lpDot(weights, picks) - sum(weights) // 2
        problem += excess <= miss
        problem += -excess <= miss
    return problem


class PuLPTest(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def test_values_and_duals_in_both_senses(self):
        for sense in pulp.LpMaximize, pulp.LpMinimize:
            problem, sign = plant(sense), -sense
            answer = solve(problem)
            self.assertEqual((problem.status, problem.sol_status), (pulp.LpStatusOptimal, pulp.LpSolutionOptimal))
            self.assertEqual(answer.values, {"x": Fraction(7, 3), "y": 6, "z": 0})
            self.assertEqual(answer.objective, 44 * sign)
            self.assertEqual(answer.duals, {"first": 0, "_C1": Fraction(-3, 2) * sign, "third": sign})
            self.assertEqual([(x.value(), x.dj) for x in problem.variables()], [(7 / 3, 0), (6, 0), (0, -3 * sign)])
            self.assertEqual([row.pi for row in problem.constraints()], [0, -1.5 * sign, sign])
            self.assertAlmostEqual(problem.get_constraint_by_name("first").slack, 5 / 3)
            self.assertEqual(solve(problem, duals=False).duals, {})

    def test_snapping_and_relaxing(self):
        problem = pulp.LpProblem()
        n, m = problem.add_variable("n", cat=pulp.LpInteger), problem.add_variable("m", 0, 2.5, pulp.LpInteger)
        problem += n - m
        problem += n >= 1.1 * 100
        answer = solve(problem)
        self.assertEqual((n.value(), m.value(), answer.snapped), (110, 2, 1))
        self.assertIn("snapped 1 rounded number,", answer.message)
        self.assertIn("looks like 110 rounded", solve(problem, snap=False).warnings[0])
        self.assertEqual(n.value(), 111)
        self.assertEqual(solve(problem, mip=False).values, {"n": 110, "m": 2.5})

    def test_verdicts_leave_no_stale_values(self):
        problem = plant()
        solve(problem)
        problem += problem.variables()[0] >= 5
        self.assertEqual(solve(problem).status, "infeasible")
        self.assertEqual((problem.status, problem.variables()[0].value()), (pulp.LpStatusInfeasible, None))
        problem = pulp.LpProblem()
        problem += problem.add_variable("x", upBound=1, lowBound=-1e30)
        solve(problem)
        self.assertEqual(problem.status, pulp.LpStatusUnbounded)

    def test_limits(self):
        for settings, stopped, statuses in (
            ({"timeLimit": 1}, "time", (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible)),
            ({"maxNodes": 50}, "nodes", (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible)),
            ({"gapRel": 0.5, "timeLimit": float("inf")}, "gap", (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)),
        ):
            problem = market_split()
            answer = solve(problem, **settings)
            self.assertEqual((answer.stopped, (problem.status, problem.sol_status)), (stopped, statuses))
            self.assertTrue(problem.valid())
            self.assertRegex(answer.message, r"gap [\d.]+%")
        solve(problem, timeLimit=1e-6)
        self.assertEqual((problem.status, problem.sol_status), (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))

    def test_odd_names_with_a_warm_start(self):
        names = ["é中", 'a"b\\', "new\nline", "inf", "1e5", "$(x);#", "a–b", "a−b", "“q”", "x\u200by", "xy", "solution", "n" * 300]
        problem = pulp.LpProblem("../odd;name")
        xs = [problem.add_variable(name, cat=pulp.LpBinary) for name in names]
        problem += pulp.lpSum(xs) == 1, "it's: #1\n"
        for chosen in xs:
            for x in xs:
                x.setInitialValue(int(x is chosen))
            answer = solve(problem, warmStart=True, keepFiles=True, options=["--presolve=false"])
            self.assertEqual(answer.values, {x.name: int(x is chosen) for x in xs})
            self.assertEqual(answer.warnings, [])
        self.assertEqual(sorted(path.name for path in Path().iterdir()), [f"___odd_name-pulp.{end}" for end in ("hint", "json", "lin")])

    def test_a_warm_start_may_be_partial_and_wrong(self):
        problem = plant()
        problem.variables()[0].setInitialValue(99)
        self.assertEqual(solve(problem, warmStart=True).objective, 44)

    def test_empty_parts(self):
        self.assertEqual(solve(pulp.LpProblem()).values, {})
        problem = pulp.LpProblem()
        x = problem.add_variable("x", 2, 2)
        unused = problem.add_variable("unused", 3, 3)
        problem += pulp.lpSum([]) + 5
        problem += pulp.LpAffineExpression({unused: 0}) <= 1
        problem += x >= 1
        answer = solve(problem)
        self.assertEqual((answer.values, answer.objective, problem.objective.value()), ({"x": 2, "unused": 3}, 5, 5))
        problem += pulp.lpSum([]) >= 1
        self.assertEqual(solve(problem).status, "infeasible")

    def test_values_of_any_size(self):
        problem = pulp.LpProblem()
        xs = [problem.add_variable(f"x{i:02}", 1) for i in range(17)]
        problem += xs[-1]
        for before, after in itertools.pairwise(xs):
            problem += after >= 1e300 * before
        self.assertTrue(solve(problem).objective == 10**4800)
        self.assertEqual(xs[-1].value(), float("inf"))

    def test_certificate(self):
        solve(plant(), certificate=Path("my proof.vipr"))
        verdict = subprocess.run(["cinch", "verify", "my proof.vipr.lin", "my proof.vipr", "--snap"], capture_output=True, text=True, check=True)
        self.assertIn("44", verdict.stdout)

    def test_log(self):
        for msg in True, False:
            with contextlib.redirect_stdout(io.StringIO()) as shown:
                solve(plant(), msg=msg, logPath="run.log")
            log = Path("run.log").read_text()
            self.assertRegex(log, "(?s)^3 variables.*cinch: optimal; objective 44\n$")
            self.assertEqual(shown.getvalue(), log if msg else "")

    def test_errors(self):
        for settings, reason in (
            ({"path": "./absent"}, "cannot run './absent'"),
            ({"options": ["--colour"]}, "unknown flag: --colour"),
            ({"threads": -1}, "cannot be negative"),
        ):
            with self.assertRaisesRegex(pulp.PulpSolverError, reason):
                solve(plant(), **settings)
        problem = plant()
        problem += problem.add_variable("x") <= 1
        with self.assertRaisesRegex(pulp.PulpError, "Repeated"):
            solve(problem)
        with warnings.catch_warnings(action="error"), self.assertRaisesRegex(UserWarning, "gapAbs"):
            CINCH_CMD(gapAbs=1)

    def test_special_ordered_sets_are_refused(self):
        for kind in "sos1", "sos2":
            problem = plant()
            getattr(problem, kind)["set"] = {x: weight for weight, x in enumerate(problem.variables())}
            with self.assertRaisesRegex(pulp.PulpSolverError, "SOS constraints"):
                solve(problem)

    def test_a_count_may_be_a_whole_float(self):
        self.assertEqual(solve(plant(), maxNodes=1e6, threads=1.0).objective, 44)

    def test_a_copy_keeps_its_settings(self):
        solver = CINCH_CMD(timeLimit=3, gapRel=0.1, options=["--seed=3"])
        self.assertEqual(solver.copy().toDict(), solver.toDict())
