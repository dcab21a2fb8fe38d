"""Fill numba's cache for one paper."""

import time

from macronets.files import write_text
from macronets.replication.plan import resolve


def compile_kernels(warm_up: str, flag: str) -> None:
    """Call the paper's warm-up function, and note the processor seconds that it took."""
    function = resolve(warm_up) if warm_up else lambda: None
    start = time.process_time()
    function()
    write_text(flag, f"{time.process_time() - start:.1f}\n")
