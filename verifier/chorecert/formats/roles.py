"""What each row and column of a table is. Reading gives these roles first, and then follows them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from chorecert.formats.names import as_name, folded, tidy
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError

if TYPE_CHECKING:
    from chorecert.formats.tables.grid import Grid

OF_A_CHORE = ("name", "cost", "count", "needs", "assigned", "start", "end", "keep")
OF_A_PERSON = ("agent", "entitlement", "at-most", "at-least", "carried", "capacity", "speeds", "kind")
OF_EITHER = ("cannot", "skip")
GROUPINGS = ("apart", "together")  # given by the options of these names
# The guesser has two more: a `prefix` column tells chores of one name apart, and so does a `section` row.
LABELS = ("name", "keep", "start", "prefix", *GROUPINGS)  # One column may have several of these.

Layout = Literal["chore", "agent", "cost"]  # what an ordinary row is
Chooser = Literal["option", "heading", "guess"]


class Role(NamedTuple):
    at: int  # the position of the row or column in its table
    name: str
    by: Chooser


@dataclass(frozen=True)
class Roles:
    """Of a table whose first row is its header. An ordinary row has no role."""

    table: "Grid"
    layout: Layout | None = None  # None until it is known
    columns: Sequence[Role] = ()
    rows: Sequence[Role] = ()

    def adding(self, columns: Sequence[Role] = (), rows: Sequence[Role] = ()) -> Self:
        return replace(self, columns=[*self.columns, *columns], rows=[*self.rows, *rows])

    def columns_for(self, *names: str) -> list[int]:
        return list(dict.fromkeys(role.at for role in self.columns if role.name in names))

    @property
    def of_agent_lines(self) -> Sequence[Role]:
        """Those of the lines that have a cell for each chore, as an agent's line has."""
        return self.rows if self.layout == "agent" else self.columns

    @property
    def of_chore_lines(self) -> Sequence[Role]:
        """Those of the lines that have a cell for each agent, as a chore's line has."""
        return self.columns if self.layout == "agent" else self.rows

    @property
    def label_column(self) -> int | None:
        """The column that says what each row is: the agents' names, or the fullest of the chores' names."""
        columns = self.columns_for("agent" if self.layout == "agent" else "name")
        if len(columns) > 1:
            return max(reversed(columns), key=lambda at: len(self.table.below(at)))
        return columns[0] if columns else None


class Asked(NamedTuple):
    """A role that an option gives to the row or column with this heading."""

    heading: str
    role: str
    option: str


def parse_columns(value: Any) -> list[Asked]:
    """From "HEADING=ROLE", a list of such texts, or a dictionary of headings and their roles."""
    pairs: list[tuple[Any, Any]] = []
    if isinstance(value, Mapping):
        for heading, roles in value.items():
            pairs += [(as_name(heading), role) for role in one_or_more(roles, "--column")]
    else:
        for text in one_or_more(value, "--column"):
            heading, equals, role = text.rpartition("=")
            if not equals:
                raise InputError(
                    f"--column: found {fields.shown(text)}; write HEADING=ROLE, as in --column Starts=start"
                )
            pairs.append((heading, role))
    asked = []
    for heading, role in pairs:
        text = heading if heading == "" else tidy(fields.name(heading, "--column"))
        spelling = folded(role).replace("_", "-").replace(" ", "-")
        if spelling not in OF_A_CHORE + OF_A_PERSON + OF_EITHER:
            raise InputError(
                f"--column: unknown role {fields.shown(role)}; a chore has {', '.join(OF_A_CHORE)}; a person "
                f"has {', '.join(OF_A_PERSON)}; and either has {', '.join(OF_EITHER)}"
            )
        asked.append(Asked(text, spelling, "--column"))
    return asked


def one_or_more(value: Any, option: str) -> list[str]:
    """The texts of an option that can be repeated."""
    if value is None:
        return []
    texts = value if isinstance(value, list | tuple) else [value]
    return [fields.name(as_name(text), option) for text in texts]
