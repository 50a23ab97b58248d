"""Copy a notebook's first figure to a file, for the README: first_figure.py NOTEBOOK PNG."""

import base64
import json
import sys
from pathlib import Path

if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    cells = json.loads(source.read_text(encoding="utf-8"))["cells"]
    outputs = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    target.write_bytes(base64.b64decode(next(o["image/png"] for o in outputs if "image/png" in o)))
