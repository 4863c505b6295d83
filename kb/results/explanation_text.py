"""The former home of an explanation's text and JSON."""

from kb.results.explanation.rendering import explanation_json, text_lines

__all__ = ["explanation_json", "text_lines"]
