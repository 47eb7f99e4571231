"""Each command on the slowest inputs of under 100 KB that are known. Each must answer or refuse."""

import random
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from measure import CFL, WEIGHED, Row, check, peak_megabytes, scratch, show

MOST_BYTES, MOST_SECONDS, MOST_MEGABYTES = 100_000, 30, 2048
GRAMMAR_TARGETS = ["cnf", "gnf", "no-left-recursion", "left-factored", "trim", "pda-left-corner"]
PDA_TARGETS = ["cfg", "normal", "empty-stack", "trim"]
COUNTER = "%final q0\n" + "".join(
    f"q{i}, a -> q{(i + 1) % 200}\nq{i}, b -> q{i * 7 % 200}\n" for i in range(200)
)


@dataclass
class Case:
    name: str
    extension: str
    lines: list[str]
    string: str


def cases() -> Iterator[Case]:
    rng = random.Random(1)

    def letters(count: int) -> str:
        return "".join(rng.choice("ab") for _ in range(count))

    def pick(prefix: str, count: int) -> str:
        return f"{prefix}{rng.randrange(count)}"

    binary = [f"V{i % 60} -> {pick('V', 60)} {pick('V', 60)}" for i in range(1200)]
    binary += [f"V{i} -> {'ab'[i % 2]}" for i in range(60)]
    yield Case("1,200 random binary rules", "cfg", binary, letters(3000))
    tests = [f"%accepts {letters(1500)}" for _ in range(50)]
    yield Case("The same, with 50 long tests", "cfg", binary + tests, letters(300))
    dense = ["S -> SS | SSS | aSb | bSa | a | b"]
    yield Case("Dense ambiguity", "cfg", dense, letters(90_000))
    yield Case("The same, on a shorter string", "cfg", dense, letters(1500))
    chain = [f"A{i} -> A{i + 1} A{i + 1} | a | ε" for i in range(3000)]
    yield Case("A chain of 3,000 nullable variables", "cfg", [*chain, "A3000 -> b"], letters(2000))
    body = ["S -> " + " ".join(f"N{i}" for i in range(3000))]
    body += [f"N{i} -> a | b S | ε" for i in range(3000)]
    yield Case("A body of 3,000 nullable variables", "cfg", body, letters(2000))
    units = [f"A{i} -> A{(i + 1) % 2500} | {pick('A', 2500)} a | b A{i}" for i in range(2500)]
    yield Case("A cycle of 2,500 unit rules", "cfg", [*units, "A0 -> b"], "b" + letters(3000))
    for states, symbols in ((40, 3), (600, 30)):
        moves = [
            f"{pick('q', states)}, {rng.choice('abε')}, {pop} -> {pick('q', states)}, {push}"
            for _ in range(1900)
            for pop, push in (("ε", pick("X", symbols)), (pick("X", symbols), "ε"))
        ]
        name = f"3,800 random transitions on {states} states"
        yield Case(name, "pda", ["%start q0", "%final q1", *moves], letters(3000))
    powers = " ".join(f"a^{name}" for name in "ijklmnpq")
    unequal = ", ".join(f"{one} != {other}" for one, other in pairwise("ijklmnpq"))
    exercise = [f"%language {{ {powers} | {unequal} }}"]
    yield Case("A set of 8 unequal exponents", "cfg", exercise, "a" * 200)
    sums = " ".join(f"a^({one}+{other})" for one, other in ("ij", "kl", "mn", "pq", "ik", "lm"))
    yield Case("A set of 6 sums", "cfg", [f"%language {{ {sums} | {unequal} }}"], "a" * 200)


def commands(case: Case) -> Iterator[list[str]]:
    text = "\n".join(case.lines) + "\n"
    check(len(text.encode()) < MOST_BYTES, f"{case.name} is too large")
    file = str(scratch(f"slow.{case.extension}", text))
    other = str(scratch(f"other.{case.extension}", "\n".join(case.lines[:-1] or case.lines)))
    for command in ("check", "info", "draw", "test"):
        yield [command, file]
    yield ["fmt", "--check", file]
    yield ["words", file, "--max-length", "1000"]
    yield ["compare", file, other, "--hints", "--repair"]
    yield ["grade", file, other]
    yield ["test", file, case.string]
    yield ["test", file, case.string, "--explain"]
    yield ["test", file, case.string + "c", "--explain"]
    is_grammar = case.extension == "cfg"
    if is_grammar:
        yield ["test", file, case.string, "--count"]
        yield ["draw", file, case.string]
        yield ["test", file, case.string, "--pump"]
        yield ["test", file, case.string, "--trace", "lr1"]
    yield ["combine", "star", file]
    yield ["combine", "intersect", file, str(scratch("counter.pda", COUNTER))]
    for target in GRAMMAR_TARGETS if is_grammar else PDA_TARGETS:
        yield ["convert", file, "--to", target]


def cost(arguments: list[str]) -> tuple[float, float]:
    """Seconds and megabytes. What it prints is thrown away, since `words` prints much."""
    started, null = time.perf_counter(), subprocess.DEVNULL
    caps = ["prlimit", f"--data={6 << 30}", f"--cpu={2 * MOST_SECONDS}"]
    status = subprocess.call([*WEIGHED, *caps, str(CFL), *arguments], stdout=null, stderr=null)
    check(status in (0, 1, 2), f"{title(arguments)} ended with {status}")
    return time.perf_counter() - started, peak_megabytes()


def title(arguments: list[str]) -> str:
    return "`" + " ".join(it for it in arguments if "/" not in it and len(it) < 20) + "`"


def rows() -> Iterator[Row]:
    for case in cases():
        costs = [(*cost(arguments), title(arguments)) for arguments in commands(case)]
        seconds, _, slowest = max(costs)
        _, megabytes, largest = max(costs, key=lambda it: it[1])
        ours = f"{slowest}, {show(seconds)}; {largest}, {megabytes:.0f} MB"
        is_met = seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
        yield Row(case.name, ours, target=f"{MOST_SECONDS} s, 2 GB", met=is_met)
