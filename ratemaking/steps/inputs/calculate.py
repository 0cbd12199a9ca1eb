"""What the data must have before any step can start."""

from ratemaking import turns
from ratemaking.document.weight import megabytes_of
from ratemaking.errors import Problem, refuse
from ratemaking.steps.workings import Workings


def take_coverages(workings: Workings) -> None:
    """There must be room to calculate, and every coverage needs either loss ratios or a triangle."""
    if turns.is_serving():
        turns.admit(megabytes_of(workings.context.filing), workings.context.stored)
    coverages = workings.context.all_coverages
    refuse(
        Problem(coverage.data_path, f"{coverage.name}: it has no loss ratios and no triangle yet.")
        for coverage in coverages
        if not coverage.data.loss_ratios and not coverage.data.triangles
    )
    workings.worked.update({coverage.path: coverage for coverage in coverages})
