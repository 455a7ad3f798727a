from types import SimpleNamespace

import pytest

from whoosh_phonetic.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder, after writing the files given as keywords."""
    monkeypatch.chdir(tmp_path)

    def run(*args, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_bytes(
                text.encode() if isinstance(text, str) else text
            )
        status = main(list(map(str, args)))
        return SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return run
