"""Runs in Blender's Python: installs the extension, audits a model with it, and prints what the scene then shows.

Bonsai is on no package index, so a stand-in offers the three things that the extension asks of it.
"""

import json
import os
import sys
import time
from types import SimpleNamespace
from unittest.mock import MagicMock

import bpy

archive, model, loads, config, trimmer = sys.argv[1:]
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
extension = sys.modules["bl_ext.user_default.ankkuri"]


class BIMObjectProperties(bpy.types.PropertyGroup):
    ifc_definition_id: bpy.props.IntProperty()


bpy.utils.register_class(BIMObjectProperties)
bpy.types.Object.BIMObjectProperties = bpy.props.PointerProperty(type=BIMObjectProperties)
file = SimpleNamespace(by_id=lambda number: SimpleNamespace(GlobalId={7: trimmer}.get(number, "other")))
sys.modules["bonsai.tool"] = SimpleNamespace(Ifc=SimpleNamespace(get=lambda: file, get_path=lambda: model))
for name, number in (("trimmer", 7), ("sound", 8)):
    bpy.ops.mesh.primitive_cube_add(location=(10 * number, 0, 0))
    bpy.context.object.name = name
    bpy.context.object.BIMObjectProperties.ifc_definition_id = number

state, objects = bpy.context.scene.ankkuri, bpy.data.objects
state.loads, state.config = loads, config
bpy.ops.ankkuri.audit()
seen = {"returned_before_the_end": extension.poll_audit() is not None}
while extension.poll_audit():  # timers need a window to run
    time.sleep(0.1)
seen["listed"] = [row.name for row in state.findings]
state.active = seen["listed"].index("D1 trimmer: bar.cover")

panel = MagicMock()
extension.AnkkuriPanel.draw(panel, bpy.context)
seen["buttons"] = [call.kwargs.get("text") for call in panel.layout.row().operator.call_args_list]

bpy.ops.ankkuri.show(action="Isolate")
seen["selected"] = [each.name for each in objects if each.select_get()]
seen["visible"] = [each.name for each in objects if not each.hide_get()]
seen["looking_at"] = [list(area.spaces.active.region_3d.view_location) for _, area in extension._views()]
bpy.ops.ankkuri.show(action="Colour")
seen["colours"] = [list(objects[name].color) for name in ("trimmer", "sound")]
bpy.ops.ankkuri.show(action="Reset")
seen["after_reset"] = [list(objects["trimmer"].color), objects["sound"].hide_get()]
print(json.dumps(seen), flush=True)
os._exit(0)  # bpy can hang as it shuts down
