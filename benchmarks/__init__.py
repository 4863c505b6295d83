"""Run one as `python -m benchmarks.NAME [CORPUS]`, on a machine that is doing nothing else."""
