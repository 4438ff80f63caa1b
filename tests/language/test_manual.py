import pytest
from manual import CLEAN, follow
from support import PROGRAM


@pytest.mark.parametrize("page", ["docs/network-tutorial.md", "docs/language.md"])
def test_a_page_can_be_followed(tmp_path, page):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "natech").symlink_to(PROGRAM)
    follow(page, tmp_path, CLEAN | {"PATH": f"{tmp_path}/bin:{CLEAN['PATH']}"})
