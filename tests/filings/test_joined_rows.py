"""The hand-written lookups give what the ORM gives."""

from filings.models import Filing, Token
from filings.operations import access, signoff, tokens


def values(row):
    return [(field.name, repr(getattr(row, field.attname))) for field in row._meta.concrete_fields]


def test_an_opened_filing(filing, actuary, reviewer, django_assert_num_queries):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    with django_assert_num_queries(1):
        opened = access.open_filing(reviewer, filing.pk)
        assert (opened.role, opened.latest.result.factor) == ("reviewer", 0.9379)
    plain = Filing.objects.get(pk=filing.pk)
    for ours, theirs in ((opened, plain), (opened.latest, plain.latest), (opened.latest.result, plain.latest.result)):
        assert values(ours) == values(theirs)


def test_a_token_and_its_owner(actuary, reader):
    made, secret = tokens.create_token(reader, "Pricing", read_only=True)
    plain = Token.objects.get(pk=made.pk)
    found = tokens.authenticate(secret)
    assert (values(found), values(found.user)) == (values(plain), values(plain.user))
