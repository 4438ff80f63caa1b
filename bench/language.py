"""Reading and checking a large group, beside a tenth of it and beside the same farm as a plant."""

import random
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml
from common import ROOT, header, median_seconds, natech, peak_mib, row, verdict
from farms import farm

LINKS = 60


@dataclass(frozen=True)
class Farm:
    """Tanks on a ring, each heated by its 60 nearest. The rules are those of the paper's network."""

    tanks: int = 1000
    alike: bool = False
    tables: bool = False
    configurations: bool = False

    def members(self) -> dict[str, dict[str, float]]:
        dice = random.Random(1)
        return {
            f"T{k}": {
                "volume": 25000 if self.alike else dice.randrange(5000, 30000),
                "damage": 0.01 if self.alike else round(dice.uniform(0.001, 0.02), 5),
            }
            for k in range(self.tanks)
        }

    def heat(self) -> dict[str, dict[str, float]]:
        dice = random.Random(2)
        return {
            f"T{k}": {
                f"T{(k + step) % self.tanks}": round(
                    (20 if self.alike else dice.uniform(16, 24)) / abs(step), 3
                )
                for step in range(-LINKS // 2, LINKS // 2 + 1)
                if step
            }
            for k in range(self.tanks)
        }

    def part(self, path: Path, corner: str, rows: dict[str, dict[str, float]]) -> object:
        if not self.tables:
            return rows
        columns = list(dict.fromkeys(column for cells in rows.values() for column in cells))
        lines = [",".join([name, *(str(cells.get(c, "")) for c in columns)]) for name, cells in rows.items()]
        path.write_text("\n".join([",".join([corner, *columns]), *lines]) + "\n")
        return path.name

    def network(self, folder: Path) -> dict[str, Any]:
        # This loader keeps `no` as a name.
        text = (ROOT / "examples" / "zeng-as-network.yaml").read_text()
        model: dict[str, Any] = yaml.load(text, yaml.BaseLoader)
        group = model["groups"]["tank"]
        group["defaults"]["inventory"] = 50e6
        group["members"] = self.part(folder / "tanks.csv", "name", self.members())
        group["links"]["heat"] = self.part(folder / "heat.csv", "fire", self.heat())
        if not self.configurations:
            del model["configurations"], model["resilience"]["baseline"]
        return model

    def plant(self, folder: Path) -> dict[str, Any]:
        return farm(1, 1) | {
            "units": self.part(folder / "tanks.csv", "name", self.members()),
            "radiation": self.part(folder / "heat.csv", "fire", self.heat()),
        }


def measure(model: Farm, as_plant: bool = False) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        content = model.plant(folder) if as_plant else model.network(folder)
        path = folder / "farm.yaml"
        path.write_text(yaml.safe_dump(content, default_flow_style=None, sort_keys=False, width=10_000))
        return median_seconds(lambda: natech("check", path), least_runs=3), peak_mib("check", path)


def main() -> None:
    header(["1,000 members with 60 links each", "time", "memory", "against 100 members", "against the plant"])
    times, memories = [], []
    for name, model in {
        "alike, in YAML": Farm(alike=True),
        "all different, in YAML": Farm(),
        "alike, in CSV": Farm(alike=True, tables=True),
        "all different, in CSV": Farm(tables=True),
        "all different, in YAML, with four configurations": Farm(configurations=True),
    }.items():
        seconds, memory = measure(model)
        baselines = [measure(replace(model, tanks=100)), measure(model, as_plant=True)]
        ratios = [f"{seconds / s:.1f}× the time, {memory / m:.1f}× the memory" for s, m in baselines]
        row(name, f"{seconds:.2f} s", f"{memory:.0f} MiB", *ratios)
        times.append(seconds)
        memories.append(memory)
    verdict("the longest time, in seconds", max(times), 1, at_most=True)
    verdict("the most memory, in MiB", max(memories), 200, at_most=True)


if __name__ == "__main__":
    main()
