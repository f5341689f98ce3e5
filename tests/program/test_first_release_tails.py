"""The first release tried no tails. So its fuzz report may say `holds`, where a witness in it breaks the flow claim
with a tail. Such a report still opens, and is never shown as holding."""
import csv
import re
from pathlib import Path

import pytest

from programs import BUILD, HOLDS, MISMATCH, ROOT, VIOLATED, load, referee, report_of, save, slfcheck

FIRST_RELEASE = ROOT / "tests/reports/format-1/fuzz.json"

# No stored instance has a flow ratio above this. But at eps = 2/5 one has ALG hold 3 jobs and OPT 1, so a tail takes it
# towards 2.
FALSE_BOUND = "17/10"


def with_flow_bound(report, bound):
    for holder in report["config"], *report["cells"]:
        holder["flow_bound"] = bound
    return report


def save_with_its_digest(report):
    """Anyone can compute a digest, and the replay of an edited report names the one that is due."""
    said = slfcheck("replay", save("report.json", report), status=MISMATCH).text
    report["digest"] = re.search(r'digest: .* where "(\w+)" is due', said)[1]
    return save("report.json", report)


def that_holds():
    return with_flow_bound(load(FIRST_RELEASE), FALSE_BOUND)


def that_is_incomplete():
    return {**that_holds(), "complete": False, "verdict": "incomplete"}


def that_was_interrupted():
    return {**that_holds(), "complete": False, "verdict": "interrupted"}


def that_is_violated_in_another_cell():
    report = that_holds()
    cell = report["cells"][0]
    report["config"]["flow_bound"] = "29/10 - 3*eps"
    cell["flow_bound"] = "7/5"
    jobs = save("jobs.json", cell["worst_flow"]["instance"])
    checked = report_of("check", jobs, "--eps", cell["eps"], "--flow-bound", cell["flow_bound"], status=VIOLATED)
    report["counterexample"] = report["counterexample_found"] = checked["counterexample"]
    report["verdict"] = cell["verdict"] = "violated"
    return report


each_verdict = pytest.mark.parametrize(
    "make", [that_holds, that_is_incomplete, that_was_interrupted, that_is_violated_in_another_cell])
each_depth = pytest.mark.parametrize("depth", [[], ["--quick"]], ids=["full", "quick"])


def verdicts_in_the_table(path):
    return {row["verdict"] for row in csv.DictReader(slfcheck("report", path, "--csv", "-").stdout.splitlines())}


def page_of(path):
    slfcheck("report", path, "--html", "page.html")
    return Path("page.html").read_text()


@each_verdict
@each_depth
def test_replay_gives_a_counterexample_for_a_cell_that_is_said_to_hold(make, depth):
    result = report_of("replay", save_with_its_digest(make()), *depth, status=VIOLATED)
    assert result["verdict"] == "violated"
    assert result["reproduced"]
    found = result["counterexample"]
    assert (found["claim"], found["eps"], found["flow_bound"]) == ("flow", "2/5", FALSE_BOUND)
    assert found["at_least"]
    slfcheck("check", save("found.json", found), status=VIOLATED)


@each_depth
def test_replay_shows_the_counterexample_and_names_its_witness(depth):
    said = slfcheck("replay", save_with_its_digest(that_holds()), *depth, status=VIOLATED)
    assert "and a tail at eps = 2/5" in said.stdout
    assert "the flow claim is false: cells[1].worst_local breaks it with a tail" in said.stderr


def test_the_referee_confirms_the_counterexample():
    result = report_of("replay", save_with_its_digest(that_holds()), status=VIOLATED)
    assert "Refuted" in referee(save("found.json", result["counterexample"]), status=None).stdout


@each_verdict
def test_the_table_says_violated(make):
    assert verdicts_in_the_table(save_with_its_digest(make())) == {"violated"}


@each_verdict
def test_the_page_says_violated(make):
    page = page_of(save_with_its_digest(make()))
    assert re.search(r">\s*violated\s*<", page, re.IGNORECASE)
    assert not re.search(r">\s*holds\s*<", page, re.IGNORECASE)
    assert "No counterexample" not in page


def test_a_report_that_no_tail_refutes_still_holds():
    assert "counterexample" not in report_of("replay", FIRST_RELEASE, status=HOLDS)
    assert verdicts_in_the_table(FIRST_RELEASE) == {"holds"}
    assert "No counterexample" in page_of(FIRST_RELEASE)


@each_verdict
def test_a_later_release_tried_tails_so_the_same_report_of_it_is_a_mismatch(make):
    path = save("report.json", {**make(), "vacuous": False})
    for command in ["replay", path], ["replay", path, "--quick"], ["report", path, "--csv", "-"]:
        assert "with a tail, this breaks the claim" in slfcheck(*command, status=MISMATCH).text


@pytest.mark.skipif(not (BUILD / "slfcheck-fuzzer").exists(), reason="the fuzzer was not built")
def test_deleting_the_key_vacuous_does_not_make_a_false_claim_hold():
    held = report_of("fuzz", "--eps", "1/2", "--jobs", 8, "--runs", 500, "--flow-bound", 2)
    lowered = with_flow_bound(held, FALSE_BOUND)
    said = slfcheck("replay", save("lowered.json", lowered), status=MISMATCH).text
    assert "with a tail, this breaks the claim" in said
    del lowered["vacuous"]
    path = save_with_its_digest(lowered)
    assert "the flow claim is false" in slfcheck("replay", path, status=VIOLATED).text
    assert verdicts_in_the_table(path) == {"violated"}
