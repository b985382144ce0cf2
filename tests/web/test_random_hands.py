"""Random actions with no pauses, on a slow server and with reloads, against the same one by one.

Like an owner, the test reads the page and acts on what it shows at that moment. It then tells the
API what it meant by the song's own notes, which no action changes.
"""

import random
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mdrdisk
from mdrdisk.operations.editing import mv, rename, rm
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, shows, slowed

pytestmark = NEEDS_BROWSER
STEPS = 45
ROWS = """() => [...document.querySelectorAll(".song:not(.empty, .leaving)")].map((row) =>
    [row.dataset.key, row.querySelector(".length").textContent])"""
IS_UPLOADING = (
    """async () => (await import("/static/queue.js")).entries.some((e) => e.isPreparing)"""
)
DRAG = """([from, onto]) => {
    const dataTransfer = new DataTransfer();
    for (const [type, selector] of [["dragstart", from], ["dragover", onto], ["drop", onto]]) {
        const event = new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true });
        document.querySelector(selector).dispatchEvent(event);
    }
}"""


def lasting(seconds):
    """Each song has a length of its own, by which it is known. They all start with one title.

    It has the waits of an E-SEQ song already, so that its length stays a whole number of seconds.
    """
    note = songs.note(960 * 3, 960 * (3 + seconds), 60)
    return songs.smf([(0, songs.meta(3, b"Song")), *note, (960 * (6 + seconds), b"\xb0\x01\0")])


class Owner:
    """Each action is done on the page at once, and on the twin disks through the API."""

    def __init__(self, page, dice, model):
        self.page, self.dice, self.model = page, dice, model
        self.lengths = iter(range(7, 200))
        self.steps = 0  # that Undo could take back
        self.copied = set()

    def numbers(self):
        disk = mdrdisk.open("twins/a.img")
        return {round(song.seconds): song.number for song in disk.songs}

    def pick(self):
        """A row that is showing, and whose song is still there: its selector and its number."""
        numbers, rows = self.numbers(), self.page.evaluate(ROWS)
        lengths = {key: 60 * int(clock[:-3]) + int(clock[-2:]) for key, clock in rows}
        present = sorted((length, key) for key, length in lengths.items() if length in numbers)
        length, key = self.dice.choice(present)
        return f'.song[data-key="{key}"]', numbers[length]

    def did(self, change, *arguments, **options):
        before = Path("twins/a.img").read_bytes()
        change("twins/a.img", *arguments, **options)
        self.steps = min(9, self.steps + (Path("twins/a.img").read_bytes() != before))

    def key(self, row, key):
        self.page.locator(f'{row} [data-control="more"]').press(key)

    def step(self):
        (row, number), way = self.pick(), self.dice.choice([-1, 1])
        last = 40 if self.model == "EL-90" else len(self.numbers())
        for _ in range(self.dice.randint(1, 4)):
            self.key(row, "Alt+ArrowDown" if way > 0 else "Alt+ArrowUp")
            if 1 <= number + way <= last:
                self.did(mv, number, number := number + way)

    def drag(self):
        (row, number), (onto, to) = self.pick(), self.pick()
        self.page.evaluate(DRAG, [row, onto])
        self.did(mv, number, to)

    def retitle(self):
        """One title after another, with Enter only after the last."""
        for row, number in dict(self.pick() for _ in range(2)).items():
            title = f"Title {self.dice.randrange(10**6)}"
            self.key(row, "F2")
            self.page.keyboard.type(title)
            self.did(rename, number, title)
        self.page.keyboard.press("Enter")

    def remove(self):
        shown = len(self.page.evaluate(ROWS))
        if min(shown, len(self.numbers())) > 4:
            row, number = self.pick()
            self.key(row, "Delete")
            self.did(rm, number)

    def add(self):
        name = Path(f"{(length := next(self.lengths))}.mid")
        name.write_bytes(lasting(length))
        self.page.get_by_label("Choose files").set_input_files(name)
        self.did(mdrdisk.add, name, mine=True)

    def copy(self):
        row, number = self.pick()
        if row not in self.copied:  # or it would be there already
            self.copied.add(row)
            self.page.evaluate(DRAG, [row, '[data-disk="b.img"]'])
            mdrdisk.add("twins/b.img", f"twins/a.img:{number}", mine=True)

    def undo(self):
        if self.steps:
            self.page.locator('[data-control="undo"]').press("Enter")
            mdrdisk.undo("twins/a.img")
            self.steps -= 1
            if self.dice.random() < 0.4:
                self.page.locator('[data-control="redo"]').press("Enter")
                mdrdisk.undo("twins/a.img", redo=True)
                self.steps += 1

    def reload(self):
        """The browser warns while files are on their way, and this owner heeds that."""
        while self.page.evaluate(IS_UPLOADING):
            pass
        self.page.reload()
        self.page.locator(".song").first.wait_for()


@pytest.mark.parametrize(
    ("model", "seed"), [("PSR-8000", 1), ("EL-90", 2), ("MX100B", 3), ("MDF3", 4)]
)
def test_the_disks_are_what_the_same_actions_give_one_by_one(
    cli, visit, write, mtools, model, seed
):
    cli("models", "--mine", model)
    cli("add", "disks/a.img", *(write(f"{n}.mid", lasting(n)) for n in range(1, 7)))
    cli("new", "disks/b.img")
    shutil.copytree("disks", "twins")
    page, dice = visit(program=slowed(0.08)), random.Random(seed)
    page.locator(".song").first.wait_for()
    owner, longest = Owner(page, dice, model), 0
    hands = [owner.step, owner.drag, owner.retitle, owner.remove, owner.add, owner.copy]
    for _ in range(STEPS):
        dice.choice([*hands, owner.undo, owner.reload])()
        longest = max(longest, page.evaluate("JSON.parse(sessionStorage['mdrdisk-queue']).length"))
    expect(page.locator("#view")).to_have_attribute("aria-busy", "false", timeout=180_000)
    shows(page, *cli.titles("twins/a.img"))
    expect(page.get_by_role("alert")).to_have_count(0)
    for name in ("a.img", "b.img"):
        assert mtools.files(f"disks/{name}") == mtools.files(f"twins/{name}")
        assert mtools.complaints(f"disks/{name}") == []
    assert longest > 5, "the actions never had to wait"
