"""A command that is told to stop leaves nothing behind."""

import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows ends a process outright")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("command", ["index big.zip --to ix", "serve big.zip --port 0"])
def test_a_signal_is_as_tidy_as_ctrl_c(tmp_path, command, name):
    number, scratch = getattr(signal, name), tmp_path / "scratch"
    scratch.mkdir()
    with zipfile.ZipFile(tmp_path / "big.zip", "w") as archive:
        rows = "".join(f"{n},Carex nigra in plot p{n}\n" for n in range(200_000))
        archive.writestr("big.csv", "id,title\n" + rows)
    with subprocess.Popen(
        [sys.executable, "-m", "whoosh_phonetic.cli", *command.split()],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        assert b"title = title" in process.stderr.readline()
        time.sleep(0.1)
        assert list(scratch.iterdir())
        process.send_signal(number)
        process.communicate(timeout=60)
    assert sorted(each.name for each in tmp_path.rglob("*")) == ["big.zip", "scratch"]
    assert process.returncode == 128 + number
