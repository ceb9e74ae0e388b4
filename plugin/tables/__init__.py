"""Tables in and out: load tables, their blank form and the workbook of results."""
