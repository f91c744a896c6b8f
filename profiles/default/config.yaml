# Snakemake applies this to every run.
keep-going: true # one failed download does not stop the rest
rerun-incomplete: true # what a killed job left behind is made again
quiet: [host] # leaves out the command line, which may hold a mirror's password
scheduler: greedy # every job takes one core, so there is nothing to optimise
