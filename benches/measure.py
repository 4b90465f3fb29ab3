"""Runs each benchmark at its full size and at a tenth of it, and prints Markdown tables."""

import importlib.metadata
import json
import math
import os
import pty
import random
import re
import select
import statistics
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path
from typing import Any

import markets

Json = dict[str, Any]

MATCHSTEP = "target/dist/matchstep"
FOLDER = tempfile.TemporaryDirectory()
# A command is repeated until both are reached, so that a busy moment does not decide a short one.
FEWEST_RUNS, FEWEST_SECONDS = 5, 3
# matchstep and a ranking peer take turns this many times, as the machine's speed drifts.
ROUNDS = 5
# The markets of each kind that a search is given.
SEEDS = 20


def generate(recipe: str) -> str:
    path = os.path.join(FOLDER.name, "market.ron")
    with open(path, "w") as file:
        subprocess.run([MATCHSTEP, "generate", *recipe.split()], stdout=file, check=True)
    return path


def written(name: str, text: str) -> str:
    path = Path(FOLDER.name, name)
    path.write_text(text)
    return str(path)


def measure(*command: str, timeout: float | None = None) -> tuple[float, Json]:
    """The wall time in seconds, and the JSON printed."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        subprocess.run(command, stdout=output, stderr=subprocess.DEVNULL, timeout=timeout)
        seconds = time.perf_counter() - started
        output.seek(0)
        printed = json.load(output)
    return seconds, printed


def solve(path: str, *flags: str, verb: str = "solve") -> tuple[float, float, Json]:
    """The whole process, from the file to the checked JSON result: the median of several runs."""
    command = [MATCHSTEP, verb, path, "--json", *flags]
    times = []
    while len(times) < FEWEST_RUNS or sum(times) < FEWEST_SECONDS:
        seconds, result = measure(*command)
        times.append(seconds)
    return statistics.median(times), peak_memory(*command), result


def peak_memory(*command: str) -> float:
    """Measured under a small parent, since a child starts with its parent's high-water mark."""
    timed = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(timed.stderr.split()[-1]) / 1024


def bench_binary(name: str) -> str:
    command = f"cargo build --profile dist --bench {name} --message-format json --quiet"
    messages = subprocess.check_output(command.split())
    artifacts = (json.loads(line) for line in messages.splitlines())
    return next(a["executable"] for a in artifacts if a.get("executable") and a["target"]["name"] == name)


def machine_alone(path: str) -> float:
    return measure(bench_binary("machine"), path)[1]["seconds"]


def peer(name: str, *arguments: str) -> Json:
    return measure(sys.executable, "benches/peers.py", name, *arguments)[1]


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}", flush=True)


def row(*cells: str) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def ranked(doctors: int, hospitals: int, seats: int, ranks: int) -> str:
    return generate(f"--size {doctors} --hospitals {hospitals} --quota {seats} --density {ranks / hospitals}")


def residents() -> None:
    table(
        "Residents",
        "Residents",
        "Peer",
        "matchstep",
        "The peer",
        "Ratio (range)",
        "matchstep, solving",
        "The peer, solving",
        "Ratio (range)",
    )
    for size in (500, 5000):
        path = ranked(size, size // 10, 10, 10)
        for name in ("matching", "algmatch"):
            whole, solving = [], []
            for _ in range(ROUNDS):
                (seconds, _, result), alone, theirs = solve(path), machine_alone(path), peer(name, path)
                assert (
                    result["status"] == "stable" and dict(c["agents"] for c in result["couples"]) == theirs["couples"]
                )
                whole.append((seconds, theirs["total"]))
                solving.append((alone, theirs["solve"]))
            row(f"{size:,}", f"`{name}` {importlib.metadata.version(name)}", *compared(whole), *compared(solving))


def compared(rounds: list[tuple[float, float]]) -> tuple[str, ...]:
    """The medians of our time, of the peer's and of their ratio, with the ratio's range."""
    ratios = [theirs / ours for ours, theirs in rounds]
    times = (duration(statistics.median(side)) for side in zip(*rounds))
    return *times, f"{statistics.median(ratios):.0f}× ({min(ratios):.0f}–{max(ratios):.0f})"


def national() -> None:
    table("A national match", "Doctors", "Hospitals", "Tastes", "Algorithm", "Steps", "Time", "Memory")
    for size, correlation in ((4000, 0), (40000, 0), (40000, 0.9)):
        hospitals = size * 15 // 100
        path = generate(
            f"--size {size} --hospitals {hospitals} --quota 6 --density {15 / hospitals} --correlation {correlation}"
        )
        couples = []
        for label, flags in (
            ("Competitions", ""),
            ("Gale–Shapley", "--algorithm gale-shapley"),
            ("Gale–Shapley, hospitals propose", "--algorithm gale-shapley --proposers hospitals"),
        ):
            seconds, memory, result = solve(path, *flags.split())
            assert result["status"] == "stable"
            couples.append(result["couples"])
            tastes = "Correlated" if correlation else "Independent"
            row(
                f"{size:,}",
                f"{hospitals:,}",
                tastes,
                label,
                f"{result['steps']:,}",
                duration(seconds),
                f"{memory:.0f} MB",
            )
        assert couples[0] == couples[1]


def mechanisms() -> None:
    table("The lattice and the rival mechanisms", "Work", "Time", "Memory")
    seconds, memory, result = solve(saved(markets.most_stable(16)), "--limit", "0", verb="lattice")
    assert (result["count"], result["complete"]) == (195472, True)
    row("Counting the 195,472 stable matchings of 16 a side", duration(seconds), f"{memory:.0f} MB")
    for label, path in (
        ("1,000 random", lambda: generate("--size 1000")),
        ("256 of Irving and Leather's", lambda: saved(markets.most_stable(256))),
    ):
        seconds, memory, result = solve(path(), "--limit", "0", verb="lattice")
        work = (
            f"The {len(result['rotations']):,} rotations and the egalitarian matching of {label} complete lists a side"
        )
        row(work, duration(seconds), f"{memory:.0f} MB")
    for correlation in (0, 0.9):
        path = generate(f"--size 40000 --hospitals 6000 --quota 6 --density {15 / 6000} --correlation {correlation}")
        for algorithm in ("top-trading-cycles", "boston", "serial-dictatorship"):
            seconds, memory, _ = solve(path, "--algorithm", algorithm)
            row(
                f"`{algorithm}`, 40,000 doctors{', correlated' if correlation else ''}",
                duration(seconds),
                f"{memory:.0f} MB",
            )


def couples() -> None:
    table(
        "Couples",
        "Doctors, in couples",
        "Hospitals × seats",
        "Choices",
        "Decided in 30 s",
        "Nothing stable",
        "Median",
        "Slowest decided",
    )
    for size, share, hospitals, seats, choices, seeds in (
        (40000, 0.05, 6000, 6, 15, 10),
        (1000, 0.2, 1000, 1, 15, 10),
        (1000, 0.2, 300, 3, 15, 10),
        (1000, 0.2, 150, 6, 15, 10),
        (1000, 0.2, 100, 10, 10, 10),
        (1000, 0.2, 1000, 1, 1000, 3),
    ):
        recipe = (
            f"--size {size} --couples {share} --hospitals {hospitals} --quota {seats} --density {choices / hospitals}"
        )
        row(f"{size:,}, {share:.0%}", f"{hospitals:,} × {seats}", f"{choices:,}", *decided(recipe, seeds))


def supervisors() -> None:
    matching = f"`matching` {importlib.metadata.version('matching')}"
    table("Supervisors", "Students", "Tastes", "Proposers", "matchstep", "Memory", matching, "Its solving alone")
    for students, skew, side in (
        (1000, 0, "student"),
        (1000, 0, "supervisor"),
        (10000, 0, "student"),
        (10000, 0.8, "student"),
    ):
        market, lists = markets.projects(students, skew), os.path.join(FOLDER.name, "lists.json")
        Path(lists).write_text(json.dumps(market))
        proposers = "doctors" if side == "student" else "hospitals"
        seconds, memory, result = solve(saved(markets.supervised(market)), "--proposers", proposers)
        theirs = peer("projects", lists, side)
        assert result["status"] == "stable" and dict(c["agents"] for c in result["couples"]) == theirs["couples"]
        times = duration(seconds), f"{memory:.0f} MB", duration(theirs["total"]), duration(theirs["solve"])
        row(f"{students:,}", "Skewed" if skew else "Independent", f"{side.title()}s", *times)


def imports() -> None:
    table("Imports", "Work", "Time", "Memory")
    ron = ranked(40000, 6000, 6, 15)
    agents = re.findall(r'name: "([dh])(\d+)"(, quota: \d+)?, prefers: \[(.*?)\]', Path(ron).read_text())
    lines = [" ".join(re.findall(r"\d+", " ".join(agent))) for agent in agents]
    text = os.path.join(FOLDER.name, "market.txt")
    Path(text).write_text("\n".join(["40000 6000", *lines]))
    results = []
    for label, path in (("RON", ron), ("benchmark text", text)):
        seconds, memory, result = solve(path, "--algorithm", "gale-shapley")
        results.append(result["couples"])
        row(f"Solving 40,000 doctors from {label}", duration(seconds), f"{memory:.0f} MB")
    assert results[0] == results[1]
    dice, sheet = random.Random(1), os.path.join(FOLDER.name, "sheet.csv")
    options = [f"p{number}" for number in range(1000)]
    for label, headings, rows, cells in (
        ("1,000×1,000 scores", options, 1000, lambda: [f"{dice.random():.3f}" for _ in options]),
        (
            "100,000 rows of 10 choices",
            [f"choice {k + 1}" for k in range(10)],
            100000,
            lambda: dice.sample(options, 10),
        ),
    ):
        body = (",".join([f"s{number}", *cells()]) for number in range(rows))
        Path(sheet).write_text("\n".join([",".join(["student", *headings]), *body]))
        command = MATCHSTEP, "import", sheet
        started = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        row(f"Importing {label}", duration(time.perf_counter() - started), f"{peak_memory(*command):.0f} MB")


def transfers() -> None:
    scipy = f"scipy {importlib.metadata.version('scipy')}"
    table(
        "Transfers",
        "Market",
        "Iterations",
        "Deferred acceptance",
        scipy,
        "Ratio",
        "Surplus lost",
        "Whole process",
        "Memory",
    )
    for size in (100, 316, 1000):
        path = generate(f"--size {size} --games transfer --range 1000")
        text = Path(path).read_text()
        Path(path).write_text(text.replace("TwoSided(", "TwoSided(renegotiation: Off,"))
        (seconds, memory, result), alone, theirs = solve(path), machine_alone(path), peer("scipy", path)
        lost = theirs["surplus"] - sum(sum(couple["payoffs"]) for couple in result["couples"])
        assert result["status"] == "stable" and -1e-6 <= lost <= size * result["epsilon"]
        times = duration(alone), duration(theirs["solve"]), f"{alone / theirs['solve']:.1f}×"
        row(
            f"{size:,}×{size:,}",
            f"{result['iterations']:,}",
            *times,
            f"{abs(lost):.0f}",
            duration(seconds),
            f"{memory:.0f} MB",
        )


def auction() -> None:
    scipy, lap = (f"{name} {importlib.metadata.version(name)}" for name in ("scipy", "lap"))
    table("The auction", "Market", "Steps", "Whole process", "Python with `lap`", "Machine alone", scipy, lap, "Memory")
    script = "import sys, lap, numpy; print(lap.lapjv(-numpy.loadtxt(sys.argv[1], delimiter=','))[0])"
    sheet = os.path.join(FOLDER.name, "surplus.csv")
    for size, most, correlation in [(100, 1000, 0), (100, 1000, 0.9)] + [
        (1000, most, correlation) for most in (20, 1000, 1000000) for correlation in (0, 0.9)
    ]:
        path = generate(f"--size {size} --games transfer --surplus --range {most} --correlation {correlation}")
        Path(sheet).write_text("\n".join(re.findall(r"\[([\d, ]+)\]", Path(path).read_text())).replace(" ", ""))
        (seconds, memory, result), theirs = solve(path), peer("table", sheet)
        assert result["status"] == "stable" and sum(sum(c["payoffs"]) for c in result["couples"]) == theirs["surplus"]
        python = statistics.median(measure(sys.executable, "-c", script, sheet)[0] for _ in range(FEWEST_RUNS))
        times = map(duration, (seconds, python, machine_alone(path), theirs["scipy"], theirs["lap"]))
        label = f"{size:,}×{size:,}, values to {most:,}{', correlated' if correlation else ''}"
        row(label, f"{result['steps']:,}", *times, f"{memory:.0f} MB")


def at_two_sizes(label: str, recipes: list[str], *flags: str) -> None:
    cells = []
    for recipe in recipes:
        seconds, memory, result = solve(generate(recipe), *flags)
        cells += [f"{duration(seconds)}, {memory:.0f} MB"]
    row(label, *cells, f"{result['steps']:,}", f"`{result['status']}`")


def games() -> None:
    table("Matrix games", "Class", "63×63", "200×200", "Steps", "Status")
    for game in ("zero-sum", "strictly-competitive", "potential", "repeated", "general"):
        at_two_sizes(game, [f"--size {size} --games {game} --actions 5" for size in (63, 200)])


def sizes(recipe: str, *counts: int) -> list[str]:
    return [recipe.format(count) for count in counts]


def roommates() -> None:
    table("Roommates and coalitions", "Market", "A tenth of the pairs or teams", "Full size", "Steps", "Status")
    at_two_sizes("200 roommates, transfers", sizes("roommates --size {} --games transfer --range 1000", 63, 200))
    at_two_sizes(
        "100 roommates, kinked frontiers",
        sizes("roommates --size {} --games repeated --actions 3 --range 100", 32, 100),
    )
    at_two_sizes("1,000 complete lists, Irving", sizes("roommates --size {}", 316, 1000))
    at_two_sizes("12 doctors, 500 teams, whole core", sizes("coalitions --size 12 --teams {} --range 100", 50, 500))


def saved(text: str) -> str:
    path = os.path.join(FOLDER.name, "market.ron")
    Path(path).write_text(text)
    return path


def awkward() -> None:
    table("Awkward shapes", "Market", "Time", "Memory", "Status")
    for label, text in (
        ("50×50 zero-sum game in [0, 1], with one cell of −10,000", markets.outlier(50)),
        ("The same, 200×200", markets.outlier(200)),
        ("200×200 Cournot duopoly", markets.duopoly(lambda i, j: i * (200 - i - j))),
        ("The same, with no price below 0", markets.duopoly(lambda i, j: i * max(200 - i - j, 0))),
        ("240,000 roommates in separate couples", markets.couples(240000)),
        ("30,000 roommates in separate triangles", markets.triangles(30000)),
        ("A star of 10,000 roommates", markets.star(10000)),
        ("Renegotiation in one hospital of 10,000 seats", markets.one_hospital(10000)),
    ):
        seconds, memory, result = solve(saved(text))
        row(label, duration(seconds), f"{memory:.0f} MB", f"`{result['status']}`")


def searches() -> None:
    table("Searches", "`generate`", "Decided in 30 s", "Nothing stable", "Median", "Slowest decided")
    for recipe in (
        "roommates --size 61 --games bounded",
        "roommates --size 61 --games bounded --range 1000",
        "roommates --size 61 --games zero-sum",
        "roommates --size 61 --games general",
        "roommates --size 101 --games menu",
        "roommates --size 101 --games menu --range 100",
        "roommates --size 101 --games ties",
        "contracts --size 100 --games sets --hospitals 20",
        "contracts --size 100 --games sets --density 0.1",
        "contracts --size 100 --games sets",
    ):
        row(f"`{recipe}`", *decided(recipe, SEEDS))


def decided(recipe: str, seeds: int) -> tuple[str, ...]:
    """How many markets are decided in time, how many have nothing stable, and the median and longest times."""
    times, proofs = [], 0
    for seed in range(1, seeds + 1):
        command = MATCHSTEP, "solve", generate(f"{recipe} --seed {seed}"), "--json"
        try:
            seconds, result = measure(*command, timeout=30)
        except subprocess.TimeoutExpired:
            continue
        assert result.get("proof_checked", True)
        proofs += "proof" in result
        times += [seconds] * (result["status"] != "undecided")
    median = statistics.median(times + [math.inf] * (seeds - len(times)))
    shown = (duration(seconds) if seconds < math.inf else "—" for seconds in (median, max(times, default=math.inf)))
    return f"{len(times)} of {seeds}", str(proofs), *shown


def equilibria() -> None:
    runs = (measure(MATCHSTEP, "solve", saved(markets.nearly_opposed(seed)), "--json")[1] for seed in range(10000))
    missed = sum(result["status"] == "no_equilibrium" for result in runs)
    print(f"\nOf 10,000 markets of nearly opposed general games, {missed} end `no_equilibrium`.")


def ticks(pid: int) -> int:
    return sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15]))


def first_frame(scenario: str, idle: float) -> tuple[float, int]:
    """Seconds until the footer is on a pseudo-terminal, and CPU ticks over `idle` paused seconds."""
    master, slave = pty.openpty()
    termios.tcsetwinsize(slave, (40, 120))
    started, seen = time.perf_counter(), b""
    # The debugger refuses a dumb terminal, which is what a script may have.
    environment = {**os.environ, "TERM": "xterm-256color"}
    process = subprocess.Popen([MATCHSTEP, scenario], stdin=slave, stdout=slave, stderr=slave, env=environment)
    while b"quit" not in seen:
        assert select.select([master], [], [], 10)[0], f"{scenario} drew no footer: {seen[-200:]!r}"
        seen += os.read(master, 1 << 16)
    seconds = time.perf_counter() - started
    while select.select([master], [], [], 0.1)[0]:
        os.read(master, 1 << 16)
    before = ticks(process.pid)
    time.sleep(idle)
    spent = ticks(process.pid) - before
    process.terminate()
    process.wait()
    os.close(master)
    os.close(slave)
    return seconds, spent


def formulas() -> None:
    pays = {
        "A flat tax": "(1 - tax) * wage * hours",
        "A tax bracket": "wage * hours - tax * max(0, wage * hours - 15)",
        "A square root of pay": "6 * sqrt((1 - tax) * wage * hours)",
    }
    table("Formulas", "The worker's payoff", "30 a side", "100 a side", "Steps", "Status")
    for label, pay in pays.items():
        runs = [solve(written("jobs.ron", markets.jobs(size, pay))) for size in (30, 100)]
        costs = (f"{duration(seconds)}, {memory:.0f} MB" for seconds, memory, _ in runs)
        row(label, *costs, f"{runs[1][2]['steps']:,}", f"`{runs[1][2]['status']}`")

    path, rounds = written("jobs.ron", markets.jobs(20, pays["A flat tax"])), []
    checked = written("jobs.json", json.dumps(measure(MATCHSTEP, "check", path, "--json")[1]))
    for _ in range(ROUNDS):
        seconds, _, result = solve(path, "--renegotiation", "off")
        theirs = measure(sys.executable, "benches/slsqp.py", checked)[1]
        ours = {couple["agents"][0]: couple["payoffs"][0] for couple in result["couples"]}
        gap = max(abs(pay - theirs["pay"][worker]) for worker, pay in ours.items())
        assert result["status"] == "stable" and ours.keys() == theirs["pay"].keys() and gap < 1e-3, gap
        rounds.append((seconds, theirs["seconds"]))
    print("\nAt 20 a side, matchstep takes {}, SLSQP {}: {}.".format(*compared(rounds)))
    print(f"SLSQP is called {theirs['calls']:,} times, and the pay agrees within {gap:.1g}.")

    lessons = ("sorting", "wage-tax", "minimum-wage", "public-good", "rich-and-poor")
    figures = [measure(bench_binary("debugger"), lesson)[1] for lesson in lessons]
    step, dial = (duration(max(each[key] for each in figures) / 1e3) for key in ("new_step_max_ms", "dial_ms"))
    print(f"In the five lessons, the slowest step takes {step}, and the slowest change of a parameter {dial}.")


def teams() -> None:
    table("Teams with money", "Tables", "Steps", "Time", "Memory", "Status", "`objections` alone", "HiGHS")
    for doctors, most in ((12, 10), (12, 100), (12, 1000), (12, 10000), (16, 100)):
        outputs = markets.tables(doctors, 4, most)
        path = written("tables.ron", markets.with_tables(outputs))
        (seconds, memory, result), (alone, _, exact) = solve(path), solve(path, "--algorithm", "objections")
        theirs = measure(sys.executable, "benches/highs.py", written("tables.json", json.dumps(outputs)))[1]
        assert math.isclose(sum(exact["payoffs"].values()), theirs["whole"])
        assert (exact["least_epsilon"] > 1e-6) == (theirs["fractional"] > theirs["whole"] + 1e-6)
        costs = f"{result['steps']:,}", duration(seconds), f"{memory:.0f} MB", f"`{result['status']}`"
        row(f"{doctors} doctors, to {most:,} each", *costs, duration(alone), duration(theirs["seconds"]))

    print("\n| Market | Steps | Time | Memory | Status |\n|" + " --- |" * 5)
    for label, text in (
        ("200×20, `10 * sqrt(size)`", markets.by_size("10 * sqrt(size)")),
        ("200×20, `100 * sqrt(size)`", markets.by_size("100 * sqrt(size)")),
        ("The same, with surpluses to 10", markets.by_size("100 * sqrt(size)", '"uniform(0, 10)"')),
        ("200×20, `1000 * sqrt(size)`", markets.by_size("1000 * sqrt(size)")),
        ("Example 1, 16 doctors and 78,404 teams", markets.example_1(8)),
    ):
        seconds, memory, result = solve(written("teams.ron", text))
        row(label, f"{result['steps']:,}", duration(seconds), f"{memory:.0f} MB", f"`{result['status']}`")


def debugger() -> None:
    def price_war(epsilon: float) -> str:
        path = os.path.join(FOLDER.name, "war.ron")
        Path(path).write_text(
            Path("scenarios/price-war.ron").read_text().replace("epsilon: 0.01", f"epsilon: {epsilon}")
        )
        return path

    table(
        "The debugger",
        "Run",
        "Steps",
        "First jump to the end",
        "Key, median",
        "Key, 99th percentile",
        "Slowest seek",
        "Memory",
    )
    for label, make in (
        ("A price war", lambda: price_war(0.0006)),
        ("A price war", lambda: price_war(0.00006)),
        ("4,000 doctors", lambda: ranked(4000, 600, 6, 15)),
        ("40,000 doctors", lambda: ranked(40000, 6000, 6, 15)),
    ):
        command = bench_binary("debugger"), make()
        figures = measure(*command)[1]
        times = (duration(figures[key] / 1e3) for key in ("to_end_ms", "key_median_ms", "key_p99_ms", "seek_max_ms"))
        row(label, f"{figures['steps']:,}", *times, f"{peak_memory(*command):.0f} MB")
    names = [line.split()[0] for line in subprocess.check_output([MATCHSTEP, "list"], text=True).splitlines()]
    slowest, idle = max(first_frame(name, 0)[0] for name in names), first_frame("scenarios/auction.ron", 3)[1]
    print(f"\nThe slowest first frame of a built-in scenario takes {duration(slowest)}.")
    print(f"Three paused seconds use {idle} clock ticks of CPU.")


SECTIONS = {
    section.__name__: section
    for section in (
        residents,
        national,
        mechanisms,
        couples,
        supervisors,
        imports,
        transfers,
        auction,
        games,
        roommates,
        awkward,
        searches,
        equilibria,
        formulas,
        teams,
        debugger,
    )
}
for name in sys.argv[1:] or SECTIONS:
    SECTIONS[name]()
