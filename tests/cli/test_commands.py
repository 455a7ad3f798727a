import json

from helpers import SAMPLE

from whoosh_phonetic.cli import main


def test_index_then_search(tmp_path, capsys):
    assert main(["index", str(SAMPLE), "--to", str(tmp_path / "ix")]) == 0
    capsys.readouterr()
    main(["search", str(tmp_path / "ix"), "koleus skotiolariaides", "--json", "--limit", "1"])
    assert json.loads(capsys.readouterr().out)["name"] == "Coleus scutellarioides"
