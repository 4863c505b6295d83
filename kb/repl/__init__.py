"""The REPL: `shell` runs a line, which comes from `prompt` on a terminal or else from a pipe."""
