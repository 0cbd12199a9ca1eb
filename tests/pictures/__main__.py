"""Remake every picture of the manual: `python -m tests.pictures`."""

from tests.pictures import diagrams, recording, worked_filing

for script in (diagrams, worked_filing, recording):
    script.main()
