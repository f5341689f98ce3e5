"""Runs the built programs as users do."""
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("SLFCHECK_BUILD", "build")
SANITIZED = os.environ.get("SLFCHECK_SANITIZE") == "1"

HOLDS, VIOLATED, REFUSED, MISMATCH, INCOMPLETE = range(5)

# tests/lib.sh says why.
ENVIRONMENT = {**os.environ, "ASAN_OPTIONS": "exitcode=99:intercept_tls_get_addr=0", "UBSAN_OPTIONS": "exitcode=99"}


def run(program, *arguments, status=HOLDS, **options):
    """Demands the exit status, unless that is None. `text` of the result is all that it printed."""
    words = [str(word) for word in (BUILD / program, *arguments)]
    done = subprocess.run(words, capture_output=True, text=True, **{"env": ENVIRONMENT, **options})
    done.text = done.stdout + done.stderr
    assert status is None or done.returncode == status, f"{words} exited with {done.returncode}: {done.text[:2000]}"
    return done


def slfcheck(*arguments, **options):
    return run("slfcheck", *arguments, **options)


def referee(*arguments, **options):
    return run("slfcheck-referee", *arguments, **options)


def report_of(*arguments, **options):
    return json.loads(slfcheck(*arguments, "--json", **options).stdout)


def load(path):
    return json.loads(Path(path).read_text())


def save(path, value):
    Path(path).write_text(json.dumps(value))
    return path
