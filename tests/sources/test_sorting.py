"""Telling songs from catalogues, where both end in .FIL."""

from collections import Counter

from mdrdisk.sources import addresses
from tests.support import songs


def test_each_file_is_sniffed_once(cli, write, monkeypatch):
    cli("add", "piano.img", write("Waltz.mid", songs.tune("Waltz")), "--for", "disklavier")
    cli("get", "piano.img", "-o", "copies")
    sniffed, head = Counter(), addresses.head

    def counting(address):
        sniffed[address.place[1]] += 1
        return head(address)

    monkeypatch.setattr(addresses, "head", counting)
    for number, source in enumerate(("copies", "copies/*.FIL")):
        sniffed.clear()
        cli("add", f"{number}.img", source)
        assert cli.titles(f"{number}.img") == ["Waltz"]
        assert sniffed == {"PIANO001.FIL": 1, "PIANODIR.FIL": 1}
