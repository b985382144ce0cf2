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


class StartedJson(TypedDict):
    job: str


class JobStateJson(TypedDict, total=False):
    done: float
    total: float
    cancelled: bool
    result: object


class ModelJson(TypedDict):
    name: str
    maker: str
    is_folder: bool


class ModelsJson(TypedDict):
    models: list[ModelJson]


class KindJson(TypedDict):
    kind: str
    name: str
    is_folder: bool


class SetupJson(TypedDict):
    place: str
    isFolder: bool
    system: str  # as Python names it
    kinds: list[KindJson]
    mine: list[ModelJson]
    imageEndings: list[str]
    uploadBytes: int
    uploadFiles: int


class DriveJson(TypedDict):
    key: str
    title: str
    size: int | None
    free: int | None
    isFloppy: bool
    problem: RefusalJson | None  # why no disks should be put on it


class DrivesJson(TypedDict):
    drives: list[DriveJson]


class ReadingJson(StartedJson):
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
    instrument: NotRequired[str]
    songs: NotRequired[int]
    free: NotRequired[int]
    total: NotRequired[int]
    error: NotRequired[bool]  # it cannot be read
    problems: NotRequired[int]  # once it has been checked


class ShelfJson(TypedDict):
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
    number: int
    title: str
    bytes: int


class MatchesJson(TypedDict):
    matches: list[MatchJson]
    total: int


class SongJson(TypedDict):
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


class DiskJson(OutlineJson):
    version: str  # it changes whenever the disk does
    instrument: str
    model: str  # the one among the owner's that plays it, if any
    size: str
    capacity: int
    counted: int  # the songs that take one of its `capacity` of places
    remarks: list[str]
    slots: bool  # its songs keep their numbers
    free: int
    total: int
    songs: list[SongJson]
    others: list[str]
    problems: list[ProblemJson]


class OneDiskJson(TypedDict):
    disk: DiskJson


class ChangedJson(ToldJson):
    """A disk that is gone, or cannot be read, has only an outline."""

    disk: DiskJson | None
    outline: OutlineJson
    done: list[str]


class RetitledJson(ChangedJson):
    title: str


class AddedSongJson(TypedDict):
    number: int
    title: str
    origin: int
    notes: list[str]
    grave: list[str]
    isArranged: bool
    assign: NotRequired[str]
    asIs: NotRequired[str]


class AddedJson(ChangedJson):
    """No new disk is made for nothing."""

    offer: str
    model: str
    hasParts: bool
    added: list[AddedSongJson]
    leftOver: list[int]
    skipped: list[RefusalJson]


class SharedPartJson(TypedDict):
    channel: int
    voice: str
    place: str


class SharedOutJson(TypedDict):
    parts: list[SharedPartJson]
    places: list[str]  # those that can be chosen
    names: dict[str, str]  # of the places


class TakenInJson(TypedDict):
    disks: list[str]
    skipped: list[RefusalJson]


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
    skipped: list[RefusalJson]


class ListeningJson(ToldJson):
    listening: str
    seconds: float


class RollJson(TypedDict):
    keys: list[tuple[float, float, int, int]]  # each note's start, end, key and channel


class RecordingJson(TypedDict):
    name: str


class SurveyJson(TypedDict):
    emulator: str
    disks: int
    model: str


class CollectionJson(TypedDict):
    offer: str


class PackedDiskJson(TypedDict):
    name: str
    shown: str
    titles: list[str]
    numbers: list[int]


class PackedJson(ToldJson):
    disks: list[PackedDiskJson]
    already: int
    isFolders: bool
    skipped: list[RefusalJson]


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
