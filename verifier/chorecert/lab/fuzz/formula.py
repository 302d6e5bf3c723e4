"""Figures that depend on the instance: formulas in n, the number of agents, and m, the number of items."""

import ast
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import Any

from chorecert_certificates import fields
from chorecert_certificates.errors import InputError

MAX_LENGTH = 200
PRINTED_SIGNS = str.maketrans("\N{MINUS SIGN}\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}", "-**")
OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
}


def is_formula(value: object) -> bool:
    return isinstance(value, str) and re.search(r"(?<![a-z])[nm](?![a-z])", value.lower()) is not None


def tidied(formula: str, where: str) -> str:
    """Without spaces, and with the signs of a printed page in ASCII."""
    if re.search(r"[\d.]\s+[\d.]", formula):  # Without its space, 1 1/n would be 11/n.
        raise InputError(
            f"{where}: {fields.shown(formula)} has two numbers in a row; put + or * between them"
        )
    return "".join(formula.lower().split()).translate(PRINTED_SIGNS)


def evaluate(formula: str, n: int, m: int, where: str) -> Fraction:
    """Evaluates the formula exactly. A logarithm is to base 2, and must be rounded at once.

    >>> [str(evaluate(each, 3, 5, "")) for each in ("2-1/n", "2n//3", "0.1*m", "min(n+1,ceil(log2(m)))")]
    ['5/3', '2', '1/2', '3']
    """
    if unclear := re.search(r"/([\d.]+)[nm(]", formula):
        raise InputError(
            f"{where}: {fields.shown(formula)} can be read in two ways; "
            f"write /({unclear[1]}*...) or /{unclear[1]}*..."
        )
    try:
        return _value(_tree(formula), {"n": Fraction(n), "m": Fraction(m)})
    except (SyntaxError, ValueError):
        raise InputError(
            f"{where}: found {fields.shown(formula)}; give a number, or a formula like n//2 or 2-1/n, "
            "from n, m, + - * / //, min, max, ceil, floor and ceil(log2(...))"
        ) from None
    except ArithmeticError:
        raise InputError(
            f"{where}: {formula} has no value for n = {n} and m = {m}; leave out instances of that size"
        ) from None


@lru_cache
def _tree(formula: str) -> ast.expr:
    if len(formula) > MAX_LENGTH or not re.fullmatch(r"[-+*/(),.0-9a-z]+", formula):
        raise ValueError
    products = re.sub(r"(?<!log2)(?<=\d)(?=[nm(])", "*", formula)  # as in 2n
    quoted = re.sub(r"(?<![a-z\d.])[\d.]+", r"'\g<0>'", products)  # so that no number becomes a float
    return ast.parse(quoted, mode="eval").body


def _value(node: ast.expr, names: dict[str, Fraction]) -> Fraction:
    match node:
        case ast.Constant(str(number)):
            return Fraction(number)
        case ast.Name(name) if name in names:
            return names[name]
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, names)
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return Fraction(OPERATORS[type(sign)](_value(left, names), _value(right, names)))
        case ast.Call(ast.Name("min" | "max" as name), [_, *_] as arguments):
            return (min if name == "min" else max)(_value(each, names) for each in arguments)
        case ast.Call(ast.Name("ceil" | "floor" as name), [ast.Call(ast.Name("log2"), [argument])]):
            return Fraction(_log2(_value(argument, names), up=name == "ceil"))
        case ast.Call(ast.Name("ceil" | "floor" as name), [argument]):
            return Fraction((ceil if name == "ceil" else floor)(_value(argument, names)))
    raise ValueError


def _log2(value: Fraction, up: bool) -> int:
    if value <= 0:
        raise ArithmeticError
    if value < 1:
        return -_log2(1 / value, not up)
    return (ceil(value) - 1).bit_length() if up else floor(value).bit_length() - 1
