# `snakemake --lint` requires every rule to name an environment. Jobs always use the Python that runs
# Snakemake, so --sdm conda is never needed. Conda users can make that Python from this file:
#   conda env create -n iabp -f workflow/environment.yaml && conda run -n iabp pip install .
channels: [conda-forge]
dependencies:
  - python >=3.11
  - pip
