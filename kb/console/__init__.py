"""Standard output and error, for the command and the REPL. The library prints nothing."""
