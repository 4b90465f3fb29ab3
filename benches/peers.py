"""Solves a generated scenario with a peer, and prints its answer and timings as JSON.

Reading the file and importing the peer are left out of the timings.
"""

import json
import re
import sys
import threading
import time
import timeit
from pathlib import Path
from typing import Any

Lists = dict[str, list[str]]


def rankings(path: str) -> tuple[Lists, Lists, dict[str, int]]:
    doctors, hospitals, quotas = {}, {}, {}
    for name, quota, listed in re.findall(
        r'name: "(\w+)"(?:, quota: (\d+))?, prefers: (\[.*\])', Path(path).read_text()
    ):
        (doctors if name.startswith("d") else hospitals)[name] = json.loads(listed)
        if name.startswith("h"):
            quotas[name] = int(quota or 1)
    return doctors, hospitals, quotas


def with_matching(path: str) -> dict[str, Any]:
    from matching.games import HospitalResident

    lists = rankings(path)
    started = time.perf_counter()
    game = HospitalResident.create_from_dictionaries(*lists)
    built = time.perf_counter()
    result = game.solve(optimal="resident")
    solved = time.perf_counter()
    assert game.check_validity() and game.check_stability()
    couples = {str(doctor): str(hospital) for hospital, team in result.items() for doctor in team}
    return {"total": time.perf_counter() - started, "solve": solved - built, "couples": couples}


def with_projects(path: str) -> dict[str, Any]:
    from matching.games import StudentAllocation

    market = json.loads(Path(path).read_text())
    seats, places = (
        dict.fromkeys(market["over"], market["seats"]),
        dict.fromkeys(market["supervisors"], market["places"]),
    )
    started = time.perf_counter()
    game = StudentAllocation.create_from_dictionaries(
        market["students"], market["supervisors"], market["over"], seats, places
    )
    built = time.perf_counter()
    result = game.solve(optimal=sys.argv[3])
    solved = time.perf_counter()
    couples = {str(student): str(project) for project, team in result.items() for student in team}
    return {"total": solved - started, "solve": solved - built, "couples": couples}


def number(name: str) -> int:
    return int(name[1:])


def with_algmatch(path: str) -> dict[str, Any]:
    from algmatch import HospitalResidentsProblem

    doctors, hospitals, quotas = rankings(path)
    instance = {
        "residents": {number(d): [number(h) for h in listed] for d, listed in doctors.items()},
        "hospitals": {
            number(h): {"capacity": quotas[h], "preferences": [number(d) for d in listed]}
            for h, listed in hospitals.items()
        },
    }
    started = time.perf_counter()
    problem = HospitalResidentsProblem(dictionary=instance, optimised_side="residents")
    built = time.perf_counter()
    # This call checks stability too; the package offers no way to solve without it.
    result = problem.get_stable_matching()
    ended = time.perf_counter()
    couples = {"d" + doctor[1:]: hospital for doctor, hospital in result["resident_sided"].items() if hospital}
    return {"total": ended - started, "solve": ended - built, "couples": couples}


def with_scipy(path: str) -> dict[str, Any]:
    import numpy
    from scipy.optimize import linear_sum_assignment

    games = numpy.array(
        re.findall(r'"d(\d+)", "h(\d+)"\): Transfer\(base: \(0, (\d+)', Path(path).read_text()), dtype=int
    )
    values = numpy.zeros(games[:, :2].max(axis=0))
    values[games[:, 0] - 1, games[:, 1] - 1] = games[:, 2]
    times = []
    for _ in range(5):
        started = time.perf_counter()
        rows, columns = linear_sum_assignment(values, maximize=True)
        times.append(time.perf_counter() - started)
    return {"solve": sorted(times)[2], "surplus": values[rows, columns].sum()}


def on_a_table(path: str) -> dict[str, Any]:
    """Each peer's call alone, on a CSV file of surpluses."""
    import lap
    import numpy
    from scipy.optimize import linear_sum_assignment

    values = numpy.loadtxt(path, delimiter=",")
    costs = -values
    calls = {"scipy": lambda: linear_sum_assignment(costs), "lap": lambda: lap.lapjv(costs)}
    times = {name: sorted(timeit.repeat(call, number=1, repeat=5))[2] for name, call in calls.items()}
    return {**times, "surplus": -lap.lapjv(costs)[0]}


# `matching` copies its players recursively.
sys.setrecursionlimit(1_000_000)
threading.stack_size(512 << 20)
peer = {
    "matching": with_matching,
    "algmatch": with_algmatch,
    "scipy": with_scipy,
    "table": on_a_table,
    "projects": with_projects,
}[sys.argv[1]]
threading.Thread(target=lambda: print(json.dumps(peer(sys.argv[2])))).start()
