"""The rules for rectangular, simply supported beams."""
