import doctest
import json
import shutil
import signal
import subprocess
import sys
from importlib import resources
from pathlib import Path

import desc_lang

DESC = shutil.which("desc", path=Path(sys.executable).parent)


def desc(*arguments, text=None):
    return subprocess.run([DESC, *arguments], input=text, capture_output=True, encoding="utf-8")


def test_the_command_is_installed_with_the_same_version():
    assert desc("--version").stdout == f"desc {desc_lang.__version__}\n"
    assert "Usage: desc " in desc("--help").stdout
    assert desc("chek").returncode == 2


def test_the_command_agrees_with_the_module(office):
    result = desc("check", "-", "--format", "json", text=office.convert("des").text)
    checks = json.loads(result.stdout)["files"][0]["checks"]
    assert result.returncode == 1
    assert [it["verdict"] for it in checks] == [it.verdict for it in office.check()]


def test_ctrl_c_ends_the_command(endless, tmp_path):
    (tmp_path / "a.des").write_text("events a; initial 0; 0 -a-> 1, 2; secret 1; check cso")
    (tmp_path / "b.des").write_text(endless)
    command = [DESC, "check", "a.des", "b.des", "--timeout", "100"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"opaque")
        process.send_signal(signal.SIGINT)
        assert b"unknown" not in process.stdout.read()
    assert process.returncode == -signal.SIGINT


def test_types_are_shipped_and_no_other_tool_is_imported():
    assert all((resources.files(desc_lang) / it).is_file() for it in ["py.typed", "_native.pyi"])
    probe = "import sys, desc_lang; sys.exit(bool({'faudes', 'DESops'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", probe]).returncode == 0


def test_the_examples_of_the_manual(root, monkeypatch):
    monkeypatch.chdir(root)
    page = (root / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    for results in [doctest.DocTestRunner().run(examples), doctest.testmod(desc_lang)]:
        assert results.attempted > 0 and results.failed == 0
