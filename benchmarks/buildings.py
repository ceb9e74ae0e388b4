"""Generated buildings of any size, with a fastening for every hundred bars and a fault in every tenth member."""

import math
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "samples"))

from details import bolted_plate, links_round, sbkl, square, steel_column, steps
from modeller import Modeller, Point, link

_STOREY = 3600


def precast(bars: int) -> tuple[Modeller, str]:
    """Portal frames with an element for each bar and no two members alike. Gives the load table too."""
    m, chance = Modeller("Precast", turn=17, offset=(25_496_000, 6_672_000, 0)), random.Random(1)
    loads, count, frame = ["element,case,N,V,M"], 0, 0
    across = math.ceil(math.sqrt(bars / 100 / 5))
    while count < bars:
        x, y, z = 9000 * (frame // 5 % across), 6000 * (frame // 5 // across), _STOREY * (frame % 5)
        m.storey = f"Storey {frame % 5}"
        span, side, depth = chance.uniform(5500, 7500), chance.uniform(380, 480), chance.uniform(500, 580)
        for foot in (x, x + span):
            wide = side + chance.uniform(0, 20)
            low, high = (foot - wide / 2, y - wide / 2, z), (foot + wide / 2, y + wide / 2, z + 3000)
            m.member("IfcColumn", f"C{frame}", (low, high), "C40/50", precast=True)
            count += _cage(m, low, high, 2, 25, square((foot, y), wide - 86), 20, chance)
        low, high = (x - side / 2, y - side / 2, z + 3010), (x + span + side / 2, y + side / 2, z + 3010 + depth)
        m.member("IfcBeam", f"B{frame}", (low, high), "C40/50", precast=True)
        places = [(y + share * (side - 90), low[2] + 45) for share in (-0.5, -0.17, 0.17, 0.5)]
        places += [(y + share * (side - 90), high[2] - 45) for share in (-0.5, 0.5)]
        count += _cage(m, low, high, 0, 36, places, 20, chance)
        sbkl(m, "150x150", (x + span / 2, y, high[2]), (0, 0, -1), (1, 0, 0), f"SBKL 150x150 P{frame}")
        loads += [f"B{frame},ULS,,{chance.uniform(60, 120):.1f},{chance.uniform(100, 200):.1f}"]
        loads += [f"SBKL 150x150 P{frame},ULS,{chance.uniform(1, 4) * (8 if frame % 10 == 0 else 1):.1f},2,"]
        frame += 1
    return m, "\n".join(loads)


def _cage(
    m: Modeller,
    low: Point,
    high: Point,
    axis: int,
    links: int,
    places: list[tuple[float, float]],
    size: int,
    chance: random.Random,
) -> int:
    cover = 12 if chance.random() < 0.1 else 25
    u, v = (each for each in range(3) if each != axis)
    for number in range(links):
        at = low[axis] + 50 + number * (high[axis] - low[axis] - 100) / (links - 1)
        inset = cover + 4
        corners = [
            (low[u] + inset, high[v] - inset),
            (high[u] - inset, high[v] - inset),
            (high[u] - inset, low[v] + inset),
            (low[u] + inset, low[v] + inset),
        ]
        m.bars("link", link([[*corner[:axis], at, *corner[axis:]] for corner in corners], 8), 8)
    for place in places:
        m.bars("main", [[*place[:axis], end, *place[axis:]] for end in (low[axis] + 35, high[axis] - 35)], size)
    return links + len(places)


def in_place(bars: int) -> tuple[Modeller, str]:
    """A frame with slabs, all one body, with its bars in groups."""
    m, chance = Modeller("In place", turn=17, offset=(25_496_000, 6_672_000, 0)), random.Random(2)
    loads, bays = ["element,case,N,V,M"], math.ceil(bars / 200)
    across = math.ceil(math.sqrt(bays / 5))
    for bay in range(bays):
        x, y, z = 6000 * (bay // 5 % across), 6000 * (bay // 5 // across), _STOREY * (bay % 5)
        m.storey, top = f"Storey {bay % 5}", z + _STOREY
        low, high = (x - 200, y - 200, z), (x + 200, y + 200, top)
        m.member("IfcColumn", f"C{bay}", (low, high))
        reach = -35 if bay % 5 == 4 else 1000
        shift = 20 * (bay % 5 % 2)
        m.bars(
            "column",
            [(x, y, z + 35), (x, y, top + reach)],
            20,
            [(u - math.copysign(shift, u), v, 0) for u, v in square((0, 0), 310)],
        )
        links_round(
            m, "column links", low, high, 2, steps(z + 60, top - 60, 152, 2), cover=12 if chance.random() < 0.1 else 25
        )
        for axis in (0, 1):
            along, aside = ((1, 0), (0, 1))[axis], ((0, 1), (1, 0))[axis]
            low = (x + 200 * along[0] - 150 * aside[0], y + 200 * along[1] - 150 * aside[1], top - 600)
            high = (x + 5800 * along[0] + 150 * aside[0], y + 5800 * along[1] + 150 * aside[1], top)
            m.member("IfcBeam", f"B{bay}", (low, high))
            for level, count in ((top - 555 + 20 * axis, 3), (top - 45 - 20 * axis, 2)):
                ends = [
                    (x + reach * along[0], y + reach * along[1], level) for reach in (0, 5770 if count == 2 else 5990)
                ]
                m.bars("beam", ends, 16, steps(-105, 105, 210 / (count - 1), 1 - axis))
            links_round(
                m,
                "beam links",
                low,
                high,
                axis,
                steps(low[axis] + 50, high[axis] - 50, 150, axis),
                cover=12 if chance.random() < 0.1 else 25,
            )
            ends = [(x + reach * along[0], y + reach * along[1], top - 190 + 10 * axis) for reach in (-20, 5820)]
            m.bars("slab", ends, 10, steps(300, 5700, 128.6, 1 - axis))
        m.member("IfcSlab", f"S{bay}", ((x + 150, y + 150, top - 220), (x + 5850, y + 5850, top)))
        bolted_plate(m, f"P{bay}", (x + 1500, y + 1500, top), hef=150, diameter=16)
        bolted_plate(m, f"BP{bay}", (x + 4000, y + 4000, top), (360, 360), hef=150, diameter=16, thickness=20, gap=30)
        steel_column(m, f"SC{bay}", (x + 4000, y + 4000, top + 50), 2000)
        loads += [
            f"P{bay},ULS,{chance.uniform(10, 40) * (4 if bay % 10 == 0 else 1):.1f},5,",
            f"SC{bay},ULS,-100,5,{chance.uniform(2, 8):.1f}",
        ]
    return m, "\n".join(loads)
