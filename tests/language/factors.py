"""Functions of discrete variables as NumPy arrays, and exact inference on them by bucket elimination."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np


class TooLarge(Exception):
    """The oracle would take too long."""


@dataclass
class Factor:
    """`array` has one axis for each variable of `scope`, which is sorted."""

    scope: tuple
    array: np.ndarray

    def along(self, scope):
        """The array, with an axis of length 1 for each further variable."""
        lengths = dict(zip(self.scope, self.array.shape, strict=True))
        return self.array.reshape([lengths.get(variable, 1) for variable in scope])

    def summed_to(self, scope):
        others = tuple(axis for axis, variable in enumerate(self.scope) if variable not in scope)
        return Factor(tuple(sorted(scope)), np.asarray(self.array.sum(others)))


def constant(number):
    return Factor((), np.array(float(number)))


def vector(variable, numbers):
    return Factor((variable,), np.array(numbers, float))


def pointwise(function, *factors, largest=200_000):
    lengths = {v: n for factor in factors for v, n in zip(factor.scope, factor.array.shape, strict=True)}
    if math.prod(lengths.values()) > largest:
        raise TooLarge
    scope = tuple(sorted(lengths))
    with np.errstate(all="ignore"):  # a branch that does not apply may take ln(0)
        result = np.asarray(function(*(factor.along(scope) for factor in factors)), float)
    return Factor(scope, np.broadcast_to(result, [lengths[variable] for variable in scope]))


def product(factors):
    return reduce(lambda a, b: pointwise(np.multiply, a, b), factors, constant(1))


class Posterior:
    """The normalised product of `factors`. `wanted` are the functions whose means may be asked for."""

    def __init__(self, factors, wanted=()):
        pool = [*factors, *(pointwise(np.ones_like, function) for function in wanted)]
        buckets = []
        while variables := sorted({variable for factor in pool for variable in factor.scope}):
            neighbours = {variable: set() for variable in variables}
            for factor in pool:
                for variable in factor.scope:
                    neighbours[variable].update(factor.scope)
            chosen = min(variables, key=lambda variable: len(neighbours[variable]))
            joint = product(factor for factor in pool if chosen in factor.scope)
            message = joint.summed_to(set(joint.scope) - {chosen})
            pool = [*(factor for factor in pool if chosen not in factor.scope), message]
            buckets.append((joint, message))
        self.evidence = float(product(pool).array)

        # P(bucket) = P(its variable | the others) P(the others), and a later bucket holds all those others.
        self.beliefs = [constant(1)]
        for joint, message in reversed(buckets):
            given = pointwise(lambda a, b: np.where(b > 0, a / b, 0), joint, message)
            self.beliefs.append(product([given, self.marginal(message.scope)]))

    def marginal(self, scope):
        return next(belief for belief in self.beliefs if set(scope) <= set(belief.scope)).summed_to(scope)

    def mean(self, function):
        return float((self.marginal(function.scope).array * function.array).sum())
