"""Rows that are written once."""

from typing import Any, NoReturn, TypeVar

from django.db import models

Row = TypeVar("Row", bound=models.Model)


class PermanentRecordError(TypeError):
    def __init__(self) -> None:
        super().__init__("Revisions and activity are permanent: they cannot be changed or deleted.")


class PermanentQuerySet(models.QuerySet[Row]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise PermanentRecordError

    def delete(self) -> NoReturn:
        raise PermanentRecordError


class Permanent(models.Model):
    objects = PermanentQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise PermanentRecordError
        super().save(*args, **{**kwargs, "force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise PermanentRecordError
