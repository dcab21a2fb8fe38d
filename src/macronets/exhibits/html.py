"""Self-contained pages: templates that escape all text, and pictures held in the page."""

import base64
import io
from typing import TYPE_CHECKING, Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

if TYPE_CHECKING:  # A page of finished pictures need not load matplotlib.
    from matplotlib.figure import Figure


def render(package: str, template: str, **values: Any) -> str:
    """Fill one of a package's templates, which may extend our base.html."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("macronets.exhibits")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(**values)


def picture(source: "Figure | bytes") -> str:
    """A figure, or the content of a PNG file, as the `src` of an image."""
    if not isinstance(source, bytes):
        buffer = io.BytesIO()
        source.savefig(buffer, format="png", dpi=180)
        source = buffer.getvalue()
    return "data:image/png;base64," + base64.b64encode(source).decode()
