import pytest
from file_builders import xlsx


@pytest.fixture
def write(tmp_path):
    """Save text, in which " / " ends a line, or bytes, and return the path."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        if isinstance(content, str):
            content = (content.replace(" / ", "\n") + "\n").encode(encoding)
        path.write_bytes(content)
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    """Save sheets, each given by its name and its rows, and return the path."""

    def save(named=(), **sheets):
        path = tmp_path / "book.xlsx"
        path.write_bytes(xlsx(dict(named) | sheets))
        return path

    return save
