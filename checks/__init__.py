"""The model, its measuring, the design codes and the rules. Private: the public names are in `ankkuri`."""

VERSION = "0.2.0"
