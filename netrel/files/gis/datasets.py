"""Read GeoPackages and Shapefiles, the latter also from a ZIP archive, through pyogrio.

GDAL, which pyogrio wraps, can also open addresses and files that refer to others. So it is only ever shown
a private copy of what `storage.text` has read, whose first bytes are those of the format expected.
"""

import io
import struct
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from types import ModuleType

from netrel.errors import InputError, LimitError, at, warn
from netrel.files.gis.layers import NO_SHAPE, Layer, from_extra
from netrel.files.gis.well_known import shape_in_wkb
from netrel.storage.text import MAX_BYTES, decoded, read_bytes

Parts = dict[str, bytes]
"""The files that make one dataset, by their suffix in lower case."""

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_HEADER_BYTES = 100
_LANGUAGE_BYTE = 29
_NO_LANGUAGE = (b"", b"\x00", b"\x57")
"""Values of that byte of a .dbf file which name no code page. The last means the writer's own."""


def read_geopackage(file: Path, encoding: str | None) -> list[Layer]:
    """The layers that have shapes. Features keep their `fid`. The text is always UTF-8."""
    parts = {".gpkg": read_bytes(file)}
    if (journal := file.with_name(f"{file.name}-wal")).is_file():  # edits saved by a GIS that is still open
        parts[".gpkg-wal"] = read_bytes(journal)
    with at(str(file)):
        if not parts[".gpkg"].startswith(b"SQLite format 3\0"):
            raise InputError("this is not a GeoPackage")
        with _opened(parts, ".gpkg", "a GeoPackage") as (pyogrio, copy):
            names = [name for name, geometry in pyogrio.list_layers(copy) if geometry]
            return [_layer(pyogrio, copy, str(file), name, layer=name) for name in names]


def read_shapefile(file: Path, encoding: str | None) -> list[Layer]:
    """The one layer in a .shp file and those beside it. Features keep their numbers, which start at 0."""
    parts = {".shp": read_bytes(file)}
    for suffix in _SHAPEFILE_PARTS[1:]:
        spellings = [suffix.upper(), suffix] if file.suffix.isupper() else [suffix, suffix.upper()]
        if beside := next(filter(Path.is_file, map(file.with_suffix, spellings)), None):
            parts[suffix] = read_bytes(beside)
    return [_shapefile(parts, str(file), "", encoding)]


def read_archive(file: Path, encoding: str | None) -> list[Layer]:
    """A layer for each Shapefile in a ZIP archive."""
    data = read_bytes(file)
    found: dict[PurePosixPath, Parts] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if _is_part(PurePosixPath(member.filename))]
            if sum(member.file_size for member in members) > MAX_BYTES:
                raise LimitError(f"{file}: unpacks to more than {MAX_BYTES // 10**6:,} MB; split it")
            for member in members:
                path = PurePosixPath(member.filename)
                found.setdefault(path.with_suffix(""), {})[path.suffix.lower()] = archive.read(member)
    except LimitError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(f"{file}: cannot unpack it: {error}") from None
    shapefiles = {path: parts for path, parts in found.items() if ".shp" in parts}
    if not shapefiles:
        raise InputError(f"{file}: the archive holds no Shapefile (.shp); unpack any other kind of file")
    are_distinct = len({path.name for path in shapefiles}) == len(shapefiles)
    return [
        _shapefile(parts, str(file), path.name if are_distinct else str(path), encoding)
        for path, parts in shapefiles.items()
    ]


def _is_part(path: PurePosixPath) -> bool:
    """macOS adds a hidden twin of each file to an archive."""
    return path.suffix.lower() in _SHAPEFILE_PARTS and not path.name.startswith("._")


def _shapefile(parts: Parts, file: str, name: str, encoding: str | None) -> Layer:
    with at(f"{file}: layer {name!r}" if name else file):
        _check_whole(parts)
        language = parts[".dbf"][_LANGUAGE_BYTE : _LANGUAGE_BYTE + 1]
        is_stated = encoding is None and (
            bool(parts.get(".cpg", b"").strip()) or language not in _NO_LANGUAGE
        )
        with _opened(parts, ".shp", "a Shapefile") as (pyogrio, copy):
            layer = _layer(pyogrio, copy, file, name, encoding=None if is_stated else "ISO-8859-1")
    layer = replace(layer, cuts_headers=True)
    return layer if is_stated else _recoded(layer, encoding)


def _check_whole(parts: Parts) -> None:
    """GDAL reads on past a damaged part, which would lose attributes or lines without a word."""
    shapes, index, table = (parts.get(suffix, b"") for suffix in (".shp", ".shx", ".dbf"))
    if not shapes.startswith(struct.pack(">i", 9994)) or len(shapes) < _HEADER_BYTES:
        raise InputError("this is not a Shapefile")
    for suffix in (".shx", ".dbf"):
        if suffix not in parts:
            raise InputError(f"a Shapefile is several files of one name, and its {suffix} is missing")
    (words,) = struct.unpack_from(">I", shapes, 24)
    if len(shapes) < 2 * words:
        raise InputError("its .shp is cut short")
    rows, start, width = struct.unpack_from("<IHH", table.ljust(12, b"\0"), 4)
    if rows != (len(index) - _HEADER_BYTES) // 8 or len(table) < start + rows * width:
        raise InputError("its .dbf or .shx is damaged, or belongs to another Shapefile")


def _recoded(layer: Layer, encoding: str | None) -> Layer:
    """A layer that was read byte for byte, with its text decoded as that of any other file."""
    cells = [cell for values in layer.columns.values() for cell in values]
    texts = list(
        {text: None for text in (*layer.columns, *cells) if isinstance(text, str) and not text.isascii()}
    )
    if not texts:
        return layer
    together = "\x1f".join(text.replace("\x1f", " ") for text in texts).encode("latin-1")
    proper: dict[object, str] = dict(
        zip(texts, decoded(together, layer.title, encoding).split("\x1f"), strict=True)
    )
    columns = {
        proper.get(header, header): [proper.get(cell, cell) for cell in values]
        for header, values in layer.columns.items()
    }
    return replace(layer, columns=columns)


@contextmanager
def _opened(parts: Parts, main: str, what: str) -> Iterator[tuple[ModuleType, Path]]:
    """pyogrio, and a copy of the dataset for it to read. Its errors become InputErrors."""
    pyogrio = from_extra("pyogrio", f"reading {what}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, data in parts.items():
            Path(folder, f"layer{suffix}").write_bytes(data)
        copy = Path(folder, f"layer{main}")
        try:
            yield pyogrio, copy
        except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError) as error:
            reason = str(error).replace(str(copy), "it").split(";")[0]
            raise InputError(f"cannot be read as {what}: {reason}") from None


def _layer(pyogrio: ModuleType, copy: Path, file: str, name: str, **options: str | None) -> Layer:
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", RuntimeWarning)  # which is how GDAL speaks of a damaged value
        about, numbers, geometries, fields = pyogrio.raw.read(
            copy, force_2d=True, return_fids=True, **options
        )
    if remarks:
        warn(f"{file}: {str(remarks[0].message).replace(str(copy), 'it')}")
    shapes = []
    for number, geometry in zip(
        numbers, geometries if geometries is not None else [None] * len(numbers), strict=True
    ):
        try:
            shapes.append(shape_in_wkb(geometry) if geometry else NO_SHAPE)
        except InputError as error:
            raise InputError(f"feature {number} of {name or 'the layer'}: {error}") from None
    columns = {}
    for header, values in zip(about["fields"], fields, strict=True):
        if values.dtype == "float32":  # widened as it is, 0.9 would become 0.8999999761581421
            values = values.astype(str).astype(float)
        columns[str(header)] = values.tolist()
    return Layer(file, name, numbers.tolist(), columns, shapes, about["crs"])
