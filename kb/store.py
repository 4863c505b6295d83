"""Pickles of version 1 name this class. `kb/engine/pickling.py` reads what they put in it."""


class Store:
    pass
