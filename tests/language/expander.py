"""Turns a file in the network language into plain tables for each slice. It shares nothing with the product."""

import csv
import math
import re
from dataclasses import dataclass

import numpy as np
import yaml
from language.factors import Posterior, TooLarge, constant, product, vector
from language.formulas import BeforeTheStart, Place
from language.rules import distribution, total

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "week": 7 * 86400, "year": 365 * 86400}
LARGEST_TABLE = 1500


@dataclass
class Node:
    name: str
    member: str | None
    rule: dict
    states: list
    numbers: list
    true_state: str

    def variable(self, slice_):
        if "static" in self.rule:
            return self.name
        if slice_ < 0:
            raise BeforeTheStart
        return f"{self.name} at {slice_}"

    def is_in(self, states, slice_):
        return vector(self.variable(slice_), [state in states for state in self.states])


class Model:
    """`files` holds the text of model.yaml and of the tables that it names."""

    def __init__(self, files, configuration):
        self.files, self.file = files, yaml.load(files["model.yaml"], yaml.CBaseLoader)
        self.configuration = self.file["configurations"][configuration]
        self.step, self.slices = math.nan, int(self.file.get("slices", 1))
        if time := self.file.get("time"):
            self.step, horizon = (float(self.in_time_unit(time[key])) for key in ("step", "horizon"))
            self.slices = round(horizon / self.step) + 1

        changes = {path.split(".")[1]: value for path, value in self.configuration.get("set", {}).items()}
        constants = {
            name: self.in_time_unit(text) for name, text in (self.file["constants"] | changes).items()
        }
        self.names = {None: constants | self.file.get("formulas", {})}
        self.groups, self.links, self.nodes = {}, {}, {}
        for name, rule in self.file.get("nodes", {}).items():
            self.add_node(name, None, rule)
        for name, group in self.file.get("groups", {}).items():
            self.groups[name] = self.read_members(group["members"])
            self.links |= {link: self.read_links(arcs) for link, arcs in group.get("links", {}).items()}
            for member, numbers in self.groups[name].items():
                self.names[member] = group["defaults"] | numbers | group.get("formulas", {}) | group["nodes"]
                for own, rule in group["nodes"].items():
                    self.add_node(f"{member}.{own}", member, rule)

    def in_time_unit(self, text):
        if not (match := re.fullmatch(rf"([\d.e-]+) (/?)({'|'.join(SECONDS)})", text)):
            return text
        ratio = SECONDS[match[3]] / SECONDS[self.file["time"]["unit"]]
        return repr(float(match[1]) / ratio if match[2] else float(match[1]) * ratio)

    def read_table(self, path):
        (_, *columns), *rows = csv.reader(self.files[path].splitlines())
        return {
            name: {c: cell for c, cell in zip(columns, cells, strict=True) if cell} for name, *cells in rows
        }

    def read_members(self, members):
        if isinstance(members, list):
            return {name: {} for name in members}
        return self.read_table(members) if isinstance(members, str) else members

    def read_links(self, links):
        return [
            (source, target, 1 if isinstance(targets, list) else Place(self).number(targets[target]))
            for source, targets in (self.read_table(links) if isinstance(links, str) else links).items()
            for target in targets
        ]

    def add_node(self, name, member, rule):
        states, at = rule.get("states", ["no", "yes"]), Place(self, member)
        if isinstance(states, str):
            first, last = (int(at.number(end)) for end in states.split(".."))
            numbers = list(range(first, last + 1))
            states = [str(number) for number in numbers]
        elif "values" in rule:
            numbers = [at.number(value) for value in rule["values"]]
        else:
            numbers = [1, 0] if rule.get("true_state") == states[0] else list(range(len(states)))
        self.nodes[name] = Node(name, member, rule, states, numbers, rule.get("true_state", states[1]))

    def named_nodes(self, name):
        group, _, own = name.partition(".")
        names = [f"{member}.{own}" for member in self.groups[group]] if group in self.groups else [name]
        return [self.nodes[name] for name in names]

    def selected(self, entries):
        """For each variable that `do` or `evidence` names, a weight for each of its states."""
        result = {}
        for key, value in entries.items():
            name, span = re.fullmatch(r"(.*?)(?:\((.*)\))?", key).groups("0..")
            if " " in span:
                span = str(round(float(self.in_time_unit(span)) / self.step))
            first, last = span.split("..") if ".." in span else (span, span)
            for node in self.named_nodes(name):
                weights = value if isinstance(value, list) else [state == value for state in node.states]
                for slice_ in range(int(first), int(last or self.slices - 1) + 1):
                    result[node.variable(slice_)] = [float(weight) for weight in weights]
        return result


class Expansion:
    """One configuration as a static network, with a variable for each node in each slice."""

    def __init__(self, files, configuration):
        self.model = model = Model(files, configuration)
        self.evidence = model.selected(
            model.file.get("evidence", {}) | model.configuration.get("evidence", {})
        )
        forced = model.selected(model.configuration.get("do", {}))
        self.states, self.tables = {}, {}
        for node in model.nodes.values():
            for slice_ in range(1 if "static" in node.rule else model.slices):
                variable = node.variable(slice_)
                if variable in forced:
                    row = map(constant, forced[variable])
                else:
                    row = distribution(node, node.rule, Place(model, node.member, slice_, asking=node.member))
                table = total(
                    product([p, node.is_in([s], slice_)]) for s, p in zip(node.states, row, strict=True)
                )
                if table.array.size > LARGEST_TABLE:
                    raise TooLarge
                self.states[variable], self.tables[variable] = node.states, table

    def by_slice(self, formula):
        result = []
        for slice_ in range(self.model.slices):
            try:
                result.append(Place(self.model, slice=slice_)(formula))
            except BeforeTheStart:
                result.append(None)
        return result

    def losses(self):
        resilience = self.model.file["resilience"]
        listed = [
            (node, [float(by_state.get(state, 0)) for state in node.states])
            for name, by_state in resilience.get("losses", {}).items()
            for node in self.model.named_nodes(name)
        ]
        return [
            total([loss, *(vector(node.variable(slice_), amounts) for node, amounts in listed)])
            for slice_, loss in enumerate(self.by_slice(resilience["loss"]))
        ]

    def solve(self):
        """What the JSON must hold for this configuration, or None if its evidence is next to impossible."""
        file, slices = self.model.file, range(self.model.slices)
        expected = {name: self.by_slice(formula) for name, formula in file["expected"].items()}
        losses = self.losses() if "resilience" in file else []
        posterior = Posterior(
            [*self.tables.values(), *(vector(*observation) for observation in self.evidence.items())],
            [function for functions in (*expected.values(), losses) for function in functions if function],
        )
        if posterior.evidence < 1e-4:
            return None

        def series(values):
            return values if len(slices) > 1 else values[0]

        result = {"log_evidence": math.log(posterior.evidence), "marginals": {}, "expected": {}}
        for name, node in self.model.nodes.items():
            rows = np.array([posterior.marginal([node.variable(slice_)]).array for slice_ in slices])
            result["marginals"][name] = dict(zip(node.states, map(series, rows.T.tolist()), strict=True))
        for name, functions in expected.items():
            result["expected"][name] = series(
                [function and posterior.mean(function) for function in functions]
            )
        if losses:
            whole = Place(self.model).number(file["resilience"]["total_value"])
            result["performance"] = [1 - posterior.mean(loss) / whole for loss in losses]
        return result

    def plain_file(self):
        """The same network with nothing but tables of bare numbers."""
        nodes = {}
        for variable, table in self.tables.items():
            parents = [other for other in table.scope if other != variable]
            rows = np.moveaxis(table.array, table.scope.index(variable), -1).clip(0, 1)
            lines = [
                {
                    "given": [self.states[p][s] for p, s in zip(parents, case, strict=True)],
                    "p": rows[case].tolist(),
                }
                for case in np.ndindex(rows.shape[:-1])
            ]
            rule = {"parents": parents, "table": lines} if parents else {"probabilities": rows.tolist()}
            nodes[variable] = {"states": self.states[variable], **rule}
        return {"nodes": nodes, "evidence": self.evidence}
