"""Each result class with its text, JSON and HTML. Nothing here runs a solver."""
