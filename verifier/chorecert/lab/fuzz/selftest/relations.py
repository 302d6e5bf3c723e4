"""Relations between shares that hold at sizes beyond brute force."""

from fractions import Fraction
from random import Random

from chorecert.formats import instance_to_json
from chorecert.formats.names import default_names
from chorecert.lab.fuzz.selftest.asking import DisagreementError, answer
from chorecert.lab.fuzz.selftest.kinds import Json, gain, grown, reordered, scaled
from chorecert.lab.fuzz.selftest.teams import ENTITLEMENTS
from chorecert.results.types import Interval
from chorecert.solving.job import Settings
from chorecert.solving.jobs.mms import MmsJob
from chorecert_certificates.instance import TERMS, Instance, parse_instance

TICKS = 60  # Open intervals must obey the relations too.


def check_relations(instance: Instance, random: Random) -> None:
    """Tests metamorphic relations on an enlarged copy of the first agent. Raises DisagreementError."""
    if instance.items:
        first = instance_to_json(instance)["agents"][0]
        agent, m = grown({key: first[key] for key in first if key not in TERMS}, len(instance.items), random)
        (_check_alone if instance.is_symmetric else _check_in_a_team)(agent, m, random)


def _check_alone(agent: Json, m: int, random: Random) -> None:
    d, factor = random.randint(2, 5), Fraction(random.choice(["2", "7/3", "0.001", "1e20"]))
    larger, by = _share([scaled(agent, factor)], m, d), gain(agent, factor)
    equals = {
        f"scaling by {factor}": Interval(larger.lower / by, larger.upper / by),
        "reordering": _share([reordered(agent, m, random)], m, d),
    }
    _compare([agent], m, d, equals, {"d + 1": _share([agent], m, d + 1)})


def _check_in_a_team(agent: Json, m: int, random: Random) -> None:
    d, items = random.randint(2, 4), default_names("e", m)
    able = {item: random.randrange(d) for item in items}
    team = [agent, *({"name": f"{agent['name']} {at}", "like": agent["name"]} for at in range(1, d))]
    for at, each in enumerate(team):
        each["entitlement"] = random.choice(ENTITLEMENTS)
        each["cannot"] = [item for item in items if able[item] != at and random.random() < 0.3]
    tripled = [each | {"entitlement": 3 * each["entitlement"]} for each in team]
    equals = {
        "tripling all entitlements": _share(tripled, m, d),
        "reordering the others": _share([agent, *team[:0:-1]], m, d),
    }
    no_higher = {
        "lifting the last agent's bars": _share([*team[:-1], team[-1] | {"cannot": []}], m, d),
        "tripling the last agent's entitlement": _share([*team[:-1], tripled[-1]], m, d),
    }
    _compare(team, m, d, equals, no_higher)


def _compare(
    agents: list[Json], m: int, d: int, equals: dict[str, Interval], no_higher: dict[str, Interval]
) -> None:
    share = _share(agents, m, d)
    for relation, other in (equals | no_higher).items():
        if other.lower > share.upper or (relation in equals and other.upper < share.lower):
            raise DisagreementError(
                f"with d = {d}, {relation} takes the share of the first of {agents} from "
                f"[{share.lower}, {share.upper}] to [{other.lower}, {other.upper}]",
                relation,
            )


def _share(agents: list[Json], m: int, d: int) -> Interval:
    instance = parse_instance({"items": default_names("e", m), "agents": agents})
    return answer(MmsJob(instance, Settings(), d, [0]), TICKS).shares[agents[0]["name"]]
