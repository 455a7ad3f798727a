"""Two results of the first release were wrong. The second corrected them, and promised so."""

import pytest

CORRECTED = {
    "test_not_removes_every_record_that_the_name_would_find": "NOT removed other species too",
    "test_a_match_is_exact_whatever_the_variety": "another variety was called exact",
}


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.name == "test_first_release.py" and item.name in CORRECTED:
            item.add_marker(pytest.mark.xfail(reason=CORRECTED[item.name], strict=True))
