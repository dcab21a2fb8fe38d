"""Write config/signatures.csv and config/spans.csv: write_signatures.py [DATA_DIR]."""

import sys

import pandas as pd

from macronets.data.catalogue import catalogue
from macronets.data.signatures import signature
from macronets.data.sources import find_all
from macronets.files import write_text
from macronets.locations import workflow_root

lines = ["series,block,value"]
spans = ["series,first,last"]
for name, found in find_all(catalogue(), *sys.argv[1:2]).items():
    if isinstance(found.series, pd.Series):
        numbers = signature(found.series, catalogue()[name].kind)
        lines += [f"{name},{block},{number:.1f}" for block, number in numbers.items()]
        if numbers:
            dates = found.series.dropna().index
            spans.append(f"{name},{dates[0]},{dates[-1]}")
write_text(workflow_root() / "config/signatures.csv", "\n".join(lines) + "\n")
write_text(workflow_root() / "config/spans.csv", "\n".join(spans) + "\n")
