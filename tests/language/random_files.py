"""Random files in the network language. Each is valid, but may be too wide for the oracle."""

from dataclasses import replace
from random import Random

import yaml
from language.random_formulas import Declared, World, Writer, quoted

# A unit, the step in it, and the same step in another unit.
CLOCKS = [("min", 2, "120 s"), ("h", 0.5, "30 min"), ("d", 7, "1 week"), ("year", 0.2, "73 d")]
KINDS_OF_STATES = [
    (("no", "yes"), (0, 1), {}),
    (("no", "yes"), (0, 1), {}),
    (("shut", "wide open"), (0, 1), {"states": ["shut", "wide open"], "true_state": "wide open"}),
    (("failed", "ok"), (1, 0), {"states": ["failed", "ok"], "true_state": "failed"}),
    (("very low", "low", "high"), (0, 1, 2), {"states": ["very low", "low", "high"]}),
    (("dry", "damp", "wet"), (-1, 0.5, 2), {"states": ["dry", "damp", "wet"], "values": [-1, 0.5, 2]}),
    (("slow", "fast"), (2, 0.25), {"states": ["slow", "fast"], "values": [2, 0.25]}),
    (("1", "2", "3"), (1, 2, 3), {"states": "1..count"}),
]


def row(node, w):
    first, *others = w.world.dice.sample(node.states, len(node.states))
    p = w.probability()
    return w.pick(
        *[node.binary and p] * 3,
        {others[0]: f"0.5 * {p}", first: "rest"} | {state: 0.25 for state in others[1:]},
        [p, f"1 - ({p})"] if len(others) == 1 else [f"0.8 * {p}", 0.2, f"0.8 * (1 - ({p}))"],
    )


def parents(w, among):
    """A few, as the keys of a map spell them. Two spellings of one node would be an error."""
    found = filter(None, [w.reference(among, quote=str) for _ in range(3)])
    return list({node.name: (node, text) for node, text in found}.values())


def table(node, w):
    def line():
        given = {text: w.pick(p.states[0], list(p.states[1:])) for p, text in parents(w, w.world.nodes)[:1]}
        when = {"when": w.condition()}
        return w.pick(when, when, given and {"given": given}, given and when | {"given": given})

    return {
        "table": [*(line() | {"p": row(node, w.inner)} for _ in range(w.pick(1, 2))), {"p": row(node, w)}]
    }


def value(node, w):
    if node.states[0].isdigit():
        return {"value": f"max(1, min(count, {w.whole()}))"}
    return {"value": f"if({w.condition()}, {node.numbers[-1]}, {w.world.dice.choice(node.numbers[:-1])})"}


def rates(node, w):
    def rate():
        return w.pick("pace", "0.004 /h", *[lambda: f"pace * abs({w.real()})"] * 3)

    moves = [(a, b) for a in node.states for b in node.states if a != b]
    result = {}
    for source, target in [moves[0], *w.world.dice.sample(moves[1:], len(node.states) - 1)]:
        result.setdefault(source, {})[target] = rate()
    return {"rates": result}


def noisy_max(node, w, causes):
    def effect():
        severe = sorted(node.states, key=lambda state: node.numbers[node.states.index(state)])[1:]
        return w.pick(row(node, w.inner), {state: f"0.5 * {w.inner.probability()}" for state in severe})

    effects = {text: {state: effect() for state in cause.states[1:]} for cause, text in causes}
    return {"noisy_max": effects} | ({"leak": effect()} if w.pick(1, 2) == 1 else {})


def rule(node, w):
    causes = parents(w, w.world.nodes)
    switches = [text for _, text in parents(w, [node for node in w.world.nodes if node.binary])]
    options = [
        lambda: table(node, w),
        lambda: table(node, w),
        lambda: value(node, w),
        causes and (lambda: noisy_max(node, w, causes)),
    ]
    if node.binary:
        options += [
            lambda: {"probability": w.probability()},
            lambda: {"when": w.condition()},
            switches
            and {"noisy_or": {s: w.inner.probability() for s in switches}, "leak": w.inner.probability()},
            switches and {"parents": switches, "gate": w.pick("or", "and")},
        ]
    return w.pick(*options)


def rule_in_time(node, w, usual=True):
    """A rule with the lag of `w`, and the rules for the slices before that lag exists."""
    if w.lag == 0:
        return rule(node, w)
    initial = w.pick(node.states[-1], *[lambda: rule_in_time(node, replace(w, lag=w.lag - 1), False)] * 2)
    if usual and w.world.clock == "time" and w.lag == 1:
        if w.pick(1, 2, 3) == 1:
            return rates(node, w) | ({"initial": initial} if w.pick(1, 2) == 1 else {})
        return rule(node, w) | {"initial": initial}
    # The first row makes sure that the rule really has this lag.
    first = {"given": {f"{node.name}(t-{w.lag})": node.states[0]}, "p": row(node, w.inner)}
    return {"table": [first, *table(node, w)["table"]], "initial": initial}


def as_csv(corner, rows):
    columns = sorted({column for cells in rows.values() for column in cells})
    lines = [
        [corner, *columns],
        *([name, *(cells.get(c, "") for c in columns)] for name, cells in rows.items()),
    ]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def group(name, w, files):
    world, dice = w.world, w.world.dice

    def filed(stem, corner, rows):
        files[f"{stem}.csv"] = as_csv(corner, rows)
        return f"{stem}.csv"

    names = world.members[name]
    members = {member: {"size": w.decimal(0.5, 2)} if member == names[0] else {} for member in names}
    result = {
        "defaults": {"size": w.decimal(0.5, 2)},
        "members": w.pick(members, members, list(names), lambda: filed(name, "name", members)),
        "links": {},
    }
    for link, (sources, targets) in world.links.items():
        if targets == name:
            pairs = [(a, b) for a in world.members[sources] for b in names if a != b]
            arcs = {}
            for a, b in dice.sample(pairs, min(len(pairs), 3)):
                arcs.setdefault(a, {})[b] = 0 if dice.random() < 0.1 else w.decimal(0.2, 1.5)
            form = w.pick("weights", "weights", "lists", "file")
            lists = {a: list(b) for a, b in arcs.items()}
            result["links"][link] = (
                filed(link, "from", arcs) if form == "file" else lists if form == "lists" else arcs
            )
    return result if result["links"] else {key: result[key] for key in ("defaults", "members")}


def query(w, node, slices, step):
    """An entry of `do` or `evidence`."""
    dice = w.world.dice
    owner = node.group and w.pick(node.group, dice.choice(w.world.members[node.group]))
    span = ""
    if slices > 1 and not node.static:
        k = dice.randrange(slices - 1)
        span = dice.choice(["", f"({k})", f"({k}..{k + 1})", f"({k + 1}..)", *[f"({step})"] * bool(step)])
    weights = [0.25, 0.75] if len(node.states) == 2 else [0.5, 0.2, 0.3]
    return {f"{owner + '.' if owner else ''}{node.name}{span}": w.pick(dice.choice(node.states), weights)}


def declare(dice):
    world = World(dice, dice.choice(["time"] * 5 + ["slices", None]))
    groups = dice.choice([[], ["tank"], ["tank"], ["tank", "pump"], ["tank", "pump"]])
    sizes = {"tank": dice.choice([2, 3]) if len(groups) == 1 else 2, "pump": 2}
    world.members = {name: [f"{name[0].upper()}{n + 1}" for n in range(sizes[name])] for name in groups}
    links = {"heat": ("tank", "tank"), "feeds": ("pump", "tank"), "drains": ("tank", "pump")}
    world.links = {name: ends for name, ends in links.items() if set(ends) <= set(groups)}
    names = [("Flood", None), ("Main valve", None)] + {
        0: [("Level", None), ("Alarm", None), ("Crew", None)],
        1: [("Seal", "tank"), ("Fire", "tank")],
        2: [("Fire", "tank"), ("Motor", "pump")],
    }[len(groups)]
    dice.shuffle(names)
    for rank, (name, owner) in enumerate(names):
        states, numbers, keys = dice.choice(KINDS_OF_STATES)
        static = bool(world.clock) and rank < 2 and dice.random() < 0.4
        world.nodes.append(Declared(name, owner, rank, static, 0, states, numbers, keys))
    return world


def random_files(seed):
    """The text of model.yaml and of the tables that it names. It has the configurations `plain` and `changed`."""
    dice = Random(seed)
    world, files, model = declare(dice), {}, {}
    top = Writer(world, None, len(world.nodes))
    slices, step = dice.choice([3, 4]) if world.clock else 1, None
    constants = {"share": top.decimal(), "size": top.decimal(0.5, 2), "count": 3}
    if world.clock == "time":
        unit, bare, step = dice.choice(CLOCKS)
        model["time"] = {"unit": unit, "step": top.pick(bare, step), "horizon": round(bare * (slices - 1), 9)}
        amount, other = step.split()
        constants |= {"span": f"{3 * int(amount)} {other}", "pace": f"{0.6 / int(amount):.3g} /{other}"}
    elif world.clock:
        model["slices"] = slices
    model |= {"constants": constants, "formulas": {"term": "share / n"}, "nodes": {}}
    if world.members:
        model["groups"] = {name: group(name, top, files) for name in world.members}

    def part(item, key):
        return (model["groups"][item.group] if item.group else model).setdefault(key, {})

    for rank, node in enumerate(world.nodes):
        lag = 0 if node.static or not world.clock else dice.choice([0, 1, 1, 1, 1, 2])
        if world.clock == "slices" and node is world.nodes[-1]:
            lag = 1  # `slices` alone does not make a network dynamic
        w = Writer(world, node.group, rank, lag, node.static)
        keys = node.keys | ({"static": True} if node.static else {})
        part(node, "nodes")[node.name] = keys | rule_in_time(node, w)
        formula = Declared(f"f{rank}", dice.choice([None, *world.members]), rank)
        formula.lag = dice.choice([0, 0, 1]) if world.clock else 0
        part(formula, "formulas")[formula.name] = Writer(world, formula.group, rank + 1, formula.lag).real()
        world.formulas.append(formula)

    model["expected"] = {
        "amount": f"{top.real()} + sum(term over n in 1..2)",
        "event": f"not {top.condition()}",
    }
    if world.clock:
        last = world.nodes[-1]
        earlier = f"{top.owner(last.group)}{quoted(last.name)}(t-1)"
        model["expected"]["with a lag"] = f"{earlier} * {replace(top, lag=1, depth=1).real()}"
    forced, observed, also_observed = (query(top, node, slices, step) for node in dice.sample(world.nodes, 3))
    if dice.random() < 0.4:
        model["evidence"] = also_observed
    changes = {"do": forced, "evidence": observed, "set": {"constants.share": top.decimal()}}
    model["configurations"] = {"plain": {}, "changed": changes}
    if world.clock and dice.random() < 0.7:
        priced = dice.choice([node for node in world.nodes if not node.group])
        model["resilience"] = {"loss": f"4 * {top.probability()}", "total_value": "9 + size", "baseline": 0}
        model["resilience"] |= {"losses": {priced.name: {priced.states[0]: 2}}} if dice.random() < 0.4 else {}
        model["resilience"] |= {} if world.clock == "time" else {"step": 10}

    class Dumper(yaml.SafeDumper):
        def ignore_aliases(self, data):
            return True

    return files | {"model.yaml": yaml.dump(model, Dumper=Dumper, sort_keys=False, width=200)}
