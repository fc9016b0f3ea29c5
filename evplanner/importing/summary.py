"""What an addition has added, in words."""

from evplanner.importing.addition import OBSERVED, UPDATED, Addition
from evplanner.messages import joined, msg

_NOUNS = {
    "Demand": "Demand points", "candidate": "Candidate sites", "required": "Required sites",
    "excluded": "Excluded sites", "existing": "Stations of your own", "rival": "Rivals", "Roads": "Links",
    "Nodes": "Junctions", UPDATED: "Demand points with new figures", OBSERVED: msg("Stations with observed figures"),
}  # fmt: skip


def summary_of(addition: Addition) -> str:
    """Such as 'Rivals: 3,124. Stations of your own: 12.'"""
    counts = [
        msg("{0}: {1:,}.", _NOUNS.get(kind, msg("Rows of {0}", kind)), count)
        for kind, count in addition.added.items()
        if count
    ]
    return joined(counts, " ") or "The file has nothing that the study lacks."
