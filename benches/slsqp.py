"""Deferred acceptance with competitions for wages and hours, with scipy's SLSQP as the frontier.

It takes what `matchstep check --json` printed, and prints who is with whom, their pay and its time. Like
matchstep, it keeps a heap of stale offers. It also remembers every answer, and gives SLSQP exact gradients
and a start that meets the constraint.
"""

import heapq
import json
import sys
import time
from collections import deque
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from scipy.optimize import minimize

CHECKED = json.loads(Path(sys.argv[1]).read_text())
EPSILON: float = CHECKED["epsilon"]
KEPT: float = 1 - CHECKED["parameters"]["tax"]
COSTS: dict[str, float] = {name: own["cost"] for name, own in CHECKED["traits"].items() if "cost" in own}
PRICES: dict[str, float] = {name: own["price"] for name, own in CHECKED["traits"].items() if "price" in own}
PLACES = {firm: place for place, firm in enumerate(PRICES)}
WORKER, FIRM = 0, 1
RANGES = [(0, 10), (0, 12)]


@cache
def most(worker: str, firm: str, side: int, least: float) -> float:
    """What one side can get while the other gets at least this much."""
    cost, price = COSTS[worker], PRICES[firm]
    if side == WORKER and least > 10 * price:
        return -float("inf")

    def payoff(who: int, play: Sequence[float]) -> float:
        hours, wage = play
        return KEPT * wage * hours - cost * hours**2 if who == WORKER else (price - wage) * hours

    def gradient(who: int, play: Sequence[float], sign: int) -> list[float]:
        hours, wage = play
        slopes = [KEPT * wage - 2 * cost * hours, KEPT * hours] if who == WORKER else [price - wage, -hours]
        return [sign * slope for slope in slopes]

    found = minimize(
        lambda play: -payoff(side, play),
        [10, price - least / 10] if side == WORKER else [min(10, 6 * KEPT / cost), 12],
        jac=lambda play: gradient(side, play, -1),
        bounds=RANGES,
        constraints={
            "type": "ineq",
            "fun": lambda play: payoff(1 - side, play) - least,
            "jac": lambda play: gradient(1 - side, play, 1),
        },
        method="SLSQP",
        options={"ftol": 1e-9},
    )
    return -float(found.fun)


class Market:
    """Each firm has one seat, and being alone pays 0."""

    def __init__(self) -> None:
        self.bars = dict.fromkeys(PRICES, 0.0)
        self.held: dict[str, str] = {}
        self.heaps = {worker: sorted(self.entry(worker, firm) for firm in PRICES) for worker in COSTS}

    def offer(self, worker: str, firm: str) -> float:
        return most(worker, firm, WORKER, self.bars[firm] + EPSILON)

    def entry(self, worker: str, firm: str) -> tuple[float, int, str]:
        """Of offers that are equal to within SLSQP's error, the first firm's is the best."""
        return -round(self.offer(worker, firm), 6), PLACES[firm], firm

    def best(self, worker: str, but: str | None = None) -> tuple[float, str]:
        heap, aside = self.heaps[worker], []
        while (firm := heap[0][2]) == but or heap[0] != self.entry(worker, firm):
            if firm == but:
                aside.append(heapq.heappop(heap))
            else:
                heapq.heapreplace(heap, self.entry(worker, firm))
        for entry in aside:
            heapq.heappush(heap, entry)
        return self.offer(worker, firm), firm

    def run(self) -> None:
        queue = deque(COSTS)
        while queue:
            worker = queue.popleft()
            keeps, firm = self.best(worker)
            if keeps < 0:
                continue
            price = self.bars[firm] + EPSILON
            if rival := self.held.get(firm):
                bids = {who: most(who, firm, FIRM, max(0, self.best(who, firm)[0])) for who in (worker, rival)}
                worker, loser = (worker, rival) if bids[worker] > bids[rival] + 1e-6 else (rival, worker)
                price = min(max(price, bids[loser]), bids[worker])
                queue.append(loser)
            self.held[firm], self.bars[firm] = worker, price


started = time.perf_counter()
market = Market()
market.run()
pay = {worker: most(worker, firm, WORKER, market.bars[firm]) for firm, worker in market.held.items()}
print(json.dumps({"seconds": time.perf_counter() - started, "pay": pay, "calls": most.cache_info().misses}))
