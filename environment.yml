name: macronets
channels:
  - conda-forge
dependencies:
  - python=3.11 # tested, and installs without a C compiler: see docs/install.md
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
