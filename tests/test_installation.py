"""Each way to install natech, outside the checkout, and the manual's snippets on what was installed."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from manual import CLEAN, blocks, follow, shell
from nbclient import NotebookClient
from support import EXAMPLES, FARM, PROGRAM, ROOT

FROM_PYTHON = "import natech; print(natech.run(natech.EXAMPLES / 'flooded-tank-farm.yaml').json, end='')"


def fresh_environment(folder):
    shell(f"{sys.executable} -m venv venv", folder)
    return CLEAN | {"PATH": f"{folder}/venv/bin:{CLEAN['PATH']}"}


@pytest.fixture(scope="module")
def main_job():
    return subprocess.check_output([PROGRAM, "run", FARM, "--json"], text=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """The README's commands make the packages, and install the wheel."""
    folder = tmp_path_factory.mktemp("readme")
    for name in ("scripts", "build", "examples"):
        (folder / name).symlink_to(ROOT / name)
    env = fresh_environment(folder)
    follow("README.md", folder, env)
    return env


def test_the_wheel_runs_the_main_job_on_its_own_libraries(wheel, main_job, tmp_path):
    assert shell(f'python -c "{FROM_PYTHON}"', tmp_path, wheel) == main_job
    assert shell(f"natech run {FARM} --json", tmp_path, wheel) == main_job
    package = shell("python -c 'import natech; print(natech.__path__[0])'", tmp_path, wheel).strip()
    assert "/venv/" in package and not package.startswith(str(ROOT))
    shell("test -f py.typed -a -f _core.pyi -a -f licences/libbdd-dev", package)
    linked = re.findall(r"(lib[\w+-]+)\S* => (\S+)", shell("ldd _core*.so", package))
    outside = {name for name, path in linked if "natech.libs" not in path}
    assert outside <= {"libc", "libm", "libstdc++", "libgcc_s", "libz"}  # which every manylinux system has
    assert len(linked) > len(outside)


@pytest.mark.parametrize("page", ["docs/tutorial.md", "docs/python.md"])
def test_a_page_can_be_followed(wheel, tmp_path, page):
    follow(page, tmp_path, wheel)


def test_a_git_url_installs(main_job, tmp_path):
    for name in shell("git ls-files --cached --others --exclude-standard", ROOT).splitlines():
        if (ROOT / name).exists():
            (tmp_path / "origin" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, tmp_path / "origin" / name)
    shell(
        "git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm All",
        tmp_path / "origin",
    )
    env = fresh_environment(tmp_path)
    shell(f"pip install git+file://{tmp_path}/origin && rm -rf origin", tmp_path, env)
    assert shell(f'python -c "{FROM_PYTHON}"', tmp_path, env) == main_job
    assert shell(f"natech run {FARM} --json", tmp_path, env) == main_job


@pytest.mark.usefixtures("wheel")
def test_the_debian_package_runs_the_main_job(main_job, tmp_path):
    package = next((ROOT / "build" / "dist").glob("*.deb"))
    assert "libyaml-cpp" in shell(f"dpkg-deb --field {package} Depends", tmp_path)
    shell(f"apt-get install --simulate {package} && dpkg-deb --extract {package} .", tmp_path)
    assert (
        shell("usr/bin/natech run usr/share/natech/examples/flooded-tank-farm.yaml --json", tmp_path)
        == main_job
    )


def test_the_manuals_cmake_project_runs_the_main_job(tmp_path):
    files = {name: code for _, name, code in blocks("docs/cpp.md") if name}
    assert len(files["CMakeLists.txt"].splitlines()) <= 10
    for name, code in files.items():
        (tmp_path / name).write_text(code)
    shell(f"cmake --install {ROOT}/build --prefix prefix", tmp_path)
    shell(f"cmake -G Ninja -B build -DCMAKE_PREFIX_PATH={tmp_path}/prefix && cmake --build build", tmp_path)
    printed = shell(f"build/study {FARM}", tmp_path)
    assert printed.startswith(next(code for language, _, code in blocks("docs/cpp.md") if language == "text"))
    words = [PROGRAM, "run", FARM, "--set", "resilience.ignition=0.3", "--json"]
    for name, own in json.loads(subprocess.check_output(words))["resilience"]["configurations"].items():
        assert f"{name}: {own['area']:g} ± 0\n" in printed
    assert "cannot read absent.yaml" in shell("build/study absent.yaml 2>&1 || test $? = 2", tmp_path)


def test_the_notebook_runs_and_shows_plots_and_the_report(tmp_path):
    notebook = nbformat.read(EXAMPLES / "tank-farm.ipynb", as_version=4)
    NotebookClient(
        notebook, resources={"metadata": {"path": tmp_path}}, extra_arguments=["--matplotlib=inline"]
    ).execute()
    shown = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert shown.count("image/png") == 3
    assert "<iframe" in shown
    assert '"stderr"' not in shown
