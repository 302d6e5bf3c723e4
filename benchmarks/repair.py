"""Times `allocate --from` as whole processes, and prints Markdown tables.

python benchmarks/repair.py [on-call] [large]

It fails if a repair of the on-call rota takes more than 5 s of CPU time.
"""

import argparse
import json
import shutil
import statistics
import tempfile
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

from allocate import EXAMPLES, Measured, measure, row, table
from process import run
from rule_cases import CASES

ON_CALL = [
    str(EXAMPLES / "on-call-shifts.csv"),
    *("--people", str(EXAMPLES / "on-call-people.csv")),
    *("--column", "Starts=start", "--lasts", "7d", "--rest", "7d"),
]
ON_CALL_SECONDS = 5

Instance = dict[str, Any]


def on_call(chorecert: str, folder: Path) -> None:
    """Each person in turn loses her middle duty, with or without notice, or leaves the team."""
    run([chorecert, "read", *ON_CALL, "--out", str(folder / "on-call.json")], 60)
    instance = json.loads((folder / "on-call.json").read_text())
    plan = _planned(chorecert, instance, folder)
    runs: dict[str, list[Measured]] = {"loses a duty": [], "loses it on the day before": [], "leaves": []}
    for name, duties in plan.items():
        lost = duties[len(duties) // 2]
        eve = date.fromisoformat(instance["details"][lost]["start"]) - timedelta(days=1)
        unable = _unable(instance, name, [lost])
        runs["loses a duty"].append(_repaired(chorecert, unable, folder))
        runs["loses it on the day before"].append(
            _repaired(chorecert, unable, folder, "--keep-before", str(eve))
        )
        runs["leaves"].append(_repaired(chorecert, _without(instance, name), folder))
    table("One person", "Runs", "Moves", "Known to be fewest", "Worst ratio", "Median CPU", "Most CPU")
    for case, own in runs.items():
        moves = [len(each.answer["moved"]) for each in own]
        seconds = [each.solve.cpu_seconds for each in own]
        row(
            case,
            len(own),
            f"{min(moves)} to {max(moves)}",
            sum(each.answer["moved_fewest"] for each in own),
            f"{max(each.ratio for each in own):.3f}",
            f"{statistics.median(seconds):.1f} s",
            f"{max(seconds):.1f} s",
        )
    if any(each.solve.cpu_seconds > ON_CALL_SECONDS for own in runs.values() for each in own):
        raise SystemExit(f"a repair took more than {ON_CALL_SECONDS} s")


def large(chorecert: str, folder: Path) -> None:
    """The first agent can no longer do a third of her chores."""
    cases = {name: draw(Random(1)) for name, draw in CASES.items()}
    cases["30 x 4,000, own costs"] = _additive(30, 4000, same=False)
    cases["30 x 4,000, the same costs"] = _additive(30, 4000, same=True)
    table("Team", "Lost", "Moves", "Known to be fewest", "Worst ratio", "CPU")
    for case, instance in cases.items():
        name, chores = next(iter(_planned(chorecert, instance, folder).items()))
        lost = chores[::3]
        found = _repaired(chorecert, _unable(instance, name, lost), folder)
        is_fewest = "yes" if found.answer["moved_fewest"] else "no"
        seconds = f"{found.solve.cpu_seconds:.1f} s"
        row(case, len(lost), len(found.answer["moved"]), is_fewest, f"{found.ratio:.3f}", seconds)


def _planned(chorecert: str, instance: Instance, folder: Path) -> dict[str, list[str]]:
    return measure(chorecert, "allocate", instance, "--out", str(folder / "plan.json")).answer["allocation"]


def _repaired(chorecert: str, instance: Instance, folder: Path, *options: str) -> Measured:
    found = measure(chorecert, "allocate", instance, "--from", str(folder / "plan.json"), *options)
    if not found.accepted:
        raise SystemExit(f"a repair exited {found.solve.exit_code}, and its check {found.check.exit_code}")
    return found


def _unable(instance: Instance, name: str, chores: list[str]) -> Instance:
    agents = [
        agent | {"cannot": [*agent.get("cannot", ()), *chores]} if agent["name"] == name else agent
        for agent in instance["agents"]
    ]
    return instance | {"agents": agents}


def _without(instance: Instance, name: str) -> Instance:
    return instance | {"agents": [agent for agent in instance["agents"] if agent["name"] != name]}


def _additive(agents: int, chores: int, same: bool) -> Instance:
    random = Random(1)
    rows = [[random.randint(1, 100) for _ in range(chores)] for _ in range(agents)]
    return {
        "items": [f"e{chore}" for chore in range(chores)],
        "agents": [
            {"name": f"a{at}", "kind": "additive", "sizes": rows[0 if same else at]} for at in range(agents)
        ],
    }


def main() -> None:
    parts = {"on-call": on_call, "large": large}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; all by default")
    parser.add_argument("--chorecert", default=shutil.which("chorecert") or "chorecert")
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](arguments.chorecert, Path(folder))


if __name__ == "__main__":
    main()
