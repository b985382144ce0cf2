"""What a face needs to let the owner hear a song as the instrument would play it."""

import mdrdisk
from mdrdisk.operations import browse, dropping, listen, preview
from tests.support import songs


def test_what_a_model_cannot_sound_is_not_heard(cli, write):
    cli("add", "o.img", write("a.mid", songs.tune("Two", channels=(0, 6))), "--for", "electone")
    assert browse.examine("o.img").model is None
    cli("models", "--mine", "EL-90")
    cli("models", "--mine", "PSR-8000")
    assert browse.examine("o.img").model == "EL-90"
    heard = {model: listen.listen("o.img:1", model) for model in (None, "EL-900", "EL-90")}
    for listening in heard.values():
        listening.close()
    assert [len(list(listening.keys())) for listening in heard.values()] == [2, 2, 0]
    assert heard["EL-90"].coded_notes[0].code == "silent-on-model"


def test_the_parts_of_a_song_that_was_added_are_those_that_show_tells(write):
    write("in/2.mid", songs.band("Second", 3000, 1))
    (file,) = dropping.gather(["in"], "o.img").incoming.files.values()
    told = mdrdisk.describe("in/2.mid", model="EL-90", assign="pedals=2")["arrangement"]["parts"]
    shared = preview.shared_out(file, "EL-90", "pedals=2")
    assert {(p.channel, p.place) for p in shared.parts} == {
        (p["channel"], p["place"]) for p in told
    }
    assert "upper" in shared.places
