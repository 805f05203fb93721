import os

import pytest

from netrel import InputError
from netrel.storage.atomic import check_writable, write_file


def test_a_write_that_fails_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="out: cannot write: No space"):
        write_file(tmp_path / "out", "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_a_write_follows_a_link_and_keeps_the_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write_file(link, "ü")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, "ü".encode(), 0o600)


@pytest.mark.parametrize("attempt", [check_writable, lambda path: write_file(path, "new")])
@pytest.mark.parametrize(
    ("name", "cause"),
    [("locked", "write-protected"), ("absent/out", "No such"), (".", "directory"), ("new/", "directory")],
)
def test_what_cannot_be_written_is_refused_and_left_alone(tmp_path, attempt, name, cause):
    (tmp_path / "locked").write_text("old")
    (tmp_path / "locked").chmod(0o444)
    with pytest.raises(InputError, match=cause):
        attempt(f"{tmp_path}/{name}")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_check_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "out")
    assert not list(tmp_path.iterdir())
