"""A guarantee for instances of every size."""

from dataclasses import dataclass
from fractions import Fraction

from chorecert.lab.fuzz.formula import evaluate, is_formula, tidied
from chorecert.solving.requests import Number, make_notion
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import MAX_D
from chorecert_certificates.notions import NOTIONS, Notion


@dataclass(frozen=True)
class Guarantee:
    """The guarantee under test. Alpha, beta and d are each a number or a formula in n and m."""

    notion: str = "mms"
    alpha: str = "1"
    beta: str = "0"
    d: str = "n"

    def notions(self, instance: Instance) -> list[Notion]:
        alpha, beta, d = self.figures(len(instance.agents), len(instance.items))
        return [make_notion(instance, self.notion, alpha, beta, d if self.notion == "mms" else None)]

    def figures(self, n: int, m: int) -> tuple[Fraction, Fraction, int]:
        """Alpha, beta and d, for n agents and m items. A d below 1 counts as 1."""
        alpha, beta, d = (_value(getattr(self, name), n, m, name) for name in ("alpha", "beta", "d"))
        for name, value in ("alpha", alpha), ("beta", beta):
            if value < 0:
                fault = f"{getattr(self, name)} is {value} for n = {n} and m = {m}"
                raise InputError(f"{name}: {fault}; give a formula that is never negative")
        if d.denominator != 1:
            raise InputError(f"d: {self.d} is {d} for n = {n} and m = {m}; round it, as in n//2")
        return alpha, beta, fields.whole(max(1, int(d)), "d", 1, MAX_D)

    def in_words(self) -> str:
        alpha, beta, d = (
            f"({each})" if is_formula(each) else each for each in (self.alpha, self.beta, self.d)
        )
        measure = self.notion.upper() if self.d == "n" else f"1-out-of-{d} MMS"
        return f"{alpha} x " * (alpha != "1") + measure + f" + {beta}" * (beta != "0")

    def arguments(self) -> list[str]:
        """Returns its command-line options: at least one, since none means a built-in's own guarantee."""
        given = [
            name for name in ("notion", "alpha", "beta", "d") if getattr(self, name) != getattr(PLAIN, name)
        ]
        return [word for name in given or ["notion"] for word in (f"--{name}", getattr(self, name))]


PLAIN = Guarantee()


def make_guarantee(
    notion: str | None, alpha: Number | None, beta: Number | None, d: int | str | None
) -> Guarantee | None:
    """Builds the guarantee that the options ask for, or returns None if none is given.

    >>> make_guarantee(None, "2 - 1/n", 0.5, "n//2").in_words()
    '(2-1/n) x 1-out-of-(n//2) MMS + 1/2'
    """
    if notion is None and alpha is None and beta is None and d is None:
        return None
    name = "mms" if notion is None else fields.known(str(notion).strip().lower(), "notion", NOTIONS, "notion")
    if name != "mms" and d is not None:
        raise InputError(f"d: it has no meaning for the notion {name}; leave it out")
    parts = _text("n" if d is None else d, "d")
    if not is_formula(parts):
        fields.whole(int(parts) if parts.isdecimal() else d, "d", 1, MAX_D)
    return Guarantee(
        name, _text(1 if alpha is None else alpha, "alpha"), _text(0 if beta is None else beta, "beta"), parts
    )


def _text(given: Number, where: str) -> str:
    if is_formula(given):
        return tidied(str(given), where)
    try:
        return str(fields.number(given, where))
    except InputError as error:
        raise InputError(f"{error} (or a formula in n and m, like n//2)") from None


def _value(text: str, n: int, m: int, where: str) -> Fraction:
    return evaluate(text, n, m, where) if is_formula(text) else Fraction(text)
