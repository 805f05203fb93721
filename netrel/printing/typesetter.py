"""Run Typst on a source and its pictures, with the fonts that are at hand."""

import importlib.util
import shutil
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Literal

from netrel.errors import listing, warn

if TYPE_CHECKING:
    import typst

FONT = "DejaVu Sans"
_FONT_FILES = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")
_PIXELS_PER_INCH = 180


def literal(text: str) -> str:
    r"""A Typst string, in which no character has a meaning.

    >>> print(literal('#a "$b$" \\'))
    "#a \"$b$\" \\"
    """
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


@dataclass(frozen=True)
class Typesetter:
    _fonts: "typst.Fonts"

    def pdf(self, source: str, pictures: Mapping[str, str]) -> bytes:
        return self._compile({"main.typ": source, **pictures}, "pdf")

    def png(self, svg: str, size: complex, ppi: float = _PIXELS_PER_INCH) -> bytes:
        source = (
            f"#set page(width: {size.real:.2f}pt, height: {size.imag:.2f}pt, margin: 0pt)\n"
            f'#set text(font: "{FONT}")\n'
            '#place(image("picture.svg", width: 100%, height: 100%, fit: "contain"))'
        )
        return self._compile({"main.typ": source, "picture.svg": svg}, "png", ppi)

    def _compile(
        self, files: Mapping[str, str], format: Literal["pdf", "png"], ppi: float | None = None
    ) -> bytes:
        import typst

        spelled = {ord(char): f"[U+{ord(char):04X}]" for char in self._without_glyph(files.values())}
        if spelled:
            warn(
                f"no font on this machine has {listing(list(map(chr, spelled)))}, so each is printed as its "
                f"code, such as {next(iter(spelled.values()))}; install a font that has them, such as Noto"
            )
            files = {name: text.translate(spelled) for name, text in files.items()}
        encoded = {name: text.encode() for name, text in files.items()}
        # The library's type hints omit the mapping of files that it takes.
        return typst.compile(encoded, font_paths=self._fonts, format=format, ppi=ppi)  # type: ignore[call-overload]

    def _without_glyph(self, texts: Iterable[str]) -> list[str]:
        from fontTools.ttLib import TTFont, TTLibError

        used = set[str]().union(*texts)
        missing = {char for char in used if not char.isascii() and unicodedata.category(char) != "Cf"}
        for font in sorted(self._fonts.fonts(), key=lambda own: own.family != FONT):
            if missing and font.path:
                try:
                    with TTFont(font.path, fontNumber=font.index, lazy=True) as opened:
                        opened.setGlyphOrder([str(glyph) for glyph in range(opened["maxp"].numGlyphs)])
                        codes = opened.getBestCmap() or {}
                except (TTLibError, KeyError, OSError):  # a damaged font prints nothing
                    continue
                missing = {char for char in missing if ord(char) not in codes}
        return sorted(missing)


@contextmanager
def typesetter() -> Iterator[Typesetter]:
    """With the machine's fonts, and with the DejaVu Sans that Matplotlib brings to every machine."""
    import typst

    package = importlib.util.find_spec("matplotlib")
    assert package and package.origin
    with TemporaryDirectory() as folder:
        # Typst takes whole folders, and Matplotlib's also has a font that shows every character as a box.
        for name in _FONT_FILES:
            if (file := Path(package.origin).parent / "mpl-data/fonts/ttf" / name).exists():
                shutil.copy(file, folder)
        yield Typesetter(typst.Fonts(font_paths=[folder]))
