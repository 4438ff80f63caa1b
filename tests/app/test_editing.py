import json
import os
import subprocess

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML
from support import PROGRAM


@pytest.mark.parametrize(
    ("options", "kind", "other"), [((), "plant", "network"), (("--network",), "network", "plant")]
)
def test_a_starter_runs_cleanly_and_names_a_schema_that_it_fits(natech, options, kind, other):
    natech("init", *options)
    starter = natech.folder / f"{kind}.yaml"
    assert natech("run", starter).stderr == ""
    schema = natech.folder / starter.read_text().splitlines()[0].split("$schema=")[1]
    model = YAML(typ="safe", pure=True).load(starter)
    Draft7Validator(json.loads(schema.read_text())).validate(model)
    assert Draft7Validator(json.loads(natech("schema", kind).stdout)).is_valid(model)
    assert not Draft7Validator(json.loads(natech("schema", other).stdout)).is_valid(model)


def test_init_keeps_a_file_that_exists(natech):
    mine = natech.write("mine", "plant.yaml")
    assert "this exists" in natech.error("init")
    assert mine.read_text() == "mine"


def test_watch_follows_linked_files_and_outlives_errors(natech):
    natech.write("units: units.csv")
    command = ["timeout", "120", PROGRAM, "run", "model.yaml", "--watch"]
    with subprocess.Popen(command, cwd=natech.folder, stderr=subprocess.PIPE, text=True) as process:

        def messages():
            said = ""
            while not (line := process.stderr.readline()).startswith("Watching"):
                assert line, said
                said += line
            return said

        def save(damage):
            natech.write(f"name,damage\nA,{damage}\n", "draft").replace(natech.folder / "units.csv")
            return messages()

        def result():
            return json.loads((natech.folder / "model" / "result.json").read_text())["damage"]["units"]["A"][
                "probability"
            ]

        assert "cannot read units.csv" in messages()
        assert (save(0.25), result()) == ("", 0.25)
        assert "above 1" in save(7)
        assert result() == 0.25
        assert (save(0.125), result()) == ("", 0.125)
        process.terminate()


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("opt", "optimize"),
        ("pre", "predict"),
        ("predict --tar", "--target"),
        ("sw", "sweep"),
        ("sweep x --va", "--vary"),
        ("run x --wa", "--watch"),
        ("run --method ex", "exact"),
    ],
)
def test_bash_completes(natech, typed, offered):
    script = (
        f'COMP_WORDS=(natech {typed}); COMP_CWORD={len(typed.split())}; _natech; echo "${{COMPREPLY[@]}}"'
    )
    assert (
        subprocess.check_output(["bash", "-c", natech("completion", "bash").stdout + script], text=True)
        == f"{offered}\n"
    )


def test_zsh_and_fish_take_their_scripts(natech):
    home = {**os.environ, "HOME": str(natech.folder)}
    script = (
        "autoload -U compinit; compinit -u\n" + natech("completion", "zsh").stdout + "echo $_comps[natech]"
    )
    assert "_natech" in subprocess.check_output(["zsh", "-c", script], text=True, env=home)
    script = natech("completion", "fish").stdout + "complete -C 'natech run --wa'"
    assert subprocess.check_output(["fish", "-c", script], text=True, env=home).split() == ["--watch"]
