"""The rules for reinforcing bars."""
