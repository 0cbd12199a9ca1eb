"""From loss triangles to the indicated change in loss costs."""

from ratemaking.errors import Problem, Refusal
from ratemaking.figures.calculation import Calculation
from ratemaking.pipeline import calculate, indicate

__all__ = ["Calculation", "Problem", "Refusal", "calculate", "indicate"]
