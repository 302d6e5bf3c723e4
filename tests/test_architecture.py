"""The architecture, where the contracts of import-linter in pyproject.toml cannot see it."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

import chorecert
from chorecert_certificates.costs import KINDS

PACKAGE = Path(chorecert.__file__).parent
PROCESSES = r"\bos\.(fork|system|popen|spawn|posix_spawn|exec)|\bmultiprocessing\b|ProcessPoolExecutor\("


@pytest.mark.parametrize(("pattern", "home"), [(PROCESSES, "process.py"), (r"\bHighs\(", "highs.py")])
def test_one_file_starts_processes_and_one_makes_highs(pattern, home):
    found = [path for path in PACKAGE.rglob("*.py") if re.search(pattern, path.read_text(encoding="utf-8"))]
    assert found == [PACKAGE / "runtime" / home]


def test_no_files_import_each_other_in_a_circle():
    """Imports for type checkers count too, unlike in import-linter's contracts."""
    graph = grimp.build_graph("chorecert", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len([*TopologicalSorter(imports).static_order()]) == len(imports)


def test_few_files_name_a_kind_of_cost():
    names = [kind.__name__ for kind in KINDS.values() if kind.kind != "table"]  # Many things are tables.
    words = "|".join([*names, *(f'"{kind}"' for kind in KINDS if kind != "table")])
    naming = [path for path in PACKAGE.rglob("*.py") if re.search(words, path.read_text(encoding="utf-8"))]
    assert PACKAGE / "kinds.py" in naming and len(naming) <= 25
