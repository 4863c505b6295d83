"""Answering from the models of earlier calls."""
