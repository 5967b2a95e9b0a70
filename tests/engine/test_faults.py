"""Nothing is lost or half-written when the machine lets us down."""

import errno
import os
import subprocess
import sys

import pytest

from smgse_engine import Corpus, Example, SmgseError, load_corpus, save_corpus
from smgse_engine.parallel import mapped, process_pool

OLD, NEW = (Corpus(examples=(Example.of(id, ["1+2", "3"]),) * count) for id, count in (("old", 1), ("new", 500)))
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, limits and permissions")


@pytest.fixture
def saved(tmp_path):
    save_corpus(OLD, tmp_path / "work.json")
    return tmp_path / "work.json"


def save_in_a_process(path, preparation):
    code = f"""
import os, resource, signal, sys
from smgse_engine import Corpus, Example, save_corpus
corpus = Corpus(examples=(Example.of("new", ["1+2", "3"]),) * 500)
{preparation}
save_corpus(corpus, sys.argv[1])"""
    return subprocess.run([sys.executable, "-B", "-c", code, path], capture_output=True, text=True)


@posix
@pytest.mark.parametrize("moment", ["fsync", "replace"])
def test_a_kill_during_a_save(saved, moment):
    assert save_in_a_process(saved, f"os.{moment} = lambda *_: os.kill(os.getpid(), signal.SIGKILL)").returncode == -9
    assert load_corpus(saved) == OLD


@posix
def test_a_write_that_runs_out_of_room_halfway(saved):
    run = save_in_a_process(saved, "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))")
    assert "Nothing was changed" in run.stderr
    assert load_corpus(saved) == OLD and os.listdir(saved.parent) == ["work.json"]


def test_a_full_disk_that_shows_only_at_the_flush(saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SmgseError, match="No space left"):
        save_corpus(NEW, saved)
    assert load_corpus(saved) == OLD and os.listdir(saved.parent) == ["work.json"]


@posix
def test_a_read_only_folder(saved):
    saved.chmod(0o666)
    saved.parent.chmod(0o555)
    # Permissions do not bind root, so the process gives that up.
    run = save_in_a_process(saved, "os.geteuid() or os.seteuid(65534)")
    saved.parent.chmod(0o755)
    assert "Permission denied" in run.stderr and load_corpus(saved) == OLD


@posix
def test_saving_keeps_a_link_and_the_permissions(saved):
    saved.chmod(0o640)
    (link := saved.with_name("link.json")).symlink_to(saved)
    save_corpus(NEW, link)
    assert link.is_symlink() and load_corpus(saved) == NEW and saved.stat().st_mode & 0o777 == 0o640


def test_a_worker_that_dies():
    with process_pool(1) as pool, pytest.raises(SmgseError, match="worker process stopped"):
        list(mapped(os._exit, [1], pool))
