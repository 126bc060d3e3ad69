import gc
import os

# Two test workers share two cores.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
# As in our commands: with the large libraries loaded, frequent garbage collections are slow.
gc.set_threshold(200_000)

import numpy as np  # noqa: E402
import pytest  # noqa: E402
from hypothesis import HealthCheck, settings  # noqa: E402
from interface import RELEASES  # noqa: E402
from runs import IS_QUICK, proxcov  # noqa: E402

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", 12)),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_process_in_a_quick_run():
    """So no test needs a mark, and a new one that runs the pipeline cannot slow `make check`."""
    with pytest.MonkeyPatch.context() as patch:
        if IS_QUICK:
            patch.setattr(
                "subprocess.Popen.__init__", lambda *_, **__: pytest.skip("`make test` runs it")
            )
        yield


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def smoke_folder(tmp_path_factory):
    """The one smoke run. Its users join xdist_group("smoke"), so that one worker makes it."""
    folder = tmp_path_factory.mktemp("with space")
    proxcov("reproduce", "--preset", "smoke", "--out", "a run", "--cores", 2, cwd=folder)
    return folder / "a run"


@pytest.fixture(scope="session", autouse=True)
def kernels_keep_one_signature():
    """Numba's cache is safe for jobs that start together only with one signature per kernel."""
    from proxcov.numerics.jit import KERNELS

    yield
    assert [kernel.__name__ for kernel in KERNELS if len(kernel.signatures) > 1] == []


@pytest.fixture(params=RELEASES)
def release(request):
    """The folder with what one release stored."""
    return RELEASES[request.param]
