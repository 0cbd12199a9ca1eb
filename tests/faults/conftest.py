import signal

import pytest


@pytest.fixture(scope="package")
def shared_team(start_team):
    with start_team(test_jobs=True, RATEMAKING_JOB_LEASE_SECONDS=3) as team:
        team.account()
        yield team


@pytest.fixture
def team(shared_team):
    """Whatever a test leaves stopped or frozen is running again for the next."""
    for process in (*shared_team.parts.values(), shared_team):
        if process.running:
            process.send_signal(signal.SIGCONT)
        else:
            process.start()
    return shared_team
