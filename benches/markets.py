"""Markets that `matchstep generate` does not make, each as the text of a scenario."""

import random
from collections.abc import Callable, Iterable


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
