"""The rules for the bases of steel columns."""
