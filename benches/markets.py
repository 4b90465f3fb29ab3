"""Markets that `matchstep generate` does not make, each as the text of a scenario."""

import itertools
import json
import random
from collections.abc import Callable, Iterable
from typing import Any


def couple(game: str) -> str:
    doctor, hospital = '(name: "d", irp: -20000)', '(name: "h", irp: -20000)'
    return f'TwoSided(doctors: [{doctor}], hospitals: [{hospital}], games: {{("d", "h"): {game}}})'


def outlier(size: int) -> str:
    dice = random.Random(1)
    cells = [[round(dice.random(), 6) for _ in range(size)] for _ in range(size)]
    cells[3][7] = -10000
    return couple(f"ZeroSum(a: {cells})")


def duopoly(profit: Callable[[int, int], int]) -> str:
    a = [[profit(i, j) for j in range(200)] for i in range(200)]
    return couple(f"Bimatrix(a: {a}, b: {[list(column) for column in zip(*a)]})")


def agents(prefix: str, count: int) -> str:
    return ",".join(f'(name: "{prefix}{number}")' for number in range(count))


def sharing(count: int, surpluses: Iterable[tuple[int, int, int]]) -> str:
    games = ",\n".join(f'("a{i}", "a{j}"): Transfer(base: (0, {surplus}))' for i, j, surplus in surpluses)
    return f"Roommates(agents: [{agents('a', count)}], games: {{{games}}})"


def couples(count: int) -> str:
    return sharing(count, ((i, i + 1, 6) for i in range(0, count, 2)))


def triangles(count: int) -> str:
    return sharing(count, ((i + k, i + (k + 1) % 3, 6) for i in range(0, count, 3) for k in range(3)))


def star(count: int) -> str:
    return sharing(count + 1, ((0, i, i) for i in range(1, count + 1)))


def one_hospital(seats: int) -> str:
    games = ",\n".join(f'("d{i}", "h"): Transfer(base: (0, {5 + i % 20}))' for i in range(seats))
    return f'TwoSided(doctors: [{agents("d", seats)}], hospitals: [(name: "h", quota: {seats})], games: {{{games}}})'


def nearly_opposed(seed: int) -> str:
    """One to three agents a side, whose 3×3 games pay 10 in all, give or take 3."""
    dice = random.Random(seed)
    doctors, hospitals = dice.randint(1, 3), dice.randint(1, 3)

    def game() -> str:
        a = [[dice.randint(-5, 15) for _ in range(3)] for _ in range(3)]
        return f"Bimatrix(a: {a}, b: {[[10 - cell + dice.randint(-3, 3) for cell in row] for row in a]})"

    games = ",".join(f'("d{i}", "h{j}"): {game()}' for i in range(doctors) for j in range(hospitals))
    return f"TwoSided(doctors: [{agents('d', doctors)}], hospitals: [{agents('h', hospitals)}], games: {{{games}}})"


def most_stable(size: int) -> str:
    """Irving and Leather's lists, for a power of two."""

    def side(own: str, other: str, order: range) -> str:
        lists = ([f"{other}{i ^ k}" for k in order] for i in range(size))
        return ",".join(f'(name: "{own}{i}", prefers: {json.dumps(listed)})' for i, listed in enumerate(lists))

    return f"TwoSided(doctors: [{side('d', 'h', range(size))}], hospitals: [{side('h', 'd', range(size)[::-1])}])"


def projects(students: int, skew: float) -> dict[str, Any]:
    """Ten choices each, among projects of 3 seats. A supervisor has 5 projects and 10 places.

    The k-th project is chosen in proportion to k to the power -skew.
    """
    dice, names = random.Random(1), [f"p{number}" for number in range(students // 2)]
    weights = list(itertools.accumulate((k + 1) ** -skew for k in range(len(names))))
    choices = {
        f"s{number}": list(dict.fromkeys(dice.choices(names, cum_weights=weights, k=40)))[:10]
        for number in range(students)
    }
    over = {name: f"l{number // 5}" for number, name in enumerate(names)}
    lists: dict[str, list[str]] = {supervisor: [] for supervisor in over.values()}
    for student, listed in choices.items():
        for supervisor in dict.fromkeys(over[project] for project in listed):
            lists[supervisor].append(student)
    for listed in lists.values():
        dice.shuffle(listed)
    return {"students": choices, "supervisors": lists, "over": over, "seats": 3, "places": 10}


def supervised(market: dict[str, Any]) -> str:
    under: dict[str, list[str]] = {}
    for project, supervisor in market["over"].items():
        under.setdefault(supervisor, []).append(project)
    students = (f'(name: "{name}", prefers: {json.dumps(listed)}),' for name, listed in market["students"].items())
    hospitals = (f'(name: "{name}", quota: {market["seats"]}),' for name in market["over"])
    supervisors = (
        f'(name: "{name}", quota: {market["places"]}, hospitals: {json.dumps(under[name])}, prefers: {json.dumps(own)}),'
        for name, own in market["supervisors"].items()
    )
    return "\n".join(
        ["TwoSided(doctors: [", *students, "], hospitals: [", *hospitals, "], supervisors: [", *supervisors, "])"]
    )


def jobs(size: int, worker: str) -> str:
    """Wages and hours, with random costs and prices. `worker` is her payoff before the cost of her hours."""
    return f"""TwoSided(
        parameters: {{"tax": 0.3}},
        doctors: [(name: "worker", count: {size}, traits: {{"cost": "uniform(0.3, 1)"}})],
        hospitals: [(name: "firm", count: {size}, traits: {{"price": "uniform(6, 12)"}})],
        every_pair: Formula(
            first: {{"hours": (0, 10)}},
            second: {{"wage": (0, 12)}},
            a: "{worker} - doctor.cost * hours^2",
            b: "(hospital.price - wage) * hours",
        ),
    )"""


def tables(doctors: int, hospitals: int, most: int) -> list[list[int]]:
    """Each hospital's output for each set, whose bits are its doctors. It is up to `most` for each of them."""
    dice = random.Random(1)
    return [[dice.randint(0, most * team.bit_count()) for team in range(1 << doctors)] for _ in range(hospitals)]


def hiring(doctors: int, hospitals: str, base: str = "0") -> str:
    salary = f"Transfer(base: (0, {base}))"
    return f'TwoSided(doctors: [(name: "d", count: {doctors})], hospitals: [{hospitals}], every_pair: {salary})'


def with_tables(outputs: list[list[int]]) -> str:
    doctors = len(outputs[0]).bit_length() - 1

    def line(team: int, made: int) -> str:
        return f"{json.dumps([f'd{at + 1}' for at in range(doctors) if team >> at & 1])}: {made}"

    written = (", ".join(itertools.starmap(line, enumerate(output))) for output in outputs)
    return hiring(doctors, ",\n".join(f'(name: "h{at}", output: {{{table}}})' for at, table in enumerate(written)))


def by_size(output: str, base: str = "0") -> str:
    return hiring(200, f'(name: "h", count: 20, output: "{output}")', base)


def example_1(half: int) -> str:
    return f"""Coalitions(
        doctors: [(name: "d", count: {2 * half}, traits: {{"rank": "index"}})],
        hospitals: [(name: "h", count: 2, traits: {{"prestige": "index"}})],
        every_team: (size: (1, {half}), doctor: "hospital.prestige + sum(rank)", hospital: "sum(rank)"),
    )"""
