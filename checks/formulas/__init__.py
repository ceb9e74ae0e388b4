"""Pure functions of numbers, a module for each group of clauses. Units are N, mm and MPa."""
