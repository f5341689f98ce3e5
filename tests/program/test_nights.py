"""A campaign's folder of nights: what it makes of the first release's reports, and of its own options."""
import re
import shutil
from pathlib import Path

import pytest

from programs import BUILD, HOLDS, INCOMPLETE, MISMATCH, ROOT, VIOLATED, load, report_of, save, slfcheck

pytestmark = pytest.mark.skipif(not (BUILD / "slfcheck-fuzzer").exists(), reason="the fuzzer was not built")

NIGHT = ("campaign --dir lab --eps 1/2 --jobs 3 --instances 5 --seconds 0.01 --seed 1 --threads 1 "
         "--no-power --no-ratio").split()
OLD_NIGHT = Path("lab/nights/2026-12-24T101837-11")
OLD_SEARCH = OLD_NIGHT / "parts/fuzz-0.json"


@pytest.fixture
def first_release_folder():
    """It has one night, which held."""
    shutil.copytree(ROOT / "tests/nights/first-release", "lab")
    shutil.rmtree("lab/nights/2026-12-24T101840-12")


def give_the_old_night_a_search_that_a_tail_refutes():
    """None of its instances has a flow ratio above the bound, and the first release tried no tails."""
    report = load(ROOT / "tests/reports/format-1/fuzz.json")
    for holder in report["config"], *report["cells"]:
        holder["flow_bound"] = "17/10"
    said = slfcheck("replay", save(OLD_SEARCH, report), status=MISMATCH).text
    report["digest"] = re.search(r'digest: .* where "(\w+)" is due', said)[1]
    save(OLD_SEARCH, report)


@pytest.mark.parametrize("has_summary", [False, True])
def test_a_witness_that_a_tail_refutes_is_a_counterexample_of_its_night(first_release_folder, has_summary):
    if has_summary:
        assert report_of(*NIGHT)["earlier"][0]["verdict"] == "holds"
    give_the_old_night_a_search_that_a_tail_refutes()

    result = report_of(*NIGHT, status=VIOLATED)
    old_night = result["earlier"][0]
    assert (old_night["verdict"], old_night["newly_reported"], result["damaged"]) == ("violated", True, [])
    found = old_night["counterexamples"][0]
    assert found["at_least"]
    slfcheck("check", Path("lab", found["file"]), status=VIOLATED)

    assert report_of(*NIGHT, status=HOLDS)["earlier"][0]["verdict"] == "violated"
    assert "<h1>Violated" in Path("lab/index.html").read_text()


def test_wait_without_slurm_gives_a_note_and_the_night_still_runs():
    said = slfcheck(*NIGHT, "--wait")
    assert "--wait has no effect without --slurm" in said.stderr
    assert load("lab/latest/summary")["state"] == "finished"


@pytest.mark.parametrize("part", ["parts/sweep-0.json", "parts/fuzz-0.json", "power.json"])
@pytest.mark.parametrize("again", [NIGHT, ["campaign", "--dir", "lab", "--resume"]], ids=["next night", "resume"])
def test_a_mismatch_is_told_of_even_if_its_figures_cannot_be_read(part, again):
    slfcheck(*NIGHT)
    night = Path("lab/latest").resolve()
    if part == "power.json":
        slfcheck("power", "--suite", "basic", "--seconds", "0.01", "--out", night / part, status=None)
    report = load(night / part)
    report.update(verdict="mismatch", mismatch="two engines differ", cells="garbled", claims="garbled")
    save(night / part, report)
    (night / "summary").unlink()
    (night / "status").unlink()

    assert report_of(*again, status=MISMATCH)["damaged"] == []
    assert load(night / "summary")["verdict"] == "mismatch"
    assert load(night / part)["cells"] == "garbled"


def test_a_night_does_not_hold_on_one_shard_of_a_sweep():
    slfcheck(*NIGHT)
    Path("lab/latest/status").unlink()
    slfcheck(*"sweep --eps 1/2 --jobs 3 --instances 2 --shard 1/2 --out lab/latest/parts/sweep-0.json".split())
    night = report_of("campaign", "--dir", "lab", "--resume", status=INCOMPLETE)["night"]
    assert night["problems"] == ["sweep: incomplete, as it is only one shard"]
