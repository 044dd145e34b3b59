"""Solves a benchmark project with CP-SAT on one thread, for the comparison in performance.md.

Usage: python3 cpsat.py FILE SECONDS, for a .sm, .sch or .jsp file. Needs the package ortools.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from ortools.sat.python import cp_model


class Task(NamedTuple):
    duration: int
    demands: list[int]  # by resource


class Lag(NamedTuple):
    """Task `after` starts at least `least` later than task `before` starts."""

    before: int
    after: int
    least: int


class Project(NamedTuple):
    tasks: list[Task]
    lags: list[Lag]
    capacities: list[int]


def number_rows(text: str) -> list[list[int]]:
    """Returns the lines that start with a number, each as a list of its numbers."""
    lines = (line for line in text.splitlines() if re.match(r"\s*\d", line))
    return [[int(word) for word in re.findall(r"-?\d+", line)] for line in lines]


def read_psplib(text: str) -> Project:
    *rows, capacities = number_rows(text.split("PRECEDENCE RELATIONS")[1])
    count = len(rows) // 2
    tasks = [Task(row[2], row[3:]) for row in rows[count:]]
    lags = [Lag(i, job - 1, tasks[i].duration) for i in range(count) for job in rows[i][3:]]
    return Project(tasks, lags, capacities)


def read_progen(text: str) -> Project:
    _, *rows, capacities = number_rows(text)
    count = len(rows) // 2
    lags: list[Lag] = []
    for job, _, successors, *rest in rows[:count]:
        lags += [Lag(job, after, least) for after, least in zip(rest[:successors], rest[successors:])]
    return Project([Task(row[2], row[3:]) for row in rows[count:]], lags, capacities)


def read_job_shop(text: str) -> Project:
    (_, machines), *jobs = number_rows(text)
    tasks: list[Task] = []
    lags: list[Lag] = []
    for job in jobs:
        for step, (machine, duration) in enumerate(zip(job[::2], job[1::2])):
            if step > 0:
                lags.append(Lag(len(tasks) - 1, len(tasks), tasks[-1].duration))
            tasks.append(Task(duration, [int(m == machine) for m in range(machines)]))
    return Project(tasks, lags, [1] * machines)


def least_makespan(project: Project) -> cp_model.CpModel:
    tasks, lags, capacities = project
    # If there is a schedule, there is one within the sum of each task's duration or longest lag.
    reach = [duration for duration, _ in tasks]
    for before, _, least in lags:
        reach[before] = max(reach[before], least)
    horizon = sum(reach)

    model = cp_model.CpModel()
    makespan = model.NewIntVar(0, horizon, "")
    model.Minimize(makespan)
    starts = [model.NewIntVar(0, horizon, "") for _ in tasks]
    holders: list[list[tuple[cp_model.IntervalVar, int]]] = [[] for _ in capacities]
    for start, (duration, demands) in zip(starts, tasks):
        model.Add(start + duration <= makespan)
        interval = model.NewFixedSizeIntervalVar(start, duration, "")
        for held, demand in zip(holders, demands):
            if duration > 0 and demand > 0:
                held.append((interval, demand))
    for before, after, least in lags:
        model.Add(starts[before] + least <= starts[after])
    for held, capacity in zip(holders, capacities):
        intervals, demands = [h[0] for h in held], [h[1] for h in held]
        if set(demands) == {capacity}:
            model.AddNoOverlap(intervals)
        else:
            model.AddCumulative(intervals, demands, capacity)
    return model


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    path = Path(sys.argv[1])
    read = {".sm": read_psplib, ".sch": read_progen, ".jsp": read_job_shop}[path.suffix.lower()]
    solver = cp_model.CpSolver()
    solver.parameters.num_search_workers = 1
    solver.parameters.max_time_in_seconds = float(sys.argv[2])
    status = solver.Solve(least_makespan(read(path.read_text())))
    best = round(solver.ObjectiveValue()) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else "-"
    print(solver.StatusName(status).lower(), best, f"{solver.WallTime():.2f} s")
