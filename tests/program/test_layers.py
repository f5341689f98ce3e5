"""The shape of the source: layers that point one way, no circles, JSON in its own folders, and plain statements.

Each rule is a function that lists what breaks it in a tree. The project must break none, and each rule is also
tried on a small tree that keeps it and on one that does not."""
import graphlib
import re
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

import c_syntax
from programs import BUILD, ROOT, load

LAYERS = "cli library command campaign run draw report fuzz verify opt input sim base referee".split()  # from the top
LIBRARY = LAYERS[1:]
FOLDERS_OF_C = [*LAYERS, "include", "bench"]
FOLDERS_WITH_JSON = ["report", "input", "referee"]


def sources(root, folders):
    """The text of each C file in those of the folders that exist, by its path from the root."""
    paths = sorted(path for folder in folders for path in Path(root, folder).rglob("*.[ch]"))
    return {path.relative_to(root): path.read_text() for path in paths}


def includes(text):
    return re.findall(r'#\s*include\s*"(.*?)"', text)


def folder_of(path):
    return Path(path).parts[0]


def circles(needs):
    """Names circles of the graph, each as "a -> b -> a", until it has none without their last edges."""
    needs = {name: set(needed) - {name} for name, needed in needs.items()}
    found = []
    while True:
        try:
            graphlib.TopologicalSorter({name: sorted(needs[name]) for name in sorted(needs)}).prepare()
            return found
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            found.append(" -> ".join(circle))
            needs[circle[-2]].remove(circle[-1])


def upward_includes(root):
    return [f"{path} includes {header}" for path, text in sources(root, LIBRARY).items() for header in includes(text)
            if folder_of(header) in LAYERS[:LAYERS.index(folder_of(path))]]


def printing_in_the_library(root):
    """The referee's main.c and out_of_memory.c, and the fuzz targets, are of programs."""
    return [f"{path} has {match[0]}" for path, text in sources(root, LIBRARY).items()
            if path.name not in ("main.c", "out_of_memory.c") and "targets" not in path.parts
            for match in re.finditer(r"\b(stdout|stderr)\b|\b(printf|puts|exit|signal|sigaction)\(", text)]


def includes_behind_the_header(root):
    return [f"{path} includes {header}" for path, text in sources(root, ["cli", "include"]).items()
            for header in includes(text) if folder_of(header) not in ("cli", "include")]


def foreign_includes_of_the_referee(root):
    return [f"{path} includes {header}" for path, text in sources(root, ["referee"]).items()
            for header in includes(text) + re.findall(r"#\s*include\s*(<.*slfcheck.*>)", text)
            if folder_of(header) != "referee"]


def circles_of_includes(root):
    """A header and its source count as one."""
    needs = defaultdict(set)
    for path, text in sources(root, LAYERS).items():
        needs[str(path.with_suffix(""))].update(str(Path(header).with_suffix("")) for header in includes(text))
    return circles(needs)


def names_of_two_types(root):
    """A header and its source count as one."""
    homes = defaultdict(set)
    for path, text in sources(root, LAYERS).items():
        for line in re.findall(r"^(?:\} [\w, ]+|typedef [^{\n]*);", text, re.MULTILINE):
            line = re.sub(r"\bLIST\(.*?\)", "", line)
            pointer = re.search(r"\(\*(\w+)\)\(", line)
            name = pointer or re.search(r"(\w+)(\(.*|\[.*)?;", line)
            homes[name[1]].add(str(path.with_suffix("")))
    return [f"{name} is a type of {' and '.join(sorted(files))}" for name, files in homes.items() if len(files) > 1]


def names_of_jansson():
    [folder] = re.findall(r"^jansson_INCLUDE:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return set(re.findall(r"\b(?:json|JSON|jansson|JANSSON)_\w+", Path(folder, "jansson.h").read_text()))


def json_outside_its_folders(root):
    """Comments and strings may speak of JSON."""
    names = names_of_jansson()
    found = []
    for path, text in sources(root, set(FOLDERS_OF_C) - set(FOLDERS_WITH_JSON)).items():
        used = names & {token.text for token in c_syntax.tokens_of(text)}
        used.update(re.findall(r'#\s*include\s*[<"](jansson\w*\.h)', text))
        if used:
            found.append(f"{path} has {', '.join(sorted(used)[:4])}")
    return found


def lines_found_by(finder, root):
    return [f"{path}:{line}" for path, text in sources(root, FOLDERS_OF_C).items() for line in finder(text)]


def comma_operators(root):
    return lines_found_by(c_syntax.comma_operators, root)


def conditionals_without_middle(root):
    return lines_found_by(c_syntax.conditionals_without_middle, root)


def nested_conditionals(root):
    return lines_found_by(c_syntax.nested_conditionals, root)


def circles_of_calls(objects):
    """`objects` gives the source of each object file. A use of another file's variable counts as a call."""
    command = ["nm", "--print-file-name", "--portability", "--extern-only", *objects]
    listing = subprocess.check_output(command, text=True)
    symbols = re.findall(r"^(.*): (\S+) (\w)", listing, re.MULTILINE)
    homes = {name: objects[file] for file, name, kind in symbols if kind not in "Uwv"}
    needs = defaultdict(set)
    for file, name, kind in symbols:
        if kind == "U" and name in homes:
            needs[objects[file]].add(homes[name])
    return circles(needs)


def objects_of(*targets):
    """From the compile commands, since the build folder may still have the objects of files that are gone."""
    objects = {}
    for entry in load(BUILD / "compile_commands.json"):
        [output] = re.findall(r" -o (\S+)", entry["command"])
        if any(output.startswith(f"CMakeFiles/{target}.dir/") for target in targets):
            objects[str(Path(entry["directory"], output))] = str(Path(entry["file"]).resolve().relative_to(ROOT))
    return objects


def assert_none(faults):
    assert not faults, f"{len(faults)} in all:\n" + "\n".join(faults)


def write_tree(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    return Path.cwd()


# For each rule: a tree that keeps it, a change to that tree that breaks it, and what the rule then says.
EXAMPLES = {
    upward_includes: (
        {"draw/a.c": '#include "report/b.h"', "report/b.h": '#include "base/c.h"'},
        {"report/b.h": '#include "campaign/c.h"'}, "report/b.h includes campaign/c.h"),
    printing_in_the_library: (
        {"cli/a.c": "puts(x);", "referee/main.c": "exit(0);", "fuzz/targets/a.c": "stderr", "sim/a.c": "snprintf(x);"},
        {"sim/a.c": "printf(x);"}, "sim/a.c has printf("),
    includes_behind_the_header: (
        {"cli/a.c": '#include "include/slfcheck.h"\n#include "cli/b.h"'},
        {"cli/b.h": '#include "base/c.h"'}, "cli/b.h includes base/c.h"),
    foreign_includes_of_the_referee: (
        {"referee/a.c": '#include "referee/a.h"\n#include <gmp.h>'},
        {"referee/a.h": "#include <slfcheck.h>"}, "referee/a.h includes <slfcheck.h>"),
    circles_of_includes: (
        {"sim/a.c": '#include "sim/a.h"\n#include "sim/b.h"', "sim/b.c": '#include "sim/b.h"'},
        {"sim/b.c": '#include "sim/a.h"'}, "sim/a -> sim/b -> sim/a"),
    names_of_two_types: (
        {"sim/a.h": "typedef struct job job;", "sim/a.c": "} job;", "opt/b.c": "typedef void task(job *self);"},
        {"opt/b.c": "typedef struct {\n} job;"}, "job is a type of opt/b and sim/a"),
    json_outside_its_folders: (
        {"report/a.c": "#include <jansson.h>\njson_t *a;", "draw/b.h": '/* json_t */ char *as_json = "json_t";'},
        {"draw/b.h": "struct json_t;"}, "draw/b.h has json_t"),
    comma_operators: (
        {"sim/a.c": "void f(void) {\n g(a, b);\n}", "tests/a.c": "void f(void) { g(), h(); }"},
        {"sim/a.c": "void f(void) {\n g(a), h(b);\n}"}, "sim/a.c:2"),
    conditionals_without_middle: (
        {"sim/a.h": 'char *a = b ? "?:" : c; /* ?: */'},
        {"sim/a.h": "char *a = b ? : c;"}, "sim/a.h:1"),
    nested_conditionals: (
        {"bench/a.c": "int a = f(b ? 1 : 2, c ? 3 : 4);"},
        {"bench/a.c": "int a = b ? 1 : c ? 3 : 4;"}, "bench/a.c:1"),
}


@pytest.mark.parametrize("rule", EXAMPLES, ids=lambda rule: rule.__name__)
def test_the_project_has_no(rule):
    assert_none(rule(ROOT))


@pytest.mark.parametrize("targets", [("core", "slfcheck"), ("slfcheck-referee",)], ids=["program", "referee"])
def test_no_object_files_call_each_other_in_a_circle(targets):
    objects = objects_of(*targets)
    assert any(source.endswith("/main.c") for source in objects.values())
    assert_none(circles_of_calls(objects))


def test_the_rules_see_each_c_file_that_is_built_outside_the_tests():
    built = {Path(entry["file"]).resolve().relative_to(ROOT) for entry in load(BUILD / "compile_commands.json")}
    assert {path for path in built if folder_of(path) != "tests"} <= set(sources(ROOT, FOLDERS_OF_C))


@pytest.mark.parametrize("rule", EXAMPLES, ids=lambda rule: rule.__name__)
def test_a_rule_passes_a_good_tree_and_names_the_fault_in_a_bad_one(rule):
    good, change, fault = EXAMPLES[rule]
    assert rule(write_tree(good)) == []
    assert rule(write_tree(change)) == [fault]


def test_a_circle_of_calls_is_named():
    def circles_where(**callees):
        for caller, callee in callees.items():
            Path(f"{caller}.c").write_text(f"void {callee}(void); void {caller}(void) {{ {callee}(); }}")
        subprocess.run(["cc", "-c", "a.c", "b.c", "c.c"], check=True)
        return circles_of_calls({f"{name}.o": f"{name}.c" for name in callees})

    assert circles_where(a="b", b="c", c="elsewhere") == []
    assert circles_where(a="b", b="c", c="a") == ["a.c -> b.c -> c.c -> a.c"]


def in_function(statement):
    return f"void f(int a, int b) {{ {statement}\n}}"


@pytest.mark.parametrize("statement", [
    "a = 1, b = 2;", "*p = 1, b++;", "return g(), NULL;", "return a, b;", "if (a) g(), h();", "if (g(), a) h();",
    "if (a) { g(); } else a++, b++;", "a = (g(), 2);", "g((h(), 1));", "a = p[g(), 1];", "a = (int)(g(), 1);",
    "switch (a) { case 1: g(), h(); }", "each(list, item) a++, b++;", "for (;;) a++, b++;", "g(*p), h();",
    "\n#define BOTH(a, b) (g(a), h(b))", "\n#define BOTH (g(), h())"])
def test_a_comma_operator_is_found(statement):
    assert c_syntax.comma_operators(in_function(statement)) != []


@pytest.mark.parametrize("statement", [
    "int c = 1, d;", "const job *c = g(a, b), *d;", "for (a = 0, b = 1; a < b; a++, b--) g();", "int c[] = {1, 2};",
    "return (pair){a, b};", "p->g(a, b); (*g)(a, b); table[a](a, b); NAME(g)(a, b);", "enum { A, B } c, d;",
    "struct { int c, d; } e[2], g;", "LIST(job) c, d;", "g(',', \"(a, b)\"); /* a, b; */", "void (*g)(int, int), *h;",
    "__attribute__((unused, cleanup(g))) int c;", "\n#define ROWS(a, b) {a, 1}, {b, 2}"])
def test_another_comma_is_passed(statement):
    assert c_syntax.comma_operators(in_function(statement)) == []


@pytest.mark.parametrize("statement", [
    "a = b ? c ? 1 : 2 : 3;", "return (a ? b : c) ? 1 : 2;", "a = b ? g(1, c ? 2 : 3) : 4;",
    "a = b <= c ? d ? 1 : 2 : 3;", "\n#define SIGN(a) (a < 0 ? -1 : a > 0 ? 1 : 0)"])
def test_a_nested_conditional_is_found(statement):
    assert c_syntax.nested_conditionals(in_function(statement)) != []


@pytest.mark.parametrize("statement", [
    "if (a ? b : c) d = e ? 1 : 2;", "a = (b ? 1 : 2) + (c ? 3 : 4);", "p[a ? 0 : 1] += b ? 2 : 3;",
    "int c = a ? 1 : 2, d = b ? 3 : 4;", "if (a) { g(b ? 1 : 2); } return c ? '?' : 0;"])
def test_conditionals_side_by_side_are_passed(statement):
    assert c_syntax.nested_conditionals(in_function(statement)) == []
