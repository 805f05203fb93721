import re
import subprocess
import sys
from pathlib import Path

import pytest

from netrel import Network, load
from netrel.files import formats
from netrel.files.formats import Format, format_to_read, format_to_write


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("suffix", formats.writable_suffixes())
def test_each_format_reads_what_it_writes(suffix, tmp_path):
    net = Network("a", "b")
    net.add_cable("A", "a", "b", reliability=0.75)
    file = tmp_path / f"line{suffix.upper()}"
    format_to_write(file).write(net, file)
    assert load(file).cables["A"].chances == (0.75, 0.25)


def test_formats_that_share_a_suffix_are_told_apart_by_content(tmp_path, monkeypatch):
    other = Format("map", (".json",), "map:read", "map:write", content=re.compile(rb'"FeatureCollection"'))
    monkeypatch.setattr(formats, "FORMATS", (other, *formats.FORMATS))
    file = tmp_path / "net.json"
    file.write_text('{"type": "FeatureCollection"}')
    assert format_to_read(file) is other
    file.write_text('{"nodes": [], "edges": []}')
    assert format_to_read(file).name == format_to_write(Path("new.json")).name == "node-link JSON"


def test_a_reader_is_imported_only_for_a_file_of_its_format(tmp_path):
    (file := tmp_path / "net.dot").write_text("graph { a -- b }")
    code = "import sys, netrel; netrel.load(sys.argv[1]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, file], capture_output=True, text=True, check=True)
    modules = set(done.stdout.split())
    assert "netrel.files.graphs.dot" in modules
    assert modules.isdisjoint(
        {"netrel.files.graphs.gml", "netrel.files.model.reading", "netrel.tables.reader"}
    )
