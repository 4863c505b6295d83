"""Inline Cython that every search loop shares: memory, random numbers and the clock."""
