"""What is left to do or to decide survives other changes, and a reload."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, held_up, press, shows

pytestmark = NEEDS_BROWSER
TITLES = [f"Tune {n}" for n in range(1, 44)]


@pytest.fixture
def full(cli, visit, write):
    cli("models", "--mine", "EL-90")
    for title in TITLES:
        write(f"Music/{title}.mid", songs.tune(title))
    page = visit()
    drop(page, ".zone", "Music")
    shows(page, *TITLES[:40])
    return page


def are_left_over(page, *numbers):
    names = [str(Path(f"Music/Tune {n}.mid")) for n in numbers]
    expect(page.locator(".left-over li")).to_have_text(names)


def test_songs_that_did_not_fit_are_named_and_wait_through_it_all(cli, full):
    are_left_over(full, 41, 42, 43)
    press(full, "Tune 1")
    full.keyboard.type("Mine\n")
    shows(full, "Mine", *TITLES[1:40])
    full.locator(".additions").get_by_role("button", name="Close").click()
    press(full, "Rename disk")
    full.keyboard.type("Gig\n")
    expect(full.locator("#view h1")).to_have_text("Gig.img")
    cli("mvdisk", "disks/Gig.img", "Other")
    cli("add", "disks/Gig.img", "Music/Tune 43.mid")
    full.reload()
    shows(full, "Tune 43")
    are_left_over(full)
    full.locator('[data-disk="Other.img"]').click()
    are_left_over(full, 41, 42, 43)
    full.get_by_role("button", name="Play Tune 2", exact=True).press("Delete")
    press(full, "Try this disk again")
    are_left_over(full, 42, 43)
    full.get_by_role("button", name="Put the rest on a new disk").dblclick()
    shows(full, "Tune 42", "Tune 43")
    assert cli.titles("disks/Other.img") == ["Mine", "Tune 41", *TITLES[2:40]]
    full.locator('[data-disk="Other.img"]').click()
    expect(full.locator("#view h1")).to_have_text("Other.img")
    are_left_over(full)


def test_the_same_files_again_make_no_second_copies_unless_they_are_wanted(cli, full):
    press(full, "Tune 1")
    full.keyboard.type("Mine\n")
    for title in ("Tune 2", "Tune 3"):
        full.get_by_role("button", name=f"Play {title}", exact=True).press("Delete")
    drop(full, ".zone", "Music/Tune 1.mid", "Music/Tune 42.mid")
    expect(full.locator(".twins li")).to_have_text(["Tune 1.mid is song 1, “Mine”"])
    are_left_over(full, 41, 43)
    full.reload()
    press(full, "Add again anyway")
    shows(full, "Mine", "Tune 42", "Tune 1", *TITLES[3:40])
    press(full, "Leave them out")
    expect(full.locator(".left-over, .twins")).to_have_count(0)


def test_the_choice_of_parts_outlasts_a_rename_a_reload_and_keeping_it_as_it_is(
    cli, visit, write, mtools
):
    def is_stored_as(*options):
        shows(page, "Mine")
        cli("new", "expected.img", "--force")
        cli("add", "expected.img", "band.mid", "--title", "Mine", *options)
        assert mtools.files("disks/Disk 1.img") == mtools.files("expected.img")

    cli("models", "--mine", "EL-90")
    page = visit()
    drop(page, ".zone", write("band.mid", songs.band("Band", 3000, 1)))
    press(page, "Parts…")
    page.get_by_label("Where channel 13 goes").select_option("pedals")
    press(page, "Use these parts")
    press(page, "Band")
    page.keyboard.type("Mine\n")
    page.reload()
    press(page, "Keep it as it is")
    is_stored_as("--as-is")
    press(page, "Arrange it")
    is_stored_as("--assign", "pedals=13")
    press(page, "Undo: change the arrangement of “Mine”")
    expect(page.get_by_role("button", name="Arrange it")).to_be_visible()
    is_stored_as("--as-is")
    with page.expect_response(lambda answer: "/api/erased" in answer.url) as erased:
        page.reload()
    assert erased.value.json() == {"songs": 0}


def test_a_long_add_shows_its_progress_through_a_reload_and_can_be_stopped(
    cli, disks, visit, write
):
    page = visit(program=held_up("mdrdisk.delivery.adding", "prepared"))
    shows(page, "Alpha", "Beta", "Gamma")
    write("hold", b"")
    drop(page, ".zone", *(write(f"{title}.mid", songs.tune(title)) for title in TITLES[:5]))
    for tab in (page, page.context.new_page()):
        expect(page.get_by_role("progressbar")).to_have_attribute("max", "5")
        tab.goto(page.url) if tab is not page else page.reload()
        expect(tab.locator("#work")).to_contain_text("Adding songs to a.img")
    with page.expect_response("**/api/cancel"):
        press(page, "Cancel")
    Path("hold").unlink()
    shows(page, "Alpha", "Beta", "Gamma")
    expect(page.locator("#work")).to_be_hidden()


def test_a_sound_file_goes_on_while_its_song_is_removed_and_the_page_reloaded(disks, visit, write):
    page = visit(program=held_up("mdrdisk.midi.sound.wav", "append"))
    write("hold", b"")
    press(page, "More for Beta")
    press(page, "As sound")
    press(page, "Remove")
    press(page, "More for Alpha")
    shows(page, "Alpha", "Gamma")
    page.reload()
    expect(page.locator("#work")).to_contain_text("“Beta”")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    with page.expect_download() as download:
        Path("hold").unlink()
    assert download.value.suggested_filename == "Beta.wav"
