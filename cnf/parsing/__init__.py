"""Text to sentences. `grammar.lark` is the one definition of the syntax."""
