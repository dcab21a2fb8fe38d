"""The part of the project's README that is written from the reference run."""

from macronets.reporting import wording
from macronets.reporting.caveats import reference_folder
from macronets.reporting.claims import read_csv
from macronets.reporting.findings import summary_markdown


def readme_findings() -> str:
    """The reference's own answer to the title, a row for each study, and its picture."""
    summary = (reference_folder() / "README.md").read_text(encoding="utf-8")
    _, _, after_title = summary.partition(f"**{wording.TITLE}** ")
    findings = read_csv(reference_folder() / "findings.csv")
    parts = [
        after_title.splitlines()[0],
        wording.TERMS,
        summary_markdown(findings, "results/reference/{}/README.md"),
        f"{wording.MARK} {wording.COMPUTED} {wording.NO_PROOF}",
        f"![{wording.OVERVIEW}](results/reference/overview.png)",
    ]
    return "\n\n".join(parts)
