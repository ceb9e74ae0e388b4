"""`ankkuri calc`: one bar, plate or anchor from typed dimensions, through the rules that the audit uses."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ankkuri.checks.ends import FAR, BarEnd, Bend, Layer, Surroundings
from ankkuri.checks.errors import InputError
from ankkuri.checks.inputs import Inputs, parse_input, resolve
from ankkuri.checks.loads import Load
from ankkuri.checks.parameters import Code, load_code
from ankkuri.checks.results import Check

app = typer.Typer(no_args_is_help=True, help="Check one bar, plate or anchor without a model.", rich_markup_mode=None)

_TABLE_SIZES = (6, 8, 10, 12, 16, 20, 25, 32, 40)


def _number(text: str, least: float = 0, most: float = 1e6) -> Any:
    def finite(value: float | list[float] | None) -> float | list[float] | None:
        if any(each != each for each in (value if isinstance(value, list) else [value])):
            raise typer.BadParameter("it is not a number")
        return value

    return typer.Option(help=text, min=least, max=most, callback=finite)


Diameter = Annotated[float | None, _number("The bar, in mm. Without it, a table by diameter is printed.", 4, 50)]
Concrete = Annotated[str | None, typer.Option(help="Such as C30/37 or K35-2.  [default: C25/30]")]
Steel = Annotated[str | None, typer.Option(help="Such as A500HW.  [default: B500B]")]
CodeName = Annotated[str, typer.Option(help="ec2-fi, ec2 or b4.")]
Stress = Annotated[float | None, _number("σ_sd in MPa, negative in compression.  [default: f_yd]", -1000, 1000)]
Cover = Annotated[float, _number("In mm.")]
Spacing = Annotated[float, _number("Clear distance to the next bar, in mm.")]
PoorBond = Annotated[bool, typer.Option("--poor-bond", help="Poor bond conditions, or bond state II.")]
Provided = Annotated[float | None, _number("The length there is, in mm, to be judged.")]
Thickness = Annotated[float, _number("Of the member, in mm.", 1)]
Edges = Annotated[
    list[float] | None, _number("From the nearest anchor to an edge, in mm. Repeat it for the sides +u, +v, -u, -v.", 1)
]
Tension = Annotated[float | None, _number("N in kN.", -1e6)]
Shear = Annotated[float | None, _number("V in kN, taken in the worst direction.")]
Moment = Annotated[float | None, _number("M in kNm, taken about the worst axis.")]
Config = Annotated[Path | None, typer.Option(help="Settings that list your own catalogues.")]


def _inputs(**given: object) -> Inputs:
    values = []
    for name, value in given.items():
        try:
            values += [parse_input(name, value)] if value is not None else []
        except ValueError as error:
            raise InputError(f"--{name.removeprefix('bar_')}: {error}") from None
    return resolve(tuple(values))


@app.command()
def anchorage(
    diameter: Diameter = None,
    concrete: Concrete = None,
    steel: Steel = None,
    code: CodeName = "ec2-fi",
    stress: Stress = None,
    cover: Cover = 25,
    spacing: Spacing = FAR,
    poor_bond: PoorBond = False,
    hook: Annotated[bool, typer.Option("--hook", help="It ends in a standard bend or hook.")] = False,
    pressure: Annotated[float, _number("Transverse pressure in MPa, for α5.")] = 0,
    provided: Provided = None,
) -> None:
    """The anchorage length of one bar, or an office table."""
    _bar(
        load_code(code),
        _inputs(concrete=concrete, bar_steel=steel),
        diameter,
        stress,
        cover,
        spacing,
        poor_bond,
        provided,
        hook,
        pressure,
        None,
    )


@app.command()
def lap(
    diameter: Diameter = None,
    concrete: Concrete = None,
    steel: Steel = None,
    code: CodeName = "ec2-fi",
    stress: Stress = None,
    cover: Cover = 25,
    spacing: Spacing = FAR,
    poor_bond: PoorBond = False,
    share: Annotated[float, _number("The percentage of the bars that is lapped in one section.", 1, 100)] = 100,
    provided: Provided = None,
) -> None:
    """The lap length of one bar, or an office table."""
    _bar(
        load_code(code),
        _inputs(concrete=concrete, bar_steel=steel),
        diameter,
        stress,
        cover,
        spacing,
        poor_bond,
        provided,
        False,
        0,
        share,
    )


def _bar(
    code: Code,
    inputs: Inputs,
    diameter: float | None,
    stress: float | None,
    cover: float,
    spacing: float,
    poor: bool,
    provided: float | None,
    hook: bool,
    pressure: float,
    share: float | None,
) -> None:
    from ankkuri import terminal
    from ankkuri.checks.rules.bars.lengths import Demand, Lap, at_yield, check_length

    def check(size: float, poor: bool, hook: bool, share: float | None) -> Check:
        length = 1e4 if provided is None or diameter is None else provided
        mandrel = (5 if size <= 20 else 7) * size if code.b4 else code.mandrel[size > 16] * size
        bent = 0.785 * (mandrel + size) + 5 * size  # a quarter turn and its least tail
        around = Surroundings(
            cover,
            cover,
            spacing,
            0,
            1000 * poor,
            0,
            Bend(max(length - bent, 0), 90, mandrel, 5 * size, 0) if hook else None,
        )
        end = BarEnd(size, inputs, inputs, around, length)
        demand = Demand(at_yield(code, end).stress if stress is None else stress, "given", pressure)
        found = check_length(
            code, end, demand, "the section", Lap(Layer(100, ((0, share),), (spacing, 0)), 0) if share else None
        )
        if "lbd" not in found.values and "l0" not in found.values:
            raise InputError(found.message)
        return found

    key = "l0" if share else "lbd"
    if diameter is None:
        kinds = (
            [(f"{each:g} %", False, each) for each in (20, 33.3, 50, 100)]
            if share
            else [("straight", False, None), ("hooked", True, None)]
        )
        columns = [
            (f"{name}, {'poor' if bad else 'good'}", bad, hooked, part)
            for bad in (False, True)
            for name, hooked, part in kinds
        ]
        rows = [(size, *(round(check(size, *column[1:]).values[key]) for column in columns)) for size in _TABLE_SIZES]
        at = "f_yd" if stress is None else f"{stress:g} MPa"
        terminal.print_line(
            f"{'Lap' if share else 'Anchorage'} lengths in mm to {code.name}: {inputs.concrete}, {inputs.bar_steel} at {at}, cover {cover:g} mm"
        )
        terminal.print_table(("Ø", *(column[0] for column in columns)), rows)
        return
    found = check(diameter, poor, hook, share)
    if provided is None:
        terminal.print_check(replace(found, working=found.working[1:]))
        terminal.print_line(f"{key} = {found.values[key]:.0f} mm", "bold")
    else:
        terminal.print_check(found)
        terminal.print_verdict(found)


def _load(**given: float | None) -> list[Load]:
    values = tuple((name, value * (1e6 if name in "MT" else 1e3)) for name, value in given.items() if value is not None)
    return [Load("", "given", "", values)] if values else []


@app.command()
def sbkl(
    product: Annotated[str, typer.Argument(help='Such as 200x200, "SBKLR 150x150" or a plate of your own catalogue.')],
    thickness: Thickness,
    edge: Edges = None,
    concrete: Concrete = None,
    footprint: Annotated[float | None, _number("The side of the attached part, in mm.", 1)] = None,
    tension: Tension = None,
    shear: Shear = None,
    moment: Moment = None,
    torsion: Annotated[float | None, _number("T in kNm.")] = None,
    config: Config = None,
) -> None:
    """One SBKL plate. Its side L lies along u."""
    from ankkuri.checks.rules.fastenings.typed import typed_plate

    name = f"SBKL {product}" if product[:1].isdigit() else product
    loads = _load(N=tension, V=shear, M=moment, T=torsion)
    _print_all(
        typed_plate(_catalogue(config), name, _inputs(concrete=concrete), thickness, edge or [], footprint, loads)
    )


@app.command()
def hst(
    product: Annotated[str, typer.Argument(help='Such as M16, "HST-R M12" or an anchor of your own catalogue.')],
    thickness: Thickness,
    edge: Edges = None,
    spacing: Annotated[
        float | None, _number("Makes it a pair along v, this many mm apart. The loads are the pair's.", 1)
    ] = None,
    concrete: Concrete = None,
    uncracked: Annotated[bool, typer.Option("--uncracked", help="The concrete stays uncracked.")] = False,
    tension: Tension = None,
    shear: Shear = None,
    config: Config = None,
) -> None:
    """One HST anchor, or a pair."""
    from ankkuri.checks.rules.fastenings.typed import typed_anchor

    name = f"HST {product}" if product[:1] in "Mm" and product[1:].isdigit() else product
    inputs = _inputs(concrete=concrete, cracked=False if uncracked else None)
    _print_all(
        typed_anchor(_catalogue(config), name, inputs, thickness, edge or [], spacing, _load(N=tension, V=shear))
    )


def _catalogue(config: Path | None) -> Any:
    from ankkuri.settings import Settings, read_settings

    return (read_settings(config) if config else Settings()).catalogue()


def _print_all(checks: list[Check]) -> None:
    from ankkuri import terminal

    for check in checks:
        terminal.print_check(check)
        terminal.print_verdict(check)
        terminal.print_line("")
