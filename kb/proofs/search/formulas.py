"""The sentences of one search, each with a number, so that equal sentences are equal numbers."""

from __future__ import annotations

from cnf.sentence import FALSE, Not, Sentence, Symbol, postorder

Formula = int
FALSUM: Formula = 0


class Formulas:
    """Sentences of symbols, `FALSE`, and unary and binary connectives.

    An operand has a smaller number than any sentence that contains it.
    """

    def __init__(self) -> None:
        self.sentences: list[Sentence] = [FALSE]
        self.kinds: list[type[Sentence]] = [type(FALSE)]
        self.operands: list[tuple[Formula, ...]] = [()]
        self.mentions = [0]  # a bit for each symbol in the formula
        self._numbers: dict[object, Formula] = {FALSE: FALSUM}

    def __len__(self) -> int:
        return len(self.sentences)

    def add(self, sentence: Sentence) -> Formula:
        numbers: dict[int, Formula] = {}
        for node in postorder(sentence):
            operands = tuple(numbers[id(arg)] for arg in node.args)
            key = (type(node), operands) if operands else node
            if key not in self._numbers:
                self._append(key, node, operands)
            numbers[id(node)] = self._numbers[key]
        return numbers[id(sentence)]

    def join(self, kind: type[Sentence], *operands: Formula) -> Formula:
        key = kind, operands
        if key not in self._numbers:
            self._append(key, kind(*[self.sentences[each] for each in operands]), operands)
        return self._numbers[key]

    def negation(self, formula: Formula) -> Formula:
        return self.join(Not, formula)

    def symbols(self) -> list[Formula]:
        return [formula for formula, kind in enumerate(self.kinds) if kind is Symbol]

    def _append(self, key: object, sentence: Sentence, operands: tuple[Formula, ...]) -> None:
        mentions = 1 << len(self) if isinstance(sentence, Symbol) else 0
        for each in operands:
            mentions |= self.mentions[each]
        self._numbers[key] = len(self)
        self.mentions.append(mentions)
        self.sentences.append(sentence)
        self.kinds.append(type(sentence))
        self.operands.append(operands)
