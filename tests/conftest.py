import gc
import os
from pathlib import Path

BUILD = Path(__file__).parents[1] / "build"

# Tests leave the user's own cache alone, and their workers do not fight over threads.
os.environ.setdefault("AZEOSYNTH_CACHE", str(BUILD / "cache"))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Importing IDAES makes its folders, and fails if another worker makes them in the same moment.
IDAES_DATA = BUILD / "idaes" / os.environ.get("PYTEST_XDIST_WORKER", "main")
IDAES_DATA.mkdir(parents=True, exist_ok=True)
os.environ["IDAES_DATA"] = str(IDAES_DATA)
# Commands that the tests start would otherwise compile the whole package each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# The libraries leave millions of objects, which the collector would walk again and again.
gc.set_threshold(100_000, 20, 20)
