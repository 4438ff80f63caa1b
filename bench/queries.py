"""Repeated queries and tables of cases, natech against pyAgrum's LazyPropagation. Usage: queries.py [NETWORK]…"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyagrum
from common import BUILD, DATA, header, median_seconds, output, row, verdict
from numpy.typing import NDArray

import natech

NETWORKS = ("alarm", "hepar2", "andes", "munin")
QUERIES = 1000
ROWS = 100_000
PEER_SECONDS = 1.0  # for each number of threads; pyAgrum's time for all cases is projected from those it did
LEAST_PEER_CASES = 3
TOLERANCE = 1e-9
BLANK = -1

States = NDArray[np.int16]
Answer = list[list[float]]


@dataclass
class Pattern:
    name: str
    choose: Callable[[pyagrum.BayesNet, list[int]], list[int]]
    """The observed nodes, from all but the target in a random order."""
    blank_share: float = 0
    has_target: bool = True
    """Whether the targets of speed apply. The other patterns get a tenth of the queries and rows."""


def tenth(network: pyagrum.BayesNet, nodes: list[int]) -> list[int]:
    return nodes[: max(1, network.size() // 10)]


def leaves(network: pyagrum.BayesNet, nodes: list[int]) -> list[int]:
    return [node for node in nodes if not network.children(node)]


PATTERNS = (
    Pattern("tenth A", tenth),
    Pattern("tenth B", tenth),
    Pattern("leaves", leaves, has_target=False),
    Pattern("gaps", tenth, blank_share=0.2, has_target=False),
)


def sample(network: pyagrum.BayesNet, count: int) -> dict[int, States]:
    generator = np.random.default_rng(1)
    states: dict[int, States] = {}
    for node in network.topologicalOrder():
        table = network.cpt(node)
        parents = [states[network.idFromName(name)] for name in reversed(table.names[1:])]
        below = table.toarray().cumsum(axis=-1)[tuple(parents)]
        states[node] = (below <= generator.random((count, 1)) * below[..., -1:]).sum(axis=1).astype(np.int16)
    return states


class Peer:
    """One LazyPropagation with its targets set. It gets numbers, not names, and only the states that change."""

    def __init__(
        self, network: pyagrum.BayesNet, observed: list[int], targets: list[int], threads: int
    ) -> None:
        self.inference = pyagrum.LazyPropagation(network)
        self.inference.setNumberOfThreads(threads)
        if len(targets) == 1:
            self.inference.addTarget(targets[0])
        self.observed = observed
        self.targets = targets
        self.last = [BLANK] * len(observed)

    def ask(self, states: list[int]) -> Answer:
        for node, before, state in zip(self.observed, self.last, states, strict=True):
            if state == before:
                continue
            if state == BLANK:
                self.inference.eraseEvidence(node)
            elif before == BLANK:
                self.inference.addEvidence(node, state)
            else:
                self.inference.chgEvidence(node, state)
        self.last = states
        self.inference.makeInference()
        return [self.inference.posterior(node).toarray().tolist() for node in self.targets]


class Race:
    """One network, one target, and the cases of one pattern."""

    def __init__(
        self, path: Path, network: pyagrum.BayesNet, sampled: dict[int, States], pattern: Pattern
    ) -> None:
        self.path = path
        self.network = network
        nodes = sorted(network.nodes())
        random.Random(pattern.name).shuffle(nodes)
        self.target = nodes.pop()
        self.observed = pattern.choose(network, nodes)
        scale = 1 if pattern.has_target else 10
        self.states = np.column_stack([sampled[node][: ROWS // scale] for node in self.observed])
        self.states[np.random.default_rng(2).random(self.states.shape) < pattern.blank_share] = BLANK
        differs = (self.states[1:] != self.states[:-1]).any(axis=1)
        self.changing = self.states[1:][differs][: QUERIES // scale]

    def name(self, node: int) -> str:
        return str(self.network.variable(node).name())

    def frame(self, states: States) -> pd.DataFrame:
        """The states as text, as a CSV file would give them."""
        return pd.DataFrame(
            {
                self.name(node): np.array([*self.network.variable(node).labels(), None])[column]
                for node, column in zip(self.observed, states.T, strict=True)
            }
        )

    def peer_seconds(self, states: States, targets: list[int], ours: list[Answer]) -> float:
        """For each case, on the better number of threads and without the first case, which compiles."""
        times = []
        cases = states[: len(ours)].tolist()
        for threads in (1, 2):
            peer = Peer(self.network, self.observed, targets, threads)
            answers = [peer.ask(cases[0])]
            start = time.perf_counter()
            for case in cases[1:]:
                answers.append(peer.ask(case))
                if len(answers) > LEAST_PEER_CASES and time.perf_counter() - start > PEER_SECONDS:
                    break
            times.append((time.perf_counter() - start) / (len(answers) - 1))
            for theirs, own in zip(answers, ours, strict=False):
                np.testing.assert_allclose(
                    np.concatenate(own), np.concatenate(theirs), rtol=0, atol=TOLERANCE
                )
        return min(times)

    def queries(self, targets: list[int]) -> tuple[float, float]:
        names = [self.name(node) for node in targets]
        target = names[0] if len(names) == 1 else None
        cases = [
            {str(name): state for name, state in case.items() if isinstance(state, str)}
            for case in self.frame(self.changing).to_dict("records")
        ]
        model = natech.compile(self.path)
        answers = []
        start = time.perf_counter()
        for evidence in cases:
            result = (
                model.infer(evidence=evidence, target=target) if target else model.infer(evidence=evidence)
            )
            marginals = result["marginals"]
            answers.append([list(marginals[name].values()) for name in names])
        seconds = (time.perf_counter() - start) / len(cases)
        return seconds, self.peer_seconds(self.changing, targets, answers)

    def predictions(self) -> tuple[float, float]:
        frame = self.frame(self.states)
        model = natech.compile(self.path)
        start = time.perf_counter()
        predicted = model.predict(frame, self.name(self.target)).to_numpy()
        seconds = (time.perf_counter() - start) / len(frame)
        return seconds, self.peer_seconds(self.states, [self.target], predicted[:, None].tolist())

    def from_file(self, path: Path) -> tuple[float, float]:
        evidence = {str(name): state for name, state in self.frame(self.states[:1]).iloc[0].items()}
        target = self.name(self.target)

        def theirs() -> Answer:
            network = pyagrum.loadBN(str(path))
            observed = [network.idFromName(name) for name in evidence]
            return Peer(network, observed, [network.idFromName(target)], 1).ask(self.states[0].tolist())

        def ours() -> object:
            return natech.compile(path).infer(evidence=evidence, target=target)["marginals"][target]

        return median_seconds(ours, least_runs=3), median_seconds(theirs, least_runs=3)


def cell(ours: float, theirs: float, unit: str = "µs") -> str:
    value = ours * {"µs": 1e6, "ms": 1e3}[unit]
    return f"{value:,.{0 if value >= 100 else 1 if value >= 1 else 2}f} {unit}, {theirs / ours:,.1f}×"


def main(names: list[str], scratch: Path) -> None:
    header(["network", "observed", "one target", "all marginals", "`predict`, a row"])
    ratios: list[list[float]] = []
    first_answers = []
    for name in names:
        # pyAgrum reads only the first of these formats in double precision.
        paths = [scratch / f"{name}.bifxml", scratch / f"{name}.bif"]
        for path in paths:
            output(BUILD / "natech", "convert", next((DATA / "networks").glob(f"{name}.bif*")), path)
        network = pyagrum.loadBN(str(paths[0]))
        sampled = sample(network, ROWS)
        for pattern in PATTERNS:
            race = Race(paths[0], network, sampled, pattern)
            times = [race.queries([race.target]), race.queries(sorted(network.nodes())), race.predictions()]
            row(name, pattern.name, *(cell(*pair) for pair in times))
            if pattern.has_target:
                ratios.append([theirs / ours for ours, theirs in times])
        race = Race(paths[0], network, sampled, PATTERNS[0])
        first_answers.append([name, *(cell(*race.from_file(path), "ms") for path in paths)])
    print()
    header(["file to answer", "XMLBIF", "BIF"])
    for cells in first_answers:
        row(*cells)
    one_target, all_marginals, predictions = np.min(ratios, axis=0)
    verdict("Smallest ratio for one target", one_target, 5)
    verdict("Smallest ratio for all marginals", all_marginals, 5)
    verdict("Smallest ratio for predict", predictions, 20)
    means = ", ".join(f"{mean:.1f}×" for mean in np.exp(np.log(ratios).mean(axis=0)))
    print(f"Geometric means, in that order: {means}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1:] or list(NETWORKS), Path(folder))
