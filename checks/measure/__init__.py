"""Measurements of what was recognised, with numpy and shapely and no design code."""
