"""Write the README's findings from results/reference/claims.csv."""

import re

from macronets.locations import workflow_root
from macronets.reporting.findings import findings_markdown, reference_claims

if __name__ == "__main__":
    readme = workflow_root() / "README.md"
    findings = findings_markdown(reference_claims(), "docs/papers/{}.md")
    between = r"(?s)(?<=<!-- findings -->\n).*(?=<!-- end of findings -->)"
    text = re.sub(between, lambda _: f"{findings}\n", readme.read_text(encoding="utf-8"))
    readme.write_text(text, encoding="utf-8")
