"""What HiGHS's answers are taken to prove."""

import pytest

from solvers.exact.programme import Programme


@pytest.mark.parametrize(
    ("factor", "least", "has_values", "proven"),
    [
        pytest.param(1.0, 1, True, True, id="optimal"),
        pytest.param(1.0, 2, False, True, id="infeasible"),
        # x = 1 holds the row, but HiGHS refuses a factor of 1e15 or more.
        pytest.param(1e16, 1, False, False, id="model error"),
    ],
)
def test_a_model_that_highs_refuses_is_not_proven_impossible(factor, least, has_values, proven):
    programme = Programme()
    programme.require(1, (0, programme.variables(1, cost=1, whole=True), factor), low=least)
    answer = programme.solve(seconds=10, nodes=None)
    assert (answer.values is not None, answer.proven) == (has_values, proven)
