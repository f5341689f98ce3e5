"""What users stored with release 0b2886a opens, whole, in today's program."""
import csv
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from programs import HOLDS, MISMATCH, REFUSED, load, referee, report_of, save, slfcheck
from released import ANSWERS, RELEASE, RUNS, assert_keeps, copy, needs_fuzzer


def accepted_by(reader):
    return [path for path, answers in ANSWERS.items() if answers[reader] != REFUSED]


@pytest.fixture(scope="module")
def stored_files(tmp_path_factory):
    return shutil.copytree(RELEASE, tmp_path_factory.mktemp("release") / "copy", symlinks=True)


@pytest.mark.parametrize("path", accepted_by("replay"))
def test_a_stored_report_or_certificate_replays(stored_files, path):
    replay = report_of("replay", path, "--threads", 1, cwd=stored_files)
    assert replay["reproduced"] is True


@pytest.mark.parametrize("path", [path for path in accepted_by("quick") if path.startswith("reports/")])
def test_the_witnesses_of_a_stored_report_replay(stored_files, path):
    replay = report_of("replay", path, "--quick", "--threads", 1, cwd=stored_files)
    assert replay["reproduced"] is True


@pytest.mark.parametrize("name", ["check", "audit", "tight", "sweep", "prove", "fuzz", "ratio", "shrink"])
def test_a_stored_report_with_a_false_verdict_does_not_replay(name):
    copy("jobs")
    report = load(RELEASE / f"reports/{name}.json")
    report["verdict"] = "holds" if report["verdict"] == "violated" else "violated"
    slfcheck("replay", save("false.json", report), status=MISMATCH)


@pytest.mark.parametrize("path", accepted_by("referee"))
def test_the_referee_accepts_the_evidence_that_it_accepted(path):
    referee(RELEASE / path, status=HOLDS)


@pytest.mark.parametrize("path", accepted_by("check"))
def test_the_jobs_of_a_stored_file_get_the_same_verdict(stored_files, path):
    slfcheck("check", path, cwd=stored_files, status=ANSWERS[path]["check"])


@pytest.mark.parametrize("path", accepted_by("report"))
def test_a_stored_report_gives_its_page_and_the_same_table(stored_files, path):
    page = Path("page.html").resolve()
    table = slfcheck("report", path, "--html", page, "--csv", "-", cwd=stored_files).stdout
    assert_keeps(list(csv.DictReader(table.splitlines())), list(csv.DictReader(ANSWERS[path]["csv"].splitlines())))
    assert page.read_text().count("<svg") >= ANSWERS[path]["pictures"]
    assert page.read_text().rstrip().endswith("</html>")


@pytest.mark.parametrize("command", ["sweep", "prove"])
def test_stored_shards_merge_with_one_of_today(command):
    slfcheck(*shlex.split(RUNS[f"{command}-shard-1"]["command"]), "--out", "today.json")
    whole = load(RELEASE / f"reports/{command}-whole.json")
    del whole["run"]
    shards = [RELEASE / f"reports/{command}-shard-{index}.json" for index in (0, 2)]
    assert_keeps(report_of("merge", *shards, "today.json"), whole)
    assert_keeps(report_of("merge", RELEASE / f"reports/{command}-merged-part.json", "today.json"), whole)


@pytest.mark.parametrize("command", ["sweep", "prove"])
@pytest.mark.parametrize("end", ["interrupted", "killed"])
def test_a_stored_checkpoint_resumes_to_the_report_of_an_unbroken_run(command, end):
    copy("checkpoints")
    out = f"checkpoints/{command}-{end}.json"
    checkpoint = load(out + ".checkpoint")
    checkpoint["run"]["seconds"] = 1000.0  # The report counts this time only if the saved work was taken up.
    save(out + ".checkpoint", checkpoint)
    slfcheck(*shlex.split(RUNS[f"{command}-unbroken"]["command"]), "--out", out, "--resume")
    assert_keeps(load(out), load(RELEASE / f"reports/{command}-unbroken.json"))
    assert load(out)["run"]["seconds"] >= 1000
    assert not Path(out + ".checkpoint").exists()


@needs_fuzzer
def test_a_search_reads_all_of_a_stored_corpus_and_changes_none_of_it():
    copy("corpus")
    search = report_of("fuzz", "--jobs", 8, "--runs", 100, "--threads", 1, "--corpus", "corpus")
    assert search["run"]["corpus_ignored"] == 0
    assert search["run"]["corpus_read"] == len(list(RELEASE.glob("corpus/*.csv")))
    for entry in RELEASE.glob("corpus/*"):
        assert Path("corpus", entry.name).read_bytes() == entry.read_bytes()


def next_night():
    return report_of("campaign", "--dir", "lab", "--eps", "1/2", "--jobs", 4, "--instances", 20, "--seconds", 0.05,
                     "--seed", 5, "--threads", 1, "--no-power", "--no-ratio")


def assert_keeps_the_records():
    def subject(record):
        return [record.get(key) for key in ("policy", "speed", "batch", "error", "eps", "jobs", "claim")]

    today = load("lab/records.json")["records"]
    for record in load(RELEASE / "lab/records.json")["records"]:
        [successor] = [each for each in today if subject(each) == subject(record)]
        if successor["night"] == record["night"]:
            assert_keeps(successor, record)
        else:
            assert Fraction(successor["ratio"]) > Fraction(record["ratio"])


@needs_fuzzer
def test_a_new_night_knows_all_that_the_stored_nights_found():
    copy("lab")
    report = next_night()
    assert report["damaged"] == []
    assert [night["state"] for night in report["earlier"]] == ["finished"] * 3 + ["cut short"]
    assert [night["verdict"] for night in report["earlier"][:3]] == ["holds", "violated", "measured"]
    [counterexample] = report["earlier"][1]["counterexamples"]
    assert_keeps(counterexample, load(RELEASE / "lab" / counterexample["file"]))
    assert report["night"]["grid"] == [20, 40]
    assert_keeps_the_records()
    page = Path("lab/index.html").read_text()
    assert "<h1>Violated" in page
    for night in RELEASE.glob("lab/nights/*"):
        assert night.name in page


@needs_fuzzer
def test_lost_records_are_made_again_from_the_stored_nights():
    copy("lab")
    Path("lab/records.json").unlink()
    next_night()
    assert_keeps_the_records()


@needs_fuzzer
def test_a_stored_night_that_was_killed_resumes():
    copy("lab")
    report = report_of("campaign", "--dir", "lab", "--resume", "--threads", 1)
    assert report["night"]["name"] == (RELEASE / "lab/latest").resolve().name
    assert report["night"]["state"] == "finished"
    assert report["damaged"] == []
    assert_keeps(load("lab/latest/sweep.json"), load(RELEASE / "reports/sweep-of-resumed-night.json"))
    assert_keeps_the_records()
    stored = load(RELEASE / "reports/campaign.json")
    assert set(stored) <= set(report)
    assert_keeps(report["earlier"][:2], stored["earlier"])
