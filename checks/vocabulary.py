"""What names and materials say about an element, in the languages that exports come in. Shape has the last word."""

import re
from enum import StrEnum
from functools import lru_cache

from ankkuri.checks.materials import concrete_grade, steel_grade


class Stuff(StrEnum):
    BAR = "bar"
    CONCRETE = "concrete"
    STEEL = "steel"
    UNKNOWN = "unknown"
    OTHER = "other"


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_CONCRETE = _words(r"concret|b[eé]t[oó]ng?|hormig|calcestruzzo|бетон|混凝土|砼")
_STEEL = _words(r"steel|ter[aä]s|stahl|staal|st[aå]l\b|acier|acero|\baço|acciaio|metal|iron|rebar|сталь|钢|^1\.4\d{3}")
# Tekla offices file markers and ducts under CONCRETE/FAKTOR, and bearing pads under STEEL/NEOPRENE.
_OTHER = _words(
    r"faktor|neopre|rubber|kumi|gummi|\bpvc|plastic|muovi|\bpu\b|\b[ex]ps\b|insulat|eriste|d[aä]mmung|isolati|wool|villa"
    r"|timber|wood|\bpuu|holz|hout|glulam|\bclt\b|glass|\blasi|gips|gyps|kipsi|plaster|brick|tiili|masonry|ziegel"
    r"|mauerwerk|metsel|harkko|block|aerated|porenbeton|siporex|alumin|\bair\b|earth|gravel|bitum|^misc"
)
_GROUT = _words(r"grout|juotos|j[aä]lkivalu|mortar|m[oö]rtel|verguss|ondersabel")
_PRECAST = _words(r"pre-?cast|prefab|pr[eé]-?mold|fertigteil|elementti|\bfactory")
_IN_PLACE = _words(r"in[ _-]?situ|in[ _-]?place|in loco|paikalla|ortbeton|ihwg|platsgjut|现浇|现场浇")
_FITTINGS = {
    "column shoe": _words(r"shoe|kenk[aä]|st[uü]tzenschuh|kolomschoen|\b(hpkm|bolda|pec|apkk?|ahk)(?![a-z])"),
    "channel": _words(
        r"halfen|channel.*(anchor|cast)|(anchor|cast).*channel|ankerschiene|ankerrail|kisko|\b(hta|hac|jta)\b"
    ),
    "lifter": _words(r"lift(er|ing)|hijs|nosto|transportanker|lyft"),
    "socket": _words(r"socket|ferrule|valuankkuri|kierrehylsy|vemo|boutanker|huls|h[uü]lse|psa anker"),
}
_ANCHOR = _words(r"anchor|anker|ankkuri|ankare|peruspultti|holding.?down|ancla|ancr|chumbador|\b(hpm|ppm|hst)(?![a-z])")
_TEMPLATE = _words(r"template|modelplaat|sapluuna|asennuskehikko|schablone|\bmal\b")


@lru_cache(maxsize=4096)
def stuff_of(materials: tuple[str, ...]) -> Stuff:
    """A layered element is concrete if any layer is."""
    found = {_one_stuff(name) for name in materials}
    order = (Stuff.CONCRETE, Stuff.STEEL, Stuff.UNKNOWN, Stuff.OTHER)
    return next((stuff for stuff in order if stuff in found), Stuff.UNKNOWN)


def _one_stuff(name: str) -> Stuff:
    if _OTHER.search(name) or _GROUT.search(name):
        return Stuff.OTHER
    if _CONCRETE.search(name) or concrete_grade(name):
        return Stuff.CONCRETE
    return Stuff.STEEL if _STEEL.search(name) or steel_grade(name) else Stuff.UNKNOWN


def says_precast(text: str) -> bool | None:
    precast, in_place = bool(_PRECAST.search(text)), bool(_IN_PLACE.search(text))
    return precast if precast != in_place else None


@lru_cache(maxsize=4096)
def fitting_named(labels: tuple[str, ...]) -> str | None:
    """`socket`, `lifter`, `channel` or `column shoe`: products that are listed but have no rule here."""
    return next((kind for kind, words in _FITTINGS.items() if any(words.search(text) for text in labels)), None)


def says_anchor(labels: tuple[str, ...]) -> bool:
    return any(_ANCHOR.search(text) for text in labels)


def says_template(labels: tuple[str, ...]) -> bool:
    return any(_TEMPLATE.search(text) for text in labels)


def says_grout(name: str) -> bool:
    return bool(_GROUT.search(name))
