"""Makes this folder's stored files with the build of the release. README.md says how to run it."""
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
FAMILIES = "poisson pareto bimodal batch bursts geometric ties staircase nested grid".split()
NIGHT = "campaign --dir lab --jobs 4 --seconds 0.2 --threads 1 "


def run(line, program="slfcheck"):
    return subprocess.run([BUILD / program, *shlex.split(line)], capture_output=True, text=True)


def stop(line, pattern, how, delay=0.0):
    """Runs the command, and sends it a signal once a file that fits the pattern is there."""
    process = subprocess.Popen([BUILD / "slfcheck", *shlex.split(line)], stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL)
    while not any(Path().glob(pattern)):
        assert process.poll() is None, line
        time.sleep(0.001)
    time.sleep(delay)
    process.send_signal(how)
    assert process.wait() in (130, -signal.SIGKILL), line


def save(path, value):
    """Writes an object with one line for each key."""
    lines = [f"{json.dumps(key)}: {json.dumps(member)}" for key, member in value.items()]
    Path(path).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def make_listed_reports():
    runs = {}
    for line in Path("runs.txt").read_text().splitlines()[1:]:
        name, command = line.split(maxsplit=1)
        done = run(f"{command} --out reports/{name}.json")
        assert done.returncode != 2, (line, done.stderr)
        runs[name] = {"command": command, "status": done.returncode}
    save("runs.json", runs)
    return runs


def make_long_and_timed_reports():
    run("power --suite basic --threads 1 --out reports/power.json")
    run("power --suite theorems --threads 1 --out reports/power-theorems.json")
    run("power --seconds 0.05 --threads 1 --out reports/power-incomplete.json")
    run("sweep --jobs 8 --seconds 0.01 --threads 1 --out reports/sweep-timed.json")
    run("fuzz --jobs 5 --seconds 0.1 --threads 1 --out reports/fuzz-timed.json")
    run("ratio --eps 2/5 --jobs 5 --seconds 0.1 --threads 1 --out reports/ratio-timed.json")
    for command in ("fuzz", "ratio"):
        out = f"reports/{command}-interrupted.json"
        stop(f"{command} --eps 1/2 --jobs 5 --seconds 100 --threads 1 --out {out}", out + ".lock", signal.SIGINT, 1)


def make_checkpoints(runs):
    for command in ("sweep", "prove"):
        line = runs[f"{command}-unbroken"]["command"]
        for name, how in (("interrupted", signal.SIGINT), ("killed", signal.SIGKILL)):
            out = f"checkpoints/{command}-{name}.json"
            stop(f"{line} --out {out}", out + ".checkpoint", how)
    out = "checkpoints/violated.json"
    stop(f"sweep --jobs 6 --policy lifo --seconds 100 --threads 1 --out {out}", out + ".counterexample", signal.SIGKILL)
    for lock in Path("checkpoints").glob("*.lock"):
        lock.unlink()


def make_campaign():
    run(NIGHT + "--seed 1 --eps 1/2,2/5 --instances 20")
    run(NIGHT + "--seed 2 --eps 1/2 --instances 20 --no-power --no-ratio --policy fifo")
    run(NIGHT + "--seed 9007199254740993 --eps 0 --instances 20 --no-power --no-ratio --policy sprpt --error 1/2,2"
        " --speed 3/2 --batch --out reports/campaign.json")
    checkpoint = "lab/nights/*-4/parts/*.checkpoint"
    stop(NIGHT + "--seed 4 --eps 1/2 --instances 40000 --no-power --no-ratio --speed 11/10", checkpoint, signal.SIGKILL)
    assert json.loads(next(Path().glob(checkpoint)).read_text())["ranges"][0][1] < 40000
    Path("lab/index.html").unlink()
    report = Path("reports/campaign.json")
    report.write_text(report.read_text().replace(f"{Path.cwd()}/", ""))

    shutil.copytree("lab", "resumed", symlinks=True)
    assert run("campaign --dir resumed --resume --threads 1").returncode == 0
    shutil.copy("resumed/latest/sweep.json", "reports/sweep-of-resumed-night.json")
    shutil.rmtree("resumed")


def make_instances():
    variants = ["--jobs 8", "--jobs 12 --seed 9223372036854775807 --index 123456789 --eps 2/7 --load 3/2",
                "--jobs 5 --seed 7 --index 2 --error 1/2,3", "--jobs 5 --index 9 --batch --grid-from 40"]
    lines = [f"gen --family {family} {variant}" for family in FAMILIES for variant in variants]
    save("instances.json", {line: run(line).stdout for line in lines if run(line).returncode == 0})


def answers_about(path):
    page = run(f"report {path} --html -")
    table = run(f"report {path} --csv -")
    return {"replay": run(f"replay {path}").returncode, "quick": run(f"replay {path} --quick").returncode,
            "check": run(f"check {path}").returncode, "referee": run(str(path), "slfcheck-referee").returncode,
            "report": page.returncode, "pictures": len(re.findall("<svg", page.stdout)), "csv": table.stdout}


def make_answers():
    patterns = ["reports/*", "certificates/*", "checkpoints/*", "corpus/*.json", "lab/nights/*/**/*.json*"]
    paths = sorted(path for pattern in patterns for path in Path().glob(pattern))
    save("answers.json", {str(path): answers_about(path) for path in paths})


def make_outputs_of_clients():
    subprocess.run(["cc", "client.c", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lslfcheck", "-o", "client"], check=True)
    Path("commands.json").write_bytes(subprocess.check_output(["./client", "commands"]))
    Path("client.c.out").write_bytes(subprocess.check_output(["./client"]))
    Path("client").unlink()
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    Path("client.py.out").write_bytes(subprocess.check_output([sys.executable, "-B", "client.py"], env=environment))


def main():
    assert json.loads(run("check jobs/small.csv --eps 1/2 --json").stdout)["run"]["commit"].startswith("0b2886a")
    for folder in ("reports", "certificates", "checkpoints"):
        Path(folder).mkdir()
    runs = make_listed_reports()
    make_long_and_timed_reports()
    make_checkpoints(runs)
    make_campaign()
    make_instances()
    make_answers()
    make_outputs_of_clients()


main()
