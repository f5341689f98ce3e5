"""What the page makes of counterexamples that do not come from a report's own run."""
from programs import VIOLATED, slfcheck
from test_first_release_tails import page_of, save_with_its_digest, that_holds, that_is_violated_in_another_cell


def test_the_page_shows_the_counterexample_that_a_tail_gives_and_says_why():
    page = page_of(save_with_its_digest(that_holds()))
    assert "<h1>Violated: a claim other than the theorem fails</h1>" in page
    assert "and a tail at ε = 2/5</summary>" in page
    assert "Its release tried no tails" in page


def test_that_counterexample_stands_beside_the_reports_own():
    page = page_of(save_with_its_digest(that_is_violated_in_another_cell()))
    assert page.count("<summary>The flow claim fails on") == 2
    assert "and a tail at ε = 2/5</summary>" in page


def test_the_counterexample_of_a_replay_counts_against_its_claim():
    slfcheck("replay", save_with_its_digest(that_holds()), "--out", "replay.json", status=VIOLATED)
    page = page_of("replay.json")
    assert "<h1>Violated: a claim other than the theorem fails</h1>" in page
    assert "To your own claim, for SLF, flow bound 17/10" in page
