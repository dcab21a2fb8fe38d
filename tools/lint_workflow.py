"""`snakemake --lint`, but for its call for a conda environment in each rule.

The Snakefile itself imports macronets, so all rules run in the environment that has the package.
"""

import re
import subprocess
import sys

PASSED_OVER = "Specify a conda environment or container for each rule."


def main() -> int:
    command = [sys.executable, "-m", "snakemake", "--lint"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    printed = done.stdout + done.stderr
    titles = set(re.findall(r"(?m)^ +\* (.*):$", printed))
    if done.returncode and titles != {PASSED_OVER}:
        print(printed, f"To mend: {sorted(titles - {PASSED_OVER})}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
