FLATTER = {"selections": {"frequency": {"annual": -0.04}}}


def test_from_submission_to_amendment(api, api_as, reviewer, reader, make_filing):
    url = f"/api/v1/filings/{make_filing('f-class-2008').pk}/"
    reviewing, pulling = api_as(reviewer), api_as(reader, read_only=True)
    assert api.post(f"{url}sign-off/", {"step": "submit", "revision": 1}).json()["status"] == "in_review"

    longer = {"coverages": {"medical": {"development": {"incurred": {"curve": {"cutoff": 20}}}}}}
    comment = {"text": "Light?", "anchor": "figure", "target": "medical.incurred.tail"}
    thread = reviewing.post(f"{url}threads/", comment | {"suggestion": {"selections": longer}}).json()
    suggestion = thread["comments"][0]["suggestion"]
    assert (suggestion["before"]["factor"], suggestion["after"]["factor"]) == (1.4819, 1.4919)
    assert api.post(f"{url}suggestions/{suggestion['id']}/apply/").json()["revision"] == 2
    assert api.post(f"{url}threads/{thread['id']}/comments/", {"text": "Applied."}).status_code == 201
    thread = api.post(f"{url}threads/{thread['id']}/resolve/").json()
    assert (thread["value"], thread["value_now"], thread["changed"]) == (1.0367, 1.0634, True)
    assert api.get(f"{url}threads/?resolved=false").json()["count"] == 0

    assert reviewing.post(f"{url}sign-off/", {"step": "approve", "revision": 1}).json()["code"] == "stale"
    assert api.post(f"{url}sign-off/", {"step": "approve", "revision": 2}).status_code == 403
    reviewing.post(f"{url}sign-off/", {"step": "approve", "revision": 2})
    record = api.post(f"{url}sign-off/", {"step": "file", "revision": 2}).json()["record"]
    assert [step["action"] for step in record] == ["submitted", "approved", "filed"]
    filed = pulling.get(f"{url}indication/")
    assert (filed.json()["status"], filed.json()["factor"]) == ("filed", 1.4919)
    assert api.patch(url, {"name": "Late"}, HTTP_IF_MATCH="*").status_code == 409

    amendment = api.post(f"{url}amend/")
    change = {"selections": {"permissible_loss_ratio": 0.75}}
    assert api.patch(amendment["Location"], change, HTTP_IF_MATCH=amendment["ETag"]).status_code == 200
    assert pulling.get(f"{url}indication/").content == filed.content
    assert pulling.get(f"{url}indication/", HTTP_IF_NONE_MATCH=filed["ETag"]).status_code == 304


def test_a_scenario_is_made_changed_adopted_and_deleted(api, url):
    made = api.post(f"{url}scenarios/", {"name": "Flatter", **FLATTER})
    scenario = f"{url}scenarios/{made.json()['id']}/"
    assert made.json()["indication"]["figures"]["indication.factor"] == 0.9705
    assert api.patch(scenario, {"name": "Low"}, HTTP_IF_MATCH=made["ETag"]).json()["indication"]["factor"] == 0.9705
    assert api.patch(scenario, {"name": "High"}, HTTP_IF_MATCH=made["ETag"]).status_code == 412
    assert api.get(f"{url}scenarios/").json()["results"][0]["indication"]["change"] == -0.0295
    assert api.post(f"{scenario}adopt/").status_code == 428
    assert api.post(f"{scenario}adopt/", HTTP_IF_MATCH=api.get(url)["ETag"]).json()["revision"] == 2
    assert (api.delete(scenario).status_code, api.get(scenario).status_code) == (204, 404)


def test_members_come_change_and_go(api, api_as, url, outsider):
    theirs = api_as(outsider)
    assert api.post(f"{url}members/", {"username": "nobody", "role": "reader"}).status_code == 400
    assert api.post(f"{url}members/", {"username": "outsider", "role": "reader"}).status_code == 201
    assert api.patch(f"{url}members/outsider/", {"role": "reviewer"}).json()["role"] == "reviewer"
    assert theirs.get(url).json()["role"] == "reviewer"
    assert theirs.delete(f"{url}members/reader/").status_code == 403
    assert theirs.delete(f"{url}members/outsider/").status_code == 204
    assert theirs.get(url).status_code == 404


def test_an_invitations_link_is_shown_once(api, api_as, reviewer, url):
    made = api.post(f"{url}invitations/", {"role": "reviewer"}).json()
    assert made.pop("link").startswith("http://testserver/accounts/invitation/")
    assert api.get(f"{url}invitations/").json()["results"] == [made]
    assert api_as(reviewer).get(f"{url}invitations/").status_code == 403
    assert api.delete(f"{url}invitations/{made['id']}/").status_code == 204
