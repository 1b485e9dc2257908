"""Many runs: read a plan, run it through `mesa.batch_run`, store, summarise, optimise."""
