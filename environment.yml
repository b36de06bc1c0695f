# conda env create -f environment.yml, from the top of the checkout.
# pip reads the remaining dependencies from pyproject.toml, and their pins from constraints.txt.
name: egoviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - .[notebooks]
