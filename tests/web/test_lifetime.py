"""Quit, and stopping after the last page. Neither ever cuts a job short."""

import http.client
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.support import page, songs
from tests.support.client import Client

# Packing waits until the test makes the file 'go'.
PROGRAM = """
import os, sys, time
from mdrdisk.web import server, sticks

def pack(*arguments, real=sticks.pack, **options):
    while not os.path.exists("go"):
        time.sleep(0.05)
    return real(*arguments, **options)

sticks.pack = pack
with server.running("disks", patience=float(sys.argv[1])) as page:
    print(page.address, flush=True)
    page.wait()
"""


@contextmanager
def running(patience=1000):
    Path("disks").mkdir()
    with page.started("-c", PROGRAM, patience) as (server, address):
        yield server, Client(address)


def start_packing(client):
    client.post("collect", {}, {"a.mid": songs.tune("Waltz")})
    client.start("write", {"folder": "Stick", "ticket": "mine"})
    return {"ticket": "mine"}


def assert_stays(server, seconds=1):
    with pytest.raises(subprocess.TimeoutExpired):
        server.wait(seconds)


def test_quit_ends_the_command():
    with page.started("-m", "mdrdisk", "serve", "--no-browser") as (server, address):
        assert Client(address).post("quit", {}) == {"busy": False}
        assert server.wait(30) == 0


def test_quit_waits_for_a_stick_and_lets_the_page_see_the_result():
    with running() as (server, client):
        job = start_packing(client)
        assert client.post("quit", {}) == {"busy": True}
        assert_stays(server)
        Path("go").touch()
        while "result" not in (answer := client.get("job", **job)):
            time.sleep(0.2)
        assert answer["result"]["disks"][0]["titles"] == ["Waltz"]
        assert server.wait(30) == 0


@pytest.mark.long
def test_quit_waits_for_an_upload_that_is_still_arriving():
    with running() as (server, client):
        upload, body = http.client.HTTPConnection("127.0.0.1", client.port), b"name=a&kind=electone"
        form = {"Content-Type": "application/x-www-form-urlencoded", "Content-Length": len(body)}
        upload.request("POST", "/api/new", body[:4], client.cookie | form)
        client.post("quit", {})
        assert_stays(server)
        upload.send(body[4:])
        assert upload.getresponse().status == 200
        assert server.wait(30) == 0
        assert Path("disks/a.img").exists()
        upload.close()


@pytest.mark.long
def test_a_quit_that_is_still_waiting_can_be_taken_back():
    with running() as (server, client):
        job = start_packing(client)
        client.post("quit", {})
        client.post("stay", {})
        Path("go").touch()
        while "result" not in client.get("job", **job):
            time.sleep(0.2)
        assert_stays(server)


@pytest.mark.long
def test_it_stays_for_a_page_and_for_a_job_and_then_stops(cli):
    with running(patience=2) as (server, client):
        for _ in range(10):
            client.get("here")
            assert_stays(server, 0.3)
        start_packing(client)
        assert_stays(server, 3)
        Path("go").touch()
        assert server.wait(30) == 0
    assert "Waltz" in cli("find", "waltz", "disks").out


@pytest.mark.long
def test_a_stranger_can_neither_stop_it_nor_keep_it():
    with running(patience=2) as (server, client):
        assert client.send("POST", "/api/quit", headers={}).status == 403
        assert_stays(server, 0.6)
        for _ in range(150):
            with suppress(OSError):
                client.send("GET", "/api/here", headers={})
            if server.poll() is not None:
                break
            time.sleep(0.2)
        assert server.poll() == 0


def test_a_port_that_is_taken(cli):
    with running() as (_, client):
        command = [*cli.process, "serve", "--no-browser", "--port", str(client.port)]
        second = subprocess.run(command, capture_output=True, timeout=30)
        assert (second.returncode, f"port {client.port}".encode() in second.stderr) == (1, True)
