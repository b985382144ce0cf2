"""How much input is accepted. docs/commands.md lists the same figures."""

MIB = 1 << 20

FILE_BYTES = 16 * MIB
EVT_BYTES = 64 * MIB  # with its clocks and waits, an EVT can be four times its MIDI file
LISTING_BYTES = 128 * MIB  # an EVT as text is about 13 times its size, and UTF-16 doubles that
CAPTURE_BYTES = 200 * MIB  # five turns of a 1.44M disk as flux are about 140 MB
TABLE_BYTES = 32 * MIB  # an index of 200,000 songs
ARCHIVE_BYTES = 512 * MIB
ARCHIVE_MEMBERS = 100_000
PLAYLIST_SONGS = 10_000
SONG_HOURS = 24
SOUND_MINUTES = 60
SOUNDFONT_BYTES = 2048 * MIB
UPLOAD_BYTES = 256 * MIB
UPLOAD_FILES = 20_000
DISK_ENTRIES = 10_000
FOLDER_DEPTH = 32
UNDO_DEPTH = 20
UNDO_BYTES = 200 * MIB
LOCK_SECONDS = 60
READ_SECONDS = 120  # for one request to a drive, which may try a worn sector many times
WRITE_SECONDS = 30  # and for one while a floppy is being written
