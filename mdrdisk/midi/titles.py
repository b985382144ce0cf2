"""Whether the name inside a MIDI file is a title that a musician would recognise."""

import re
import unicodedata
from functools import cache

from mdrdisk.basics import text

# What sequencers and notation programs fill in. Each is matched against a whole name.
_FILLED_IN = r"""
    (new\ |empty\ |default\ )?(midi\ |instrument\ |inst\ |audio\ )?
        (track|trk|spur|piste|pista|traccia|torakku|staff|stave|system|part|channel|chan|ch
        |sequence|seq|score|project|clip|region|instrument|inst|voice)
    |(new|default)\ song|(song|title)$
    |untitled(\ (song|score|track|project|sequence))?|unnamed(\ track)?|no\ ?name|no\ title|none
    |unknown|unbenannt|ohne\ titel|sans\ (titre|nom)|sin\ (titulo|nombre)|senza\ titolo|sem\ titulo
    |naamloos|namnlos|song\ ?(title|name)|(track|sequence|seq)\ ?name|default|midi(\ out)?
    |(tempo|conductor|control|master|meta|setup|marker|system\ setup)(\ track)?|tempo\ map
    |winjammer\ demo|soft\ karaoke|(created|generated|exported)\ (by|with|from)\ .*
    |noteworthy\ composer|musescore|sibelius|finale\ [0-9]{4}|cubase|cakewalk|lilypond|anvil\ studio
    |general\ midi|(gm|gs|xg)(\ (reset|on|system\ on|setup))?|smf|microsoft\ gs\ wavetable\ synth
"""
_INSTRUMENTS = r"""
    (smartmusic\ softsynth|right\ hand|left\ hand|treble|melody|chords|accompaniment|rh|lh)
    |((acoustic|electric|elec|e|grand|bright|steinway|concert|upright|church|pipe|drawbar|rock|reed
        |nylon|steel|jazz|clean|classical|string|synth|fingered|finger|fretless|slap|double|french
        |english|alto|tenor|soprano|baritone|lead|solo|standard|drum|orchestral
        |overdriven|distortion|muted|honky\ tonk|picked)\ )*
    (piano(forte)?|grand|pno|klavier|keyboard|keys|organ|orgel|harpsichord|celesta|clavi(net)?|guitar
        |gitarre|bass|violin|violine|viola|(violon)?cello|contrabass|strings|ensemble|harp|timpani
        |flute|flote|piccolo|recorder|oboe|clarinet|bassoon|sax(ophone)?|trumpet|trombone|tuba|horn
        |brass|accordion|harmonica|banjo|mandolin|ukulele|marimba|vibraphone|xylophone|glockenspiel
        |drums|drumset|kit|percussion|choir|vocals?|soprano|alto|tenor|synth|pad)
    (\ (right|left|rh|lh|r\ h|l\ h|upper|lower|nylon|steel|finger|pick|clean|jazz)(\ hand)?)?
"""
_NUMBERED = r"(?:\ ?(?:no\ )?[0-9]{1,3}|\ (?:i{1,3}|iv))?"
_COPYRIGHT = r"(?i)^[\W0-9]*?(copyright|copr\.|\(c\)|©|&copy;)|all rights reserved"
_CREDIT = r"""(?x)\W*(
    by\b  # and not 'By the Sea'
    |(?i:(words|music|musik|lyrics|text|compos|arrang|sequenc|play|perform|artist|author).*(:|\bby\b))
    |(?i:arr\b|https?:|www\.)
    |.*[0-9]{4}\ ?[-–]\ ?[0-9]{4}  # a life's years
    |([A-Z]\.\ ?)+[A-Z][a-z]+$
)"""
_ONLY_A_MOVEMENT = r"""(?x)(\b(
    [0-9]+(st|nd|rd|th)?|[ivx]+|no|nr|satz|teil|part|movement|mouvement|mvt|mov|first|second|third
    |allegr(o|etto)|andant(e|ino)|adagio|largo|lento|grave|moderato|prest(o|issimo)|vivace|finale
    |molto|assai|con|brio|moto|ma|non|troppo|sostenuto|cantabile|agitato|maestoso
)\b\W*)+"""
_WORD = re.compile("[a-z0-9]+")
_JAPANESE_PLACEHOLDERS = ("無題", "名称未設定", "新規", "タイトルなし", "未命名")
_ICON = re.compile(r"(?i)(?<=.)\.S[0-9]{3}(\.[A-Z]{3,4})?$")
_STORED_NAME = r"(?i)(SONG|MDR|REG)_[0-9]+(\.|$)"  # an instrument's own name for a file

# Half-width kana in an order that Japanese does not have.
_NOT_KANA = r"(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌﾞﾟ])[ｬｭｮ]|(?<![ｱ-ﾟｧ-ｮ])[ｧ-ｰ]|[｡､｣][ｦ-ﾟ]|｢(?!.*｣)"
_WESTERN_SIGNS = "‘’‚“”„–—…«»©®°´·¡¿\xa0"


@cache
def _placeholder() -> re.Pattern[str]:
    return re.compile(f"(?x)(?:{_FILLED_IN}|{_INSTRUMENTS}){_NUMBERED}")


def is_placeholder(title: str) -> bool:
    if title.startswith("???") and not title.strip("? "):
        return True
    words = " ".join(_WORD.findall(text.fold(title)))
    is_japanese = title.rstrip("0123456789 ") in _JAPANESE_PLACEHOLDERS
    return is_japanese or _placeholder().fullmatch(words) is not None


def is_copyright(words: str) -> bool:
    return re.search(_COPYRIGHT, words) is not None


def is_credit(words: str) -> bool:
    """Whether these words name a song's maker, or where it came from."""
    return re.match(_CREDIT, words) is not None


def needs_its_work(piece: str) -> bool:
    """Many works have a '1st movement' or an 'Allegro'."""
    return re.fullmatch(_ONLY_A_MOVEMENT, text.fold(piece)[:80]) is not None


def is_doubtful(raw: bytes) -> bool:
    """Whether these bytes are more likely in some other code page than the one we read."""
    if raw.isascii():
        return False
    read = text.title_of(raw)
    if read.isascii() or read.encode() in raw or text.utf16_order(raw):
        return False
    if re.search("[\u3000-\uffff]", read):
        return _is_doubtful_japanese(raw, read)
    for run in re.findall("[^\0-\x7f]{2,}", read):
        letters = [sign for sign in run if sign not in _WESTERN_SIGNS]
        if len(letters) > 3 or not all(map(str.isalpha, letters)):
            return True
    # Western words have plain letters among their accented ones.
    return any(
        not re.search("[A-Za-z]", word) and (len(word) > 2 or not re.search("[A-Za-z]", read))
        for word in re.findall(r"[^\W\d_]{2,}", read)
    )


def _is_doubtful_japanese(raw: bytes, read: str) -> bool:
    if re.search("[\u3041-\u30ff]", read):
        return False
    narrow = re.findall("[\uff61-\uff9f]", read)
    if re.search("[\ue000-\uf8ff]", read) or re.search(_NOT_KANA, read):
        return True
    if narrow and any(sign.encode("cp932", "replace")[0] >= 0xE0 for sign in read):
        return True
    # Russian capitals are also half-width kana, all from the second half of the syllabary.
    russian = [sign for sign in raw.decode("cp1251", "replace") if not sign.isascii()]
    vowels = sum(sign in "АЕИОУЫЭЮЯ" for sign in russian)
    are_capitals = all("А" <= sign <= "Я" for sign in russian)
    return len(narrow) > 4 and are_capitals and 0.25 <= vowels / len(russian) <= 0.6


def of(raw: bytes) -> str:
    """The title in a track's name; empty if it is none."""
    title = text.title_of(raw)
    return "" if is_placeholder(title) or is_doubtful(raw) else title


def from_name(name: str) -> str:
    """Later Yamaha keyboards show 'Waltz.S713.MID' as 'Waltz', with the icon that S713 names."""
    return _ICON.sub("", name)


def named_by(file_name: str) -> str:
    """Return the title that `--title-from name` gives: no extension, and spaces for underscores."""
    stem = from_name(text.split_name(unicodedata.normalize("NFC", file_name))[0])
    return " ".join(stem.replace("_", " ").split()) or stem


def without_number(stem: str) -> str:
    """Leave out a number that only gives a file its place, as in '01 - Waltz'."""
    return re.sub(r"^(0[0-9]{1,2} |[0-9]{1,3} ?[._-])[ ._-]*(?=\w)", "", stem)


def for_ascii(title: str, file_name: str) -> str:
    """The title, or the file's name where that spells better. Kanji cannot be spelled out."""
    file_name = from_name(file_name)
    if not text.to_ascii(title):
        return file_name
    if title.isascii():
        return title
    readable = not text.has_kanji(file_name) and not re.match(_STORED_NAME, file_name)
    return file_name if readable and text.has_kanji(title) else title
