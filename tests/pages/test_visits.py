from types import SimpleNamespace

import pytest

from pages.widgets import visits


@pytest.mark.parametrize(
    ("address", "headers", "is_shared"),
    [
        ("127.0.0.1", {"Host": "localhost:8501"}, False),
        ("::1", {"Host": "[::1]:8501"}, False),
        ("0.0.0.0", {"Host": "localhost:8501"}, True),
        (None, {"Host": "localhost:8501"}, True),
        ("127.0.0.1", {"Host": "weighpoint.example"}, True),
        ("127.0.0.1", {"Host": "127.0.0.1:8501", "X-Forwarded-For": "192.0.2.1"}, True),
    ],
)
def test_beyond_localhost_or_behind_a_proxy_it_is_shared(monkeypatch, address, headers, is_shared):
    streamlit = SimpleNamespace(
        context=SimpleNamespace(headers=headers), get_option=lambda _: address
    )
    monkeypatch.setattr(visits, "st", streamlit)
    assert visits.is_shared() == is_shared
