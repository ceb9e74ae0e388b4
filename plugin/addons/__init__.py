"""Add-ons for authoring tools. A host has its own Python, so they only run the command and read `results.json`."""
