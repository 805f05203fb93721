import pytest

import netrel


@pytest.fixture
def load(tmp_path):
    def loaded(suffix, content, **options):
        file = tmp_path / f"g.{suffix}"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return netrel.load(file, **options)

    return loaded
