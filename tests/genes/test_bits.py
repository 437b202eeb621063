from hypothesis import given
from hypothesis import strategies as st

from tracer.genes.bits.arrays import to_matrix
from tracer.genes.bits.segments import Segment


@given(st.text("01", min_size=1, max_size=96), st.booleans())
def test_decoding_matches_python_integers(bits, gray):
    binary = "".join(str(bits[: at + 1].count("1") % 2) for at in range(len(bits))) if gray else bits
    gene = Segment("x", 1, len(bits), gray=gray)
    assert gene.integer("1" + bits) == int(binary, 2)
    assert gene.decode(to_matrix([bits], len(bits)))[0] == float(int(binary, 2))
    assert gene.bits_of(int(binary, 2)) == bits


def test_both_divisors():
    assert Segment("x", 0, 2, (1, 4)).scale(3) == 4
    assert Segment("x", 0, 2, (1, 5), full_divisor=True).scale(3) == 4
