"""The forms of curve, each in a file of its own name. This list gives the choices and the comparison."""

from importlib import import_module

from ratemaking.steps.tail.curves.form import Form

_FILES = ("power", "reciprocal", "exponential", "weibull")

FORMS: dict[str, Form] = {form.key: form for form in (import_module(f"{__name__}.{name}").FORM for name in _FILES)}
