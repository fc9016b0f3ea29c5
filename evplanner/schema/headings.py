"""What a header says: a name, and perhaps a unit and a coordinate system."""

import functools
import re
import unicodedata
from typing import NamedTuple

NOT_USED = "(not used)"
"""Put after a header, it keeps the column from being read as any field."""
# In km.
_MILE = 1.609344
_FOOT = 0.0003048
_BRACKETED = re.compile(r"[(\[【]([^)\]】]*)[)\]】]")


def _sizes(*groups: tuple[str, float]) -> dict[str, float]:
    return {word: size for words, size in groups for word in words.split()}


_THOUSANDS = _sizes(
    ("k thousand thousands 000 000s 1000 1000s x1000 tsd tausend milliers miles 千", 1e3),
    ("万 10k 10000", 1e4),
    ("m mn mio million millions 百万", 1e6),
    ("亿", 1e8),
)
_SCALED = {"vehicles", "people", "money", "money a year", "visits a day", "vehicles a day"}
LENGTHS = _sizes(
    ("km kms kilometre kilometres kilometer kilometers 公里 千米", 1.0),
    ("m metre metres meter meters metros 米", 1e-3),
    ("mi mile miles 英里", _MILE),
    ("ft foot feet 英尺", _FOOT),
    ("yd yard yards", 3 * _FOOT),
)
"""The km in each unit of length, by the words for it."""
DEGREES = _sizes(("degrees degree deg dg dd dms decimal decimaldegrees grad grados degres 度", 1.0))
_UNITS = {
    "km": LENGTHS,
    "degrees": DEGREES,
    "km/h": _sizes(
        ("kmh kph kmph 公里小时 千米小时 公里每小时", 1.0), ("mph mih milesperhour", _MILE), ("ms 米秒", 3.6)
    ),
    "minutes": _sizes(
        ("min mins minute minutes 分钟 分", 1.0),
        ("s sec secs second seconds 秒", 1 / 60),
        ("h hr hrs hour hours 小时", 60.0),
    ),
    # Chargers draw at a power factor of nearly 1, so a kVA is a kW.
    "kW": _sizes(
        ("kw kva kilowatt kilowatts 千瓦", 1.0), ("w watt watts 瓦", 1e-3), ("mw mva megawatt megawatts 兆瓦", 1e3)
    ),
    "kWh": _sizes(("kwh 千瓦时 度", 1.0), ("wh 瓦时", 1e-3), ("mwh 兆瓦时", 1e3)),
}
_MEASURES = {word for unit, sizes in _UNITS.items() for word in sizes if unit != "kWh"}
"""Without kWh, which in a header such as 'price (kWh)' is not the unit of the figures."""
CURRENCIES = ("元", "cny", "rmb", "yuan", "eur", "usd", "gbp")
_COUNTED = re.compile("|".join(("辆|台|个|次|vehicles|cars|evs|units", *CURRENCIES, "^in|of")))
_HEMISPHERES = {
    "lon": _sizes(("e east dege degreeseast", 1.0), ("w west degw degreeswest", -1.0)),
    "lat": _sizes(("n north degn degreesnorth", 1.0), ("s south degs degreessouth", -1.0)),
}
_SHARE = re.compile(r"%|\b(percent|percentage|pct|share|anteil|prozent)\b|占比|比例", re.IGNORECASE)
_SYSTEMS = {
    "bd09": "bd[ _-]?09(?:ll)?|baidu|百度",
    "gcj02": "gcj[ _-]?(?:02)?|amap|gaode|高德|火星",
    "wgs84": "wgs[ _-]?(?:19)?(?:84)?|cgcs2000|epsg[ :_]*4326",
}


@functools.lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """The form in which names are compared: without case, accents, spacing and punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return unicodedata.normalize("NFC", "".join(letter for letter in letters if letter.isalnum()))


class Heading(NamedTuple):
    """A header taken apart: 'Length (m)' has the name 'length' and the remark 'm'."""

    name: str
    """The key of the header without the other parts."""
    words: tuple[str, ...]
    """The keys of the words that make up `name`."""
    remark: str
    """What stood in brackets, or a unit at the end."""
    system: str | None
    """The datum that it names, if any: wgs84, gcj02 or bd09."""
    epsg: int | None


def is_unit(text: str) -> bool:
    """Whether the text is only a unit, a multiple such as 'thousands', a word for what is counted, or nothing."""
    key = key_of(text)
    return key in _MEASURES or _COUNTED.sub("", key) in {*_THOUSANDS, ""}


@functools.lru_cache(maxsize=4096)
def heading_of(header: str) -> Heading:
    """Take a header apart. One that is marked as not used has no parts."""
    if header.endswith(NOT_USED):
        return Heading("", (), "", None, None)
    text = unicodedata.normalize("NFKC", header)
    # camelCase is two words.
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    system = next((name for name, pattern in _SYSTEMS.items() if re.search(pattern, text)), None)
    if system:
        text = re.sub(_SYSTEMS[system], " ", text)
    epsg = re.search(r"epsg[ :_]*(\d{4,6})", text)
    if epsg:
        text = text.replace(epsg[0], " ")
    words, remarks = _words_and_remarks(text)
    return Heading("".join(words), tuple(words), ", ".join(remarks), system, int(epsg[1]) if epsg else None)


def _words_and_remarks(text: str) -> tuple[list[str], list[str]]:
    """The remarks are what stands in brackets, or else a unit at the end, as in 'length in m'."""
    remarks = [part.strip() for part in _BRACKETED.findall(text) if key_of(part)]
    text = _BRACKETED.sub(" ", text).replace("km/h", "kmh")
    words = [key_of(word) for word in re.split(r"[\W_]+", text) if word]
    if not remarks and len(words) > 1 and is_unit(words[-1]) and _COUNTED.sub("", words[-1]):
        remarks = [words.pop()]
        if len(words) > 1 and words[-1] in ("in", "en"):
            words.pop()
    return words, remarks


def size_of(remark: str, unit: str) -> float | None:
    """What a figure under this remark is multiplied by, to be in `unit`. None if it names no unit of that kind."""
    sizes = _THOUSANDS if unit in _SCALED else _UNITS.get(unit, {})
    keys = [key_of(part) for part in (remark, *re.split(r"[,;/ ]", remark))]
    if unit in _SCALED:
        keys += [_COUNTED.sub("", key) for key in keys]
    return next((sizes[key] for key in keys if key in sizes), None)


def hemisphere_of(remark: str, axis: str) -> float | None:
    """-1 for a remark such as °S over the axis "lat", 1 for °N, and None if it names no hemisphere of that axis."""
    return _HEMISPHERES.get(axis, {}).get(key_of(remark))


def names_a_share(header: str) -> bool:
    """Whether the header says that its figures are shares or percentages."""
    return bool(_SHARE.search(unicodedata.normalize("NFKC", header).replace("_", " ")))


def is_another_measure(remark: str, unit: str) -> bool:
    """Whether the remark names a unit of another kind than `unit`, as minutes over a column of km does."""
    if unit in ("vehicles", "people") and size_of(remark, "kWh"):
        return True
    return bool(unit) and key_of(remark) in _MEASURES and size_of(remark, unit) is None
