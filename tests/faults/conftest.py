import signal

import pytest

from tests.support.team import Team


@pytest.fixture(scope="package")
def shared_team(tmp_path_factory):
    team = Team(tmp_path_factory.mktemp("team"), RATEMAKING_JOB_LEASE_SECONDS=3).with_test_jobs()
    try:
        team.up().account()
        yield team
    finally:
        team.down()


@pytest.fixture
def team(shared_team):
    """Whatever a test leaves stopped or frozen is running again for the next."""
    for process in (*shared_team.parts.values(), shared_team):
        if process.running:
            process.send_signal(signal.SIGCONT)
        else:
            process.start()
    return shared_team
