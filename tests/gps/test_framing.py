from hypothesis import given, settings
from hypothesis import strategies as st

from goldenhour.gps.decoder import Decoder
from goldenhour.gps.framing import MAX_SENTENCE_BYTES, Framer
from tests.support.nmea import SOFIA, framed, gga, gll, rmc, zda

fuzz = settings(max_examples=150, deadline=None, database=None, derandomize=True)
SOUND = [
    rmc(),
    gga("120001"),
    gll("120002"),
    zda(),
    framed("GPVTG,9,T,,M,1,N,2,K,A"),
    framed(f"GNGNS,120003,{SOFIA},A"),
]
noise = st.binary(max_size=40) | st.sampled_from([b"$", b"*", b"$GPRMC,", b"*4", b"\r\n", b"$GPTXT," + b"x" * 600])
odd_fields = st.text("0123456789.-+eNSEWAV_ ", max_size=14) | st.sampled_from(["nan", "inf", "9" * 300, "235960"])


@fuzz
@given(st.lists(noise | st.sampled_from(SOUND)).map(b"".join), st.integers(1, 700))
def test_where_the_stream_is_cut_makes_no_difference(data, size):
    whole, pieces = Framer(), Framer()
    found = []
    for start in range(0, len(data), size):
        found += pieces.feed(data[start : start + size])
        assert len(pieces.unfinished) < MAX_SENTENCE_BYTES
    assert found == whole.feed(data)
    assert pieces.rejected == whole.rejected


@fuzz
@given(noise, st.sampled_from(SOUND), noise)
def test_no_noise_hides_a_sentence(before, sentence, after):
    assert sentence[1:-5].decode() in Framer().feed(before + sentence.strip() + after)


@fuzz
@given(st.sampled_from(SOUND), st.data())
def test_a_damaged_byte_never_changes_what_is_read(sentence, data):
    damaged = bytearray(sentence)
    damaged[data.draw(st.integers(0, len(sentence) - 1))] = data.draw(st.integers(0, 255))
    assert Framer().feed(bytes(damaged)) in ([], [sentence[1:-5].decode()])


@fuzz
@given(st.lists(st.tuples(st.sampled_from(SOUND), st.integers(1, 12), odd_fields, st.integers(2, 30)), max_size=12))
def test_odd_fields_under_a_right_checksum_give_a_sane_fix_or_none(changes):
    decoder = Decoder(lambda: 0)
    for sentence, index, field, length in changes:
        fields = sentence[1:-5].decode().split(",")
        fields[index : index + 1] = [field]
        for fix in decoder.feed(framed(",".join(fields[:length]))) + decoder.flush():
            assert abs(fix.lat) <= 90 and abs(fix.lon) <= 180 and fix.point != (0, 0)
            assert 0 <= (fix.speed_kmh or 0) < 4000 and 0 <= (fix.course_deg or 0) < 360
    assert decoder.framer.sentences == len(changes)


def test_long_sentences_pass_up_to_the_limit():
    framer = Framer()
    assert len(framer.feed(framed("PUBX," + "0" * 503) + framed("PUBX," + "0" * 504))) == 1
    assert framer.rejected == 1


def test_endless_bytes_without_a_line_end_are_not_kept():
    framer = Framer()
    for piece in [b"$GPRMC,", *[b"1" * 1000, b"\xf8" * 1000] * 100]:
        framer.feed(piece)
    assert framer.unfinished == b""
