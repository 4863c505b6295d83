"""The fast parser: it speeds up lark (`grammar.py`) on the common part of the syntax.

`grammar.lark` is the definition. This recursive-descent parser returns the same sentence as the
grammar, or None for anything unusual or wrong, which the caller then gives to lark. It has three
entry points, and each has a property test against lark:

- `fast_parse` builds the sentence.
- `plain_lines` only checks the lines of a file, so that they can be kept as lazy entries.
- `outline_clause` reads a query that is a clause as just its names and signs.

With the fast paths off, all three decline every text.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

from libc.stdint cimport uint64_t

from cnf.support.node cimport Node, make

from cnf import sentence as tree
from cnf.parsing.signs import Fault
from cnf.parsing.symbols import Spellings, unambiguous_symbol
from cnf.text.names import CONNECTIVES
from cnf.support import fast_paths

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(str text)

cdef type Symbol = tree.Symbol, Not = tree.Not, Implies = tree.Implies, Iff = tree.Iff
cdef object TRUE = tree.TRUE, FALSE = tree.FALSE
cdef bint ENABLED = fast_paths.ENABLED

cdef enum:
    DEEPEST = 150  # bounds the recursion
    LONGEST_KEYWORD = 7
    STEM_HASHES = 4096
    LONGEST_BOUND = 18
    MOST_OUTLINED = 63  # names, each with a bit for its sign

cdef enum Operator:
    # From the loosest to the tightest.
    END
    IFF
    IMPLIES
    OR
    XOR
    AND

# The form of a sentence that is not built. A literal is both a conjunction and a disjunction.
cdef enum:
    OTHER = 0
    ALL_OF_LITERALS = 1
    ANY_OF_LITERALS = 2
    LITERAL = 3

cdef dict OPERATOR_WORDS = {"iff": IFF, "implies": IMPLIES, "or": OR, "xor": XOR, "and": AND}
cdef dict CHAINS = {OR: tree.Or, XOR: tree.Xor, AND: tree.And}
cdef dict COUNTERS = {"atmost": tree.AtMost, "atleast": tree.AtLeast, "exactly": tree.Exactly}
cdef frozenset KEYWORDS = frozenset([*OPERATOR_WORDS, *COUNTERS, "not", "true", "false"])
# A line that starts with one of these may continue the line above, or be a heading.
cdef frozenset AMBIGUOUS_STARTS = frozenset(["v", "nand", "nor", "tell", "ask"])


def fast_parse(str text, spellings, bint is_kept=True):
    """The sentence, or None. Its names are looked up in `spellings`, or added to it.

    If the caller will not keep the sentence, each one-word name gets a new Symbol, which is
    faster than a lookup in a large table.
    """
    return Reader(spellings, True, is_kept).read(text, 0) if ENABLED else None


def outline_clause(str text):
    """None unless the text is a clause, like `P & Q => R`, that `parse` reads with no warning."""
    if not ENABLED:
        return None
    cdef Reader reader = Reader.__new__(Reader, None, False, False)
    cdef ClauseOutline outline
    reader.names = []
    reader.open(text, 0)
    form = reader.sentence(IFF, 0)
    if form is None or reader.at < reader.size or not <int>form & ANY_OF_LITERALS:
        return None
    outline = ClauseOutline.__new__(ClauseOutline)
    outline.text, outline.names, outline.negated = text, reader.names, reader.negated
    return outline


cdef inline int stem_hash(str name) noexcept:
    """Of the word before the first index, without regard to case and underscores."""
    cdef int hashed = 0
    cdef Py_UCS4 letter
    for letter in name:
        if letter == "[":
            break
        if letter != "_":
            hashed = 0 if letter == "." else (31 * hashed + (<int>letter | 32)) % STEM_HASHES
    return hashed


# A name such as not[P] draws a warning. Only one with a connective's hash needs to be looked at.
cdef bint connective_hashes[STEM_HASHES]
for connective in CONNECTIVES:
    connective_hashes[stem_hash(connective)] = True


@cython.final
@cython.no_gc
cdef class ClauseOutline:
    """A clause as its names and their signs, with the text to build the sentence from."""

    cdef readonly str text
    cdef list names
    cdef uint64_t negated  # a bit for each name

    def negation(self, variables):
        """The literals that make the clause false."""
        cdef Py_ssize_t at
        cdef list literals = [variables[name] for name in self.names]
        for at in range(len(literals)):
            if not self.negated >> at & 1:
                literals[at] = -<int>literals[at]
        return literals


def plain_lines(list lines, spellings):
    """The offset of each line's sentence, after any label.

    It is -2 for a blank line, and -1 unless the line is a whole statement in any context.
    """
    if not ENABLED:
        return [-1] * len(lines)
    cdef Reader reader = Reader(spellings, False, False)
    cdef list starts = []
    cdef Py_ssize_t start
    cdef str line
    for line in lines:
        PyErr_CheckSignals()
        start = reader.statement_start(line)
        if start >= 0 and reader.read(line, start) is None:
            start = -1
        starts.append(start)
    return starts


cdef inline bint is_among(Py_UCS4 letter, const char *letters) noexcept:
    while letters[0] and <Py_UCS4>letters[0] != letter:
        letters += 1
    return letters[0] != 0


cdef inline bint starts_word(Py_UCS4 letter) noexcept:
    if letter < 128:
        return "a" <= letter <= "z" or "A" <= letter <= "Z" or letter == "_"
    return letter.isalpha()


cdef inline bint is_in_word(Py_UCS4 letter) noexcept:
    return "0" <= letter <= "9" or starts_word(letter)


@cython.final
@cython.no_gc
cdef class Reader:
    """A parsing method returns None to give up. If `builds` is false, it returns a form."""

    cdef str text
    cdef void *letters
    cdef int width
    cdef Py_ssize_t at, size
    cdef object spellings
    cdef bint builds, is_kept
    cdef list names  # the names so far, when outlining a clause
    cdef uint64_t negated
    cdef Py_ssize_t noted  # len(names)
    cdef Operator found  # the operator after the last operand, already consumed

    def __cinit__(self, spellings, bint builds, bint is_kept):
        self.spellings, self.builds, self.is_kept = spellings, builds, is_kept

    cdef inline int open(self, str text, Py_ssize_t start) except -1:
        self.text, self.at, self.size = text, start, len(text)
        self.letters, self.width = PyUnicode_DATA(text), PyUnicode_KIND(text)
        return 0

    cdef object read(self, str text, Py_ssize_t start):
        cdef Py_ssize_t known = len(<dict>self.spellings)
        self.open(text, start)
        sentence = self.sentence(IFF, 0)
        if sentence is not None and self.at == self.size:
            return sentence
        while len(self.spellings) > known:
            self.spellings.popitem()
        return None

    cdef Py_ssize_t statement_start(self, str line) except -3:
        cdef Py_ssize_t end
        self.open(line, 0)
        cdef Py_UCS4 first = self.next_char()
        if self.at == self.size:
            return -2
        if not starts_word(first):
            return 0 if first in '~(!¬"' and self.char_at(self.at + 2) != "~" else -1
        end = self.word_end(self.at)
        if end - self.at <= 4 and line[self.at:end].lower() in AMBIGUOUS_STARTS:
            return -1
        while is_in_word(self.char_at(end)) or is_among(self.char_at(end), ".-"):
            end += 1
        is_label = self.char_at(end) == ":" and self.char_at(end + 1) == " "
        return end + 1 if is_label and line[:end].isascii() else 0

    cdef object sentence(self, int level, int depth):
        """Operands joined by the operators of this level and of tighter ones."""
        cdef Py_ssize_t start = self.noted
        first = self.operand(depth)
        while first is not None and <int>self.found >= level:
            if self.builds:
                first = self.chain(first, self.found, depth)
            else:
                first = self.form_of_chain(first, start, self.found, depth)
        return first

    cdef object form_of_chain(self, int last, Py_ssize_t start, Operator level, int depth):
        """`last` is the form of the latest operand, whose names begin at `start`."""
        cdef int form = ALL_OF_LITERALS if level == AND else (
            ANY_OF_LITERALS if level == OR or level == IMPLIES else OTHER
        )
        while self.found == level:
            form &= self.negate(last, start) if level == IMPLIES else last
            start = self.noted
            operand = self.sentence(level + 1, depth)
            if operand is None:
                return None
            last = operand
        return form & last

    cdef inline int negate(self, int form, Py_ssize_t start) noexcept:
        """Negate the last sentence, whose names begin at `start`, and return its new form."""
        self.negated ^= (1ULL << self.noted) - (1ULL << start)
        return form >> 1 | (form & 1) << 1

    cdef object chain(self, first, Operator level, int depth):
        cdef list operands = [first]
        while self.found == level:
            operand = self.sentence(level + 1, depth)
            if operand is None:
                return None
            operands.append(operand)
        if level == IFF:
            for operand in operands[1:]:
                first = make(Iff, None, (first, operand))
            return first
        if level == IMPLIES:
            last = operands.pop()
            while operands:
                last = make(Implies, None, (operands.pop(), last))
            return last
        return make(CHAINS[level], None, tuple(operands))

    cdef object operand(self, int depth):
        cdef Py_ssize_t negations = 0, end, start = self.noted
        cdef Py_UCS4 letter
        node = None
        while node is None:
            letter = self.next_char()
            end = self.word_end(self.at) if starts_word(letter) else self.at
            word = self.keyword(end)
            if letter in "~!¬" or (letter == "-" and not is_among(self.char_at(self.at + 1), "->")):
                negations, self.at = negations + 1, self.at + 1
            elif word == "not":
                negations, self.at = negations + 1, end
            else:
                node = self.atom(letter, word, end, depth)
                if node is None:
                    return None
        for _ in range(negations):
            node = make(Not, None, (node,)) if self.builds else self.negate(node, start)
        self.found = self.next_operator()
        return node

    cdef object atom(self, Py_UCS4 letter, word, Py_ssize_t end, int depth):
        if depth > DEEPEST:
            return None
        if letter == "(":
            self.at += 1
            inner = self.sentence(IFF, depth + 1)
            return inner if inner is not None and self.accept(")") else None
        if letter == '"':
            return self.quoted()
        if word is None:
            return self.name(end) if end > self.at else None
        self.at = end
        if word in COUNTERS:
            return self.count(COUNTERS[word], depth)
        if word != "true" and word != "false":
            return None
        return OTHER if not self.builds else TRUE if word == "true" else FALSE

    cdef object count(self, kind, int depth):
        cdef list operands = []
        cdef Py_ssize_t start
        if not self.accept("("):
            return None
        self.next_char()
        start = self.at
        while is_among(self.char_at(self.at), "0123456789"):
            self.at += 1
        if not 0 < self.at - start <= LONGEST_BOUND:
            return None
        bound = int(self.text[start:self.at])
        while self.accept(","):
            operand = self.sentence(IFF, depth + 1)
            if operand is None:
                return None
            operands.append(operand)
        if not self.accept(")"):
            return None
        return make(kind, bound, tuple(operands)) if self.builds else OTHER

    cdef object quoted(self):
        cdef Py_ssize_t end = self.at + 1
        while end < self.size and not is_among(self.char_at(end), '"\\\n'):
            end += 1
        return self.symbol(end + 1, False) if self.char_at(end) == '"' else None

    cdef object name(self, Py_ssize_t end):
        cdef bint is_simple = True
        cdef Py_UCS4 letter
        while True:
            letter = self.char_at(end)
            if letter == "." and is_in_word(self.char_at(end + 1)):
                end = self.word_end(end + 1)
            elif letter == "[" or letter == "(":
                is_simple &= letter == "["
                end = self.index_end(end + 1, "]" if letter == "[" else ")", &is_simple)
                if not end:
                    return None
            else:
                return self.symbol(end, is_simple)

    cdef Py_ssize_t index_end(self, Py_ssize_t at, Py_UCS4 closing, bint *is_simple) noexcept:
        """The offset after the bracket that closes a list of words, or 0."""
        while is_in_word(self.char_at(at)):
            at = self.word_end(at)
            if self.char_at(at) == closing:
                return at + 1
            if self.char_at(at) != ",":
                break
            at += 1
            if self.char_at(at) == " ":
                is_simple[0], at = False, at + 1
        return 0

    cdef object symbol(self, Py_ssize_t end, bint is_simple):
        """A simple spelling is its own name, if it is ASCII."""
        cdef str spelling = self.text[self.at:end]
        self.at = end
        is_simple = is_simple and PyUnicode_IS_ASCII(spelling)
        if self.names is not None:
            if is_simple and self.char_at(end - 1) == "]":
                is_simple = not connective_hashes[stem_hash(spelling)]
            if is_simple:
                return self.note(spelling)
            symbol = unambiguous_symbol(spelling)
            return None if symbol is None else self.note((<Node>symbol)._detail)
        if is_simple and not self.is_kept and self.char_at(end - 1) != "]":
            return make(Symbol, spelling, ()) if self.builds else OTHER
        symbol = self.looked_up(spelling, is_simple)
        return symbol if self.builds or symbol is None else OTHER

    cdef object note(self, name):
        if self.noted == MOST_OUTLINED:
            return None
        self.names.append(name)
        self.noted += 1
        return LITERAL

    cdef object looked_up(self, str spelling, bint is_simple):
        symbol = (<dict>self.spellings).get(spelling)
        if symbol is not None:
            return symbol
        # A subclass may refuse a name such as not[P], which draws a warning.
        if is_simple and (type(self.spellings) is Spellings or self.char_at(self.at - 1) != "]"):
            symbol = (<dict>self.spellings)[spelling] = make(Symbol, spelling, ())
            return symbol
        try:
            return self.spellings[spelling]
        except Fault:
            return None

    cdef Operator next_operator(self) except? END:
        """END consumes nothing, so that the caller can find a bracket, a comma or the end."""
        cdef Py_UCS4 letter = self.next_char(), second = self.char_at(self.at + 1)
        cdef Py_ssize_t end = self.at + 1
        cdef Operator found = END
        if letter in "&|":
            end += second == letter
            found = AND if letter == "&" else END if is_among(self.char_at(end), "-=") else OR
        elif letter in "=-" and second == ">":
            found, end = IMPLIES, end + 1
        elif letter == "<" and second in "=-" and self.char_at(end + 1) == ">":
            found, end = IFF, end + 2
        elif letter > 127:
            found = (AND if letter == "∧" else OR if letter == "∨" else XOR if letter == "⊕"
                     else IMPLIES if letter in "→⇒" else IFF if letter in "↔⇔" else END)
        elif letter == "v" and second == " ":
            found = OR
        elif starts_word(letter):
            end = self.word_end(self.at)
            found = OPERATOR_WORDS.get(self.keyword(end), END)
        if found != END:
            self.at = end
        return found

    cdef object keyword(self, Py_ssize_t end):
        """The word up to `end` in lower case, if it is a keyword there."""
        cdef Py_UCS4 after = self.char_at(end)
        if not 2 <= end - self.at <= LONGEST_KEYWORD or after in ".[" or after.isalnum():
            return None
        if not is_among(self.char_at(end - 1), "defrstyDEFRSTY"):
            return None
        word = self.text[self.at:end]
        return word.lower() if word.isascii() and word.lower() in KEYWORDS else None

    cdef inline bint accept(self, Py_UCS4 letter) noexcept:
        if self.next_char() != letter:
            return False
        self.at += 1
        return True

    cdef inline Py_UCS4 next_char(self) noexcept:
        while self.char_at(self.at) in " \t\n":
            self.at += 1
        return self.char_at(self.at)

    cdef inline Py_ssize_t word_end(self, Py_ssize_t at) noexcept:
        while is_in_word(self.char_at(at)):
            at += 1
        return at

    cdef inline Py_UCS4 char_at(self, Py_ssize_t at) noexcept:
        return PyUnicode_READ(self.width, self.letters, at) if at < self.size else 0
