"""Running and timing `cfl`, and the rows that report it."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
CFL = ROOT / "target/release/cfl"
SCRATCH = tempfile.TemporaryDirectory()
PEAK = Path(SCRATCH.name, "peak")
# A prefix for `peak_megabytes`. Linux would count this process's memory in that of its own child.
WEIGHED = ("time", "--quiet", "--format=%M", f"--output={PEAK}")
T = TypeVar("T")


@dataclass
class Row:
    work: str
    ours: str
    beside: str = ""
    ratio: str = ""
    target: str = ""
    met: bool | None = None


@dataclass
class Run:
    seconds: float
    status: int
    stdout: str
    stderr: str

    def json(self) -> Any:
        return json.loads(self.stdout)

    def verdicts(self) -> list[bool | None]:
        return [result["accepted"] for result in self.json()]


def check(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: {what}")


def show(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def faster(work: str, ours: float, peer: str, theirs: float, target: int) -> Row:
    ratio, goal = theirs / ours, f"{target:,}× faster" if target > 1 else "faster"
    shown = f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"
    return Row(work, show(ours), f"{peer}, {show(theirs)}", shown, goal, ratio >= target)


def timed(work: Callable[[], T]) -> tuple[float, T]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def scratch(name: str, text: str) -> Path:
    path = Path(SCRATCH.name, name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def corpus(name: str) -> Path:
    return Path(os.environ["CFL_CORPUS"], name)


def nltk_text(name: str) -> str:
    return corpus(f"nltk/{name}").read_text(encoding="latin-1")


def run(*arguments: str | Path, prefix: tuple[str, ...] = ()) -> Run:
    """One whole process."""
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        started = time.perf_counter()
        status = subprocess.call([*prefix, CFL, *arguments], stdout=stdout, stderr=stderr)
        seconds = time.perf_counter() - started
        stdout.seek(0)
        stderr.seek(0)
        output, errors = stdout.read().decode(), stderr.read().decode()
    return Run(seconds, status, output, errors)


def peak_megabytes() -> float:
    """Of the last command that ran behind `WEIGHED`."""
    return int(PEAK.read_text()) / 1024


def median_run(*arguments: str | Path, times: int = 21) -> Run:
    runs = [run(*arguments) for _ in range(times)]
    runs[0].seconds = statistics.median(each.seconds for each in runs)
    return runs[0]


def test(file: Path, strings: list[str], times: int = 21) -> Run:
    listed = scratch("strings.txt", "\n".join(strings) + "\n")
    return median_run("test", file, "--from", listed, "--format", "json", times=times)
