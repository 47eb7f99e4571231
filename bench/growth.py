"""What ten times the input costs."""

import json
import re
from collections.abc import Callable, Iterator
from statistics import median

from measure import ROOT, Row, check, corpus, nltk_text, run, scratch, show
from server import URI, Server, open_afresh

# Linear, with room for the caches that a larger input outgrows.
MOST = 15


def rows() -> Iterator[Row]:
    def nested(length: int) -> str:
        return "0" * (length // 2) + "1" * (length // 2)

    yield long_string("Left recursion", "cfgrammar", "S -> S0 | 0", lambda length: "0" * length)
    yield long_string("Right recursion", "cfgrammar", "S -> 0S | 0", lambda length: "0" * length)
    yield long_string("Nesting", "cfgrammar", "S -> 0S1 | ε", nested)
    yield long_string("A deterministic PDA", "pda", (ROOT / "grammars/m1.pda").read_text(), nested)
    yield ten_grammars()
    top_down = run("convert", corpus("nltk/atis.cfg"), "--to", "pda").stdout
    yield exact_diagnostics("ATIS's top-down PDA", top_down)
    moves = [f"q{i}, a, ε -> q{i + 1}, X{i % 10}" for i in range(5000)]
    moves += [f"q{5000 + i}, b, X{9 - i % 10} -> q{5001 + i}, ε" for i in range(5000)]
    yield exact_diagnostics(
        "A sparse PDA of 10,000 transitions", "\n".join(["%final q10000", *moves])
    )


def long_string(name: str, language: str, text: str, word: Callable[[int], str]) -> Row:
    def cost(length: int) -> tuple[float, float]:
        """A string and, since rejecting takes another path, the same with one symbol too many."""
        with Server() as server:
            server.open(language, text)
            before = server.megabytes("VmHWM")
            argument = {"uri": URI, "inputs": [word(length), word(length) + "1"]}
            params = {"command": "cfl.test", "arguments": [argument]}
            seconds = server.request("workspace/executeCommand", params)
            verdicts = [result["accepted"] for result in json.loads(server.last)["result"]]
            check(verdicts == [True, False], name)
            return seconds, server.megabytes("VmHWM") - before

    small, large = ([*map(median, zip(*(cost(n) for _ in range(5))))] for n in (10**5, 10**6))
    ratios = [more / less for more, less in zip(large, small)]
    return Row(
        f"{name}: a million symbols, accepted and rejected",
        f"{show(large[0])}, {large[1]:.0f} MB",
        f"100,000: {show(small[0])}, {small[1]:.0f} MB",
        "{:.1f}×, {:.1f}×".format(*ratios),
        f"linear ({MOST}×)",
        max(ratios) <= MOST,
    )


def ten_grammars() -> Row:
    text = nltk_text("commandtalk.cfg")
    rules = "\n".join(line for line in text.splitlines() if not line.startswith(("#", "%")))
    copies = [re.sub(r'(?<![\w"\'])[A-Z]\w*', rf"\g<0>{copy}", rules) for copy in range(10)]
    start = "ALL -> " + " | ".join(f"SIGMA{copy}" for copy in range(10))
    one, _ = open_afresh("cfgrammar", text)
    ten, found = open_afresh("cfgrammar", "\n".join([start, *copies]), times=5)
    check(not any(it["code"] in ("syntax", "empty-language") for it in found), "ten CommandTalks")
    work, ratio = "Opening ten CommandTalks in one file", f"{ten / one:.1f}×"
    return Row(work, show(ten), f"one, {show(one)}", ratio, "12×", ten <= 12 * one)


def exact_diagnostics(name: str, text: str) -> Row:
    """Until the push that knows which transitions fire: a planted one that never does tells it."""
    start = run("convert", scratch("large.pda", text), "--to", "json").json()["start"][0]
    text += f"\n{start}, a, 'never' -> {start}, ε\n"
    seconds = []
    for _ in range(5):
        with Server() as server:
            document = {"uri": URI, "languageId": "pda", "version": 1, "text": text}
            message = {"method": "textDocument/didOpen", "params": {"textDocument": document}}
            started = server.send(message)
            seconds.append(server.until(b'"unreachable-transition"') - started)
    work = f"{name}: opening, to exact diagnostics"
    return Row(work, show(median(seconds)), target="100 ms", met=median(seconds) <= 0.1)
