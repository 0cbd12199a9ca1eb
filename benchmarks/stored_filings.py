"""Filling a team's database with filings whose figures are stored. It works on release 1.0.0 too."""

import json
from typing import Any

from tests.support.team import Team

# Saving each through the product would take minutes, and store the same rows.
_FILL = """
import json, sys
from django.contrib.auth.models import User
from django.db import connection, transaction
from filings.jobs import runner
from filings.models import Filing, Membership, Result, Revision
runner.run_waiting()
user, factors = User.objects.get(), {}
models = list(Filing.objects.select_related("head__result").filter(example="").order_by("pk"))
with transaction.atomic(), connection.cursor() as cursor:
    for number, model in enumerate(models):
        count = len(range(number, int(sys.argv[1]), len(models)))
        copies = Filing.objects.bulk_create(
            Filing(name=f"{model.name} {n}", effective_date=model.effective_date) for n in range(count)
        )
        Membership.objects.bulk_create(Membership(filing=copy, user=user, role="actuary") for copy in copies)
        ids = [copy.pk for copy in copies]
        for table, key, keys in ((Revision, "filing_id", "SELECT unnest(%s)"),
                                 (Result, "revision_id", "SELECT id FROM filings_revision WHERE filing_id = ANY(%s)")):
            rest = ", ".join(f.column for f in table._meta.concrete_fields if f.column not in ("id", key))
            name = table._meta.db_table
            cursor.execute(
                f"INSERT INTO {name} ({key}, {rest}) SELECT new.key, {rest} FROM {name}, ({keys}) new (key) "
                f"WHERE {table._meta.pk.column} = %s", [ids, model.head_id])
        factors |= dict.fromkeys(ids, model.latest.result.factor)
    cursor.execute("UPDATE filings_filing f SET head_id = r.id FROM filings_revision r WHERE r.filing_id = f.id")
assert not Result.objects.filter(computed_at=None).exists()
connection.cursor().execute("VACUUM ANALYZE")
connection.cursor().execute("CHECKPOINT")
print(json.dumps(factors))
"""


def fill(team: Team, documents: list[dict[str, Any]], count: int) -> dict[str, float]:
    """Copies of the documents in equal numbers, all the first account's. Return the factor of each, by id."""
    for document in documents:
        team.account().create_filing(document)
    factors: dict[str, float] = json.loads(team.run_python(_FILL, count))
    return factors
