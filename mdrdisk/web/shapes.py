"""The shapes of the server's answers.

mypy holds each route to its shape. `scripts/make_types.py` makes `static/types.js` from them, and
tsc holds the page to that. There the names lack their ending, `Json`.
"""

from typing import NotRequired, TypedDict


class NothingJson(TypedDict): ...


class CodedJson(TypedDict):
    """A note or an error as data. A value may be another one."""

    code: str
    values: dict[str, object]
    file: str


class RefusalJson(TypedDict):
    """One that the page makes for itself has only its words."""

    cause: str
    remedy: NotRequired[str]
    code: NotRequired[str]
    values: NotRequired[dict[str, object]]
    file: NotRequired[str]
    coded_remedy: NotRequired[CodedJson | None]
    stale: NotRequired[bool]


class RefusedJson(TypedDict):
    error: RefusalJson


class ToldJson(TypedDict):
    notes: list[str]
    coded_notes: list[CodedJson]
    grave: list[str]  # the losses and the warnings among the notes
    gone: list[str]


class PresenceJson(TypedDict):
    busy: bool


class ActionJson(TypedDict):
    """A request that runs as a job, as the page sent it. Its ticket is among its values."""

    request: str
    values: dict[str, str]


class JobStateJson(TypedDict, total=False):
    done: float
    total: float
    cancelled: bool
    result: object


class ModelJson(TypedDict):
    name: str
    maker: str
    family: str  # an owner has one model of each
    is_folder: bool


class ModelsJson(TypedDict):
    models: list[ModelJson]


class ModelsFoundJson(ModelsJson):
    meant: str  # the one whose very name was typed, if any
    unknown: str  # says so, if the models are only the family of what was typed


class KindJson(TypedDict):
    kind: str
    name: str
    is_folder: bool


class SetupJson(TypedDict):
    place: str
    isFolder: bool
    isStick: bool  # disks have been written straight into it
    system: str  # as Python names it
    kinds: list[KindJson]
    mine: list[ModelJson]
    imageEndings: list[str]
    uploadBytes: int
    uploadFiles: int
    running: list[ActionJson]


class DriveJson(TypedDict):
    key: str
    title: str
    size: int | None
    free: int | None
    isFloppy: bool
    isStick: bool  # and so is offered as a place for disks
    problem: RefusalJson | None  # why no disks should be put on it


class DrivesJson(TypedDict):
    drives: list[DriveJson]


class CommandJson(TypedDict):
    command: str


class StepJson(TypedDict):
    id: str
    verb: str
    names: list[str]


class StepsJson(TypedDict):
    undo: StepJson | None
    redo: StepJson | None


class OutlineJson(TypedDict):
    """What is known even of a disk that cannot be read, or has been deleted."""

    name: str
    label: str  # its name, as it is shown
    steps: StepsJson
    stays: bool  # it cannot be renamed or deleted


class GlimpseJson(TypedDict):
    """A disk in the list. It has only its names until it has come into sight."""

    name: str
    label: str
    album: NotRequired[str]
    instrument: NotRequired[str]
    songs: NotRequired[int]
    free: NotRequired[int]
    total: NotRequired[int]
    error: NotRequired[bool]  # it cannot be read
    problems: NotRequired[int]  # once it has been checked


class ListingJson(TypedDict):
    listing: int  # it changes when a disk comes or goes


class ShelfJson(ListingJson):
    disks: list[GlimpseJson]
    deleted: list[OutlineJson]  # the latest first
    allDeleted: int


class HealthJson(TypedDict):
    problems: int


class VersionJson(TypedDict):
    version: str


class MatchJson(TypedDict):
    disk: str
    label: str
    number: int | None  # None for an empty disk, whose own title it then is
    album: str  # if that is what has the words
    title: str
    bytes: int


class MatchesJson(TypedDict):
    matches: list[MatchJson]
    total: int


class SongJson(TypedDict):
    id: str  # it stays with the song, whatever the page does to it
    digest: str  # of its files
    number: int
    title: str
    file: str
    bytes: int
    standard: str
    seconds: float | None
    damage: str
    protected: bool
    settings: bool
    performance: bool


class ProblemJson(TypedDict):
    code: str
    message: str
    repairable: bool


class AddedSongJson(TypedDict):
    song: str  # its id
    notes: list[str]
    grave: list[str]
    model: str  # that it was made for, if any
    hasParts: bool
    isArranged: bool
    assign: str
    asIs: bool


class TwinJson(TypedDict):
    name: str  # of what was dropped
    song: str  # the id of the same song on the disk


class AdditionsJson(TypedDict):
    songs: list[AddedSongJson]
    leftOver: list[str]
    twins: list[TwinJson]
    unusable: list[str]


class SectorsJson(TypedDict):
    marks: str  # a letter for each: "." if it is not in use, "o" if it is, and "X" if it is bad
    perTrack: int


class DiskJson(OutlineJson):
    serial: int  # a later answer has a higher one
    version: str  # it changes whenever the disk does
    seen: str  # it changes only when something other than the page changes the disk
    instrument: str
    model: str  # the one among the owner's that plays it, if any
    size: str
    capacity: int
    counted: int  # the songs that take one of its `capacity` of places
    album: str
    takesAlbum: bool
    isCapture: bool  # and so is never changed
    remarks: list[str]
    slots: bool  # its songs keep their numbers
    free: int
    total: int
    songs: list[SongJson]
    others: list[str]
    problems: list[ProblemJson]
    sectors: SectorsJson | None  # only if some are bad
    additions: AdditionsJson


class OneDiskJson(TypedDict):
    disk: DiskJson


class ChangedJson(ToldJson):
    """A disk that is gone, or cannot be read, has only an outline."""

    disk: DiskJson | None
    outline: OutlineJson
    done: list[str]


class MovedJson(ChangedJson):
    hasMoved: bool


class UndoneJson(ChangedJson):
    step: StepJson
    hasOthers: bool  # other disks may have changed too


class AddedJson(ChangedJson):
    """No new disk is made for nothing."""

    added: list[str]  # the songs' ids
    isJoined: bool  # the one song was there before, and has gained its other half
    onSongs: ToldJson  # the notes on them, each with its song's title
    unusable: list[str]  # each with its reason
    twins: int
    leftOver: int


class CarriedOnJson(AddedJson):
    full: DiskJson  # the disk that they did not fit on


class SharedPartJson(TypedDict):
    channel: int
    voice: str
    place: str


class SharedOutJson(TypedDict):
    parts: list[SharedPartJson]
    places: list[str]  # those that can be chosen
    names: dict[str, str]  # of the places


class MutablePartJson(TypedDict):
    part: str  # as a request's `mute` names it
    name: str
    others: str  # what has to be muted to hear it alone; empty if that cannot be done


class AdjustableJson(TypedDict):
    parts: list[MutablePartJson]
    assign: str | None  # None unless the song can be made again from its source


class AdjustedJson(ChangedJson):
    songs: list[str]  # the ids of those that changed, or of the copies
    how: str


class CopiedRegistrationJson(ChangedJson):
    hasChanged: bool


class TakenInJson(TypedDict):
    disks: list[str]
    skipped: list[str]


class RecoveredFileJson(TypedDict):
    file: str
    whole: bool
    reason: str | None


class RecoveredJson(TypedDict):
    files: list[RecoveredFileJson]


class ErasedJson(TypedDict):
    songs: int


class RecoveredToDiskJson(ChangedJson):
    songs: int
    skipped: list[str]


class ListeningJson(ToldJson):
    listening: str
    seconds: float
    digest: str  # of the song on the disk when this began
    pace: float  # how many times as fast as the song it goes
    skipped: float  # the seconds of silence that were cut from its start


class RollJson(TypedDict):
    keys: list[tuple[float, float, int, int]]  # each note's start, end, key and channel


class RecordingJson(TypedDict):
    name: str


class SurveyJson(TypedDict):
    emulator: str  # that the stick is laid out for, if anything on it says
    disks: int
    model: str
    titleFrom: str  # this and the next are as it was last packed
    unique: bool
    needsRelaying: bool  # for the emulator that the request named


class RelaidJson(ToldJson):
    shown: list[str]  # what the emulator now calls each disk


class ChoiceJson(TypedDict):
    key: str
    names: list[str]
    files: int
    isApart: bool  # it has a folder of its own, because one of its names was taken
    isNewer: bool  # it took the place of an earlier choice, which had mostly the same files


class CollectionJson(TypedDict):
    choices: list[ChoiceJson]


class PackedFolderJson(TypedDict):
    name: str
    disks: int


class StickWorkJson(CollectionJson):
    answers: dict[str, str]
    write: ActionJson | None  # one that is running, or whose end is still to be shown
    isWriting: bool
    folders: list[PackedFolderJson]


class RehousedJson(ChangedJson):
    number: int  # of the song that the settings are in now


class FloppySongJson(TypedDict):
    number: int
    title: str
    damaged: bool


class FloppyJson(TypedDict):
    sectors: SectorsJson
    songs: list[FloppySongJson] | None  # None if they cannot be listed
    erased: int  # the songs in its free space


class CopiedFloppyJson(FloppyJson):
    name: str
    label: str
    outcome: str  # "new"; "known" if it had been copied before; "changed" if that copy was edited


class BoxJson(TypedDict):
    floppies: list[CopiedFloppyJson]  # the latest first


class ReadFloppyJson(ChangedJson):
    outcome: str
    mended: int  # the sectors that its image has gained
    bad: int


class LookedAtJson(ToldJson):
    floppy: FloppyJson | None  # None if it cannot be read
    wasThere: bool  # it already has every byte of the disk
    album: str
    losses: list[str]  # all that it has besides its songs, and whatever cannot be read


class WrittenJson(ToldJson):
    wasThere: bool  # the floppy already had every byte of the disk


class PackedDiskJson(TypedDict):
    name: str
    shown: str
    album: str
    titles: list[str]
    numbers: list[int]


class SongChangeJson(TypedDict):
    deed: str  # "removed", "replaced" or "joined"; or "reordered", which is about no one song
    disk: str
    number: int
    title: str


class PackedJson(ToldJson):
    changes: list[SongChangeJson]  # to the old disks
    duplicates: list[str]
    unique: bool  # those are left out
    keptOff: int  # songs that the owner has removed from the stick
    disks: list[PackedDiskJson]
    already: int
    version: str  # of the stick beforehand. An update is refused if its plan was for another
    isFolders: bool
    unusable: list[str]


# What the page reads of `show --settings --json`. mypy cannot follow that, so a test checks it.
class SectionJson(TypedDict):
    button: str | int  # the one that is selected
    buttons: dict[str, str | int]  # the voice or the rhythm behind each
    volume: int
    voice_name: NotRequired[str | None]


class FlutesJson(TypedDict):
    on: bool
    ft16: int
    ft8: int
    ft5_1_3: int
    ft4: int
    ft2_2_3: int
    ft2: int
    ft1_3_5: int
    ft1: int


class RegistrationJson(TypedDict):
    tempo: int
    upper1: SectionJson
    upper2: SectionJson
    lower1: SectionJson
    lower2: SectionJson
    lead: SectionJson
    pedal1: SectionJson
    pedal2: SectionJson
    rhythm: SectionJson
    upper_flutes: FlutesJson
    lower_flutes: FlutesJson


class PatternJson(TypedDict):
    name: str
    hits: int
    beats: int
    track: list[str | int]  # each one's drum
    bar: list[list[str]]  # each one's hits, as tick:track:accent


class SettingsJson(TypedDict):
    model: str | None
    registrations: list[RegistrationJson]
    patterns: list[PatternJson]
