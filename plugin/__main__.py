"""`python -m ankkuri`."""

from ankkuri.cli import main

main()
