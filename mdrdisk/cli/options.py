"""The arguments that commands share."""

from typing import Annotated

import typer

from mdrdisk.operations import choices

Image = Annotated[
    str | None,
    typer.Option("--image", "-i", metavar="IMAGE", help="The image, or a folder as a disk."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, one object to a line.")]
ResultAsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would happen; write nothing.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]
Overrule = Annotated[
    bool, typer.Option("--force", help="Even a write-protected song, or your own file in a folder.")
]
Unprotect = Annotated[bool, typer.Option("--force", help="Even if a song is write-protected.")]
ForKind = Annotated[
    str | None,
    typer.Option(
        "--for",
        metavar="MODEL",
        help="Your instrument, as 'mdrdisk models' lists it, or for a disk its kind: "
        f"{', '.join(kind.kind for kind in choices.kinds())}.",
    ),
]
ToStick = Annotated[
    str, typer.Option("--output", "-o", metavar="OUT", help="The stick, or a folder.")
]
Hfe = Annotated[bool, typer.Option("--hfe", help="Write HFE images.")]
OnlyFat = Annotated[
    bool, typer.Option("--only-fat", help="Refuse a stick whose format no emulator reads.")
]
Size = Annotated[
    str | None, typer.Option(metavar="720k|1440k", help="A new disk's size, if not the usual.")
]
Album = Annotated[str | None, typer.Option(metavar="TITLE", help="The disk's own title.")]
Thing = Annotated[str, typer.Argument(metavar="THING", help="A file, or IMAGE:SONG.")]
Places = Annotated[
    list[str] | None,
    typer.Argument(metavar="[IMAGE|FOLDER]...", help="Images, or folders of them."),
]

SHARED = {
    "kind": ForKind,
    "assign": Annotated[
        list[str] | None,
        typer.Option(
            metavar="PART=CHANNELS",
            help="Such as upper=4 or lower=2,3. An organ has upper, lower, pedals and drums, "
            "and a piano keys, left and right.",
        ),
    ],
    "as_is": Annotated[
        bool, typer.Option("--as-is", help="Leave the notes as they are for the model.")
    ],
    "transpose": Annotated[
        str | None, typer.Option(metavar="N", help="Semitones up or down, such as +2 or -3.")
    ],
    "tempo": Annotated[
        str | None, typer.Option(metavar="P%", help="A share of the song's own, such as 80%.")
    ],
    "loudness": Annotated[
        str | None, typer.Option(metavar="P%", help="How hard the keys are struck, such as 70%.")
    ],
    "mute": Annotated[
        list[str] | None,
        typer.Option(
            metavar="PART",
            help="Silence melody, bass, drums, upper, lower, pedals, keys, left, right, "
            "or channels such as 3,4.",
        ),
    ],
    "trim": Annotated[
        bool | None,
        typer.Option("--trim/--no-trim", help="Remove the silence before and after a song."),
    ],
    "size": Size,
    "title": Annotated[str | None, typer.Option(metavar="TEXT", help="The song's title.")],
    "album": Album,
    "title_from": Annotated[
        str | None,
        typer.Option(
            metavar="inside|name",
            help="Take titles from inside the files, as usual, or from their names.",
        ),
    ],
    "gm": Annotated[bool, typer.Option("--gm", help="Use General MIDI voices and drums.")],
    "smf0": Annotated[bool, typer.Option("--smf0", help="Merge a MIDI file's tracks into one.")],
    "midi": Annotated[
        bool, typer.Option("--midi", help="Store MIDI files, for a later Electone or a Mark II.")
    ],
    "tune": Annotated[str | None, typer.Option(metavar="HZ", help="Tune the piano's A to this.")],
    "tone": Annotated[
        str | None,
        typer.Option(metavar="NAME", help="One piano tone for all, such as 'Piano 1+Strings'."),
    ],
    "channel": Annotated[
        int | None,
        typer.Option(min=1, max=16, metavar="N", help="The channel that the piano is set to."),
    ],
}
"""The options of a request. A command gets those that its `**given` has a place for."""

PURPOSES = {
    "Which songs, and where they go": "--at --replace --update --unique --partial --only --album",
    "Your instrument": "--for --assign --as-is --size",
    "Adjusting the songs": "--transpose --tempo --loudness --mute --trim",
    "The form of the songs": "--title --title-from --gm --smf0 --midi --raw --soundfont",
    "Roland ep-70 and ep-90": "--tune --tone --channel",
    "The emulator and its stick": "--emulator --hfe --fill --only-fat",
    "General": "--image --force --dry-run --json --help",
}
"""The headings in a command's help. Any other flag comes first, under Options."""
