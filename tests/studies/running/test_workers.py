import subprocess
import sys
from concurrent.futures import Future

import pytest

from azeosynth.studies.running.sharing import shared_map
from azeosynth.studies.running.workers import Failure, Workers
from azeosynth.thermo.errors import InputError


def test_a_crash_or_an_error_costs_only_its_own_task():
    tasks = ["1 + 1", "__import__('os')._exit(3)", "1 / 0", "2 + 2", "3 + 3"]
    with Workers(2) as pool:
        values = dict(pool._map(lambda code: eval(code), tasks))
    assert [values[position] for position in (0, 3, 4)] == [2, 4, 6]
    assert "crashed" in values[1].reason
    assert "ZeroDivisionError" in values[2].reason


def test_a_task_that_hangs_is_stopped():
    with Workers(2) as pool:
        [(_, value)] = pool._map(lambda s: __import__("time").sleep(s), [600], time_limit=0.1)
    assert "time limit" in value.reason


def test_one_worker_stays_in_this_process():
    seen = []
    assert list(Workers(1)._map(seen.append, "ab")) == [(0, None), (1, None)]
    assert seen == ["a", "b"]
    assert isinstance(next(Workers(1)._map(int, "x"))[1], Failure)
    with pytest.raises(InputError, match="workers"):
        Workers(0)


def test_a_script_needs_no_main_guard_and_workers_keep_off_its_output(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import os\n"
        "from azeosynth.studies.running.workers import Workers\n"
        "def task(name):\n"
        "    print('noise', flush=True)\n"
        "    return os.environ[name]\n"
        "with Workers(2) as pool:\n"
        "    print(list(pool._map(task, ['OPENBLAS_NUM_THREADS'])))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("[(0, '1')]\n", "noise\n")


class _Helper:
    """An executor that answers at once, never, or with an error."""

    def __init__(self, manner):
        self.manner, self.lent = manner, []

    def submit(self, function, *arguments):
        future, batch = Future(), arguments[-1]
        self.lent += batch
        if self.manner == "works" or not batch:
            future.set_result(function(*arguments))
        elif self.manner == "fails":
            future.set_exception(RuntimeError("its process died"))
        return future


@pytest.mark.parametrize("manner", ["works", "hangs", "fails"])
@pytest.mark.parametrize("count", [0, 5, 17, 40, 101])
def test_shared_calls_come_back_whole_and_in_order_whatever_a_helper_does(manner, count):
    called, helpers = [], [_Helper(manner), _Helper("works")]

    def square(number):
        called.append(number)
        return number**2

    assert shared_map(square, range(count), helpers) == [n**2 for n in range(count)]
    assert sorted(called) == list(range(count))
    assert bool(helpers[0].lent) == (count > 16)


def test_chores_are_done_once_and_only_while_the_last_tasks_run():
    class Quick:
        label = "quick"

        def solve(self):
            return {"status": "done"}

    done = []
    with Workers(2) as pool:
        pool._chores.append(lambda: done.append("chore"))
        pool._gather("First", [Quick(), Quick()], 60, False)
        assert not done
        assert len(pool._gather("Last", [Quick()] * 3, 60, False, last=True)) == 3
    assert done == ["chore"]
