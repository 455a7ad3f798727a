import importlib

import pytest
from helpers import ROOT


@pytest.mark.parametrize("example", ["whooshee_app", "msearch_app"])
def test_a_saved_row_is_found_by_a_misspelling(example, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    module = importlib.import_module(example)
    app = module.create_app(tmp_path)
    with app.app_context():
        module.db.session.add_all(
            module.Book(author=each) for each in ("Corbin", "Korbin", "Smith")
        )
        module.db.session.commit()
    client = app.test_client()
    assert client.get("/search?q=Korbin").json == ["Korbin", "Corbin"]
    assert client.get("/search?q=Smyth").json == ["Smith"]
    assert client.get("/search?q=Jones").json == []
