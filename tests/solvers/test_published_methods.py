import threading
from types import SimpleNamespace

import numpy as np
import pytest

from evplanner import InputError, open_study
from solvers import solve
from solvers.published import ga, ga_adaptive, ga_density, irdpso, moalo, mopso, nsga2, nsga2_chaos, rdpso, spea2
from solvers.published.population import operators, pareto
from solvers.published.population.population import Population
from solvers.registry import SOLVERS
from tests.builders import study_of
from tests.solvers.test_population_scoring import LINE, Coordinates, Services, encoding_of

OWN_STUDY = {
    "spea2": "three-objectives",
    **dict.fromkeys(("nsga2", "nsga2-chaos", "mopso", "moalo"), "fast-and-slow"),
    **dict.fromkeys(("rdpso", "irdpso"), "free-placement"),
    "ga": "charge-and-swap",
    "ga-density": "connected-range",
    "ga-adaptive": "charge-and-swap",
}
FOR_FRONTS = list(OWN_STUDY)[:5]
SMALL = {"population": 20}


def population_of(figures, shortfall=None):
    figures = np.array(figures, dtype=float).reshape(len(figures), -1)
    shortfall = np.zeros(len(figures)) if shortfall is None else np.array(shortfall, dtype=float)
    return Population(np.arange(len(figures))[:, None], figures, shortfall, figures[:, 0], np.zeros(len(figures)))


def plans_of(outcome):
    return [plan.evaluation.plan.stations for plan in outcome.plans]


def test_all_ten_are_on_offer():
    assert list(SOLVERS)[2:] == list(OWN_STUDY)


@pytest.mark.parametrize(
    ("name", "sample"), [*OWN_STUDY.items(), *((one, "three-objectives") for one in FOR_FRONTS[1:])]
)
@pytest.mark.slow
def test_forty_iterations_give_feasible_plans(name, sample):
    outcome = solve(open_study(sample), name, iterations=40)
    assert outcome.plans
    assert all(plan.evaluation.feasible for plan in outcome.plans)
    assert outcome.iterations == 40
    assert outcome.history[-1].best == pytest.approx(min(plan.metrics["total_cost"] for plan in outcome.plans))


@pytest.mark.parametrize("name", OWN_STUDY)
def test_a_seed_repeats_and_another_differs(name):
    study = open_study("riverside")
    first, again, other = (solve(study, name, seed=seed, iterations=5, parameters=SMALL) for seed in (3, 3, 4))
    assert first.plans
    assert other.plans
    assert plans_of(first) == plans_of(again) != plans_of(other)


@pytest.mark.parametrize("name", OWN_STUDY)
def test_with_nothing_feasible_the_nearest_miss_comes_back(name):
    study = study_of({"station_vehicles_min": 22, "station_vehicles_max": 28}, demand=LINE)
    outcome = solve(study, name, iterations=5, parameters=SMALL)
    assert not outcome.plans
    assert not outcome.impossible
    assert {each.limit[:16] for each in outcome.nearest_miss.violations} == {"station_vehicles"}


@pytest.mark.parametrize("name", FOR_FRONTS)
def test_a_constant_objective_and_few_plans_leave_no_nan_and_no_twins(name):
    chargers = "name,kw,price,min,max | fast,120,30,2,2"
    study = study_of({"objectives": "fees, stations, mean_distance"}, demand=LINE, chargers=chargers)
    outcome = solve(study, name, iterations=30, parameters={"population": 60})
    assert sorted(plan.metrics["stations"] for plan in outcome.plans) == [1, 2, 3, 4, 5]
    assert outcome.history
    assert all(len(np.unique(step.front, axis=0)) == len(step.front) for step in outcome.history)
    assert outcome.weights["fees"] == 0


def test_a_method_for_one_objective_takes_total_cost_and_says_so():
    outcome = solve(open_study("three-objectives"), "ga", iterations=3)
    assert outcome.study.settings.objectives == ("total_cost",)
    assert ["objectives", "total_cost"] in [row[:2] for row in outcome.study.tables["Settings"].rows]
    assert "takes one objective" in outcome.notes[0]


@pytest.mark.parametrize("objective", ["profit", "coverage", "mean_wait", "lost_share"])
def test_the_roulette_takes_any_objective(objective):
    study = study_of({"objectives": objective, "cover_radius": 1}, demand=LINE)
    best = solve(study, "exact").plans[0].metrics[objective]
    assert solve(study, "ga-adaptive", iterations=20).plans[0].metrics[objective] == pytest.approx(best, abs=1e-9)


def test_a_method_that_does_not_fit_says_why_before_the_run():
    study = study_of(demand="id,vehicles | a,5", sites="id | s", distances="demand,site,km | a,s,1")
    with pytest.raises(InputError, match=r"irdpso cannot take this study: .* no coordinates"):
        solve(study, "irdpso")


def test_parameters_can_be_changed_and_a_typo_is_caught():
    study = open_study("three-objectives")
    outcome = solve(study, "spea2", parameters={"archive": "2", "generations": 7})
    assert outcome.iterations == 7
    assert outcome.budget == "no set budget, archive = 2, generations = 7"
    assert 2 <= len(outcome.plans) <= 3
    with pytest.raises(InputError, match="Did you mean archive"):
        solve(study, "spea2", parameters={"archiv": 2})
    with pytest.raises(InputError, match="from 0 to 1"):
        solve(study, "spea2", parameters={"mutation": 8})


def test_stop_keeps_the_plans_so_far():
    stop = threading.Event()
    outcome = solve(open_study("riverside"), "nsga2", iterations=10**6, stop=stop, progress=lambda _: stop.set())
    assert outcome.stopped
    assert outcome.plans
    assert outcome.iterations <= 1


def test_sorting_puts_the_feasible_first_and_duplicates_last():
    population = population_of([[1, 3], [2, 2], [3, 3], [0, 0], [0, 0.5], [2, 2]], [0, 0, 0, 2, 1, 0])
    assert pareto.ranks(population).tolist() == [0, 0, 1, 3, 2, 4]
    assert nsga2.survivors(population, 5).genes.ravel().tolist() == [0, 1, 2, 4, 3]


def test_crowding_by_hand():
    figures = np.array([[0, 10, 7], [1, 6, 7], [5, 4, 7], [10, 0, 7]], dtype=float)
    assert pareto.crowding_distance(figures) == pytest.approx([np.inf, 0.5 + 0.6, 0.9 + 0.6, np.inf])


def test_spea2_fitness_by_hand():
    # 0 beats 2 and 3; 1 beats 3; 2 beats 3. Scaled, they lie at (0, ¼), (¾, 0), (¼, ½) and (1, 1).
    pool = population_of([[0, 1], [3, 0], [1, 2], [4, 4]])
    nearest = np.sqrt([2, 8, 2, 13]) / 4
    assert spea2.fitness(pool, spea2.distances(pool.objectives), 1) == pytest.approx([0, 0, 2, 4] + 1 / (nearest + 2))


def test_spea2_truncation_breaks_a_tie_by_the_second_neighbour_and_keeps_the_ends():
    apart = spea2.distances(np.array([[place, -place] for place in (0.0, 5, 6, 8, 16)]))
    assert spea2.truncated(apart, 4).tolist() == [0, 1, 3, 4]
    assert spea2.truncated(apart, 3).tolist() == [0, 3, 4]
    assert spea2.truncated(apart, 2).tolist() == [0, 4]


def test_wangs_operators():
    rng = np.random.default_rng(1)
    start = nsga2_chaos.logistic_start(rng, 4, 3, chaos=4)
    assert start[1:] == pytest.approx(4 * start[:-1] * (1 - start[:-1]))
    one, other = rng.uniform(0.4, 0.6, (2, 50, 20))
    blended, spread = nsga2_chaos.arithmetic(rng, one, other), nsga2.simulated_binary(rng, 20, one, other)
    assert sum(blended) == pytest.approx(one + other)
    assert sum(spread) == pytest.approx(one + other)
    assert ((blended[0] - one) * (blended[0] - other) < 0).all()
    assert np.std((blended[0] - other) / (one - other)) == pytest.approx(12**-0.5, rel=0.05)
    assert 0.2 < ((spread[0] - one) * (spread[0] - other) > 0).mean() < 0.3


def test_polynomial_mutation_has_debs_spread():
    moved = operators.mutate_polynomially(np.random.default_rng(1), np.full((400, 400), 0.5), 0.1, 20) - 0.5
    assert (moved != 0).mean() == pytest.approx(0.1, rel=0.03)
    assert np.abs(moved[moved != 0]).mean() == pytest.approx(1 / 22, rel=0.03)
    assert (moved[moved != 0] > 0).mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("method", [nsga2, nsga2_chaos, mopso, moalo])
def test_a_known_front_is_found(method):
    def score(genes):
        off = ((genes[:, 1:] - 0.3) ** 2).sum(axis=1)
        figures = np.column_stack([genes[:, 0] + off, 1 - genes[:, 0] + off])
        return Population(genes, figures, np.zeros(len(genes)), off, off)

    clock = SimpleNamespace(used=0.0)
    run = method.evolve(SimpleNamespace(size=4, score=score), np.random.default_rng(1), method.Parameters(40), clock)
    for step in range(80):
        clock.used, front = step / 80, next(run)
    assert np.median(front.cost) < 0.01
    assert np.ptp(front.objectives[:, 0]) > 0.7


def test_an_ant_lions_trap_narrows():
    assert [moalo.trap_width(used) for used in (0.05, 0.2, 0.6, 1)] == pytest.approx([1, 1 / 20, 1 / 600, 1e-6])


def test_only_irdpso_is_still_when_every_particle_is_at_its_best_and_nothing_drifts():
    for method, moves in ((rdpso, True), (irdpso, False)):
        encoding = encoding_of(Coordinates, open_study("free-placement"))
        run = method.evolve(encoding, encoding.rng, method.Parameters(drift=0), SimpleNamespace(used=0))
        assert (not np.array_equal(next(run).genes, next(run).genes, equal_nan=True)) == moves


def test_the_odds_of_the_roulettes():
    population = population_of([100, 200, 200, 50], [0, 0, 0, 1])
    assert ga.reciprocal_fitness(population) == pytest.approx([1, 0.5, 0.5, 0])
    assert ga_density.fitness(population) == pytest.approx([110, 10, 10, 0])
    assert ga_density.selection_odds(np.array([6.0, 2, 2, 0]), 0.02) == pytest.approx([0.6 * 4, 0.2 * 2, 0.2 * 2, 0])


def test_zhangs_rates_follow_the_spread_of_fitness():
    assert ga_adaptive.adapted_rates(np.array([1.0, 1, 0]), 10) == ga.Rates(0.5, 0.5)
    assert ga_adaptive.adapted_rates(np.array([1.0, 0.8]), 10).mutation == pytest.approx(1 / (1 + np.e))


def test_a_shared_station_and_its_area_cross_over_whole():
    encoding = encoding_of(Services, study_of(demand=LINE))
    label = ga_adaptive.clusters(encoding, np.array([[0, 1, 0, 0, 1], [0, 1, 0, 1, 0]]), np.array([2.0, 1.0]))
    assert label[0] == label[1] == label[2] != label[3] != label[4]
    children, _ = ga_adaptive.cross_clusters(encoding.rng, label, np.zeros((99, 5), int), np.ones((99, 5), int))
    assert {tuple(child[:3]) for child in children.tolist()} == {(0, 0, 0), (1, 1, 1)}
    assert len({tuple(child[3:]) for child in children.tolist()}) == 4


def test_a_swarm_tries_as_many_stations_as_the_limits_call_for():
    corners = "x,y,vehicles | " + " | ".join(f"{20 * x},{20 * y},2" for x in range(2) for y in range(2))
    study = study_of({"objectives": "total_cost", "placement": "anywhere", "max_distance": 6}, demand=corners)
    outcome = solve(study, "irdpso", iterations=60)
    assert len(outcome.plans[0].evaluation.plan.stations) == 4
    assert "from 1 to 4" in outcome.notes[0]
