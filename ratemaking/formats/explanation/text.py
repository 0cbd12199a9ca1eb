"""Explanations as plain text."""

from ratemaking.figures.expression import Figure
from ratemaking.figures.spellings import text_of
from ratemaking.formats.explanation.explain import ORIGINS, Explanation, trace
from ratemaking.formats.explanation.spelling import in_numbers


def explanation_text(explanation: Explanation) -> str:
    figure = explanation.figure
    lines = [f"{figure.label}: {figure.text}", f"{figure.id} ({explanation.origin.lower()})", ""]
    if explanation.path:
        lines.append(f"From: {explanation.place} ({explanation.path})")
    else:
        lines += [f"= {explanation.formula}", explanation.arithmetic]
    lines += filter(None, [explanation.rounding, *explanation.notes])
    if explanation.selections:
        lines += ["", "Selections"]
    for line in explanation.selections:
        lines.append(f"  {line.label}: {line.value}" if line.value else f"  {line.label}")
        lines += [f"    Reason: {line.reason}"] if line.reason else []
    if inputs := explanation.inputs:
        ids, texts = max(len(link.id) for link in inputs), max(len(link.text) for link in inputs)
        lines += ["", "Inputs", *(f"  {link.id:<{ids}}  {link.text:>{texts}}  {link.label}" for link in inputs)]
    return "\n".join(lines)


def trace_text(figure: Figure, depth: int | None = None) -> str:
    """A line for each figure, indented under the one that uses it."""
    lines = []
    for level, part, repeated in trace(figure, depth):
        if part.formula is None:
            how = f"{ORIGINS[part.origin].lower()}, {part.path}"
        else:
            how = "as above" if repeated else text_of(in_numbers(part.formula))
        lines.append(f"{'  ' * level}{part.id} = {part.text or 'blank'}  [{how}]")
    return "\n".join(lines)
