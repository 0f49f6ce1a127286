import socket

import pytest
from streamlit import net_util
from streamlit.web import cli
from streamlit.web.server.server_util import is_url_from_allowed_origins

from engine.cli import serve


@pytest.fixture
def launched(monkeypatch):
    flags = []
    monkeypatch.setattr(cli, "main", lambda words, **_: flags.extend(words))
    monkeypatch.setattr(serve, "_announce", lambda *_: None)
    return flags


def test_alone_it_serves_privately_and_quietly(run, launched):
    assert run().code == 0
    assert {
        "--server.address=127.0.0.1",
        "--browser.gatherUsageStats=false",
        "--server.showEmailPrompt=false",
    } <= set(launched)


def test_a_page_from_elsewhere_makes_it_ask_no_other_host(run, launched, monkeypatch):
    asked = []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("a web service"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: asked.append("a name server"))
    run()
    assert (is_url_from_allowed_origins("http://elsewhere.invalid"), asked) == (False, [])


def test_a_host_is_passed_on(run, launched):
    run("serve", "--host", "localhost", "--no-browser")
    assert "--server.address=localhost" in launched


def test_a_port_in_use_is_refused(run, launched):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert (result.code, launched) == (2, [])
    assert "in use" in result.err
