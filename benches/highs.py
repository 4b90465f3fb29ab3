"""Decides whether a core is empty with scipy's HiGHS, from a JSON list of each hospital's table of output.

The core is empty if fractions of teams can make more than whole ones. Only the two solves are timed.
"""

import json
import sys
import time
from pathlib import Path

from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csc_array

outputs: list[list[int]] = json.loads(Path(sys.argv[1]).read_text())
doctors = len(outputs[0]).bit_length() - 1
teams = [(hospital, team) for hospital, output in enumerate(outputs) for team in range(1, len(output))]
members = [[at for at in range(doctors) if team >> at & 1] + [doctors + hospital] for hospital, team in teams]
rows = [member for team in members for member in team]
columns = [column for column, team in enumerate(members) for _ in team]
once_each = LinearConstraint(csc_array(([1] * len(rows), (rows, columns))), ub=1)
costs = [-outputs[hospital][team] for hospital, team in teams]

started = time.perf_counter()
whole, fractional = (
    -milp(costs, constraints=once_each, integrality=is_whole, options={"mip_rel_gap": 0}).fun for is_whole in (1, 0)
)
print(json.dumps({"seconds": time.perf_counter() - started, "whole": whole, "fractional": fractional}))
