import numpy as np
import pytest

from evplanner.arrays import distinct_rows


@pytest.mark.parametrize("count", [0, 1, 300])
def test_distinct_rows_are_those_of_numpy(count):
    rows = np.random.default_rng(count).choice([-1.5, -0.0, 0.0, 2.0, np.inf], (count, 3))
    _, first, which = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    assert [each.tolist() for each in distinct_rows(rows)] == [first.tolist(), which.ravel().tolist()]
