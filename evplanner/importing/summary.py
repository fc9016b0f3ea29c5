"""What an addition has added, in words."""

from evplanner.importing.addition import UPDATED, Addition

_NOUNS = {
    "Demand": "Demand points", "candidate": "Candidate sites", "required": "Required sites",
    "excluded": "Excluded sites", "existing": "Stations of your own", "rival": "Rivals", "Roads": "Links",
    "Nodes": "Junctions", UPDATED: "Demand points with new figures",
}  # fmt: skip


def summary_of(addition: Addition) -> str:
    """Such as 'Rivals: 3,124. Stations of your own: 12.'"""
    counts = [f"{_NOUNS.get(kind, f'Rows of {kind}')}: {count:,}." for kind, count in addition.added.items() if count]
    return " ".join(counts) or "The file has nothing that the study lacks."
