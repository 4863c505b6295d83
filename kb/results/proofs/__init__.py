"""What `prove` and `check_proof` return, with their text, JSON, HTML and LaTeX."""
