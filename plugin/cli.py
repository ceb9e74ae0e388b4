"""The command line. Each command imports what it needs, so that help and `calc` start at once."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ankkuri import calc
from ankkuri.checks import VERSION
from ankkuri.checks.errors import InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(calc.app, name="calc")

Models = Annotated[list[Path], typer.Argument(metavar="MODEL.ifc...", help="One building, in one or more files.")]
Loads = Annotated[Path | None, typer.Option(help="A load table, CSV or XLSX.")]
Config = Annotated[Path | None, typer.Option(help="Settings, in TOML.")]


class Threshold(StrEnum):
    FAIL = "fail"
    REVIEW = "review"


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ankkuri {VERSION}")
        raise typer.Exit


@app.callback()
def _ankkuri(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Audits every anchorage in an IFC model. The results support an engineer's own check and do not replace it."""


@app.command()
def audit(
    models: Models,
    out: Annotated[Path | None, typer.Option(help="The folder for the outputs.  [default: MODEL-audit]")] = None,
    loads: Loads = None,
    config: Config = None,
    code: Annotated[str | None, typer.Option(help="ec2-fi, ec2 or b4.  [default: ec2-fi]")] = None,
    formats: Annotated[str, typer.Option(help="Which outputs to write.")] = "json,ifc,bcf,html,xlsx,select",
    fail_on: Annotated[Threshold | None, typer.Option(help="Exit with 1 if any element is this bad.")] = None,
    previous: Annotated[Path | None, typer.Option(help="An earlier issues.bcf, whose topics are carried on.")] = None,
    bcf_version: Annotated[str | None, typer.Option(help="2.1 or 3.0.  [default: 2.1, or that of --previous]")] = None,
) -> None:
    """Check a model, and write the results."""
    from ankkuri import terminal
    from ankkuri.pipeline import Request, run

    out = out or Path(f"{models[0].stem}-audit")
    with terminal.progress_bar() as progress:
        results = run(Request(models, out, loads, config, code, formats, previous, bcf_version), progress)
    terminal.print_summary(results)
    terminal.print_line(f"Written to {out}")
    counts = results.summary.statuses
    if fail_on and counts["fail"] + counts["review"] * (fail_on == Threshold.REVIEW):
        raise typer.Exit(1)


@app.command("loads")
def blank_load_table(
    models: Models,
    out: Annotated[Path, typer.Option(help="The table to write, .csv or .xlsx.")] = Path("loads.csv"),
    config: Config = None,
) -> None:
    """Write a load table to fill in, with a row for each element that a load would decide."""
    from ankkuri import terminal
    from ankkuri.pipeline import Building, Request
    from ankkuri.tables import forms

    out = out / "loads.csv" if out.is_dir() else out
    if out.exists():
        raise InputError(f"{out}: it exists and may hold your loads; choose another name with --out")
    with terminal.progress_bar() as progress:
        building = Building(Request(models, config=config), progress)
        rows = forms.blank_loads(building.check(building.code))
    forms.write_table(out, "Loads", forms.LOAD_COLUMNS, rows)
    terminal.print_line(
        f"{len(rows)} rows written to {out}. Fill in design values, and pass it to ankkuri audit --loads."
    )


@app.command()
def compare(
    models: Models,
    loads: Loads = None,
    config: Config = None,
    out: Annotated[Path | None, typer.Option(help="Also write the whole table, .csv or .xlsx.")] = None,
) -> None:
    """Set the anchorage and lap lengths of Eurocode 2 and B4 side by side."""
    from ankkuri import terminal
    from ankkuri.pipeline import Building, Request
    from ankkuri.tables import forms

    if out and out.resolve() in {each.resolve() for each in (*models, loads, config) if each}:
        raise InputError(f"{out}: it is one of the inputs; choose another name with --out")
    with terminal.progress_bar() as progress:
        building = Building(Request(models, loads=loads, config=config), progress)
        eurocode, b4 = building.check("ec2" if building.code == "ec2" else "ec2-fi"), building.check("b4")
    rows = list(forms.comparison(eurocode, b4))
    terminal.print_table([title for title, _ in forms.COMPARISON_COLUMNS], rows[:500])
    if len(rows) > 500:
        terminal.print_line(f"{len(rows) - 500} more rows; --out writes them all.")
    if eurocode.summary.surplus_steel_kg is not None:
        kg = eurocode.summary.surplus_steel_kg, b4.summary.surplus_steel_kg
        terminal.print_line(
            f"Steel beyond what anchorage and laps need: {kg[0]:g} kg by EC2, {kg[1]:g} kg by B4. Both use the same design loads."
        )
    terminal.print_warnings(eurocode.summary.warnings)
    if out:
        forms.write_table(out, "EC2 and B4", forms.COMPARISON_COLUMNS, rows)


@app.command()
def addons(out: Annotated[Path, typer.Option(help="The folder to build them in.")] = Path("ankkuri-addons")) -> None:
    """Build the Blender extension and the FreeCAD macro."""
    from ankkuri.addons.build import build_addons

    for path in build_addons(out):
        print(path)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe may not have θ
    try:
        app(prog_name="ankkuri")
    except InputError as error:
        print("ankkuri: " + " ".join(str(error).split()), file=sys.stderr)
        sys.exit(2)
