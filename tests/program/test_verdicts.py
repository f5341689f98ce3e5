"""Verdicts at the edges: a bound that is broken by a hair, a proof that meets its limit, and resuming a mismatch."""
from fractions import Fraction

import pytest

from programs import ENVIRONMENT, INCOMPLETE, MISMATCH, VIOLATED, load, report_of, run, slfcheck

SWEEP = "sweep --eps 1/2 --family poisson --jobs 7 --instances 40 --threads 1".split()
PROVE = "prove --eps 1/2 --jobs 3 --threads 1".split()


def with_fault(fault, *arguments, status):
    """tests/alarms/faults.c has the faults."""
    return run("slfcheck-faulty", *arguments, status=status, env={**ENVIRONMENT, "FAULT": fault})


@pytest.mark.parametrize("flags", [[], ["--scalar"]], ids=["in batches", "one by one"])
def test_a_sweep_sees_a_flow_bound_that_is_broken_by_less_than_it_rounds(flags):
    worst = Fraction(report_of(*SWEEP, *flags)["cells"][0]["worst_flow"]["ratio"])
    assert report_of(*SWEEP, *flags, "--flow-bound", worst)["violations"] == 0
    just_below = worst - Fraction(1, 10 ** 30)
    assert report_of(*SWEEP, *flags, "--flow-bound", just_below, status=VIOLATED)["violations"] == 1


@pytest.mark.parametrize("fault", ["too-deep", "too-deep-in-a-part"])
@pytest.mark.parametrize("flags", [[], ["--flow-bound", "none"]], ids=["both claims", "local only"])
def test_a_proof_that_runs_out_of_walls_is_incomplete(fault, flags):
    said = with_fault(fault, *PROVE, "--jobs", 4, *flags, "--out", "proof.json", status=INCOMPLETE).stdout
    assert "Not a proof: a cone of 4 jobs needs over 127 inequalities" in said
    proof = load("proof.json")
    assert (proof["verdict"], proof["complete"]) == ("incomplete", False)


def test_a_proof_that_runs_out_of_walls_leaves_no_certificate(tmp_path):
    with_fault("too-deep", *PROVE, "--jobs", 4, "--certificate", "proof.jsonl", status=INCOMPLETE)
    assert not (tmp_path / "proof.jsonl").exists()


@pytest.mark.parametrize("fault, command", [("events", SWEEP), ("reference", PROVE)], ids=["sweep", "prove"])
def test_resuming_does_not_wash_out_a_mismatch(fault, command):
    with_fault(fault, *command, "--out", "report.json", status=MISMATCH)
    assert "it ended in a mismatch" in slfcheck(*command, "--out", "report.json", "--resume", status=MISMATCH).text
    assert load("report.json")["verdict"] == "mismatch"
