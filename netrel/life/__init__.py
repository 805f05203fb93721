"""Life data: from failure records to the failure laws that networks use. Knows nothing of graphs.

A *life* is the age at which an item failed. A *survivor* still worked when it was last seen, so its life is
known only to be longer (it is right-censored). An item's *entry* is the age from which it was watched.

The public names are listed in `__init__.pyi`, and each loads on first use. No module here may share a name
with one of them: importing it would take the function's place.
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
