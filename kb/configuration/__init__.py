"""Configurations: choices of symbols, checked against a knowledge base."""
