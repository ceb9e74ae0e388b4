"""Rules put measurements into formulas and return results."""
