"""The report's first page: what to build, what it costs, what it brings, and where."""

import math
from collections.abc import Iterator
from dataclasses import replace

from evplanner.advice.headline import is_for_service, leading_use, newly_built, reached
from evplanner.advice.payback import WHY_NO_PAYBACK, visits_needed
from evplanner.advice.plan_warnings import MANY_LOST
from evplanner.advice.range_words import payback_range, ranges_in_words
from evplanner.export.credits import printed_credits
from evplanner.export.document import CAUTION, LEAD, NOTE, Block, KeyFigures, Text
from evplanner.export.map.canvas import Look
from evplanner.export.map.printed import Maps, has_map
from evplanner.export.map.scene import Scene
from evplanner.export.plan_report.assumptions import stand_in_counts
from evplanner.export.plan_report.service_words import how_near, service_at_sockets, what_is_built, what_it_brings
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import continued
from evplanner.messages import lead_of
from evplanner.model.travel import streets_of
from evplanner.model.years import horizon_of
from evplanner.wording import brief, figure

_MOST_CAUTIONS = 3
_LONGEST_CREDITS = 400
_MOST_TRIPS = 2500


def recommendation(subject: Subject) -> Iterator[Block]:
    """Short enough to leave half of its page to the map."""
    words = subject.words
    is_about_service = is_for_service(subject.study) and bool(subject.built)
    brings = what_it_brings(words, leading_use(subject.plan.evaluation)) if is_about_service else ""
    yield Text(words.sentences(_what_to_build(subject), brings), LEAD)
    if subject.built:
        yield KeyFigures(list(_key_figures(subject)))
    paragraphs = (_first_phase(subject), *map(_service, subject.uses or [subject]), _money(subject))
    yield from (Text(text) for text in paragraphs if text)
    yield from (Text(text, CAUTION) for text in _cautions(subject))
    if has_map(subject.plan.evaluation):
        yield Maps([("", _first_map(subject))], words.language, subject.site_names.of_demand())
        is_numbered = 0 < len(subject.built) <= Look().most_numbered
        yield from credits_note(subject, words.fill("The numbers are those of the list “What to build”.") * is_numbered)


def _first_map(subject: Subject) -> Scene:
    """Lines say who goes where only on a map that has little else."""
    study = subject.study
    is_bare = len(study.districts) < 2 and not streets_of(study.travel) and len(study.demand) <= _MOST_TRIPS
    return replace(subject.scene, shows_trips=is_bare)


def credits_note(subject: Subject, lead: str = "") -> Iterator[Text]:
    """Yield the note under a map, with the credits for its data, unless there is nothing to say."""
    credits = subject.study.settings.credits
    words = subject.words
    if note := words.sentences(
        lead, words.fill("Data: {0}.", printed_credits(credits, _LONGEST_CREDITS)) if credits else ""
    ):
        yield Text(note, NOTE)


def _what_to_build(subject: Subject) -> str:
    words = subject.words
    if not subject.built:
        return words.fill("Build nothing new.")
    new = sum(each.is_new for each in subject.built)
    stations = words.count(new, "new station")
    enlarged = words.count(len(subject.built) - new, "existing station")
    cost = words.money(subject.outlay)
    if subject.uses:
        uses = [use for use in subject.plan.evaluation.each_year[-1].uses if newly_built(use)[1]]
        text = words.fill(
            "Build {0}, for {1}.", words.joined([what_is_built(words, use, len(uses) > 1) for use in uses]), cost
        )
    elif new == len(subject.built):
        text = words.fill("Build {0}, for {1}.", stations, cost)
    elif new:
        text = words.fill("Build {0} and enlarge {1}, for {2}.", stations, enlarged, cost)
    else:
        text = words.fill("Enlarge {0}, for {1}.", enlarged, cost)
    years = [subject.years[at] for each in subject.built for at in each.builds] if subject.years else []
    if len(set(years)) > 1:
        return words.fill("From {0} to {1}, {2}", min(years), max(years), continued(text))
    return words.fill("In {0}, {1}", years[0], continued(text)) if years else text


def _key_figures(subject: Subject) -> Iterator[tuple[str, str]]:
    words = subject.words
    standing = subject.study.sites.terms.standing
    before = [design for each in subject.built if (design := standing[each.station.row])]
    chargers = sum(each.chargers for each in subject.built) - subject.study.equipment.tabulate(before).servers.sum()
    if chargers > 0 and all(use.study.has_sockets for use in subject.uses or [subject] if use.built):
        yield f"{chargers:,}", words.fill("new sockets")
    elif chargers > 0:
        has_bays = any(each.swaps for each in subject.built)
        yield f"{chargers:,}", words.fill("new chargers and swap bays") if has_bays else words.fill("new chargers")
    else:
        yield f"{len(subject.built):,}", words.fill("stations to build")
    yield words.amount(subject.outlay), words.fill("{0} to build", words.settings.currency)
    use = leading_use(subject.plan.evaluation)
    if is_for_service(subject.study) and ((found := reached(use)) or subject.study.by_choice):
        if found:
            yield words.share(found.share), how_near(words, found)
        if subject.study.by_choice:
            yield words.share(1 - use.metrics["unserved_share"]), words.fill("of visits find a charger free")
        return
    visits = words.amount(round(subject.after.served_share[-1] * subject.plan.evaluation.traffic.study.total_visits))
    what = words.fill("visits a day in {0}", subject.years[-1]) if subject.years else words.fill("visits a day")
    yield (
        visits,
        words.fill("{0}, existing stations included", what) if subject.study.sites.terms.existing.any() else what,
    )
    returns = subject.plan.returns.figures
    if subject.claims_payback and subject.plan.metrics["investment"]:
        likely = words.message(payback_range(*subject.plan.ranges.payback_years))
        yield words.payback(returns["payback_years"]), words.fill("to pay back (likely {0})", likely)
    elif not subject.claims_payback and math.isfinite(needed := returns["break_even_share"]):
        yield f"{math.ceil(100 * needed):,}%", words.fill("of all visits needed to pay")


def _first_phase(subject: Subject) -> str:
    words = subject.words
    first = min((each.first_year for each in subject.built), default=0)
    if all(list(each.builds) == [first] for each in subject.built):
        return ""
    builds = [each.builds[first] for each in subject.built if first in each.builds]
    cost = words.money(sum(build.investment + build.grants for build in builds))
    stations = words.count(len(builds), "station")
    return words.fill("The first phase, in {0}, is work at {1}, for {2}.", subject.years[first], stations, cost)


def _service(subject: Subject) -> str:
    """Of a study with no Uses, or of one use."""
    words = subject.words
    name = brief(subject.study.use_name)
    if name and not subject.plan.evaluation.plan.stations and not subject.study.has_sockets:
        return words.fill("The plan builds nothing for {0}.", name)
    if subject.study.has_sockets:
        texts = list(service_at_sockets(words, subject.plan.evaluation.each_year[-1]))
    else:
        texts = _service_at_queues(subject)
    text = subject.in_last_year(words.sentences(*texts)) if texts else ""
    return words.fill("{0}: {1}", name[:1].upper() + name[1:], text) if len(subject.outcome.study.uses) > 1 else text


def _service_at_queues(subject: Subject) -> list[str]:
    words = subject.words
    after = subject.after
    before = subject.before if subject.built else None

    def against(text: str, now: str, was: str | None) -> str:
        if was == now:
            return words.fill("{0}, about as without the plan.", text)
        return words.fill("{0}, against {1} without the plan.", text, was) if was else words.fill("{0}.", text)

    texts = []
    if subject.study.by_choice:
        share = words.share(after.served_share[-1])
        was = words.share(before.served_share[-1]) if before and before.served_share[-1] else None
        texts.append(against(words.fill("Our stations serve {0} of all visits to a charger", share), share, was))
    if math.isfinite(after.mean_distance[-1]):
        trip = words.trip(after.mean_distance[-1])
        was = words.trip(before.mean_distance[-1]) if before and math.isfinite(before.mean_distance[-1]) else None
        text = words.fill("The average trip to a station is {0}", trip)
        if subject.study.sites.rival.any() and subject.study.by_choice:
            text = words.fill("The nearest station of any operator is on average {0} away", trip)
        texts.append(against(text, trip, was))
    if subject.study.has_cover_radius:
        share = words.share(after.coverage[-1])
        was = words.share(before.coverage[-1]) if before else None
        text = words.fill("{0} of the demand has a station close by", share)
        if subject.cover_km is not None:
            text = words.fill("{0} of the demand has a station within {1}", share, words.trip(subject.cover_km))
        texts.append(against(text, share, was))
    if math.isinf(after.mean_wait[-1]):
        texts.append(words.fill("At least one station is overloaded."))
    elif subject.has_queues and not math.isnan(after.mean_wait[-1]):
        texts.append(words.fill("The average wait at our stations is {0}.", words.wait(after.mean_wait[-1])))
    if (lost := subject.plan.evaluation.each_year[-1].metrics["lost_share"]) > MANY_LOST:
        texts.append(words.fill("Of the drivers who come to them, {0} find them full and leave.", words.share(lost)))
    return texts


def _money(subject: Subject) -> str:
    words = subject.words
    returns = subject.plan.returns
    if not subject.built:
        return ""
    texts = []
    if grants := subject.plan.metrics["grants"]:
        ours = words.money(subject.plan.metrics["investment"])
        texts.append(words.fill("Grants pay {0}, which leaves {1} to us.", words.money(grants), ours))
    if not subject.claims_payback:
        return words.sentences(*texts, *map(words.message, (visits_needed(subject.plan.evaluation), WHY_NO_PAYBACK)))
    gain = (returns.years[-1] if returns.years else returns).figures["yearly_gain"]
    if gain >= 0:
        yearly = words.fill("After running costs, the plan brings in {0} a year.", words.money(gain))
    else:
        yearly = words.fill("After running costs, the plan loses {0} a year.", words.money(-gain))
    texts.append(words.fill("From {0}, {1}", subject.years[-1], continued(yearly)) if subject.years else yearly)
    if is_for_service(subject.study) and 0 < (payback := returns.figures["payback_years"]) < math.inf:
        texts.append(_payback(subject, payback))
    worth = returns.figures["net_present_value"]
    terms = figure(horizon_of(subject.study.years, words.settings.life_years)), words.money(abs(worth))
    if worth >= 0:
        texts.append(words.fill("Over {0} years, it earns {1} more than it costs, in today's money.", *terms))
    else:
        texts.append(words.fill("Over {0} years, it costs {1} more than it earns, in today's money.", *terms))
        if math.isfinite(returns.figures["payback_years"]):
            rate = words.share(words.settings.discount_rate)
            texts.append(words.fill("That counts interest of {0} a year, and the payback counts none.", rate))
    texts.append(words.message(ranges_in_words(subject.plan.ranges, words.settings.currency)))
    return words.sentences(*texts)


def _payback(subject: Subject, years: float) -> str:
    """Later phases that are paid for out of earnings do not put the payback off, which would mislead if unsaid."""
    words = subject.words
    starts = sorted({subject.years[at] for each in subject.built for at in each.builds}) if subject.years else []
    if starts and starts[0] + years < starts[-1]:
        return words.fill(
            "The money spent in the first {0} is back by then, and earnings pay for the later work.",
            words.payback(years),
        )
    return words.fill("It pays back in {0}.", words.payback(years))


def _cautions(subject: Subject) -> Iterator[str]:
    """The last part has each of them in full."""
    words = subject.words
    if not subject.plan.evaluation.feasible:
        yield words.fill("This plan breaks a limit of the study. The last part says which.")
    if cautions := subject.plan.cautions[:_MOST_CAUTIONS]:
        first_sentences = map(lead_of, cautions)
        # Why nothing is built is the recommendation itself.
        yield words.sentences(*map(words.message, first_sentences if subject.built else cautions[:1]))
    stand_ins, figures = stand_in_counts(subject)
    if stand_ins:
        yield words.fill(
            "Stand-ins, not yet confirmed for this place: {0} of the {1} figures in the last part.", stand_ins, figures
        )
