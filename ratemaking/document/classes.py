"""The facts about classes."""

from ratemaking.document.fields import Part


class ClassesData(Part):
    pass
