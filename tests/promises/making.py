"""What the makers of the releases' folders share. It must import under each release."""

from evplanner.files.table import Table


def table(name, text):
    header, *rows = ([cell or None for cell in line.split(",")] for line in text.split(" | "))
    return Table(name, header, rows)


def shortened(value):
    """The first entry of a list is enough to show its keys."""
    if isinstance(value, dict):
        return {key: shortened(each) for key, each in value.items()}
    return [shortened(each) for each in value[:1]] if isinstance(value, list) else value
