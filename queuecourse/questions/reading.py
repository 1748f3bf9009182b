"""Read a number as people type it. ``reading.js`` follows the same rules, for web pages."""

import re
from math import isfinite
from unicodedata import normalize

_SECONDS = {
    name: seconds
    for names, seconds in {
        "us μs µs microsecond microseconds": 1e-6,
        "ms msec msecs millisecond milliseconds": 1e-3,
        "s sec secs second seconds": 1,
        "m mn min mins minute minutes": 60,
        "h hr hrs hour hours": 3600,
        "d day days": 86400,
        "wk wks week weeks": 604800,
    }.items()
    for name in names.split()
}
# Far longer than any answer. The patterns below would be slow on a very long text.
_LONGEST = 400
_PERCENT = ("%", "percent", "per cent", "pct")
_SQUARED = " squared"
#: The unit of the 27 in "10 min 27" and in "10:27 min", by the seconds in the unit before it.
_SIXTIETH = {3600: "min", 60: "s"}
# Words that change what a number means, so that no phrase with one of them is passed over.
_SIZE_WORDS = """
    k dozen dozens hundred hundreds thousand thousands million millions billion billions half
    third quarter one two three four five six seven eight nine ten per percent pct each every
    hourly daily weekly month months year years most least more less fewer or not times squared
"""
_WEIGHTY = {*_SECONDS, *_SIZE_WORDS.split()}

# Applied in order. Each leaves the meaning as it was.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"[−–]", "-"),
        (r"\\approx|≈|≃", "="),
        (r"[<>!]=", "≠"),
        (r"^\$|\$$|\.$", ""),
        (r"\\%", "%"),
        # How it was rounded, as in "10 (rounded up)" and "3.83 to 2 d.p."
        (
            r"(?:,? | ?\()(?:round(?:ed|ing)(?: up| down| off)?(?: from [0-9.,]+)?|exact(?:ly)?"
            r"|approx(?:\.|imately)?"
            r"|(?:to )?[0-9] ?(?:d\.?p\.?|s\.?f\.?|decimal places?|significant figures?))\)?$",
            "",
        ),
        # In 1/2 × 10^3 the power may be above the line or below it, so leave no number to read.
        (r"/ ?[0-9.,e+ -]+[x×*·] ?10", "/?"),
        (r" ?[x×*·] ?10 ?(?:\^|\*\*) ?[({]?([+-]?[0-9]+)[)}]?", r"e\1"),
        (r" ?([a-z]+)(?:\^[({]?-1[)}]?|⁻¹)$", r" per \1"),
        # "min^2", "min²" and "square min" all become "min squared".
        (r"([a-z])(?: ?(?:\^|\*\*) ?(?:2|\(2\)|\{2\})|²)(\)?)$", r"\1 squared\2"),
        (r"([0-9 (])sq(?:uared?|\.)? ([a-z]+)(\)?)$", r"\1\2 squared\3"),
        # One number in a list, an array or a pandas series, as Python prints them.
        (r"^(?:[a-z][a-z0-9.]*\(\[|np\.float64\((?!\[)|[\[(] ?)+([0-9.e+-]+),?[ \])]+$", r"\1"),
        (r"^[^ ]+ ([0-9.e+-]+) (?:name: [^,]*, )?dtype: [a-z0-9]+$", r"\1"),
    )
]
# What comes before the value, as in "W = 23/6 = 3.8", "Answer: about 4" and "~4".
_LEAD = re.compile(
    r"^(.*=|(?![0-9]).*[a-z)] ?[:~])? ?"
    r"(within )?(~|about|around|roughly|approx(imately|\.)?|ca\.)? ?"
)
_EUROS_FIRST = re.compile(r"^(?:€|eur) ?(.*[0-9])")
# In "3.8, rho = 0.8" and "W = 3.8 for n = 3", what follows the last = is not the answer.
_SEVERAL = re.compile(r"(=|^[0-9.+-]).*([,;] | (or|and|for|with|when|if|since|because) ).*=")
_QUANTITY = re.compile(r"(.*[0-9])\.?[ ,]*([^0-9]*)")
_MIXED = re.compile(r"([+-]?)([0-9]+) ([0-9]{1,2})/([0-9]{1,3})")
_TWO_TIMES = re.compile(r"([0-9]+ ?([a-z]+))(?:,? (?:and )?)?([0-9][0-9.,]*)( ?[a-z].*)?")
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(:[0-5][0-9])?([.,][0-9]+)? ?([a-z]*)")
# What follows the unit, as in "ships at anchor" and "% of visitors".
_DESCRIPTION = re.compile(
    r"(?:^(?:of|on average)|,? \(?(?:at|in|of|on|for|to|is|are|will|busy|idle|[a-z]+(?:ing|ed)))"
    r"(?: [a-z' -]+)?\)?$"
)
_PER = re.compile(r" ?/ ?|(?:^| )(?:per|an?|each) ")
_BARE = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,20})?(e[+-]?[0-9]{1,2})?")
_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([, ][0-9]{3})+(\.[0-9]*)?")


def readings(text: str, unit: str = "") -> list[float]:
    """Return what `text` can mean in `unit`: nothing, one number, or two for ``1,250``.

    Examples
    --------
    >>> [readings(text) for text in ("0.25", "1/4", "25 percent", "p ≈ 0,25", "1,250", "soon")]
    [[0.25], [0.25], [0.25], [0.25], [1.25, 1250.0], []]
    >>> [readings(text, "minutes") for text in ("3.8 mins", "2 h", "1 min 30 s", "4 km")]
    [[3.8], [120.0], [1.5], []]
    """
    if _BARE.fullmatch(text):  # Most answers, and no rule below would change one.
        return [float(text)]
    text, unit = _value_in(text), unit.lower()
    both = _TWO_TIMES.fullmatch(_without_colons(text, unit))
    if unit in _SECONDS and both and both[2] in _SECONDS:
        smaller = both[4] or _SIXTIETH.get(int(_SECONDS[both[2]]), "?")
        # "2 min, 120 s" is one time given twice, and no sum.
        rests = [y for y in readings(both[3] + smaller, unit) if y < _factor(both[2], unit)]
        return [x + y for x in readings(both[1], unit) for y in rests]
    amounts, words = _quantity(text)
    factor = _factor(words, unit) or _factor(_without_description(words), unit)
    return [x * factor for x in amounts if isfinite(x * factor)] if factor else []


def _without_colons(text: str, unit: str) -> str:
    """Return "7:30" as "7 minutes 30", in the unit that follows it or else the question's."""
    clock = _CLOCK.fullmatch(text)
    if not clock:
        return text
    first, second, third, decimals, named = clock.groups("")
    if third:
        return f"{first} h {second} min {third[1:]}{decimals}" if named in ("", "h") else text
    return f"{first} {named or ('min' if _SECONDS.get(unit) == 1 else unit)} {second}{decimals}"


def _without_description(words: str) -> str:
    """Return the unit alone: "gates" for "passport gates in use"."""
    found = _DESCRIPTION.search(words)
    if found and _WEIGHTY.isdisjoint(re.findall("[a-z]+", found[0])):
        words = words[: found.start()]
    # Only a noun may have an adjective, since "working days" and "milli seconds" are other units.
    what = _PER.split(words)[0]
    *adjectives, noun = what.split(" ")
    plain = re.fullmatch("[a-z -]+", what) and _WEIGHTY.isdisjoint([*adjectives, noun])
    return noun + words[len(what) :] if plain and len(noun) > 2 else words


def unit_typed(text: str) -> str:
    """Return the words that follow the number in `text`, if it is a number and words."""
    amounts, words = _quantity(_value_in(text))
    return words if amounts and re.search("[a-z]", words) else ""


def _value_in(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    # Keyboards for Chinese and Japanese give full-width forms of the ASCII characters.
    text = re.sub("[！-～]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda x: " " + normalize("NFKD", x[0]).replace("⁄", "/"), text)
    text = " ".join(text.lower().replace("\ufeff", " ").split())
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text).strip()
    return "" if _SEVERAL.search(text) else _EUROS_FIRST.sub(r"\1 €", _LEAD.sub("", text))


def _quantity(text: str) -> tuple[list[float], str]:
    found = _QUANTITY.fullmatch(text)
    if not found:
        return [], ""
    top, slash, bottom = found[1].partition("/")
    divisors = [x for x in _decimals(bottom) if x and isfinite(x)] if slash else [1.0]
    words = re.sub(r"^\((.*)\)$", r"\1", found[2]).replace("€", "euros").replace(".", "")
    if (mixed := _MIXED.fullmatch(found[1])) and int(mixed[3]) < int(mixed[4]):
        size = float(mixed[2]) + int(mixed[3]) / int(mixed[4])
        return [-size if mixed[1] == "-" else size], words
    return [x / divisor for x in _decimals(top) for divisor in divisors], words


def _decimals(text: str) -> list[float]:
    text = text.strip()
    values = [float(text.replace(",", "."))] if _DECIMAL.fullmatch(text) else []
    return values + ([float(re.sub("[, ]", "", text))] if _GROUPED.fullmatch(text) else [])


def _factor(words: str, unit: str) -> float:
    """Return how many of `unit` make one of `words`, or 0 if that is not known."""
    if words in ("", unit):
        return 1
    if words in _PERCENT:
        return 1 if unit in _PERCENT else 0.01
    if words.endswith(_SQUARED) and unit.endswith(_SQUARED):
        return _ratio(words.removesuffix(_SQUARED), unit.removesuffix(_SQUARED)) ** 2
    (what, *per), (asked, *asked_per) = _PER.split(words), _PER.split(unit)
    rate = _ratio(" ".join(asked_per), " ".join(per)) if per else 1
    if what in _SECONDS or (what and asked in _SECONDS):
        return rate * _ratio(what, asked)
    # The noun may be singular or cut short, but "5k" is not five kayaks.
    same = asked.startswith(what) or what in (re.sub("ies$", "y", asked), "customers")
    return rate if same and what != "k" else 0


def _ratio(one: str, other: str) -> float:
    return _SECONDS[one] / _SECONDS[other] if one in _SECONDS and other in _SECONDS else 0
