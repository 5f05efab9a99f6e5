"""`fnc run --watch`, driven as an editor and a terminal would."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from queue import Queue
from threading import Thread

import pytest

from fnc.commands.main import main

GRAMMAR = """(import scale)
$
$
<S> = %N ;
   &v(<S>) = (* scale.FACTOR (adjusted (to-number ptext(%N))))
$
$
%N = /[0-9]+/ ;
%include "parts/adjust.ag" ;
"""
ENDLESS = """(import os)
(defun adjusted (n) (os.write 1 (.encode "looping\\n")) (do () (nil)))
"""


class Watcher:
    def __init__(self, folder, *options):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "fnc", "run", "g.ag", "source.txt", "--watch", *options],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.lines = Queue()
        Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        with self.process.stdout as lines:
            for line in lines:
                self.lines.put(line)
        self.lines.put(None)

    def until(self, wanted="waiting for a save"):
        text = ""
        while wanted not in text:
            line = self.lines.get(timeout=120)
            assert line is not None, text
            text += line
        return text

    def ctrl_c(self):
        """The exit status, and whatever was still printed."""
        os.killpg(self.process.pid, signal.SIGINT)
        rest = "".join(iter(lambda: self.lines.get(timeout=120), None))
        return self.process.wait(120), rest


@pytest.fixture
def watcher(tmp_path, request):
    (tmp_path / "parts").mkdir()
    (tmp_path / "g.ag").write_text(GRAMMAR)
    (tmp_path / "parts/adjust.ag").write_text("(defun adjusted (n) (+ n 1))")
    (tmp_path / "scale.py").write_text("FACTOR = 2")
    (tmp_path / "source.txt").write_text("10")
    started = Watcher(tmp_path, *getattr(request, "param", ()))
    assert "&v = 22\n" in started.until()
    yield started
    with suppress(ProcessLookupError):
        os.killpg(started.process.pid, signal.SIGKILL)
    started.process.wait()


def save_by_rename(path, text):
    draft = path.with_name("draft")
    draft.write_text(text)
    draft.replace(path)


def test_each_save_runs_it_again(watcher, tmp_path):
    (tmp_path / "source.txt").write_text("20")
    assert "source.txt changed\n&v = 42\n" in watcher.until()
    save_by_rename(tmp_path / "parts/adjust.ag", "(defun adjusted (n) (+ n 2))")
    assert "adjust.ag changed\n&v = 44\n" in watcher.until()
    (tmp_path / "scale.py").write_text("FACTOR = 3")
    assert "scale.py changed\n&v = 66\n" in watcher.until()
    assert watcher.ctrl_c() == (130, "")


def test_it_outlasts_faults_missing_files_and_an_endless_run(watcher, tmp_path):
    later = tmp_path / "parts/later.ag"
    save_by_rename(tmp_path / "g.ag", GRAMMAR.replace("adjust.ag", "later.ag"))
    assert "can't include parts/later.ag" in watcher.until("failed")
    later.write_text("(defun adjusted (n) (- n 1)")
    assert "never closed" in watcher.until("failed")
    later.write_text(ENDLESS)
    watcher.until("looping")
    later.write_text("(defun adjusted (n) (- n 1))")
    assert "&v = 18\n" in watcher.until()
    (tmp_path / "source.txt").unlink()
    assert "can't read this file" in watcher.until("failed")
    later.write_text(ENDLESS)
    watcher.until("failed")
    (tmp_path / "source.txt").write_text("1")
    watcher.until("looping")
    assert watcher.ctrl_c() == (130, "")


@pytest.mark.parametrize("watcher", [("source.txt", "--jobs", "2")], indirect=True)
def test_a_run_that_is_stopped_takes_its_workers_with_it(watcher, tmp_path):
    (tmp_path / "parts/adjust.ag").write_text(ENDLESS)
    watcher.until("looping")
    (tmp_path / "parts/adjust.ag").write_text("(defun adjusted (n) n)")
    assert "&v = 20\n" in watcher.until()
    assert watcher.ctrl_c() == (130, "")  # a worker left behind would keep the output open


def test_standard_input_cannot_be_watched(capsys):
    assert main(["run", "g.ag", "-", "--watch"]) == 2
    assert "--watch needs files" in capsys.readouterr().err
