"""Speed where agents differ, on hard instances and at scale, as one Markdown table.

python benchmarks/speed.py [unrelated] [best] [hard] [scale] [--public FOLDER] [--alone]

FOLDER holds unrelated/ and hard/, each with an answers.csv. HiGHS's MIP and CP-SAT run beside the first two
parts, and need the `benchmark` extra. Progress goes to standard error. A wrong answer ends the run.
"""

import argparse
import gzip
import json
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from allocate import measure, row, table
from cases import Case, load_cases
from generators import independent, near_twins
from measure import EXIT_UNDECIDED, measure_chorecert
from process import Run, run

LIMIT = 10
PEERS = {"highs": "HiGHS's MIP", "cp-sat": "CP-SAT"}
FEW_JOBS = 100
Lines = Iterator[list[str]]


class Answer(NamedTuple):
    exact: bool  # proved within the limit
    seconds: float
    lower: Fraction = Fraction(0)
    upper: Fraction | None = None


def succeeded(done: Run, *codes: int) -> Run:
    if done.exit_code not in (0, *codes):
        raise SystemExit(f"a run ended with exit code {done.exit_code}: {done.stderr}")
    return done


def ask_share(chorecert: str, case: Case) -> Answer:
    found = measure_chorecert(chorecert, case, LIMIT)
    if found.outcome in ("WRONG", "error"):
        raise SystemExit(f"{case.file}: {found.outcome}: {found.note}")
    upper = Fraction(found.upper) if found.upper else None
    return Answer(found.solved, found.process_seconds, Fraction(found.lower or 0), upper)


def ask_best(chorecert: str, instance: dict[str, Any]) -> tuple[Answer, list[int]]:
    """The best ratio, and the shares, which the peers are given for nothing."""
    found = measure(chorecert, "best", instance, "--time-limit", str(LIMIT))
    succeeded(found.check)
    ratio = json.loads(succeeded(found.solve, EXIT_UNDECIDED).stdout)["ratio"]
    lower, upper = Fraction(ratio["lower"]), Fraction(ratio["upper"])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "instance.json")).write_text(json.dumps(instance))
        shares = json.loads(succeeded(run([chorecert, "mms", str(path), "--json"], 90)).stdout)["shares"]
    answer = Answer(found.accepted and lower == upper, found.solve.seconds, lower, upper)
    return answer, [int(share["lower"]) for share in shares.values()]


def ask_peer(peer: str, rows: list[list[int]], shares: list[int]) -> Answer:
    """Its time is that of the model alone."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "problem.json")).write_text(json.dumps({"rows": rows, "shares": shares}))
        command = [sys.executable, "-m", "peers.unlike", peer, str(path), str(LIMIT)]
        done = run(command, 2 * LIMIT, Path(__file__).parent)
    if done.killed or not (report := json.loads(succeeded(done).stdout))["upper"]:
        return Answer(False, LIMIT)
    upper, seconds = Fraction(report["upper"]), report["seconds"]
    return Answer(report["proved"] and seconds <= LIMIT, seconds, upper * report["proved"], upper)


def compared(name: str, answers: list[Answer], published: Fraction | None = None) -> list[Answer]:
    """The answers of chorecert and the peers, if they are consistent."""
    cells = (f"{each.lower} to {each.upper} in {each.seconds:.2f} s" for each in answers)
    print(name, *cells, sep="; ", file=sys.stderr)
    uppers = [value for value in (published, *(each.upper for each in answers)) if value is not None]
    if uppers and max(published or 0, *(each.lower for each in answers)) > min(uppers):
        raise SystemExit(f"{name}: these answers contradict each other, or the published one")
    return answers


def count(answers: list[Answer]) -> str:
    return f"{sum(each.exact for each in answers)} of {len(answers)}"


def median_time(answers: list[Answer]) -> str:
    seconds = median(each.seconds if each.exact else float("inf") for each in answers)
    return f"{seconds:.2f} s" if seconds <= LIMIT else f"over {LIMIT} s"


def across(title: str, cell: Callable[[list[Answer]], str], results: list[list[Answer]]) -> list[str]:
    return [title, *(cell([*own]) for own in zip(*results, strict=True))]


def read_times(path: Path) -> list[list[int]]:
    """Fanjul-Peyro and Ruiz's format: a header of two lines, then a line a job of machine and time pairs."""
    text = gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else path.read_text()
    jobs = [[*map(int, line.split()[1::2])] for line in text.splitlines()[2:] if line.strip()]
    return [[*times] for times in zip(*jobs, strict=True)]


def unrelated(options: argparse.Namespace) -> Lines:
    cases, results, small = load_cases(options.public / "unrelated"), [], []
    for case in cases:
        rows = read_times(case.path)
        answers = [ask_share(options.chorecert, case)]
        answers += [ask_peer(peer, rows, [1] * len(rows)) for peer in options.peers]
        results.append(compared(case.file, answers, case.share))
        small += results[-1:] if len(rows[0]) == FEW_JOBS else []

    def near(answers: list[Answer]) -> str:
        pairs = [(each.upper, case.share) for each, case in zip(answers, cases, strict=True) if case.share]
        return f"{sum(upper is not None and upper <= share + 1 for upper, share in pairs)} of {len(pairs)}"

    yield across("Unrelated machines, `mms --d 1`: proved", count, results)
    yield across("The same: a schedule within 1 of the optimum", near, results)
    if small:
        yield across(f"The same: median time on {FEW_JOBS} jobs", median_time, small)


def best(options: argparse.Namespace) -> Lines:
    results = []
    for seed in range(10):
        instance = independent(20, 200, seed, largest=100)
        ours, shares = ask_best(options.chorecert, instance)
        rows = [agent["sizes"] for agent in instance["agents"]]
        results.append(
            compared(f"seed {seed}", [ours, *(ask_peer(peer, rows, shares) for peer in options.peers)])
        )
    yield across("`best`, 20 agents and 200 chores of independent sizes: exact", count, results)


def hard(options: argparse.Namespace) -> Lines:
    cases = load_cases(options.public / "hard")
    results = [compared(case.file, [ask_share(options.chorecert, case)]) for case in cases]
    yield across("Hard instances, `mms`: proved", count, results)


def written(path: Path, generate: Callable[[], dict[str, Any]]) -> float:
    """Write the instance. Returns the time that `json.load` takes on it, as a median of three."""
    path.write_text(json.dumps(generate()))
    times = []
    for _ in range(3):
        with path.open() as file:
            start = time.monotonic()
            loaded = json.load(file)
            times.append(time.monotonic() - start)
        del loaded
    return median(times)


def scale(options: argparse.Namespace) -> Lines:
    for n, m in (100, 100_000), (1000, 10_000):
        for name, generate in (
            ("independent sizes", partial(independent, n, m, 1, largest=1000)),
            ("nearly equal rows", partial(near_twins, "additive", n, m, 1)),
        ):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "instance.json")
                with ProcessPoolExecutor(1) as other:  # A child's peak memory starts from its parent's.
                    loading = other.submit(written, path, generate).result()
                found = measure(options.chorecert, "allocate", path)
            done = succeeded(found.solve, EXIT_UNDECIDED)
            succeeded(found.check)
            yield [
                f"`allocate`, {n:,} agents and {m:,} chores, {name}",
                f"{done.seconds:.1f} s, {done.seconds / loading:.0f} times `json.load`; "
                f"{done.peak_mb:,.0f} MB; ratio {found.ratio:.4f}{'; undecided' if done.exit_code else ''}",
            ]


def main() -> None:
    parts = {part.__name__: part for part in (unrelated, best, hard, scale)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; all by default")
    parser.add_argument("--public", type=Path, metavar="FOLDER", help="needed for unrelated and hard")
    parser.add_argument("--alone", action="store_true", help="run chorecert without the peers")
    parser.add_argument("--chorecert", default=shutil.which("chorecert") or "chorecert", metavar="PATH")
    options = parser.parse_args()
    chosen = options.parts or [*parts]
    options.peers = [] if options.alone or not {"unrelated", "best"} & {*chosen} else [*PEERS]
    for name in chosen:
        if name not in parts:
            parser.error(f"there is no part {name}: choose from {', '.join(parts)}")
        if name in ("unrelated", "hard") and not (options.public and (options.public / name).is_dir()):
            parser.error(f"the part {name} needs --public FOLDER, with a folder {name}/ in it")
    if options.peers and not find_spec("ortools"):
        parser.error("install the extra `benchmark`: the peers need OR-Tools")
    table("Work", "chorecert", *map(PEERS.get, options.peers))
    for name in chosen:
        for title, ours, *theirs in parts[name](options):
            row(title, ours, *(theirs or ["-"] * len(options.peers)))


if __name__ == "__main__":
    main()
