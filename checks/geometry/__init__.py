"""Geometry that knows nothing of concrete or steel: boxes, meshes, sections, curves and distances."""
