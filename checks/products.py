"""The form of a product catalogue: one family of plates or anchors, in mm, kN and kNm."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ankkuri.checks.materials import ConcreteGrade, concrete_grade


def _design_value(value: Any) -> Any:
    """A design value as it stands, or the approval's characteristic value with its partial factor."""
    if not isinstance(value, dict):
        return value
    numbers = all(isinstance(each, int | float) and not isinstance(each, bool) for each in value.values())
    if set(value) != {"characteristic", "gamma"} or not numbers or value["gamma"] < 1:
        raise ValueError("give a design value, or { characteristic = 45.0, gamma = 1.5 } with gamma at least 1")
    return value["characteristic"] / value["gamma"]


def _grade(value: Any) -> ConcreteGrade:
    if (grade := concrete_grade(str(value))) is None:
        raise ValueError("write it like C25/30")
    return grade


Length = Annotated[float, Field(ge=1, le=5000, strict=True)]
Spacing = Annotated[float, Field(ge=0, le=5000, strict=True)]
Factor = Annotated[float, Field(gt=0, le=1, strict=True)]
Resistance = Annotated[float, Field(gt=0, le=5000, strict=True), BeforeValidator(_design_value)]
Text = Annotated[str, Field(min_length=2, pattern=r"\w")]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class PlateSize(_Table):
    B: Length
    L: Length
    H: Length
    t: Length
    stud: Length
    stud_spacing: tuple[Spacing, Spacing]
    N_Rd: Resistance
    V_Rd: Resistance
    M_Rd_L: Resistance
    M_Rd_B: Resistance
    T_Rd: Resistance
    footprint: tuple[Length, Length]
    footprint_stainless: tuple[Length, Length] | None = None
    c_cr_N: Length
    c_cr_V: Length
    c_min_N: Length
    c_min_V: Length
    h_full: Length
    h_min: Length
    tension_loops: dict[int, Resistance] = Field(default_factory=dict)
    shear_loops: dict[int, Resistance] = Field(default_factory=dict)
    N_Rd_max: Resistance | None = None
    V_Rd_max: Resistance | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        pairs = (
            ("B", "L"),
            ("c_min_N", "c_cr_N"),
            ("c_min_V", "c_cr_V"),
            ("h_min", "h_full"),
            ("t", "H"),
            ("H", "h_min"),
        )
        for lesser, greater in pairs:
            if getattr(self, lesser) > getattr(self, greater):
                raise ValueError(f"{lesser} cannot be more than {greater}")
        if self.stud_spacing[0] >= self.B or self.stud_spacing[1] >= self.L:
            raise ValueError("stud_spacing, along B and then along L, must lie within the plate")
        if (self.tension_loops and not self.N_Rd_max) or (self.shear_loops and not self.V_Rd_max):
            raise ValueError("loops need their upper limit, N_Rd_max or V_Rd_max")
        return self


class PlateFamily(_Table):
    format: Literal[1]
    kind: Literal["plate"]
    name: Text
    stainless: tuple[Text, ...] = ()
    edition: Text
    concrete: Annotated[ConcreteGrade, BeforeValidator(_grade)]
    edge_factors_N: tuple[Factor, Factor, Factor]
    edge_factors_V: tuple[Factor, Factor, Factor]
    size: Annotated[tuple[PlateSize, ...], Field(min_length=1)]


class InConcrete(_Table):
    """For C20/25, cracked or not."""

    N_p: Resistance
    N_c: Resistance | None = None
    V_c: Resistance | None = None
    c_min: Length
    for_s: Spacing = 0
    s_min: Length
    for_c: Spacing = 0


class AnchorSize(_Table):
    product: Text | None = None
    d: Length
    hef: Length
    hole_depth: Length | None = None
    h_min: Length
    c_cr_sp: Length
    k8: Annotated[float, Field(ge=1, le=4, strict=True)]
    N_s: Resistance
    V_s: Resistance
    M_s: Resistance
    gamma_inst: Annotated[float, Field(ge=1, le=2, strict=True)] = 1.0
    cracked: InConcrete | None = None
    uncracked: InConcrete

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.hef >= self.h_min or (self.hole_depth or self.hef) < self.hef:
            raise ValueError("hef must be less than h_min, and no more than hole_depth")
        return self


class AnchorFamily(_Table):
    format: Literal[1]
    kind: Literal["anchor"]
    name: Text
    edition: Text
    method: Literal["en-1992-4", "etag-001"] = "en-1992-4"
    cast_in: bool = False
    pull_out_power: Annotated[float, Field(ge=0, le=1, strict=True)] = 0.0
    size: Annotated[tuple[AnchorSize, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for size in self.size:
            if not self.cast_in and size.hole_depth is None:
                raise ValueError(f"the size with d = {size.d:g} needs hole_depth, unless the family is cast_in")
            states = [each for each in (size.cracked, size.uncracked) if each]
            if self.method == "etag-001" and not all(each.N_c and each.V_c for each in states):
                raise ValueError(f"the size with d = {size.d:g} needs N_c and V_c under the method etag-001")
        return self
