import json
import os
import re
import shlex
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from helpers import SAMPLE

from whoosh_phonetic.cli import main


def test_a_file_is_served_on_loopback_and_its_index_is_removed_after(serving, tmp_path):
    env = os.environ | {"TMPDIR": str(tmp_path)}
    with serving(SAMPLE, "--site-name", "Herbarium", env=env) as (url, process):
        assert url.startswith("http://127.0.0.1:")
        with urlopen(f"{url}reconcile") as reply:
            assert json.load(reply)["name"] == "Herbarium"
        with urlopen(f"{url}api/search?q=koleus+skotiolariaides") as reply:
            assert json.load(reply)["hits"][0]["name"] == "Coleus scutellarioides"
        assert list(tmp_path.iterdir())
    assert process.returncode == 0
    assert not list(tmp_path.iterdir())


def test_the_manuals_command_serves_from_several_processes(folder):
    pytest.importorskip("gunicorn")
    manual = (Path(__file__).parents[2] / "docs" / "serving.md").read_text("utf-8")
    (command,) = re.findall("^gunicorn .*", manual, re.MULTILINE)
    line = shlex.split(command.replace(":8000", ":0").replace("my-index", str(folder)))
    env = os.environ | {"HOME": str(folder.parent), "XDG_RUNTIME_DIR": str(folder.parent)}
    options = {"stderr": subprocess.PIPE, "text": True, "env": env, "cwd": folder.parent}
    with subprocess.Popen([sys.executable, "-m", *line], **options) as process:
        try:
            said = ""
            while said.count("Booting worker") < 2:
                said += (more := process.stderr.readline())
                assert more, said
            url = re.search(r"Listening at: (\S+)", said)[1]
            with urlopen(f"{url}/api/search?q=pasture", timeout=60) as reply:
                assert json.load(reply)["total"] == 25
        finally:
            process.terminate()


def test_a_huge_body_is_refused_before_it_is_sent(url):
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=30)) as connection:
        connection.request("POST", "/match", headers={"Content-Length": str(10**9)})
        reply = connection.getresponse()
        assert reply.status == 413
        assert b"max_body" in reply.read()


def test_a_port_in_use_is_named(folder, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", str(folder), "--port", str(port)]) == 2
    assert f"cannot listen on 127.0.0.1, port {port}" in capsys.readouterr().err


def test_an_impossible_port_is_refused(folder, capsys):
    with pytest.raises(SystemExit):
        main(["serve", str(folder), "--port", "65536"])
    assert "from 0 to 65535" in capsys.readouterr().err


@pytest.mark.parametrize("module", ["flask", "waitress"])
def test_a_missing_extra_gives_the_install_line(module):
    code = f"import sys; sys.modules[{module!r}] = None; from whoosh_phonetic.cli import main; "
    line = [sys.executable, "-c", code + "sys.exit(main(['serve', 'index']))"]
    done = subprocess.run(line, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "whoosh-phonetic[web]" in done.stderr
