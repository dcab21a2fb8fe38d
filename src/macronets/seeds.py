"""Seeds that depend on what is fitted, and not on when or where."""

import hashlib
import json


def derive_seed(seed: int, *key: object) -> int:
    """A 32-bit seed from the master seed and a key such as (paper, series, origin, model)."""
    text = "\x1f".join(str(part) for part in (seed, *key))
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=4).digest(), "big")


def digest(value: object) -> str:
    """A short hash of plain JSON values."""
    return hashlib.blake2b(json.dumps(value).encode(), digest_size=8).hexdigest()
