"""The files that release 0b2886a stored, and the sense in which today's results must keep what it gave."""
import shutil

import pytest

from programs import BUILD, ROOT, load

RELEASE = ROOT / "tests/releases/0b2886a"
RUNS = load(RELEASE / "runs.json")
ANSWERS = load(RELEASE / "answers.json")

needs_fuzzer = pytest.mark.skipif(not (BUILD / "slfcheck-fuzzer").exists(), reason="the fuzzer was not built")


def copy(*folders):
    """Copies folders of the release into the current one, so that no test can change a stored file."""
    for folder in folders:
        shutil.copytree(RELEASE / folder, folder, symlinks=True)


def assert_keeps(today, released, where="the result"):
    """Each key of the release is still there with the same type and value, except in `run`. New keys may come."""
    assert type(today) is type(released), f"{where} was {released!r}, and is {today!r}"
    if isinstance(released, dict):
        for key in released:
            assert key in today, f"{where} has lost the key {key}"
            if key == "run":
                assert set(released[key]) <= set(today[key]), f"{where} has lost a key of run"
            else:
                assert_keeps(today[key], released[key], f"{where}.{key}")
    elif isinstance(released, list):
        assert len(today) == len(released), f"{where} had {len(released)} items, and has {len(today)}"
        for index, item in enumerate(released):
            assert_keeps(today[index], item, f"{where}[{index}]")
    else:
        assert today == released, f"{where} was {released!r}, and is {today!r}"
