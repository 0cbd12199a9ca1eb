"""How many real insurers get a Page 1 with no selections, why the rest do not, and whether the remedies work."""

import argparse
from collections import Counter
from pathlib import Path
from typing import Any

from benchmarks.schedule_p import read_insurers
from ratemaking import Problem, Refusal, calculate
from ratemaking.document.paths import set_path

MOST_ROUNDS = 4


def remedy(problem: Problem) -> tuple[str, str, Any] | None:
    """What the message advises, and a place and a value that take the advice. The values are only stand-ins."""
    group = problem.path.rpartition(".")[0]
    if group.endswith(".factors"):
        return "type a factor for each step that has no link ratio", problem.path, 1.0
    if group.endswith(".trend") and "type a rate" in problem.message.lower():
        return "type a trend, since the loss ratios give no exponential fit", f"{group}.annual", 0.0
    return None


def outcome(document: dict[str, Any]) -> str:
    """What had to be done to get a Page 1, or the message that nothing here answers."""
    done: dict[str, None] = {}
    for _ in range(MOST_ROUNDS):
        try:
            calculate(document)
        except Refusal as refusal:
            for problem in refusal.problems:
                found = remedy(problem)
                if found is None:
                    return f"{', then '.join([*done, 'refused'])}: {problem.message}"
                advice, path, value = found
                done[advice] = None
                set_path(document, path, value)
        else:
            return ", then ".join(done) or "calculate as they are"
    return "still refused after the advice was taken"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--schedule-p", type=Path, metavar="FILE")
    path = parser.parse_args().schedule_p
    if path is None:
        print("Skipped: it needs real insurers. Give --schedule-p FILE.")
        return
    outcomes = Counter(outcome(insurer.filing()) for insurer in read_insurers(path))
    print(f"{outcomes.total()} insurers, each as it stood at the end of its last accident year:")
    for said, count in outcomes.most_common():
        print(f"{count:5}  {said}")


if __name__ == "__main__":
    main()
