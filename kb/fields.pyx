"""Base classes that hold, as C fields, what `engine/fast_path.pyx` uses on every query."""

from cnf.parsing.parser import built


cdef class SessionFields:
    pass


cdef class EngineFields:
    pass


cdef class IncrementalFields:
    pass


cdef class AnswerFields:
    """Most answers are only tested for truth, so the sentence and the named counterexample are made
    when they are first read."""

    @property
    def query(self):
        self.asked = built(self.asked)
        return self.asked

    @query.setter
    def query(self, query):
        self.asked = query

    @property
    def counterexample(self):
        if self.variables is not None:
            named = self._named(self.found, self.variables, self.extra)
            if self.variables is not None:  # Another thread may have been quicker.
                self.found, self.variables = named, None
        return self.found

    @counterexample.setter
    def counterexample(self, counterexample):
        self.found, self.variables = counterexample, None
