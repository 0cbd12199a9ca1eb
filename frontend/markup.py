"""Elements that escape by default, for where a preview writes too many for htpy: cells, rows and their wrappers.

As in htpy, `class_` is `class` and `data_path` is `data-path`. An attribute that is None or False is left out.
"""

from functools import lru_cache

from markupsafe import Markup, escape

Attribute = str | int | bool | None


def around(tag: str, *parts: str | None, **attributes: Attribute) -> Markup:
    """A part that is `Markup` is taken as it is, and any other is text."""
    inside = "".join([escape(part) for part in parts if part])
    return Markup(f"{opening(tag, **attributes)}{inside}</{tag}>")


# Typed, since 0 equals False.
@lru_cache(maxsize=8192, typed=True)
def opening(tag: str, **attributes: Attribute) -> Markup:
    """Alone, it is an element that has no end, such as `input`."""
    written = [tag]
    for keyword, value in attributes.items():
        name = keyword.removesuffix("_").replace("_", "-")
        if value is True:
            written.append(name)
        elif value is not None and value is not False:
            written.append(f'{name}="{escape(value)}"')
    return Markup(f"<{' '.join(written)}>")
