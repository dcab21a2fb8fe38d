"""Whether a series' source has changed. The Snakefile asks at every start: keep it light."""

import hashlib

from macronets.data.cache import read_cached
from macronets.data.catalogue import catalogue, entry_of
from macronets.data.places import embedded_file, local_file
from macronets.errors import InputError
from macronets.files import StrPath


def holder(name: str, data_dir: StrPath | None) -> str:
    """Where to look for a series: a vintage without a file of its own is in its table."""
    entry = catalogue().get(name)
    return (
        entry.vintage_of if entry and entry.vintage_of and not local_file(name, data_dir) else name
    )


def source_state(name: str, data_dir: StrPath | None, cache_dir: StrPath | None) -> str:
    """A short string that changes when the catalogue entry or the file that would be used does.

    Only content counts: touching or moving a file, or downloading the same values again from the
    same address, changes nothing.
    """
    entry, name = catalogue().get(name), holder(name, data_dir)
    local = local_file(name, data_dir)
    if path := local or embedded_file(name):
        origin = "local" if local else "embedded"
        try:
            content = path.read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
    elif download := read_cached(entry_of(name), cache_dir):
        origin, content = "downloaded", f"{download.address}\0{download.csv}".encode()
    else:
        origin, content = "unavailable", b""
    if entry and entry.name != name and (own := read_cached(entry, cache_dir)):
        content += own.csv.encode()  # which stands in if the table lacks the vintage
    digest = hashlib.blake2b(repr((entry, catalogue().get(name))).encode() + content, digest_size=8)
    return f"{origin}:{digest.hexdigest()}"
