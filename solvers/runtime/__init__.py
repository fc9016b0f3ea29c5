"""What solvers run on: compiling with numba, the cache of compiled code, and child processes."""
