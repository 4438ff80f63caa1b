"""Random formulas that have a value in every state. Only whole numbers meet in a tie, so rounding decides nothing."""

from dataclasses import dataclass, field, replace
from random import Random


@dataclass
class Declared:
    """A node or a named formula. Without a lag, only nodes of a higher `rank` may read it."""

    name: str
    group: str | None
    rank: int
    static: bool = False
    lag: int = 0
    states: tuple = ()
    numbers: tuple = ()
    keys: dict = field(default_factory=dict)

    @property
    def binary(self):
        return len(self.states) == 2 and "values" not in self.keys


@dataclass
class World:
    dice: Random
    clock: str | None  # the key that gives the slices: `time` or `slices`
    members: dict = field(default_factory=dict)
    links: dict = field(default_factory=dict)  # by name: the groups that it leads from and to
    nodes: list = field(default_factory=list)
    formulas: list = field(default_factory=list)


def quoted(name):
    return f"'{name}'" if " " in name else name


@dataclass(frozen=True)
class Writer:
    """Writes what may stand at one place of a file."""

    world: World
    group: str | None
    rank: int
    lag: int = 0
    static: bool = False
    depth: int = 2
    asking: str | None = None  # inside `over`, the group of `self`
    looping: bool = False
    bound: tuple = ()  # weights and counters

    def pick(self, *choices):
        """One of the choices that are not false, called if it is a function."""
        chosen = self.world.dice.choice([choice for choice in choices if choice])
        return chosen() if callable(chosen) else chosen

    def decimal(self, low=0.05, high=0.95):
        return round(self.world.dice.uniform(low, high), 2)

    @property
    def inner(self):
        return replace(self, depth=self.depth - 1)

    def owner(self, group):
        if group is None:
            return ""
        named = self.world.dice.choice(self.world.members[group]) + "."
        near = [""] * 6 * (group == self.group) + ["self."] * 4 * (group == self.asking)
        return self.world.dice.choice([named, *near])

    def reference(self, among, quote=quoted):
        """One that can be read from here, with its spelling, or None."""
        readable = [
            (item, lag)
            for item in among
            for lag in range(1 if item.static else self.lag - item.lag + 1)
            if (lag or item.rank < self.rank) and (item.static or not self.static)
            for _ in range(3 if item.group == self.group else 1)
        ]
        if not readable:
            return None
        item, lag = self.world.dice.choice(readable)
        return item, self.owner(item.group) + quote(item.name) + (f"(t-{lag})" if lag else "")

    def over(self, functions, term):
        """A reduction over a range, a group or a link."""
        links = [name for name, (_, target) in self.world.links.items() if target == self.group]
        sets = [] if self.looping and self.asking else [*self.world.members, *links * 3]
        name = self.pick(*sets, "n" not in self.bound and "range", "constant")
        if name == "constant":
            return term(self.inner)
        if name == "range":
            name, inside = (
                self.pick("n in 1..3", "n in 2..count"),
                replace(self.inner, bound=(*self.bound, "n")),
            )
        else:
            inside = replace(
                self.inner,
                group=self.world.links[name][0] if name in links else name,
                asking=None if self.looping else self.group,
                looping=True,
                bound=(*self.bound, name) if name in links else self.bound,
            )
        function, body = self.pick(*functions), term(inside)
        if name in links and function == "sum":
            body = f"{name} * {body}"
        text = f"{function}({body} over {name})"
        return {"min": f"min(2, {text})", "max": f"max(-1, {text})"}.get(function, text)

    def whole(self):
        node = self.reference([node for node in self.world.nodes if "values" not in node.keys])
        leaves = [node and node[1]] * 5 + ["count", "n" in self.bound and "n"]
        if self.world.clock and not self.static:
            leaves.append("slice")
        if self.depth <= 0:
            return self.pick(*leaves)
        inner = self.inner
        return self.pick(
            *leaves,
            lambda: f"({inner.whole()} {self.pick('+', '-', '*')} {inner.whole()})",
            lambda: f"(2 * ({inner.condition()}))",
            lambda: f"mod({inner.whole()}, 2)",
            lambda: f"{self.pick('floor', 'ceil')}(sin({inner.real()}) + 0.3713917)",
        )

    def condition(self):
        dice, inner = self.world.dice, self.inner
        node, text = self.reference([node for node in self.world.nodes if not node.states[0].isdigit()]) or (
            0,
            0,
        )
        leaves = [
            node and f"{text} {self.pick('==', '!=')} {quoted(dice.choice(node.states))}",
            node and f"{quoted(dice.choice(node.states))} == {text}",
            text,
            lambda: f"{inner.whole()} {self.pick('<', '<=', '>', '>=', '==', '!=')} {dice.randrange(3)}",
        ]
        if self.depth <= 0:
            return self.pick(*leaves)
        return self.pick(
            *leaves,
            lambda: f"{inner.real()} {self.pick('<', '>=')} {self.decimal()}13917",
            lambda: f"{inner.condition()} {self.pick('and', 'or')} {inner.condition()}",
            lambda: f"not {inner.condition()}",
            lambda: self.over(["any", "all"], lambda inside: f"({inside.condition()})"),
        )

    def real(self):
        node, formula = self.reference(self.world.nodes), self.reference(self.world.formulas)
        leaves = [
            *[node and node[1], formula and formula[1]] * 3,
            lambda: self.pick("share", "size", "pi", str(self.decimal())),
            self.world.members and (lambda: self.owner(self.pick(*self.world.members)) + "size"),
            *self.bound,
            "n" in self.bound and "term",
        ]
        if self.world.clock == "time":
            leaves += ["(dt * pace)", *["(t / span)"] * 2 * (not self.static)]
        if self.depth <= 0:
            return self.pick(*leaves)
        real = self.inner.real
        return self.pick(
            lambda: self.pick(*leaves),
            lambda: f"({real()} {self.pick('+', '-')} {self.decimal()} * {real()})",
            lambda: f"({real()} / (1 + {real()}^2))",
            lambda: f"{self.pick('sin', 'cos', 'abs')}({real()})",
            lambda: f"{self.pick('ln', 'log10', 'sqrt')}(1 + abs({real()}))",
            lambda: f"{self.pick('min', 'max')}({real()}, {real()})",
            lambda: f"if({self.inner.condition()}, {real()}, -{real()})",
            lambda: "if({0} > 0, ln({0}), 0.5)".format(self.inner.whole()),
            *[lambda: self.over(["sum", "sum", "min", "max"], Writer.real)] * 3,
            lambda: self.over(["product"], lambda inside: f"cos({inside.real()})"),
            self.lag and (lambda: self.recent(real)),
        )

    def recent(self, otherwise):
        """A sum over slices."""
        own = [node for node in self.world.nodes if node.group == self.group and not node.static]
        if not own:
            return otherwise()
        node = self.world.dice.choice(own)
        return f"sum({quoted(node.name)}(t-k) over k in {int(node.rank >= self.rank)}..{self.lag})"

    def probability(self):
        return self.pick(
            lambda: self.pick("share", "15%", str(self.decimal())),
            lambda: f"probit(4.5 + {self.real()})",
            lambda: f"normal_cdf({self.real()})",
            lambda: f"1 / (1 + exp({self.real()}))",
            lambda: f"-expm1(-0.1 - abs({self.real()}))",
            lambda: f"if({self.condition()}, {self.decimal()}, share)",
        )
