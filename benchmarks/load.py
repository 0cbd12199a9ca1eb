"""The commands of docker-compose.yml, run here: working without Redis, and the web processes' memory."""

import tempfile
from pathlib import Path

from benchmarks import web_memory
from benchmarks.without_redis import report_without_redis
from tests.support.team import Team


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        team = Team(home)
        try:
            report_without_redis(team.up(workers=()))
            print()
            web_memory.report_team(team)
        finally:
            team.down()
        web_memory.report_alone(Path(home) / "alone")


if __name__ == "__main__":
    main()
