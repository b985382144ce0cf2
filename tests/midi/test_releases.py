from mdrdisk.midi import releases


def test_each_stroke_and_pedal_that_is_down_is_released():
    played = ("903c40", "903c40", "913e40", "813e00", "804000", "b0407f", "b14201", "b04340")
    messages = [bytes.fromhex(each) for each in (*played, "b04300", "b00764", "c005", "ff2f")]
    found = [message.hex() for message in releases.of_keys_and_pedals(messages)]
    assert found == ["903c00", "903c00", "b04000", "b14200"]


def test_only_a_channel_that_is_left_bent_is_centred():
    messages = [bytes.fromhex(each) for each in ("e00050", "e10050", "e10040")]
    assert releases.of_bends(messages) == [b"\xe0\0\x40"]


def test_a_pianos_key_is_released_once():
    twice = [b"\x90\x3c\x40"] * 2
    assert releases.of_keys_and_pedals(twice, each_stroke=False) == [b"\x90\x3c\0"]
    assert releases.of_keys_and_pedals([*twice, b"\x80\x3c\0"], each_stroke=False) == []
