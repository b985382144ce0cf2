import pytest

ESEQ = b"\xfe\0\0\0\0\0\0COM-ESEQ" + bytes(300)


@pytest.mark.parametrize(
    ("name", "data", "lacks_mark"),
    [
        ("a.fil", ESEQ, False),
        ("a.mda", ESEQ, False),
        ("a.e2pat", b"KORG" + bytes(20_000), False),
        ("a.fil", b"\1" + ESEQ[1:], True),
        ("a.b00", ESEQ, True),
    ],
    ids=range(5),
)
def test_a_refusal_expects_only_a_mark_that_is_missing(cli, write, name, data, lacks_mark):
    told = cli("show", write(name, data), code=1)
    assert told.says("wrong-kind")
    assert told.says("advice.expected-signature") == lacks_mark
