"""IFC in, property sets and BCF out. Private: the public names are in `ankkuri`."""
