"""The Blender extension: a panel in the 3D view's sidebar. The build names this file `__init__.py`."""

import sys
import textwrap
from pathlib import Path
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, IntProperty, PointerProperty, StringProperty

from .findings import COLOURS, Finding, read_findings, start_audit

_COLOUR_BEFORE, _HIDDEN = "ankkuri_colour", "ankkuri_hidden"  # custom properties, by which Reset undoes its work
_running: list[Any] = []


def _bonsai() -> Any:
    """Its IFC tool, where Bonsai is loaded."""
    return getattr(sys.modules.get("bonsai.tool"), "Ifc", None)


def _objects(ids: set[str]) -> list[tuple[Any, str]]:
    """Those with these GlobalIds: Bonsai's, or any that has the id as a custom property."""
    file = _bonsai() and _bonsai().get()
    found = []
    for each in bpy.context.view_layer.objects:
        entity = getattr(getattr(each, "BIMObjectProperties", None), "ifc_definition_id", 0)
        try:
            guid = file.by_id(entity).GlobalId if file and entity else each.get("GlobalId")
        except (RuntimeError, AttributeError):
            continue  # it was deleted, or is no rooted entity
        if guid in ids:
            found.append((each, guid))
    return found


def _views() -> list[tuple[Any, Any]]:
    windows = bpy.context.window_manager.windows
    return [(window, area) for window in windows for area in window.screen.areas if area.type == "VIEW_3D"]


def _list(state: Any, findings: list[Finding]) -> None:
    state.findings.clear()
    for finding in findings:
        row = state.findings.add()
        row.name, row.status = f"{finding.name}: {finding.rule}", finding.status
        row.text, row.ids = finding.text, " ".join(finding.ids)
    state.active, state.note = 0, f"{len(findings)} findings"


def poll_audit() -> float | None:
    """A timer: gives the seconds until it is to be called again."""
    scene, audit = _running
    if not audit.done():
        return 0.3
    _running.clear()
    state = bpy.data.scenes.get(scene, bpy.context.scene).ankkuri
    try:
        _list(state, audit.result())
    except ValueError as error:
        state.findings.clear()
        state.note = str(error)
    for _, area in _views():
        area.tag_redraw()
    return None


class AnkkuriFinding(bpy.types.PropertyGroup):
    status: StringProperty()
    text: StringProperty()
    ids: StringProperty()


class AnkkuriState(bpy.types.PropertyGroup):
    model: StringProperty(name="Model", subtype="FILE_PATH", description="Leave it empty for the file open in Bonsai")
    loads: StringProperty(name="Loads", subtype="FILE_PATH")
    config: StringProperty(name="Settings", subtype="FILE_PATH")
    findings: CollectionProperty(type=AnkkuriFinding)
    active: IntProperty()
    note: StringProperty()


class AnkkuriPreferences(bpy.types.AddonPreferences):
    bl_idname = __package__
    command: StringProperty(name="The ankkuri command, if it is not found", subtype="FILE_PATH")

    def draw(self, context: Any) -> None:
        self.layout.prop(self, "command")


class AnkkuriAudit(bpy.types.Operator):
    """Audit the IFC file as it was last saved"""

    bl_idname, bl_label = "ankkuri.audit", "Audit"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return not _running

    def execute(self, context: Any) -> set[str]:
        state, preferences = context.scene.ankkuri, context.preferences.addons[__package__].preferences
        model = state.model or (_bonsai() and _bonsai().get_path()) or ""
        paths = (bpy.path.abspath(each) for each in (model, state.loads, state.config, preferences.command))
        _running[:] = context.scene.name, start_audit(*paths)
        state.note = "Auditing…"
        bpy.app.timers.register(poll_audit, persistent=True)
        return {"FINISHED"}


class AnkkuriOpen(bpy.types.Operator):
    """List the findings of a results.json"""

    bl_idname, bl_label = "ankkuri.open", "Open results"
    filepath: StringProperty(subtype="FILE_PATH")
    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def invoke(self, context: Any, event: Any) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Any) -> set[str]:
        try:
            _list(context.scene.ankkuri, read_findings(Path(self.filepath)))
        except ValueError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


def _reset(colours: bool) -> None:
    for each in bpy.context.view_layer.objects:
        if each.pop(_HIDDEN, None):
            each.hide_set(False)
        if colours and _COLOUR_BEFORE in each:
            each.color = each.pop(_COLOUR_BEFORE)


class AnkkuriShow(bpy.types.Operator):
    """Show findings in the 3D view"""

    bl_idname, bl_label, bl_options = "ankkuri.show", "Show", {"UNDO"}
    action: EnumProperty(
        items=[(each, each, "") for each in ("Select", "Zoom", "Isolate", "Select all", "Colour", "Reset")]
    )

    def execute(self, context: Any) -> set[str]:
        state = context.scene.ankkuri
        if self.action == "Reset":
            _reset(colours=True)
            return {"FINISHED"}
        every = self.action in ("Select all", "Colour")
        rows = list(state.findings) if every else list(state.findings)[state.active : state.active + 1]
        statuses = {guid: row.status for row in reversed(rows) for guid in row.ids.split()}
        found = _objects(set(statuses))
        if not found:
            self.report({"WARNING"}, "No object in the scene has these GlobalIds")
            return {"CANCELLED"}
        if self.action == "Colour":
            self._colour([(each, statuses[guid]) for each, guid in found])
        else:
            self._select(context, [each for each, _ in found])
        return {"FINISHED"}

    def _colour(self, found: list[tuple[Any, str]]) -> None:
        for each, status in found:
            each[_COLOUR_BEFORE] = list(each.get(_COLOUR_BEFORE, each.color))
            each.color = (*COLOURS[status], 1)
        for _, area in _views():
            area.spaces.active.shading.color_type = "OBJECT"

    def _select(self, context: Any, objects: list[Any]) -> None:
        _reset(colours=False)
        chosen = set(objects)
        for each in list(context.view_layer.objects):
            if each in chosen:
                each.hide_set(False)
            elif self.action == "Isolate" and not each.hide_get():
                each[_HIDDEN] = True
                each.hide_set(True)
            each.select_set(each in chosen)
        context.view_layer.objects.active = objects[0]
        for window, area in _views() if self.action in ("Zoom", "Isolate") else ():
            region = next(each for each in area.regions if each.type == "WINDOW")
            with context.temp_override(window=window, area=area, region=region):
                bpy.ops.view3d.view_selected()


class AnkkuriList(bpy.types.UIList):
    bl_idname = "ANKKURI_UL_findings"

    def draw_item(
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, active_data: Any, active_property: str
    ) -> None:
        layout.label(text=item.name, icon="CANCEL" if item.status == "fail" else "ERROR", translate=False)


class AnkkuriPanel(bpy.types.Panel):
    bl_idname, bl_label, bl_category = "ANKKURI_PT_audit", "Ankkuri", "Ankkuri"
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    def draw(self, context: Any) -> None:
        layout, state = self.layout, context.scene.ankkuri
        for name in ("model", "loads", "config"):
            layout.prop(state, name)
        row = layout.row()
        row.operator("ankkuri.audit", icon="PLAY")
        row.operator("ankkuri.open", icon="FILEBROWSER")
        self._paragraph(context, state.note)
        if state.active < len(state.findings):
            layout.template_list(AnkkuriList.bl_idname, "", state, "findings", state, "active")
            self._paragraph(context, state.findings[state.active].text)
            for actions in (("Select", "Zoom", "Isolate"), ("Select all", "Colour", "Reset")):
                row = layout.row(align=True)
                for action in actions:
                    row.operator("ankkuri.show", text=action).action = action

    def _paragraph(self, context: Any, text: str) -> None:
        column = self.layout.column(align=True)
        for line in textwrap.wrap(
            text, max(int(context.region.width / (7.5 * context.preferences.system.ui_scale or 7.5)), 20)
        ):
            column.label(text=line, translate=False)


_CLASSES = (
    AnkkuriFinding,
    AnkkuriState,
    AnkkuriPreferences,
    AnkkuriAudit,
    AnkkuriOpen,
    AnkkuriShow,
    AnkkuriList,
    AnkkuriPanel,
)


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.ankkuri = PointerProperty(type=AnkkuriState)


def unregister() -> None:
    if bpy.app.timers.is_registered(poll_audit):
        bpy.app.timers.unregister(poll_audit)
    _running.clear()
    del bpy.types.Scene.ankkuri
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
