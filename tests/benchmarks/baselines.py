"""What a user would write instead: each study's formulation, directly in Pyomo, in the study's own letters.

usage: python -m benchmarks.baselines FAMILY FOLDER glpk|highs SECONDS [NAME=VALUE ...]
Prints the status and the score as JSON. `glpk` needs glpsol on PATH.
"""

import json
import logging
import sys
from collections import defaultdict
from pathlib import Path

import pyomo.environ as p

from benchmarks.generated import read


def group(x, key):
    groups = defaultdict(list)
    for index, variable in x.items():
        groups[key(*index)].append(variable)
    return groups


def model(pairs):
    m = p.ConcreteModel()
    m.x, m.c = p.Var(list(pairs), domain=p.Binary), p.ConstraintList()
    return m


def lab_rotation(d, open_slot_weight=20, even_group_weight=0):
    """Koide's Problem MP, with its pairwise rows against reverse assignments."""
    choices = {s["id"]: [s[f"Choice {n}"] for n in range(1, 12)] for s in read(d / "students.csv")}
    cap = {r["id"]: int(r["capacity"]) for r in read(d / "labs.csv")}
    m = model((i, j, k) for i in choices for j in cap for k in range(3))
    m.y, m.z = p.Var(list(cap), range(3), domain=p.Binary), p.Var(list(cap), domain=p.NonNegativeReals)
    m.full = p.Var(list(choices), range(11), domain=p.Binary)
    has = {pair: sum(vs) for pair, vs in group(m.x, lambda i, j, k: (i, j)).items()}
    for total in has.values():
        m.c.add(total <= 1)
    for vs in group(m.x, lambda i, j, k: (i, k)).values():
        m.c.add(sum(vs) == 1)
    for (j, k), vs in group(m.x, lambda i, j, k: (j, k)).items():
        m.c.add(sum(vs) <= cap[j] * m.y[j, k])
        m.c.add(m.z[j] - cap[j] * (1 - m.y[j, k]) <= sum(vs))
    for i, mine in choices.items():
        for r, j in enumerate(mine):
            m.c.add(3 * m.full[i, r] <= (sum(has[i, t] for t in mine[:r]) if r >= 3 else 0))
            for other, theirs in choices.items():
                if j in theirs[r + 1 :]:
                    m.c.add(has[i, j] + m.full[i, r] >= has[other, j])
    joy = sum(2 ** (10 - r) * has[i, j] for i, mine in choices.items() for r, j in enumerate(mine))
    m.o = p.Objective(
        expr=joy - open_slot_weight * sum(m.y.values()) + even_group_weight * sum(m.z.values()), sense=p.maximize
    )
    yield m


def exam_rooms(d):
    """Koide and Naba's Problem CAP, one model a period as they solve it, over the available pairs only."""
    rooms, periods = {r["id"]: r for r in read(d / "rooms.csv")}, defaultdict(list)
    for e in read(d / "exams.csv"):
        periods[e["date"], e["period"]].append(e)
    for exams in periods.values():
        value = {}
        for e in exams:
            size, home = int(e["examinees"]), rooms.get(e["Regular room"])
            stays = home and (
                e["request"] == "regular room"
                or (not e["request"] and home["Special"] and size <= int(home["Exam capacity"]))
            )
            for j, r in rooms.items():
                seats = int(r["Exam capacity"])
                if (
                    (r is home)
                    if stays
                    else (not r["Special"] and 10 * size <= 9 * seats and not (r is home and e["request"]))
                ):
                    near = int(r["Part-time priority" if e["Part-time lecturer"] == "yes" else "Full-time priority"])
                    value[e["id"], j] = 100 * size / seats + near + 30 * (r is home)
        m, cells = model(value), defaultdict(list)
        for vs in group(m.x, lambda i, j: i).values():
            m.c.add(sum(vs) == 1)
        for (_, j), v in m.x.items():
            for part in rooms[j]["Parts"].split("; ") if rooms[j]["Parts"] else [j]:
                cells[part].append(v)
        for vs in cells.values():
            m.c.add(sum(vs) <= 1)
        m.o = p.Objective(expr=sum(value[k] * m.x[k] for k in value), sense=p.maximize)
        yield m


def electives(d):
    value = {(s["id"], j): 19 - r for s in read(d / "students.csv") for r, j in enumerate(s["choices"].split(";"))}
    cap = {c["id"]: int(c["capacity"]) for c in read(d / "courses.csv")}
    m = model(value)
    for vs in group(m.x, lambda i, j: i).values():
        m.c.add(sum(vs) <= 1)
    for j, vs in group(m.x, lambda i, j: j).items():
        m.c.add(sum(vs) <= cap[j])
    m.o = p.Objective(expr=sum(value[k] * m.x[k] for k in value), sense=p.maximize)
    yield m


FAMILIES = {"lab-rotation": lab_rotation, "exam-rooms": exam_rooms, "electives": electives}


def solve(family, folder, solver, seconds, *settings):
    options = {"tmlim": int(seconds)} if solver == "glpk" else {"time_limit": float(seconds), "mip_rel_gap": 0}
    weights = {name: int(value) for name, value in (setting.split("=") for setting in settings)}
    total, proven = 0, True
    for m in FAMILIES[family](Path(folder), **weights):
        engine = p.SolverFactory("appsi_highs" if solver == "highs" else solver)
        result = engine.solve(m, options=options, load_solutions=False)
        if not len(result.solution):
            return {"status": "unknown", "scores": []}
        proven &= p.check_optimal_termination(result)
        m.solutions.load_from(result)
        total += p.value(m.o)
    return {"status": "optimal" if proven else "feasible", "scores": [total]}


if __name__ == "__main__":
    logging.getLogger("pyomo").setLevel(logging.ERROR)  # it warns of a time limit on standard output
    print(json.dumps(solve(*sys.argv[1:])))
