"""The rules for cast-in plates and anchors."""
