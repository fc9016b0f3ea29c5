"""The ways to improve a plan. Each takes a task, and `solvers.auto` chooses among them."""
