"""Exact reliability, formulas and diagrams for cable networks.

`load` reads a `Network` from a file, and each analysis, such as `analyze`, takes one and returns a result.
`netrel.life` turns failure records into failure laws. These two are the only public import paths.

The public names are listed in `__init__.pyi`. Each loads on first use, so that a small job never waits for
SymPy, SciPy or Numba.
"""

import lazy_loader as _lazy_loader

from netrel.version import __version__ as __version__

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
__all__.remove("life")  # `from netrel import *` gives functions and classes only
