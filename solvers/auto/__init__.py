"""Our own solver. One scheduler hands tasks to the operators, on several threads, beside a bound."""
