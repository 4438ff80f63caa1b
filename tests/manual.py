"""Follows the pages of the manual, as a reader would."""

import os
import re
import subprocess

from support import EXAMPLES, ROOT

# With the compiler's name of the plain build, ccache has most objects already.
CLEAN = {"CXX": "c++"} | {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}


def shell(command, folder, env=CLEAN):
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", command], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


def blocks(page):
    return re.findall(r"^```(\w*) ?(.*)\n((?s:.*?))^```", (ROOT / page).read_text(), re.MULTILINE)


def follow(page, folder, env):
    """Does what a page says. `yaml NAME` and `csv NAME` add to a file, and `text` is part of the last output.

    YAML without a name is quoted from an example.
    """
    output = ""
    for language, name, code in blocks(page):
        if language == "yaml" and not name:
            examples = (path.read_text() for path in EXAMPLES.glob("*.yaml"))
            assert any(code in re.sub(r" +#.*", "", example) for example in examples), code
        elif language in ("yaml", "csv"):
            with (folder / name).open("a") as file:
                file.write(code)
        elif language == "text":
            assert code in output, output
        elif language == "python":
            (folder / "snippet.py").write_text(code)
            output = shell("python -W error::UserWarning snippet.py", folder, env)
        else:
            assert language == "sh"
            output = shell(re.sub(r"(?m)^scripts/test\b.*", "", code), folder, env)  # that one runs this test
    assert output
