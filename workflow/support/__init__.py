"""What the rules need and Snakemake does not do. It imports nothing that Snakemake lacks."""
