"""Three controls on three NATS nodes. Each test has a region of its own, and leaves the nodes running."""

import json
import os
import sqlite3
import subprocess
from contextlib import closing

import httpx
import pytest
from msgspec.structs import replace
from playwright.sync_api import expect

from goldenhour.dispatch.geo import Point
from goldenhour.link import messages
from goldenhour.link.topics import Topics
from goldenhour_host.access.broker import reload_running
from goldenhour_host.access.provision import revoke
from goldenhour_host.control.config import StandbyConfig
from goldenhour_host.control.desk.commands import Call, Desk
from goldenhour_host.control.standby import member
from goldenhour_host.control.standby.cluster import LOG, Cluster
from goldenhour_host.control.standby.errors import InDoubtError, NoQuorumError, NotLeadingError
from goldenhour_host.control.standby.term import Entry, Term
from goldenhour_host.simulation.waiting import wait_for
from tests.support.brokers import connect
from tests.support.browser import chromium
from tests.support.console_page import open_console
from tests.support.controls import HARBOUR, running_cluster

__all__ = ["connect"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), [f"r{number}" for number in range(11)]) as running:
        yield running


@pytest.fixture
def trio(cluster):
    _, unused = cluster[1].popitem()
    yield unused
    unused.stop()


def write(machine, statement, *values):
    with machine.control.locked() as engine, engine.journal.transaction():
        engine.journal.db.execute(statement, values)


def test_calls_and_accounts_outlive_the_leader_and_programs_are_sent_on(trio, cli, monkeypatch):
    leader = trio.start()
    standby = trio.others(leader)[0]
    assert leader.call("first").status_code == 201
    write(leader, "INSERT INTO meta VALUES ('large', ?)", os.urandom(1_500_000))
    sent_on = standby.api.post("api/calls?a=b%20c", json={**HARBOUR, "severity": 1})
    assert (sent_on.status_code, sent_on.headers["location"]) == (307, f"{leader.url}/api/calls?a=b%20c")
    assert (sent_on.json()["leader"], standby.api.get("health").status_code) == (leader.url, 503)
    assert "goldenhour_leading 0.0" in standby.api.get("metrics").text

    made = wait_for(
        lambda: cli("user", "token", "pager", "--role=dispatcher", "--config", standby.settings_file).stdout
    )
    monkeypatch.setenv("GOLDENHOUR_TOKEN", made.strip())
    wait_for(lambda: leader.control.accounts.identify(made.strip()), "the token to reach the leader")
    place = ["--severity=1", "--", *HARBOUR.values()]
    assert cli("call", "--url", standby.url, "--note=second", *place).exit_code == 0
    stolen = leader.api.post("api/tokens", json={"name": "stolen", "role": "viewer"}).json()["token"]
    wait_for(lambda: standby.control.accounts.identify(stolen), "the token to reach the standby")
    assert leader.api.delete("api/tokens/stolen").is_success

    leader.stop()
    successor = trio.leader(standbys=1)
    assert successor.api.get("api/state", headers={"authorization": f"Bearer {stolen}"}).status_code == 401
    assert cli("call", "--url", f"{leader.url},{standby.url}", "--note=third", *place).exit_code == 0
    successor.says(f"Not ready to take over: {leader.url}")
    leader.start()
    trio.agree()
    assert leader.notes == ["first", "second", "third"]


def test_the_log_forgets_and_a_control_that_was_long_away_copies_the_database(trio, monkeypatch):
    leader = trio.start()
    away, lost = trio.others(leader)
    leader.call("before", name="The caller's neighbour")
    trio.agree()
    away.stop()
    lost.stop()
    lost.config.database.unlink()
    write(leader, "UPDATE events SET data = json_remove(data, '$.casualty.name')")
    write(leader, "UPDATE casualties SET record = json_remove(record, '$.name')")
    leader.call("after")

    monkeypatch.setattr(member, "KEEP_LOG_S", 0.2)
    with closing(Cluster(leader.config, leader.node)) as node:
        last = node.last(LOG).seq
        wait_for(lambda: node.first_after(LOG, 0).seq > last, "the log to be trimmed")
    monkeypatch.undo()
    for machine in (away, lost):
        machine.start()
    trio.agree()
    assert away.notes == ["after", "before"]
    assert not list(away.config.database.parent.glob("*replaced*"))
    away.stop()
    assert b"neighbour" not in away.config.database.read_bytes()


def test_the_fullest_database_founds_the_cluster_and_a_restore_replaces_it(trio, cli, tmp_path):
    first, second, veteran = trio
    for machine, notes in ((second, ["stray"]), (veteran, ["old", "older"])):
        joined, machine.config = machine.config, replace(machine.config, standby=StandbyConfig())
        machine.start()
        assert all(machine.call(note).is_success for note in notes)
        machine.stop()
        machine.config = joined
    first.start().says(f"It waits for {second.url}, {veteran.url}")
    second.start()
    veteran.start()
    assert trio.leader() is veteran
    assert first.notes == second.notes == ["old", "older"]
    [kept] = second.config.database.parent.glob("*replaced*")
    assert b"stray" in kept.read_bytes()

    assert cli("backup", tmp_path / "backup.db", "--config", first.settings_file).exit_code == 0
    veteran.call("regretted")
    for machine in (first, second, veteran):
        machine.stop()
    assert "other controls" in cli("restore", tmp_path / "backup.db", "--config", first.settings_file).stdout
    first.start()
    assert trio.leader(standbys=0).call("new").is_success
    second.start()
    veteran.start()
    wait_for(lambda: veteran.notes == second.notes == ["new", "old", "older"], "the restore to spread")


def test_a_term_that_was_overtaken_stores_nothing_though_its_lease_still_runs(trio):
    with closing(Cluster(trio[0].config, 0)) as one, closing(Cluster(trio[1].config, 1)) as other:
        wait_for(lambda: answers(one) and answers(other), "the stream")
        old = Term(one, Entry("history", 0, 0, "old"), 0)
        new = Term(other, Entry("history", 0, 1, "new"), old.seq)
        with pytest.raises(NotLeadingError, match="nothing was stored"):
            old.commit(b"late")
        assert (old.holds, one.last(LOG).seq) == (False, new.seq)


def answers(node):
    try:
        node.last(LOG)
    except NoQuorumError:
        return False
    return True


def test_a_leader_that_cannot_write_hands_over_and_its_last_commit_stands(trio):
    leader = trio.start()
    with leader.control.locked() as deposed:
        db = deposed.journal.db
        db.conn.set_authorizer(lambda _, what, *__: sqlite3.SQLITE_DENY if what == "COMMIT" else sqlite3.SQLITE_OK)
        with pytest.raises(InDoubtError):
            write(leader, "INSERT INTO meta VALUES ('last', '1')")
        db.conn.set_authorizer(None)
    successor = trio.leader()
    with successor.control.locked() as engine:
        assert engine.journal.read("last", int) == 1

    successor.call("later")
    trio.agree()
    with leader.control.locked(), pytest.raises(NotLeadingError):
        Desk(deposed, "late").take_calls([Call(Point(**HARBOUR), 2)])
    assert leader.notes == ["later"]


def test_a_change_to_the_leaders_region_outlives_it_and_a_standby_says_that_its_own_is_broken(trio):
    def hospitals(machine):
        return {one["id"]: one["closed"] for one in machine.api.get("api/state").json()["hospitals"]}

    def list_hospital(machine, row):
        with (machine.config.region / "hospitals.csv").open("a") as file:
            file.write(f"{row}\n")

    leader = trio.start()
    list_hospital(leader, "N,New Hospital,-20.22,-70.13")
    wait_for(lambda: "N" in hospitals(leader), "the new hospital")
    leader.stop()
    successor = trio.leader(standbys=1)
    assert hospitals(successor) == {"H": False, "N": False}
    list_hospital(successor, "F,Field Hospital,-20.23,-70.13")
    wait_for(lambda: hospitals(successor) == {"H": False, "N": True, "F": False}, "its own files to count again")
    [standby] = [machine for machine in trio.others(successor) if machine is not leader]
    list_hospital(standby, "X,Nowhere,north,west")
    standby.says("The changed region is not in use")
    assert standby.health()["status"] == "standby"


def test_an_erased_identity_leaves_every_machine_though_the_lead_passes_at_once(trio):
    def holders(machine):
        return [path for path in machine.config.database.parent.glob("control.db*") if b"Secret" in read(path)]

    def read(path):
        # In another process, since closing a file here would drop SQLite's locks on it.
        return subprocess.run(["cat", path], capture_output=True, check=False).stdout

    leader = trio.start()
    name = leader.call("Secret note", name="Secret name").json()["id"]
    trio.agree()
    assert all(map(holders, trio))
    for step in ("cancel", "erase"):
        assert leader.api.post(f"api/casualties/{name}/{step}", json={}).is_success
    leader.stop()
    successor = trio.leader(standbys=1)
    wait_for(lambda: not holders(leader) + holders(successor), "the identity to go")


def test_a_leader_that_once_gave_way_to_the_first_release_can_lead_again(trio):
    leader = trio.start()
    for other in trio.others(leader):
        other.stop()
    leader.control._precedence.hear(messages.encode(messages.Heartbeat(0)))
    leader.says("Another control is giving orders")
    leader.control._member.resign("It is told to.")
    assert trio.leader(standbys=0).call().is_success


def test_the_console_moves_to_the_new_leader_with_its_login_and_a_half_taken_call(trio):
    leader = trio.start()
    draft = "Пада от стълба & не диша #2"
    with chromium() as browser:
        page, visited = browser.new_page(), []
        page.on("framenavigated", lambda frame: visited.append(frame.url))
        wait_for(lambda: leader.api.post("api/handover/ticket").is_success, "the accounts to be shared")
        with page.expect_response(lambda response: response.url.endswith("/ticket") and response.ok):
            open_console(page, f"{trio.others(leader)[0].url}/", trio.token)
        assert page.url == f"{leader.url}/"
        page.get_by_label("Note for the crew").fill(draft)
        page.wait_for_function("(draft) => JSON.stringify(sessionStorage).includes(draft)", arg=draft)
        page.evaluate("(draft) => Object.assign(sessionStorage, { 'goldenhour.probe': draft, other: 'x' })", draft)

        leader.stop()
        successor = trio.leader(standbys=1)
        page.wait_for_url(f"{successor.url}/")
        expect(page.locator("#connection")).to_have_text("Live")
        expect(page.get_by_label("Note for the crew")).to_have_value(draft)
        assert page.evaluate("[sessionStorage['goldenhour.probe'], sessionStorage.other ?? null]") == [draft, None]
    [ticket] = {address.partition("#ticket=")[2] for address in visited} - {""}
    parcel = json.dumps({"ticket": ticket, "kept": {}})
    assert successor.api.post("api/handover/arrival", json={"ticket": ticket}).status_code == 401
    assert successor.api.post("api/handover/parcel", content=parcel).status_code == 401
    elsewhere = {"origin": "http://localhost:1"}
    assert successor.api.post("api/handover/ticket", headers=elsewhere).status_code == 403


def test_a_unit_is_still_revoked_by_a_reload(trio, connect):
    deployment = trio.deployment
    unit = connect(deployment.unit_link("A1"), Topics(deployment.region_id).read_by_unit("A1")).connected()
    assert reload_running(revoke(deployment.folder, deployment.region_id, ["A1"])) == 3
    wait_for(lambda: not unit.state.connected, "the unit to be dropped")


def test_with_no_quorum_no_call_is_taken_and_control_says_why(trio, cluster, request):
    leader = trio.start()
    for other in trio.others(leader):
        # A worker may be handed an earlier test after this one.
        request.addfinalizer(cluster[0][other.node].start)
        cluster[0][other.node].kill()
    assert leader.call().status_code == 503
    leader.says("no quorum")
    trio.others(leader)[0].says("does not answer")
    refused = leader.call()
    assert (refused.status_code, refused.json()["leader"], leader.notes) == (503, None, [])
    # Between losing the lead and its next look at the cluster, it says that a leader is being chosen.
    wait_for(lambda: "no quorum" in httpx.get(leader.url, trust_env=False).text, "the page to say why")
