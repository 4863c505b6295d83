"""Sentences in other forms, over their own symbols."""
