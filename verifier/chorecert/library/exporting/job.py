"""Builds the file's text. Shares and a refutation can take any time, so this is a job."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from chorecert.engines.base import Search
from chorecert.engines.sat.cadical import Model, solve
from chorecert.errors import InternalError
from chorecert.library.exporting.documents import (
    Document,
    PackingDocument,
    ProgramDocument,
    drat,
    lrat,
    quoted,
)
from chorecert.library.exporting.removals import removal_document
from chorecert.results.tabulation import STOPS
from chorecert.results.types import Result
from chorecert.solving.feasibility import Feasibility
from chorecert.solving.job import Job, Settings
from chorecert.solving.judge import share_keys
from chorecert_certificates.bounds import takers_below, team_takers
from chorecert_certificates.containers import Limit
from chorecert_certificates.errors import InvalidProofError
from chorecert_certificates.impossibility import fair_takers
from chorecert_certificates.instance import Instance, Seat
from chorecert_certificates.limits import Budget
from chorecert_certificates.notions import Notion
from chorecert_certificates.question import Taker
from chorecert_certificates.rules.clauses import replay
from chorecert_certificates.wording import in_words

FORMATS = ("dimacs", "smtlib", "drat", "lrat")


@dataclass(frozen=True)
class ShareQuestion:
    """Is this agent's MMS^d below the value? On an uneven instance, d is the number of agents."""

    agent: int
    d: int
    below: Fraction


@dataclass(frozen=True, kw_only=True)
class ExportResult(Result):
    """It is "refuted", and has no text, if a refutation was asked for and the formula is satisfiable."""

    text: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        if self.text is not None:
            return self.text
        why = STOPS[self.stopped] if self.stopped else "The formula is satisfiable, so it has no refutation."
        return f"{why} Nothing was written."


class ExportJob(Job[ExportResult]):
    def __init__(
        self, instance: Instance, settings: Settings, asked: Notion | ShareQuestion, form: str
    ) -> None:
        super().__init__(instance, settings)
        self.asked, self.form, self.exported = asked, form, self.nothing()

    def search(self) -> Search[None]:
        asked = self.asked
        document = (
            self._share(asked) if isinstance(asked, ShareQuestion) else (yield from self._exists(asked))
        )
        if self.form in ("dimacs", "smtlib"):
            text = document.dimacs() if self.form == "dimacs" else document.smtlib()
            self.exported = ExportResult(status="holds", text=text)
            return
        cnf = document.clauses()[0]
        steps = yield from solve(cnf, self.settings.seed)
        if isinstance(steps, Model):
            self.exported = ExportResult(status="refuted")
            return
        try:
            replay(cnf, steps, Budget())
        except InvalidProofError as error:
            raise InternalError(f"the checker rejected a refutation: {error}") from error
        text = drat(steps) if self.form == "drat" else lrat(steps, len(cnf.clauses))
        self.exported = ExportResult(status="holds", text=text)

    def _share(self, asked: ShareQuestion) -> Document:
        instance, agent = self.instance, self.instance.agents[asked.agent]
        if instance.rules:
            note = f"Satisfiable exactly when the MMS of agent {quoted(agent.name)} is below {asked.below}."
            return ProgramDocument(
                [note], instance, team_takers(instance, agent, asked.below / agent.entitlement)
            )
        if instance.is_symmetric:
            share, whose = f"1-out-of-{asked.d} MMS", [f"agent {quoted(agent.name)}"]
            takers = takers_below(agent, {Seat(): asked.d}, asked.below)
        else:  # Each bundle is held on one agent's terms, but costs what it would cost her.
            share, holding = "MMS", {seat: list[str]() for seat in instance.seats}
            for each in instance.agents:
                holding[Seat(each.entitlement, each.restrictions)].append(quoted(each.name))
            whose = [f"the bundles of {', '.join(names)}" for names in holding.values()]
            takers = takers_below(agent, instance.seats, asked.below / agent.entitlement)
        note = f"Satisfiable exactly when the {share} of agent {quoted(agent.name)} is below {asked.below}."
        return PackingDocument([note], instance, takers, whose)

    def _exists(self, notion: Notion) -> Search[Document]:
        ledger, agents = self.ledger, self.instance.agents
        allocation = "allowed allocation" if self.instance.is_restricted else "allocation"
        notes = [f"Satisfiable exactly when some {allocation} meets {in_words(notion, len(agents))}."]
        if self.instance.rules and notion.name == "mms":
            yield from Feasibility(ledger).decide()
            if not ledger.allowed:
                notes.append("No allocation is allowed, so nobody has a share and no cost is limited.")
                return ProgramDocument(notes, self.instance, fair_takers(ledger, notion))
        if not notion.is_envy:
            yield from ledger.tighten(share_keys(ledger, notion))
            for at, agent in enumerate(agents):
                notes.append(f"The share of agent {quoted(agent.name)} is {notion.share(ledger, at).lower}.")
        if notion.removes and (notion.name != "prop1" or self.instance.rules):
            return (yield from removal_document(notes, ledger, notion))
        if self.instance.rules:
            return ProgramDocument(notes, self.instance, fair_takers(ledger, notion))
        return self._packing(notes, notion)

    def _packing(self, notes: list[str], notion: Notion) -> Document:
        agents, takers = self.instance.agents, fair_takers(self.ledger, notion)
        whose = [f"agent {quoted(agent.name)}" for agent in agents]
        if notion.removes:
            # Under PROP1 the checker lets any n items be set aside. Here each goes to someone who can do it.
            aside = takers.pop().agent
            for restrictions, count in Counter(agent.restrictions for agent in agents).items():
                names = ", ".join(quoted(each.name) for each in agents if each.restrictions == restrictions)
                takers.append(Taker(aside, Limit(Fraction(count)), 1, restrictions))
                whose.append(f"the items that are set aside by {names}")
        return PackingDocument(notes, self.instance, takers, whose)

    def result(self) -> ExportResult:
        return self.exported

    def nothing(self) -> ExportResult:
        return ExportResult(status="undecided")
