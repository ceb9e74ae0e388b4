"""The units that a file assigns, as factors to N and mm."""

from ankkuri.checks.errors import InputError
from ankkuri.ifc_io.step import Entity, Source

_PREFIXES = {"GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0, "DECI": 0.1, "CENTI": 1e-2}
_PREFIXES |= {"MILLI": 1e-3, "MICRO": 1e-6}
# What one SI unit of each type is in N, mm and MPa.
_INTERNAL = {"LENGTHUNIT": 1e3, "AREAUNIT": 1e6, "PLANEANGLEUNIT": 1.0, "FORCEUNIT": 1.0, "TORQUEUNIT": 1e3}
_INTERNAL |= {"PRESSUREUNIT": 1e-6}
UNIT_OF_MEASURE = {
    "IfcLengthMeasure": "LENGTHUNIT",
    "IfcPositiveLengthMeasure": "LENGTHUNIT",
    "IfcNonNegativeLengthMeasure": "LENGTHUNIT",
    "IfcForceMeasure": "FORCEUNIT",
    "IfcTorqueMeasure": "TORQUEUNIT",
    "IfcPressureMeasure": "PRESSUREUNIT",
}


def read_units(source: Source) -> dict[str, float]:
    """By unit type. A type that the project does not assign is SI."""
    units = dict(_INTERNAL)
    try:
        assignment = source.file.by_type("IfcProject")[0].UnitsInContext
        for unit in assignment.Units:
            if getattr(unit, "UnitType", None) in _INTERNAL:
                units[unit.UnitType] = factor(unit)
    except (AttributeError, TypeError, KeyError, RuntimeError, RecursionError):
        raise InputError(f"{source.name}: the project's units are missing or damaged") from None
    if not all(0 < size < 1e12 for size in units.values()):
        raise InputError(f"{source.name}: the project defines a unit of no size")
    return units


def factor(unit: Entity) -> float:
    return _in_si(unit) * _INTERNAL[unit.UnitType]


def _in_si(unit: Entity) -> float:
    if unit.is_a("IfcDerivedUnit"):
        size = 1.0
        for part in unit.Elements:
            size *= _in_si(part.Unit) ** part.Exponent
        return size
    if unit.is_a("IfcConversionBasedUnit"):
        conversion = unit.ConversionFactor
        return float(conversion.ValueComponent.wrappedValue) * _in_si(conversion.UnitComponent)
    prefix = _PREFIXES[unit.Prefix] if unit.Prefix else 1.0
    return float(
        prefix ** {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1) * (1e-3 if unit.Name == "GRAM" else 1)
    )
