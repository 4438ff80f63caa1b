"""The meaning of each rule: for a node in one slice, a list with the probability of each state."""

import re
from dataclasses import replace

import numpy as np
from language.factors import Factor, constant, pointwise, product
from language.formulas import BeforeTheStart, fold
from scipy.linalg import expm


def total(factors):
    return fold(np.add, [constant(0), *factors])


def complement(factor):
    return pointwise(lambda p: 1 - p, factor)


def binary(node, true):
    return [true if state == node.true_state else complement(true) for state in node.states]


def row(node, written, at, rest=None):
    """A lone probability, a list, or a map in which the state `rest` takes what the others leave."""
    if isinstance(written, str):
        return binary(node, at(written))
    if isinstance(written, list):
        return [at(entry) for entry in written]
    rest = next((state for state, entry in written.items() if entry == "rest"), rest)
    known = {state: at(entry) for state, entry in written.items() if state != rest}
    return [
        complement(total(known.values())) if state == rest else known.get(state, constant(0))
        for state in node.states
    ]


def is_in(parent, states, at):
    """Whether a parent, written X or X(t-k), is in one of these states. None stands for its true state."""
    name, lag = re.fullmatch(r"(.*?)(?:\(t-(\d+)\))?", parent).groups("0")
    node = at.node(name)
    return node.is_in(
        [states] if isinstance(states, str) else states or [node.true_state], at.slice - int(lag)
    )


def table(node, rule, at):
    result = [constant(np.nan)] * len(node.states)
    for line in reversed(rule["table"]):
        tests = [is_in(parent, states, at) for parent, states in line.get("given", {}).items()]
        holds = fold(np.logical_and, [at(line.get("when", "1")), *tests])
        result = [
            pointwise(np.where, holds, own, later)
            for own, later in zip(row(node, line["p"], at), result, strict=True)
        ]
    return result


def gate(node, rule, at):
    count = total(is_in(parent, None, at) for parent in rule["parents"])
    least = {"or": 1, "and": len(rule["parents"])}[rule["gate"]]
    return binary(node, pointwise(lambda n: n >= least, count))


def noisy_or(node, rule, at):
    links = [product([is_in(cause, None, at), at(link)]) for cause, link in rule["noisy_or"].items()]
    return binary(node, complement(product(map(complement, [at(rule.get("leak", "0")), *links]))))


def noisy_max(node, rule, at):
    """P(the largest is at most x) is the product of that probability over the causes."""
    mildest = node.states[np.argmin(node.numbers)]
    effects = [(constant(1), row(node, rule.get("leak", {}), at, mildest))] + [
        (is_in(cause, state, at), row(node, written, at, mildest))
        for cause, by_state in rule["noisy_max"].items()
        for state, written in by_state.items()
    ]

    def all_within(allowed):
        return product(
            pointwise(np.where, acts, total(p for p, ok in zip(ps, allowed, strict=True) if ok), constant(1))
            for acts, ps in effects
        )

    numbers = np.array(node.numbers)
    return [pointwise(np.subtract, all_within(numbers <= x), all_within(numbers < x)) for x in numbers]


def rates(node, rule, at):
    middle = replace(at, midpoint=True)
    flows = {
        (node.states.index(source), node.states.index(target)): middle(at.model.in_time_unit(rate))
        for source, targets in rule["rates"].items()
        for target, rate in targets.items()
    }
    cases = total(flows.values())
    generator = np.zeros((*cases.array.shape, len(node.states), len(node.states)))
    for (source, target), rate in flows.items():
        generator[..., source, target] += rate.along(cases.scope)
        generator[..., source, source] -= rate.along(cases.scope)
    step = expm(generator * at.model.step)
    return [
        total(
            product([node.is_in([state], at.slice - 1), Factor(cases.scope, step[..., source, target])])
            for source, state in enumerate(node.states)
        )
        for target in range(len(node.states))
    ]


RULES = {
    "probability": lambda node, rule, at: row(node, rule["probability"], at),
    "probabilities": lambda node, rule, at: row(node, rule["probabilities"], at),
    "when": lambda node, rule, at: binary(node, pointwise(lambda x: x != 0, at(rule["when"]))),
    "value": lambda node, rule, at: [
        pointwise(np.equal, at(rule["value"]), constant(x)) for x in node.numbers
    ],
    **{function.__name__: function for function in (table, gate, noisy_or, noisy_max, rates)},
}


def distribution(node, rule, at):
    if isinstance(rule, str):
        return [constant(state == rule) for state in node.states]
    initial = rule.get("initial", node.states[0] if "rates" in rule else None)
    if initial and at.slice == 0:
        return distribution(node, initial, at)
    try:
        return next(RULES[key] for key in rule if key in RULES)(node, rule, at)
    except BeforeTheStart:
        return distribution(node, initial, at)
