# How Snakemake's workflow catalogue describes the use of this workflow.
usage:
  mandatory-flags:
    desc: >-
      No flag is needed. The Snakefile imports the package macronets, so install that first, in
      the environment that runs Snakemake: `make setup` or `conda env create` in a clone does so.
    flags: []
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
    report: true
