"""The engines, which search. Each solver is imported only when it is first needed."""

from importlib import import_module

from chorecert.engines.base import Engine

ENGINES = {"auto": "auto.AutoEngine", "sat": "sat_engine.SatEngine", "smt": "smt_engine.SmtEngine"}


def make_engine(name: str, seed: int) -> Engine:
    module, kind = ENGINES[name].split(".")
    engine: Engine = getattr(import_module(f"chorecert.engines.{module}"), kind)(seed)
    return engine
