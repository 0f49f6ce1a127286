"""Where the app's script, pages and samples are: inside the engine once installed from a wheel."""

from pathlib import Path

_ENGINE = Path(__file__).resolve().parent
ROOT = _ENGINE / "_bundle" if (_ENGINE / "_bundle").is_dir() else _ENGINE.parent
APP_SCRIPT = ROOT / "app.py"
SAMPLE_FOLDER = ROOT / "sample_data"
