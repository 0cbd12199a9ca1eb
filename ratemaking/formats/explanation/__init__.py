"""How a figure came about: its formula in words and in numbers, and what it rests on."""

from ratemaking.formats.explanation.explain import Explanation, Link, explain, trace
from ratemaking.formats.explanation.text import explanation_text, trace_text

__all__ = ["Explanation", "Link", "explain", "explanation_text", "trace", "trace_text"]
