"""Pulls of stored figures over many connections, and so through every web process."""

from concurrent.futures import ThreadPoolExecutor

from tests.support.processes import wait_until

COUNT_UNSTORED = """
import sys
from filings.models import Result
print(Result.objects.filter(revision__filing=sys.argv[1], computed_at=None).count())
"""


def test_they_outlast_a_restart_of_the_database_and_end_with_the_membership(team):
    owner = team.account()
    filing = owner.create_filing(puller="reader")
    wait_until(lambda: team.run_python(COUNT_UNSTORED, filing).strip() == "0", "the figures to be stored")

    def pull(_):
        answer = team.account("puller").api.get(f"filings/{filing}/indication/")
        return answer.status_code, answer.json().get("factor")

    def answers():
        with ThreadPoolExecutor(8) as pool:
            return set(pool.map(pull, range(48)))

    assert answers() == {(200, 0.9379)}
    # No request meets the outage, so each thread is left with a dead connection.
    team.parts["database"].stop()
    team.parts["database"].start()
    assert answers() == {(200, 0.9379)}
    owner.api.delete(f"filings/{filing}/members/puller/").raise_for_status()
    assert answers() == {(404, None)}
