"""A damaged or full cache costs a compilation, and never a result."""

import errno
import os
import shutil
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core import event

from macronets.numerics import kernel_cache
from macronets.numerics.jit import is_compiled, kernel
from macronets.numerics.linalg import dot


@pytest.fixture(autouse=True)
def root(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    return tmp_path / "kernels"


def compilations(dtype=np.float64):
    """Use a tiny kernel as a new process would, and count how often it is compiled."""
    fresh, x = kernel(dot.__wrapped__), np.arange(4, dtype=dtype)
    with event.install_recorder("numba:compile") as recorder:
        assert [fresh(x, x), fresh(x[1:], x[1:])] == [14, 14]
    starts = [found.data["dispatcher"] for _, found in recorder.buffer if found.is_start]
    return sum(dispatcher.py_func is dot.__wrapped__ for dispatcher in starts)


def test_each_signature_is_compiled_once():
    assert not is_compiled(dot)
    assert [compilations(), compilations(np.float32)] == [1, 1]
    assert is_compiled(dot)
    assert [compilations(), compilations(np.float32)] == [0, 0]


def test_an_edit_to_imported_code_compiles_again(monkeypatch):
    compilations()
    monkeypatch.setattr(kernel_cache, "text_fingerprint", lambda module: "edited")
    assert not is_compiled(dot)
    assert compilations() == 1


def test_other_users_of_numba_keep_their_own_cache():
    before = numba.config.CACHE_LOCATOR_CLASSES
    compilations()
    assert before == numba.config.CACHE_LOCATOR_CLASSES


def empty(path):
    os.truncate(path, 0)


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def flip_a_bit(path):
    """A data file still unpickles, since the bit lies in its machine code or its bitcode."""
    data = bytearray(path.read_bytes())
    data[len(data) // 4] ^= 1
    path.write_bytes(data)


def make_a_folder(path):
    path.unlink()
    (path / "inner").mkdir(parents=True)


def make_a_file_of_its_folder(path):
    shutil.rmtree(path.parent)
    path.parent.touch()


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi", "checksum"])
@pytest.mark.parametrize(
    "damage", [empty, truncate, flip_a_bit, make_a_folder, make_a_file_of_its_folder, Path.unlink]
)
def test_a_damaged_entry_is_replaced(root, pattern, damage):
    compilations()
    (path,) = root.rglob(pattern)
    damage(path)
    assert not is_compiled(dot)
    assert [compilations(), compilations()] == [1, 0]
    assert is_compiled(dot)


def test_a_damaged_entry_that_cannot_be_removed_is_passed_over(root, monkeypatch):
    compilations()
    flip_a_bit(next(root.rglob("*.nbc")))
    monkeypatch.setattr(shutil, "rmtree", lambda path, ignore_errors: None)
    assert [compilations(), compilations()] == [1, 1]
    assert not is_compiled(dot)


def test_a_cache_that_cannot_be_made_is_done_without(root):
    root.write_text("not ours")
    assert compilations() == 1
    assert not is_compiled(dot)
    assert root.read_text() == "not ours"


@pytest.mark.skipif(os.name != "posix" or os.geteuid() == 0, reason="needs binding permissions")
@pytest.mark.parametrize(("mode", "expected"), [(0o555, [0, 1]), (0o000, [1, 1])])
def test_a_read_only_cache_is_loaded_and_an_unreadable_one_is_not(root, mode, expected):
    compilations()
    folders = [root, *(path for path in root.rglob("*") if path.is_dir())]
    for folder in reversed(folders):
        folder.chmod(mode)
    try:
        assert is_compiled(dot) == bool(mode)
        assert [compilations(), compilations(np.float32)] == expected
    finally:
        for folder in folders:
            folder.chmod(0o755)


def test_the_cache_can_be_deleted_while_a_kernel_compiles(root):
    class Deleter(event.Listener):
        def on_start(self, event):
            shutil.rmtree(root, ignore_errors=True)

        on_end = on_start

    with event.install_listener("numba:compile", Deleter()):
        assert compilations() == 1
    assert compilations() == 0


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT])
@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
def test_a_full_disk_costs_one_compilation(monkeypatch, code, suffix):
    replace = os.replace

    def until_full(source, target):
        if str(target).endswith(suffix):
            raise OSError(code, os.strerror(code))
        replace(source, target)

    with monkeypatch.context() as full:
        full.setattr(os, "replace", until_full)
        assert compilations() == 1
    assert not is_compiled(dot)
    assert [compilations(), compilations()] == [1, 0]


@pytest.mark.parametrize("size", [0, 4000])
def test_a_limit_on_the_size_of_files_costs_one_compilation(size):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        count = compilations()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert count == 1
    assert not is_compiled(dot)
    assert [compilations(), compilations()] == [1, 0]
