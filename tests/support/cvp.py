"""A CVP-201/203's disk, written from its description."""


def lines(*words):
    return b"".join(each.ljust(14) + b"\r\n" for each in words)


DISK = lines(b"DISK    MNG", b"CVP-201/203", b"Ver1.00Rev0.00", *[b""] * 5)


def catalogue(titles):
    """From titles by their 11-byte names. It has no empty blocks."""
    count = b"%03d" % len(titles)
    rest = lines(b"O.SMF", b"", b"A,E,P,M,SMF0,0") + b"A".ljust(16) + lines(b"", b"", b"", b" ,  ,")
    blocks = (lines(name) + title.ljust(30) + b"\r\n" + rest for name, title in titles.items())
    header = lines(b"SONG_N  MNG", b"MAX" + count, b"FILE" + count, b"FORMAT Ver1.00", *[b""] * 4)
    return header + b"".join(blocks)
