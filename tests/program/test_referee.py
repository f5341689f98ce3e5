"""slfcheck-referee on each kind of evidence, genuine and forged. tests/test_referee_fields.c edits every field."""
import copy
import json
import os
import resource
import shutil
import subprocess

import pytest

from programs import MISMATCH as BAD
from programs import REFUSED as NO_EVIDENCE
from programs import ROOT, SANITIZED, VIOLATED, load, referee, report_of, save, slfcheck

RELEASED = ROOT / "tests/reports/format-1"
EVIDENCE = ROOT / "tests/evidence"


def judge(value, **options):
    return referee("-", input=json.dumps(value), **options).text


def objection_to(value):
    said = judge(value, status=BAD)
    assert "is good" not in said
    return said


def edited(value, changes):
    """A copy, with new values at paths such as "tail.count"."""
    result = copy.deepcopy(value)
    for path, new in changes.items():
        *parents, last = path.split(".")
        holder = result
        for key in parents:
            holder = holder[key]
        holder[last] = new
    return result


def lines_with(word, said):
    return [line for line in said.splitlines() if line.startswith(word)]


@pytest.fixture(scope="module")
def local():
    return report_of("check", "-", "--eps", "1/2", "--bound", "1", input="1,2\n0,2\n", status=VIOLATED)


@pytest.fixture(scope="module")
def tight():
    return report_of("tight", "--eps", "2/5", "--within", "1/4", "--policy", "setf")


def test_it_builds_from_its_folder_alone_and_states_what_a_certificate_proves(tmp_path):
    shutil.copytree(ROOT / "referee", "referee")
    sources = sorted(tmp_path.glob("referee/*.c"))
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-I.", *sources, "-lgmp", "-ljansson", "-lz", "-o", "alone"], check=True)
    said = subprocess.check_output(["./alone", RELEASED / "certificate.jsonl.gz"], text=True)
    for words in "unknown = (0, 1*elapsed)", "|ALG(t)| <= 2*|OPT(t)|", "Proved for all instances of up to 3 jobs":
        assert words in said
    assert "at most 4/3" in said


GENUINE = [
    *(RELEASED / f"{name}.json" for name in "fuzz-violated power prove-violated shrink sweep-violated tight".split()),
    *(ROOT / f"results/{name}.json" for name in "power ratio tight-1-2 tight-2-5".split()),
    *(EVIDENCE / f"{name}.json" for name in "campaign check-tail fuzz-tail prove-flow sweep-formulas".split()),
]


@pytest.mark.parametrize("path", GENUINE, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_genuine_report_is_good_and_each_finding_names_its_model_and_claim(path):
    said = referee(path).text
    assert lines_with("Refuted", said) + lines_with("Shown", said)
    for line in lines_with("Refuted", said):
        assert "' at eps = " in line and "it is false that" in line
    for line in lines_with("Shown", said):
        assert "' at eps = " in line and "the competitive ratio is at least" in line
    assert lines_with("Not checked", said)
    assert said.endswith("The evidence is good.\n")


def test_a_counterexample_stands_alone(local):
    assert lines_with("Refuted", judge(local["counterexample"])) == [
        "Refuted: on 2 jobs, ALG holds 2 and OPT 1 at t = 1. So for 'slf' at eps = 1/2 and speed 1, "
        "it is false that |ALG(t)| <= 1*|OPT(t)| + 0 at every t."
    ]


def test_a_finding_names_the_batch_and_the_error():
    said = referee(EVIDENCE / "counterexample-local.json").text
    assert "with every release at 0, with predictions of 1/2 to 2 times the size, it is false that" in said


def test_a_tail_gives_a_lower_bound(tight):
    assert f"and a tail, the flow ratio is at least {tight['flow']['ratio']}." in judge(tight)


def test_a_witness_is_not_shown_under_a_claim_that_it_does_not_prove():
    assert "Claim" not in referee(RELEASED / "tight.json").text


def test_it_lists_the_keys_that_it_did_not_check():
    report = load(RELEASED / "fuzz-violated.json")
    report["x\nThe evidence is good"] = 1
    [line] = lines_with("Keys not checked: ", judge(report))
    keys = line.removeprefix("Keys not checked: ").removesuffix(".").split(", ")
    assert {"run", "digest", "config.seed", "cells[].instances", "failed_lemma", "?"} <= set(keys)
    assert not {"verdict", "counterexample", "corpus", "cells[].worst_flow"} & set(keys)


@pytest.mark.parametrize("words, changes", [
    ("does not break", {"counterexample.bound": "2"}),
    ("does not break", {"counterexample.claim": "flow", "counterexample.flow_bound": "7/6"}),
    ("does not break", {"counterexample.claim": True}),
    ("counts of jobs", {"counterexample_found.time": "0"}),
    ("broken earlier", {"counterexample_found.time": "5/2"}),
    ("not of this model", {"counterexample_found.batch": True}),
    ("its claim is not the one that the report names", {"counterexample.bound": "3/2"}),
    ("its model is not the one that the report names", {"counterexample.policy": "scaled:1"}),
    ('it is not "violated"', {"verdict": "holds"}),
    ('it is not "violated"', {"verdict": "holds", "counterexample": None, "counterexample_found": None}),
    ("not the number of jobs", {"jobs": 3}),
])
def test_a_forged_report_of_check_is_bad(local, words, changes):
    assert words in objection_to(edited(local, changes))


@pytest.mark.parametrize("words, changes", [
    ("miss the goal", {"goal": "99"}),
    ("goal: it is not an exact number", {"goal": "1e9x"}),
    ("goal: it is not an exact number", {"goal": 1000}),
    ("goal: it is not (1 - within)", {"goal": "1"}),
    ("before the last release", {"tail.start": "0"}),
    ("at speed 1", {"speed": "2"}),
    ("cannot be read", {"policy": "unknown = size; known = size"}),
    ("cannot be read", {"policy": "scaled:release+0"}),
    ("cannot be read", {"policy": "slf", "eps": "0"}),
    ("the evidence breaks the claim", {"bound": "1"}),
    ("the evidence breaks the claim", {"flow_bound": "2"}),
])
def test_a_forged_report_of_tight_is_bad(tight, words, changes):
    assert words in objection_to(edited(tight, changes))


def test_a_tail_must_have_its_stored_length_and_small_jobs(tight):
    assert "not the stored ones" in objection_to(edited(tight, {"tail.count": tight["tail"]["count"] + "0"}))
    assert "larger than the least work" in objection_to(edited(tight, {"tail.size": tight["instance"][0][1]}))


def test_a_tail_has_a_positive_size_and_a_whole_count():
    report = load(EVIDENCE / "tight-adversary.json")
    assert "count is not an integer" in objection_to(edited(report, {"tail.size": "2/3", "tail.count": "3001/2"}))
    assert "size is not above 0" in objection_to(edited(report, {"tail.size": "0"}))


def test_a_batch_has_no_tail():
    assert "not in a batch" in objection_to({**load(EVIDENCE / "tight-adversary.json"), "batch": True})


def test_a_counterexample_to_the_local_claim_has_no_tail():
    witness = load(EVIDENCE / "tight-adversary.json")
    forged = {key: witness[key] for key in "eps policy additive flow_bound instance tail at_least flow".split()}
    forged.update(claim="local", bound="1", time="1", alg=2, opt=1)
    assert "only a counterexample to the flow claim can have a tail" in objection_to(forged)


def test_ratio_may_compare_policies_with_and_without_predictions():
    report = load(EVIDENCE / "ratio-predictions.json")
    said = judge(report)
    assert "'slf' at eps = 1/2 and speed 1, the" in said
    assert "'sprpt' at eps = 1/2 and speed 1, with predictions of 1 to 2 times the size" in said
    assert "its model is not the one" in objection_to(edited(report, {"config.error": ["1", "3"]}))


def test_a_lower_bound_needs_a_witness_with_that_ratio():
    report = load(EVIDENCE / "ratio.json")
    assert "lower_bound.instance: it is missing" in objection_to({**report, "lower_bound": {"jobs": 5, "ratio": "100"}})
    true_flow = {"ratio": report["lower_bound"]["ratio"]}
    forged = edited(report, {"lower_bound.ratio": "100", "lower_bound.flow": true_flow})
    assert "not the stored ones" in objection_to(forged)


def test_one_policy_of_ratio_stands_alone(tight):
    assert "Shown" in judge(load(EVIDENCE / "ratio.json")["compared"][0])
    model = {key: tight[key] for key in ("eps", "policy", "bound", "additive", "flow_bound")}
    forged = {**model, "lower_bound": {"instance": tight["instance"], "ratio": "1000"}}
    assert "not the stored ones" in objection_to(forged)


def test_a_release_may_be_late_but_not_negative(local):
    def shifted_by(amount):
        found = local["counterexample_found"]
        jobs = [[str(int(release) + amount), size] for release, size in found["instance"]]
        return {**found, "instance": jobs, "time": str(int(found["time"]) + amount)}

    assert "Refuted" in judge(shifted_by(1))
    assert "not of this model" in objection_to(shifted_by(-1))


def test_a_size_is_above_0(local):
    found = local["counterexample_found"]
    assert "not of this model" in objection_to({**found, "instance": [*found["instance"], ["99", "0"]]})


def test_a_prediction_is_above_0():
    def with_prediction(value):
        return {"claim": "local", "eps": "0", "policy": "pspjf", "bound": "1", "additive": "0", "flow_bound": None,
                "instance": [["0", "2", value], ["0", "1", "1"]], "time": "1", "alg": 2, "opt": 1,
                "flow": {"alg": "5", "opt": "4", "ratio": "5/4"}}

    assert "Refuted" in judge(with_prediction("1/2"))
    assert "not of this model" in objection_to(with_prediction("0"))


def test_a_prediction_is_within_the_error():
    counterexample = load(EVIDENCE / "counterexample-local.json")
    assert "not of this model" in objection_to({**counterexample, "error": ["2/3", "2"]})
    assert "not of this model" in objection_to({**counterexample, "error": ["1/2", "2/3"]})


@pytest.mark.parametrize("place", ["extra", "lower_bound.extra", "run.extra"])
def test_a_counterexample_in_a_strange_place_is_not_passed_over(local, place):
    said = objection_to(edited(load(EVIDENCE / "ratio.json"), {place: local["counterexample"]}))
    assert "Refuted" not in said


def test_an_empty_key_hides_no_evidence(local):
    false = edited(local["counterexample"], {"bound": "2"})
    assert "?.counterexample: it has a claim" in objection_to({**local, "": {"counterexample": false}})
    assert "?: it has a claim" in objection_to({**local["counterexample"], "": false})


def test_a_nested_counterexample_needs_the_keys_of_its_own_claim(local):
    bare = {key: value for key, value in local["counterexample"].items() if key != "policy"}
    said = objection_to({**local, "counterexample": bare})
    assert "counterexample.policy: it is missing" in said and "Refuted" not in said


def fuzz_with_flow_bound(bound):
    """Its worst flow ratio is under 7/5. With a tail, its instances come near 3/2 or more."""
    report = load(EVIDENCE / "fuzz-holds.json")
    report["config"].update(eps=["1/2"], flow_bound=bound)
    report["cells"] = [{**report["cells"][0], "flow_bound": bound}]
    report["corpus"] = [entry for entry in report["corpus"] if entry["eps"] == "1/2"]
    return report


def test_a_search_that_holds_is_not_confirmed():
    said = judge(fuzz_with_flow_bound("2"), status=NO_EVIDENCE)
    assert "Not checked: that any claim holds" in said and "is good" not in said


def test_a_search_does_not_hold_beside_an_instance_that_breaks_its_claim():
    assert "the evidence breaks the claim" in objection_to(fuzz_with_flow_bound("11/10"))


def test_a_search_does_not_hold_if_a_tail_breaks_its_claim_whoever_wrote_it():
    report = fuzz_with_flow_bound("7/5")
    assert "with a tail" in objection_to(report)
    del report["vacuous"]
    assert "with a tail" in objection_to(report)


def test_a_tail_cannot_start_before_the_last_release():
    """At t = 1 ALG holds two jobs and OPT one, but the third job is still to come."""
    report = fuzz_with_flow_bound("7/5")
    model = "--eps 1/2 --policy scaled:11/10 --bound none".split()
    checked = report_of("check", "-", *model, input="0,1\n0,1\n9,1\n")
    jobs = {"instance": checked["instance"]}
    report["cells"][0].update(worst_local=checked["local"] | jobs, worst_flow=checked["flow"] | jobs, flow_by_jobs=[])
    assert checked["local"]["ratio"] == "2"
    assert "Not checked" in judge({**report, "corpus": []}, status=NO_EVIDENCE)


def test_a_cell_of_the_first_release_that_a_tail_breaks_is_refuted_beside_a_good_counterexample():
    report = load(EVIDENCE / "fuzz-tail.json")
    report["config"]["flow_bound"] = "5/2 - 2*eps"
    report["cells"][0]["flow_bound"] = "3/2"
    assert "with a tail" in objection_to(report)
    del report["vacuous"]
    assert 'Refuted: cells[0] says "holds"' in judge(report)


@pytest.mark.parametrize("eps", ["1/4", "2/8"])
def test_a_second_cell_cannot_say_that_a_refuted_claim_holds(eps):
    report = load(EVIDENCE / "fuzz-tail.json")
    one_job = {"instance": [["0", "1"]], "ratio": "1"}
    report["cells"].append({**report["cells"][0], "eps": eps, "verdict": "holds", "flow_by_jobs": [],
                            "worst_local": {**one_job, "time": "0", "alg": 1, "opt": 1},
                            "worst_flow": {**one_job, "alg": "1", "opt": "1"}})
    assert "cells[2]: an earlier cell has its eps" in objection_to({**report, "corpus": []})


def test_a_sweep_counts_a_violation_at_the_eps_of_its_counterexample():
    report = load(EVIDENCE / "sweep-formulas.json")
    for cell in report["cells"]:
        if cell["eps"] == report["counterexample"]["eps"]:
            report["violations"] -= cell["violations"]
            cell.update(violations=0, instances=0, worst_local=None, worst_flow=None)
    assert report["violations"] > 0
    assert "no cell at its eps counts a violation" in objection_to(report)


def test_a_cell_has_no_more_violations_than_instances():
    report = load(EVIDENCE / "sweep-formulas.json")
    report["cells"][0]["instances"] = report["cells"][0]["violations"] - 1
    assert "more violations than instances" in objection_to(report)


@pytest.mark.parametrize("name, key", [
    ("sweep-formulas", "cells[].instances"), ("prove-flow", "by_jobs[].cones"),
])
def test_a_count_that_it_cannot_confirm_is_among_the_keys_not_checked(name, key):
    [line] = lines_with("Keys not checked: ", referee(EVIDENCE / f"{name}.json").text)
    assert key in line


def test_a_sweep_does_not_hold_beside_an_instance_that_breaks_its_claim():
    report = load(RELEASED / "sweep.json")
    assert "breaks the claim" in objection_to(edited(report, {"config.flow_bound": "1"}))


def test_a_proof_does_not_hold_beside_an_instance_that_breaks_its_claim():
    assert "breaks the claim" in objection_to({**load(RELEASED / "prove.json"), "bound": "1"})
    assert "supremum is above" in objection_to({**load(RELEASED / "prove-shard.json"), "flow_bound": "4/3"})


def test_an_audit_does_not_hold_beside_an_instance_that_breaks_its_claim():
    report = load(RELEASED / "audit-violated.json")
    assert "breaks the local claim" in objection_to({**report, "verdict": "holds", "failed_lemma": None})


def test_a_night_does_not_hold_beside_an_earlier_counterexample_to_its_claim():
    report = load(EVIDENCE / "campaign.json")
    report["verdict"] = "holds"
    report["night"].update(verdict="holds", counterexamples=[])
    assert "Refuted" in judge(report)
    assert "the latest night says holds" in objection_to(edited(report, {"night.config.policy": "fifo"}))


def test_an_earlier_counterexample_counts_however_its_eps_is_written():
    report = load(EVIDENCE / "campaign.json")
    report["verdict"] = "holds"
    report["night"].update(verdict="holds", counterexamples=[])
    report["night"]["config"].update(policy="fifo", eps=["2/4"])
    assert "the latest night says holds" in objection_to(report)


def test_the_records_of_a_campaign_are_not_called_false():
    said = referee(ROOT / "tests/releases/0b2886a/lab/records.json", status=NO_EVIDENCE).text
    assert "Not checked: anything" in said


def test_a_report_that_leaves_out_its_many_jobs_may_have_a_tail():
    """The referee is given a report on few jobs, in the form that one on over 10,000 has."""
    report = {**load(EVIDENCE / "check-tail.json"), "instance": None, "jobs": 10001}
    said = judge(report)
    assert lines_with("Refuted", said) and not lines_with("Shown", said)
    assert "tail" in lines_with("Keys not checked", said)[0]
    assert "a report keeps so few jobs" in objection_to({**report, "jobs": 10000})


FALSE_AT_FIRST = "--eps 1 --policy srpt --speed 3 --batch --bound 0 --jobs 3".split()


def test_the_prover_looks_at_the_moment_when_opt_holds_every_job():
    report = report_of("prove", *FALSE_AT_FIRST, "--additive", 2, "--flow-bound", "none", status=VIOLATED)
    assert "ALG holds 3 and OPT 3 at t = 0" in judge(report)


def test_the_referee_looks_at_the_moment_when_opt_holds_every_job(tmp_path):
    slfcheck("prove", *FALSE_AT_FIRST, "--additive", 3, "--certificate", "true.jsonl")
    referee("true.jsonl")
    forged = (tmp_path / "true.jsonl").read_text().replace('"additive":"3"', '"additive":"2"')
    assert "do not prove the local claim" in referee("-", input=forged, status=BAD).text


def test_only_a_certificate_has_more_than_one_value(tight):
    said = referee("-", input=2 * json.dumps(tight), status=BAD).text
    assert "more than one value" in said and "is good" not in said


@pytest.mark.parametrize("path", [
    "/dev/null", ROOT / "README.md", "missing",
    *(RELEASED / f"{name}.json" for name in "sweep sweep-checkpoint check audit audit-violated prove fuzz".split()),
], ids=os.path.basename)
def test_a_file_that_is_unreadable_or_has_no_evidence_gives_status_2(path):
    assert "is good" not in referee(path, status=NO_EVIDENCE).text


def test_a_report_of_an_unknown_command_is_not_checked():
    save("later.json", {"format": 1, "command": "later", "verdict": "holds"})
    assert "Not checked: anything" in referee("later.json", status=NO_EVIDENCE).text


def test_a_gzipped_file_that_is_cut_short_is_unreadable(tmp_path):
    (tmp_path / "cut").write_bytes((RELEASED / "certificate.jsonl.gz").read_bytes()[:-4])
    with open("cut", "rb") as cut:
        referee("-", stdin=cut, status=NO_EVIDENCE)


@pytest.mark.skipif(SANITIZED, reason="AddressSanitizer cannot start under a limit on memory")
@pytest.mark.parametrize("jobs", [
    pytest.param([["0", "1" + 300000 * "0"]] + 2000 * [["1", "1"]], id="in GMP"),
    pytest.param(1000000 * [["0", "1"]], id="in Jansson"),
])
def test_it_says_when_it_is_out_of_memory(local, jobs):
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_AS, (64 << 20, 64 << 20))

    large = {**local["counterexample"], "eps": "1", "policy": "fifo", "instance": jobs}
    assert "out of memory" in judge(large, status=NO_EVIDENCE, preexec_fn=limit_memory)


def test_it_says_how_to_use_it():
    assert "usage" in referee(status=NO_EVIDENCE).text
