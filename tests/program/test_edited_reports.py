"""An edited report cannot make a page say what the report's own instances contradict."""
from pathlib import Path

import pytest

from programs import MISMATCH, ROOT, VIOLATED, load, referee, report_of, save, slfcheck

EVIDENCE = ROOT / "tests/evidence"


def page_of(*reports):
    return slfcheck("report", *(save(f"{i}.json", report) for i, report in enumerate(reports)), "--html", "-").stdout


def refusal_of(report):
    said = slfcheck("report", save("edited.json", report), "--html", "page.html", status=MISMATCH).stderr
    assert not Path("page.html").exists()
    return said


def test_the_counterexample_of_a_replay_is_evidence():
    assert "Refuted: on 5 jobs and a tail" in referee(EVIDENCE / "replay-tail.json").stdout


def test_a_replay_cannot_pass_off_a_counterexample_as_one_to_the_theorem():
    report = load(EVIDENCE / "replay-tail.json")
    report["counterexample"].update(bound="2", flow_bound="2")
    assert "do not break its claim" in refusal_of(report)


def test_a_replay_cannot_overstate_its_counterexample():
    report = load(EVIDENCE / "replay-tail.json")
    report["counterexample"]["flow"]["ratio"] = "100"
    assert "counterexample.flow.ratio" in refusal_of(report)


def test_a_replay_is_violated_just_if_it_has_a_counterexample():
    report = load(EVIDENCE / "replay-tail.json")
    assert "must be violated just if" in refusal_of({**report, "verdict": "holds"})
    del report["counterexample"]
    assert "must be violated just if" in refusal_of(report)


def test_the_page_of_a_violated_campaign_shows_its_counterexample():
    page = page_of(load(EVIDENCE / "campaign.json"))
    assert "<h1>Violated: a claim other than the theorem fails</h1>" in page
    assert "claim fails on" in page


def test_a_campaign_that_is_violated_by_an_earlier_night_shows_that_counterexample():
    report = load(EVIDENCE / "campaign.json")
    report["night"].update(verdict="holds", counterexamples=[])
    assert "To your own claim, for policy fifo" in page_of(report)


def test_a_campaign_does_not_hold_beside_its_counterexample():
    assert "the verdict does not say so" in refusal_of({**load(EVIDENCE / "campaign.json"), "verdict": "holds"})


@pytest.mark.parametrize("night", [lambda report: report["night"], lambda report: report["earlier"][1]],
                         ids=["latest", "earlier"])
def test_a_campaign_cannot_pass_off_a_counterexample_as_one_to_the_theorem(night):
    report = load(EVIDENCE / "campaign.json")
    night(report)["counterexamples"][0].update(policy="slf", bound="9", flow_bound="9")
    assert "do not break its claim" in refusal_of(report)


def test_a_sweep_cannot_be_given_a_policy_that_its_own_witness_refutes():
    report = report_of("sweep", "--eps", "1/2", "--instances", 200, "--jobs", 8)
    report["config"]["policy"] = "fifo"
    assert "does not have the ratio on record" in refusal_of(report)
    slfcheck("merge", "edited.json", status=MISMATCH)


def test_an_audit_cannot_be_given_a_policy_that_its_own_jobs_refute():
    jobs = save("jobs.json", [[0, 9], [1, 1], [2, 1], [3, 1]])
    slfcheck("check", jobs, "--eps", "1/2", "--policy", "fifo", status=VIOLATED)
    report = report_of("audit", jobs, "--eps", "1/2")
    assert "break the local claim" in refusal_of({**report, "policy": "fifo"})


@pytest.mark.parametrize("command, caveat", [
    ("sweep --instances 5 --jobs 2", "It is vacuous"),
    ("sweep --instances 5 --jobs 2,8", "In some cells it tried too few jobs"),
    ("sweep --instances 5 --jobs 8,2", "In some cells it tried too few jobs"),
])
def test_a_sweep_that_does_not_say_it_is_vacuous_is_shown_so_all_the_same(command, caveat):
    report = report_of(*command.split(), "--eps", "1/2")
    for holder in report, *report["cells"]:
        holder.pop("vacuous", None)
    assert caveat in page_of(report)


def test_only_a_full_replay_vouches_for_the_claim_of_a_proof():
    proof = report_of("prove", "--eps", 1, "--jobs", 3, "--bound", 1, "--flow-bound", "none")
    assert report_of("replay", save("proof.json", proof))["on_trust"] == ["run"]
    edited = save("edited.json", {**proof, "eps": "1/2"})
    assert {"eps", "policy", "bound", "verdict"} <= set(report_of("replay", edited, "--quick")["on_trust"])
    slfcheck("replay", edited, status=MISMATCH)
