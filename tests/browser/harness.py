"""A real server and a real browser, for the tests, the benchmarks and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

# CI points this at an installed wheel.
COMMAND = os.environ.get("WEIGHPOINT_COMMAND") or shutil.which(
    "weighpoint", path=Path(sys.executable).parent
)
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def chromium_path():
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _BROWSERS)), None)


def launch_chromium(playwright):
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    software_webgl = "--enable-unsafe-swiftshader"
    return playwright.chromium.launch(
        executable_path=chromium_path(), args=[*quiet, software_webgl]
    )


class Server:
    """The app in a process of its own, started in the folder that holds its studies."""

    def __init__(self, home, command=None, **variables):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.home, self._variables = home, {"WEIGHPOINT_HOME": str(home), **variables}
        self.log = home / "server.log"
        self._command = [*(command or [COMMAND, "serve", "--no-browser", "--port"]), str(self.port)]

    def __enter__(self):
        with self.log.open("a") as log:
            self._process = subprocess.Popen(
                self._command,
                cwd=self.home,
                env=os.environ | self._variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + 60
        while self._process.poll() is None and time.monotonic() < deadline:
            try:
                socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
            except OSError:
                time.sleep(0.1)
            else:
                return self
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        self._process.kill()
        self._process.wait()

    def restart(self):
        self.kill()
        self.__enter__()
