"""Times `allocate` under rules as whole processes, beside CP-SAT, and prints Markdown tables.

python benchmarks/rules.py [teams] [conflicts] [--seeds N]
"""

import argparse
import shutil
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any

from allocate import measure, row, table
from rule_cases import CASES, reviews

PEER_SECONDS = 10


def teams(chorecert: str, seeds: range) -> None:
    drawn = {(name, seed): draw(Random(seed)) for name, draw in CASES.items() for seed in seeds}
    drawn["reviews, 300 people and 1,200 papers", 1] = reviews(Random(1), people=300, papers=1200)
    # The peer is loaded afterwards, since a child's peak memory starts at its parent's.
    runs = {key: measure(chorecert, "allocate", instance) for key, instance in drawn.items()}
    from peers.rules import worst_ratio

    table("Team", "Seed", "Time", "CPU", "Memory", "`check`", "Worst ratio", "CP-SAT's", "Exact shares")
    for key, run in runs.items():
        shares = run.answer["shares"]
        lowers = {name: Fraction(share["lower"]) for name, share in shares.items()}
        peer = worst_ratio(drawn[key], lowers, PEER_SECONDS)
        row(
            *key,
            f"{run.solve.seconds:.1f} s",
            f"{run.solve.cpu_seconds:.1f} s",
            f"{run.solve.peak_mb:.0f} MB",
            f"{run.check.seconds:.1f} s" if run.accepted else "FAILED",
            f"{run.ratio:.4f}",
            "none" if peer is None else f"{float(peer):.4f}",
            f"{sum(share['lower'] == share['upper'] for share in shares.values())} of {len(shares)}",
        )


def conflicts(chorecert: str, seeds: range) -> None:
    cases = {
        "30 shifts, 7 people, 4 each": _team(30, 7, [{"at_most": 4}]),
        "Mycielski graph, 23 vertices, 4 people": _colouring(23, 4, _mycielski_edges(3)),
        "reviews, 30 people and 1,200 papers": reviews(Random(1), papers=1200),
        "Queens' graph, 6 x 6, 6 people": _colouring(36, 6, _queens_edges(6)),
    }
    table("Case", "Seed", "Time", "`check`", "Rules", "In the conflict", "Minimal", "Certificate")
    for name, instance in cases.items():
        for seed in seeds:
            run = measure(chorecert, "allocate", instance, "--seed", str(seed))
            is_refuted = (run.solve.exit_code, run.check.exit_code) == (1, 0)
            row(
                name,
                seed,
                f"{run.solve.seconds:.1f} s",
                f"{run.check.seconds:.1f} s" if is_refuted else "FAILED",
                len(instance["rules"]),
                len(run.answer["conflict"]),
                "yes" if run.answer["conflict_minimal"] else "not known",
                f"{run.certificate_mb:.2f} MB",
            )


def _team(shifts: int, people: int, rules: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "items": [f"s{shift}" for shift in range(shifts)],
        "sizes": [1] * shifts,
        "agents": [{"name": f"p{person}", "kind": "additive"} for person in range(people)],
        "rules": rules,
    }


def _colouring(vertices: int, colours: int, edges: Sequence[tuple[int, int]]) -> dict[str, Any]:
    return _team(vertices, colours, [{"items": [f"s{a}", f"s{b}"], "at_most": 1} for a, b in edges])


def _mycielski_edges(rounds: int) -> list[tuple[int, int]]:
    n, edges = 2, [(0, 1)]
    for _ in range(rounds):
        shadows = [edge for a, b in edges for edge in ((a, n + b), (b, n + a))]
        edges += shadows + [(n + vertex, 2 * n) for vertex in range(n)]
        n = 2 * n + 1
    return edges


def _queens_edges(side: int) -> list[tuple[int, int]]:
    edges = []
    for a, b in combinations(range(side * side), 2):
        rows, columns = abs(a // side - b // side), abs(a % side - b % side)
        if not rows or not columns or rows == columns:
            edges.append((a, b))
    return edges


def main() -> None:
    parts = {"teams": teams, "conflicts": conflicts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; all by default")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--chorecert", default=shutil.which("chorecert") or "chorecert")
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        parts[name](arguments.chorecert, range(1, arguments.seeds + 1))


if __name__ == "__main__":
    main()
