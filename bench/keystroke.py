"""All that VS Code asks after one key, in the server's processor time."""

import json
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from statistics import median
from typing import Any

from measure import Row, check, nltk_text, show
from server import URI, Server

EDIT = "the edit, with both pushes"
BETWEEN_KEYS = 0.15
RESOLVES = {
    "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
    "dataSupport": True,
    "resolveSupport": {"properties": ["edit"]},
}
VS_CODE = {
    "textDocument": {
        "codeAction": RESOLVES,
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    },
    "workspace": {"workspaceEdit": {"documentChanges": True, "resourceOperations": ["create"]}},
}


def rows() -> Iterator[Row]:
    lines = nltk_text("commandtalk.cfg").split("\n")
    opening = median(open_once("\n".join(lines)) for _ in range(21))

    def share(work: str, seconds: float) -> Row:
        beside, ratio = f"opening it, {show(opening)}", f"{seconds / opening:.2f}"
        return Row(work, show(seconds), beside, ratio, "0.5", 2 * seconds <= opening)

    parts = keys(lines, ' "the"', 100)
    yield share("CommandTalk: all that follows a key", total(parts))
    for name, seconds in parts.items():
        yield Row(f"Of that, {name}", show(median(seconds)))
    for name, foreign in (("`;` after each rule", terminated(lines)), ("Bison", bison(lines))):
        edits, importing = foreign_edits(foreign, 20)
        yield share(f"The same rules with {name}: a key", median(edits))
        yield Row("Its import, once the typing pauses", show(importing))


def total(parts: dict[str, list[float]]) -> float:
    return median(sum(key) for key in zip(*parts.values(), strict=True))


def open_once(text: str) -> float:
    """Up to the first diagnostics."""
    with Server() as server:
        before = server.processor_time()
        server.open("cfgrammar", text)
        return server.processor_time() - before


def is_rule(line: str) -> bool:
    return "->" in line and line[0] != "#"


def keys(lines: list[str], typed: str, count: int) -> dict[str, list[float]]:
    """Types at the ends of random rules, and takes it back. Each part's time for each key."""
    places, rng = [number for number, line in enumerate(lines) if is_rule(line)], random.Random(1)
    parts: dict[str, list[float]] = defaultdict(list)
    with Server(VS_CODE) as server:
        server.open("cfgrammar", "\n".join(lines))
        editor = Editor(server)
        editor.ask_all(0, 0)
        for _ in range(count // 2):
            line = rng.choice(places)
            end = len(lines[line])
            for removed, text in ((0, typed), (len(typed), "")):
                before = server.time_when_idle()
                server.edit(line, end, end + removed, text)
                parts[EDIT].append(server.time_when_idle() - before)
                for name, seconds in editor.ask_all(line, end + len(text)).items():
                    parts[name].append(seconds)
        whole = editor.ask("semanticTokens/full")["data"]
        check(editor.tokens == whole, "the tokens that the deltas add up to")
    return parts


class Editor:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.tokens: list[int] = []
        self.result_id: str | None = None

    def ask(self, method: str, **params: Any) -> Any:
        self.server.request(f"textDocument/{method}", {"textDocument": {"uri": URI}, **params})
        return json.loads(self.server.last)["result"]

    def ask_tokens(self) -> None:
        if self.result_id is None:
            answer = self.ask("semanticTokens/full")
        else:
            answer = self.ask("semanticTokens/full/delta", previousResultId=self.result_id)
        self.tokens, self.result_id = answer.get("data", self.tokens), answer.get("resultId")
        for edit in reversed(answer.get("edits", [])):
            self.tokens[edit["start"] : edit["start"] + edit["deleteCount"]] = edit.get("data", [])

    def ask_all(self, line: int, column: int) -> dict[str, float]:
        cursor = {"line": line, "character": column}
        screen = {
            "start": {"line": max(line - 30, 0), "character": 0},
            "end": {"line": line + 30, "character": 0},
        }
        automatic = {"diagnostics": [], "triggerKind": 2}
        questions: dict[str, Callable[[], object]] = {
            "semantic tokens": self.ask_tokens,
            "the outline": lambda: self.ask("documentSymbol"),
            "folds": lambda: self.ask("foldingRange"),
            "code actions": lambda: self.ask(
                "codeAction", range={"start": cursor, "end": cursor}, context=automatic
            ),
            "highlights and hints": lambda: (
                self.ask("documentHighlight", position=cursor),
                self.ask("inlayHint", range=screen),
            ),
            "the lens": lambda: self.ask("codeLens"),
        }
        seconds = {}
        for name, question in questions.items():
            before = self.server.processor_time()
            question()
            seconds[name] = self.server.processor_time() - before
        return seconds


def terminated(lines: list[str]) -> list[str]:
    return [f"{line} ;" if is_rule(line) else line for line in lines]


def bison(lines: list[str]) -> list[str]:
    start = next(line for line in lines if line.startswith("%start"))
    return [start, "%%", *(f"{line.replace('->', ':', 1)} ;" for line in lines if is_rule(line))]


def foreign_edits(lines: list[str], count: int) -> tuple[list[float], float]:
    """Types before the `;` of random rules, and takes it back. Then waits for the second push."""
    places, rng = [number for number, it in enumerate(lines) if it.endswith(" ;")], random.Random(1)
    seconds, typed = [], ' "the"'
    with Server(VS_CODE) as server:
        server.open("cfgrammar", "\n".join(lines))
        server.until(b"publishDiagnostics")
        expected, editor = server.diagnostics(), Editor(server)
        check("As it is read" in expected[0]["message"], f"a foreign file: {expected[0]}")
        for _ in range(count // 2):
            line = rng.choice(places)
            end = len(lines[line]) - 2
            for removed, text in ((0, typed), (len(typed), "")):
                before = server.processor_time()
                server.edit(line, end, end + removed, text)
                editor.ask_all(line, end)
                # Waiting until the server is idle could outlast the pause that starts the import.
                time.sleep(BETWEEN_KEYS)
                seconds.append(server.processor_time() - before)
        server.edit(0, 0, 0, "")
        before = server.processor_time()
        server.until(b"publishDiagnostics")
        check(server.diagnostics() == expected, "the diagnostics differ from a fresh open's")
        return seconds, server.processor_time() - before
