"""Text to sentences. `grammar.lark` is the one definition of the syntax."""

from cnf.compiled import require_built

require_built("cnf.parsing.quick")
