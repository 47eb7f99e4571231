"""Each limit, and input just inside of one, under a cap on memory and time."""

import subprocess
from collections.abc import Iterator
from math import comb
from pathlib import Path

from measure import CFL, WEIGHED, Row, check, peak_megabytes, run, scratch, show, timed

CAPS = ("prlimit", f"--data={6 << 30}", "timeout", "120")


def rows() -> Iterator[Row]:
    line = "S -> " + "a" * 58 + "\n"
    yield refused("A file past 64 MB", "64 MB", "check", scratch("huge.cfg", line * 1_100_000))
    yield message()
    right = scratch("right.cfg", "S -> aS | a\n")
    long = scratch("long.txt", "a" * 17_000_000)
    yield refused("A string past 16 million symbols", "16000000", "test", right, "--from", long)
    cycle = "".join(f"A{i} -> A{(i + 1) % 3000} | 't{i}' A{i}\n" for i in range(3000))
    many = scratch("cycle.cfg", cycle + "A0 -> 'x'\n")
    yield refused("A result past 2 million rules", "2000000", "convert", many, "--to", "cnf")
    dense = scratch("dense.cfg", "S -> SS | a\n")
    yield refused("A question past the work", "--max-work", "test", dense, "a" * 2000, "--count")
    result = run("test", dense, "a" * 1000, "--count", "--format", "json", prefix=WEIGHED + CAPS)
    check(result.json()[0]["trees"] == str(comb(1998, 999) // 1000), "the Catalan number")
    counted = f"{show(result.seconds)}, {peak_megabytes():.0f} MB"
    yield Row("`--count` for `S -> SS | a` on 1,000 letters", counted, target="exact", met=True)
    numbered = "".join(f"A{i} -> 'word' A{i + 1} | 'other' 'words'\n" for i in range(1_300_000))
    result = run("test", scratch("large.cfg", numbered), "word other words", prefix=CAPS)
    check(result.status == 0, "a file just inside of the limit")
    yield Row(f"A file of {len(numbered) >> 20} MB, tested", show(result.seconds))


def refused(work: str, named: str, *arguments: str | Path) -> Row:
    result = run(*arguments, prefix=CAPS)
    said = result.stdout + result.stderr
    check(result.status == 2 and named in said and "rejected" not in said, f"{work}: {said[-300:]}")
    return Row(work, f"refused in {show(result.seconds)}")


def message() -> Row:
    frame = b"Content-Length: %d\r\n\r\n" % (200 << 20)
    command: list[str | Path] = [*CAPS, CFL, "lsp"]
    seconds, result = timed(
        lambda: subprocess.run(command, input=frame, capture_output=True, check=False)
    )
    check(b"128 MB" in result.stdout, "a message past the limit")
    return Row("A message past 128 MB", f"refused in {show(seconds)}")
