"""Checked replications of papers on the reliability of two-component systems.

The public names are those of this module, listed in ``__init__.pyi``. Each is imported on first
use, so that a fit does not wait for pandas, pyplot or Jupyter.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
