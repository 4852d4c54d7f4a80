"""Each case runs in a process of its own, since pytest's has threads and so never forks."""

import os
import subprocess
import sys

import pytest

from azeosynth.studies.running.processes import ONE_THREAD

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)

PRELUDE = """
import multiprocessing, os, threading
from azeosynth.studies.output.forking import side_by_side
home, both = os.getpid(), multiprocessing.get_context("fork").Barrier(2)
def meet():
    both.wait(60)
    return os.getpid()
"""


def printed(script):
    command = [sys.executable, "-c", PRELUDE + script]
    ended = subprocess.run(command, capture_output=True, text=True, env=os.environ | ONE_THREAD)
    assert not ended.stderr
    return ended.stdout.strip()


def test_jobs_run_at_once_and_come_back_in_order():
    script = """
print(len(set(side_by_side([meet, meet]))))
print(side_by_side([lambda n=n: n for n in range(300)]) == list(range(300)))
"""
    assert printed(script) == "2\nTrue"


@pytest.mark.parametrize("mishap", ["os.kill(os.getpid(), 9)", "1 / 0", "return lambda: 0"])
def test_what_a_copy_does_not_return_is_done_again(mishap):
    script = f"""
met = []
def job():
    if not met:
        met.append(meet())
    if os.getpid() != home:
        {mishap}
    return "done"
print(side_by_side([job, job]))
"""
    assert printed(script) == "['done', 'done']"


def test_an_error_reaches_the_caller_once_and_leaves_no_process():
    script = """
try:
    side_by_side([lambda: 1 / 0] * 2)
except ZeroDivisionError:
    print("caught")
try:
    os.wait()
except ChildProcessError:
    print("none left")
"""
    assert printed(script) == "caught\nnone left"


def test_a_process_with_threads_is_never_copied():
    script = """
threading.Thread(target=threading.Event().wait, daemon=True).start()
os.register_at_fork(before=lambda: print("forked"))
print(side_by_side([os.getpid] * 2) == [home, home])
"""
    assert printed(script) == "True"


def test_a_report_is_the_same_whether_its_pictures_are_drawn_by_one_process_or_several():
    script = """
from azeosynth import studies
from azeosynth.studies.report.page import page_files, render_report
forks = []
os.register_at_fork(before=lambda: forks.append(1))
document = studies.ternary_map("acetone", "chloroform", "DMSO").to_dict()
shared = page_files(document)
threading.Thread(target=threading.Event().wait, daemon=True).start()
print(bool(forks), shared == page_files(document))
print(shared["report.html"].decode().startswith(render_report(document)))
"""
    assert printed(script) == "True True\nTrue"
