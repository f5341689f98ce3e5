"""Each test of the program runs in an empty folder of its own."""
import pytest

pytest.register_assert_rewrite("programs")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
