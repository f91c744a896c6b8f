# The environment of requirements.txt, for conda. It names no other file, because Snakemake copies
# it elsewhere before use. A test keeps the versions equal.
name: siree
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - backports-zstd==1.9.0; python_version < '3.14'
      - certifi==2026.10.19.post1
      - click==8.5.1
      - llvmlite==0.50.0
      - matplotlib==3.11.2
      - networkx==3.6.1
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pyarrow==26.0.1
      - scipy==1.17.1
      - tqdm==4.70.2
      - jsonschema==4.26.0
      - pyyaml==6.0.5
      - snakemake[reports]==9.27.2
      - snakemake-executor-plugin-slurm==2.8.0
      - eon==2.0
      - hypothesis==6.177.1
      - igraph==1.0.0
      - import-linter==2.18
      - mypy==2.5.0
      - pytest==9.2.0
      - pytest-xdist==3.9.0
      - ruff==0.17.8
      - setuptools==84.2.1
      - snakefmt==2.1.0
      - snakemake-executor-plugin-cluster-generic==1.0.9
      - snakemake-storage-plugin-fs==1.1.3
      - types-pyyaml==6.0.12.20261217
