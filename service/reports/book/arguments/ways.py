"""A short sum such as `(L - h_c) / 2`, tried on the numbers of a working and typeset with those that fit."""

import ast
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import islice, product
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from design.clauses import notation, pieces
from design.clauses.pieces import Piece
from design.clauses.typeset import DEGREE, EQUALS, MINUS, PLUS, Fence, Letter, Math, Number, row
from schemas.results import Terms
from service.reports.wording import NOISE

_FUNCTIONS = {
    "abs": abs, "min": min, "max": max, "sum": np.sum, "pi": math.pi,
    "cos": lambda angle: math.cos(math.radians(angle)), "sin": lambda angle: math.sin(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
}  # fmt: skip
_MOST_TRIALS = 3000
_MOST_ADDENDS = 12


class Way(NamedTuple):
    tree: ast.expr
    code: CodeType
    names: tuple[str, ...]

    @property
    def axes(self) -> set[int]:
        """Those of the cap along which it measures the places of piles. A sum with moments has the model's axes."""
        if not {"M_x", "M_y"}.isdisjoint(self.names):
            return set()
        return {axis for axis, letter in enumerate("xy") if not {f"{letter}_p", f"{letter}_g"}.isdisjoint(self.names)}


def agrees(found: float, used: float) -> bool:
    """Results hold lengths to a hundredth of a millimetre."""
    return math.isclose(found, used, rel_tol=3e-5, abs_tol=2e-5 if abs(used) > 0.05 else 0.0)


@cache
def way_of(text: str) -> Way:
    """The text is from this package's own files, and never a user's."""
    parsed = ast.parse(text, mode="eval")
    names = (node.id for node in ast.walk(parsed) if isinstance(node, ast.Name) and node.id not in _FUNCTIONS)
    return Way(parsed.body, compile(parsed, text, "eval"), tuple(dict.fromkeys(names)))


def _value(way: Way, values: Mapping[str, Any]) -> Any:
    named = {name: np.array(each) if isinstance(each, list) else each for name, each in values.items()}
    with np.errstate(all="ignore"):
        return eval(way.code, {"__builtins__": {}, **_FUNCTIONS}, named)


def _gives(way: Way, values: Terms, used: float | list[float]) -> bool:
    try:
        found = _value(way, values)
    except (ArithmeticError, ValueError, TypeError):  # Also lists of unlike lengths, or a list in a number's place.
        return False
    if isinstance(used, list):
        return np.shape(found) == (len(used),) and all(map(agrees, found, used))
    found = found.item() if isinstance(found, np.ndarray) and found.size == 1 else found
    return isinstance(found, int | float) and agrees(found, used)


def fitted(
    way: Way, used: float | list[float], candidates: Callable[[str], Sequence[float]], terms: Sequence[Terms] = ()
) -> Terms | None:
    """The first numbers with which the sum gives what was used: terms that were kept together, and each other name's candidates."""
    for kept in (*(each for each in terms if not each.keys().isdisjoint(way.names)), Terms()):
        choices: list[Sequence[Any]] = [[kept[name]] if name in kept else candidates(name) for name in way.names]
        for values in islice(product(*choices), _MOST_TRIALS):
            if _gives(way, named := dict(zip(way.names, values, strict=True)), used):
                return named
    return None


def typeset(way: Way, values: Terms) -> Math:
    """In symbols, and then in numbers."""
    symbols, numbers = _piece(way.tree, None).math, _piece(way.tree, values).math
    return symbols if isinstance(numbers, Number) else row(symbols, EQUALS, numbers)


def _number(value: float | list[float]) -> Piece:
    if isinstance(value, list) and len(value) == 1:
        return _number(value[0])
    if isinstance(value, list):
        return Piece("", Fence(pieces.listed([Piece("", _digits(each)) for each in value]).math, "[", "]"))
    return Piece("", Fence(_digits(value)) if value < -NOISE else _digits(value))


def _digits(value: float) -> Math:
    return notation.typeset_value(value if abs(value) > NOISE else 0.0)


def _addends(node: ast.expr, values: Terms) -> Piece:
    """Those that are not nought. Many are given as their total."""
    way = way_of(ast.unparse(node))
    count = max((len(each) for name in way.names if isinstance(each := values[name], list)), default=1)
    rows: list[Terms] = [
        {name: each[at] if isinstance(each := values[name], list) else each for name in way.names}
        for at in range(count)
    ]
    rows = [each for each in rows if abs(_value(way, each)) > 1e3 * NOISE]
    if not 0 < len(rows) <= _MOST_ADDENDS:
        return _number(float(sum(_value(way, each) for each in rows)))
    found = [_piece(node, each) for each in rows]
    return found[0] if len(found) == 1 else pieces.joined(found, " + ", PLUS, pieces.SUM)


def _angle(node: ast.expr, values: Terms | None) -> Piece:
    """The degree sign goes on the angle, and not on what divides it."""
    match node:
        case ast.BinOp(left, ast.Div(), right):
            return pieces.divided(_angle(left, values), _piece(right, values), inline=True)
    found = _piece(node, values)
    return Piece("", row(found.within(pieces.ATOM).math, DEGREE)) if values else found


def _piece(node: ast.expr, values: Terms | None) -> Piece:
    match node:
        case ast.Constant(value):
            return pieces.constant(value)
        case ast.UnaryOp(ast.USub(), inside):
            return Piece("", row(MINUS, _piece(inside, values).within(pieces.PRODUCT).math), pieces.SUM)
        case ast.Name("pi"):
            return pieces.named("pi")
        case ast.Name(name):
            return pieces.named(name) if values is None else _number(values[name])
        case ast.Call(ast.Name("abs"), [inside]):
            return Piece("", Fence(_piece(inside, values).math, "|", "|"))
        case ast.Call(ast.Name("sum"), [inside]) if values is None:
            each = _piece(inside, None).within(pieces.POWER)
            return Piece("", row(Letter("Σ", upright=True), each.math), pieces.ATOM)
        case ast.Call(ast.Name("sum"), [inside]) if values:
            return _addends(inside, values)
        case ast.Call(ast.Name("cos" | "sin" | "tan" as name), [angle]):
            return Piece("", row(Letter(name, upright=True), Fence(_angle(angle, values).math)))
        case ast.Call(ast.Name(name), arguments):
            return pieces.applied(name, Letter(name, upright=True), [_piece(each, values) for each in arguments])
        case ast.BinOp(left, sign, right):
            one, other = _piece(left, values), _piece(right, values)
            if isinstance(sign, ast.Add | ast.Sub):
                return pieces.added(one, other, subtract=isinstance(sign, ast.Sub))
            if isinstance(sign, ast.Mult):
                return pieces.multiplied(one, other, numeric=values is not None)
            return pieces.divided(one, other, inline=True) if isinstance(sign, ast.Div) else pieces.raised(one, other)
    raise ValueError(ast.unparse(node))
