from ratemaking import examples
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from tests.support.processes import wait_until


def test_two_workers_share_a_study_and_give_the_result_of_one(start_server, postgres_url, redis_server, stopping):
    server = start_server(DATABASE_URL=postgres_url, REDIS_URL=redis_server.url)
    workers = [stopping(server.worker("-Q", "studies", name=name)).start("ready.") for name in ("first", "second")]
    account, options = server.account(), {"draws": 6000, "seed": 5}
    route = f"filings/{account.create_filing('f-class-2008')}/studies/"
    route += f"{account.api.post(f'{route}range/', json=options).json()['id']}/"
    result = wait_until(lambda: account.api.get(route).json()["result"], "the study", 120)
    assert all("succeeded" in worker.output for worker in workers)
    alone = RangeStudy(examples.load("f-class-2008"), RangeOptions(**options)).result()
    assert result == alone.model_dump(mode="json")
