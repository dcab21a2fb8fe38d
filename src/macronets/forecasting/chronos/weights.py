"""Where Chronos-2's weights are: in a user's folder, or in the cache of the Hugging Face Hub."""

from pathlib import Path

from macronets.errors import InputError
from macronets.foundation import NEEDS_EXTRA, has_extra
from macronets.offline import is_offline

MODEL = "amazon/chronos-2"
_FILES = ("config.json", "model.safetensors")
_OWN_FOLDER = "or give Chronos a folder that holds " + " and ".join(_FILES)


def folder_of(model: str) -> Path:
    """The folder of a model's weights. They are downloaded only if the cache lacks them."""
    if not has_extra():
        raise InputError(NEEDS_EXTRA)
    own = Path(model)
    if own.is_dir() or own.is_absolute():
        if not _is_complete(own):
            raise InputError(f"{model} is not a folder with {' and '.join(_FILES)}")
        return own
    if cached := _cached(model):
        return cached
    if is_offline():
        raise InputError(
            f"{model} has not been downloaded, and MACRONETS_OFFLINE or the config key offline "
            f"forbids a connection: run `hf download {model}` once, {_OWN_FOLDER}"
        )
    return _downloaded(model)


def _is_complete(folder: Path) -> bool:
    return all((folder / name).is_file() for name in _FILES)


def _snapshot(model: str, local: bool) -> Path:
    from huggingface_hub import snapshot_download

    return Path(snapshot_download(model, allow_patterns=list(_FILES), local_files_only=local))


def _cached(model: str) -> Path | None:
    try:
        folder = _snapshot(model, local=True)
    except OSError:
        return None
    except ValueError:
        raise InputError(f"{model!r} is neither a folder nor a name such as {MODEL}") from None
    return folder if _is_complete(folder) else None  # a download may have been cut short


def _downloaded(model: str) -> Path:
    failed = f"{model} could not be downloaded from the Hugging Face Hub"
    remedy = f"check the name and the connection, {_OWN_FOLDER}"
    try:
        folder = _snapshot(model, local=False)
    except Exception as error:  # the Hub's errors and its HTTP client's share no other base
        cause = str(error).partition("\n")[0]
        raise InputError(f"{failed} ({type(error).__name__}: {cause}): {remedy}") from error
    if not _is_complete(folder):
        raise InputError(f"{failed} in full: {remedy}")
    return folder
