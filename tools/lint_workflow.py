"""`snakemake --lint`, but for its call for a conda environment in each rule.

The Snakefile itself imports macronets, so all rules run in the environment that has the package.
"""

import json
import subprocess
import sys

PASSED_OVER = "Specify a conda environment or container for each rule."


def main() -> int:
    command = [sys.executable, "-m", "snakemake", "--lint", "json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    try:
        linted = json.loads(done.stdout)
    except ValueError:
        print(done.stdout, done.stderr, file=sys.stderr)
        return 1
    faults = [
        f"{item['for']}: {lint['title']}"
        for item in (*linted["snakefiles"], *linted["rules"])
        for lint in item["lints"]
        if lint["title"] != PASSED_OVER
    ]
    print(*faults, f"{len(faults)} faults in the workflow", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
