"""How long a preview, a save and a pull take while Redis is frozen or stopped."""

import signal

from ratemaking import examples
from tests.support.team import Team


def report_without_redis(team: Team) -> None:
    account, redis = team.account(), team.parts["redis"]
    api, document, filing = account.api, examples.load("f-class-2008"), account.create_filing("f-class-2008")
    print("The slowest of 20 each, on the F class filing (target: 2,000 ms)")
    for fault, number in (("frozen", signal.SIGSTOP), ("stopped", signal.SIGKILL)):
        redis.send_signal(number)
        times: dict[str, list[float]] = {"preview": [], "save": [], "indication": []}
        for _ in range(20):
            answers = (
                account.post_as_page(f"/filings/{filing}/preview/", {"document": document, "revision": 1}),
                api.put(f"filings/{filing}/", json=document, headers={"If-Match": "*"}),
                api.get(f"filings/{filing}/indication/"),
            )
            for found, answer in zip(times.values(), answers, strict=True):
                answer.raise_for_status()
                found.append(answer.elapsed.total_seconds() * 1000)
        print(f"  Redis {fault}: {', '.join(f'{name} {max(found):.0f} ms' for name, found in times.items())}")
