"""The installed module."""

import pickle
import re
import runpy
import signal
import subprocess
import sys
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path
from types import MappingProxyType
from typing import Any

import pytest

import soft_lang

FOLDER = Path(__file__).resolve().parents[1]
REPOSITORY = FOLDER.parents[2]

SUM = soft_lang.compile("def main (xs : List Int) = sum xs\ndef twice (n : Int) = 2 * n")


def echo(ty: str, value: object) -> Any:
    return soft_lang.compile(f"def main (x : {ty}) = x").run("main", value).value


def test_the_example_of_the_readme(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    [example] = re.findall(r"```python\n(.*?)```", (FOLDER / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "example.py").write_text(example, encoding="utf-8")
    runpy.run_path(str(tmp_path / "example.py"))
    assert "100000" in capsys.readouterr().out


def test_a_certificate_bounds_a_run() -> None:
    certificate, outcome = SUM.certificate("main"), SUM.run("main", [1, 2, 3])
    assert (certificate.type, certificate.cost_degree, certificate.max_cost) == ("List Int -> Int", 1, None)
    assert (outcome.value, outcome.cost_bound) == (6, certificate.cost_at(3))
    assert 0 < outcome.steps <= outcome.bound
    assert SUM.certificate("twice").max_cost == SUM.run("twice", 4).cost_bound
    assert [it.name for it in SUM.certificates] == ["main", "twice"]
    with pytest.raises(KeyError):
        SUM.certificate("thrice")


@pytest.mark.parametrize(
    ("ty", "value", "expected"),
    [
        ("List Int", (2**63 - 1, -(2**63)), [2**63 - 1, -(2**63)]),
        ("(Bool, Option Int, String)", [True, None, 'é"\\\n😀\0'], [True, None, 'é"\\\n😀\0']),
        ("Set Int", {3, 1}, [1, 3]),
        ("Map String Int", MappingProxyType({"b": 1, "a": 2}), {"a": 2, "b": 1}),
        ("Map Int Bool", OrderedDict({2: True, 1: False}), [[1, False], [2, True]]),
        ("List Decimal", [0.1, Decimal("1.23456789012345678")], [Decimal("0.1"), Decimal("1.23456789012345678")]),
        ("Json", {"big": 10**30 + 1}, {"big": 10**30 + 1}),
    ],
)
def test_values_cross_exactly(ty: str, value: object, expected: object) -> None:
    assert echo(ty, value) == expected


def test_json_text_crosses_as_text() -> None:
    assert SUM.run_json("main", "[1, 2]").value == "3"


def test_a_value_that_is_not_data_is_a_python_error() -> None:
    circle: list[object] = []
    circle.append(circle)
    for value, error in [
        (b"1", TypeError),
        (float("nan"), ValueError),
        (Decimal("inf"), ValueError),
        (circle, ValueError),
        ("\ud800", ValueError),
    ]:
        with pytest.raises(error):
            SUM.run("main", value)
    with pytest.raises(TypeError, match="max_cots"):
        SUM.run("main", [], max_cots=1)  # type: ignore[call-arg]


def test_a_refusal_has_its_place_or_its_path() -> None:
    with pytest.raises(soft_lang.RefusedError) as source:
        soft_lang.compile("def main =\n  lenght []")
    [place] = pickle.loads(pickle.dumps(source.value)).places
    assert (place.line, place.column, place.end_column, source.value.kind) == (2, 3, 9, "refused")
    with pytest.raises(soft_lang.RefusedError) as argument:
        SUM.run("main", [1, True])
    assert argument.value.path == "[1]"


def test_each_limit_has_its_class_and_leaves_the_program_working() -> None:
    rule = soft_lang.compile("def main n = range 0 n\n@calls(3)\ndef down n = if n == 0 then 0 else down (n - 1)")
    limits: list[tuple[Any, type[soft_lang.SoftError]]] = [
        ({"max_cost": 10}, soft_lang.OverBudgetError),
        ({"max_steps": 10}, soft_lang.OverBudgetError),
        ({"fuel": 10}, soft_lang.OutOfFuelError),
        ({"max_memory": 100_000}, soft_lang.OutOfMemoryError),
    ]
    for limit, error in limits:
        with pytest.raises(error) as raised:
            rule.run("main", 100_000, **limit)
        assert "Limits::" not in str(raised.value)
    with pytest.raises(soft_lang.FalseDeclarationError):
        rule.run("down", 5)
    with pytest.raises(soft_lang.RefusedError):
        soft_lang.compile("def main xs = sort xs", max_work=1)
    assert rule.run("main", 2, max_cost=None).value == [0, 1]


def test_files_are_loaded(tmp_path: Path) -> None:
    (tmp_path / "lib.soft").write_text("def one = 1")
    (tmp_path / "main.soft").write_text('import "lib.soft"\ndef main = one')
    assert soft_lang.load(tmp_path / "main.soft").run("main").value == 1
    built = REPOSITORY / "tests" / "cli" / "format_1.core"
    for entry in [soft_lang.Entry.load(built), soft_lang.Entry.from_built(built.read_text(encoding="utf-8"))]:
        assert (entry.certificate().name, entry.run({"Node": ["Leaf", 1, "Leaf"]}, [2]).value) == ("main", [1, 2])
    with pytest.raises(soft_lang.RefusedError):
        soft_lang.Entry.from_built("def main = (")


def test_threads_share_a_program() -> None:
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: SUM.run("main", [n, n]).value, range(100))) == list(range(0, 200, 2))


LONG_RUN = """
import soft_lang, threading
loop = "for x in xs with a = a do %s end"
rule = soft_lang.compile("def main n = let xs = range 0 n in let a = 1 in " + loop % (loop % (loop % "a * 3 + x")))
rule.run("main", 1)
threading.Timer(0.5, lambda: print("another thread ran", flush=True)).start()
try:
    rule.run("main", 20_000)
except KeyboardInterrupt:
    print("then", rule.run("main", 1).value)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_a_long_run_releases_the_lock_and_ctrl_c_stops_it() -> None:
    # A job that a shell starts in the background ignores Ctrl-C.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); signal.alarm(120)"
    with subprocess.Popen([sys.executable, "-c", listen + LONG_RUN], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        assert child.stdout.readline() == "another thread ran\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == "then 3\n"
