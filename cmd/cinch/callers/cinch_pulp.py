"""A PuLP solver class for cinch, the exact solver. `cinch setup pulp` writes this file, and replaces it.

    from cinch_pulp import CINCH_CMD

    solver = CINCH_CMD(timeLimit=60)
    problem.solve(solver)
    solver.answer.values["x"]  # Fraction(1, 3), where x.value() is 0.3333333333333333
"""

from __future__ import annotations

import copy
import json
import math
import numbers
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeAlias, TypedDict

import pulp

__all__ = ["CINCH_CMD", "Answer"]

Number: TypeAlias = "float | Fraction | Decimal"
FileName: TypeAlias = "str | os.PathLike[str]"
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unbounded", "limit"]
Stop: TypeAlias = Literal["time", "gap", "nodes", "interrupt"]
Printed: TypeAlias = "Decimal | str"  # a number in cinch's JSON; a string is a fraction such as "1/3"

_NO_BOUND = 1e30  # as in LP and MPS files
_NO_TIME_LIMIT = 1e9  # seconds
_VERDICT_CODES = (0, 1, 3)  # the exit codes that come with a report
_DUMMY = "__dummy"  # the variable that PuLP puts into an empty objective


class _Report(TypedDict, total=False):
    """What `cinch solve --json` prints."""

    status: Status
    stopped: Stop
    objective: Printed | None
    bound: Printed | None
    solution: dict[str, Printed] | None
    duals: dict[str, Printed] | None
    reduced: dict[str, Printed] | None
    snapped: Decimal
    warnings: list[str]


@dataclass(frozen=True)
class Answer:
    """The exact result of a solve. The dictionaries go by PuLP's names, and are empty if there is nothing to tell."""

    status: Status
    stopped: Stop | None  # why the search ended early
    objective: Fraction | None
    bound: Fraction | None  # no solution is better
    values: dict[str, Fraction]
    duals: dict[str, Fraction]
    reduced: dict[str, Fraction]
    snapped: int  # how many rounded numbers were read as the simple fraction nearby
    warnings: list[str]

    @property
    def gap(self) -> Fraction | None:
        """The distance from the objective to the bound, over the larger of their sizes."""
        if self.objective is None or self.bound is None:
            return None
        return abs(self.objective - self.bound) / (max(abs(self.objective), abs(self.bound)) or 1)

    @property
    def message(self) -> str:
        """The result in a line."""
        parts: list[str] = [self.status]
        if self.objective is not None:
            parts.append(f"objective {_nearest(self.objective):.15g}")
        if self.stopped:
            parts.append(f"stopped early ({self.stopped})")
            if self.gap is not None:
                parts.append(f"gap {100 * float(self.gap):.3g}%")
        if self.snapped:
            plural = "s" if self.snapped > 1 else ""
            parts.append(f"snapped {self.snapped} rounded number{plural}, which snap=False turns off")
        return "cinch: " + "; ".join(parts)


class CINCH_CMD(pulp.LpSolver_CMD):  # type: ignore[misc]  # PuLP declares no types
    """Solves a problem with the cinch command. After a solve, `answer` has the exact numbers."""

    name = "CINCH_CMD"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        *,
        gapRel: Number | None = None,
        gapAbs: Number | None = None,
        maxNodes: int | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        duals: bool = True,
        snap: bool | int = True,
        certificate: FileName | None = None,
        logPath: FileName | None = None,
        keepFiles: bool = False,
        path: FileName | None = None,
        options: Sequence[str] | None = None,
    ) -> None:
        """
        :param mip: if False, take every variable as continuous
        :param msg: print the log and the result
        :param timeLimit: stop after so many seconds
        :param gapRel: stop at this proven gap, such as 0.01
        :param gapAbs: has no effect, and gets a warning
        :param maxNodes: stop after so many nodes
        :param threads: the default is one for each core
        :param warmStart: take the variables' present values as a hint, which may be partial or infeasible
        :param duals: set `pi` and `dj`; with integers, they are those of the LP with the integers fixed
        :param snap: read 110.00000000000001 as 110; False reads it as it is, and a number gives the fewest digits
        :param certificate: write a proof to this file, and the model to the same name with .lin added
        :param logPath: write the log to this file
        :param keepFiles: leave the model, the hint and the report in the current directory
        :param path: the cinch command, if it is not on the PATH
        :param options: more arguments for `cinch solve`, such as ["--seed=3"]
        """
        if isinstance(options, str):
            raise TypeError('options is a list of arguments, such as ["--seed=3"]')
        if gapAbs:
            warnings.warn("cinch has no absolute gap, so gapAbs has no effect: use gapRel", stacklevel=2)
        super().__init__(
            mip=mip,
            msg=msg,
            timeLimit=timeLimit,
            gapRel=gapRel,
            maxNodes=maxNodes,
            threads=threads,
            warmStart=warmStart,
            duals=duals,
            snap=snap,
            certificate=certificate and os.fspath(certificate),
            logPath=logPath and os.fspath(logPath),
            keepFiles=keepFiles,
            path=path and os.fspath(path),
            options=list(options or ()),
        )
        self.answer: Answer | None = None

    def defaultPath(self) -> str:
        return "cinch"

    def available(self) -> bool:
        return shutil.which(self.path) is not None

    def copy(self) -> CINCH_CMD:
        twin = copy.copy(self)
        twin.options, twin.optionsDict = list(self.options), dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        """Solves lp, gives it the result, and returns its status."""
        self.answer = None
        if not self.available():
            raise pulp.PulpSolverError(f"cannot run {self.path!r}: put cinch on the PATH, or give path=")
        if lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("the problem has SOS constraints, which cinch does not support")
        lp.checkDuplicateVars()
        variables, rows = lp.variables(), _rows(lp)
        with tempfile.TemporaryDirectory(prefix="cinch-", dir=self.tmpDir or None) as scratch:
            stem = re.sub(r"\W", "_", str(lp.name))[:60] + "-pulp"
            stub = (Path.cwd() if self.keepFiles else Path(scratch)) / stem
            model = stub.with_suffix(".lin")
            model.write_text("".join(_statements(lp, rows, self.mip)), encoding="utf-8")
            arguments = [*self._flags(), *map(str, self.options)]
            if self.optionsDict["warmStart"] and (hint := _hint(variables)):
                stub.with_suffix(".hint").write_text(json.dumps({"solution": hint}), encoding="utf-8")
                arguments.append(f"--hint={stub.with_suffix('.hint')}")
            report = self._run([self.path, "solve", str(model), "--json", *arguments], stub.with_suffix(".json"))
            if certificate := self.optionsDict.get("certificate"):
                shutil.copyfile(model, certificate + ".lin")
        self.answer = _assign(report, lp, rows)
        if self.msg:
            print(self.answer.message)
        if log_path := self.optionsDict.get("logPath"):
            with open(log_path, "a", encoding="utf-8") as log:
                print(self.answer.message, file=log)
        return int(lp.status)

    def _flags(self) -> Iterator[str]:
        settings = self.optionsDict
        yield f"--snap={settings['snap']}"
        if self.timeLimit is not None and self.timeLimit < _NO_TIME_LIMIT:
            yield f"--time-limit={float(self.timeLimit):.9f}"
        if "gapRel" in settings:
            yield f"--gap={Decimal(repr(float(settings['gapRel']))) * 100}%"
        for key, flag in ("maxNodes", "node-limit"), ("threads", "threads"):
            if key in settings:
                yield f"--{flag}={str(settings[key]).removesuffix('.0')}"  # a count may be written 1e6
        if "certificate" in settings:
            yield f"--certificate={settings['certificate']}"
        if settings["duals"]:
            yield "--duals"
        if self.msg or "logPath" in settings:
            yield "--log"

    def _run(self, command: list[str], output: Path) -> _Report:
        """Runs cinch, passes on its log as it comes, and returns its report."""
        last_lines: deque[str] = deque(maxlen=10)
        with ExitStack() as files:
            log_path = self.optionsDict.get("logPath")
            log = files.enter_context(open(log_path, "w", encoding="utf-8")) if log_path else None
            cinch = files.enter_context(
                subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=files.enter_context(output.open("wb")),
                    stderr=subprocess.PIPE,
                    encoding="utf-8",
                    errors="replace",
                )
            )
            try:
                for line in cinch.stderr or ():
                    last_lines.append(line)
                    if self.msg:
                        print(line, end="", flush=True)  # a notebook shows only what goes through Python
                    if log:
                        print(line, end="", flush=True, file=log)
            except BaseException:  # an interrupted notebook signals Python alone
                cinch.kill()
                raise
        if cinch.returncode not in _VERDICT_CODES:
            raise pulp.PulpSolverError(f"cinch failed with exit code {cinch.returncode}:\n{''.join(last_lines)}")
        try:
            # Unlike an int, a Decimal may be read from any number of digits.
            report: _Report = json.loads(output.read_bytes(), parse_int=Decimal, parse_float=Decimal)
        except ValueError as error:
            raise pulp.PulpSolverError(f"{self.path!r} gave no report:\n{''.join(last_lines)}") from error
        return report


# Writing the model. PuLP's own writers round to 12 digits and change names, so this writes cinch's .lin format.


def _rows(lp: pulp.LpProblem) -> Mapping[str, pulp.LpConstraint]:
    """The rows by name. In PuLP 3.3, one public way to get them warns, and the other lacks the names."""
    rows: Mapping[str, pulp.LpConstraint] = lp._constraints if hasattr(lp, "_constraints") else lp.constraints
    return rows


def _quoted(name: str) -> str:
    if not name:
        raise pulp.PulpSolverError("a variable has no name")
    return '"' + re.sub(r'[\x00-\x1f"\\\x7f]', lambda match: f"\\x{ord(match[0]):02x}", str(name)) + '"'


def _spelled(number: Number, owner: str) -> str:
    """All the digits of number, which for a float are the fewest that give it."""
    if isinstance(number, numbers.Rational):
        return str(Fraction(number))
    if not math.isfinite(number):
        raise pulp.PulpSolverError(f"{owner} has the number {number}, which is not finite")
    return str(number) if isinstance(number, Decimal) else repr(float(number))


def _sum(terms: pulp.LpAffineExpression | pulp.LpConstraint, owner: str) -> str:
    text = " + ".join(f"{_spelled(coef, owner)} {_quoted(x.name)}" for x, coef in terms.items())
    return text or "0"


def _statements(lp: pulp.LpProblem, rows: Mapping[str, pulp.LpConstraint], mip: bool) -> Iterator[str]:
    for x in lp.variables():
        name = _quoted(x.name)
        kind = "" if mip and x.cat == pulp.LpInteger else "real "
        lower = "" if x.lowBound is None or x.lowBound <= -_NO_BOUND else _spelled(x.lowBound, name)
        upper = "" if x.upBound is None or x.upBound >= _NO_BOUND else _spelled(x.upBound, name)
        yield f"{name} in {kind}{lower}..{upper}\n"
    for label, row in rows.items():
        name = _quoted(label)
        yield f"{name}: {_sum(row, name)} {pulp.LpConstraintSenses[row.sense]} {_spelled(-row.constant, name)}\n"
    if lp.objective is not None:
        sense, name = "maximize" if lp.sense == pulp.LpMaximize else "minimize", "the objective"
        yield f"{sense} {_sum(lp.objective, name)} + {_spelled(lp.objective.constant, name)}\n"


def _hint(variables: Sequence[pulp.LpVariable]) -> dict[str, float]:
    return {x.name: float(x.varValue) for x in variables if x.varValue is not None and math.isfinite(x.varValue)}


# Reading the report.


def _exact(printed: Printed) -> Fraction:
    above, _, below = str(printed).partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def _nearest(exact: Fraction) -> float:
    try:
        return float(exact)
    except OverflowError:
        return math.inf if exact > 0 else -math.inf


def _assign(report: _Report, lp: pulp.LpProblem, rows: Mapping[str, pulp.LpConstraint]) -> Answer:
    """Gives lp the floats and the status of a report, and returns the exact numbers."""
    values, duals, reduced = (
        {name: _exact(number) for name, number in (numbers or {}).items()}
        for numbers in (report["solution"], report.get("duals"), report.get("reduced"))
    )
    for x in lp.variables():
        x.varValue = _nearest(values[x.name]) if values else None
        x.dj = _nearest(reduced[x.name]) if reduced else None
    for name, row in rows.items():
        row.pi = _nearest(duals[name]) if duals else None
        row.slack = 0.0 - float(row.value()) if values else None
    values.pop(_DUMMY, None)
    reduced.pop(_DUMMY, None)

    status, stopped = report["status"], report.get("stopped")
    if status == "optimal" or (status == "feasible" and stopped == "gap"):
        lp.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    elif status == "feasible":
        lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible)
    elif status == "infeasible":
        lp.assignStatus(pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)
    elif status == "unbounded":
        lp.assignStatus(pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded)
    else:
        lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)

    objective, bound = (None if number is None else _exact(number) for number in (report["objective"], report["bound"]))
    return Answer(status, stopped, objective, bound, values, duals, reduced, int(report.get("snapped", 0)), report["warnings"])
