"""The real Pyomo calls the cinch on the PATH."""

import logging
import random
import shutil
import unittest

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept
from pyomo.mpec import Complementarity, complements


def solve(model, **options):
    results = pyo.SolverFactory("cinch").solve(model, options={"threads": 1, **options}, load_solutions=False)
    if len(results.solution):
        with LoggingIntercept():  # which warns of any verdict but optimal
            model.solutions.load_from(results)
    return results.solver


def plant(sense=pyo.maximize):
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = (pyo.Var(domain=pyo.NonNegativeReals) for _ in range(3))
    m.profit = pyo.Expression(expr=3 * m.x + 5 * m.y + m.z + 7)
    m.goal = pyo.Objective(expr=m.profit if sense == pyo.maximize else -m.profit, sense=sense)
    m.first = pyo.Constraint(expr=(1, m.x + 1, 5))
    m.second = pyo.Constraint(expr=-2 * m.y >= -12)
    m.third = pyo.Constraint(expr=3 * m.x + 2 * m.y + 4 * m.z == 19)
    m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def market_split():
    """No search proves this in seconds, though any choice is a solution."""
    m, draw = pyo.ConcreteModel(), random.Random(1)
    m.pick, m.miss = pyo.Var(range(50), domain=pyo.Binary), pyo.Var(range(6), domain=pyo.NonNegativeReals)
    m.goal, m.rows = pyo.Objective(expr=sum(m.miss.values()) + 1000), pyo.ConstraintList()
    for miss in m.miss.values():
        weights = [draw.randrange(100) for _ in m.pick]
        excess = sum(weight * m.pick[i] for i, weight in enumerate(weights)) - sum(weights) // 2
        m.rows.add(excess <= miss)
        m.rows.add(-excess <= miss)
    return m


class PyomoTest(unittest.TestCase):
    def test_each_way_to_name_it(self):
        for solver in pyo.SolverFactory("cinch"), pyo.SolverFactory("asl:cinch"), pyo.SolverFactory("cinch", executable=shutil.which("cinch")):
            m = plant()
            self.assertTrue(solver.available())
            pyo.assert_optimal_termination(solver.solve(m, symbolic_solver_labels=True))
            self.assertEqual(m.x.value, 7 / 3)

    def test_duals_are_the_change_for_one_more_unit(self):
        for sense, sign in (pyo.maximize, 1), (pyo.minimize, -1):
            m = plant(sense)
            solve(m)
            self.assertEqual([m.dual[row] for row in (m.first, m.second, m.third)], [0, -1.5 * sign, sign])
            self.assertEqual([m.rc[x] for x in (m.x, m.y, m.z)], [0, 0, -3 * sign])
            before, dual = pyo.value(m.goal), m.dual[m.second]
            m.second.set_value(-2 * m.y >= -11)
            solve(m)
            self.assertAlmostEqual(pyo.value(m.goal) - before, dual)

    def test_kinds_of_variables_and_snapping(self):
        m = pyo.ConcreteModel()
        m.n, m.b, m.x, m.fixed = pyo.Var(domain=pyo.Integers), pyo.Var(domain=pyo.Binary), pyo.Var(), pyo.Var()
        m.fixed.fix(2)
        m.goal = pyo.Objective(expr=m.n + m.b + m.x * m.fixed)
        m.rows = pyo.ConstraintList()
        for row in m.n >= 1.1 * 100, 4 * m.b >= 1, 4 * m.x >= 1:
            m.rows.add(row)
        m.priority = pyo.Suffix(direction=pyo.Suffix.EXPORT, datatype=pyo.Suffix.INT)
        m.priority[m.n] = 3
        for options, values in ({}, (110, 1, 0.25)), ({"snap": False}, (111, 1, 0.25)), ({"relax": 1}, (110, 0.25, 0.25)):
            message = solve(m, **options).message
            self.assertEqual((m.n.value, m.b.value, m.x.value), values)
            self.assertEqual("snapped 1 rounded number" in message, "snap" not in options)

    def test_infeasible_and_unbounded(self):
        m = plant()
        m.x.setlb(5)
        self.assertEqual(solve(m).termination_condition, "infeasible")
        self.assertIsNone(m.y.value)
        m = plant()
        m.third.deactivate()
        self.assertEqual(solve(m).termination_condition, "unbounded")

    def test_limits(self):
        for options, condition, result in (
            ({"time_limit": 1}, "maxIterations", 400),
            ({"node_limit": 50}, "maxIterations", 400),
            ({"gap": 0.5}, "optimal", 1),
        ):
            m = market_split()
            solver = solve(m, **options)
            self.assertEqual((solver.termination_condition, solver.id), (condition, result))
            self.assertRegex(solver.message, rf"has the objective {pyo.value(m.goal):g};.*the gap is [\d.]+%")
        m = market_split()
        self.assertEqual((solve(m, time_limit=1e-6).id, m.pick[0].value), (470, None))

    def test_present_values_are_a_hint(self):
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(5), domain=pyo.Binary)
        m.one = pyo.Constraint(expr=sum(m.x.values()) == 1)
        for chosen in m.x:
            m.x.set_values({i: int(i == chosen) for i in m.x})
            solve(m, presolve=0)
            self.assertEqual(m.x[chosen].value, 1)

    def test_the_reason_for_a_refusal_is_shown(self):
        for extra, reason in (
            (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), 'the row "extra" is nonlinear, since it has a product of variables'),
            (lambda m: pyo.Constraint(expr=pyo.sin(m.x) <= 1), "it has sin"),
            (lambda m: pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=1), "SOS constraints"),
            (lambda m: Complementarity(expr=complements(m.x >= 0, m.y >= 0)), "complementarity constraints"),
        ):
            m = plant()
            m.extra = extra(m)
            with LoggingIntercept(level=logging.ERROR) as log, self.assertRaises(ApplicationError):
                pyo.SolverFactory("cinch").solve(m, symbolic_solver_labels=True)
            self.assertIn(reason, log.getvalue())
