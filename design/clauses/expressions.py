"""One Python expression typeset twice: in symbols, and with slots for its numbers."""

import ast
import math
from dataclasses import dataclass, replace

from design.clauses import notation, pieces
from design.clauses.pieces import ATOM, LOGIC, POWER, PRODUCT, SUM, Piece
from design.clauses.replay import Recorder
from design.clauses.rules import DOT
from design.clauses.tables import Curve, Grid
from design.clauses.typeset import DEGREE, MINUS, PLUS, THIN, Fence, Letter, Root, Script, Sign, Sum, Words, row

_OF_ANGLES = ("sin", "cos", "tan", "cot")
_FUNCTIONS = {"atan": "arctan", "asin": "arcsin", "acos": "arccos", "ln": "ln", "log10": "lg"}
_FUNCTIONS |= {name: name for name in (*_OF_ANGLES, "sinh", "cosh", "tanh")}
_FENCES = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋"}
_COMPARISONS: dict[type[ast.cmpop], tuple[str, str]] = {
    ast.Lt: ("<", "<"), ast.LtE: ("<=", "≤"), ast.Gt: (">", ">"), ast.GtE: (">=", "≥"), ast.Eq: ("==", "="),
    ast.NotEq: ("!=", "≠"), ast.In: ("in", "∈"), ast.NotIn: ("not in", "∉"), ast.Is: ("is", "="),
    ast.IsNot: ("is not", "≠"),
}  # fmt: skip
_MOST_TERMS = 30
_ROUNDING_GUARD = 1e-8


def typeset(node: ast.expr, recorder: Recorder, *, is_inline: bool = False) -> tuple[Piece, Piece]:
    symbols, numbers = (Writer(recorder, numeric, is_inline=is_inline).write(node) for numeric in (False, True))
    return symbols, numbers


def _names(node: ast.AST) -> set[str]:
    found = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    return {each.id for each in found} - {each.id for each in found if isinstance(each.ctx, ast.Store)}


def _without_minus(node: ast.expr) -> ast.expr | None:
    """Python reads -a * b as (-a) * b, and an engineer as -(a b). None if there is no leading minus."""
    match node:
        case ast.UnaryOp(ast.USub(), operand):
            return operand
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right) if unsigned := _without_minus(left):
            return ast.BinOp(unsigned, operator, right)
    return None


def _targets(loop: ast.comprehension) -> list[str]:
    return [each.id for each in ast.walk(loop.target) if isinstance(each, ast.Name)]


@dataclass(frozen=True, slots=True)
class Writer:
    """`running` holds a sum's indices, which have no one value; `items` binds them for one of its terms.

    `is_inline` divides with a slash, as in an exponent or a rule.
    """

    recorder: Recorder
    numeric: bool
    running: frozenset[str] = frozenset()
    items: tuple[tuple[tuple[str, ...], str], ...] = ()
    is_inline: bool = False

    def write(self, node: ast.expr) -> Piece:
        match node:
            case ast.Constant(value):
                return pieces.constant(value)
            case ast.Name("pi") | ast.Attribute(ast.Name("math"), "pi"):
                return Piece("pi", Letter("π", upright=True))
            case ast.Name(name) if not self.numeric and self._varies(node):
                return pieces.named(name.replace(DOT, "."))
            case ast.Attribute(_, name) if not self.numeric and self._varies(node):
                return pieces.named(name)
            case ast.Subscript(ast.Name(name) as whole, ast.Constant(int(index))) if not self.numeric and self._varies(
                whole
            ):
                return pieces.named(f"{name}_{index + 1}")
            case ast.UnaryOp(ast.USub(), operand):
                inner = self.write(operand).within(PRODUCT)
                return Piece(f"-{inner.plain}", row(MINUS, inner.math), SUM)
            case ast.UnaryOp(ast.Not(), operand):
                inner = self.write(operand).within(SUM)
                return Piece(f"not {inner.plain}", row(Words("not"), THIN, inner.math), SUM)
            case ast.BinOp() if unsigned := _without_minus(node):
                return self.write(ast.UnaryOp(ast.USub(), unsigned))
            case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow() as operator, right):
                return self._arithmetic(left, operator, right)
            case ast.IfExp(test, body, otherwise) if self._knows(test):
                return self.write(body if self.recorder.decide(self._source(test)) else otherwise)
            case ast.IfExp(test, body, otherwise):
                return pieces.applied("either", Words("if"), [self.write(part) for part in (test, body, otherwise)])
            case ast.Compare(left, operators, rights):
                piece = self.write(left)
                for comparison, right in zip(operators, rights, strict=True):
                    plain, sign = _COMPARISONS[type(comparison)]
                    piece = pieces.joined([piece, self.write(right)], f" {plain} ", Sign(sign), LOGIC)
                return piece
            case ast.BoolOp(operator_, operands):
                return self._logic("and" if isinstance(operator_, ast.And) else "or", operands)
            case ast.Tuple(items) | ast.List(items) | ast.Set(items):
                inside = pieces.listed([self.write(item) for item in items])
                return Piece(f"[{inside.plain}]", Fence(inside.math, "{", "}"))
            case ast.Starred(inner_node):
                return self.write(inner_node)
            case ast.Call(function, arguments, keywords):
                return self._call(node, function, [*arguments, *(each.value for each in keywords)])
        return self._value(node)

    def condition(self, node: ast.expr) -> Piece:
        """A flag is named as a question, so it is shown with the answer that is wanted."""
        match node:
            case ast.Name() if not self.numeric:
                return self.write(ast.Compare(node, [ast.Eq()], [ast.Constant(True)]))
            case ast.UnaryOp(ast.Not(), ast.Name() as flag) if not self.numeric:
                return self.write(ast.Compare(flag, [ast.Eq()], [ast.Constant(False)]))
        return self.write(node)

    def _source(self, node: ast.AST) -> str:
        source = ast.unparse(node)
        for names, item in reversed(self.items):
            source = f"(lambda {', '.join(names)}: {source})(*{item})"
        return f"({source})"

    def _knows(self, node: ast.expr) -> bool:
        """False for what depends on a running index, or on a name that a rule never asked for."""
        bound = {name for names, _ in self.items for name in names}
        if _names(node) & self.running:
            return False
        if all(name in bound or self.recorder.knows(name) for name in _names(node)):
            return True
        try:
            self.recorder.peek(self._source(node))  # `a and b` may be settled without b
        except NameError:
            return False
        return True

    def _varies(self, node: ast.expr) -> bool:
        return not self._knows(node) or bool(_names(node) & self.recorder.variables)

    def _value(self, node: ast.expr) -> Piece:
        if not self._knows(node):
            return Piece(pieces.literal(ast.unparse(node)), Words(ast.unparse(node).replace(DOT, ".")))
        if self.items or self._varies(node):
            return pieces.slot(self.recorder.slot(self._source(node)))
        return pieces.constant(self.recorder.peek(self._source(node)))

    def _arithmetic(self, left: ast.expr, operator: ast.operator, right: ast.expr) -> Piece:
        match operator, left, right:
            case ast.Add() | ast.Sub(), _, ast.Constant(float(guard)) if 0 < guard < _ROUNDING_GUARD:
                return self.write(left)
            case ast.Add() | ast.Sub(), _, _:
                return pieces.added(self.write(left), self.write(right), subtract=isinstance(operator, ast.Sub))
            case ast.Mult(), _, _:
                return pieces.multiplied(self.write(left), self.write(right), numeric=self.numeric)
            case ast.Div(), _, _:
                return pieces.divided(self.write(left), self.write(right), inline=self.is_inline)
            case _, ast.Call(ast.Name(name), [angle]), ast.Constant(2 | 3 | 4) if name in _OF_ANGLES:
                return pieces.function_of(name, name, self._argument(name, angle), self.write(right))
        return pieces.raised(self.write(left), replace(self, is_inline=True).write(right))

    def _argument(self, function: str, node: ast.expr) -> Piece:
        """Our own trigonometric functions take degrees, and those of `math` radians."""
        in_degrees = function in _OF_ANGLES and self.recorder.peek(function) is not getattr(math, function, None)
        return self._angle(node) if in_degrees else self.write(node)

    def _angle(self, node: ast.expr) -> Piece:
        """With the degree sign on each number that is an angle, as in 45° − 20°/2."""
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                return pieces.added(self._angle(left), self._angle(right), subtract=isinstance(operator, ast.Sub))
            case ast.BinOp(left, ast.Div(), ast.Constant() as right):
                return pieces.divided(self._angle(left), self.write(right), inline=self.is_inline)
            case ast.BinOp(ast.Constant() as left, ast.Mult(), right):
                return pieces.multiplied(self.write(left), self._angle(right), numeric=self.numeric)
            case ast.Call(ast.Name("min" | "max" as name), [_, _, *_] as angles):
                return pieces.applied(name, Letter(name, True), [self._angle(each) for each in angles])
            case ast.Constant() | ast.Name() | ast.Attribute() if self.numeric or not self._varies(node):
                number = self.write(node).within(ATOM)
                return Piece(number.plain, row(number.math, DEGREE))
        return self.write(node)

    def _logic(self, word: str, operands: list[ast.expr]) -> Piece:
        reached = []
        for operand in operands:
            piece = self.condition(operand)
            reached.append(piece.within(SUM) if isinstance(operand, ast.BoolOp) else piece)
            if self.numeric and self.recorder.decide(self._source(operand)) == (word == "or"):
                break
        return pieces.joined(reached, f" {word} ", row(THIN, Words(word), THIN), LOGIC)

    def _terms(self, loop: ast.GeneratorExp | ast.ListComp) -> list[Piece]:
        """One general term in symbols; every term in numbers."""
        names = tuple(name for each in loop.generators for name in _targets(each))
        if not self.numeric:
            return [replace(self, running=self.running | set(names)).write(loop.elt)]
        each_item = ast.ListComp(ast.Tuple([ast.Name(name) for name in names]), loop.generators)
        kept = self.recorder.keep(self._source(each_item))
        return [
            replace(self, items=(*self.items, (names, f"{kept}[{index}]"))).write(loop.elt)
            for index in range(self.recorder.count(kept))
        ]

    def _items(self, node: ast.expr) -> list[Piece]:
        """Of anything that `sum`, `min` or `max` runs over."""
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            return self._terms(node)
        if not self.numeric:
            return [self.write(node)]
        kept = self.recorder.keep(f"list({self._source(node)})")
        return [pieces.slot(self.recorder.slot(f"{kept}[{index}]")) for index in range(self.recorder.count(kept))]

    def _is_too_long(self, node: ast.expr) -> bool:
        """Hundreds of terms would fill pages, so only their total is shown."""
        return self.recorder.decide(f"len(list({self._source(node)})) > {_MOST_TERMS}")

    def _sum(self, node: ast.expr) -> Piece:
        terms = self._items(node)
        if not self.numeric:
            return Piece(f"sum({terms[0].plain})", Sum(terms[0].within(PRODUCT).math), PRODUCT, is_open=True)
        if len(terms) < 2:
            return terms[0] if terms else pieces.constant(0)
        return pieces.joined([term.within(PRODUCT) for term in terms], " + ", PLUS, SUM)

    def _extreme(self, name: str, arguments: list[ast.expr]) -> Piece:
        found: list[Piece] = []
        for argument in arguments:
            if isinstance(argument, ast.Starred) or len(arguments) == 1:
                found += self._items(argument.value if isinstance(argument, ast.Starred) else argument)
            else:
                found.append(self.write(argument))
        return found[0] if self.numeric and len(found) == 1 else pieces.applied(name, Letter(name, True), found)

    def _call(self, node: ast.Call, function: ast.expr, arguments: list[ast.expr]) -> Piece:
        match name := ast.unparse(function), arguments:
            case "sum" | "math.fsum" | "min" | "max", [over] if self.numeric and self._is_too_long(over):
                return self._value(node)
            case "sum" | "math.fsum", [over]:
                return self._sum(over)
            case "min" | "max", _ if not node.keywords:
                return self._extreme(name, arguments)
            case "clamp", [value, low, high]:
                least = self._extreme("max", [value, low])
                return pieces.applied("min", Letter("min", True), [least, self.write(high)])
            case "float", [value]:
                return self.write(value)
            case "sqrt" | "math.sqrt", [value]:
                inside = self.write(value)
                return Piece(f"sqrt({inside.plain})", Root(inside.math), POWER)
            case "hypot" | "math.hypot", [first, second]:
                inside = pieces.added(
                    *(pieces.raised(self.write(each), pieces.constant(2)) for each in (first, second))
                )
                return Piece(f"sqrt({inside.plain})", Root(inside.math), POWER)
            case "exp" | "math.exp", [value]:
                power = replace(self, is_inline=True).write(value)
                return Piece(f"exp({power.plain})", Script(Letter("e", upright=True), above=power.math), POWER)
            case _, [value] if (bare := name.removeprefix("math.")) in _FENCES:
                inside = self.write(value)
                return Piece(f"{bare}({inside.plain})", Fence(inside.math, *_FENCES[bare]))
            case _, [value] if name in _FUNCTIONS:
                return pieces.function_of(name, _FUNCTIONS[name], self._argument(name, value))
        return self._value(node) if self.numeric else self._named_call(node, function, arguments)

    def _named_call(self, node: ast.Call, function: ast.expr, arguments: list[ast.expr]) -> Piece:
        """A table, another clause or a helper, of which the numbers show only the value."""
        called = self.recorder.peek(self._source(function)) if not self._varies(function) else None
        name = ast.unparse(function).rpartition(".")[2].strip("_")
        if isinstance(called, Curve | Grid):
            name, head = f"table {called.number}", row(Words("table"), THIN, Letter(called.number, upright=True))
        elif gives := getattr(called, "gives", ""):
            name, head = gives, notation.symbol(gives)
        elif self._varies(function) and self._knows(node):
            return self._value(node)
        else:
            head = notation.symbol(name)
        return pieces.applied(name, head, [self.write(argument) for argument in arguments])
