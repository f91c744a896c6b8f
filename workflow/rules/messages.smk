# What a run prints: one line for each job, and at the end where the results are or what failed.

from support import console

FAILURES = console.Failures()


onstart:
    logger.addHandler(FAILURES)
    if not workflow.output_settings.verbose:
        console.print_briefly(logger, jobs=len(workflow.dag))


onsuccess:
    made = [path for job in workflow.dag.targetjobs for path in job.output]
    logger.warning(console.where_results_are(made, workflow.storage_settings))


onerror:
    # Returning would add Snakemake's own last words, which say less, below these.
    sys.exit(FAILURES.summary(log))
