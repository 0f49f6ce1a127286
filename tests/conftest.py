import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

import pytest
from hypothesis import HealthCheck, Phase, settings

# Seeded and quick. `--hypothesis-profile thorough` tries many fresh instances instead.
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough",
    settings.get_profile("quick"),
    derandomize=False,
    max_examples=400,
    phases=[Phase.generate],
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own studies."""
    monkeypatch.setenv("WEIGHPOINT_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def solver_gives_up(monkeypatch):
    """Call it with N, and HiGHS does nothing from its N+1-th solve on."""
    import highspy

    real = highspy.Highs

    def after(solves):
        left = [solves]

        class GivingUp(real):
            def run(self):
                left[0] -= 1
                if left[0] >= 0:
                    return super().run()
                self.clearSolver()
                return highspy.HighsStatus.kError

        monkeypatch.setattr(highspy, "Highs", GivingUp)

    return after
