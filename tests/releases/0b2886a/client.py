"""A program written against the Python package of release 0b2886a. It prints a line of JSON for each result."""
import json
import logging
import tempfile
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import slfcheck

HALF = Fraction(1, 2)
CONVOY = [(0, 100), (1, 3), (2, 4), (3, 5)]


def typed(value):
    """The value as JSON, with the Python type of each part that JSON would lose."""
    if isinstance(value, Mapping):
        return {key: typed(value[key]) for key in value if key != "run"}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, (Fraction, tuple)):
        return repr(value)
    return value


def show(name, value):
    print(json.dumps({"name": name, "value": typed(value)}))


def give_jobs():
    show("rows", slfcheck.check([(0, 2), (1, 2)], eps=HALF))
    show("numbers", slfcheck.check([(0.1, Decimal("2.5")), ("1/3", HALF), (1, 10**30)], eps=0.4, lp=False))
    show("predictions", slfcheck.check([(0, 4, 2), (1, 2, 4)], eps=0, policy="sprpt", error=(0.5, 2)))
    show("iterator", slfcheck.check(iter(CONVOY), eps=HALF, bound=None, flow_bound=None, speed=None))
    show("columns", slfcheck.check({"release": [0, 1], "size": [2, HALF]}, eps=HALF).flow)
    show("records", slfcheck.check([{"release": 0, "size": 3}, {"release": 1, "size": 1}], eps=HALF).flow)
    show("path", slfcheck.check(Path("jobs/small.csv"), eps="1/2", segments=True))
    show("witness", slfcheck.check(slfcheck.load("reports/prove-violated.json").counterexample).local)


def run_commands(folder):
    show("shrink", slfcheck.shrink(CONVOY, eps=HALF, policy="fifo"))
    show("audit", slfcheck.audit(CONVOY, eps=HALF, at=4))
    show("tight", slfcheck.tight(eps=HALF, within=0.25))
    show("gen", slfcheck.gen(family="ties", jobs=3, seed=7, index=2, error=(HALF, 2)))
    proof = slfcheck.prove(eps=0, policy="ps", batch=True, jobs=3, out=folder / "proof.json")
    show("prove", proof)
    show("load", slfcheck.load(folder / "proof.json").by_jobs == proof.by_jobs)
    show("replay", slfcheck.replay(proof).verdict)
    shards = [slfcheck.sweep(eps=[0.5, 0.4], jobs=[4], instances=50, shard=f"{i}/2") for i in range(2)]
    show("merge", slfcheck.merge(*shards))
    show("merge of too few", slfcheck.merge(shards[0]).verdict)
    show("report", len(slfcheck.report(proof, "reports/sweep.json", csv="-").splitlines()))


def run_searches(folder):
    """What a search finds may depend on the build."""
    found = slfcheck.fuzz(eps=HALF, jobs=4, runs=100, policy="fifo", threads=1)
    show("fuzz", [found.verdict, found.config, slfcheck.check(found).verdict])
    bounds = slfcheck.ratio(eps=HALF, jobs=3, runs=50, policy=["slf", "fifo"], threads=1)
    show("ratio", [bounds.verdict, bounds.lower_bound.ratio > 1, [each.policy for each in bounds.compared]])
    show("power", slfcheck.power(suite="basic", seconds=0.001, threads=1).command)
    night = slfcheck.campaign(dir=folder / "lab", eps=[HALF], jobs=[3], instances=5, seconds=0.05, seed=1, threads=1,
                              no_power=True, no_ratio=True)
    show("campaign", [night.verdict, night.night.config])


def use_a_result():
    result = slfcheck.check(CONVOY, eps=HALF, policy="fifo")
    show("truth", [bool(result), bool(slfcheck.check(CONVOY, eps=HALF))])
    show("types", [isinstance(result, slfcheck.Result), isinstance(result.flow, slfcheck.Record)])
    show("keys", [result["eps"], result.get("nothing"), "flow" in result, "flow" in dir(result),
                  "ratio" in dir(result.flow), len(result) == len(list(result)), hasattr(result, "nothing")])
    show("json", json.loads(result.json()))
    show("summary", str(result).split(":")[0])
    show("svg", ["</svg>" in result.svg(), "</svg>" in result.svg(window=(0, 5), bare=True)])
    show("html", "</html>" in result.html())
    show("notebook", sorted(result._repr_mimebundle_()))


def meet_refusals_and_notes():
    try:
        slfcheck.check(CONVOY, eps=2)
    except slfcheck.Refused as refusal:
        show("refusal", [refusal.status, isinstance(refusal, slfcheck.Error), isinstance(refusal, ValueError)])
    notes = []
    logging.getLogger("slfcheck").addFilter(notes.append)
    slfcheck.check("jobs/small.csv", eps=HALF, policy="0")
    show("notes", len(notes) > 0)


def main():
    show("names", {name: hasattr(slfcheck, name) for name in slfcheck.__all__})
    show("version and help", [isinstance(slfcheck.__version__, str), "cross_check" in slfcheck.sweep.__doc__])
    logging.getLogger("slfcheck").addHandler(logging.NullHandler())
    give_jobs()
    with tempfile.TemporaryDirectory() as folder:
        run_commands(Path(folder))
        run_searches(Path(folder))
    use_a_result()
    meet_refusals_and_notes()


main()
