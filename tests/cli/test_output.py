import io
import os
import subprocess
import sys
import time

import pytest

from planner.cli import main
from planner.saving import write_whole
from planner.storage.file import project_json
from planner.storage.store import Store, database_path
from tests.projects import later, part, placed, project


def test_a_backup_reports_any_name_under_any_code_page(tmp_path, monkeypatch):
    Store(database_path(), "local").create(project())
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["backup", str(tmp_path / "Łódź")]) == 0
    assert "Łódź" in sys.stdout.buffer.getvalue().decode()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(("sink", "status"), [("/dev/full", 2), ("a pipe with no reader", 141)])
@pytest.mark.slow
def test_output_that_cannot_be_written_is_a_failure(sink, status):
    reader, writer = os.pipe()
    os.close(reader)
    target = os.open(sink, os.O_WRONLY) if status == 2 else writer
    command = [sys.executable, "-m", "planner.cli", "today"]
    result = subprocess.run(command, stdout=target, stderr=subprocess.PIPE, text=True)
    for handle in {target, writer}:
        os.close(handle)
    assert result.returncode == status
    assert result.stderr.splitlines() == (
        ["kit-planner: Cannot write the output: No space left on device."] * (status == 2)
    )


@pytest.mark.parametrize("command", ["plan", "today"])
def test_a_line_break_in_a_name_splits_no_line(command, tmp_path, capsys):
    def printed(name):
        late = {**placed(name, on=later(-30), number=name, quantity=9), "supplier": name}
        made = project(part(name, supplier=name), orders=[late], due_date=later(15))
        (tmp_path / "job.json").write_text(project_json(made.model_copy(update={"name": name})))
        assert main([command, str(tmp_path / "job.json")]) == 0
        return capsys.readouterr().out

    assert printed("Two\nlines") == printed("Two lines")


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
@pytest.mark.parametrize("nameless_files", [True, False])
def test_a_file_keeps_its_link_and_permissions(tmp_path, monkeypatch, nameless_files):
    if not nameless_files:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    real, link, left = tmp_path / "real", tmp_path / "link", tmp_path / ".1.kit-planner-partial"
    real.touch(0o640)
    link.symlink_to(real)
    left.touch()
    os.utime(left, (time.time() - 3600,) * 2)
    write_whole(link, b"new")
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o640)
    assert sorted(tmp_path.iterdir()) == [link, real]
    with pytest.raises(FileExistsError):
        write_whole(real, b"newer", replace=False)
