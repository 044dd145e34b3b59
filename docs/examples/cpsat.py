"""Solves a benchmark project with CP-SAT on one thread, for the comparison in performance.md.

Usage: python3 cpsat.py FILE SECONDS, for a .sm, .sch or .jsp file. Needs the package ortools.

Each reader returns tasks as (duration, demands), lags between starts as (before, after, least),
and the capacities.
"""

import re
import sys
from pathlib import Path

from ortools.sat.python import cp_model


def number_rows(text):
    """Returns the lines that start with a number, each as a list of its numbers."""
    lines = (line for line in text.splitlines() if re.match(r"\s*\d", line))
    return [[int(word) for word in re.findall(r"-?\d+", line)] for line in lines]


def read_psplib(text):
    *rows, capacities = number_rows(text.split("PRECEDENCE RELATIONS")[1])
    count = len(rows) // 2
    tasks = [(row[2], row[3:]) for row in rows[count:]]
    lags = [(i, job - 1, tasks[i][0]) for i in range(count) for job in rows[i][3:]]
    return tasks, lags, capacities


def read_progen(text):
    _, *rows, capacities = number_rows(text)
    count = len(rows) // 2
    lags = []
    for job, _, successors, *rest in rows[:count]:
        lags += [(job, after, least) for after, least in zip(rest[:successors], rest[successors:])]
    return [(row[2], row[3:]) for row in rows[count:]], lags, capacities


def read_job_shop(text):
    (_, machines), *jobs = number_rows(text)
    tasks, lags = [], []
    for job in jobs:
        for step, (machine, duration) in enumerate(zip(job[::2], job[1::2])):
            if step > 0:
                lags.append((len(tasks) - 1, len(tasks), tasks[-1][0]))
            tasks.append((duration, [int(m == machine) for m in range(machines)]))
    return tasks, lags, [1] * machines


def least_makespan(tasks, lags, capacities):
    # If there is a schedule, there is one within the sum of each task's duration or longest lag.
    reach = [duration for duration, _ in tasks]
    for before, _, least in lags:
        reach[before] = max(reach[before], least)
    horizon = sum(reach)

    model = cp_model.CpModel()
    makespan = model.NewIntVar(0, horizon, "")
    model.Minimize(makespan)
    starts = [model.NewIntVar(0, horizon, "") for _ in tasks]
    holders = [[] for _ in capacities]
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
    status = solver.Solve(least_makespan(*read(path.read_text())))
    best = round(solver.ObjectiveValue()) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else "-"
    print(solver.StatusName(status).lower(), best, f"{solver.WallTime():.2f} s")
