import numba
import pytest

from netrel.engine.jit import kernel


def triple(x):
    return 3 * x


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:40], flipped])
def test_a_damaged_cache_heals(tmp_path, monkeypatch, suffix, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert kernel(triple)(1) == 3
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    healing, healed = kernel(triple), kernel(triple)
    assert (healing(2), healed(3)) == (6, 9)
    assert healed.stats.cache_hits
    if suffix == "nbc":
        assert not healing.stats.cache_hits
