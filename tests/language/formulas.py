"""The meaning of a formula. Python's parser reads it, and NumPy works it out for all states at once."""

import ast
import math
import re
from dataclasses import dataclass, field, replace
from functools import cache, reduce

import numpy as np
from language.factors import constant, pointwise, vector
from scipy.special import ndtr

OPERATORS = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
    ast.Not: np.logical_not,
}
FUNCTIONS = {
    "if_": lambda condition, a, b: np.where(condition != 0, a, b),
    "probit": lambda y: ndtr(y - 5),
    "normal_cdf": ndtr,
    "ln": np.log,
    **{
        name: getattr(np, name)
        for name in ("log10", "exp", "expm1", "sqrt", "abs", "floor", "ceil", "mod", "sin", "cos")
    },
}
# Each with its value over nothing.
REDUCTIONS = {
    "sum": (np.add, 0),
    "product": (np.multiply, 1),
    "min": (np.minimum, math.inf),
    "max": (np.maximum, -math.inf),
    "any": (np.logical_or, 0),
    "all": (np.logical_and, 1),
}


class BeforeTheStart(Exception):
    """A formula reads a slice before the first."""


@cache
def parse(text):
    for ours, pythons in [
        (r"\^", "**"),
        (r"\bif\(", "if_("),
        (r"([\d.]+)%", r"(\1 / 100)"),
        (r"\.\.", " | "),
        (r"\bover (\w+) in\b", r"for \1 in"),
        (r"\bover\b", "for _ in"),
    ]:
        text = re.sub(ours, pythons, text)
    return ast.parse(text, mode="eval").body


def spelling(tree):
    """The name that this part of a formula is, if it is one."""
    match tree:
        case ast.Name(id=name) | ast.Constant(value=str(name)):
            return name
        case ast.Attribute(value=owner, attr=name):
            return f"{spelling(owner)}.{name}"
    return None


@dataclass(frozen=True)
class Place:
    """Where and when a formula is read."""

    model: object
    member: str | None = None  # whose names these are
    slice: int = 0
    midpoint: bool = False  # in a rate, t is the middle of the step
    asking: str | None = None  # who `self` is
    weights: dict = field(default_factory=dict)
    counters: dict = field(default_factory=dict)

    def __call__(self, text):
        return self.evaluate(parse(text))

    def number(self, text):
        return float(self(text).array)

    def owner(self, name):
        """The member that has this name, or None for the file, and the name without its owner."""
        prefix, _, own = name.rpartition(".")
        if prefix:
            return (self.asking if prefix == "self" else prefix), own
        return (self.member if name in self.model.names[self.member] else None), name

    def unshifted(self, tree):
        """X(t-k) is X, read k slices earlier."""
        match tree:
            case ast.Call(func=name, args=[ast.BinOp(left=ast.Name(id="t"), op=ast.Sub(), right=lag)]):
                if spelling(name) not in FUNCTIONS:
                    return spelling(name), replace(self, slice=self.slice - int(self.evaluate(lag).array))
        return spelling(tree), self

    def node(self, name):
        member, own = self.owner(name)
        return self.model.nodes.get(f"{member}.{own}" if member else own)

    def read(self, name):
        if name in (bound := self.weights | self.counters):
            return constant(bound[name])
        if node := self.node(name):
            return vector(node.variable(self.slice), node.numbers)
        member, own = self.owner(name)
        if own in self.model.names[member]:
            return replace(self, member=member, asking=member, weights={})(self.model.names[member][own])
        step = self.model.step
        time = (self.slice - self.midpoint / 2) * step
        return constant({"pi": math.pi, "slice": self.slice, "dt": step, "t": time}[name])

    def state_test(self, left, right):
        name, place = self.unshifted(left)
        node = name and place.node(name)
        if node and spelling(right) in node.states:
            return node.is_in([spelling(right)], place.slice)
        return None

    def places(self, loop):
        if isinstance(loop.iter, ast.BinOp):
            first, last = (int(self.evaluate(end).array) for end in (loop.iter.left, loop.iter.right))
            return [
                replace(self, counters=self.counters | {loop.target.id: n}) for n in range(first, last + 1)
            ]
        name = loop.iter.id
        if name in self.model.groups:
            return [replace(self, member=member) for member in self.model.groups[name]]
        return [
            replace(self, member=source, weights=self.weights | {name: weight})
            for source, target, weight in self.model.links[name]
            if target == self.member and weight != 0
        ]

    def evaluate(self, tree):
        name, place = self.unshifted(tree)
        if name:
            return place.read(name)
        match tree:
            case ast.Constant(value=number):
                return constant(number)
            case ast.UnaryOp(op=operator, operand=operand):
                return pointwise(OPERATORS[type(operator)], self.evaluate(operand))
            case ast.Compare(left=left, ops=[operator], comparators=[right]):
                if test := self.state_test(left, right) or self.state_test(right, left):
                    return pointwise(OPERATORS[type(operator)], test, constant(1))
                return pointwise(OPERATORS[type(operator)], self.evaluate(left), self.evaluate(right))
            case ast.BinOp(left=left, op=operator, right=right):
                return pointwise(OPERATORS[type(operator)], self.evaluate(left), self.evaluate(right))
            case ast.BoolOp(op=operator, values=operands):
                return fold(OPERATORS[type(operator)], map(self.evaluate, operands))
            case ast.Call(func=ast.Name(id=name), args=[ast.GeneratorExp(elt=term, generators=[loop])]):
                function, start = REDUCTIONS[name]
                return fold(function, [constant(start), *(at.evaluate(term) for at in self.places(loop))])
            case ast.Call(func=ast.Name(id=name), args=arguments) if name in REDUCTIONS:
                return fold(REDUCTIONS[name][0], map(self.evaluate, arguments))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return pointwise(FUNCTIONS[name], *map(self.evaluate, arguments))
        raise SyntaxError(ast.unparse(tree))


def fold(function, factors):
    return reduce(lambda a, b: pointwise(function, a, b), factors)
