"""Compares the worst ratios that two versions of `allocate` prove on 36 seeded, mid-sized instances.

python benchmarks/quality.py OLD NEW [--seed SEED] [--save FILE]

OLD and NEW are each a chorecert command, or a .json file in which `--save` has kept NEW's results.
The exit code is 1 if some ratio is over 0.3% above the old one, or if the mean is higher.
"""

import argparse
import json
import shlex
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from statistics import mean
from typing import Any

from allocate import row, table
from generators import KINDS, identical_agents, near_twins, unlike_agents, with_terms
from process import run

TOLERANCE = 1.003
Results = dict[str, dict[str, float]]


def instances(seed: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each instance with its name. "Terms" are entitlements and barred chores."""
    for kind in KINDS:
        yield f"{kind}, near twins, 6 x 30", near_twins(kind, 6, 30, seed)
        yield f"{kind}, near twins, 30 x 300", near_twins(kind, 30, 300, seed)
        yield f"{kind}, near twins, terms, 12 x 100", with_terms(near_twins(kind, 12, 100, seed), seed)
        yield f"{kind}, independent, 10 x 60", unlike_agents([kind], 10, 60, seed)
        yield f"{kind}, independent, terms, 25 x 200", with_terms(unlike_agents([kind], 25, 200, seed), seed)
        yield f"{kind}, identical, terms, 8 x 50", with_terms(identical_agents(kind, 8, 50, seed), seed)
    yield "additive, identical, 20 x 70", identical_agents("additive", 20, 70, seed)
    yield "job-scheduling, identical, 10 x 100", identical_agents("job-scheduling", 10, 100, seed)
    yield "coverage, independent, 6 x 30", unlike_agents(["coverage"], 6, 30, seed)
    yield "coverage, independent, 25 x 200", unlike_agents(["coverage"], 25, 200, seed)
    yield "coverage, identical, terms, 8 x 50", with_terms(identical_agents("coverage", 8, 50, seed), seed)
    yield "table, independent, 6 x 14", unlike_agents(["table"], 6, 14, seed)
    yield "table, independent, terms, 4 x 16", with_terms(unlike_agents(["table"], 4, 16, seed), seed)
    yield "all six kinds, 6 x 15", unlike_agents([*KINDS, "coverage", "table"], 6, 15, seed)
    yield "five kinds, 10 x 80", unlike_agents([*KINDS, "coverage"], 10, 80, seed)
    yield "four kinds, 8 x 40", unlike_agents(KINDS, 8, 40, seed)
    yield "four kinds, 28 x 280", unlike_agents(KINDS, 28, 280, seed)
    yield "four kinds, terms, 16 x 120", with_terms(unlike_agents(KINDS, 16, 120, seed), seed)


def allocate(command: str, instance: dict[str, Any]) -> dict[str, float]:
    """The upper end of the worst ratio, and the CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(instance))
        solved = run([*shlex.split(command), "allocate", str(path), "--json", "--time-limit", "300"], 330)
    if solved.exit_code:
        raise SystemExit(f"{command} exited {solved.exit_code}: {solved.stderr}")
    ratio = Fraction(json.loads(solved.stdout)["ratio"]["upper"])
    return {"ratio": float(ratio), "seconds": solved.cpu_seconds}


def results_of(source: str, seed: int) -> Results:
    if source.endswith(".json"):
        saved: Results = json.loads(Path(source).read_text())
        return saved
    return {name: allocate(source, instance) for name, instance in instances(seed)}


def compare(old: Results, new: Results) -> bool:
    """Print a table, and say whether the new ratios are good enough."""
    table("Instance", "Old ratio", "New ratio", "Change", "Old CPU", "New CPU")
    quotients = []
    for name, before in old.items():
        after = new[name]
        quotients.append(after["ratio"] / before["ratio"])
        ratios = f"{before['ratio']:.4f}", f"{after['ratio']:.4f}", f"{quotients[-1] - 1:+.2%}"
        row(name, *ratios, f"{before['seconds']:.1f} s", f"{after['seconds']:.1f} s")
    old_mean, new_mean = (mean(each["ratio"] for each in side.values()) for side in (old, new))
    times = (f"{mean(each['seconds'] for each in side.values()):.1f} s" for side in (old, new))
    row("Mean", f"{old_mean:.4f}", f"{new_mean:.4f}", f"{new_mean / old_mean - 1:+.2%}", *times)
    return max(quotients) <= TOLERANCE and new_mean <= old_mean


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("--seed", type=int, default=1, help="draws other instances of the same shapes")
    parser.add_argument("--save", type=Path, help="keep the results of NEW in this .json file")
    arguments = parser.parse_args()
    new = results_of(arguments.new, arguments.seed)
    if arguments.save:
        arguments.save.write_text(json.dumps(new, indent=1))
    old = new if arguments.old == arguments.new else results_of(arguments.old, arguments.seed)
    raise SystemExit(0 if compare(old, new) else 1)


if __name__ == "__main__":
    main()
