"""A program that was written against release 0b2886a works today."""
import gzip
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from programs import BUILD, ENVIRONMENT, ROOT, SANITIZED, load, slfcheck
from released import RELEASE, RUNS, assert_keeps, copy, needs_fuzzer

COMMANDS = load(RELEASE / "commands.json")
INSTANCES = load(RELEASE / "instances.json")
SEARCHES = [name for name, run in RUNS.items() if run["command"].startswith(("fuzz ", "ratio "))]


def run_again(name):
    """Today's report and the stored one. The exit status must be the release's."""
    words = shlex.split(RUNS[name]["command"])
    for word in words:
        if word.startswith(("jobs/", "reports/", "certificates/")):
            Path(word).parent.mkdir(exist_ok=True)
            if "--certificate" not in words:
                Path(word).write_bytes((RELEASE / word).read_bytes())
    if words[0] == "replay" and not Path("jobs").exists():
        copy("jobs")
    slfcheck(*words, "--out", "today.json", status=RUNS[name]["status"])
    return load("today.json"), load(RELEASE / f"reports/{name}.json")


@pytest.mark.parametrize("name", [name for name in RUNS if name not in SEARCHES])
def test_a_command_line_gives_the_same_status_and_report(name):
    assert_keeps(*run_again(name))


@needs_fuzzer
@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_gives_the_same_status_verdict_settings_and_keys(name):
    today, released = run_again(name)
    assert set(released) <= set(today)
    assert set(released["run"]) <= set(today["run"])
    released.get("config", {}).pop("starting_corpus", None)
    for key in ("format", "command", "verdict", "vacuous", "config", "eps", "policy", "speed", "batch", "error"):
        assert_keeps(today.get(key), released.get(key), key)
    for key in ("cells", "by_jobs", "compared"):
        if released.get(key):
            assert set(released[key][0]) <= set(today[key][0])


@pytest.mark.parametrize("name", [name for name, run in RUNS.items() if "--certificate" in run["command"]])
def test_a_proof_gives_a_certificate_that_starts_as_it_did(name):
    def first_line(path):
        opened = gzip.open if path.suffix == ".gz" else open
        with opened(path) as file:
            return json.loads(file.readline())

    run_again(name)
    [path] = Path("certificates").iterdir()
    assert_keeps(first_line(path), first_line(RELEASE / path))


@pytest.mark.parametrize("line", INSTANCES)
def test_a_family_has_the_same_instance(line):
    assert slfcheck(*line.split()).stdout == INSTANCES[line]


def compile_client(folder, *libraries):
    """The sanitizers' libraries are those of the build's compiler."""
    [compiler] = re.findall(r"^CMAKE_C_COMPILER:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    sanitizers = ["-fsanitize=address,undefined"] if SANITIZED else []
    subprocess.run([compiler, *sanitizers, RELEASE / "client.c", *libraries, "-o", folder / "client"], check=True)
    return folder / "client"


@pytest.fixture(scope="module")
def shared_client(tmp_path_factory):
    return compile_client(tmp_path_factory.mktemp("shared"), BUILD / "libslfcheck.so.0", f"-Wl,-rpath,{BUILD}")


@pytest.fixture(scope="module")
def static_client(tmp_path_factory):
    [needed] = re.findall(r"^Libs.private: (.*)", (BUILD / "slfcheck.pc").read_text(), re.MULTILINE)
    return compile_client(tmp_path_factory.mktemp("static"), BUILD / "libslfcheck.a", *needed.split())


def assert_prints_what_it_did(words, stored, **environment):
    def by_name(text):
        return {line["name"]: line for line in map(json.loads, text.splitlines())}

    copy("jobs", "reports")
    printed = subprocess.check_output(words, text=True, env={**ENVIRONMENT, **environment})
    assert_keeps(by_name(printed), by_name((RELEASE / stored).read_text()))


def test_the_c_program_calls_each_function_of_the_header():
    functions = re.findall(r"^(?!typedef)\w.*\b(slfcheck_\w+)\(", (RELEASE / "slfcheck.h").read_text(), re.MULTILINE)
    assert len(functions) == 17
    assert [name for name in functions if name + "(" not in (RELEASE / "client.c").read_text()] == []


def test_the_c_program_works_with_the_shared_library(shared_client):
    assert_prints_what_it_did([shared_client], "client.c.out")


def test_the_c_program_works_with_the_static_library(static_client):
    assert_prints_what_it_did([static_client], "client.c.out")


def test_the_c_program_compiles_with_the_header_of_today():
    Path("client.c").write_bytes((RELEASE / "client.c").read_bytes())
    subprocess.run(["cc", "-Wall", "-Werror", f"-I{ROOT / 'include'}", "-fsyntax-only", "client.c"], check=True)


@needs_fuzzer
@pytest.mark.skipif(SANITIZED, reason="Python cannot load a library that has sanitizers")
def test_the_python_program_works():
    words = [sys.executable, "-B", RELEASE / "client.py"]
    assert_prints_what_it_did(words, "client.py.out", PYTHONPATH=str(BUILD / "python"))


@pytest.mark.parametrize("released", COMMANDS, ids=lambda command: command["name"])
def test_a_command_has_each_option_with_the_same_kind_and_default(shared_client, released):
    commands = json.loads(subprocess.check_output([shared_client, "commands"], env=ENVIRONMENT))
    [today] = [command for command in commands if command["name"] == released["name"]]
    assert set(released) <= set(today)
    assert today["operands"] == released["operands"]
    options = {option["name"]: option for option in today["options"]}
    usage = slfcheck(released["name"], "--help").stdout
    for was in released["options"]:
        now = options[was["name"]]
        assert set(was) <= set(now)
        assert (now["argument"] is None) == (was["argument"] is None), was["name"]
        assert (now["default"], now["list"]) == (was["default"], was["list"]), was["name"]
        assert set(was["choices"]) <= set(now["choices"]), was["name"]
        assert f"  --{was['name']} " in usage
