"""Long counts, other threads and processes, and the command."""

import io
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import types
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import thincount

# It would take centuries.
ENDLESS = {"pattern": "petersen", "host": "gnp:400:0.5:1", "method": "search", "threads": 1}
# No test waits this long unless it fails.
PATIENCE = 120


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=PATIENCE, **options)


def hexagons(vertices):
    """Enough work for the pool's threads."""
    return thincount.count("cycle:6", nx.complete_graph(vertices), method="search", threads=2)


@pytest.mark.parametrize(
    "call",
    [
        f"thincount.count(**{ENDLESS}, progress=ready)",
        "os.mkfifo('pipe'); thincount.count('triangle', 'pipe', progress=ready)",
        "import numpy; a = numpy.arange(9 * 10**6).reshape(3000, -1) ** 2; thincount.matmul(a, a, progress=ready)",
    ],
    ids=["counting", "waiting for input", "multiplying"],
)
def test_ctrl_c_stops_a_call_and_the_next_one_works(call):
    script = f"""
import os, signal, thincount
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits it as ignored.
ready = lambda done: print(flush=True)
try:
    {call}
except KeyboardInterrupt:
    print("stopped", thincount.count("cycle:5", "petersen"))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE)[0].strip() == "stopped 12"
            assert child.returncode == 0
        finally:
            child.kill()


def test_a_time_limit_stops_the_work_too():
    with pytest.raises(TimeoutError, match=r"time limit of 0\.2 s"):
        thincount.count(**ENDLESS, timeout="200ms")

    def is_idle():
        before = time.process_time()
        time.sleep(0.2)
        return time.process_time() - before < 0.002

    assert any(is_idle() for _ in range(100))


def test_other_threads_count_while_a_long_count_runs():
    has_begun, may_end = threading.Event(), threading.Event()

    def progress(_):
        has_begun.set()
        if may_end.is_set():
            raise InterruptedError

    with ThreadPoolExecutor(3) as threads:
        long = threads.submit(thincount.count, **ENDLESS, progress=progress, timeout=PATIENCE)
        has_begun.wait(PATIENCE)
        assert list(threads.map(hexagons, range(6, 12))) == [60 * math.comb(n, 6) for n in range(6, 12)]
        may_end.set()
        assert isinstance(long.exception(), InterruptedError)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_pool_of_processes_works_after_the_parent_has_counted(start):
    assert hexagons(30) == 60 * math.comb(30, 6)
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map_async(hexagons, [29, 30]).get(PATIENCE) == [60 * math.comb(n, 6) for n in (29, 30)]
        assert pool.apply_async(thincount.count, ("cycle:5", thincount.Graph("c60"))).get(PATIENCE) == 12
        with pytest.raises(thincount.LimitError):
            pool.apply_async(thincount.count, ("star:200", "c60")).get(PATIENCE)


class Terminal(io.StringIO):
    def isatty(self):
        return True


Notebook = types.new_class("OutStream", (io.StringIO,), exec_body=lambda body: body.update(__module__="ipykernel.io"))


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"),
    [(Terminal, None, True), (Notebook, None, True), (io.StringIO, None, False), (Terminal, False, False)],
)
def test_progress_is_shown_to_one_who_watches(stream, progress, is_shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    with pytest.raises(TimeoutError):
        thincount.count(**ENDLESS, progress=progress, timeout=1.5)
    assert ("counting" in sys.stderr.getvalue()) == is_shown
    assert sys.stderr.getvalue().endswith("  \r") == is_shown


def test_a_long_count_is_announced():
    with pytest.raises(RuntimeWarning, match=r"will take|may take long"):
        thincount.count(**ENDLESS)


def test_a_checkpoint_outlasts_a_stop():
    def stop_midway(done):
        if done > 0:
            raise InterruptedError

    options = {"method": "search", "checkpoint": "work", "threads": 1}
    with pytest.raises(InterruptedError):
        thincount.count("bipartite:3x3", "complete:42", progress=stop_midway, **options)
    saved = Path("work").read_bytes()
    with pytest.raises(ValueError, match="another"):
        thincount.count("bipartite:3x3", "complete:41", **options)
    assert Path("work").read_bytes() == saved
    assert thincount.count("bipartite:3x3", "complete:42", **options) == 10 * math.comb(42, 6)


def test_shares_merge_here_and_on_the_command_line():
    question = (thincount.spectrum, "cycle", nx.petersen_graph(), [5, 6])
    assert thincount.share(*question, shard=(0, 2), out="shares") == Path("shares/0-of-2.share")
    with pytest.raises(ValueError, match="1/2 is missing"):
        thincount.merge(*question, out="shares")
    thincount.share(*question, shard="1/2", out=Path("shares"))
    assert thincount.merge(*question, out="shares") == {5: 12, 6: 10}
    assert python("-m", "thincount", "merge", "shares").stdout == "cycle:5\t12\ncycle:6\t10\n"
    with pytest.raises(ValueError, match="another input"):
        thincount.merge(*question, induced=True, out="shares")


def test_shares_of_sets_agree_whatever_the_order_of_hashes():
    question = "thincount.packings, 2, {frozenset(pair) for pair in zip('abcdefg', 'bcdefgh')}, out='shares'"
    for rank in "01":
        ranks = {"OMPI_COMM_WORLD_RANK": rank, "OMPI_COMM_WORLD_SIZE": "2", "PYTHONHASHSEED": rank}
        python("-c", f"import thincount; thincount.share({question}, shard='auto')", env=os.environ | ranks, check=True)
    assert python("-c", f"import thincount; print(thincount.merge({question}))").stdout == "15\n"


def test_the_command_is_included():
    done = python("-m", "thincount", "count", "triangle", "-", "--quiet", input="a b\nb c\nc a\n")
    assert (done.stdout, done.stderr, done.returncode) == ("1\n", "", 0)
    refused = python("-m", "thincount", "count", "triangle")
    assert (refused.returncode, "Usage: thincount count" in refused.stderr) == (2, True)


def test_no_other_library_is_imported():
    script = "import sys, thincount; print(thincount.count('wedge', [(1, 2), (2, 3)]), *sys.modules)"
    count, *modules = python("-c", script).stdout.split()
    assert count == "1"
    assert not {"numpy", "scipy", "pandas", "networkx", "typing_extensions"} & set(modules)
