"""Results as text, JSON, HTML and DOT, for the command, the REPL and notebooks."""
